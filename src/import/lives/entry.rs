//! The age at which the watching of each unit began.

use crate::error::{CLEAN_DIGITS, Result, significant};
use crate::import::columns::Column;
use crate::import::options::Role;
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::life::{Row, State};

pub const CHOICES: [(&str, &str); 2] = [
    ("entry", "The age at which watching began; the time is the age at the end"),
    ("prior-age", "The age at which watching began; the time is counted from then"),
];

pub fn column<'a>(reader: &Reader<'a>) -> Option<&'a Column<'a>> {
    reader.column(Role::Entry).or(reader.column(Role::PriorAge))
}

pub fn note(reader: &Reader, table: &mut Table) {
    if let Some(column) = column(reader) {
        let blanks = if column.values.blanks > 0 { " A blank means from new." } else { "" };
        table.note(format!("{} is read as the age at which watching began.{blanks}", column.quoted()));
    }
}

/// Gives the entry age on this line of the sheet to the `lives` that were read from it.
pub fn apply(reader: &Reader, row: usize, lives: &mut [Row]) -> Result<()> {
    let Some(column) = column(reader) else { return Ok(()) };
    let Some(age) = reader.time(row, Some(column))?.filter(|&age| age > 0.0) else { return Ok(()) };
    for life in lives {
        if reader.role(column) == Some(Role::PriorAge) {
            life.time = significant(life.time + age, CLEAN_DIGITS);
        }
        let problem = match life.state {
            State::FailedBefore | State::FailedBetween => {
                "is an entry age, which a failure found at an inspection cannot have. Give the failure a time, or leave the column out."
            }
            _ if age > life.time || (age == life.time && life.state == State::Failed) => {
                "is an entry age, but is not before the unit's time. Correct it; or, if times are counted from the entry, give this \
                 column the role \"prior-age\"."
            }
            _ => {
                life.from = Some(age);
                continue;
            }
        };
        return Err(reader.bad_cell("conflict", row, column, problem));
    }
    Ok(())
}
