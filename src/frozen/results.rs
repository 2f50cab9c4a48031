//! Results with no `basis`, no shares, and a plainer probability plot.

use super::convert::moved;
use crate::analysis::bound::{Interval, UpperBound};
use crate::analysis::life_report::PlotPoint;
use crate::analysis::other_tools::Parameter;
use crate::analysis::over_time::{CurvePoint, LifeBound};
use crate::current;
use crate::error::Warning;
use crate::life::LifeModel;
use crate::methods::Detail;
use crate::record::record;
use macro_rules_attribute::apply;

/// A system's reliability. [`current::Analysis`] also says whether it is exact, or only a prediction.
#[apply(record)]
pub struct Analysis {
    pub estimate: f64,
    /// The one-sided lower bound.
    pub lower: f64,
    /// The same as 1 − reliability, with all its digits.
    pub unreliability: UpperBound,
    pub confidence: f64,
    pub method: String,
    pub seed: f64,
    /// 0 where the answer is exact.
    pub draws: usize,
    /// The standard error of the bound from seed to seed.
    pub simulation_error: f64,
    /// The highest confidence at which the bound meets the study's goal.
    pub goal_confidence: Option<f64>,
    pub meets_goal: Option<bool>,
    pub interval: Option<Interval>,
    pub curve: Option<Vec<CurvePoint>>,
    pub life: Option<LifeBound>,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
    /// In the study's order.
    pub components: Vec<ComponentResult>,
}

#[apply(record)]
pub struct ComponentResult {
    pub name: String,
    pub estimate: f64,
    /// Its own bound, always by the default method. Absent if the data is too thin for that.
    pub lower: Option<f64>,
    pub unreliability: f64,
    pub fit: Fit,
    /// How much the system's bound would rise if this component were known to equal its estimate.
    pub gain: Option<f64>,
}

#[apply(record)]
pub struct LifeReport {
    pub fit: Fit,
    pub confidence: f64,
    pub failures: f64,
    pub suspensions: f64,
    pub parameters: Vec<Parameter>,
    /// The best first, then those that have no fit.
    pub models: Vec<RankedModel>,
    /// Whether the plot's time axis is logarithmic, and the location that is taken from times on it.
    pub is_log_time: bool,
    pub location: f64,
    /// Estimates that assume no model.
    pub points: Vec<PlotPoint>,
    pub line: Vec<PlotPoint>,
    /// Round unreliabilities with their heights; `time` is 0.
    pub ticks: Vec<PlotPoint>,
    pub warnings: Vec<Warning>,
}

/// Maximum-likelihood parameters. Which are present depends on the model; docs/life-data.md has the table.
#[apply(record)]
pub struct Fit {
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub scale: Option<f64>,
    pub mu: Option<f64>,
    pub sigma: Option<f64>,
    pub rate: Option<f64>,
    pub log_likelihood: Option<f64>,
}

#[apply(record)]
pub struct RankedModel {
    pub model: LifeModel,
    pub fit: Option<Fit>,
    /// Absent with too few units for the small-sample term.
    pub aicc: Option<f64>,
    /// At the mission time.
    pub reliability: Option<f64>,
    pub reason: Option<String>,
}

// Only an accelerated test has coefficients, and the frozen data cannot hold one.
impl From<current::Fit> for Fit {
    fn from(fit: current::Fit) -> Self {
        moved!(fit, current::Fit { model, shape, scale, mu, sigma, rate, log_likelihood } with { coefficients: _ } => Self {})
    }
}

// A prediction still carries the warning `known-value`, so no meaning goes with the `basis`.
impl From<current::Analysis> for Analysis {
    fn from(analysis: current::Analysis) -> Self {
        let component = |result: current::ComponentResult| {
            moved! {
                result, current::ComponentResult { name, estimate, lower, unreliability, gain } with { fit, share: _ }
                => ComponentResult { fit: fit.into() }
            }
        };
        moved! {
            analysis, current::Analysis {
                estimate, lower, unreliability, confidence, method, seed, draws, simulation_error, goal_confidence,
                meets_goal, interval, curve, life, details, warnings
            }
            with { components, basis: _, phases: _, common_cause: _, levels: _ } => Self { components: components.into_iter().map(component).collect() }
        }
    }
}

impl From<current::LifeReport> for LifeReport {
    fn from(report: current::LifeReport) -> Self {
        let model = |ranked: current::RankedModel| moved!(ranked, current::RankedModel { model, aicc, reliability, reason } with { fit } => RankedModel { fit: fit.map(Into::into) });
        moved! {
            report, current::LifeReport {
                confidence, failures, suspensions, parameters, is_log_time, location, points, line, ticks, warnings
            }
            with { fit, models, ranking: _, grid: _, characteristic: _, suspension_times: _, other_estimates: _, other_intervals: _ }
            => Self { fit: fit.into(), models: models.into_iter().map(model).collect() }
        }
    }
}
