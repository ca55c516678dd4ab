//! The fields of a register on which a mode's picture depends.

use super::{
    bytes::{mask, padded},
    rules::{Demand, MERGED_BYTES, Origin, Pin},
    runs::{ChipRuns, Run},
};
use crate::model::{
    Chip, Command, Condition, Drives, Field, FieldKind, FieldRef, Meanings, Registers, Role, Setting, Signal,
    Unit,
};

/// A wider field is not tried code by code.
const TRIED_BITS: u32 = 8;
const FLIPS: [Signal; 2] = [Signal::GatesReversed, Signal::SourcesReversed];
#[rustfmt::skip]
const GEOMETRY: &[Role] = &[
    Role::Width, Role::Height, Role::XStart, Role::XEnd, Role::YStart, Role::YEnd, Role::WindowWidth,
    Role::WindowHeight, Role::XCounter, Role::YCounter, Role::SourceStart, Role::GateStart,
];

/// One value of a register in one mode.
struct Case<'a> {
    all: &'a ChipRuns<'a>,
    chip: &'a Chip,
    run: &'a Run<'a>,
    command: &'a Command,
    /// With the defaults where nothing is sent.
    bytes: Vec<u8>,
}

pub(super) fn of(
    all: &ChipRuns<'_>,
    run: &Run<'_>,
    command: &Command,
    (origin, sent): (Origin, Option<&[u8]>),
    stock: &[u8],
) -> Vec<Pin> {
    let chip = &all.panel.chip;
    // Fields are told apart by their addresses, and each of several chips has its own copy of them.
    let command = chip.command(command.opcode).unwrap_or(command);
    let case = Case { all, chip, run, command, bytes: padded(command, sent.unwrap_or_default()) };
    let pin = |field: &Field, demand| Pin { field: field.name.clone(), mask: mask(field), demand };
    let whole = |demand| {
        let first = command.fields.first().filter(|_| command.groups.is_empty());
        let field = first.map(|field| field.name.clone()).unwrap_or_default();
        Pin { field, mask: vec![0xff; command.max_length().min(MERGED_BYTES)], demand }
    };
    let is_known = sent.is_some() || (origin == Origin::Reset && command.reset.is_some());
    let mut pins = Vec::new();
    for field in &command.fields {
        pins.extend(case.demand(field).or_else(|| case.recoded(field, stock)).map(|demand| match demand {
            Demand::Same if !is_known => pin(field, Demand::Untouched),
            demand => pin(field, demand),
        }));
    }
    let is_long = command.max_length() > MERGED_BYTES;
    let makes_own_colors = !command.groups.is_empty() && case.makes_own_colors(|bytes| bytes.to_vec());
    if case.is_lost_to_otp(origin) || makes_own_colors || (is_long && !pins.is_empty()) {
        return vec![whole(Demand::Untouched)];
    }
    // A `Vendor` step may hold a code that the datasheet does not explain.
    let is_unknown = |field: &&Field| match sent {
        Some(sent) => field.bits() > 0 && field.end() <= sent.len() && !field.is_legal(field.code(sent)),
        None => !is_known && field.end() <= command.length_holding(0),
    };
    if !is_long && command.fields.len() > 1 {
        pins.extend(command.fields.iter().filter(is_unknown).map(|field| pin(field, Demand::Given)));
    }
    pins.extend(
        command.fields.iter().filter(|it| case.otp_has_its_own(it)).map(|it| pin(it, Demand::FromOtp)),
    );
    let is_table = chip.luts.tables.iter().any(|lut| chip.commands[lut.command].opcode == command.opcode);
    if is_table && run.mode.kind.is_partial() && !stock.is_empty() && sent.is_some_and(|sent| sent != stock) {
        pins.push(whole(Demand::Chosen));
    }
    pins.extend(case.earlier_modes(origin).map(|modes| whole(Demand::Outlasts(modes))));
    pins
}

