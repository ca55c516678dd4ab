//! The results: one table of targets, and tables of detail.

use std::fmt;

pub const OURS: &str = "ours";

pub struct Table {
    title: &'static str,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &'static str, header: &[&str]) -> Self {
        Self { title, rows: vec![header.iter().map(|&cell| cell.to_owned()).collect()] }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "## {}\n", self.title)?;
        for (index, row) in self.rows.iter().enumerate() {
            writeln!(f, "| {} |", row.join(" | "))?;
            if index == 0 {
                writeln!(f, "{}|", "|---".repeat(row.len()))?;
            }
        }
        writeln!(f)
    }
}

/// The most that our figure may be.
#[derive(Clone, Copy)]
pub enum Limit {
    /// Times the best of the others.
    Ratio(f64),
    Absolute(f64),
}

pub struct Report {
    targets: Table,
    pub details: Vec<Table>,
}

impl Default for Report {
    fn default() -> Self {
        let header = ["Measure", "Ours", "Compared with", "Ratio", "Target", "Met"];
        Self { targets: Table::new("Targets", &header), details: Vec::new() }
    }
}

impl Report {
    /// Compares our figure with the least of the others.
    pub fn target(&mut self, measure: &str, unit: &str, ours: f64, others: &[(&str, f64)], limit: Limit) {
        let best = least(others);
        let show = |value| format!("{} {unit}", figure(value)).trim_end().to_owned();
        let (target, met) = match limit {
            Limit::Ratio(most) => (format!("{most}×"), best.is_some_and(|(_, best)| ours <= most * best)),
            Limit::Absolute(most) => (show(most), ours <= most),
        };
        self.targets.push([
            measure.to_owned(),
            show(ours),
            best.map_or(String::new(), |(name, best)| format!("{} ({name})", show(best))),
            best.map_or(String::new(), |(_, best)| ratio(ours, best)),
            format!("≤ {target}"),
            if met { "yes" } else { "**no**" }.to_owned(),
        ]);
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = [&self.targets].into_iter().chain(&self.details);
        tables.filter(|table| table.rows.len() > 1).try_for_each(|table| table.fmt(f))
    }
}

pub fn least<'a>(figures: &[(&'a str, f64)]) -> Option<(&'a str, f64)> {
    figures.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1))
}

pub fn ratio(ours: f64, other: f64) -> String {
    if other == 0.0 { String::new() } else { format!("{:.3}×", ours / other) }
}

pub fn figure(value: f64) -> String {
    match value {
        1e6.. => format!("{:.2} M", value / 1e6),
        1e4.. => format!("{:.1} k", value / 1e3),
        _ if value.fract() == 0.0 => format!("{value}"),
        _ => format!("{value:.2}"),
    }
}
