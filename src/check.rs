//! Range checks on single numbers. Each takes the field's name, which is also the error's path.

use crate::error::{Error, Result, show};
use crate::limits;

/// Beyond this range, sums and squares of times overflow or vanish.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-100..=1e100;
const USUAL_CONFIDENCE: f64 = 0.9;
/// The fewest that can show the usual confidence.
const FEWEST_DRAWS: f64 = 9.0;

fn out_of_range(field: &str, value: f64, remedy: &str) -> Error {
    Error::new("out-of-range", field, format!("`{field}` is {}. {remedy}", show(value)))
}

pub fn required<T>(value: Option<T>, field: &str, remedy: &str) -> Result<T> {
    value.ok_or_else(|| Error::new("missing-value", field, format!("`{field}` is missing. {remedy}")))
}

pub fn positive(value: f64, field: &str) -> Result<f64> {
    if MAGNITUDES.contains(&value) {
        Ok(value)
    } else if value > 0.0 {
        Err(out_of_range(field, value, "Use a unit that puts it between 1e-100 and 1e100."))
    } else {
        Err(out_of_range(field, value, "Enter a number above 0."))
    }
}

pub fn non_negative(value: f64, field: &str) -> Result<f64> {
    match value {
        0.0 => Ok(0.0),
        _ if value > 0.0 => positive(value, field),
        _ => Err(out_of_range(field, value, "Enter 0 or a number above it.")),
    }
}

pub fn signed(value: f64, field: &str) -> Result<f64> {
    if value.abs() <= *MAGNITUDES.end() {
        return Ok(value);
    }
    Err(out_of_range(field, value, "Use a unit that puts it between -1e100 and 1e100."))
}

pub fn whole(value: f64, field: &str, least: f64, most: f64) -> Result<f64> {
    if value.is_finite() && value > most {
        let message = format!("`{field}` is {}, and the limit is {}. Enter a smaller number.", show(value), show(most));
        return Err(Error::new("limit", field, message));
    }
    if value >= least && value.fract() == 0.0 {
        return Ok(value.abs());
    }
    Err(out_of_range(field, value, &format!("Enter a whole number of at least {least}.")))
}

pub fn count(value: f64, field: &str, least: f64) -> Result<f64> {
    whole(value, field, least, limits::COUNT)
}

pub fn probability(value: f64, field: &str) -> Result<f64> {
    if (0.0..=1.0).contains(&value) {
        return Ok(value);
    }
    Err(out_of_range(field, value, "Enter a probability from 0 to 1, such as 0.99 for 99%."))
}

/// A probability that is neither 0 nor 1.
pub fn share(value: f64, field: &str) -> Result<f64> {
    if value > 0.0 && value < 1.0 {
        return Ok(value);
    }
    Err(out_of_range(field, value, "Enter a number above 0 and below 1, such as 0.95 for 95%."))
}

/// Levels under one half are refused: they are nearly always a risk typed in place of a confidence.
pub fn confidence(value: Option<f64>, field: &str) -> Result<f64> {
    match value {
        None => Ok(USUAL_CONFIDENCE),
        Some(level) if (0.5..=0.999_999).contains(&level) => Ok(level),
        Some(level) => Err(out_of_range(field, level, "Enter a confidence from 0.5 to 0.999999, such as 0.9 for 90%.")),
    }
}

pub fn seed(value: Option<f64>) -> Result<u64> {
    const LARGEST_EXACT_INTEGER: f64 = 9_007_199_254_740_991.0;
    Ok(whole(value.unwrap_or(1.0), "seed", 0.0, LARGEST_EXACT_INTEGER)? as u64)
}

pub fn draws(value: Option<f64>) -> Result<Option<usize>> {
    value.map(|draws| Ok(whole(draws, "draws", FEWEST_DRAWS, limits::DRAWS as f64)? as usize)).transpose()
}

/// Applies a check to a field that may be absent.
pub fn optional(value: Option<f64>, field: &str, check: fn(f64, &str) -> Result<f64>) -> Result<Option<f64>> {
    value.map(|value| check(value, field)).transpose()
}
