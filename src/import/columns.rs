//! The table's columns: each one's header, its values, and what the caller wants done with it.

use super::cells::heading::{Heading, Topic};
use super::cells::kind::Kind;
use super::cells::measure::Measure;
use super::cells::numbers::{is_blank, parse_loosely, shown};
use super::cells::states::meaning;
use super::extent::Extent;
use super::options::{Place, Role, Setting, TableOptions, Use};
use super::question::counted;
use super::sheet::Sheet;
use super::table::{PreviewColumn, Table};
use super::values::{Values, folded};
use crate::error::{Error, Result, list, quote};

const PREVIEW_LINES: usize = 8;
const PREVIEW_LETTERS: usize = 60;
/// Stands for an empty cell in the setting "only VALUE".
pub const EMPTY: &str = "(empty)";
/// Counts of units seldom rise by one for this many rows, or start outside this range.
const LONG_RUN: usize = 5;
const USUAL_COUNTS: std::ops::Range<f64> = 1.0..100.0;

pub struct Column<'a> {
    pub index: usize,
    pub name: String,
    pub is_named: bool,
    pub heading: Heading,
    pub values: Values<'a>,
    pub setting: Option<Use>,
}

impl Column<'_> {
    /// The option that settles this column.
    pub fn option(&self) -> Place {
        Place::Column(self.index + 1)
    }

    pub fn quoted(&self) -> String {
        quote(&self.name)
    }

    pub fn is_dates(&self) -> bool {
        let is_dated = self.heading.mentions(Topic::Date)
            || (self.heading.says("installed commissioned in_service") && !self.heading.mentions(Topic::Time));
        self.values.kind == Kind::Date || (is_dated && self.values.is_day_numbers())
    }

    /// Whether each value looks like a unit's number or tag, and not like a part's name.
    pub fn is_tags(&self) -> bool {
        self.values.sample.iter().all(|cell| cell.contains(char::is_numeric) || cell.len() <= 2)
    }

    /// Whether it names modes of failure, and not of operation.
    pub fn is_failure_modes(&self) -> bool {
        let Self { heading, values, .. } = self;
        heading.is(&[Topic::Mode])
            && (heading.mentions(Topic::Failures)
                || !heading.says("mode")
                || values.blanks > 0
                || values.any(|cell| cell == "0" || meaning(cell).is_some_and(|_| cell.len() > 1)))
    }

    /// Whether it only tells the rows apart.
    pub fn is_label(&self) -> bool {
        let Self { heading, values, .. } = self;
        // "X", "N" and "Number" head row numbers as often as they head times or counts.
        let is_numeral = ["number", "num", "no", "nr"].contains(&heading.stem.as_str());
        // A short run such as 2, 3, 4 could be counts, unless it stands at the left and starts as row numbers do.
        let is_run_of_rows = |starts_so: bool| {
            values.filled >= LONG_RUN || (self.index == 0 && (starts_so || !USUAL_COUNTS.contains(&values.least())))
        };
        // "Trial" numbers the trials, where "Trials" and "Tested" count them.
        let is_vague = (heading.topic.is_none() && is_run_of_rows(!self.is_named))
            || ((is_numeral || heading.stem == "n") && is_run_of_rows(values.least() == 1.0))
            || (heading.is(&[Topic::Trials]) && heading.says("trial"))
            || heading.is(&[Topic::Derived])
            || heading.stem == "x";
        let is_numbering = heading.is(&[Topic::Label])
            || (is_numeral && heading.stem.len() == 2 && (values.is_rising() || !values.is_number()));
        (is_numbering && values.is_distinct) || (is_vague && values.is_counting())
    }
}

pub struct Columns<'a> {
    pub sheet: &'a Sheet,
    pub options: &'a TableOptions,
    pub all: Vec<Column<'a>>,
    pub has_header: bool,
    /// Whether the caller split by a column of failure modes, whose rows must not be divided as a group's are.
    pub splits_modes: bool,
    /// The rows of the sheet that hold data.
    pub data: Vec<u32>,
    /// The titles and notes round them.
    pub prose: Vec<usize>,
}

fn settings(names: &[String], options: &TableOptions) -> Result<Vec<Option<Use>>> {
    let mut uses = vec![None; names.len()];
    let no_column = |option: String, wanted: &str| {
        let names = list(names.iter().map(String::as_str));
        Error::new(
            "unknown-name",
            option,
            format!("There is no column {}. Use one of {names}, or a column's number.", quote(wanted)),
        )
    };
    for (role, wanted) in
        options.roles().into_iter().filter_map(|(role, setting)| Some((role, setting.as_ref()?.text())))
    {
        let numbered = wanted
            .parse::<usize>()
            .ok()
            .and_then(|number| number.checked_sub(1))
            .filter(|&column| column < names.len());
        // A header may have gained its unit from the row under it.
        let named = |is_whole: bool| {
            names.iter().position(|name| {
                folded(if is_whole { name } else { name.split(" (").next().unwrap_or(name) }) == folded(&wanted)
            })
        };
        match named(true).or(numbered).or_else(|| named(false)) {
            Some(column) => uses[column] = Some(Use::Role(role)),
            None if wanted == "none" || (wanted == "all" && role == Role::Time) => {}
            None => return Err(no_column(role.word(), &wanted)),
        }
    }
    for (&place, setting) in &options.places {
        if let Place::Column(number) = place {
            let slot = number.checked_sub(1).and_then(|column| uses.get_mut(column));
            *slot.ok_or_else(|| no_column(place.into(), &number.to_string()))? =
                Some(Use::parse(&setting.text(), &String::from(place))?);
        }
    }
    Ok(uses)
}

