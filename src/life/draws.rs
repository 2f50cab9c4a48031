//! A confidence distribution over whole life distributions. A draw can be evaluated at any time, as a mean life needs.

use super::distribution::LifeDistribution;
use super::spread::HazardSpread;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::random::Stream;

/// One chunk of drawn life distributions.
pub trait LifeDraws {
    fn unreliability(&self, time: f64) -> Batch;

    fn distributions(&self) -> Vec<LifeDistribution>;

    /// Each draw's σ, if the shape was estimated.
    fn sigmas(&self) -> Option<Vec<f64>> {
        None
    }

    /// The failure rates, if they are the same at every age.
    fn constant_rates(&self) -> Option<Batch> {
        None
    }
}

/// All but `draw` are closed forms at one time.
pub trait LifeConfidence {
    /// The same stream gives the same draws.
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_>;

    fn spread(&self, time: f64) -> HazardSpread;

    /// The unreliability at each normal score, close enough to draw from. `None` if it must be drawn with the whole distributions.
    fn unreliabilities(&self, _time: f64) -> Option<ScoreTable> {
        None
    }

    /// The unreliability, if all draws agree on it.
    fn certain(&self, _time: f64) -> Option<f64> {
        None
    }

    /// Whether only its rate is uncertain, so that [`Self::life_at`] can answer.
    fn has_one_parameter(&self) -> bool {
        false
    }

    /// The distribution that is worse than a share `p` of the draws at every age.
    fn life_at(&self, _p: f64) -> Result<LifeDistribution> {
        Err(Error::not_converged("an exact quantile"))
    }

    /// Whether [`Self::quantile`] can answer.
    fn has_quantile(&self) -> bool {
        false
    }

    fn quantile(&self, _time: f64, _p: f64) -> Result<f64> {
        Err(Error::not_converged("an exact quantile"))
    }
}
