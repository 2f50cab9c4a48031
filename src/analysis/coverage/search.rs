//! Searches the truths that the data leaves plausible for the one with the lowest coverage.
//!
//! The lowest of many noisy figures is too low. So the search has its own replications, its best few are compared on a
//! second set, and the figure reported comes from a third.

use super::check::{CoverageCheck, USUAL_DRAWS, USUAL_REPLICATIONS};
use super::plausible::{self, Ages, TRUTHS};
use super::records::{Coverage, CoverageOptions, WorstCase};
use crate::context::Context;
use crate::error::Result;
use crate::numeric::random::{self, Generator};
use crate::study::{Design, DesignComponent, Experiment};
use rand::RngExt;
use std::collections::BTreeSet;

/// All the parts are first moved together, to this many places in their ranges.
const TOGETHER: usize = 6;
/// Then this many are moved one at a time, to either end.
const ALONE: usize = 6;
/// Then the lowest truths so far are varied, until there have been this many trials in all.
const TRIALS: usize = 42;
/// A variation may repeat a truth, so many more are offered than can be tried.
const MOST_VARIATIONS: usize = 20 * TRIALS;
const FINALISTS: usize = 3;
/// A variation moves a part by up to this many of its truths, or half the time to any of them.
const STRIDE: usize = 5;
/// The search's replications as a share of those asked for, and the draws that each has beyond its bound.
const SEARCH_SHARE: f64 = 0.25;
const FEWEST_REPLICATIONS: f64 = 100.0;
const DRAWS_BEYOND: f64 = 20.0;
/// A truth under which more tests than this give no answer is one that the data, which gave one, hardly allows.
const MOST_REFUSED: f64 = 0.5;
/// The whole search, in checks of the size asked for.
pub const CHECKS: f64 = TRIALS as f64 * SEARCH_SHARE + FINALISTS as f64 + 1.0;

/// For each component, its place among its plausible truths; `None` for the truth that the design gives it.
type Places = Vec<Option<usize>>;

struct Search<'a> {
    design: &'a Design,
    options: &'a CoverageOptions,
    /// In the design's order; empty for a component that is not varied.
    truths: Vec<Vec<DesignComponent>>,
    /// The places of those that are.
    varied: Vec<usize>,
    offered: BTreeSet<Places>,
    /// The coverage under each truth tried, lowest first.
    tried: Vec<(f64, Places)>,
    context: Context<'a>,
    checks_done: f64,
}

impl Search<'_> {
    fn design_at(&self, places: &Places) -> Design {
        let mut design =
            Design { true_reliability: None, worst_cut: None, lindstrom_madden: None, ..self.design.clone() };
        for ((component, truths), place) in design.components.iter_mut().zip(&self.truths).zip(places) {
            if let Some(truth) = place.and_then(|place| truths.get(place)) {
                *component = truth.clone();
            }
        }
        design
    }

    /// `None` for a truth that cannot be checked. `size` is the run's share of a whole check.
    fn check(&mut self, places: &Places, options: &CoverageOptions, size: f64) -> Option<Coverage> {
        let (design, before) = (self.design_at(places), self.checks_done);
        self.checks_done += size;
        let result = CoverageCheck::new(&design, options)
            .ok()?
            .run(&self.context.part(before / CHECKS, self.checks_done / CHECKS));
        result.ok().filter(|result| result.refused <= MOST_REFUSED)
    }

    fn try_truth(&mut self, places: Places, options: &CoverageOptions) {
        if self.offered.len() < TRIALS
            && self.offered.insert(places.clone())
            && let Some(result) = self.check(&places, options, SEARCH_SHARE)
        {
            self.tried
                .insert(self.tried.partition_point(|(lower, _)| *lower <= result.coverage), (result.coverage, places));
        }
    }

    /// One of the lowest truths so far, with one part moved, or a few.
    fn variation(&self, generator: &mut Generator) -> Places {
        let mut below = |count: usize| generator.random_range(0..count as u32) as usize;
        let parent = self.tried.get(below(self.tried.len().clamp(1, FINALISTS)));
        let mut places = parent.map_or_else(|| vec![None; self.truths.len()], |(_, places)| places.clone());
        let first = below(self.varied.len());
        for (order, &part) in self.varied.iter().enumerate() {
            if order == first || below(self.varied.len().min(ALONE)) == 0 {
                let near = places[part].filter(|_| below(2) == 0);
                let moved = near.map(|place| (place + below(2 * STRIDE + 1)).saturating_sub(STRIDE).min(TRUTHS - 1));
                places[part] = Some(moved.unwrap_or_else(|| below(TRUTHS)));
            }
        }
        places
    }

    fn explore(&mut self, base: &Coverage) {
        let asked = self.options.replications.unwrap_or(USUAL_REPLICATIONS);
        let usual_draws = base.draws.min(USUAL_DRAWS.max((DRAWS_BEYOND / (1.0 - base.confidence)) as usize));
        let options = CoverageOptions {
            replications: Some((SEARCH_SHARE * asked).max(FEWEST_REPLICATIONS.min(asked)).round()),
            draws: Some(self.options.draws.unwrap_or(usual_draws as f64)),
            ..self.options_with_seed(base, 1)
        };
        for step in 0..TOGETHER {
            self.try_truth(vec![Some(step * (TRUTHS - 1) / (TOGETHER - 1)); self.truths.len()], &options);
        }
        for (part, end) in self.varied.clone().into_iter().take(ALONE).flat_map(|part| [(part, TRUTHS - 1), (part, 0)])
        {
            // One part at its worst beside the others at their best is the usual hard case.
            let mut places = vec![(end > 0).then_some(0); self.truths.len()];
            places[part] = Some(end);
            self.try_truth(places, &options);
        }
        let mut generator = random::generator(base.seed as u64, "search", 0);
        for _ in 0..MOST_VARIATIONS {
            self.try_truth(self.variation(&mut generator), &options);
        }
    }

    /// The main level alone, on replications that no other stage has.
    fn options_with_seed(&self, base: &Coverage, stage: u64) -> CoverageOptions {
        const SEEDS: u64 = 1_000_000_000;
        let seed = Some((random::mix(base.seed as u64, stage) % SEEDS) as f64);
        CoverageOptions {
            seed,
            levels: None,
            two_sided: None,
            hazard_factor: None,
            search: None,
            ..self.options.clone()
        }
    }
}

