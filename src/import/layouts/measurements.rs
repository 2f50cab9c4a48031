//! One measurement a row: of a margin, with its limits; or of stress and of strength, side by side.

use crate::error::Result;
use crate::import::cells::numbers::is_blank;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::groups::Group;
use crate::import::layout::Layout;
use crate::import::lives::gather::store_components;
use crate::import::options::{Content, Role, Stated};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, MarginData, Measurements, StressStrengthData};

pub const MARGIN: Layout = Layout { content: Content::Components, claim: claim_margin, read: read_margin };
pub const STRESS_STRENGTH: Layout = Layout { content: Content::Components, claim: claim_both, read: read_both };

/// Where the caller has said that the table is a margin, plainer words will do for a limit.
const LIMITS: [(Role, &str); 2] = [(Role::LowerLimit, "lower min minimum"), (Role::UpperLimit, "upper max maximum")];

/// Unless the caller says what it holds, a table that also has times or outcomes is of lives or tests.
fn is_of_tests(claim: &Claim) -> bool {
    [Role::Time, Role::Trials, Role::Failures, Role::Rate, Role::Mtbf]
        .iter()
        .any(|&role| claim.best(role, Fit::Named).is_some())
}

/// Names that never repeat are those of the specimens.
fn claim_names(claim: &mut Claim) {
    let columns = claim.columns;
    let fit = |column: &Column| {
        if column.values.is_distinct && column.setting.is_none() {
            Fit::No
        } else {
            columns.fit(column, Role::Component)
        }
    };
    claim.best_by(Fit::Named, fit).and_then(|best| claim.take_among(Role::Component, best));
}

fn claim_margin(claim: &mut Claim) -> Option<()> {
    let (columns, is_stated) = (claim.columns, claim.columns.options.states(Stated::Margin));
    for (role, words) in LIMITS {
        let is_plain = |column: &Column| is_stated && column.setting.is_none() && column.heading.says(words);
        let fit = |column: &Column| if is_plain(column) { Fit::Named } else { columns.fit(column, role) };
        claim.best_by(Fit::Named, fit).and_then(|best| claim.take_among(role, best));
    }
    let has_limit = LIMITS.iter().any(|&(role, _)| claim.has(role));
    (is_stated || columns.is_settled(Role::Measurement) || (has_limit && !is_of_tests(claim))).then_some(())?;
    claim_names(claim);
    claim.take(Role::Measurement, Fit::Possible)?;
    claim.take(Role::Count, Fit::Named);
    claim.score += Fit::Chosen as u32;
    Some(())
}

fn claim_both(claim: &mut Claim) -> Option<()> {
    let (columns, is_stated) = (claim.columns, claim.columns.options.states(Stated::StressStrength));
    (is_stated || columns.is_settled(Role::Strength) || !is_of_tests(claim)).then_some(())?;
    claim_names(claim);
    let roles = [Role::Strength, Role::Stress];
    for role in roles {
        claim.take(role, Fit::Named);
    }
    for role in roles {
        if !claim.has(role) {
            claim.take_among(role, claim.best(Role::Measurement, Fit::Possible).filter(|_| is_stated)?);
        }
    }
    claim.score += Fit::Chosen as u32;
    Some(())
}

fn read_margin(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let (Some(column), mut total) = (reader.column(Role::Measurement), 0.0) else { unreachable!("claimed") };
    let groups = reader.by_component(|row, margins: &mut Vec<MarginData>| {
        margins.resize_with(1, MarginData::default);
        let MarginData { values, lower, upper, .. } = &mut margins[0];
        let (value, count) =
            (reader.signed(row, Some(column))?, reader.count(row, reader.column(Role::Count))?.unwrap_or(1.0));
        total += count;
        if total > crate::limits::ROWS as f64 {
            return Err(reader.error(
                "limit",
                row,
                column,
                "there are more than 1,000,000 measurements. Enter their count, mean and sd.",
            ));
        }
        values
            .get_or_insert_default()
            .extend(std::iter::repeat_n(value.ok_or_else(|| reader.empty(row, column))?, count as usize));
        for (limit, column) in [(lower, reader.column(Role::LowerLimit)), (upper, reader.column(Role::UpperLimit))] {
            match (reader.signed(row, column)?, column) {
                (Some(own), Some(column)) if limit.is_some_and(|first| first != own) => {
                    let problem =
                        "is not the limit of the rows above. Add a column that names each quantity as a component.";
                    return Err(reader.bad_cell("conflict", row, column, problem));
                }
                (own, _) => *limit = limit.or(own),
            }
        }
        Ok(())
    })?;
    store_components(
        groups.into_iter().filter_map(|mut group| Some((group.name, Data::Margin(group.items.pop()?)))),
        table,
    );
    Ok(())
}

/// The two samples may differ in size, so the shorter may end in blanks. One before its end is a lost value.
fn read_both(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let groups = reader.by_component(|row, rows| {
        rows.push(row);
        Ok(())
    })?;
    let sample = |rows: &[usize], role: Role| -> Result<Measurements> {
        let Some(column) = reader.column(role) else { unreachable!("claimed") };
        let size = rows.iter().rposition(|&row| !is_blank(reader.text(row, column))).map_or(1, |last| last + 1);
        let value = |&row: &usize| reader.signed(row, Some(column))?.ok_or_else(|| reader.empty(row, column));
        Ok(Measurements {
            values: Some(rows[..size].iter().map(value).collect::<Result<_>>()?),
            ..Measurements::default()
        })
    };
    let samples = |Group { name, items, .. }: Group<usize>| {
        let (stress, strength) = (sample(&items, Role::Stress)?, sample(&items, Role::Strength)?);
        Ok((name, Data::StressStrength(StressStrengthData { model: None, stress, strength })))
    };
    store_components(groups.into_iter().map(samples).collect::<Result<Vec<_>>>()?.into_iter(), table);
    table.note("Stress and strength are read as two separate samples in one unit, and not as pairs.");
    Ok(())
}
