//! Reads a trace, or a logic analyser's capture as a trace.
//!
//! The formats, and what each was checked against:
//!
//! - Logic 2, raw: `Time [s],NAME,…`, a row for each change, `X` for no data. Saleae's page "Binary and CSV
//!   Export Formats".
//! - Logic 1, raw: `Time[s], NAME, …` or sample numbers, with commas or tabs. Saleae's notes on
//!   `export_data2`, and exports quoted in public projects.
//! - The SPI analyser: `Time [s],Packet ID,MOSI,MISO`. The export function in Saleae's `spi-analyzer`.
//! - Logic 2's data table: `name,type,start_time,duration,"mosi","miso"`. Saleae's page "SPI - Frame Format",
//!   and exports quoted in public projects.
//! - sigrok: `;` comments with the channels and the sample rate, then a row for each sample. libsigrok's
//!   `output/csv.c`, and what sigrok-cli 0.7.2 writes with and without `time`, `dedup`, `label` and `header`.
//!
//! No file from Saleae's software itself, and no capture of a real panel, has been tried.

mod cells;
mod clock;
mod columns;
mod dead_wires;
mod ends;
mod flaw;
mod framing;
mod header;
mod levels;
mod table;
mod timeline;
mod words;

use std::{
    fs::File,
    io::{BufRead, BufReader, Cursor, Read},
    path::Path,
};

pub use columns::Wiring;
use encoding_rs_io::DecodeReaderBytesBuilder;
use epd_codegen::model::{Chip, Panel};
use epd_sim::{Event, Trace};

use self::{
    columns::Wire,
    flaw::Flaw,
    header::Header,
    levels::Levels,
    table::Lines,
    timeline::{Moment, Timeline},
    words::Words,
};
use crate::{failure::Failure, output};

const MOST_TRACE_BYTES: u64 = 64 << 20;
const MOST_CAPTURE_BYTES: u64 = 8 << 30;
const SNIFFED_BYTES: u64 = 4096;

/// The events in a trace or a capture, of which at least one is a command.
pub fn read(path: &Path, wiring: &Wiring, chip: &Chip) -> Result<Trace, Failure> {
    read_with(path, wiring, chip, |_| None)
}

/// As [`read`], and without a picture that the end of a capture cuts off.
pub fn read_for(path: &Path, wiring: &Wiring, panel: &Panel) -> Result<Trace, Failure> {
    read_with(path, wiring, &panel.chip, |trace| ends::trim_picture(trace, panel))
}

fn read_with(
    path: &Path,
    wiring: &Wiring,
    chip: &Chip,
    trim_capture: impl FnOnce(&mut Trace) -> Option<String>,
) -> Result<Trace, Failure> {
    let failure = |message: &dyn std::fmt::Display| Failure::input(format!("{}: {message}", path.display()));
    let mut file = File::open(path).map_err(|error| failure(&error))?;
    let mut bytes = Vec::new();
    (&mut file).take(SNIFFED_BYTES).read_to_end(&mut bytes).map_err(|error| failure(&error))?;
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"<SALEAE>") {
        return Err(failure(&"this is an analyser's or a spreadsheet's own file; export it as CSV"));
    }
    let trace = if is_capture(&bytes) {
        let has_mark = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
        if bytes.contains(&0) && !has_mark {
            return Err(failure(&"this is binary, or UTF-16 with no byte-order mark; save it as UTF-8"));
        }
        let mut file = Cursor::new(bytes).chain(file).take(MOST_CAPTURE_BYTES + 1);
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(&mut file);
        let decoded = decode(BufReader::with_capacity(1 << 16, text), wiring, chip);
        if file.limit() == 0 {
            return Err(failure(&format!("a capture may have at most {} GiB", MOST_CAPTURE_BYTES >> 30)));
        }
        let (mut trace, notes) = decoded.map_err(|flaw| failure(&flaw.0))?;
        for note in notes.into_iter().chain(trim_capture(&mut trace)) {
            output::message(format!("note: {}: {note}", path.display()));
        }
        trace
    } else {
        file.take(MOST_TRACE_BYTES).read_to_end(&mut bytes).map_err(|error| failure(&error))?;
        if bytes.len() as u64 > MOST_TRACE_BYTES {
            return Err(failure(&format!("a trace may have at most {} MiB", MOST_TRACE_BYTES >> 20)));
        }
        Trace::parse(&bytes).map_err(|error| failure(&error))?
    };
    match trace.events().iter().any(|event| matches!(event, Event::Command(_))) {
        true => Ok(trace),
        false => Err(failure(&"there is no command in it; is it empty or cut off, or a channel wrong?")),
    }
}

