//! What can be asked of a system. A measure is a function of its parts: it has an estimate, a truth in a design, and bounds.

pub mod mean_life;
pub mod repair;

use crate::error::Result;
use crate::methods::{self, Bounds, METHODS, Method, Run};
use crate::study::{Experiment, Model};

/// Its values are losses, of which more is worse, so that every bound is an upper one and a small chance keeps its digits.
pub trait Measure {
    /// A loss as the user reads it.
    fn shown(&self, loss: f64) -> f64;

    fn estimate(&self, model: &Model) -> Result<f64>;

    /// What a design assumes.
    fn truth(&self, experiment: &Experiment) -> Result<f64>;

    fn bounds<'a>(&self, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>>;

    /// The id of the method behind those bounds.
    fn method(&self) -> &'static str {
        METHODS[0].id
    }

    fn needs_repairs(&self) -> bool {
        false
    }
}

/// The chance of getting through the mission. Its loss is the unreliability.
#[derive(Clone, Copy)]
pub struct Reliability(pub &'static Method);

impl Measure for Reliability {
    fn shown(&self, loss: f64) -> f64 {
        1.0 - loss
    }

    fn estimate(&self, model: &Model) -> Result<f64> {
        Ok(model.program.unreliability(&methods::estimates(model)?))
    }

    fn truth(&self, experiment: &Experiment) -> Result<f64> {
        Ok(experiment.truth().estimate())
    }

    fn bounds<'a>(&self, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
        methods::bounds(self.0, model, run)
    }

    fn method(&self) -> &'static str {
        self.0.id
    }
}
