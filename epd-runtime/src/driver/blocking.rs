//! The shared source as blocking code.

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::{SpiBus, SpiDevice};

use crate::BusyPin;
use crate::bus::{Bus, ReadBus};
use crate::screen::Screen;

/// Declares a function that does I/O.
macro_rules! io {
    ($function:item) => {
        $function
    };
}

/// Declares a function that does I/O, and that users see.
macro_rules! public_io {
    ($function:item) => {
        $function
    };
}

/// Declares a function whose body is one call that does I/O.
macro_rules! forward_io {
    ($function:item) => {
        #[inline]
        $function
    };
}

/// Calls a function that does I/O.
macro_rules! done {
    ($call:expr) => {
        $call
    };
}

/// Calls it if a condition holds that is known while compiling.
macro_rules! done_if {
    ($condition:expr, $call:expr) => {
        done_if!($condition, $call, Ok(()))
    };
    ($condition:expr, $call:expr, $otherwise:expr) => {
        if $condition { $call } else { $otherwise }
    };
}

macro_rules! driver_summary {
    () => {
        "A blocking driver for the panel `P`, which a generated module calls `Driver`."
    };
}

#[path = "shared/api.rs"]
mod api;
#[path = "shared/buses.rs"]
mod buses;
#[path = "shared/chip_selects.rs"]
mod chip_selects;
#[path = "shared/commands.rs"]
mod commands;
#[path = "deferred.rs"]
mod deferred;
#[path = "shared/engine.rs"]
mod engine;
#[path = "shared/hardware.rs"]
mod hardware;
#[path = "shared/link.rs"]
mod link;
#[path = "shared/overriding.rs"]
mod overriding;
#[path = "shared/pixels.rs"]
mod pixels;
#[path = "shared/readable.rs"]
mod readable;
#[path = "shared/refresh.rs"]
mod refresh;
#[path = "shared/registers.rs"]
mod registers;
#[path = "shared/resume.rs"]
mod resume;
#[path = "shared/runner.rs"]
mod runner;
#[path = "shared/screen.rs"]
mod screen;
#[path = "shared/setup.rs"]
mod setup;
#[path = "shared/waits.rs"]
mod waits;
#[path = "shared/wrappers.rs"]
mod wrappers;

pub use deferred::Pending;
pub use engine::Engine;
pub use setup::Driver;

const IS_ASYNC: bool = false;

/// Blocking code cannot sleep on an edge, and never calls this.
#[inline(always)]
fn await_level(_busy: &mut impl BusyPin, _high: bool, _delay: &mut impl DelayNs, _ms: u32) -> Option<bool> {
    None
}
