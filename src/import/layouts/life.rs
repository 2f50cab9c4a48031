//! Reads the rows of a table of lives.

use super::Cells;
use crate::error::{Result, quote};
use crate::evidence::life::{Row, State};
use crate::import::columns::Role;
use crate::import::{Preview, Table, TableOptions, states};
use crate::study::{Component, Data};

pub fn read(cells: &Cells, options: &TableOptions, mut preview: Preview) -> Result<Table> {
    let decode = |column: usize| {
        states::decode(cells.columns.cells(cells.sheet, column), &cells.columns.names[column], options, &mut preview)
    };
    let states = cells.column(Role::State).map(decode).transpose()?;
    let has_outcome_columns = cells.column(Role::Failures).or(cells.column(Role::Suspensions)).is_some();
    if states.is_none() && cells.column(Role::To).is_none() && !has_outcome_columns {
        preview.notes.push("No column gives a state, so every time is read as a failure.".into());
    }
    let groups = cells.by_component(|row, rows| {
        let count = cells.column(Role::Count).map(|_| cells.whole(row, Role::Count)).transpose()?;
        let unknown = || {
            let text = cells.text(row, Role::State);
            let found = if text.is_empty() {
                "the state is empty".into()
            } else {
                format!("{} is not a known state", quote(text))
            };
            cells.error(
                "unknown-state",
                row,
                Role::State,
                &format!("{found}. Use words such as failed and suspended, or just two codes."),
            )
        };
        let state = states
            .as_ref()
            .map(|states| states.get(cells.text(row, Role::State)).copied().ok_or_else(unknown))
            .transpose()?;
        let before = rows.len();
        if count == Some(0.0) {
            // Left out below.
        } else if cells.column(Role::To).is_some() {
            rows.push(Row { count, ..interval(cells, row, state)? });
        } else if has_outcome_columns {
            outcome_columns(cells, row, count, rows)?;
        } else if state == Some(State::FailedBetween) {
            return Err(cells.error(
                "missing-column",
                row,
                Role::State,
                "an interval needs its start. Add a column headed \"from\".",
            ));
        } else {
            rows.push(Row {
                time: cells.required(row, Role::Time)?,
                state: state.unwrap_or(State::Failed),
                from: None,
                count,
            });
        }
        if rows.len() == before {
            preview.skip(cells.sheet, row, "counts no units");
        }
        Ok(())
    })?;
    if cells.column(Role::Component).is_none() {
        return Ok(Table { rows: groups.into_iter().next().map(|group| group.1), preview, ..Table::default() });
    }
    let component = |(name, rows)| Component {
        name,
        data: Data::Life { model: None, shape: None, location: None, stopped: None, rows },
        repair: None,
    };
    Ok(Table { components: Some(groups.into_iter().map(component).collect()), preview, ..Table::default() })
}

/// Failures and suspensions side by side: their times, or their counts beside a time.
fn outcome_columns(cells: &Cells, row: usize, count: Option<f64>, rows: &mut Vec<Row>) -> Result<()> {
    for (role, state) in [(Role::Failures, State::Failed), (Role::Suspensions, State::Suspended)] {
        match (cells.number(row, role)?, cells.column(Role::Time)) {
            (None, _) | (Some(0.0), Some(_)) => {}
            (Some(time), None) => rows.push(Row { time, state, from: None, count }),
            (Some(_), Some(_)) => rows.push(Row {
                time: cells.required(row, Role::Time)?,
                state,
                from: None,
                count: Some(cells.whole(row, role)?),
            }),
        }
    }
    Ok(())
}

/// A start and an end, either of which may be open. A state beside them must agree.
fn interval(cells: &Cells, row: usize, stated: Option<State>) -> Result<Row> {
    let conflict = |message: &str| Err(cells.error("conflict", row, Role::To, message));
    let (state, time, from) = match (cells.number(row, Role::From)?, cells.number(row, Role::To)?, stated) {
        (None, None, _) => return conflict("both ends are open. Fill one in, or remove the line."),
        (Some(from), Some(to), _) if from > to => {
            return conflict("the interval ends before it starts. Correct one of its ends.");
        }
        (_, Some(time), Some(State::Suspended)) | (Some(time), None, None | Some(State::Suspended)) => {
            (State::Suspended, time, None)
        }
        (Some(time), None, Some(State::Failed)) | (None, Some(time), Some(State::Failed)) => {
            (State::Failed, time, None)
        }
        (Some(_), None, _) => return conflict("the state needs an end time. Fill it in."),
        (None, Some(_), Some(State::FailedBetween)) => return conflict("the state needs a start time. Fill it in."),
        (Some(from), Some(time), None | Some(State::Failed)) if from == time => (State::Failed, time, None),
        (None | Some(0.0), Some(time), _) => (State::FailedBefore, time, None),
        (Some(from), Some(time), Some(State::FailedBefore)) if from == time => (State::FailedBefore, time, None),
        (Some(_), Some(_), Some(State::FailedBefore)) => {
            return conflict("a left-censored row has a start time. Remove it, or change the state.");
        }
        (from, Some(time), _) => (State::FailedBetween, time, from),
    };
    Ok(Row { time, state, from, count: None })
}
