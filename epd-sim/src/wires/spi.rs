//! The SPI device and the bare bus.

use std::{marker::PhantomData, time::Duration};

use embedded_hal::spi::{ErrorType, Operation, SpiBus, SpiDevice};
use embedded_hal_async::spi as asynch;
use epd_codegen::model::ChipMask;

use super::word::Word;
use crate::{
    BusError,
    board::{Board, Shared},
    clock,
};

/// Who is at the other end of a device.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    Panel(ChipMask),
    /// The panel on 3-wire SPI, which takes the bits in nines whatever the host's words are.
    ThreeWirePanel(ChipMask),
    OtherChip,
}

/// A blocking and async `SpiDevice`, of bytes or of 9-bit words in a `u16`.
#[derive(Clone, Debug)]
pub struct Spi<W = u8> {
    pub(super) board: Shared,
    pub(super) target: Target,
    pub(super) word: PhantomData<W>,
}

/// A blocking and async `SpiBus`, of bytes or of 9-bit words in a `u16`.
#[derive(Clone, Debug)]
pub struct Bus<W = u8> {
    pub(super) board: Shared,
    pub(super) word: PhantomData<W>,
}

/// What an operation sends, and how many words it lasts.
fn sent_and_length<'a, W>(operation: &'a Operation<'_, W>) -> (&'a [W], usize) {
    match operation {
        Operation::Write(words) => (words, words.len()),
        Operation::Read(words) => (&[], words.len()),
        Operation::Transfer(read, write) => (write, read.len().max(write.len())),
        Operation::TransferInPlace(words) => (words, words.len()),
        Operation::DelayNs(_) => (&[], 0),
    }
}

