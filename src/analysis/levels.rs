//! The bound from the parts alone, from the higher tests alone, and from both.

use crate::error::{Result, Warning};
use crate::evidence::PassFail;
use crate::life::{hazard, unreliability};
use crate::methods::{Agreement, AllLevels, Method, Run};
use crate::record::record;
use crate::structure::hierarchy::Assembly;
use crate::study::Model;
use macro_rules_attribute::apply;

/// Lower bounds on the system's reliability, by the same method and at the same confidence.
#[apply(record)]
#[non_exhaustive]
pub struct Levels {
    /// From the components' evidence alone. Absent if one has none, or the method does not apply to it.
    pub parts: Option<f64>,
    /// From the tests of blocks, with the evidence of only those components that no tested block holds.
    pub higher: f64,
    /// From everything. It is the headline, unless the levels disagree and `higher` is lower.
    pub both: f64,
    pub disagree: bool,
    /// Tests of the same block are added together.
    pub tests: Vec<TestedBlock>,
}

#[apply(record)]
#[non_exhaustive]
pub struct TestedBlock {
    /// Absent for the whole system.
    pub of: Option<String>,
    pub trials: f64,
    pub failures: f64,
    /// The chance of so many failures, or of so few, given the evidence on its parts. Absent if they have too little.
    pub p_value: Option<f64>,
    pub disagrees: bool,
}

/// `headline` is the bound on unreliability, with the `agreements` behind it. `None` if no block was tested.
pub fn levels(
    model: &Model,
    method: &Method,
    run: &Run,
    headline: f64,
    agreements: &[Agreement],
) -> Result<Option<Levels>> {
    let Some(evidence) = AllLevels::of(model) else { return Ok(None) };
    let disagree = agreements.iter().any(|agreement| agreement.is_conflict);
    let upper = |evidence| (method.fit_levels)(evidence, run)?.upper(run.confidence);
    let parts = match (!model.has_untested()).then(|| (method.fit)(model, run)?.upper(run.confidence)).transpose() {
        Err(error) if error.code == "not-applicable" => None,
        parts => parts?,
    };
    let test = |(place, (assembly, counts)): (usize, (&Assembly, _))| {
        let (agreement, PassFail { trials, failures }) =
            (agreements.iter().find(|each| each.assembly == place), counts);
        let (p_value, disagrees) = (agreement.map(|each| each.p_value), agreement.is_some_and(|each| each.is_conflict));
        TestedBlock { of: assembly.block.clone(), trials, failures, p_value, disagrees }
    };
    Ok(Some(Levels {
        parts: parts.map(|upper| 1.0 - upper),
        higher: 1.0 - upper(evidence.higher_alone())?,
        both: 1.0 - if disagree { upper(evidence)? } else { headline },
        disagree,
        tests: evidence.tests.each().enumerate().map(test).collect(),
    }))
}

pub fn untested_warning(model: &Model) -> Option<Warning> {
    model.warning_about("no-own-test", |part| part.evidence.is_untested(), |names| {
        format!("Only the tests of blocks speak for {names}. Parts that were tested only together have no separate estimates.")
    })
}

/// Carries what the tests of blocks say of one mission to other times, at which only the parts' evidence speaks.
#[derive(Clone, Copy)]
pub struct AtMission {
    /// The unreliability from everything, and from the parts alone.
    pub both: f64,
    pub parts: f64,
}

impl AtMission {
    /// From the unreliability by the parts alone at another time. Tests that look worse than the parts count at every time.
    /// Those that look better hold for any shorter mission, and take nothing off what the parts add later.
    pub fn at_other_time(self, parts: f64, is_later: bool) -> f64 {
        let factor =
            Some(hazard(self.both) / hazard(self.parts)).filter(|factor| factor.is_finite()).unwrap_or(1.0).max(1.0);
        match is_later {
            _ if self.parts == 0.0 && !is_later => self.both,
            true if parts >= 1.0 => 1.0,
            true => unreliability(hazard(self.both) + factor * (hazard(parts) - hazard(self.parts)).max(0.0)),
            false => unreliability(factor * hazard(parts)).min(self.both),
        }
    }
}
