//! What a list of components leaves open: what its quantities count, and the unit of its MTTR.

use crate::error::quote;
use crate::import::layouts::rates;
use crate::import::options::{Role, Use};
use crate::import::question::{counted, question};
use crate::import::reader::{Reader, stated_unit};
use crate::import::table::Table;
use crate::unit::Unit;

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

pub fn doubts(reader: &Reader, table: &mut Table) {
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
    let is_apart = reader.options.evidence.is_some();
    if !reader.has_names()
        && rows > 1
        && !is_apart
        && reader.columns.all.iter().all(|column| column.setting != Some(Use::Pool))
    {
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
