//! A sample with its maximum-likelihood fit.

use super::censoring::Stopped;
use super::distribution::{Fit, LifeDistribution};
use super::fit::{LikelihoodMaximum, fit};
use super::sample::Sample;
use crate::error::{Error, Result};
use crate::numeric::density;
use crate::numeric::rounding::SUM_ROUNDING;
use libm::log;

/// Differences are taken over this share of a standard error, which balances truncation against rounding.
const STEP: f64 = 0.004;
/// For a scale along which the likelihood does not fall, as when the shape is known.
const FLAT_STEP: f64 = 1e-4;
/// Slopes are central differences over this share of the steps that measure curvature.
const SLOPE_SHARE: f64 = 0.1;

#[derive(Debug)]
pub struct FittedLife {
    pub sample: Sample,
    pub stopped: Stopped,
    /// Present when the shape is known, which leaves one parameter.
    pub known_shape: Option<f64>,
    pub(super) peak: LikelihoodMaximum,
}

impl FittedLife {
    pub fn new(sample: Sample, known_shape: Option<f64>, stopped: Stopped) -> Result<Self> {
        Ok(Self { peak: fit(&sample, known_shape)?, sample, stopped, known_shape })
    }

    pub fn distribution(&self) -> LifeDistribution {
        self.sample.distribution(self.peak.intercept, self.peak.ln_scale)
    }

    pub fn fit(&self) -> Fit {
        Fit {
            log_likelihood: Some(self.peak.ln_likelihood + self.sample.ln_jacobian()),
            ..self.distribution().parameters()
        }
    }

    /// The spread of ln H over the suspensions, each weighted by its H, as a share of the failures. It matters only
    /// to a fitted shape.
    pub fn stagger(&self) -> f64 {
        let (life, suspended) = (self.distribution(), self.sample.observations.iter().filter(|row| !row.is_failure()));
        let hazards = suspended.map(|row| (row.count, life.hazard_at_position(row.lower)));
        let due: Vec<(f64, f64)> =
            hazards.filter(|(_, hazard)| hazard.is_normal()).map(|(units, h)| (units * h, log(h))).collect();
        let total = due.iter().map(|(failures, _)| failures).sum::<f64>().max(f64::MIN_POSITIVE);
        let mean = due.iter().map(|(failures, ln_hazard)| failures * ln_hazard).sum::<f64>() / total;
        let squares: f64 = due.iter().map(|(failures, ln_hazard)| failures * (ln_hazard - mean).powi(2)).sum();
        let stagger = squares / total.max(self.sample.failures);
        if stagger > SUM_ROUNDING && self.known_shape.is_none() { stagger } else { 0.0 }
    }

    /// The sample with its next failure. Staggered suspensions make the draws sag by a share of a failure, which is
    /// added too.
    pub fn next_sample(&self) -> Option<Result<Sample>> {
        let stagger = self.stagger();
        self.sample.with_last_survivor_failed(stagger / (1.0 + stagger))
    }

    /// The covariance of functions of the distribution: the delta method with the observed information, both by
    /// central differences.
    pub fn covariance_of<const N: usize>(&self, f: impl Fn(&LifeDistribution) -> [f64; N]) -> Result<[[f64; N]; N]> {
        let (sample, peak) = (&self.sample, self.peak);
        let flat = || {
            let message = "The likelihood is too flat at its peak to give a covariance. Use the default method, or a known shape.";
            Error::new("no-fit", "rows", message)
        };
        let fall = |a: f64, x: f64| peak.ln_likelihood - sample.at_scale(peak.ln_scale + x)(peak.intercept + a);
        let step = |along: &dyn Fn(f64) -> f64| {
            density::width_at(|t| -along(t), (0.0, 0.0), sample.rough_error()).map(|width| STEP * width)
        };
        let (da, dx) = (step(&|a| fall(a, 0.0)).ok_or_else(flat)?, step(&|x| fall(0.0, x)).unwrap_or(FLAT_STEP));
        // Information and slopes are per step, so the steps cancel.
        let aa = fall(da, 0.0) + fall(-da, 0.0);
        let inverse = if self.known_shape.is_some() {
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
            let [up, down] = [SLOPE_SHARE, -SLOPE_SHARE]
                .map(|side| f(&sample.distribution(peak.intercept + side * a, peak.ln_scale + side * x)));
            std::array::from_fn::<f64, N, _>(|i| (0.5 / SLOPE_SHARE) * (up[i] - down[i]))
        };
        let (by_a, by_x) = (slopes(da, 0.0), slopes(0.0, dx));
        let entry = |i: usize, j: usize| {
            inverse[0] * by_a[i] * by_a[j]
                + inverse[1] * (by_a[i] * by_x[j] + by_x[i] * by_a[j])
                + inverse[2] * by_x[i] * by_x[j]
        };
        Ok(std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))))
    }
}
