//! `maintainability`: an upper bound on a system's repair time and a lower bound on its availability.

mod availability;
mod drawn;
mod logan;
mod method;
mod rate;
mod records;
mod system;

pub use method::{RepairMethod, RepairQuantity, bounds, truth};
pub use records::{LowerBound, Maintainability, MaintainabilityOptions, PercentileBound, RepairShare, Repairs};

use super::bound::{UpperBound, noise_warning};
use crate::check;
use crate::error::Result;
use crate::methods::Run;
use crate::study::{Model, Study};
use system::System;

const HOURS_A_YEAR: f64 = 8_760.0;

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
    let model = Model::without_mission(study)?;
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let (method, repairs) = (RepairMethod::find(options.method.as_deref())?, options.repairs.unwrap_or_default());
    let (run, share) = (
        Run::new(options.seed, options.draws, confidence)?,
        check::optional(options.percentile, "percentile", check::share)?,
    );
    let system = System::new(&model, repairs)?;
    let mut mttr = bounds(&model, RepairQuantity::Mttr, method, repairs, &run)?;
    let mut down = bounds(&model, RepairQuantity::Unavailability, RepairMethod::Drawn, repairs, &run)?;
    let (upper, simulation_error) = (mttr.upper(confidence)?, mttr.simulation_error(confidence)?);
    let unavailability = UpperBound { estimate: system.unavailability(), upper: down.upper(confidence)? };
    let noise = noise_warning(simulation_error, upper)
        .or(noise_warning(down.simulation_error(confidence)?, unavailability.upper));
    Ok(Maintainability {
        mttr: UpperBound { estimate: system.mttr()?, upper },
        availability: LowerBound { estimate: 1.0 - unavailability.estimate, lower: 1.0 - unavailability.upper },
        downtime_per_year: UpperBound {
            estimate: HOURS_A_YEAR * unavailability.estimate,
            upper: HOURS_A_YEAR * unavailability.upper,
        },
        percentile: share.map(|share| drawn::percentile(&system, share, &run)).transpose()?,
        meets_mttr_goal: study.mttr_goal.map(|goal| upper <= goal),
        meets_availability_goal: study.availability_goal.map(|goal| 1.0 - unavailability.upper >= goal),
        unavailability,
        confidence,
        method: method.id().into(),
        repairs,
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
