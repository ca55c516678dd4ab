//! What surrounds a refresh: resets, power, the window, the RAMs and sleep.

use epd_codegen::model::{Aspect, Command, Effect, Panel, Quantity, Signal, Subject};

use super::{
    difference::{Difference, Side},
    observe::{ObservedChip, Refreshed, Stretch},
    registers,
};
use crate::FaultKind;

pub(super) fn count(traces: [&ObservedChip; 2]) -> Option<Difference> {
    Difference::between(Aspect::Refreshes, "refreshes", traces.map(|it| Side::new(it.refreshes.len(), None)))
}

/// One refresh of each trace, with what leads to it. Unless `are_peers`, the two traces may have reached it
/// through different updates.
pub(super) fn at_refresh(
    traces: [&ObservedChip; 2],
    indices: [usize; 2],
    are_peers: bool,
) -> Vec<Difference> {
    let panel = &traces[0].panel;
    let refreshes = [0, 1].map(|side| &traces[side].refreshes[indices[side]]);
    let stretches = refreshes.map(|refresh| &refresh.before);
    let mut found = start(refreshes);
    if indices.iter().all(|index| *index > 0) {
        let earlier = [0, 1].map(|side| &traces[side].refreshes[indices[side] - 1]);
        found.extend(after_refresh(panel, "since the refresh before", earlier, stretches));
    }
    let power = refreshes.map(|it| Side::new(if it.powered { "on" } else { "off" }, it.line));
    found.extend(Difference::between(Aspect::PowerOn, "high voltages", power));
    found.extend(Difference::between(Aspect::Window, "window mode", refreshes.map(|it| window(panel, it))));
    // The old image may date from any earlier update, so what counts is whether it is right.
    let old_ram = refreshes
        .iter()
        .all(|it| it.stale.is_some() && !are_peers)
        .then(|| usize::from(!refreshes[0].snapshot.registers.signal(&panel.chip, Signal::ImageInRam2)));
    for ram in (0..2).filter(|ram| Some(*ram) != old_ram) {
        found.extend(written(Aspect::RamBefore, "before the refresh", stretches, ram));
    }
    if let [Some(first), Some(second)] = refreshes.map(|it| it.stale) {
        let side = |stale| if stale { "not what the glass shows" } else { "what the glass shows" };
        let sides = [(first, refreshes[0]), (second, refreshes[1])]
            .map(|(stale, it)| Side::new(side(stale), it.line));
        found.extend(Difference::between(Aspect::RamBefore, "old image in RAM", sides));
    }
    found.extend(registers::compare(panel, refreshes.map(|refresh| &refresh.snapshot)));
    without_unseen(traces, found).map(|difference| difference.at(indices[0])).collect()
}

pub(super) fn after_last_refresh(traces: [&ObservedChip; 2]) -> Vec<Difference> {
    let [Some(first), Some(second)] = traces.map(|trace| trace.refreshes.last()) else { return Vec::new() };
    let (when, tails) = ("after the last refresh", traces.map(|trace| &trace.tail));
    let mut found: Vec<Difference> =
        (0..2).filter_map(|ram| written(Aspect::RamAfter, when, tails, ram)).collect();
    found.extend(after_refresh(&traces[0].panel, when, [first, second], tails));
    without_unseen(traces, found).collect()
}

fn without_unseen(traces: [&ObservedChip; 2], found: Vec<Difference>) -> impl Iterator<Item = Difference> {
    let sees_resets = traces.iter().all(|trace| trace.sees("reset"));
    found.into_iter().filter(move |it| sees_resets || it.subject != Subject::Aspect(Aspect::Reset))
}

fn start(refreshes: [&Refreshed; 2]) -> Vec<Difference> {
    let starts = refreshes.map(|refresh| refresh.start);
    let pulses = starts.map(|start| match start.pulses {
        0 => Side::new("none", None),
        1 => Side::new("1 pulse", start.reset),
        pulses => Side::new(format_args!("{pulses} pulses"), start.reset),
    });
    let mut found = Vec::from_iter(Difference::between(Aspect::Reset, "hardware reset", pulses));
    // A host's delay runs a little over, and an analyser rounds.
    if let [Some(first), Some(second)] = starts.map(|start| start.pulse)
        && first.abs_diff(second) > first.min(second) / 4
    {
        let sides = [(first, starts[0]), (second, starts[1])]
            .map(|(pulse, it)| Side::new(Quantity::from(pulse), it.reset));
        found.extend(Difference::between(Aspect::ResetPulse, "reset pulse", sides));
    }
    found.extend(Difference::between(
        Aspect::SoftReset,
        "soft reset",
        starts.map(|it| happens(it.soft_reset)),
    ));
    found
}

