//! An update in two calls, between which a blocking program is free.

use core::marker::PhantomData;

use embedded_hal::digital::InputPin;

use super::engine::FixedEngine;
use super::hardware::{Hardware, Outcome};
use super::refresh::Route;
use super::setup::Driver;
use super::{Bus, BusyPin, DelayNs};
use crate::bus::Fault;
use crate::driver::AllowedBy;
use crate::driver::job::Job;
use crate::driver::state::Phase;
use crate::frame::{Picture, RowSource};
use crate::mode::{Inputs, Mode};
use crate::program::code::{self, Pause};
use crate::program::{BusyTime, FixedMode, Plan};
use crate::{BoardOptions, ControlPin, Error, Overrides, Panel, Refresh, Step, Updates};

/// A refresh of the panel `P` in the mode `M` that [`Driver::start`] has begun. It borrows nothing.
#[derive(Debug)]
#[must_use = "the high voltages stay on until this goes to `finish`"]
pub struct Pending<P, M> {
    mode: M,
    route: Route,
    serial: u8,
    panel: PhantomData<fn() -> P>,
}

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
    /// The first half of [`update`](Self::update): it returns as soon as the glass is being driven.
    ///
    /// The high voltages may stay on until [`finish`](Self::finish). Any other call that speaks to the panel
    /// lets the refresh end, and starts again from a reset.
    ///
    /// # Errors
    ///
    /// As for [`update`](Self::update).
    pub fn start<M: Mode<P>>(
        &mut self,
        mode: M,
        picture: impl Picture<M::Layout>,
    ) -> Result<Pending<P, M>, Error<B::Error>>
    where
        M::Kind: AllowedBy<U>,
    {
        let mut job = Job::new((FixedMode::<P, M>::NEW, mode), &picture);
        let route = self.engine.route(&job)?;
        match route {
            Route::Skipped => {}
            Route::AsAsked => self.engine.first_half(&mut job, picture)?,
            Route::Fallback => self.engine.first_half(&mut fallback(&job.values), picture)?,
        }
        Ok(Pending { mode: job.values, route, serial: self.engine.state.starts, panel: PhantomData })
    }

    /// Whether the refresh that [`start`](Self::start) began still runs. Only [`finish`](Self::finish) has a
    /// timeout, so do not loop on this without one of your own.
    ///
    /// # Errors
    ///
    /// If the pin or the bus fails. The refresh can still be finished.
    pub fn is_busy(&mut self) -> Result<bool, Error<B::Error>>
    where
        Busy: InputPin,
    {
        let is_busy = self.engine.state.phase == Phase::Refreshing && self.engine.link.is_busy()?;
        self.engine.link.busy_has_moved |= is_busy;
        Ok(is_busy)
    }

    /// The second half: waits for the refresh if need be, and switches the high voltages off. Pass the same
    /// picture again, which partial updates keep as their old image.
    ///
    /// With no BUSY pin it waits the whole worst case. If another call has ended the refresh, it does nothing
    /// and returns [`Refresh::Skipped`].
    ///
    /// # Errors
    ///
    /// As for [`show`](Self::show).
    pub fn finish<M: Mode<P>>(
        &mut self,
        pending: Pending<P, M>,
        picture: impl Picture<M::Layout>,
    ) -> Result<Refresh, Error<B::Error>> {
        let engine = &mut self.engine;
        let is_running = engine.state.phase == Phase::Refreshing && engine.state.starts == pending.serial;
        let mut job = Job::new((FixedMode::<P, M>::NEW, pending.mode), &picture);
        Ok(match if is_running { pending.route } else { Route::Skipped } {
            Route::Skipped => Refresh::Skipped,
            Route::AsAsked => engine.second_half(&mut job, picture)?,
            Route::Fallback => engine.second_half(&mut fallback(&job.values), picture)?,
        })
    }
}

/// It has no window.
fn fallback<P, M: Mode<P>>(mode: &M) -> Job<FixedMode<P, M::Fallback>, M::Fallback> {
    Job::idle(FixedMode::NEW, mode.fallback())
}

impl<P: Panel, H: Hardware, U: Updates, O: Overrides<P>> FixedEngine<P, H, U, O> {
    fn first_half(
        &mut self,
        job: &mut Job<impl Plan<'static>, impl Inputs>,
        mut picture: impl RowSource,
    ) -> Outcome<H> {
        let Halves { before, wait, .. } = Halves::of(job.plan);
        let outcome = self.init(job).and_then(|()| self.write(job, before, &mut picture));
        self.or_make_safe(outcome, job)?;
        if let (true, Some((time, must_move))) = (H::HAS_BUSY, wait) {
            // By the time of `finish` it may be too late to see BUSY move.
            self.link.pause(P::SPEC.busy_start_us);
            match self.link.is_busy() {
                Ok(is_busy) => self.link.busy_has_moved = is_busy || (self.link.busy_has_moved && !must_move),
                Err(fault) => {
                    self.link.sit_out(time);
                    return self.or_make_safe(Err(fault), job);
                }
            }
        }
        let state = &mut self.state;
        (state.phase, state.starts, state.is_outdated) =
            (Phase::Refreshing, state.starts.wrapping_add(1), false);
        Ok(())
    }

    fn second_half(
        &mut self,
        job: &mut Job<impl Plan<'static>, impl Inputs>,
        mut picture: impl RowSource,
    ) -> Result<Refresh, Fault<H::Error>> {
        let Halves { wait, after, .. } = Halves::of(job.plan);
        let outcome = (wait
            .map_or(Ok(()), |(time, _)| self.link.wait(time).map_err(|fault| fault.after(Step::Refresh))))
        .and_then(|()| self.write(job, after, &mut picture))
        .and_then(|()| self.power_off(job));
        self.or_make_safe(outcome, job)?;
        if self.state.is_outdated {
            self.state.outdate_init();
        }
        if self.conclude(job.plan.program()) {
            self.restore(&mut picture)?;
        }
        Ok(job.plan.program().kind)
    }
}

/// A mode's `update`, cut at its last wait for a refresh. One that has none is all `before`.
struct Halves {
    before: &'static [u8],
    /// With whether BUSY is sure to be seen active.
    wait: Option<(BusyTime, bool)>,
    after: &'static [u8],
}

impl Halves {
    fn of(plan: impl Plan<'static>) -> Self {
        let update = plan.program().update;
        let (mut halves, mut rest) = (Self { before: update, wait: None, after: &[] }, update);
        loop {
            let before = update.get(..update.len() - rest.len()).unwrap_or_default();
            match code::next_pause(&mut rest, plan.uses()) {
                Some(Pause::Wait { step: Step::Refresh, time, must_move }) => {
                    halves = Self { before, wait: Some((time, must_move)), after: rest }
                }
                None if !code::skip(&mut rest, plan.uses()) => return halves,
                _ => {}
            }
        }
    }
}
