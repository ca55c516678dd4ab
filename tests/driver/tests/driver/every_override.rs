//! Overrides every field of every register that `init` sends, in every mode of a panel for each controller.

use std::collections::BTreeMap;
use std::sync::Arc;

use epd_codegen::guard::{self, Guards};
use epd_codegen::load::Loader;
use epd_codegen::model::{
    Addressing, ChipState, Command, FieldKind, Mode, ModeKind, Panel, Signal, Slot, Tiling,
};
use epd_runtime::bus::Spi4Chips;
use epd_runtime::program::{Change, ModeId, RegisterList};
use epd_runtime::register::raw::{self, MERGED_BYTES, Modes};
use epd_sim::dynamic::{self, Call};
use epd_sim::{Color, Simulator};
use fastrand::Rng;

use crate::scene::rect;
use crate::wires::{ms, sent, spi4};

/// A list of one override.
struct One<'a>(Change<'a>);

impl RegisterList for One<'_> {
    const LENGTH: usize = 1;
    const MERGES: bool = true;

    fn nth(&self, _index: usize) -> Option<(u8, &[u8])> {
        Some((self.0.opcode, self.0.value))
    }

    fn nth_change(&self, _index: usize) -> Option<Change<'_>> {
        Some(self.0)
    }

    fn reload_in(&self, _mode: ModeId) -> Option<raw::Reload> {
        self.0.guard.reload
    }
}

/// What generated code would hold, but for the rules, which need its tables.
fn constant(command: &Command, guard: guard::Guard) -> raw::Guard {
    let pin = |pin: guard::Pin| {
        let demand = match pin.demand {
            guard::Demand::Same => raw::Demand::Same,
            guard::Demand::SameWithout(opcodes) => raw::Demand::SameWithout(opcodes.leak()),
            guard::Demand::Not(bits) => raw::Demand::Not(bits.leak()),
            guard::Demand::Untouched => raw::Demand::Untouched,
            guard::Demand::Given => raw::Demand::Given,
            guard::Demand::FromOtp => raw::Demand::FromOtp,
            guard::Demand::Chosen => raw::Demand::Chosen,
            guard::Demand::Everywhere => raw::Demand::Everywhere,
            guard::Demand::Outlasts(modes) => raw::Demand::Outlasts(modes),
            guard::Demand::Recoded(codes) => raw::Demand::Recoded(codes.leak()),
        };
        raw::Pin::new(command.name.clone().leak(), pin.field.leak(), pin.mask.leak(), demand)
    };
    let uses = guard.uses.into_iter().map(|own| {
        let origin = [raw::Origin::Step, raw::Origin::Reset, raw::Origin::Otp][own.origin as usize];
        raw::Use::new(own.modes, origin, own.bytes.leak(), Vec::leak(own.pins.into_iter().map(pin).collect()))
    });
    let millis = epd_codegen::emit::driver::ops::millis;
    raw::Guard {
        defaults: command.defaults().leak(),
        stock: guard.stock.leak(),
        varying: Vec::leak(guard.varying.into_iter().map(|mask| &*mask.leak()).collect()),
        uses: Vec::leak(uses.collect()),
        reload: guard.reload.map(|it| raw::Reload::new(it.opcodes, it.both, it.passes, millis(it.time))),
        ..raw::Guard::NONE
    }
}

