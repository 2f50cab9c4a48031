//! A time a row, with how many units had failed, and how many were inspected, removed or still on test.

use super::intervals::claim_ends;
use crate::error::{Question, Result};
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::groups::Group;
use crate::import::layout::Layout;
use crate::import::lives::{claims, entry, gather};
use crate::import::options::{Content, Role, one_of};
use crate::import::question::{ask, not_life_data, question};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, ExposureData};
use crate::life::{Row, State};

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

#[derive(Clone, Copy, PartialEq)]
enum Counted {
    Exact,
    Readouts,
    Once,
    Exposure,
}

const COUNTED: [(&str, Counted, &str); 4] = [
    ("once", Counted::Once, "Each unit was inspected once, at that age"),
    ("readouts", Counted::Readouts, "The same units were inspected each time, and these failed since the last"),
    ("exact", Counted::Exact, "The same units were watched, and these failed exactly then"),
    ("exposure", Counted::Exposure, "Each row is a test with that total time, at a constant rate"),
];

/// A test in which nothing failed. The same header could stand over times of failures and times of suspensions.
fn claim_unfailed(claim: &mut Claim) -> Option<()> {
    let removals =
        claim.column(Role::Suspensions).filter(|removals| !removals.values.is_coded() || removals.setting.is_some())?;
    let time = claim.take(Role::Time, Fit::Named).filter(|time| !time.heading.mentions(Topic::Failures))?;
    claim.guesses.extend((removals.setting.is_none() && time.setting.is_none()).then_some(removals.index));
    claims::component(claim);
    claim.best(Role::State, Fit::Likely).is_none().then_some(())
}

/// Survivors alone fall by removals as well as by failures, and do not tell which.
fn claim_life_table(claim: &mut Claim) -> Option<()> {
    let survivors = claim.column(Role::Survivors).filter(|survivors| !survivors.values.is_coded())?;
    let time = claim.take(Role::Time, Fit::Named)?;
    let is_falling = survivors.values.numbers.is_sorted_by(|a, b| a >= b) && !survivors.values.is_constant();
    (is_falling && time.values.is_rising() && claim.best(Role::State, Fit::Likely).is_none()).then_some(())?;
    let remedy = "Add a column of how many failed since the line before.";
    claim.obstacle = Some(not_life_data("a life table, which counts only the units still working", remedy));
    Some(())
}

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    let counts = |role: Role| {
        move |column: &Column| {
            if column.values.is_whole() || column.setting.is_some() { columns.fit(column, role) } else { Fit::No }
        }
    };
    for role in [Role::Failures, Role::Suspensions, Role::Survivors, Role::Trials, Role::Successes] {
        let fit = |column: &Column| {
            if column.heading.mentions(Topic::Time) && column.setting.is_none() {
                Fit::No
            } else {
                counts(role)(column)
            }
        };
        claim.best_by(Fit::Likely, fit).and_then(|best| claim.take_among(role, best));
    }
    let Some(failures) = claim.column(Role::Failures) else {
        return if claim.has(Role::Survivors) { claim_life_table(claim) } else { claim_unfailed(claim) };
    };
    if ![Role::Suspensions, Role::Survivors, Role::Trials, Role::Successes].iter().any(|&role| claim.has(role)) {
        // "Units" beside "Failed" are those at risk. Otherwise a lone column of flags, or one beside states, is not this.
        let is_flag =
            columns.fit(failures, Role::State) >= Fit::Likely || claim.best(Role::State, Fit::Likely).is_some();
        (!is_flag).then_some(())?;
        claim.best(Role::Count, Fit::Named).and_then(|best| claim.take_among(Role::Trials, best));
    }
    if claim.best(Role::From, Fit::Named).is_some() {
        claim_ends(claim)?;
    } else {
        let time = claim.take(Role::Time, Fit::Possible)?;
        claim.guesses.extend((columns.fit(time, Role::Time) == Fit::Possible).then_some(time.index));
    }
    claims::component(claim);
    Some(())
}

