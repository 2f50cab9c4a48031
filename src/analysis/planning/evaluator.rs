//! Decides whether one outcome of one plan would meet the goal, and keeps count of the work spent.

use super::records::PlannedTest;
use super::sizing::Sizing;
use crate::context::Effort;
use crate::error::{Result, Warning};
use crate::evidence::{Evidence, Known, PassFail};
use crate::life::{LifeDistribution, hazard};
use crate::limits;
use crate::methods::{self, METHODS, Run};
use crate::structure::hierarchy::Hierarchy;
use crate::structure::{Life, Split, Structure};
use crate::study::{BlockResults, Design, Model, Part, chances_of_tests, check_demands, each_test};
use std::rc::Rc;

/// Draws for a first look, and for the search under an assurance. They are the first draws of the full run.
const ROUGH_DRAWS: usize = 4_000;
/// A first look settles the matter when the goal is this many of its errors away.
const CLEAR_MARGIN: f64 = 5.0;
/// A search takes the same draws again and again. They are kept, so it gets through this many times the usual work.
const KEPT_DRAWS_SAVING: f64 = 7.5;
/// In draws of one component, what a bound costs for each part, in all, and for each test of a block, before it draws anything.
const PART_COST: usize = 300;
const BOUND_COST: usize = 2_000;
const JOIN_COST: usize = 40_000;
/// Progress shows a half when this share of the budget is spent.
const USUAL_SHARE: f64 = 0.3;
/// Work is plentiful until this share is spent.
const PLENTIFUL_SHARE: f64 = 0.25;
/// A first look within this share of the bound from the goal is a near miss.
const NEAR_MISS: f64 = 0.05;

/// What a plan's tests showed.
pub struct TestResults {
    pub failures: Vec<f64>,
    /// For life tests, the mean share of a survivor's exposure that a failed unit gave. Empty means none.
    pub shares_lived: Vec<f64>,
}

impl TestResults {
    pub fn of(failures: Vec<f64>) -> Self {
        Self { failures, shares_lived: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Rough,
    /// The answer that `analyze` would give.
    Full,
}

pub struct Evaluator<'a> {
    pub structure: Rc<Structure>,
    pub time: f64,
    /// The components, and then the tests of blocks.
    pub sizings: Vec<Sizing>,
    pub hierarchy: Option<Rc<Hierarchy>>,
    pub goal: f64,
    pub run: Run<'a>,
    pub warnings: Vec<Warning>,
    /// The share of the budget.
    spent: f64,
}

impl<'a> Evaluator<'a> {
    pub fn new(design: &Design, goal: f64, run: Run<'a>, allowed: f64) -> Result<Self> {
        let missions = hazard(run.confidence) / hazard(1.0 - goal);
        let (structure, time, mut sizings) =
            design.checked(|component, index, time| Sizing::new(component, index, time, missions, allowed))?;
        sizings
            .iter_mut()
            .zip(&structure.units)
            .filter(|(_, units)| **units == 0.0)
            .for_each(|(sizing, _)| sizing.mark_unused());
        check_demands(&structure, sizings.iter().map(|sizing| sizing.part.abilities()))?;
        let parts: Vec<_> = sizings.iter().map(|sizing| (&sizing.part, sizing.part.evidence.is_untested())).collect();
        let hierarchy = design.hierarchy(&structure, &parts)?;
        let held = hierarchy.iter().flat_map(|hierarchy| &hierarchy.is_held);
        sizings.iter_mut().zip(held).filter(|(_, is_held)| **is_held).for_each(|(sizing, _)| sizing.mark_held());
        let (expected, mut index) =
            (sizings.iter().map(|sizing| sizing.expected).collect::<Option<Vec<f64>>>(), sizings.len()..);
        sizings.extend(each_test(&design.tests, |test| {
            Sizing::of_block(test, index.next().unwrap_or(0), time, missions, allowed)
        })?);
        let mut evaluator = Self { structure, time, sizings, hierarchy, goal, run, warnings: Vec::new(), spent: 0.0 };
        if let Some(expected) = expected {
            let chances = evaluator.with_blocks(expected)?;
            evaluator.sizings.iter_mut().zip(chances).for_each(|(sizing, chance)| sizing.expected = Some(chance));
        }
        let has_size = design.tests.iter().flatten().any(|test| test.trials.is_some());
        if has_size || design.components.iter().any(|component| component.test.of_kind().has_size()) {
            evaluator.warn(
                "size-replaced",
                "The design's own test sizes were not used. To fix a size, set `minimum` and `maximum` to it.",
            );
        }
        Ok(evaluator)
    }

    pub fn warn(&mut self, code: &str, message: &str) {
        if !self.warnings.iter().any(|warning| warning.code == code) {
            self.warnings.push(Warning::new(code, message));
        }
    }

    /// Whether the search should settle for the best plan so far.
    pub fn is_spent(&mut self) -> bool {
        if self.spent > 1.0 {
            self.warn(
                "search-cut-short",
                "The search stopped at its limit of work. The plan meets the goal, but a cheaper one may exist.",
            );
        }
        self.spent > 1.0
    }

    pub fn cost(&self, sizes: &[f64]) -> f64 {
        self.sizings.iter().zip(sizes).map(|(sizing, &size)| sizing.cost(size)).sum()
    }

    /// The tested components' places among the sizings.
    pub fn tested(&self) -> Vec<usize> {
        (0..self.sizings.len()).filter(|&place| self.sizings[place].is_tested()).collect()
    }