/// `base` is the check of `design` itself, which stands if nothing lower is confirmed.
pub fn worst_case(design: &Design, options: &CoverageOptions, base: &Coverage, context: Context) -> Result<WorstCase> {
    let design = &options.hazard_factor.map_or_else(|| design.clone(), |factor| design.with_hazard_times(factor));
    let experiment = Experiment::new(design)?;
    let (mut truths, mut varied) = (vec![Vec::new(); design.components.len()], Vec::new());
    let (model, block_tests) = (experiment.truth(), experiment.block_results(std::iter::repeat(0.0)));
    let (assumed, time) = (model.estimates(), experiment.time);
    let slopes = model.program.gradient(&assumed).1;
    for component in experiment.structure.used() {
        let (planned, index) = (&experiment.components[component], experiment.components[component].part.index);
        let age = model.parts[component].age;
        let block_trials = block_tests.as_ref().map_or(0.0, |tests| tests.trials_holding(component));
        truths[index] =
            plausible::truths(&design.components[index], planned, block_trials, Ages { time, age }, base.seed as u64)
                .map_err(|error| error.in_component(index, &planned.part.name))?;
        if let Some(worst) = truths[index].last() {
            let life = worst.test.of_kind().true_life(worst.truth()?, time)?.filter(|_| age != time);
            let chance = life.map_or(worst.truth()?.unreliability(time), |life| life.distribution().unreliability(age));
            varied.push((slopes[component] * (chance - assumed[component]), index));
        }
    }
    // Those that could move the system most come first.
    varied.sort_by(|a, b| b.0.total_cmp(&a.0));
    let varied = varied.into_iter().map(|(_, index)| index).collect();
    let mut search = Search {
        design,
        options,
        truths,
        varied,
        offered: BTreeSet::new(),
        tried: Vec::new(),
        context,
        checks_done: 0.0,
    };
    if !search.varied.is_empty() {
        search.explore(base);
    }
    let [comparing, confirming] = [2, 3].map(|stage| search.options_with_seed(base, stage));
    let finalists: Vec<Places> = search.tried.iter().take(FINALISTS).map(|(_, places)| places.clone()).collect();
    let compared =
        finalists.into_iter().filter_map(|places| Some((search.check(&places, &comparing, 1.0)?.coverage, places)));
    let lowest = compared.min_by(|a, b| a.0.total_cmp(&b.0));
    let confirmed = lowest.and_then(|(_, places)| Some((search.check(&places, &confirming, 1.0)?, places)));
    let confirmed = confirmed.filter(|(result, _)| result.coverage < base.coverage);
    let (result, places) = confirmed.unwrap_or_else(|| (base.clone(), Vec::new()));
    Ok(WorstCase {
        coverage: result.coverage,
        interval: result.interval,
        design: search.design_at(&places),
        verdict: result.verdict,
        true_value: result.true_value,
        mean_bound: result.mean_bound,
        refused: result.refused,
        exact: result.exact,
        replications: result.replications,
        seed: result.seed,
        truths_tried: search.tried.len() + 1,
    })
}
