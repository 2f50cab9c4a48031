//! Reads the cells of a table whose columns have their roles, with one decimal mark and in one unit.

use super::cells::measure::{Measure, Suffix};
use super::cells::numbers::{self, Mark, UNCALCULATED, is_blank, shown};
use super::columns::{Column, Columns};
use super::options::{Role, TableOptions, unknown_value};
use super::table::Table;
use crate::error::{Error, Result, quote};
use crate::kinds::Relation;
use crate::life::State;
use crate::unit::Unit;

/// A time, with what is written beside it.
#[derive(Clone, Copy)]
pub struct Life {
    pub time: f64,
    pub from: Option<f64>,
    pub state: Option<State>,
    pub is_starred: bool,
}

pub struct Reader<'a> {
    pub columns: &'a Columns<'a>,
    pub options: &'a TableOptions,
    /// In the table's order. A role may have several columns.
    used: Vec<(Role, &'a Column<'a>)>,
    mark: Mark,
    /// The unit of a time that names none.
    usual_unit: Option<Unit>,
    /// The unit of the result.
    unit: Option<Unit>,
}

fn decimal_mark(columns: &Columns, used: &[(Role, &Column)]) -> Result<Mark> {
    if let Some(chosen) = numbers::chosen_mark(columns.options.decimal.as_deref())? {
        return Ok(chosen);
    }
    let mark = |indices: Vec<usize>| {
        let is_stress = |index: usize| used.iter().any(|each| each.1.index == index && each.0.relation().is_some());
        let cells = indices.into_iter().flat_map(|index| {
            let is_stress = is_stress(index);
            columns.cells(index).map(move |cell| if is_stress { number_and_unit(cell).0 } else { cell })
        });
        let number = |cell| {
            if str::ends_with(cell, char::is_numeric) && str::starts_with(cell, char::is_numeric) {
                cell
            } else {
                Measure::parse(cell).map_or("", |measure| measure.number)
            }
        };
        numbers::mark(cells.map(number), columns.sheet.delimiter)
    };
    let is_numeric = |role: Role| !matches!(role, Role::State | Role::Mode | Role::Component | Role::Split);
    // Every column of numbers is evidence of the mark, but only the used ones can raise a question.
    mark(used.iter().filter(|each| is_numeric(each.0)).map(|each| each.1.index).collect()).or_else(|question| {
        let is_name =
            |column: &Column| used.iter().any(|each| each.0 == Role::Component && each.1.index == column.index);
        mark(columns.all.iter().filter(|column| !is_name(column)).map(|column| column.index).collect())
            .map_err(|_| question)
    })
}

/// A level of stress such as "85 °C", in its two parts.
pub fn number_and_unit(cell: &str) -> (&str, &str) {
    let (number, unit) = cell.split_at(cell.trim_end_matches(|letter: char| !letter.is_ascii_digit()).len());
    (number, unit.trim_start_matches('.').trim())
}

/// The unit that a column's header or cells state.
pub fn stated_unit(column: &Column) -> Option<Unit> {
    column.heading.unit.or(match column.values.suffix {
        Suffix::Unit(unit) => Some(unit),
        Suffix::Clock { .. } => Some(Unit::HOUR),
        _ => None,
    })
}

impl<'a> Reader<'a> {
    pub fn new(columns: &'a Columns<'a>, roles: &[Option<Role>]) -> Result<Self> {
        let used: Vec<_> =
            roles.iter().zip(&columns.all).filter_map(|(role, column)| Some(((*role)?, column))).collect();
        Ok(Self {
            columns,
            options: columns.options,
            mark: decimal_mark(columns, &used)?,
            used,
            usual_unit: None,
            unit: None,
        })
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = &'a Column<'a>> + Clone + '_ {
        self.used.iter().filter(move |each| each.0 == role).map(|each| each.1)
    }

    pub fn column(&self, role: Role) -> Option<&'a Column<'a>> {
        self.all(role).next()
    }

    pub fn role(&self, column: &Column) -> Option<Role> {
        self.used.iter().find(|each| each.1.index == column.index).map(|each| each.0)
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn stresses(&self) -> impl Iterator<Item = (&'a Column<'a>, Relation)> + '_ {
        self.used.iter().filter_map(|(role, column)| Some((*column, role.relation()?)))
    }