/// One row's numbers.
#[derive(Clone, Copy)]
struct Line {
    row: usize,
    from: Option<f64>,
    /// `None` for the open end of a last interval.
    time: Option<f64>,
    failed: f64,
    removed: f64,
    /// How many units were still working after this line's failures, where a column tells.
    working: Option<f64>,
}

/// Each run of rising times. A new one begins with each sample of a table that holds several.
fn runs(groups: &[Group<Line>]) -> impl Iterator<Item = &[Line]> + Clone {
    groups.iter().flat_map(|group| group.items.chunk_by(|a, b| b.time.is_none() || a.time < b.time))
}

/// How many units leave, unfailed, between each line and the next, if the same units are followed.
fn departures(run: &[Line]) -> impl Iterator<Item = Option<f64>> + Clone {
    run.windows(2).map(|pair| Some(pair[0].working? - pair[1].working? - pair[1].failed))
}

fn is_running_total(failures: &Column) -> bool {
    failures.heading.says("cumulative cum cumul accumulated so_far to_date running_total")
}

/// "Total failed" may be each line's own total, or the total so far.
fn doubt_totals(reader: &Reader, table: &mut Table) {
    let may_run = |failures: &&Column| {
        let Column { heading, values, setting, .. } = failures;
        let is_rising = values.numbers.is_sorted() && values.level_count() > 1;
        setting.is_none() && heading.says("total") && is_rising && !is_running_total(failures)
    };
    if let Some(failures) = reader.column(Role::Failures).filter(may_run) {
        let message = format!(
            "{} is read as each line's own failures. If it is a running total, head it \"Cumulative failures\".",
            failures.quoted()
        );
        let choices = [("failures", "Each line counts only its own")];
        table.doubt("guessed-column", message, question(failures.option(), "Is that right?", choices));
    }
}

fn lines(reader: &Reader) -> Result<Vec<Group<Line>>> {
    let [failures, removals, trials] =
        [Role::Failures, Role::Suspensions, Role::Trials].map(|role| reader.column(role));
    let (end, survivors) = (
        reader.column(Role::To).or(reader.column(Role::Time)),
        reader.column(Role::Survivors).or(reader.column(Role::Successes)),
    );
    let is_cumulative = failures.is_some_and(is_running_total);
    let mut so_far = (None, 0.0);
    reader.by_component(|row, lines: &mut Vec<Line>| {
        let (from, time, stated) = (
            reader.time(row, reader.column(Role::From))?,
            reader.time(row, end)?,
            reader.whole(row, failures)?.unwrap_or(0.0),
        );
        let Some(end) = end else { unreachable!("claimed") };
        let earlier = if is_cumulative && so_far.0 < time && !lines.is_empty() { so_far.1 } else { 0.0 };
        so_far = (time, stated);
        let (removed, tested, survived) =
            (reader.whole(row, removals)?.unwrap_or(0.0), reader.count(row, trials)?, reader.count(row, survivors)?);
        if time.or(from).is_none() {
            return Err(reader.empty(row, end));
        } else if stated < earlier
            || tested.is_some_and(|tested| tested < stated - earlier)
            || (time.is_some() && from >= time)
        {
            return Err(reader.error(
                "conflict",
                row,
                failures.unwrap_or(end),
                "its numbers do not agree with each other, or with the line before. Correct them.",
            ));
        }
        // Beside a running total, the units tested are those that began the test.
        let working = survived.or(tested.map(|tested| tested - stated));
        lines.push(Line { row, from, time, failed: stated - earlier, removed, working });
        Ok(())
    })
}

