//! The bound at the end of each phase of a mission.

use super::levels::AtMission;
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

/// `estimate` and `upper` are for the whole mission's unreliability. `None` if it has no phases.
pub fn bounds(model: &Model, method: &Method, run: &Run, estimate: f64, upper: f64) -> Result<Option<Vec<PhaseBound>>> {
    let Some((&last, earlier)) = model.structure.phase_ends().split_last() else { return Ok(None) };
    let by_parts = |model: &Model| match (method.fit)(model, run).and_then(|mut bounds| bounds.upper(run.confidence)) {
        Err(error) if error.code == "not-applicable" => Ok(None),
        upper => upper.map(Some),
    };
    let with_tests = |both: f64, parts: f64| model.tests.as_ref().map(|_| AtMission { both, parts });
    let of_bound =
        model.tests.as_ref().map(|_| by_parts(model)).transpose()?.and_then(|parts| with_tests(upper, parts?));
    let joined = |mission: Option<AtMission>, parts: f64| {
        1.0 - mission.map_or(parts, |mission| mission.at_other_time(parts, false))
    };
    let bound = |&end: &f64| {
        let shorter = model.at(end)?;
        let lower = by_parts(&shorter)?.map(|parts| joined(of_bound, parts));
        Ok(PhaseBound { end, estimate: joined(with_tests(estimate, model.estimate()), shorter.estimate()), lower })
    };
    let whole = PhaseBound { end: last, estimate: 1.0 - estimate, lower: Some(1.0 - upper) };
    earlier.iter().map(bound).chain([Ok(whole)]).collect::<Result<_>>().map(Some)
}
