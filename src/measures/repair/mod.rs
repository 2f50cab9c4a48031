//! The measures of a system that is repaired.

mod availability;
mod drawn;
mod logan;
mod rate;
mod system;

pub use drawn::{PercentileBound, percentile};
pub use system::{RepairShare, Repairs, System};

use super::Measure;
use crate::error::{Error, Result, quote};
use crate::evidence::Known;
use crate::evidence::repair::{Repair, RepairData};
use crate::methods::{Bounds, METHODS, Run};
use crate::study::{Experiment, Model};
use std::rc::Rc;

/// The share of the time that the system works, in the long run. Its loss is the unavailability.
pub struct Availability;

impl Measure for Availability {
    fn shown(&self, loss: f64) -> f64 {
        1.0 - loss
    }

    fn estimate(&self, model: &Model) -> Result<f64> {
        Ok(System::new(model, Repairs::All)?.unavailability())
    }

    fn truth(&self, experiment: &Experiment) -> Result<f64> {
        self.estimate(&as_assumed(experiment)?)
    }

    fn bounds<'a>(&self, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
        Ok(Box::new(availability::bounds(&System::new(model, Repairs::All)?, run)?))
    }

    fn needs_repairs(&self) -> bool {
        true
    }
}

/// The mean time to repair, which is its own loss.
pub struct RepairTime {
    pub is_logan: bool,
    pub repairs: Repairs,
}

impl RepairTime {
    pub fn new(method: Option<&str>, repairs: Option<Repairs>) -> Result<Self> {
        if let Some(other) = method.filter(|&id| id != "logan" && id != METHODS[0].id) {
            let message = format!("There is no repair method {}. Use worst-cut or logan.", quote(other));
            return Err(Error::new("unknown-method", "method", message));
        }
        Ok(Self { is_logan: method == Some("logan"), repairs: repairs.unwrap_or_default() })
    }
}

impl Measure for RepairTime {
    fn shown(&self, loss: f64) -> f64 {
        loss
    }

    fn estimate(&self, model: &Model) -> Result<f64> {
        System::new(model, self.repairs)?.mttr()
    }

    fn truth(&self, experiment: &Experiment) -> Result<f64> {
        self.estimate(&as_assumed(experiment)?)
    }

    fn bounds<'a>(&self, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
        let system = System::new(model, self.repairs)?;
        Ok(match self.is_logan {
            true => Box::new(logan::Logan::new(system)?),
            false => Box::new(drawn::SimulatedMttr::new(system, run)?),
        })
    }

    fn method(&self) -> &'static str {
        if self.is_logan { "logan" } else { METHODS[0].id }
    }

    fn needs_repairs(&self) -> bool {
        true
    }
}

/// With every failure rate and mean repair time known to be what the design assumes.
fn as_assumed(experiment: &Experiment) -> Result<Model> {
    let mut model = experiment.truth();
    for (part, planned) in model.parts.iter_mut().zip(&experiment.components) {
        if let Some(life) = planned.true_life {
            part.evidence = Rc::new(Known::Rate(life.long_run_rate()));
        } else if let Some(timeless) = planned.test.with_failures(0.0) {
            // It is then refused in the words of its own kind.
            part.evidence = timeless;
        }
        let known = planned.repair.map(|test| RepairData { mean: Some(test.true_mean), ..RepairData::default() });
        part.repair = known.map(|known| Repair::new(&known).map(Rc::new)).transpose()?;
    }
    Ok(model)
}
