//! The two methods for repair, and the two quantities that they bound.

use super::records::Repairs;
use super::system::System;
use super::{availability, drawn, logan};
use crate::error::{Error, Result, quote};
use crate::evidence::Known;
use crate::evidence::repair::{Repair, RepairData};
use crate::methods::{Bounds, Run};
use crate::study::{Experiment, Model};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum RepairQuantity {
    Mttr,
    Unavailability,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RepairMethod {
    Drawn,
    Logan,
}

impl RepairMethod {
    pub fn id(self) -> &'static str {
        if self == Self::Logan { "logan" } else { "worst-cut" }
    }

    pub fn find(id: Option<&str>) -> Result<Self> {
        match id {
            None | Some("worst-cut") => Ok(Self::Drawn),
            Some("logan") => Ok(Self::Logan),
            Some(other) => Err(Error::new(
                "unknown-method",
                "method",
                format!("There is no repair method {}. Use worst-cut or logan.", quote(other)),
            )),
        }
    }
}

/// Bounds on the MTTR or on unavailability.
pub fn bounds<'a>(
    model: &'a Model,
    quantity: RepairQuantity,
    method: RepairMethod,
    repairs: Repairs,
    run: &Run,
) -> Result<Box<dyn Bounds + 'a>> {
    let system = System::new(model, repairs)?;
    match (quantity, method) {
        (RepairQuantity::Mttr, RepairMethod::Logan) => Ok(Box::new(logan::Logan::new(system)?)),
        (RepairQuantity::Mttr, RepairMethod::Drawn) => Ok(Box::new(drawn::SimulatedMttr::new(system, run)?)),
        (_, RepairMethod::Drawn) => Ok(Box::new(availability::bounds(&system, run)?)),
        (_, RepairMethod::Logan) => {
            Err(Error::new("not-applicable", "method", "Logan's method bounds the MTTR only, not availability."))
        }
    }
}

/// The MTTR or unavailability that a design assumes.
pub fn truth(experiment: &Experiment, quantity: RepairQuantity, repairs: Repairs) -> Result<f64> {
    let mut model = experiment.truth();
    for (part, planned) in model.parts.iter_mut().zip(&experiment.components) {
        if let Some(life) = planned.true_life {
            part.evidence = Rc::new(Known::Rate(life.long_run_rate()));
        } else if let Some(timeless) = planned.test.with_failures(0.0) {
            // It is refused below, in the words of its own kind.
            part.evidence = timeless;
        }
        let known = planned.repair.map(|test| RepairData { mean: Some(test.true_mean), ..RepairData::default() });
        part.repair = known.map(|known| Repair::new(&known).map(Rc::new)).transpose()?;
    }
    let system = System::new(&model, repairs)?;
    if quantity == RepairQuantity::Mttr { system.mttr() } else { Ok(system.unavailability()) }
}
