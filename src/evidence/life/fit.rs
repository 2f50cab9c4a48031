//! Maximum likelihood by two nested searches, each in one dimension and each with a single peak.

use super::sample::Weighted;
use super::standard::Standard;
use super::{Life, LifeDistribution, Sample, weibull};
use crate::error::{Error, Result};
use crate::numeric::{density, roots};
use libm::{exp, log};

pub const KNOWN_SHAPE: &str =
    "Use the Weibull model with a known `shape` from similar parts, or the exponential model.";

#[derive(Clone, Copy, Debug)]
pub struct LikelihoodMaximum {
    pub intercept: f64,
    pub ln_scale: f64,
    pub ln_likelihood: f64,
}

fn mean(points: &[Weighted]) -> f64 {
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
    } else if sample.located_failures() == 0.0 && mean(&sample.before) <= mean(&sample.suspended) + 1e-12 {
        ("no-fit", "Units inspected later were no more often failed, so the data cannot give a shape", KNOWN_SHAPE)
    } else {
        return Ok(());
    };
    Err(Error::new(code, "rows", format!("{reason}. {remedy}")))
}

/// About one standard error of either parameter.
pub fn rough_error(sample: &Sample) -> f64 {
    (1.0 / sample.failures.sqrt()).max(1e-3)
}

/// The best intercept for one scale, searched from `guess`.
pub fn best_at_scale(sample: &Sample, ln_scale: f64, guess: f64, tolerance: f64) -> Option<LikelihoodMaximum> {
    let (intercept, ln_likelihood) =
        roots::peak(sample.at_scale(ln_scale), guess, rough_error(sample), 1e15, tolerance)?;
    Some(LikelihoodMaximum { intercept, ln_scale, ln_likelihood })
}

pub fn fit(sample: &Sample, known_shape: Option<f64>) -> Result<LikelihoodMaximum> {
    check_peak_exists(sample, known_shape.is_none())?;
    search(sample, known_shape).ok_or_else(|| Error::not_converged("the maximum-likelihood fit").under("rows"))
}

fn search(sample: &Sample, known_shape: Option<f64>) -> Option<LikelihoodMaximum> {
    const TOLERANCE: f64 = 1e-7;
    let distance =
        |position: f64| if position.is_finite() { (position - sample.centre).abs() / sample.spread } else { 0.0 };
    let distances = sample.observations.iter().map(|row| row.count * distance(row.lower).max(distance(row.upper)));
    let start = known_shape.map_or(log(distances.sum::<f64>() / sample.units), |shape| -log(shape));
    if sample.has_closed_form() {
        return weibull::peak(sample, start);
    }
    let mut intercept = Standard::new(sample.model, exp(start)).at_hazard(0.7 * sample.failures / sample.units);
    let mut profile = |ln_scale: f64| {
        let peak = best_at_scale(sample, ln_scale, intercept, TOLERANCE)?;
        intercept = peak.intercept;
        Some(peak)
    };
    if known_shape.is_some() {
        return profile(start);
    }
    let mut is_sound = true;
    let height = |ln_scale| {
        let peak = profile(ln_scale);
        is_sound &= peak.is_some();
        peak.map_or(f64::NAN, |peak| peak.ln_likelihood)
    };
    let (ln_scale, _) = roots::peak(height, start, 0.3, 25.0, TOLERANCE)?;
    profile(ln_scale).filter(|_| is_sound)
}

/// The delta method with the observed information, both by central differences.
pub fn covariance_of<const N: usize>(life: &Life, f: impl Fn(&LifeDistribution) -> [f64; N]) -> Result<[[f64; N]; N]> {
    let (sample, peak) = (&life.sample, life.peak);
    let flat = || {
        let message =
            "The likelihood is too flat at its peak to give a covariance. Use the default method, or a known shape.";
        Error::new("no-fit", "rows", message)
    };
    let fall = |a: f64, x: f64| peak.ln_likelihood - sample.at_scale(peak.ln_scale + x)(peak.intercept + a);
    let step = |along: &dyn Fn(f64) -> f64| {
        density::width_at(|t| -along(t), (0.0, 0.0), rough_error(sample)).map(|width| 0.004 * width)
    };
    let (da, dx) = (step(&|a| fall(a, 0.0)).ok_or_else(flat)?, step(&|x| fall(0.0, x)).unwrap_or(1e-4));
    // Information and slopes are per step, so the steps cancel.
    let aa = fall(da, 0.0) + fall(-da, 0.0);
    let inverse = if life.known_shape.is_some() {
        [1.0 / aa, 0.0, 0.0]
    } else {
        let xx = fall(0.0, dx) + fall(0.0, -dx);
        let ax = 0.25 * (fall(da, dx) + fall(-da, -dx) - fall(da, -dx) - fall(-da, dx));
        [xx, -ax, aa].map(|entry| entry / (aa * xx - ax * ax))
    };
    if !(inverse[0] > 0.0 && inverse[0].is_finite() && inverse[2] >= 0.0) {
        return Err(flat());
    }
    let slopes = |a: f64, x: f64| {
        let [up, down] = [0.1, -0.1].map(|side| f(&sample.law(peak.intercept + side * a, peak.ln_scale + side * x)));
        std::array::from_fn::<f64, N, _>(|i| 5.0 * (up[i] - down[i]))
    };
    let (by_a, by_x) = (slopes(da, 0.0), slopes(0.0, dx));
    let entry = |i: usize, j: usize| {
        inverse[0] * by_a[i] * by_a[j]
            + inverse[1] * (by_a[i] * by_x[j] + by_x[i] * by_a[j])
            + inverse[2] * by_x[i] * by_x[j]
    };
    Ok(std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))))
}
