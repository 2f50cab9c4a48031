//! Gives the columns of a list of components their roles.

use crate::error::Error;
use crate::import::cells::heading::Topic;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;

use crate::import::layouts::repairs;
use crate::import::layouts::{quotes, rates};
use crate::import::listed_units::is_for_repairs;
use crate::import::options::{Role, Stated, Use};
use crate::import::question::question;
use std::cmp::Reverse;

/// Over 0 and 1, these head a count, where "Failed" heads a flag.
const COUNTED_FAILURES: &str = "failures fails rejects defects returns ausfälle";

/// Of several columns that could name the rows, the best is one of distinct words.
fn claim_names(claim: &mut Claim, is_parts_list: bool) {
    let Some((fit, mut rivals)) = claim.best(Role::Component, Fit::Weak) else { return };
    rivals.sort_by_key(|Column { heading, values, .. }| {
        (values.blanks > 0, Reverse(values.level_count()), values.is_number(), heading.mentions(Topic::Label))
    });
    // A bill of materials numbers its lines under "Item", and names them in another column.
    let is_worded = |column: &&Column| {
        let Column { heading, values, .. } = column;
        let is_naming =
            heading.is(&[Topic::Label, Topic::Remark]) && claim.columns.fit(column, Role::Component) > Fit::No;
        is_naming && !values.is_number() && values.is_distinct && values.blanks == 0
    };
    let is_numbered = fit == Fit::Named && rivals[0].heading.says("item") && rivals[0].values.is_whole();
    let worded = claim.free().filter(is_worded).min_by_key(|column| !column.heading.is(&[Topic::Remark]));
    let names = worded.filter(|_| is_numbered && rivals[0].values.is_distinct).unwrap_or(rivals[0]);
    // Any label will do for a part's name. Rows of tests may instead be the lots or units of one part.
    claim.give(names, Role::Component, if is_parts_list { fit.max(Fit::Possible) } else { fit });
}

/// Without a header, a name and two numbers may be a component's test or a unit's life.
fn claim_bare(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    (columns.options.content.is_some() || claim.best(Role::State, Fit::Named).is_none()).then_some(())?;
    claim.take(Role::Component, Fit::Possible)?;
    for role in [Role::Trials, Role::Failures, Role::Successes, Role::Time] {
        claim.take(role, Fit::Chosen);
    }
    let numeric: Vec<&Column> = claim.free().filter(|column| column.values.is_number()).collect();
    if columns.options.content.is_none() && !claim.has(Role::Trials) && !claim.has(Role::Failures) {
        (numeric.len() == 2).then_some(())?;
        let choices = [
            ("components", "one component a row, with its trials or hours and its failures"),
            ("life", "one unit a row, with its time and state"),
        ];
        claim.ask(question("content", "The table has no header. What does it hold?", choices));
        claim.score += Fit::Chosen as u32;
    } else if !claim.has(Role::Failures) && !claim.has(Role::Successes) {
        // Of two bare counts, only the one that is never the larger can be the failures.
        let is_smaller = numeric.len() == 2 && columns.are_ordered(numeric[1], numeric[0]);
        claim.take_among(Role::Failures, (Fit::Likely, numeric[usize::from(is_smaller)..].to_vec()))?;
    }
    claim_size(claim)
}

/// The size of the test, where no header names it.
fn claim_size(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    let size_fit = |column: &Column| match columns.fit(column, Role::Count) {
        fit if fit >= Fit::Named => fit,
        // It may number the parts instead.
        Fit::Possible if column.heading.is(&[Topic::Count]) && column.heading.says("number num n") => Fit::Weak,
        _ => Fit::No,
    };
    if claim.has(Role::Trials) || claim.has(Role::Time) || (claim.has(Role::Failures) && claim.has(Role::Successes)) {
        return Some(());
    } else if let Some(counts) = claim.best_by(Fit::Weak, size_fit).filter(|_| !columns.is_settled(Role::Trials)) {
        return claim.take_among(Role::Trials, counts).map(|_| ());
    }
    let numeric: Vec<&Column> = claim
        .free()
        .filter(|column| column.values.is_number() && !column.is_label() && column.heading.topic.is_none())
        .collect();
    if claim.columns.is_settled(Role::Trials) {
        return claim.take_among(Role::Time, (Fit::Possible, numeric)).map(|_| ());
    }
    claim.ask(claim.which(Role::Trials, &numeric, Some(("none", "none: the other number is the total time on test"))));
    claim.score += Fit::Possible as u32;
    (!numeric.is_empty()).then_some(())
}

