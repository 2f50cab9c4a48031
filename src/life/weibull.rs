//! The total exposure of a Weibull sample with exact failures and suspensions.

use super::sample::Sample;
use libm::{exp, log};

/// ln Σ e^(K·point), less the same at the entries, and its derivative in K. The failures' points sum to 0, which drops them
/// from the likelihood.
pub fn ln_total_and_slope(sample: &Sample, shape: f64, exp: impl Fn(f64) -> f64) -> (f64, f64) {
    let largest =
        sample.exact.last().into_iter().chain(sample.suspended.last()).fold(f64::MIN, |most, row| most.max(row.0));
    let (mut total, mut moment) = (0.0, 0.0);
    for (rows, sign) in [(&sample.exact, 1.0), (&sample.suspended, 1.0), (&sample.entries, -1.0)] {
        for &(point, count) in rows {
            let term = sign * count * exp(shape * (point - largest));
            total += term;
            moment += term * point;
        }
    }
    (shape * largest + log(total), moment / total)
}

pub fn ln_total(sample: &Sample, shape: f64) -> f64 {
    ln_total_and_slope(sample, shape, exp).0
}
