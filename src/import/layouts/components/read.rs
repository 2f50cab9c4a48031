//! Reads each row as a component, and the quantities as a structure.

use super::doubts::doubts;
use crate::error::{Error, Result, quote};
use crate::import::cells::measure::Suffix;
use crate::import::cells::numbers::is_blank;
use crate::import::groups::{Group, UNNAMED};
use crate::import::layouts::quotes::Quotes;
use crate::import::layouts::rates::{self, Rates};
use crate::import::layouts::repairs;
use crate::import::options::{Role, Stated, Use};
use crate::import::question::{counted, question};
use crate::import::reader::Reader;
use crate::import::regroup::as_combined;
use crate::import::table::Table;
use crate::kinds::{Data, ExposureData, PassFailData};
use crate::structure::written;
use crate::study::Component;
use crate::unit::Unit;
use std::collections::HashSet;

fn tested(reader: &Reader, row: usize) -> Result<Option<Data>> {
    let count = |role| reader.whole(row, reader.column(role));
    let problem = |code, role, message: &str| {
        Err(reader.columns.sheet.error(code, row, reader.column(role).map_or(0, |column| column.index), message))
    };
    let units = reader.count(row, reader.column(Role::UnitsOnTest))?.unwrap_or(1.0);
    let exposure = reader.column(Role::Time).filter(|time| !is_blank(reader.text(row, time)));
    let listed = exposure.and_then(|time| reader.listed_unit(row, time, Suffix::None).ok().flatten());
    let (trials, time) = if listed == Some(Unit::DEMAND) && !reader.has(Role::Trials) {
        (count(Role::Time)?.map(|demands| demands * units), None)
    } else {
        (count(Role::Trials)?, reader.time(row, reader.column(Role::Time))?)
    };
    Ok(Some(match (trials, count(Role::Failures)?, count(Role::Successes)?, time) {
        (Some(_), _, _, Some(_)) => return Err(trials_or_time(reader, row)),
        (Some(trials), Some(failures), Some(successes), _) if failures + successes != trials => {
            return problem(
                "conflict",
                Role::Trials,
                "failures and successes do not add up to the trials. Correct one.",
            );
        }
        (Some(trials), Some(part), ..) | (Some(trials), None, Some(part), _) if part > trials => {
            return problem(
                "conflict",
                Role::Trials,
                &format!("{part} is more than the {trials} trials. Correct one."),
            );
        }
        (Some(trials), Some(failures), ..) => Data::PassFail(PassFailData { trials, failures }),
        (Some(trials), None, Some(successes), _) => {
            Data::PassFail(PassFailData { trials, failures: trials - successes })
        }
        (None, Some(failures), Some(successes), None) => {
            Data::PassFail(PassFailData { trials: failures + successes, failures })
        }
        (None, Some(failures), _, Some(time)) => {
            Data::Exposure(ExposureData { time: time * units, failures, stopped: None })
        }
        _ => return Ok(None),
    }))
}

fn trials_or_time(reader: &Reader, row: usize) -> Error {
    let (Some(trials), Some(time)) = (reader.column(Role::Trials), reader.column(Role::Time)) else {
        unreachable!("both were read")
    };
    let choices = [
        ("units-on-test", "That many units each ran for the time given"),
        ("ignore", "Leave it out: the time is the total for all units"),
    ];
    let question = question(trials.option(), format!("What does {} mean?", trials.quoted()), choices);
    let message = "both trials and time are given. Keep one, or set `time` or `trials` to \"none\".";
    Error { question: Some(Box::new(question)), ..reader.error("conflict", row, time, message) }
}

/// Tests of one component, added together.
fn pooled(one: Data, other: Data) -> Option<Data> {
    match (one, other) {
        (
            Data::PassFail(PassFailData { trials, failures }),
            Data::PassFail(PassFailData { trials: more, failures: also }),
        ) => Some(Data::PassFail(PassFailData { trials: trials + more, failures: failures + also })),
        (
            Data::Exposure(ExposureData { time, failures, stopped }),
            Data::Exposure(ExposureData { time: more, failures: also, .. }),
        ) => Some(Data::Exposure(ExposureData { time: time + more, failures: failures + also, stopped })),
        (Data::Combined(mut first), Data::Combined(more)) => {
            first.tests.extend(more.tests);
            Some(Data::Combined(first))
        }
        _ => None,
    }
}

/// With factors, or where the caller says so, each row stays a test of its own.
fn kept_apart(reader: &Reader, row: usize, data: Data) -> Result<Data> {
    let factor = reader.signed(row, reader.column(Role::Factor))?;
    if let Some(column) = reader.column(Role::Factor).filter(|_| factor.is_some_and(|factor| factor <= 0.0)) {
        return Err(reader.bad_cell(
            "out-of-range",
            row,
            column,
            "is not an acceleration factor. Enter a number above 0.",
        ));
    }
    let is_apart = reader.has(Role::Factor) || reader.options.states(Stated::Combined);
    Ok(as_combined(data.clone(), factor).filter(|_| is_apart).map_or(data, Data::Combined))
}

