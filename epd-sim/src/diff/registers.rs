//! The registers in force at one moment, compared field by field.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use epd_codegen::model::{
    Chip, ChipState, Command, Effect, Panel, Reading, Registers, Response, Role, Subject, Value, hex,
};

use super::difference::{Difference, Side};
use crate::Played;

const MAX_UNEXPLAINED: usize = 4_096;
/// A waveform that differs does so in dozens of fields.
const LISTED_MEMBERS: usize = 3;
const LISTED_BYTES: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Snapshot {
    pub registers: Registers,
    /// Writes and refreshes keep to the window.
    pub windowed: bool,
    /// The last line of each opcode.
    pub lines: BTreeMap<u8, usize>,
    /// Commands whose work the description does not follow, since the registers were last reset. Each
    /// distinct write counts, since its bytes may hold an address.
    pub unexplained: Arc<BTreeMap<(u8, Vec<u8>), usize>>,
}

impl Snapshot {
    pub fn new(chip: &Chip) -> Self {
        Self {
            registers: Registers::new(chip),
            windowed: false,
            lines: BTreeMap::new(),
            unexplained: Arc::default(),
        }
    }

    pub fn with(&self, state: &ChipState) -> Self {
        Self { registers: state.registers().clone(), windowed: state.is_window_on(), ..self.clone() }
    }

    pub fn forget(&mut self) {
        self.unexplained = Arc::default();
    }

    pub fn note(
        &mut self,
        chip: &Chip,
        opcode: u8,
        response: &Response,
        played: Played<'_>,
    ) -> Result<(), String> {
        self.lines.insert(opcode, played.line);
        let bytes = match chip.command(opcode) {
            None => played.data.to_vec(),
            Some(command) if is_unexplained(command) => played.data.to_vec(),
            // Such as loading a waveform from OTP: the registers that steer it say what it did.
            Some(command) if starts_other_work(command, response) => match steering(chip, command) {
                Some(steering) => played.registers.bytes(chip, steering.opcode).to_vec(),
                None => played.data.to_vec(),
            },
            Some(_) => return Ok(()),
        };
        let key = (opcode, bytes);
        if !self.unexplained.contains_key(&key) {
            if self.unexplained.len() == MAX_UNEXPLAINED {
                return Err(format!(
                    "{MAX_UNEXPLAINED} commands are unknown; is this a trace of the {}?",
                    chip.name
                ));
            }
            Arc::make_mut(&mut self.unexplained).insert(key, played.line);
        }
        Ok(())
    }

    /// Whether the RAM window of a chip with address counters is as large as the glass.
    fn spans_glass(&self, panel: &Panel) -> bool {
        let axes = [(Role::XStart, Role::XEnd, panel.width), (Role::YStart, Role::YEnd, panel.height)];
        axes.into_iter().all(|(start, end, size)| {
            let [start, end] = [start, end].map(|role| self.registers.role(&panel.chip, role));
            start.zip(end).is_some_and(|(start, end)| start.abs_diff(end) + 1 >= size.into())
        })
    }

    fn senses_temperature(&self, chip: &Chip) -> bool {
        let refreshes = chip.commands.iter().filter(|command| command.may(Effect::Refresh));
        refreshes.flat_map(|command| &command.does).any(|action| {
            action.effect == Effect::SenseTemperature
                && action.when.as_ref().is_none_or(|when| self.registers.holds(chip, when))
        })
    }
}

fn is_unexplained(command: &Command) -> bool {
    command.does.is_empty() && !command.read && (command.stream || (command.vendor && command.sets.is_none()))
}

fn starts_other_work(command: &Command, response: &Response) -> bool {
    let is_minor = |effect: &Effect| matches!(effect, Effect::SenseTemperature | Effect::BurnOtp);
    let may_refresh_later = command.may(Effect::RefreshIfComplete);
    (response.raises_busy || response.does(Effect::BurnOtp))
        && !(command.read || command.stream || may_refresh_later)
        && response.effects.iter().all(is_minor)
}

