//! A log of outages: when each began and when it was repaired. The repair time is the difference.

use super::repairs::store;
use crate::error::Result;
use crate::import::calendar::Calendar;
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::claims;
use crate::import::options::{Content, Role, Use};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::unit::Unit;

pub const LAYOUT: Layout = Layout { content: Content::Repair, claim, read };

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    let dated = |role: Role, topics: [Topic; 2]| {
        move |column: &Column| match &column.setting {
            _ if !column.is_dates() => Fit::No,
            Some(setting) if *setting == Use::Role(role) => Fit::Chosen,
            None if topics.iter().any(|&topic| column.heading.mentions(topic)) => Fit::Named,
            _ => Fit::No,
        }
    };
    let is_of_repairs = columns.options.content.is_some()
        || claim.free().any(|column| column.is_dates() && column.heading.mentions(Topic::Repair));
    let has_more = claim.free().any(|column| {
        columns.fit(column, Role::Repair) > Fit::No
            || (column.is_dates() && column.heading.mentions(Topic::Installed) && !column.heading.mentions(Topic::From))
    });
    (is_of_repairs && !has_more).then_some(())?;
    claim.take_among(Role::From, claim.best_by(Fit::Named, dated(Role::From, [Topic::Failures, Topic::From]))?);
    claim.take_among(Role::To, claim.best_by(Fit::Named, dated(Role::To, [Topic::Repair, Topic::To]))?);
    claims::component(claim);
    Some(())
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.set_unit(None, Some(Unit::HOUR), table)?;
    let calendar = Calendar::new(reader, &[Role::From, Role::To])?;
    let (Some(from), Some(to)) = (reader.column(Role::From), reader.column(Role::To)) else { unreachable!("claimed") };
    let groups = reader.by_component(|row, times| {
        let moment = |column| calendar.moment(reader, row, Some(column))?.ok_or_else(|| reader.empty(row, column));
        let (start, end) = (moment(from)?, moment(to)?);
        if end < start {
            return Err(reader.error(
                "conflict",
                row,
                to,
                "the repair ends before it starts. Correct one of its dates.",
            ));
        }
        times.push(Calendar::span(start, end, reader.unit()));
        Ok(())
    })?;
    table.note(format!("Each repair lasts from {} to {}.", from.quoted(), to.quoted()));
    store(groups, table);
    Ok(())
}
