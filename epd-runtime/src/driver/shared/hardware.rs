//! The bus, the pins, the delay and the board, as one type.

use super::{Bus, BusyPin, DelayNs};
use crate::board::sealed::Options;
use crate::bus::Fault;
use crate::{BoardOptions, ControlPin, Parts};

pub type Outcome<H> = Result<(), Fault<<H as Hardware>::Error>>;

/// [`Parts`] that a driver can use.
pub trait Hardware {
    type Error;
    type Bus: Bus<Error = Self::Error>;
    type Busy: BusyPin;
    type Reset: ControlPin;
    type Delay: DelayNs;
    type Board: BoardOptions;

    const HAS_BUSY: bool;
    const HAS_RESET: bool;
    const HAS_WATCHDOG: bool = Self::Board::HAS_WATCHDOG;
    const SWITCHES_SUPPLY: bool = Self::Board::SWITCHES_SUPPLY;

    fn parts(&mut self) -> &mut PartsOf<Self>;
}

type PartsOf<H> = Parts<
    <H as Hardware>::Bus,
    <H as Hardware>::Busy,
    <H as Hardware>::Reset,
    <H as Hardware>::Delay,
    <H as Hardware>::Board,
>;

impl<B: Bus, Busy: BusyPin, Reset: ControlPin, Delay: DelayNs, Board: BoardOptions> Hardware
    for Parts<B, Busy, Reset, Delay, Board>
{
    type Error = B::Error;
    type Bus = B;
    type Busy = Busy;
    type Reset = Reset;
    type Delay = Delay;
    type Board = Board;

    const HAS_BUSY: bool = Busy::WIRED;
    const HAS_RESET: bool = Reset::WIRED;

    #[inline(always)]
    fn parts(&mut self) -> &mut Self {
        self
    }
}
