//! A workbook's typed cells become the text of a sheet.

use crate::error::{Error, FULL_DIGITS, Result, significant};
use crate::import::cells::measure::is_value;
use crate::import::cells::numbers::{EXACT, UNCALCULATED};
use crate::import::sheet::{Sheet, too_spread};
use crate::limits;
use crate::unit::Unit;
use calamine::{Data, Dimensions, ExcelDateTime, Range};
use std::collections::BTreeMap;

/// calamine holds an xls or ods sheet as a full rectangle, at over 50 bytes a cell.
pub const MOST_RECTANGLE_CELLS: usize = 4_000_000;
const LONGEST_TEXT: usize = 1_000;
/// Days are stored to 15 digits, so 500 hours come back as 499.9999999999999.
const DURATION_DIGITS: usize = 13;

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    Nothing,
    Words,
    Numbers,
}

impl Holds {
    pub fn and(self, text: &str) -> Self {
        if is_value(text.trim()) {
            Self::Numbers
        } else if text.is_empty() {
            self
        } else {
            Self::Words
        }
    }

    pub fn of(range: &Range<Data>) -> Self {
        let mut holds = Self::Nothing;
        for (_, _, cell) in range.used_cells() {
            holds = holds.and(&text_of(cell, Shown::Hours));
            if holds == Self::Numbers {
                break;
            }
        }
        holds
    }
}

pub trait Workbook {
    fn names(&self) -> Vec<String> {
        self.about().iter().map(|sheet| sheet.name.clone()).collect()
    }
    fn about(&self) -> &[calamine::Sheet];
    fn holds(&mut self, name: &str) -> Result<Holds>;
    fn sheet(&mut self, name: &str) -> Result<Sheet>;
}

pub fn damaged(cause: impl ToString) -> Error {
    let message = format!("The workbook cannot be read ({}). Save it again as xlsx or CSV.", cause.to_string());
    Error::new("unreadable-file", "", message)
}

/// What a number format shows. A duration is stored in days, whatever unit its owner sees.
#[derive(Clone, Copy, PartialEq)]
pub enum Shown {
    Date,
    Hours,
    Minutes,
    Seconds,
    Percent,
    /// A percent sign that is only text, and so does not scale the number.
    PercentSign,
    Other,
}

/// The format of a positive number: its codes in lower case, and the text that it shows as it is. ECMA-376, 18.8.31.
fn first_section(format: &str) -> (String, String) {
    let (mut code, mut literal, mut letters) = (String::new(), String::new(), format.chars());
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '"' => literal.extend(letters.by_ref().take_while(|&letter| letter != '"')),
            '\\' => literal.extend(letters.next()),
            // Room for a letter, and a filling of it.
            '_' | '*' => _ = letters.next(),
            _ => code.push(letter.to_ascii_lowercase()),
        }
    }
    (code, literal)
}

impl Shown {
    pub fn of(format: &str) -> Self {
        let (code, literal) = first_section(format);
        // Brackets also hold colours and locales.
        let fields: String = code.split(['[', ']']).step_by(2).collect();
        match () {
            () if code.contains("[h") => Self::Hours,
            () if code.contains("[m]") || code.contains("[mm]") => Self::Minutes,
            () if code.contains("[s]") || code.contains("[ss]") => Self::Seconds,
            () if fields.contains('%') => Self::Percent,
            () if literal.contains('%') => Self::PercentSign,
            () if fields.contains('y') || (fields.contains('d') && !fields.contains('h')) => Self::Date,
            () if fields.contains('h') && !fields.contains('d') => Self::Hours,
            () if fields.contains("m:s") => Self::Minutes,
            () => Self::Other,
        }
    }
}

/// A numeric cell has one reading, whatever decimal mark the text cells use.
fn number(value: f64) -> String {
    if value.fract() == 0.0 { value.to_string() } else { value.to_string() + EXACT }
}

fn duration(days: f64, shown: Shown) -> String {
    let unit = match shown {
        Shown::Minutes => Unit::MINUTE,
        Shown::Seconds => Unit::SECOND,
        _ => Unit::HOUR,
    };
    format!("{} {}", number(significant(days * Unit::DAY.ratio(unit).unwrap_or(1.0), DURATION_DIGITS)), unit.label())
}

