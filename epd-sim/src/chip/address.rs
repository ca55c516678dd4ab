//! Windows in the RAM, and which RAM line drives which line of the glass.

use std::ops::Range;

use epd_codegen::model::{Command, Role, Signal};

use super::Controller;

/// Far beyond any RAM, and small enough for areas not to overflow.
const MAX_POSITION: i64 = 0x7fff;

/// The first and last pixel on each axis. With address counters that count down, the first is the larger.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Window {
    pub x: (usize, usize),
    pub y: (usize, usize),
}

/// The lines of the glass along one axis that a refresh reaches, and the RAM lines that drive them.
#[derive(Clone)]
pub(super) struct Axis {
    /// The RAM lines that are scanned and land on the glass.
    pub lines: Range<usize>,
    /// The glass line is `origin + direction × RAM line`.
    origin: i64,
    direction: i64,
}

/// How one axis is wired and set up.
struct Scan {
    /// The RAM lines that are scanned, and the number over which a reversed scan turns.
    scanned: usize,
    turns_over: Option<usize>,
    /// The glass line that the first scanned line drives, were the glass not reversed.
    shift: i64,
    glass: usize,
    glass_turns_over: Option<usize>,
}

impl Scan {
    fn axis(&self) -> Axis {
        let turn = |line: i64, over: Option<usize>| over.map_or(line, |count| count as i64 - 1 - line);
        let on_glass = |line: i64| turn(turn(line, self.turns_over) + self.shift, self.glass_turns_over);
        let (origin, direction) = (on_glass(0), on_glass(1) - on_glass(0));
        let ends = [0, self.glass as i64 - 1].map(|glass| (glass - origin) * direction);
        let clip = |line: i64| line.clamp(0, self.scanned as i64) as usize;
        Axis { lines: clip(ends[0].min(ends[1]))..clip(ends[0].max(ends[1]) + 1), origin, direction }
    }
}

impl Axis {
    pub fn on_glass(&self, line: usize) -> usize {
        (self.origin + self.direction * line as i64) as usize
    }

    /// The part from `first` to `last`.
    pub fn within(&self, (first, last): (usize, usize)) -> Self {
        let start = self.lines.start.max(first);
        Self { lines: start..self.lines.end.min(last + 1).max(start), ..*self }
    }
}

impl Controller {
    /// The value of a command's field, if its bytes are known.
    pub(super) fn value(&self, command: &Command, role: Role) -> Option<usize> {
        let bytes = self.registers().bytes(&self.panel.chip, command.opcode);
        let field = command.field_with(role).filter(|field| field.end() <= bytes.len())?;
        field.value(field.code(bytes))?;
        Some(field.whole(bytes).clamp(0, MAX_POSITION) as usize)
    }

    fn role_value(&self, role: Role) -> Option<usize> {
        self.panel.chip.registers_with(role).find_map(|command| self.value(command, role))
    }

    /// `Width` or `Height`, if the host wrote it.
    pub(super) fn written_resolution(&self, role: Role) -> Option<usize> {
        let chip = &self.panel.chip;
        let mut written = chip.commands.iter().filter(|it| self.registers().is_written(chip, it.opcode));
        written.find_map(|command| self.value(command, role))
    }

    /// The resolution that fits the glass, which a module's OTP is taken to preset.
    pub(super) fn own_resolution(&self) -> (usize, usize) {
        let lead = usize::try_from(-self.source_shift()).unwrap_or(0);
        (lead + self.padded_width(), self.panel.height.into())
    }

    fn resolution(&self) -> (usize, usize) {
        let (width, height) = self.own_resolution();
        let align = self.panel.chip.ram.row_align.unwrap_or(1).into();
        (
            self.written_resolution(Role::Width).unwrap_or(width).next_multiple_of(align),
            self.written_resolution(Role::Height).unwrap_or(height),
        )
    }

    fn padded_width(&self) -> usize {
        self.panel.chip.ram.padded(self.panel.width).into()
    }

    fn source_shift(&self) -> i64 {
        let start = self.role_value(Role::SourceStart).unwrap_or(0) as i64;
        self.panel.first_source.map_or(0, |first| start - i64::from(first))
    }

    /// The columns and the rows that a whole refresh shows.
    pub(super) fn axes(&self) -> (Axis, Axis) {
        let (panel, (width, height)) = (&self.panel, self.resolution());
        // A file that reverses the scan itself has a glass that starts at the end of the padded row.
        let mirrored_width = if panel.in_software.columns { panel.width.into() } else { self.padded_width() };
        let sources = Scan {
            scanned: width.min(panel.chip.ram.width.into()),
            turns_over: self.signal(Signal::SourcesReversed).then_some(width),
            shift: self.source_shift(),
            glass: panel.width.into(),
            glass_turns_over: panel.sources_reversed.then_some(mirrored_width),
        };
        let gates = Scan {
            scanned: height.min(panel.chip.ram.height.into()),
            turns_over: self.signal(Signal::GatesReversed).then_some(height),
            shift: self.role_value(Role::GateStart).unwrap_or(0) as i64,
            glass: panel.height.into(),
            glass_turns_over: panel.gates_reversed.then_some(panel.height.into()),
        };
        (sources.axis(), gates.axis())
    }

    /// The window that `command` writes to or refreshes. `None` if it holds no pixel.
    pub(super) fn window(&self, command: &Command) -> Option<Window> {
        let counted = self.panel.chip.has_counters();
        let (width, height) = self.resolution();
        let value = |role| match command.has_own_window() {
            true => self.value(command, role),
            false if counted || self.state.is_window_on() => self.role_value(role),
            false => None,
        };
        let span = |[start, end, size]: [Role; 3], whole: usize| {
            let first = value(start).unwrap_or(0);
            let last =
                value(end).or_else(|| value(size).map_or(whole, |size| first + size).checked_sub(1))?;
            (counted || first <= last).then_some((first, last))
        };
        Some(Window {
            x: span([Role::XStart, Role::XEnd, Role::WindowWidth], width)?,
            y: span([Role::YStart, Role::YEnd, Role::WindowHeight], height)?,
        })
    }

    /// The byte of a RAM row that holds pixel `x`.
    pub(super) fn byte_of(&self, x: usize) -> usize {
        x * usize::from(self.panel.chip.ram.bits) / 8
    }

    /// The bytes of a RAM row that hold these pixels.
    pub(super) fn bytes_of(&self, pixels: &Range<usize>) -> Range<usize> {
        if pixels.is_empty() { 0..0 } else { self.byte_of(pixels.start)..self.byte_of(pixels.end - 1) + 1 }
    }

    pub(super) fn load_counters(&mut self, command: &Command) {
        if let Some(x) = self.value(command, Role::XCounter) {
            self.counters.0 = self.byte_of(x);
        }
        if let Some(y) = self.value(command, Role::YCounter) {
            self.counters.1 = y;
        }
    }
}
