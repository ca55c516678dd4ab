//! The buses that wrap another.

use super::buses::convert;
use super::{Bus, ReadBus};
use crate::bus::{Fault, Limited, Staged};
use crate::program::STACK_BYTES;

impl<B: Bus> Bus for Limited<B> {
    type Error = B::Error;
    type Wiring = B::Wiring;
    const CHIP_SELECTS: usize = B::CHIP_SELECTS;

    io!(
        fn command(&mut self, opcode: u8) -> Result<(), Fault<B::Error>> {
            done!(self.bus.command(opcode))
        }
    );

    io!(
        fn data(&mut self, bytes: &[u8]) -> Result<(), Fault<B::Error>> {
            for piece in bytes.chunks(self.most.get()) {
                done!(self.bus.data(piece))?;
            }
            Ok(())
        }
    );

    io!(
        fn select(&mut self, chips: u8, holds_cs: bool) -> Result<(), Fault<B::Error>> {
            done!(self.bus.select(chips, holds_cs))
        }
    );

    io!(
        fn end_transfer(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.end_transfer())
        }
    );

    io!(
        fn lower_pins(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.lower_pins())
        }
    );
}

impl<B: ReadBus> ReadBus for Limited<B> {
    io!(
        fn start_read(&mut self, opcode: u8) -> Result<(), Fault<B::Error>> {
            done!(self.bus.start_read(opcode))
        }
    );

    io!(
        fn read(&mut self, bytes: &mut [u8]) -> Result<(), Fault<B::Error>> {
            for piece in bytes.chunks_mut(self.most.get()) {
                done!(self.bus.read(piece))?;
            }
            Ok(())
        }
    );

    io!(
        fn end_read(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.end_read())
        }
    );
}

impl<B: Bus> Bus for Staged<B> {
    type Error = B::Error;
    type Wiring = B::Wiring;
    const CHIP_SELECTS: usize = B::CHIP_SELECTS;

    io!(
        fn command(&mut self, opcode: u8) -> Result<(), Fault<B::Error>> {
            done!(self.bus.command(opcode))
        }
    );

    io!(
        fn data(&mut self, bytes: &[u8]) -> Result<(), Fault<B::Error>> {
            let mut buffer = [0; STACK_BYTES];
            for piece in bytes.chunks(STACK_BYTES) {
                done!(self.bus.data(convert(&mut buffer, piece, |byte| byte)))?;
            }
            Ok(())
        }
    );

    io!(
        fn select(&mut self, chips: u8, holds_cs: bool) -> Result<(), Fault<B::Error>> {
            done!(self.bus.select(chips, holds_cs))
        }
    );

    io!(
        fn end_transfer(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.end_transfer())
        }
    );

    io!(
        fn lower_pins(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.lower_pins())
        }
    );
}

impl<B: ReadBus> ReadBus for Staged<B> {
    io!(
        fn start_read(&mut self, opcode: u8) -> Result<(), Fault<B::Error>> {
            done!(self.bus.start_read(opcode))
        }
    );

    io!(
        fn read(&mut self, bytes: &mut [u8]) -> Result<(), Fault<B::Error>> {
            done!(self.bus.read(bytes))
        }
    );

    io!(
        fn end_read(&mut self) -> Result<(), Fault<B::Error>> {
            done!(self.bus.end_read())
        }
    );
}
