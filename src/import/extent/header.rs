//! Finds the header, with the row of units under it and the row of group names over it.

use super::shape::{HEAD_ROWS, Likeness, Shape, has_value, is_rule};
use crate::check;
use crate::error::{Error, Result};
use crate::import::cells::heading::{Heading, Topic, names_columns};
use crate::import::cells::kind::Kind;
use crate::import::cells::measure::Measure;
use crate::import::cells::numbers::{parse_loosely, shown};
use crate::import::sheet::Sheet;
use crate::unit::Unit;

/// Anything longer in a row of units is a remark.
const MOST_RATE_WORDS: usize = 4;
const LONGEST_SYMBOL: usize = 5;

#[derive(Clone, Copy)]
pub struct Header {
    pub row: Option<usize>,
    pub upper: Option<usize>,
    pub units: Option<usize>,
    /// The first row that may be data.
    pub first: usize,
}

fn next_row(sheet: &Sheet, row: usize) -> Option<usize> {
    (row + 1..sheet.len()).take(HEAD_ROWS).find(|&next| !is_rule(sheet, next))
}

fn is_units(shape: &Shape, row: usize) -> bool {
    const OTHER_UNITS: &str = "unit units pcs count number no text code ea - % c °c degc k °f v kv a mm n kn mpa bar psi \
        rpm hz f/s s/f f/c 0/1 1/0 y/n date yyyy-mm-dd dd/mm/yyyy mm/dd/yyyy hh:mm";
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let is_rate = |cell: &str| Unit::of_rate(cell).is_some() && cell.split_whitespace().count() <= MOST_RATE_WORDS;
    let is_unit = |cell: &str| {
        is_bracketed(cell) || is_rate(cell) || OTHER_UNITS.split(' ').any(|unit| unit == cell.to_lowercase())
    };
    let is_symbol = |cell: &str| {
        cell.chars().count() <= LONGEST_SYMBOL && Kind::of(cell) == Kind::Text && Heading::new(cell).topic.is_none()
    };
    // "1/h" and "(1000 h)" hold digits, and "F" and "s" are states, but only a datum is of its column's own kind.
    let is_datum = |usual: Kind, cell: &str| {
        usual == Kind::of(cell) && usual != Kind::Text && !is_bracketed(cell) && !cell.starts_with("1/")
    };
    let mut filled = shape.cells(row).filter(|(_, cell)| Kind::of(cell) != Kind::Blank);
    // A header such as "Hours, Count" is all units too, but it stands under a title and not under names.
    let is_under_names = |above: usize| {
        let is_name = |cell: &str| {
            let measured = [
                Topic::Time,
                Topic::Repair,
                Topic::Rate,
                Topic::Mtbf,
                Topic::Failures,
                Topic::Suspensions,
                Topic::To,
                Topic::Mean,
                Topic::Mttr,
            ];
            cell.split_whitespace().count() <= 4 && Heading::new(cell).is(&measured)
        };
        filled.clone().all(|(_, cell)| is_bracketed(cell))
            || shape.cells(above).any(|(usual, cell)| usual.is_value() && is_name(cell))
    };
    let is_dashes = shape.kinds.len() > 1 && shape.sheet.row(row).all(|cell| cell.is_empty() || cell == "-");
    (0..row).rev().take(3).find(|&above| !is_rule(shape.sheet, above)).is_some_and(is_under_names)
        && (is_dashes || filled.clone().any(|(usual, cell)| usual.is_value() && is_unit(cell)))
        && filled
            .all(|(usual, cell)| !is_datum(usual, cell) && (is_unit(cell) || (usual.is_value() && is_symbol(cell))))
}

/// pandas names its columns 0, 1, 2, and leaves the name of the row labels empty.
fn is_pandas(sheet: &Sheet, row: usize) -> bool {
    let is_counting = sheet.row(row).skip(1).zip(0..).all(|(cell, number)| cell.parse() == Ok(number));
    sheet.width(row) > 1
        && sheet.cell(row, 0).is_empty()
        && is_counting
        && row + 1 < sheet.len()
        && sheet.cell(row + 1, 0) == "0"
}

