//! A growth test as a design stores it. Its truth is the rate at the test's end.

use super::data::GrowthData;
use super::evidence::GrowthTest;
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::kind::{FromData, KindDesign, cannot_simulate};
use crate::evidence::{Evidence, Known, Test, TrueLife};
use crate::limits;
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

#[apply(record)]
#[non_exhaustive]
pub struct GrowthDesign {
    /// Growth: the true shape, which is under 1 where the rate falls.
    pub shape: Option<f64>,
    /// Growth: the test runs for a total `time`, or until this many `failures`.
    pub time: Option<f64>,
    pub failures: Option<f64>,
}

impl KindDesign for GrowthDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let rate = Some(truth.hazard(time) / time).filter(|rate| rate.is_normal());
        let rate = rate.ok_or_else(|| cannot_simulate(truth.unreliability(time)))?;
        let shape =
            check::positive(check::required(self.shape, "shape", "Enter the true shape, such as 0.6.")?, "shape")?;
        let most = limits::ROWS as f64;
        let (end, failures) = match (self.time, self.failures) {
            (Some(end), None) => {
                (Some(check::positive(end, "time")?), check::whole((rate * end / shape).ceil(), "time", 0.0, most)?)
            }
            (None, Some(failures)) => (None, check::whole(failures, "failures", 2.0, most)?),
            _ => {
                return Err(Error::new(
                    "conflict",
                    "time",
                    "The test stops at a `time` or at a number of `failures`. Give one.",
                ));
            }
        };
        Ok(Rc::new(GrowthTest { rate, shape, end, failures }))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        Ok(Some(TrueLife::ConstantRate(truth.hazard(time) / time)))
    }

    fn has_size(&self) -> bool {
        self.time.or(self.failures).is_some()
    }
}

impl FromData<GrowthData> for GrowthDesign {
    fn repeating(data: &GrowthData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let growth = data.checked()?;
        let design = Self {
            shape: Some(growth.shape()),
            time: data.end,
            failures: data.end.is_none().then_some(growth.failures),
        };
        Ok((design, Known::of_hazard(growth.rate() * time, fitted.estimate(time), time)))
    }
}
