//! The rows of a CSV file, read one at a time: a capture may be far larger than memory.

use std::io::{self, BufRead};

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::flaw::Flaw;

const MOST_LINE_BYTES: usize = 1 << 16;
const MOST_COLUMNS: usize = 256;

/// Lines that end in LF, CRLF or CR.
pub struct Lines<R> {
    source: R,
    after_cr: bool,
    /// The last line read, without its ending.
    pub text: Vec<u8>,
    pub number: usize,
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self { source, after_cr: false, text: Vec::new(), number: 0 }
    }

    /// Moves to the next line, unless the file is at its end.
    pub fn advance(&mut self) -> Result<bool, Flaw> {
        let number = self.number + 1;
        self.text.clear();
        loop {
            let buffer = self.source.fill_buf().map_err(|error: io::Error| Flaw::at(number, error))?;
            if std::mem::take(&mut self.after_cr) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            if buffer.is_empty() && self.text.is_empty() {
                return Ok(false);
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let length = end.unwrap_or(buffer.len());
            self.text.extend_from_slice(&buffer[..length]);
            self.after_cr = buffer.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if self.text.len() > MOST_LINE_BYTES {
                return Err(Flaw::at(number, "this line is over 64 KiB long, so this is not a capture"));
            }
            if end.is_some() || length == 0 {
                self.number = number;
                return Ok(true);
            }
        }
    }
}

/// The cells of one line.
pub struct Row {
    parser: csv_core::Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Row {
    /// For lines that are divided as `sample` is.
    pub fn like(sample: &[u8]) -> Self {
        let uses = |delimiter: &u8| sample.iter().filter(|&byte| byte == delimiter).count();
        let delimiter = [b'|', b'\t', b';', b','].into_iter().max_by_key(uses).unwrap_or(b',');
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { parser, bytes: vec![0; MOST_LINE_BYTES + 1], ends: vec![0; MOST_COLUMNS], count: 0 }
    }

    pub fn split(&mut self, line: &[u8]) -> Result<(), String> {
        self.parser.reset();
        let (mut written, mut result) = (0, ReadRecordResult::InputEmpty);
        self.count = 0;
        for input in [line, b"\n"] {
            if input.is_empty() {
                return Ok(());
            }
            let (outcome, _, bytes, ends) =
                self.parser.read_record(input, &mut self.bytes[written..], &mut self.ends[self.count..]);
            (written, self.count, result) = (written + bytes, self.count + ends, outcome);
        }
        match result {
            ReadRecordResult::Record => Ok(()),
            ReadRecordResult::InputEmpty => Err("a quotation mark is not closed".to_owned()),
            _ => Err(format!("this line has more than {MOST_COLUMNS} columns")),
        }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    /// The cell without the spaces round it. Empty if there is none.
    pub fn cell(&self, index: usize) -> &str {
        let Some(&end) = self.ends[..self.count].get(index) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        let bytes = &self.bytes[start..end];
        // A name in a legacy code page is still told apart by its ASCII start.
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        text.trim().trim_matches('"')
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.count).map(|index| self.cell(index))
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(str::is_empty)
    }
}
