//! Executes byte code.

use core::marker::PhantomData;
use core::mem::replace;

use super::Bus;
use super::engine::Engine;
use super::hardware::{Hardware, Outcome};
use crate::driver::RegisterList;
use crate::driver::job::Job;
use crate::driver::overrides::sending::{Occasion, Overriding, replacement};
use crate::driver::stream::Cutout;
use crate::mode::Inputs;
use crate::program::code::{self, Instruction, Pause};
use crate::program::{BufferSize, Facts, Plan, Spec, Uses};

impl<'a, F: Facts<'a>, H: Hardware, U, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// Runs one of the job's sequences to its end, or up to the next plane of the picture, and leaves the `rest`.
        pub(super) fn run(
            &mut self,
            rest: &mut &'a [u8],
            job: &mut Job<impl Plan<'a>, impl Inputs>,
            overriding: Overriding,
        ) -> Outcome<H> {
            let (facts, mut cursor) = (self.link.facts, Cursor::new(rest));
            // A command that failed may have arrived. Its waits are kept, so that a power-off is heard.
            let mut sent = Ok(());
            loop {
                let repertoire = Repertoire::<F, H, _>(facts, job.plan, PhantomData);
                if let Some(pause) = code::next_pause(&mut cursor.code, repertoire.uses()) {
                    match pause {
                        Pause::Chips(chips) => {
                            job.turn = None;
                            let bus = &mut self.link.hardware.parts().bus;
                            let selected = done_if!(
                                repertoire.has(Uses::TILES),
                                bus.select(chips, facts.spec().holds_cs)
                            );
                            sent = replace(&mut sent, Ok(())).and(selected);
                        }
                        Pause::Delay(time) => {
                            done_if!(repertoire.has(Uses::DELAY), self.link.pause(time), ())
                        }
                        Pause::Wait { step, time, must_move } => {
                            if must_move {
                                self.link.busy_has_moved = false;
                            }
                            let waited = done!(self.link.wait(time)).map_err(|fault| fault.after(step));
                            replace(&mut sent, Ok(())).and(waited)?;
                        }
                    }
                    continue;
                }
                if !H::HAS_RESET && cursor.leaves_soft_reset() {
                    continue;
                }
                replace(&mut sent, Ok(()))?;
                // Nothing may come between decoding and the `match`, or the arms that are ruled out are linked.
                let Some(instruction) = code::next(&mut cursor.code, repertoire.uses()) else { break };
                match instruction {
                    Instruction::Send(opcode, own) => {
                        let (list, mode) = (&self.overrides, job.plan.program().id);
                        if let Some(load) = Occasion::of_command(list, mode, opcode, own)
                            && !overriding.is_refused::<O>()
                        {
                            sent = done_if!(O::LENGTH > 0, self.send_extras(job.plan, load));
                            continue;
                        }
                        let (mut parameters, mut merged) = (own, O::__merge_buffer().uncleared());
                        if overriding.applies::<O>()
                            && (H::HAS_RESET || !cursor.is_in_soft_reset())
                            && let Some(replaced) = replacement(list, mode, opcode, own, merged.as_mut())
                        {
                            parameters = replaced;
                            code::skip_parameters(&mut cursor.code, repertoire.uses());
                        }
                        sent = done!(self.link.send(opcode, parameters));
                    }
                    Instruction::More(bytes) => done_if!(repertoire.has(Uses::MORE), self.link.data(bytes))?,
                    Instruction::Patched(bytes, patches) => {
                        let buffer = code::patched(bytes, patches, &job.variables(facts.spec()));
                        let bytes = buffer.get(..bytes.len()).unwrap_or_default();
                        done_if!(repertoire.has(Uses::PATCHED), self.link.data(bytes))?;
                    }
                    Instruction::Supplied(index) => {
                        if let Some((opcode, parameters)) = job.values.waveform(index.into()) {
                            done_if!(repertoire.has(Uses::SUPPLIED), self.link.send(opcode, parameters))?;
                        }
                    }
                    Instruction::Reset if H::HAS_RESET => done_if!(H::HAS_RESET, self.link.pulse_reset())?,
                    Instruction::Reset => cursor.enter_soft_reset(facts.spec()),
                    Instruction::Live => {
                        self.link.live = true;
                        if !overriding.is_refused::<O>() {
                            sent = done_if!(O::LENGTH > 0, self.send_extras(job.plan, Occasion::Live));
                        }
                    }
                    Instruction::Tile(turn) => {
                        job.turn = Some(turn);
                        if job.share(facts.spec()).is_none() {
                            code::skip_tile(&mut cursor.code, repertoire.uses());
                        }
                    }
                    Instruction::Fill(byte, framing) => {
                        let count = Cutout::new(facts.spec(), job, framing).bytes();
                        done_if!(repertoire.has(Uses::FILL), self.link.repeat(byte, count, F::buffer()))?;
                    }
                }
            }
            *rest = cursor.code;
            Ok(())
        }
    );
}

/// The optional instructions that a plan can meet on this hardware. It works them out at each use, since a
/// constant that a future stores would no longer fold.
struct Repertoire<F, H, P>(F, P, PhantomData<fn() -> H>);

impl<F: Copy, H, P: Copy> Clone for Repertoire<F, H, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Copy, H, P: Copy> Copy for Repertoire<F, H, P> {}

impl<'a, F: Facts<'a>, H: Hardware, P: Plan<'a>> Repertoire<F, H, P> {
    #[inline(always)]
    fn uses(self) -> Uses {
        let Self(facts, plan, _) = self;
        if H::HAS_RESET { plan.uses() } else { plan.uses().or(facts.spec().soft_reset.uses) }
    }

    #[inline(always)]
    fn has(self, uses: Uses) -> bool {
        self.uses().any(uses)
    }
}

/// The place in a sequence. With no reset pin, a soft reset is run in place of each reset.
struct Cursor<'a> {
    code: &'a [u8],
    after_soft_reset: Option<&'a [u8]>,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn new(code: &'a [u8]) -> Self {
        Self { code, after_soft_reset: None }
    }

    #[inline(always)]
    fn enter_soft_reset(&mut self, spec: &Spec<'a>) {
        self.after_soft_reset = Some(replace(&mut self.code, spec.soft_reset.init));
    }

    #[inline(always)]
    fn is_in_soft_reset(&self) -> bool {
        self.after_soft_reset.is_some()
    }

    /// Goes back to the sequence if the soft reset has ended, and says so.
    #[inline(always)]
    fn leaves_soft_reset(&mut self) -> bool {
        let Some(after) = self.after_soft_reset.take_if(|_| self.code.is_empty()) else { return false };
        self.code = after;
        true
    }
}
