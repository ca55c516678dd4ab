//! Showing pictures, waking and sleeping.

use super::setup::Driver;
use super::{Bus, BusyPin, DelayNs};
use crate::driver::{AllowedBy, Incremental};
use crate::frame::{Layout, Picture, Solid};
use crate::mode::{Full, Mode};
use crate::program::{FixedMode, Planner};
use crate::{BoardOptions, ControlPin, Error, Overrides, Panel, Refresh, Updates};

impl<P, B, Busy, Reset, Delay, U, Board, O> Driver<P, B, Busy, Reset, Delay, U, Board, O>
where
    P: Panel,
    B: Bus,
    Busy: BusyPin,
    Reset: ControlPin,
    Delay: DelayNs,
    U: Updates,
    Board: BoardOptions,
    O: Overrides<P>,
{
    public_io!(
        /// Shows a picture with a full refresh, and leaves the panel powered off and asleep.
        ///
        /// # Errors
        ///
        /// If the bus or a pin fails, or BUSY does not end. The driver then tries to switch the high voltages
        /// off, and returns the first error. Also if an override does not suit the mode.
        #[inline]
        pub fn show(&mut self, picture: impl Picture<P::Layout>) -> Result<(), Error<B::Error>> {
            self.engine.judge_overrides(P::FULL)?;
            Ok(done!(self.engine.show(FixedMode::<P, Full>::NEW, picture))?)
        }
    );

    public_io!(
        /// Shows one colour, with no buffer. Otherwise as [`show`](Self::show), errors included.
        #[inline]
        pub fn clear(&mut self, color: <P::Layout as Layout>::Color) -> Result<(), Error<B::Error>> {
            done!(self.show(Solid::new(color)))
        }
    );

    forward_io!(
        /// Shows a picture in a [mode](crate::mode), and says which refresh that took. The high voltages end
        /// off, but the panel stays awake until [`sleep`](Self::sleep).
        ///
        /// A partial update becomes a full one when the driver does not know the glass or the RAM: at first,
        /// after an error, after four greys, and after a sleep that loses an old image which the mode needs.
        /// So the picture must always be complete, even if only a window of it has changed.
        ///
        /// # Errors
        ///
        /// As for [`show`](Self::show), or if a temperature does not fit the controller's register.
        pub fn update<M: Mode<P>>(
            &mut self,
            mode: M,
            picture: impl Picture<M::Layout>,
        ) -> Result<Refresh, Error<B::Error>>
        where
            M::Kind: AllowedBy<U>,
        {
            let fallback = <M::Fallback as Mode<P>>::Planner::split::<U>(mode.fallback());
            self.engine.update(M::Planner::split::<U>(mode), fallback, picture)
        }
    );

    public_io!(
        /// Tells a new driver what the glass shows, so that its first partial update need not be a full one.
        /// Nothing is refreshed. The panel may be awake afterwards.
        ///
        /// # Errors
        ///
        /// As for [`show`](Self::show).
        pub fn restore(&mut self, on_the_glass: impl Picture<P::Layout>) -> Result<(), Error<B::Error>>
        where
            Incremental: AllowedBy<U>,
        {
            self.engine.judge_overrides(P::WHOLE_PARTIAL)?;
            Ok(done!(self.engine.restore(&mut { on_the_glass }))?)
        }
    );

    public_io!(
        /// Wakes the panel and runs the `init` of a mode, unless that still holds. Other calls do so
        /// themselves; this one chooses the mode in which [`send`](Self::send) takes effect.
        ///
        /// Many panels switch the high voltages on here, so go on to an update or to [`sleep`](Self::sleep).
        ///
        /// # Errors
        ///
        /// As for [`update`](Self::update).
        pub fn wake<M: Mode<P>>(&mut self, mode: M) -> Result<(), Error<B::Error>> {
            done!(self.engine.wake(M::Planner::split::<U>(mode)))
        }
    );

    public_io!(
        /// Switches the high voltages off and enters deep sleep, from any state. A power-enable pin then cuts
        /// the supply. With no reset pin the panel stays out of deep sleep, which it could not leave.
        ///
        /// # Errors
        ///
        /// As for [`show`](Self::show).
        pub fn sleep(&mut self) -> Result<(), Error<B::Error>> {
            Ok(done!(self.engine.sleep())?)
        }
    );
}
