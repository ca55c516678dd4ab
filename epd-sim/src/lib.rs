//! A simulated e-paper controller and its glass, behind the `embedded-hal` traits.
//!
//! A [`Simulator`] is made from a panel description. It hands out the bus, pins and delay that a driver
//! needs, runs on a virtual clock, and shows what the driver did: the [`Picture`] on the glass, each
//! protocol [`Fault`], and the [`Trace`] of the wires.
//!
//! ```
//! use epd_sim::{FaultKind, Simulator, Trace};
//!
//! let sim = Simulator::new("gdew029z10")?;
//! let faults = sim.replay(&Trace::parse(b"C 12")?)?;
//! assert_eq!(faults[0].kind(), FaultKind::NoPower);
//! # Ok::<(), epd_sim::Error>(())
//! ```

mod board;
mod chip;
mod clock;
#[doc(hidden)]
pub mod diff;
mod error;
mod fault;
mod inject;
mod picture;
mod recorder;
mod replay;
mod simulator;
mod tiles;
mod timers;
mod trace;
mod wires;

pub use chip::{PixelDrive, Ram, Refresh};
pub use clock::block_on;
/// A colour that a glass can show.
#[doc(inline)]
pub use epd_codegen::model::Color;
#[doc(hidden)]
pub use epd_dynamic::engine as dynamic;
pub use error::{BusError, Error};
pub use fault::{Fault, FaultKind};
pub use picture::Picture;
pub use recorder::Counts;
#[doc(hidden)]
pub use replay::Played;
pub use simulator::Simulator;
pub use trace::{Event, Trace};
pub use wires::{Bus, BusyPin, Delay, Pin, Spi};
