//! r failures in a total time T, at a constant rate or with a known Weibull shape K, where T is the sum of t^K.
//! The rate is drawn from Gamma(r)/T.

use super::life::{Axis, LifeDistribution, LifeModel, Sample};
use super::{ConfidenceDistribution, Fit, Stopped, unreliability};
use crate::check;
use crate::error::{Error, Result};
use crate::numeric::random::{Draws, Stream};
use crate::numeric::{fast, quantile};
use libm::{exp, log};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Exposure {
    pub failures: f64,
    /// ln T, since T itself can overflow.
    pub ln_total: f64,
    pub shape: f64,
    pub location: f64,
    pub stopped: Stopped,
    /// The rows, when it came from life data.
    pub sample: Option<Rc<Sample>>,
}

pub fn check_stop(stopped: Stopped, failures: f64) -> Result<Stopped> {
    if stopped == Stopped::Failure && failures == 0.0 {
        let message = "The test is said to have stopped at a failure, but nothing failed. Set `stopped` to \"time\".";
        return Err(Error::new("conflict", "stopped", message));
    }
    Ok(stopped)
}

impl Exposure {
    pub fn new(time: f64, failures: f64, stopped: Stopped) -> Result<Self> {
        let (time, failures) = (check::positive(time, "time")?, check::count(failures, "failures", 0.0)?);
        Ok(Self::constant_rate(log(time), failures, check_stop(stopped, failures)?))
    }

    pub fn constant_rate(ln_total: f64, failures: f64, stopped: Stopped) -> Self {
        Self { failures, ln_total, shape: 1.0, location: 0.0, stopped, sample: None }
    }

    /// One mission as a share of the total exposure. Times the failures, it is the estimated cumulative hazard.
    pub fn share_used(&self, time: f64) -> f64 {
        if time > self.location {
            exp((self.shape * log(time - self.location) - self.ln_total).min(600.0))
        } else {
            0.0
        }
    }

    pub fn at(&self, time: f64) -> ExposureAt {
        ExposureAt { failures: self.failures, share: self.share_used(time), stopped: self.stopped }
    }

    /// The life distribution under which this exposure would bring `failures` on average.
    pub fn law(&self, failures: f64) -> LifeDistribution {
        let model = self.sample.as_ref().map_or(LifeModel::Exponential, |sample| sample.model);
        LifeDistribution::new(
            model,
            Axis::new(model, self.location),
            (self.ln_total - log(failures)) / self.shape,
            1.0 / self.shape,
        )
    }

    pub fn fit(&self) -> Fit {
        let law = self.law(self.failures);
        if self.failures == 0.0 {
            let Fit { model, shape, sigma, rate, .. } = law.parameters();
            return Fit { model, shape, sigma, rate, log_likelihood: Some(0.0), ..Fit::default() };
        }
        let ln_times = self.sample.as_ref().map_or(0.0, |sample| sample.sum_of_exact);
        let per_failure = log(self.shape * self.failures) - self.ln_total - 1.0;
        Fit { log_likelihood: Some(self.failures * per_failure + (self.shape - 1.0) * ln_times), ..law.parameters() }
    }
}

/// Exposure seen from one mission time.
pub struct ExposureAt {
    failures: f64,
    share: f64,
    stopped: Stopped,
}

impl ExposureAt {
    /// Unreliabilities when the expected number of failures is drawn from Gamma(`shape`).
    pub fn draw_with_shape(&self, source: Stream, shape: f64) -> Draws {
        let scaled = |_| source.gammas(shape).iter().map(|draw| fast::one_minus_exp(draw * self.share)).collect();
        // A test stopped at a failure never repeats its total time, so its draws are not worth keeping.
        if self.is_counted() { source.kept("exposure", &[shape, self.share], scaled) } else { Rc::new(scaled(source)) }
    }
}

impl ConfidenceDistribution for ExposureAt {
    fn is_counted(&self) -> bool {
        self.stopped == Stopped::Time
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        (self.failures + f64::from(extra) == 0.0 || self.share == 0.0).then_some(0.0)
    }

    fn draw(&self, source: Stream, extra: bool) -> Draws {
        self.draw_with_shape(source, self.failures + f64::from(extra))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        Ok(unreliability(self.share * quantile::gamma(self.failures + f64::from(extra), p)?))
    }

    fn typical(&self, extra: bool) -> f64 {
        unreliability(self.share * (self.failures + f64::from(extra)))
    }

    fn hazard_step(&self) -> Option<f64> {
        self.is_counted().then_some(self.share)
    }
}
