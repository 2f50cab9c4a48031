//! A confidence distribution over whole life distributions. A draw is evaluated at any time, so a bound, a curve, a
//! B-life and a mean life all come from the same draws.

use super::distribution::LifeDistribution;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::random::Stream;

/// One chunk of drawn life distributions.
pub trait LifeDraws {
    fn unreliability(&self, time: f64) -> Batch;

    fn distributions(&self) -> Vec<LifeDistribution>;

    /// The failure rates, if they are the same at every age.
    fn constant_rates(&self) -> Option<Batch> {
        None
    }
}

/// `extra` asks for it with one more failure. All but `draw` are closed forms at one time.
pub trait LifeConfidence {
    /// Whether the evidence is a count, and so takes the extra failure.
    fn is_counted(&self) -> bool;

    /// The same stream gives the same draws.
    fn draw(&self, stream: Stream, extra: bool) -> Box<dyn LifeDraws + '_>;

    /// The estimated unreliability; or about what it would be with one more failure.
    fn typical(&self, time: f64, extra: bool) -> f64;

    /// The unreliability, if all draws agree on it.
    fn certain(&self, _time: f64, _extra: bool) -> Option<f64> {
        None
    }

    /// Whether [`Self::quantile`] can answer.
    fn has_quantile(&self) -> bool {
        false
    }

    fn quantile(&self, _time: f64, _p: f64, _extra: bool) -> Result<f64> {
        Err(Error::not_converged("an exact quantile"))
    }

    /// The mean of what the extra failure adds to the cumulative hazard, if that is one independent exponential draw.
    fn hazard_step(&self, _time: f64) -> Option<f64> {
        None
    }
}
