//! What generated code would hold as constants, built from the model.

use epd_codegen::emit::driver::ops;
use epd_codegen::model::{self, Awaited, BuiltInMode, Level, Mode, Panel};
use epd_runtime::program::{
    BusyTime, Facts, Fold, Op, Outline, Patch, PixelBuffer, Program, Refresh, Spec, Step, Tile, Variable,
};

#[derive(Clone, Copy)]
pub struct Loaded<'a> {
    pub spec: &'a Spec<'a>,
    pub full: &'a Program<'a>,
    pub partial: &'a Program<'a>,
}

impl PixelBuffer for Loaded<'_> {}

impl<'a> Facts<'a> for Loaded<'a> {
    fn spec(self) -> &'a Spec<'a> {
        self.spec
    }

    fn full(self) -> &'a Program<'a> {
        self.full
    }

    fn partial(self) -> &'a Program<'a> {
        self.partial
    }
}

pub fn spec(panel: &Panel) -> Spec<'static> {
    let (chip, timing, [worst_ms, timeout_ms]) =
        (&panel.chip, &panel.timing, ops::millis(panel.longest_wait()));
    Spec {
        width: panel.width,
        height: panel.height,
        bits: panel.full().coding.bits,
        reverses_rows: panel.in_software.rows,
        reverses_columns: panel.in_software.columns,
        holds_cs: panel.tiling.as_ref().is_some_and(model::Tiling::holds_cs),
        busy_is_high: chip.busy == Level::High,
        busy_poll: chip.busy_poll,
        cs_per_byte: chip.cs_per_byte,
        sleeps_in_reset: chip.sleeps_in_reset,
        power_up_us: ops::micros(timing.power_up),
        reset_pulse_us: ops::micros(timing.reset_pulse),
        reset_settle_us: ops::micros(timing.reset_settle),
        busy_start_us: ops::micros(timing.busy_start),
        longest_wait: BusyTime { worst_ms, timeout_ms },
        ..Spec::EMPTY
    }
}

pub fn tiles(panel: &Panel) -> Vec<Tile> {
    let tile = |tile: &model::Tile| Tile {
        x: tile.x,
        y: tile.y,
        width: tile.panel.width,
        height: tile.panel.height,
        reverses_rows: tile.panel.in_software.rows,
        reverses_columns: tile.panel.in_software.columns,
        fold: match tile.rows {
            model::Rows::Straight => Fold::None,
            model::Rows::FoldedFromTop => Fold::FromTop,
            model::Rows::FoldedFromBottom => Fold::FromBottom,
        },
    };
    panel.tiling.iter().flat_map(|tiling| &tiling.chips).map(tile).collect()
}

pub fn outline<'a>(panel: &Panel, mode: &'a Mode, steps: &'a [Vec<Op<'a>>; 6]) -> Outline<'a> {
    let [reset, init, update, power_off, sleep, restore] = steps;
    let schedule = &mode.sequences.schedule;
    Outline {
        kind: match ops::refresh(mode) {
            BuiltInMode::Full => Refresh::Full,
            BuiltInMode::Fast => Refresh::Fast,
            BuiltInMode::Partial => Refresh::Partial,
            BuiltInMode::Gray4 => Refresh::Gray4,
            BuiltInMode::Custom => Refresh::Custom,
        },
        named: panel.place_among_named(mode),
        temperatures: schedule.temperatures,
        reset,
        init,
        update,
        power_off,
        sleep,
        restore,
        init_opcodes: &schedule.init_opcodes,
        init_changes_ram: schedule.init_changes_ram,
        sleep_keeps_ram: schedule.sleep_keeps_ram,
        least_window: schedule.least_window.unwrap_or(Outline::EMPTY.least_window),
        window: None,
    }
}

pub fn assemble(outline: &Outline<'_>) -> Vec<u8> {
    let mut code = vec![0; outline.size()];
    outline.assemble(&mut code);
    code
}

/// Owns the patch lists that the runtime's ops borrow, each beside the list that it was made from.
pub struct Patches<'a>(Vec<(&'a [model::Patch], Vec<Patch>)>);

impl<'a> Patches<'a> {
    pub fn new(ops: impl Iterator<Item = &'a ops::Op>) -> Self {
        let lists = ops.filter_map(|op| match op {
            ops::Op::Patched(_, _, patches) => {
                Some((patches.as_slice(), patches.iter().map(patch).collect()))
            }
            _ => None,
        });
        Self(lists.collect())
    }

    pub fn ops<'b>(&'b self, ops: &'b [ops::Op]) -> Vec<Op<'b>> {
        ops.iter().map(|op| self.op(op)).collect()
    }

    fn op<'b>(&'b self, op: &'b ops::Op) -> Op<'b> {
        match op {
            ops::Op::Reset => Op::Reset,
            ops::Op::DelayUs(time) => Op::DelayUs(*time),
            ops::Op::Wait(awaited, [worst, timeout]) => Op::Wait(step(*awaited), *worst, *timeout),
            ops::Op::Send(opcode, parameters) => Op::Send(*opcode, parameters),
            ops::Op::Patched(opcode, parameters, patches) => {
                let own = self.0.iter().find(|(source, _)| source == patches);
                Op::Patched(*opcode, parameters, own.map_or(&[], |(_, list)| list))
            }
            ops::Op::Supplied(index) => Op::Supplied(*index),
            ops::Op::Live => Op::Live,
            ops::Op::InWindow => Op::InWindow,
            ops::Op::Trim(bytes) => Op::Trim(*bytes),
            ops::Op::Lead(bytes) => Op::Lead(*bytes),
            ops::Op::Plane(index) => Op::Plane(*index),
            ops::Op::InvertedPlane(index) => Op::InvertedPlane(*index),
            ops::Op::DoubledPlane(index, inverted) => Op::DoubledPlane(*index, *inverted),
            ops::Op::Fill(byte) => Op::Fill(*byte),
            ops::Op::Chips(chips) => Op::Chips(*chips),
            ops::Op::Tile(index) => Op::Tile(*index),
            ops::Op::TileInWindow(index) => Op::TileInWindow(*index),
        }
    }
}

fn step(awaited: Awaited) -> Step {
    match awaited {
        Awaited::Reset => Step::Reset,
        Awaited::PowerOn => Step::PowerOn,
        Awaited::Refresh => Step::Refresh,
        Awaited::PowerOff => Step::PowerOff,
        Awaited::Command => Step::Command,
    }
}

fn patch(patch: &model::Patch) -> Patch {
    let variable = match patch.variable {
        model::Variable::XStart => Variable::XStart,
        model::Variable::XEnd => Variable::XEnd,
        model::Variable::YStart => Variable::YStart,
        model::Variable::YEnd => Variable::YEnd,
        model::Variable::WindowWidth => Variable::WindowWidth,
        model::Variable::WindowHeight => Variable::WindowHeight,
        model::Variable::Temperature => Variable::Temperature,
    };
    let plain = Patch::new(patch.byte, variable, patch.addend, patch.shift, patch.mask);
    if patch.negate { plain.negated() } else { plain }
}