fn date_or_duration(cell: &ExcelDateTime, shown: Shown) -> String {
    // A "date" in the first years of the calendar is a length of time.
    const FIRST_DATE: f64 = 3_000.0;
    let (year, month, day, hour, minute, second, _) = cell.to_ymd_hms_milli();
    match (hour, minute, second) {
        _ if cell.is_duration() || (shown != Shown::Date && cell.as_f64() < FIRST_DATE) => {
            duration(cell.as_f64(), shown)
        }
        (0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
        _ => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
    }
}

pub fn text_of(cell: &Data, shown: Shown) -> String {
    match cell {
        Data::Empty => String::new(),
        Data::Int(whole) => text_of(&Data::Float(*whole as f64), shown),
        Data::Float(share) if shown == Shown::Percent => number(significant(100.0 * share, FULL_DIGITS)) + "%",
        Data::Float(percent) if shown == Shown::PercentSign => number(*percent) + "%",
        Data::Float(value) => number(*value),
        Data::DateTime(moment) => date_or_duration(moment, shown),
        Data::DurationIso(text) => match text.parse::<jiff::SignedDuration>() {
            Ok(span) => duration(span.as_secs_f64() / 86_400.0, shown),
            Err(_) => text.clone(),
        },
        Data::String(text) | Data::DateTimeIso(text) => text.chars().take(LONGEST_TEXT).collect(),
        Data::Bool(_) | Data::Error(_) => cell.to_string(),
    }
}

/// Gathers cells in reading order, and repeats a merged cell on each row that it covers.
#[derive(Default)]
pub struct Grid {
    sheet: Sheet,
    row: u32,
    cells: Vec<(usize, String)>,
    /// The last row of each merged range, by its first row and column.
    merges: BTreeMap<(u32, u32), u32>,
    /// By column, a merged cell's last row and its text.
    carried: BTreeMap<usize, (u32, String)>,
}

impl Grid {
    /// Rows are counted from 0.
    pub fn new(merged: &[Dimensions], hidden_rows: impl IntoIterator<Item = u32>) -> Self {
        let tall = merged.iter().filter(|range| range.end.0 > range.start.0);
        let mut grid = Self { merges: tall.map(|range| (range.start, range.end.0)).collect(), ..Self::default() };
        grid.sheet.hidden_lines = hidden_rows.into_iter().map(|row| row.saturating_add(1)).collect();
        grid.sheet.hidden_lines.sort_unstable();
        grid
    }

    pub fn push(&mut self, (row, column): (u32, u32), text: String) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if column as usize >= limits::COLUMNS {
            return Err(too_spread(row as usize + 1));
        } else if row < self.row || (row == self.row && self.cells.last().is_some_and(|last| last.0 >= column as usize))
        {
            return Err(damaged("its cells are out of order"));
        } else if row > self.row {
            self.end_row()?;
            self.row = row;
        }
        if let Some(&last) = self.merges.get(&(row, column)) {
            self.carried.insert(column as usize, (last, text.clone()));
        }
        self.cells.push((column as usize, text));
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        self.carried.retain(|_, (last, _)| *last >= self.row);
        for (&column, (_, text)) in &self.carried {
            if let Err(place) = self.cells.binary_search_by_key(&column, |cell| cell.0) {
                self.cells.insert(place, (column, text.clone()));
                if !self.sheet.merged_numbers.contains(&column) && is_value(text) {
                    self.sheet.merged_numbers.push(column);
                }
            }
        }
        self.sheet
            .push_cells(self.row as usize + 1, &mut self.cells.iter().map(|(column, text)| (*column, &**text)))?;
        self.cells.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<Sheet> {
        self.end_row()?;
        Ok(self.sheet)
    }

    /// From a sheet that calamine has read whole. It gives neither the cells' formats, nor which formulas gave no text.
    pub fn fill(
        mut self,
        values: &Range<Data>,
        formulas: &Range<String>,
        shown: impl Fn((u32, u32)) -> Shown,
        is_calculated: impl Fn((u32, u32)) -> bool,
    ) -> Result<Sheet> {
        let placed = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |(top, left)| (top + row as u32, left + column as u32))
        };
        let formulas = formulas.used_cells().map(|(row, column, _)| placed(formulas.start(), row, column));
        let mut uncalculated = formulas
            .filter(|&place| !is_calculated(place) && values.get_value(place).is_none_or(|cell| *cell == Data::Empty))
            .peekable();
        for (row, column, cell) in values.used_cells() {
            let place = placed(values.start(), row, column);
            while let Some(earlier) = uncalculated.next_if(|formula| *formula < place) {
                self.push(earlier, UNCALCULATED.into())?;
            }
            self.push(place, text_of(cell, shown(place)))?;
        }
        uncalculated.try_for_each(|place| self.push(place, UNCALCULATED.into()))?;
        self.finish()
    }
}
