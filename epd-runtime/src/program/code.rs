//! The byte code. An instruction is a tag, one argument, and any further operands.

use super::{BusyTime, Variable};
use crate::Step;

/// First bytes up to this one count the parameters of a command, whose opcode is the argument.
pub(super) const LONGEST_SEND: u8 = u8::MAX - Tag::COUNT;

/// Numbers the tags from the last byte down, so that none can be left out or share a byte.
macro_rules! tags {
    ($($(#[$doc:meta])* $name:ident),+ $(,)?) => {
        #[derive(Clone, Copy)]
        pub(super) enum Tag { $($(#[$doc])* $name),+ }

        impl Tag {
            const COUNT: u8 = [$(Self::$name),+].len() as u8;

            pub(super) const fn byte(self) -> u8 {
                u8::MAX - self as u8
            }

            #[inline(always)]
            const fn of(byte: u8) -> Option<Self> {
                $(if byte == Self::$name.byte() { return Some(Self::$name); })+
                None
            }
        }
    };
}

tags! {
    Wait,
    Reset,
    Live,
    /// The argument is its index, with [`INVERTED`] and [`DOUBLED`].
    Plane,
    Fill,
    Lead,
    /// Has no argument.
    InWindow,
    Delay,
    Supplied,
    /// Like `More`, followed by a count of patches and by the patches.
    Patched,
    /// The argument counts further parameters of the command before.
    More,
    Trim,
    Chips,
    Tile,
    /// The third bytes of the next wait's two times.
    Longer,
}

/// The most parameter bytes in one [`Tag::Patched`].
pub(crate) const PATCHED_BYTES: usize = 16;
pub(super) const PATCH_SIZE: usize = 8;
/// Set in a patch's variable.
pub(super) const NEGATED: u8 = 0x80;
/// Set in a tile's index.
pub(super) const IN_WINDOW: u8 = 0x80;
/// Set in a plane's index.
pub(super) const INVERTED: u8 = 0x02;
pub(super) const DOUBLED: u8 = 0x04;
/// Set in the step of a wait.
pub(super) const MUST_MOVE: u8 = 0x80;

/// The optional instructions that some code holds. Where this is a constant, the others cost no flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uses(u16);

impl Uses {
    pub const NONE: Self = Self(0);
    pub(crate) const MORE: Self = Self(1 << 0);
    pub(crate) const PATCHED: Self = Self(1 << 1);
    pub(crate) const SUPPLIED: Self = Self(1 << 2);
    pub(crate) const DELAY: Self = Self(1 << 3);
    pub(crate) const WINDOW: Self = Self(1 << 4);
    pub(crate) const LEAD: Self = Self(1 << 5);
    pub(crate) const INVERTED: Self = Self(1 << 6);
    pub(crate) const FILL: Self = Self(1 << 7);
    pub(crate) const SECOND_PLANE: Self = Self(1 << 8);
    /// A delay, or a time of a wait, that needs more than 16 bits.
    pub(crate) const LONG_DELAY: Self = Self(1 << 9);
    pub(crate) const LONG_WAIT: Self = Self(1 << 10);
    pub(crate) const TRIM: Self = Self(1 << 11);
    pub(crate) const TILES: Self = Self(1 << 12);
    pub(crate) const DOUBLED: Self = Self(1 << 13);
    /// Those that send pixels which are not stored in the picture as they are.
    pub(crate) const BUFFERED: Self =
        Self::LEAD.or(Self::INVERTED).or(Self::FILL).or(Self::TILES).or(Self::DOUBLED);

    #[inline(always)]
    pub(crate) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub(crate) const fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }
}

/// Which bytes of the RAM a stream of pixels goes to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    pub is_windowed: bool,
    /// Bytes before each row, and bytes that its end lacks.
    pub lead: u16,
    pub trim: u8,
}

/// The one instruction that needs the picture.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub index: u8,
    pub is_inverted: bool,
    pub is_doubled: bool,
    pub framing: Framing,
}

/// The tile that is being sent to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub tile: u8,
    pub is_windowed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction<'a> {
    Send(u8, &'a [u8]),
    More(&'a [u8]),
    Patched(&'a [u8], &'a [u8]),
    Supplied(u8),
    Reset,
    Live,
    Fill(u8, Framing),
    Tile(Turn),
}

/// An instruction that sends nothing, and so runs even after a command has failed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Pause {
    Chips(u8),
    Delay(u32),
    Wait {
        step: Step,
        time: BusyTime,
        /// BUSY is sure to be seen active, so its contact can be tested anew.
        must_move: bool,
    },
}

/// Takes the first instruction off `code` if it is a pause.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn next_pause(code: &mut &[u8], uses: Uses) -> Option<Pause> {
    const WAIT: u8 = Tag::Wait.byte();
    const DELAY: u8 = Tag::Delay.byte();
    const CHIPS: u8 = Tag::Chips.byte();
    const LONGER: u8 = Tag::Longer.byte();
    let (mut w2, mut t2, mut rest) = (0, 0, *code);
    if uses.any(Uses::LONG_WAIT)
        && let [LONGER, worst, timeout, ref after @ ..] = *rest
    {
        (w2, t2, rest) = (worst, timeout, after);
    }
    // All have one length, so that it is checked once.
    let pause = match *take_array(&mut rest)? {
        [WAIT, step, w0, w1, t0, t1] => {
            let worst_ms = u32::from_le_bytes([w0, w1, w2, 0]);
            let timeout_ms = u32::from_le_bytes([t0, t1, t2, 0]);
            let (step, must_move) = (Step::from_code(step & !MUST_MOVE), step & MUST_MOVE != 0);
            Pause::Wait { step, time: BusyTime { worst_ms, timeout_ms }, must_move }
        }
        [DELAY, _, b0, b1, b2, b3] if uses.any(Uses::DELAY) => {
            let (b2, b3) = if uses.any(Uses::LONG_DELAY) { (b2, b3) } else { (0, 0) };
            Pause::Delay(u32::from_le_bytes([b0, b1, b2, b3]))
        }
        [CHIPS, chips, ..] if uses.any(Uses::TILES) => Pause::Chips(chips),
        _ => return None,
    };
    *code = rest;
    Some(pause)
}

/// Takes the first instruction off `code`, unless it is a [`Pause`] or a [`Plane`].
// Inlined so that `uses` folds. Without optimisation that would only swell the runner's stack frame.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn next<'a>(code: &mut &'a [u8], uses: Uses) -> Option<Instruction<'a>> {
    let mut rest = *code;
    let framing = take_framing(&mut rest, if uses.any(Uses::FILL) { uses } else { Uses::NONE });
    let [tag, argument] = *take_array(&mut rest)?;
    if tag <= LONGEST_SEND {
        let parameters = take(&mut rest, tag.into())?;
        *code = rest;
        return Some(Instruction::Send(argument, parameters));
    }
    // An instruction that `uses` rules out is never in the code.
    let instruction = match Tag::of(tag)? {
        Tag::Reset => Instruction::Reset,
        Tag::Live => Instruction::Live,
        Tag::Fill if uses.any(Uses::FILL) => Instruction::Fill(argument, framing),
        Tag::Supplied if uses.any(Uses::SUPPLIED) => Instruction::Supplied(argument),
        Tag::More if uses.any(Uses::MORE) => Instruction::More(take(&mut rest, argument.into())?),
        Tag::Patched if uses.any(Uses::PATCHED) => {
            let bytes = take(&mut rest, argument.into())?;
            let [count] = *take_array(&mut rest)?;
            Instruction::Patched(bytes, take(&mut rest, usize::from(count) * PATCH_SIZE)?)
        }
        Tag::Tile if uses.any(Uses::TILES) => {
            Instruction::Tile(Turn { tile: argument & !IN_WINDOW, is_windowed: argument & IN_WINDOW != 0 })
        }
        _ => return None,
    };
    *code = rest;
    Some(instruction)
}

