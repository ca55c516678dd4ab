//! Where the engine gets a panel's facts: from constants, which fold away, or from run-time data.

use core::marker::PhantomData;

use super::{BufferOf, BufferSize, BusyTime, Program, STACK_BYTES, Tile, Uses};
use crate::Panel;

/// What holds for a panel in every mode.
#[derive(Clone, Copy, Debug)]
pub struct Spec<'a> {
    pub width: u16,
    pub height: u16,
    /// Of a pixel in one plane.
    pub bits: u8,
    /// Whether the driver sends the last row first, and each row from its last pixel.
    pub reverses_rows: bool,
    pub reverses_columns: bool,
    /// Empty with one chip.
    pub tiles: &'a [Tile],
    pub chip_selects: u8,
    /// CS stays low through a command and its data.
    pub holds_cs: bool,
    pub busy_is_high: bool,
    /// The opcode to send before each look at BUSY.
    pub busy_poll: Option<u8>,
    pub cs_per_byte: bool,
    pub sleeps_in_reset: bool,
    pub power_up_us: u32,
    pub reset_pulse_us: u32,
    pub reset_settle_us: u32,
    pub busy_start_us: u32,
    /// The longest wait of any mode.
    pub longest_wait: BusyTime,
    /// Its `init` stands in for a reset on a board with no reset wire.
    pub soft_reset: Program<'a>,
    /// See [`Program::idle_uses`].
    pub idle_uses: Uses,
}

impl Spec<'_> {
    pub const EMPTY: Self = Self {
        width: 0,
        height: 0,
        bits: 1,
        reverses_rows: false,
        reverses_columns: false,
        tiles: &[],
        chip_selects: 1,
        holds_cs: false,
        busy_is_high: false,
        busy_poll: None,
        cs_per_byte: false,
        sleeps_in_reset: false,
        power_up_us: 0,
        reset_pulse_us: 0,
        reset_settle_us: 0,
        busy_start_us: 0,
        longest_wait: BusyTime { worst_ms: 0, timeout_ms: 0 },
        soft_reset: Program::EMPTY,
        idle_uses: Uses::NONE,
    };

    /// The buffer that pixels pass through in any of these modes: none, if all go out as they are stored.
    pub const fn buffer_bytes(&self, mut programs: &[Program<'_>]) -> usize {
        let mut is_needed = self.reverses_pixels();
        while let [program, rest @ ..] = programs {
            is_needed |= program.uses.any(Uses::BUFFERED);
            programs = rest;
        }
        if is_needed { STACK_BYTES } else { 0 }
    }

    #[inline(always)]
    pub(crate) const fn reverses_pixels(&self) -> bool {
        self.reverses_rows || self.reverses_columns
    }

    /// The whole glass.
    #[inline(always)]
    pub(crate) fn glass(&self) -> Tile {
        let Self { width, height, reverses_rows, reverses_columns, .. } = *self;
        Tile { width, height, reverses_rows, reverses_columns, ..Tile::EMPTY }
    }

    #[inline(always)]
    pub(crate) fn row_bytes(&self) -> u16 {
        self.width.div_ceil(8) * u16::from(self.bits)
    }

    #[inline(always)]
    pub(crate) fn plane_bytes(&self) -> u32 {
        u32::from(self.row_bytes()) * u32::from(self.height)
    }
}

/// A panel, to the engine.
pub trait Facts<'a>: Copy + PixelBuffer {
    fn spec(self) -> &'a Spec<'a>;
    fn full(self) -> &'a Program<'a>;
    /// For a caller who gives no window. An empty program if the panel has no partial mode.
    fn partial(self) -> &'a Program<'a>;
}

/// The part of [`Facts`] that must have no lifetime, or rustc could not tell that futures are `Send`.
pub trait PixelBuffer {
    /// See [`Spec::buffer_bytes`].
    #[inline(always)]
    fn buffer() -> impl BufferSize {
        BufferOf::<STACK_BYTES>
    }
}

/// A panel that is known while compiling.
#[allow(missing_debug_implementations, reason = "no user names it")]
pub struct Fixed<P>(PhantomData<fn() -> P>);

impl<P> Fixed<P> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<P> Clone for Fixed<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Fixed<P> {}

// This holds for every lifetime, or rustc could not tell that the async driver's futures are `Send`.
impl<'a, P: Panel> Facts<'a> for Fixed<P> {
    #[inline(always)]
    fn spec(self) -> &'a Spec<'a> {
        P::SPEC
    }

    #[inline(always)]
    fn full(self) -> &'a Program<'a> {
        P::FULL
    }

    #[inline(always)]
    fn partial(self) -> &'a Program<'a> {
        P::WHOLE_PARTIAL
    }
}

impl<P: Panel> PixelBuffer for Fixed<P> {
    #[inline(always)]
    fn buffer() -> impl BufferSize {
        P::__pixel_buffer()
    }
}