fn happens(line: Option<usize>) -> Side {
    Side::new(if line.is_some() { "yes" } else { "no" }, line)
}

fn window(panel: &Panel, refresh: &Refreshed) -> Side {
    let has_own = panel.chip.command(refresh.opcode).is_some_and(Command::has_own_window);
    Side::new(if has_own || refresh.snapshot.windowed { "on" } else { "off" }, refresh.line)
}

fn written(aspect: Aspect, when: &str, stretches: [&Stretch; 2], ram: usize) -> Option<Difference> {
    let sides = stretches.map(|stretch| match (stretch.miscounts[ram], stretch.writes[ram]) {
        (Some((FaultKind::TooFewPixels, line)), _) => Side::new("written with too few pixels", line),
        (Some((_, line)), _) => Side::new("written with too many pixels", line),
        (None, Some(line)) => Side::new("written", line),
        (None, None) => Side::new("not written", None),
    });
    Difference::between(aspect, &format!("RAM {} {when}", ram + 1), sides)
}

/// The stretch that follows each of `refreshes`.
fn after_refresh(
    panel: &Panel,
    when: &str,
    refreshes: [&Refreshed; 2],
    stretches: [&Stretch; 2],
) -> Vec<Difference> {
    let compared = |aspect: Aspect, what: &str, side: fn(&Stretch) -> Side| {
        Difference::between(aspect, &format!("{what} {when}"), stretches.map(side))
    };
    let mut found: Vec<Difference> = [
        compared(Aspect::Reset, "hardware reset", |stretch| happens(stretch.reset)),
        compared(Aspect::SoftReset, "soft reset", soft_reset),
        compared(Aspect::PowerOff, "power-off", |it| happens(it.power_off.as_ref().map(|(line, _)| *line))),
        compared(Aspect::Sleep, "deep sleep", |stretch| match stretch.sleep {
            None => Side::new("no", None),
            Some((line, Effect::Sleep)) => Side::new("yes, losing the RAM", line),
            Some((line, _)) => Side::new("yes, keeping the RAM", line),
        }),
    ]
    .into_iter()
    .flatten()
    .collect();
    found.extend(at_power_off(panel, refreshes, stretches));
    found
}

/// Some chips ignore a write between a refresh and the next reset, so here the order counts.
fn soft_reset(stretch: &Stretch) -> Side {
    match (stretch.soft_reset, stretch.writes.into_iter().flatten().min()) {
        (Some(line), Some(write)) if write < line => Side::new("yes, after a write to RAM", line),
        (line, _) => happens(line),
    }
}

/// Registers that either side changes for the power-off, such as one that floats the border.
fn at_power_off(panel: &Panel, refreshes: [&Refreshed; 2], stretches: [&Stretch; 2]) -> Vec<Difference> {
    let [Some((_, first)), Some((_, second))] = stretches.map(|stretch| stretch.power_off.as_ref()) else {
        return Vec::new();
    };
    let chip = &panel.chip;
    let changes = |subject: Subject| {
        let Subject::Command(opcode) = subject else { return false };
        [first, second].iter().zip(refreshes).any(|(then, refresh)| {
            then.registers.bytes(chip, opcode) != refresh.snapshot.registers.bytes(chip, opcode)
        })
    };
    let chooses_power_off = |subject: Subject| {
        let actions = chip.commands.iter().flat_map(|command| &command.does);
        (actions.filter(|action| action.effect == Effect::PowerOff).filter_map(|action| action.when.as_ref()))
            .flat_map(|when| when.fields())
            .any(|at| subject == Subject::Command(chip.commands[at.command].opcode))
    };
    (registers::compare(panel, [first, second]).into_iter())
        .filter(|it| changes(it.subject) && !chooses_power_off(it.subject))
        .map(|it| Difference::new(Subject::Aspect(Aspect::PowerOff), it.what + " at power-off", it.sides))
        .collect()
}
