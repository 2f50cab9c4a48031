//! The stresses of an accelerated test: their units, their levels in use, and the groups at each level.

use crate::error::{Error, Result, quote, show};
use crate::import::cells::heading::Topic;
use crate::import::cells::numbers::{is_number, parse_loosely};
use crate::import::columns::Column;
use crate::import::groups::Group;
use crate::import::options::{Place, Role, unknown_value};
use crate::import::question::{ask, question};
use crate::import::reader::{Reader, number_and_unit};
use crate::kinds::{AcceleratedData, Degrees, Relation, Stress, StressGroup};
use crate::life::Row;

const MOST_STRESSES: usize = 2;
const TEMPERATURE: &str = "temp temperature temperatur température temperatura oven tj ta 温度";
/// Offered as temperatures in service, in each of [`Degrees`].
const USUAL_TEMPERATURES: [[f64; 4]; 3] =
    [[25.0, 40.0, 55.0, 85.0], [298.0, 313.0, 328.0, 358.0], [77.0, 104.0, 131.0, 185.0]];

/// The header before any bracket, and what the bracket holds.
fn name_and_unit<'a>(column: &'a Column) -> (&'a str, Option<&'a str>) {
    match column.name.split_once(['(', '[']) {
        Some((name, unit)) if !name.trim().is_empty() => (name.trim(), unit.split([')', ']']).next().map(str::trim)),
        _ => (&column.name, None),
    }
}

/// The unit that the cells state, which must be the same in all of them.
fn unit_in_cells<'a>(reader: &Reader<'a>, column: &Column) -> Result<&'a str> {
    let unit = |row: usize| number_and_unit(reader.text(row, column)).1;
    let first = reader.columns.rows().next().map_or("", unit);
    match reader.columns.rows().find(|&row| unit(row) != first) {
        Some(row) => Err(reader.bad_cell(
            "conflict",
            row,
            column,
            "is not in the unit of the first row. Give every level in one unit.",
        )),
        None => Ok(first),
    }
}

fn degrees_in_header(column: &Column) -> Option<Degrees> {
    let words = column.name.split(|letter: char| !(letter.is_alphabetic() || "℃℉".contains(letter)));
    // A lone letter is a unit only after another word, as in "Temp C" and "T (K)".
    let mut units = words
        .filter(|word| !word.is_empty())
        .enumerate()
        .filter(|(place, word)| *place > 0 || word.len() > 1 || column.name.contains('°'));
    let joined = || {
        ["c", "k", "f"].into_iter().find(|letter| column.heading.says(&format!("temp_{letter} temperature_{letter}")))
    };
    units.find_map(|(_, word)| Degrees::parse(word)).or_else(|| Degrees::parse(joined()?))
}

fn degrees(reader: &Reader, column: &Column, in_cells: &str) -> Result<Degrees> {
    if let Some(chosen) = &reader.options.degrees {
        return Degrees::parse(chosen).ok_or_else(|| unknown_value("degrees", chosen, "\"C\", \"K\" or \"F\""));
    }
    match (Degrees::parse(in_cells), degrees_in_header(column)) {
        (Some(stated), None) | (None, Some(stated)) => Ok(stated),
        (Some(stated), Some(other)) if stated == other => Ok(stated),
        _ => {
            let choices =
                [Degrees::Celsius, Degrees::Kelvin, Degrees::Fahrenheit].map(|each| (each.letter(), each.symbol()));
            Err(ask(question(
                "degrees",
                format!("What unit are the temperatures under {} in?", column.quoted()),
                choices,
            )))
        }
    }
}