/// A figure from a datasheet, and no test.
fn is_listed(data: &Data) -> bool {
    matches!(data, Data::Known(_) | Data::Quoted(_))
}

struct Part {
    component: Component,
    quantity: f64,
}

/// Adds a row to those of the same name: as another part if both are known, or as more testing if the caller pools.
fn add(reader: &Reader, row: usize, parts: &mut Vec<Part>, part: Part) -> Result<()> {
    let is_known = |part: &Part| is_listed(&part.component.data);
    let may_pool = !reader.has(Role::Component)
        || reader.has(Role::Factor)
        || reader.options.evidence.is_some()
        || reader.columns.all.iter().any(|column| column.setting == Some(Use::Pool));
    match parts.last_mut() {
        Some(last) if !is_known(last) || !is_known(&part) => {
            let twice = || {
                let message = format!(
                    "{} is listed twice. Add its tests together on one line.",
                    quote(&reader.name(row).unwrap_or_default())
                );
                reader.columns.sheet.error(
                    "duplicate-name",
                    row,
                    reader.column(Role::Component).map_or(0, |names| names.index),
                    &message,
                )
            };
            last.component.data =
                pooled(last.component.data.clone(), part.component.data).filter(|_| may_pool).ok_or_else(twice)?;
        }
        _ => parts.push(part),
    }
    Ok(())
}

/// Without them, a count of failures belongs to a quoted figure.
fn has_sizes(reader: &Reader) -> bool {
    [Role::Trials, Role::Time, Role::Successes].iter().any(|&role| reader.has(role))
}

fn missing(reader: &Reader, row: usize) -> Error {
    let message = "a component needs its failures and its trials or time, or a known value. Fill them in; write 0 for no failures.";
    let known = rates::ROLES.iter().find_map(|&role| reader.column(role));
    let counts = reader.column(Role::Failures).or(reader.column(Role::Successes));
    match (counts.filter(|_| has_sizes(reader)), known) {
        (None, Some(known)) => reader.empty(row, known),
        (tested, _) => {
            reader.columns.sheet.error("missing-value", row, tested.map_or(0, |column| column.index), message)
        }
    }
}

pub fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let is_untested = |&row: &usize| {
        !has_sizes(reader)
            || [Role::Failures, Role::Successes]
                .iter()
                .all(|&role| reader.all(role).all(|column| is_blank(reader.text(row, column))))
    };
    let untested: Vec<usize> = reader.columns.rows().filter(is_untested).collect();
    let rates = Rates::new(reader, &untested, table)?;
    let (quotes, reader, mut listed, mut uncounted) = (Quotes::new(reader)?, &*reader, 0, Vec::new());
    doubts(reader, table);
    let groups = reader.by_component(|row, parts| {
        let quantity = reader.count(row, reader.column(Role::Quantity))?.unwrap_or(1.0);
        if quantity == 0.0 {
            table.skip(reader.columns.sheet, row, "a quantity of 0");
            return Ok(());
        }
        let data = if untested.binary_search(&row).is_ok() { rates.known(reader, row)? } else { tested(reader, row)? };
        let component = Component {
            data: kept_apart(reader, row, quotes.quoted(reader, row, data.ok_or_else(|| missing(reader, row))?)?)?,
            repair: repairs::summary(reader, row)?,
            ..Component::default()
        };
        if matches!(component.data, Data::Known(_)) && reader.whole(row, reader.column(Role::Failures))?.is_some() {
            uncounted.push(reader.name(row)?);
        }
        listed += usize::from(parts.is_empty() || is_listed(&component.data));
        reader.check_component_count(listed, row)?;
        add(reader, row, parts, Part { component, quantity })
    })?;
    quotes.leave_out_failures(reader, &uncounted, table);
    store(groups, table)
}

/// A name that comes again gets a number.
fn store(groups: Vec<Group<Part>>, table: &mut Table) -> Result<()> {
    let mut taken: HashSet<String> = groups.iter().map(|group| group.name.clone()).collect();
    let (mut components, mut terms, mut has_copies) = (Vec::new(), Vec::new(), false);
    for Group { name, items, .. } in groups {
        let name = if name.is_empty() { UNNAMED.into() } else { name };
        if items.len() > 1 {
            table.note(format!(
                "{} is on {}, and each is read as a part of its own.",
                quote(&name),
                counted(items.len(), "line")
            ));
        }
        let mut spare_names = (2..2 * crate::limits::COMPONENTS + 2)
            .map(|number| format!("{name} ({number})"))
            .filter(|spare| taken.insert(spare.clone()));
        for (place, Part { component, quantity }) in items.into_iter().enumerate() {
            let name = if place == 0 { name.clone() } else { spare_names.next().unwrap_or_default() };
            terms.push(if quantity == 1.0 { written(&name) } else { format!("{quantity}*{}", written(&name)) });
            has_copies |= quantity > 1.0;
            components.push(Component { name, ..component });
        }
    }
    if components.is_empty() {
        return Err(Error::new(
            "no-data",
            "",
            "Every quantity is 0, so the table holds no parts. Correct the quantities.",
        ));
    }
    (table.components, table.system) = (Some(components), has_copies.then(|| format!("series({})", terms.join(", "))));
    Ok(())
}
