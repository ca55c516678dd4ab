//! From a mode's steps to its byte code, at compile time.

use super::code::Uses;
use super::op::{Op, Writer, split_within};
use crate::Refresh;
use crate::frame::Area;
use crate::register::raw::Modes;

/// A mode, as generated code describes it.
#[derive(Clone, Copy, Debug)]
pub struct Outline<'a> {
    pub kind: Refresh,
    /// Its place among the modes that the description names, if it is one of them.
    pub named: Option<u8>,
    /// The least and the most sixteenths of a degree, if it takes the caller's temperature.
    pub temperatures: Option<(i32, i32)>,
    /// The start of `init`, which is left out while the panel is awake in this mode.
    pub reset: &'a [Op<'a>],
    pub init: &'a [Op<'a>],
    pub update: &'a [Op<'a>],
    pub power_off: &'a [Op<'a>],
    pub sleep: &'a [Op<'a>],
    pub restore: &'a [Op<'a>],
    /// The registers that `init` leaves set.
    pub init_opcodes: &'a [u8],
    pub init_changes_ram: bool,
    pub sleep_keeps_ram: bool,
    /// The smallest window that the controller takes, in sources and gates.
    pub least_window: (u16, u16),
    /// See [`Self::in_whole_window`].
    pub window: Option<Area>,
}

impl<'a> Outline<'a> {
    pub const EMPTY: Self = Self {
        kind: Refresh::Full,
        named: None,
        temperatures: None,
        reset: &[],
        init: &[],
        update: &[],
        power_off: &[],
        sleep: &[],
        restore: &[],
        init_opcodes: &[],
        init_changes_ram: false,
        sleep_keeps_ram: false,
        least_window: (8, 1),
        window: None,
    };

    /// The same for a caller who gives no window, so that its arithmetic is done while compiling.
    pub const fn in_whole_window(self, width: u16, height: u16) -> Self {
        Self { window: Some(Area::in_bytes(width, height)), ..self }
    }

    /// The length of its byte code.
    pub const fn size(&self) -> usize {
        self.assemble(&mut [])
    }

    /// Writes as much of the byte code as fits, and returns the length of all of it.
    pub const fn assemble(&self, bytes: &mut [u8]) -> usize {
        let mut writer = Writer::new(bytes, self.window);
        writer.ops(self.reset);
        writer.ops(self.init);
        writer.ops(self.update);
        writer.ops(self.power_off);
        writer.ops(self.sleep);
        writer.ops(self.restore);
        writer.length
    }

    pub const fn to_array<const N: usize>(&self) -> [u8; N] {
        let mut bytes = [0; N];
        self.assemble(&mut bytes);
        bytes
    }
}

/// Tells the modes of one panel apart, in one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModeId(u8);

impl ModeId {
    pub const FULL: Self = Self::new(&Outline::EMPTY);
    const PARTIAL: u8 = 0x80;
    const TEMPERATURE: u8 = 0x40;

    const fn new(outline: &Outline<'_>) -> Self {
        let number = match outline.named {
            Some(place) => Refresh::Skipped as u8 + place,
            None => outline.kind as u8,
        };
        let partial = if matches!(outline.kind, Refresh::Partial) { Self::PARTIAL } else { 0 };
        Self(number | partial | if outline.temperatures.is_some() { Self::TEMPERATURE } else { 0 })
    }

    /// Its bit in [`Modes`].
    pub const fn number(self) -> u8 {
        self.0 & 63
    }

    #[inline(always)]
    pub fn is_among(self, modes: &Modes) -> bool {
        modes.0.get(usize::from(self.number() / 8)).is_some_and(|byte| byte >> (self.number() % 8) & 1 != 0)
    }

    #[inline(always)]
    pub fn is_partial(self) -> bool {
        self.0 & Self::PARTIAL != 0
    }

    /// Whether it sets the caller's temperature in the controller.
    #[inline(always)]
    pub(crate) fn takes_temperature(self) -> bool {
        self.0 & Self::TEMPERATURE != 0
    }
}

/// A mode, ready to run.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub(crate) kind: Refresh,
    pub(crate) id: ModeId,
    pub(crate) temperatures: Option<(i32, i32)>,
    /// From any state.
    pub(crate) init: &'a [u8],
    /// The end of `init`, for a panel that is awake in this mode.
    pub(crate) reinit: &'a [u8],
    pub(crate) update: &'a [u8],
    pub(crate) power_off: &'a [u8],
    pub(crate) sleep: &'a [u8],
    pub(crate) restore: &'a [u8],
    pub(crate) init_opcodes: &'a [u8],
    pub(crate) uses: Uses,
    /// Of the sequences that run without a picture.
    pub(crate) idle_uses: Uses,
    /// Whether `init` sends a temperature or a waveform of the caller's.
    pub(crate) init_varies: bool,
    pub(crate) init_changes_ram: bool,
    pub(crate) sleep_keeps_ram: bool,
    pub(crate) least_window: (u16, u16),
}

impl<'a> Program<'a> {
    pub const EMPTY: Self = Self::new(&Outline::EMPTY, &[]);

    /// `code` is what the outline assembles to.
    pub const fn new(outline: &Outline<'a>, code: &'a [u8]) -> Self {
        const VARYING: Uses = Uses::PATCHED.or(Uses::SUPPLIED);
        let mut rest = code;
        let (reset, reset_uses) = cut(&mut rest, outline.reset, outline.window);
        let (reinit, reinit_uses) = cut(&mut rest, outline.init, outline.window);
        let (update, update_uses) = cut(&mut rest, outline.update, outline.window);
        let (power_off, power_off_uses) = cut(&mut rest, outline.power_off, outline.window);
        let (sleep, sleep_uses) = cut(&mut rest, outline.sleep, outline.window);
        let (restore, restore_uses) = cut(&mut rest, outline.restore, outline.window);
        let init_uses = reset_uses.or(reinit_uses);
        let init_varies = init_uses.any(VARYING);
        let closing_uses = power_off_uses.or(sleep_uses);
        Self {
            kind: outline.kind,
            id: ModeId::new(outline),
            temperatures: outline.temperatures,
            init: code.split_at(reset.len() + reinit.len()).0,
            reinit,
            update,
            power_off,
            sleep,
            restore,
            init_opcodes: outline.init_opcodes,
            uses: init_uses.or(closing_uses).or(update_uses).or(restore_uses),
            idle_uses: if init_varies { closing_uses } else { closing_uses.or(init_uses) },
            init_varies,
            init_changes_ram: outline.init_changes_ram,
            sleep_keeps_ram: outline.sleep_keeps_ram,
            least_window: outline.least_window,
        }
    }

    /// What any of these modes needs in order to wake and to sleep.
    pub const fn idle_uses(mut programs: &[Program<'_>]) -> Uses {
        let mut uses = Uses::NONE;
        while let [program, rest @ ..] = programs {
            uses = uses.or(program.idle_uses);
            programs = rest;
        }
        uses
    }
}

/// Takes the byte code of `ops` off the front of `code`.
const fn cut<'a>(code: &mut &'a [u8], ops: &[Op<'_>], window: Option<Area>) -> (&'a [u8], Uses) {
    let mut writer = Writer::new(&mut [], window);
    writer.ops(ops);
    let (own, rest) = split_within(code, writer.length);
    *code = rest;
    (own, writer.uses)
}