    /// The row's level of each stress.
    pub fn levels(&self, row: usize) -> Result<Vec<f64>> {
        let level = |(column, _): (&Column, _)| match self.text(row, column) {
            cell if is_blank(cell) => Err(self.empty(row, column)),
            cell => numbers::parse(number_and_unit(cell).0, self.mark).ok_or_else(|| self.not_a_number(row, column)),
        };
        self.stresses().map(level).collect()
    }

    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// Takes the table's unit from the first of these roles' columns that states one.
    pub fn take_unit_from(&mut self, roles: &[Role], table: &mut Table) -> Result<()> {
        let stated = roles.iter().flat_map(|&role| self.all(role)).find_map(stated_unit);
        let listed = self.column(Role::Unit).and_then(|column| Unit::parse(column.values.sample.first()?));
        self.set_unit(stated.or(listed), stated.or(listed), table)
    }

    /// The result is in the caller's unit, or else in `preferred`.
    pub fn set_unit(&mut self, usual: Option<Unit>, preferred: Option<Unit>, table: &mut Table) -> Result<()> {
        let wanted = self.options.unit.as_deref();
        (self.usual_unit, self.unit) = (usual, wanted.map_or(preferred, Unit::in_header));
        table.unit = self.unit.map(Unit::label).or(wanted.map(String::from));
        match (usual.or(preferred), wanted) {
            (Some(own), Some(wanted)) if self.unit.and_then(|unit| own.ratio(unit)).is_none() => {
                return Err(unknown_value(
                    "unit",
                    wanted,
                    &format!("a unit that {} can be converted to", quote(&own.label())),
                ));
            }
            (Some(own), _) if usual.is_some() && Some(own) != self.unit => {
                table.note(format!(
                    "Times are converted from {} to {}.",
                    own.label(),
                    table.unit.as_deref().unwrap_or_default()
                ));
            }
            _ => self.usual_unit = usual.or(self.unit),
        }
        Ok(())
    }

