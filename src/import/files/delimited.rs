//! CSV and its like, and Markdown tables.

use crate::error::{Error, Result};
use crate::import::cells::measure::is_value;
use crate::import::sheet::Sheet;
use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

/// A quoted cell may run over this many lines.
const MOST_LINES: usize = 100;

/// A record with quotes in it, read a line at a time so that a stray quote cannot swallow the rows under it.
struct Record {
    parser: Reader,
    text: Vec<u8>,
    ends: Vec<usize>,
    /// Its first line, while a quote is open.
    open_since: Option<usize>,
}

impl Record {
    /// Gives whether the record is complete.
    fn feed(&mut self, line: &str) -> bool {
        let (written, fields) = (self.text.len(), self.ends.len());
        self.text.resize(written + line.len() + 1, 0);
        self.ends.resize(fields + line.len() + 1, 0);
        let (result, _, bytes, ends) =
            self.parser.read_record(line.as_bytes(), &mut self.text[written..], &mut self.ends[fields..]);
        self.text.truncate(written + bytes);
        self.ends.truncate(fields + ends);
        result == ReadRecordResult::Record
    }

    fn move_to(&mut self, sheet: &mut Sheet, line: usize) -> Result<()> {
        self.text.iter_mut().filter(|byte| **byte == b'\n').for_each(|byte| *byte = b' ');
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        let cell = |(start, &end): (usize, &usize)| std::str::from_utf8(&self.text[start..end]).unwrap_or_default();
        sheet.push_row(line, starts.zip(&self.ends).map(cell))?;
        self.text.clear();
        self.ends.clear();
        Ok(())
    }
}

pub fn read(text: &str, delimiter: u8) -> Result<Sheet> {
    let (mut sheet, separator) = (Sheet::for_text(text, Some(delimiter)), char::from(delimiter));
    let parser = ReaderBuilder::new().delimiter(delimiter).build();
    let mut record = Record { parser, text: Vec::new(), ends: Vec::new(), open_since: None };
    for (line, number) in text.lines().zip(1..) {
        let first = record.open_since.unwrap_or(number);
        if let Some(cells) = line.trim().strip_prefix('|').filter(|cells| delimiter == b'|' && cells.ends_with('|')) {
            sheet.push_row(number, cells.replace("\\|", "/").split('|').map(without_emphasis))?;
        } else if record.open_since.is_none() && !line.contains('"') {
            sheet.push_row(number, split(line, delimiter))?;
        } else if first < number && (number > first + MOST_LINES || is_row(line, separator, record.ends.len())) {
            return Err(unclosed(first));
        } else if record.feed(&(without_padding(line, separator, first < number) + "\n")) {
            record.open_since = None;
            record.move_to(&mut sheet, first)?;
        } else {
            record.open_since = Some(first);
        }
    }
    record.open_since.map_or(Ok(sheet), |line| Err(unclosed(line)))
}

/// As `str::split`, whose search is slow to start on cells of a few bytes.
fn split(line: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    line.as_bytes().split(move |&byte| byte == delimiter).scan(0, move |next, cell| {
        let start = std::mem::replace(next, *next + cell.len() + 1);
        line.get(start..start + cell.len())
    })
}

/// Whether a line inside a quoted cell is rather a row of its own, with as many cells before its quote.
fn is_row(line: &str, separator: char, cells_before: usize) -> bool {
    let inside = line.split('"').next().unwrap_or_default();
    inside.matches(separator).count() >= cells_before.max(1)
        && inside.split(separator).any(|cell| is_value(cell.trim()))
}

fn without_emphasis(cell: &str) -> &str {
    let cell = cell.trim();
    ["**", "__", "`"].iter().find_map(|mark| cell.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(cell)
}

fn unclosed(line: usize) -> Error {
    let message = format!("Line {line}: a quote is opened and never closed. Close it, or remove it.");
    Error::new("syntax", format!("line {line}"), message)
}

/// Drops the spaces before an opening quote, which would otherwise make it an ordinary character.
fn without_padding(line: &str, separator: char, starts_quoted: bool) -> String {
    let parts = line.split('"').zip(usize::from(starts_quoted)..).map(|(part, quotes)| {
        let trimmed = part.trim_end_matches([' ', '\u{a0}']);
        if quotes % 2 == 0 && (trimmed.is_empty() || trimmed.ends_with(separator)) { trimmed } else { part }
    });
    parts.collect::<Vec<_>>().join("\"")
}
