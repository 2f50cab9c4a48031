//! One time a row, with its state, its count and its component if there are columns for them.

use crate::error::Result;
use crate::import::cells::heading::Topic;
use crate::import::cells::numbers::is_blank;
use crate::import::cells::states::is_pass;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::states::{Given, States};
use crate::import::lives::{claims, gather};
use crate::import::options::{Content, Role, one_of};
use crate::import::question::{counted, question};
use crate::import::reader::{Life, Reader};
use crate::import::table::Table;
use crate::life::{Row, State};

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

/// The keys in `states` for a starred time, and for the longest time of a table with no states.
const STARRED: &str = "starred";
const LONGEST: &str = "longest";

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    claims::state(claim);
    let is_spread = columns.options.time.as_ref().is_some_and(|time| time.text() == "all");
    let (fit, rivals) = if is_spread {
        claim.best_by(Fit::Weak, |column| columns.natural_fit(column, Role::Time).min(Fit::Possible))?
    } else {
        claim.best(Role::Time, Fit::Weak)?
    };
    let has_state = claim.has(Role::State) || claim.has(Role::Mode);
    if is_spread {
        rivals.iter().for_each(|column| claim.give(column, Role::Time, Fit::Chosen));
    } else {
        if rivals.len() > 1 && !has_state {
            claim.ask(claim.which(Role::Time, &rivals, Some(("all", "all of them, as one sample"))));
        }
        // Units pass or fail against a reading as often as against a time.
        let is_of_trials =
            fit == Fit::Possible && claim.column(Role::State).is_some_and(|state| state.values.any(is_pass));
        let time = claim.take_among(Role::Time, (if is_of_trials { Fit::Weak } else { fit }, rivals))?;
        if !time.values.is_censored {
            claims::unnamed_state(claim);
        }
    }
    claims::count(claim);
    claims::component(claim);
    claim.take(Role::Unit, Fit::Named);
    Some(())
}

/// The state that a column and the marks beside a time agree on.
fn agreed(
    reader: &Reader,
    (row, column): (usize, &Column),
    life: Life,
    stated: Option<State>,
) -> Result<Option<State>> {
    match (life.state, stated) {
        (None, Some(State::FailedBetween)) => Err(reader.error(
            "missing-column",
            row,
            column,
            "an interval needs its start. Add a column headed \"from\".",
        )),
        (Some(marked), Some(stated)) if marked != stated && (stated != State::Failed || marked == State::Suspended) => {
            Err(reader.bad_cell("conflict", row, column, "does not agree with its state. Correct one of them."))
        }
        (marked, stated) => Ok(marked.or(stated)),
    }
}

/// The longest time, if so many units share it that the test was probably stopped there.
fn likely_stop(reader: &Reader, time: &Column, given: &Given, table: &mut Table) -> Result<Option<(f64, State)>> {
    const SUSPICIOUS_TIE: f64 = 3.0;
    let (mut longest, mut tied, mut units) = (0.0, 0.0, 0.0);
    for row in reader.columns.rows() {
        let (Some(life), count) =
            (reader.life(row, time)?, reader.count(row, reader.column(Role::Count))?.unwrap_or(1.0))
        else {
            continue;
        };
        (longest, tied) = if life.time > longest {
            (life.time, count)
        } else {
            (longest, tied + if life.time == longest { count } else { 0.0 })
        };
        units += count;
    }
    let others = (units - tied) / (time.values.level_count().saturating_sub(1).max(1) as f64);
    if given.get(LONGEST).is_none() && tied >= SUSPICIOUS_TIE && tied >= SUSPICIOUS_TIE * others {
        let message = format!(
            "No column gives a state, so the {} at the longest time, {longest}, are read as failures.",
            counted(tied as usize, "unit")
        );
        table.doubt(
            "guessed-state",
            message,
            given.question(LONGEST, "Did they fail then, or was the test stopped?".into(), 2),
        );
    }
    Ok(given.get(LONGEST).map(|state| (longest, state)))
}

#[derive(Clone, Copy, PartialEq)]
enum Found {
    Exact,
    SinceLast,
    Once,
}

