//! OpenDocument spreadsheets.

use super::archive::{Archive, Tag, walk};
use super::grid::{Grid, Holds, MOST_RECTANGLE_CELLS, Shown, Workbook, damaged};
use crate::error::Result;
use crate::import::sheet::{Sheet, check_size, too_spread};
use calamine::{Dimensions, Ods, Reader};
use std::collections::{HashMap, HashSet};
use std::io::Cursor;
use std::ops::Range;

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
    hidden: Vec<Range<u32>>,
    /// The cells that show a percentage or minutes.
    formatted: HashMap<(u32, u32), Shown>,
    /// The rows and columns of each formula with no type of value, but with a paragraph: it gave no text.
    empty_results: Vec<(Range<u32>, Range<u32>)>,
    /// The rows and columns up to the last cell with a value.
    extent: (u32, u32),
}

/// What calamine does not report, and how much room it will need: a few bytes can repeat a cell a billion times.
#[derive(Default)]
struct Survey {
    sheets: Vec<Layout>,
    rows: Range<u32>,
    column: u32,
    /// Cells in the rectangles of the sheets before the last.
    earlier_cells: u64,
    /// The most times that one cell is repeated.
    most_repeats: u64,
    /// The format of a duration that has just opened. Its first field is its unit.
    duration: Option<String>,
    /// The format of a plain number that is open.
    number: Option<String>,
    /// The formats and cell styles that show minutes, or a percent sign as text.
    styles: HashMap<String, Shown>,
    /// The first column and the style of each run of columns in this sheet.
    columns: Vec<(u32, Option<Shown>)>,
    column_count: u32,
    /// The columns of a formula with no type of value that has just opened.
    untyped: Option<Range<u32>>,
}

impl Survey {
    fn cells(&self) -> u64 {
        self.earlier_cells + self.sheets.last().map_or(0, |sheet| u64::from(sheet.extent.0) * u64::from(sheet.extent.1))
    }

    fn take(&mut self, tag: Tag) -> Result<()> {
        self.styles.extend(self.duration.take().filter(|_| tag.name() == "minutes").map(|name| (name, Shown::Minutes)));
        let (style, untyped) = (|key: &str| self.styles.get(&tag.attribute(key)?).copied(), self.untyped.take());
        match (tag.name(), self.sheets.last_mut()) {
            ("time-style", _) => (self.duration, self.number) = (tag.attribute("name"), None),
            (name, _) if name.ends_with("-style") => {
                self.number = tag.attribute("name").filter(|_| name == "number-style")
            }
            ("text", _) if tag.text().contains('%') => {
                self.styles.extend(self.number.take().map(|name| (name, Shown::PercentSign)))
            }
            ("style", _) => {
                let shown = style("data-style-name");
                self.styles.extend(tag.attribute("name").zip(shown));
            }
            ("p", Some(sheet)) => sheet.empty_results.extend(untyped.map(|columns| (self.rows.clone(), columns))),
            ("table-column", _) => {
                self.columns.push((self.column_count, style("default-cell-style-name")));
                self.column_count =
                    self.column_count.saturating_add(tag.number("number-columns-repeated").unwrap_or(1));
            }
            ("table", _) => {
                (self.earlier_cells, self.rows, self.columns, self.column_count) = (self.cells(), 0..0, Vec::new(), 0);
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
                let column = self.columns[..self.columns.partition_point(|run| run.0 <= start.1)].last();
                let styled = || if tag.attribute("style-name").is_some() { style("style-name") } else { column?.1 };
                let shown = match tag.attribute("value-type").as_deref() {
                    Some("percentage") => Some(Shown::Percent),
                    Some("time" | "float") => styled(),
                    Some(_) => None,
                    None => {
                        self.untyped = tag.attribute("formula").map(|_| start.1..self.column);
                        None
                    }
                };
                if let Some(shown) = shown {
                    let cells = self
                        .rows
                        .clone()
                        .flat_map(|row| (start.1..start.1.saturating_add(repeats)).map(move |column| (row, column)));
                    sheet.formatted.extend(cells.take(MOST_RECTANGLE_CELLS).map(|place| (place, shown)));
                }
            }
            _ => {}
        }
        if self.cells() > MOST_RECTANGLE_CELLS as u64 { Err(too_spread(self.rows.start as usize + 1)) } else { Ok(()) }
    }
}

pub fn open<'a>(bytes: &'a [u8], mut archive: Archive) -> Result<Book<'a>> {
    let (mut survey, content) = (Survey::default(), archive.part("content.xml")?);
    walk(&archive.part("styles.xml")?, |tag| survey.take(tag))?;
    walk(&content, |tag| survey.take(tag))?;
    let longest_text =
        content.split('<').map(|run| run.split_once('>').map_or(0, |(_, text)| text.len())).max().unwrap_or(0);
    check_size(usize::try_from(survey.most_repeats * longest_text as u64).unwrap_or(usize::MAX))?;
    drop(content);
    Ok(Book { book: Ods::new(Cursor::new(bytes)).map_err(damaged)?, survey })
}

impl Workbook for Book<'_> {
    fn about(&self) -> &[calamine::Sheet] {
        self.book.sheets_metadata()
    }

    fn holds(&mut self, name: &str) -> Result<Holds> {
        Ok(Holds::of(&self.book.worksheet_range(name).map_err(damaged)?))
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet> {
        let layout =
            self.survey.sheets.iter().find(|sheet| sheet.name == name).ok_or_else(|| damaged("a sheet is missing"))?;
        let grid = Grid::new(&layout.merged, layout.hidden.iter().cloned().flatten());
        let values = self.book.worksheet_range(name).map_err(damaged)?;
        let shown = |place| layout.formatted.get(&place).copied().unwrap_or(Shown::Hours);
        let cells = |(rows, columns): (Range<u32>, Range<u32>)| {
            rows.flat_map(move |row| columns.clone().map(move |column| (row, column)))
        };
        let empty: HashSet<(u32, u32)> = layout.empty_results.iter().cloned().flat_map(cells).collect();
        grid.fill(&values, &self.book.worksheet_formula(name).map_err(damaged)?, shown, |place| empty.contains(&place))
    }
}
