//! What the overrides put on the wire, and when.

use super::{RegisterList, merge};
use crate::program::{ModeId, Plan, Program};
use crate::register::raw::Reload;

/// What goes out in place of a command's `own` parameters, if an override touches it.
#[inline(always)]
pub(crate) fn replacement<'r, O: RegisterList>(
    list: &'r O,
    mode: ModeId,
    opcode: u8,
    own: &[u8],
    buffer: &'r mut [u8],
) -> Option<&'r [u8]> {
    if O::MERGES {
        Some(merge::merge(list, mode, opcode, own)?.parameters_in(buffer))
    } else {
        list.find(opcode, mode)
    }
}

/// The opcode and the parameters of an override, if it goes out by itself on this occasion.
#[inline(always)]
pub(crate) fn extra<'r, O: RegisterList>(
    list: &'r O,
    index: usize,
    program: &Program<'_>,
    occasion: Occasion,
    buffer: &'r mut [u8],
) -> Option<(u8, &'r [u8])> {
    let (mode, sent) = (program.id, matches!(occasion, Occasion::Live).then_some(program.init_opcodes));
    if O::MERGES {
        let opcode = merge::extra(list, index, mode, sent)?;
        return Some((opcode, replacement(list, mode, opcode, &[], buffer)?));
    }
    #[allow(clippy::manual_contains, reason = "`contains` links a large `memchr`")]
    let is_sent = |opcode| sent.unwrap_or_default().iter().any(|sent| *sent == opcode);
    list.nth_in(index, mode).filter(|(opcode, _)| O::is_unsent(mode) || !is_sent(*opcode))
}

/// When overrides go out that replace no command.
#[derive(Clone, Copy)]
pub(crate) enum Occasion {
    /// Before the high voltages come on.
    Live,
    /// In place of a command that chooses these stages: a load from OTP, which would undo them, and a refresh.
    Load(u8),
}

impl Occasion {
    /// `Some` if this command is one for [`Self::Load`].
    #[inline(always)]
    pub fn of_command(list: &impl RegisterList, mode: ModeId, opcode: u8, parameters: &[u8]) -> Option<Self> {
        let (reload, &[stages]) = (list.reload_in(mode)?, parameters) else { return None };
        (opcode == reload.stages && stages & reload.both == reload.both).then_some(Self::Load(stages))
    }

    #[inline(always)]
    pub fn reload<'a>(self, list: &impl RegisterList, plan: impl Plan<'a>) -> Option<Reload> {
        list.reload_in(plan.program().id).filter(|_| matches!(self, Self::Load(_)))
    }

    /// For a load: the register that chooses the stages, and its value in each of the two passes.
    #[inline(always)]
    pub fn passes<'a>(self, list: &impl RegisterList, plan: impl Plan<'a>) -> Option<(u8, [u8; 2])> {
        let (Self::Load(stages), Some(reload)) = (self, self.reload(list, plan)) else { return None };
        Some((reload.stages, [stages & reload.passes[0], stages & reload.passes[1]]))
    }
}

/// Whether a sequence takes the overrides.
#[derive(Clone, Copy)]
pub(crate) struct Overriding(bool);

impl Overriding {
    pub const NONE: Self = Self(false);

    /// Refused ones are left out, so that the panel can still be put to sleep.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_init<O: RegisterList>(list: &O, mode: ModeId) -> Self {
        Self(if O::MERGES { merge::judge(list, mode).is_ok() } else { !O::is_unsent(mode) })
    }

    /// For `update` or `restore`, which most overrides do not reach.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_body<O: RegisterList>(list: &O, mode: ModeId) -> Self {
        if O::MERGES { Self::of_init(list, mode) } else { Self::NONE }
    }

    #[inline(always)]
    pub fn applies<O: RegisterList>(self) -> bool {
        O::LENGTH > 0 && self.0
    }

    /// The opposite, at a step that only `init` or `update` has. Few lists can be refused, so this is mostly a
    /// constant.
    #[inline(always)]
    pub fn is_refused<O: RegisterList>(self) -> bool {
        O::LENGTH == 0 || (O::MERGES && !self.0)
    }
}
