//! Lays overrides over a mode's own bytes, and refuses what would spoil its picture.

use super::{Change, RegisterList};
use crate::program::ModeId;
use crate::register::raw::{Demand, Guard, MERGED_BYTES, Modes, Origin, Pin, Use};
use crate::register::{Error, ErrorKind};

type Bytes = [u8; MERGED_BYTES];

/// What goes out for a register.
pub(crate) struct Merged<'o> {
    bytes: Bytes,
    length: usize,
    /// The bits that come from overrides.
    given: Bytes,
    /// A register that is too long to merge is replaced.
    long: Option<&'o [u8]>,
}

impl<'o> Merged<'o> {
    fn parameters(&self) -> &[u8] {
        self.long.or(self.bytes.get(..self.length)).unwrap_or_default()
    }

    /// The same in a buffer of the caller's, which is less for a future to hold.
    #[inline(always)]
    pub fn parameters_in(self, buffer: &'o mut [u8]) -> &'o [u8] {
        if let Some(bytes) = buffer.first_chunk_mut() {
            *bytes = self.bytes;
        }
        self.long.or(buffer.get(..self.length)).unwrap_or_default()
    }
}

fn changes<O: RegisterList>(list: &O) -> impl Iterator<Item = Change<'_>> {
    (0..O::LENGTH).filter_map(|index| list.nth_change(index))
}

fn changes_to<O: RegisterList>(list: &O, opcode: u8, mode: ModeId) -> impl Iterator<Item = Change<'_>> {
    changes(list).filter(move |change| change.opcode == opcode && mode.is_among(&change.modes))
}

fn uses(guard: &Guard, mode: ModeId) -> impl Iterator<Item = &'static Use> + use<> {
    guard.uses.iter().filter(move |own| mode.is_among(&own.modes))
}

/// One of `bytes`, or of the defaults beyond them.
fn byte_at(bytes: &[u8], defaults: &[u8], at: usize) -> u8 {
    bytes.get(at).or(defaults.get(at)).copied().unwrap_or(0)
}

fn padded(bytes: &[u8], defaults: &[u8]) -> Bytes {
    core::array::from_fn(|at| byte_at(bytes, defaults, at))
}

fn differ(a: &[u8], b: &[u8], mask: &[u8]) -> bool {
    a.iter().zip(b).zip(mask).any(|((a, b), mask)| (a ^ b) & mask != 0)
}

fn overlap(a: &[u8], b: &[u8]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

impl Change<'_> {
    /// The bits of one byte that it sets. A whole register leaves to each mode a field that varies, unless it
    /// differs from the stock value there.
    fn bits_given(&self, at: usize) -> u8 {
        let Self { value, mask, guard, .. } = *self;
        if at >= value.len() {
            return 0;
        }
        if let Some(mask) = mask {
            return byte_at(mask, &[], at);
        }
        let stock = padded(guard.stock, guard.defaults);
        let left = guard.varying.iter().filter(|field| !differ(value, &stock, field));
        left.fold(0xff, |given, field| given & !byte_at(field, &[], at))
    }

    fn gives_any(&self, bits_of: impl Fn(usize) -> u8) -> bool {
        (0..MERGED_BYTES).any(|at| self.bits_given(at) & bits_of(at) != 0)
    }
}

/// `None` if no override touches this command, whose own parameters are `own`.
pub(crate) fn merge<'o>(
    list: &'o impl RegisterList,
    mode: ModeId,
    opcode: u8,
    own: &[u8],
) -> Option<Merged<'o>> {
    attempt(list, mode, opcode, own).ok().flatten()
}

fn attempt<'o>(
    list: &'o impl RegisterList,
    mode: ModeId,
    opcode: u8,
    own: &[u8],
) -> Result<Option<Merged<'o>>, Error> {
    let Some(Change { guard, value, .. }) = changes_to(list, opcode, mode).last() else { return Ok(None) };
    let (bytes, given) = (padded(own, guard.defaults), [0; MERGED_BYTES]);
    let mut merged = Merged { bytes, length: own.len(), given, long: None };
    if guard.defaults.len().max(value.len()).max(own.len()) > MERGED_BYTES {
        return Ok(Some(Merged { given: [0xff; MERGED_BYTES], long: Some(value), ..merged }));
    }
    for change in changes_to(list, opcode, mode) {
        let places = merged.bytes.iter_mut().zip(&mut merged.given);
        for (at, ((byte, given), value)) in places.zip(change.value).enumerate() {
            let mask = change.bits_given(at);
            (*byte, *given) = (*byte & !mask | value & mask, *given | mask);
            if mask != 0 && at >= merged.length {
                merged.length = change.value.len();
            }
        }
    }
    for pin in uses(guard, mode).find(|known| known.bytes == own).map_or(&[][..], |known| known.pins) {
        recode(pin, &mut merged)?;
    }
    Ok(overlap(&merged.given, &merged.given).then_some(merged))
}

