//! The mean time to a system's first failure, with no repair. Its loss is one over that.

mod bound;
mod drawn;
mod integral;
mod shortfalls;
mod system;

use super::Measure;
use crate::error::Result;
use crate::methods::{Bounds, Run};
use crate::study::{Experiment, Model};
use system::SystemLives;

pub struct MeanLife;

impl Measure for MeanLife {
    fn shown(&self, loss: f64) -> f64 {
        1.0 / loss
    }

    fn estimate(&self, model: &Model) -> Result<f64> {
        Ok(1.0 / SystemLives::new(model)?.estimate()?)
    }

    fn truth(&self, experiment: &Experiment) -> Result<f64> {
        Ok(1.0 / system::truth(experiment)?)
    }

    fn bounds<'a>(&self, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
        Ok(Box::new(bound::MeanLifeBound::new(model, run)?))
    }
}
