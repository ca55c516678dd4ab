//! The size of a buffer, as a type. A future holds the buffers of every branch, taken or not, so a panel or a
//! picture that never needs one says so here.

/// The size of every buffer on the stack.
pub(crate) const STACK_BYTES: usize = 64;

/// Makes buffers of one size.
pub trait BufferSize: Copy + Send + Sync + 'static {
    type Buffer: AsRef<[u8]> + AsMut<[u8]> + Send + Sync;

    fn filled(self, byte: u8) -> Self::Buffer;

    /// With any bytes in it, since zeros would link `memclr`.
    fn uncleared(self) -> Self::Buffer;
}

#[derive(Clone, Copy, Debug)]
pub struct BufferOf<const BYTES: usize>;

impl<const BYTES: usize> BufferSize for BufferOf<BYTES> {
    type Buffer = [u8; BYTES];

    #[inline(always)]
    fn filled(self, byte: u8) -> [u8; BYTES] {
        [byte; BYTES]
    }

    #[inline]
    fn uncleared(self) -> [u8; BYTES] {
        core::array::from_fn(|at| at as u8)
    }
}
