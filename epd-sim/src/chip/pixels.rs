//! Pixels on their way to and from the RAM.

use epd_codegen::model::{self, Command, Role, Signal};

use super::{Controller, Ram, address::Window};
use crate::{Fault, FaultKind, fault::Place};

/// An address that steps through a window.
#[derive(Clone, Copy)]
struct Counter {
    at: usize,
    first: usize,
    last: usize,
    down: bool,
    /// A counter that misses `last` wraps at the edge of the RAM.
    edge: usize,
}

impl Counter {
    fn new((first, last): (usize, usize), at: Option<usize>, down: bool, size: usize) -> Self {
        let at = at.unwrap_or(first);
        Self { at, first, last, down, edge: size.max(first.max(last).max(at) + 1) }
    }

    /// Returns whether it went back to `first`.
    fn advance(&mut self) -> bool {
        let wraps = self.at == self.last;
        self.at = match (wraps, self.down) {
            (true, _) => self.first,
            (false, true) => (self.at + self.edge - 1) % self.edge,
            (false, false) => (self.at + 1) % self.edge,
        };
        wraps
    }

    fn len(&self) -> usize {
        let (low, high) = if self.down { (self.last, self.first) } else { (self.first, self.last) };
        (high + self.edge - low) % self.edge + 1
    }
}

pub(super) struct Stream {
    ram: Ram,
    /// In bytes.
    x: Counter,
    y: Counter,
    y_first: bool,
    /// The chip has address counters: they outlive the command, and wrap where other chips drop bytes.
    counted: bool,
    capacity: usize,
    bytes: usize,
    /// Two bits come for each that is stored.
    is_doubled: bool,
    /// The first of a pair of such bytes.
    half: Option<u8>,
    /// Some pixel's two bits differed.
    has_grays: bool,
}

impl Stream {
    fn undoubled(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.has_grays |= bytes.iter().any(|byte| (byte ^ byte >> 1) & 0x55 != 0);
        let all: Vec<u8> = self.half.iter().chain(bytes).copied().collect();
        let (pairs, rest) = all.as_chunks();
        self.half = rest.first().copied();
        pairs.iter().copied().map(model::Ram::undoubled).collect()
    }

    fn advance(&mut self) {
        let (inner, outer) =
            if self.y_first { (&mut self.y, &mut self.x) } else { (&mut self.x, &mut self.y) };
        if inner.advance() {
            outer.advance();
        }
    }

    /// How many bytes can go side by side from here.
    fn run(&self) -> usize {
        if self.y_first || self.x.down { 1 } else { self.x.last.saturating_sub(self.x.at) + 1 }
    }

    /// What is wrong with the number of bytes, if the command ends now.
    pub fn miscount(&self, name: &str) -> Option<(FaultKind, String)> {
        let times = 1 + usize::from(self.is_doubled);
        let (bytes, capacity) =
            (times * self.bytes + usize::from(self.half.is_some()), times * self.capacity);
        let (kind, outcome) = match (bytes > capacity, self.counted) {
            (true, true) => (FaultKind::TooManyPixels, "the rest overwrites its start"),
            (true, false) => (FaultKind::TooManyPixels, "the rest is lost"),
            (false, false) if bytes < capacity => (FaultKind::TooFewPixels, "the rest keeps what it held"),
            (false, _) => return None,
        };
        Some((kind, format!("`{name}` sends {bytes} bytes of pixels to a window of {capacity}; {outcome}")))
    }
}

/// A counter that counts down fills each byte from its last pixel too.
fn turned(byte: u8, bits: u8) -> u8 {
    (0..8 / bits).fold(0, |turned, pixel| turned << bits | byte >> (pixel * bits) & !(u8::MAX << bits))
}

/// With address counters a window may be filled by many commands, so its bytes are added up. Writes that
/// do not begin at its first address are not meant to fill it, and start no tally.
pub(super) struct Tally {
    window: Window,
    place: Place,
    /// The window's bytes that the glass shows.
    needed: usize,
    bytes: usize,
}

impl Controller {
    pub(super) fn start_stream(&mut self, command: &Command, ram: Ram) {
        let counted = self.panel.chip.has_counters();
        let window = self.window(command);
        let Window { x, y } = window.unwrap_or(Window { x: (0, 0), y: (0, 0) });
        let memory = self.ram(ram);
        let x = (self.byte_of(x.0), self.byte_of(x.1));
        let x = Counter::new(
            x,
            counted.then_some(self.counters.0),
            self.signal(Signal::XDecrement),
            memory.stride,
        );
        let y = Counter::new(
            y,
            counted.then_some(self.counters.1),
            self.signal(Signal::YDecrement),
            memory.height,
        );
        let capacity = window.map_or(0, |_| x.len() * y.len());
        let is_doubled = ram == Ram::First && self.panel.chip.ram.doubles_first;
        let stream = Stream {
            ram,
            x,
            y,
            y_first: self.signal(Signal::YFirst),
            counted,
            capacity,
            bytes: 0,
            is_doubled,
            half: None,
            has_grays: false,
        };
        if let Some(window) = window.filter(|_| counted && !command.read) {
            self.start_tally(ram, window, x.at == x.first && y.at == y.first);
        }
        if let Some(open) = &mut self.open {
            open.stream = Some(stream);
        }
    }

