//! The driver. The files under `shared/` are compiled twice, as blocking and as async code.
//!
//! From the outside in:
//!
//! | Files | Job |
//! |---|---|
//! | `setup`, `api`, `registers`, `screen`, `resume` | The typed surface |
//! | `refresh`, `commands`, `engine` | Choose the sequences, and track the panel's [state] |
//! | `runner`, `overriding` | Execute byte code, up to a plane |
//! | `pixels`, `tiles` | Stream a plane of the picture |
//! | `link`, `waits`, `buses`, `chip_selects`, `readable`, `wrappers` | Move the wires |
//!
//! Only the blocking driver has `deferred`. `benches/firmware/sizes.tsv` holds the code to its size.

#![allow(clippy::duplicate_mod, reason = "one source text gives both drivers")]

pub(crate) mod asynch;
pub(crate) mod blocking;
mod job;
#[allow(missing_docs, reason = "only `Overrides` is for users")]
mod overrides;
mod retained;
mod state;
mod stream;
mod updates;

pub use overrides::{Change, Overrides, RegisterList};
pub use retained::Resumed;
pub use updates::{AllowedBy, Incremental, PartialUpdates, Updates, Whole, WholeUpdates};

/// What a driver was made of.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parts<Bus, Busy, Reset, Delay, Board> {
    /// The bus, whose own `release` gives the SPI device and its pins.
    pub bus: Bus,
    /// The BUSY pin.
    pub busy: Busy,
    /// The reset pin.
    pub reset: Reset,
    /// The delay.
    pub delay: Delay,
    /// The board's options, whose own `release` gives the power-enable pin.
    pub board: Board,
}
