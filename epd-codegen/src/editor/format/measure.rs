//! The shapes of items as their author broke them into lines.

use crate::editor::tree::{Comment, Group, Item, Value};

/// Of a line.
pub const WIDTH: usize = 120;

pub fn width(text: &str) -> usize {
    text.chars().count()
}

/// Of comments within a line, each with a space.
pub fn total_width(comments: &[&str]) -> usize {
    comments.iter().map(|comment| 1 + width(comment)).sum()
}

/// The first line of something.
#[derive(Clone, Copy)]
pub struct FirstLine {
    pub width: usize,
    /// There is no second line.
    pub is_all: bool,
}

impl FirstLine {
    fn of(text: &str) -> Self {
        let first = text.split('\n').next().unwrap_or_default();
        Self { width: width(first), is_all: first.len() == text.len() }
    }

    fn then(self, next: impl FnOnce() -> Self) -> Self {
        if !self.is_all {
            return self;
        }
        let next = next();
        Self { width: self.width + next.width, ..next }
    }

    fn then_text(self, text: &str) -> Self {
        self.then(|| Self::of(text))
    }

    /// Its width, where `tail` more characters follow the whole thing.
    pub fn with_tail(self, tail: usize) -> usize {
        self.width + if self.is_all { tail } else { 0 }
    }
}

fn holds_break(comments: &[Comment<'_>]) -> bool {
    comments.iter().any(|comment| comment.breaks > 0 || comment.ends_line())
}

impl Item<'_> {
    pub(super) fn starts_line(&self) -> bool {
        self.breaks > 0 || holds_break(&self.comments)
    }

    pub(super) fn follows_empty_line(&self) -> bool {
        self.breaks > 1 || self.comments.iter().any(|comment| comment.breaks > 1)
    }

    /// With all that stands before the value.
    pub(super) fn key_width(&self) -> usize {
        self.key.as_ref().map_or(0, |key| key.first_line().width + 2 + total_width(&self.asides))
    }

    pub(super) fn first_line(&self) -> FirstLine {
        let key = match &self.key {
            Some(key) => {
                FirstLine { width: self.key_width(), is_all: !self.is_split && key.first_line().is_all }
            }
            None => FirstLine::of(""),
        };
        let line = key.then(|| self.value.first_line());
        self.remarks.iter().fold(line, |line, remark| line.then_text(" ").then_text(remark))
    }
}

impl<'a> Value<'a> {
    pub(super) fn first_line(&self) -> FirstLine {
        let head = FirstLine::of(self.head);
        self.group.as_ref().map_or(head, |group| head.then(|| group.first_line()))
    }

    /// The brackets of `(key: value, …)`, if its first key stays on the line of the opening one.
    pub(super) fn hanging_record(&self) -> Option<&Group<'a>> {
        let has_keys = |group: &Group<'_>| group.items.first().is_some_and(|first| first.key.is_some());
        (self.group.as_ref()).filter(|group| {
            self.head.is_empty() && group.opener == "(" && has_keys(group) && !group.is_block()
        })
    }
}

impl Group<'_> {
    /// Whether the closing bracket has a line of its own. Otherwise it follows the last item.
    pub(super) fn is_block(&self) -> bool {
        self.items.first().is_some_and(Item::starts_line)
            || holds_break(&self.last)
            || (self.breaks > 0 && self.has_breaks())
    }

    pub(super) fn has_breaks(&self) -> bool {
        self.items.iter().any(Item::starts_line)
    }

    /// What `Test, ` takes in `If(Test, […],`, whose other branch goes under the first.
    pub(super) fn test_width(&self) -> usize {
        let is_list = |item: &Item<'_>| item.value.group.as_ref().is_some_and(|list| list.opener == "[");
        match &self.items[..] {
            [test @ Item { key: None, .. }, then, _]
                if self.opener == "(" && is_list(then) && !then.starts_line() =>
            {
                test.first_line().width + 2
            }
            _ => 0,
        }
    }

    /// The items, a slice for each line.
    pub(super) fn rows(&self) -> impl Iterator<Item = &[Item<'_>]> {
        self.items.chunk_by(|_, next| !next.starts_line())
    }

    pub(super) fn first_line(&self) -> FirstLine {
        let mut line = FirstLine::of(self.opener);
        if self.is_block() {
            return FirstLine { is_all: false, ..line };
        }
        for (index, item) in self.items.iter().enumerate() {
            if item.starts_line() {
                return line.then_text(",\n");
            }
            line = line.then_text(if index == 0 { "" } else { ", " });
            line =
                item.comments.iter().fold(line, |line, comment| line.then_text(comment.text).then_text(" "));
            line = line.then(|| item.first_line());
        }
        line.then_text(self.closer())
    }
}
