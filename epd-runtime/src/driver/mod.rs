//! The driver. The files under `shared/` are compiled twice, as blocking and as async code.
//!
//! From the outside in:
//!
//! | Files | Job |
//! |---|---|
//! | `setup`, `api`, `registers`, `screen`, `resume` | The typed surface |
//! | `refresh`, `commands`, `engine` | Choose the sequences, and track the panel's [state] |
//! | `runner`, `overriding` | Execute byte code, up to a plane |
//! | `pixels` | Send a plane of the picture, in the pieces of a `stream` |
//! | `link`, `waits`, `hardware`, `buses`, `chip_selects`, `readable`, `wrappers` | Move the wires |
//!
//! Only the blocking driver has `deferred`. What does no I/O is outside `shared/`, and is compiled once.
//!
//! A future is as large as its deepest chain of calls, whether a panel takes it or not. So few of these functions
//! nest, and they keep little across a call. CI compares flash and futures with `benches/firmware/sizes.tsv`.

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
