//! Diagnostics as they leave the loader: each carries the text that it points into.

use std::{fmt, ops::Range, sync::Arc};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::problem::Problem;

/// More than anyone reads; a file that is not a description at all can have thousands.
const MOST_SHOWN: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The description opens, but may not do what it is meant to.
    Warning,
    Error,
}

/// Bytes of a file.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    /// As messages show it.
    pub path: String,
    /// The whole file, with `\n` line ends and no byte-order mark.
    pub text: Arc<str>,
    pub range: Range<usize>,
}

impl Place {
    /// An item of many lines is marked on its first.
    fn first_line(&self) -> Range<usize> {
        let text = &self.text[self.range.clone()];
        self.range.start..self.range.start + text.find('\n').unwrap_or(text.len())
    }

    fn snippet<T: Clone>(&self) -> Snippet<'_, T> {
        Snippet::source(&*self.text).path(self.path.as_str())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{:?}", self.path, self.range)
    }
}

/// One error or warning. `Display` prints it as rustc would.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub problem: Problem,
    /// `None` for what has no place in a description, such as a file that is not there.
    pub place: Option<Place>,
    /// A second place that is involved, with its label.
    pub related: Option<(Place, String)>,
}

impl Diagnostic {
    pub fn unplaced(severity: Severity, problem: Problem) -> Self {
        Self { severity, problem, place: None, related: None }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut snippets = Vec::new();
        if let Some(place) = &self.place {
            snippets.push(place.snippet().annotation(AnnotationKind::Primary.span(place.first_line())));
        }
        if let (Some(place), Some((other, label))) = (&self.place, &self.related) {
            let annotation = AnnotationKind::Context.span(other.first_line()).label(label.as_str());
            let base = if other.path == place.path { snippets.remove(0) } else { other.snippet() };
            snippets.push(base.annotation(annotation));
        }
        let level = match self.severity {
            Severity::Warning => Level::WARNING,
            Severity::Error => Level::ERROR,
        };
        let group = Group::with_title(level.primary_title(shortened(&self.problem.message)))
            .elements(snippets)
            .element(Level::HELP.message(shortened(&self.problem.help)));
        f.write_str(&Renderer::plain().render(&[group]))
    }
}

/// Messages quote the input, which may be huge.
pub(crate) fn shortened(text: &str) -> String {
    text.char_indices().nth(500).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// Every fault of a description, each with its place and a way to fix it.
///
/// `Debug` prints the same as `Display`, so `?` and `unwrap` show a readable report.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(super) Vec<Diagnostic>);

impl Error {
    pub(crate) fn unplaced(problem: Problem) -> Self {
        Self(vec![Diagnostic::unplaced(Severity::Error, problem)])
    }

    /// The errors, and the warnings that were found beside them. `Display` shows only the errors.
    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors: Vec<_> = self.0.iter().filter(|found| found.severity == Severity::Error).collect();
        let mut rendered: Vec<String> = errors.iter().take(MOST_SHOWN).map(ToString::to_string).collect();
        if errors.len() > MOST_SHOWN {
            rendered.push(format!("… and {} more faults", errors.len() - MOST_SHOWN));
        }
        f.write_str(&rendered.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
