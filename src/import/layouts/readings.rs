//! Measurements of wear or drift over time. They are recognised only to be refused: their times are not lives.

use crate::error::Result;
use crate::import::cells::heading::Topic;
use crate::import::cells::measure::is_value;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::options::{Content, Role};
use crate::import::question::{counted, not_life_data};
use crate::import::reader::Reader;
use crate::import::table::Table;

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

/// Enough to outbid any layout that would take the times as lives.
const CONVINCED: u32 = 100;

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    let outcomes = [
        Role::State,
        Role::Mode,
        Role::Failures,
        Role::Suspensions,
        Role::Successes,
        Role::Repair,
        Role::Rate,
        Role::Mtbf,
        Role::From,
    ];
    outcomes.iter().all(|&role| claim.best(role, Fit::Likely).is_none()).then_some(())?;
    let varies = |column: &&Column| {
        column.setting.is_none()
            && column.values.is_number()
            && !column.is_label()
            && !column.values.is_constant()
            && !column.values.is_coded()
    };
    let is_unit = |column: &&Column| {
        column.heading.is(&[Topic::Label, Topic::Component])
            || (column.heading.topic.is_none() && (column.values.is_whole() || !column.values.is_number()))
    };
    let units = claim
        .free()
        .filter(is_unit)
        .find(|column| column.values.is_grouped() || column.values.levels.is_none() && !column.values.is_distinct);
    // Each unit a row, and each time of measuring a column.
    let is_across = claim.free().filter(varies).filter(|column| is_value(&column.name)).count() >= 3
        && columns.all[0].heading.is(&[Topic::Label, Topic::Component]);
    if !is_across {
        let time = claim.best(Role::Time, Fit::Likely).map(|best| best.1[0]).filter(|time| !time.values.is_censored)?;
        let others = claim
            .free()
            .filter(varies)
            .filter(|column| column.index != time.index && units.is_none_or(|units| units.index != column.index));
        // A test condition stays the same for a unit, and is one of a few. A reading is neither.
        let is_changing = |column: &&Column| {
            units.map_or(!column.values.is_grouped(), |units| !columns.follows(column.index, units.index))
        };
        let has_named = others
            .clone()
            .any(|column| column.heading.is(&[Topic::Measure]) && (units.is_none() || is_changing(&column)));
        let unnamed = others
            .filter(|column| {
                (column.heading.topic.is_none() || column.heading.is(&[Topic::Stress, Topic::Label]))
                    && !column.values.is_grouped()
            })
            .filter(is_changing);
        let starts_at_zero = time.values.least() == 0.0;
        let is_scheduled = time.values.is_grouped() || time.values.is_evenly_spaced(4) || starts_at_zero;
        let is_plain = has_named && (is_scheduled || (units.is_some_and(|units| units.heading.is(&[Topic::Label]))));
        let is_implied = is_scheduled
            && unnamed.filter(|column| !column.values.is_whole() || units.is_some()).count()
                > usize::from(units.is_none() && !starts_at_zero);
        (is_plain || is_implied).then_some(())?;
    }
    units.inspect(|units| claim.give(units, Role::Component, Fit::No));
    claim.score += CONVINCED;
    Some(())
}

fn read(reader: &mut Reader, _: &mut Table) -> Result<()> {
    let units = reader.column(Role::Component).and_then(|units| units.values.levels.as_ref());
    let of = units.map_or(String::new(), |units| format!(" of {}", counted(units.len(), "unit")));
    let remedy = "None of its times is a failure. Give the time at which each unit crossed its limit. If the times are lives after all, set each column of readings to \"ignore\".";
    Err(not_life_data(&format!("wear or degradation readings{of}, taken over time"), remedy))
}
