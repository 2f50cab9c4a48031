//! OpenDocument spreadsheets.

use super::archive::{Archive, Tag, walk};
use super::grid::{Grid, Holds, MOST_RECTANGLE_CELLS, Shown, Workbook, damaged};
use crate::error::Result;
use crate::import::sheet::{Sheet, check_size, too_spread};
use calamine::{Dimensions, Ods, Reader};
use std::io::Cursor;

/// A spreadsheet has no more rows than this, so no more can be hidden.
const MOST_ROWS: u32 = 1 << 20;

pub struct Book<'a> {
    book: Ods<Cursor<&'a [u8]>>,
    survey: Survey,
}

#[derive(Default)]
struct Layout {
    name: String,
    merged: Vec<Dimensions>,
    hidden: Vec<std::ops::Range<u32>>,
    /// The rows and columns up to the last cell with a value.
    extent: (u32, u32),
}

/// What calamine does not report, and how much room it will need: a few bytes can repeat a cell a billion times.
#[derive(Default)]
struct Survey {
    sheets: Vec<Layout>,
    rows: std::ops::Range<u32>,
    column: u32,
    /// Cells in the rectangles of the sheets before the last.
    earlier_cells: u64,
    /// The most times that one cell is repeated.
    most_repeats: u64,
    /// Whether a duration's format has just opened, and the leading fields of all such formats.
    is_in_duration: bool,
    leading_fields: Vec<String>,
}

impl Survey {
    fn cells(&self) -> u64 {
        self.earlier_cells + self.sheets.last().map_or(0, |sheet| u64::from(sheet.extent.0) * u64::from(sheet.extent.1))
    }

    fn take(&mut self, tag: Tag) -> Result<()> {
        if std::mem::take(&mut self.is_in_duration) {
            self.leading_fields.push(tag.name().into());
        }
        match (tag.name(), self.sheets.last_mut()) {
            ("time-style", _) => {
                self.is_in_duration = tag.attribute("truncate-on-overflow").is_some_and(|cuts| cuts == "false")
            }
            ("table", _) => {
                (self.earlier_cells, self.rows) = (self.cells(), 0..0);
                self.sheets.push(Layout { name: tag.attribute("name").unwrap_or_default(), ..Layout::default() });
            }
            ("table-row", Some(sheet)) => {
                let repeats = tag.number("number-rows-repeated").unwrap_or(1);
                (self.rows, self.column) = (self.rows.end..self.rows.end.saturating_add(repeats), 0);
                let is_hidden = tag.attribute("visibility").is_some_and(|visibility| visibility != "visible");
                sheet.hidden.extend(is_hidden.then(|| self.rows.start..self.rows.end.min(MOST_ROWS)));
            }
            ("table-cell" | "covered-table-cell", Some(sheet)) => {
                let (start, repeats) =
                    ((self.rows.start, self.column), tag.number("number-columns-repeated").unwrap_or(1));
                let last_row =
                    tag.number("number-rows-spanned").map(|rows| start.0.saturating_add(rows.saturating_sub(1)));
                sheet.merged.extend(last_row.map(|last| Dimensions { start, end: (last, start.1) }));
                self.column = self.column.saturating_add(repeats);
                if ["value-type", "formula", "value", "string-value"].iter().any(|key| tag.attribute(key).is_some()) {
                    sheet.extent = (self.rows.end, sheet.extent.1.max(self.column));
                    self.most_repeats = self.most_repeats.max(u64::from(repeats) * self.rows.len() as u64);
                }
            }
            _ => {}
        }
        if self.cells() > MOST_RECTANGLE_CELLS as u64 { Err(too_spread(self.rows.start as usize + 1)) } else { Ok(()) }
    }
}

pub fn open<'a>(bytes: &'a [u8], mut archive: Archive) -> Result<Book<'a>> {
    let (mut survey, content) = (Survey::default(), archive.part("content.xml")?);
    walk(&content, |tag| survey.take(tag))?;
    let longest_text =
        content.split('<').map(|run| run.split_once('>').map_or(0, |(_, text)| text.len())).max().unwrap_or(0);
    check_size(usize::try_from(survey.most_repeats * longest_text as u64).unwrap_or(usize::MAX))?;
    drop(content);
    walk(&archive.part("styles.xml")?, |tag| survey.take(tag))?;
    Ok(Book { book: Ods::new(Cursor::new(bytes)).map_err(damaged)?, survey })
}

impl Workbook for Book<'_> {
    fn names(&self) -> Vec<String> {
        self.book.sheet_names()
    }

    fn holds(&mut self, name: &str) -> Result<Holds> {
        Ok(Holds::of(&self.book.worksheet_range(name).map_err(damaged)?))
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet> {
        let Survey { sheets, leading_fields, .. } = &self.survey;
        let is_in_minutes = !leading_fields.is_empty() && leading_fields.iter().all(|field| field == "minutes");
        let layout = sheets.iter().find(|sheet| sheet.name == name).ok_or_else(|| damaged("a sheet is missing"))?;
        let grid = Grid::new(&layout.merged, layout.hidden.iter().cloned().flatten());
        let values = self.book.worksheet_range(name).map_err(damaged)?;
        let shown = if is_in_minutes { Shown::Minutes } else { Shown::Hours };
        grid.fill(&values, &self.book.worksheet_formula(name).map_err(damaged)?, shown)
    }
}
