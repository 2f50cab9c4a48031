//! What each kind of evidence provides: its data as a study stores it, and its test as a design stores it.

use super::abilities::{Evidence, Test};
use super::report::EvidenceReport;
use super::sizing::{PlannedEvidence, PlanningTerms};
use super::summaries::Known;
pub use super::summaries::UNSEEN_FAILURES;
use crate::check;
use crate::error::{CLEAN_DIGITS, Error, Result, significant};
use crate::life::{LifeDistribution, LifeModel, Row, State};
use std::rc::Rc;

/// The most random draws that one simulated test of one component may take.
pub const SIMULATED_ROWS: f64 = 100_000.0;

pub trait KindData {
    /// Checks the data and fits it. The `mission` time, if the study has one, is how long a pass/fail trial lasts.
    fn evidence(&self, mission: Option<f64>) -> Result<Rc<dyn Evidence>>;

    /// Its own figures and plots, if it has more to show than its numbers.
    fn report(&self, _mission: Option<f64>, _confidence: f64) -> Result<EvidenceReport> {
        Ok(EvidenceReport::default())
    }

    /// What an import's preview counts. The data has not been checked.
    fn outcomes(&self) -> Outcomes {
        Outcomes::default()
    }

    /// Its rows, if they are one plain sample.
    fn rows(&self) -> Option<&[Row]> {
        None
    }

    /// Each unit's life, if all of them ran until they failed. It is an error to have more than `most`.
    fn complete_lives(&self, _most: f64) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }

    /// The same lives under another model, with a free shape.
    fn under_model(&self, _model: LifeModel) -> Option<Result<Rc<dyn Evidence>>> {
        None
    }

    /// The evidence after a second sample that looks like the first.
    fn doubled(&self) -> Option<Result<Rc<dyn Evidence>>> {
        None
    }
}

pub trait KindDesign {
    /// The test to simulate, when `truth` holds at the mission `time`.
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>>;

    /// The truth at every age, if the test has time in it.
    fn true_life(&self, _truth: Known, _time: f64) -> Result<Option<TrueLife>> {
        Ok(None)
    }

    /// Takes the true shape from `life`, if it states one.
    fn set_shape(&mut self, _life: &LifeDistribution) {}

    /// Follows a change in the true life, if the test itself would have looked much the same under either.
    fn keep_tested_lives(&mut self, _old: &LifeDistribution, _new: &LifeDistribution) {}

    /// Where a test plan starts from, and how it can add to that. Unless a kind says otherwise, it can add nothing.
    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        PlannedEvidence::fixed(terms)
    }

    /// Whether it states how large the test is.
    fn has_size(&self) -> bool;

    fn is_tested(&self) -> bool {
        true
    }
}

/// A design made from data of the same kind. `fitted` is that data's evidence.
pub trait FromData<Data>: Default {
    /// The same test again, and the truth that its fit suggests.
    fn repeating(data: &Data, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)>;

    /// More testing, of a size that a plan will choose; `None` if there is nothing to test.
    fn continuing(_fitted: &dyn Evidence) -> Option<Self> {
        Some(Self::default())
    }
}

#[derive(Clone, Copy, Default)]
pub struct Outcomes {
    pub failures: f64,
    pub suspensions: f64,
}

impl std::iter::Sum for Outcomes {
    fn sum<Each: Iterator<Item = Self>>(each: Each) -> Self {
        let add =
            |a: Self, b: Self| Self { failures: a.failures + b.failures, suspensions: a.suspensions + b.suspensions };
        each.fold(Self::default(), add)
    }
}

impl Outcomes {
    pub fn of_rows(rows: &[Row]) -> Self {
        let units = |is_suspended: bool| {
            let rows = rows.iter().filter(|row| (row.state == State::Suspended) == is_suspended);
            rows.fold(0.0, |units, row| units + row.count.unwrap_or(1.0))
        };
        Self { failures: units(false), suspensions: units(true) }
    }
}

#[derive(Clone, Copy)]
pub enum TrueLife {
    ConstantRate(f64),
    Distribution(LifeDistribution),
}

impl TrueLife {
    pub fn distribution(self) -> LifeDistribution {
        match self {
            Self::ConstantRate(rate) => LifeDistribution::exponential(rate),
            Self::Distribution(distribution) => distribution,
        }
    }

    pub fn long_run_rate(self) -> f64 {
        match self {
            Self::ConstantRate(rate) => rate,
            Self::Distribution(distribution) => 1.0 / distribution.mean(),
        }
    }
}

pub fn test_size(value: Option<f64>, field: &str) -> Result<f64> {
    check::count(check::required(value, field, "Enter the size of the test.")?, field, 1.0)
}

/// For a truth under which units fail at once, or a test never ends.
pub fn cannot_simulate(unreliability: f64) -> Error {
    let reliability = 1.0 - unreliability;
    let message =
        format!("A true reliability of {reliability} cannot be simulated in this test. Enter one between 0 and 1.");
    Error::new("out-of-range", "reliability", message)
}

/// Undoes the rounding of a trip through logarithms.
pub fn rounded_time(time: f64) -> f64 {
    significant(time, CLEAN_DIGITS)
}
