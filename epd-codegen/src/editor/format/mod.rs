//! The layout of a description, as `epd fmt` writes it.
//!
//! The author decides which items share a line, since that says which belong together. Indentation, spaces,
//! commas and columns are decided here, and so are the line breaks that a line needs in order to fit.

mod columns;
mod measure;
mod printer;

use super::tree;
use crate::{
    Error,
    diagnostic::Problem,
    load::Loader,
    syntax::tokens::{TokenKind, tokens},
};

/// A line break that one pass adds can change the columns in the next. No pass takes one away, so a few do.
const MOST_PASSES: usize = 40;

/// The description `text`, laid out. Only a fault of syntax stops this; `path` is for the message.
pub fn format(path: &str, text: &str) -> Result<String, Error> {
    Loader::default().check_syntax(path, text)?;
    let mut last = text.to_owned();
    for _ in 0..MOST_PASSES {
        let next = printer::print(&tree::parse(&last, 0));
        if next == last && content(&next) == content(text) {
            return Ok(next);
        }
        last = next;
    }
    Err(Error::unplaced(Problem::new(
        format!("`{path}` cannot be laid out without risk to what it says"),
        "write any unusual RON in it, such as an attribute, more plainly",
    )))
}

/// What no layout may change: the words of the code in their order, and those of the comments.
fn content(text: &str) -> [Vec<&str>; 2] {
    [false, true].map(|in_comments| {
        let kept = tokens(text).filter(|token| (token.kind == TokenKind::Comment) == in_comments);
        let kept = kept.filter(|token| token.kind != TokenKind::Blank && !token.is_mark(","));
        kept.flat_map(|token| token.text.split_whitespace()).collect()
    })
}