/// Whether hours and failures are those of components, and not of single units or of one sample's inspections.
fn is_exposure(claim: &Claim, failures: &Column) -> bool {
    let columns = claim.columns;
    let is_pooled = columns.all.iter().any(|column| column.setting == Some(Use::Pool) && column.values.is_distinct);
    let Some(names) = claim.column(Role::Component) else {
        return is_pooled
            || (columns.data.len() == 1
                && failures.heading.says("failures")
                && claim.column(Role::Time).is_some_and(|time| time.heading.mentions(Topic::Cumulative)));
    };
    let is_serial = (names.heading.is(&[Topic::Label]) && columns.natural_fit(names, Role::Component) < Fit::Named)
        || names
            .values
            .sample
            .iter()
            .all(|name| ["sn", "s/n", "serial"].iter().any(|start| name.to_lowercase().starts_with(start)));
    let is_flag = columns.natural_fit(failures, Role::State) >= Fit::Likely
        && (is_serial || !failures.heading.says(COUNTED_FAILURES));
    let has_lives = claim.best(Role::State, Fit::Named).is_some()
        || columns.natural_fit(names, Role::State) >= Fit::Likely
        || claim.best(Role::Suspensions, Fit::Named).is_some()
        || claim.best(Role::Survivors, Fit::Named).is_some();
    names.setting.is_some() && names.values.is_distinct || (names.values.is_distinct && !is_flag && !has_lives)
}

pub fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    if !columns.has_header
        && columns.all.iter().all(|column| !rates::ROLES.iter().any(|&role| columns.fit(column, role) >= Fit::Named))
    {
        return claim_bare(claim);
    }
    let is_quoted = quotes::is_quoted(claim);
    let is_tested =
        [Role::Failures, Role::Successes].map(|role| claim.take(role, Fit::Named)).iter().any(Option::is_some)
            && !is_quoted;
    let has_gaps = [Role::Failures, Role::Successes]
        .iter()
        .all(|&role| claim.column(role).is_none_or(|column| column.values.blanks > 0));
    if has_gaps || is_quoted {
        claim.take(Role::Confidence, Fit::Named);
    }
    let is_parts_list = (has_gaps || is_quoted) && rates::claim(claim);
    (is_tested || is_parts_list).then_some(())?;
    claim_names(claim, !is_tested);
    let has_names = claim.has(Role::Component) || claim.has(Role::Split);
    if is_tested {
        let has_factors = !columns.options.states(Stated::BlockTests) && claim.take(Role::Factor, Fit::Named).is_some();
        let is_pass_fail = claim.take(Role::Trials, Fit::Likely).is_some() || claim.has(Role::Successes);
        let is_listed =
            claim.column(Role::Component).is_some_and(|names| names.values.is_distinct || names.setting.is_some());
        if is_listed || has_factors || columns.options.evidence.is_some() || !is_pass_fail {
            claim.take(Role::Time, Fit::Named);
        }
        claim.take(Role::UnitsOnTest, Fit::Chosen);
        if !is_parts_list {
            claim_size(claim)?;
        }
        let is_counted = |failures: &Column| {
            columns.natural_fit(failures, Role::State) < Fit::Likely || failures.heading.says(COUNTED_FAILURES)
        };
        let is_plain = is_pass_fail
            || (has_factors && claim.has(Role::Component) && claim.column(Role::Failures).is_some_and(is_counted))
            || is_parts_list
            || columns.options.content.is_some()
            || (claim.has(Role::Trials) && !claim.has(Role::Time));
        (is_plain || is_exposure(claim, claim.column(Role::Failures)?)).then_some(())?;
    } else {
        // Reliabilities beside times are a curve.
        (has_names
            && (claim.best(Role::Time, Fit::Named).is_none()
                || claim.column(Role::Component).is_none_or(|names| !names.values.is_number())))
        .then_some(())?;
    }
    if claim
        .best(Role::Mean, Fit::Named)
        .is_some_and(|best| best.0 == Fit::Chosen || best.1[0].heading.is(&[Topic::Mttr]))
    {
        repairs::claim_summary(claim)?;
    } else if is_parts_list {
        claim.best(Role::Repair, Fit::Named).and_then(|best| claim.take_among(Role::Mean, best));
    }
    if columns.options.evidence.is_none() {
        claim.take(Role::Quantity, Fit::Named);
    }
    for is_repair in [false, true] {
        let fit =
            |units: &Column| if is_for_repairs(units) == is_repair { columns.fit(units, Role::Unit) } else { Fit::No };
        claim.best_by(Fit::Named, fit).and_then(|best| claim.take_among(Role::Unit, best));
    }
    refuse_mixed_exposures(claim);
    Some(())
}

/// Under "Demands or hours", only a column of units can tell a row's trials from its time.
fn refuse_mixed_exposures(claim: &mut Claim) {
    let is_mixed = |time: &&Column| time.setting.is_none() && time.heading.says("demands trials");
    if let Some(time) = claim.column(Role::Time).filter(is_mixed).filter(|_| !claim.has(Role::Unit)) {
        let message = format!(
            "{} seems to hold demands for some rows and times for others. Give each its own column, or add a column of units.",
            time.quoted()
        );
        claim.obstacle.get_or_insert(Error::new("conflict", time.option(), message));
    }
}