/// The other command whose fields choose what `command` does.
fn steering<'a>(chip: &'a Chip, command: &Command) -> Option<&'a Command> {
    let fields = command.does.iter().filter_map(|action| action.when.as_ref()).flat_map(|when| when.fields());
    fields.map(|at| &chip.commands[at.command]).find(|other| other.opcode != command.opcode)
}

fn is_window(role: Role) -> bool {
    use Role::*;
    matches!(role, XStart | XEnd | YStart | YEnd | WindowWidth | WindowHeight)
}

pub(super) fn compare(panel: &Panel, snapshots: [&Snapshot; 2]) -> Vec<Difference> {
    let chip = &panel.chip;
    // A smaller window follows the picture. A whole one says where the picture lies in RAM.
    let windows_count = chip.has_counters() && snapshots.iter().all(|it| it.spans_glass(panel));
    let sensor_wins = snapshots.iter().all(|it| it.senses_temperature(chip));
    let counts = |role: Option<Role>| match role {
        Some(Role::XCounter | Role::YCounter) => false,
        Some(Role::Temperature) => !sensor_wins,
        Some(role) if is_window(role) => windows_count,
        _ => true,
    };
    let is_in_force = |command: &&Command| {
        let is_over =
            |effect: Effect| effect.is_sleep() || matches!(effect, Effect::FillRam1 | Effect::FillRam2);
        let has_window = command.fields.iter().any(|field| field.role.is_some_and(is_window));
        let is_used = !has_window
            || chip.has_counters()
            || snapshots.iter().all(|it| {
                it.windowed || (command.may(Effect::Refresh) && it.registers.is_written(chip, command.opcode))
            });
        let only_powers_off = command.does.iter().all(|action| action.effect == Effect::PowerOff);
        is_used
            && !(command.read || command.stream || is_unexplained(command))
            && (command.does.is_empty() || !only_powers_off)
            && !command.does.iter().any(|action| is_over(action.effect))
    };
    let mut found: Vec<Difference> = (chip.commands.iter().filter(is_in_force))
        .flat_map(|command| register(chip, command, snapshots, &counts))
        .collect();
    found.extend(unexplained(chip, snapshots));
    found
}

fn register(
    chip: &Chip,
    command: &Command,
    snapshots: [&Snapshot; 2],
    counts: &impl Fn(Option<Role>) -> bool,
) -> Vec<Difference> {
    let bytes = snapshots.map(|it| it.registers.bytes(chip, command.opcode));
    if bytes[0] == bytes[1] {
        return Vec::new();
    }
    let difference = |what: String, values: [Option<String>; 2]| {
        let sides = [0, 1].map(|side| match &values[side] {
            None => Side::new("not sent", None),
            Some(value) if snapshots[side].registers.is_written(chip, command.opcode) => {
                Side::new(value, snapshots[side].lines.get(&command.opcode).copied())
            }
            Some(value) => Side::new(format_args!("{value} (reset value)"), None),
        });
        Difference::new(Subject::Command(command.opcode), what, sides)
    };
    let as_bytes = |name: String, bytes: [&[u8]; 2]| {
        let (place, values) = differing_bytes(bytes);
        difference(name + &place, values)
    };
    let readings = [0, 1].map(|side| command.decode(chip, &snapshots[side].registers, bytes[side]).readings);
    let by_name = readings.each_ref().map(|readings| {
        readings.iter().map(|reading| (reading.slot.name(), reading)).collect::<BTreeMap<_, _>>()
    });
    let pairs: Vec<_> = (command.slots())
        .map(|slot| (by_name.each_ref().map(|readings| readings.get(&slot.name()).copied()), slot))
        .collect();
    let code = |reading: Option<&Reading<'_>>| reading.map(|it| (it.code, it.value.clone()));
    // Bits that no field covers.
    if pairs.iter().all(|([first, second], _)| code(*first) == code(*second)) {
        let counts = command.fields.iter().all(|field| counts(field.role));
        return Vec::from_iter(counts.then(|| as_bytes(command.name.clone(), bytes)));
    }
    // Two codes may stand for one value.
    let value = |reading: Option<&Reading<'_>>| reading.map(|it| it.value.clone().ok_or(it.code));
    let (members, plain): (Vec<_>, Vec<_>) = (pairs.into_iter())
        .filter(|([first, second], slot)| counts(slot.field.role) && value(*first) != value(*second))
        .partition(|(_, slot)| slot.member.is_some());
    let mut found: Vec<Difference> = (plain.iter().chain(&members).take(plain.len() + LISTED_MEMBERS))
        .map(|(pair, slot)| {
            let name = format!("{}.{}", command.name, slot.name());
            match pair.map(|reading| reading.and_then(|it| it.value.as_ref())) {
                [Some(Value::Bytes(first)), Some(Value::Bytes(second))] => as_bytes(name, [first, second]),
                [Some(Value::Bytes(first)), None] => as_bytes(name, [first, &[]]),
                [None, Some(Value::Bytes(second))] => as_bytes(name, [&[], second]),
                _ => difference(name, pair.map(|reading| reading.map(ToString::to_string))),
            }
        })
        .collect();
    if members.len() > LISTED_MEMBERS {
        let is_absent = bytes.iter().any(|bytes| bytes.is_empty());
        found.truncate(if is_absent { 0 } else { found.len() });
        found.push(as_bytes(command.name.clone(), bytes));
    }
    found
}

