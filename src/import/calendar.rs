//! Reads the dates of a table, all with the day and the month in one order.

use super::cells::dates::{self, Order, Written};
use super::cells::numbers::{is_blank, parse_loosely};
use super::cells::states::{is_two_faced, key, meaning};
use super::columns::Column;
use super::options::Role;
use super::reader::Reader;
use crate::error::Result;
use crate::life::State;
use crate::unit::Unit;

pub struct Calendar(Order);

impl Calendar {
    pub fn new(reader: &Reader, roles: &[Role]) -> Result<Self> {
        let cells =
            roles.iter().flat_map(|&role| reader.all(role)).flat_map(|column| reader.columns.cells(column.index));
        dates::order(cells, reader.options.date_order.as_deref()).map(Self)
    }

    /// `None` if the cell is blank, or says that the unit is still in service, or there is no such column.
    pub fn moment(&self, reader: &Reader, row: usize, column: Option<&Column>) -> Result<Option<f64>> {
        let Some(column) = column.filter(|column| !is_blank(reader.text(row, column))) else { return Ok(None) };
        let text = reader.text(row, column);
        let is_in_service =
            || meaning(text) == Some(State::Suspended) && !is_two_faced(text) && key(text) != "withdrawn";
        if reader.role(column) == Some(Role::Ended) && !text.starts_with(char::is_numeric) && is_in_service() {
            return Ok(None);
        }
        let moment = Written::parse(text)
            .or_else(|| Written::from_number(parse_loosely(text)?))
            .and_then(|written| written.moment(self.0));
        moment.map(Some).ok_or_else(|| {
            reader.bad_cell("not-a-date", row, column, "is not a date. Write it as 2022-04-01, or empty the cell.")
        })
    }

    /// A date from outside the table, which need not keep the table's order.
    pub fn unmistakable(&self, written: Written) -> Option<f64> {
        let mut moments = [Order::Day, Order::Month].into_iter().filter_map(|order| written.moment(order));
        let first = moments.next();
        first.filter(|first| moments.all(|other| other == *first))
    }

    /// The time between two moments, to the second.
    pub fn span(start: f64, end: f64, unit: Option<Unit>) -> f64 {
        let seconds = Unit::DAY.convert(end - start, Unit::SECOND).unwrap_or_default().round();
        seconds / unit.and_then(|unit| unit.ratio(Unit::SECOND)).unwrap_or(1.0)
    }
}
