//! An accelerated test as a design stores it. Its truth is the life at use conditions.

use super::data::AcceleratedData;
use super::evidence::{AcceleratedTest, PlannedGroup, checked_model, ln_factor};
use super::stress::{Stress, StressScale, covariates};
use crate::error::{Error, Result};
use crate::evidence::kind::{FromData, KindDesign};
use crate::evidence::{Evidence, Known, Test, TrueLife};
use crate::kinds::life::{CohortDesign, LifeDesign, fitted_truth, known_shape, written, written_truth};
use crate::life::{LifeDistribution, LifeModel};
use crate::record::record;
use crate::{check, limits};
use macro_rules_attribute::apply;
use std::rc::Rc;

#[apply(record)]
#[non_exhaustive]
pub struct AcceleratedDesign {
    /// Accelerated: the true model and shape, as for life data.
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub sigma: Option<f64>,
    pub known_shape: Option<bool>,
    /// As in a study, so a `coefficient` here is one that the analysis is told.
    pub stresses: Option<Vec<Stress>>,
    /// The true coefficient of each stress.
    pub coefficients: Option<Vec<f64>>,
    pub groups: Option<Vec<StressGroupDesign>>,
}

/// A life test at one level of stress. Its times are those on test.
#[apply(record)]
#[non_exhaustive]
pub struct StressGroupDesign {
    pub at: Vec<f64>,
    pub units: Option<f64>,
    pub stop_at_failure: Option<f64>,
    pub stop_at_time: Option<f64>,
    pub inspections: Option<Vec<f64>>,
    pub cohorts: Option<Vec<CohortDesign>>,
}

impl StressGroupDesign {
    fn planned(&self, scales: &[StressScale], coefficients: &[f64], in_use: LifeDistribution) -> Result<PlannedGroup> {
        let Self { at, units, stop_at_failure, stop_at_time, inspections, cohorts } = self.clone();
        let covariates = covariates(scales, &at)?;
        let truth = in_use.lengthened(
            -ln_factor(coefficients.iter().copied(), &covariates)
                .map_err(|error| Error { path: "at".into(), ..error })?,
        );
        let test = LifeDesign { units, stop_at_failure, stop_at_time, inspections, cohorts, ..LifeDesign::default() };
        Ok(PlannedGroup { plan: test.plan_for(&truth)?, covariates, truth })
    }
}

impl AcceleratedDesign {
    fn life(&self) -> LifeDesign {
        LifeDesign { model: self.model, shape: self.shape, sigma: self.sigma, ..LifeDesign::default() }
    }
}

impl KindDesign for AcceleratedDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let model = checked_model(self.model.unwrap_or_default())?;
        let truth = self.life().true_distribution(truth, time)?;
        let scales = StressScale::all(self.stresses.as_deref().unwrap_or_default())?;
        let known = || scales.iter().map(|scale| scale.stress.coefficient).collect();
        let coefficients =
            self.coefficients.clone().or_else(known).filter(|each: &Vec<f64>| each.len() == scales.len());
        let coefficients = check::required(coefficients, "coefficients", "Give the true coefficient of each stress.")?;
        let groups = self.groups.as_ref().filter(|groups| !groups.is_empty());
        let groups = check::required(groups, "groups", "List the test at each level of stress.")?;
        check::whole(groups.len() as f64, "groups", 1.0, limits::STRESS_GROUPS as f64)?;
        let planned = |(index, group): (usize, &StressGroupDesign)| {
            group.planned(&scales, &coefficients, truth).map_err(|error| error.under(&format!("groups[{index}]")))
        };
        Ok(Rc::new(AcceleratedTest {
            groups: groups.iter().enumerate().map(planned).collect::<Result<_>>()?,
            known_shape: known_shape(model, self.known_shape.unwrap_or(false).then_some(1.0 / truth.sigma))?,
            scales: scales.into(),
        }))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        self.life().true_life(truth, time)
    }

    fn set_shape(&mut self, life: &LifeDistribution) {
        (self.shape, self.sigma) = self.life().shape_of(life);
    }

    /// The test shows how long units last at its own stresses. So a truth that differs in use differs in its coefficient.
    fn keep_tested_lives(&mut self, old: &LifeDistribution, new: &LifeDistribution) {
        let scales = StressScale::all(self.stresses.as_deref().unwrap_or_default()).unwrap_or_default();
        let (Some(coefficients), Some(groups)) = (&mut self.coefficients, &self.groups) else { return };
        let planned: Vec<PlannedGroup> =
            groups.iter().filter_map(|group| group.planned(&scales, coefficients, *old).ok()).collect();
        let total: f64 = planned.iter().map(|group| group.plan.cost(&group.truth)).sum();
        let centre = |stress: usize| {
            planned.iter().map(|group| group.plan.cost(&group.truth) * group.covariates[stress]).sum::<f64>() / total
        };
        let spread = |stress: usize| {
            planned.iter().map(|group| (group.covariates[stress] - centre(stress)).powi(2)).sum::<f64>()
        };
        let reach = |stress: &usize| centre(*stress).powi(2) / spread(*stress);
        let fitted = (0..scales.len()).filter(|&stress| scales[stress].stress.coefficient.is_none());
        // Where use lies among the levels, its life is one of those that the test shows.
        let is_beyond = |stress: &usize| reach(stress) * planned.len() as f64 > 1.0 && reach(stress).is_finite();
        if let Some(furthest) = fitted.filter(is_beyond).max_by(|a, b| reach(a).total_cmp(&reach(b))) {
            coefficients[furthest] += (old.mu - new.mu) / centre(furthest);
        }
    }

    fn has_size(&self) -> bool {
        self.groups.is_some()
    }
}

impl FromData<AcceleratedData> for AcceleratedDesign {
    fn repeating(data: &AcceleratedData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let (test, (truth, known)) = (data.checked()?, fitted_truth(fitted, time)?);
        let LifeDesign { model, shape, sigma, known_shape, .. } = written_truth(&truth, test.known_shape.is_some());
        let group = |(plan, at): (_, &Vec<f64>)| {
            let LifeDesign { units, stop_at_failure, stop_at_time, inspections, cohorts, .. } =
                written(&plan, &truth, false);
            StressGroupDesign { at: at.clone(), units, stop_at_failure, stop_at_time, inspections, cohorts }
        };
        let groups = Some(test.plans().zip(data.groups.iter().map(|group| &group.at)).map(group).collect());
        let (stresses, coefficients) = (Some(data.stresses.clone()), fitted.fit().coefficients);
        Ok((Self { model, shape, sigma, known_shape, stresses, coefficients, groups }, known))
    }
}
