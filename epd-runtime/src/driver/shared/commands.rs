//! Single commands from the user, and what they do to the driver's knowledge of the controller.

use super::engine::{CommonJob, Engine};
use super::hardware::{Hardware, Outcome};
use super::link::LONGEST_TRANSFER;
use super::{Bus, ReadBus};
use crate::bus::Fault;
use crate::driver::state::Phase;
use crate::driver::updates::Known;
use crate::driver::{RegisterList, Updates};
use crate::program::{Facts, Program};
use crate::register::Effects;
use crate::{Error, Step};

impl<'a, F: Facts<'a>, H: Hardware, U: Updates, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// Sends a command after `init`, so that the next update in this mode does not undo it.
        pub(super) fn command(
            &mut self,
            opcode: u8,
            parameters: &[u8],
            stream: &[u8],
            effects: Effects,
        ) -> Result<(), Error<H::Error>> {
            if effects.sleeps && !H::HAS_RESET {
                return Err(Error::NoResetPin);
            }
            let full = self.link.facts.full();
            if !effects.sleeps && !effects.powers_off {
                self.judge_overrides(self.awake_program().unwrap_or(full))?;
            }
            let mut job = done!(self.idle_job(full, !self.state.phase.takes_commands()))?;
            if effects.sleeps {
                done!(self.rest(&mut job))?;
            }
            let before = self.begin(&effects);
            let sent = done!(self.send_and_wait(opcode, parameters, stream, &effects));
            done!(self.or_make_safe(sent, &mut job))?;
            if effects.powers_off || effects.resets {
                self.link.live = false;
            }
            self.state.phase = match () {
                // Which sleep it was is not known, nor whether a power-enable pin should follow.
                () if effects.sleeps => Phase::Unknown,
                () if effects.powers_off || effects.resets || effects.changes_ram => Phase::Manual,
                () => before,
            };
            Ok(())
        }
    );

    io!(
        fn send_and_wait(
            &mut self,
            opcode: u8,
            parameters: &[u8],
            stream: &[u8],
            effects: &Effects,
        ) -> Outcome<H> {
            let mut sent = done!(self.link.send(opcode, parameters));
            for piece in stream.chunks(LONGEST_TRANSFER) {
                if sent.is_ok() {
                    sent = done!(self.link.data(piece));
                }
            }
            if self.link.facts.spec().holds_cs {
                sent = sent.and(done!(self.link.hardware.parts().bus.select(u8::MAX, true)));
            }
            done!(self.link.await_late_busy(effects));
            // A command that failed may have arrived.
            match effects.busy {
                Some(time) => {
                    sent.and(done!(self.link.wait(time)).map_err(|fault| fault.after(step_of(effects))))
                }
                None => sent,
            }
        }
    );

    io!(
        /// Reads a reply. High voltages that come on for this alone go off again.
        pub(super) fn read(
            &mut self,
            opcode: u8,
            dummy: usize,
            reply: &mut [u8],
            effects: Effects,
        ) -> Outcome<H>
        where
            H::Bus: ReadBus,
        {
            let wakes = !self.state.phase.is_awake() || (effects.needs_power && !self.link.live);
            // Waking in another mode could cost the old image.
            let in_step = self.updates.tracked().is_some_and(|updates| updates.known == Known::GlassAndRam);
            let mode = if in_step { self.link.facts.partial() } else { self.link.facts.full() };
            let mut job = done!(self.idle_job(mode, wakes))?;
            let before = self.begin(&effects);
            let read = done!(self.link.read(opcode, &effects, dummy, reply));
            done!(self.or_make_safe(read, &mut job))?;
            self.state.phase = before;
            if wakes { done!(self.rest(&mut job)) } else { Ok(()) }
        }
    );

    io!(
        /// The mode that the panel is in, or else `default`.
        fn idle_job(
            &mut self,
            default: &'a Program<'a>,
            run_init: bool,
        ) -> Result<CommonJob<'a, F, U>, Fault<H::Error>> {
            // The caller's temperature and waveforms were not kept, so an `init` with them cannot be
            // repeated.
            let current = self.awake_program().filter(|program| !(run_init && program.init_varies));
            let mut job = self.common_job(current.unwrap_or(default));
            if run_init {
                done!(self.make_ready(&mut job))?;
            }
            Ok(job)
        }
    );

    /// Assumes the worst of a command that is about to go out, and returns the phase before it.
    fn begin(&mut self, effects: &Effects) -> Phase {
        if effects.refreshes {
            self.lose_track();
        } else if effects.changes_ram || effects.resets {
            self.lose_ram();
        }
        self.link.live |= effects.powers_on;
        let during = if effects.refreshes { Phase::Refreshing } else { Phase::Unknown };
        core::mem::replace(&mut self.state.phase, during)
    }
}

fn step_of(effects: &Effects) -> Step {
    match effects {
        Effects { refreshes: true, .. } => Step::Refresh,
        Effects { resets: true, .. } => Step::Reset,
        Effects { powers_on: true, .. } => Step::PowerOn,
        Effects { powers_off: true, .. } => Step::PowerOff,
        _ => Step::Command,
    }
}
