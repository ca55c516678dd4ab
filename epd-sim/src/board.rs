//! The board between host and panel: the levels of its wires, and its quirks.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use epd_codegen::model::{ChipMask, Level, Panel, Tiling};

use crate::{
    BusError, Event, FaultKind,
    chip::Controller,
    recorder::Recorder,
    tiles::{self, Tiles},
    timers::Timers,
};

/// A poll with no delay in it lets time pass too, in steps that double from the first to the last.
const FIRST_SPIN: Duration = Duration::from_micros(1);
const LAST_SPIN: Duration = Duration::from_millis(10);
/// Three times the longest timeout that a description can give.
const ENDLESS: Duration = Duration::from_secs(3_600);

/// The one board that a simulator and all of its wires act on.
#[derive(Clone)]
pub(crate) struct Shared(Arc<Mutex<Board>>);

impl Shared {
    pub fn new(panel: Arc<Panel>) -> Self {
        Self(Arc::new(Mutex::new(Board {
            quirks: Quirks { cs_per_byte: panel.chip.cs_per_byte, ..Quirks::default() },
            tiles: Tiles::new(panel),
            recorder: Recorder::default(),
            timers: Timers::default(),
            dc_high: 0,
            is_sending: false,
            selected: 0,
            sent: [0; ChipMask::BITS as usize],
            in_reset: 0,
            reset_low_since: Duration::ZERO,
            enabled: true,
            last_spin: None,
        })))
    }

    /// A failed assertion must not hide the board from the code that reports it.
    pub fn lock(&self) -> MutexGuard<'_, Board> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

type BufferTest = Box<dyn Fn(&[u8]) -> bool + Send>;

#[derive(Default)]
pub(crate) struct Quirks {
    /// How many more operations succeed before one fails.
    pub fail_after: Option<usize>,
    pub transfer_limit: Option<usize>,
    pub refuses: Option<BufferTest>,
    pub cs_per_byte: bool,
    pub longest_reset: Option<Duration>,
    pub delay_tick: Duration,
    pub needs_flush: bool,
}

pub(crate) struct Board {
    pub tiles: Tiles,
    pub recorder: Recorder,
    pub timers: Timers,
    pub quirks: Quirks,
    pub dc_high: ChipMask,
    /// The bare bus has been written since its last flush.
    pub is_sending: bool,
    /// The chips whose CS is low.
    pub selected: ChipMask,
    /// For each, how many bytes were sent since it fell.
    sent: [usize; ChipMask::BITS as usize],
    /// The chips whose RES# is low, and when the first of them fell.
    pub in_reset: ChipMask,
    reset_low_since: Duration,
    enabled: bool,
    /// When the host last polled, and the time that it is charged if it does so again at once.
    last_spin: Option<(Duration, Duration)>,
}

impl Board {
    /// Counts a bus or pin call, and fails it if that was asked for.
    pub fn operation(&mut self) -> Result<(), BusError> {
        self.timers.stir();
        self.recorder.counts.operations += 1;
        let fails = self.quirks.fail_after == Some(0);
        self.quirks.fail_after = self.quirks.fail_after.and_then(|left| left.checked_sub(1));
        if fails { Err(BusError::Injected) } else { Ok(()) }
    }

    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    /// CS or D/C changes its level.
    pub fn disturb_transfer(&mut self, pin: &str) {
        if std::mem::take(&mut self.is_sending) && self.quirks.needs_flush {
            let message = format!("{pin} moves while bits may still be on their way; flush the bus first");
            self.report(self.tiles.all(), FaultKind::Unflushed, &message);
        }
    }

    /// How long a delay of the host's really lasts.
    pub fn in_ticks(&self, time: Duration) -> Duration {
        let tick = self.quirks.delay_tick.as_nanos().max(1);
        Duration::from_nanos(time.as_nanos().next_multiple_of(tick).try_into().unwrap_or(u64::MAX))
    }

    /// Lowers or raises the CS of these chips.
    pub fn select(&mut self, chips: ChipMask, selected: bool) {
        let chips = self.tiles.on_lines_of(chips);
        if selected {
            self.recorder.counts.transactions += usize::from(self.selected == 0 && chips != 0);
            tiles::indices(chips & !self.selected).for_each(|chip| self.sent[chip] = 0);
            self.selected |= chips;
        } else {
            self.selected &= !chips;
            self.tiles.each(chips, Controller::deselect);
        }
    }

    pub fn set_dc(&mut self, chips: ChipMask, high: bool) {
        let chips = self.tiles.on_lines_of(chips);
        self.dc_high = if high { self.dc_high | chips } else { self.dc_high & !chips };
    }

    /// The bytes are marked as data for the chips of `dc_high`, and as opcodes for the others.
    pub fn send(&mut self, dc_high: ChipMask, bytes: &[u8]) {
        let mut left = if bytes.is_empty() { 0 } else { self.selected };
        while let Some(first) = tiles::indices(left).next() {
            let state = |chip: usize| (dc_high >> chip & 1 == 1, self.sent[chip]);
            let (is_data, earlier) = state(first);
            let alike = tiles::indices(left).filter(|&chip| state(chip) == (is_data, earlier));
            let alike = alike.fold(0, |chips, chip| chips | 1 << chip);
            tiles::indices(alike).for_each(|chip| self.sent[chip] += bytes.len());
            self.frame(alike, (is_data, earlier), bytes);
            left &= !alike;
        }
    }

