//! Allowances for rounding error, so that a value which equals another in exact arithmetic counts as equal.

/// As a share of a value that has been through a few operations.
pub const ROUNDING: f64 = 1e-12;
/// For a count or a sum of probabilities, whose error grows with its size.
pub const SUM_ROUNDING: f64 = 1e-9;
