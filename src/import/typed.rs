//! Numbers as people type them into a field, and cells as they paste them.

use super::cells::numbers::{Mark, chosen_mark, parse};
use super::files::tab_separated;
use super::typed_list::partings;
use crate::error::{FULL_DIGITS, Result, quote, significant};
use crate::record::{record, word};
use crate::unit::Unit;
use macro_rules_attribute::apply;

/// A bare number from here to 100 is surely a percentage. A smaller one may be a slip of the decimal point.
const SURE_PERCENT: f64 = 50.0;

/// What a field holds, which decides how its text may be read.
#[apply(word)]
#[non_exhaustive]
pub enum Measure {
    #[default]
    Number,
    /// A whole number.
    Count,
    /// From 0 to 1, or a percentage.
    Probability,
    /// It may name its unit, as in "30 min".
    Time,
    /// It may name its unit, as in "120 FIT" or "2% per year".
    Rate,
    /// Several numbers, parted by spaces, commas or semicolons.
    List,
}

/// The text of one field.
#[apply(record)]
#[non_exhaustive]
pub struct Typed {
    pub text: String,
    pub measure: Measure,
}

#[apply(record)]
#[non_exhaustive]
pub struct TypedOptions {
    /// The study's unit, into which a time or rate that names another is converted.
    pub unit: Option<String>,
    /// The user's own decimal mark, "." or ",". With a comma, 1.234 has two readings.
    pub decimal: Option<String>,
}

/// Exactly one of its fields is present.
#[apply(record)]
#[non_exhaustive]
pub struct Reading {
    pub value: Option<f64>,
    /// What it may mean, for the user to choose from.
    pub choices: Option<Vec<f64>>,
    /// For a list: its one reading, or several to choose from.
    pub lists: Option<Vec<Vec<f64>>>,
    /// Why it could not be read, and the remedy.
    pub problem: Option<String>,
}

/// Reads each field's text. A study itself takes only plain numbers.
pub fn read_typed(fields: &[Typed], options: &TypedOptions) -> Result<Vec<Reading>> {
    let own_mark = chosen_mark(options.decimal.as_deref())?.unwrap_or(Mark::Point);
    let read = |field: &Typed| match readings(field, own_mark, options.unit.as_deref()) {
        _ if field.measure == Measure::List => match lists(&field.text, own_mark) {
            Ok(lists) => Reading { lists: Some(lists), ..Reading::default() },
            Err(problem) => Reading { problem: Some(problem), ..Reading::default() },
        },
        Ok((values, true)) if values.len() == 1 => Reading { value: Some(values[0]), ..Reading::default() },
        Ok((values, _)) => Reading { choices: Some(values), ..Reading::default() },
        Err(problem) => Reading { problem: Some(problem), ..Reading::default() },
    };
    Ok(fields.iter().map(read).collect())
}

/// Where some numbers have two readings, one list has all the smaller and one all the larger.
fn lists(text: &str, own_mark: Mark) -> std::result::Result<Vec<Vec<f64>>, String> {
    let read = |word: &str| {
        readings(&Typed { text: word.into(), measure: Measure::Number }, own_mark, None).map(|read| read.0)
    };
    let mut lists = Vec::new();
    for words in partings(text, |word| read(word).ok()?.first().copied()) {
        let each = words.iter().map(|word| read(word)).collect::<std::result::Result<Vec<_>, _>>()?;
        lists.extend([
            each.iter().map(|values| values[0]).collect(),
            each.iter().map(|values| values[values.len() - 1]).collect(),
        ]);
    }
    lists.dedup();
    Ok(lists)
}

