//! The steps of a sequence, as generated code spells them, and their byte code.

use super::code::{self, Tag, Uses};
use crate::Step;
use crate::frame::Area;

/// One step of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op<'a> {
    /// Pulses the reset pin.
    Reset,
    DelayUs(u32),
    /// Waits for BUSY to end: the step, its worst case and its timeout, in milliseconds.
    Wait(Step, u32, u32),
    /// An opcode and its parameters.
    Send(u8, &'a [u8]),
    /// The same, with bits that are known only at run time.
    Patched(u8, &'a [u8], &'a [Patch]),
    /// Sends the program's own waveform of this index.
    Supplied(u8),
    /// Sends the overrides that `init` has no place for. The high voltages may be on from here.
    Live,
    /// The next pixels keep to the caller's window.
    InWindow,
    /// The next pixels have this many bytes before each row.
    Lead(u16),
    /// The next pixels lack this many bytes at the end of each row.
    Trim(u8),
    /// A plane of the picture.
    Plane(u8),
    InvertedPlane(u8),
    /// A plane, inverted or not, with each bit sent twice. So are the bytes of a `Lead`.
    DoubledPlane(u8, bool),
    /// One byte, as often as a plane has bytes.
    Fill(u8),
    /// What follows goes to these chips, a bit for each.
    Chips(u8),
    /// Up to the next `Chips`, pixels and windows are those of the tile of this index.
    Tile(u8),
    /// The same, but all of that is left out if the caller's window misses the tile.
    TileInWindow(u8),
}

/// A value that is known only when the driver runs. Ends are included, and temperatures count sixteenths
/// of a degree Celsius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    XStart,
    XEnd,
    YStart,
    YEnd,
    WindowWidth,
    WindowHeight,
    Temperature,
}

impl Variable {
    pub(crate) const COUNT: usize = Self::Temperature as usize + 1;

    /// The value of each, in order.
    #[inline(always)]
    pub(crate) const fn values(window: Area, temperature: i32) -> [i32; Self::COUNT] {
        let (left, right) = (window.left as i32, window.right as i32);
        let (top, bottom) = (window.top as i32, window.bottom as i32);
        [left, right - 1, top, bottom - 1, right - left, bottom - top, temperature]
    }
}

/// Bits of one parameter byte that come from a variable: `(±variable + addend) >> shift & mask`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patch {
    byte: usize,
    variable: Variable,
    negate: bool,
    addend: i32,
    shift: i8,
    mask: u8,
}

impl Patch {
    /// A negative `shift` is to the left.
    pub const fn new(byte: usize, variable: Variable, addend: i32, shift: i8, mask: u8) -> Self {
        Self { byte, variable, negate: false, addend, shift, mask }
    }

    /// Subtracts the variable from the addend.
    pub const fn negated(mut self) -> Self {
        self.negate = true;
        self
    }

    /// For the piece that begins at parameter `start`.
    const fn encoded(&self, start: usize) -> [u8; code::PATCH_SIZE] {
        let variable = self.variable as u8 | if self.negate { code::NEGATED } else { 0 };
        let [a0, a1, a2, a3] = self.addend.to_le_bytes();
        [(self.byte - start) as u8, variable, self.shift.cast_unsigned(), self.mask, a0, a1, a2, a3]
    }
}

/// What the driver would make of these parameters in this window, if they are one piece and need nothing else.
const fn patched_in(
    window: Area,
    parameters: &[u8],
    mut patches: &[Patch],
) -> Option<[u8; code::PATCHED_BYTES]> {
    if parameters.len() > code::PATCHED_BYTES {
        return None;
    }
    let values = Variable::values(window, 0);
    let mut bytes = code::patched(parameters, &[], &values);
    while let [patch, rest @ ..] = patches {
        if matches!(patch.variable, Variable::Temperature) {
            return None;
        }
        (bytes, patches) = (code::patched(&bytes, &patch.encoded(0), &values), rest);
    }
    Some(bytes)
}

pub(super) const fn split_within(bytes: &[u8], most: usize) -> (&[u8], &[u8]) {
    bytes.split_at(if bytes.len() < most { bytes.len() } else { most })
}

/// Turns `Op`s into byte code, as far as `bytes` reach.
pub(super) struct Writer<'a> {
    bytes: &'a mut [u8],
    /// The window, if it is known already.
    window: Option<Area>,
    pub length: usize,
    pub uses: Uses,
}

impl<'a> Writer<'a> {
    pub const fn new(bytes: &'a mut [u8], window: Option<Area>) -> Self {
        Self { bytes, window, length: 0, uses: Uses::NONE }
    }

    const fn put(&mut self, bytes: &[u8]) {
        let mut index = 0;
        while index < bytes.len() && self.length + index < self.bytes.len() {
            self.bytes[self.length + index] = bytes[index];
            index += 1;
        }
        self.length += bytes.len();
    }

    const fn put_optional(&mut self, uses: Uses, bytes: &[u8]) {
        self.uses = self.uses.or(uses);
        self.put(bytes);
    }

