//! The total exposure of a Weibull sample with exact failures and suspensions.

use super::condense::CountedPoint;
use super::sample::Sample;
use crate::numeric::fast;
use libm::{exp, log};

#[inline]
fn signed_rows(sample: &Sample) -> [(&[CountedPoint], f64); 3] {
    [(&sample.exact, 1.0), (&sample.suspended, 1.0), (&sample.entries, -1.0)]
}

fn largest(sample: &Sample) -> f64 {
    let last = |rows: &[CountedPoint]| rows.last().map_or(f64::MIN, |row| row.0);
    fast::at_least(last(&sample.exact), last(&sample.suspended))
}

/// ln Σ e^(K·point), less the same at the entries, and its derivative in K. The failures' points sum to 0, which drops them
/// from the likelihood.
pub fn ln_total_and_slope(sample: &Sample, shape: f64) -> (f64, f64) {
    let (largest, mut total, mut moment) = (largest(sample), 0.0, 0.0);
    for (rows, sign) in signed_rows(sample) {
        for &(point, count) in rows {
            let term = sign * count * exp(shape * (point - largest));
            total += term;
            moment += term * point;
        }
    }
    (shape * largest + log(total), moment / total)
}

/// The same without the derivative, to about 1e-12.
pub fn ln_total(sample: &Sample, shape: f64) -> f64 {
    // A fixed number of exponentials compiles to SIMD.
    const LANES: usize = 4;
    let (largest, mut total) = (largest(sample), 0.0);
    for (rows, sign) in signed_rows(sample) {
        let (groups, rest) = rows.as_chunks::<LANES>();
        for group in groups {
            let mut terms = [0.0; LANES];
            for lane in 0..LANES {
                terms[lane] = sign * group[lane].1 * fast::exp(shape * (group[lane].0 - largest));
            }
            total = total + terms[0] + terms[1] + terms[2] + terms[3];
        }
        for &(point, count) in rest {
            total += sign * count * fast::exp(shape * (point - largest));
        }
    }
    shape * largest + log(total)
}