/// The relations that a column which has no role yet might have, the likeliest first.
pub fn choices(reader: &Reader, column: &Column) -> Vec<(String, String)> {
    let Column { heading, values, .. } = column;
    let are_levels = values.blanks == 0 && values.sample.iter().all(|cell| is_number(number_and_unit(cell).0));
    let in_cells = values.sample.first().and_then(|cell| Degrees::parse(number_and_unit(cell).1));
    let is_temperature = heading.says(TEMPERATURE) || degrees_in_header(column).or(in_cells).is_some();
    let may_be_stress =
        is_temperature || heading.is(&[Topic::Stress]) || (heading.topic.is_none() && values.is_grouped());
    if !(are_levels && may_be_stress) || reader.stresses().count() >= MOST_STRESSES {
        return Vec::new();
    }
    let offers = [
        (Role::Arrhenius, "Arrhenius", is_temperature || heading.topic.is_none() || heading.says("stress")),
        (Role::Power, "inverse power", !is_temperature),
        (Role::Exponential, "exponential relation", true),
    ];
    offers
        .into_iter()
        .filter(|offer| offer.2)
        .map(|(role, name, _)| (role.word(), format!("An accelerated test: {name}")))
        .collect()
}

fn stress(reader: &Reader, column: &Column, relation: Relation, lowest: f64) -> Result<Stress> {
    let ((name, in_header), in_cells) = (name_and_unit(column), unit_in_cells(reader, column)?);
    let degrees = (relation == Relation::Arrhenius).then(|| degrees(reader, column, in_cells)).transpose()?;
    let unit = degrees.map(Degrees::symbol).or(Some(in_cells).filter(|unit| !unit.is_empty())).or(in_header);
    let place = Place::Use(column.index + 1);
    let Some(in_use) = reader.options.places.get(&place).map(|setting| setting.text()) else {
        let usual = degrees
            .into_iter()
            .flat_map(|degrees| USUAL_TEMPERATURES[degrees as usize])
            .filter(|&level| level < lowest);
        let text = |level: f64| format!("{} {}", show(level), unit.unwrap_or_default()).trim_end().to_string();
        let choices = usual
            .map(|level| (show(level), text(level)))
            .chain([(show(lowest), format!("{}, the lowest tested", text(lowest)))]);
        let unit = unit.map(|unit| format!(", in {unit}")).unwrap_or_default();
        return Err(ask(question(
            place,
            format!("What is {} in service{unit}? Choose a level, or give another.", quote(name)),
            choices,
        )));
    };
    Ok(Stress {
        // A header such as "celsius" is no name for a temperature.
        name: (degrees.is_none() || Degrees::parse(name).is_none()).then(|| name.into()),
        relation,
        in_use: parse_loosely(&in_use).ok_or_else(|| unknown_value(&String::from(place), &in_use, "a plain number"))?,
        unit: degrees.map(Degrees::letter).or(unit).map(Into::into),
        coefficient: None,
    })
}

/// Joins the groups of each component, which are at its levels of stress.
pub fn tests(reader: &Reader, groups: Vec<Group<Row>>) -> Result<Vec<(String, AcceleratedData)>> {
    if let Some((extra, _)) = reader.stresses().nth(MOST_STRESSES) {
        return Err(Error::new(
            "limit",
            extra.option(),
            "An accelerated test takes at most two stresses. Leave one out, or choose one of its values.",
        ));
    }
    let levels = groups.iter().map(|group| reader.levels(group.row)).collect::<Result<Vec<Vec<f64>>>>()?;
    let lowest = |place: usize| levels.iter().map(|at| at[place]).fold(f64::INFINITY, f64::min);
    let stresses = reader
        .stresses()
        .enumerate()
        .map(|(place, (column, relation))| stress(reader, column, relation, lowest(place)));
    let empty = AcceleratedData { stresses: stresses.collect::<Result<_>>()?, ..AcceleratedData::default() };
    let mut tests: Vec<(String, AcceleratedData)> = Vec::new();
    for (Group { name, items: rows, .. }, at) in
        groups.into_iter().zip(levels).filter(|(group, _)| !group.items.is_empty())
    {
        let place = tests.iter().position(|test| test.0 == name).unwrap_or(tests.len());
        tests.extend((place == tests.len()).then(|| (name, empty.clone())));
        tests[place].1.groups.push(StressGroup { at, rows });
    }
    Ok(tests)
}
