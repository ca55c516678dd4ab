//! Letting time pass, and waiting for BUSY.
//!
//! There is no clock: time is the sum of the delays that were asked for.

use super::hardware::{Hardware, Outcome};
use super::link::Link;
use super::{Bus, DelayNs, IS_ASYNC, await_level};
use crate::board::sealed::{Input, Options};
use crate::bus::Fault;
use crate::program::{BusyTime, Facts};
use crate::register::Effects;
use crate::{Parts, Pin};

/// The longest that a wait leaves the watchdog unfed.
const FEED_MS: u32 = 100;
const FEED_US: u32 = FEED_MS * 1_000;
/// Between two looks at BUSY, once a wait has lasted this long. An RTOS rounds each delay up to its tick,
/// commonly this long, so shorter ones would stretch a timeout many times over.
const POLL_MS: u32 = 10;
/// An idle level that does not last this long is a spike.
const SPIKE_US: u32 = 100;
/// The longest sleep on an edge of BUSY, and so the most time that one spike can hide from the timeout.
const EDGE_MS: u32 = 1_000;

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        /// Inlined, since it is usually known to be short and is then a single call.
        #[inline(always)]
        pub fn pause(&mut self, mut microseconds: u32) {
            loop {
                self.hardware.parts().board.feed_watchdog();
                done!(self.hardware.parts().delay.delay_ns(microseconds.min(FEED_US) * 1_000));
                if microseconds <= FEED_US {
                    break;
                }
                microseconds -= FEED_US;
            }
        }
    );

    io!(
        /// Lets the time pass that some commands take to raise BUSY.
        pub fn await_late_busy(&mut self, effects: &Effects) {
            if effects.late_busy_us > 0 {
                done!(self.pause(effects.late_busy_us));
            }
        }
    );

    io!(
        /// Lets the worst case pass, in place of watching BUSY.
        pub fn sit_out(&mut self, time: BusyTime) {
            let mut left_ms = time.worst_ms;
            while left_ms > 0 {
                let part_ms = left_ms.min(FEED_MS);
                self.hardware.parts().board.feed_watchdog();
                done!(self.hardware.parts().delay.delay_ns(part_ms * 1_000_000));
                left_ms -= part_ms;
            }
        }
    );

    io!(
        /// Waits until the controller has finished a step.
        ///
        /// A BUSY that has not moved may be a bad contact, and gets the worst case. So does one that cannot be
        /// read: the controller is at work all the same, and would ignore a power-off.
        pub fn wait(&mut self, time: BusyTime) -> Outcome<H> {
            done_if!(!H::HAS_BUSY, self.sit_out(time), ());
            if !H::HAS_BUSY {
                return Ok(());
            }
            let facts = self.facts;
            let mut trusts_edges = IS_ASYNC && facts.spec().busy_poll.is_none();
            let (mut waited_ms, mut least_ms) = (0, if self.busy_has_moved { 0 } else { time.worst_ms });
            let mut outcome = Ok(());
            // An idle level right after the command only means that BUSY has not started yet.
            done!(self.pause(facts.spec().busy_start_us));
            loop {
                let is_busy = done!(self.is_busy()).unwrap_or_else(|fault| {
                    (outcome, least_ms) = (Err(fault), time.worst_ms);
                    false
                });
                if is_busy {
                    (self.busy_has_moved, least_ms) = (true, 0);
                    if waited_ms >= time.timeout_ms {
                        return outcome.and(Err(Fault::TIMEOUT));
                    }
                } else if waited_ms >= least_ms {
                    return outcome;
                }
                if is_busy && trusts_edges {
                    let most_ms = if H::HAS_WATCHDOG { FEED_MS } else { EDGE_MS };
                    let part_ms = most_ms.min(time.timeout_ms - waited_ms);
                    let Parts { busy, delay, .. } = self.hardware.parts();
                    match done!(await_level(busy, !facts.spec().busy_is_high, delay, part_ms)) {
                        Some(false) => waited_ms += part_ms,
                        // Nothing tells when an edge came. Should it be a spike, looks keep time from here on.
                        Some(true) => trusts_edges = false,
                        None => (outcome, trusts_edges) = (Err(Fault::pin(Pin::Busy)), false),
                    }
                } else {
                    let part_ms = if waited_ms < POLL_MS { 1 } else { POLL_MS };
                    done!(self.hardware.parts().delay.delay_ns(part_ms * 1_000_000));
                    waited_ms += part_ms;
                }
            }
        }
    );

    io!(
        /// Whether BUSY is active, or idle only for a spike.
        #[inline(always)]
        pub fn is_busy(&mut self) -> Result<bool, Fault<H::Error>> {
            self.hardware.parts().board.feed_watchdog();
            let facts = self.facts;
            if let Some(opcode) = facts.spec().busy_poll {
                done!(self.hardware.parts().bus.command(opcode))?;
            }
            if self.look()? {
                return Ok(true);
            }
            done!(self.hardware.parts().delay.delay_ns(SPIKE_US * 1_000));
            self.look()
        }
    );

    /// Whether BUSY is active at this instant.
    #[inline(always)]
    pub fn look(&mut self) -> Result<bool, Fault<H::Error>> {
        self.hardware.parts().busy.is_at(self.facts.spec().busy_is_high).ok_or(Fault::pin(Pin::Busy))
    }
}