/// A failure found at an inspection came some time before it.
fn found(reader: &Reader, time: &Column, table: &mut Table) -> Result<Found> {
    let words = [("exact", Found::Exact), ("readouts", Found::SinceLast), ("once", Found::Once)];
    let chosen = one_of("counted", reader.options.counted.as_deref(), &words)?;
    let is_stated = reader.column(Role::State).is_some_and(|state| state.values.has_state(State::FailedBefore))
        || time.values.is_censored;
    if chosen.is_none() && time.heading.mentions(Topic::Inspection) && !is_stated {
        let message =
            format!("Failures are read as exact, but {} seems to hold the times of inspections.", time.quoted());
        let choices = [
            ("readouts", "Since the inspection before"),
            ("once", "At any time before: each unit was inspected once"),
            ("exact", "Exactly then"),
        ];
        table.doubt("inspections", message, question("counted", "When did those units fail?", choices));
    }
    Ok(chosen.unwrap_or(Found::Exact))
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::Time], table)?;
    let (reader, given) = (&*reader, Given::new(reader.options)?);
    let times: Vec<&Column> = reader.all(Role::Time).collect();
    let (states, counts, found) =
        (States::new(reader, table)?, reader.column(Role::Count), found(reader, times[0], table)?);
    let mut stop = None;
    if states.is_none() && times.iter().all(|time| !time.values.is_censored) {
        table.note("No column gives a state, so every time is read as a failure.");
        stop = likely_stop(reader, times[0], &given, table)?;
    }
    if states.is_none()
        && given.get(STARRED).is_none()
        && times.iter().any(|time| reader.columns.cells(time.index).any(|cell| cell.len() > 1 && cell.ends_with('*')))
    {
        table.doubt(
            "guessed-state",
            "A time with a star is read as a suspension.".into(),
            given.question(STARRED, "What does a star mean?".into(), 2),
        );
    }
    if times.len() > 1 {
        table.caveats.push(format!("The times in {} are pooled as one sample.", counted(times.len(), "column")));
    }
    let mut readouts = Vec::new();
    if found == Found::SinceLast {
        readouts = reader
            .columns
            .rows()
            .filter_map(|row| reader.time(row, Some(times[0])).transpose())
            .collect::<Result<_>>()?;
        readouts.sort_by(f64::total_cmp);
    }
    // Beside a longer sample, or in a block of times, a column may end early.
    let may_end_early = times.len() > 1
        || reader
            .columns
            .all
            .iter()
            .any(|other| reader.role(other).is_none() && reader.columns.natural_fit(other, Role::Time) > Fit::No);
    let is_empty = |row: usize| {
        [Role::State, Role::Mode, Role::Count]
            .iter()
            .all(|&role| reader.all(role).all(|column| is_blank(reader.text(row, column))))
    };
    gather::read(reader, table, &|row, rows| {
        for &column in &times {
            let life = reader.life(row, column)?;
            let count =
                if life.is_none() && may_end_early && is_empty(row) { Some(0.0) } else { reader.count(row, counts)? };
            if count == Some(0.0) {
                continue;
            }
            let life = life.ok_or_else(|| reader.empty(row, column))?;
            let stated = states.as_ref().map(|states| states.at(reader, row)).transpose()?;
            let starred = life.is_starred.then(|| given.get(STARRED).unwrap_or(State::Suspended));
            let stopped = stop.filter(|stop| stop.0 == life.time).map(|stop| stop.1);
            let state = agreed(reader, (row, column), life, stated)?.or(starred).or(stopped).unwrap_or(State::Failed);
            let last_readout = || readouts[..readouts.partition_point(|&readout| readout < life.time)].last().copied();
            let (state, from) = match (state, found) {
                (State::Failed, Found::SinceLast | Found::Once) => (State::FailedBetween, last_readout()),
                _ => (state, life.from),
            };
            let from = from.filter(|&from| from > 0.0);
            let state = if state == State::FailedBetween && from.is_none() { State::FailedBefore } else { state };
            rows.push(Row { time: life.time, state, from, count });
        }
        Ok(())
    })
}
