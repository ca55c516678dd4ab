//! Which modes share a copy of the engine.
//!
//! The engine is compiled once for each type of [`Plan`], with only the instructions that the plan uses. `Full`,
//! `Partial`, and waking and sleeping in any mode have one type, [`Common`], since a program that has one of them
//! mostly has all. `show` and each other mode have their own, [`FixedMode`].

#![allow(missing_debug_implementations, reason = "no user names these")]

use core::marker::PhantomData;

use super::{Facts, Fixed, Inputs, Program, Uses};
use crate::mode::{Full, Mode};
use crate::{Panel, Updates};

/// A mode, to the engine.
pub trait Plan<'a>: Copy {
    fn program(self) -> &'a Program<'a>;

    #[inline(always)]
    fn uses(self) -> Uses {
        self.program().uses
    }
}

impl<'a> Plan<'a> for &'a Program<'a> {
    fn program(self) -> &'a Program<'a> {
        self
    }
}

/// `Full`, `Partial` with no window, or those sequences of any mode that take nothing from the caller.
pub struct Common<'a, F, U>(F, &'a Program<'a>, PhantomData<fn() -> U>);

impl<'a, F, U> Common<'a, F, U> {
    #[inline(always)]
    pub(crate) fn new(facts: F, program: &'a Program<'a>) -> Self {
        Self(facts, program, PhantomData)
    }
}

impl<F: Copy, U> Clone for Common<'_, F, U> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Copy, U> Copy for Common<'_, F, U> {}

impl<'a, F: Facts<'a>, U: Updates> Plan<'a> for Common<'a, F, U> {
    #[inline(always)]
    fn program(self) -> &'a Program<'a> {
        self.1
    }

    #[inline(always)]
    fn uses(self) -> Uses {
        let partial = if U::ARE_TRACKED { self.0.partial().uses } else { Uses::NONE };
        self.0.spec().idle_uses.or(self.0.full().uses).or(partial)
    }
}

/// The mode `M` alone.
pub struct FixedMode<P, M>(PhantomData<fn() -> (P, M)>);

impl<P, M> FixedMode<P, M> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<P, M> Clone for FixedMode<P, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P, M> Copy for FixedMode<P, M> {}

impl<'a, P, M: Mode<P>> Plan<'a> for FixedMode<P, M> {
    #[inline(always)]
    fn program(self) -> &'a Program<'a> {
        M::PROGRAM
    }
}

/// Takes the mode `M` apart into its plan and its values.
pub trait Planner<P, M> {
    type Plan<U: Updates>: Plan<'static>;
    type Values: Inputs;

    fn split<U: Updates>(mode: M) -> (Self::Plan<U>, Self::Values);
}

/// The planner of the modes that run as [`Common`].
pub enum Shared {}

impl<P: Panel, M: Mode<P>> Planner<P, M> for Shared {
    type Plan<U: Updates> = Common<'static, Fixed<P>, U>;
    type Values = Full;

    #[inline(always)]
    fn split<U: Updates>(_mode: M) -> (Self::Plan<U>, Full) {
        (Common::new(Fixed::NEW, M::PROGRAM), Full)
    }
}

/// The planner of all others.
pub enum Alone {}

impl<P, M: Mode<P>> Planner<P, M> for Alone {
    type Plan<U: Updates> = FixedMode<P, M>;
    type Values = M;

    #[inline(always)]
    fn split<U: Updates>(mode: M) -> (Self::Plan<U>, M) {
        (FixedMode::NEW, mode)
    }
}
