//! What a bring-up found, as Markdown for a bug report or a pull request.

use std::{fmt, fs, time::SystemTime};

use epd_codegen::model::{Board, Panel};

use crate::failure::Failure;

pub struct Report {
    /// The board and the machine, for a confirmation.
    place: String,
    rows: Vec<(String, String)>,
    fix: Option<String>,
    is_confirmed: bool,
}

impl Report {
    pub fn new(panel: &Panel, board: &Board) -> Self {
        let model = fs::read_to_string("/proc/device-tree/model").unwrap_or_default();
        let host = match model.trim_end_matches('\0') {
            "" => format!("{} {}", std::env::consts::ARCH, std::env::consts::OS),
            model => model.to_owned(),
        };
        let lines = board.lines().into_iter().filter(|(_, lines)| !lines.is_empty()).map(|(job, lines)| {
            format!("{job} {}", lines.iter().map(|line| line.pin.to_string()).collect::<Vec<_>>().join(" "))
        });
        let pins: Vec<String> =
            lines.chain(board.power.iter().map(|it| format!("power {}", it.pin))).collect();
        let name = if board.id.is_empty() { "own wiring" } else { &board.id };
        let mut report =
            Self { place: format!("{name}, {host}"), rows: Vec::new(), fix: None, is_confirmed: false };
        report.add("Panel", format!("{} (`{}`), {}", panel.name, panel.id, panel.chip.name));
        report.add("Wiring", format!("{name}: {}", pins.join(", ")));
        report.add("Host", format!("{host}, epd {}", env!("CARGO_PKG_VERSION")));
        report
    }

    pub fn add(&mut self, label: &str, finding: impl fmt::Display) {
        self.rows.push((label.to_owned(), finding.to_string()));
    }

    pub fn failed(&mut self, label: &str, error: epd_dynamic::Error) -> Failure {
        self.add(label, format!("failed: {}", error.to_string().lines().next().unwrap_or_default()));
        error.into()
    }

    pub fn add_fix(&mut self, description: &str) {
        self.fix = Some(description.to_owned());
    }

    /// The owner has seen the right card.
    pub fn confirm(&mut self) {
        self.is_confirmed = true;
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("### epd bring-up\n\n| Check | Result |\n|---|---|")?;
        for (label, finding) in &self.rows {
            write!(f, "\n| {label} | {} |", finding.replace('|', "\\|"))?;
        }
        if let Some(description) = &self.fix {
            write!(f, "\n\nThe fix:\n\n```ron\n{description}```")?;
        }
        if self.is_confirmed {
            let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
            let entry = format!("YOUR NAME, {}, {}", now.split('T').next().unwrap_or_default(), self.place);
            write!(
                f,
                "\n\nFor `Full` in the description's `evidence`:\n\n```ron\n(confirmed: {entry:?})\n```"
            )?;
        }
        Ok(())
    }
}
