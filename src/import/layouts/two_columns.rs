//! The times of failures in one column, and of suspensions in another.

use crate::error::Result;
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::{claims, gather};
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::life::{Row, State};

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

const OUTCOMES: [(Role, State); 3] =
    [(Role::Failures, State::Failed), (Role::Suspensions, State::Suspended), (Role::FailedBefore, State::FailedBefore)];

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    for (role, _) in OUTCOMES {
        let fit = |column: &Column| {
            let Column { heading, values, .. } = column;
            let is_failure_time = role == Role::Failures
                && heading.is(&[Topic::Time])
                && (heading.mentions(Topic::Failures) || heading.says("ttf"));
            let is_empty = values.filled == 0
                && heading.is(&[if role == Role::Failures { Topic::Failures } else { Topic::Suspensions }])
                && role != Role::FailedBefore;
            match columns.fit(column, role) {
                Fit::Chosen => Fit::Chosen,
                _ if column.setting.is_some()
                    || columns.is_settled(role)
                    || values.is_coded()
                    || (heading.is_counting() && !heading.mentions(Topic::Time)) =>
                {
                    Fit::No
                }
                _ if is_empty || (is_failure_time && values.has_numbers() && !heading.mentions(Topic::Suspensions)) => {
                    Fit::Named
                }
                fit => fit,
            }
        };
        claim.best_by(Fit::Named, fit).and_then(|best| claim.take_among(role, best));
    }
    let is_chosen = claim.column(Role::Failures).is_some_and(|failures| failures.setting.is_some());
    // A lone column of numbers under "Censored", beside a time, is a flag or a count.
    let has_failures = claim.has(Role::Failures) || claim.best(Role::Time, Fit::Possible).is_none();
    (has_failures && (claim.has(Role::Suspensions) || claim.has(Role::FailedBefore) || is_chosen)).then_some(())?;
    // Each column of times may have its own counts, just after it.
    let is_counts = |column: &&Column| {
        columns.fit(column, Role::Count) >= Fit::Named
            || (column.setting.is_none()
                && column.heading.is_counting()
                && column.values.is_whole()
                && !column.is_label())
    };
    let counts: Vec<&Column> = claim.free().filter(is_counts).collect();
    if counts.len() > 1 && counts.iter().all(|count| count.index > 0 && claim.roles[count.index - 1].is_some()) {
        counts.into_iter().for_each(|count| claim.give(count, Role::Count, Fit::Named));
    } else {
        claim.take(Role::Count, Fit::Named);
    }
    claims::component(claim);
    Some(())
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    reader.take_unit_from(&OUTCOMES.map(|outcome| outcome.0), table)?;
    let reader = &*reader;
    let counts_of = |times: &Column| {
        let is_shared = reader.all(Role::Count).count() == 1;
        reader.all(Role::Count).find(|count| is_shared || count.index == times.index + 1)
    };
    let lists: Vec<_> = OUTCOMES
        .iter()
        .filter_map(|&(role, state)| reader.column(role).map(|times| (times, counts_of(times), state)))
        .collect();
    gather::read(reader, table, &|row, rows| {
        for &(times, counts, state) in &lists {
            if let Some(time) = reader.time(row, Some(times))? {
                let count = reader.count(row, counts)?;
                rows.extend((count != Some(0.0)).then_some(Row { time, state, from: None, count }));
            }
        }
        Ok(())
    })
}
