//! Streams a plane that does not go out as it is stored: one chip's part of it, one that no register turns over,
//! or one whose bits are doubled.

use super::Bus;
use super::hardware::{Hardware, Outcome};
use super::link::Link;
use super::pixels::Extent;
use crate::board::sealed::Options;
use crate::driver::STACK_BYTES;
use crate::frame::{RowSource, Rows};
use crate::program::code::Plane;
use crate::program::{Facts, Tile};

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        /// `extent` is in the order of the wire and from the tile's corner, but has the picture's stride.
        pub fn tile_pixels(
            &mut self,
            tile: Tile,
            plane: Plane,
            picture: &mut impl RowSource,
            extent: Extent,
        ) -> Outcome<H> {
            let (stride, bits) = (usize::from(extent.stride).max(1), self.facts.spec().bits.max(1));
            let Rows::Bytes(first_band) = picture.rows(plane.index, 0) else { return Ok(()) };
            // The picture gives this many rows at a time, from the top down.
            let band = (first_band.len() / stride).max(1) as u16;
            let mut buffer = [0; STACK_BYTES];
            // The rows that have been sent, and the bytes of the next one.
            let (mut row, mut column) = (extent.top, 0);
            while row < extent.bottom {
                let wanted = tile.picture_row(row);
                let first = if tile.reverses_rows { (wanted + 1).saturating_sub(band) } else { wanted };
                let Rows::Bytes(bytes) = picture.rows(plane.index, first) else { break };
                let stored = |row: u16| {
                    let start = usize::from(tile.picture_row(row).checked_sub(first)?) * stride;
                    bytes.get(start..start + stride).filter(|_| row < extent.bottom)
                };
                if stored(row).is_none() {
                    break;
                }
                while let Some(stored) = stored(row) {
                    let piece = next_piece(&mut buffer, &tile, plane, (stored, bits), extent, column);
                    column += piece.len();
                    if column >= extent.bytes_a_row() {
                        (row, column) = (row + 1, 0);
                    }
                    done!(self.data(piece))?;
                }
                self.hardware.parts().board.feed_watchdog();
            }
            Ok(())
        }
    );
}

/// As much of a row as one transfer takes, from byte `sent` on. If it can, that is a slice of the picture.
#[inline]
fn next_piece<'p>(
    buffer: &'p mut [u8],
    tile: &Tile,
    Plane { is_inverted, is_doubled, .. }: Plane,
    (row, bits): (&'p [u8], u8),
    extent: Extent,
    sent: usize,
) -> &'p [u8] {
    let flip = if is_inverted { 0xff } else { 0 };
    let first_bit = usize::from(tile.x) * usize::from(bits);
    if first_bit % 8 == 0
        && !tile.reverses_columns
        && !is_doubled
        && (flip, extent.lead) == (0, 0)
        && let Some(own) = row.get(first_bit / 8..)
        && let Some(bytes) = own.get(extent.start.into()..extent.end.into())
    {
        return bytes;
    }
    let length = buffer.len().min(extent.bytes_a_row() - sent);
    for (slot, column) in buffer.iter_mut().take(length).zip(sent as u16..) {
        let on_glass = column.checked_sub(extent.lead);
        let byte = |index: u16| match is_doubled {
            true => doubled(wire_byte(tile, row, index / 2, bits) << (index % 2 * 4)),
            false => wire_byte(tile, row, index, bits),
        };
        *slot = on_glass.map_or(0xff, |column| byte(extent.start + column) ^ flip);
    }
    buffer.get(..length).unwrap_or_default()
}

/// Byte `index` of the tile's row as it is sent. The padding stays at the end.
fn wire_byte(tile: &Tile, row: &[u8], index: u16, bits: u8) -> u8 {
    let pixels = 8u16.checked_div(bits.into()).unwrap_or(0);
    (0..pixels).fold(0, |byte: u8, pixel| {
        let at = usize::from(tile.picture_column(index * pixels + pixel)) * usize::from(bits);
        byte << bits | row.get(at / 8).copied().unwrap_or_default() << (at % 8) >> (8 - bits)
    })
}

/// Each of the four high bits, twice.
fn doubled(byte: u8) -> u8 {
    (0..4).fold(0, |wide, bit| wide << 2 | (3 * (byte << bit >> 7)))
}
