//! What the passes find, each thing once.

use std::collections::BTreeSet;

use super::{
    subject::{Lint, Program, Subject},
    walk::Moment,
};
use crate::diagnostic::{Help, Problem, Report, Severity, Span};

pub(super) struct Finding {
    pub lint: Lint,
    pub at: Span,
    pub problem: Problem,
    /// A second place that is involved, with its label.
    pub related: Option<(Span, String)>,
}

impl Finding {
    pub fn new(lint: Lint, at: Span, message: impl Into<String>, help: impl Into<Help>) -> Self {
        Self { lint, at, problem: Problem::new(message, help), related: None }
    }

    pub fn beside(self, other: Option<Span>, label: impl Into<String>) -> Self {
        Self { related: other.filter(|other| *other != self.at).map(|other| (other, label.into())), ..self }
    }
}

pub(super) struct Findings<'a> {
    subject: &'a Subject<'a>,
    errors: Vec<Finding>,
    /// Each with the call in which it happens, and a place for it in the user's own file.
    warnings: Vec<(Finding, String, Span, Severity)>,
}

impl<'a> Findings<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self { subject, errors: Vec::new(), warnings: Vec::new() }
    }

    /// An error where format 1 has always made it one, and otherwise a warning.
    pub fn refuse(&mut self, moment: &Moment<'_>, finding: Finding) {
        if moment.is_binding { self.errors.push(finding) } else { self.warn(moment, finding) }
    }

    pub fn warn(&mut self, moment: &Moment<'_>, finding: Finding) {
        if self.subject.programs.iter().all(|program| program.schedule.is_some()) {
            // No released file has two partial modes, and the driver trusts them to follow each other.
            let severity = if moment.call.is_switch { Severity::Error } else { Severity::Warning };
            let own_place = self.own_place(moment.call.program);
            self.warnings.push((finding, moment.call.described(), own_place, severity));
        }
    }

    fn own_place(&self, program: &Program) -> Span {
        let places = [program.init.at, program.update.at, Some(program.at)];
        places.into_iter().flatten().find(|at| at.file == self.subject.top.file).unwrap_or(self.subject.top)
    }

    pub fn report(mut self, report: &Report) {
        // What is also found without a change of mode is no fault of that change.
        self.warnings.sort_by_key(|(.., severity)| *severity == Severity::Error);
        let mut seen = BTreeSet::new();
        let mut is_news = |found: &Finding| {
            !self.subject.allowed.contains(&found.lint)
                && seen.insert((found.at, found.problem.message.clone()))
        };
        let record = |severity, Finding { lint, at, problem, related }| {
            report.record(severity, at, Problem { help: lint.or_allow(&problem.help), ..problem }, related);
        };
        let errors: Vec<Finding> = self.errors.into_iter().filter(&mut is_news).collect();
        // One fault spoils much that follows it.
        if !errors.is_empty() {
            return errors.into_iter().for_each(|error| record(Severity::Error, error));
        }
        for (mut warning, call, own_place, severity) in
            self.warnings.into_iter().filter(|(warning, ..)| is_news(warning))
        {
            if !call.is_empty() {
                warning.problem.message = format!("{call}, {}", warning.problem.message);
            }
            // It belongs where its reader can fix it.
            let is_own = |at: Span| at.file == own_place.file;
            if !is_own(warning.at) && !warning.related.as_ref().is_some_and(|(other, _)| is_own(*other)) {
                warning.related = Some((warning.at, "at this step".to_owned()));
                warning.at = own_place;
                warning.problem.fixes.clear();
            }
            record(severity, warning);
        }
    }
}
