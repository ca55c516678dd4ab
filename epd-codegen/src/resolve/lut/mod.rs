//! The key `luts`: where a chip keeps its waveforms, and what their levels mean.
//!
//! It describes commands that a later file may replace. What then no longer fits is dropped in silence,
//! and the waveform is simply less well known.

pub(super) mod phases;
mod reader;
mod tables;

use super::{layers::Layers, resolved::Resolved};
use crate::{diagnostic::Report, model::Luts};
use reader::{Reader, SECTION_KEYS};

pub(super) fn read(report: &Report, layers: &Layers<'_>, chip: &Resolved<'_>) -> Luts {
    let reader = Reader { report, layers, chip };
    let section = layers.section(report, "luts", SECTION_KEYS);
    let condition = |key| section.optional(key, |node| reader.condition(node));
    let otp_load = section.optional("otp_load", |node| reader.otp_load(node));
    let tables = reader.tables();
    // Without these it is not known when the tables run.
    let Some((used, otp_load)) = condition("used").zip(otp_load) else {
        return Luts { tables: tables::from_roles(&chip.chip), ..Luts::default() };
    };
    let frame_rate =
        section.get("frame_rate").and_then(|node| reader.cases(node, |it| reader.frame_rate(it)));
    Luts {
        tables: if tables.is_empty() { tables::from_roles(&chip.chip) } else { tables },
        used,
        otp_load,
        otp_brings: reader.opcodes(section.get("otp_brings")),
        frame_rate: frame_rate.unwrap_or_default(),
        most_groups: section.get("most_groups").and_then(|node| reader.counts(node)).unwrap_or_default(),
        ends_when_empty: report.flag_at(&section, "ends_when_empty"),
        closing_frames: section.get("closing_frames").and_then(|node| report.byte(node)).unwrap_or(0),
        ignores_old: condition("ignores_old").flatten(),
        skips_unchanged: condition("skips_unchanged").flatten(),
    }
}
