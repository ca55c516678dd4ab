//! Parses one file, and tells its format and its kind.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
};

use super::{
    catalogue::{BUILT_IN, Parse},
    found::Found,
};
use crate::{
    diagnostic::{Report, Span},
    names,
    syntax::{self, File, FileKind, Kind, Node},
    text,
};

const FORMAT: i64 = 1;

pub(super) fn parse(
    parser: Parse<'_>,
    report: &Report,
    found: &Found,
    wanted: Option<FileKind>,
) -> Option<File> {
    let decoded = text::decode(&found.bytes);
    let text = match decoded.or_else(|error| error.unless_in_comments(syntax::tokens::without_comments)) {
        Ok(text) => text,
        Err(error) => {
            let file = report.add_file(&found.shown, &error.lossy);
            return report.problem(Span { file, start: error.offset, end: error.offset }, error.problem);
        }
    };
    let file = report.add_file(&found.shown, &text);
    let root = match found.shown.starts_with(BUILT_IN) {
        true => built_in_tree(report, file, &text)?,
        false => parser(report, file, &text)?,
    };
    // The version comes first: in a newer format, anything else may be right.
    match reference(&root, "format") {
        Some(Node { kind: Kind::Integer(FORMAT), .. }) | None => {}
        Some(Node { kind: Kind::Integer(version), span }) if *version > FORMAT => {
            let message = format!("this file is in format {version}, and this release reads format {FORMAT}");
            return report.fault(*span, message, "update the `epd` crates");
        }
        Some(node) => return report.expected(node, "a format version", format!("write `format: {FORMAT}`")),
    }
    let kind = match &root.kind {
        Kind::Struct(name, _) if name.is_empty() => Some(kind_by_keys(&root, wanted)),
        Kind::Struct(name, _) => FileKind::named(name),
        _ => None,
    };
    let help = "start the file with `Panel(format: 1,`, `Controller(format: 1,` or `Board(format: 1,`";
    let kind = kind.or_else(|| report.expected(&root, "a description", help))?;
    if reference(&root, "format").is_none() {
        report.fault::<()>(root.span, "`format` is missing", format!("add `format: {FORMAT}`"));
    }
    Some(File { id: found.stem(), kind, root, path: found.path.clone() })
}

/// The value of `key` or of a misspelling of it, which is reported with the file's other faults.
pub(super) fn reference<'a>(root: &'a Node, key: &str) -> Option<&'a Node> {
    let Kind::Struct(_, members) = &root.kind else { return None };
    root.member(key)
        .or_else(|| root.member(names::closest(key, members.iter().map(|member| member.key.as_str()))?))
}

/// What a root with no name describes. `wanted` is the kind that the reference to its file asks for.
fn kind_by_keys(root: &Node, wanted: Option<FileKind>) -> FileKind {
    let has = |keys: &[&str]| keys.iter().any(|key| root.member(key).is_some());
    let parent = root.member("extends").and_then(Node::as_text);
    let is_controller = match parent {
        Some(parent) => epd_panels::CONTROLLERS.iter().any(|file| names::same(file.name(), parent)),
        None => has(&["ram", "commands"]),
    };
    match wanted {
        _ if has(&["host", "cs", "panels"]) && !has(&["controller", "commands"]) => FileKind::Board,
        _ if has(&["controller", "size", "colors"]) => FileKind::Panel,
        _ if is_controller => FileKind::Controller,
        _ => wanted.unwrap_or(FileKind::Panel),
    }
}

/// Parsing the controllers is most of the work of loading a panel, and an editor loads at every key.
fn built_in_tree(report: &Report, file: usize, text: &str) -> Option<Node> {
    /// A tree's places hold the number that its file has in the report.
    static PARSED: Mutex<BTreeMap<(usize, String), Node>> = Mutex::new(BTreeMap::new());
    let (key, parsed) = ((file, text.to_owned()), || PARSED.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some(root) = parsed().get(&key) {
        return Some(root.clone());
    }
    let root = syntax::parse(report, file, text)?;
    parsed().insert(key, root.clone());
    Some(root)
}
