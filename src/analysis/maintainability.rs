//! `maintainability`: an upper bound on a system's repair time and a lower bound on its availability.

use super::bound::{UpperBound, noise_warning};
use crate::check;
use crate::context::Context;
use crate::error::Result;
use crate::error::Warning;
use crate::measures::Measure;
use crate::measures::repair::{self, Availability, PercentileBound, RepairShare, RepairTime, Repairs, System};
use crate::methods::Detail;
use crate::methods::Run;
use crate::record::record;
use crate::study::{Model, Study};
use macro_rules_attribute::apply;

const HOURS_A_YEAR: f64 = 8_760.0;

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

/// Bounds the repair time and the availability of the system in `study`.
///
/// ```
/// let study = relbound::read_study(r#"{ "components": [ { "name": "pump",
///     "data": { "kind": "known", "rate": 0.001 }, "repair": { "times": [2, 3, 7] } } ] }"#)?;
/// let result = relbound::maintainability(&study, &Default::default())?;
/// assert_eq!(result.mttr.estimate, 4.0);
/// assert!(result.mttr.upper > 4.0 && result.availability.lower < 1.0 / 1.004);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn maintainability(study: &Study, options: &MaintainabilityOptions) -> Result<Maintainability> {
    maintainability_with(study, options, Context::default())
}

/// [`maintainability`], with progress, cancelling or another budget.
pub fn maintainability_with<'a>(
    study: &Study,
    options: &MaintainabilityOptions,
    context: impl Into<Context<'a>>,
) -> Result<Maintainability> {
    let model = Model::without_mission(study)?;
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let repair_time = RepairTime::new(options.method.as_deref(), options.repairs)?;
    let (run, share) = (
        Run::new(options.seed, options.draws, confidence, &context.into())?,
        check::optional(options.percentile, "percentile", check::share)?,
    );
    let system = System::new(&model, repair_time.repairs)?;
    let mut mttr = repair_time.bounds(&model, &run.part(0.5, 0.9))?;
    let mut down = Availability.bounds(&model, &run.part(0.0, 0.5))?;
    let (upper, simulation_error) = (mttr.upper(confidence)?, mttr.simulation_error(confidence)?);
    let unavailability = UpperBound { estimate: Availability.estimate(&model)?, upper: down.upper(confidence)? };
    let noise = noise_warning(simulation_error, upper)
        .or(noise_warning(down.simulation_error(confidence)?, unavailability.upper));
    run.context.finish(Maintainability {
        mttr: UpperBound { estimate: repair_time.estimate(&model)?, upper },
        availability: LowerBound { estimate: 1.0 - unavailability.estimate, lower: 1.0 - unavailability.upper },
        downtime_per_year: UpperBound {
            estimate: HOURS_A_YEAR * unavailability.estimate,
            upper: HOURS_A_YEAR * unavailability.upper,
        },
        percentile: share.map(|share| repair::percentile(&system, share, &run)).transpose()?,
        meets_mttr_goal: study.mttr_goal.map(|goal| upper <= goal),
        meets_availability_goal: study.availability_goal.map(|goal| 1.0 - unavailability.upper >= goal),
        unavailability,
        confidence,
        method: repair_time.method().into(),
        repairs: repair_time.repairs,
        seed: run.seed as f64,
        draws: mttr.draws(),
        simulation_error,
        details: mttr.details(confidence)?,
        warnings: [
            mttr.warnings(confidence)?,
            down.warnings(confidence)?,
            system.warnings(),
            model.cautions(confidence),
            noise.into_iter().chain(model.tests_not_counted("The availability")).collect(),
        ]
        .concat(),
        components: system.components()?,
    })
}
