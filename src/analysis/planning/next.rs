//! `next_tests`: which further test would do a study's bound the most good.

use super::allowed;
use super::evaluator::{Evaluator, Precision, TestResults};
use super::reach::check_reachable;
use super::records::{PlannedTest, USUAL_GOAL};
use super::search::smallest;
use super::sizing::name_of;
use crate::analysis::coverage::{DesignOptions, design_from_study};
use crate::check;
use crate::context::Context;
use crate::error::{Error, Result, Warning, quote};
use crate::evidence::Evidence;
use crate::methods::Run;
use crate::record::record;
use crate::study::Study;
use macro_rules_attribute::apply;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A test's outcomes are averaged at this many equally likely points.
const OUTCOME_POINTS: usize = 9;
const MOST_COUNTS: usize = 3_000;

#[apply(record)]
pub struct NextOptions {
    /// The cost of a trial, a unit of time or a unit on test, by the name of a component or tested block, or "whole system"; 1 if absent.
    pub costs: Option<BTreeMap<String, f64>>,
    pub seed: Option<f64>,
}

#[apply(record)]
pub struct NextTests {
    /// The bound now.
    pub lower: f64,
    /// The best value for money first.
    pub components: Vec<NextTest>,
    /// The cheapest clean testing of several components that reaches the goal, or why there is none.
    pub together: Option<Vec<PlannedTest>>,
    pub reason: Option<String>,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
pub struct NextTest {
    pub name: String,
    /// As much testing again as the component has had.
    pub step: PlannedTest,
    /// What that step would add to the bound, averaged over its outcomes.
    pub expected_gain: f64,
    pub gain_per_cost: f64,
    /// The clean testing of this component alone that reaches the goal, if any does.
    pub to_reach_goal: Option<PlannedTest>,
}

/// Ranks the components of `study` by what testing them further would gain.
pub fn next_tests<'a>(study: &Study, options: &NextOptions, context: impl Into<Context<'a>>) -> Result<NextTests> {
    let mut design = design_from_study(study, &DesignOptions { for_planning: Some(true) })?;
    for (name, &cost) in options.costs.iter().flatten() {
        let unknown =
            || Error::new("unknown-name", "costs", format!("No component is named {}. Correct the name.", quote(name)));
        let of_parts = design.components.iter_mut().filter(|part| part.name == *name).map(|part| &mut part.cost);
        let of_blocks =
            design.tests.iter_mut().flatten().filter(|test| name_of(test) == name).map(|test| &mut test.cost);
        if of_parts.chain(of_blocks).map(|price| *price = Some(cost)).count() == 0 {
            return Err(unknown());
        }
    }
    let run = Run::new(options.seed, None, check::confidence(study.confidence, "confidence")?, &context.into())?;
    let mut evaluator = Evaluator::new(&design, study.goal.unwrap_or(USUAL_GOAL), run, 0.0)?;
    let none = vec![0.0; evaluator.sizings.len()];
    let clean = TestResults::of(none.clone());
    let (upper, rough) =
        (evaluator.upper(&none, &clean)?, evaluator.bound(&evaluator.model(&none, &clean), Precision::Rough)?.0);
    let mut components = Vec::new();
    for place in 0..none.len() {
        let (sizing, mut sizes) = (evaluator.sizings[place].clone(), none.clone());
        let index = sizing.part.index;
        let (step, after) = if !sizing.is_used || evaluator.is_spent() {
            continue;
        } else if sizing.is_tested() {
            doubled_test(&mut evaluator, place)?
        } else if let Some(doubled) = study.components[index].data.of_kind().doubled() {
            doubled_sample(&mut evaluator, place, doubled?, design.components[index].cost)?
        } else {
            continue;
        };
        let passes = |size| {
            sizes[place] = size;
            evaluator.passes(&sizes, &clean, Precision::Full)
        };
        let needed =
            if study.goal.is_some() && sizing.is_tested() { smallest(0.0, sizing.most, 0.0, passes)? } else { None };
        let (expected_gain, to_reach_goal) = (rough - after, needed.map(|size| sizing.describe(size)));
        components.push(NextTest {
            name: step.name.clone(),
            gain_per_cost: expected_gain / step.cost,
            step,
            expected_gain,
            to_reach_goal,
        });
    }
    components.sort_by(|a, b| b.gain_per_cost.total_cmp(&a.gain_per_cost));
    let together =
        study.goal.map(|_| check_reachable(&mut evaluator).and_then(|()| allowed::cheapest(&mut evaluator, 0.0)));
    let reason = together.clone().and_then(Result::err).map(|error| error.message);
    let together = together.and_then(Result::ok).map(|sizes| evaluator.tests(&sizes));
    evaluator.run.context.finish(NextTests {
        lower: 1.0 - upper,
        components,
        together,
        reason,
        warnings: evaluator.warnings,
    })
}

/// The step, and the mean bound on unreliability after it.
fn doubled_test(evaluator: &mut Evaluator, place: usize) -> Result<(PlannedTest, f64)> {
    let sizing = evaluator.sizings[place].clone();
    let size = sizing.size_in_hand().min(sizing.most).max(1.0);
    let chance = sizing.expected.unwrap_or(0.0);
    // So many failures that they cannot be listed are close to their mean.
    let counts = sizing
        .failure_count(size, chance)
        .listed(MOST_COUNTS)
        .unwrap_or_else(|| vec![(sizing.part.evidence.failures().unwrap_or(0.0), 1.0)]);
    let (mut mean, mut pending) = (0.0, (0.0, 0.0));
    for (index, &(failures, probability)) in counts.iter().enumerate() {
        pending = (pending.0 + probability, pending.1 + probability * failures);
        if pending.0 >= 0.5 / OUTCOME_POINTS as f64 || index + 1 == counts.len() {
            let at = |value: f64| {
                (0..evaluator.sizings.len()).map(|other| if other == place { value } else { 0.0 }).collect::<Vec<_>>()
            };
            let seen = TestResults {
                failures: at((pending.1 / pending.0).round()),
                shares_lived: at(sizing.mean_share_lived(size, chance)),
            };
            mean += pending.0 * evaluator.bound(&evaluator.model(&at(size), &seen), Precision::Rough)?.0;
            pending = (0.0, 0.0);
        }
    }
    Ok((sizing.describe(size), mean))
}

/// The same for a life test with an unknown shape, taking a second sample to look like the first.
fn doubled_sample(
    evaluator: &mut Evaluator,
    place: usize,
    doubled: Rc<dyn Evidence>,
    price: Option<f64>,
) -> Result<(PlannedTest, f64)> {
    let none = vec![0.0; evaluator.sizings.len()];
    let mut model = evaluator.model(&none, &TestResults::of(none.clone()));
    let part = &mut model.parts[place];
    let units = part.evidence.sample().map(|sample| sample.units).or(part.evidence.shape_observations()).unwrap_or(1.0);
    part.evidence = doubled;
    let step = PlannedTest {
        name: part.name.to_string(),
        units: Some(units),
        cost: units * price.unwrap_or(1.0),
        ..PlannedTest::default()
    };
    Ok((step, evaluator.bound(&model, Precision::Rough)?.0))
}
