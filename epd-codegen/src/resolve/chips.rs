//! A panel's `chips` and `addressing`: how several chips tile the glass, and how one is spoken to.

use std::ops::Range;

use super::{glass, resolved::Resolved};
use crate::{
    diagnostic::{Report, Span},
    limits,
    model::{Addressing, ChipMask, Glass, Reversal, Rows, keywords},
    names,
    syntax::{Kind, Node, Record},
};

keywords! {
    Scheme { ChipSelects, HeldChipSelects, OpcodeBit, SelectCommand }
}

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "name", "at", "size", "shows", "first_source", "gates_reversed", "sources_reversed", "folded", "powered_by", "select",
];

pub(super) struct Chips<'a> {
    pub addressing: Addressing,
    pub places: Vec<Place<'a>>,
}

/// One entry of `chips`.
pub(super) struct Place<'a> {
    pub name: &'a str,
    pub keys: Record<'a>,
    pub x: u16,
    pub y: u16,
    pub shown: Range<u16>,
    pub rows: Rows,
    pub glass: (Glass, Span),
    pub wired: Reversal,
    pub powered_by: Option<usize>,
}

/// The chip for which sequences are being expanded.
#[derive(Clone, Copy)]
pub(super) struct Listener<'s, 'a> {
    pub places: &'s [Place<'a>],
    pub index: usize,
}

/// `keys` are the panel's, and `list` is its `chips`.
pub(super) fn read<'a>(
    report: &Report,
    keys: &Record<'a>,
    list: &'a Node,
    chip: &Resolved<'_>,
    (size, wired): ((u16, u16), Reversal),
) -> Option<Chips<'a>> {
    if let Some(node) = keys.get("first_source") {
        report.fault::<()>(node.span, "each chip has its own `first_source`", "move it into `chips`");
    }
    let mut places = report.each(list, |node| place(report, node, chip, size))?;
    let message = format!("`chips` lists from 2 to {} chips", ChipMask::BITS);
    let help = "a panel with one chip needs no `chips`";
    report.require((2..=ChipMask::BITS as usize).contains(&places.len()), list.span, message, help)?;
    for (index, place) in places.iter().enumerate() {
        if let Some(first) = places[..index].iter().find(|other| names::same(other.name, place.name)) {
            report.repeated("name", place.keys.span_of("name"), first.keys.span_of("name"));
            return None;
        }
    }
    for index in 0..places.len() {
        places[index].powered_by = places[index].keys.optional("powered_by", |node| {
            let supplier = index_named(report, &places, node)?;
            let (message, help) = ("that chip has no power of its own", "name one that has no `powered_by`");
            let has_booster = places[supplier].keys.get("powered_by").is_none();
            report.require(has_booster, node.span, message, help).map(|()| supplier)
        })?;
    }
    cover_once(report, &places, size, list.span)?;
    let addressing = addressing(report, keys.get("addressing"), &places, chip)?;
    places.iter_mut().for_each(|place| place.turn_over(size, wired));
    Some(Chips { addressing, places })
}

