//! A sample with its maximum-likelihood fit.

use super::censoring::Stopped;
use super::distribution::{Fit, LifeDistribution};
use super::fit::{LikelihoodMaximum, fit};
use super::regression::{Level, Regression};
use super::sample::Sample;
use crate::error::{Error, Result};
use crate::numeric::density;
use std::cell::OnceCell;
use std::rc::Rc;

/// Differences are taken over this share of a standard error, which balances truncation against rounding.
const STEP: f64 = 0.004;
/// For a scale along which the likelihood does not fall, as when the shape is known.
const FLAT_STEP: f64 = 1e-4;
/// Slopes are central differences over this share of the steps that measure curvature.
const SLOPE_SHARE: f64 = 0.1;

/// A log-likelihood, as a function of the intercept.
pub type OfIntercept<'a> = Box<dyn Fn(f64) -> f64 + 'a>;

#[derive(Clone, Debug)]
pub struct FittedLife {
    /// Under a regression, the lives as they would have been at use conditions.
    pub sample: Rc<Sample>,
    pub stopped: Stopped,
    /// Present when the shape is known, which leaves one parameter.
    pub known_shape: Option<f64>,
    /// Present when the lives were seen at other stresses, and the effect of those was fitted too.
    pub regression: Option<Regression>,
    pub(super) peak: LikelihoodMaximum,
    /// These go over every row, and are wanted at each time on a curve.
    pub(super) stagger: OnceCell<f64>,
    pub(super) flattening: OnceCell<f64>,
}

impl FittedLife {
    pub fn new(sample: impl Into<Rc<Sample>>, known_shape: Option<f64>, stopped: Stopped) -> Result<Self> {
        let (sample, [stagger, flattening]) = (sample.into(), Default::default());
        Ok(Self {
            peak: fit(&sample, known_shape)?,
            sample,
            stopped,
            known_shape,
            regression: None,
            stagger,
            flattening,
        })
    }

    /// Fits the first `slopes` covariates of the levels.
    pub fn of_levels(levels: Vec<Level>, slopes: usize, known_shape: Option<f64>, stopped: Stopped) -> Result<Self> {
        let (regression, sample, peak) = Regression::fit(levels, slopes, known_shape)?;
        let (sample, [stagger, flattening]) = (Rc::new(sample), Default::default());
        Ok(Self { sample, stopped, known_shape, regression: Some(regression), peak, stagger, flattening })
    }

    /// How many effects of stress were fitted.
    pub fn slopes(&self) -> usize {
        self.regression.as_ref().map_or(0, Regression::slopes)
    }

    /// The fewest failures that can bound all its parameters, if the shape is one of them.
    pub fn needed_failures(&self) -> f64 {
        2.0 + self.slopes() as f64
    }

    /// The point of `time`, if the unreliability there can be tabulated. With no failure to spare, the shape is too wild for that.
    pub(super) fn point_for_table(&self, time: f64) -> Option<f64> {
        self.sample
            .point(time)
            .filter(|_| self.known_shape.is_some() || self.sample.failures >= self.needed_failures() + 1.0)
    }

    /// With any slopes at their best.
    pub(super) fn at_scale(&self, ln_scale: f64) -> OfIntercept<'_> {
        match &self.regression {
            Some(regression) => Box::new(regression.at_scale(ln_scale, false)),
            None => Box::new(self.sample.at_scale(ln_scale)),
        }
    }

    /// With any slopes integrated out.
    pub(super) fn marginal_at_scale(&self, ln_scale: f64) -> OfIntercept<'_> {
        match &self.regression {
            Some(regression) => Box::new(regression.at_scale(ln_scale, true)),
            None => self.at_scale(ln_scale),
        }
    }

    /// The same fit under a regression that is written in other terms.
    pub(super) fn recast(&self, regression: Regression) -> Self {
        let peak = LikelihoodMaximum { intercept: regression.intercept(), ..self.peak };
        Self { regression: Some(regression), peak, ..self.clone() }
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

    /// The fit with its next failure. Staggered suspensions make the draws sag by a share of a failure, which is
    /// added too.
    pub fn with_next_failure(&self) -> Option<Result<Self>> {
        if let Some(regression) = &self.regression {
            let refit = |levels| Self::of_levels(levels, self.slopes(), self.known_shape, Stopped::Failure);
            return Some(regression.levels_with_next_failure(self.peak.ln_scale)?.and_then(refit));
        }
        let stagger = self.stagger();
        let next = self.sample.with_last_survivor_failed(1.0, stagger / (1.0 + stagger))?;
        Some(next.and_then(|next| Self::new(next, self.known_shape, Stopped::Failure)))
    }

    /// The covariance of functions of the distribution: the delta method with the observed information, both by
    /// central differences.
    pub fn covariance_of<const N: usize>(&self, f: impl Fn(&LifeDistribution) -> [f64; N]) -> Result<[[f64; N]; N]> {
        let (sample, peak) = (&self.sample, self.peak);
        let flat = || {
            let message = "The likelihood is too flat at its peak to give a covariance. Use the default method, or a known shape.";
            Error::new("no-fit", "rows", message)
        };
        let fall = |a: f64, x: f64| peak.ln_likelihood - self.at_scale(peak.ln_scale + x)(peak.intercept + a);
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
