//! One unit a row, with its time of failure if it failed, beside how long it was watched.

use crate::error::Result;
use crate::import::cells::heading::Topic;
use crate::import::cells::numbers::is_blank;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::{claims, gather};
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::life::{Row, State};

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    (columns.options.time.is_none() && claim.best(Role::State, Fit::Likely).is_none()).then_some(())?;
    let times_failures = |column: &Column| {
        let Column { heading, values, .. } = column;
        let is_named = heading.is(&[Topic::Time]) && (heading.mentions(Topic::Failures) || heading.says("ttf"));
        match columns.fit(column, Role::Failures) {
            _ if values.blanks == 0 || !values.has_numbers() => Fit::No,
            Fit::Chosen if heading.mentions(Topic::Time) => Fit::Chosen,
            _ if is_named && column.setting.is_none() && !columns.is_settled(Role::Failures) => Fit::Named,
            _ => Fit::No,
        }
    };
    let failures = claim.take_among(Role::Failures, claim.best_by(Fit::Named, times_failures)?)?;
    // Two separate lists, of failures and of suspensions, have their blanks at the foot and no unit's name.
    let has_inner_blank = columns.cells(failures.index).skip_while(|cell| !is_blank(cell)).any(|cell| !is_blank(cell));
    let is_named = claim.free().any(|column| column.is_label() && !column.values.is_counting());
    let times_watch = |column: &Column| match columns.fit(column, Role::Suspensions) {
        _ if column.values.blanks > 0 || !columns.are_ordered(failures, column) => Fit::No,
        Fit::Named if column.heading.mentions(Topic::Time) && (has_inner_blank || is_named) => Fit::Named,
        _ => columns.fit(column, Role::Time),
    };
    let watched = claim.take_among(Role::Time, claim.best_by(Fit::Named, times_watch)?)?;
    claim.guesses.extend((!has_inner_blank && !is_named && watched.setting.is_none()).then_some(watched.index));
    claims::count(claim);
    claims::component(claim);
    Some(())
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::Failures, Role::Time], table)?;
    let reader = &*reader;
    let (Some(failures), Some(watched)) = (reader.column(Role::Failures), reader.column(Role::Time)) else {
        unreachable!("claimed")
    };
    table.note(format!("A unit with nothing under {} is suspended at its {}.", failures.quoted(), watched.quoted()));
    gather::read(reader, table, &|row, rows| {
        let (time, state) = match reader.time(row, Some(failures))? {
            Some(time) => (time, State::Failed),
            None => (reader.time(row, Some(watched))?.ok_or_else(|| reader.empty(row, watched))?, State::Suspended),
        };
        let count = reader.count(row, reader.column(Role::Count))?;
        rows.extend((count != Some(0.0)).then_some(Row { time, state, from: None, count }));
        Ok(())
    })
}
