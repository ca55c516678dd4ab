//! A place in the document, and the kind of thing that it names.

use std::ops::Range;

use crate::{
    model::Command,
    syntax::{FileKind, Node},
};

pub enum Target<'a> {
    /// A key of this record.
    Key(&'a Node),
    File(FileKind),
    Command,
    /// An entry of `without`.
    CommandOrMode,
    Mode,
    /// A field of the command, named within this map of fields if it is in one.
    Field(&'a Command, Option<&'a Node>),
    /// A value of the command's field of this name.
    Value(&'a Command, String),
    /// These bytes, which are the command's.
    Bytes(&'a Command, &'a Node),
    /// The first word of a comparison: a command, or a field of this one.
    Operand(Option<&'a Command>),
    Sequence,
    Waveform,
    Table,
    Test,
    Effect,
    /// A keyword, or nothing that has a name.
    Other,
}

pub struct Site<'a> {
    pub target: Target<'a>,
    /// Of the name or the value, within any quotes.
    pub range: Range<usize>,
    pub name: String,
    /// The nodes that hold it, from the root to itself.
    pub path: Vec<&'a Node>,
    /// The mode in whose keys it stands.
    pub mode: Option<&'a str>,
    pub is_map_key: bool,
    pub is_in_condition: bool,
}
