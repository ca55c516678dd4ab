//! A panel: its glass, and its modes on the chip.

use std::cell::RefCell;

use super::{
    chips::{self, Chips, Listener},
    context::Context,
    definitions::Definitions,
    drive::{self, Driven},
    glass,
    layers::Layers,
    resolved::Resolved,
    unused, weave,
};
use crate::{
    check::Lint,
    diagnostic::Report,
    model::{
        Glass, Limits, Mode, ModeKind, Panel, Quantity, Reversal, Step, Tile, Tiling, Timing, Unit, Waveform,
    },
    names,
    syntax::{FileKind, Kind, Node},
};

pub(super) fn resolve<'a>(
    report: &Report,
    layers: &Layers<'a>,
    chip: Resolved<'a>,
    definitions: &Definitions<'a>,
    timing: Timing,
    limits: Limits,
) -> Option<Panel> {
    let (keys, own) = (&layers.merged, &layers.top().keys);
    let wired = glass::wired(report, keys);
    let (glass, chips) = match keys.get("chips") {
        Some(list) => {
            let node = report.needed(keys, "size", "(792, 272)")?;
            let (width, height) = report.size(node)?;
            let chips = chips::read(report, keys, list, &chip, ((width, height), wired))?;
            (Some((Glass { width, padded_width: width, height, first_source: None }, node.span)), Some(chips))
        }
        None => (glass::read(report, keys, &chip.chip), None),
    };
    if let Some(node) = keys.get("addressing").filter(|_| chips.is_none()) {
        report.fault::<()>(
            node.span,
            "there is only one chip to address",
            "list the `chips`, or remove this",
        );
    }
    let colors = report.needed(keys, "colors", "[Black, White]").and_then(|node| glass::colors(report, node));
    let allowed = layers.values("allow").flat_map(|list| report.items(Some(list)));
    let allowed: Vec<Lint> = allowed.filter_map(|node| report.keyword(node, "a lint")).collect();

    let context = Context {
        report,
        chip: &chip,
        definitions,
        timing: &timing,
        mode: ModeKind::Full,
        has_own_frame: false,
        at: keys.span,
        top: keys.span,
        glass,
        listener: None,
        holding: &[],
        has_temperature: false,
        allowed: &allowed,
        reached: &RefCell::default(),
    };
    let colors_and_place = (colors.as_deref(), keys.span_of("colors"));
    let each: Vec<Option<Driven>> = match &chips {
        Some(Chips { places, .. }) => (places.iter().enumerate())
            .map(|(index, place)| {
                let context = Context {
                    glass: Some(place.glass),
                    listener: Some(Listener { places, index }),
                    ..context
                };
                drive::resolve(context, (place.wired, &place.keys), colors_and_place)
            })
            .collect(),
        None => vec![drive::resolve(context, (wired, keys), colors_and_place)],
    };
    let kinds = || definitions.modes.offered();
    let mut evidence = Vec::new();
    for (kind, at, node) in
        report.entries(own.get("evidence"), |key| definitions.modes.reference(report, key))
    {
        let (message, help) =
            (format!("the panel has no mode `{}`", kind.word()), "add it to `modes`, or remove this");
        evidence.push((
            kind,
            report
                .require(kinds().any(|offered| offered == kind), at, message, help)
                .and(super::evidence::read(report, &chip, node)),
        ));
    }

    let departures = super::evidence::Departures::read(report, &chip, layers);
    let trace_notes = super::evidence::notes(report, own.get("traces"));

    let mut each: Vec<Driven> = each.into_iter().collect::<Option<_>>().unwrap_or_default();
    let sent = match &chips {
        Some(chips) => weave::modes(context, chips, &each)
            .map(|modes| (modes, weave::soft_reset(context, chips, &each), Reversal::default())),
        None => each.pop().map(|only| (only.modes, only.soft_reset.whole(), only.in_software)),
    };
    let waveforms = loaded_waveforms(sent.as_ref().map_or(&[], |(modes, ..)| modes), definitions);
    if sent.is_some() && definitions.modes.is_whole() {
        unused::warn(context, layers, &waveforms);
    }
    let (modes, soft_reset, in_software) = sent.map_or_else(Default::default, |(a, b, c)| (Some(a), b, c));

    let mut panel = Panel {
        id: layers.top().file.id.clone(),
        module: layers.top().file.id.clone(),
        name: report.prose_at(own, "name"),
        doc: report.prose_at(own, "doc"),
        vendor: report.prose_at(own, "vendor"),
        part: report.prose_at(own, "part"),
        aliases: layers.top().aliases(report),
        inches: own.get("inches").and_then(|node| inches(report, node)),
        ribbons: report.items(own.get("ribbons")).iter().filter_map(|node| report.prose(node)).collect(),
        other_versions: Vec::new(),
        sources: layers.sources(report, FileKind::Panel),
        errata: layers.errata(report, FileKind::Panel),
        trace_notes,
        width: glass?.0.width,
        height: glass?.0.height,
        first_source: glass?.0.first_source,
        inks: colors.as_ref().and_then(|colors| super::inks::of_panel(report, layers, colors)),
        colors: colors?,
        gates_reversed: wired.rows,
        sources_reversed: wired.columns,
        in_software,
        tiling: None,
        shown_as: keys
            .optional("shown_as", |node| super::shown_as::read(report, node, modes.as_ref()?))?
            .unwrap_or_default(),
        modes: modes?,
        soft_reset: soft_reset?,
        waveforms,
        files: layers.all.iter().filter_map(|layer| layer.file.path.clone()).collect(),
        warnings: Vec::new(),
        chip: chip.chip,
        timing,
        limits,
    };
    if let Some(chips) = chips {
        panel.tiling = Some(tiling(&panel, chips, each)?);
    }
    for (kind, evidence) in evidence {
        let mode = panel.modes.iter_mut().find(|mode| mode.kind == kind)?;
        (mode.evidence, mode.confirmations) = evidence.unwrap_or_default();
        mode.evidence.iter_mut().for_each(|entry| departures.add_to(entry));
    }
    panel.other_versions = super::versions::read(report, own, &panel);
    Some(panel)
}