/// Whether the start of a file has divided cells, and no line of a trace before them.
fn is_capture(start: &[u8]) -> bool {
    let ascii: String =
        start.iter().filter(|byte| (1..0x80).contains(*byte)).map(|&b| char::from(b)).collect();
    let mut lines = ascii.split(['\n', '\r']).map(|line| line.split('#').next().unwrap_or_default().trim());
    let verdict = lines.find_map(|line| {
        let words: Vec<String> = line.split_whitespace().map(str::to_ascii_lowercase).collect();
        match words.first()?.as_str() {
            "c" | "d" => Some(false),
            "r" | "reset" | "delay" | "busy" if words.len() <= 2 => Some(false),
            _ => line.contains([',', ';', '\t', '|']).then_some(true),
        }
    });
    verdict.unwrap_or(false)
}

enum Decoder {
    Levels(Levels),
    Words(Words),
}

/// The events, and notes on what the capture lacks.
fn decode(text: impl BufRead, wiring: &Wiring, chip: &Chip) -> Result<(Trace, Vec<String>), Flaw> {
    let mut lines = Lines::new(text);
    let (header, mut row) = Header::read(&mut lines, wiring.sample_rate)?;
    let in_header = |message| Flaw::at(header.line, message);
    let mut decoder = match Words::new(&header, wiring).map_err(in_header)? {
        Some(words) => Decoder::Words(words),
        None => Decoder::Levels(Levels::new(wiring.columns(&header.headings).map_err(in_header)?)),
    };
    let mut clock = header.clock();
    let columns = row.len().min(header.headings.len());
    let mut timeline = Timeline::new(chip);
    let (mut now, mut previous) = (Moment::default(), Vec::new());
    loop {
        let line = lines.number;
        let here = |message| Flaw::at(line, message);
        // Most of sigrok's rows repeat the one before.
        let is_new = lines.text != previous || matches!(decoder, Decoder::Words(_));
        if is_new {
            row.split(&lines.text).map_err(here)?;
            previous.clone_from(&lines.text);
        }
        if !row.is_blank() {
            if row.len() < columns {
                let found = row.len();
                return Err(here(format!("this row has {found} of {columns} columns; is it cut off?")));
            }
            now = Moment { line, seconds: clock.time_of(&row).map_err(here)? };
            match &mut decoder {
                Decoder::Levels(levels) if is_new => levels.row(&row, now, &mut timeline).map_err(here)?,
                Decoder::Levels(_) => {}
                Decoder::Words(words) => words.row(&row, now, &mut timeline).map_err(here)?,
            }
        }
        if !lines.advance()? {
            break;
        }
    }
    let levels = match &mut decoder {
        Decoder::Levels(levels) => {
            levels.finish(&mut timeline).map_err(|message| Flaw::at(now.line, message))?;
            Some(&*levels)
        }
        Decoder::Words(_) => None,
    };
    let (mut trace, ends) = timeline.finish(now);
    let dc_advice = match (levels, wiring.three_wire) {
        (Some(_), false) => "check the probe of D/C, and see --dc",
        (Some(_), true) => "leave out --three-wire if the bus has a D/C wire",
        (None, false) => words::HOW_TO_GET_DC,
        (None, true) => "set the analyser to 9 bits, or leave out --three-wire",
    };
    let mut notes =
        dead_wires::Capture { trace: &trace, ends: &ends, chip, levels, dc_advice }.check().map_err(Flaw)?;
    notes.extend(ends.trim(&mut trace, chip));
    let has = |wire| levels.is_some_and(|levels| levels.has(wire));
    let gaps = [
        (now.seconds.is_none(), ("times", "no times, so delays are lost (see --sample-rate)")),
        (!has(Wire::Busy), ("busy", "no BUSY, so a pause after a command that raises it counts as a wait")),
        (!has(Wire::Reset), ("reset", "no reset")),
    ];
    let (unseen, gaps): (Vec<&str>, Vec<&str>) =
        gaps.into_iter().filter_map(|(applies, gap)| applies.then_some(gap)).unzip();
    if !gaps.is_empty() {
        trace.set_header(epd_sim::diff::UNSEEN, unseen.join(" "));
        notes.push(format!("the capture has {}", gaps.join("; ")));
    }
    Ok((trace, notes))
}
