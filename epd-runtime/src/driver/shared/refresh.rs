//! Updates of the glass, and the old image that partial ones build on.

use super::engine::{Body, CommonJob, Engine};
use super::hardware::{Hardware, Outcome};
use crate::driver::job::Job;
use crate::driver::updates::Known;
use crate::driver::{RegisterList, Updates};
use crate::frame::RowSource;
use crate::mode::{Full, Inputs};
use crate::program::{Facts, Plan, Program};
use crate::{Error, Refresh};

/// What becomes of an update that is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Skipped,
    AsAsked,
    /// A full refresh in place of a partial one.
    Fallback,
}

impl<'a, F: Facts<'a>, H: Hardware, U: Updates, O: RegisterList> Engine<'a, F, H, U, O> {
    io!(
        /// A refresh of the whole glass, and then sleep.
        #[inline]
        pub fn show(&mut self, plan: impl Plan<'a>, mut picture: impl RowSource) -> Outcome<H> {
            let (facts, mut job) = (self.link.facts, Job::idle(plan, Full));
            self.lose_track();
            done!(self.cycle(&mut job, Body::Update, &mut picture))?;
            self.note_whole_refresh(plan.program());
            if Self::partial_needs_ram(facts) && !self.sleep_loses_ram(facts.partial()) {
                return done_if!(Self::partial_needs_ram(facts), self.restore_and_sleep(&mut picture));
            }
            done!(self.fall_asleep(&mut job))
        }
    );

    io!(
        #[inline]
        fn restore_and_sleep(&mut self, picture: &mut impl RowSource) -> Outcome<H> {
            done!(self.restore(picture))?;
            done!(self.fall_asleep(&mut self.common_job(self.link.facts.partial())))
        }
    );

    io!(
        /// An update that leaves the panel awake. `fallback` runs if a partial one cannot.
        #[inline]
        pub fn update(
            &mut self,
            mode: (impl Plan<'a>, impl Inputs),
            fallback: (impl Plan<'a>, impl Inputs),
            mut picture: impl RowSource,
        ) -> Result<Refresh, Error<H::Error>> {
            // Each job has a scope of its own, so that a future holds one at a time.
            let (route, mut program) = {
                let mut job = Job::new(mode, &picture);
                let route = self.route(&job)?;
                match route {
                    Route::Skipped => return Ok(Refresh::Skipped),
                    Route::AsAsked => done!(self.cycle(&mut job, Body::Update, &mut picture))?,
                    Route::Fallback => {}
                }
                (route, job.plan.program())
            };
            if route == Route::Fallback {
                let mut job = Job::new(fallback, &picture);
                done_if!(U::ARE_TRACKED, self.cycle(&mut job, Body::Update, &mut picture))?;
                program = job.plan.program();
            }
            let kind = program.kind;
            if self.conclude(program) {
                let mut job = self.restoring_job();
                done_if!(U::ARE_TRACKED, self.cycle(&mut job, Body::Restore, &mut picture))?;
                self.note_restored();
            }
            Ok(kind)
        }
    );

    /// Decides what becomes of an update, and forgets the glass if one follows.
    #[inline(always)]
    pub(super) fn route(&mut self, job: &Job<impl Plan<'a>, impl Inputs>) -> Result<Route, Error<H::Error>> {
        self.judge(job)?;
        let mut route = Route::AsAsked;
        if U::ARE_TRACKED && job.plan.program().id.is_partial() {
            if job.window(self.link.facts.spec()).is_none() {
                return Ok(Route::Skipped);
            }
            self.note_waking(job.plan.program());
            if !self.updates.tracked().is_some_and(|updates| updates.allows_another()) {
                self.judge_overrides(self.link.facts.full())?;
                route = Route::Fallback;
            }
        }
        self.lose_track();
        Ok(route)
    }

    /// Notes an update that has ended, and says whether a `restore` must follow it.
    #[inline(always)]
    pub(super) fn conclude(&mut self, program: &'a Program<'a>) -> bool {
        self.program = Some(program);
        if !program.id.is_partial() {
            self.note_whole_refresh(program);
            return Self::partial_needs_ram(self.link.facts) && program.kind != Refresh::Gray4;
        }
        if let Some(updates) = self.updates.tracked() {
            updates.count_another();
        }
        false
    }

    io!(
        /// Tells the controller what the glass shows.
        pub fn restore(&mut self, picture: &mut impl RowSource) -> Outcome<H> {
            let facts = self.link.facts;
            if Self::partial_needs_ram(facts) {
                let mut job = self.restoring_job();
                done_if!(Self::partial_needs_ram(facts), self.cycle(&mut job, Body::Restore, picture))?;
            }
            self.note_restored();
            Ok(())
        }
    );

    #[inline(always)]
    fn restoring_job(&mut self) -> CommonJob<'a, F, U> {
        self.lose_ram();
        self.common_job(self.link.facts.partial())
    }

    #[inline(always)]
    fn note_restored(&mut self) {
        if Self::partial_needs_ram(self.link.facts) {
            self.program = Some(self.link.facts.partial());
        }
        self.know(Known::GlassAndRam);
    }

    #[inline(always)]
    fn note_whole_refresh(&mut self, program: &Program<'_>) {
        let known = match program.kind {
            Refresh::Gray4 => Known::Nothing,
            _ if Self::partial_needs_ram(self.link.facts) => Known::Glass,
            _ => Known::GlassAndRam,
        };
        if let Some(updates) = self.updates.tracked() {
            (updates.known, updates.count) = (known, 0);
        }
    }

    /// Whether partial updates are wanted, and read an old image from the RAM.
    #[inline(always)]
    pub(super) fn partial_needs_ram(facts: F) -> bool {
        U::ARE_TRACKED && !facts.partial().restore.is_empty()
    }

    /// Forgets the RAM if it does not outlast the way into this mode.
    #[inline]
    pub(super) fn note_waking(&mut self, program: &Program<'_>) {
        if Self::partial_needs_ram(self.link.facts) && self.waking_loses_ram(program) {
            self.lose_ram();
        }
    }

    #[inline(always)]
    pub(super) fn sleep_loses_ram(&self, program: &Program<'_>) -> bool {
        H::SWITCHES_SUPPLY || !H::HAS_RESET || !program.sleep_keeps_ram
    }

    /// A reset is trusted to keep the RAM only where it is the way out of a sleep that does. A soft one is
    /// not.
    #[inline(always)]
    fn waking_loses_ram(&self, program: &Program<'_>) -> bool {
        if self.state.is_ready_for(program) {
            return false;
        }
        let reset_loses_ram = (H::SWITCHES_SUPPLY && !self.state.phase.is_awake())
            || !H::HAS_RESET
            || !self.link.facts.partial().sleep_keeps_ram;
        program.init_changes_ram
            || self.state.phase.is_interrupted()
            || (reset_loses_ram && !self.state.is_awake_in(program))
    }

    #[inline(always)]
    pub(super) fn lose_ram(&mut self) {
        if Self::partial_needs_ram(self.link.facts)
            && let Some(updates) = self.updates.tracked()
        {
            updates.known = updates.known.without_ram();
        }
    }

    #[inline(always)]
    pub(super) fn lose_track(&mut self) {
        self.know(Known::Nothing);
    }

    #[inline(always)]
    pub(super) fn know(&mut self, known: Known) {
        if let Some(updates) = self.updates.tracked() {
            updates.known = known;
        }
    }
}