fn inches(report: &Report, node: &Node) -> Option<Quantity> {
    let written = match &node.kind {
        Kind::Integer(number) => Some(Quantity::count(*number)),
        _ => node.as_text().and_then(|text| Quantity::parse(text).ok()),
    };
    let inches = written.filter(|inches| inches.unit == Unit::Count && inches.nanos > 0);
    inches.or_else(|| report.expected(node, "a diagonal", "write the number alone, in quotes: `\"2.9\"`"))
}

fn tiling(whole: &Panel, Chips { addressing, places }: Chips<'_>, each: Vec<Driven>) -> Option<Tiling> {
    let tiles = places.into_iter().zip(each).map(|(place, driven)| {
        let Glass { width, height, first_source, .. } = place.glass.0;
        let panel = Panel {
            width,
            height,
            first_source,
            gates_reversed: place.wired.rows,
            sources_reversed: place.wired.columns,
            in_software: driven.in_software,
            soft_reset: driven.soft_reset.whole()?,
            modes: driven.modes,
            ..whole.clone()
        };
        let chips::Place { name, x, y, shown, rows, powered_by, .. } = place;
        Some(Tile { name: name.to_owned(), x, y, shown, rows, powered_by, panel })
    });
    Some(Tiling { addressing, chips: tiles.collect::<Option<_>>()? })
}

fn loaded_waveforms(modes: &[Mode], definitions: &Definitions<'_>) -> Vec<Waveform> {
    let sequences = modes.iter().flat_map(Mode::variants);
    let loads = sequences.flat_map(|sequences| sequences.steps()).filter_map(|step| match step {
        Step::Send(message) => Some((message.opcode, message.waveform.as_ref()?, Some(&message.parameters))),
        Step::Supplied { opcode, waveform } => Some((*opcode, waveform, None)),
        _ => None,
    });
    let mut seen = std::collections::BTreeSet::new();
    (loads.filter(|(_, name, _)| seen.insert(*name)))
        .filter_map(|(opcode, name, bytes)| {
            let found = definitions.waveforms.get(&names::key(name))?;
            Some(Waveform {
                name: name.clone(),
                doc: found.doc.clone(),
                source: found.source.clone(),
                opcode,
                bytes: bytes.cloned(),
            })
        })
        .collect()
}
