//! An exposure as a study stores it.

use crate::check;
use crate::error::Result;
use crate::evidence::kind::KindData;
use crate::evidence::{Evidence, Exposure, Outcomes};
use crate::life::Stopped;
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A total time and a failure count, at a constant rate.
#[apply(record)]
#[non_exhaustive]
pub struct ExposureData {
    pub time: f64,
    pub failures: f64,
    pub stopped: Option<Stopped>,
}

impl ExposureData {
    pub(super) fn checked(&self) -> Result<Exposure> {
        let (time, failures) = (check::positive(self.time, "time")?, check::count(self.failures, "failures", 0.0)?);
        Ok(Exposure::constant_rate(libm::log(time), failures, self.stopped.unwrap_or_default().checked(failures)?))
    }
}

impl KindData for ExposureData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(self.checked()?))
    }

    fn outcomes(&self) -> Outcomes {
        Outcomes { failures: self.failures, suspensions: 0.0 }
    }

    fn complete_lives(&self, _: f64) -> Result<Option<Vec<f64>>> {
        let is_one_life = self.failures == 1.0 && self.stopped == Some(Stopped::Failure);
        is_one_life.then(|| Ok(vec![check::positive(self.time, "time")?])).transpose()
    }
}