    pub const fn ops(&mut self, mut ops: &[Op<'_>]) {
        let mut is_after_delay = false;
        while let [op, rest @ ..] = ops {
            self.op(*op, is_after_delay);
            (ops, is_after_delay) = (rest, matches!(op, Op::DelayUs(_)));
        }
    }

    const fn op(&mut self, op: Op<'_>, is_after_delay: bool) {
        match op {
            Op::Reset => self.put(&[Tag::Reset.byte(), 0]),
            Op::Live => self.put(&[Tag::Live.byte(), 0]),
            Op::Wait(step, worst_ms, timeout_ms) => {
                let ([w0, w1, w2, _], [t0, t1, t2, _]) = (worst_ms.to_le_bytes(), timeout_ms.to_le_bytes());
                // No refresh is over before the first look, unless a delay hides it.
                let must_move = matches!(step, Step::Refresh) && !is_after_delay;
                let step = if must_move { step as u8 | code::MUST_MOVE } else { step as u8 };
                if w2 | t2 != 0 {
                    self.put_optional(Uses::LONG_WAIT, &[Tag::Longer.byte(), w2, t2]);
                }
                self.put(&[Tag::Wait.byte(), step, w0, w1, t0, t1]);
            }
            Op::Send(opcode, parameters) => self.send(opcode, parameters),
            Op::Patched(opcode, parameters, patches) => self.patched(opcode, parameters, patches),
            Op::Supplied(index) => self.put_optional(Uses::SUPPLIED, &[Tag::Supplied.byte(), index]),
            Op::DelayUs(time) => {
                self.put_optional(Uses::DELAY, &[Tag::Delay.byte(), 0]);
                let uses = if time >> 16 == 0 { Uses::NONE } else { Uses::LONG_DELAY };
                self.put_optional(uses, &time.to_le_bytes());
            }
            Op::InWindow if self.window.is_some() => {}
            Op::InWindow => self.put_optional(Uses::WINDOW, &[Tag::InWindow.byte()]),
            Op::Lead(bytes) => {
                self.put_optional(Uses::LEAD, &[Tag::Lead.byte()]);
                self.put(&bytes.to_le_bytes());
            }
            Op::Trim(bytes) => self.put_optional(Uses::TRIM, &[Tag::Trim.byte(), bytes]),
            Op::Plane(index) => self.plane(index, false, false),
            Op::InvertedPlane(index) => self.plane(index, true, false),
            Op::DoubledPlane(index, is_inverted) => self.plane(index, is_inverted, true),
            Op::Fill(byte) => self.put_optional(Uses::FILL, &[Tag::Fill.byte(), byte]),
            Op::Chips(chips) => self.put_optional(Uses::TILES, &[Tag::Chips.byte(), chips, 0, 0, 0, 0]),
            Op::Tile(index) => self.put_optional(Uses::TILES, &[Tag::Tile.byte(), index]),
            Op::TileInWindow(index) => {
                self.put_optional(Uses::TILES, &[Tag::Tile.byte(), index | code::IN_WINDOW]);
            }
        }
    }

    const fn plane(&mut self, index: u8, is_inverted: bool, is_doubled: bool) {
        let mut uses = if index == 0 { Uses::NONE } else { Uses::SECOND_PLANE };
        let mut argument = index;
        if is_inverted {
            (uses, argument) = (uses.or(Uses::INVERTED), argument | code::INVERTED);
        }
        if is_doubled {
            (uses, argument) = (uses.or(Uses::DOUBLED), argument | code::DOUBLED);
        }
        self.put_optional(uses, &[Tag::Plane.byte(), argument]);
    }

    const fn send(&mut self, opcode: u8, parameters: &[u8]) {
        let (first, mut rest) = split_within(parameters, code::LONGEST_SEND as usize);
        self.put(&[first.len() as u8, opcode]);
        self.put(first);
        while !rest.is_empty() {
            let more;
            (more, rest) = split_within(rest, u8::MAX as usize);
            self.put_optional(Uses::MORE, &[Tag::More.byte(), more.len() as u8]);
            self.put(more);
        }
    }

    const fn patched(&mut self, opcode: u8, parameters: &[u8], patches: &[Patch]) {
        if let Some(window) = self.window
            && let Some(bytes) = patched_in(window, parameters, patches)
        {
            return self.send(opcode, bytes.split_at(parameters.len()).0);
        }
        self.send(opcode, &[]);
        let mut rest = parameters;
        while !rest.is_empty() {
            let start = parameters.len() - rest.len();
            let piece;
            (piece, rest) = split_within(rest, code::PATCHED_BYTES);
            self.put_optional(Uses::PATCHED, &[Tag::Patched.byte(), piece.len() as u8]);
            self.put(piece);
            let count = Writer::new(&mut [], None).patches(patches, start);
            self.put(&[count]);
            self.patches(patches, start);
        }
    }

    /// Writes the patches of the piece that begins at parameter `start`, and counts them.
    const fn patches(&mut self, mut patches: &[Patch], start: usize) -> u8 {
        let mut count = 0;
        while let [patch, rest @ ..] = patches {
            if patch.byte >= start && patch.byte < start + code::PATCHED_BYTES {
                self.put(&patch.encoded(start));
                count += 1;
            }
            patches = rest;
        }
        count
    }
}
