//! The bound at the end of each phase of a mission.

use crate::error::Result;
use crate::methods::{Method, Run};
use crate::record::record;
use crate::study::Model;
use macro_rules_attribute::apply;

/// The chance of getting through a phase and all those before it.
#[apply(record)]
#[non_exhaustive]
pub struct PhaseBound {
    /// When the phase ends, from the start of the mission.
    pub end: f64,
    pub estimate: f64,
    /// Absent where the method does not apply to so short a mission. Each holds on its own, not all at once.
    pub lower: Option<f64>,
}

/// `at_end` is the bound on the whole mission's unreliability. `None` if it has no phases.
pub fn bounds(model: &Model, method: &dyn Method, run: &Run, at_end: f64) -> Result<Option<Vec<PhaseBound>>> {
    let bound = |&end: &f64| {
        let shorter = model.at(end)?;
        let fitted = || method.fit(&shorter, run)?.upper(run.confidence);
        let upper = match if end == model.time { Ok(at_end) } else { fitted() } {
            Err(error) if error.code == "not-applicable" => None,
            upper => Some(upper?),
        };
        Ok(PhaseBound { end, estimate: 1.0 - shorter.estimate(), lower: upper.map(|upper| 1.0 - upper) })
    };
    let ends = model.structure.phase_ends();
    (!ends.is_empty()).then(|| ends.iter().map(bound).collect()).transpose()
}