/// Keeps the rows that have this value in the column.
fn keep_only(
    sheet: &Sheet,
    data: &mut Vec<u32>,
    (column, name): (usize, &str),
    value: &str,
    table: &mut Table,
) -> Result<()> {
    let (wanted, before) = (folded(value), data.len());
    data.retain(|&row| {
        let cell = sheet.cell(row as usize, column);
        let is_kept = if is_blank(cell) { value == EMPTY } else { folded(&shown(cell)) == wanted };
        if !is_kept {
            table.skip(sheet, row as usize, "not the value chosen");
        }
        is_kept
    });
    if data.is_empty() {
        let message = format!("No row has {} under {}. Choose a value that is there.", quote(value), quote(name));
        return Err(Error::new("unknown-value", Place::Column(column + 1), message));
    }
    let left_out = counted(before - data.len(), "other row");
    table
        .caveats
        .push(format!("Only the rows where {} is {value} are read, which leaves out {left_out}.", quote(name)));
    Ok(())
}

impl<'a> Columns<'a> {
    /// Also fills in the preview's columns and lines.
    pub fn new(sheet: &'a Sheet, extent: Extent, options: &'a TableOptions, table: &mut Table) -> Result<Self> {
        let Extent { names: given, has_header, mut data, prose } = extent;
        let name =
            |(name, number): (&String, usize)| if name.is_empty() { format!("Column {number}") } else { name.clone() };
        let names: Vec<String> = given.iter().zip(1..).map(name).collect();
        let uses = settings(&names, options)?;
        for (column, setting) in uses.iter().enumerate() {
            if let Some(Use::Only(value)) = setting {
                keep_only(sheet, &mut data, (column, &names[column]), value, table)?;
            }
        }
        let column = |(index, (name, setting)): (usize, (String, Option<Use>))| {
            let values = Values::new(data.iter().map(|&row| sheet.cell(row as usize, index)));
            // Under a header, only R and pandas leave the first column without a name.
            let is_row_labels = has_header
                && index == 0
                && given.len() > 1
                && given[0].is_empty()
                && values.is_distinct
                && (values.is_whole() || !values.is_number());
            let heading = Heading::new(if is_row_labels { "row" } else { &given[index] });
            Column { index, name, is_named: !given[index].is_empty(), heading, values, setting }
        };
        let mut all: Vec<Column> = names.into_iter().zip(uses).enumerate().map(column).collect();
        let split =
            all.iter_mut().find(|column| column.setting == Some(Use::Role(Role::Split)) && column.is_failure_modes());
        let splits_modes = split.map(|column| column.setting = Some(Use::Role(Role::Mode))).is_some();
        let line = |&row: &u32| {
            sheet.row(row as usize).map(|cell| shown(cell).chars().take(PREVIEW_LETTERS).collect()).collect()
        };
        table.preview.lines = data.iter().take(PREVIEW_LINES).map(line).collect();
        table.preview.records = data.len();
        table.preview.columns =
            all.iter().map(|column| PreviewColumn { name: column.name.clone(), ..Default::default() }).collect();
        Ok(Self { sheet, options, all, has_header, splits_modes, data, prose })
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.data.iter().map(|&row| row as usize)
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + '_ {
        let sheet = self.sheet;
        self.rows().map(move |row| sheet.cell(row, column))
    }

    /// Whether the caller has said which column has this role, or that none has.
    pub fn is_settled(&self, role: Role) -> bool {
        let is_set = |(own, setting): &(Role, &Option<Setting>)| *own == role && setting.is_some();
        self.options.roles().iter().any(is_set) || self.all.iter().any(|column| column.setting == Some(Use::Role(role)))
    }

    /// Whether no row has a larger number in `low` than in `high`.
    pub fn are_ordered(&self, low: &Column, high: &Column) -> bool {
        let value = |cell: &str| parse_loosely(Measure::parse(cell)?.number);
        let mut pairs = self.cells(low.index).zip(self.cells(high.index));
        pairs.all(|(low, high)| value(low).zip(value(high)).is_none_or(|(low, high)| low <= high))
    }

    /// Whether rows that agree in the column `by` always agree in `column`.
    pub fn follows(&self, column: usize, by: usize) -> bool {
        let mut seen = std::collections::HashMap::new();
        self.cells(by).zip(self.cells(column)).all(|(key, cell)| *seen.entry(key).or_insert(cell) == cell)
    }
}
