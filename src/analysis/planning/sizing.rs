//! One component in a plan: its evidence so far, and the sizes that its test may take.

use super::records::PlannedTest;
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::sizing::PlannedEvidence;
use crate::evidence::{Amount, Evidence, FailureCount, PlanningTerms, TestSize, Untested};
use crate::study::{BlockTestDesign, DesignComponent, Part, checked_counts};
use std::rc::Rc;

/// Below this cumulative hazard, failures fall evenly over a test.
const SMALL_HAZARD: f64 = 1e-4;

/// What a plan calls the trials of the whole system.
const WHOLE_SYSTEM: &str = "whole system";

pub fn name_of(test: &BlockTestDesign) -> &str {
    test.of.as_deref().unwrap_or(WHOLE_SYSTEM)
}

#[derive(Clone)]
pub struct Sizing {
    /// Its evidence is the data in hand, or an empty test.
    pub part: Part,
    pub is_used: bool,
    pub least: f64,
    pub most: f64,
    pub has_maximum: bool,
    /// The unreliability that the user expects.
    pub expected: Option<f64>,
    /// The same as a cumulative hazard, which a unit that is sure to fail still has.
    pub expected_hazard: f64,
    /// Whether it is a test of a block, and not of a component.
    pub is_block: bool,
    has_data: bool,
    /// The least size, if a tested block holds it and so it may go untested.
    least_if_held: f64,
    /// Absent if the evidence stays as it is.
    test: Option<Rc<dyn TestSize>>,
}

impl Sizing {
    /// `missions` is about the exposure that the goal needs, which sets how finely time is divided.
    pub fn new(component: &DesignComponent, index: usize, time: f64, missions: f64, allowed: f64) -> Result<Self> {
        let design = component.test.of_kind();
        let has_truth = component.reliability.or(component.unreliability).or(component.rate).is_some();
        let in_hand = component.data.as_ref().map(|data| data.of_kind().evidence(Some(time)));
        let terms = PlanningTerms {
            time,
            missions,
            allowed_failures: allowed,
            truth: (has_truth || !design.is_tested()).then(|| component.truth()).transpose()?,
            in_hand: in_hand.transpose().map_err(|error| error.under("data"))?,
            price: check::positive(component.cost.unwrap_or(1.0), "cost")?,
            minimum: check::non_negative(component.minimum.unwrap_or(0.0), "minimum")?,
            maximum: check::optional(component.maximum, "maximum", check::non_negative)?,
        };
        let PlannedEvidence { start, size: test } = design.planned(&terms)?;
        let (least, most) = test.as_ref().map_or((0.0, 0.0), |test| test.range());
        let (least_if_held, least) = (least, least.max(f64::from(test.is_some() && terms.in_hand.is_none())));
        if least > most {
            let message = "The maximum leaves no room for a test. Raise it, or lower the minimum.";
            return Err(Error::new("out-of-range", "maximum", message));
        }
        Ok(Self {
            is_used: true,
            least,
            most,
            has_maximum: test.is_some() && terms.maximum.is_some(),
            expected: terms
                .truth
                .map(|truth| truth.unreliability(time))
                .or((test.is_none() && !start.is_untested()).then(|| start.estimate(time))),
            is_block: false,
            has_data: terms.in_hand.is_some(),
            least_if_held,
            expected_hazard: match (terms.truth, start.lifetime().map(|lifetime| lifetime.distribution())) {
                (Some(truth), _) => truth.hazard(time),
                (None, fit) => fit.map_or(0.0, |fit| fit.hazard_at_position(fit.axis.position(time))),
            },
            part: Part::new(&component.name, index, start),
            test,
        })
    }

    /// Trials of a block are sized as those of a pass/fail component, which is the kind that a design has by default.
    pub fn of_block(test: &BlockTestDesign, index: usize, time: f64, missions: f64, allowed: f64) -> Result<Self> {
        let BlockTestDesign { cost, minimum, maximum, data, .. } = test.clone();
        data.as_ref().map(checked_counts).transpose()?;
        let component =
            DesignComponent { name: name_of(test).into(), cost, minimum, maximum, data, ..Default::default() };
        let mut sizing = Self::new(&component, index, time, missions, allowed)?;
        sizing.mark_held();
        Ok(Self { is_block: true, ..sizing })
    }

    pub fn mark_held(&mut self) {
        self.least = self.least_if_held.min(self.least);
    }

    /// Whether the plan's tests bear on its reliability.
    pub fn is_in_question(&self) -> bool {
        self.is_tested() || (self.is_used && self.part.evidence.is_untested())
    }

    pub fn is_tested(&self) -> bool {
        self.is_used && self.test.is_some()
    }

    pub fn mark_unused(&mut self) {
        (self.is_used, self.least, self.most, self.has_maximum, self.expected) = (false, 0.0, 0.0, false, Some(0.0));
    }

    pub fn is_life_test(&self) -> bool {
        self.test.as_ref().is_some_and(|test| test.is_life_test())
    }

    pub fn missions_per_step(&self) -> f64 {
        self.test.as_ref().map_or(1.0, |test| test.missions_per_step())
    }

    /// The size that is as much testing again as the component has had.
    pub fn size_in_hand(&self) -> f64 {
        self.test.as_ref().map_or(0.0, |test| (test.missions_in_hand() / test.missions_per_step()).round())
    }

    pub fn cost(&self, size: f64) -> f64 {
        self.test.as_ref().map_or(0.0, |test| test.cost(size))
    }

    pub fn describe(&self, size: f64) -> PlannedTest {
        let Amount { trials, time, units } = self.test.as_ref().map(|test| test.amount(size)).unwrap_or_default();
        PlannedTest { name: self.part.name.to_string(), trials, time, units, cost: self.cost(size) }
    }

    pub fn test_hazard(&self, size: f64, chance: f64) -> f64 {
        self.test.as_ref().map_or(0.0, |test| test.test_hazard(size, chance))
    }

    pub fn failure_count(&self, size: f64, chance: f64) -> FailureCount {
        self.test.as_ref().map_or(FailureCount::NONE, |test| test.failure_count(size, chance))
    }

    /// The mean share of a survivor's exposure that a failed unit gives.
    pub fn mean_share_lived(&self, size: f64, chance: f64) -> f64 {
        let hazard = self.test_hazard(size, chance);
        if hazard < SMALL_HAZARD { 0.5 } else { 1.0 / hazard - 1.0 / libm::expm1(hazard) }
    }

    pub fn evidence(&self, size: f64, failures: f64, share_lived: f64) -> Rc<dyn Evidence> {
        match &self.test {
            Some(test) if size > 0.0 => test.evidence(size, failures, share_lived),
            Some(_) if !self.has_data => Rc::new(Untested),
            _ => self.part.evidence.clone(),
        }
    }
}
