//! Maximum likelihood by Newton's method, for ranking many simulated samples.
//!
//! It is several times quicker than [`fit`](super::fit), and agrees with it to about 1e-7. It works on differences, in the
//! intercept and the slope, where the likelihood is concave or nearly so.

use super::distribution::LifeDistribution;
use super::fit::starting_point;
use super::model::LifeModel;
use super::sample::Sample;
use super::standard::Standard;
use crate::numeric::newton::{Point, climb};
use crate::numeric::symmetric::{Factored, Vector};
use crate::numeric::tails::exp_excess;
use libm::{exp, log};

/// The step of the differences, and the gain at which the climb ends.
const DIFFERENCE: f64 = 5e-5;
const LEAST_GAIN: f64 = 1e-7;
/// A peak counts if the sample has this many failures, and the curvature is this share of the log-likelihood, far above the
/// rounding of its differences.
const SHARP_FAILURES: f64 = 3.0;
const SHARP_CURVATURE: f64 = 1e-3;

/// `None` unless the likelihood has a sharp peak.
pub fn quick_fit(sample: &Sample) -> Option<LifeDistribution> {
    if sample.exact_failures < SHARP_FAILURES || sample.exact.len() < 2 || sample.has_entries() {
        return None;
    }
    let sum = |term: &dyn Fn(f64) -> f64| sample.exact.iter().map(|&(point, count)| count * term(point)).sum::<f64>();
    let mean = sum(&|point| point) / sample.exact_failures;
    // A gamma's densities need only this one sum about the mean.
    let scatter = if sample.model == LifeModel::Gamma { sum(&|point| exp_excess(point - mean)) } else { 0.0 };
    let of_exact = |standard: Standard, intercept: f64, slope: f64| match (standard, intercept + slope * mean) {
        (Standard::LogGamma { gamma, scale, .. }, w) => {
            sample.exact_failures * standard.ln_density(w) - gamma.shape * exp(scale * w) * scatter
        }
        _ => sum(&|point| standard.ln_density(intercept + slope * point)),
    };
    // The slope is taken as a multiple of the first one.
    let (start, intercept) = starting_point(sample, None);
    let point = |at: Vector| {
        let ([intercept, slope, _], step) = (at, DIFFERENCE * at[1]);
        if slope <= 0.0 {
            return Point { at, value: f64::NAN, ..Point::default() };
        }
        let [flatter, here, steeper] =
            [-step, 0.0, step].map(|by| sample.at_scale_with(start - log(slope + by), of_exact));
        let (lower, higher) = (intercept - DIFFERENCE, intercept + DIFFERENCE);
        let (value, by_intercept) = (here(intercept), [here(lower), here(higher)]);
        let by_slope = [flatter(intercept), steeper(intercept)];
        let (fall, rise) =
            (|ends: [f64; 2]| (value - ends[0]) + (value - ends[1]), |ends: [f64; 2]| 0.5 * (ends[1] - ends[0]));
        let across =
            0.5 * (fall([flatter(lower), steeper(higher)]) - fall(by_intercept) - fall(by_slope)) / (DIFFERENCE * step);
        let (first, second) = (fall(by_intercept) / DIFFERENCE.powi(2), fall(by_slope) / step.powi(2));
        let information = [[first, across, 0.0], [across, second, 0.0], [0.0; 3]];
        Point { at, value, slopes: [rise(by_intercept) / DIFFERENCE, rise(by_slope) / step, 0.0], information }
    };
    let first = Some(point([intercept, 1.0, 0.0])).filter(Point::is_finite)?;
    let Point { at: [intercept, slope, _], value, information, .. } = climb(&point, first, 0..2, LEAST_GAIN)?;
    let is_sharp = |(pivot, unit): (f64, f64)| pivot * unit * unit > SHARP_CURVATURE * value.abs().max(1.0);
    let is_peak = slope > 0.0 && Factored::new(information, 0..2)?.pivots().zip([1.0, slope]).all(is_sharp);
    is_peak.then(|| sample.distribution(intercept, start - log(slope)))
}
