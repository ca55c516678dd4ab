//! Sends the overrides.

use super::hardware::{Hardware, Outcome};
use super::link::Link;
use super::{Bus, DelayNs};
use crate::driver::RegisterList;
use crate::driver::overrides::merge::{self, Merged};
use crate::program::{Facts, ModeId};
use crate::register::raw::Reload;

impl<'a, F: Facts<'a>, H: Hardware> Link<F, H> {
    io!(
        /// Sends a command of a sequence, and says whether its own parameters were replaced.
        #[inline(always)]
        pub fn send_overridden<O: RegisterList>(
            &mut self,
            list: &O,
            mode: ModeId,
            opcode: u8,
            parameters: &[u8],
        ) -> (bool, Outcome<H>) {
            let merged = if O::MERGES { merge::merge(list, mode, opcode, parameters) } else { None };
            let own =
                if O::MERGES { merged.as_ref().map(Merged::parameters) } else { list.find(opcode, mode) };
            (own.is_some(), done!(self.send(opcode, own.unwrap_or(parameters))))
        }
    );

    io!(
        /// Sends the overrides that have no command to replace. `sent` is as for [`merge::extra`].
        #[inline(always)]
        pub fn send_extras<O: RegisterList>(
            &mut self,
            list: &O,
            mode: ModeId,
            sent: Option<&[u8]>,
        ) -> Outcome<H> {
            for index in 0..O::LENGTH {
                let merged;
                let extra = if O::MERGES {
                    let opcode = merge::extra(list, index, mode, sent);
                    merged = opcode.and_then(|opcode| merge::merge(list, mode, opcode, &[]));
                    opcode.zip(merged.as_ref().map(Merged::parameters))
                } else {
                    #[allow(clippy::manual_contains, reason = "`contains` links a large `memchr`")]
                    let is_sent = |opcode| sent.unwrap_or_default().iter().any(|sent| *sent == opcode);
                    list.nth_in(index, mode).filter(|(opcode, _)| O::is_unsent(mode) || !is_sent(*opcode))
                };
                if let Some((opcode, parameters)) = extra {
                    done!(self.send(opcode, parameters))?;
                }
            }
            Ok(())
        }
    );

    io!(
        /// Loads from OTP in a pass of its own, lays the overrides over that, and chooses the other stages.
        #[inline(always)]
        pub fn load_first(&mut self, list: &impl RegisterList, mode: ModeId, load: Load) -> Outcome<H> {
            let Load { reload, stages } = load;
            done!(self.send(reload.stages, &[stages & reload.passes[0]]))?;
            done!(self.send(reload.start, &[]))?;
            done!(self.wait(reload.time))?;
            done!(self.send_extras(list, mode, None))?;
            done!(self.send(reload.stages, &[stages & reload.passes[1]]))
        }
    );
}

/// A command that chooses both a load from OTP, which would undo an override, and a refresh.
pub(super) struct Load {
    reload: Reload,
    stages: u8,
}

impl Load {
    #[inline(always)]
    pub fn of(list: &impl RegisterList, mode: ModeId, opcode: u8, parameters: &[u8]) -> Option<Self> {
        let (reload, &[stages]) = (list.reload(mode)?, parameters) else { return None };
        (opcode == reload.stages && stages & reload.both == reload.both).then_some(Self { reload, stages })
    }
}

/// Whether a sequence takes the overrides.
#[derive(Clone, Copy)]
pub(super) struct Overriding(bool);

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
