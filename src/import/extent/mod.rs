//! Accounts for every row of a sheet: it is the header, data, something harmless, or a doubt.

mod header;
mod shape;
mod totals;

use super::cells::heading::{Heading, Topic};
use super::cells::kind::Kind;
use super::cells::numbers::parse_loosely;
use super::options::{Place, TableOptions, one_of};
use super::question::{counted, question};
use super::sheet::{Sheet, too_many_rows};
use super::table::Table;
use crate::error::{Error, Result, quote};
use crate::limits;
use header::Header;
use shape::{Likeness, Shape, has_value, is_rule};
use std::collections::BTreeMap;
use totals::Verdict;

/// No more lines than this get a doubt of their own at once.
const MOST_DOUBTFUL_LINES: usize = 20;
/// Fewer rows of unquoted thousands, such as 1,480 and 2,300, can count up by chance.
const CONVINCING_ROWS: usize = 5;

pub struct Extent {
    /// Empty for a column with no name.
    pub names: Vec<String>,
    pub has_header: bool,
    /// The rows of the sheet that hold data.
    pub data: Vec<u32>,
    /// The titles and notes that the caller has not settled.
    pub prose: Vec<usize>,
}

struct Survey<'a> {
    shape: Shape<'a>,
    header: Header,
    /// The lines that the caller has marked, with whether each is data.
    marked: BTreeMap<usize, bool>,
    data: Vec<u32>,
    prose: Vec<usize>,
    table: &'a mut Table,
}