    pub(super) fn write_pixels(&mut self, bytes: &[u8]) {
        let Some(stream) = self.open.as_mut().and_then(|open| open.stream.as_mut()) else { return };
        let undoubled = stream.is_doubled.then(|| stream.undoubled(bytes));
        let mut bytes = undoubled.as_deref().unwrap_or(bytes);
        let room = if stream.counted { usize::MAX } else { stream.capacity.saturating_sub(stream.bytes) };
        stream.bytes += bytes.len();
        if let Some(tally) = &mut self.tallies[stream.ram as usize] {
            tally.bytes += bytes.len();
        }
        bytes = &bytes[..bytes.len().min(room)];
        while !bytes.is_empty() {
            let (run, rest) = bytes.split_at(stream.run().min(bytes.len()));
            let turned = [turned(run[0], self.panel.chip.ram.bits)];
            self.rams[stream.ram as usize].write(
                stream.x.at,
                stream.y.at,
                if stream.x.down { &turned } else { run },
            );
            stream.x.at += run.len() - 1;
            stream.advance();
            bytes = rest;
        }
    }

    /// The next byte of a RAM read, if one is under way.
    pub(super) fn read_pixels(&mut self) -> Option<u8> {
        let stream = self.open.as_mut()?.stream.as_mut()?;
        let byte = self.rams[stream.ram as usize].read(stream.x.at, stream.y.at);
        stream.advance();
        Some(if stream.x.down { turned(byte, self.panel.chip.ram.bits) } else { byte })
    }

    pub(super) fn end_stream(&mut self) {
        if let Some(stream) = self.open.as_mut().and_then(|open| open.stream.take()) {
            self.counters = (stream.x.at, stream.y.at);
            if stream.bytes >= stream.capacity {
                self.state.fill(stream.ram as usize);
            }
            if stream.has_grays {
                self.report(
                    FaultKind::IllegalValue,
                    "RAM 1 gets a pixel with code 1 or 2, which is no colour of this panel",
                );
            }
        }
    }

    /// Fills a RAM with a chequer of blocks.
    pub(super) fn fill(&mut self, command: &Command, ram: Ram) {
        let block = |role| self.value(command, role).filter(|size| *size > 0).unwrap_or(usize::MAX);
        let (width, height) = (block(Role::FillWidth), block(Role::FillHeight));
        let first = self.value(command, Role::FillValue).unwrap_or(0);
        let bits = usize::from(self.panel.chip.ram.bits);
        let memory = &mut self.rams[ram as usize];
        let rows = [0, 1].map(|phase| {
            let bit = |index: usize| ((first + phase + index / bits / width) & 1) as u8;
            let byte = |x: usize| (0..8).fold(0, |byte, index| (byte << 1) | bit(x * 8 + index));
            (0..memory.stride).map(byte).collect::<Vec<u8>>()
        });
        (0..memory.height).for_each(|y| memory.write(0, y, &rows[y / height % 2]));
        self.tallies[ram as usize] = None;
        self.sweeps += 1;
    }

    fn start_tally(&mut self, ram: Ram, window: Window, at_start: bool) {
        let tally = &self.tallies[ram as usize];
        if tally.as_ref().is_some_and(|tally| tally.window == window && tally.bytes < tally.needed) {
            return;
        }
        self.end_tally(ram);
        if let Some(place) = self.open.as_ref().map(|open| open.place).filter(|_| at_start) {
            let ascending = |(first, last): (usize, usize)| (first.min(last), first.max(last));
            let (columns, rows) = self.axes();
            let needed = self.bytes_of(&columns.within(ascending(window.x)).lines).len()
                * rows.within(ascending(window.y)).lines.len();
            self.tallies[ram as usize] = Some(Tally { window, place, needed, bytes: 0 });
        }
    }

    pub(super) fn end_tally(&mut self, ram: Ram) {
        if let Some(Tally { place, needed, bytes, .. }) = self.tallies[ram as usize].take()
            && let Some((_, opcode)) = place.command.filter(|_| bytes < needed)
        {
            let name = self.name_of(opcode);
            let message = format!(
                "{name} sends {bytes} bytes of pixels to a window of {needed}; the rest keeps what it held"
            );
            self.log([Fault::new(FaultKind::TooFewPixels, place, message)]);
        }
    }
}