/// Takes the plane off `code` at which [`next`] has stopped. `None` at the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn next_plane(code: &mut &[u8], uses: Uses) -> Option<Plane> {
    let framing = take_framing(code, uses);
    let [_tag, argument] = *take_array(code)?;
    Some(Plane {
        index: if uses.any(Uses::SECOND_PLANE) { argument & 1 } else { 0 },
        is_inverted: uses.any(Uses::INVERTED) && argument & INVERTED != 0,
        is_doubled: uses.any(Uses::DOUBLED) && argument & DOUBLED != 0,
        framing,
    })
}

/// Takes off the instructions that frame the next pixels.
#[cfg_attr(not(debug_assertions), inline(always))]
fn take_framing(code: &mut &[u8], uses: Uses) -> Framing {
    const WINDOW: u8 = Tag::InWindow.byte();
    const LEAD: u8 = Tag::Lead.byte();
    const TRIM: u8 = Tag::Trim.byte();
    let mut framing = Framing { is_windowed: false, lead: 0, trim: 0 };
    loop {
        match **code {
            [WINDOW, ref rest @ ..] if uses.any(Uses::WINDOW) => (framing.is_windowed, *code) = (true, rest),
            [LEAD, low, high, ref rest @ ..] if uses.any(Uses::LEAD) => {
                (framing.lead, *code) = (u16::from_le_bytes([low, high]), rest);
            }
            [TRIM, bytes, ref rest @ ..] if uses.any(Uses::TRIM) => (framing.trim, *code) = (bytes, rest),
            _ => return framing,
        }
    }
}