fn recode(pin: &'static Pin, merged: &mut Merged<'_>) -> Result<(), Error> {
    let Demand::Recoded(codes) = pin.demand else { return Ok(()) };
    for ((byte, given), mask) in merged.bytes.iter_mut().zip(merged.given).zip(pin.mask) {
        if given & mask != 0 {
            let low = mask.trailing_zeros();
            let code = codes.get(usize::from((*byte & mask).wrapping_shr(low))).copied().flatten();
            *byte = *byte & !mask | code.ok_or(refusal(pin))?.wrapping_shl(low);
        }
    }
    Ok(())
}

fn refusal(pin: &'static Pin) -> Error {
    Error::new(ErrorKind::Override, &pin.subject)
}

/// The opcode of this override, if it goes out by itself: because no step sets its register, or OTP undoes
/// that. `sent` holds the opcodes of `init`, and is `None` just after a load from OTP.
pub(crate) fn extra(list: &impl RegisterList, index: usize, mode: ModeId, sent: Option<&[u8]>) -> Option<u8> {
    let Change { opcode, guard, .. } = list.nth_change(index)?;
    let has = |origin| uses(guard, mode).any(|own| own.origin == origin);
    let is_extra = match sent {
        None => guard.reload.is_some(),
        #[allow(clippy::manual_contains, reason = "`contains` links a large `memchr`")]
        Some(sent) if sent.iter().any(|sent| *sent == opcode) => has(Origin::Otp),
        Some(_) => guard.uses.is_empty() || has(Origin::Reset) || has(Origin::Otp),
    };
    let is_first = changes(list).take(index).all(|earlier| earlier.opcode != opcode);
    (is_extra && is_first).then_some(opcode)
}

/// Why the overrides cannot hold in this mode, if they cannot.
#[inline(always)]
pub(crate) fn judge<O: RegisterList>(list: &O, mode: ModeId) -> Result<(), Error> {
    if O::MERGES { judge_each(list, mode) } else { Ok(()) }
}

#[inline(never)]
fn judge_each(list: &impl RegisterList, mode: ModeId) -> Result<(), Error> {
    for change in changes(list) {
        for own in uses(change.guard, mode) {
            // Moving it out of the result would link `memcpy`.
            let attempted = attempt(list, mode, change.opcode, own.bytes);
            let merged = attempted.as_ref().map_err(|error| *error)?.as_ref();
            let before = padded(own.bytes, change.guard.defaults);
            let is_broken = |pin: &&Pin| match (pin.demand, merged) {
                (Demand::Outlasts(earlier), _) => {
                    let given = merged.map_or(&[][..], |merged| &merged.given);
                    change.mask.is_some()
                        && change.modes.bits() & earlier != 0
                        && change.gives_any(|at| !byte_at(given, &[], at))
                }
                (_, None) | (Demand::Recoded(_), _) => false,
                (Demand::Same, Some(merged)) => differ(&merged.bytes, &before, pin.mask),
                (Demand::SameWithout(others), Some(merged)) => {
                    differ(&merged.bytes, &before, pin.mask)
                        && others.iter().any(|other| changes_to(list, *other, mode).next().is_none())
                }
                (Demand::Not(bits), Some(merged)) => !differ(&merged.bytes, bits, pin.mask),
                (Demand::Untouched, Some(merged)) => overlap(&merged.given, pin.mask),
                (Demand::Given, Some(merged)) => !overlap(&merged.given, pin.mask),
                (Demand::FromOtp, Some(_)) => {
                    mode.is_among(&change.modes) && change.mask.is_some_and(|given| overlap(given, pin.mask))
                }
                (Demand::Chosen, Some(_)) => change.modes == Modes::ALL,
                (Demand::Everywhere, Some(merged)) => {
                    change.modes != Modes::ALL
                        && change.gives_any(|at| byte_at(pin.mask, &[], at))
                        && differ(&merged.bytes, &before, pin.mask)
                }
            };
            if let Some(pin) = own.pins.iter().find(is_broken) {
                return Err(refusal(pin));
            }
            if let (Some(layout), Some(merged)) = (change.guard.rules, merged) {
                layout.check_rules(merged.parameters())?;
            }
        }
    }
    Ok(())
}
