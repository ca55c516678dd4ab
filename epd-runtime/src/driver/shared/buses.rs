//! The buses on an `SpiDevice`, and what all buses share.

use embedded_hal::digital::{OutputPin, PinState};

use super::{Bus, SpiDevice};
use crate::Pin;
use crate::board::sealed::Output;
use crate::bus::{Fault, FourWire, Spi3, Spi3Bytes, Spi4, ThreeWire};
use crate::program::STACK_BYTES;

/// The ninth bit of a 3-wire word that holds data.
const DATA_BIT: u16 = 0x100;
pub(super) const STACK_WORDS: usize = STACK_BYTES / 2;

#[inline(always)]
pub(super) fn set<E>(pin: &mut impl OutputPin, role: Pin, level: PinState) -> Result<(), Fault<E>> {
    pin.drive(level).ok_or(Fault::pin(role))
}

/// Converts as many bytes as the buffer holds.
pub(super) fn convert<'b, T>(buffer: &'b mut [T], bytes: &[u8], word: impl Fn(u8) -> T) -> &'b mut [T] {
    for (slot, &byte) in buffer.iter_mut().zip(bytes) {
        *slot = word(byte);
    }
    let length = bytes.len().min(buffer.len());
    buffer.get_mut(..length).unwrap_or_default()
}

pub(super) fn data_word(byte: u8) -> u16 {
    DATA_BIT | u16::from(byte)
}

io!(
    /// A device whose future is dropped may leave CS low and bits on their way. Even an empty transaction
    /// flushes and raises CS.
    fn end_transaction<Word: Copy + 'static, Spi: SpiDevice<Word>>(
        spi: &mut Spi,
    ) -> Result<(), Fault<Spi::Error>> {
        done!(spi.transaction(&mut [])).map_err(Fault::transfer)
    }
);

io!(
    /// Commands and data share it, so that the HAL's `write` is linked once.
    #[inline(never)]
    fn write<Spi: SpiDevice>(
        bus: &mut Spi4<Spi, impl OutputPin>,
        dc: PinState,
        bytes: &[u8],
    ) -> Result<(), Fault<Spi::Error>> {
        set(&mut bus.dc, Pin::DataCommand, dc)?;
        done!(bus.spi.write(bytes)).map_err(Fault::transfer)
    }
);

impl<Spi: SpiDevice, Dc: OutputPin> Bus for Spi4<Spi, Dc> {
    type Error = Spi::Error;
    type Wiring = FourWire;

    io!(
        #[inline]
        fn command(&mut self, opcode: u8) -> Result<(), Fault<Spi::Error>> {
            done!(write(self, PinState::Low, &[opcode]))
        }
    );

    forward_io!(
        fn data(&mut self, bytes: &[u8]) -> Result<(), Fault<Spi::Error>> {
            write(self, PinState::High, bytes)
        }
    );

    io!(
        fn end_transfer(&mut self) -> Result<(), Fault<Spi::Error>> {
            done!(end_transaction(&mut self.spi))
        }
    );

    io!(
        fn lower_pins(&mut self) -> Result<(), Fault<Spi::Error>> {
            set(&mut self.dc, Pin::DataCommand, PinState::Low)
        }
    );
}

impl<Spi: SpiDevice<u16>> Bus for Spi3<Spi> {
    type Error = Spi::Error;
    type Wiring = ThreeWire;

    io!(
        fn command(&mut self, opcode: u8) -> Result<(), Fault<Spi::Error>> {
            done!(self.spi.write(&[opcode.into()])).map_err(Fault::transfer)
        }
    );

    io!(
        fn data(&mut self, bytes: &[u8]) -> Result<(), Fault<Spi::Error>> {
            let mut buffer = [0; STACK_WORDS];
            for piece in bytes.chunks(STACK_WORDS) {
                done!(self.spi.write(convert(&mut buffer, piece, data_word))).map_err(Fault::transfer)?;
            }
            Ok(())
        }
    );

    io!(
        fn end_transfer(&mut self) -> Result<(), Fault<Spi::Error>> {
            done!(end_transaction(&mut self.spi))
        }
    );
}

/// Packs words of one kind into bytes, as many as the buffer holds.
fn pack<'b>(buffer: &'b mut [u8], bytes: &[u8], kind: u16) -> &'b [u8] {
    let (mut slots, mut length) = (buffer.iter_mut(), 0);
    for group in bytes.chunks(8) {
        // Each word leaves one more bit over for the next byte.
        let mut left_over = 0;
        for (index, (&byte, slot)) in group.iter().zip(&mut slots).enumerate() {
            let [high, low] = ((kind | u16::from(byte)) << (7 - index)).to_be_bytes();
            (*slot, left_over) = (left_over | high, low);
        }
        if let Some(slot) = slots.next() {
            *slot = left_over;
        }
        length += group.len() + 1;
    }
    buffer.get(..length).unwrap_or_default()
}

impl<Spi: SpiDevice> Bus for Spi3Bytes<Spi> {
    type Error = Spi::Error;
    type Wiring = ThreeWire;

    io!(
        fn command(&mut self, opcode: u8) -> Result<(), Fault<Spi::Error>> {
            done!(self.spi.write(pack(&mut [0; 2], &[opcode], 0))).map_err(Fault::transfer)
        }
    );

    io!(
        fn data(&mut self, bytes: &[u8]) -> Result<(), Fault<Spi::Error>> {
            let mut buffer = [0; STACK_BYTES];
            for piece in bytes.chunks(STACK_BYTES / 9 * 8) {
                done!(self.spi.write(pack(&mut buffer, piece, DATA_BIT))).map_err(Fault::transfer)?;
            }
            Ok(())
        }
    );

    io!(
        fn end_transfer(&mut self) -> Result<(), Fault<Spi::Error>> {
            done!(end_transaction(&mut self.spi))
        }
    );
}
