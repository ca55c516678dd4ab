//! A value with no brackets: a flag, a number, a range, a word or a string.

use super::{Kind, Node};
use crate::diagnostic::Span;

pub(crate) fn leaf(text: &str, span: Span) -> Option<Kind> {
    match text {
        "true" | "false" => Some(Kind::Bool(text == "true")),
        _ if text.ends_with(['"', '#']) => match ron::from_str(text).ok()? {
            ron::Value::String(text) => Some(Kind::Text(text)),
            ron::Value::Bytes(bytes) => {
                let item = |byte: u8| Node { span, kind: Kind::Integer(byte.into()) };
                Some(Kind::List(bytes.into_iter().map(item).collect()))
            }
            _ => None,
        },
        _ if text.starts_with(char::is_alphabetic) && !text.starts_with("b'") => {
            Some(Kind::Word(text.to_owned()))
        }
        _ => match text.split_once("..") {
            Some((first, end)) => match end.strip_prefix('=') {
                Some(last) => Some(Kind::Range(integer(first)?, integer(last)?)),
                None => {
                    let (first, end) = (integer(first)?, integer(end)?);
                    (first < end).then(|| Kind::Range(first, end - 1))
                }
            },
            None => integer(text).map(Kind::Integer),
        },
    }
}

/// ron has checked that the number fits its type, as in `296u16`, and the type means nothing more.
fn integer(text: &str) -> Option<i64> {
    match text.starts_with("b'") {
        true => ron::from_str::<u8>(text).ok().map(i64::from),
        false => ron::from_str(text.split(['u', 'i']).next()?).ok(),
    }
}
