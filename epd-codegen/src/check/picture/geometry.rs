//! Where pixels go in the RAM, and which part of the RAM drives a pixel of the glass.

use crate::{
    check::subject::Subject,
    model::{ChipState, Command, Role, Signal},
};

/// The first and the last pixel along an axis. Where addresses count down, the first is the larger.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ends {
    pub first: i32,
    pub last: i32,
}

impl Ends {
    pub fn contains(self, line: i32) -> bool {
        (self.first.min(self.last)..=self.first.max(self.last)).contains(&line)
    }
}

/// The chip's registers at one moment, read as geometry. Each pair is for sources, then gates.
#[derive(Clone, Copy)]
pub(super) struct Geometry<'a> {
    pub subject: &'a Subject<'a>,
    pub state: &'a ChipState,
}

impl Geometry<'_> {
    pub fn holds(self, signal: Signal) -> bool {
        self.state.registers().signal(self.subject.chip, signal)
    }

    pub fn value(self, command: &Command, role: Role) -> Option<i32> {
        self.state.registers().value(self.subject.chip, command, role).map(position)
    }

    fn role_value(self, role: Role) -> Option<i32> {
        self.state.registers().role(self.subject.chip, role).map(position)
    }

    /// One that was never written is taken to be the panel's, and is another pass's concern.
    fn resolution(self) -> [i32; 2] {
        let (chip, registers) = (self.subject.chip, self.state.registers());
        let written = |role| {
            let mut commands = chip.registers_with(role).filter(|it| registers.is_written(chip, it.opcode));
            commands.find_map(|command| self.value(command, role))
        };
        let (width, height) = self.subject.glass.resolution(chip, registers);
        let align = i32::from(chip.ram.row_align.unwrap_or(1));
        [
            (written(Role::Width).unwrap_or(width) + align - 1) / align * align,
            written(Role::Height).unwrap_or(height),
        ]
    }

    /// The window that `command` writes to or refreshes.
    pub fn window(self, command: &Command) -> [Ends; 2] {
        let is_own = command.has_own_window();
        let is_set = self.state.is_window_on() || self.subject.chip.has_counters();
        let value =
            |role| if is_own { self.value(command, role) } else { is_set.then(|| self.role_value(role))? };
        let ends = |[start, end, size]: [Role; 3], whole: i32| {
            let first = value(start).unwrap_or(0);
            Ends {
                first,
                last: value(end).unwrap_or_else(|| value(size).map_or(whole, |size| first + size) - 1),
            }
        };
        let [width, height] = self.resolution();
        [
            ends([Role::XStart, Role::XEnd, Role::WindowWidth], width),
            ends([Role::YStart, Role::YEnd, Role::WindowHeight], height),
        ]
    }

    pub fn scan(self) -> [Scan; 2] {
        let (Subject { chip, glass, reversed, .. }, [width, height]) = (self.subject, self.resolution());
        let sources = Scan {
            lines: width.min(chip.ram.width.into()),
            turns_over: self.holds(Signal::SourcesReversed).then_some(width),
            shift: -glass.ram_x(chip, self.state.registers()),
            glass_turns_over: reversed[1].map(|_| glass.area().width),
        };
        let gates = Scan {
            lines: height.min(chip.ram.height.into()),
            turns_over: self.holds(Signal::GatesReversed).then_some(height),
            shift: self.role_value(Role::GateStart).unwrap_or(0),
            glass_turns_over: reversed[0].map(|_| glass.area().height),
        };
        [sources, gates]
    }
}

/// Far beyond any RAM, and small enough for no sum to overflow.
fn position(value: i64) -> i32 {
    value.clamp(0, i16::MAX.into()) as i32
}

/// How the RAM's lines along one axis reach the glass.
pub(super) struct Scan {
    lines: i32,
    turns_over: Option<i32>,
    shift: i32,
    glass_turns_over: Option<i32>,
}

impl Scan {
    /// The RAM line that drives this line of the glass, if any does.
    pub fn line_for(&self, on_glass: i32) -> Option<i32> {
        let turn = |line: i32, over: Option<i32>| over.map_or(line, |count| count - 1 - line);
        let line = turn(turn(on_glass, self.glass_turns_over) - self.shift, self.turns_over);
        (0..self.lines).contains(&line).then_some(line)
    }
}
