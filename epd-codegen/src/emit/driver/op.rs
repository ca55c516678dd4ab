//! One instruction of the runtime's engine, and the units of its times.

use std::time::Duration;

use crate::model::{Awaited, BusyTime, Patch};

/// Each is the runtime's `Op` of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Reset,
    DelayUs(u32),
    /// The worst case and the timeout.
    Wait(Awaited, [u32; 2]),
    Send(u8, Vec<u8>),
    Patched(u8, Vec<u8>, Vec<Patch>),
    Supplied(u8),
    Live,
    InWindow,
    Lead(u16),
    Trim(u8),
    Plane(u8),
    InvertedPlane(u8),
    DoubledPlane(u8, bool),
    Fill(u8),
    Chips(u8),
    Tile(u8),
    TileInWindow(u8),
}

/// Rounded up. The format's longest time fits.
pub fn micros(time: Duration) -> u32 {
    u32::try_from(time.as_nanos().div_ceil(1_000)).unwrap_or(u32::MAX)
}

/// The worst case and the timeout, rounded up.
pub fn millis(time: BusyTime) -> [u32; 2] {
    [time.worst, time.timeout].map(|time| micros(time).div_ceil(1_000))
}
