//! The shared source as async code.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::{SpiBus, SpiDevice};

use crate::AsyncBusyPin as BusyPin;
use crate::bus::{AsyncBus as Bus, AsyncReadBus as ReadBus};
use crate::screen::AsyncScreen as Screen;

/// Declares a function that does I/O. The future of an `async fn` would hold each argument twice. Inlining hints
/// are for blocking code: a `poll` that is inlined costs more flash than it saves.
macro_rules! io {
    (
        $(#[doc = $doc:literal])* $(#[inline $($hint:tt)?])?
        $visibility:vis fn $name:ident $(<$generic:ident: $bound:path>)? ($($arguments:tt)*) $(-> $result:ty)?
        $(where $bus:ty: $bus_bound:path,)? $body:block
    ) => {
        $(#[doc = $doc])*
        #[allow(clippy::manual_async_fn, unused_parens)]
        $visibility fn $name $(<$generic: $bound>)? ($($arguments)*) -> impl Future<Output = ($($result)?)>
        $(where $bus: $bus_bound)?
        {
            #[inline(never)]
            async move $body
        }
    };
    // With more generic parameters than that rule can take apart.
    ($($function:tt)*) => {
        public_io!($($function)*);
    };
}

/// Declares a function that does I/O, and that users see.
macro_rules! public_io {
    ($(#[doc = $doc:literal])* $(#[inline $($hint:tt)?])? $visibility:vis fn $($rest:tt)*) => {
        $(#[doc = $doc])* $visibility async fn $($rest)*
    };
}

/// Declares a function whose body is one call that does I/O. It then adds nothing to that call's future.
macro_rules! forward_io {
    (
        $(#[doc = $doc:literal])*
        $visibility:vis fn $name:ident $(<$generic:ident: $bound:path>)? ($($arguments:tt)*) -> $result:ty
        $(where $bounded:ty: $other_bound:path,)? $body:block
    ) => {
        $(#[doc = $doc])*
        #[inline]
        $visibility fn $name $(<$generic: $bound>)? ($($arguments)*) -> impl Future<Output = $result>
        $(where $bounded: $other_bound)? $body
    };
}

/// Calls a function that does I/O.
macro_rules! done {
    ($call:expr) => {
        $call.await
    };
}

/// Calls it if a condition holds that is known while compiling. Each `await` can be reached from where a future
/// resumes, so behind a plain `if false` it would still be linked.
macro_rules! done_if {
    ($condition:expr, $call:expr) => {
        done_if!($condition, $call, Ok(()))
    };
    ($condition:expr, $call:expr, $otherwise:expr) => {
        if $condition {
            let mut future = core::pin::pin!($call);
            core::future::poll_fn(move |context| match $condition {
                true => future.as_mut().poll(context),
                false => core::task::Poll::Pending,
            })
            .await
        } else {
            $otherwise
        }
    };
}

macro_rules! driver_summary {
    () => {
        "An async driver for the panel `P`, which a generated module calls `AsyncDriver`. It sends the same \
         bytes as the blocking one, and any of its futures may be dropped."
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

pub use setup::Driver;

const IS_ASYNC: bool = true;

/// Whether BUSY reaches a level within `ms`, or `None` if the pin fails.
async fn await_level(busy: &mut impl BusyPin, high: bool, delay: &mut impl DelayNs, ms: u32) -> Option<bool> {
    let mut timer = pin!(delay.delay_ns(ms * 1_000_000));
    loop {
        {
            let mut edge = pin!(busy.reach(high));
            let first = poll_fn(|context| match timer.as_mut().poll(context) {
                Poll::Ready(()) => Poll::Ready(Some(false)),
                Poll::Pending => edge.as_mut().poll(context).map(|outcome| outcome.map(|()| true)),
            });
            if !first.await? {
                return Some(false);
            }
        }
        // `Wait` resolves even if the pin has switched back.
        if !busy.is_at(!high)? {
            return Some(true);
        }
    }
}
