//! Streams a plane of a picture, in as few transfers as its window allows.

use super::Bus;
use super::hardware::{Hardware, Outcome};
use super::link::Link;
use crate::board::sealed::Options;
use crate::driver::STACK_BYTES;
use crate::driver::job::Job;
use crate::frame::{RowSource, Rows};
use crate::mode::Inputs;
use crate::program::code::{Framing, Plane};
use crate::program::{Facts, Plan, Spec, Uses};

/// The bytes of a plane that are sent.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub top: u16,
    pub bottom: u16,
    /// Of each row, which has `stride` bytes.
    pub start: u16,
    pub end: u16,
    pub stride: u16,
    /// Bytes before each row, for sources before the glass.
    pub lead: u16,
}

impl Extent {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<'a>(
        spec: &Spec<'a>,
        job: &Job<impl Plan<'a>, impl Inputs>,
        Framing { is_windowed, lead, trim }: Framing,
    ) -> Self {
        let area = job.area(spec, is_windowed);
        let bytes = |sources: u16| sources.div_ceil(8) * u16::from(spec.bits);
        let (start, end, stride) = (bytes(area.left), bytes(area.right), bytes(spec.width).max(1));
        Self { top: area.top, bottom: area.bottom, start, end: end - u16::from(trim), stride, lead }
    }

    #[inline(always)]
    pub fn bytes_a_row(self) -> usize {
        usize::from(self.lead + self.end - self.start)
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        usize::from(self.bottom - self.top) * self.bytes_a_row()
    }

    /// As it lies on the wire if each bit is sent twice.
    #[inline(always)]
    fn doubled_if(self, is_doubled: bool) -> Self {
        let times = if is_doubled { 2 } else { 1 };
        Self { start: times * self.start, end: times * self.end, lead: times * self.lead, ..self }
    }

    /// Whether one row follows another on the wire as it does in memory.
    #[inline(always)]
    fn is_contiguous(self) -> bool {
        self.end - self.start == self.stride && self.lead == 0
    }

    /// Takes what one transfer can send off the front of `rows`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_run<'r>(self, rows: &mut &'r [u8]) -> Option<&'r [u8]> {
        if self.is_contiguous() {
            return Some(core::mem::take(rows)).filter(|all| !all.is_empty());
        }
        let (row, below) = rows.split_at_checked(self.stride.into())?;
        *rows = below;
        row.get(self.start.into()..self.end.into())
    }
}

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        /// Sends a plane in the simplest way that the panel, the mode and the kind of picture allow.
        #[inline(always)]
        pub fn plane<S: RowSource>(
            &mut self,
            plane: Plane,
            job: &mut Job<impl Plan<'a>, impl Inputs>,
            picture: &mut S,
        ) -> Outcome<H> {
            let (facts, plan) = (self.facts, job.plan);
            let may_rearrange =
                move || plan.uses().any(Uses::TILES.and(Uses::DOUBLED)) || facts.spec().reverses_pixels();
            let may_cut =
                move || !S::IS_WHOLE || plan.uses().any(Uses::WINDOW.and(Uses::LEAD).and(Uses::TRIM));
            let extent = Extent::new(facts.spec(), job, plane.framing).doubled_if(plane.is_doubled);
            let tile = job.share(facts.spec()).map(|(tile, _)| *tile);

            if S::IS_SOLID {
                let Rows::Solid(byte) = picture.rows(plane.index, 0) else { return Ok(()) };
                let byte = if plane.is_inverted { !byte } else { byte };
                done_if!(S::IS_SOLID, self.repeat(byte, extent.bytes()))
            } else if plane.is_doubled || tile.is_some() || facts.spec().reverses_pixels() {
                let tile = tile.unwrap_or(facts.spec().glass());
                done_if!(!S::IS_SOLID && may_rearrange(), self.tile_pixels(tile, plane, picture, extent))
            } else if may_cut() {
                done_if!(!S::IS_SOLID && may_cut(), self.rows(plane, plan, picture, extent))
            } else {
                let Rows::Bytes(bytes) = picture.rows(plane.index, 0) else { return Ok(()) };
                if plane.is_inverted {
                    done_if!(plan.uses().any(Uses::INVERTED), self.inverted_data(bytes))?;
                } else {
                    done!(self.data(bytes))?;
                }
                self.hardware.parts().board.feed_watchdog();
                Ok(())
            }
        }
    );

    io!(
        /// Sends an extent from as many rows at a time as the picture gives.
        #[inline(always)]
        fn rows<S: RowSource>(
            &mut self,
            plane: Plane,
            plan: impl Plan<'a>,
            picture: &mut S,
            mut extent: Extent,
        ) -> Outcome<H> {
            while extent.top < extent.bottom {
                let Rows::Bytes(bytes) = picture.rows(plane.index, extent.top) else { break };
                let (rows_left, stride) =
                    (usize::from(extent.bottom - extent.top), usize::from(extent.stride));
                let mut rows = bytes.get(..rows_left * stride).unwrap_or(bytes);
                extent.top += if S::IS_WHOLE { rows_left } else { rows.len() / stride.max(1) }.max(1) as u16;
                while let Some(run) = extent.next_run(&mut rows) {
                    if extent.lead > 0 {
                        done_if!(plan.uses().any(Uses::LEAD), self.repeat(0xff, extent.lead.into()))?;
                    }
                    if plane.is_inverted {
                        done_if!(plan.uses().any(Uses::INVERTED), self.inverted_data(run))?;
                    } else {
                        done!(self.data(run))?;
                    }
                }
                self.hardware.parts().board.feed_watchdog();
            }
            Ok(())
        }
    );

    io!(
        fn inverted_data(&mut self, mut bytes: &[u8]) -> Outcome<H> {
            while !bytes.is_empty() {
                // A buffer that starts as zeros would link `memclr`.
                let buffer: [u8; STACK_BYTES] =
                    core::array::from_fn(|at| bytes.get(at).map_or(0, |byte| !byte));
                let piece = buffer.get(..bytes.len()).unwrap_or(&buffer);
                bytes = bytes.get(piece.len()..).unwrap_or_default();
                done!(self.data(piece))?;
            }
            Ok(())
        }
    );

    io!(
        pub fn repeat(&mut self, byte: u8, mut count: usize) -> Outcome<H> {
            let buffer = [byte; STACK_BYTES];
            while count > 0 {
                let piece = buffer.get(..count).unwrap_or(&buffer);
                done!(self.data(piece))?;
                count -= piece.len();
            }
            Ok(())
        }
    );
}
