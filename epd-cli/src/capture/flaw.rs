//! What is wrong with a capture, and where.

pub struct Flaw(pub String);

impl Flaw {
    pub fn at(line: usize, message: impl std::fmt::Display) -> Self {
        Self(format!("line {line}: {message}"))
    }
}
