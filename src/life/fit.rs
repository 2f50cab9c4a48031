//! Maximum likelihood of a life model. A Weibull's has one equation, a sharp peak is climbed, and a flat one is found on its profile.

use super::condense::CountedPoint;
use super::model::LifeModel;
use super::sample::Sample;
use super::standard::Standard;
use super::weibull;
use crate::error::{Error, Result};
use crate::numeric::newton::{Point, climb};
use crate::numeric::roots;
use crate::numeric::rounding::ROUNDING;
use crate::numeric::symmetric::{Factored, Vector};
use crate::numeric::tails::exp_excess;
use libm::{exp, log};

pub const KNOWN_SHAPE: &str =
    "Use the Weibull model with a known `shape` from similar parts, or the exponential model.";
/// The search for the log scale: its first step, and how far it may go.
const FIRST_STEP: f64 = 0.3;
const SCALE_REACH: f64 = 25.0;
pub const TOLERANCE: f64 = 1e-7;
/// The intercept is all but unlimited: it grows as the scale shrinks.
const INTERCEPT_REACH: f64 = 1e15;
/// The search starts where the hazard is this times the share failed: ln 2, the median, for a complete sample.
const STARTING_HAZARD: f64 = 0.7;
const SHAPE_TOLERANCE: f64 = 1e-11;
/// The step of a climb's differences, and the gain at which it ends.
const DIFFERENCE: f64 = 5e-5;
const LEAST_GAIN: f64 = 1e-7;
/// A peak is sharp if the sample has this many failures, and the curvature is this share of the log-likelihood, far above the
/// rounding of its differences.
const SHARP_FAILURES: f64 = 3.0;
const SHARP_CURVATURE: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub struct LikelihoodMaximum {
    pub intercept: f64,
    pub ln_scale: f64,
    pub ln_likelihood: f64,
}

fn mean(points: &[CountedPoint]) -> f64 {
    points.iter().map(|(point, count)| point * count).sum::<f64>() / points.iter().map(|point| point.1).sum::<f64>()
}

/// Says why the likelihood has no peak, if it has none.
fn check_peak_exists(sample: &Sample, has_free_shape: bool) -> Result<()> {
    let rows = &sample.observations;
    let latest_survival = rows.iter().map(|row| row.lower).fold(f64::NEG_INFINITY, f64::max);
    let earliest_failure = rows.iter().map(|row| row.upper).fold(f64::INFINITY, f64::min);
    let (code, reason, remedy) = if sample.failures == 0.0 {
        ("no-failures", "Nothing failed, so the data cannot give a shape", KNOWN_SHAPE)
    } else if latest_survival == f64::NEG_INFINITY {
        let remedy = "Add the units that were still working, or enter the test as pass/fail.";
        ("no-fit", "Every row is failed-before, so nothing shows how long a unit can last", remedy)
    } else if !has_free_shape {
        return Ok(());
    } else if latest_survival <= earliest_failure {
        let reason = if sample.exact_failures == 0.0 {
            "All the failures could lie in a single interval that no unit is known to outlast, so the data cannot give a shape"
        } else if sample.failures == 1.0 {
            "The one failure is also the longest time, so there are too few distinct failures to give a shape"
        } else {
            "All the failures are at one time and nothing survived longer, so there are too few distinct failures to give a shape"
        };
        ("too-few-failures", reason, KNOWN_SHAPE)
    } else if sample.located_failures() == 0.0 && mean(&sample.before) <= mean(&sample.suspended) + ROUNDING {
        ("no-fit", "Units inspected later were no more often failed, so the data cannot give a shape", KNOWN_SHAPE)
    } else {
        return Ok(());
    };
    Err(Error::new(code, "rows", format!("{reason}. {remedy}")))
}

/// For entry ages under which the likelihood rises for ever, as fewer and fewer units live to be watched.
pub fn no_finite_fit() -> Error {
    let message = format!(
        "No unit was watched from new, and the data fits best if nearly all units failed before any was watched, so there is no \
         finite fit. Add units that were watched from an earlier age. {KNOWN_SHAPE}"
    );
    Error::new("no-fit", "rows", message)
}

/// The peak of a `likelihood` of the intercept, searched from `guess`.
pub fn best_intercept(
    sample: &Sample,
    likelihood: &dyn Fn(f64) -> f64,
    guess: f64,
    tolerance: f64,
) -> Option<(f64, f64)> {
    roots::peak(likelihood, guess, sample.rough_error(), INTERCEPT_REACH, tolerance)
}

