//! What comes before the samples: sigrok's comments, a spreadsheet's title, and the row of headings.

use std::io::BufRead;

use epd_codegen::names;

use super::{
    cells,
    clock::Clock,
    flaw::Flaw,
    table::{Lines, Row},
};

const MOST_LINES_BEFORE_SAMPLES: usize = 100;

pub struct Header {
    pub headings: Vec<String>,
    pub line: usize,
    sample_rate: Option<f64>,
}

impl Header {
    /// Reads up to the first row of samples, which is left in `lines`.
    pub fn read(lines: &mut Lines<impl BufRead>, sample_rate: Option<f64>) -> Result<(Self, Row), Flaw> {
        let mut header = Self { headings: Vec::new(), line: 1, sample_rate };
        let mut channels = Vec::new();
        let mut above = Vec::new();
        while lines.advance()? && lines.number <= MOST_LINES_BEFORE_SAMPLES {
            let text = String::from_utf8_lossy(&lines.text);
            let text = text.trim_start_matches(['"', ' ']);
            if let Some(comment) = text.strip_prefix("; ").or_else(|| text.strip_prefix("META ")) {
                let (key, value) = comment.split_once(':').unwrap_or_default();
                let values = value.split([',', ';', '\t']).map(|value| value.trim_matches(['"', ' ']));
                let values: Vec<String> = values.filter(|v| !v.is_empty()).map(str::to_owned).collect();
                if key.starts_with("Channels") {
                    (channels, header.line) = (values, lines.number);
                } else if names::same(key, "samplerate") && sample_rate.is_none() {
                    header.sample_rate = values.first().and_then(|rate| cells::sample_rate(rate).ok());
                }
                continue;
            }
            // Headings show the delimiter better than samples do, which may have decimal commas.
            let mut row = Row::like(if above.is_empty() { &lines.text } else { &above });
            let mut own = Row::like(&lines.text);
            if own.split(&lines.text).is_err() || own.cells().filter(|cell| !cell.is_empty()).count() < 2 {
                continue;
            }
            // After headings with a time among them, any row is meant as samples.
            let is_headed = header.headings.iter().any(|name| header.unit_of(name).is_some());
            if !is_headed && header.is_heading(&own) {
                header.headings = own.cells().map(str::to_owned).collect();
                header.line = lines.number;
                above.clone_from(&lines.text);
                continue;
            }
            row.split(&lines.text).map_err(|message| Flaw::at(lines.number, message))?;
            header.name_columns(&channels, &row);
            return Ok((header, row));
        }
        Err(Flaw::at(lines.number.max(1), "no row of samples comes by this line; is the capture empty?"))
    }

    fn is_heading(&self, row: &Row) -> bool {
        // Some of sigrok's drivers call their channels 0, 1, 2 and so on.
        let counts = row.len() > 2 && row.cells().zip(0..).all(|(cell, number)| cell.parse() == Ok(number));
        counts || self.unit_of(row.cell(0)).is_some() || !row.cells().any(|cell| cells::time(cell).is_ok())
    }

    /// sigrok heads every channel `logic`, or not at all, and names them in a comment.
    fn name_columns(&mut self, channels: &[String], first: &Row) {
        if self.headings.is_empty() {
            self.headings = vec![String::new(); first.len()];
            if !channels.is_empty() && first.len() == channels.len() + 1 {
                self.headings[0] = "Time".to_owned();
            }
        }
        let mut headings = std::mem::take(&mut self.headings);
        let of_channels = headings.iter_mut().filter(|heading| self.unit_of(heading).is_none());
        for (heading, name) in of_channels.zip(channels) {
            if heading.is_empty() || heading.eq_ignore_ascii_case("logic") {
                heading.clone_from(name);
            }
        }
        self.headings = headings;
    }

    /// If `heading` is that of the times: the seconds in one of its units, where that is known.
    fn unit_of(&self, heading: &str) -> Option<Option<f64>> {
        // sigrok's unit is the largest of s, ms, us and so on that is no longer than a sample.
        let scaled = |rate: f64| (0..7).map(|power| 1000_f64.powi(power)).find(|&scale| scale >= rate);
        Some(match names::key(heading).as_str() {
            "times" | "starttime" | "seconds" => Some(1.0),
            "timems" | "milliseconds" => Some(1e-3),
            "timeus" | "microseconds" => Some(1e-6),
            "timens" | "nanoseconds" => Some(1e-9),
            "picoseconds" => Some(1e-12),
            "time" | "timesamplerate" => self.sample_rate.and_then(scaled).map(f64::recip),
            "sample" | "samples" => self.sample_rate.map(f64::recip),
            "timenowabs" | "timenowrel" => None,
            _ => return None,
        })
    }

    pub fn clock(&self) -> Clock {
        let column = self.headings.iter().enumerate().find_map(|(at, name)| Some((at, self.unit_of(name)?)));
        match (column, self.sample_rate) {
            (Some((index, Some(seconds_each))), _) => Clock::column(index, seconds_each, self.sample_rate),
            (None, Some(rate)) => Clock::Rows { seconds_each: rate.recip(), rows: 0 },
            _ => Clock::Unknown,
        }
    }

    pub fn column(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|name| names::same(name, heading))
    }
}
