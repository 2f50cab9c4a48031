//! A component with no test of its own. Only a test of a block that holds it says anything of it.

use crate::error::Result;
use crate::evidence::kind::{FromData, KindData, KindDesign};
use crate::evidence::sizing::PlannedEvidence;
use crate::evidence::{Evidence, Known, PlanningTerms, Test, Untested};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// The same as giving no `data`.
#[apply(record)]
#[non_exhaustive]
pub struct UntestedData {}

#[apply(record)]
#[non_exhaustive]
pub struct UntestedDesign {}

impl KindData for UntestedData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(Untested))
    }
}

impl KindDesign for UntestedDesign {
    fn test(&self, _: Known, _: f64) -> Result<Rc<dyn Test>> {
        Ok(Untested.repetition())
    }

    fn planned(&self, _: &PlanningTerms) -> Result<PlannedEvidence> {
        Ok(PlannedEvidence { start: Rc::new(Untested), size: None })
    }

    fn has_size(&self) -> bool {
        false
    }
}

impl FromData<UntestedData> for UntestedDesign {
    /// It has no fit of its own, so its truth is left for the caller to take from the tests that hold it.
    fn repeating(_: &UntestedData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        Ok((Self {}, Known::Unreliability(fitted.estimate(time))))
    }

    fn continuing(_: &dyn Evidence) -> Option<Self> {
        None
    }
}