/// On a small glass where the controller allows one, which makes an update cheap.
fn shrunk(panel: Panel) -> Panel {
    let heights = [24, panel.height];
    let texts = heights.map(|height| {
        let chips = panel.tiling.as_ref().map(|tiling| side_by_side(tiling, height)).unwrap_or_default();
        format!(r#"Panel(format: 1, name: "{0}", extends: "{0}", size: (32, {height}), {chips})"#, panel.id)
    });
    let mut small = texts.iter().filter_map(|text| Loader::default().panel_from_text("small.ron", text).ok());
    small.find(|small| small.warnings.is_empty()).unwrap_or(panel)
}

/// The key `chips` for a glass of 32 sources.
fn side_by_side(tiling: &Tiling, height: u16) -> String {
    let width = 32 / tiling.chips.len();
    let chips = tiling.chips.iter().enumerate().map(|(index, chip)| {
        let powered = chip.powered_by.map(|other| format!("powered_by: {:?},", tiling.chips[other].name));
        let select = match &tiling.addressing {
            Addressing::Command { each, .. } => format!("select: {:?}", each[index]),
            _ => String::new(),
        };
        let (name, left, powered) = (&chip.name, index * width, powered.unwrap_or_default());
        format!("(name: {name:?}, at: ({left}, 0), size: ({width}, {height}), {powered} {select}),")
    });
    format!("chips: [{}]", chips.collect::<String>())
}

/// `bytes` with another legal value in `slot`, if a few tries find one.
fn changed(
    panel: &Panel,
    command: &Command,
    slot: &Slot<'_>,
    bytes: &[u8],
    rng: &mut Rng,
) -> Option<Vec<u8>> {
    let mut own = [bytes, &command.defaults()[bytes.len().min(command.max_length())..]].concat();
    own.truncate(command.length_holding(slot.end().max(bytes.len())));
    let registers = panel.stock_registers();
    let tries = std::iter::repeat_with(|| {
        let mut value = own.clone();
        match &slot.field.kind {
            FieldKind::Bytes(range) => value[range.start] ^= 1 << rng.u8(..8),
            _ => slot.set_code(&mut value, rng.u32(..=slot.field.max_code())),
        }
        value
    });
    tries.take(40).find(|value| {
        *value != own && command.decode(&panel.chip, &registers, value).problems().next().is_none()
    })
}

struct Trial<'a> {
    panel: &'a Arc<Panel>,
    mode: &'a Mode,
    /// What the mode's `init` leaves.
    state: ChipState,
}

impl Trial<'_> {
    /// Whether the override was taken. If so, it has reached the chip and the picture is right.
    fn run(
        &self,
        command: &Command,
        slot: &Slot<'_>,
        change: Change<'_>,
        rng: &mut Rng,
    ) -> Result<bool, String> {
        let (panel, width) = (self.panel, usize::from(self.panel.width));
        let colors = self.mode.coding.colors();
        let first: Vec<Color> =
            (0..width * usize::from(panel.height)).map(|_| colors[rng.usize(..colors.len())]).collect();
        let mut picture = first.clone();
        (3..11).for_each(|y| picture[y * width + 8..][..16].reverse());
        let update = |mode, picture, window| Call::Update { mode, picture, window };
        let before = self.mode.kind.is_partial().then(|| update(ModeKind::Full, &first, None));
        let calls: Vec<_> =
            before.into_iter().chain([update(self.mode.kind, &picture, Some(rect(8, 3, 16, 8)))]).collect();

        let sim = Simulator::from_panel(Arc::clone(panel));
        sim.set_busy_limit(ms(2));
        sim.set_gray4(self.mode.has_own_frame);
        let options = (epd_runtime::PlainBoard, One(change));
        let outcome = if panel.tiling.as_ref().is_some_and(|tiling| tiling.chip_selects() > 1) {
            let bus = Spi4Chips::new(sim.bus(), sim.chip_selects::<4>(), sim.dc());
            dynamic::run_with(panel, &calls, options, (bus, sim.busy(), sim.reset(), sim.delay()), |_, _| ())
        } else {
            let wires = (spi4(&sim), sim.busy(), sim.reset(), sim.delay());
            dynamic::run_with(panel, &calls, options, wires, |_, _| ())
        };
        if let Err(error) = outcome {
            let is_named = error.to_string().starts_with(&format!("`{}", command.name));
            return if is_named { Ok(false) } else { Err(error.to_string()) };
        }

        // A code with a meaning may be another in this mode, and a whole value may leave a field to the mode.
        let has_meanings =
            matches!(&slot.field.kind, FieldKind::Number(number) if !number.meanings.is_empty());
        let has_it = |bytes: &Vec<u8>| slot.is_in(bytes.len()) && slot.code(bytes) == slot.code(change.value);
        if change.mask.is_some() && !has_meanings && !sent(&sim, command.opcode).iter().any(has_it) {
            return Err("it was never sent".to_owned());
        }
        let flips = |signal| {
            let (own, when) = (self.state.registers(), panel.chip.signals.get(&signal));
            when.is_some_and(|when| {
                own.holds(&panel.chip, when) != own.holds_with(&panel.chip, when, command, change.value)
            })
        };
        if flips(Signal::SourcesReversed) {
            let chips = panel.tiling.as_ref().map_or(1, |tiling| tiling.chips.len());
            picture.chunks_mut(width / chips).for_each(<[Color]>::reverse);
        }
        if flips(Signal::GatesReversed) {
            picture = picture.chunks(width).rev().flatten().copied().collect();
        }
        match sim.faults().first() {
            _ if sim.glass().pixels() != picture => Err("the picture is wrong".to_owned()),
            Some(fault) => Err(fault.to_string()),
            None => Ok(true),
        }
    }
}

