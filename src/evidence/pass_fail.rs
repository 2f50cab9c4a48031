//! f failures in n trials, each of one mission. Unreliability is drawn from Beta(f, n − f + 1).

use super::ConfidenceDistribution;
use crate::check;
use crate::error::{Error, Result};
use crate::numeric::random::{Draws, Stream};
use crate::numeric::{fast, quantile};

/// Up to this many failures, draws are built from shared exponentials, so that another failure worsens every draw
/// and another trial improves it. Planning relies on that to compare nearby plans.
const SUMMED_FAILURES: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub struct PassFail {
    pub trials: f64,
    pub failures: f64,
}

impl PassFail {
    pub fn new(trials: f64, failures: f64) -> Result<Self> {
        let (trials, failures) = (check::count(trials, "trials", 1.0)?, check::count(failures, "failures", 0.0)?);
        if failures > trials {
            let message = format!("{failures} failures is more than the {trials} trials. Correct one of them.");
            return Err(Error::new("out-of-range", "failures", message));
        }
        Ok(Self { trials, failures })
    }

    pub fn estimate(self) -> f64 {
        self.failures / self.trials
    }

    fn failures_with(self, extra: bool) -> f64 {
        self.failures + f64::from(extra)
    }
}

impl ConfidenceDistribution for PassFail {
    fn is_counted(&self) -> bool {
        true
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        let failures = self.failures_with(extra);
        (failures == 0.0 || failures > self.trials).then_some(failures.min(1.0))
    }

    fn draw(&self, source: Stream, extra: bool) -> Draws {
        let (trials, failures) = (self.trials, self.failures_with(extra));
        if failures > SUMMED_FAILURES {
            return source.betas(failures, trials - failures + 1.0);
        }
        source.kept("pass-fail", &[trials, failures], |_| {
            // Rényi: the f-th smallest of n exponentials is the sum of Eⱼ/(n − j).
            let mut hazards = vec![0.0; source.len];
            for earlier in 0..failures as u32 {
                let (draws, weight) = (source.exponentials(earlier), 1.0 / (trials - f64::from(earlier)));
                hazards.iter_mut().zip(draws.iter()).for_each(|(hazard, draw)| *hazard += draw * weight);
            }
            fast::one_minus_exp_of_each(hazards)
        })
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        let failures = self.failures_with(extra);
        quantile::beta(failures, self.trials - failures + 1.0, p)
    }

    fn typical(&self, extra: bool) -> f64 {
        self.failures_with(extra) / (self.trials + f64::from(extra))
    }

    fn hazard_step(&self) -> Option<f64> {
        Some(1.0 / (self.trials - self.failures))
    }
}
