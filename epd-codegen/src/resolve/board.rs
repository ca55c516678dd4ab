//! A board's keys. The loader looks up the panels that they name.

use super::layers::Layers;
use crate::{
    diagnostic::{Report, Span},
    model::{Board, Carried, Eeprom, Line, Pin, Switch, Unit, keywords},
    names,
    syntax::{FileKind, Kind, Node, Record},
};

keywords! {
    Unwired { NoPin }
}

/// The board, and the place of each of its panels' names. It is whole only if no fault was reported.
pub(super) fn resolve(report: &Report, layers: &Layers<'_>) -> (Board, Vec<Span>) {
    let (keys, own) = (&layers.merged, &layers.top().keys);
    let (panels, places) = panels(report, keys).into_iter().unzip();
    let mut pins = Pins { report, keys, taken: Vec::new() };
    let quirks = layers.values("quirks").flat_map(|list| report.items(Some(list)));
    let board = Board {
        id: layers.top().file.id.clone(),
        name: report.prose_at(own, "name"),
        doc: report.prose_at(own, "doc"),
        vendor: report.prose_at(own, "vendor"),
        aliases: layers.top().aliases(report),
        sources: layers.sources(report, FileKind::Board),
        quirks: quirks.filter_map(|node| report.prose(node)).collect(),
        unsupported: keys.get("unsupported").and_then(|node| report.prose(node)),
        panels,
        unnamed_panel: keys.get("unnamed_panel").and_then(|node| report.size(node)),
        host: report.prose_at(keys, "host"),
        spi: keys.get("spi").and_then(|node| report.text(node)).map(str::to_owned),
        spi_clock: keys.get("spi_clock").and_then(|node| {
            let clock = report.quantity_in(node, Unit::Hertz)?;
            let is_usual = (1_000..=1_000_000_000).contains(&clock.whole());
            report
                .require(is_usual, node.span, "this is no SPI clock", "use 1 kHz to 1000 MHz")
                .map(|()| clock)
        }),
        eeprom: keys.get("eeprom").and_then(|node| eeprom(report, node)),
        cs: pins.lines("cs"),
        dc: pins.lines("dc"),
        reset: pins.lines("reset"),
        busy: pins.lines("busy"),
        busy_pull_up: report.flag_at(keys, "busy_pull_up"),
        power: pins.switch("power"),
        enable: pins.switch("enable"),
        reset_pulse: keys.get("reset_pulse").and_then(|node| {
            let pulse = report.duration(node)?;
            let help = "use at least \"1 us\"; a board with no reset wire has `reset: NoPin`";
            report.require(pulse.as_micros() > 0, node.span, "the pulse is too short", help).map(|()| pulse)
        }),
        files: layers.all.iter().filter_map(|layer| layer.file.path.clone()).collect(),
        warnings: Vec::new(),
    };
    if !pins.taken.is_empty() && report.needed(keys, "host", "\"Raspberry Pi\"").is_some() {
        report.require(
            !board.host.is_empty(),
            keys.span_of("host"),
            "`host` is empty",
            "say whose pins these are",
        );
    }
    (board, places)
}

fn eeprom(report: &Report, node: &Node) -> Option<Eeprom> {
    let keys = report.record_of(node, &["i2c", "address", "variant_at"])?;
    let i2c = report.needed(&keys, "i2c", "\"/dev/i2c-1\"").and_then(|node| report.text(node));
    let address = report.needed(&keys, "address", "0x50").and_then(|node| report.integer(node, 0x08..=0x77));
    let variant_at = report.needed(&keys, "variant_at", "6").and_then(|node| report.byte(node));
    Some(Eeprom { i2c: i2c?.to_owned(), address: address?, variant_at: variant_at? })
}

fn panels(report: &Report, keys: &Record<'_>) -> Vec<(Carried, Span)> {
    let mut variants: Vec<(u8, Span)> = Vec::new();
    let mut variant = |node: &Node| {
        let number = report.byte(node)?;
        if let Some((_, first)) = variants.iter().find(|(known, _)| *known == number) {
            report.repeated(&format!("the variant {number}"), node.span, *first);
        }
        variants.push((number, node.span));
        Some(number)
    };
    let carried = |node: &Node| {
        let (name, more) = match node.kind {
            Kind::Struct(..) | Kind::Tuple(..) => {
                let entry = report.record_of(node, &["panel", "eeprom", "when"])?;
                (report.needed(&entry, "panel", "\"…\"")?, entry)
            }
            _ => (node, Record::empty(node.span)),
        };
        let eeprom = report.items(more.get("eeprom")).iter().filter_map(&mut variant).collect();
        let panel = report.text(name)?.to_owned();
        Some((Carried { panel, eeprom, when: report.prose_at(&more, "when") }, name.span))
    };
    report.items(keys.get("panels")).iter().filter_map(carried).collect()
}

