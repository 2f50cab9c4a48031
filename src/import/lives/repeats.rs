//! Several rows of one repaired unit are its history, and not the lives of several units.

use crate::error::{CLEAN_DIGITS, Error, Question, Result, significant};
use crate::import::cells::heading::Topic;
use crate::import::columns::Column;
use crate::import::groups::Group;
use crate::import::options::{Role, one_of};
use crate::import::question::{ask, counted, question};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::import::values::folded;
use crate::kinds::{Data, ExposureData, GrowthData};
use crate::life::{Row, State};
use std::collections::HashMap;

const FIRST_ROWS: usize = 2_000;

/// Adds the units of one row of the sheet.
pub type RowReader<'a> = &'a dyn Fn(usize, &mut Vec<Row>) -> Result<()>;

#[derive(Clone, Copy, PartialEq)]
pub enum Repeats {
    /// Failures in a total time, at a constant rate.
    Exposure,
    /// Each repair makes the unit as good as new, so the times between failures are lives.
    Gaps,
    /// Each failure was fixed, in one test whose times are running totals.
    Growth,
    Separate,
}

/// One unit's rows, in the table's order.
pub type History = Vec<Row>;

/// The column that may name repaired units, or the time's own column where it is one unit's running total.
pub fn suspect<'a>(reader: &Reader<'a>) -> Option<&'a Column<'a>> {
    let repeats =
        |column: &&Column| column.setting.is_none() && !column.values.is_distinct && column.values.blanks == 0;
    let is_units = |column: &&Column| match reader.role(column) {
        None => column.heading.is(&[Topic::Label]),
        Some(role) => {
            role == Role::Component && column.values.sample.iter().all(|name| name.contains(char::is_numeric))
        }
    };
    let numbers_failures = |column: &Column| column.is_label() && column.heading.mentions(Topic::Failures);
    let is_running_total = |time: &&Column| {
        let is_of_system = time.heading.says("system total") && reader.columns.all.iter().any(numbers_failures);
        (time.heading.says("cumulative cum cumul accumulated system_age") || is_of_system) && time.values.is_rising()
    };
    let time = reader.column(Role::Time).filter(|time| is_running_total(time) || reader.options.repeats.is_some());
    let is_growth = reader.options.repeats.as_deref() == Some("growth");
    reader.columns.all.iter().filter(repeats).find(is_units).filter(|_| !is_growth).or(time)
}

fn unit(reader: &Reader, column: &Column, row: usize) -> String {
    if reader.role(column) == Some(Role::Time) { String::new() } else { folded(reader.text(row, column)) }
}

/// Whether the first rows already show a "unit" that no history fits, which spares reading a long table twice.
pub fn is_ruled_out(reader: &Reader, column: &Column, read_row: RowReader) -> Result<bool> {
    let mut histories = HashMap::<_, History>::new();
    for row in reader.columns.rows().take(FIRST_ROWS) {
        read_row(row, histories.entry((reader.name(row)?, unit(reader, column, row))).or_default())?;
    }
    let suspensions = |history: &History| history.iter().filter(|row| row.state == State::Suspended).count();
    Ok(histories.values().any(|history| suspensions(history) > 1))
}

pub fn histories(reader: &Reader, column: &Column, rows: &[(usize, Row)]) -> Vec<History> {
    let (mut histories, mut places) = (Vec::<History>::new(), HashMap::new());
    for (row, life) in rows {
        let place = *places.entry(unit(reader, column, *row)).or_insert(histories.len());
        histories.resize(histories.len().max(place + 1), Vec::new());
        histories[place].push(life.clone());
    }
    histories
}

fn end(history: &History) -> f64 {
    history.iter().map(|row| row.time).fold(0.0, f64::max)
}

fn failures(history: &History) -> f64 {
    history.iter().filter(|row| row.state != State::Suspended).map(|row| row.count.unwrap_or(1.0)).sum()
}

/// Whether one unit can have had these rows, and if so whether they close with the end of observation.
fn closure(history: &History) -> Option<bool> {
    let suspensions: Vec<&Row> = history.iter().filter(|row| row.state == State::Suspended).collect();
    match suspensions[..] {
        [] => history.windows(2).all(|pair| pair[0].time <= pair[1].time).then_some(false),
        [only] => (only.time == end(history) && only.count.unwrap_or(1.0) == 1.0).then_some(true),
        _ => None,
    }
}

