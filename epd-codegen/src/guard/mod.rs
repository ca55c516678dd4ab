//! Works out what an override may do to each register, in each mode.
//!
//! `runs` follows the modes, `pins` finds the fields that the picture depends on, and `reload` how to keep OTP
//! from undoing an override. `rules` has the types of the result.

mod bytes;
mod pins;
mod reload;
mod rules;
mod runs;

pub use bytes::mask;
pub use reload::Reload;
pub use rules::{Demand, Guard, MERGED_BYTES, Origin, Pin, Use};

use crate::model::{Command, Field, Panel, Setting};
use bytes::padded;
use runs::{ChipRuns, Run};

/// A panel, followed once for all its registers.
#[derive(Debug)]
pub struct Guards<'a> {
    whole: ChipRuns<'a>,
    /// Those of each of several chips, which need different things of a register.
    tiles: Vec<ChipRuns<'a>>,
}

impl<'a> Guards<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        let tiles =
            panel.tiling.iter().flat_map(|tiling| &tiling.chips).map(|tile| ChipRuns::new(&tile.panel));
        Self { whole: ChipRuns::new(panel), tiles: tiles.collect() }
    }

    pub fn of(&self, command: &Command) -> Guard {
        let (ChipRuns { panel, runs, reload, .. }, opcode) = (&self.whole, command.opcode);
        let stock = panel.stock_message(opcode).filter(|message| message.vendor.is_none());
        let stock = stock.map(|message| message.parameters.clone()).unwrap_or_default();
        let mut uses: Vec<Use> = Vec::new();
        let chips = if self.tiles.is_empty() { std::slice::from_ref(&self.whole) } else { &self.tiles };
        for (chip, run) in chips.iter().flat_map(|chip| chip.runs.iter().map(move |run| (chip, run))) {
            for (origin, bytes) in run.values(chip.panel, opcode) {
                let pins = pins::of(chip, run, command, (origin, bytes), &stock);
                let bytes = bytes.unwrap_or_default().to_vec();
                match uses.iter_mut().find(|it| (it.origin, &it.bytes, &it.pins) == (origin, &bytes, &pins)) {
                    Some(same) => same.modes |= run.bit,
                    None => uses.push(Use { modes: run.bit, origin, bytes, pins }),
                }
            }
        }
        let pins = || uses.iter().flat_map(|it| &it.pins);
        let binding = || pins().filter(|pin| pin.demand.binds_a_whole_value());
        let varying: Vec<Vec<u8>> = (command.fields.iter().filter(|_| command.max_length() <= MERGED_BYTES))
            .filter(|field| {
                binding().any(|pin| pin.field == field.name) || is_the_modes(command, field, &stock, &uses)
            })
            .map(mask)
            .collect();
        let is_irregular = runs.iter().any(|run| run.is_irregular(opcode));
        let merges_whole = is_irregular || !varying.is_empty() || binding().next().is_some();
        let reload = reload.filter(|_| runs.iter().any(|run| run.reloads(panel, opcode)));
        if !merges_whole && pins().next().is_none() && command.rules.is_empty() {
            uses.clear();
        }
        let modes = |runs: &mut dyn Iterator<Item = &Run<'_>>| runs.fold(0, |modes, run| modes | run.bit);
        let unsent = modes(&mut runs.iter()) & !modes(&mut runs.iter().filter(|run| run.inits(opcode)));
        Guard { stock, unsent, varying, uses, merges_whole, reload }
    }
}

/// Whether modes set the field differently, so that a value made from `STOCK` says nothing about it. A
/// voltage is always taken as meant, and so is a register's only field.
fn is_the_modes(command: &Command, field: &Field, stock: &[u8], uses: &[Use]) -> bool {
    let bits = |bytes: &[u8]| -> Vec<u8> {
        padded(command, bytes).iter().zip(mask(field)).map(|(byte, mask)| byte & mask).collect()
    };
    let is_open = command.sets != Some(Setting::Voltage) && command.fields.len() > 1 && !stock.is_empty();
    is_open && uses.iter().any(|it| it.origin == Origin::Step && bits(&it.bytes) != bits(stock))
}
