//! An accelerated test as a study stores it.

use super::evidence::{Acceleration, checked_model};
use super::report::report;
use super::stress::{Stress, StressScale, covariates};
use crate::error::{Error, Result};
use crate::evidence::kind::KindData;
use crate::evidence::report::EvidenceReport;
use crate::evidence::{Evidence, Outcomes};
use crate::kinds::life::{doubled_rows, known_shape};
use crate::life::{LifeModel, Row, Sample, Stopped};
use crate::record::record;
use crate::{check, limits};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Lives at one or two raised stresses.
#[apply(record)]
#[non_exhaustive]
pub struct AcceleratedData {
    /// Weibull, lognormal or exponential; Weibull if absent.
    pub model: Option<LifeModel>,
    /// A Weibull shape that is taken as known.
    pub shape: Option<f64>,
    pub stopped: Option<Stopped>,
    pub stresses: Vec<Stress>,
    pub groups: Vec<StressGroup>,
}

#[apply(record)]
#[non_exhaustive]
pub struct StressGroup {
    /// The level of each stress.
    pub at: Vec<f64>,
    pub rows: Vec<Row>,
}

impl AcceleratedData {
    fn checked_as(&self, model: LifeModel, shape: Option<f64>) -> Result<Acceleration> {
        let scales = StressScale::all(&self.stresses)?;
        if check::whole(self.groups.len() as f64, "groups", 0.0, limits::STRESS_GROUPS as f64)? == 0.0 {
            return Err(Error::new(
                "missing-value",
                "groups",
                "There are no groups. Add one for each level of stress.",
            ));
        }
        let rows = self.groups.iter().map(|group| group.rows.len()).sum::<usize>() as f64;
        check::whole(rows, "rows", 0.0, limits::ROWS as f64)
            .map_err(|error| Error { path: "groups".into(), ..error })?;
        let group = |(index, StressGroup { at, rows }): (usize, &StressGroup)| {
            let checked = || Ok((covariates(&scales, at)?, Rc::new(Sample::from_rows(rows, model, None)?)));
            checked().map_err(|error: Error| error.under(&format!("groups[{index}]")))
        };
        let groups = self.groups.iter().enumerate().map(group).collect::<Result<_>>()?;
        Acceleration::new(scales.into(), groups, known_shape(model, shape)?, self.stopped)
    }

    pub(super) fn checked(&self) -> Result<Acceleration> {
        self.checked_as(checked_model(self.model.unwrap_or_default())?, self.shape)
    }
}

impl KindData for AcceleratedData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        self.checked()?.evidence()
    }

    fn report(&self, _: Option<f64>, confidence: f64) -> Result<EvidenceReport> {
        report(&self.checked()?, confidence)
    }

    fn outcomes(&self) -> Outcomes {
        self.groups.iter().map(|group| Outcomes::of_rows(&group.rows)).sum()
    }

    fn under_model(&self, model: LifeModel) -> Option<Result<Rc<dyn Evidence>>> {
        Some(self.checked_as(checked_model(model).ok()?, None).and_then(Acceleration::evidence))
    }

    fn doubled(&self) -> Option<Result<Rc<dyn Evidence>>> {
        let twice = |group: &StressGroup| StressGroup { at: group.at.clone(), rows: doubled_rows(&group.rows) };
        Some(
            Self { stresses: self.stresses.clone(), groups: self.groups.iter().map(twice).collect(), ..*self }
                .evidence(None),
        )
    }
}
