//! What a command does to the chip, for the driver that sends it.

use std::time::Duration;

use super::{
    code::{Code, list},
    literals::text::{grouped, hex},
    shape::Shape,
};
use crate::model::{BusyTime, Condition, Effect};

/// Mirrors `rt::Effects`, whose `NONE` is the default.
#[derive(Default, PartialEq, Eq)]
struct Effects {
    /// The worst case and the timeout.
    busy_ms: Option<[i64; 2]>,
    late_busy_us: i64,
    needs_power: bool,
    powers_on: bool,
    powers_off: bool,
    refreshes: bool,
    resets: bool,
    sleeps: bool,
    changes_ram: bool,
}

impl Effects {
    fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// The members that differ from `NONE`, as source text.
    fn members(&self) -> impl Iterator<Item = String> {
        let busy = self.busy_ms.map(|times| {
            let [worst, timeout] = times.map(grouped);
            format!("busy: rt::Some(rt::BusyTime {{ worst_ms: {worst}, timeout_ms: {timeout} }})")
        });
        let late = (self.late_busy_us != 0).then(|| format!("late_busy_us: {}", grouped(self.late_busy_us)));
        let flags = [
            ("needs_power", self.needs_power),
            ("powers_on", self.powers_on),
            ("powers_off", self.powers_off),
            ("refreshes", self.refreshes),
            ("resets", self.resets),
            ("sleeps", self.sleeps),
            ("changes_ram", self.changes_ram),
        ];
        let flags = flags.into_iter().filter(|(_, is_set)| *is_set).map(|(name, _)| format!("{name}: true"));
        busy.into_iter().chain(late).chain(flags)
    }
}

pub fn statements(code: &mut Code, shape: &Shape<'_>) {
    let any = effects(shape, |_| None);
    if !any.is_none() {
        write(code, "EFFECTS = ", &any, ";");
        by_value(code, shape, &any);
    }
}

fn write(code: &mut Code, before: &str, effects: &Effects, after: &str) {
    let members = effects.members().chain(["..rt::Effects::NONE".to_owned()]);
    match effects.is_none() {
        true => code.line(&format!("{before}rt::Effects::NONE{after}")),
        false => code.piece(list("rt::Effects {", members, "}").within(before, after)),
    }
}

/// Where effects hang on a few bits of one of its own bytes, every case is worked out here. The
/// program then links a comparison, and not the layout.
fn by_value(code: &mut Code, shape: &Shape<'_>, any: &Effects) {
    let (chip, command) = (&shape.panel.chip, &shape.command);
    let is_own = |when: &Condition| when.fields().all(|at| Some(at.command) == chip.index_of(command.opcode));
    let conditions =
        command.does.iter().filter_map(|action| action.when.as_ref()).filter(|when| is_own(when));
    let pieces: Vec<_> =
        conditions.flat_map(Condition::fields).flat_map(|at| &chip.field(at).pieces).collect();
    let Some(byte) = pieces.first().map(|piece| piece.byte) else { return };
    let mask = pieces.iter().filter(|piece| piece.byte == byte).fold(0, |mask, piece| mask | piece.mask());
    let is_decided = |when: &Condition| {
        is_own(when) && when.fields().flat_map(|at| &chip.field(at).pieces).all(|piece| piece.byte == byte)
    };

    let mut cases: Vec<(Effects, Vec<String>)> = Vec::new();
    for bits in (0..=mask).filter(|bits| bits & !mask == 0) {
        let bytes = vec![bits; command.max_length()];
        let case = effects(shape, |when| is_decided(when).then(|| when.holds(chip, |_| Some(&bytes))));
        match cases.iter_mut().find(|(known, _)| *known == case) {
            Some((_, all)) => all.push(hex(bits)),
            None if case != *any => cases.push((case, vec![hex(bits)])),
            None => {}
        }
    }
    if !cases.is_empty() {
        code.block(&format!("match bits({byte}, {})", hex(mask)), |code| {
            cases.iter().for_each(|(case, all)| write(code, &(all.join(" | ") + " => "), case, ","));
        });
    }
}

/// `holds` judges a condition, where that can be done. An effect in doubt may happen.
fn effects(shape: &Shape<'_>, holds: impl Fn(&Condition) -> Option<bool>) -> Effects {
    let command = &shape.command;
    let mut happening = Vec::new();
    let (mut needs_power, mut powered) = (command.needs_power, None);
    for action in &command.does {
        let verdict = action.when.as_ref().map_or(Some(true), &holds);
        match (action.effect, verdict) {
            (_, Some(false)) => continue,
            (Effect::PowerOn, _) => powered = Some(true),
            (Effect::PowerOff, Some(true)) => powered = Some(false),
            (Effect::Refresh, _) => needs_power |= powered.is_none(),
            _ => {}
        }
        happening.push(action.effect);
    }
    let may = |effects: &[Effect]| effects.iter().any(|effect| happening.contains(effect));
    let sleeps = may(&[Effect::Sleep, Effect::SleepKeepingRam]);
    let ram = [Effect::WriteRam1, Effect::WriteRam2, Effect::FillRam1, Effect::FillRam2, Effect::Sleep];
    let is_busy = command.busy && !sleeps;
    Effects {
        busy_ms: is_busy
            .then(|| busy_time(shape, &happening))
            .map(|time| [time.worst, time.timeout].map(millis)),
        late_busy_us: if is_busy { command.busy_start.as_nanos().div_ceil(1_000) as i64 } else { 0 },
        needs_power,
        powers_on: powered == Some(true),
        powers_off: powered == Some(false),
        refreshes: may(&[Effect::Refresh, Effect::RefreshIfComplete]),
        resets: may(&[Effect::SoftReset]),
        sleeps,
        changes_ram: may(&ram),
    }
}

/// A refresh may take as long as that of any mode.
fn busy_time(shape: &Shape<'_>, effects: &[Effect]) -> BusyTime {
    let refreshes = effects.contains(&Effect::Refresh) || effects.contains(&Effect::RefreshIfComplete);
    let modes = shape.panel.modes.iter().filter(|_| refreshes).map(|mode| mode.refresh);
    modes.fold(shape.panel.timing.busy_time(&shape.command, effects), BusyTime::covering)
}

fn millis(time: Duration) -> i64 {
    time.as_nanos().div_ceil(1_000_000) as i64
}
