//! What `epd check` finds, placed in the document, with the edits that fix it.

use std::ops::Range;

use super::{Document, site::Target, tree, values};
use crate::{
    diagnostic::{Diagnostic, Fix, Place, Severity, shortened},
    syntax::FileKind,
};

/// A file that is far from a description can have thousands.
const MOST: usize = 200;

#[derive(Debug)]
pub struct Finding {
    pub severity: Severity,
    /// Within one line.
    pub range: Range<usize>,
    /// What is wrong, and on a second line how to fix it.
    pub message: String,
    /// Other places that are involved, each with its label.
    pub related: Vec<(Place, String)>,
    /// Each fixes it by itself.
    pub edits: Vec<Edit>,
}

#[derive(Debug)]
pub struct Edit {
    pub title: String,
    pub range: Range<usize>,
    pub text: String,
}

impl Document<'_> {
    /// `None` if it is no description.
    pub fn findings(&self) -> Option<Vec<Finding>> {
        self.is_description().then_some(())?;
        let outcome = self.loader.description_from_text(self.path, self.text);
        let found = outcome.as_ref().map_or_else(|error| error.diagnostics(), |sound| sound.warnings());
        Some(found.iter().take(MOST).map(|diagnostic| self.finding(diagnostic)).collect())
    }

    fn own(&self, place: Option<&Place>) -> Option<Range<usize>> {
        let range = &place.filter(|place| place.path == self.path)?.range;
        self.text.get(range.clone()).map(|_| range.clone())
    }

    /// A fault in a file underneath is shown where this one takes part in it, or else where this one names that.
    fn finding(&self, diagnostic: &Diagnostic) -> Finding {
        let (place, other) = (diagnostic.place.as_ref(), diagnostic.related.as_ref());
        let mut related: Vec<(Place, String)> = other.cloned().into_iter().collect();
        let range = self.own(place).unwrap_or_else(|| {
            related.extend(place.map(|place| (place.clone(), "the fault shows here".to_owned())));
            self.own(other.map(|(other, _)| other)).unwrap_or_else(|| self.reference_to(place))
        });
        let first_line = self.text[range.clone()].split('\n').next().unwrap_or_default();
        Finding {
            severity: diagnostic.severity,
            range: range.start..range.start + first_line.len(),
            message: format!(
                "{}\n{}",
                shortened(&diagnostic.problem.message),
                shortened(&diagnostic.problem.help)
            ),
            related,
            edits: diagnostic.problem.fixes.iter().filter_map(|fix| self.edit(diagnostic, fix)).collect(),
        }
    }

    fn reference_to(&self, place: Option<&Place>) -> Range<usize> {
        let kind = place.and_then(|place| FileKind::named(tree::parse(&place.text, 0).root.value.head));
        let keys =
            if kind == Some(FileKind::Panel) { ["extends", "controller"] } else { ["controller", "extends"] };
        let root = tree::parse(self.text, 0).root.value;
        let value = |key| root.members().find(|(own, _)| *own == key);
        keys.into_iter().find_map(value).map_or(&root, |(_, value)| value).range.clone()
    }

    fn edit(&self, diagnostic: &Diagnostic, fix: &Fix) -> Option<Edit> {
        let place = self.own(diagnostic.place.as_ref());
        match fix {
            Fix::Respell { wrong, right } => {
                let start = place.clone()?.start + word_in(&self.text[place?], wrong)?;
                Some(Edit {
                    title: format!("Change to `{right}`"),
                    range: start..start + wrong.len(),
                    text: right.clone(),
                })
            }
            Fix::Value(value) => {
                // The fault may be laid on what the value comes from, such as the panel's size.
                let (range, study) = (place?, self.study()?);
                let site = study.site(range.start);
                let is_value = matches!(site.target, Target::Value(..)) && !site.is_in_condition;
                is_value.then(|| Edit {
                    title: format!("Change to {value}"),
                    range,
                    text: values::spelt(value),
                })
            }
            Fix::Step(step) => {
                let (offset, text) = match place {
                    Some(place) => (place.end, format!(", {step}")),
                    None => (
                        self.own(diagnostic.related.as_ref().map(|(next, _)| next))?.start,
                        format!("{step}, "),
                    ),
                };
                Some(Edit { title: format!("Add `{step}`"), range: offset..offset, text })
            }
        }
    }
}

/// Where `word` stands in `text`, and not as part of a longer one.
fn word_in(text: &str, word: &str) -> Option<usize> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let stands_alone =
        |at: &usize| !text[..*at].ends_with(is_word) && !text[at + word.len()..].starts_with(is_word);
    text.match_indices(word).map(|(at, _)| at).find(stands_alone).filter(|_| !word.is_empty())
}
