//! A fault before it has a place.

use std::fmt;

/// What is wrong with a value, and how to fix it. Whoever knows the place adds that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    pub help: String,
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub fn new(message: impl Into<String>, help: impl Into<Help>) -> Self {
        let Help { text, fixes } = help.into();
        Self { message: message.into(), help: text, fixes }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.message, self.help)
    }
}

/// An edit at a fault's place that an editor can offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Writes `right` where `wrong` stands.
    Respell { wrong: String, right: String },
    /// Gives the field there this value, which is written without quotes.
    Value(String),
    /// Adds this step after the step there, or before the one at the related place.
    Step(&'static str),
}

/// Advice in words, with the edits that follow it. Any string converts to one with no edits.
#[derive(Clone, Debug)]
pub struct Help {
    pub text: String,
    pub fixes: Vec<Fix>,
}

impl Help {
    /// For a misspelling of `right`.
    pub fn meant(wrong: &str, right: &str) -> Self {
        Self::respell(format!("did you mean `{right}`?"), wrong, right)
    }

    pub fn respell(text: String, wrong: &str, right: &str) -> Self {
        Self { text, fixes: vec![Fix::Respell { wrong: wrong.to_owned(), right: right.to_owned() }] }
    }
}

impl<T: Into<String>> From<T> for Help {
    fn from(text: T) -> Self {
        Self { text: text.into(), fixes: Vec::new() }
    }
}

impl fmt::Display for Help {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
