//! What a component's evidence says of its unreliability over one mission.

use crate::error::{Error, Result};
use crate::life::LifeConfidence;
use crate::numeric::random::{Draws, Stream};
use std::rc::Rc;

/// A confidence distribution for one component's unreliability. `extra` asks for it with one more failure.
pub trait ConfidenceDistribution {
    /// Whether the evidence is a count, and so takes the extra failure.
    fn is_counted(&self) -> bool;

    /// The value, if the distribution has no spread.
    fn certain(&self, extra: bool) -> Option<f64>;

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws>;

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

/// A confidence distribution with no spread.
pub struct Certain(pub f64);

impl ConfidenceDistribution for Certain {
    fn is_counted(&self) -> bool {
        false
    }

    fn certain(&self, _: bool) -> Option<f64> {
        Some(self.0)
    }

    fn draw(&self, stream: Stream, _: bool) -> Result<Draws> {
        Ok(Rc::new(vec![self.0; stream.len]))
    }

    fn typical(&self, _: bool) -> f64 {
        self.0
    }
}

/// Drawn life distributions, seen at one time.
pub struct AtTime {
    pub life: Rc<dyn LifeConfidence>,
    pub time: f64,
}

impl ConfidenceDistribution for AtTime {
    fn is_counted(&self) -> bool {
        self.life.is_counted()
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        self.life.certain(self.time, extra)
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        Ok(self.life.draw(stream, extra).unreliability(self.time).spread_over(stream.len))
    }

    fn has_quantile(&self) -> bool {
        self.life.has_quantile()
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        self.life.quantile(self.time, p, extra)
    }

    fn typical(&self, extra: bool) -> f64 {
        self.life.typical(self.time, extra)
    }

    fn hazard_step(&self) -> Option<f64> {
        self.life.hazard_step(self.time)
    }
}
