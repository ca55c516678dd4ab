//! The tokens around the place where ron stopped.

use std::ops::Range;

use crate::syntax::tokens::{Token, TokenKind, tokens};

/// The text where ron stopped.
pub struct Scene<'a> {
    pub text: &'a str,
    pub code: &'a ron::Error,
    pub offset: usize,
    /// Without the blanks.
    pub tokens: Vec<Token<'a>>,
    /// The index of the token in or before which it stopped. At the end of the file there is no such token.
    pub at: usize,
    /// The indices of the brackets that are open there, the innermost last.
    pub open: Vec<usize>,
}

impl<'a> Scene<'a> {
    pub fn new(text: &'a str, error: &'a ron::error::SpannedError) -> Self {
        let position = error.span.end;
        let line_start: usize = text.split_inclusive('\n').take(position.line - 1).map(str::len).sum();
        let column = text[line_start..].char_indices().nth(position.col - 1);
        let offset = column.map_or(text.len(), |(offset, _)| line_start + offset);
        let tokens: Vec<Token<'_>> = tokens(text).filter(|token| token.kind != TokenKind::Blank).collect();
        let at = tokens.partition_point(|token| token.end() <= offset && token.is_closed);
        let mut open = Vec::new();
        for (index, token) in tokens[..at].iter().enumerate() {
            if token.is_mark("([{") {
                open.push(index);
            } else if token.is_mark(")]}") {
                open.pop();
            }
        }
        Self { text, code: &error.code, offset, tokens, at, open }
    }

    /// The token `distance` after the one at which ron stopped.
    pub fn near(&self, distance: isize) -> Option<&Token<'a>> {
        self.tokens.get(self.at.checked_add_signed(distance)?)
    }

    pub fn here(&self) -> Option<&Token<'a>> {
        self.near(0)
    }

    pub fn place(&self) -> Range<usize> {
        self.here().map_or(self.after(self.at), span)
    }

    /// The point after the token that comes before `index`.
    pub fn after(&self, index: usize) -> Range<usize> {
        let end = index.checked_sub(1).map_or(0, |before| self.tokens[before].end());
        end..end
    }

    pub fn innermost(&self) -> Option<&Token<'a>> {
        self.open.last().map(|index| &self.tokens[*index])
    }

    pub fn is_mark(&self, index: usize, marks: &str) -> bool {
        self.tokens.get(index).is_some_and(|token| token.is_mark(marks))
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.text[self.tokens[index - 1].end()..self.tokens[index].start].contains('\n')
    }

    pub fn rest_of_line(&self, start: usize) -> &'a str {
        self.text[start..].split('\n').next().unwrap_or_default()
    }

    /// Whether the value at `start` is that of `size`.
    pub fn is_size(&self, start: usize) -> bool {
        self.text[..start].trim_end_matches([':', ' ']).ends_with("size")
    }

    /// Whether the bracket at `index` began with a key and a colon.
    pub fn holds_keys(&self, index: usize) -> bool {
        self.is_mark(index, "({") && self.is_mark(index + 2, ":") && index + 2 < self.at
    }
}

pub fn span(token: &Token<'_>) -> Range<usize> {
    token.start..token.end()
}
