//! A driver and a frame, as a screen.

use core::fmt::Debug;

use embedded_graphics_core::geometry::Dimensions;

use super::setup::Driver;
use super::{Bus, BusyPin, DelayNs, Screen};
use crate::frame::Frame;
use crate::mode::Partial;
use crate::screen::{Framed, OneOf, Update, on_either};
use crate::{BoardOptions, ControlPin, Error, Overrides, Panel, Refresh, Resumed, Updates};

impl<P: Panel, B, Busy, Reset, Delay, U, Board, O> Driver<P, B, Busy, Reset, Delay, U, Board, O> {
    /// Joins the driver and a frame into a [screen](crate::screen), for code that works on any panel.
    #[inline]
    pub const fn with_frame<Buffer>(
        self,
        frame: Frame<P::Layout, Buffer>,
    ) -> Framed<Self, Frame<P::Layout, Buffer>> {
        Framed { driver: self, frame }
    }
}

impl<P, B, Busy, Reset, Delay, U, Board, O, Buffer> Screen
    for Framed<Driver<P, B, Busy, Reset, Delay, U, Board, O>, Frame<P::Layout, Buffer>>
where
    P: Panel,
    B: Bus<Error: Debug>,
    Busy: BusyPin,
    Reset: ControlPin,
    Delay: DelayNs,
    U: Updates,
    Board: BoardOptions,
    O: Overrides<P>,
    Buffer: AsRef<[u8]> + AsMut<[u8]>,
{
    type Error = B::Error;

    public_io!(
        #[inline]
        fn update(&mut self, update: Update) -> Result<Refresh, Error<B::Error>> {
            let (engine, whole) = (&mut self.driver.engine, self.frame.bounding_box());
            let is_tracked = U::ARE_TRACKED;
            let (program, area) = match update {
                Update::Fast => (P::FAST_OR_FULL, whole),
                Update::Partial if is_tracked => (P::PARTIAL, whole),
                Update::Within(area) if is_tracked => (P::PARTIAL, area),
                Update::Full | Update::Partial | Update::Within(_) => (P::FULL, whole),
            };
            // With the same types for every mode, they all share one copy of the engine.
            let fallback = (P::FULL, Partial.within(whole));
            done!(engine.update((program, Partial.within(area)), fallback, &self.frame))
        }
    );

    public_io!(
        fn sleep(&mut self) -> Result<(), Error<B::Error>> {
            done!(self.driver.sleep())
        }
    );

    public_io!(
        fn restore(&mut self) -> Result<(), Error<B::Error>> {
            self.driver.engine.judge_overrides(P::WHOLE_PARTIAL)?;
            Ok(done!(self.driver.engine.restore(&mut &self.frame))?)
        }
    );

    fn suspend(&self) -> [u8; 8] {
        self.driver.suspend()
    }

    fn resume(&mut self, retained: &mut [u8; 8]) -> Resumed {
        self.driver.resume(retained)
    }
}

impl<A: Screen, B: Screen<Error = A::Error>> Screen for OneOf<A, B> {
    type Error = A::Error;

    public_io!(
        fn update(&mut self, update: Update) -> Result<Refresh, Error<Self::Error>> {
            on_either!(self, screen => done!(screen.update(update)))
        }
    );

    public_io!(
        fn sleep(&mut self) -> Result<(), Error<Self::Error>> {
            on_either!(self, screen => done!(screen.sleep()))
        }
    );

    public_io!(
        fn restore(&mut self) -> Result<(), Error<Self::Error>> {
            on_either!(self, screen => done!(screen.restore()))
        }
    );

    fn suspend(&self) -> [u8; 8] {
        on_either!(self, screen => screen.suspend())
    }

    fn resume(&mut self, retained: &mut [u8; 8]) -> Resumed {
        on_either!(self, screen => screen.resume(retained))
    }
}

impl<S: Screen + ?Sized> Screen for &mut S {
    type Error = S::Error;

    public_io!(
        fn update(&mut self, update: Update) -> Result<Refresh, Error<Self::Error>> {
            done!(S::update(self, update))
        }
    );

    public_io!(
        fn sleep(&mut self) -> Result<(), Error<Self::Error>> {
            done!(S::sleep(self))
        }
    );

    public_io!(
        fn restore(&mut self) -> Result<(), Error<Self::Error>> {
            done!(S::restore(self))
        }
    );

    fn suspend(&self) -> [u8; 8] {
        S::suspend(self)
    }

    fn resume(&mut self, retained: &mut [u8; 8]) -> Resumed {
        S::resume(self, retained)
    }
}
