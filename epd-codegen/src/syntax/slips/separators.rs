//! Commas, colons and comments, missing or as other languages write them.

use super::{
    scene::{Scene, span},
    slip::{Slip, excerpt},
};
use crate::syntax::tokens::TokenKind;

/// `# a comment`
pub fn foreign_comment(scene: &Scene<'_>) -> Option<Slip> {
    // ron takes a `#` before the description for the start of an attribute, and `-` for a sign.
    let start = (scene.at.saturating_sub(1)..=scene.at).rfind(|index| scene.is_mark(*index, "#;-"))?;
    let start = start - usize::from(start > 0 && scene.is_mark(start - 1, "-"));
    let line = scene.rest_of_line(scene.tokens[start].start);
    let stands_alone = scene.starts_line(start) || scene.is_mark(start - 1, ",([{");
    let mark =
        ["#", "--", ";"].into_iter().find(|mark| line.starts_with(mark) && (*mark != ";" || stands_alone))?;
    let at = scene.tokens[start].start;
    (line.len() > 1 || mark == "#").then(|| {
        let help = format!("write `//{}`", excerpt(&line[mark.len()..]));
        Slip::new(at..at + mark.len(), format!("`{mark}` does not start a comment"), help)
    })
}

/// `size = (152, 152);`
pub fn foreign(scene: &Scene<'_>) -> Option<Slip> {
    let here = scene.here().filter(|token| token.is_mark("=;"))?;
    if here.text == ";" {
        return Some(Slip::new(span(here), "`;` does not end an item", "write `,`"));
    }
    let typed = if scene.text[here.start..].starts_with("=>") { "=>" } else { "=" };
    let help = format!("write `{}: …`", excerpt(scene.near(-1)?.text));
    Some(Slip::new(
        here.start..here.start + typed.len(),
        format!("`{typed}` does not give a key its value"),
        help,
    ))
}

/// `part "A"`
pub fn missing_colon(scene: &Scene<'_>) -> Option<Slip> {
    let key = scene.near(-1)?;
    // Without its colon, the first key passes for the first item of a tuple.
    let is_first_key = scene.near(-2)?.is_mark("(") && key.text.starts_with(char::is_lowercase);
    if *scene.code != ron::Error::ExpectedMapColon && !is_first_key {
        return None;
    }
    let typed = excerpt(key.text);
    Some(Slip::new(scene.place(), format!("expected a colon after `{typed}`"), format!("write `{typed}: …`")))
}

/// `part: ,` or `[1,, 2]`
pub fn missing_item(scene: &Scene<'_>) -> Option<Slip> {
    let (before, here) = (scene.near(-1)?, scene.here()?);
    if before.is_mark(",([{") && here.is_mark(",") {
        return Some(Slip::new(span(here), "nothing comes before this comma", "remove it"));
    }
    // With no value and no comma, the next key passes for the value.
    let colon = scene.at.checked_sub(if here.is_mark(":") { 2 } else { 1 })?;
    let key = &scene.tokens[colon.checked_sub(1)?];
    let lacks_value = here.is_mark(",)}") || (here.is_mark(":") && scene.starts_line(scene.at - 1));
    (scene.is_mark(colon, ":") && lacks_value).then(|| {
        Slip::new(span(key), format!("`{}` has no value", excerpt(key.text)), "give it one, or remove it")
    })
}

/// `size: 128, 296` or `"size": (128, 296)`
pub fn missing_key(scene: &Scene<'_>) -> Option<Slip> {
    let index = *scene.open.last().filter(|index| scene.is_mark(**index, "("))?;
    let key = scene.at - usize::from(scene.is_mark(scene.at, ":"));
    let token = scene.tokens.get(key).filter(|_| scene.is_mark(key - 1, ",("))?;
    let typed = excerpt(token.text);
    if token.kind == TokenKind::Text && scene.is_mark(key + 1, ":") {
        let help =
            format!("in round brackets write `{}:`; in braces, `{{{typed}: …}}`", typed.trim_matches('"'));
        return Some(Slip::new(span(token), format!("the key `{typed}` has quotes"), help));
    }
    scene.holds_keys(index).then(|| {
        let help =
            "write `key: value`; several values go in brackets, as in `(128, 296)` or `[Black, White]`";
        Slip::new(span(token), format!("expected a key, found `{typed}`"), help)
    })
}

/// A character that RON has no use for. ron takes a lone `/` and the character after it for a comment's start.
pub fn stray_mark(scene: &Scene<'_>) -> Option<Slip> {
    let mut near = scene.near(-1).into_iter().chain(scene.here());
    let mark = near.find(|token| token.kind == TokenKind::Mark && !token.is_mark("()[]{},:+-."))?;
    let help = "remove it; text goes in double quotes, and a comment starts with `//`";
    Some(Slip::new(span(mark), format!("`{}` cannot stand here", mark.text), help))
}

pub fn missing_comma(scene: &Scene<'_>) -> Option<Slip> {
    use ron::Error::{ExpectedArrayEnd, ExpectedComma, ExpectedMapEnd, ExpectedStructLikeEnd};
    let here = scene.here()?;
    if here.is_mark(":") {
        let help = "keys go in round brackets or braces, each with one colon and a value";
        return Some(Slip::new(span(here), "a colon cannot stand here", help));
    }
    matches!(scene.code, ExpectedComma | ExpectedStructLikeEnd | ExpectedArrayEnd | ExpectedMapEnd).then(
        || {
            Slip::new(
                here.start..here.start,
                "expected a comma before this",
                "add `,` after the previous item",
            )
            .and(scene.after(scene.at), "add `,`")
        },
    )
}
