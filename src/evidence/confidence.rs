//! What a component's evidence says of its unreliability over one mission.

use super::summaries::PassFail;
use crate::error::{Error, Result};
use crate::life::HazardSpread;
use crate::numeric::random::{Draws, Stream};
use std::rc::Rc;

/// A confidence distribution for one component's unreliability. `extra` asks for it with one more failure.
pub trait ConfidenceDistribution {
    /// Whether the evidence is a count, and so takes the extra failure.
    fn is_counted(&self) -> bool {
        false
    }

    /// The value, if the distribution has no spread.
    fn certain(&self, _extra: bool) -> Option<f64> {
        None
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws>;

    /// Only these of the same draws, if that is quicker than all.
    fn draw_at(&self, _stream: Stream, _extra: bool, _draws: &[usize]) -> Option<Vec<f64>> {
        None
    }

    /// Whether its draws are whole distributions whose shapes differ.
    fn has_drawn_shape(&self) -> bool {
        false
    }

    /// The draws that [`Self::sigmas`] belong to.
    fn draw_with_shapes(&self, stream: Stream, extra: bool) -> Result<Draws> {
        self.draw(stream, extra)
    }

    /// The σ of each of those draws.
    fn sigmas(&self, _stream: Stream, _extra: bool) -> Result<Draws> {
        Err(Error::not_converged("the drawn shapes"))
    }

    /// Asked only where it is not [`Self::certain`].
    fn spread(&self, extra: bool) -> Result<HazardSpread>;

    /// Whether [`Self::quantile`] can answer.
    fn has_quantile(&self) -> bool {
        false
    }

    fn quantile(&self, _p: f64, _extra: bool) -> Result<f64> {
        Err(Error::not_converged("an exact quantile"))
    }

    /// The estimate; or about what it would be with one more failure, for ranking cut sets.
    fn typical(&self, extra: bool) -> f64;

    /// The distribution for the optimistic end of an interval, if that is not this one without its extra failure.
    fn optimistic(&self) -> Option<Box<dyn ConfidenceDistribution>> {
        None
    }

    /// For a count, the estimate whose mean is the truth.
    fn unbiased(&self) -> f64 {
        self.typical(false)
    }

    /// The trials that it comes from, if they are all its evidence.
    fn trials(&self) -> Option<PassFail> {
        None
    }

    /// The mean of what the extra failure adds to the cumulative hazard, if that is one independent exponential draw.
    fn hazard_step(&self) -> Option<f64> {
        None
    }
}

/// A confidence distribution with no spread.
pub struct Certain(pub f64);

impl ConfidenceDistribution for Certain {
    fn certain(&self, _: bool) -> Option<f64> {
        Some(self.0)
    }

    fn draw(&self, stream: Stream, _: bool) -> Result<Draws> {
        Ok(Rc::new(vec![self.0; stream.len]))
    }

    fn spread(&self, _: bool) -> Result<HazardSpread> {
        Ok(HazardSpread::default())
    }

    fn typical(&self, _: bool) -> f64 {
        self.0
    }
}
