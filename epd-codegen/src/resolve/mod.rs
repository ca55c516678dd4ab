//! From a stack of parsed files to the checked model.
//!
//! Each part reports its own faults and carries on. A broken item is remembered as broken, so that whatever
//! refers to it stays silent.

mod board;
mod chip;
mod chips;
mod coding;
mod command;
mod condition;
mod context;
mod controller;
mod definitions;
mod drive;
mod evidence;
mod expand;
mod field;
mod glass;
mod idents;
mod inks;
mod layers;
mod limits;
mod lut;
mod merge;
mod message;
mod mode;
pub(crate) mod mode_list;
mod number;
mod panel;
mod position;
mod resolved;
mod reversal;
mod schedule;
mod shown_as;
mod step;
mod table;
mod timing;
mod unused;
mod variable;
mod versions;
mod weave;

use crate::{
    diagnostic::{Report, Span},
    model::{Board, Description},
    syntax::{File, FileKind},
};

// The words of the format that an editor offers.
#[cfg(feature = "editor")]
pub(crate) use {
    definitions::ENTRY_POINTS,
    layers::file_keys,
    step::{Test, Verb},
    variable::NAMES as VARIABLES,
};

/// The board, and the place of each of its panels' names.
pub(crate) fn board(report: &Report, files: &[File]) -> Option<(Board, Vec<Span>)> {
    Some(board::resolve(report, &layers::Layers::read(report, files)?))
}

/// A panel or a controller.
pub(crate) fn description(report: &Report, files: &[File]) -> Option<Description> {
    let layers = layers::Layers::read(report, files)?;
    let limits = limits::read(report, &layers);
    let timing = timing::read(report, &layers);
    let mut chip = chip::resolve(report, &layers, &limits);
    chip.chip.needs = controller::needs(report, &layers, &chip);
    report.note(layers.top().keys.span, || chip.chip.clone());
    let definitions = definitions::Definitions::read(report, &layers, &chip);
    if layers.top().kind == FileKind::Controller {
        evidence::Departures::read(report, &chip, &layers);
        layers.top().keys.get("inks").and_then(|node| inks::read(report, node, &[]));
        chip.chip.defaults = Some(controller::defaults(report, &definitions, timing, limits.facts));
        return Some(Description::Controller(Box::new(chip.chip)));
    }
    let panel = panel::resolve(report, &layers, chip, &definitions, timing, limits.facts)?;
    Some(Description::Panel(Box::new(panel)))
}
