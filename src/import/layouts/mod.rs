//! The layouts compete to explain a table, and the one whose roles suit its columns best reads it.

mod components;
mod counts;
mod intervals;
mod measurements;
mod outages;
mod quotes;
mod rates;
mod readings;
mod repairs;
mod service;
mod times;
mod trials;
mod two_columns;
mod watched;

use super::cells::heading::{Heading, Topic};
use super::claim::Claim;
use super::columns::{Column, Columns};
use super::fit::Fit;
use super::layout::Layout;
use super::options::{Role, Stated};
use super::question::not_life_data;
use crate::error::{Error, Result};

/// Of two with the same score, the earlier wins.
const LAYOUTS: [&Layout; 14] = [
    &readings::LAYOUT,
    &components::LAYOUT,
    &repairs::TIMES,
    &repairs::SUMMARIES,
    &outages::LAYOUT,
    &intervals::LAYOUT,
    &watched::LAYOUT,
    &two_columns::LAYOUT,
    &counts::LAYOUT,
    &times::LAYOUT,
    &service::LAYOUT,
    &trials::LAYOUT,
    &measurements::MARGIN,
    &measurements::STRESS_STRENGTH,
];
/// A table on its side has fewer rows than this: one for each field.
const TOO_MANY_FIELDS: usize = 6;

pub fn choose<'a>(columns: &'a Columns<'a>) -> Result<(&'static Layout, Claim<'a>)> {
    refuse_sideways(columns)?;
    refuse_parameters(columns)?;
    let bid = |layout: &'static Layout| {
        let mut claim = Claim::new(columns);
        (layout.claim)(&mut claim).map(|()| (layout, claim))
    };
    let suited: &[&'static Layout] = match columns.options.stated()? {
        Some(Stated::Margin) => &[&measurements::MARGIN],
        Some(Stated::StressStrength) => &[&measurements::STRESS_STRENGTH],
        Some(Stated::Combined | Stated::BlockTests) => &[&components::LAYOUT],
        Some(Stated::Growth) => &[&times::LAYOUT],
        None => &LAYOUTS,
    };
    let allowed =
        suited.iter().copied().filter(|layout| columns.options.content.is_none_or(|content| content == layout.content));
    let (layout, mut claim) =
        allowed.filter_map(bid).rev().max_by_key(|each| each.1.score).ok_or_else(|| unexplained(columns))?;
    claim.obstacle.take().map_or(Ok((layout, claim)), Err)
}

/// A table whose fields run down its first column.
fn refuse_sideways(columns: &Columns) -> Result<()> {
    let topics: Vec<Option<Topic>> =
        columns.cells(0).take(TOO_MANY_FIELDS).map(|cell| Heading::new(cell).topic).collect();
    let is_field = |topic: &Option<Topic>| {
        matches!(
            topic,
            Some(
                Topic::Time
                    | Topic::State
                    | Topic::Count
                    | Topic::Trials
                    | Topic::Failures
                    | Topic::Suspensions
                    | Topic::Successes
                    | Topic::Rate
                    | Topic::Mtbf
            )
        )
    };
    let is_named_across = columns.all.iter().skip(1).any(|column| is_field(&column.heading.topic));
    let is_of_states =
        columns.all[0].values.all_levels(|cell| super::cells::states::meaning(cell).is_some()) && columns.all.len() < 4;
    if columns.all.len() > 2
        && topics.len() < TOO_MANY_FIELDS
        && topics.iter().all(is_field)
        && columns.all[0].values.is_distinct
        && columns.all[0].values.numbers.is_empty()
        && !is_named_across
        && !is_of_states
    {
        return Err(not_life_data(
            "on its side, with one field a row",
            "Transpose it, so that each field is a column.",
        ));
    }
    Ok(())
}

/// A list of parts whose lives have already been fitted.
fn refuse_parameters(columns: &Columns) -> Result<()> {
    let has = |role: Role| columns.all.iter().any(|column| columns.fit(column, role) >= Fit::Named);
    let is_parameter = |column: &&Column| {
        let is_b_life = ["b10", "l10"].iter().any(|start| column.name.to_lowercase().starts_with(start));
        let is_named = is_b_life || column.heading.says("eta η beta β shape characteristic_life");
        is_named && column.setting.is_none() && column.values.is_number()
    };
    let is_listed = |column: &Column| columns.fit(column, Role::Component) == Fit::Named && column.values.is_distinct;
    let has_evidence = [Role::State, Role::Failures, Role::Successes].into_iter().chain(rates::ROLES).any(has);
    match columns.all.iter().find(is_parameter) {
        Some(parameter) if !has_evidence && columns.all.iter().any(is_listed) => Err(not_life_data(
            &format!("a list of fitted lives, with {} for each part", parameter.quoted()),
            "Import the lives that they were fitted to, or give each part's reliability over the mission.",
        )),
        _ => Ok(()),
    }
}

fn unexplained(columns: &Columns) -> Error {
    let wanted = match columns.options.stated() {
        Ok(Some(Stated::Margin)) => Some("a column of measurements"),
        Ok(Some(Stated::StressStrength)) => Some("a column of stresses and one of strengths"),
        Ok(Some(Stated::Combined | Stated::BlockTests)) => {
            Some("one test a row, with its failures and its trials or time")
        }
        _ => None,
    };
    if let Some(wanted) = wanted {
        return Error::new(
            "missing-column",
            "evidence",
            format!("The table needs {wanted}. Name the columns in a header, or give them their roles."),
        );
    }
    if let Some(dates) = columns.all.iter().find(|column| column.is_dates()) {
        let seems = format!("a log of events by date, under {}", dates.quoted());
        return not_life_data(
            &seems,
            "A life needs the date of entering service and the date of failure, or a column of times.",
        );
    }
    let message = "No column holds the time, or a component's trials or failure rate. Add one and name it in a header, or give a column that role.";
    Error::new("missing-column", Role::Time.word(), message)
}
