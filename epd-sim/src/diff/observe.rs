//! Replays a trace, and notes what it does to the chip.

use std::{collections::BTreeMap, mem, sync::Arc, time::Duration};

use epd_codegen::model::{ChipState, Effect, Panel, Response, Tiling};

use super::{
    registers::Snapshot,
    waits::{Cause, Waits},
};
use crate::{Error, Event, Fault, FaultKind, Played, Simulator, Trace, chip::Controller};

/// The header in which a capture lists what it could not see, of `reset`, `busy` and `times`.
pub const UNSEEN: &str = "unseen";

/// Each keeps a copy of the registers.
const MAX_REFRESHES: usize = 2_000;

/// What one trace does to a panel.
#[derive(Debug)]
pub struct Observed {
    pub(super) panel: Arc<Panel>,
    pub(super) chips: Vec<ObservedChip>,
}

#[derive(Debug)]
pub(super) struct ObservedChip {
    /// The chip as a panel of its own.
    pub panel: Arc<Panel>,
    pub refreshes: Vec<Refreshed>,
    /// From the last refresh on.
    pub tail: Stretch,
    pub at_end: Snapshot,
    pub waits: Waits,
    unseen: String,
}

#[derive(Debug)]
pub(super) struct Refreshed {
    pub line: usize,
    pub opcode: u8,
    pub snapshot: Snapshot,
    pub powered: bool,
    /// For a differential refresh, whether the old image was not what the glass showed.
    pub stale: Option<bool>,
    pub start: Start,
    /// From the refresh before, or from the trace's first line.
    pub before: Stretch,
}

/// How the chip was brought up since it last slept. Here and below, a `usize` alone is a line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Start {
    /// The last pulses in a row on RES#.
    pub pulses: usize,
    pub reset: Option<usize>,
    pub pulse: Option<Duration>,
    pub soft_reset: Option<usize>,
}

/// What happens between two refreshes.
#[derive(Debug, Default)]
pub(super) struct Stretch {
    pub reset: Option<usize>,
    /// The first of each.
    pub soft_reset: Option<usize>,
    pub writes: [Option<usize>; 2],
    /// A write that does not fit its window.
    pub miscounts: [Option<(FaultKind, usize)>; 2],
    /// With the registers at that moment.
    pub power_off: Option<(usize, Snapshot)>,
    pub sleep: Option<(usize, Effect)>,
}

impl Observed {
    pub fn new(panel: &Arc<Panel>, trace: &Trace) -> Result<Self, Error> {
        let sim = Simulator::from_panel(Arc::clone(panel));
        let mut observers: Vec<Observer> =
            sim.board.lock().tiles.chips.iter().map(|chip| Observer::new(&chip.panel, trace)).collect();
        // What a select command does shows in where the others go.
        let select = panel.tiling.as_ref().and_then(Tiling::select_opcode).map(Event::Command);
        let mut outcome = Ok(());
        sim.replay_each(trace, |played| {
            if outcome.is_ok() && Some(played.event) != select.as_ref() {
                outcome =
                    observers[played.chip].event(played).map_err(|message| Error::at(played.line, message));
            }
        })?;
        outcome?;
        let chips = &mut sim.board.lock().tiles.chips;
        let chips = observers.into_iter().zip(chips).map(|(observer, chip)| observer.end(chip)).collect();
        Ok(Self { panel: Arc::clone(panel), chips })
    }

    /// The line of each refresh, of the chip that has the most.
    pub fn refresh_lines(&self) -> Vec<usize> {
        let most =
            self.chips.iter().map(|chip| &chip.refreshes).rev().max_by_key(|refreshes| refreshes.len());
        most.into_iter().flatten().map(|refresh| refresh.line).collect()
    }
}

impl ObservedChip {
    pub(super) fn sees(&self, what: &str) -> bool {
        self.unseen.split_whitespace().all(|unseen| unseen != what)
    }

    fn note_miscount(&mut self, fault: &Fault) {
        let chip = &self.panel.chip;
        // Without address counters, the pixels that are too many are dropped.
        let matters = fault.kind() == FaultKind::TooFewPixels
            || (fault.kind() == FaultKind::TooManyPixels && chip.has_counters());
        let command = fault.opcode().and_then(|opcode| chip.command(opcode));
        let Some((command, line)) = command.zip(fault.line()).filter(|_| matters) else { return };
        let next = self.refreshes.partition_point(|refresh| refresh.line < line);
        let stretch = self.refreshes.get_mut(next).map_or(&mut self.tail, |refresh| &mut refresh.before);
        stretch.miscounts[usize::from(command.may(Effect::WriteRam2))].get_or_insert((fault.kind(), line));
    }
}

struct Observer {
    /// Its `tail` and `at_end` are as far as the replay has come.
    seen: ObservedChip,
    start: Start,
    follows_reset: bool,
}

