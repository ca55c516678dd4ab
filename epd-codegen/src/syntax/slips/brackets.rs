//! Brackets that are missing, surplus or of the wrong kind.

use super::{
    scene::{Scene, span},
    slip::{Slip, excerpt},
};
use crate::syntax::tokens::{Token, TokenKind};

const PAIRS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// The opening and the closing bracket of its kind.
fn pair(bracket: &Token<'_>) -> (&'static str, &'static str) {
    PAIRS.into_iter().find(|(open, close)| [*open, *close].contains(&bracket.text)).unwrap_or(PAIRS[0])
}

/// `{0x17, 0x17}` as in C, or `Panel { … }` as in Rust.
pub fn braces(scene: &Scene<'_>) -> Option<Slip> {
    let here = scene.here()?;
    if let Some(name) = scene.near(-1).filter(|name| name.kind == TokenKind::Word && here.is_mark("{")) {
        let message = format!("`{}` is followed by a brace", name.text);
        return Some(Slip::new(
            span(here),
            message,
            format!("write `{}(…)`, with round brackets", name.text),
        ));
    }
    let index = *scene.open.last().filter(|index| scene.is_mark(**index, "{"))?;
    let has_colon = scene.tokens[index..scene.at].iter().any(|token| token.is_mark(":"));
    let start = scene.tokens[index].start;
    let (inside, _) = scene.text[start + 1..].split_once('}').filter(|_| !has_colon && here.is_mark(",}"))?;
    let items = excerpt(&inside.split_whitespace().collect::<Vec<_>>().join(" "));
    Some(match inside.contains(':') {
        true => Slip::new(span(here), "a key needs a colon and a value", "write `{\"key\": value}`"),
        false => Slip::new(
            start..start + inside.len() + 2,
            format!("`{{{items}}}` has braces, which hold keys and values"),
            match scene.is_size(start) {
                true => format!("write `({items})`"),
                false => format!("a list takes square brackets: write `[{items}]`"),
            },
        ),
    })
}

/// A bracket is still open at the next key, or at the end of the file.
pub fn left_open(scene: &Scene<'_>) -> Option<Slip> {
    let index = *scene.open.last()?;
    if scene.here().is_none() {
        return Some(outdented(scene).unwrap_or_else(|| {
            let (open, close) = pair(&scene.tokens[index]);
            let help = format!("add `{close}`, or check that the file was not cut off");
            Slip::new(scene.after(scene.at), "the file ends too early", help)
                .and(span(&scene.tokens[index]), format!("this `{open}` is still open"))
        }));
    }
    // Round brackets take no string as a key, so there ron stops before the key and not after it.
    let key = match scene.holds_keys(index) {
        true => Some(scene.at).filter(|key| scene.tokens[*key].kind == TokenKind::Text),
        false => Some(scene.at - usize::from(scene.is_mark(scene.at, ":"))),
    };
    let key = key.filter(|key| scene.is_mark(key + 1, ":") && *key > index + 1)?;
    let is_short_of_closers = surplus(scene, pair(&scene.tokens[index])) > 0;
    let end = key - usize::from(scene.is_mark(key - 1, ","));
    is_short_of_closers.then(|| outdented(scene).unwrap_or_else(|| not_closed(scene, index, end)))
}

/// `["A")`
pub fn mismatched(scene: &Scene<'_>) -> Option<Slip> {
    let (closer, index) = (scene.here().filter(|token| token.is_mark(")]}"))?, *scene.open.last()?);
    let (wanted, found) = (pair(&scene.tokens[index]), pair(closer));
    let help = match (surplus(scene, wanted) > 0, surplus(scene, found) < 0) {
        _ if wanted == found => return None,
        (true, false) => {
            let end = scene.at - usize::from(scene.is_mark(scene.at - 1, ","));
            return Some(outdented(scene).unwrap_or_else(|| not_closed(scene, index, end)));
        }
        (true, true) => format!("write `{}` in its place", wanted.1),
        (false, true) => format!("remove it, or add its `{}`", found.0),
        (false, false) => "close brackets in the order in which they were opened".to_owned(),
    };
    let message = format!("this `{}` does not match the `{}` that is open", found.1, wanted.0);
    Some(Slip::new(span(closer), message, help).and(span(&scene.tokens[index]), "opened here"))
}

/// More follows the bracket that ends the description.
pub fn closed_early(scene: &Scene<'_>) -> Option<Slip> {
    let next = scene.here().filter(|_| scene.open.is_empty())?;
    let closer = scene.near(-1).filter(|token| token.is_mark(")]}"))?;
    let message = format!("`{}` follows the end of the description", excerpt(scene.rest_of_line(next.start)));
    Some(
        Slip::new(span(next), message, "remove it, or the bracket that ends the description too early")
            .and(span(closer), "it ends here"),
    )
}

/// `colors: Black, White]`
pub fn never_opened(scene: &Scene<'_>) -> Option<Slip> {
    let index = *scene.open.last().filter(|index| scene.holds_keys(**index))?;
    let (open, _) = PAIRS.into_iter().find(|pair| surplus(scene, *pair) < 0)?;
    let colon = (index..scene.at).rfind(|colon| scene.is_mark(*colon, ":"))?;
    let has_items = (colon..scene.at).any(|comma| scene.is_mark(comma, ","));
    if !has_items || surplus(scene, pair(&scene.tokens[index])) > 0 {
        return None;
    }
    let message = format!("the value of `{}` lacks its `{open}`", excerpt(scene.tokens[colon - 1].text));
    Some(Slip::new(
        span(scene.tokens.get(colon + 1)?),
        message,
        format!("add `{open}` before its first item"),
    ))
}

/// How many more of these brackets the file opens than it closes.
fn surplus(scene: &Scene<'_>, (open, close): (&str, &str)) -> isize {
    scene
        .tokens
        .iter()
        .map(|token| isize::from(token.is_mark(open)) - isize::from(token.is_mark(close)))
        .sum()
}

/// The bracket at `index` lacks its closer, which belongs before the token `end`.
fn not_closed(scene: &Scene<'_>, index: usize, end: usize) -> Slip {
    let (open, close) = pair(&scene.tokens[index]);
    let help = format!("add `{close}` after its last item");
    Slip::new(span(&scene.tokens[index]), format!("this `{open}` is not closed"), help)
        .and(scene.after(end), format!("expected `{close}` by here"))
}

/// The first bracket, of a kind that lacks a closer, whose items go on at or left of the margin of its own
/// line. It takes the closer of an outer bracket, so only the layout gives it away.
fn outdented(scene: &Scene<'_>) -> Option<Slip> {
    let lacking: String = PAIRS.iter().filter(|pair| surplus(scene, **pair) > 0).map(|pair| pair.0).collect();
    let (mut open, mut margin) = (Vec::new(), 0);
    for (index, token) in scene.tokens.iter().enumerate().take(scene.at + 1) {
        if scene.starts_line(index) {
            margin = token.start - scene.text[..token.start].rfind('\n').map_or(0, |end| end + 1);
            if let [_, .., (bracket, its_margin)] = open[..]
                && (margin < its_margin || (margin == its_margin && margin > 0 && !token.is_mark(")]}")))
                && scene.is_mark(bracket, &lacking)
            {
                return Some(not_closed(scene, bracket, index - usize::from(scene.is_mark(index - 1, ","))));
            }
        }
        if token.is_mark("([{") {
            open.push((index, margin));
        } else if token.is_mark(")]}") {
            open.pop();
        }
    }
    None
}
