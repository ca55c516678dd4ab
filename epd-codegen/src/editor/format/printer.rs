//! Writes a tree out, line by line.
//!
//! Brackets are set in one of two ways. A block has its items on lines of their own, one level deeper, with a
//! comma after each. Otherwise the items hang: the first follows the opening bracket, and further lines start
//! under it, or one level deeper where that leaves too little room.

use super::{
    columns::{self, Spacing},
    measure::{WIDTH, total_width, width},
};
use crate::editor::tree::{Comment, Group, Item, Tree, Value};

const INDENT: usize = 4;

pub fn print(tree: &Tree<'_>) -> String {
    let mut printer = Printer::default();
    let ends_line = printer.comments(&tree.root.comments, 0, true);
    if ends_line || (tree.root.breaks > 0 && !printer.out.is_empty()) {
        printer.new_line(tree.root.breaks, 0);
    }
    printer.space(0);
    printer.item(&tree.root, 0, &Spacing::default());
    printer.comments(&tree.last, 0, false);
    printer.out + "\n"
}

#[derive(Default)]
struct Printer {
    out: String,
    column: usize,
    /// Of the current line.
    indent: usize,
    /// How many brackets are open.
    depth: usize,
    /// Nothing but an opening bracket or indentation precedes, so the next item needs no space.
    is_fresh: bool,
    /// It only measures: it adds no line break and no column, and hangs everything under its first item.
    is_trial: bool,
    /// The longest line so far, without comments.
    widest: usize,
}

/// How the items of one pair of brackets are set.
#[derive(Clone, Copy)]
struct Shape {
    is_block: bool,
    /// Where further lines start.
    column: usize,
    /// The first item starts a line.
    breaks_first: bool,
    /// Each item that is a record, a list or a map starts a line.
    breaks_large: bool,
    /// A list or a map that does not fit opens on the line that it is on.
    opens_in_place: bool,
}

impl Printer {
    fn write(&mut self, text: &str) {
        self.out += text;
        self.column = text.rsplit_once('\n').map_or(self.column + width(text), |(_, last)| width(last));
        self.widest = self.widest.max(self.column);
        self.is_fresh = false;
    }

    fn space(&mut self, extra: usize) {
        if !self.is_fresh && !self.out.is_empty() {
            self.write(&" ".repeat(1 + extra));
        }
    }

    /// More than one break leaves an empty line.
    fn new_line(&mut self, breaks: usize, indent: usize) {
        self.out += if breaks > 1 { "\n\n" } else { "\n" };
        self.out += &" ".repeat(indent);
        (self.column, self.indent, self.is_fresh) = (indent, indent, true);
    }

    fn one_level_deeper(&self) -> usize {
        (self.indent / INDENT + 1) * INDENT
    }

    /// Whether what `print` writes here, and `tail` more characters, would fit.
    fn fits(&self, tail: usize, print: impl FnOnce(&mut Self)) -> bool {
        let mut trial = Self { out: " ".to_owned(), is_trial: true, widest: 0, ..*self };
        print(&mut trial);
        trial.widest.max(trial.column + tail) <= WIDTH
    }

    fn has_room(&self, width: usize) -> bool {
        self.is_trial || self.column + width <= WIDTH
    }

