//! What the templates are told about a panel.

use minijinja::{Value, context};

use super::{
    board, commands,
    common::{facts, link},
    waveform as measured,
};
use crate::{
    model::{Board, Keyword, Mode, Panel, Waveform, hex},
    prose,
};

pub fn summary(panel: &Panel, boards: &[Board]) -> Value {
    let swatches = panel.colors.iter().map(|color| hex(&color.rgb()).replace(' ', ""));
    let (long, short) = prose::landscape(panel);
    let products = Board::carrying(boards, panel).map(board::summary);
    context! {
        id => panel.id.as_str(),
        link => link(&panel.id),
        name => panel.name.as_str(),
        terms => prose::search_terms(panel, boards).join("|"),
        sold_as => panel.aliases.first().filter(|_| panel.name == panel.part).unwrap_or(&panel.name).as_str(),
        products => products.collect::<Value>(),
        versions => panel.other_versions.join("; "),
        inches => prose::inches(panel),
        diagonal => panel.inches.map_or(0, |inches| inches.nanos),
        ribbons => panel.ribbons.join(", "),
        landscape => format!("{long} × {short}"),
        controller => panel.chip.name.as_str(),
        width => panel.width,
        height => panel.height,
        size => format!("{} × {}", panel.width, panel.height),
        colors => prose::colors(panel),
        swatches => swatches.collect::<Value>(),
        modes => panel.modes.iter().map(|mode| mode.kind.name()).collect::<Value>(),
        strengths => prose::strengths(panel),
    }
}

/// `controller` is the stem of its controller's page, if there is one.
pub fn values(panel: &Panel, snippet: String, controller: Option<&str>, boards: &[Board]) -> Value {
    let chip = &panel.chip;
    context! {
        panel => summary(panel, boards),
        doc => [panel.doc.as_str(), chip.doc.as_str()].join("\n\n"),
        facts => facts(prose::facts(panel)),
        controller_link => controller.map(link),
        wiring => wiring(panel),
        snippet,
        commands => chip.commands.iter().map(commands::command).collect::<Value>(),
        tables => chip.tables.iter().map(|table| commands::table(table)).collect::<Value>(),
        modes => panel.modes.iter().map(|each| mode(panel, each)).collect::<Value>(),
        waveforms => panel.waveforms.iter().map(|each| waveform(panel, each)).collect::<Value>(),
        errata => panel.errata.iter().chain(&chip.errata).map(String::as_str).collect::<Value>(),
        evidence => prose::evidence(panel),
    }
}

pub fn plot_file(panel: &Panel, waveform: &Waveform) -> String {
    format!("{}.{}.svg", panel.id, waveform.name)
}

fn wiring(panel: &Panel) -> Value {
    let (chip, limits) = (&panel.chip, &panel.limits);
    let supply = limits.supply.map_or("See the module's own data".to_owned(), |supply| supply.to_string());
    let clock = limits.spi_write.map(|most| format!(", at most {most}")).unwrap_or_default();
    let select = if chip.cs_per_byte { "Active low; it rises between bytes" } else { "Active low" };
    let mut pins = vec![
        ("VCC, GND", "Supply", supply),
        ("CLK, SCL", "SPI clock", format!("Mode 0, most significant bit first{clock}")),
        ("DIN, SDA", "SPI data out", "Replies come back on the same line".to_owned()),
        ("CS", "SPI chip select", select.to_owned()),
        ("D/C", "An output", "Low for a command, high for data".to_owned()),
        ("RST, RES#", "An output", "Active low. Without it the panel cannot use deep sleep".to_owned()),
        (
            "BUSY",
            "An input",
            format!("{} while busy. Without it the driver waits the worst case", chip.busy.word()),
        ),
    ];
    if chip.three_wire {
        pins.push((
            "BS",
            "A fixed level",
            "Low for 4-wire SPI; high for 3-wire, with D/C tied low".to_owned(),
        ));
    }
    pins.into_iter().map(|(pin, host, note)| context! { pin, host, note }).collect()
}

fn mode(panel: &Panel, mode: &Mode) -> Value {
    let sequences = prose::sequences(panel, mode).into_iter().map(|(name, steps)| {
        let steps = steps.into_iter().map(|step| {
            context! { command => step.command.map(|command| command.name.as_str()), meaning => step.meaning, bytes => step.bytes }
        });
        context! { name, steps => steps.collect::<Value>() }
    });
    context! { name => mode.kind.word(), doc => mode.doc.as_str(), sequences => sequences.collect::<Value>() }
}

fn waveform(panel: &Panel, waveform: &Waveform) -> Value {
    let rows = |bytes: &Vec<u8>| bytes.chunks(12).map(hex).collect::<Vec<_>>().join("\n");
    context! {
        name => waveform.name.as_str(),
        doc => waveform.doc.as_str(),
        source => waveform.source.as_str(),
        command => panel.chip.command(waveform.opcode).map(|command| command.name.as_str()),
        bytes => waveform.bytes.as_ref().map(rows),
        figures => measured::figures(panel, waveform),
        svg => measured::svg(panel, waveform).map(Value::from_safe_string),
        plot_link => link(&plot_file(panel, waveform)),
    }
}
