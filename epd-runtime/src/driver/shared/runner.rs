//! Executes byte code.

use core::mem::replace;

use super::Bus;
use super::engine::Engine;
use super::hardware::{Hardware, Outcome};
use super::overriding::{Load, Overriding};
use super::pixels::Extent;
use crate::driver::RegisterList;
use crate::driver::job::Job;
use crate::mode::Inputs;
use crate::program::code::{self, Instruction, Pause};
use crate::program::{Facts, Plan, Uses};

impl<'a, F: Facts<'a>, H: Hardware, U, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// Runs one of the job's sequences to its end, or up to the next plane of the picture, and leaves the `rest`.
        pub(super) fn run(
            &mut self,
            rest: &mut &'a [u8],
            job: &mut Job<impl Plan<'a>, impl Inputs>,
            overriding: Overriding,
        ) -> Outcome<H> {
            let (facts, plan, mut code) = (self.link.facts, job.plan, *rest);
            // A constant that a future stores would no longer fold, so this works it out anew each time.
            let uses = move || {
                if H::HAS_RESET { plan.uses() } else { plan.uses().and(facts.spec().soft_reset.uses) }
            };
            // Where to go on after a soft reset, which takes no overrides.
            let mut after_reset = None;
            // The last command was overridden, so the rest of its own parameters are dropped.
            let mut is_replaced = false;
            let mut sent = Ok(());
            loop {
                // A command that failed may have arrived. Its waits are kept, so that a power-off is heard.
                while let Some(pause) = code::next_pause(&mut code, uses()) {
                    match pause {
                        Pause::Chips(chips) => {
                            job.turn = None;
                            let (bus, holds_cs) =
                                (&mut self.link.hardware.parts().bus, facts.spec().holds_cs);
                            let selected = done_if!(uses().any(Uses::TILES), bus.select(chips, holds_cs));
                            sent = replace(&mut sent, Ok(())).and(selected);
                        }
                        Pause::Delay(microseconds) => {
                            done_if!(uses().any(Uses::DELAY), self.link.pause(microseconds), ());
                        }
                        Pause::Wait { step, time, must_move } => {
                            if must_move {
                                self.link.busy_has_moved = false;
                            }
                            let waited = done!(self.link.wait(time)).map_err(|fault| fault.after(step));
                            replace(&mut sent, Ok(())).and(waited)?;
                        }
                    }
                }
                if !H::HAS_RESET
                    && code.is_empty()
                    && let Some(after) = after_reset.take()
                {
                    code = after;
                    continue;
                }
                replace(&mut sent, Ok(()))?;
                // Nothing may come between decoding and the `match`, or the arms that `uses` rules out are
                // linked.
                let Some(instruction) = code::next(&mut code, uses()) else { break };
                match instruction {
                    Instruction::Send(opcode, parameters) => {
                        let (list, mode) = (&self.overrides, plan.program().id);
                        if let Some(load) = Load::of(list, mode, opcode, parameters)
                            && !overriding.is_refused::<O>()
                        {
                            is_replaced = false;
                            done_if!(O::LENGTH > 0, self.link.load_first(list, mode, load))?;
                        } else if overriding.applies::<O>() && (H::HAS_RESET || after_reset.is_none()) {
                            let sending = self.link.send_overridden(list, mode, opcode, parameters);
                            (is_replaced, sent) = done_if!(O::LENGTH > 0, sending, (false, Ok(())));
                        } else {
                            (is_replaced, sent) = (false, done!(self.link.send(opcode, parameters)));
                        }
                    }
                    Instruction::More(_) | Instruction::Patched(..) if O::LENGTH > 0 && is_replaced => {}
                    Instruction::More(parameters) => {
                        done_if!(uses().any(Uses::MORE), self.link.data(parameters))?
                    }
                    Instruction::Patched(bytes, patches) => {
                        let buffer = code::patched(bytes, patches, &job.variables(facts.spec()));
                        let bytes = buffer.get(..bytes.len()).unwrap_or_default();
                        done_if!(uses().any(Uses::PATCHED), self.link.data(bytes))?;
                    }
                    Instruction::Supplied(index) => {
                        if let Some((opcode, parameters)) = job.values.waveform(index.into()) {
                            done_if!(uses().any(Uses::SUPPLIED), self.link.send(opcode, parameters))?;
                        }
                    }
                    Instruction::Reset if H::HAS_RESET => done_if!(H::HAS_RESET, self.link.pulse_reset())?,
                    Instruction::Reset => {
                        after_reset = Some(replace(&mut code, facts.spec().soft_reset.init));
                    }
                    Instruction::Live => {
                        self.link.live = true;
                        if !overriding.is_refused::<O>() {
                            let (mode, in_init) = (plan.program().id, plan.program().init_opcodes);
                            sent = done_if!(
                                O::LENGTH > 0,
                                self.link.send_extras(&self.overrides, mode, Some(in_init))
                            );
                        }
                    }
                    Instruction::Tile(turn) => {
                        job.turn = Some(turn);
                        if job.share(facts.spec()).is_none() {
                            code::skip_tile(&mut code, uses());
                        }
                    }
                    Instruction::Fill(byte, framing) => {
                        let count = Extent::new(facts.spec(), job, framing).bytes();
                        done_if!(uses().any(Uses::FILL), self.link.repeat(byte, count))?;
                    }
                }
            }
            *rest = code;
            Ok(())
        }
    );
}
