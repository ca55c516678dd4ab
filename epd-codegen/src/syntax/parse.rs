//! Builds the tree. ron splits each value into raw parts, which are slices of the file and so give their places.

use std::{fmt, ops::Range};

use ron::value::RawValue;
use serde::{
    Deserializer,
    de::{MapAccess, SeqAccess, Visitor},
};

use super::{Kind, Member, Node, leaf::leaf, plain, slips, tokens::without_comments};
use crate::{
    diagnostic::{Report, Span},
    limits,
};

pub(crate) fn parse(report: &Report, file: usize, text: &str) -> Option<Node> {
    let text = &without_comments(text);
    plain::parse(file, text).or_else(|| with_ron(report, file, text))
}

pub(super) fn with_ron(report: &Report, file: usize, text: &str) -> Option<Node> {
    let parser = Parser { report, file, text };
    // ron's own limit counts calls, several to a bracket; this one keeps it well within a thread's stack.
    let options = ron::Options::default().with_recursion_limit(limits::BRACKET_DEPTH * 3);
    match options.from_str::<&RawValue>(text) {
        Ok(root) => parser.node(root, 1),
        Err(error) => parser.syntax_fault(&error),
    }
}

struct Parser<'a> {
    report: &'a Report,
    file: usize,
    text: &'a str,
}

impl Parser<'_> {
    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        Span { file: self.file, start, end: start + part.len() }
    }

    fn node(&self, raw: &RawValue, depth: usize) -> Option<Node> {
        let text = raw.get_ron().trim();
        let span = self.span(text);
        let unmarked = text.strip_prefix("r#").filter(|rest| !rest.starts_with(['"', '#'])).unwrap_or(text);
        let body = unmarked.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let (name, body) = (&unmarked[..unmarked.len() - body.len()], body.trim_start());
        if depth > limits::BRACKET_DEPTH && body.starts_with(['(', '[', '{']) {
            return self.report.problem(span, slips::too_deep());
        }
        let child = |raw: &RawValue| self.node(raw, depth + 1);
        let children = |parts: Vec<&RawValue>| parts.into_iter().map(child).collect::<Option<Vec<Node>>>();
        let kind = match body.chars().next() {
            Some('[') => {
                split(body, |ron| ron.deserialize_seq(Items)).map(|items| children(items).map(Kind::List))
            }
            Some('{') => split(body, |ron| ron.deserialize_map(Pairs::<&RawValue>::new())).map(|pairs| {
                pairs
                    .into_iter()
                    .map(|(key, value)| child(key).zip(child(value)))
                    .collect::<Option<_>>()
                    .map(Kind::Map)
            }),
            Some('(') => match split(body, |ron| ron.deserialize_struct("", &[], Pairs::<String>::new())) {
                Some(members) if !members.is_empty() => {
                    let member = |(key, value)| Some(self.member(key, child(value)?, span));
                    let members = members.into_iter().map(member).collect::<Option<_>>();
                    Some(members.map(|members| Kind::Struct(name.to_owned(), members)))
                }
                _ => split(body, |ron| ron.deserialize_tuple(0, Items))
                    .map(|items| children(items).map(|items| Kind::Tuple(name.to_owned(), items))),
            },
            _ => leaf(unmarked, span).map(Some),
        };
        match kind.unwrap_or_else(|| Some(Kind::Other(text.to_owned())))? {
            Kind::Tuple(name, mut items) if name == "Some" => items.pop(),
            kind => Some(Node { span, kind }),
        }
    }

    fn member(&self, key: String, value: Node, within: Span) -> Member {
        let start = self.text[within.start..value.span.start].rfind(&key).map(|offset| within.start + offset);
        let key_span = start.map_or(value.span, |start| Span { start, end: start + key.len(), ..within });
        Member { key, key_span, value }
    }

    fn syntax_fault<T>(&self, error: &ron::error::SpannedError) -> Option<T> {
        let span = |at: Range<usize>| Span { file: self.file, start: at.start, end: at.end };
        let slip = slips::find(self.text, error);
        match slip.also {
            Some((other, label)) => self.report.conflict(span(slip.at), slip.problem, span(other), label),
            None => self.report.problem(span(slip.at), slip.problem),
        }
    }
}

fn split<'a, T>(text: &'a str, read: impl FnOnce(&mut ron::Deserializer<'a>) -> ron::Result<T>) -> Option<T> {
    read(&mut ron::Deserializer::from_str(text).ok()?).ok()
}

struct Items;

impl<'de> Visitor<'de> for Items {
    type Value = Vec<&'de RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect()
    }
}

struct Pairs<K>(std::marker::PhantomData<K>);

impl<K> Pairs<K> {
    fn new() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<'de, K: serde::Deserialize<'de>> Visitor<'de> for Pairs<K> {
    type Value = Vec<(K, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("keys and values")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut pairs: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| pairs.next_entry().transpose()).collect()
    }
}
