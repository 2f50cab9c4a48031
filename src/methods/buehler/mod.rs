//! Buehler's exact bound for a few pass/fail components. docs/methods/buehler.md explains it.
//!
//! Outcomes are put in order, and those at least as good as the one seen are kept. The bound is the worst system among
//! the truths that give the kept outcomes a probability of α or more.

mod extreme;
mod outcomes;

use super::method::{Bounds, Correction, Detail, Method, Run};
use super::requirements::{not_applicable, pass_fail_tests, wrong_evidence};
use crate::error::{Error, Result, Warning};
use crate::evidence::PassFail;
use crate::numeric::quantile;
use crate::study::Model;
use extreme::{Boundary, Extreme, Grid};
use outcomes::{Kept, TestedSystem};
use std::cell::RefCell;

/// The stated size: tested components, and steps of the search, which take about a second.
const MOST_COMPONENTS: usize = 4;
const MOST_STEPS: f64 = 1.2e9;
/// The steps that one of Clopper and Pearson's limits takes.
const LIMIT_STEPS: f64 = 10_000.0;
/// The confidence in a goal tries other levels, which may take this many times as much.
const OTHER_LEVELS: f64 = 30.0;
/// Scores within this share of each other are tied.
const TIE: f64 = 1e-12;

const LIMITS: &str = "limits";
const ESTIMATE: &str = "estimate";

pub static METHOD: Method = Method {
    id: "buehler",
    title: "Buehler",
    summary: "Is exact for a few pass/fail parts: it is proved to keep its confidence, and no bound that ranks the outcomes alike can be higher.",
    source: "Buehler (1957), Confidence Intervals for the Product of Two Binomial Parameters",
    corrections: || [LIMITS, ESTIMATE].map(|ordering| Correction::Word(ordering.into())).to_vec(),
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let tests = pass_fail_tests(model)?;
    if tests.len() > MOST_COMPONENTS {
        return Err(not_applicable(format!(
            "This method takes at most {MOST_COMPONENTS} tested components, and there are {}. Use the default method.",
            tests.len()
        )));
    }
    if let Some(&(component, _)) = tests.iter().find(|(_, test)| test.trials.fract() != 0.0) {
        return Err(wrong_evidence("a whole number of trials", &model.parts[component]));
    }
    let system = TestedSystem::new(&model.program, model.estimates(), tests);
    let by_limits = run.correction != Some(Correction::Word(ESTIMATE.into()));
    let fitted = Fitted { model, system, by_limits, last: None };
    fitted.boundary(run.confidence, true, 1.0)?;
    Ok(Box::new(fitted))
}

fn too_large() -> Error {
    not_applicable(
        "These tests have too many outcomes for this method to search in about a second. Use the default method.",
    )
}

struct Fitted<'a> {
    model: &'a Model,
    system: TestedSystem<'a>,
    by_limits: bool,
    /// The last upper limit asked for: its confidence, the outcomes kept, and where it lies.
    last: Option<(f64, f64, Extreme)>,
}

impl Fitted<'_> {
    /// What a component's count stands for in the score.
    fn score_of(&self, PassFail { trials, failures }: PassFail, confidence: f64, is_upper: bool) -> Result<f64> {
        match (self.by_limits, is_upper) {
            (false, _) => Ok(failures / trials),
            (true, true) => quantile::beta(failures + 1.0, trials - failures, confidence),
            (true, false) => quantile::beta(failures, trials - failures + 1.0, 1.0 - confidence),
        }
    }

    /// For the upper limit, the truths that give the outcomes as good as that seen a probability of α. For the lower, those
    /// that give the better outcomes a probability of 1 − α; `None` if there is no such outcome.
    fn boundary(&self, confidence: f64, is_upper: bool, room: f64) -> Result<Option<Boundary<'_>>> {
        let tests = &self.system.tests;
        let known = RefCell::new(rustc_hash::FxHashMap::default());
        let score = |counts: &[usize]| -> Result<f64> {
            let mut scores = Vec::with_capacity(counts.len());
            for (place, (&count, &(_, test))) in counts.iter().zip(tests).enumerate() {
                let fresh = || self.score_of(PassFail { failures: count as f64, ..test }, confidence, is_upper);
                scores.push(known.borrow_mut().entry((place, count)).or_insert_with(fresh).clone()?);
            }
            Ok(self.system.unreliability(&scores))
        };
        let seen = score(&tests.iter().map(|(_, test)| test.failures as usize).collect::<Vec<_>>())?;
        let is_kept = |counts: &[usize]| {
            score(counts).map(|score| if is_upper { score <= seen * (1.0 + TIE) } else { score < seen * (1.0 - TIE) })
        };
        if !is_kept(&vec![0; tests.len()])? {
            return Ok(None);
        }
        let most_counts = Kept::most_counts(tests, &is_kept)?;
        let level = if is_upper { 1.0 - confidence } else { confidence };
        let grid = Grid::new(&self.system, &most_counts, level)?;
        let scored = most_counts.iter().sum::<usize>() as f64 * LIMIT_STEPS;
        if scored + grid.steps(&self.system, &most_counts) > room * MOST_STEPS {
            return Err(too_large());
        }
        let kept = Kept::new(&most_counts, &is_kept)?;
        Ok(Some(Boundary { system: &self.system, kept, grid, level, is_upper }))
    }

    fn worst(&mut self, confidence: f64) -> Result<(f64, Extreme)> {
        if let Some((_, kept, worst)) = self.last.as_ref().filter(|last| last.0 == confidence) {
            return Ok((*kept, worst.clone()));
        }
        let boundary = self
            .boundary(confidence, true, OTHER_LEVELS)?
            .ok_or_else(|| Error::not_converged("the order of the outcomes"))?;
        let (kept, worst) = (boundary.kept.count, boundary.extreme()?);
        self.last = Some((confidence, kept, worst.clone()));
        Ok((kept, worst))
    }
}

impl Bounds for Fitted<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.worst(confidence)?.1.unreliability)
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        match self.boundary(confidence, false, OTHER_LEVELS)? {
            Some(boundary) => Ok(boundary.extreme()?.unreliability),
            None => Ok(self.system.unreliability(&vec![0.0; self.system.tests.len()])),
        }
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let (kept, worst) = self.worst(confidence)?;
        let at_bound = self.system.tests.iter().zip(worst.chances);
        let at_bound = at_bound.map(|(&(component, _), chance)| {
            Detail::of(&self.model.parts[component], "reliability at the bound", 1.0 - chance)
        });
        Ok([Detail::new("outcomes as good as that seen", kept)].into_iter().chain(at_bound).collect())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        let message = "This bound is exact only if the method and its ordering were chosen before the results were seen. \
                       Taking the highest of several bounds gives less confidence than is stated.";
        Ok(vec![Warning::new("ordering-chosen-first", message)])
    }
}
