//! The `Op`s that steer steps to some of several chips.

use super::op::Op;
use crate::model::{Addressing, ChipMask, Step, Tiling};

/// Follows one list of steps. Every list ends with all chips selected.
pub(super) struct Addresser<'a> {
    tiling: &'a Tiling,
    is_windowed: bool,
    /// What the last `Op::Chips` said. `None` where the next step needs a new one.
    selected: Option<ChipMask>,
    /// An `Op::Tile` is in force.
    is_in_tile: bool,
    /// What the last select command said. `None` if that is not known.
    told: Option<ChipMask>,
}

impl<'a> Addresser<'a> {
    /// A list that `may_follow_error` cannot count on what the one before it selected.
    pub fn new(tiling: &'a Tiling, is_windowed: bool, may_follow_error: bool) -> Self {
        let told = (!may_follow_error).then(|| tiling.all());
        Self { tiling, is_windowed, selected: None, is_in_tile: false, told }
    }

    /// Adds what must come before `step`.
    pub fn prepare(&mut self, step: &Step, ops: &mut Vec<Op>) {
        let chips = step.message().and_then(|message| message.to).unwrap_or(self.tiling.all());
        // A chip may act only once its CS has risen.
        let ends_transfer = self.tiling.holds_cs() && step.opcode().is_none() && ends_with_bytes(ops);
        if ends_transfer || (self.is_in_tile && !step.is_for_one_tile()) {
            self.selected = None;
        }
        self.select(chips, ops);
        if *step == Step::Reset {
            self.told = Some(chips);
        } else if !step.is_pause() {
            // A busy chip would not hear a select command, so it waits for the next step that needs it.
            self.tell(chips, ops);
        }
        if step.is_for_one_tile() && !self.is_in_tile {
            let index = chips.trailing_zeros() as u8;
            ops.push(if self.is_windowed { Op::TileInWindow(index) } else { Op::Tile(index) });
            self.is_in_tile = true;
        }
    }

    pub fn finish(mut self, ops: &mut Vec<Op>) {
        if ends_with_bytes(ops) {
            ops.push(Op::Chips(self.tiling.all()));
        }
        if !ops.is_empty() {
            self.tell(self.tiling.all(), ops);
        }
    }

    fn select(&mut self, chips: ChipMask, ops: &mut Vec<Op>) {
        if self.selected.replace(chips) != Some(chips) {
            ops.push(Op::Chips(chips));
            self.is_in_tile = false;
        }
    }

    fn tell(&mut self, chips: ChipMask, ops: &mut Vec<Op>) {
        if let Addressing::Command { opcode, all, each } = &self.tiling.addressing
            && self.told.replace(chips) != Some(chips)
        {
            let bytes = if chips == self.tiling.all() { all } else { &each[chips.trailing_zeros() as usize] };
            ops.push(Op::Send(*opcode, bytes.clone()));
        }
    }
}

fn ends_with_bytes(ops: &[Op]) -> bool {
    !matches!(ops.last(), None | Some(Op::Wait(..) | Op::DelayUs(_) | Op::Reset))
}
