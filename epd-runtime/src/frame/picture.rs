//! What a driver can show, and how it gets the bytes.

use core::marker::PhantomData;

use super::layout::pattern;
use super::{Layout, Rotation};
use crate::program::{BufferOf, BufferSize, STACK_BYTES};

/// Something that a driver can show on a panel with the layout `L`: a reference to a
/// [`Frame`](super::Frame), [`Bands`](super::Bands), a [`Packed`](super::Packed) image or a [`Solid`] colour.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a picture for this panel and mode",
    note = "pass `&frame`, `Bands`, `Packed` or `Solid`, of the panel's own size and the mode's own colours"
)]
pub trait Picture<L: Layout>: RowSource + Sealed<L> {}

pub trait Sealed<L> {}

/// The part of a picture that does not depend on its layout.
pub trait RowSource {
    /// Whether [`Self::rows`] always reaches the last row, so that the caller needs no loop.
    const IS_WHOLE: bool = false;
    /// Whether it gives [`Rows::Solid`].
    const IS_SOLID: bool = false;

    /// Rows of one plane from `first_row` on, in the panel's own orientation. Calls may come in any order,
    /// and each may draw a whole band. Past the last row or plane the result means nothing.
    fn rows(&mut self, plane: u8, first_row: u16) -> Rows<'_>;

    /// The coordinates in which the user gives a window of this picture.
    fn rotation(&self) -> Rotation {
        Rotation::Deg0
    }

    /// The buffer in which [`Rows::Solid`] is repeated.
    #[inline(always)]
    fn solid_buffer() -> impl BufferSize {
        BufferOf::<0>
    }
}

/// The next part of a plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows<'a> {
    /// One or more whole rows, never past the last.
    Bytes(&'a [u8]),
    /// Every byte up to the end of the plane.
    Solid(u8),
}

/// The rest of a plane of a whole picture.
#[inline(always)]
pub(super) fn stored_rows<L: Layout>(bytes: &[u8], plane: u8, first_row: u16) -> Rows<'_> {
    let start = usize::from(plane).wrapping_mul(L::PLANE_BYTES);
    let rest = start.wrapping_add(usize::from(first_row) * L::ROW_BYTES)..start.wrapping_add(L::PLANE_BYTES);
    Rows::Bytes(bytes.get(rest).unwrap_or_default())
}

/// Makes types pictures, given `L` and any other generic parameters.
macro_rules! pictures {
    ($([$($generics:tt)*] $picture:ty),+ $(,)?) => {$(
        impl<$($generics)*> $crate::frame::picture::Sealed<L> for $picture {}
        impl<$($generics)*> $crate::frame::Picture<L> for $picture {}
    )+};
}
pub(super) use pictures;

/// Makes a picture of a type that has `as_bytes` and a field `rotation`.
macro_rules! stored_picture {
    ([$($generics:tt)*] $picture:ty) => {
        impl<$($generics)*> $crate::frame::RowSource for $picture {
            const IS_WHOLE: bool = true;

            #[inline(always)]
            fn rows(&mut self, plane: u8, first_row: u16) -> $crate::frame::Rows<'_> {
                $crate::frame::picture::stored_rows::<L>(self.as_bytes(), plane, first_row)
            }

            #[inline]
            fn rotation(&self) -> Rotation {
                self.rotation
            }
        }

        $crate::frame::picture::pictures!([$($generics)*] $picture);
    };
}
pub(super) use stored_picture;

/// A picture of one colour, which needs no buffer.
#[derive(Debug)]
pub struct Solid<L> {
    pattern: [u8; 2],
    rotation: Rotation,
    layout: PhantomData<fn() -> L>,
}

impl<L: Layout> Solid<L> {
    /// The whole glass in this colour.
    #[inline]
    pub fn new(color: L::Color) -> Self {
        Self { pattern: pattern::<L>(color), rotation: Rotation::Deg0, layout: PhantomData }
    }

    /// Sets the coordinates in which the window of a partial update is given.
    #[must_use]
    pub const fn with_rotation(mut self, rotation: Rotation) -> Self {
        self.rotation = rotation;
        self
    }
}

impl<L> Clone for Solid<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Solid<L> {}

impl<L: Layout> RowSource for Solid<L> {
    const IS_WHOLE: bool = true;
    const IS_SOLID: bool = true;

    #[inline]
    fn rows(&mut self, plane: u8, _first_row: u16) -> Rows<'_> {
        let [first, second] = self.pattern;
        Rows::Solid(if plane == 0 { first } else { second })
    }

    #[inline]
    fn rotation(&self) -> Rotation {
        self.rotation
    }

    #[inline(always)]
    fn solid_buffer() -> impl BufferSize {
        BufferOf::<STACK_BYTES>
    }
}

pictures!([L: Layout] Solid<L>);
