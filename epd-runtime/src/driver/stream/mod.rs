//! Cuts a plane of a picture into the pieces that go on the wire, as few as its window allows.
//!
//! A picture gives a band of rows at a time, and each band gives pieces. If it can be, a piece is a slice of the
//! picture. Otherwise it is made in a buffer.

mod cutout;
mod rearranged;
#[cfg(test)]
mod tests;

use core::num::NonZeroU16;

pub(super) use cutout::Cutout;

use super::job::Job;
use crate::frame::{RowSource, Rows};
use crate::mode::Inputs;
use crate::program::code::Plane;
use crate::program::{Facts, Plan, Tile, Uses};

/// What goes to sources that have no glass.
const LEAD_BYTE: u8 = 0xff;

/// What is left to send of one plane.
///
/// A future stores this, after which its fields no longer fold. So each is tested only where the constants of
/// `facts` and `plan` allow it to matter.
pub(super) struct Stream<'a, F, P> {
    facts: F,
    plan: P,
    index: u8,
    is_inverted: bool,
    is_doubled: bool,
    tile: Option<&'a Tile>,
    /// In the order of the wire and from the tile's corner, but with the picture's stride.
    cutout: Cutout,
    /// The bytes of the next row that have been sent.
    column: u16,
    /// How many rows the picture gives at a time, once that is known.
    band_height: Option<NonZeroU16>,
}

/// Whole rows of the picture.
pub(super) struct Band<'p> {
    bytes: &'p [u8],
    top: u16,
}

impl<'a, F: Facts<'a>, P: Plan<'a>> Stream<'a, F, P> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(facts: F, job: &Job<P, impl Inputs>, plane: Plane) -> Self {
        let Plane { index, is_inverted, is_doubled, framing } = plane;
        let cutout = Cutout::new(facts.spec(), job, framing).doubled_if(is_doubled);
        let tile = job.share(facts.spec()).map(|(tile, _)| tile);
        Self {
            facts,
            plan: job.plan,
            index,
            is_inverted,
            is_doubled,
            tile,
            cutout,
            column: 0,
            band_height: None,
        }
    }

    /// For a picture of one colour: a byte, and how often it is sent.
    #[inline(always)]
    pub fn solid(&self, picture: &mut impl RowSource) -> (u8, usize) {
        match picture.rows(self.index, 0) {
            Rows::Solid(byte) => (if self.is_inverted() { !byte } else { byte }, self.cutout.bytes()),
            Rows::Bytes(_) => (0, 0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_band<'p, S: RowSource>(&mut self, picture: &'p mut S) -> Option<Band<'p>> {
        let Cutout { top, bottom, stride, .. } = self.cutout;
        if top >= bottom {
            return None;
        }
        if self.is_rearranged() {
            return self.next_rearranged_band(picture);
        }
        let top = if S::IS_WHOLE && !self.may_cut() { 0 } else { top };
        let Rows::Bytes(mut bytes) = picture.rows(self.index, top) else { return None };
        if self.may_cut() {
            bytes = bytes.get(..usize::from(bottom - top) * usize::from(stride)).unwrap_or(bytes);
        }
        let height = || (bytes.len() / usize::from(self.facts.spec().row_bytes()).max(1)).max(1) as u16;
        self.cutout.top = if S::IS_WHOLE { bottom } else { top + height() };
        Some(Band { bytes, top })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_piece<'b, 'p: 'b>(&mut self, band: &mut Band<'p>, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
        if self.is_rearranged() {
            return self.next_rearranged_piece(band, buffer);
        }
        if !self.may_cut() || self.cutout.is_contiguous() {
            let piece = self.front_of(band.bytes, buffer);
            band.bytes = band.bytes.get(piece.len()..)?;
            return Some(piece).filter(|piece| !piece.is_empty());
        }
        let Cutout { start, end, stride, lead, .. } = self.cutout;
        let (row, below) = band.bytes.split_at_checked(stride.into())?;
        let splits_rows = self.plan.uses().any(Uses::LEAD.or(Uses::INVERTED));
        let piece = match if splits_rows { self.column.checked_sub(lead) } else { Some(0) } {
            Some(sent) => self.front_of(row.get(usize::from(start + sent)..end.into())?, buffer),
            None => {
                buffer.fill(LEAD_BYTE);
                buffer.get(..usize::from(lead - self.column)).unwrap_or(buffer)
            }
        };
        if !splits_rows || self.ends_row(piece) {
            band.bytes = below;
        }
        Some(piece)
    }

    /// As many of these bytes as one transfer takes.
    #[inline(always)]
    fn front_of<'b>(&self, bytes: &'b [u8], buffer: &'b mut [u8]) -> &'b [u8] {
        if !self.is_inverted() {
            return bytes;
        }
        let length = bytes.len().min(buffer.len());
        for (slot, byte) in buffer.iter_mut().zip(bytes) {
            *slot = !byte;
        }
        buffer.get(..length).unwrap_or_default()
    }

    /// Moves past a piece of a row, and says whether it was the last one.
    #[inline(always)]
    fn ends_row(&mut self, piece: &[u8]) -> bool {
        self.column += piece.len() as u16;
        let is_last = self.column >= self.cutout.bytes_a_row();
        if is_last {
            self.column = 0;
        }
        is_last
    }

    #[inline(always)]
    fn is_inverted(&self) -> bool {
        self.plan.uses().any(Uses::INVERTED) && self.is_inverted
    }

    #[inline(always)]
    fn may_cut(&self) -> bool {
        self.plan.uses().any(Uses::WINDOW.or(Uses::LEAD).or(Uses::TRIM))
    }

    #[inline(always)]
    fn is_rearranged(&self) -> bool {
        let uses = self.plan.uses();
        (uses.any(Uses::DOUBLED) && self.is_doubled)
            || (uses.any(Uses::TILES) && self.tile.is_some())
            || self.facts.spec().reverses_pixels()
    }
}
