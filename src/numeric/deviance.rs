//! The deviance of a count, and its inverse.

use super::{roots, tails};

/// Half the deviance of `failures` failures when `expected` were expected, less the part that sums to 0 over all outcomes.
pub fn half_deviance(failures: f64, expected: f64) -> f64 {
    if failures == 0.0 { expected } else { failures * tails::exp_excess(libm::log(expected / failures)) }
}

/// The point at which a deviance that is 0 at the origin, and about (x/`spread`)² near it, has this signed root.
pub fn solve(root: f64, spread: f64, half_deviance: impl Fn(f64) -> f64) -> Option<f64> {
    roots::increasing_to(|x| (2.0 * half_deviance(x)).sqrt().copysign(x) - root, root * spread, 0.1 * spread, 1e-12)
}
