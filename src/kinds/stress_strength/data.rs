//! The two samples as a study stores them.

use super::evidence::Interference;
use crate::error::Result;
use crate::evidence::Evidence;
use crate::evidence::kind::KindData;
use crate::evidence::report::{EvidenceFigure, EvidenceReport};
use crate::kinds::margin::{MeasurementModel, Measurements, Paper};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// The greatest stress of one mission, and the strength that must bear it. They are measured apart, and independent.
#[apply(record)]
#[non_exhaustive]
pub struct StressStrengthData {
    pub model: Option<MeasurementModel>,
    pub stress: Measurements,
    pub strength: Measurements,
}

impl StressStrengthData {
    pub(super) fn checked(&self) -> Result<Interference> {
        let checked = |sample: &Measurements, field| {
            sample.checked(self.model.unwrap_or_default()).map_err(|error| error.under(field))
        };
        Ok(Interference { stress: checked(&self.stress, "stress")?, strength: checked(&self.strength, "strength")? })
    }
}

impl KindData for StressStrengthData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(self.checked()?))
    }

    fn report(&self, _: Option<f64>, _: f64) -> Result<EvidenceReport> {
        let (model, both @ Interference { stress, strength }) = (self.model.unwrap_or_default(), self.checked()?);
        // Where a failure is likeliest to happen.
        let meeting = [stress.mean + (strength.mean - stress.mean) / (1.0 + (strength.sd / stress.sd).powi(2))];
        let mut paper = Paper::new(model);
        paper.add_sample("Strength", &self.strength, strength, &meeting, false);
        paper.add_sample("Stress", &self.stress, stress, &meeting, true);
        let index = EvidenceFigure::new("Safety index: the gap in standard deviations", both.as_one_tail().index);
        let figures =
            [stress.figures(" of stress", model), strength.figures(" of strength", model), vec![index]].concat();
        Ok(EvidenceReport { figures, plots: vec![paper.finish()], ..EvidenceReport::default() })
    }
}