impl Case<'_> {
    fn registers(&self) -> &Registers {
        self.run.refresh.registers()
    }

    fn is(&self, at: FieldRef, field: &Field) -> bool {
        std::ptr::eq(self.chip.field(at), field)
    }

    fn reads(&self, condition: &Condition, field: &Field) -> bool {
        condition.fields().any(|at| self.is(at, field))
    }

    fn demand(&self, field: &Field) -> Option<Demand> {
        let (chip, luts) = (self.chip, &self.chip.luts);
        let (flips, signals): (Vec<_>, Vec<_>) =
            chip.signals.iter().partition(|(signal, _)| FLIPS.contains(signal));
        let actions = chip.commands.iter().flat_map(|command| &command.does);
        let conditions = (signals.into_iter().map(|(_, when)| when))
            .chain(actions.filter_map(|action| action.when.as_ref()))
            .chain(luts.ignores_old.iter().chain(&luts.skips_unchanged))
            .filter(|when| self.reads(when, field));
        let spoiling = self.spoiling_codes(field, &conditions.collect::<Vec<_>>());
        let flip = flips.into_iter().find(|(_, when)| self.reads(when, field)).map(|(signal, _)| *signal);
        let is_geometry = field.role.is_some_and(|role| GEOMETRY.contains(&role))
            || (self.command.sets == Some(Setting::Resolution) && flip.is_none());
        let bits = |bytes: &[u8]| bytes.iter().zip(mask(field)).map(|(byte, mask)| byte & mask).collect();
        match spoiling[..] {
            _ if is_geometry || self.steers_another() || self.makes_own_colors(bits) => Some(Demand::Same),
            [code] if field.bits() > 1 => {
                let mut bytes = vec![0; field.end()];
                field.set_code(&mut bytes, code);
                Some(Demand::Not(bytes))
            }
            [_, ..] => Some(Demand::Same),
            [] if luts.used.as_ref().is_some_and(|used| self.reads(used, field)) => {
                Some(self.selects_tables())
            }
            [] => flip.map(|flip| if self.fills_the_scan(flip) { Demand::Everywhere } else { Demand::Same }),
        }
    }

    /// The codes under which a condition would fare otherwise. A number is tested against each comparison, so
    /// that no second override can complete a condition with it.
    fn spoiling_codes(&self, field: &Field, conditions: &[&Condition]) -> Vec<u32> {
        if conditions.is_empty() {
            return Vec::new();
        } else if field.bits() > TRIED_BITS {
            return vec![0, 1];
        }
        let comparisons = conditions.iter().flat_map(|when| when.alternatives.concat());
        let parts: Vec<Condition> = match field.bits() {
            1 => conditions.iter().copied().cloned().collect(),
            _ => comparisons
                .map(|one| Condition { text: String::new(), alternatives: vec![vec![one]] })
                .collect(),
        };
        let verdicts = |bytes: &[u8]| -> Vec<bool> {
            parts
                .iter()
                .map(|part| self.registers().holds_with(self.chip, part, self.command, bytes))
                .collect()
        };
        let (own, mut bytes) = (verdicts(&self.bytes), self.bytes.clone());
        let spoils = |code: &u32| {
            field.set_code(&mut bytes, *code);
            field.is_legal(*code) && verdicts(&bytes) != own
        };
        (0..=field.max_code()).filter(spoils).collect()
    }

    /// Whether the register chooses what another command does, whose waits are fixed.
    fn steers_another(&self) -> bool {
        let others =
            self.chip.commands.iter().filter(|other| other.opcode != self.command.opcode && other.busy);
        let conditions = others.flat_map(|other| &other.does).filter_map(|action| action.when.as_ref());
        conditions
            .flat_map(Condition::fields)
            .any(|at| self.chip.commands[at.command].opcode == self.command.opcode)
    }

    /// Greys come from the waveform settings in which a mode departs from the full one.
    fn makes_own_colors(&self, part: impl Fn(&[u8]) -> Vec<u8>) -> bool {
        let full = self.all.runs[0].refresh.registers().bytes(self.chip, self.command.opcode);
        self.run.mode.has_own_frame
            && self.command.sets == Some(Setting::Waveform)
            && part(&self.bytes) != part(&padded(self.command, full))
    }

    /// A mode that runs from OTP may be given register waveforms instead, but only all of them.
    fn selects_tables(&self) -> Demand {
        let (chip, luts) = (self.chip, &self.chip.luts);
        if luts.used.as_ref().is_some_and(|used| self.registers().holds(chip, used)) {
            return Demand::Same;
        }
        let runs = |drives: Option<&Drives>| drives.is_some_and(|drives| *drives != Drives::Border);
        let tables = luts.tables.iter().filter(|lut| runs(lut.drives.get(chip, self.registers())));
        let mut opcodes: Vec<u8> = tables.map(|lut| chip.commands[lut.command].opcode).collect();
        opcodes.dedup();
        Demand::SameWithout(opcodes)
    }

    /// Only then does the other direction turn the picture over without moving it.
    fn fills_the_scan(&self, flip: Signal) -> bool {
        let (panel, chip) = (self.all.panel, self.chip);
        let (role, side) = match flip {
            Signal::GatesReversed => (Role::Height, panel.height),
            _ => (Role::Width, panel.width),
        };
        self.registers().role(chip, role) == Some(side.into())
    }

    /// A code's meaning may hang on fields that differ from mode to mode.
    fn recoded(&self, field: &Field, stock: &[u8]) -> Option<Demand> {
        let FieldKind::Number(number) = &field.kind else { return None };
        let names = |registers: &Registers, bytes: &[u8]| -> Option<&Meanings> {
            number.meanings.iter().find(|it| registers.holds_with(self.chip, &it.when, self.command, bytes))
        };
        let meant = names(&self.all.stock, &padded(self.command, stock))?;
        let here = names(self.registers(), &self.bytes).filter(|here| here.names != meant.names)?;
        // Where an override may change those fields too, the code goes out as it is.
        let mut own =
            here.when.fields().filter(|at| self.chip.commands[at.command].opcode == self.command.opcode);
        (field.pieces.len() == 1 && own.all(|at| self.demand(self.chip.field(at)).is_some())).then_some(())?;
        let code = |code: u32| match meant.names.iter().find(|(named, _)| *named == code) {
            Some(pair) if !here.names.contains(pair) => {
                here.names.iter().find(|(_, name)| *name == pair.1).map(|(code, _)| *code as u8)
            }
            _ => Some(code as u8),
        };
        Some(Demand::Recoded((0..=field.max_code()).map(code).collect()))
    }

    /// Whether the refresh runs a waveform from OTP that pays no heed to the field.
    fn otp_has_its_own(&self, field: &Field) -> bool {
        let luts = &self.chip.luts;
        let rate =
            luts.frame_rate.get(self.chip, self.registers()).map(|rate| rate.fields()).unwrap_or_default();
        luts.otp_brings.contains(&self.command.opcode)
            && !self.run.refresh.uses_luts(self.chip)
            && (matches!(field.unit(), Some(Unit::Volt | Unit::Hertz))
                || matches!(field.role, Some(Role::SourceVoltage | Role::GateVoltage))
                || rate.into_iter().any(|at| self.is(at, field)))
    }

    /// Whether OTP replaces the register at a point after which no override can be sent.
    fn is_lost_to_otp(&self, origin: Origin) -> bool {
        let can_split =
            self.all.reload.is_some_and(|reload| self.registers().is_written(self.chip, reload.opcodes[0]));
        let reloads = self.run.reloads(self.all.panel, self.command.opcode);
        origin == Origin::Otp && if reloads { !can_split } else { self.run.loads_late }
    }

    /// The modes whose registers may last into this one, which does not set this register itself.
    fn earlier_modes(&self, origin: Origin) -> Option<u64> {
        let keeps_all = self.chip.signals.contains_key(&Signal::ResetKeepsRegisters);
        let earlier = self.all.runs.iter().filter(|run| keeps_all || run.mode.kind.is_partial());
        let modes = earlier.fold(0, |modes, run| modes | run.bit) & !self.run.bit;
        let is_table = !self.command.groups.is_empty();
        (origin == Origin::Reset && self.run.mode.kind.is_partial() && !is_table && modes != 0)
            .then_some(modes)
    }
}
