//! Takes the controller from state to state, by the sequences that each step needs.
//!
//! An update is `init`, `write` and `power_off`. Each of them leaves the phase unknown if it fails or is dropped,
//! and its caller hands the outcome to `or_make_safe`. [`state`](crate::driver::state) has the diagram.

use embedded_hal::digital::PinState;

use super::hardware::{Hardware, Outcome};
use super::link::Link;
use super::{Bus, IS_ASYNC};
use crate::driver::job::Job;
use crate::driver::overrides::merge::judge;
use crate::driver::overrides::sending::Overriding;
use crate::driver::state::{Phase, State};
use crate::driver::stream::Stream;
use crate::driver::{RegisterList, Updates};
use crate::frame::RowSource;
use crate::mode::{Full, Inputs};
use crate::program::{BusyTime, Common, Facts, Fixed, Plan, Program, code};
use crate::{Error, Parts, PlainBoard, Step};

pub(super) type CommonJob<'a, F, U> = Job<Common<'a, F, U>, Full>;

/// The engine of a panel that is known while compiling.
pub(super) type FixedEngine<P, H, U, O> = Engine<'static, Fixed<P>, H, U, O>;

/// The sequence of a cycle that sends the picture.
#[derive(Clone, Copy)]
pub(super) enum Body {
    Update,
    Restore,
}

impl Body {
    #[inline(always)]
    fn of<'a>(self, program: &Program<'a>) -> &'a [u8] {
        match self {
            Self::Update => program.update,
            Self::Restore => program.restore,
        }
    }
}

/// A driver without the types that keep its calls legal.
#[allow(missing_debug_implementations, reason = "only the simulator names it")]
// The link comes first, so that one pointer reaches both it and the state.
#[repr(C)]
pub struct Engine<'a, F, H, U, O> {
    pub(super) link: Link<F, H>,
    pub(super) state: State,
    pub(super) overrides: O,
    /// The mode that the panel is awake in. Only calls that leave it awake set this, so `show` does not link
    /// it.
    pub(super) program: Option<&'a Program<'a>>,
    pub(super) updates: U,
}

impl<F, B, Busy, Reset, Delay, U> Engine<'_, F, Parts<B, Busy, Reset, Delay, PlainBoard>, U, ()> {
    /// An engine that has not touched the panel yet.
    #[inline]
    pub const fn new(facts: F, bus: B, busy: Busy, reset: Reset, delay: Delay, updates: U) -> Self {
        let hardware = Parts { bus, busy, reset, delay, board: PlainBoard };
        Self {
            link: Link { facts, hardware, live: false, busy_has_moved: false },
            state: State::FRESH,
            program: None,
            updates,
            overrides: (),
        }
    }
}

impl<'a, F, B, Busy, Reset, Delay, U, O> Engine<'a, F, Parts<B, Busy, Reset, Delay, PlainBoard>, U, O> {
    /// The same engine on a board with options.
    #[inline(always)]
    pub fn with_board<Board>(self, board: Board) -> Engine<'a, F, Parts<B, Busy, Reset, Delay, Board>, U, O> {
        let Self { link, state, program, updates, overrides } = self;
        let Link { facts, hardware: Parts { bus, busy, reset, delay, .. }, live, busy_has_moved } = link;
        let link = Link { facts, hardware: Parts { bus, busy, reset, delay, board }, live, busy_has_moved };
        Engine { link, state, program, updates, overrides }
    }
}

impl<'a, F, H, U> Engine<'a, F, H, U, ()> {
    /// The next call runs `init` with them.
    #[inline(always)]
    pub fn with_overrides<O>(self, overrides: O) -> Engine<'a, F, H, U, O> {
        let Self { link, mut state, program, updates, .. } = self;
        state.outdate_init();
        Engine { link, state, program, updates, overrides }
    }
}