/// A column headed "survived" or "suspended" that falls by each line's failures holds the units still on test.
fn take_removals_as_survivors(reader: &Reader, groups: &mut [Group<Line>], table: &mut Table) {
    let Some(column) = reader.column(Role::Suspensions).filter(|column| column.setting.is_none()) else { return };
    let falls = |pair: &[Line]| pair[0].working.is_none() && pair[0].removed - pair[1].failed == pair[1].removed;
    let steps = || runs(groups).flat_map(|run| run.windows(2));
    if steps().all(falls) && steps().filter(|pair| pair[1].failed > 0.0).count() >= 2 {
        groups
            .iter_mut()
            .flat_map(|group| &mut group.items)
            .for_each(|line| (line.working, line.removed) = (Some(line.removed), 0.0));
        table.preview.columns[column.index].role = Some(Role::Survivors);
    } else if steps().next().is_some()
        && steps().all(|pair| pair[1].removed > 0.0 && pair[0].removed - pair[1].failed >= pair[1].removed)
        && !column.heading.says("removed removals withdrawn withdrawals")
    {
        let message = format!(
            "{} is read as units taken off test at each time, but it could be those still on test.",
            column.quoted()
        );
        let choices = [("suspensions", "Units taken off test then"), ("survivors", "Units still on test")];
        table.doubt(
            "guessed-column",
            message,
            question(column.option(), format!("What does {} count?", column.quoted()), choices),
        );
    }
}

fn which(readings: &[Counted]) -> Question {
    let choices = COUNTED.iter().filter(|each| readings.contains(&each.1)).map(|each| (each.0, each.2));
    question("counted", "How were the failures beside each time counted?", choices)
}

fn decide(reader: &Reader, groups: &[Group<Line>], table: &mut Table) -> Result<Counted> {
    use Counted::{Exact, Exposure, Once, Readouts};
    if let Some(chosen) = one_of("counted", reader.options.counted.as_deref(), &COUNTED.map(|each| (each.0, each.1)))? {
        return Ok(chosen);
    }
    let (all, departures) = (groups.iter().flat_map(|group| &group.items), runs(groups).flat_map(departures));
    let has_working = all.clone().all(|line| line.working.is_some());
    let is_followed = departures.clone().all(|left| left.is_some_and(|left| left >= 0.0));
    let leave_as_stated =
        runs(groups).all(|run| self::departures(run).zip(run).all(|(left, line)| left == Some(line.removed)));
    let is_closed = has_working && leave_as_stated && departures.clone().next().is_some();
    let Some(time) = reader.column(Role::Time) else { return Ok(Readouts) };
    let is_inspected = [Role::Time, Role::Failures]
        .iter()
        .any(|&role| reader.all(role).any(|column| column.heading.mentions(Topic::Inspection)));
    let is_at_risk = reader.column(Role::Trials).is_some_and(|trials| trials.heading.says("risk on_test"));
    let has_removals = reader.has(Role::Suspensions);
    let is_periodic =
        all.clone().any(|line| line.failed == 0.0 && line.removed == 0.0) || time.values.is_evenly_spaced(4);
    let (likely, readings): (_, &[Counted]) = match () {
        () if !reader.has(Role::Failures) => return Ok(Exact),
        () if has_working && !is_closed && !(is_at_risk && is_followed) => {
            let is_constant = reader.column(Role::Trials).is_some_and(|trials| trials.values.is_constant());
            return Err(ask(which(if is_followed || is_constant { &[Once, Readouts, Exact] } else { &[Once] })));
        }
        () if has_working && is_inspected => return Ok(Readouts),
        () if has_working => (if is_at_risk && !is_periodic { Exact } else { Readouts }, &[Readouts, Exact]),
        () if has_removals && is_inspected => (Readouts, &[Once, Readouts, Exact]),
        () if has_removals && all.clone().all(|line| line.removed > 0.0) && all.clone().count() > 2 => {
            (Exact, &[Once, Readouts, Exact])
        }
        () if has_removals && is_periodic => (Exact, &[Readouts, Exact]),
        () if has_removals => return Ok(Exact),
        () if is_inspected => (Readouts, &[Readouts, Exact]),
        () if is_periodic
            || reader.has_names()
            || !time.values.is_rising()
            || time.values.filled == 1
            || time.heading.mentions(Topic::Cumulative) =>
        {
            (Exact, &[Readouts, Exact, Exposure])
        }
        () => return Ok(Exact),
    };
    let reading = if likely == Exact { "failed exactly at its time" } else { "failed since the time before" };
    let rest = if has_working || has_removals { "" } else { " No column counts units that did not fail." };
    table.doubt(
        "inspections",
        format!("The units counted on each line are read as having {reading}.{rest}"),
        which(readings),
    );
    Ok(likely)
}

