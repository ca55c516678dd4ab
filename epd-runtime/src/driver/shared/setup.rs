//! Building a driver, and taking it apart.

use core::fmt;

use super::engine::{Engine, FixedEngine};
use super::{Bus, BusyPin, DelayNs};
use crate::bus::WiringOf;
use crate::driver::updates::Known;
use crate::mode::Partial;
use crate::program::Fixed;
use crate::{
    BoardOptions, ControlPin, Overrides, Panel, PartialUpdates, Parts, PlainBoard, Supports, WholeUpdates,
};

#[doc = driver_summary!()]
///
/// It owns its bus, pins and delay, and knows what state the panel is in. Every call wakes the panel if that
/// is needed. After an error the next call starts from a reset.
///
/// The last three type parameters are set by [`with_partial_updates`](Self::with_partial_updates),
/// [`with_board`](Self::with_board) and [`with_overrides`](Self::with_overrides), and cost nothing until
/// then.
pub struct Driver<P, B, Busy, Reset, Delay, U = WholeUpdates, Board = PlainBoard, O = ()> {
    pub(super) engine: FixedEngine<P, Parts<B, Busy, Reset, Delay, Board>, U, O>,
}

impl<P: Panel, B: Bus, Busy: BusyPin, Reset: ControlPin, Delay: DelayNs> Driver<P, B, Busy, Reset, Delay> {
    /// A driver that has not touched the panel yet. Pass [`NoPin`](crate::NoPin) for a missing wire.
    #[inline]
    pub const fn new(bus: B, busy: Busy, reset: Reset, delay: Delay) -> Self
    where
        B::Wiring: WiringOf<P>,
    {
        const {
            assert!(
                B::CHIP_SELECTS == P::SPEC.chip_selects as usize,
                "the bus must have as many CS lines as the panel: use `Spi4Chips` for several, and `Spi4` for one"
            );
        }
        Self { engine: Engine::new(Fixed::NEW, bus, busy, reset, delay, WholeUpdates) }
    }
}

impl<P, B, Busy, Reset, Delay, Board, O> Driver<P, B, Busy, Reset, Delay, WholeUpdates, Board, O> {
    /// Allows [`Partial`] updates.
    ///
    /// From here on, each refresh of the whole glass also writes the picture to the RAM that the partial mode
    /// compares with. The first update is a full one, unless [`restore`](Self::restore) or
    /// [`assume_ram_kept`](Self::assume_ram_kept) comes before it.
    #[inline]
    pub fn with_partial_updates(self) -> Driver<P, B, Busy, Reset, Delay, PartialUpdates, Board, O>
    where
        P: Supports<Partial>,
    {
        let Engine { link, state, program, overrides, .. } = self.engine;
        Driver { engine: Engine { link, state, program, updates: PartialUpdates::default(), overrides } }
    }
}

impl<P, B, Busy, Reset, Delay, Board, O> Driver<P, B, Busy, Reset, Delay, PartialUpdates, Board, O> {
    /// After this many partial updates in a row, makes the next one a full refresh, which clears ghosts.
    /// Without this there is no limit.
    #[must_use]
    #[inline]
    pub fn full_refresh_after(mut self, partial_updates: u16) -> Self {
        self.engine.updates.limit = partial_updates;
        self
    }

    /// Says that the panel still holds the glass and the RAM that an earlier driver with partial updates
    /// left, as when the microcontroller has slept and the panel has kept its supply.
    ///
    /// Where the RAM cannot have lasted, because the panel's sleep loses it or a power-enable pin cuts the
    /// supply, the next partial update is still a full one. [`restore`](Self::restore) works there too.
    #[inline]
    pub fn assume_ram_kept(&mut self) {
        self.engine.updates.known = Known::GlassAndRam;
    }
}

impl<P, B, Busy, Reset, Delay, U, O> Driver<P, B, Busy, Reset, Delay, U, PlainBoard, O> {
    /// Sets the options of a [`Board`](crate::Board): power-enable pin, reset pulse and watchdog.
    #[inline]
    pub fn with_board<Board: BoardOptions>(
        self,
        board: Board,
    ) -> Driver<P, B, Busy, Reset, Delay, U, Board, O> {
        Driver { engine: self.engine.with_board(board) }
    }
}

impl<P, B, Busy, Reset, Delay, U, Board> Driver<P, B, Busy, Reset, Delay, U, Board> {
    /// Changes registers for good: some [`Fields`](crate::register::Fields) of one, a whole one, or a tuple of
    /// those, where a later member wins.
    ///
    /// They act wherever `init` or `update` sends the register. One that a mode does not send goes out before
    /// the high voltages come on, or else at the end of `init`. A call whose picture they would spoil sends
    /// nothing, and returns an error that names the field.
    #[inline]
    pub fn with_overrides<O: Overrides<P>>(
        self,
        overrides: O,
    ) -> Driver<P, B, Busy, Reset, Delay, U, Board, O> {
        Driver { engine: self.engine.with_overrides(overrides) }
    }
}

impl<P, B, Busy, Reset, Delay, U, Board, O> Driver<P, B, Busy, Reset, Delay, U, Board, O> {
    /// The registers given to [`with_overrides`](Self::with_overrides).
    pub fn overrides(&self) -> &O {
        &self.engine.overrides
    }

    /// The same, to change. The next update uses the new values.
    pub fn overrides_mut(&mut self) -> &mut O {
        self.engine.state.outdate_init();
        &mut self.engine.overrides
    }

    /// Whether BUSY has been seen active since the last reset, or the start of the last refresh.
    ///
    /// `false` after an update means a bad contact, or no BUSY pin. The update has still had its time: until
    /// BUSY moves, each wait lasts the description's worst case.
    pub fn busy_has_moved(&self) -> bool {
        self.engine.link.busy_has_moved
    }

    /// Gives back the bus, the pins and the delay, and leaves the panel as it is: call
    /// [`sleep`](Self::sleep) first if it is awake.
    #[inline]
    pub fn release(self) -> Parts<B, Busy, Reset, Delay, Board> {
        self.engine.link.hardware
    }
}

impl<P, B, Busy, Reset, Delay, U: fmt::Debug, Board, O> fmt::Debug
    for Driver<P, B, Busy, Reset, Delay, U, Board, O>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver")
            .field("phase", &self.engine.state.phase)
            .field("updates", &self.engine.updates)
            .finish_non_exhaustive()
    }
}
