//! Claims the columns that go with any kind of life: its state, its count and its component.

use crate::import::cells::heading::Topic;
use crate::import::cells::kind::Kind;
use crate::import::cells::states::meaning;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::options::{Role, Use};
use crate::life::State;

/// Of columns that say the same thing in different ways, the one in words.
fn without_echoes<'a>(claim: &Claim, mut rivals: Vec<&'a Column<'a>>) -> Vec<&'a Column<'a>> {
    let columns = claim.columns;
    let agree = |pair: &[&Column]| {
        columns.follows(pair[0].index, pair[1].index) && columns.follows(pair[1].index, pair[0].index)
    };
    if rivals.windows(2).all(agree) {
        rivals.sort_by_key(|column| {
            (column.values.kind != Kind::State, column.values.is_number(), column.heading.mentions(Topic::Label))
        });
        rivals.truncate(1);
    }
    rivals
}

pub fn state(claim: &mut Claim) {
    match claim.best(Role::State, Fit::Likely) {
        Some((fit, rivals)) => claim.take_among(Role::State, (fit, without_echoes(claim, rivals))),
        None => claim.take(Role::Mode, Fit::Likely),
    };
}

/// With no state column every row would be a failure, so any column that could be one is asked about.
pub fn unnamed_state(claim: &mut Claim) {
    let options = claim.columns.options;
    let Some((fit, rivals)) = claim.best(Role::State, Fit::Possible) else { return };
    match rivals[..] {
        _ if claim.has(Role::State) || claim.has(Role::Mode) => {}
        [only] if options.failed.is_some() || options.states.is_some() => claim.give(only, Role::State, fit),
        [only] if only.values.kind == Kind::State && only.heading.says("type code") => {
            claim.give(only, Role::State, Fit::Weak)
        }
        _ => claim.ask(claim.which(Role::State, &rivals, Some(("none", "none: every unit failed")))),
    }
}

/// Counts are mostly 1 with a few large ones, or all over the place. A group's or a mode's numbers are neither.
fn is_like_counts(column: &Column, is_of_intervals: bool) -> bool {
    const LARGE_COUNT: f64 = 10.0;
    let values = &column.values;
    let ones = values.numbers.iter().filter(|&&number| number == 1.0).count();
    let is_scattered = values.level_count() > values.filled / 2 && values.least() <= 2.0 && !values.is_rising();
    (3 * ones >= values.numbers.len() && values.numbers.iter().any(|&number| number >= LARGE_COUNT))
        || (is_of_intervals && is_scattered)
}

/// A test fails its units one or two at a time, and suspends the rest together.
fn is_largest_for_survivors(claim: &Claim, column: &Column) -> bool {
    let Some(state) = claim.column(Role::State).filter(|_| column.values.least() == 1.0) else { return false };
    let largest = |wanted: State| {
        let rows = claim.columns.cells(state.index).zip(&column.values.numbers);
        rows.filter(|(cell, _)| meaning(cell) == Some(wanted)).fold(0.0, |largest, (_, &count)| count.max(largest))
    };
    largest(State::Failed) > 0.0 && largest(State::Suspended) > 2.0 * largest(State::Failed)
}

/// "Number of events" that is never 0 beside a suspension counts units, and not failures.
fn counts_units(claim: &Claim, column: &Column) -> bool {
    column.heading.says("number_of_events no_of_events")
        && column.values.least() >= 1.0
        && claim.column(Role::State).is_some_and(|state| state.values.has_state(State::Suspended))
}

pub fn count(claim: &mut Claim) {
    if claim.take(Role::Count, Fit::Likely).is_some() {
        return;
    }
    let Some((_, rivals)) = claim.best(Role::Count, Fit::Possible) else { return };
    let (has_state, is_of_intervals) = (claim.has(Role::State) || claim.has(Role::Mode), claim.has(Role::To));
    match (&rivals[..], claim.columns.has_header) {
        ([only], false) if has_state || is_of_intervals => {
            claim.give(
                only,
                Role::Count,
                if is_like_counts(only, is_of_intervals) { Fit::Possible } else { Fit::Weak },
            );
        }
        (_, false) => claim.ask(claim.which(Role::Count, &rivals, Some(("none", "none: one unit a row")))),
        // Any other is left over, and its doubt offers the count.
        ([only], true) => {
            // A long rising run under "Number" more likely numbers the units. Intervals have no units to number.
            let (is_numbering, least) = (only.values.is_long_rise() && !is_of_intervals, only.values.least());
            let is_numeral = only.heading.says("number num") && !is_numbering && least >= 1.0;
            let is_hinted = match only.heading.topic {
                Some(Topic::Count) => is_numeral || (has_state && least == 1.0),
                Some(Topic::Failures) => has_state && (is_numeral || least == 1.0),
                _ => false,
            };
            if counts_units(claim, only) {
                claim.give(only, Role::Count, Fit::Likely);
            } else if is_hinted || is_like_counts(only, is_of_intervals) || is_largest_for_survivors(claim, only) {
                claim.give(only, Role::Count, Fit::Weak);
            }
        }
        _ => {}
    }
}

pub fn component(claim: &mut Claim) {
    let (columns, is_counted) = (claim.columns, claim.has(Role::Count) || claim.has(Role::Failures));
    let fit = |column: &Column| match columns.fit(column, Role::Component) {
        Fit::Chosen => Fit::Chosen,
        // A name on every row that never repeats labels units, unless the row counts several.
        _ if column.values.is_distinct && columns.data.len() > 1 => {
            if is_counted && column.heading.is(&[Topic::Component]) && !column.is_tags() {
                columns.fit(column, Role::Component).min(Fit::Weak)
            } else {
                Fit::No
            }
        }
        Fit::Named => Fit::Named,
        Fit::Possible if !columns.has_header && column.values.blanks == 0 => Fit::Weak,
        _ => Fit::No,
    };
    if let Some((fit, rivals)) =
        claim.best_by(Fit::Weak, fit).filter(|(fit, rivals)| *fit > Fit::Weak || rivals.len() == 1)
    {
        claim.take_among(Role::Component, (fit, without_echoes(claim, rivals)));
    }
}

/// The entry ages and the stresses. They are claimed once a layout has won, since any layout of lives may have them.
pub fn conditions(claim: &mut Claim) {
    let columns = claim.columns;
    for column in &columns.all {
        if let Some(Use::Role(role)) = column.setting
            && (role.relation().is_some() || matches!(role, Role::Entry | Role::PriorAge))
        {
            claim.give(column, role, Fit::Chosen);
        }
    }
    // A time that is not an age may be counted from the entry, so that is asked about.
    let is_age = |time: &&Column| !time.heading.says("duration futime follow followup exposure watched since after");
    let is_one_a_row = [Role::Failures, Role::Suspensions, Role::PriorAge].iter().all(|&role| !claim.has(role));
    if let Some(time) = claim.column(Role::Time).filter(is_age).filter(|_| is_one_a_row)
        && let Some((fit, entries)) = claim.best(Role::Entry, Fit::Named)
        && let [entry] = entries[..]
        && columns.are_ordered(entry, time)
    {
        claim.give(entry, Role::Entry, fit);
    }
}