fn which(histories: &[&History]) -> Question {
    let (failed, time) =
        histories.iter().fold((0.0, 0.0), |sum, history| (sum.0 + failures(history), sum.1 + end(history)));
    let prompt = format!(
        "The rows seem to be the repeated failures of {}, which are not lives. How should they be read?",
        counted(histories.len(), "repaired unit")
    );
    let choices = [
        (
            "exposure",
            format!(
                "At a constant rate: {} in a total time of {}",
                counted(failed as usize, "failure"),
                significant(time, CLEAN_DIGITS)
            ),
        ),
        ("gaps", "The times between failures are lives, as each repair renews the unit".into()),
        ("separate", "Each row is a separate unit".into()),
    ];
    let growth = ("growth", "A growth test: each failure was fixed, and the rate at its end counts".into());
    question("repeats", prompt, choices.into_iter().chain((histories.len() == 1).then_some(growth)))
}

/// How to read the histories, or `None` if they are not histories.
pub fn decide(
    reader: &Reader,
    column: &Column,
    groups: &[Group<History>],
    table: &mut Table,
) -> Result<Option<Repeats>> {
    let words = [
        ("exposure", Repeats::Exposure),
        ("gaps", Repeats::Gaps),
        ("growth", Repeats::Growth),
        ("separate", Repeats::Separate),
    ];
    if let Some(chosen) = one_of("repeats", reader.options.repeats.as_deref(), &words)? {
        table.caveats.push(match chosen {
            Repeats::Exposure => "Repeated failures of repaired units are pooled at a constant rate.".into(),
            Repeats::Gaps => {
                "The times between a unit's failures are taken as lives, as if each repair renewed it.".into()
            }
            Repeats::Growth => {
                "The times are taken as running totals of one test, in which each failure was fixed.".into()
            }
            Repeats::Separate => format!("Rows that {} ties together are taken as separate units.", column.quoted()),
        });
        return Ok(Some(chosen));
    }
    let histories: Vec<&History> = groups.iter().flat_map(|group| &group.items).collect();
    let closures: Option<Vec<bool>> = histories.iter().map(|history| closure(history)).collect();
    let is_closed = closures.as_ref().is_some_and(|closures| closures.iter().all(|&is_closed| is_closed));
    match reader.role(column) {
        _ if histories.iter().all(|history| history.len() == 1) => return Ok(Some(Repeats::Separate)),
        None if is_closed && histories.len() > 1 => return Err(ask(which(&histories))),
        Some(Role::Component) if !is_closed => return Ok(None),
        _ if closures.is_none() => return Ok(None),
        _ => {}
    }
    let message = format!(
        "Each row is read as a separate unit, but {} suggests repeated failures of the same ones.",
        column.quoted()
    );
    table.doubt("repeated-failures", message, which(&histories));
    Ok(Some(Repeats::Separate))
}

pub fn exposure(histories: &[History]) -> Data {
    Data::Exposure(ExposureData {
        time: histories.iter().map(end).sum(),
        failures: histories.iter().map(failures).sum(),
        stopped: None,
    })
}

/// A last row that is no failure is the end of the test.
pub fn growth(histories: &[History], time: &Column) -> Result<Data> {
    let history = histories.concat();
    let (failed, others): (Vec<&Row>, Vec<&Row>) = history.iter().partition(|row| row.state == State::Failed);
    let is_ordered = failed.windows(2).all(|pair| pair[0].time <= pair[1].time);
    let is_closed =
        others.is_empty() || (others[0].state == State::Suspended && others.len() == 1 && closure(&history).is_some());
    if !is_ordered || !is_closed || failures(&history) > crate::limits::ROWS as f64 {
        let message = format!(
            "A growth test needs the total time on test at each failure, in rising order, and at most one more row for its end. \
             If {} holds the times between failures, add them up first.",
            time.quoted()
        );
        return Err(Error::new("conflict", time.option(), message));
    }
    let times = failed.iter().flat_map(|row| std::iter::repeat_n(row.time, row.count.unwrap_or(1.0) as usize));
    Ok(Data::Growth(GrowthData { times: times.collect(), end: others.first().map(|row| row.time) }))
}

/// Two failures at one time leave no gap, which the study then refuses at its row.
pub fn gaps(histories: Vec<History>) -> Vec<Row> {
    let gaps = |mut history: History| {
        history.sort_by(|a, b| {
            a.time.total_cmp(&b.time).then((a.state == State::Suspended).cmp(&(b.state == State::Suspended)))
        });
        history.into_iter().scan(0.0, |previous, row| {
            let start = std::mem::replace(previous, row.time);
            Some(Row {
                time: significant(row.time - start, CLEAN_DIGITS),
                from: row.from.map(|from| (from - start).max(0.0)),
                ..row
            })
        })
    };
    histories.into_iter().flat_map(gaps).collect()
}
