//! The default method with tests of blocks and of the whole system. docs/methods/levels.md explains it.

mod agreement;
mod below;
mod climb;
mod curve;
mod distribution;
mod join;
mod weights;

use super::bias::Side;
use super::shortfalls::{SHORTFALL, shortfalls};
use crate::error::{Result, Warning};
use crate::evidence::Known;
use crate::life::hazard;
use crate::methods::method::{Agreement, AllLevels, Bounds, Detail, Run};
use climb::{Climb, Members, Outcome, check_converged};
use distribution::Distribution;
use std::rc::Rc;

/// How each tested assembly stands against the evidence below it.
pub fn agreements(evidence: AllLevels, run: &Run) -> Result<Vec<Agreement>> {
    Ok(Fitted::new(evidence, run)?.agreements())
}

/// The whole system.
enum Top {
    Tested(Outcome),
    Untested(Box<Members>),
}

impl Top {
    fn new(climb: &mut Climb, evidence: AllLevels) -> Result<Self> {
        let top = &evidence.tests.hierarchy.top;
        match climb.test_of(top) {
            Some(_) => climb.outcome(top, false).map(Self::Tested),
            None => Ok(Self::Untested(Box::new(climb.members(top)?))),
        }
    }
}

pub struct Fitted<'a> {
    evidence: AllLevels<'a>,
    run: Run<'a>,
    climb: Climb<'a>,
    cautious: Top,
    /// Made when first needed.
    optimistic: Option<Top>,
}

impl<'a> Fitted<'a> {
    pub fn new(evidence: AllLevels<'a>, run: &Run<'a>) -> Result<Self> {
        let mut climb = Climb::new(evidence, run, Side::Cautious);
        let cautious = Top::new(&mut climb, evidence)?;
        Ok(Self { evidence, run: run.clone(), climb, cautious, optimistic: None })
    }
}

impl Bounds for Fitted<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        let upper = match &mut self.cautious {
            Top::Tested(outcome) => outcome.limit.quantile(confidence),
            Top::Untested(members) => members.below.upper(confidence),
        };
        check_converged(&self.evidence.tests.hierarchy.top).and(upper)
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        let top = match &mut self.optimistic {
            Some(top) => top,
            none => none.insert(Top::new(&mut Climb::new(self.evidence, &self.run, Side::Optimistic), self.evidence)?),
        };
        let lower = match top {
            Top::Tested(outcome) => outcome.limit.quantile(1.0 - confidence),
            Top::Untested(members) => members.below.engine.lower(confidence),
        };
        check_converged(&self.evidence.tests.hierarchy.top).and(lower)
    }

    fn draws(&self) -> usize {
        if self.is_exact() { 0 } else { self.climb.draws }
    }

    /// It is then Clopper and Pearson's bound, for the system's trials or for those and its parts' together.
    fn is_exact(&self) -> bool {
        matches!(&self.cautious, Top::Tested(Outcome { limit: Distribution::Counts(_), .. }))
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        let upper = self.upper(confidence)?;
        let scale = if upper < 1.0 { (1.0 - upper) * hazard(upper) } else { 0.0 };
        match &mut self.cautious {
            Top::Tested(outcome) => Ok(scale * outcome.error),
            Top::Untested(members) => {
                Ok(libm::hypot(members.below.simulation_error(confidence)?, scale * members.error))
            }
        }
    }

    fn details(&mut self, _: f64) -> Result<Vec<Detail>> {
        let of_test = |agreement: &Agreement| {
            let block = self.evidence.tests.hierarchy.assemblies[agreement.assembly].block.clone();
            Detail { component: block, ..Detail::new("chance of a test so unlike its parts", agreement.p_value) }
        };
        Ok(self.climb.agreements.iter().map(of_test).collect())
    }

    fn agreements(&self) -> Vec<Agreement> {
        self.climb.agreements.clone()
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        if self.is_exact() {
            return Ok(Vec::new());
        }
        // An untested part has no shortfall, and must not pass for one that is sure to fail.
        let mut tested = self.evidence.model.clone();
        let untested = tested.parts.iter_mut().filter(|part| part.evidence.is_untested());
        untested.for_each(|part| part.evidence = Rc::new(Known::Unreliability(0.0)));
        let weighted = self.climb.has_rough_weights.then(|| {
            let message = "A tested block is tied to the rest of the system, by a shared component, a common cause, standby or phases, and \
                           holds a fitted model or redundant copies. Such a bound can fall short of its confidence. Find the worst case in a coverage check.";
            Warning::new(SHORTFALL, message)
        });
        Ok([shortfalls(&tested), weighted.into_iter().collect(), self.climb.warnings.clone()].concat())
    }
}