    /// Tells opcodes from data, for chips that have had `earlier` bytes since their CS fell.
    fn frame(&mut self, chips: ChipMask, (is_data, earlier): (bool, usize), bytes: &[u8]) {
        self.record_selection(chips);
        if !self.tiles.panel.tiling.as_ref().is_some_and(Tiling::holds_cs) {
            let room = if self.quirks.cs_per_byte { usize::from(earlier == 0) } else { bytes.len() };
            self.deliver(chips, is_data, bytes, room);
            if room < bytes.len() && earlier <= 1 {
                let message = "this chip needs CS raised after each byte, and loses those after the first";
                self.report(chips, FaultKind::ChipSelect, message);
            }
        } else if earlier > 0 {
            self.deliver(chips, true, bytes, bytes.len());
        } else if is_data {
            self.deliver(chips, true, bytes, 0);
            self.report(
                chips,
                FaultKind::ChipSelect,
                "CS rose before this command's data ended; hold it low",
            );
        } else {
            self.deliver(chips, false, &bytes[..1], 1);
            self.deliver(chips, true, &bytes[1..], bytes.len() - 1);
        }
    }

    /// Records the bytes, of which the chips hear the first `heard`.
    fn deliver(&mut self, chips: ChipMask, is_data: bool, bytes: &[u8], heard: usize) {
        if !is_data {
            for &opcode in bytes {
                self.recorder.command(self.tiles.now(), opcode, self.tiles.chips[0].is_harmless(opcode));
            }
            bytes[..heard].iter().for_each(|&opcode| self.tiles.command(chips, opcode));
        } else if !bytes.is_empty() {
            self.recorder.data(bytes);
            self.tiles.data(chips, &bytes[..heard]);
        }
    }

    pub fn receive(&mut self, buffer: &mut [u8]) {
        if self.selected == 0 || buffer.is_empty() {
            return buffer.fill(0xff);
        }
        if self.tiles.is_working(self.selected) {
            self.spin();
        }
        self.record_selection(self.selected);
        self.recorder.read(buffer.len());
        self.tiles.read(self.selected, buffer);
    }

    /// Pulses that overlap on several lines are recorded as one.
    pub fn set_reset(&mut self, chips: ChipMask, high: bool) {
        let (now, moved) = (self.tiles.now(), chips & if high { self.in_reset } else { !self.in_reset });
        if moved == 0 {
            return;
        }
        if self.in_reset == 0 {
            self.recorder.give_up_polling(now);
            self.reset_low_since = now;
        }
        self.in_reset ^= moved;
        if !high {
            return self.tiles.reset_falls(moved);
        }
        let pulse = now - self.reset_low_since;
        if self.in_reset == 0 {
            self.recorder.trace.push(Event::Reset);
            self.recorder.trace.set_reset_pulse(pulse);
        }
        let has_supply = self.enabled && self.quirks.longest_reset.is_none_or(|longest| pulse <= longest);
        self.tiles.each(moved, |chip| {
            chip.set_supply(has_supply);
            chip.reset_falls();
            chip.reset_rises();
        });
    }

    pub fn set_power_enable(&mut self, high: bool) {
        self.enabled = high;
        self.tiles.each(self.tiles.all(), |chip| chip.set_supply(high));
        self.tiles.each(self.in_reset, Controller::reset_falls);
        if !high {
            self.tiles.router.reset();
        }
    }

    /// Whether the BUSY pin of these chips is high, without it counting as a look.
    pub fn busy_is_high(&mut self, chips: ChipMask) -> bool {
        self.tiles.settle();
        self.tiles.busy_pin_is_active(chips) == (self.tiles.panel.chip.busy == Level::High)
    }

    /// The host reads a BUSY pin. Returns whether it is high.
    pub fn poll_busy(&mut self, chips: ChipMask) -> Result<bool, BusError> {
        self.operation()?;
        self.spin();
        let high = self.busy_is_high(chips);
        if self.record_look(chips) > ENDLESS { Err(BusError::EndlessWait) } else { Ok(high) }
    }

    pub fn record_look(&mut self, chips: ChipMask) -> Duration {
        // A look during a reset is no wait.
        if self.in_reset != 0 {
            return Duration::ZERO;
        }
        self.recorder.look(&self.tiles, chips)
    }

    pub fn delay(&mut self, time: Duration) {
        self.tiles.advance(time);
        self.record_delay(time);
    }

    pub fn record_delay(&mut self, time: Duration) {
        self.timers.stir();
        self.recorder.delay(time, self.in_reset != 0);
    }

    fn record_selection(&mut self, chips: ChipMask) {
        if self.tiles.has_own_lines() {
            self.recorder.select(&self.tiles, chips);
        }
    }

    fn report(&mut self, chips: ChipMask, kind: FaultKind, message: &str) {
        self.tiles.each(chips, |chip| chip.report(kind, message));
    }

    fn spin(&mut self) {
        let step = self.last_spin.filter(|(at, _)| *at == self.tiles.now()).map(|(_, step)| step);
        self.tiles.advance(step.unwrap_or_default());
        self.last_spin = Some((self.tiles.now(), step.map_or(FIRST_SPIN, |step| LAST_SPIN.min(step * 2))));
    }
}