/// How many overrides were refused, and how many taken.
fn override_all(panel: Panel, faults: &mut Vec<String>) -> [usize; 2] {
    let (panel, mut rng, mut counts) = (&Arc::new(shrunk(panel)), Rng::with_seed(13), [0; 2]);
    let guards = Guards::new(panel);
    for mode in panel.modes.iter().filter(|mode| !mode.needs_waveform()) {
        let mut state = ChipState::new(&panel.chip);
        mode.sequences.init.iter().for_each(|step| drop(panel.carry_out(step, &mut state)));
        let trial = Trial { panel, mode, state };
        let registers = trial.state.registers();
        let is_sent =
            |command: &&Command| command.holds_a_value() && registers.is_written(&panel.chip, command.opcode);
        for command in panel.chip.commands.iter().filter(is_sent) {
            let guard = &constant(command, guards.of(command));
            // Of a table, each field in one of its members.
            let member = rng.usize(..);
            for slot in command
                .slots()
                .filter(|slot| slot.member.is_none_or(|(group, at)| at == member % group.count))
            {
                let own = registers.bytes(&panel.chip, command.opcode);
                let Some(value) = &changed(panel, command, &slot, own, &mut rng) else { continue };
                let mut bits = [0; MERGED_BYTES];
                bits.iter_mut()
                    .skip(slot.base())
                    .zip(guard::mask(slot.field))
                    .for_each(|(to, from)| *to = from);
                let by_field = (command.max_length() <= MERGED_BYTES).then_some(Some(&bits));
                for mask in by_field.into_iter().chain([None]) {
                    let change = Change { opcode: command.opcode, value, mask, modes: Modes::ALL, guard };
                    match trial.run(command, &slot, change, &mut rng) {
                        Ok(is_taken) => counts[usize::from(is_taken)] += 1,
                        Err(fault) => faults.push(format!(
                            "{}, {}: {}.{} as in {value:02x?}, whole: {}: {fault}",
                            panel.name,
                            mode.kind.name(),
                            command.name,
                            slot.name(),
                            mask.is_none()
                        )),
                    }
                }
            }
        }
    }
    counts
}

fn assert_sound(panels: impl IntoIterator<Item = Panel>) {
    let (mut faults, mut totals) = (Vec::new(), [0; 2]);
    for panel in panels {
        let (id, [refused, taken]) = (panel.id.clone(), override_all(panel, &mut faults));
        assert!(refused + taken > 0, "no override was tried on {id}");
        totals = [totals[0] + refused, totals[1] + taken];
    }
    println!("refused and taken: {totals:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(totals[1] > totals[0], "most fields have no say in the picture");
}

fn catalogue() -> Vec<Panel> {
    let loader = Loader::default();
    loader.panel_names().iter().map(|name| loader.panel(name).unwrap()).collect()
}

#[test]
fn each_field_gives_its_picture_or_an_error_on_each_controller() {
    let mut panels = catalogue();
    panels.sort_by_key(|panel| panel.modes.len());
    let with_most_modes: BTreeMap<_, _> =
        panels.into_iter().map(|panel| (panel.chip.id.clone(), panel)).collect();
    assert_sound(with_most_modes.into_values());
}

#[test]
#[ignore = "slow"]
fn each_field_gives_its_picture_or_an_error_on_every_panel() {
    assert_sound(catalogue());
}
