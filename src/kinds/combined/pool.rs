//! The tests as one piece of evidence.

use super::agreement::Agreement;
use super::next_failure::next_sample;
use super::results::{Schedule, TestResult};
use crate::error::{Error, Result, Warning};
use crate::evidence::{Evidence, Origin, PassFail, Reduced, Test};
use crate::kinds::life::fitted_with_next;
use crate::life::{Axis, CensoringPlan, LifeDistribution, LifeModel, Sample, Stopped};
use crate::numeric::random::Generator;
use std::rc::Rc;

#[derive(Clone)]
pub struct Pool {
    pub model: LifeModel,
    pub known_shape: Option<f64>,
    pub results: Vec<TestResult>,
    /// Of the vendors' figures among them, which have cautions of their own.
    pub quotes: Vec<Rc<dyn Evidence>>,
}

impl Pool {
    fn axis(&self) -> Axis {
        Axis::new(self.model, 0.0)
    }

    /// The counts, if the tests are all trials of one mission. They then need no life model.
    pub fn trials(&self) -> Option<PassFail> {
        let add = |sum: PassFail, result: &TestResult| match *result {
            TestResult::Trials { counts, length: None } => Some(sum.pooled(counts)),
            _ => None,
        };
        self.results.iter().try_fold(PassFail::default(), add)
    }

    /// Some of the tests, fitted as one sample.
    fn fit(&self, results: &[TestResult]) -> Result<Rc<dyn Evidence>> {
        let rows = results.iter().flat_map(|result| result.rows(self.axis())).collect();
        let is_timed = results.iter().any(|result| result.stopped() == Stopped::Time);
        let stopped = if is_timed { Stopped::Time } else { Stopped::Failure };
        let fit = Sample::new(rows, self.model, self.axis()).and_then(|sample| {
            fitted_with_next(sample, self.known_shape, Some(stopped), next_sample(results, self.axis()))
        });
        fit.map_err(|error| Error { path: "tests".into(), ..error })
    }

    pub fn evidence(self) -> Result<Rc<dyn Evidence>> {
        let evidence = self.trials().map_or_else(|| self.fit(&self.results), |counts| Ok(Rc::new(counts)))?;
        let are_exposures = self.results.iter().all(|result| matches!(result, TestResult::Exposure(_)));
        let evidence = evidence.exposure().filter(|_| are_exposures).map_or(evidence, |exposure| Rc::new(exposure));
        Ok(Rc::new(Reduced { evidence, origin: self }))
    }

    pub fn agreement(&self, pooled: &dyn Evidence) -> Agreement {
        let apart = || self.results.iter().map(|result| self.fit(std::slice::from_ref(result)).ok()).collect();
        Agreement::new(&self.results, pooled, pooled.lifetime().is_some_and(|life| life.has_free_shape()).then(apart))
    }

    pub fn schedules(&self) -> Result<Vec<Schedule>> {
        let schedule = |result: &TestResult| {
            Ok(match result {
                TestResult::Trials { counts, length } => {
                    Schedule::Trials { trials: counts.trials.round().max(1.0), length: length.unwrap_or(1.0) }
                }
                TestResult::Exposure(test) if test.stopped == Stopped::Time => {
                    Schedule::Timed(libm::exp(test.ln_total))
                }
                TestResult::Exposure(test) => Schedule::ToFailures(test.failures),
                TestResult::Lives { rows, stopped } => Schedule::Lives(CensoringPlan::behind(
                    &Sample::new(rows.clone(), self.model, self.axis())?,
                    *stopped,
                )),
            })
        };
        self.results.iter().map(schedule).collect()
    }
}

impl Origin for Pool {
    fn description(&self) -> &'static str {
        "several tests combined"
    }

    /// A timed test joined to one that stopped at a failure has neither's distribution.
    fn keeps_proof(&self) -> bool {
        self.results.iter().all(|result| result.stopped() == self.results[0].stopped())
            && self.quotes.iter().all(|quote| quote.has_exact_bound())
    }

    fn has_real_lives(&self) -> bool {
        !self.results.iter().any(|result| matches!(result, TestResult::Exposure(_)))
    }

    fn cautions(&self, pooled: &dyn Evidence, confidence: f64, _: bool) -> Vec<Warning> {
        let mut cautions: Vec<Warning> =
            self.quotes.iter().flat_map(|quote| quote.cautions(confidence, true)).collect();
        cautions.dedup();
        cautions.extend(self.agreement(pooled).caution());
        cautions
    }

    fn repetition(&self, pooled: &dyn Evidence) -> Rc<dyn Test> {
        let truth = pooled.lifetime().filter(|_| pooled.failures() > Some(0.0)).map(|lifetime| lifetime.distribution());
        match (truth, self.schedules()) {
            (Some(truth), Ok(schedules)) => Rc::new(PooledTests { truth, known_shape: self.known_shape, schedules }),
            _ => pooled.repetition(),
        }
    }
}

pub struct PooledTests {
    pub truth: LifeDistribution,
    pub known_shape: Option<f64>,
    pub schedules: Vec<Schedule>,
}

impl Test for PooledTests {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let results = self.schedules.iter().map(|schedule| schedule.simulate(&self.truth, generator)).collect();
        Pool { model: self.truth.model, known_shape: self.known_shape, results, quotes: Vec::new() }.evidence()
    }

    fn cost(&self) -> f64 {
        let cost =
            |schedule: &Schedule| if let Schedule::Lives(plan) = schedule { plan.cost(&self.truth) } else { 1.0 };
        self.schedules.iter().map(cost).sum()
    }
}
