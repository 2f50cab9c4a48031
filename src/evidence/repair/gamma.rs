//! The confidence distribution of a gamma's shape: the likelihood, flat in the logs of shape and mean.

use crate::numeric::density::{COARSE, Density};
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::tails::stirling_error;
use libm::{exp, log};
use statrs::function::gamma::digamma;

/// Above this, ln k − ψ(k) cancels, and 1/2k stands for it.
const LARGE_SHAPE: f64 = 1e4;
/// The standard deviation of ln k is about this over the root of the count.
const LN_SHAPE_SPREAD: f64 = 1.1;
/// The peak only centres a grid, so it is found roughly.
const PEAK_REACH: f64 = 30.0;
const PEAK_TOLERANCE: f64 = 0.01;

/// The expected ln(mean) − mean(ln) of `count` gamma values.
pub fn expected_log_gap(shape: f64, count: f64) -> f64 {
    let gap = |shape: f64| if shape > LARGE_SHAPE { 0.5 / shape } else { log(shape) - digamma(shape) };
    gap(shape) - gap(count * shape)
}

/// ln k by normal score, from density ∝ Γ(nk)·Γ(k)^−n·n^−nk·e^(−nk·`log_gap`), written with Stirling's series so that
/// large shapes keep their digits.
pub fn ln_shapes(count: f64, log_gap: f64) -> Option<ScoreTable> {
    let ln_density = |ln_shape: f64| {
        let shape = exp(ln_shape);
        let stirling = stirling_error(count * shape) - count * stirling_error(shape);
        0.5 * (count - 1.0) * ln_shape + stirling - count * shape * log_gap
    };
    let gap = log_gap * count / (count - 1.0);
    // The usual closed approximation to the maximum-likelihood shape.
    let guess = log((3.0 - gap + ((gap - 3.0) * (gap - 3.0) + 24.0 * gap).sqrt()) / (12.0 * gap));
    let width = LN_SHAPE_SPREAD / count.sqrt();
    let (centre, _) = crate::numeric::roots::peak(ln_density, guess, width, PEAK_REACH, PEAK_TOLERANCE)?;
    Some(Density::explore(centre, width, COARSE, |ln_shape| Some((ln_density(ln_shape), ())))?.quantiles())
}
