//! The options and the result of `maintainability`.

use crate::analysis::bound::UpperBound;
use crate::error::Warning;
use crate::methods::Detail;
use crate::record::{record, word};
use macro_rules_attribute::apply;

/// Which repairs the mean is taken over.
#[apply(word)]
pub enum Repairs {
    #[default]
    All,
    /// Only those whose failure stops the system.
    Stopping,
}

#[apply(record)]
pub struct MaintainabilityOptions {
    /// `worst-cut` if absent, or `logan`. It chooses the bound on the mean; the other bounds are always the default's.
    pub method: Option<String>,
    pub seed: Option<f64>,
    pub draws: Option<f64>,
    /// Overrides the study's.
    pub confidence: Option<f64>,
    pub repairs: Option<Repairs>,
    /// Also bound this percentile of repair time, such as 0.95.
    pub percentile: Option<f64>,
}

#[apply(record)]
pub struct Maintainability {
    pub mttr: UpperBound,
    /// Steady-state, with each unit repaired on its own.
    pub availability: LowerBound,
    pub unavailability: UpperBound,
    /// Hours in a year of continuous use.
    pub downtime_per_year: UpperBound,
    pub percentile: Option<PercentileBound>,
    pub meets_mttr_goal: Option<bool>,
    pub meets_availability_goal: Option<bool>,
    pub confidence: f64,
    pub method: String,
    pub repairs: Repairs,
    pub seed: f64,
    /// For the MTTR; 0 where it is exact.
    pub draws: usize,
    pub simulation_error: f64,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
    /// Those that can fail, in the study's order.
    pub components: Vec<RepairShare>,
}

#[apply(record)]
pub struct LowerBound {
    pub estimate: f64,
    pub lower: f64,
}

#[apply(record)]
pub struct PercentileBound {
    pub share: f64,
    pub estimate: f64,
    pub upper: f64,
}

#[apply(record)]
pub struct RepairShare {
    pub name: String,
    /// Of one unit.
    pub rate: f64,
    pub mean_repair: f64,
    /// Of the repairs counted in the MTTR.
    pub repair_share: f64,
    /// Of the system's downtime.
    pub downtime_share: f64,
}
