//! Planes that do not go out as they are stored: one chip's part of one, one that no register turns over, or one
//! whose bits are doubled.

use core::num::NonZeroU16;

use super::{Band, Cutout, LEAD_BYTE, Stream};
use crate::frame::{RowSource, Rows};
use crate::program::{Facts, Plan, Tile};

impl<'a, F: Facts<'a>, P: Plan<'a>> Stream<'a, F, P> {
    /// The band that holds the next row, and as many of those after it as can be.
    pub(super) fn next_rearranged_band<'p>(&mut self, picture: &'p mut impl RowSource) -> Option<Band<'p>> {
        if self.band_height.is_none() {
            let Rows::Bytes(bytes) = picture.rows(self.index, 0) else { return None };
            self.band_height = NonZeroU16::new((bytes.len() / usize::from(self.cutout.stride).max(1)) as u16);
        }
        let (tile, height) = (self.tile(), self.band_height?.get());
        let wanted = tile.picture_row(self.cutout.top);
        let top = if tile.reverses_rows { (wanted + 1).saturating_sub(height) } else { wanted };
        let Rows::Bytes(bytes) = picture.rows(self.index, top) else { return None };
        Some(Band { bytes, top }).filter(|band| self.next_row(band).is_some())
    }

    /// As much of the next row as one transfer takes, if the band has that row.
    pub(super) fn next_rearranged_piece<'b>(
        &mut self,
        band: &Band<'b>,
        buffer: &'b mut [u8],
    ) -> Option<&'b [u8]> {
        let row = self.next_row(band)?;
        let piece = self.as_stored(row).unwrap_or_else(|| self.converted(row, buffer));
        if self.ends_row(piece) {
            self.cutout.top += 1;
        }
        Some(piece)
    }

    fn tile(&self) -> Tile {
        self.tile.copied().unwrap_or(self.facts.spec().glass())
    }

    fn next_row<'p>(&self, band: &Band<'p>) -> Option<&'p [u8]> {
        let (Cutout { top, bottom, .. }, stride) = (self.cutout, usize::from(self.cutout.stride));
        let start = usize::from(self.tile().picture_row(top).checked_sub(band.top)?) * stride;
        band.bytes.get(start..start + stride).filter(|_| top < bottom)
    }

    /// The tile's part of a row, if it needs no change.
    fn as_stored<'p>(&self, row: &'p [u8]) -> Option<&'p [u8]> {
        let (tile, Cutout { start, end, lead, .. }) = (self.tile(), self.cutout);
        let first_bit = usize::from(tile.x) * usize::from(self.facts.spec().bits);
        if first_bit % 8 != 0 || tile.reverses_columns || self.is_doubled || self.is_inverted || lead > 0 {
            return None;
        }
        row.get(first_bit / 8..)?.get(start.into()..end.into())
    }

    fn converted<'b>(&self, row: &[u8], buffer: &'b mut [u8]) -> &'b [u8] {
        let (tile, bits, cutout) = (self.tile(), self.facts.spec().bits.max(1), self.cutout);
        let flip = if self.is_inverted { 0xff } else { 0 };
        let byte = |index: u16| match self.is_doubled {
            true => doubled(wire_byte(&tile, row, index / 2, bits) << (index % 2 * 4)),
            false => wire_byte(&tile, row, index, bits),
        };
        let columns = self.column..cutout.bytes_a_row();
        let length = buffer.len().min(columns.len());
        for (slot, column) in buffer.iter_mut().zip(columns) {
            let on_glass = column.checked_sub(cutout.lead);
            *slot = on_glass.map_or(LEAD_BYTE, |column| byte(cutout.start + column) ^ flip);
        }
        buffer.get(..length).unwrap_or_default()
    }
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