    pub fn text(&self, row: usize, column: &Column) -> &'a str {
        self.columns.sheet.cell(row, column.index)
    }

    pub fn error(&self, code: &str, row: usize, column: &Column, message: &str) -> Error {
        self.columns.sheet.error(code, row, column.index, message)
    }

    /// An error about the cell's text, which `problem` follows.
    pub fn bad_cell(&self, code: &str, row: usize, column: &Column, problem: &str) -> Error {
        if self.text(row, column) == UNCALCULATED {
            return self.uncalculated(row, column);
        }
        self.error(code, row, column, &format!("{} {problem}", quote(&shown(self.text(row, column)))))
    }

    fn uncalculated(&self, first: usize, column: &Column) -> Error {
        let digit = |place: usize| char::from(b'A' + (place % 26) as u8);
        let letters: String =
            [(column.index / 26).checked_sub(1), Some(column.index)].into_iter().flatten().map(digit).collect();
        let name = |row: usize| format!("{letters}{}", self.columns.sheet.line(row));
        let last = self.columns.rows().filter(|&row| self.text(row, column) == UNCALCULATED).last().unwrap_or(first);
        let cells = if last == first {
            format!("{} holds a formula", name(first))
        } else {
            format!("{} to {} hold formulas", name(first), name(last))
        };
        let message = format!(
            "{cells} with no saved value. Open the workbook in a spreadsheet program, let it calculate, and save it."
        );
        self.error("uncalculated-formula", first, column, &message)
    }

    pub fn empty(&self, row: usize, column: &Column) -> Error {
        let problem = match self.text(row, column) {
            "" => "is empty".into(),
            text => format!("has {} and no value", quote(text)),
        };
        let message = format!("{} {problem}. Fill it in, or remove the line.", column.quoted());
        self.error("missing-value", row, column, &message)
    }

    fn not_a_number(&self, row: usize, column: &Column) -> Error {
        self.bad_cell("not-a-number", row, column, "is not a number. Correct it, or remove the line.")
    }

    /// The cell's number and what is written round it, or `None` if it is blank.
    pub fn measure(&self, row: usize, column: &Column) -> Result<Option<(f64, Measure<'a>)>> {
        let text = self.text(row, column);
        let plain = numbers::parse(text, self.mark).map(|number| (number, Measure::plain(text)));
        match plain.or_else(|| {
            Measure::parse(text).and_then(|measure| Some((numbers::parse(measure.number, self.mark)?, measure)))
        }) {
            Some((number, measure)) if number >= 0.0 => Ok(Some((number.abs(), measure))),
            Some(_) => Err(self.bad_cell("out-of-range", row, column, "is negative. Correct it.")),
            None if is_blank(text) => Ok(None),
            None => Err(self.not_a_number(row, column)),
        }
    }

    /// A plain number of either sign, or `None` if the cell is blank or there is no such column.
    pub fn signed(&self, row: usize, column: Option<&Column>) -> Result<Option<f64>> {
        let Some(column) = column.filter(|column| !is_blank(self.text(row, column))) else { return Ok(None) };
        numbers::parse(self.text(row, column), self.mark).map(Some).ok_or_else(|| self.not_a_number(row, column))
    }

    /// A number that is not marked as censored, with its suffix.
    pub fn uncensored(&self, row: usize, column: &Column) -> Result<Option<(f64, Suffix)>> {
        match self.measure(row, column)? {
            Some((_, measure)) if measure.state.is_some() || measure.is_starred => Err(self.not_a_number(row, column)),
            found => Ok(found.map(|(number, measure)| (number, measure.suffix))),
        }
    }

    /// A count, or `None` if the cell is blank or there is no such column.
    pub fn whole(&self, row: usize, column: Option<&Column>) -> Result<Option<f64>> {
        let Some(column) = column else { return Ok(None) };
        match self.uncensored(row, column)? {
            Some((number, Suffix::None)) if number.fract() == 0.0 => self.unmerged(row, column).map(|()| Some(number)),
            Some(_) => Err(self.bad_cell("out-of-range", row, column, "is not a whole number. Correct it.")),
            None => Ok(None),
        }
    }

    /// A count that must be there if its column is.
    pub fn count(&self, row: usize, column: Option<&Column>) -> Result<Option<f64>> {
        column.map(|column| self.whole(row, Some(column))?.ok_or_else(|| self.empty(row, column))).transpose()
    }

    /// A merged count may be of each row that it covers, or of them all.
    pub fn unmerged(&self, row: usize, column: &Column) -> Result<()> {
        if !self.columns.sheet.merged_numbers.contains(&column.index) {
            return Ok(());
        }
        let message = format!(
            "{} has a number merged over several rows. Unmerge it, and give each row its own.",
            column.quoted()
        );
        Err(self.error("conflict", row, column, &message))
    }

    /// The unit of the cell's number, and the number in it.
    fn in_own_unit(&self, row: usize, column: &Column, number: f64, suffix: Suffix) -> Result<(f64, Option<Unit>)> {
        let listed = self.listed_unit(row, column, suffix)?;
        let (headed, usual) = (listed.or(column.heading.unit), stated_unit(column));
        let mixed = || {
            self.bad_cell(
                "conflict",
                row,
                column,
                "has no clear unit. Write the unit in the header, or beside every time.",
            )
        };
        match suffix {
            Suffix::None
                if headed.is_none()
                    && usual.is_some_and(|unit| unit == Unit::SECOND || column.values.has_mixed_units) =>
            {
                Err(mixed())
            }
            Suffix::None => Ok((number, headed.or(usual).or(self.usual_unit))),
            // 500s among plain numbers is a suspension as often as it is seconds.
            Suffix::Unit(Unit::SECOND)
                if headed.is_some_and(|unit| unit != Unit::SECOND) && !self.text(row, column).contains(' ') =>
            {
                Err(mixed())
            }
            Suffix::Unit(_) | Suffix::Clock { .. } if self.unit.is_none() => Err(mixed()),
            Suffix::Unit(unit) => Ok((number, Some(unit))),
            Suffix::Clock { fraction, has_seconds: false } if headed == Some(Unit::MINUTE) => {
                Ok((number + fraction, headed))
            }
            Suffix::Clock { fraction, .. } => Ok((number + fraction, Some(Unit::HOUR))),
            Suffix::Per(_) | Suffix::Percent => {
                Err(self.bad_cell("not-a-number", row, column, "is not a time. Correct it."))
            }
        }
    }

    pub fn life(&self, row: usize, column: &Column) -> Result<Option<Life>> {
        let Some((number, measure)) = self.measure(row, column)? else { return Ok(None) };
        let converted = |number: f64| match (self.in_own_unit(row, column, number, measure.suffix)?, self.unit) {
            ((number, Some(own)), Some(unit)) => own.convert(number, unit).ok_or_else(|| {
                let problem =
                    format!("is in {}, and other times are in {}. Use one kind of unit.", own.label(), unit.label());
                self.bad_cell("conflict", row, column, &problem)
            }),
            ((number, _), _) => Ok(number),
        };
        let from = measure.from.map(|from| {
            numbers::parse(from, self.mark).ok_or_else(|| self.not_a_number(row, column)).and_then(converted)
        });
        Ok(Some(Life {
            time: converted(number)?,
            from: from.transpose()?,
            state: measure.state,
            is_starred: measure.is_starred,
        }))
    }

    /// A time that is not marked as censored, or `None` if the cell is blank or there is no such column.
    pub fn time(&self, row: usize, column: Option<&Column>) -> Result<Option<f64>> {
        let Some(column) = column else { return Ok(None) };
        match self.life(row, column)? {
            Some(life) if life.state.is_some() || life.is_starred => Err(self.not_a_number(row, column)),
            life => Ok(life.map(|life| life.time)),
        }
    }
}
