//! Numbers with either decimal mark, and with thousands grouped.

use super::{TableOptions, ask};
use crate::error::{Error, Result, quote};
use std::borrow::Cow;

/// Ends a number that came from a numeric cell, and is known to have a decimal point.
pub const EXACT: &str = "e0";

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

pub fn parse(text: &str, mark: Mark) -> Option<f64> {
    if !text.starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first)) {
        return None;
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

/// A cell as its owner would see it.
pub fn shown(cell: &str) -> &str {
    cell.strip_suffix(EXACT).filter(|number| is_number(number)).unwrap_or(cell)
}

pub fn is_number(text: &str) -> bool {
    parse(text, Mark::Point).or_else(|| parse(text, Mark::Comma)).is_some()
}

/// The decimal mark that the cells settle on. It asks if some cell has two readings and none decides.
pub fn mark<'a>(cells: impl Iterator<Item = &'a str>, delimiter: Option<u8>, options: &TableOptions) -> Result<Mark> {
    match options.decimal.as_deref() {
        Some(".") => return Ok(Mark::Point),
        Some(",") => return Ok(Mark::Comma),
        Some(other) => {
            return Err(Error::new(
                "unknown-value",
                "decimal",
                format!("`decimal` is {}. Use \".\" or \",\".", quote(other)),
            ));
        }
        None => {}
    }
    let (mut only_point, mut only_comma, mut either) = (None, None, None::<&str>);
    let mut has_plain_thousands = false;
    for cell in cells {
        if !cell.contains(['.', ',']) {
            has_plain_thousands |= cell.len() > 3 && cell.bytes().all(|byte| byte.is_ascii_digit());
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
    Err(ask("decimal", prompt, vec![(".".into(), reading(Mark::Point)), (",".into(), reading(Mark::Comma))]))
}

/// A cell that stands for no value: an open end of an interval, or a gap in a column.
pub fn is_blank(cell: &str) -> bool {
    ["", "*", "na", "n/a", "#n/a", "nan", "-", "–", "—", ".", "inf", "+inf", "-inf", "infinity", "∞", "null", "none"]
        .iter()
        .any(|blank| cell.eq_ignore_ascii_case(blank))
}
