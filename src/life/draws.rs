//! A confidence distribution over whole life distributions. A draw can be evaluated at any time, as a mean life needs.

use super::distribution::LifeDistribution;
use super::hazard::unreliability;
use super::spread::HazardSpread;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::fast;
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

/// Drawn failure rates that are the same at every age, and how many there are.
pub struct ConstantRates(pub Batch, pub usize);

impl LifeDraws for ConstantRates {
    fn unreliability(&self, time: f64) -> Batch {
        match self.0.each() {
            Some(rates) => fast::one_minus_exp_of_each(rates.iter().map(|rate| rate * time).collect()).into(),
            None => Batch::Same(unreliability(self.0.at(0) * time)),
        }
    }

    fn distributions(&self) -> Vec<LifeDistribution> {
        self.0.spread_over(self.1).iter().copied().map(LifeDistribution::exponential).collect()
    }

    fn constant_rates(&self) -> Option<Batch> {
        Some(self.0.clone())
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
