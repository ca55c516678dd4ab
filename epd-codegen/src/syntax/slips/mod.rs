//! Finds what a person typed that made ron stop, which is often well before the place where it did.

mod arithmetic;
mod brackets;
mod quotes;
mod scene;
mod separators;
mod slip;
mod spellings;

use crate::{limits, model::Problem};
use scene::Scene;
use slip::Slip;

/// In the order in which they are tried: a stray quote makes nonsense of all that follows it.
const SLIPS: &[fn(&Scene<'_>) -> Option<Slip>] = &[
    quotes::never_opened,
    quotes::never_closed,
    quotes::inside_a_string,
    quotes::bad_escape,
    quotes::single,
    separators::foreign_comment,
    spellings::value,
    spellings::stray_character,
    brackets::braces,
    brackets::left_open,
    brackets::never_opened,
    brackets::mismatched,
    brackets::closed_early,
    separators::foreign,
    separators::missing_item,
    spellings::bare_text,
    separators::stray_mark,
    separators::missing_colon,
    separators::missing_key,
    separators::missing_comma,
];

/// `text` has had its comments taken out.
pub(super) fn find(text: &str, error: &ron::error::SpannedError) -> Slip {
    let scene = Scene::new(text, error);
    if scene.tokens.is_empty() {
        return Slip::new(0..0, "the file is empty", "`epd new` writes one to start from");
    }
    if error.code == ron::Error::ExceededRecursionLimit {
        return Slip { at: scene.place(), problem: too_deep(), also: None };
    }
    SLIPS.iter().find_map(|slip| slip(&scene)).unwrap_or_else(|| {
        let message = format!("this is not valid RON: {}", error.code);
        Slip::new(scene.place(), message, "compare it with a file from `epd new`")
    })
}

pub(super) fn too_deep() -> Problem {
    Problem::new(
        format!("brackets are nested more than {} deep", limits::BRACKET_DEPTH),
        "look for brackets that are never closed",
    )
}
