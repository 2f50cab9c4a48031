//! What the tests of one component show. Nothing here knows about the system's structure.

mod exposure;
mod known;
pub mod life;
mod pass_fail;
pub mod repair;

pub use exposure::Exposure;
pub use known::Known;
pub use pass_fail::PassFail;

use crate::error::{Error, Result};
use crate::numeric::random::{Draws, Stream};
use crate::record::{record, word};
use life::{Life, LifeModel};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// What ended a test.
#[apply(word)]
pub enum Stopped {
    /// The clock, so the number of failures was left to chance.
    #[default]
    Time,
    /// A planned number of failures.
    Failure,
}

/// Maximum-likelihood parameters. Which are present depends on the model; docs/life-data.md has the table.
#[apply(record)]
pub struct Fit {
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub scale: Option<f64>,
    pub mu: Option<f64>,
    pub sigma: Option<f64>,
    pub rate: Option<f64>,
    pub log_likelihood: Option<f64>,
}

/// A confidence distribution for one component's unreliability. `extra` asks for it with one more failure.
pub trait ConfidenceDistribution {
    /// Whether the evidence is a count, and so takes the extra failure.
    fn is_counted(&self) -> bool;

    /// The value, if the distribution has no spread.
    fn certain(&self, extra: bool) -> Option<f64>;

    fn draw(&self, source: Stream, extra: bool) -> Draws;

    /// Whether [`Self::quantile`] can answer.
    fn has_quantile(&self) -> bool {
        false
    }

    fn quantile(&self, _p: f64, _extra: bool) -> Result<f64> {
        Err(Error::not_converged("an exact quantile"))
    }

    /// The estimate; or about what it would be with one more failure, for ranking cut sets.
    fn typical(&self, extra: bool) -> f64;

    /// The mean of what the extra failure adds to the cumulative hazard, if that is one independent exponential draw.
    fn hazard_step(&self) -> Option<f64> {
        None
    }
}

#[derive(Clone, Debug)]
pub enum Evidence {
    Known(Known),
    PassFail(PassFail),
    Exposure(Exposure),
    Life(Rc<Life>),
}

/// 1 − e^−hazard.
pub fn unreliability(hazard: f64) -> f64 {
    -libm::expm1(-hazard)
}

/// The cumulative hazard that gives this unreliability.
pub fn hazard(unreliability: f64) -> f64 {
    -libm::log1p(-unreliability)
}

impl Evidence {
    /// The maximum-likelihood unreliability at `time`.
    pub fn estimate(&self, time: f64) -> f64 {
        match self {
            Self::Known(known) => known.unreliability(time),
            Self::PassFail(test) => test.estimate(),
            Self::Exposure(test) => unreliability(test.failures * test.share_used(time)),
            Self::Life(life) => life.law().unreliability(time),
        }
    }

    pub fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(match self {
            Self::Known(known) => Box::new(known::Certain(known.unreliability(time))),
            Self::PassFail(test) => Box::new(*test),
            Self::Exposure(test) => Box::new(test.at(time)),
            Self::Life(life) => life.confidence(time)?,
        })
    }

    /// The variance of [`Self::estimate`] by the delta method.
    pub fn variance(&self, time: f64) -> Result<f64> {
        let q = self.estimate(time);
        Ok(match self {
            Self::PassFail(test) => q * (1.0 - q) / test.trials,
            Self::Exposure(test) if q < 1.0 => test.failures * ((1.0 - q) * test.share_used(time)).powi(2),
            Self::Life(life) => life.variance_of(|law| law.unreliability(time))?,
            _ => 0.0,
        })
    }

    pub fn fit(&self) -> Fit {
        match self {
            Self::Known(Known::Rate(rate)) => Fit { rate: Some(*rate), ..Fit::default() },
            Self::Known(_) | Self::PassFail(_) => Fit::default(),
            Self::Exposure(test) => test.fit(),
            Self::Life(life) => life.fit(),
        }
    }

    /// How many failures were seen; `None` for a known value.
    pub fn failures(&self) -> Option<f64> {
        match self {
            Self::Known(_) => None,
            Self::PassFail(test) => Some(test.failures),
            Self::Exposure(test) => Some(test.failures),
            Self::Life(life) => Some(life.sample.failures),
        }
    }

    pub fn sample(&self) -> Option<&life::Sample> {
        match self {
            Self::Exposure(test) => test.sample.as_deref(),
            Self::Life(life) => Some(&life.sample),
            _ => None,
        }
    }

    pub fn depends_on_time(&self) -> bool {
        !matches!(self, Self::PassFail(_) | Self::Known(Known::Unreliability(_)))
    }

    /// The kind in words, for a sentence that begins "… has".
    pub fn description(&self) -> &'static str {
        match self {
            Self::Known(_) => "a known value",
            Self::PassFail(_) => "pass/fail data",
            Self::Exposure(Exposure { sample: None, .. }) => "exposure data",
            Self::Exposure(_) | Self::Life(_) => "life data",
        }
    }
}