/// Both sides from the first byte that differs, with words for that place if it is not the start.
fn differing_bytes(bytes: [&[u8]; 2]) -> (String, [Option<String>; 2]) {
    let length = bytes[0].len().max(bytes[1].len());
    if length <= LISTED_BYTES || bytes.iter().any(|bytes| bytes.is_empty()) {
        return (String::new(), bytes.map(|bytes| (!bytes.is_empty()).then(|| listed(bytes))));
    }
    let mut places = (0..length).filter(|&at| bytes[0].get(at) != bytes[1].get(at));
    let first = places.next().unwrap_or(0);
    let place = format!(", {} of {length} bytes, from byte {first}", places.count() + 1);
    (place, bytes.map(|bytes| bytes.get(first..).filter(|rest| !rest.is_empty()).map(listed)))
}

fn listed(bytes: &[u8]) -> String {
    let more = if bytes.len() > LISTED_BYTES { " ..." } else { "" };
    format!("[{}{more}]", hex(&bytes[..bytes.len().min(LISTED_BYTES)]))
}

fn unexplained(chip: &Chip, snapshots: [&Snapshot; 2]) -> Vec<Difference> {
    let only = |side: usize| {
        let (own, other) = (&snapshots[side].unexplained, &snapshots[1 - side].unexplained);
        own.iter().filter(|(key, _)| !other.contains_key(key)).collect::<Vec<_>>()
    };
    let only = [only(0), only(1)];
    let opcodes: BTreeSet<u8> = only.iter().flatten().map(|((opcode, _), _)| *opcode).collect();
    let difference = |opcode: u8| {
        let subject = Subject::Command(opcode);
        let what = match chip.command(opcode).map(|command| steering(chip, command)) {
            None => format!("unknown command {opcode:#04x}"),
            Some(None) => subject.name(chip),
            Some(Some(steering)) => format!("{} with {}", subject.name(chip), steering.name),
        };
        let writes = only.each_ref().map(|only| {
            only.iter().filter(|((own, _), _)| *own == opcode).take(LISTED_BYTES).collect::<Vec<_>>()
        });
        if let [[((_, first), first_line)], [((_, second), second_line)]] =
            writes.each_ref().map(Vec::as_slice)
        {
            let (place, values) = differing_bytes([first, second]);
            let [first, second] = values.map(|value| value.unwrap_or_else(|| "[]".to_owned()));
            let sides = [Side::new(first, **first_line), Side::new(second, **second_line)];
            return Difference::new(subject, what + &place, sides);
        }
        let sides = writes.map(|writes| match writes.first() {
            None => Side::new("not sent", None),
            Some((_, line)) => {
                let values: Vec<String> = writes.iter().map(|((_, bytes), _)| listed(bytes)).collect();
                Side::new(values.join(" "), **line)
            }
        });
        Difference::new(subject, what, sides)
    };
    opcodes.into_iter().map(difference).collect()
}
