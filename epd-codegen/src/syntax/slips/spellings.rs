//! Values as datasheets and C write them.

use std::ops::Range;

use ron::value::RawValue;

use super::{
    arithmetic,
    scene::Scene,
    slip::{Slip, excerpt},
};
use crate::{
    model::{Quantity, Unit},
    syntax::tokens::TokenKind,
};

/// The value in which ron stopped, as it was typed.
struct Typed<'a> {
    at: Range<usize>,
    text: &'a str,
    follows_a_key: bool,
}

impl<'a> Typed<'a> {
    fn in_scene(scene: &Scene<'a>) -> Option<Self> {
        const MOST_TOKENS: usize = 200;
        let stops =
            |index: usize| scene.is_mark(index, ",:[]{};") || scene.tokens[index].kind == TokenKind::Text;
        // Round brackets with no name and no comma belong to the value, as in `(1 << 7) | 3`.
        let group_end = |open: usize| {
            let mut depth = 0;
            let is_named = open > 0 && scene.tokens[open - 1].kind == TokenKind::Word;
            let mut inside =
                (open..scene.tokens.len()).take(MOST_TOKENS).take_while(|index| !is_named && !stops(*index));
            inside.find(|&index| {
                depth += i32::from(scene.is_mark(index, "(")) - i32::from(scene.is_mark(index, ")"));
                depth == 0
            })
        };
        let mut first = scene.at;
        while let Some(before) = first.checked_sub(1)
            && !stops(before)
            && !(scene.is_mark(before, "(") && group_end(before).is_none())
            && !(first < scene.tokens.len() && scene.starts_line(first))
            && scene.at - first < MOST_TOKENS
        {
            first = before;
        }
        let mut end = first;
        while end < scene.tokens.len() && !stops(end) && !scene.is_mark(end, ")") {
            end = match scene.is_mark(end, "(") {
                _ if end > first && scene.starts_line(end) => break,
                true => group_end(end)? + 1,
                false => end + 1,
            };
        }
        let is_whole =
            end > first && end >= scene.at && (end == scene.tokens.len() || !scene.is_mark(end, ":"));
        let at = is_whole.then(|| scene.tokens[first].start..scene.tokens[end - 1].end())?;
        let (text, follows_a_key) = (&scene.text[at.clone()], first > 0 && scene.is_mark(first - 1, ":"));
        // If it is sound, the fault is in what surrounds it.
        RawValue::from_ron(text).is_err().then_some(Self { at, text, follows_a_key })
    }
}

/// `152x152`, `0x80 | 0x0F`, `17h`, `15 s`
pub fn value(scene: &Scene<'_>) -> Option<Slip> {
    let typed = Typed::in_scene(scene)?;
    let (text, is_in_list) = (typed.text, scene.innermost().is_some_and(|open| open.text == "["));
    let (fault, help) = if let Some((width, height)) = size(text, scene.is_size(typed.at.start)) {
        ("is not how a size is written", format!("write `({width}, {height})`"))
    } else if let Some(byte) = hex(text, is_in_list) {
        ("is not how hex is written", format!("write `0x{byte}`"))
    } else if let Some((first, last)) = range(text) {
        ("is not how a range is written", format!("write `{first}..={last}`"))
    } else if is_in_list
        && text.contains(' ')
        && text.split_whitespace().all(|pair| pair.len() == 2 && is_hex(pair))
    {
        let pairs = excerpt(text);
        (
            "has no commas",
            format!("for bytes in hex, write `\"{pairs}\"` in place of the list, or `0x…,` for each"),
        )
    } else if Quantity::parse(text).is_ok_and(|quantity| quantity.unit != Unit::Count) {
        ("has a unit, so it goes in quotes", format!("write `\"{text}\"`"))
    } else if let Some(result) = arithmetic::result(text) {
        ("is arithmetic, which a description does not do", format!("write the result, `{result}`"))
    } else if ["|", "&", "~", "<<", ">>", " + ", " - ", " * ", " / ", "%"]
        .iter()
        .any(|sign| text.contains(sign))
    {
        let help =
            "write the result as one number, or give the command's fields by name: `{\"field\": value}`";
        ("is arithmetic, which a description does not do", help.to_owned())
    } else if text.starts_with(|c: char| c.is_ascii_digit()) && text.chars().all(char::is_alphanumeric) {
        (
            "is not a number",
            "write digits alone, as in `43`, `0x2B` or `0b101011`; text goes in quotes".to_owned(),
        )
    } else {
        return None;
    };
    Some(Slip::new(typed.at, format!("`{}` {fault}", excerpt(text)), help))
}

fn size(text: &str, is_size: bool) -> Option<(u16, u16)> {
    let between: &[char] = if is_size { &['x', 'X', '×', '*', ' '] } else { &['x', 'X', '×'] };
    let (width, height) = text.trim_matches(['(', ')']).split_once(between)?;
    let height = height.trim_start_matches(between).trim_end_matches("px");
    width.trim().parse().ok().filter(|width| *width > 0).zip(height.trim().parse().ok())
}

fn is_hex(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The digits of `17h`, `0X17`, `$17`, `0x17U` or, among bytes, `2B`.
fn hex(text: &str, is_in_list: bool) -> Option<&str> {
    let pair =
        text.strip_suffix(['h', 'H']).or(is_in_list.then_some(text)).filter(|digits| digits.len() == 2);
    let prefixed = ["0X", "0x", "$"].into_iter().find_map(|prefix| text.strip_prefix(prefix));
    prefixed
        .map(|digits| digits.trim_end_matches(['u', 'U', 'l', 'L']))
        .or(pair)
        .filter(|digits| is_hex(digits))
}

fn range(text: &str) -> Option<(&str, &str)> {
    let (first, last) = ["..=", "...", "…", "~", " to "].into_iter().find_map(|to| text.split_once(to))?;
    let is_count = |end: &str| Quantity::parse(end).is_ok_and(|end| end.unit == Unit::Count);
    (is_count(first) && is_count(last)).then(|| (first.trim(), last.trim()))
}

pub fn stray_character(scene: &Scene<'_>) -> Option<Slip> {
    let c = scene.text[scene.offset..].chars().next()?;
    let (at, code) = (scene.offset..scene.offset + c.len_utf8(), u32::from(c));
    if c.is_control() && !c.is_whitespace() {
        let help = "remove it; text copied from a terminal may hold colour codes";
        return Some(Slip::new(at, format!("the control character U+{code:04X} cannot stand here"), help));
    }
    (!c.is_ascii()).then(|| {
        let help =
            "outside a string, use plain quotes, commas and minus signs; a value with a unit goes in quotes";
        Slip::new(at, format!("the character `{c}` (U+{code:04X}) cannot stand here"), help)
    })
}

/// `name: My 2.9 inch label`
pub fn bare_text(scene: &Scene<'_>) -> Option<Slip> {
    let typed = Typed::in_scene(scene).filter(|typed| typed.follows_a_key && typed.at.end >= scene.offset)?;
    let is_followed_by_text = scene.text[typed.at.end..].trim_start_matches(' ').starts_with('"');
    let is_cut_short = scene.here().is_some_and(|token| token.start < typed.at.end);
    (is_cut_short && !is_followed_by_text).then(|| {
        let text = excerpt(typed.text);
        Slip::new(
            typed.at,
            format!("`{text}` is not a number or a word"),
            format!("if it is text, write `\"{text}\"`"),
        )
    })
}
