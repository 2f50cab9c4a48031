//! Doubts about a reading as a whole, once its rows have been read.

use super::cells::heading::Topic;
use super::cells::numbers::parse_loosely;
use super::cells::states::{mentions_exclusion, mentions_survival};
use super::claim::holding;
use super::columns::Column;
use super::options::{Content, Place, Role, Use};
use super::question::question;
use super::reader::Reader;
use super::table::Table;
use crate::error::{Result, quote};
use crate::unit::Unit;

/// The columns whose roles were guessed.
pub fn guesses(reader: &Reader, columns: &[usize], table: &mut Table) {
    for column in columns.iter().map(|&index| &reader.columns.all[index]) {
        let Some(role) = reader.role(column) else { continue };
        let mut choices = vec![(role.word(), format!("It holds {}", holding(role)))];
        choices.push(match role {
            Role::Component => ("pool".into(), "The rows are all of one component: pool them".into()),
            _ => ("ignore".into(), "Leave it out".into()),
        });
        let message = format!("{} is read as {}, which is a guess.", column.quoted(), holding(role));
        table.doubt(
            "guessed-column",
            message,
            question(column.option(), format!("What does {} hold?", column.quoted()), choices),
        );
    }
}

/// A title or a note that speaks of units which are not among the rows.
pub fn prose(reader: &Reader, table: &mut Table) {
    let (sheet, failures) = (reader.columns.sheet, table.preview.failures);
    let counts_more = |text: &str| {
        let is_of_test =
            ["on test", "sample size", "tested", "units", "specimens"].iter().any(|words| text.contains(words));
        let mut numbers =
            text.split([' ', ':', '=']).filter_map(|word| parse_loosely(word.trim_end_matches([',', '.', ';'])));
        is_of_test && numbers.next().is_some_and(|number| number > failures && number.fract() == 0.0)
    };
    let is_telling = |row: &&usize| {
        let text = sheet.row(**row).collect::<Vec<_>>().join(" ").to_lowercase();
        mentions_survival(&text) || counts_more(&text)
    };
    if table.preview.content == Content::Life
        && table.preview.suspensions == 0.0
        && let Some(&row) = reader.columns.prose.iter().find(is_telling)
    {
        let line = sheet.line(row);
        let message = format!(
            "Every unit is read as failed, but line {line}, {}, may speak of some that did not. If there were any, add them as rows.",
            quote(&sheet.excerpt(row))
        );
        table.doubt(
            "doubtful-line",
            message,
            question(Place::Line(line), "Are the rows all the units?", [("skip", "They are")]),
        );
    }
}

/// Rows whose own remarks say that they should not count.
pub fn disowned_rows(reader: &Reader, table: &mut Table) -> Result<()> {
    const MOST_DOUBTS: usize = 20;
    let (columns, marked) = (reader.columns, reader.options.lines()?);
    let is_telling = |column: &&Column| {
        column.heading.is(&[Topic::Remark, Topic::Mode, Topic::State])
            && !column.heading.says("description desc")
            && column.setting != Some(Use::Ignore)
            && column.values.any(mentions_exclusion)
    };
    let telling: Vec<&Column> = columns.all.iter().filter(is_telling).collect();
    let disowned = |row: usize| {
        let remark = telling.iter().map(|column| reader.text(row, column)).find(|text| mentions_exclusion(text))?;
        Some((columns.sheet.line(row), remark)).filter(|(line, _)| !marked.contains_key(line))
    };
    for (line, remark) in columns.rows().filter_map(disowned).take(MOST_DOUBTS) {
        let message = format!("Line {line} is read as data, but it says {}.", quote(remark));
        let choices = [("data", "It counts"), ("skip", "Leave it out")];
        table.doubt("doubtful-line", message, question(Place::Line(line), format!("Does line {line} count?"), choices));
    }
    Ok(())
}

/// A title or a note such as "MTBF in years", over columns that name no unit. Hours are what a reader would assume.
pub fn titled_unit(reader: &Reader, table: &mut Table) {
    let timed = [Role::Time, Role::To, Role::Mtbf, Role::Repair, Role::Mean, Role::Suspensions];
    if table.unit.is_some() || !timed.iter().any(|&role| reader.has(role)) {
        return;
    }
    let sheet = reader.columns.sheet;
    let stated = |&row: &usize| {
        let text = sheet.excerpt(row).to_lowercase();
        let ends = [" in ", "(", "[", "unit:", "units:", "unit ", "units "]
            .into_iter()
            .filter_map(|lead| text.rsplit_once(lead));
        let unit = ends
            .filter(|(_, end)| end.trim_matches([')', ']', '.', ' ']).len() > 1)
            .find_map(|(_, end)| Unit::parse(end))?;
        (unit != Unit::HOUR && unit != Unit::DEMAND).then(|| (row, unit.label()))
    };
    if let Some((row, unit)) = reader.columns.prose.iter().find_map(stated) {
        let (line, text) = (sheet.line(row), quote(&sheet.excerpt(row)));
        let message = format!("No column names a unit, but line {line}, {text}, speaks of {unit}.");
        let choices = [(unit.clone(), format!("They are in {unit}")), ("h".into(), "They are in hours".into())];
        table.doubt("unit", message, question("unit", "What is the unit of the times?", choices));
    }
}

/// Every time in a study is in one unit.
pub fn study_unit(reader: &Reader, table: &mut Table) {
    let (Some(own), Some(study)) = (table.unit.clone(), &reader.options.study_unit) else { return };
    table.is_in_other_unit = Some(!Unit::are_same(&own, study));
    if table.is_in_other_unit == Some(true) && reader.options.unit.is_none() {
        let converts = reader.unit().zip(Unit::in_header(study)).is_some_and(|(own, study)| own.ratio(study).is_some());
        let choices = converts
            .then(|| (study.clone(), format!("Convert to {study}")))
            .into_iter()
            .chain([(own.clone(), format!("Keep {own}"))]);
        let message = format!("The table is in {own}, and the study is in {study}.");
        table.doubt("other-unit", message, question("unit", "Which unit should its times be in?", choices));
    }
}