/// Whether the row has a name over every column. The first may go without, as row labels do.
fn is_header_shaped(shape: &Shape, row: usize) -> bool {
    let sheet = shape.sheet;
    let is_named = |column: usize| !shape.is_filled[column] || !sheet.cell(row, column).is_empty();
    let named = (0..shape.kinds.len()).filter(|&column| is_named(column)).count();
    let is_known = |(usual, cell): (Kind, &str)| {
        usual.is_value() && !cell.starts_with(char::is_numeric) && Heading::new(cell).topic.is_some()
    };
    // Columns may be named by numbers, such as temperatures, after a first that is named in words.
    let is_numbered = || {
        let (first, numbers) = (
            Heading::new(sheet.cell(row, 0)),
            sheet.row(row).skip(1).map(|cell| parse_loosely(Measure::parse(cell)?.number)),
        );
        let is_field =
            first.is(&[Topic::Time]) || ["unit", "id", "specimen", "sample", "serial"].contains(&&*first.stem);
        is_field && sheet.width(row) > 3 && numbers.clone().all(|number| number.is_some()) && numbers.is_sorted()
    };
    let is_over_row_numbers = || {
        let is_known =
            names_columns(sheet.row(row)) || Heading::new(sheet.cell(row, 0)).is(&[Topic::Time, Topic::Repair]);
        sheet.has_quoted_labels(row)
            || (is_known && row + 1 < sheet.len() && ["0", "1"].contains(&sheet.cell(row + 1, 0)))
    };
    let has_gap_for_labels = named + 1 == shape.kinds.len()
        && (if is_named(0) { sheet.width(row) == named && is_over_row_numbers() } else { sheet.width(row) > 1 });
    is_pandas(sheet, row)
        || is_numbered()
        || ((named == shape.kinds.len() || has_gap_for_labels)
            && !has_value(sheet, row)
            && !is_rule(sheet, row)
            && (shape.likeness(row) == Likeness::None || shape.cells(row).any(is_known)))
}

/// The first row of known names that leads into data, or else the last row of names above the data.
fn sought(shape: &Shape) -> Option<usize> {
    let sheet = shape.sheet;
    let head = 0..sheet.len().min(HEAD_ROWS);
    if !head.clone().any(|row| has_value(sheet, row)) {
        let is_over_states = |&row: &usize| {
            let is_state = |(usual, cell): (Kind, &str)| usual == Kind::State && Heading::new(cell).is(&[Topic::State]);
            shape.cells(row).any(is_state) && next_row(sheet, row).is_some_and(|next| shape.has_state(next))
        };
        return head.clone().find(is_over_states).or_else(|| head.clone().find(|&row| names_columns(sheet.row(row))));
    }
    let leads_to_data = |&row: &usize| {
        let next = next_row(sheet, row)
            .map(|next| if is_units(shape, next) { next_row(sheet, next).unwrap_or(next) } else { next });
        next.is_some_and(|next| has_value(sheet, next) && shape.likeness(next) != Likeness::None)
    };
    // A list of settings above the table has known names too, but not over its numbers.
    let covers = |&row: &usize| {
        let over_numbers =
            shape.cells(row).zip(&shape.is_filled).filter(|((usual, _), is_filled)| usual.is_value() && **is_filled);
        over_numbers.filter(|((_, cell), _)| cell.is_empty()).count() <= 1 && !is_units(shape, row)
    };
    let is_named = |&row: &usize| !has_value(sheet, row) && names_columns(sheet.row(row));
    let first_data = head.clone().find(|&row| shape.likeness(row) == Likeness::Full && !is_header_shaped(shape, row));
    // A title such as "Rig 4" can pass for data, so the header of several columns may come a little after.
    let is_just_after = |&row: &usize| {
        shape.kinds.len() > 1
            && is_header_shaped(shape, row)
            && leads_to_data(&row)
            && sheet.width(row) == shape.kinds.len()
    };
    let later = first_data.and_then(|first| (first + 1..head.end).take(2).find(is_just_after));
    let above = (0..later.map(|row| row + 1).or(first_data).unwrap_or(head.end))
        .rev()
        .filter(|&row| row == 0 || !is_units(shape, row) || !is_header_shaped(shape, row - 1));
    let shaped = || {
        above.clone().find(|&row| is_header_shaped(shape, row)).filter(|row| {
            shape.kinds.len() == 1
                || next_row(sheet, *row)
                    .is_none_or(|next| is_units(shape, next) || shape.likeness(next) > Likeness::None)
        })
    };
    let named: Vec<usize> = head.clone().filter(is_named).filter(leads_to_data).filter(covers).collect();
    let has_own_data = |pair: &&[usize]| {
        (pair[0]..pair[1]).any(|row| shape.likeness(row) == Likeness::Full && !sheet.cell(row, 0).ends_with(':'))
    };
    named
        .windows(2)
        .find(has_own_data)
        .map(|pair| pair[0])
        .or(named.last().copied())
        .or_else(shaped)
        .or_else(|| above.clone().find(is_named))
}