fn lives(reader: &Reader, group: &Group<Line>, counted: Counted) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let is_one_batch =
        reader.column(Role::Trials).is_some_and(|trials| trials.values.is_constant() && !trials.heading.says("risk"));
    for run in runs(std::slice::from_ref(group)) {
        let mut on_test = run[0].working.map(|working| working + run[0].failed);
        for (place, line) in run.iter().enumerate() {
            let mut push = |time: f64, state: State, from: Option<f64>, count: f64| {
                rows.extend((count > 0.0).then_some(Row { time, state, from, count: Some(count) }))
            };
            let previous =
                line.from.or(place.checked_sub(1).and_then(|place| run[place].time)).filter(|&from| from > 0.0);
            let Some(time) = line.time else {
                push(previous.unwrap_or(0.0), State::Suspended, None, line.failed + line.removed);
                continue;
            };
            match (counted, previous) {
                (Counted::Exact, _) => push(time, State::Failed, None, line.failed),
                (Counted::Readouts, Some(_)) => push(time, State::FailedBetween, previous, line.failed),
                _ => push(time, State::FailedBefore, None, line.failed),
            }
            on_test = on_test.map(|units| units - line.failed);
            let next = run.get(place + 1).map_or(Some(0.0), |next| Some(next.working? + next.failed));
            let leaving = match (counted, line.working) {
                (Counted::Once, Some(working)) => working,
                (_, Some(_)) if is_one_batch => {
                    if place + 1 == run.len() {
                        on_test.unwrap_or(0.0)
                    } else {
                        line.removed
                    }
                }
                // Survivors are counted after the line's removals, and units at risk before them.
                (_, Some(working)) => {
                    working - next.unwrap_or(0.0) + if reader.has(Role::Trials) { 0.0 } else { line.removed }
                }
                (_, None) => line.removed,
            };
            on_test = on_test.map(|units| units - leaving);
            if leaving < 0.0 {
                let message = "there are more units on the next line than were left after this one. Correct one, or set `counted` to \"once\".";
                return Err(reader.columns.sheet.error("conflict", line.row, 0, message));
            }
            push(time, State::Suspended, None, leaving);
        }
    }
    Ok(rows)
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&[Role::Time, Role::To, Role::From], table)?;
    entry::column(reader).map_or(Ok(()), |column| Err(gather::needs_lives(column)))?;
    let mut groups = lines(reader)?;
    doubt_totals(reader, table);
    take_removals_as_survivors(reader, &mut groups, table);
    let counted = decide(reader, &groups, table)?;
    if counted == Counted::Exposure {
        let exposure = |Group { name, items, .. }: Group<Line>| {
            let (time, failures) =
                (items.iter().filter_map(|line| line.time).sum(), items.iter().map(|line| line.failed).sum());
            (name, Data::Exposure(ExposureData { time, failures, stopped: None }))
        };
        gather::store_components(groups.into_iter().map(exposure), table);
        return Ok(());
    } else if counted == Counted::Readouts {
        table.note("Failures are read as coming since the time before, and units that leave the test as leaving at the line's time.");
    }
    let sample = |group: &Group<Line>| {
        Ok(Group { name: group.name.clone(), row: group.row, items: lives(reader, group, counted)? })
    };
    gather::store(reader, groups.iter().map(sample).collect::<Result<_>>()?, table)
}
