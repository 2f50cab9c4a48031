//! Several tests as a design stores them. Their times are at use conditions, so they have no factors.

use super::data::CombinedData;
use super::pool::PooledTests;
use super::results::Schedule;
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::kind::{FromData, KindDesign, rounded_time, test_size};
use crate::evidence::sizing::PlannedEvidence;
use crate::evidence::{Evidence, Known, PlanningTerms, Test, TrueLife};
use crate::kinds::life::{CohortDesign, LifeDesign, fitted_truth, known_shape, written, written_truth};
use crate::kinds::pass_fail::PassFailDesign;
use crate::kinds::quoted::more_of_the_same;
use crate::life::{LifeDistribution, LifeModel};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

#[apply(record)]
#[non_exhaustive]
pub struct CombinedDesign {
    /// Combined: the true model and shape, as for life data. With no `model` and only `trials`, there is no life model.
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub sigma: Option<f64>,
    pub known_shape: Option<bool>,
    pub tests: Option<Vec<CombinedTestDesign>>,
}

/// `trials`; or an exposure's `time` or `failures`; or a life test's `units` or `cohorts`.
#[apply(record)]
#[non_exhaustive]
pub struct CombinedTestDesign {
    pub trials: Option<f64>,
    /// How long a trial lasts; one mission if absent.
    pub trial_time: Option<f64>,
    pub time: Option<f64>,
    pub failures: Option<f64>,
    pub units: Option<f64>,
    pub stop_at_failure: Option<f64>,
    pub stop_at_time: Option<f64>,
    pub inspections: Option<Vec<f64>>,
    pub cohorts: Option<Vec<CohortDesign>>,
}

impl CombinedTestDesign {
    fn schedule(&self, truth: &LifeDistribution, mission: f64) -> Result<Schedule> {
        let Self { units, stop_at_failure, stop_at_time, inspections, cohorts, .. } = self.clone();
        let life = LifeDesign { units, stop_at_failure, stop_at_time, inspections, cohorts, ..LifeDesign::default() };
        match (self.trials, self.trial_time, self.time, self.failures, life == LifeDesign::default()) {
            (trials @ Some(_), length, None, None, true) => {
                let length = check::positive(length.unwrap_or(mission), "trialTime")?;
                Ok(Schedule::Trials { trials: test_size(trials, "trials")?, length })
            }
            (None, None, None, None, _) => life.plan_for(truth).map(Schedule::Lives),
            (None, None, .., true) if truth.constant_rate().is_none() => {
                Err(Error::new("conflict", "time", "An exposure needs a constant rate. Choose the exponential model."))
            }
            (None, None, Some(total), None, true) => {
                check::count((check::positive(total, "time")? / truth.mean()).ceil(), "time", 0.0)?;
                Ok(Schedule::Timed(total))
            }
            (None, None, None, failures, true) => test_size(failures, "failures").map(Schedule::ToFailures),
            _ => Err(Error::new("conflict", "", "A test has `trials`, a `time`, `failures`, or `units`. Give one.")),
        }
    }

    fn of(schedule: Schedule, truth: &LifeDistribution, mission: f64) -> Self {
        match schedule {
            Schedule::Trials { trials, length } => {
                Self { trials: Some(trials), trial_time: (length != mission).then_some(length), ..Self::default() }
            }
            Schedule::Timed(total) => Self { time: Some(rounded_time(total)), ..Self::default() },
            Schedule::ToFailures(failures) => Self { failures: Some(failures), ..Self::default() },
            Schedule::Lives(plan) => {
                let LifeDesign { units, stop_at_failure, stop_at_time, inspections, cohorts, .. } =
                    written(&plan, truth, false);
                Self { units, stop_at_failure, stop_at_time, inspections, cohorts, ..Self::default() }
            }
        }
    }
}

impl CombinedDesign {
    fn life(&self) -> LifeDesign {
        LifeDesign { model: self.model, shape: self.shape, sigma: self.sigma, ..LifeDesign::default() }
    }

    /// All the trials as one test, if there is nothing else and no life model.
    fn trials(&self) -> Option<PassFailDesign> {
        let plain = |test: &CombinedTestDesign| {
            test.trials.filter(|_| *test == CombinedTestDesign { trials: test.trials, ..CombinedTestDesign::default() })
        };
        let trials = self.tests.iter().flatten().map(plain).sum::<Option<f64>>()?;
        (self.life() == LifeDesign::default()).then_some(PassFailDesign { trials: Some(trials) })
    }
}

impl KindDesign for CombinedDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let tests = self.tests.as_ref().filter(|tests| !tests.is_empty());
        let tests = check::required(tests, "tests", "List the tests that are combined.")?;
        if let Some(trials) = self.trials() {
            return trials.test(truth, time);
        }
        let truth = self.life().true_distribution(truth, time)?;
        let known_shape = known_shape(truth.model, self.known_shape.unwrap_or(false).then_some(1.0 / truth.sigma))?;
        let schedule = |(index, test): (usize, &CombinedTestDesign)| {
            test.schedule(&truth, time).map_err(|error| error.under(&format!("tests[{index}]")))
        };
        Ok(Rc::new(PooledTests {
            truth,
            known_shape,
            schedules: tests.iter().enumerate().map(schedule).collect::<Result<_>>()?,
        }))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        if self.trials().is_some() { Ok(None) } else { self.life().true_life(truth, time) }
    }

    fn set_shape(&mut self, life: &LifeDistribution) {
        (self.shape, self.sigma) = self.life().shape_of(life);
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        more_of_the_same(terms)
    }

    fn has_size(&self) -> bool {
        self.tests.is_some()
    }
}

impl FromData<CombinedData> for CombinedDesign {
    fn repeating(data: &CombinedData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        if let Some(counts) = fitted.pass_fail() {
            let test =
                CombinedTestDesign { trials: Some(counts.trials.round().max(1.0)), ..CombinedTestDesign::default() };
            return Ok((
                Self { tests: Some(vec![test]), ..Self::default() },
                Known::Unreliability(counts.assumed_truth()),
            ));
        }
        let (pool, (truth, known)) = (data.pool(Some(time))?, fitted_truth(fitted, time)?);
        let LifeDesign { model, shape, sigma, known_shape, .. } = written_truth(&truth, pool.known_shape.is_some());
        let tests = pool.schedules()?.into_iter().map(|schedule| CombinedTestDesign::of(schedule, &truth, time));
        Ok((Self { model, shape, sigma, known_shape, tests: Some(tests.collect()) }, known))
    }
}
