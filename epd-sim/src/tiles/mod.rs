//! The chips behind one glass, on one clock. Most panels have a single one.

mod findings;
mod glass;
mod router;

use std::{sync::Arc, time::Duration};

use epd_codegen::model::{ChipMask, Panel, Tile, Tiling};

pub(crate) use self::router::Router;
use crate::{FaultKind, chip::Controller};

pub(crate) struct Tiles {
    pub panel: Arc<Panel>,
    /// In the order of the description.
    pub chips: Vec<Controller>,
    pub router: Router,
    commands_seen: usize,
}

/// The indices of the chips in `mask`.
pub(crate) fn indices(mask: ChipMask) -> impl Iterator<Item = usize> {
    (0..(ChipMask::BITS - mask.leading_zeros()) as usize).filter(move |index| mask >> index & 1 == 1)
}

impl Tiles {
    pub fn new(panel: Arc<Panel>) -> Self {
        let chips = match &panel.tiling {
            None => vec![Controller::new(Arc::clone(&panel))],
            Some(tiling) => (tiling.chips.iter())
                .map(|tile| {
                    let mut chip = Controller::new(Arc::new(tile.panel.clone()));
                    chip.select_opcode = tiling.select_opcode();
                    chip.has_booster = tile.powered_by.is_none();
                    chip
                })
                .collect(),
        };
        Self { router: Router::new(&panel), panel, chips, commands_seen: 0 }
    }

    pub fn all(&self) -> ChipMask {
        self.panel.tiling.as_ref().map_or(1, Tiling::all)
    }

    /// Whether each of several chips has a CS line.
    pub fn has_own_lines(&self) -> bool {
        self.panel.tiling.as_ref().is_some_and(|tiling| tiling.chip_selects() > 1)
    }

    /// These chips, and those that are on the same CS and D/C lines.
    pub fn on_lines_of(&self, chips: ChipMask) -> ChipMask {
        if chips == 0 || self.has_own_lines() { chips } else { self.all() }
    }

    /// A lone chip has no name.
    pub fn names(&self, chips: ChipMask) -> Vec<String> {
        indices(chips).filter_map(|index| Some(self.placed_chips().get(index)?.name.clone())).collect()
    }

    /// The chips that have these names.
    pub fn named(&self, names: &[impl AsRef<str>]) -> Result<ChipMask, String> {
        names.iter().map(AsRef::as_ref).try_fold(0, |chips, name| {
            match self.placed_chips().iter().position(|tile| tile.name.eq_ignore_ascii_case(name)) {
                Some(index) => Ok(chips | 1 << index),
                None => Err(match self.names(self.all()).join(", ").as_str() {
                    "" => format!("there is no chip `{name}`: the {} has only one", self.panel.name),
                    known => format!("there is no chip `{name}`: the {} has {known}", self.panel.name),
                }),
            }
        })
    }

    pub fn among(&self, chips: ChipMask) -> impl Iterator<Item = &Controller> {
        indices(chips).map(|index| &self.chips[index])
    }

    /// Does the same with each of these chips.
    pub fn each(&mut self, chips: ChipMask, mut act: impl FnMut(&mut Controller)) {
        indices(chips).for_each(|index| act(&mut self.chips[index]));
        for (index, tile) in self.panel.tiling.iter().flat_map(|tiling| tiling.chips.iter().enumerate()) {
            if let Some(supplier) = tile.powered_by {
                let is_on = self.chips[supplier].is_high_voltage_on();
                self.chips[index].state.set_powered(is_on);
            }
        }
    }

    pub fn now(&self) -> Duration {
        self.chips[0].now
    }

    pub fn advance(&mut self, time: Duration) {
        self.each(self.all(), |chip| chip.advance(time));
    }

    pub fn settle(&mut self) {
        self.each(self.all(), Controller::settle);
    }

    /// An opcode comes while the CS of `selected` is low.
    pub fn command(&mut self, selected: ChipMask, opcode: u8) {
        self.close(selected);
        let (takers, opcode) = self.router.command(selected, opcode);
        let number = self.commands_seen + 1;
        self.commands_seen = number;
        self.each(takers, |chip| chip.command(number, opcode));
    }

    /// Ends the last command of these chips.
    pub fn close(&mut self, chips: ChipMask) {
        if self.router.is_choice_unknown() {
            let message = "these bytes of the select command name no chip, so the choice stays as it was";
            self.each(chips, |chip| chip.report_unless_closed(FaultKind::IllegalValue, message));
        }
        self.each(chips, Controller::close);
    }

    pub fn data(&mut self, selected: ChipMask, bytes: &[u8]) {
        let takers = self.router.data(selected, bytes);
        self.each(takers, |chip| chip.data(bytes));
    }

    /// On a shared CS only the first of the chips that took the command answers.
    pub fn read(&mut self, selected: ChipMask, buffer: &mut [u8]) {
        let asked = self.router.addressed(selected);
        if asked.count_ones() > 1 && self.has_own_lines() {
            let message = "the host reads while several chips drive the data line; select one";
            self.each(asked, |chip| chip.report(FaultKind::ChipSelect, message));
        }
        self.each(asked & asked.wrapping_neg(), |chip| chip.read(buffer));
    }

    pub fn is_replying(&self, selected: ChipMask) -> bool {
        self.among(self.router.addressed(selected)).any(Controller::is_replying)
    }

    pub fn reset_falls(&mut self, chips: ChipMask) {
        self.router.reset();
        self.each(chips, Controller::reset_falls);
    }

    pub fn is_working(&self, chips: ChipMask) -> bool {
        self.among(chips).any(|chip| chip.busy.is_working(chip.now))
    }

    /// A line that several chips share is active while any of them holds it so.
    pub fn busy_pin_is_active(&self, chips: ChipMask) -> bool {
        self.among(chips).any(|chip| chip.busy.pin_is_active(chip.now))
    }

    /// What a trace's `busy` line does. The time passes for the other chips too.
    pub fn wait_until_idle(&mut self, chips: ChipMask) {
        self.settle();
        self.each(chips, Controller::wait_until_idle);
        let now = self.chips.iter().map(|chip| chip.now).max().unwrap_or_default();
        self.each(self.all(), |chip| chip.now = now);
    }

    /// Empty for a lone chip.
    fn placed_chips(&self) -> &[Tile] {
        self.panel.tiling.as_ref().map_or(&[], |tiling| &tiling.chips)
    }
}
