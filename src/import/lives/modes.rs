//! Failure modes. Each becomes a component that has every unit, with the other modes' failures as suspensions.

use crate::error::{Error, Result, list};
use crate::evidence::Outcomes;
use crate::import::cells::numbers::{is_blank, is_number, shown};
use crate::import::columns::Column;
use crate::import::groups::Group;
use crate::import::options::{Role, Use, one_of};
use crate::import::question::question;
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::import::values::folded;
use crate::life::{Row, State};
use crate::limits;
use crate::structure::written;
use std::collections::BTreeMap;

/// A mode with fewer failures is rare.
const COMMON: f64 = 3.0;
const MOST_MODES: usize = 30;
/// Each mode has a copy of every row.
const MOST_COPIED_ROWS: usize = 3 * limits::ROWS;
const OTHERS: &str = "other modes";

/// A life, after the row of the sheet that it came from.
type Life = (usize, Row);

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Split,
    SplitCommon,
    Pool,
}

struct Mode {
    name: String,
    failures: f64,
}

/// Each component's modes, by their folded names.
type Tally = BTreeMap<String, BTreeMap<String, Mode>>;

pub fn column<'a>(reader: &Reader<'a>) -> Option<&'a Column<'a>> {
    let free = || reader.columns.all.iter().filter(|column| reader.role(column).is_none());
    let chosen = || free().find(|column| column.setting == Some(Use::Role(Role::Mode)));
    reader
        .column(Role::Mode)
        .or_else(chosen)
        .or_else(|| free().find(|column| column.setting.is_none() && column.is_failure_modes()))
}

fn name_at(reader: &Reader, column: &Column, row: usize) -> String {
    match reader.text(row, column) {
        cell if is_blank(cell) => "unknown mode".into(),
        cell if is_number(cell) || cell.len() == 1 => format!("{} {cell}", column.name),
        cell => shown(cell).into_owned(),
    }
}

fn tally(reader: &Reader, column: &Column, groups: &[Group<Life>]) -> Tally {
    let mut tally = Tally::new();
    for group in groups {
        let modes = tally.entry(group.name.clone()).or_default();
        for (row, life) in group.items.iter().filter(|(_, life)| life.state != State::Suspended) {
            let name = name_at(reader, column, *row);
            modes.entry(folded(&name)).or_insert(Mode { name, failures: 0.0 }).failures += life.count.unwrap_or(1.0);
        }
    }
    tally
}

/// Pooling is no error, so it is doubted only where the modes could each be fitted, or one of them well.
fn offer(column: &Column, tally: &Tally, table: &mut Table) {
    let Some(modes) =
        tally.values().filter(|modes| (2..=MOST_MODES).contains(&modes.len())).max_by_key(|modes| modes.len())
    else {
        return;
    };
    let having = |failures: f64| modes.values().filter(|mode| mode.failures >= failures).count();
    let message = format!(
        "The failure modes under {}, {}, are pooled under one life model.",
        column.quoted(),
        list(modes.values().map(|mode| &*mode.name))
    );
    if having(COMMON) == 0 && having(2.0) < 2 {
        return table.note(format!("{message} They have too few failures to be fitted apart."));
    }
    let joining = (modes.len() - having(COMMON) > 1 && having(COMMON) > 0)
        .then_some(("split-common", "The same, with those of under 3 failures joined as one"));
    let choices = [("split", "Split: a component for each mode, in series")]
        .into_iter()
        .chain(joining)
        .chain([("pool", "Pool them on purpose")]);
    table.doubt("failure-modes", message, question("modes", "What should be done with the modes?", choices));
}

/// What a unit that failed by another mode shows: that it lasted until it was last seen working.
fn as_suspension(life: &Row) -> Option<Row> {
    let suspended = Row { state: State::Suspended, ..life.clone() };
    match life.state {
        State::FailedBefore | State::FailedBetween => life.from.map(|time| Row { time, from: None, ..suspended }),
        _ => Some(suspended),
    }
}