/// Reads pins, none of which may have two jobs.
struct Pins<'a> {
    report: &'a Report,
    keys: &'a Record<'a>,
    taken: Vec<(Pin, Span)>,
}

impl Pins<'_> {
    fn pin(&mut self, node: &Node) -> Option<Pin> {
        let help = "write its number, or its name in quotes: `17`, `\"P0.30\"`";
        let pin = match &node.kind {
            Kind::Integer(_) => Pin::Number(self.report.integer(node, 0..=u32::MAX)?),
            Kind::Text(_) => {
                let name = self.report.prose(node)?;
                let is_name = name.contains(char::is_alphanumeric) && !name.contains('\n');
                self.report.require(is_name, node.span, "this is no name of a pin", help)?;
                name.parse().map_or(Pin::Named(name), Pin::Number)
            }
            _ => return self.report.expected(node, "a pin", help),
        };
        if let Some((_, first)) = self.taken.iter().find(|(known, _)| *known == pin) {
            let problem =
                crate::model::Problem::new(format!("pin {pin} has two jobs"), "give each line its own pin");
            self.report.conflict::<()>(node.span, problem, *first, "also used here");
        }
        self.taken.push((pin.clone(), node.span));
        Some(pin)
    }

    fn lines(&mut self, key: &str) -> Vec<Line> {
        let (report, may_lack) = (self.report, key != "cs");
        let Some(node) = self.keys.get(key) else {
            if self.keys.get("host").is_some() {
                let lacking =
                    if may_lack { format!(", or `{key}: NoPin` if it is not wired") } else { String::new() };
                let help = format!("add `{key}: …` with its pin{lacking}");
                report.fault::<()>(self.keys.span, format!("`{key}` is missing"), help);
            }
            return Vec::new();
        };
        let pins: Vec<(&Node, Vec<String>)> = match &node.kind {
            Kind::Word(_) if may_lack => {
                report.keyword::<Unwired>(node, "a pin");
                return Vec::new();
            }
            Kind::List(items) => items.iter().map(|item| (item, Vec::new())).collect(),
            Kind::Map(pairs) => self.by_chip(pairs),
            _ => vec![(node, Vec::new())],
        };
        report.require(!pins.is_empty(), node.span, format!("`{key}` has no pin"), "give at least one");
        pins.into_iter().filter_map(|(node, chips)| Some(Line { pin: self.pin(node)?, chips })).collect()
    }

    fn by_chip<'n>(&self, pairs: &'n [(Node, Node)]) -> Vec<(&'n Node, Vec<String>)> {
        let mut seen: Vec<(&str, Span)> = Vec::new();
        let mut lines = Vec::new();
        for (key, pin) in pairs {
            let text = self.report.text(key);
            let chips: Vec<&str> = text.unwrap_or_default().split_whitespace().collect();
            let help = "write the names of the chips that the line reaches: `\"m\"`, `\"m1 s1\"`";
            self.report.require(text.is_none() || !chips.is_empty(), key.span, "this names no chip", help);
            for chip in &chips {
                if let Some((_, first)) = seen.iter().find(|(known, _)| names::same(known, chip)) {
                    self.report.repeated(&format!("the chip `{chip}`"), key.span, *first);
                }
                seen.push((chip, key.span));
            }
            lines.push((pin, chips.into_iter().map(str::to_owned).collect()));
        }
        lines
    }

    fn switch(&mut self, key: &str) -> Option<Switch> {
        let (report, node) = (self.report, self.keys.get(key)?);
        if matches!(node.kind, Kind::Word(_)) {
            return report.keyword::<Unwired>(node, "a switch").and(None);
        }
        let switch = report.record_of(node, &["pin", "on"])?;
        let pin = report.needed(&switch, "pin", "18").and_then(|node| self.pin(node));
        let on = report.needed(&switch, "on", "High").and_then(|node| report.keyword(node, "a level"));
        Some(Switch { pin: pin?, on: on? })
    }
}
