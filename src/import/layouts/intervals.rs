//! A start and an end a row, between which the unit failed. Either may be open.

use crate::error::Result;
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::states::States;
use crate::import::lives::{claims, entry, gather};
use crate::import::options::{Content, Role};
use crate::import::question::question;
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::life::{Row, State};

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

/// Without a header, only open ends tell an interval from a time and a count.
fn claim_bare(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    let is_open = |column: &&Column| column.values.is_number() && !column.is_label() && column.setting.is_none();
    let numeric: Vec<&Column> = claim.free().filter(is_open).collect();
    let [from, to, ..] = numeric[..] else { return None };
    let has_open_ends = [from, to].iter().any(|end| {
        end.values.has_marked_blanks || (end.values.blanks > 0 && (numeric.len() == 3 || claim.has(Role::State)))
    });
    (has_open_ends
        && !columns.is_settled(Role::Time)
        && !columns.is_settled(Role::From)
        && columns.are_ordered(from, to))
    .then(|| {
        claim.give(from, Role::From, Fit::Likely);
        claim.give(to, Role::To, Fit::Likely);
    })
}

/// An end is a column of its own, or the table's time.
pub fn claim_ends(claim: &mut Claim) -> Option<()> {
    let (columns, from) = (claim.columns, claim.take(Role::From, Fit::Named)?);
    if claim.take(Role::To, Fit::Named).is_none() {
        let time = claim.take_among(Role::To, claim.best(Role::Time, Fit::Likely)?)?;
        (from.setting.is_some() || columns.are_ordered(from, time)).then_some(())?;
    }
    Some(())
}

fn claim(claim: &mut Claim) -> Option<()> {
    claims::state(claim);
    if claim.best(Role::From, Fit::Named).is_some() {
        claim_ends(claim)?;
    } else if claim.columns.all.iter().all(|column| {
        column.heading.topic.is_none() || !column.values.is_number() || column.heading.is(&[Topic::Count, Topic::Label])
    }) {
        claim_bare(claim)?;
    } else {
        return None;
    }
    claims::count(claim);
    claims::component(claim);
    Some(())
}

/// A start may also be the age at which watching began, or a meter's reading at installation.
fn doubt_start(reader: &Reader, from: &Column, to: &Column, table: &mut Table) {
    let state = reader.column(Role::State).map(|state| &state.values);
    let is_stated = from.setting.is_some()
        || from.heading.says("lower left lo low l xl last previous interval")
        || state.is_some_and(|state| state.has_state(State::FailedBetween) || state.has_state(State::FailedBefore));
    let has_closed_up_ends = reader.columns.rows().any(|row| reader.text(row, from) == reader.text(row, to));
    let is_grouped = state.is_none() && reader.has(Role::Count);
    if !is_stated
        && !has_closed_up_ends
        && !is_grouped
        && to.values.blanks == 0
        && (from.values.blanks == 0 || state.is_some() && from.values.filled == 0)
    {
        let message = format!(
            "Each failure is read as lying between {} and {}. If the first is the age at which watching began, that is wrong.",
            from.quoted(),
            to.quoted()
        );
        let choices = [
            ("from", "The last time that the unit was seen working"),
            entry::CHOICES[0],
            ("installed", "The meter's reading when it was new"),
            ("ignore", "Leave it out: every unit was watched from new"),
        ];
        table.doubt(
            "entry-age",
            message,
            question(from.option(), format!("What does {} hold?", from.quoted()), choices),
        );
    }
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::To, Role::From], table)?;
    let (reader, states) = (&*reader, States::new(reader, table)?);
    let (Some(from), Some(to)) = (reader.column(Role::From), reader.column(Role::To)) else { unreachable!("claimed") };
    doubt_start(reader, from, to, table);
    gather::read(reader, table, &|row, rows| {
        let count = reader.count(row, reader.column(Role::Count))?;
        if count != Some(0.0) {
            let stated = states.as_ref().map(|states| states.at(reader, row)).transpose()?;
            let life = interval(reader.time(row, Some(from))?, reader.time(row, Some(to))?, stated);
            rows.push(Row { count, ..life.map_err(|message| reader.error("conflict", row, to, message))? });
        }
        Ok(())
    })
}

/// A state beside the ends must agree with them.
pub fn interval(from: Option<f64>, to: Option<f64>, stated: Option<State>) -> std::result::Result<Row, &'static str> {
    let (state, time, from) = match (from, to, stated) {
        (None, None, _) => return Err("both ends are open. Fill one in, or remove the line."),
        (Some(from), Some(to), _) if from > to => {
            return Err("the interval ends before it starts. Correct one of its ends.");
        }
        (_, Some(time), Some(State::Suspended)) | (Some(time), None, None | Some(State::Suspended)) => {
            (State::Suspended, time, None)
        }
        (Some(time), None, Some(State::Failed)) | (None, Some(time), Some(State::Failed)) => {
            (State::Failed, time, None)
        }
        (Some(_), None, _) => return Err("the state needs an end time. Fill it in."),
        (None, Some(_), Some(State::FailedBetween)) => return Err("the state needs a start time. Fill it in."),
        (Some(from), Some(time), None | Some(State::Failed)) if from == time => (State::Failed, time, None),
        (None | Some(0.0), Some(time), _) => (State::FailedBefore, time, None),
        (Some(from), Some(time), Some(State::FailedBefore)) if from == time => (State::FailedBefore, time, None),
        (Some(_), Some(_), Some(State::FailedBefore)) => {
            return Err("a left-censored row has a start time. Remove it, or change the state.");
        }
        (from, Some(time), _) => (State::FailedBetween, time, from),
    };
    Ok(Row { time, state, from, count: None })
}
