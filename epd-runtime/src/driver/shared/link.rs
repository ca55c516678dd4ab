//! The wires to one panel: commands, reads, reset and supply.

use embedded_hal::digital::PinState;

use super::hardware::{Hardware, Outcome};
use super::{Bus, ReadBus};
use crate::Pin;
use crate::board::sealed::{Options, Output};
use crate::bus::Fault;
use crate::program::{Facts, Spec};
use crate::register::Effects;

/// The most bytes in one transfer. The DMA of an STM32 counts to 16 bits, and its HAL panics beyond that.
pub(super) const LONGEST_TRANSFER: usize = u16::MAX as usize;

pub(super) struct Link<F, H> {
    pub facts: F,
    pub hardware: H,
    /// The high voltages may be on.
    pub live: bool,
    /// BUSY has been seen active since the last reset or update, so its idle level can be believed.
    pub busy_has_moved: bool,
}

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        #[inline(never)]
        pub fn send(&mut self, opcode: u8, mut parameters: &[u8]) -> Outcome<H> {
            let mut sent = done!(self.hardware.parts().bus.command(opcode));
            // A call of `data` would deepen every future.
            while !parameters.is_empty()
                && let Ok(()) = sent
            {
                let piece = take_transfer(self.facts.spec(), &mut parameters);
                sent = done!(self.hardware.parts().bus.data(piece));
                // Tells the optimiser that on most panels this is no loop.
                if parameters.is_empty() {
                    break;
                }
            }
            sent
        }
    );

    io!(
        pub fn data(&mut self, mut bytes: &[u8]) -> Outcome<H> {
            while !bytes.is_empty() {
                let piece = take_transfer(self.facts.spec(), &mut bytes);
                done!(self.hardware.parts().bus.data(piece))?;
                // As in `send`.
                if bytes.is_empty() {
                    break;
                }
            }
            Ok(())
        }
    );

    #[inline(always)]
    pub fn set_reset(&mut self, level: PinState) -> Outcome<H> {
        self.hardware.parts().reset.drive(level).ok_or(Fault::pin(Pin::Reset))
    }

    io!(
        #[inline(never)]
        pub fn pulse_reset(&mut self) -> Outcome<H> {
            self.set_reset(PinState::Low)?;
            let own_pulse_us = self.hardware.parts().board.own_reset_pulse_us();
            done!(self.pause(own_pulse_us.unwrap_or(self.facts.spec().reset_pulse_us)));
            // Most controllers hold BUSY active during a reset, which tests the contact.
            let looked = if H::HAS_BUSY { self.look() } else { Ok(false) };
            self.set_reset(PinState::High)?;
            done!(self.pause(self.facts.spec().reset_settle_us));
            self.busy_has_moved = looked?;
            Ok(())
        }
    );

    io!(
        /// Gives a supply that may just have come on its time. Some boards keep it off while reset is low.
        #[inline]
        pub fn power_up(&mut self) -> Outcome<H> {
            self.hardware.parts().board.switch_supply(true).ok_or(Fault::pin(Pin::Power))?;
            self.set_reset(PinState::High)?;
            done!(self.pause(self.facts.spec().power_up_us));
            Ok(())
        }
    );

    io!(
        /// For a board with a power-enable pin.
        #[inline]
        pub fn cut_supply(&mut self) -> Outcome<H> {
            let cut = self.hardware.parts().board.switch_supply(false).ok_or(Fault::pin(Pin::Power));
            // A high pin would feed the controller through its protection diode.
            let reset = self.set_reset(PinState::Low);
            cut.and(reset).and(done!(self.hardware.parts().bus.lower_pins()))
        }
    );

    io!(
        /// Reads the reply to a command, with CS low throughout.
        pub fn read(&mut self, opcode: u8, effects: &Effects, dummy: usize, reply: &mut [u8]) -> Outcome<H>
        where
            H::Bus: ReadBus,
        {
            let read = done!(self.read_selected(opcode, effects, dummy, reply));
            read.and(done!(self.hardware.parts().bus.end_read()))
        }
    );

    io!(
        fn read_selected(
            &mut self,
            opcode: u8,
            effects: &Effects,
            dummy: usize,
            reply: &mut [u8],
        ) -> Outcome<H>
        where
            H::Bus: ReadBus,
        {
            let started = done!(self.hardware.parts().bus.start_read(opcode));
            // A command that failed may have arrived.
            done!(self.await_late_busy(effects));
            let waited = match effects.busy {
                // The command that updates BUSY would end the read.
                Some(time) if self.facts.spec().busy_poll.is_some() => {
                    done!(self.sit_out(time));
                    Ok(())
                }
                Some(time) => done!(self.wait(time)),
                None => Ok(()),
            };
            started.and(waited)?;
            for _ in 0..dummy {
                done!(self.hardware.parts().bus.read(&mut [0]))?;
            }
            for piece in reply.chunks_mut(LONGEST_TRANSFER) {
                done!(self.hardware.parts().bus.read(piece))?;
            }
            Ok(())
        }
    );
}

/// Takes what one transfer can send off the front of `bytes`. On most panels that is all of them.
#[inline(always)]
fn take_transfer<'b>(spec: &Spec<'_>, bytes: &mut &'b [u8]) -> &'b [u8] {
    let is_large = spec.plane_bytes() > LONGEST_TRANSFER as u32;
    let most = if spec.cs_per_byte { Some(1) } else { is_large.then_some(LONGEST_TRANSFER) };
    let piece;
    (piece, *bytes) = most.and_then(|most| bytes.split_at_checked(most)).unwrap_or((bytes, &[]));
    piece
}
