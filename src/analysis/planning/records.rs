//! The options and the result of `plan`.

use crate::error::Warning;
use crate::record::record;
use macro_rules_attribute::apply;

pub const USUAL_GOAL: f64 = 0.9;

#[apply(record)]
pub struct PlanOptions {
    /// The system reliability to demonstrate; 0.9 if absent.
    pub goal: Option<f64>,
    /// 0.9 if absent.
    pub confidence: Option<f64>,
    /// The least chance of passing, given each component's expected reliability.
    pub assurance: Option<f64>,
    /// The plan must pass with this many failures in all, wherever they fall. 0 if `assurance` is absent too.
    pub allowed_failures: Option<f64>,
    /// The seed that `analyze` will be given.
    pub seed: Option<f64>,
}

#[apply(record)]
pub struct Plan {
    /// The components to be tested, in the design's order, and then its tests of blocks. The system's are named "whole system".
    pub components: Vec<PlannedTest>,
    pub cost: f64,
    /// The chance that the bound meets the goal. Present when every component has an expected reliability.
    pub pass_probability: Option<f64>,
    /// The same from a simulation that the search never saw.
    pub confirmation: Option<Confirmation>,
    /// The chance of failing a system that is as good as expected.
    pub producer_risk: Option<f64>,
    /// The chance of passing a system that only just equals the goal.
    pub consumer_risk: Option<f64>,
    pub operating_characteristic: Vec<OperatingPoint>,
    pub expected_reliability: Option<f64>,
    /// The bound if nothing fails.
    pub lower: f64,
    /// What it takes to demonstrate an equal share of the goal on each component alone.
    pub apportioned: Option<Apportioned>,
    pub goal: f64,
    pub confidence: f64,
    pub allowed_failures: Option<f64>,
    pub seed: f64,
    pub warnings: Vec<Warning>,
}

/// New testing of one component: `trials`, a total `time`, or `units` each run for `time`.
#[apply(record)]
pub struct PlannedTest {
    pub name: String,
    pub trials: Option<f64>,
    pub time: Option<f64>,
    pub units: Option<f64>,
    pub cost: f64,
}

#[apply(record)]
pub struct Confirmation {
    pub pass_probability: f64,
    /// A 95% interval.
    pub interval: [f64; 2],
    pub replications: usize,
}

#[apply(record)]
pub struct OperatingPoint {
    pub reliability: f64,
    pub pass_probability: f64,
}

#[apply(record)]
pub struct Apportioned {
    /// What each component would have to show.
    pub component_goal: f64,
    pub components: Vec<PlannedTest>,
    pub cost: f64,
}
