//! Lists of registers, as types.
//!
//! Most overrides only take the place of a command of `init`. A list's constants say whether it needs more, so
//! that it links `merge` only then.

pub(crate) mod merge;
pub(crate) mod sending;

use crate::program::{BufferOf, BufferSize, ModeId};
use crate::register::raw::{Guard, MERGED_BYTES, Modes, Reload};
use crate::register::{Command, Fields, Setting};

/// One override.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    pub opcode: u8,
    pub value: &'a [u8],
    /// `None` for a whole register.
    pub mask: Option<&'a [u8; MERGED_BYTES]>,
    pub modes: Modes,
    pub guard: &'a Guard,
}

/// No register, one, or a tuple of them.
pub trait RegisterList {
    const LENGTH: usize;
    /// Whether any must be merged with a mode's own bytes, or judged.
    const MERGES: bool = false;
    /// `Some` if a refresh may load any from OTP.
    const RELOAD: Option<Reload> = None;
    /// The modes whose `init` sends none of them.
    const UNSENT: u64 = 0;

    /// An opcode and its parameters.
    fn nth(&self, index: usize) -> Option<(u8, &[u8])>;

    fn nth_change(&self, index: usize) -> Option<Change<'_>>;

    /// The buffer in which one is merged.
    #[inline(always)]
    fn __merge_buffer() -> impl BufferSize {
        BufferOf::<MERGED_BYTES>
    }

    /// Like `nth`, if that one holds in `mode`.
    #[inline(always)]
    fn nth_in(&self, index: usize, _mode: ModeId) -> Option<(u8, &[u8])> {
        self.nth(index)
    }

    /// How a refresh in `mode` keeps OTP from undoing one of them.
    #[inline(always)]
    fn reload_in(&self, _mode: ModeId) -> Option<Reload> {
        Self::RELOAD
    }

    #[inline(always)]
    fn is_unsent(mode: ModeId) -> bool {
        Self::UNSENT != 0 && mode.is_among(const { &Modes::new(Self::UNSENT) })
    }

    /// The parameters of the last register that has this opcode.
    #[inline(always)]
    fn find(&self, opcode: u8, mode: ModeId) -> Option<&[u8]> {
        (0..Self::LENGTH)
            .rev()
            .find_map(|index| self.nth_in(index, mode).filter(|found| found.0 == opcode))
            .map(|found| found.1)
    }
}

/// What changes the registers that the description of the panel `P` sends: a register, some [`Fields`] of
/// one, or a tuple of up to twelve of those. See [`Driver::with_overrides`](crate::Driver::with_overrides).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot override the registers of `{P}`",
    note = "pass one register or a tuple of registers, from the same module as the driver",
    note = "an action such as power-on or sleep is no override; it goes to `send`"
)]
pub trait Overrides<P>: RegisterList {}

impl RegisterList for () {
    const LENGTH: usize = 0;

    #[inline(always)]
    fn nth(&self, _index: usize) -> Option<(u8, &[u8])> {
        None
    }

    fn nth_change(&self, _index: usize) -> Option<Change<'_>> {
        None
    }

    #[inline(always)]
    fn __merge_buffer() -> impl BufferSize {
        BufferOf::<0>
    }
}

impl<P> Overrides<P> for () {}

impl<R: Command> RegisterList for R {
    const LENGTH: usize = 1;
    const MERGES: bool = R::GUARD.merges_whole;
    const RELOAD: Option<Reload> = R::GUARD.reload;
    const UNSENT: u64 = R::GUARD.unsent;

    fn nth(&self, index: usize) -> Option<(u8, &[u8])> {
        (index == 0).then(|| (R::OPCODE, self.parameters()))
    }

    fn nth_change(&self, index: usize) -> Option<Change<'_>> {
        let (opcode, value) = self.nth(index)?;
        // A value that is never merged has no need of the tables.
        let guard = const {
            &Guard { rules: if R::GUARD.merges_whole { R::GUARD.rules } else { None }, ..*R::GUARD }
        };
        Some(Change { opcode, value, mask: None, modes: Modes::ALL, guard })
    }
}

impl<P, R: Setting<P>> Overrides<P> for R {}

impl<R: Command> RegisterList for Fields<R> {
    const LENGTH: usize = 1;
    const MERGES: bool = !R::GUARD.has_one_field || !R::GUARD.uses.is_empty();
    const RELOAD: Option<Reload> = R::RELOAD;
    const UNSENT: u64 = R::UNSENT;

    fn nth(&self, index: usize) -> Option<(u8, &[u8])> {
        self.value.nth(index)
    }

    fn nth_change(&self, index: usize) -> Option<Change<'_>> {
        let (opcode, value) = self.nth(index)?;
        Some(Change { opcode, value, mask: Some(self.mask), modes: self.modes, guard: R::GUARD })
    }

    #[inline(always)]
    fn nth_in(&self, index: usize, mode: ModeId) -> Option<(u8, &[u8])> {
        self.nth(index).filter(|_| mode.is_among(&self.modes))
    }

    #[inline(always)]
    fn reload_in(&self, mode: ModeId) -> Option<Reload> {
        Self::RELOAD.filter(|_| mode.is_among(&self.modes))
    }
}

impl<P, R: Setting<P>> Overrides<P> for Fields<R> {}

/// A register or some of its fields: no tuple, since a tuple counts each member as one.
pub trait Member: RegisterList {}

impl<R: Command> Member for R {}
impl<R: Command> Member for Fields<R> {}

/// Implements the traits for the tuple of all these members, and for each shorter one.
macro_rules! tuples {
    ([$($member:ident $index:tt)*]) => {};
    ([$($done:tt)*] $next:ident $next_index:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $next $next_index);
        tuples!([$($done)* $next $next_index] $($rest)*);
    };
    (@one $($member:ident $index:tt)+) => {
        impl<$($member: Member),+> RegisterList for ($($member,)+) {
            const LENGTH: usize = [$($index),+].len();
            const MERGES: bool = $($member::MERGES)||+;
            const UNSENT: u64 = $($member::UNSENT)&+;
            const RELOAD: Option<Reload> = $(if $member::RELOAD.is_some() { $member::RELOAD } else)+ { None };

            fn nth(&self, index: usize) -> Option<(u8, &[u8])> {
                match index { $($index => self.$index.nth(0),)+ _ => None }
            }

            fn nth_change(&self, index: usize) -> Option<Change<'_>> {
                match index { $($index => self.$index.nth_change(0),)+ _ => None }
            }

            fn nth_in(&self, index: usize, mode: ModeId) -> Option<(u8, &[u8])> {
                match index { $($index => self.$index.nth_in(0, mode),)+ _ => None }
            }

            #[inline(always)]
            fn reload_in(&self, mode: ModeId) -> Option<Reload> {
                None$(.or(self.$index.reload_in(mode)))+
            }
        }

        impl<P, $($member: Member + Overrides<P>),+> Overrides<P> for ($($member,)+) {}
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
