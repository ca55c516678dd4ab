//! RON text as a tree in which every value knows its place.
//!
//! Deriving `Deserialize` would stop at a file's first fault and forget where values came from.

mod file;
mod leaf;
mod parse;
mod plain;
mod record;
mod slips;
pub(crate) mod tokens;
mod values;

pub(crate) use file::{File, FileKind};
#[cfg(feature = "editor")]
pub(crate) use leaf::leaf;
pub(crate) use parse::parse;
pub(crate) use record::Record;

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Bool(bool),
    Integer(i64),
    Range(i64, i64),
    Text(String),
    /// A bare word, such as `Reset`.
    Word(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
    /// `Name(a, b)`. The name may be empty.
    Tuple(String, Vec<Node>),
    /// `Name(key: value)`. The name may be empty.
    Struct(String, Vec<Member>),
    /// Valid RON that the format has no use for, such as a float.
    Other(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub key: String,
    pub key_span: Span,
    pub value: Node,
}

impl Node {
    /// A word or `Name(…)`, as its name and its arguments.
    pub fn call(&self) -> Option<(&str, &[Node])> {
        match &self.kind {
            Kind::Word(name) => Some((name, &[])),
            Kind::Tuple(name, arguments) if !name.is_empty() => Some((name, arguments)),
            _ => None,
        }
    }

    /// A member of a struct, with nothing checked.
    pub fn member(&self, key: &str) -> Option<&Node> {
        let Kind::Struct(_, members) = &self.kind else { return None };
        members.iter().find(|member| member.key == key && !member.value.is_none()).map(|member| &member.value)
    }

    /// `key: None` is the same as no key.
    fn is_none(&self) -> bool {
        matches!(&self.kind, Kind::Word(word) if word == "None")
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Kind::Text(text) = &self.kind { Some(text) } else { None }
    }

    /// What it is, for messages.
    pub fn described(&self) -> String {
        match &self.kind {
            Kind::Bool(flag) => format!("`{flag}`"),
            Kind::Integer(number) => format!("the number {number}"),
            Kind::Range(..) => "a range".to_owned(),
            Kind::Text(_) => "a string".to_owned(),
            Kind::Word(word) | Kind::Other(word) => format!("`{word}`"),
            Kind::List(_) => "a list".to_owned(),
            Kind::Map(_) => "a map".to_owned(),
            Kind::Tuple(name, _) | Kind::Struct(name, _) => format!("`{name}(…)`"),
        }
    }
}