/// The numbers that it may be, and whether a single one is sure.
fn readings(
    Typed { text, measure }: &Typed,
    own_mark: Mark,
    unit: Option<&str>,
) -> std::result::Result<(Vec<f64>, bool), String> {
    let text = text.trim().replace('−', "-");
    let example = match measure {
        Measure::Count => "a whole number, such as 1200",
        Measure::Probability => "a number such as 0.95 or 95%",
        Measure::Rate => "a rate such as 2e-6, or 2000 FIT",
        _ => "a number such as 1200, 0.5 or 2e-6",
    };
    let unread = || format!("{} is not a number. Enter {example}.", quote(&text));
    let (digits, suffix) = split(&text).ok_or_else(unread)?;
    let values = numbers(digits, *measure, own_mark);
    let scaled = |factor: f64| values.iter().map(|value| significant(value * factor, FULL_DIGITS)).collect::<Vec<_>>();
    match (measure, suffix) {
        _ if values.is_empty() => Err(unread()),
        (Measure::Probability, "%") => Ok((scaled(0.01), true)),
        (Measure::Probability, "") if values[0] > 1.0 && values[0] <= 100.0 => {
            Ok((scaled(0.01), values[0] >= SURE_PERCENT))
        }
        (_, "") => Ok((values, true)),
        // "1 h 10" is not in tens of hours, and "5000 h" is a life where a rate is wanted.
        (Measure::Time, _) if suffix.contains(|letter: char| letter.is_ascii_digit()) => Err(unread()),
        (Measure::Rate, _) if !suffix.starts_with('/') && Unit::parse(suffix).is_some() => Err(unread()),
        (Measure::Time, _) => Ok((scaled(in_study_unit(Unit::parse(suffix).ok_or_else(unread)?, unit)?), true)),
        (Measure::Rate, _) => Ok((scaled(1.0 / in_study_unit(Unit::of_rate(suffix).ok_or_else(unread)?, unit)?), true)),
        _ => Err(unread()),
    }
}

/// The longest start of the text that is a number, and what follows it.
fn split(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 60;
    let ends =
        text.char_indices().take(LONGEST).filter(|(_, letter)| letter.is_ascii_digit() || ".,".contains(*letter));
    let is_number = |&end: &usize| [Mark::Point, Mark::Comma].iter().any(|&mark| parse(&text[..end], mark).is_some());
    let end = ends.map(|(offset, _)| offset + 1).filter(is_number).last()?;
    let suffix = text[end..].trim();
    // "1 20 h" is a slip, though "20 h" might pass for a unit.
    (!suffix.starts_with(|first: char| first.is_ascii_digit())).then_some((&text[..end], suffix))
}

/// A lone mark before three digits may part the decimals or the thousands.
fn numbers(digits: &str, measure: Measure, own_mark: Mark) -> Vec<f64> {
    let (small, large) = match (parse(digits, Mark::Point), parse(digits, Mark::Comma)) {
        (Some(point), Some(comma)) if point != comma => (point.min(comma), point.max(comma)),
        (point, comma) => return point.or(comma).into_iter().collect(),
    };
    let has_comma = digits.contains(',');
    match measure {
        Measure::Probability => vec![small],
        Measure::Count => vec![large],
        _ if has_comma && digits.ends_with("000") => vec![large],
        // Few write a needless last 0 in decimals, but many do in thousands.
        _ if has_comma || own_mark == Mark::Comma || digits.ends_with('0') => vec![small, large],
        _ => vec![small],
    }
}

/// How many of the study's unit make one of `typed`.
fn in_study_unit(typed: Unit, study: Option<&str>) -> std::result::Result<f64, String> {
    let Some(study) = study.filter(|study| !study.trim().is_empty()) else {
        return Err("The study has no unit to convert this to. Enter its unit, or type the number alone.".into());
    };
    Unit::in_header(study).and_then(|unit| typed.ratio(unit)).ok_or_else(|| {
        format!(
            "This cannot be converted from {} to {}. Type the number alone, in that unit.",
            typed.base().label(),
            quote(study)
        )
    })
}

/// The rows of a range copied from a spreadsheet. An empty line inside it is an empty row, so that the rest keep their places.
pub fn read_cells(text: &str) -> Result<Vec<Vec<String>>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let sheet = tab_separated(&text)?;
    let blank_lines: Vec<usize> =
        text.lines().zip(1..).filter(|(line, _)| line.trim().is_empty()).map(|(_, at)| at).collect();
    let mut rows = Vec::new();
    for row in 0..sheet.len() {
        rows.resize(row + blank_lines.partition_point(|&line| line < sheet.line(row)), Vec::new());
        rows.push(sheet.row(row).map(String::from).collect());
    }
    Ok(rows)
}
