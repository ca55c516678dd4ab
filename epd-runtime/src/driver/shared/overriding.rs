//! Sends the overrides that replace no command of a sequence.

use super::engine::Engine;
use super::hardware::{Hardware, Outcome};
use crate::driver::RegisterList;
use crate::driver::overrides::sending::{Occasion, extra};
use crate::program::{BufferSize, Facts, Plan};

impl<'a, F: Facts<'a>, H: Hardware, U, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// For a load, that is: load from OTP in a pass of its own, lay the overrides over it, and choose the
        /// other stages. Each step looks the load up anew, so that a future does not hold it.
        #[inline(always)]
        pub(super) fn send_extras(&mut self, plan: impl Plan<'a>, occasion: Occasion) -> Outcome<H> {
            if let Some((opcode, [stages, _])) = occasion.passes(&self.overrides, plan) {
                done!(self.link.send(opcode, &[stages]))?;
            }
            if let Some(start) = occasion.reload(&self.overrides, plan).map(|reload| reload.start) {
                done!(self.link.send(start, &[]))?;
            }
            if let Some(time) = occasion.reload(&self.overrides, plan).map(|reload| reload.time) {
                done!(self.link.wait(time))?;
            }
            for index in 0..O::LENGTH {
                let mut merged = O::__merge_buffer().uncleared();
                if let Some((opcode, parameters)) =
                    extra(&self.overrides, index, plan.program(), occasion, merged.as_mut())
                {
                    done!(self.link.send(opcode, parameters))?;
                }
            }
            match occasion.passes(&self.overrides, plan) {
                Some((opcode, [_, stages])) => done!(self.link.send(opcode, &[stages])),
                None => Ok(()),
            }
        }
    );
}