/// The sample's best intercept for one scale.
pub fn best_at_scale(sample: &Sample, ln_scale: f64, guess: f64) -> Option<LikelihoodMaximum> {
    // Where nearly all units fail before any is watched the likelihood is level, and a search would stay there.
    let highest = sample.first_entry.map_or(f64::INFINITY, |entry| -sample.point_of(entry) * exp(-ln_scale));
    let (intercept, ln_likelihood) = best_intercept(sample, &sample.at_scale(ln_scale), guess.min(highest), TOLERANCE)?;
    Some(LikelihoodMaximum { intercept, ln_scale, ln_likelihood })
}

/// The log scale at which a `profile` peaks. `None` if it has no peak, or no value somewhere on the way.
pub fn best_scale(profile: &mut dyn FnMut(f64) -> Option<f64>, start: f64) -> Option<f64> {
    let mut is_sound = true;
    let height = |ln_scale| {
        let height = profile(ln_scale);
        is_sound &= height.is_some();
        height.unwrap_or(f64::NAN)
    };
    let (ln_scale, _) = roots::peak(height, start, FIRST_STEP, SCALE_REACH, TOLERANCE)?;
    is_sound.then_some(ln_scale)
}

/// Where a search starts: the log scale, and the intercept.
pub fn starting_point(sample: &Sample, known_shape: Option<f64>) -> (f64, f64) {
    let distance = |position: f64| if position.is_finite() { sample.point_of(position).abs() } else { 0.0 };
    let distances = sample.observations.iter().map(|row| row.count * distance(row.lower).max(distance(row.upper)));
    let ln_scale = known_shape.map_or(log(distances.sum::<f64>() / sample.units), |shape| -log(shape));
    (ln_scale, Standard::new(sample.model, exp(ln_scale)).at_hazard(STARTING_HAZARD * sample.failures / sample.units))
}

pub fn fit(sample: &Sample, known_shape: Option<f64>) -> Result<LikelihoodMaximum> {
    check_peak_exists(sample, known_shape.is_none())?;
    search(sample, known_shape).ok_or_else(|| match sample.first_entry {
        Some(_) => no_finite_fit(),
        None => Error::not_converged("the maximum-likelihood fit").under("rows"),
    })
}

fn search(sample: &Sample, known_shape: Option<f64>) -> Option<LikelihoodMaximum> {
    let (start, mut intercept) = starting_point(sample, known_shape);
    if sample.has_closed_form() {
        return weibull_peak(sample, known_shape, start);
    } else if let Some(peak) = known_shape.is_none().then(|| sharp_peak(sample)).flatten() {
        return Some(peak);
    }
    let mut profile =
        |ln_scale: f64| best_at_scale(sample, ln_scale, intercept).inspect(|peak| intercept = peak.intercept);
    let ln_scale = match known_shape {
        Some(_) => start,
        None => best_scale(&mut |ln_scale| Some(profile(ln_scale)?.ln_likelihood), start)?,
    };
    profile(ln_scale)
}

/// The scale drops out in closed form, which leaves one equation for the shape.
fn weibull_peak(sample: &Sample, known_shape: Option<f64>, start: f64) -> Option<LikelihoodMaximum> {
    let score = |ln_shape: f64| exp(ln_shape) * weibull::ln_total_and_slope(sample, exp(ln_shape)).1 - 1.0;
    let ln_shape = known_shape.map(log).or_else(|| roots::increasing_to(score, -start, FIRST_STEP, SHAPE_TOLERANCE))?;
    let failures = sample.failures;
    let intercept = log(failures) - weibull::ln_total(sample, exp(ln_shape));
    let ln_likelihood = failures * (ln_shape + intercept - 1.0);
    ln_likelihood.is_finite().then_some(LikelihoodMaximum { intercept, ln_scale: -ln_shape, ln_likelihood })
}

/// By Newton's method on differences, in the intercept and the slope, where the likelihood is concave or nearly so.
fn sharp_peak(sample: &Sample) -> Option<LikelihoodMaximum> {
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
    is_peak.then(|| LikelihoodMaximum { intercept, ln_scale: start - log(slope), ln_likelihood: value })
}
