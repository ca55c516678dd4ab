//! What the pages of panels, controllers and boards all have: links, and a table of facts.

use minijinja::{Value, context};

/// A file's name within a URL.
pub fn link(name: &str) -> String {
    let encoded = |byte: u8| match byte {
        b'-' | b'_' | b'.' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encoded).collect()
}

pub fn facts(facts: Vec<(&str, String)>) -> Value {
    facts.into_iter().map(|(label, value)| context! { label, value }).collect()
}