impl Observer {
    fn new(panel: &Arc<Panel>, trace: &Trace) -> Self {
        let seen = ObservedChip {
            panel: Arc::clone(panel),
            refreshes: Vec::new(),
            tail: Stretch::default(),
            at_end: Snapshot::new(&panel.chip),
            waits: Waits::default(),
            unseen: trace.header(UNSEEN).unwrap_or_default().to_owned(),
        };
        Self { seen, start: Start::default(), follows_reset: false }
    }

    fn end(self, chip: &mut Controller) -> ObservedChip {
        let mut seen = self.seen;
        seen.waits.end(chip.busy.is_working(chip.now));
        seen.at_end = seen.at_end.with(&chip.state);
        let stale = chip.refreshes.iter().filter(|refresh| refresh.is_differential());
        let stale: BTreeMap<_, _> =
            stale.map(|refresh| (refresh.line(), refresh.stale_pixels() > 0)).collect();
        seen.refreshes.iter_mut().for_each(|refresh| refresh.stale = stale.get(&Some(refresh.line)).copied());
        let mut faults = chip.finish();
        faults.sort_by_key(Fault::line);
        faults.iter().for_each(|fault| seen.note_miscount(fault));
        seen
    }

    fn event(&mut self, played: Played<'_>) -> Result<(), String> {
        match *played.event {
            Event::Reset => self.reset(played),
            Event::Busy | Event::BusyOf(_) => self.seen.waits.on_busy(),
            Event::Delay(time) => self.seen.waits.delay(time),
            Event::Command(opcode)
                if !played.state.is_asleep() && !self.seen.panel.chip.is_harmless(opcode) =>
            {
                self.follows_reset = false;
                return self.command(opcode, played);
            }
            _ => {}
        }
        Ok(())
    }

    fn reset(&mut self, played: Played<'_>) {
        let seen = &mut self.seen;
        if !played.state.clone().reset(&seen.panel.chip).keeps_registers {
            seen.at_end.forget();
        }
        let earlier_pulses = if self.follows_reset { self.start.pulses } else { 0 };
        if !mem::replace(&mut self.follows_reset, true) {
            seen.waits.end(played.is_busy);
        }
        seen.waits.begin(Cause::Reset, played.line, Duration::ZERO);
        seen.tail.reset = Some(played.line);
        self.start =
            Start { pulses: earlier_pulses + 1, reset: Some(played.line), pulse: played.pulse, ..self.start };
    }

    fn command(&mut self, opcode: u8, played: Played<'_>) -> Result<(), String> {
        let panel = Arc::clone(&self.seen.panel);
        let (command, mut after) = (panel.chip.command(opcode), played.state.clone());
        let response = after.command(&panel.chip, opcode, played.data);
        self.seen.at_end.note(&panel.chip, opcode, &response, played)?;
        // Drivers poll with another family's status command, and that is part of their wait.
        if command.is_none() && played.data.is_empty() && played.is_busy {
            return Ok(());
        }
        self.seen.waits.end(played.is_busy);
        if !response.sleeps() {
            let cause = Cause::of(opcode, &response);
            // No BUSY need tell of a soft reset, so the simulator may not have timed it.
            let least = if cause == Cause::SoftReset { panel.timing.reset.worst } else { Duration::ZERO };
            self.seen.waits.begin(cause, played.line, least);
        }
        let has_pixels = command.is_some_and(|command| played.data.len() > command.max_length());
        for &effect in &response.effects {
            match effect {
                Effect::Refresh => self.refresh(opcode, played.line, &response, &after)?,
                Effect::WriteRam1 | Effect::WriteRam2 if !has_pixels => {}
                effect => self.note_effect(effect, played.line, &after),
            }
        }
        Ok(())
    }

    fn note_effect(&mut self, effect: Effect, line: usize, state: &ChipState) {
        let stretch = &mut self.seen.tail;
        match effect {
            Effect::PowerOff if stretch.power_off.is_none() => {
                stretch.power_off = Some((line, self.seen.at_end.with(state)));
            }
            Effect::SoftReset => {
                stretch.soft_reset.get_or_insert(line);
                self.start.soft_reset = Some(line);
                self.seen.at_end.forget();
            }
            Effect::Sleep | Effect::SleepKeepingRam => {
                stretch.sleep = Some((line, effect));
                self.start = Start::default();
            }
            Effect::WriteRam1 | Effect::FillRam1 => stretch.writes[0] = stretch.writes[0].or(Some(line)),
            Effect::WriteRam2 | Effect::FillRam2 => stretch.writes[1] = stretch.writes[1].or(Some(line)),
            _ => {}
        }
    }

    fn refresh(
        &mut self,
        opcode: u8,
        line: usize,
        response: &Response,
        state: &ChipState,
    ) -> Result<(), String> {
        let seen = &mut self.seen;
        if seen.refreshes.len() == MAX_REFRESHES {
            return Err(format!("a comparison takes at most {MAX_REFRESHES} refreshes; split the trace"));
        }
        seen.refreshes.push(Refreshed {
            line,
            opcode,
            snapshot: seen.at_end.with(state),
            powered: !response.lacks_power,
            stale: None,
            start: self.start,
            before: mem::take(&mut seen.tail),
        });
        Ok(())
    }
}
