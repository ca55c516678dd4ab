//! A mode's steps as the runtime's `Op`s. Generated code prints these, and the simulator runs them.

pub use super::op::{Op, micros, millis};

use super::addressing::Addresser;
use crate::model::{BuiltInMode, Message, Mode, ModeKind, Panel, Pixels, Sequences, Step};

/// The runtime's `Refresh` for a mode.
pub fn refresh(mode: &Mode) -> BuiltInMode {
    match mode.kind {
        ModeKind::Full => BuiltInMode::Full,
        ModeKind::Fast => BuiltInMode::Fast,
        kind if kind.is_partial() => BuiltInMode::Partial,
        _ if mode.has_own_frame => BuiltInMode::Gray4,
        _ => BuiltInMode::Custom,
    }
}

/// The lists of the runtime's `Outline`, each with the name of its field.
pub fn lists(panel: &Panel, mode: &Mode, sequences: &Sequences) -> [(&'static str, Vec<Op>); 6] {
    let (schedule, init, supplied) = (&sequences.schedule, &sequences.init, mode.supplied_waveforms());
    let list = |steps, role| ops(panel, steps, &supplied, role);
    let plain = |steps| list(steps, Role::Plain);
    let unpowered = plain(&init[schedule.reset_steps..schedule.unpowered_steps]);
    [
        ("reset", plain(&init[..schedule.reset_steps])),
        ("init", [unpowered, vec![Op::Live], plain(&init[schedule.unpowered_steps..])].concat()),
        (
            "update",
            list(
                &sequences.update,
                if schedule.least_window.is_some() { Role::Windowed } else { Role::Plain },
            ),
        ),
        ("power_off", list(&sequences.power_off, Role::AfterAnything)),
        ("sleep", plain(&sequences.sleep)),
        ("restore", plain(&sequences.restore)),
    ]
}

/// What stands in for a reset on a board with no reset wire.
pub fn soft_reset(panel: &Panel) -> Vec<Op> {
    ops(panel, &panel.soft_reset, &[], Role::AfterAnything)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    /// It keeps to the caller's window.
    Windowed,
    /// It may follow a list that an error cut short.
    AfterAnything,
}

fn ops(panel: &Panel, steps: &[Step], supplied: &[(u8, &str)], role: Role) -> Vec<Op> {
    let send = |message: &Message| match message.patches.is_empty() {
        true => Op::Send(panel.wire_opcode(message), message.parameters.clone()),
        false => Op::Patched(panel.wire_opcode(message), message.parameters.clone(), message.patches.clone()),
    };
    let is_windowed = role == Role::Windowed;
    let mut addresser =
        panel.tiling.as_ref().map(|tiling| Addresser::new(tiling, is_windowed, role == Role::AfterAnything));
    let mut ops = Vec::new();
    for step in steps {
        if let Some(addresser) = &mut addresser {
            addresser.prepare(step, &mut ops);
        }
        match step {
            Step::Reset => ops.push(Op::Reset),
            Step::Delay(time) => ops.push(Op::DelayUs(micros(*time))),
            Step::WaitBusy(wait) => {
                ops.extend((!wait.guard.is_zero()).then(|| Op::DelayUs(micros(wait.guard))));
                ops.push(Op::Wait(wait.awaited, millis(wait.time)));
            }
            Step::Send(message) => ops.push(send(message)),
            Step::Supplied { opcode, waveform } => {
                let index = supplied.iter().position(|known| *known == (*opcode, waveform.as_str()));
                ops.extend(index.and_then(|index| u8::try_from(index).ok()).map(Op::Supplied));
            }
            Step::Stream { message, pixels, lead, trim } => {
                ops.push(send(message));
                let is_doubled = panel.chip.ram.is_doubled(&message.effects);
                let (op, times) = match *pixels {
                    Pixels::Plane { index, inverted } if is_doubled => (Op::DoubledPlane(index, inverted), 1),
                    Pixels::Plane { index, inverted: false } => (Op::Plane(index), 1),
                    Pixels::Plane { index, inverted: true } => (Op::InvertedPlane(index), 1),
                    Pixels::Fill(byte) => (Op::Fill(byte), 1 + usize::from(is_doubled)),
                };
                for op in std::iter::repeat_n(op, times) {
                    ops.extend(is_windowed.then_some(Op::InWindow));
                    ops.extend((*lead > 0).then_some(Op::Lead(*lead)));
                    ops.extend((*trim > 0).then_some(Op::Trim(*trim)));
                    ops.push(op);
                }
            }
        }
    }
    if let Some(addresser) = addresser {
        addresser.finish(&mut ops);
    }
    ops
}