impl Header {
    /// `line` is the caller's choice.
    pub fn find(shape: &Shape, line: Option<f64>, is_marked_data: impl Fn(usize) -> bool) -> Result<Self> {
        let sheet = shape.sheet;
        let row = match line.map(|line| check::count(line, "header", 0.0)).transpose()? {
            Some(0.0) => return Ok(Self { row: None, upper: None, units: None, first: 0 }),
            Some(line) => Some((0..sheet.len()).find(|&row| sheet.line(row) == line as usize).ok_or_else(|| {
                let message = format!("Line {line} is empty. Give the line that holds the column names.");
                Error::new("out-of-range", "header", message)
            })?),
            None => sought(shape).filter(|&row| !is_marked_data(row)),
        };
        let Some(row) = row else {
            let first = (0..sheet.len()).find(|&row| shape.likeness(row) == Likeness::Full);
            let first = first.or_else(|| (0..sheet.len()).find(|&row| has_value(sheet, row)));
            let message = "No numbers were found. The table needs a column of times, or of trials and failures.";
            return Ok(Self {
                row: None,
                upper: None,
                units: None,
                first: first.ok_or_else(|| Error::new("no-data", "", message))?,
            });
        };
        let is_upper = |&upper: &usize| {
            let names = sheet.row(upper).skip(1).filter(|cell| !cell.is_empty()).count();
            sheet.line(upper) + 1 == sheet.line(row)
                && names > 0
                && sheet.width(upper) <= sheet.width(row)
                && !has_value(sheet, upper)
                && !is_rule(sheet, upper)
        };
        let units = next_row(sheet, row).filter(|&next| is_units(shape, next) && !is_marked_data(next));
        let alone = Self { row: Some(row), upper: None, units, first: units.unwrap_or(row) + 1 };
        let both = Self { upper: row.checked_sub(1).filter(is_upper), ..alone };
        // A row that lends no word is a title, and is accounted for as one.
        let lends = |column: usize| both.name(sheet, column) != alone.name(sheet, column);
        Ok(if both.upper.is_some() && (0..sheet.width(row)).any(lends) { both } else { alone })
    }

    /// A column's name with its unit. The row above lends its words where the name alone says too little.
    pub fn name(&self, sheet: &Sheet, column: usize) -> String {
        let cell = |row: Option<usize>| shown(row.map_or("", |row| sheet.cell(row, column))).into_owned();
        let (upper, own, unit) = (cell(self.upper), cell(self.row), cell(self.units));
        let heading = Heading::new(&own);
        let is_unit = Unit::parse(&own).is_some() || (own.starts_with(['(', '[']) && heading.topic.is_none());
        let is_unit = is_unit && upper.split_whitespace().count() <= 4;
        let lacks_unit = heading.is(&[Topic::Rate]) && Unit::of_rate(&own).is_none() && Unit::of_rate(&upper).is_some();
        let borrows = !upper.is_empty()
            && upper != own
            && parse_loosely(&own).is_none()
            && (own.is_empty() || is_unit || lacks_unit);
        let name = if borrows { format!("{upper} {own}") } else { own };
        match unit.trim_matches(['(', ')', '[', ']', '-']) {
            "" => name.trim().into(),
            unit => format!("{name} ({unit})").trim().into(),
        }
    }
}
