//! What one of the tests showed, in time at use conditions; and how to run it again.

use crate::evidence::{Exposure, PassFail};
use crate::life::{Axis, CensoringPlan, LifeDistribution, Observation, Stopped};
use crate::numeric::random::{self, Generator};
use libm::exp;

#[derive(Clone)]
pub enum TestResult {
    /// Each trial lasts `length`, which is absent where nothing else has time in it.
    Trials {
        counts: PassFail,
        length: Option<f64>,
    },
    /// At a constant rate.
    Exposure(Exposure),
    Lives {
        rows: Vec<Observation>,
        stopped: Stopped,
    },
}

impl TestResult {
    pub fn failures(&self) -> f64 {
        match self {
            Self::Trials { counts, .. } => counts.failures,
            Self::Exposure(test) => test.failures,
            Self::Lives { rows, .. } => rows.iter().filter(|row| row.is_failure()).map(|row| row.count).sum(),
        }
    }

    pub fn stopped(&self) -> Stopped {
        match self {
            Self::Trials { .. } => Stopped::Time,
            Self::Exposure(Exposure { stopped, .. }) | Self::Lives { stopped, .. } => *stopped,
        }
    }

    /// Rows with the same likelihood. An exposure's are equal shares of its time, which is all that a constant rate feels.
    pub fn rows(&self, axis: Axis) -> Vec<Observation> {
        let row = Observation::new;
        let mut rows = match *self {
            Self::Trials { counts: PassFail { trials, failures }, length } => {
                let end = axis.position(length.unwrap_or(1.0));
                vec![row(f64::NEG_INFINITY, end, failures), row(end, f64::INFINITY, trials - failures)]
            }
            Self::Exposure(Exposure { failures, ln_total, stopped, .. }) => {
                let unfinished = f64::from(stopped == Stopped::Time);
                let each = axis.position(exp(ln_total) / (failures + unfinished));
                vec![row(each, each, failures), row(each, f64::INFINITY, unfinished)]
            }
            Self::Lives { ref rows, .. } => rows.clone(),
        };
        rows.retain(|row| row.count > 0.0);
        rows
    }
}

/// How one of the tests is run.
#[derive(Clone)]
pub enum Schedule {
    Trials { trials: f64, length: f64 },
    Timed(f64),
    ToFailures(f64),
    Lives(CensoringPlan),
}

impl Schedule {
    pub fn simulate(&self, truth: &LifeDistribution, generator: &mut Generator) -> TestResult {
        let exposure = |total: f64, failures, stopped| {
            TestResult::Exposure(Exposure::constant_rate(libm::log(total), failures, stopped))
        };
        match *self {
            Self::Trials { trials, length } => {
                let failures = random::binomial(generator, trials, truth.unreliability(length));
                TestResult::Trials { counts: PassFail { trials, failures }, length: Some(length) }
            }
            Self::Timed(total) => exposure(total, random::poisson(generator, total / truth.mean()), Stopped::Time),
            Self::ToFailures(failures) => {
                exposure(random::gamma(generator, failures) * truth.mean(), failures, Stopped::Failure)
            }
            Self::Lives(ref plan) => {
                let (rows, stopped) = plan.simulate(truth, generator);
                let usual = if rows.iter().all(Observation::is_failure) { Stopped::Failure } else { Stopped::Time };
                TestResult::Lives { rows, stopped: stopped.unwrap_or(usual) }
            }
        }
    }
}
