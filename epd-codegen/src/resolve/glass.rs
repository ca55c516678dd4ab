//! The keys that describe a glass, or one chip's part of it: its size, its wiring and its colours.

use crate::{
    diagnostic::{Report, Span},
    limits,
    model::{Chip, Color, Glass, Reversal},
    syntax::{Node, Record},
};

pub(super) fn read(report: &Report, keys: &Record<'_>, chip: &Chip) -> Option<(Glass, Span)> {
    let first_source = keys.optional("first_source", |node| {
        let first = report.integer(node, 0..=limits::SIDE)?;
        let help =
            format!("the nearest legal values are {} and {}", first / 8 * 8, first.next_multiple_of(8));
        report
            .require(first % 8 == 0, node.span, "`first_source` is not a multiple of 8", help)
            .map(|()| first)
    });
    let node = report.needed(keys, "size", "(128, 296)")?;
    let ((width, height), first_source, ram) = (report.size(node)?, first_source?, chip.ram);
    if first_source.unwrap_or(0) + width > ram.width || height > ram.height {
        let from = first_source
            .filter(|first| *first > 0)
            .map(|first| format!(" from source {first}"))
            .unwrap_or_default();
        let message = format!(
            "{width} × {height}{from} does not fit the {}, which drives {} × {}",
            chip.name, ram.width, ram.height
        );
        let help = match height <= ram.width && width <= ram.height && from.is_empty() {
            true => format!(
                "the size is sources × gates, whichever way the panel is mounted: try `({height}, {width})`"
            ),
            false => "check the size and the controller".to_owned(),
        };
        return report.fault(node.span, message, help);
    }
    Some((Glass { width, padded_width: ram.padded(width), height, first_source }, node.span))
}

pub(super) fn wired(report: &Report, keys: &Record<'_>) -> Reversal {
    Reversal {
        rows: report.flag_at(keys, "gates_reversed"),
        columns: report.flag_at(keys, "sources_reversed"),
    }
}

pub(super) fn colors(report: &Report, node: &Node) -> Option<Vec<Color>> {
    let mut colors: Vec<Color> = report.each(node, |node| report.keyword(node, "a colour"))?;
    colors.sort();
    report.require(
        colors.windows(2).all(|pair| pair[0] != pair[1]),
        node.span,
        "a colour is listed twice",
        "remove one",
    )?;
    let has_both = colors.contains(&Color::Black) && colors.contains(&Color::White);
    report.require(has_both, node.span, "every panel has black and white", "list `Black` and `White`")?;
    Some(colors)
}