impl<'a, F: Facts<'a>, H: Hardware, U: Updates, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// Runs `init` as far as it is needed.
        pub fn wake(&mut self, mode: (impl Plan<'a>, impl Inputs)) -> Result<(), Error<H::Error>> {
            let mut job = Job::idle(mode.0, mode.1);
            self.judge(&job)?;
            Ok(done!(self.make_ready(&mut job))?)
        }
    );

    io!(
        pub(super) fn make_ready(&mut self, job: &mut Job<impl Plan<'a>, impl Inputs>) -> Outcome<H> {
            let outcome = done!(self.init(job));
            done!(self.or_make_safe(outcome, job))?;
            self.program = Some(job.plan.program());
            Ok(())
        }
    );

    io!(
        /// Powers off and sleeps, from any state.
        pub fn sleep(&mut self) -> Outcome<H> {
            match self.state.phase {
                Phase::Asleep => return Ok(()),
                Phase::Fresh if H::SWITCHES_SUPPLY => {
                    return done_if!(H::SWITCHES_SUPPLY, self.link.cut_supply());
                }
                _ => {}
            }
            let mut job = self.common_job(self.awake_program().unwrap_or(self.link.facts.full()));
            // Only a reset leads to a state in which the sleep command is heard.
            let mut outcome = if self.state.phase.is_awake() { Ok(()) } else { done!(self.init(&mut job)) };
            if outcome.is_ok() && self.link.live {
                outcome = done!(self.power_off(&mut job));
            }
            done!(self.or_make_safe(outcome, &mut job))?;
            done!(self.fall_asleep(&mut job))
        }
    );

    io!(
        /// Switches the high voltages off, if they may be on.
        pub(super) fn rest(&mut self, job: &mut Job<impl Plan<'a>, impl Inputs>) -> Outcome<H> {
            let outcome = if self.link.live { done!(self.power_off(job)) } else { Ok(()) };
            done!(self.or_make_safe(outcome, job))
        }
    );

    io!(
        /// `init` as needed, then the body, then `power_off`.
        pub(super) fn cycle(
            &mut self,
            job: &mut Job<impl Plan<'a>, impl Inputs>,
            body: Body,
            picture: &mut impl RowSource,
        ) -> Outcome<H> {
            let outcome = 'steps: {
                if let Err(fault) = done!(self.init(job)) {
                    break 'steps Err(fault);
                }
                if let Err(fault) = done!(self.write(job, body.of(job.plan.program()), picture)) {
                    break 'steps Err(fault);
                }
                done!(self.power_off(job))
            };
            done!(self.or_make_safe(outcome, job))
        }
    );

    io!(
        /// Runs as much of a mode's `init` as is needed, and what must come before it.
        #[inline]
        pub(super) fn init(&mut self, job: &mut Job<impl Plan<'a>, impl Inputs>) -> Outcome<H> {
            let program = job.plan.program();
            if self.state.is_ready_for(program) {
                return Ok(());
            }
            self.note_waking(program);
            let (before, needs_reset) = (self.state.phase, !self.state.is_awake_in(program));
            if before.is_interrupted() {
                done_if!(IS_ASYNC, self.link.hardware.parts().bus.end_transfer())?;
            }
            if before == Phase::Refreshing {
                // A waveform that is cut short leaves a charge on the glass. If it never ends, the reset
                // helps.
                let _timeout = done!(self.link.wait(self.link.facts.spec().longest_wait));
            }
            self.state.enter(program);
            if needs_reset {
                self.link.live = false;
                if before.may_lack_supply(H::SWITCHES_SUPPLY) {
                    done!(self.link.power_up())?;
                }
                done_if!(!H::HAS_RESET, self.await_soft_reset(before))?;
            }
            let mut code = if needs_reset { program.init } else { program.reinit };
            done!(self.run(&mut code, job, Overriding::of_init(&self.overrides, program.id)))?;
            self.state.phase = Phase::Ready;
            Ok(())
        }
    );

    io!(
        /// A busy controller ignores a soft reset.
        #[inline(always)]
        fn await_soft_reset(&mut self, before: Phase) -> Outcome<H> {
            let longest = self.link.facts.spec().longest_wait;
            if H::HAS_BUSY && (before == Phase::Fresh || before.is_interrupted()) {
                // Most likely it is idle, so an idle BUSY is believed.
                done!(self.link.wait(BusyTime { worst_ms: 0, ..longest }))
                    .map_err(|fault| fault.after(Step::Reset))?;
            } else if before == Phase::Unknown {
                done!(self.link.sit_out(longest));
            }
            Ok(())
        }
    );

    io!(
        /// Runs a sequence that sends the picture, on a controller whose `init` holds.
        #[inline]
        pub(super) fn write(
            &mut self,
            job: &mut Job<impl Plan<'a>, impl Inputs>,
            mut code: &'a [u8],
            picture: &mut impl RowSource,
        ) -> Outcome<H> {
            self.state.phase = if IS_ASYNC { Phase::Refreshing } else { Phase::Unknown };
            let overrides = Overriding::of_body(&self.overrides, job.plan.program().id);
            loop {
                done!(self.run(&mut code, job, overrides))?;
                let Some(plane) = code::next_plane(&mut code, job.plan.uses()) else { break };
                done!(self.link.plane(Stream::new(self.link.facts, job, plane), picture))?;
            }
            self.state.phase = Phase::Ready;
            Ok(())
        }
    );

    io!(
        /// Does nothing in a mode whose refresh ends with the high voltages off.
        #[inline]
        pub(super) fn power_off(&mut self, job: &mut Job<impl Plan<'a>, impl Inputs>) -> Outcome<H> {
            let mut code = job.plan.program().power_off;
            if !code.is_empty() {
                self.state.phase = Phase::Unknown;
                done!(self.run(&mut code, job, Overriding::NONE))?;
                (self.state.phase, self.link.live) = (Phase::Resting, false);
            }
            Ok(())
        }
    );

    io!(
        /// After an error, tries everything that switches the high voltages off. The first error is the one returned.
        #[inline]
        pub(super) fn or_make_safe(
            &mut self,
            outcome: Outcome<H>,
            job: &mut Job<impl Plan<'a>, impl Inputs>,
        ) -> Outcome<H> {
            if outcome.is_err() {
                self.state.phase = Phase::Unknown;
                let mut code = job.plan.program().power_off;
                if self.link.live && !code.is_empty() {
                    let _second_error = done!(self.run(&mut code, job, Overriding::NONE));
                }
                // A controller that is still at work has ignored that.
                let _second_error = done_if!(H::HAS_RESET, self.link.pulse_reset());
                let _second_error = done_if!(H::SWITCHES_SUPPLY, self.link.cut_supply());
            }
            outcome
        }
    );

    io!(
        #[inline]
        pub(super) fn fall_asleep(&mut self, job: &mut Job<impl Plan<'a>, impl Inputs>) -> Outcome<H> {
            let program = job.plan.program();
            self.state.phase = Phase::Unknown;
            if self.sleep_loses_ram(program) {
                self.lose_ram();
            }
            let mut code = if H::HAS_RESET { program.sleep } else { &[] };
            let slept = done!(self.run(&mut code, job, Overriding::NONE));
            slept.and(done_if!(H::SWITCHES_SUPPLY, self.link.cut_supply()))?;
            if self.link.facts.spec().sleeps_in_reset {
                self.link.set_reset(PinState::Low)?;
            }
            self.state.phase = Phase::Asleep;
            Ok(())
        }
    );

    #[inline(always)]
    pub(super) fn common_job(&self, program: &'a Program<'a>) -> CommonJob<'a, F, U> {
        Job::idle(Common::new(self.link.facts, program), Full)
    }

    /// Refuses a job before anything is sent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn judge(&mut self, job: &Job<impl Plan<'a>, impl Inputs>) -> Result<(), Error<H::Error>> {
        self.judge_overrides(job.plan.program())?;
        if job.temperature_fits() { Ok(()) } else { Err(Error::TemperatureOutOfRange) }
    }

    /// Refuses overrides that do not suit this mode, or the one that writes the old image after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn judge_overrides(&mut self, program: &Program<'_>) -> Result<(), Error<H::Error>> {
        if Self::partial_needs_ram(self.link.facts) {
            judge(&self.overrides, self.link.facts.partial().id)?;
        }
        Ok(judge(&self.overrides, program.id)?)
    }

    #[inline(always)]
    pub(super) fn awake_program(&self) -> Option<&'a Program<'a>> {
        self.program.filter(|_| self.state.phase.is_awake())
    }
}
