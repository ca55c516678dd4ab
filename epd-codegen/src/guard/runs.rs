//! What each mode sends, and what the chip holds when it refreshes.

use super::{reload::Reload, rules::Origin};
use crate::model::{ChipState, Effect, Mode, ModeKind, Panel, Registers, Sequences, Step};

/// One update in a mode, with or without the caller's temperature.
#[derive(Debug)]
pub(super) struct Run<'a> {
    pub mode: &'a Mode,
    /// The mode's bit in the runtime's `Modes`.
    pub bit: u64,
    sequences: &'a Sequences,
    /// As the first refresh starts, and as it ends.
    before: ChipState,
    pub refresh: ChipState,
    /// A load from OTP that refreshes nothing comes after the overrides that replace no step.
    pub loads_late: bool,
}

/// Every run of a panel, or of one of its several chips.
#[derive(Debug)]
pub(super) struct ChipRuns<'a> {
    pub panel: &'a Panel,
    pub stock: Registers,
    pub runs: Vec<Run<'a>>,
    pub reload: Option<Reload>,
}

impl<'a> ChipRuns<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        Self { panel, stock: panel.stock_registers(), runs: all(panel), reload: Reload::of(panel) }
    }
}

fn all(panel: &Panel) -> Vec<Run<'_>> {
    let variants =
        panel.modes.iter().flat_map(|mode| mode.variants().map(move |sequences| (mode, sequences)));
    variants.map(|(mode, sequences)| Run::new(panel, mode, sequences)).collect()
}

fn loads(panel: &Panel, step: &Step, state: &ChipState) -> bool {
    panel.chip.luts.otp_load.as_ref().is_some_and(|load| {
        is_send_of(step, load.opcode)
            && load.when.as_ref().is_none_or(|when| state.registers().holds(&panel.chip, when))
    })
}

impl<'a> Run<'a> {
    fn new(panel: &Panel, mode: &'a Mode, sequences: &'a Sequences) -> Self {
        let built_in = || ModeKind::ALL.iter().position(|kind| *kind == mode.kind).unwrap_or(0);
        let number =
            panel.place_among_named(mode).map_or_else(built_in, |it| ModeKind::ALL.len() + usize::from(it));
        let mut state = ChipState::new(&panel.chip);
        let (mut before, mut loads_late) = (state.clone(), false);
        for (at, step) in sequences.init.iter().chain(&sequences.update).enumerate() {
            if at >= sequences.init.len() && step.does(Effect::Refresh) {
                before = state.clone();
                panel.carry_out(step, &mut state);
                break;
            }
            loads_late |= at >= sequences.schedule.unpowered_steps && loads(panel, step, &state);
            panel.carry_out(step, &mut state);
        }
        Self { mode, bit: 1 << number, sequences, before, refresh: state, loads_late }
    }

    /// Each value that the register has, with its bytes if a step sends constant ones.
    pub fn values(&self, panel: &Panel, opcode: u8) -> Vec<(Origin, Option<&'a [u8]>)> {
        let Sequences { init, update, restore, .. } = self.sequences;
        let steps = || init.iter().chain(update).chain(restore).filter(|step| step.opcode() == Some(opcode));
        let constant =
            |step: &'a Step| step.message().filter(|it| it.patches.is_empty()).map(|it| &it.parameters[..]);
        let mut values: Vec<_> = steps().map(|step| (Origin::Step, constant(step))).collect();
        let is_supplied = steps().any(|step| matches!(step, Step::Supplied { .. }));
        // An override of a table is for the modes that run register waveforms.
        let is_table =
            panel.chip.luts.tables.iter().any(|lut| panel.chip.commands[lut.command].opcode == opcode);
        if self.refresh.is_from_otp(opcode) && !is_table {
            values.push((Origin::Otp, None));
        } else if !is_supplied && !self.refresh.registers().is_written(&panel.chip, opcode) {
            values.push((Origin::Reset, None));
        }
        values
    }

    /// Whether the refresh itself loads the register from OTP.
    pub fn reloads(&self, panel: &Panel, opcode: u8) -> bool {
        let step = self.sequences.update.iter().find(|step| step.does(Effect::Refresh));
        step.is_some_and(|step| loads(panel, step, &self.before))
            && self.values(panel, opcode).iter().any(|(origin, _)| *origin == Origin::Otp)
    }

    pub fn inits(&self, opcode: u8) -> bool {
        self.sequences.init.iter().any(|step| step.opcode() == Some(opcode))
    }

    /// Whether an override would not last if it only took the place of what `init` sends.
    pub fn is_irregular(&self, opcode: u8) -> bool {
        let Sequences { update, restore, schedule, .. } = self.sequences;
        update.iter().chain(restore).any(|step| is_send_of(step, opcode))
            || (self.before.is_from_otp(opcode) && schedule.init_opcodes.contains(&opcode))
    }
}

fn is_send_of(step: &Step, opcode: u8) -> bool {
    matches!(step, Step::Send(message) if message.opcode == opcode)
}
