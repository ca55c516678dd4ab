//! The top-level keys of a stack of files.

use crate::{
    diagnostic::Report,
    model::{Source, SourceKind},
    syntax::{File, FileKind, Node, Record},
};

#[rustfmt::skip]
const COMMON_KEYS: &[&str] = &[
    "format", "name", "doc", "extends", "sources", "errata", "aliases", "busy", "busy_poll", "cs_per_byte",
    "three_wire", "ram", "spare_bits", "timing", "limits", "tables", "commands", "signals", "waveforms", "sequences",
    "modes", "init", "update", "power_off", "sleep", "soft_reset", "restore", "without", "allow", "luts",
    "sleeps_in_reset", "departures", "inks",
];
#[rustfmt::skip]
const PANEL_KEYS: &[&str] = &[
    "controller", "size", "colors", "vendor", "part", "first_source", "gates_reversed", "sources_reversed", "evidence",
    "traces", "versions", "moved", "chips", "addressing",
    "shown_as", "inches", "ribbons",
];
const CONTROLLER_KEYS: &[&str] = &["family", "vendor", "needs"];
#[rustfmt::skip]
const BOARD_KEYS: &[&str] = &[
    "format", "name", "doc", "extends", "vendor", "aliases", "sources", "quirks", "unsupported", "panels",
    "unnamed_panel", "host", "spi", "spi_clock", "eeprom", "cs", "dc", "reset", "busy", "busy_pull_up", "power",
    "enable", "reset_pulse",
];

pub(crate) fn file_keys(kind: FileKind) -> Vec<&'static str> {
    match kind {
        FileKind::Panel => [COMMON_KEYS, PANEL_KEYS].concat(),
        FileKind::Controller => [COMMON_KEYS, CONTROLLER_KEYS].concat(),
        FileKind::Board => BOARD_KEYS.to_vec(),
    }
}

pub(super) struct Layer<'a> {
    pub file: &'a File,
    pub kind: FileKind,
    pub keys: Record<'a>,
}

/// The most basic first. Under a panel there is at least one controller.
pub(super) struct Layers<'a> {
    pub all: Vec<Layer<'a>>,
    /// Each key's last value, with the place of the top file.
    pub merged: Record<'a>,
}

impl<'a> Layers<'a> {
    pub fn read(report: &Report, files: &'a [File]) -> Option<Self> {
        let mut all = Vec::new();
        let mut merged = Record::empty(files.last()?.root.span);
        for file in files {
            let keys = report.record_of(&file.root, &file_keys(file.kind))?;
            report.needed(&keys, "name", "\"…\"");
            merged.overlay(&keys);
            all.push(Layer { file, kind: file.kind, keys });
        }
        Some(Self { all, merged })
    }

    pub fn top(&self) -> &Layer<'a> {
        &self.all[self.all.len() - 1]
    }

    pub fn of_kind(&self, kind: FileKind) -> impl Iterator<Item = &Layer<'a>> {
        self.all.iter().filter(move |layer| layer.kind == kind)
    }

    /// Every value of `key`, the most basic first.
    pub fn values(&self, key: &str) -> impl Iterator<Item = &'a Node> {
        self.all.iter().filter_map(move |layer| layer.keys.get(key))
    }

    /// The struct under `key`, merged entry by entry.
    pub fn section(&self, report: &Report, key: &str, keys: &[&'static str]) -> Record<'a> {
        let mut section = Record::empty(self.merged.span_of(key));
        for record in self.values(key).filter_map(|node| report.record_of(node, keys)) {
            section.overlay(&record);
        }
        section
    }

    pub fn errata(&self, report: &Report, kind: FileKind) -> Vec<String> {
        let nodes = self.of_kind(kind).flat_map(|layer| report.items(layer.keys.get("errata")));
        nodes.filter_map(|node| report.prose(node)).collect()
    }

    pub fn sources(&self, report: &Report, kind: FileKind) -> Vec<Source> {
        let mut sources = Vec::new();
        for node in self.of_kind(kind).flat_map(|layer| report.items(layer.keys.get("sources"))) {
            let source = report.call::<SourceKind>(node, "a kind of source").and_then(|call| match call {
                (kind, [text]) => Some(Source { kind, text: report.prose(text)? }),
                _ => report.fault(
                    node.span,
                    "a source takes one string",
                    "write it as `Datasheet(\"title, revision\")`",
                ),
            });
            sources.extend(source.filter(|source| !sources.contains(source)));
        }
        sources
    }
}

impl Layer<'_> {
    pub fn aliases(&self, report: &Report) -> Vec<String> {
        report.items(self.keys.get("aliases")).iter().filter_map(|node| report.prose(node)).collect()
    }
}
