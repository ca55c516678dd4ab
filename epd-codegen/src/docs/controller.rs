//! What the templates are told about a controller.

use minijinja::{Value, context};

use super::{commands, common};
use crate::{
    model::{Chip, Keyword, Need},
    prose::{self, command_names, limits, time},
};

/// `page` is the stem of its file.
pub fn summary(chip: &Chip, page: &str, panels: Value) -> Value {
    context! {
        id => chip.id.as_str(),
        link => common::link(page),
        name => chip.name.as_str(),
        vendor => chip.vendor.as_str(),
        size => if chip.family { String::new() } else { format!("{} × {}", chip.ram.width, chip.ram.height) },
        aliases => chip.aliases.join(", "),
        panels,
    }
}

/// `reference` is how a command line names it.
pub fn values(chip: &Chip, reference: &str, summary: Value) -> Value {
    let defaults = chip.defaults.iter();
    let modes = defaults.clone().flat_map(|defaults| &defaults.modes);
    let start =
        format!("epd new my-panel --controller {reference} --size {}x{}", chip.ram.width, chip.ram.height);
    let signals = chip
        .signals
        .iter()
        .map(|(signal, when)| context! { name => signal.word(), when => when.text.as_str() });
    context! {
        controller => summary,
        doc => chip.doc.as_str(),
        facts => common::facts(facts(chip)),
        start => (!chip.family).then_some(start),
        needs => chip.needs.iter().map(|each| need(chip, each)).collect::<Value>(),
        sequences => defaults.flat_map(|defaults| &defaults.sequences).map(String::as_str).collect::<Value>(),
        modes => modes.map(|(kind, doc)| context! { name => kind.word(), doc => doc.as_str() }).collect::<Value>(),
        signals => signals.collect::<Value>(),
        commands => chip.commands.iter().map(commands::command).collect::<Value>(),
        tables => chip.tables.iter().map(|table| commands::table(table)).collect::<Value>(),
        errata => chip.errata.iter().map(String::as_str).collect::<Value>(),
        evidence => chip.sources.iter().map(prose::source).collect::<Value>(),
    }
}

/// Those that the description gives, each with its label.
fn facts(chip: &Chip) -> Vec<(&'static str, String)> {
    let mut facts = vec![("Vendor", chip.vendor.clone()), ("Also known as", chip.aliases.join(", "))];
    // A family leaves the rest to its members.
    if let Some(defaults) = chip.defaults.as_ref().filter(|_| !chip.family) {
        let timing = &defaults.timing;
        facts.extend([
            ("Sources × gates, at most", format!("{} × {}", chip.ram.width, chip.ram.height)),
            ("Bits a pixel in one RAM", chip.ram.depths()),
            ("Bus", if chip.three_wire { "4-wire or 3-wire SPI" } else { "4-wire SPI" }.to_owned()),
            ("BUSY while busy", chip.busy.word().to_lowercase()),
            (
                "Reset",
                format!("low for {}, then {} to settle", time(timing.reset_pulse), time(timing.reset_settle)),
            ),
            ("Time allowed for a refresh", time(timing.refresh.worst).to_string()),
        ]);
        facts.extend(limits(&defaults.limits));
    }
    facts.into_iter().filter(|(_, value)| !value.is_empty()).collect()
}

/// What a panel must do, and why.
fn need(chip: &Chip, need: &Need) -> String {
    let sends =
        (!need.sends.is_empty()).then(|| format!("send {}", command_names(chip, &need.sends).join(", ")));
    let states = need.first_source.map(|first| format!("state its first_source, usually {first}"));
    let panel = match &need.widths {
        Some(widths) => format!("A panel {} to {} sources wide", widths.start(), widths.end()),
        None => "A panel".to_owned(),
    };
    let duties: Vec<String> = sends.into_iter().chain(states).collect();
    if duties.is_empty() {
        need.why.clone()
    } else {
        format!("{panel} must {}. {}", duties.join(" and "), need.why)
    }
}
