//! A planned test with an assumed truth, as it is stored and exchanged.

use super::format::{Data, Kind, Mission};
use crate::evidence::Stopped;
use crate::evidence::life::LifeModel;
use crate::evidence::repair::RepairModel;
use crate::record::record;
use macro_rules_attribute::apply;
use std::collections::BTreeMap;

/// A system, how each component will be tested, and what is assumed to be true.
#[apply(record)]
pub struct Design {
    pub name: Option<String>,
    /// The mission time is 1 if absent.
    pub mission: Option<Mission>,
    pub system: Option<String>,
    pub components: Vec<DesignComponent>,
    /// Reference figures that a stored design may carry. They are not read.
    pub true_reliability: Option<f64>,
    pub worst_cut: Option<BTreeMap<String, BTreeMap<String, f64>>>,
    pub lindstrom_madden: Option<BTreeMap<String, BTreeMap<String, f64>>>,
}

#[apply(record)]
pub struct DesignComponent {
    pub name: String,
    pub kind: Kind,
    /// The true reliability at the mission time. `unreliability` or a constant `rate` may stand in its place.
    pub reliability: Option<f64>,
    pub unreliability: Option<f64>,
    pub rate: Option<f64>,
    /// Pass/fail: the number of trials.
    pub trials: Option<f64>,
    /// Exposure: run for a total `time`, or until this many `failures`.
    pub stopped: Option<Stopped>,
    pub time: Option<f64>,
    pub failures: Option<f64>,
    /// Life: the true model, which is also the one fitted.
    pub model: Option<LifeModel>,
    pub units: Option<f64>,
    /// The true shape; or `sigma` for the lognormal, normal and logistic.
    pub shape: Option<f64>,
    pub sigma: Option<f64>,
    /// Whether the analysis is told the Weibull shape.
    pub known_shape: Option<bool>,
    pub location: Option<f64>,
    pub stop_at_failure: Option<f64>,
    pub stop_at_time: Option<f64>,
    /// Failures are found only at these times. The test ends at the last, unless a stop is given.
    pub inspections: Option<Vec<f64>>,
    /// Groups of units with their own stops and inspections, in place of `units`.
    pub cohorts: Option<Vec<CohortDesign>>,
    pub repair: Option<RepairDesign>,
    /// Planning: the cost of one trial, one unit of time, or one unit on test; 1 if absent.
    pub cost: Option<f64>,
    /// Planning a life test: the cost of each unit of time that the test runs.
    pub time_cost: Option<f64>,
    /// Planning: limits on the new trials, time or units.
    #[serde(alias = "min")]
    pub minimum: Option<f64>,
    #[serde(alias = "max")]
    pub maximum: Option<f64>,
    /// Planning a life test: the longest it may run.
    pub max_time: Option<f64>,
    /// Planning: evidence already in hand.
    pub data: Option<Data>,
}

#[apply(record)]
pub struct CohortDesign {
    pub units: f64,
    pub stop_at_time: Option<f64>,
    pub inspections: Option<Vec<f64>>,
}

/// How many repairs will be timed, and their true distribution. Give `sd`, or a gamma's `shape`.
#[apply(record)]
pub struct RepairDesign {
    pub model: Option<RepairModel>,
    pub count: f64,
    pub mean: f64,
    pub sd: Option<f64>,
    pub shape: Option<f64>,
}

impl Design {
    /// The same tests, with the true cumulative hazard of each tested component multiplied by `factor`.
    pub(crate) fn with_hazard_times(&self, factor: f64) -> Self {
        let mut design = self.clone();
        for part in design.components.iter_mut().filter(|part| part.kind != Kind::Known) {
            part.reliability = part.reliability.map(|reliability| libm::pow(reliability, factor));
            part.unreliability = part.unreliability.map(|chance| -libm::expm1(factor * libm::log1p(-chance)));
            part.rate = part.rate.map(|rate| rate * factor);
        }
        design
    }
}
