//! The deviance of a count, and its inverse.

use super::{roots, tails};

/// The search's first step, in spreads, and its tolerance, in first steps.
const FIRST_STEP: f64 = 0.1;
const TOLERANCE: f64 = 1e-12;

/// Half the deviance of `failures` failures when `expected` were expected, less the part that sums to 0 over all outcomes.
pub fn half_deviance(failures: f64, expected: f64) -> f64 {
    if failures == 0.0 { expected } else { failures * tails::exp_excess(libm::log(expected / failures)) }
}

/// The point at which a deviance that is 0 at the origin, and about (x/`spread`)² near it, has this signed root.
pub fn solve(root: f64, spread: f64, half_deviance: impl Fn(f64) -> f64) -> Option<f64> {
    roots::increasing_to(
        |x| (2.0 * half_deviance(x)).sqrt().copysign(x) - root,
        root * spread,
        FIRST_STEP * spread,
        TOLERANCE,
    )
}
