//! Numbers with either decimal mark, and with thousands grouped.

use crate::error::{Error, Result, quote};
use crate::import::options::one_of;
use crate::import::question::{ask, question};
use std::borrow::Cow;

/// Ends a number that came from a numeric cell, and is known to have a decimal point.
pub const EXACT: &str = "e0";
/// Stands for a workbook's formula that was saved without its value.
pub const UNCALCULATED: &str = "=(no saved value)";

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

pub const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

pub fn parse(text: &str, mark: Mark) -> Option<f64> {
    if !text.starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first)) {
        return None;
    } else if text.bytes().all(|byte| byte.is_ascii_digit() || (byte == b'.' && mark == Mark::Point)) {
        return text.parse().ok().filter(|number: &f64| number.is_finite());
    }
    if let Some(exact) = text.strip_suffix(EXACT).and_then(|number| number.parse::<f64>().ok()) {
        return exact.is_finite().then_some(exact);
    }
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (whole, rest) = text.split_at(text.find([decimal, 'e', 'E']).unwrap_or(text.len()));
    let is_separator = |letter: char| letter == grouping || SPACERS.contains(&letter);
    let plain = if whole.contains(is_separator) {
        let mut groups = whole.trim_start_matches(['+', '-']).split(is_separator);
        let first = groups.next()?;
        if !(1..=3).contains(&first.len())
            || first.starts_with('0')
            || groups.any(|group| group.len() != 3)
            || rest.starts_with(['e', 'E'])
        {
            return None;
        }
        Cow::Owned(whole.replace(is_separator, "") + &rest.replacen(decimal, ".", 1))
    } else if mark == Mark::Comma && !rest.is_empty() {
        Cow::Owned(text.replacen(',', ".", 1))
    } else {
        Cow::Borrowed(text)
    };
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// With whichever mark reads it, for judging what a column holds.
pub fn parse_loosely(text: &str) -> Option<f64> {
    parse(text, Mark::Point).or_else(|| parse(text, Mark::Comma))
}

pub fn is_number(text: &str) -> bool {
    parse_loosely(text).is_some()
}

/// A cell as its owner would see it.
pub fn shown(cell: &str) -> Cow<'_, str> {
    match cell.split_once(EXACT) {
        Some((number, unit)) if number.contains('.') && is_number(number) && !unit.starts_with(char::is_numeric) => {
            format!("{number}{unit}").into()
        }
        _ => cell.into(),
    }
}

pub fn chosen_mark(option: Option<&str>) -> Result<Option<Mark>> {
    one_of("decimal", option, &[(".", Mark::Point), (",", Mark::Comma)])
}

/// The decimal mark that the numbers settle on. It asks if one has two readings and none decides.
pub fn mark<'a>(cells: impl Iterator<Item = &'a str>, delimiter: Option<u8>) -> Result<Mark> {
    let (mut only_point, mut only_comma, mut either) = (None, None, None::<&str>);
    let mut has_plain_thousands = false;
    for cell in cells {
        let count = |mark: u8| cell.bytes().filter(|&byte| byte == mark).count();
        let (points, commas) = (count(b'.'), count(b','));
        if points + commas == 0 {
            has_plain_thousands |= cell.len() > 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
            continue;
        }
        // One more number with the mark that is already settled changes nothing.
        if points + commas == 1 && if points == 1 { only_point.is_some() } else { only_comma.is_some() } {
            continue;
        }
        match (parse(cell, Mark::Point), parse(cell, Mark::Comma)) {
            (Some(_), None) => only_point = only_point.or(Some(cell)),
            (None, Some(_)) => only_comma = only_comma.or(Some(cell)),
            (Some(point), Some(comma)) if point != comma && either.is_none_or(|known| !known.contains(',')) => {
                either = Some(cell)
            }
            _ => {}
        }
    }
    let (prompt, cell) = match (only_point, only_comma, either) {
        (Some(point), Some(comma), _) => {
            let message = format!(
                "{} has a decimal point and {} a decimal comma. Use one mark throughout.",
                quote(point),
                quote(comma)
            );
            return Err(Error::new("conflict", "decimal", message));
        }
        (None, Some(_), _) => return Ok(Mark::Comma),
        (Some(_), ..) | (_, _, None) => return Ok(Mark::Point),
        // Files that group thousands with points do not separate cells with commas, or leave other thousands plain.
        (_, _, Some(cell)) if !cell.contains(',') && (delimiter == Some(b',') || has_plain_thousands) => {
            return Ok(Mark::Point);
        }
        (_, _, Some(cell)) => (format!("Which number is {}?", quote(cell)), cell),
    };
    let reading = |mark| format!("it is {}", parse(cell, mark).unwrap_or_default());
    Err(ask(question("decimal", prompt, [(".", reading(Mark::Point)), (",", reading(Mark::Comma))])))
}

/// A cell that stands for no value: an open end of an interval, or a gap in a column.
pub fn is_blank(cell: &str) -> bool {
    // Only these can open one, which spares nearly every cell the list.
    cell.bytes().next().is_none_or(|first| !first.is_ascii_alphanumeric() || matches!(first, b'n' | b'N' | b'i' | b'I'))
        && [
            "", "*", "--", "nat", "<na>", "na", "n/a", "#n/a", "nan", "-", "–", "—", ".", "inf", "+inf", "-inf",
            "infinity", "∞", "null", "none",
        ]
        .iter()
        .any(|blank| cell.eq_ignore_ascii_case(blank))
}
