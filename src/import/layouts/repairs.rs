//! Repair times, one a row; or each component's count, mean and standard deviation.

use crate::error::Result;
use crate::evidence::repair::RepairData;
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::groups::Group;
use crate::import::layout::Layout;
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::{NamedRepair, Table};
use crate::limits;

pub const TIMES: Layout = Layout { content: Content::Repair, claim: claim_times, read: read_times };
pub const SUMMARIES: Layout = Layout { content: Content::Repair, claim: claim_summaries, read: read_summaries };

fn claim_times(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    if claim.take(Role::Repair, Fit::Named).is_none() {
        columns.options.content?;
        claim.take_among(Role::Repair, claim.best(Role::Time, Fit::Weak)?);
    }
    claim.take(Role::Count, Fit::Named);
    let is_names = |column: &Column| {
        columns.fit(column, Role::Component) >= if columns.has_header { Fit::Named } else { Fit::Possible }
    };
    let names = claim
        .best_by(Fit::Possible, |column| if is_names(column) { columns.fit(column, Role::Component) } else { Fit::No });
    names.and_then(|best| claim.take_among(Role::Component, best));
    claim.take(Role::Unit, Fit::Named);
    Some(())
}

pub fn store(groups: Vec<Group<f64>>, table: &mut Table) {
    if groups.iter().all(|group| group.name.is_empty()) {
        table.times = groups.into_iter().next().map(|group| group.items);
    } else {
        let named = |Group { name, items, .. }| NamedRepair {
            name,
            repair: RepairData { times: Some(items), ..RepairData::default() },
        };
        table.repairs = Some(groups.into_iter().map(named).collect());
    }
}

fn read_times(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::Repair], table)?;
    let (Some(column), mut total) = (reader.column(Role::Repair), 0.0) else { unreachable!("claimed") };
    let groups = reader.by_component(|row, times| {
        let count = reader.count(row, reader.column(Role::Count))?.unwrap_or(1.0);
        total += count;
        if total > limits::ROWS as f64 {
            return Err(reader.error(
                "limit",
                row,
                column,
                "there are more than 1,000,000 repairs. Give their count, mean and sd.",
            ));
        }
        times.extend(std::iter::repeat_n(
            reader.time(row, Some(column))?.ok_or_else(|| reader.empty(row, column))?,
            count as usize,
        ));
        Ok(())
    })?;
    store(groups, table);
    Ok(())
}

/// A mean with no standard deviation is taken as known, so it has no use for a count.
pub fn claim_summary(claim: &mut Claim) -> Option<()> {
    let mean = claim.take(Role::Mean, Fit::Named)?;
    if claim.take(Role::Sd, Fit::Named).is_some() {
        let columns = claim.columns;
        let fit = |column: &Column| {
            let counts_repairs =
                column.heading.is(&[Topic::Repair]) && column.values.is_whole() && column.setting.is_none();
            if counts_repairs { Fit::Named } else { columns.fit(column, Role::Count) }
        };
        claim.take_among(Role::Count, claim.best_by(Fit::Possible, fit)?);
    } else if !mean.heading.is(&[Topic::Mttr]) && mean.setting.is_none() {
        claim.guesses.push(mean.index);
    }
    Some(())
}

fn claim_summaries(claim: &mut Claim) -> Option<()> {
    claim_summary(claim)?;
    claim.take(Role::Component, Fit::Weak).map(|_| ())
}

/// `None` where the row has no mean.
pub fn summary(reader: &Reader, row: usize) -> Result<Option<RepairData>> {
    let Some(mean) = reader.time(row, reader.column(Role::Mean))? else { return Ok(None) };
    let sd = reader
        .column(Role::Sd)
        .map(|sd| reader.time(row, Some(sd))?.ok_or_else(|| reader.empty(row, sd)))
        .transpose()?;
    let count = reader.count(row, sd.and(reader.column(Role::Count)))?;
    Ok(Some(RepairData { count, mean: Some(mean), sd, ..RepairData::default() }))
}

fn read_summaries(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::Mean, Role::Sd], table)?;
    let Some(mean) = reader.column(Role::Mean) else { unreachable!("claimed") };
    let groups = reader.by_component(|row, repairs| {
        if !repairs.is_empty() {
            return Err(reader.error(
                "duplicate-name",
                row,
                mean,
                "this component is listed twice. Keep one line for it.",
            ));
        }
        repairs.push(summary(reader, row)?.ok_or_else(|| reader.empty(row, mean))?);
        Ok(())
    })?;
    table.repairs = Some(
        groups
            .into_iter()
            .filter_map(|Group { name, mut items, .. }| Some(NamedRepair { name, repair: items.pop()? }))
            .collect(),
    );
    Ok(())
}
