//! One component a row: its trials or hours and its failures, or its known value; with its quantity and its MTTR.

use super::intervals::is_ordered;
use super::rates::{self, Rates};
use super::repairs;
use crate::error::{Error, Result, quote};
use crate::import::cells::heading::Topic;
use crate::import::cells::measure::Suffix;
use crate::import::cells::numbers::is_blank;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::groups::{Group, UNNAMED};
use crate::import::layout::Layout;
use crate::import::listed_units::is_for_repairs;
use crate::import::options::{Content, Role, Use};
use crate::import::question::{counted, question};
use crate::import::reader::{Reader, stated_unit};
use crate::import::table::Table;
use crate::structure::written;
use crate::study::{Component, Data};
use crate::unit::Unit;
use std::cmp::Reverse;
use std::collections::HashSet;

pub const LAYOUT: Layout = Layout { content: Content::Components, claim, read };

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
        let is_smaller = numeric.len() == 2 && is_ordered(columns, numeric[1], numeric[0]);
        claim.take_among(Role::Failures, (Fit::Likely, numeric[usize::from(is_smaller)..].to_vec()))?;
    }
    claim_size(claim)
}

/// The size of the test, where no header names it.
fn claim_size(claim: &mut Claim) -> Option<()> {
    if claim.has(Role::Trials) || claim.has(Role::Time) || (claim.has(Role::Failures) && claim.has(Role::Successes)) {
        return Some(());
    } else if let Some(counts) = claim.best(Role::Count, Fit::Named).filter(|_| !claim.columns.is_settled(Role::Trials))
    {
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

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    if !columns.has_header
        && columns.all.iter().all(|column| !rates::ROLES.iter().any(|&role| columns.fit(column, role) >= Fit::Named))
    {
        return claim_bare(claim);
    }
    let is_tested =
        [Role::Failures, Role::Successes].map(|role| claim.take(role, Fit::Named)).iter().any(Option::is_some);
    let has_gaps = [Role::Failures, Role::Successes]
        .iter()
        .all(|&role| claim.column(role).is_none_or(|column| column.values.blanks > 0));
    let is_parts_list = has_gaps && rates::claim(claim);
    (is_tested || is_parts_list).then_some(())?;
    claim_names(claim, !is_tested);
    let has_names = claim.has(Role::Component) || claim.has(Role::Split);
    if is_tested {
        let is_pass_fail = claim.take(Role::Trials, Fit::Likely).is_some() || claim.has(Role::Successes);
        let is_listed =
            claim.column(Role::Component).is_some_and(|names| names.values.is_distinct || names.setting.is_some());
        if is_listed || !is_pass_fail {
            claim.take(Role::Time, Fit::Named);
        }
        claim.take(Role::UnitsOnTest, Fit::Chosen);
        if !is_parts_list {
            claim_size(claim)?;
        }
        let is_plain = is_pass_fail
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
    claim.take(Role::Quantity, Fit::Named);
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
        (Some(trials), Some(failures), ..) => Data::PassFail { trials, failures },
        (Some(trials), None, Some(successes), _) => Data::PassFail { trials, failures: trials - successes },
        (None, Some(failures), Some(successes), None) => Data::PassFail { trials: failures + successes, failures },
        (None, Some(failures), _, Some(time)) => Data::Exposure { time: time * units, failures, stopped: None },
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
        (Data::PassFail { trials, failures }, Data::PassFail { trials: more, failures: also }) => {
            Some(Data::PassFail { trials: trials + more, failures: failures + also })
        }
        (Data::Exposure { time, failures, stopped }, Data::Exposure { time: more, failures: also, .. }) => {
            Some(Data::Exposure { time: time + more, failures: failures + also, stopped })
        }
        _ => None,
    }
}

struct Part {
    component: Component,
    quantity: f64,
}

/// Adds a row to those of the same name: as another part if both are known, or as more testing if the caller pools.
fn add(reader: &Reader, row: usize, parts: &mut Vec<Part>, part: Part) -> Result<()> {
    let is_known = |part: &Part| matches!(part.component.data, Data::Known { .. });
    let may_pool =
        !reader.has(Role::Component) || reader.columns.all.iter().any(|column| column.setting == Some(Use::Pool));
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

/// As "3 x fan" and "Relay (x12)" do. "4x4 drive" and "Connector X1" do not.
fn states_quantity(name: &str) -> bool {
    let is_several = |digits: &str| digits.parse::<u32>().is_ok_and(|count| count > 1);
    let leads =
        name.split_once(['x', '×']).is_some_and(|(count, rest)| is_several(count.trim()) && rest.starts_with(' '));
    let trails = name.trim_end_matches(')').rsplit_once(['x', '×']).is_some_and(|(rest, count)| {
        let is_apart = rest.ends_with([' ', '(']) && !rest.trim_end().ends_with(char::is_numeric);
        is_apart && is_several(count.trim())
    });
    leads || trails
}

fn doubts(reader: &Reader, table: &mut Table) {
    let unsettled = |role| reader.column(role).filter(|column| column.setting.is_none());
    if let Some(quantity) = unsettled(Role::Quantity).filter(|quantity| !quantity.values.holds_only(&[1.0])) {
        let name = quantity.quoted();
        let mut choices = vec![
            ("quantity", "How many of the part the system holds"),
            ("ignore", "Leave it out: the other numbers already count them"),
        ];
        let is_extended = rates::ROLES.iter().any(|&role| reader.column(role).is_some_and(rates::is_extended));
        let is_of_test = reader.has(Role::Time) && !quantity.heading.says("system assembly per");
        choices.extend(is_of_test.then_some(("units-on-test", "How many units each ran for the time given")));
        if is_extended || is_of_test || (reader.has(Role::Trials) && !quantity.heading.says("qty quantity system")) {
            let message = format!("{name} is read as how many of each part the system holds.");
            table.doubt(
                "guessed-column",
                message,
                question(quantity.option(), format!("What does {name} count?"), choices),
            );
        }
    }
    let exposures = [Role::Rate, Role::Mtbf, Role::Time].map(|role| {
        reader
            .column(role)
            .and_then(|column| if role == Role::Rate { Unit::of_rate(&column.name) } else { stated_unit(column) })
    });
    let is_in_hours = exposures.iter().flatten().all(|unit| unit.label().ends_with('h'));
    if let (Some(mean), Some(unit), false) =
        (unsettled(Role::Mean).filter(|mean| stated_unit(mean).is_none()), &table.unit, is_in_hours)
    {
        let message = format!("{} names no unit, and is read as {unit}.", mean.quoted());
        table.doubt(
            "unit",
            message,
            question(mean.option(), "Is that right?", [("mean", "It is"), ("ignore", "Leave it out")]),
        );
    }
    if let Some(names) = unsettled(Role::Component).filter(|_| !reader.has(Role::Quantity))
        && let Some(name) = names.values.sample.iter().find(|name| states_quantity(name))
    {
        let message =
            format!("{} is read as one unit. If its name gives a quantity, add a column for that.", quote(name));
        let choices = [("component", "Each row's numbers cover all of its units")];
        table.doubt("guessed-column", message, question(names.option(), "Is that right?", choices));
    }
    let rows = reader.columns.data.len();
    if !reader.has_names() && rows > 1 && reader.columns.all.iter().all(|column| column.setting != Some(Use::Pool)) {
        let fact = format!("The {} are added together as tests of one component.", counted(rows, "row"));
        if reader.options.component.is_some() {
            table.caveats.push(fact);
        } else {
            table.doubt(
                "pooled",
                fact,
                question(
                    "component",
                    "No column names them. Are they one component's?",
                    [("none", "Add them together")],
                ),
            );
        }
    }
}

fn missing(reader: &Reader, row: usize) -> Error {
    let message = "a component needs its failures and its trials or time, or a known value. Fill them in; write 0 for no failures.";
    let known = rates::ROLES.iter().find_map(|&role| reader.column(role));
    match (reader.column(Role::Failures).or(reader.column(Role::Successes)), known) {
        (None, Some(known)) => reader.empty(row, known),
        (tested, _) => {
            reader.columns.sheet.error("missing-value", row, tested.map_or(0, |column| column.index), message)
        }
    }
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let is_untested = |&row: &usize| {
        [Role::Failures, Role::Successes]
            .iter()
            .all(|&role| reader.all(role).all(|column| is_blank(reader.text(row, column))))
    };
    let untested: Vec<usize> = reader.columns.rows().filter(is_untested).collect();
    let rates = Rates::new(reader, &untested, table)?;
    let (reader, mut listed) = (&*reader, 0);
    doubts(reader, table);
    let groups = reader.by_component(|row, parts| {
        let quantity = reader.count(row, reader.column(Role::Quantity))?.unwrap_or(1.0);
        if quantity == 0.0 {
            table.skip(reader.columns.sheet, row, "a quantity of 0");
            return Ok(());
        }
        let data = if untested.binary_search(&row).is_ok() { rates.known(reader, row)? } else { tested(reader, row)? };
        let component = Component {
            name: String::new(),
            data: data.ok_or_else(|| missing(reader, row))?,
            repair: repairs::summary(reader, row)?,
        };
        listed += usize::from(parts.is_empty() || matches!(component.data, Data::Known { .. }));
        reader.check_component_count(listed, row)?;
        add(reader, row, parts, Part { component, quantity })
    })?;
    store(groups, table)
}

/// A name that comes again gets a number.
fn store(groups: Vec<Group<Part>>, table: &mut Table) -> Result<()> {
    let mut taken: HashSet<String> = groups.iter().map(|group| group.name.clone()).collect();
    let (mut components, mut terms, mut has_copies) = (Vec::new(), Vec::new(), false);
    for Group { name, items } in groups {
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
