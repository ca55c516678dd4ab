//! From what the owner sees to the keys that describe that glass.

use epd_codegen::model::{Color, Keyword, Panel, Role};

use super::{
    card::BAR,
    sight::{Bars, Corner, Sight},
};
use crate::likeness::Change;

#[derive(Debug, Default)]
pub struct Fix {
    /// Each as a line of RON.
    pub keys: Vec<String>,
    /// For the faults that no key fixes.
    pub advice: Vec<String>,
}

impl Fix {
    /// A file that extends `base`, which is how it names `panel`.
    pub fn description(&self, panel: &Panel, base: &str) -> String {
        let keys: String = self.keys.iter().map(|key| format!("    {key},\n")).collect();
        format!("Panel(\n    format: 1,\n    name: {:?},\n    extends: {base:?},\n{keys})\n", panel.name)
    }
}

pub fn of(panel: &Panel, sight: &Sight) -> Fix {
    let mut fix = Fix::default();
    if matches!(sight.corner, Corner::BottomLeft | Corner::BottomRight) {
        fix.keys.push(format!("gates_reversed: {}", !panel.gates_reversed));
    }
    if matches!(sight.corner, Corner::TopRight | Corner::BottomRight) {
        fix.keys.push(format!("sources_reversed: {}", !panel.sources_reversed));
    }
    if sight.bars != Bars::Both {
        match first_source(panel, sight.bars) {
            Some(first) => fix.keys.push(format!("first_source: {first}")),
            None => fix.advice.push(
                "A bar is missing, and no `first_source` brings it back: check `size`, and that this is the right panel."
                    .to_owned(),
            ),
        }
    }
    let changed: Vec<(Color, Color)> =
        sight.colors.iter().copied().filter(|(sent, seen)| sent != seen).collect();
    let are_traded = sight.colors.iter().all(|(sent, _)| sight.colors.iter().any(|(_, seen)| seen == sent));
    if !are_traded {
        let how = Change { colors: changed, ..Change::default() }.explained(panel);
        fix.advice.push(format!("The card shows {}: {}.", how.message, how.help));
    } else if !changed.is_empty() {
        fix.keys.push(shown_as(panel, &changed));
    }
    fix
}

/// The bar that is lost was sent to sources that the glass does not have.
fn first_source(panel: &Panel, shown: Bars) -> Option<u16> {
    let driven = || panel.stock_registers().role(&panel.chip, Role::SourceStart).unwrap_or(0);
    let first = panel.first_source.map_or_else(driven, i64::from);
    let lost_the_first_sources = (shown == Bars::R) != panel.sources_reversed;
    let first = u16::try_from(first + i64::from(BAR) * if lost_the_first_sources { 1 } else { -1 }).ok()?;
    (panel.tiling.is_none() && first + panel.width <= panel.chip.ram.width).then_some(first)
}

fn shown_as(panel: &Panel, changed: &[(Color, Color)]) -> String {
    let mut changed = changed.to_vec();
    let has_grays = panel.modes.iter().any(|mode| mode.coding.colors().contains(&Color::DarkGray));
    if has_grays
        && !panel.colors.contains(&Color::DarkGray)
        && changed.contains(&(Color::Black, Color::White))
    {
        changed.extend([(Color::DarkGray, Color::LightGray), (Color::LightGray, Color::DarkGray)]);
    }
    let seen =
        |color: Color| changed.iter().find(|(sent, _)| *sent == color).map_or(color, |(_, seen)| *seen);
    // The card went through what the description already says.
    let pairs = Color::ALL.iter().map(|color| (*color, seen(panel.shown(*color))));
    let pairs = pairs.filter(|(written, shown)| written != shown);
    let entries: Vec<String> =
        pairs.map(|(written, shown)| format!("{}: {}", written.word(), shown.word())).collect();
    format!("shown_as: {{{}}}", entries.join(", "))
}
