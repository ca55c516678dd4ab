//! The pieces of a stream, joined, against a row-by-row account of the same plane.

extern crate std;

use std::vec;
use std::vec::Vec;

use embedded_graphics_core::prelude::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;
use fastrand::Rng;

use super::Stream;
use crate::driver::job::Job;
use crate::frame::{RowSource, Rows};
use crate::mode::Partial;
use crate::program::code::next_plane;
use crate::program::{Facts, Op, Outline, PixelBuffer, Program, STACK_BYTES, Spec};

#[derive(Clone, Copy)]
struct Glass<'a>(&'a Spec<'a>);

impl PixelBuffer for Glass<'_> {}

impl<'a> Facts<'a> for Glass<'a> {
    fn spec(self) -> &'a Spec<'a> {
        self.0
    }

    fn full(self) -> &'a Program<'a> {
        &Program::EMPTY
    }

    fn partial(self) -> &'a Program<'a> {
        &Program::EMPTY
    }
}

struct Banded<'a> {
    bytes: &'a [u8],
    stride: usize,
    rows: usize,
}

impl RowSource for Banded<'_> {
    fn rows(&mut self, _plane: u8, first_row: u16) -> Rows<'_> {
        let rest = &self.bytes[usize::from(first_row) * self.stride..];
        Rows::Bytes(&rest[..rest.len().min(self.rows * self.stride)])
    }
}

/// What goes on the wire for these steps, through no larger a buffer than the panel asks for.
fn streamed(spec: &Spec, update: &[Op], window: Rectangle, mut picture: Banded) -> Vec<u8> {
    let outline = Outline { update, ..Outline::EMPTY };
    let mut code = vec![0; outline.size()];
    outline.assemble(&mut code);
    let program = Program::new(&outline, &code);
    let plane = next_plane(&mut { program.update }, program.uses).unwrap();
    let mut stream = Stream::new(Glass(spec), &Job::idle(&program, Partial.within(window)), plane);
    let (mut wire, mut buffer) = (Vec::new(), vec![0; spec.buffer_bytes(&[program])]);
    while let Some(mut band) = stream.next_band(&mut picture) {
        while let Some(piece) = stream.next_piece(&mut band, &mut buffer) {
            assert!(!piece.is_empty(), "the stream is stuck");
            wire.extend_from_slice(piece);
        }
    }
    wire
}

#[test]
fn pieces_add_up_to_the_plane_in_any_window_and_with_any_bands() {
    let mut rng = Rng::with_seed(7);
    for case in 0..2_000 {
        // Rows and leads are often longer than the buffer.
        let (stride, height) = (rng.usize(1..3 * STACK_BYTES), rng.usize(1..7));
        let lead = if rng.bool() { 0 } else { rng.usize(1..2 * STACK_BYTES) };
        let (is_windowed, is_inverted) = (rng.bool(), rng.bool());
        let (reverses_rows, reverses_columns) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
        let mut span = |side: usize| {
            let start = rng.usize(..side);
            if is_windowed { start..rng.usize(start + 1..=side) } else { 0..side }
        };
        let (columns, rows) = (span(stride), span(height));
        let bytes: Vec<u8> = (0..stride * height).map(|_| rng.u8(..)).collect();

        let mut expected = Vec::new();
        for sent in 0..rows.len() {
            let row = if reverses_rows { rows.end - 1 - sent } else { rows.start + sent };
            let mut own = bytes[row * stride..][columns.clone()].to_vec();
            if reverses_columns {
                own = own.iter().rev().map(|byte| byte.reverse_bits()).collect();
            }
            expected.extend(vec![0xff; lead]);
            expected.extend(own.iter().map(|&byte| if is_inverted { !byte } else { byte }));
        }

        let (width, height) = (8 * stride as u16, height as u16);
        let spec = Spec { width, height, reverses_rows, reverses_columns, ..Spec::EMPTY };
        let plane = if is_inverted { Op::InvertedPlane(0) } else { Op::Plane(0) };
        let steps =
            [is_windowed.then_some(Op::InWindow), (lead > 0).then_some(Op::Lead(lead as u16)), Some(plane)];
        let window = Rectangle::new(
            Point::new(8 * columns.start as i32, rows.start as i32),
            Size::new(8 * columns.len() as u32, rows.len() as u32),
        );
        let picture = Banded { bytes: &bytes, stride, rows: rng.usize(1..8) };
        let steps: Vec<Op> = steps.into_iter().flatten().collect();
        assert_eq!(streamed(&spec, &steps, window, picture), expected, "case {case}");
    }
}
