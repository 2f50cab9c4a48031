//! A column that gives each row's unit, and the columns that it speaks for.

use super::cells::heading::Topic;
use super::cells::measure::Suffix;
use super::cells::numbers::is_blank;
use super::columns::Column;
use super::options::Role;
use super::reader::Reader;
use crate::error::Result;
use crate::unit::Unit;

const LIVES: [Role; 3] = [Role::Rate, Role::Mtbf, Role::Time];
const REPAIRS: [Role; 2] = [Role::Mean, Role::Sd];

pub fn is_for_repairs(units: &Column) -> bool {
    [Topic::Mttr, Topic::Repair].iter().any(|&topic| units.heading.mentions(topic))
}

impl<'a> Reader<'a> {
    fn headed_unit(&self, column: &Column) -> Option<Unit> {
        if self.role(column) == Some(Role::Rate) { Unit::of_rate(&column.name) } else { column.heading.unit }
    }

    /// A parts list may have both lives and repair times, each in its own unit.
    fn units_for(&self, column: &Column) -> Option<&'a Column<'a>> {
        let first = self.column(Role::Unit)?;
        let first_of = |roles: &[Role]| roles.iter().find_map(|&role| self.column(role));
        let (Some(lives), Some(repairs)) = (first_of(&LIVES), first_of(&REPAIRS)) else { return Some(first) };
        let is_repair = self.role(column).is_some_and(|role| REPAIRS.contains(&role));
        let other = if is_repair { lives } else { repairs };
        let speaks_for_it = |units: &&Column| {
            let is_for_lives = [Topic::Rate, Topic::Mtbf].iter().any(|&topic| units.heading.mentions(topic));
            match (self.headed_unit(column), self.headed_unit(other)) {
                _ if is_for_repairs(units) || is_for_lives => is_repair == is_for_repairs(units),
                (Some(_), None) => false,
                (None, Some(_)) => true,
                // A unit follows its number.
                _ => !(other.index < units.index && units.index < column.index),
            }
        };
        self.all(Role::Unit).find(speaks_for_it)
    }

    /// The unit that the row lists for this column: for a rate, the exposure that it is per.
    pub fn listed_unit(&self, row: usize, column: &Column, suffix: Suffix) -> Result<Option<Unit>> {
        let Some(units) = self.units_for(column) else { return Ok(None) };
        let (text, headed) = (self.text(row, units), self.headed_unit(column));
        let is_rate = self.role(column) == Some(Role::Rate);
        let problem = |code, words: &str| Err(self.bad_cell(code, row, units, words));
        match if is_rate { Unit::of_rate(text) } else { Unit::parse(text) } {
            _ if text == "d" && (is_rate || self.has(Role::Failures) && self.has_names()) => {
                problem("conflict", "may be days or demands. Spell it out.")
            }
            Some(listed) if headed.is_some_and(|headed| headed != listed) => {
                problem("conflict", &format!("is not the unit in the header {}. Correct one.", column.quoted()))
            }
            // A rate with no unit becomes a question.
            None if headed.is_some() || suffix != Suffix::None || (is_rate && is_blank(text)) => Ok(None),
            None if is_blank(text) && units.values.level_count() == 1 => Ok(Unit::parse(units.values.sample[0])),
            None if is_blank(text) => Err(self.empty(row, units)),
            None => {
                problem("conflict", &format!("is not a unit of {} that is known here. Correct it.", column.quoted()))
            }
            listed => Ok(listed),
        }
    }

    /// Whether the row's rate is listed as a plain time, as an MTBF would be.
    pub fn lists_plain_time(&self, row: usize, column: &Column) -> bool {
        let plain = self.units_for(column).map(|units| self.text(row, units)).filter(|text| !text.contains('/'));
        plain.and_then(Unit::parse).is_some_and(Unit::is_time)
    }
}