fn split(reader: &Reader, column: &Column, groups: &[Group<Life>], tally: &Tally) -> Vec<Group<Row>> {
    let mut samples = Vec::new();
    for group in groups {
        let modes = &tally[&group.name];
        let mode_of = |(row, life): &Life| {
            (life.state != State::Suspended).then(|| &*modes[&folded(&name_at(reader, column, *row))].name)
        };
        let (own, mut names): (Vec<_>, Vec<&str>) = (group.items.iter().map(mode_of).collect(), Vec::new());
        for mode in modes.values() {
            names.extend((!names.contains(&&*mode.name)).then_some(&*mode.name));
        }
        // A component in which nothing failed stays whole.
        for mode in names.iter().copied().chain(names.is_empty().then_some("")) {
            let seen = |((_, life), &own): (&Life, &Option<&str>)| {
                if own == Some(mode) { Some(life.clone()) } else { as_suspension(life) }
            };
            let name = [&*group.name, mode].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
            samples.push(Group {
                name,
                row: group.row,
                items: group.items.iter().zip(&own).filter_map(seen).collect(),
            });
        }
    }
    samples
}

fn explain(column: &Column, samples: &[Group<Row>], table: &mut Table) {
    let mut failures: Vec<(&str, f64)> = Vec::new();
    for sample in samples {
        let place = failures.iter().position(|known| known.0 == sample.name).unwrap_or(failures.len());
        failures.extend((place == failures.len()).then_some((&*sample.name, 0.0)));
        failures[place].1 += Outcomes::of_rows(&sample.items).failures;
    }
    table.system =
        Some(format!("series({})", failures.iter().map(|mode| written(mode.0)).collect::<Vec<_>>().join(", ")));
    table.preview.columns[column.index].role = Some(Role::Mode);
    table.caveats.push(format!(
        "The failure modes under {} are components in series, each with the others' failures as suspensions. They are taken as \
         independent, which the data cannot show.",
        column.quoted()
    ));
    let rare: Vec<&str> = failures.iter().filter(|mode| mode.1 < COMMON).map(|mode| mode.0).collect();
    if !rare.is_empty() {
        table.note(format!(
            "The failures of {} are too few for a shape. Give each a known shape or the exponential model, or join the rare modes. Do not \
             leave one out: that flatters the whole.",
            list(rare)
        ));
    }
}

/// The samples, split by mode if the caller wants that.
pub fn samples(
    reader: &Reader,
    column: &Column,
    groups: Vec<Group<Life>>,
    table: &mut Table,
) -> Result<Vec<Group<Row>>> {
    let words = [("split", Choice::Split), ("split-common", Choice::SplitCommon), ("pool", Choice::Pool)];
    // Beside a state, the role has no other use.
    let is_wanted = reader.columns.splits_modes || (column.setting.is_some() && reader.role(column).is_none());
    let choice = one_of("modes", reader.options.modes.as_deref(), &words)?.or(is_wanted.then_some(Choice::Split));
    let mut tally = tally(reader, column, &groups);
    let most = tally.values().map(BTreeMap::len).max().unwrap_or(0);
    if most == 0 || matches!(choice, None | Some(Choice::Pool)) {
        match choice {
            None => offer(column, &tally, table),
            _ => table.preview.columns[column.index].role = Some(Role::Mode),
        }
        return Ok(groups
            .into_iter()
            .map(|group| group.map(|lives| lives.into_iter().map(|life| life.1).collect()))
            .collect());
    }
    let is_joined = |mode: &&mut Mode| choice == Some(Choice::SplitCommon) && mode.failures < COMMON;
    tally.values_mut().flat_map(BTreeMap::values_mut).filter(is_joined).for_each(|mode| mode.name = OTHERS.into());
    let kept = |modes: &BTreeMap<String, Mode>| 1 + modes.values().filter(|mode| mode.name != OTHERS).count();
    let most = tally.values().map(kept).max().unwrap_or(0).min(most);
    if most > MOST_MODES || most * reader.columns.data.len() > MOST_COPIED_ROWS {
        let message = format!(
            "There are {most} modes, too many to give each a copy of the rows. Join the rare ones, or pool them."
        );
        return Err(Error::new("limit", "modes", message));
    }
    reader.note_lookalikes(column, "mode", table);
    let samples = split(reader, column, &groups, &tally);
    // The preview counts each unit once, and not once for each mode.
    let suspended = groups.iter().flat_map(|group| &group.items).filter(|(_, life)| life.state == State::Suspended);
    let copies: f64 = samples.iter().map(|sample| Outcomes::of_rows(&sample.items).suspensions).sum();
    table.preview.suspensions = suspended.map(|(_, life)| life.count.unwrap_or(1.0)).sum::<f64>() - copies;
    explain(column, &samples, table);
    Ok(samples)
}