    /// Says whether the line must end after them. `are_first` drops an empty line before them.
    fn comments(&mut self, comments: &[Comment<'_>], column: usize, are_first: bool) -> bool {
        let (widest, mut ends_line) = (self.widest, false);
        for (index, comment) in comments.iter().enumerate() {
            if (ends_line || comment.breaks > 0) && !self.out.is_empty() {
                self.new_line(if are_first && index == 0 { 1 } else { comment.breaks }, column);
            } else if comment.ends_line() {
                self.is_fresh = false;
            }
            self.space(0);
            self.write(comment.text);
            ends_line = comment.ends_line();
        }
        self.widest = widest;
        ends_line
    }

    /// `tail` characters will follow on the item's last line.
    fn item(&mut self, item: &Item<'_>, tail: usize, spacing: &Spacing) {
        if let Some(key) = &item.key {
            self.value(key, 1, &Spacing::default());
            self.write(":");
            self.within_line(&item.asides);
            match item.is_split {
                true => self.new_line(1, self.one_level_deeper().max(self.indent + spacing.after_colon)),
                false => self.space(spacing.after_colon),
            }
        }
        self.value(&item.value, tail + total_width(&item.remarks), spacing);
        self.within_line(&item.remarks);
    }

    fn within_line(&mut self, comments: &[&str]) {
        for comment in comments {
            self.space(0);
            self.write(comment);
        }
    }

    fn value(&mut self, value: &Value<'_>, tail: usize, spacing: &Spacing) {
        match &value.group {
            Some(group) => {
                let shape = self.shape(value, group, tail, spacing);
                self.write(value.head);
                self.group(group, shape, tail, spacing);
            }
            None if is_wrapped_text(value.head) => self.wrapped_text(value.head),
            None => self.write(value.head),
        }
    }

    /// Further lines start under the first word, or one level deeper if the first line is empty.
    fn wrapped_text(&mut self, text: &str) {
        let mut lines = text.split('\n').map(|line| line.trim_matches([' ', '\t']));
        let first = lines.next().unwrap_or_default();
        let (outer, column) =
            (self.indent, if first == "\"" { self.one_level_deeper() } else { self.column + 1 });
        self.write(first);
        for line in lines {
            match line {
                "" => self.out += "\n",
                _ => {
                    self.new_line(1, if line == "\"" { outer } else { column });
                    self.write(line);
                }
            }
        }
        self.indent = outer;
    }

    fn shape(&self, value: &Value<'_>, group: &Group<'_>, tail: usize, spacing: &Spacing) -> Shape {
        let (is_call, is_round) = (!value.head.is_empty(), group.opener == "(");
        let is_row = !is_call && self.column == self.indent;
        let block = Shape {
            is_block: true,
            column: self.one_level_deeper(),
            breaks_first: !is_call || self.depth == 0,
            breaks_large: false,
            opens_in_place: false,
        };
        if group.is_block() || self.depth == 0 {
            return block;
        }
        let column = self.column + width(value.head) + 1 + group.test_width();
        let hanging =
            Shape { is_block: false, column, breaks_first: false, opens_in_place: !is_row, ..block };
        let fits = match group.has_breaks() {
            _ if self.is_trial || group.items.is_empty() || (is_row && is_round) => true,
            true => !spacing.is_indented && self.fits(tail, |trial| trial.value(value, tail, spacing)),
            false => self.has_room(width(value.head) + group.first_line().with_tail(tail)),
        };
        match (fits, is_round) {
            (true, _) => hanging,
            (false, true) => Shape { column: block.column, ..hanging },
            (false, false) => Shape { breaks_large: true, ..block },
        }
    }

    fn group(&mut self, group: &Group<'_>, shape: Shape, tail: usize, own: &Spacing) {
        let outer = self.indent;
        let last_tail = if shape.is_block { 1 } else { 1 + tail };
        self.write(group.opener);
        (self.depth, self.is_fresh) = (self.depth + 1, true);
        let spacings = self.spacings(group, shape, last_tail, own);
        for (index, (item, spacing)) in group.items.iter().zip(&spacings).enumerate() {
            let (is_first, is_last) = (index == 0, index + 1 == group.items.len());
            let tail = if is_last { last_tail } else { 1 };
            let ends_line = self.comments(&item.comments, shape.column, is_first);
            let wants_line = match is_first {
                true => shape.breaks_first && !item.starts_line(),
                false => !item.starts_line() && self.needs_line(item, &group.items[index - 1], shape, tail),
            };
            if ends_line || item.breaks > 0 || wants_line {
                self.new_line(
                    if is_first && item.comments.is_empty() { 1 } else { item.breaks },
                    shape.column,
                );
            }
            self.space(spacing.before);
            self.item(item, tail, spacing);
            if shape.is_block || !is_last {
                self.write(",");
            }
        }
        self.comments(&group.last, shape.column, group.items.is_empty());
        if shape.is_block {
            self.new_line(1, outer);
        }
        self.write(group.closer());
        self.depth -= 1;
    }

    /// Whether an item that its author left on the line of `previous` has to start one.
    fn needs_line(&self, item: &Item<'_>, previous: &Item<'_>, shape: Shape, tail: usize) -> bool {
        let is_large = |item: &Item<'_>| item.value.head.is_empty();
        if self.depth == 1 || (shape.breaks_large && (is_large(item) || is_large(previous))) {
            return true;
        }
        let can_open = item.value.group.as_ref().is_some_and(|group| group.opener != "(");
        let opens = shape.opens_in_place && can_open && self.has_room(1 + item.key_width() + 1);
        !opens && !self.has_room(1 + item.first_line().with_tail(tail))
    }

    fn spacings(&self, group: &Group<'_>, shape: Shape, tail: usize, own: &Spacing) -> Vec<Spacing> {
        let mut spacings = own.inner.clone();
        spacings.resize(group.items.len(), Spacing::default());
        if self.is_trial || group.opener == "(" {
            return spacings;
        }
        // The records of the file's own lists are paragraphs, not rows.
        if self.depth > 2 {
            columns::records(group, shape.column, tail, &mut spacings);
        }
        if shape.is_block {
            columns::grid(group, shape.column, &mut spacings);
            columns::maps(group, shape.column, &mut spacings);
            columns::steps(group, shape.column, &mut spacings);
            self.line_up_records(group, shape.column, &mut spacings);
        }
        spacings
    }

    /// In a map of records that hang over several lines, all start in one column, or else all are indented.
    fn line_up_records(&self, map: &Group<'_>, column: usize, spacings: &mut [Spacing]) {
        let records = || map.items.iter().map(|item| item.value.hanging_record());
        let is_entry = |item: &Item<'_>| item.key.is_some() && item.starts_line() && !item.is_split;
        if !map.items.iter().all(is_entry)
            || !records().all(|record| record.is_some())
            || !records().flatten().any(Group::has_breaks)
        {
            return;
        }
        let widest = map.items.iter().map(Item::key_width).max().unwrap_or(0);
        let fits = map.items.iter().all(|item| {
            self.fits(1, |trial| {
                (trial.indent, trial.column) = (column, column + widest);
                trial.value(&item.value, 1, &Spacing::default());
            })
        });
        for (item, spacing) in map.items.iter().zip(spacings) {
            match fits {
                true => spacing.after_colon = widest - item.key_width(),
                false => spacing.is_indented = true,
            }
        }
    }
}

/// A string of several lines. The format reads the blanks around a line break as one, except in a path.
fn is_wrapped_text(text: &str) -> bool {
    let is_path = || text.to_ascii_lowercase().ends_with(".ron\"");
    text.starts_with('"') && text.contains('\n') && !text.contains("\\\n") && !is_path()
}
