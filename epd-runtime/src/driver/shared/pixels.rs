//! Sends a plane of a picture, or a fill.

use super::hardware::{Hardware, Outcome};
use super::link::Link;
use crate::board::sealed::Options;
use crate::driver::stream::Stream;
use crate::frame::RowSource;
use crate::program::{BufferSize, Facts, Plan};

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        #[inline(always)]
        pub fn plane<S: RowSource>(
            &mut self,
            mut stream: Stream<'a, F, impl Plan<'a>>,
            picture: &mut S,
        ) -> Outcome<H> {
            if S::IS_SOLID {
                let (byte, count) = stream.solid(picture);
                return done_if!(S::IS_SOLID, self.repeat(byte, count, S::solid_buffer()));
            }
            let mut buffer = F::buffer().uncleared();
            while let Some(mut band) = stream.next_band(picture) {
                while let Some(piece) = stream.next_piece(&mut band, buffer.as_mut()) {
                    done_if!(!S::IS_SOLID, self.data(piece))?;
                }
                self.hardware.parts().board.feed_watchdog();
            }
            Ok(())
        }
    );

    io!(
        pub fn repeat(&mut self, byte: u8, mut count: usize, size: impl BufferSize) -> Outcome<H> {
            let buffer = size.filled(byte);
            while count > 0 {
                let piece = buffer.as_ref().get(..count).unwrap_or(buffer.as_ref());
                count -= piece.len();
                done!(self.data(piece))?;
            }
            Ok(())
        }
    );
}
