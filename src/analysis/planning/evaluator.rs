//! Decides whether one outcome of one plan would meet the goal, and keeps count of the work spent.

use super::records::PlannedTest;
use super::sizing::Sizing;
use crate::error::{Result, Warning};
use crate::evidence::{Evidence, Known};
use crate::life::{LifeDistribution, hazard};
use crate::methods::{METHODS, Run};
use crate::structure::{Life, Split, Structure};
use crate::study::{Design, Model, Part, check_demands};
use std::rc::Rc;

/// Draws for a first look, and for the search under an assurance. They are the first draws of the full run.
const ROUGH_DRAWS: usize = 4_000;
/// A first look settles the matter when the goal is this many of its errors away.
const CLEAR_MARGIN: f64 = 5.0;
/// Draws times components that a search may spend: about ten seconds.
const SEARCH_WORK: f64 = 1.5e9;
/// In the same unit, what a bound costs for each part and in all, before it draws anything.
const PART_WORK: usize = 300;
const BOUND_WORK: usize = 2_000;
/// Progress is reported this often over the whole allowance, and shows a half when this share of it is spent.
const REPORTS: f64 = 200.0;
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
    pub sizings: Vec<Sizing>,
    pub goal: f64,
    pub run: Run,
    pub warnings: Vec<Warning>,
    work: f64,
    progress: &'a mut dyn FnMut(f64),
}

impl<'a> Evaluator<'a> {
    pub fn new(design: &Design, goal: f64, run: Run, allowed: f64, progress: &'a mut dyn FnMut(f64)) -> Result<Self> {
        let missions = hazard(run.confidence) / hazard(1.0 - goal);
        let (structure, time, mut sizings) =
            design.checked(|component, index, time| Sizing::new(component, index, time, missions, allowed))?;
        sizings
            .iter_mut()
            .zip(&structure.units)
            .filter(|(_, units)| **units == 0.0)
            .for_each(|(sizing, _)| sizing.mark_unused());
        check_demands(&structure, sizings.iter().map(|sizing| sizing.part.abilities()))?;
        let mut evaluator = Self { structure, time, sizings, goal, run, warnings: Vec::new(), work: 0.0, progress };
        if design.components.iter().any(|component| component.test.of_kind().has_size()) {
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
        if self.work > SEARCH_WORK {
            self.warn(
                "search-cut-short",
                "The search stopped at its limit of work. The plan meets the goal, but a cheaper one may exist.",
            );
        }
        self.work > SEARCH_WORK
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

    fn model_of(&self, evidence: impl Fn(usize, &Sizing) -> Rc<dyn Evidence>) -> Model {
        let part =
            |(place, sizing): (usize, &Sizing)| Part { evidence: evidence(place, sizing), ..sizing.part.clone() };
        Model::of(self.structure.clone(), self.sizings.iter().enumerate().map(part).collect(), self.time)
    }

    /// The system's unreliability, if its parts have these over a whole mission.
    pub fn unreliability(&self, chances: &[f64]) -> f64 {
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
        self.structure.unreliability(
            &self.sizings.iter().zip(chances).map(life).collect::<Vec<_>>(),
            self.time,
            Split::Probability,
        )
    }

    pub fn model(&self, sizes: &[f64], seen: &TestResults) -> Model {
        self.model_of(|place, sizing| {
            sizing.evidence(sizes[place], seen.failures[place], seen.shares_lived.get(place).copied().unwrap_or(0.0))
        })
    }

    /// The bound on unreliability, and its simulation error.
    pub fn bound(&mut self, model: &Model, precision: Precision) -> Result<(f64, f64)> {
        let draws = (precision == Precision::Rough).then(|| self.run.draws_or(ROUGH_DRAWS)).transpose()?;
        let mut bounds = METHODS[0].fit(model, &Run { draws, ..self.run.clone() })?;
        let varying =
            model.parts.iter().filter(|part| part.evidence.failures().is_some_and(|failures| failures > 0.0)).count();
        let each = 4 + varying + model.program.diagram_nodes() / 4 + 2 * model.program.standby_cost();
        let work = bounds.draws() as f64 * each as f64 + (PART_WORK * model.parts.len() + BOUND_WORK) as f64;
        let step = SEARCH_WORK / REPORTS;
        if ((self.work + work) / step).floor() > (self.work / step).floor() {
            // The search's length is not known beforehand, so this only ever approaches 1.
            (self.progress)(self.work / (self.work + USUAL_SHARE * SEARCH_WORK));
        }
        self.work += work;
        let bound = (bounds.upper(self.run.confidence)?, bounds.simulation_error(self.run.confidence)?);
        self.structure.check_converged().map(|()| bound)
    }

    pub fn upper(&mut self, sizes: &[f64], seen: &TestResults) -> Result<f64> {
        Ok(self.bound(&self.model(sizes, seen), Precision::Full)?.0)
    }

    pub fn upper_if_tested_parts_were_perfect(&mut self) -> Result<f64> {
        let perfect: Rc<dyn Evidence> = Rc::new(Known::Unreliability(0.0));
        let model =
            self.model_of(|_, sizing| if sizing.is_tested() { perfect.clone() } else { sizing.part.evidence.clone() });
        Ok(self.bound(&model, Precision::Full)?.0)
    }

    pub fn passes(&mut self, sizes: &[f64], seen: &TestResults, precision: Precision) -> Result<bool> {
        let model = self.model(sizes, seen);
        let (mut upper, error) = self.bound(&model, Precision::Rough)?;
        // An exact first look may hide a simulated cut set just below it, so a near miss is always run in full.
        // While work is plentiful the search does so too for the very nearest, where the cheapest plans tend to lie.
        let margin = match precision {
            Precision::Full => (CLEAR_MARGIN * error).max(NEAR_MISS * upper),
            Precision::Rough if self.work < PLENTIFUL_SHARE * SEARCH_WORK => 2.0 * error,
            Precision::Rough => 0.0,
        };
        if (1.0 - upper - self.goal).abs() < margin {
            upper = self.bound(&model, Precision::Full)?.0;
        }
        Ok(1.0 - upper >= self.goal)
    }
}