/// The chips that a list names.
pub(super) fn mask(report: &Report, places: &[Place<'_>], list: &Node) -> Option<ChipMask> {
    let chips = report.each(list, |node| index_named(report, places, node))?;
    report.require(!chips.is_empty(), list.span, "these steps go to no chip", "name at least one")?;
    Some(chips.into_iter().fold(0, |mask, index| mask | 1 << index))
}

fn index_named(report: &Report, places: &[Place<'_>], node: &Node) -> Option<usize> {
    let name = report.text(node)?;
    places.iter().position(|place| names::same(place.name, name)).or_else(|| {
        let help = match places {
            [] => "list the panel's chips under `chips`".into(),
            _ => names::suggest(name, places.iter().map(|place| place.name)),
        };
        report.fault(node.span, format!("there is no chip `{name}`"), help)
    })
}

fn place<'a>(report: &Report, node: &'a Node, chip: &Resolved<'_>, whole: (u16, u16)) -> Option<Place<'a>> {
    let keys = report.record_of(node, KEYS)?;
    let name = report.needed(&keys, "name", "\"m\"").and_then(|node| report.name(node));
    let corner = report.needed(&keys, "at", "(0, 0)").and_then(|node| report.pair(node, "(0, 0)"));
    let corner = corner.map(|(x, y)| [x, y].map(|node| report.integer(node, 0..=limits::SIDE)));
    let glass = glass::read(report, &keys, &chip.chip);
    let (name, [x, y], glass) = (name?, corner?, glass?);
    let (x, y, Glass { width, height, .. }) = (x?, y?, glass.0);
    let message = format!("this chip reaches past the glass, which is {} × {}", whole.0, whole.1);
    let fits = x + width <= whole.0 && y + height <= whole.1;
    report.require(fits, keys.span_of("at"), message, "correct its `at` or `size`, or the panel's `size`")?;
    let shown = keys.optional("shows", |node| {
        let help = format!("give columns of the whole glass, within `{x}..={}`", x + width - 1);
        let Kind::Range(first, last) = node.kind else { return report.expected(node, "a range", help) };
        let is_own = i64::from(x) <= first && first <= last && last < i64::from(x + width);
        report.require(is_own, node.span, "the chip is not sent these columns", help)?;
        Some(first as u16..last as u16 + 1)
    })?;
    Some(Place {
        name,
        x,
        y,
        shown: shown.unwrap_or(x..x + width),
        rows: if report.flag_at(&keys, "folded") { Rows::FoldedFromTop } else { Rows::Straight },
        glass,
        wired: glass::wired(report, &keys),
        powered_by: None,
        keys,
    })
}

impl Place<'_> {
    fn lines(&self) -> Range<u16> {
        self.y..self.y + self.glass.0.height
    }

    /// Follows a whole glass that is wired in reverse.
    fn turn_over(&mut self, (width, height): (u16, u16), wired: Reversal) {
        if wired.columns {
            self.x = width - self.x - self.glass.0.width;
            self.shown = width - self.shown.end..width - self.shown.start;
            self.wired.columns ^= true;
        }
        if wired.rows {
            self.y = height - self.lines().end;
            match self.rows {
                Rows::Straight => self.wired.rows ^= true,
                _ => self.rows = Rows::FoldedFromBottom,
            }
        }
    }
}

fn cover_once(report: &Report, places: &[Place<'_>], (width, height): (u16, u16), at: Span) -> Option<()> {
    let meet = |one: &Range<u16>, other: &Range<u16>| one.start < other.end && other.start < one.end;
    for (index, place) in places.iter().enumerate() {
        let overlaps = |it: &&Place<'_>| meet(&it.shown, &place.shown) && meet(&it.lines(), &place.lines());
        if let Some(other) = places[..index].iter().find(overlaps) {
            let message = format!("`{}` and `{}` show the same pixels", other.name, place.name);
            let help = "correct `at` or `size`; if both are sent a byte at the seam, give each its `shows`";
            return report.fault(place.keys.span_of("at"), message, help);
        }
    }
    let shown: usize = places.iter().map(|place| place.shown.len() * place.lines().len()).sum();
    let missing = usize::from(width) * usize::from(height) - shown;
    let message = format!("no chip shows {missing} pixels of the {width} × {height} glass");
    report.require(missing == 0, at, message, "correct a chip's `at`, `size` or `shows`, or add a chip")
}

fn addressing(
    report: &Report,
    node: Option<&Node>,
    places: &[Place<'_>],
    chip: &Resolved<'_>,
) -> Option<Addressing> {
    let call =
        node.map_or(Some((Scheme::ChipSelects, &[][..])), |node| report.call(node, "an addressing"))?;
    let at = node.map_or(places[0].keys.span, |node| node.span);
    for node in places.iter().filter_map(|place| place.keys.get("select")) {
        let help = "remove it, or write `addressing: SelectCommand(0xA2, [0x00])`";
        report.require(call.0 == Scheme::SelectCommand, node.span, "no command takes these bytes", help)?;
    }
    match call {
        (Scheme::ChipSelects, []) => Some(Addressing::ChipSelects { holds_cs: false }),
        (Scheme::HeldChipSelects, []) => Some(Addressing::ChipSelects { holds_cs: true }),
        (Scheme::OpcodeBit, [bit, commands]) => {
            report.require(
                places.len() == 2,
                at,
                "one bit tells only two chips apart",
                "list two `chips`",
            )?;
            let (bit_at, bit) = (bit.span, report.byte(bit)?);
            report.require(
                bit.is_power_of_two(),
                bit_at,
                "this is not one bit",
                "write a mask, as `0x80`",
            )?;
            let opcodes = report.each(commands, |node| {
                let opcode = chip.command(report, node)?.opcode;
                let message = format!("{:#04x} is a command of its own", opcode | bit);
                let is_free = chip.chip.command(opcode | bit).is_none();
                report.require(is_free, node.span, message, "correct the bit or the list").map(|()| opcode)
            })?;
            Some(Addressing::OpcodeBit { bit, opcodes })
        }
        (Scheme::SelectCommand, [command, all]) => {
            let opcode = match command.kind {
                Kind::Integer(_) => report.byte(command)?,
                _ => chip.command(report, command)?.opcode,
            };
            let (all, mut each) = (report.bytes(all)?, Vec::new());
            for place in places {
                let node = report.needed(&place.keys, "select", "[0x01]")?;
                let bytes = report.bytes(node)?;
                let is_new = bytes != all && !each.contains(&bytes);
                report.require(is_new, node.span, "these bytes select other chips", "give each its own")?;
                each.push(bytes);
            }
            Some(Addressing::Command { opcode, all, each })
        }
        _ => report.fault(
            at,
            "this addressing has the wrong arguments",
            "write `ChipSelects`, `OpcodeBit(0x80, [\"Command\"])` or `SelectCommand(0xA2, [0x00])`",
        ),
    }
}
