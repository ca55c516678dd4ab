//! Resolves a board, and looks up the panels that it carries.

use super::{
    catalogue::{Catalogue, is_path},
    found::Found,
};
use crate::{
    diagnostic::{Report, Span},
    model::Board,
    resolve,
    syntax::{File, FileKind},
};

pub(super) struct ResolvedBoard {
    pub board: Board,
    /// The files of its panels, each with the place of its name. Empty if the board's own keys have a fault.
    pub panels_to_fit: Vec<(Found, Span)>,
}

pub(super) fn resolve(catalogue: Catalogue<'_>, report: &Report, files: &[File]) -> Option<ResolvedBoard> {
    let (mut board, places) = resolve::board(report, files)?;
    let (is_whole, mut panels_to_fit) = (!report.has_errors(), Vec::new());
    for (index, at) in places.iter().copied().enumerate() {
        let (reference, from) = (&board.panels[index].panel, report.place(at).path);
        let Some(found) = report.ok(at, catalogue.find_own(reference, FileKind::Panel, Some(&from))) else {
            continue;
        };
        let name = if is_path(reference) { found.shown.clone() } else { found.stem() };
        if let Some(first) = board.panels[..index].iter().position(|earlier| earlier.panel == name) {
            report.repeated(&format!("the panel `{name}`"), at, places[first]);
        }
        board.panels[index].panel = name;
        if is_whole {
            panels_to_fit.push((found, at));
        }
    }
    Some(ResolvedBoard { board, panels_to_fit })
}
