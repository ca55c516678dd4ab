//! Slips with quotes. A string may span lines, so a missing quote shows only at the next string.

use super::{
    scene::Scene,
    slip::{Slip, excerpt},
};
use crate::syntax::tokens::TokenKind;

/// `name: My label",`
pub fn never_opened(scene: &Scene<'_>) -> Option<Slip> {
    let line_end = scene.offset + scene.rest_of_line(scene.offset).len();
    let on_line = (scene.at..scene.tokens.len()).take_while(|index| scene.tokens[*index].start < line_end);
    let index = on_line.into_iter().find(|index| scene.tokens[*index].text.starts_with('"'))?;
    let (quote, before) = (&scene.tokens[index], &scene.tokens[index.checked_sub(1)?]);
    let ends_a_value = before.end() == quote.start
        && before.kind != TokenKind::Text
        && !before.is_mark(":,([{")
        && quote.text[1..].starts_with([',', ':', ')', ']', '}', '\n']);
    // An earlier string that touches the text is at fault itself.
    let follows_a_string = scene.near(-1).is_some_and(|token| token.kind == TokenKind::Text);
    (ends_a_value && !follows_a_string).then(|| {
        Slip::new(quote.start..quote.start + 1, "this string has no opening quote", "start it with `\"`")
    })
}

/// `name: "Label,`
pub fn never_closed(scene: &Scene<'_>) -> Option<Slip> {
    let swallowed_the_next_quote = scene.near(-1).filter(|string| {
        let inside = string.text.strip_suffix('"').unwrap_or_default();
        let touches = scene.here().is_some_and(|next| next.start == string.end());
        let ends_as_a_value_starts = inside.trim_end().ends_with([':', '(', '[', '{', ',']);
        let ends_in_a_comment = inside.split_once(',').is_some_and(|(_, later)| later.contains("// "));
        string.kind == TokenKind::Text && touches && (ends_as_a_value_starts || ends_in_a_comment)
    });
    let string = swallowed_the_next_quote.or(scene.here().filter(|token| !token.is_closed))?;
    if string.kind == TokenKind::Comment {
        let at = string.start..string.start + 2;
        return Some(Slip::new(at, "this comment has no end", "end it with `*/`"));
    }
    let line = scene.rest_of_line(string.start);
    let help = match line.chars().rfind(|c| "”“″'’".contains(*c)) {
        _ if line.contains("\\\"") => "`\\\"` does not end a string; write `\\\\` for a backslash".to_owned(),
        Some(other) if line.trim_end_matches([',', ')', ']', '}', ' ']).ends_with(other) => {
            format!("end it with `\"` in place of `{other}`")
        }
        _ => "end it with `\"`".to_owned(),
    };
    Some(Slip::new(string.start..string.start + 1, "this string has no closing quote", help))
}

/// `name: "2.9" label"`
pub fn inside_a_string(scene: &Scene<'_>) -> Option<Slip> {
    let (string, next) = (scene.near(-1).filter(|token| token.kind == TokenKind::Text)?, scene.here()?);
    let quotes_left = scene.rest_of_line(string.end()).matches('"').count();
    let runs_on = next.kind == TokenKind::Word && next.start == string.end() && quotes_left > 0;
    (runs_on || quotes_left % 2 == 1).then(|| {
        let help = "for a quote inside a string, write `\\\"`";
        Slip::new(string.end() - 1..string.end(), "this quote ends the string, but more follows", help)
    })
}

/// `controller: "chips\mine.ron"`
pub fn bad_escape(scene: &Scene<'_>) -> Option<Slip> {
    let string = scene.here().filter(|token| token.kind == TokenKind::Text && token.start < scene.offset)?;
    let start = string.start + scene.text[string.start..scene.offset].rfind('\\')?;
    let escape: String = scene.text[start..].chars().take(2).collect();
    Some(Slip::new(
        start..start + escape.len(),
        format!("`{escape}` starts no valid escape here"),
        "write `\\\\` for a backslash; a path may have `/` on any system",
    ))
}

/// `name: 'Label'`
pub fn single(scene: &Scene<'_>) -> Option<Slip> {
    let is_start =
        |index: &usize| scene.is_mark(*index, "'`") && *index > 0 && scene.is_mark(index - 1, ":,([{");
    let quote = &scene.tokens[(scene.at.saturating_sub(2)..=scene.at).find(is_start)?];
    let (inside, _) = scene.rest_of_line(quote.end()).split_once(quote.text)?;
    Some(Slip::new(
        quote.start..quote.end() + inside.len() + 1,
        format!("`{0}{1}{0}` is not in double quotes", quote.text, excerpt(inside)),
        format!("write `\"{}\"`", excerpt(inside)),
    ))
}