    pub fn tests(&self, sizes: &[f64]) -> Vec<PlannedTest> {
        let mut tested = self.tested();
        tested.sort_by_key(|&place| self.sizings[place].part.index);
        tested.into_iter().map(|place| self.sizings[place].describe(sizes[place])).collect()
    }

    fn components(&self) -> &[Sizing] {
        &self.sizings[..self.structure.units.len()]
    }

    fn model_of(&self, evidence: impl Fn(usize, &Sizing) -> Rc<dyn Evidence>) -> Model {
        let part =
            |(place, sizing): (usize, &Sizing)| Part { evidence: evidence(place, sizing), ..sizing.part.clone() };
        let blocks = self.sizings.iter().enumerate().skip(self.components().len());
        let results = blocks.map(|(place, sizing)| evidence(place, sizing).pass_fail().unwrap_or_default());
        let tests = self.hierarchy.clone().map(|hierarchy| BlockResults::new(hierarchy, results));
        Model {
            tests,
            ..Model::of(self.structure.clone(), self.components().iter().enumerate().map(part).collect(), self.time)
        }
    }

    /// The system's unreliability, if its parts have these over a whole mission.
    pub fn unreliability(&self, chances: &[f64]) -> f64 {
        self.structure.unreliability(&self.lives(chances), self.time, Split::Probability)
    }

    /// The parts' chances, followed by those that they give the tests of blocks.
    pub fn with_blocks(&self, mut chances: Vec<f64>) -> Result<Vec<f64>> {
        chances.truncate(self.components().len());
        if let Some(hierarchy) = &self.hierarchy {
            chances.extend(chances_of_tests(hierarchy, &self.lives(&chances), self.time)?);
        }
        Ok(chances)
    }

    fn lives(&self, chances: &[f64]) -> Vec<Life> {
        let life = |(sizing, &chance): (&Sizing, &f64)| {
            let matters = self.structure.dependence().is_some() && chance > 0.0;
            let Some(LifeDistribution { model, axis, sigma, .. }) =
                sizing.part.evidence.typical_life().filter(|_| matters)
            else {
                return Life::Fixed(chance);
            };
            let hazard = if sizing.expected == Some(chance) { sizing.expected_hazard } else { hazard(chance) };
            Life::Timed(LifeDistribution::through_hazard(model, axis, sigma, self.time, hazard.min(f64::MAX)))
        };
        self.components().iter().zip(chances).map(life).collect()
    }

    pub fn model(&self, sizes: &[f64], seen: &TestResults) -> Model {
        self.model_of(|place, sizing| {
            sizing.evidence(sizes[place], seen.failures[place], seen.shares_lived.get(place).copied().unwrap_or(0.0))
        })
    }

    /// The bound on unreliability, and its simulation error.
    pub fn bound(&mut self, model: &Model, precision: Precision) -> Result<(f64, f64)> {
        let draws = (precision == Precision::Rough).then(|| self.run.draws_or(ROUGH_DRAWS)).transpose()?;
        let mut bounds = methods::bounds(METHODS[0], model, &Run { draws, ..self.run.part(0.0, 0.0) })?;
        let varying =
            model.parts.iter().filter(|part| part.evidence.failures().is_some_and(|failures| failures > 0.0)).count();
        let each = 4 + varying + model.program.diagram_nodes() / 4 + 2 * model.program.standby_cost();
        let joins = model.tests.iter().flat_map(BlockResults::each).count();
        let work = bounds.draws() as f64 * (each * (1 + joins)) as f64
            + (PART_COST * model.parts.len() + BOUND_COST + JOIN_COST * joins) as f64;
        self.spent += work / KEPT_DRAWS_SAVING / self.run.context.budget.affords(Effort::Whole, 1).max(1) as f64;
        // The search's length is not known beforehand, so this only ever approaches 1.
        self.run.context.report(self.spent / (self.spent + USUAL_SHARE))?;
        let bound = (bounds.upper(self.run.confidence)?, bounds.simulation_error(self.run.confidence)?);
        self.structure.check_converged().map(|()| bound)
    }

    pub fn upper(&mut self, sizes: &[f64], seen: &TestResults) -> Result<f64> {
        Ok(self.bound(&self.model(sizes, seen), Precision::Full)?.0)
    }

    pub fn upper_if_tested_parts_were_perfect(&mut self) -> Result<f64> {
        let perfect: Rc<dyn Evidence> = Rc::new(Known::Unreliability(0.0));
        let model = self.model_of(|_, sizing| match (sizing.is_block, sizing.is_tested()) {
            (true, _) => Rc::new(PassFail { trials: limits::COUNT, failures: 0.0 }),
            (_, true) => perfect.clone(),
            _ => sizing.part.evidence.clone(),
        });
        Ok(self.bound(&model, Precision::Full)?.0)
    }

    pub fn passes(&mut self, sizes: &[f64], seen: &TestResults, precision: Precision) -> Result<bool> {
        let model = self.model(sizes, seen);
        let (mut upper, error) = self.bound(&model, Precision::Rough)?;
        // An exact first look may hide a simulated cut set just below it, so a near miss is always run in full.
        // While work is plentiful the search does so too for the very nearest, where the cheapest plans tend to lie.
        let margin = match precision {
            Precision::Full => (CLEAR_MARGIN * error).max(NEAR_MISS * upper),
            Precision::Rough if self.spent < PLENTIFUL_SHARE => 2.0 * error,
            Precision::Rough => 0.0,
        };
        if (1.0 - upper - self.goal).abs() < margin {
            upper = self.bound(&model, Precision::Full)?.0;
        }
        Ok(1.0 - upper >= self.goal)
    }
}
