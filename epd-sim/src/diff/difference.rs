//! One way in which two traces differ.

use epd_codegen::model::{Aspect, ModeKind, Subject};

/// One trace's part of a difference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Side {
    pub value: String,
    /// Where the trace does it, if it does.
    pub line: Option<usize>,
}

impl Side {
    pub(super) fn new(value: impl ToString, line: impl Into<Option<usize>>) -> Self {
        Self { value: value.to_string(), line: line.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The key that would explain it in a panel's `evidence`.
    pub subject: Subject,
    /// A command's field, as in `Pwr.vdh`, or a few words.
    pub what: String,
    pub sides: [Side; 2],
    /// The first trace's refreshes that it concerns, counted from 1. Empty if it is about the whole trace.
    pub refreshes: Vec<usize>,
    /// For an earlier refresh of a trace, the mode of our driver that it was compared with.
    pub nearest: Option<ModeKind>,
    /// The chips that it concerns, with the lines of the first. Empty on a panel with one chip.
    pub chips: Vec<String>,
}

impl Difference {
    pub(super) fn new(subject: Subject, what: impl Into<String>, sides: [Side; 2]) -> Self {
        Self { subject, what: what.into(), sides, refreshes: Vec::new(), nearest: None, chips: Vec::new() }
    }

    /// `None` if the two sides say the same.
    pub(super) fn between(aspect: Aspect, what: &str, sides: [Side; 2]) -> Option<Self> {
        (sides[0].value != sides[1].value).then(|| Self::new(Subject::Aspect(aspect), what, sides))
    }

    /// What it says, without its places.
    pub(super) fn gist(&self) -> (String, [String; 2]) {
        (self.what.clone(), self.sides.each_ref().map(|side| side.value.clone()))
    }

    pub(super) fn at(self, refresh: usize) -> Self {
        Self { refreshes: vec![refresh + 1], ..self }
    }
}
