//! Follows `extends` and `controller` from one file to all that it rests on.
//!
//! A product's name stands for a panel, so following a name can mean reading a board's own stack.

use super::{
    boards,
    catalogue::{Catalogue, is_path},
    file::{parse, reference},
    found::Found,
};
use crate::{
    diagnostic::{Problem, Report, Span},
    limits,
    model::Board,
    syntax::{File, FileKind, Kind, Node},
};

/// Every file that `top` rests on, the most basic first and `top` last.
pub(super) fn read(catalogue: Catalogue<'_>, report: &Report, top: Found) -> Option<Vec<File>> {
    let mut chain = ancestry(catalogue, report, top, None)?;
    if chain[0].1.kind == FileKind::Panel {
        let named =
            chain.iter().find_map(|(shown, file)| Some((shown, reference(&file.root, "controller")?)));
        let Some((from, node)) = named else {
            return report.fault(
                chain[0].1.root.span,
                "`controller` is missing",
                "add `controller: \"…\"` with the chip's name, or `extends` another panel",
            );
        };
        let found =
            report.ok(node.span, find(catalogue, report.text(node)?, FileKind::Controller, Some(from)))?;
        let controllers = ancestry(catalogue, report, found, Some((FileKind::Controller, node.span)))?;
        let is_family =
            matches!(controllers[0].1.root.member("family"), Some(Node { kind: Kind::Bool(true), .. }));
        report.require(
            !is_family,
            node.span,
            "this names a family of controllers",
            "name the chip itself",
        )?;
        chain.extend(controllers);
    }
    Some(chain.into_iter().rev().map(|(_, file)| file).collect())
}

/// A file and its ancestors, each with its path in messages. `wanted` is the kind that a reference asks for.
fn ancestry(
    catalogue: Catalogue<'_>,
    report: &Report,
    mut found: Found,
    mut wanted: Option<(FileKind, Span)>,
) -> Option<Vec<(String, File)>> {
    let mut chain = Vec::new();
    let mut visited = Vec::new();
    loop {
        visited.push(found.identity());
        let file = parse(catalogue.parse, report, &found, wanted.map(|(kind, _)| kind))?;
        if let Some((kind, at)) = wanted {
            let message =
                format!("`{}` describes a {}, not a {}", found.shown, file.kind.noun(), kind.noun());
            report.require(
                file.kind == kind,
                at,
                message,
                "a file `extends` its own kind, and a panel names its chip in `controller`",
            )?;
        }
        let Some(node) = reference(&file.root, "extends") else {
            chain.push((found.shown, file));
            return Some(chain);
        };
        let mut parent =
            report.ok(node.span, find(catalogue, report.text(node)?, file.kind, Some(&found.shown)))?;
        if let Some(caveat) = parent.caveat.take() {
            report.warn(node.span, caveat);
        }
        let message = format!("`{}` extends itself", parent.shown);
        report.require(
            !visited.contains(&parent.identity()),
            node.span,
            message,
            "remove this `extends`, or name another file",
        )?;
        let message = format!("`extends` goes more than {} files deep", limits::EXTENDS_DEPTH);
        report.require(chain.len() < limits::EXTENDS_DEPTH, node.span, message, "merge some of the files")?;
        wanted = Some((file.kind, node.span));
        chain.push((std::mem::replace(&mut found, parent).shown, file));
    }
}

/// As [`Catalogue::find_own`], but a panel is also found by the name of a product that carries no other.
pub(super) fn find(
    catalogue: Catalogue<'_>,
    reference: &str,
    kind: FileKind,
    from: Option<&str>,
) -> Result<Found, Problem> {
    if kind != FileKind::Panel || is_path(reference) {
        return catalogue.find_own(reference, kind, from);
    }
    (catalogue.in_catalogue(reference, kind).or_else(|| panel_of_product(catalogue, reference)))
        .unwrap_or_else(|| Err(catalogue.unknown(reference, kind, &[FileKind::Board])))
}

/// The panel of the boards that go by this name. `None` if there are none.
fn panel_of_product(catalogue: Catalogue<'_>, name: &str) -> Option<Result<Found, Problem>> {
    let ids = Some(catalogue.called(name, FileKind::Board)).filter(|ids| !ids.is_empty())?;
    let boards: Result<Vec<Board>, Problem> = ids.iter().map(|id| catalogue_board(catalogue, id)).collect();
    Some(
        boards
            .and_then(|boards| catalogue.find_own(Board::panel_among(name, &boards)?, FileKind::Panel, None)),
    )
}

fn catalogue_board(catalogue: Catalogue<'_>, id: &str) -> Result<Board, Problem> {
    let (report, found) = (Report::default(), catalogue.catalogue_file(id, FileKind::Board)?);
    let help = format!("`epd check {}` shows them", found.shown);
    let files = read(catalogue, &report, found)
        .filter(|files| files.last().is_some_and(|top| top.kind == FileKind::Board));
    let resolved = files.and_then(|files| boards::resolve(catalogue, &report, &files));
    match report.finish(resolved) {
        Ok((resolved, _)) => Ok(resolved.board),
        Err(_) => Err(Problem::new(format!("the board `{id}` has faults"), help)),
    }
}
