//! A slip that has been found: where it is, and what to say of it.

use std::ops::Range;

use crate::model::Problem;

pub struct Slip {
    pub at: Range<usize>,
    pub problem: Problem,
    /// A second place, with its label.
    pub also: Option<(Range<usize>, String)>,
}

impl Slip {
    pub fn new(at: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { at, problem: Problem::new(message, help), also: None }
    }

    pub fn and(self, at: Range<usize>, label: impl Into<String>) -> Self {
        Self { also: Some((at, label.into())), ..self }
    }
}

/// The start of what was typed, for a message.
pub fn excerpt(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default().trim_end();
    let start: String = line.chars().take(40).collect();
    if start.len() < text.trim_end().len() { start + "…" } else { start }
}