/// Takes the first instruction off `code`, of any kind. `false` at the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip(code: &mut &[u8], uses: Uses) -> bool {
    next_pause(code, uses).is_some() || next(code, uses).is_some() || next_plane(code, uses).is_some()
}

/// Takes off `code` any further parameters of the command before.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_parameters(code: &mut &[u8], uses: Uses) {
    let mut rest = *code;
    while uses.any(Uses::MORE.or(Uses::PATCHED))
        && let Some(Instruction::More(_) | Instruction::Patched(..)) = next(&mut rest, uses)
    {
        *code = rest;
    }
}

/// Takes everything up to the next [`Tag::Chips`] off `code`.
pub(crate) fn skip_tile(code: &mut &[u8], uses: Uses) {
    while code.first() != Some(&Tag::Chips.byte()) && skip(code, uses) {}
}

#[inline(always)]
fn take<'a>(code: &mut &'a [u8], length: usize) -> Option<&'a [u8]> {
    let (taken, rest) = code.split_at_checked(length)?;
    *code = rest;
    Some(taken)
}

#[inline(always)]
fn take_array<'a, const N: usize>(code: &mut &'a [u8]) -> Option<&'a [u8; N]> {
    let (taken, rest) = code.split_first_chunk()?;
    *code = rest;
    Some(taken)
}

/// The parameters of a [`Tag::Patched`], whose constant bits are `bytes`.
pub(crate) const fn patched(
    bytes: &[u8],
    mut patches: &[u8],
    values: &[i32; Variable::COUNT],
) -> [u8; PATCHED_BYTES] {
    let mut result = [0; PATCHED_BYTES];
    let mut index = 0;
    while index < PATCHED_BYTES {
        result[index] = if index < bytes.len() { bytes[index] } else { 0 };
        index += 1;
    }
    while let [byte, variable, shift, mask, a0, a1, a2, a3, ref rest @ ..] = *patches {
        let index = (variable & !NEGATED) as usize;
        let value = if index < Variable::COUNT { values[index] } else { 0 };
        let signed = if variable & NEGATED == 0 { value } else { value.wrapping_neg() };
        let sum = signed.wrapping_add(i32::from_le_bytes([a0, a1, a2, a3]));
        let shift = shift.cast_signed();
        let distance = shift.unsigned_abs() as u32;
        let shifted = if shift < 0 { sum.wrapping_shl(distance) } else { sum.wrapping_shr(distance) };
        result[byte as usize % PATCHED_BYTES] |= shifted as u8 & mask;
        patches = rest;
    }
    result
}