impl Survey<'_> {
    fn doubt_line(&mut self, row: usize, is_read: bool, why: &str) {
        let (line, text) = (self.shape.sheet.line(row), quote(&self.shape.sheet.excerpt(row)));
        let message =
            format!("Line {line}, {text}, is {} but {why}.", if is_read { "read as data," } else { "left out," });
        let choices = [("data", "It is data"), ("skip", "Leave it out")];
        if self.table.doubts.len() < MOST_DOUBTFUL_LINES {
            self.table.doubt(
                "doubtful-line",
                message,
                question(Place::Line(line), format!("Is line {line} data?"), choices),
            );
        }
    }

    /// Whether the caller has said what the row is.
    fn follows_mark(&mut self, row: usize) -> bool {
        let sheet = self.shape.sheet;
        match self.marked.get(&sheet.line(row)) {
            Some(true) => self.data.push(row as u32),
            Some(false) => {
                self.table.skip(sheet, row, "left out by choice");
                self.table.caveats.push(format!(
                    "Line {}, {}, is left out.",
                    sheet.line(row),
                    quote(&sheet.excerpt(row))
                ));
            }
            None => return false,
        }
        true
    }

    fn skip_prose(&mut self, row: usize, reason: &str) {
        self.table.skip(self.shape.sheet, row, reason);
        self.prose.push(row);
    }

    fn above(&mut self, is_header_chosen: bool) {
        let (sheet, Header { row: header, upper, units, first }) = (self.shape.sheet, self.header);
        let mut like_data = Vec::new();
        for row in (0..first).filter(|&row| ![header, upper].contains(&Some(row)) && !is_rule(sheet, row)) {
            if Some(row) == units {
                self.table.skip(sheet, row, "the columns' units");
            } else if !self.follows_mark(row) {
                self.skip_prose(row, "above the table");
                match (self.shape.likeness(row), header) {
                    (Likeness::Full, Some(_)) => like_data.push(row),
                    (Likeness::Partial, None) => self.doubt_line(row, false, "it looks like data"),
                    (Likeness::Partial, Some(_)) if self.shape.has_state(row) && has_value(sheet, row) => {
                        like_data.push(row)
                    }
                    _ => {}
                }
            }
        }
        match (&like_data[..], header.map(|row| sheet.line(row))) {
            (&[only], _) if !is_header_chosen => self.doubt_line(only, false, "it looks like data"),
            (&[first, ..], Some(line)) => {
                let (lines, start) = (counted(like_data.len(), "line"), sheet.line(first));
                let fact = format!("Above the header, {lines} like data, from line {start} on, are left out.");
                let choices = [(line.to_string(), format!("Read only the table under line {line}"))];
                if is_header_chosen {
                    self.table.caveats.push(fact)
                } else {
                    self.table.doubt("doubtful-line", fact, question("header", "Is that right?", choices))
                }
            }
            _ => {}
        }
    }

    /// Whether a row under the last line of data is a note, and if so whether it might be data.
    fn footnote(&self, row: usize) -> Option<bool> {
        let sheet = self.shape.sheet;
        let text = sheet.excerpt(row);
        let (words, is_lone) =
            (text.split_whitespace().count(), sheet.row(row).filter(|cell| !cell.is_empty()).count() == 1);
        let first = sheet.row(row).find(|cell| !cell.is_empty()).unwrap_or_default();
        let is_captioned = first.ends_with(':')
            || first.split_once(": ").is_some_and(|(caption, _)| caption.chars().all(char::is_alphabetic))
            || first.starts_with(['*', '#'])
            || ["end", "eof", "notes"].contains(&&*text.to_lowercase());
        let is_words_for_number = first.contains(' ')
            && self.shape.kinds.first().is_some_and(|kind| kind.is_value())
            && Kind::of(first) == Kind::Text;
        let is_sentence = words > 1
            && (is_lone || is_words_for_number || sheet.delimiter.is_none() || words > 2 * self.shape.kinds.len() + 2);
        let is_apart = row > 0 && sheet.line(row - 1) + 1 < sheet.line(row);
        let could_be_name = self.shape.kinds.first() == Some(&Kind::Text) && words <= 3 && !is_apart;
        let has_number =
            has_value(sheet, row) || (self.shape.usual_size() == 1 && words <= 3 && text.contains(char::is_numeric));
        let could_be_number = has_number && !is_apart;
        let is_note = (is_captioned || is_sentence) && !self.shape.has_state(row);
        is_note.then_some(!is_captioned && (could_be_name || could_be_number || first.starts_with(char::is_numeric)))
    }

    fn body(&mut self) {
        let (sheet, Header { row: header, first, .. }) = (self.shape.sheet, self.header);
        let is_last = |&row: &usize| self.shape.likeness(row) == Likeness::Full || self.footnote(row).is_none();
        let end =
            (first..sheet.len()).rev().filter(|&row| !is_rule(sheet, row)).find(is_last).map_or(first, |row| row + 1);
        for row in first..sheet.len() {
            let opening = sheet.cell(row, 0);
            match () {
                () if !self.marked.is_empty() && self.follows_mark(row) => {}
                () if opening.starts_with(char::is_numeric) && row < end => self.data.push(row as u32),
                () if is_rule(sheet, row) => {}
                () if header.is_some_and(|header| sheet.row(header).eq(sheet.row(row))) => {
                    self.table.skip(sheet, row, "repeats the header");
                    // A printed page repeats it too, but leaves no gap inside one sample.
                    if !self.data.is_empty() && row + 1 < end && sheet.line(row - 1) + 1 < sheet.line(row) {
                        self.doubt_line(row, false, "it could begin another sample");
                    }
                }
                () if row >= end || opening == "#" || opening.starts_with("# ") => {
                    self.skip_prose(row, "a note");
                    if row >= end && self.footnote(row) == Some(true) {
                        self.doubt_line(row, false, "it could be data");
                    } else if row < end && !self.data.is_empty() {
                        self.doubt_line(row, false, "it could begin another sample");
                    }
                }
                () => self.data.push(row as u32),
            }
        }
    }

    fn totals(&mut self) {
        let sheet = self.shape.sheet;
        let mut found = totals::find(&self.shape, &self.data);
        found.retain(|&(row, _)| !self.marked.contains_key(&sheet.line(row)));
        for &(row, verdict) in &found {
            match verdict {
                Verdict::Total => self.table.skip(sheet, row, "a total"),
                Verdict::LikelyTotal => {
                    self.table.skip(sheet, row, "a total");
                    self.doubt_line(row, false, "it may not be a total");
                }
                Verdict::LikelyData => self.doubt_line(row, true, "it may be a total"),
            }
        }
        found.retain(|each| each.1 != Verdict::LikelyData);
        self.data.retain(|&row| found.binary_search_by_key(&(row as usize), |each| each.0).is_err());
    }

    fn hidden(&mut self, option: Option<&str>) -> Result<()> {
        let sheet = self.shape.sheet;
        let is_hidden = |row: &u32| sheet.hidden_lines.binary_search(&(sheet.line(*row as usize) as u32)).is_ok();
        let hidden: Vec<u32> = self.data.iter().copied().filter(is_hidden).collect();
        let rows = format!("{} of the {}", hidden.len(), counted(self.data.len(), "row"));
        match one_of("hidden", option, &[("include", true), ("skip", false)])? {
            _ if hidden.is_empty() => {}
            Some(true) => self.table.note(format!("The sheet hides {rows}, and they are read.")),
            Some(false) => {
                hidden.iter().for_each(|&row| self.table.skip(sheet, row as usize, "hidden"));
                self.data.retain(|row| !is_hidden(row));
                self.table.caveats.push(format!("The sheet hides {rows}, and they are left out."));
            }
            None => {
                let choices = [("include", "Read every row"), ("skip", "Read only the visible rows")];
                let message = format!("The sheet hides {rows}, and they are read with the rest.");
                self.table.doubt("hidden-rows", message, question("hidden", "Do hidden rows count?", choices));
            }
        }
        Ok(())
    }

    /// R writes no name over its row labels, so its header is one short.
    fn has_unnamed_labels(&self, header: usize) -> bool {
        let (sheet, rows) = (self.shape.sheet, || self.data.iter().map(|&row| row as usize));
        let first = rows().next().and_then(|row| parse_loosely(sheet.cell(row, 0))).filter(|&first| first <= 1.0);
        let is_counting = first.is_some_and(|first| {
            rows().zip(0..).all(|(row, step)| parse_loosely(sheet.cell(row, 0)) == Some(first + f64::from(step)))
        });
        let is_convincing = is_counting && (sheet.delimiter != Some(b',') || self.data.len() >= CONVINCING_ROWS);
        let is_named = Heading::new(sheet.cell(header, 0)).is(&[Topic::Label]) && !sheet.has_quoted_labels(header);
        !sheet.cell(header, 0).is_empty()
            && rows().all(|row| sheet.width(row) == sheet.width(header) + 1)
            && (sheet.has_quoted_labels(header) || is_convincing)
            && !is_named
    }

    fn names(&self) -> Result<Vec<String>> {
        let (sheet, rows) = (self.shape.sheet, || self.data.iter().map(|&row| row as usize));
        let shift = usize::from(self.header.row.is_some_and(|row| self.has_unnamed_labels(row)));
        let named =
            [self.header.row, self.header.upper].into_iter().flatten().map(|row| sheet.width(row) + shift).max();
        // An unquoted 1,234 in a comma-separated file shifts the rest of its row, which must not pass for data.
        if let (Some(named), Some(b',')) = (named, sheet.delimiter)
            && let Some(row) = rows()
                .find(|&row| sheet.row(row).skip(named).any(|cell| !matches!(Kind::of(cell), Kind::Text | Kind::Blank)))
        {
            let message = "there are more cells than the header has names. Put quotes round any number with a comma in it, or name the extra column.";
            return Err(sheet.error("syntax", row, named, message));
        }
        let width = rows().map(|row| sheet.width(row)).chain(named).max().unwrap_or(0);
        Ok((0..width)
            .map(|column| column.checked_sub(shift).map_or(String::new(), |column| self.header.name(sheet, column)))
            .collect())
    }
}

pub fn find(sheet: &Sheet, options: &TableOptions, table: &mut Table) -> Result<Extent> {
    let (shape, marked) = (Shape::of(sheet), options.lines()?);
    let header = Header::find(&shape, options.header, |row| marked.get(&sheet.line(row)) == Some(&true))?;
    let data = Vec::with_capacity(sheet.len() - header.first);
    let mut survey = Survey { shape, header, marked, data, prose: Vec::new(), table };
    survey.above(options.header.is_some());
    survey.body();
    survey.totals();
    survey.hidden(options.hidden.as_deref())?;
    if survey.data.len() > limits::ROWS {
        return Err(too_many_rows());
    } else if survey.data.is_empty() {
        return Err(Error::new("no-data", "", "There is a header, but no data under it. Add the rows."));
    }
    Ok(Extent { names: survey.names()?, has_header: header.row.is_some(), data: survey.data, prose: survey.prose })
}
