//! Protocol faults and their places.

use std::{fmt, time::Duration};

/// The kinds of mistake that a driver can make on the wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// A command came while the chip may still be busy. It is carried out all the same.
    WhileBusy,
    /// A command, or an endless wait, came during deep sleep. Only a hardware reset wakes the chip.
    WhileAsleep,
    /// A refresh, or another command that needs the high voltages, came while they were off.
    NoPower,
    /// A command had too few or too many parameter bytes.
    ParameterCount,
    /// A parameter or a pixel has a code that the description forbids.
    IllegalValue,
    /// The description has no such command.
    UnknownOpcode,
    /// The pixels sent did not fill the window.
    TooFewPixels,
    /// More pixels were sent than the window holds.
    TooManyPixels,
    /// A refresh showed RAM that nobody wrote, or that deep sleep lost.
    UnwrittenRam,
    /// The first refresh is differential and leaves pixels as they were, which nobody knows. A replay
    /// takes the old-image RAM to be on the glass.
    UnknownGlass,
    /// A refresh ran with a resolution that is not the panel's.
    WrongResolution,
    /// A command changed the chip's one-time-programmable memory.
    OtpBurn,
    /// The high voltages were still on at deep sleep, when the supply was cut, or at the end.
    PowerLeftOn,
    /// A reset or a loss of supply cut a refresh short. It leaves noise on the glass.
    RefreshCut,
    /// A command came while the panel had no supply.
    NoSupply,
    /// CS rose between an opcode and its reply, or did not rise between bytes for a chip that needs it. Or
    /// it rose before data that needs it held, or a read had several chips selected.
    ChipSelect,
    /// Data or a read belonged to no command, or a command came while RES# was low.
    Stray,
    /// CS or D/C moved before the bus was flushed. Only after [`require_flush`](crate::Simulator::require_flush).
    Unflushed,
}

/// When something happened, and in which command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub time: Duration,
    pub line: Option<usize>,
    /// How many commands the panel has been sent, this one included, and its opcode.
    pub command: Option<(usize, u8)>,
}

/// One mistake on the wires, with its place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    kind: FaultKind,
    message: String,
    place: Place,
    chips: Vec<String>,
}

impl Fault {
    pub(crate) fn new(kind: FaultKind, place: Place, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), place, chips: Vec::new() }
    }

    pub(crate) fn add_chip(&mut self, name: &str) {
        if !self.chips.iter().any(|known| known == name) {
            self.chips.push(name.to_owned());
        }
    }

    pub(crate) fn order(&self) -> (Duration, Option<(usize, u8)>) {
        (self.place.time, self.place.command)
    }

    /// What sort of mistake it is.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// What happened and how to fix it, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// In a replay, the line of the command at fault.
    pub fn line(&self) -> Option<usize> {
        self.place.line
    }

    /// The command at fault, if it was a command.
    pub fn opcode(&self) -> Option<u8> {
        self.place.command.map(|(_, opcode)| opcode)
    }

    /// The chips that it concerns, by their names in the description. Empty on a panel with one chip.
    pub fn chips(&self) -> &[String] {
        &self.chips
    }

    /// The virtual time at which it happened.
    pub fn time(&self) -> Duration {
        self.place.time
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { time, line, command } = self.place;
        match (line, command) {
            (Some(line), _) => write!(f, "line {line}")?,
            (None, Some((number, opcode))) => write!(f, "command {number} ({opcode:#04x}) at {time:?}")?,
            (None, None) => write!(f, "at {time:?}")?,
        }
        if !self.chips.is_empty() {
            write!(f, ", on {}", self.chips.join(" "))?;
        }
        write!(f, ": {}", self.message)
    }
}
