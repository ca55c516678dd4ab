//! Why a command failed, and its exit status.

use std::fmt::Display;

use epd_codegen::model::Problem;

#[derive(Debug)]
pub struct Failure {
    pub status: u8,
    pub text: String,
}

impl Failure {
    /// The input has a fault.
    pub fn input(message: impl Display) -> Self {
        Self { status: 1, text: format!("error: {message}") }
    }

    /// The command did its work, and the answer is no.
    pub fn verdict(message: impl Display) -> Self {
        Self { status: 1, text: message.to_string() }
    }

    /// The command line is wrong.
    pub fn usage(message: impl Display) -> Self {
        Self { status: 2, text: format!("error: {message}") }
    }

    /// Several faults of the input as one failure, if there are any.
    pub fn all(failures: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        let mut texts: Vec<String> = failures.into_iter().map(|failure| failure.text).collect();
        texts.dedup();
        if texts.is_empty() { Ok(()) } else { Err(Self { status: 1, text: texts.join("\n\n") }) }
    }
}

impl From<epd_codegen::Error> for Failure {
    fn from(error: epd_codegen::Error) -> Self {
        Self { status: 1, text: error.to_string() }
    }
}

impl From<epd_dynamic::Error> for Failure {
    fn from(error: epd_dynamic::Error) -> Self {
        Self::input(error)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::input(format!("{}\n  = help: {}", problem.message, problem.help))
    }
}