/// Lets a call through, or fails it before any of it is sent.
fn admit<W: Word>(board: &mut Board, operations: &[Operation<'_, W>]) -> Result<(), BusError> {
    board.operation()?;
    let mut total = 0;
    for (sent, length) in operations.iter().map(sent_and_length) {
        total += length;
        let refuses = |bytes| board.quirks.refuses.as_ref().is_some_and(|refuses| refuses(bytes));
        if !sent.is_empty() && W::bytes(sent).is_some_and(refuses) {
            return Err(BusError::Refused);
        }
    }
    if board.quirks.transfer_limit.is_some_and(|limit| total > limit) {
        return Err(BusError::TooLong);
    }
    let counts = &mut board.recorder.counts;
    counts.largest_transfer = counts.largest_transfer.max(total);
    Ok(())
}

/// The panel has one data line, so a full-duplex transfer is a read if a reply is due, and else a write.
fn perform<W: Word>(board: &mut Board, operation: &mut Operation<'_, W>) {
    let replies = board.tiles.is_replying(board.selected) && W::is_data(board, sent_and_length(operation).0);
    match operation {
        Operation::Write(words) => W::send(board, words),
        Operation::Read(words) => W::receive(board, words),
        Operation::Transfer(words, _) | Operation::TransferInPlace(words) if replies => {
            W::receive(board, words)
        }
        Operation::Transfer(read, write) => {
            W::send(board, write);
            read.fill(0xff.into());
        }
        Operation::TransferInPlace(words) => {
            W::send(board, words);
            words.fill(0xff.into());
        }
        Operation::DelayNs(nanos) => board.delay(Duration::from_nanos((*nanos).into())),
    }
}

fn panel_transaction<W: Word>(
    board: &mut Board,
    chips: ChipMask,
    operations: &mut [Operation<'_, W>],
) -> Result<(), BusError> {
    admit(board, operations)?;
    board.select(chips, true);
    operations.iter_mut().for_each(|operation| perform(board, operation));
    board.select(chips, false);
    Ok(())
}

/// Bits that do not fill a word are lost when CS rises.
fn three_wire_transaction<W: Word>(
    board: &mut Board,
    chips: ChipMask,
    operations: &[Operation<'_, W>],
) -> Result<(), BusError> {
    admit(board, operations)?;
    let bytes = operations.iter().filter_map(|operation| W::bytes(sent_and_length(operation).0)).flatten();
    let bits: Vec<u16> =
        bytes.flat_map(|byte| (0..8).rev().map(move |bit| u16::from(byte >> bit & 1))).collect();
    let words: Vec<u16> =
        bits.chunks_exact(9).map(|bits| bits.iter().fold(0, |word, bit| word << 1 | bit)).collect();
    board.select(chips, true);
    u16::send(board, &words);
    board.select(chips, false);
    Ok(())
}

fn other_transaction<W: Word>(board: &Board, operations: &mut [Operation<'_, W>]) -> Result<(), BusError> {
    if board.selected != 0 {
        return Err(BusError::BusHeld);
    }
    for operation in operations {
        if let Operation::Read(words) | Operation::Transfer(words, _) | Operation::TransferInPlace(words) =
            operation
        {
            words.fill(0.into());
        }
    }
    Ok(())
}

fn bus_call<W: Word>(board: &Shared, operation: Operation<'_, W>) -> Result<(), BusError> {
    let (mut board, mut operations) = (board.lock(), [operation]);
    admit(&mut board, &operations)?;
    perform(&mut board, &mut operations[0]);
    board.is_sending = matches!(operations[0], Operation::Write(_));
    Ok(())
}

impl<W> ErrorType for Spi<W> {
    type Error = BusError;
}

impl<W> ErrorType for Bus<W> {
    type Error = BusError;
}

/// Implemented for each word by name, so that the trait behind them stays private.
macro_rules! spi_traits {
    ($($word:ty),*) => {$(
        impl SpiDevice<$word> for Spi<$word> {
            fn transaction(&mut self, operations: &mut [Operation<'_, $word>]) -> Result<(), BusError> {
                let board = &mut self.board.lock();
                match self.target {
                    Target::Panel(chips) => panel_transaction(board, chips, operations),
                    Target::ThreeWirePanel(chips) => three_wire_transaction(board, chips, operations),
                    Target::OtherChip => other_transaction(board, operations),
                }
            }
        }

        impl asynch::SpiDevice<$word> for Spi<$word> {
            async fn transaction(&mut self, operations: &mut [Operation<'_, $word>]) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiDevice::transaction(self, operations)
            }
        }

        impl SpiBus<$word> for Bus<$word> {
            fn read(&mut self, words: &mut [$word]) -> Result<(), BusError> {
                bus_call(&self.board, Operation::Read(words))
            }

            fn write(&mut self, words: &[$word]) -> Result<(), BusError> {
                bus_call(&self.board, Operation::Write(words))
            }

            fn transfer(&mut self, read: &mut [$word], write: &[$word]) -> Result<(), BusError> {
                bus_call(&self.board, Operation::Transfer(read, write))
            }

            fn transfer_in_place(&mut self, words: &mut [$word]) -> Result<(), BusError> {
                bus_call(&self.board, Operation::TransferInPlace(words))
            }

            fn flush(&mut self) -> Result<(), BusError> {
                let mut board = self.board.lock();
                board.operation().map(|()| board.is_sending = false)
            }
        }

        impl asynch::SpiBus<$word> for Bus<$word> {
            async fn read(&mut self, words: &mut [$word]) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiBus::read(self, words)
            }

            async fn write(&mut self, words: &[$word]) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiBus::write(self, words)
            }

            async fn transfer(&mut self, read: &mut [$word], write: &[$word]) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiBus::transfer(self, read, write)
            }

            async fn transfer_in_place(&mut self, words: &mut [$word]) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiBus::transfer_in_place(self, words)
            }

            async fn flush(&mut self) -> Result<(), BusError> {
                clock::yield_once().await;
                SpiBus::flush(self)
            }
        }
    )*};
}

spi_traits!(u8, u16);
