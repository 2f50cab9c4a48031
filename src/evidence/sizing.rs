//! A test as a function of a single whole number, its size, so that one search plans every kind.

use super::abilities::Evidence;
use super::failure_count::FailureCount;
use super::summaries::Known;
use crate::error::{Error, Result};
use crate::limits;
use libm::{log10, pow};
use std::rc::Rc;

/// Sizes stay well within the whole numbers that an `f64` holds exactly.
pub const LARGEST_SIZE: f64 = 1e14;
/// Time and exposure are planned to about this many digits.
const PLANNED_DIGITS: f64 = 4.0;

/// What a plan asks of one component.
pub struct PlanningTerms {
    /// The mission time.
    pub time: f64,
    /// About the exposure that the goal needs, in missions.
    pub missions: f64,
    pub allowed_failures: f64,
    /// Of one trial, one unit of time, or one unit on test.
    pub price: f64,
    /// Limits on the new trials, time or units.
    pub minimum: f64,
    pub maximum: Option<f64>,
    pub truth: Option<Known>,
    pub in_hand: Option<Rc<dyn Evidence>>,
}

impl PlanningTerms {
    /// The fewest and most trials or units.
    pub fn count_range(&self) -> (f64, f64) {
        (self.minimum.ceil(), self.maximum.unwrap_or(limits::COUNT).floor().min(limits::COUNT))
    }
}

pub struct PlannedEvidence {
    /// The data in hand, or an empty test.
    pub start: Rc<dyn Evidence>,
    /// Absent if the evidence stays as it is.
    pub size: Option<Rc<dyn TestSize>>,
}

impl PlannedEvidence {
    /// For a kind that a plan cannot buy: its data in hand stays as it is.
    pub fn fixed(terms: &PlanningTerms) -> Result<Self> {
        let remedy = "A plan cannot size this kind of test. Give its `data`, which the plan then keeps.";
        Ok(Self { start: crate::check::required(terms.in_hand.clone(), "data", remedy)?, size: None })
    }
}

/// `trials`, a total `time`, or `units` each run for `time`.
#[derive(Default)]
pub struct Amount {
    pub trials: Option<f64>,
    pub time: Option<f64>,
    pub units: Option<f64>,
}

/// `chance` is always the true unreliability over one mission.
pub trait TestSize {
    /// The least and the most size.
    fn range(&self) -> (f64, f64);

    /// The missions' worth of testing in one step of size.
    fn missions_per_step(&self) -> f64;

    /// The same for the data in hand.
    fn missions_in_hand(&self) -> f64;

    fn amount(&self, size: f64) -> Amount;

    fn cost(&self, size: f64) -> f64;

    fn failure_count(&self, size: f64, chance: f64) -> FailureCount;

    /// The evidence after the test. Each failed unit of a life test gave `share_lived` of a survivor's exposure.
    fn evidence(&self, size: f64, failures: f64, share_lived: f64) -> Rc<dyn Evidence>;

    /// Whether failures have times that matter to the bound.
    fn is_life_test(&self) -> bool {
        false
    }

    /// The cumulative hazard of one unit over its time on test.
    fn test_hazard(&self, _size: f64, _chance: f64) -> f64 {
        0.0
    }
}

/// The power of ten into which an amount of about this size is divided.
pub fn step_for(amount: f64) -> f64 {
    pow(10.0, (log10(amount) - PLANNED_DIGITS).floor())
}

/// The cumulative hazard of one mission, kept finite.
pub fn mission_hazard(chance: f64) -> f64 {
    crate::life::hazard(chance.min(1.0 - f64::EPSILON))
}

pub fn unlike_data_in_hand() -> Error {
    let message = "The data in hand is not of the same kind and shape as the planned test. Make them agree.";
    Error::new("conflict", "data", message)
}
