//! Which bytes of a plane are sent.

use crate::driver::job::Job;
use crate::mode::Inputs;
use crate::program::code::Framing;
use crate::program::{Plan, Spec};

/// Some rows of a plane, and the same bytes of each.
#[derive(Clone, Copy)]
pub(in crate::driver) struct Cutout {
    pub top: u16,
    pub bottom: u16,
    /// Of each row, which has `stride` bytes.
    pub start: u16,
    pub end: u16,
    pub stride: u16,
    /// Bytes before each row, for sources before the glass.
    pub lead: u16,
}

impl Cutout {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new<'a>(
        spec: &Spec<'a>,
        job: &Job<impl Plan<'a>, impl Inputs>,
        Framing { is_windowed, lead, trim }: Framing,
    ) -> Self {
        let area = job.area(spec, is_windowed);
        let bytes = |sources: u16| sources.div_ceil(8) * u16::from(spec.bits);
        let (start, end, stride) = (bytes(area.left), bytes(area.right), spec.row_bytes().max(1));
        Self { top: area.top, bottom: area.bottom, start, end: end - u16::from(trim), stride, lead }
    }

    #[inline(always)]
    pub fn bytes_a_row(self) -> u16 {
        self.lead + self.end - self.start
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        usize::from(self.bottom - self.top) * usize::from(self.bytes_a_row())
    }

    /// As it lies on the wire if each bit is sent twice.
    #[inline(always)]
    pub fn doubled_if(self, is_doubled: bool) -> Self {
        let times = if is_doubled { 2 } else { 1 };
        Self { start: times * self.start, end: times * self.end, lead: times * self.lead, ..self }
    }

    /// Whether one row follows another on the wire as it does in memory.
    #[inline(always)]
    pub fn is_contiguous(self) -> bool {
        self.end - self.start == self.stride && self.lead == 0
    }
}
