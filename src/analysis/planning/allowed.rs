//! The cheapest plan that passes with a given number of failures, wherever they fall.

use super::evaluator::{Evaluator, Precision, TestResults};
use super::reach::maximum_binds;
use super::records::Apportioned;
use super::search::{Search, smallest};
use super::sizing::Sizing;
use crate::error::{Result, rounded};
use crate::evidence::sizing::LARGEST_SIZE;
use crate::numeric::rounding::ROUNDING;
use crate::numeric::{quantile, roots};

/// Beyond this many ways for the failures to fall, only the likeliest worst are checked.
const MOST_PLACEMENTS: usize = 6_000;
/// The search runs against a few placements, and then takes on those that its answer fails.
const ROUNDS: usize = 6;
const ADDED_A_ROUND: usize = 12;
/// Further rounds, in which the plan only grows, starting by this factor.
const GROWING_ROUNDS: usize = 20;
const GROWTH: f64 = 1.01;
/// A greedy placement puts the failures down in this many batches.
const BATCHES: f64 = 6.0;

/// Failures by place among the sizings. Fewer failures never lower the bound, so only the full number is placed.
type Placement = Vec<(usize, f64)>;

fn seen(placement: &Placement, count: usize) -> TestResults {
    let mut failures = vec![0.0; count];
    placement.iter().for_each(|&(place, more)| failures[place] += more);
    TestResults::of(failures)
}

/// `None` if there are too many.
fn every_placement(tested: &[usize], allowed: f64) -> Option<Vec<Placement>> {
    let (mut open, mut complete): (Vec<(Placement, f64)>, _) = (vec![(Vec::new(), allowed)], Vec::new());
    for (index, &place) in tested.iter().enumerate() {
        let is_last = index + 1 == tested.len();
        let mut next = Vec::new();
        for (placement, left) in open {
            for here in (if is_last { left as usize } else { 0 }..=left as usize).map(|here| here as f64) {
                let extended = placement.iter().copied().chain((here > 0.0).then_some((place, here))).collect();
                if here == left { complete.push(extended) } else { next.push((extended, left - here)) }
            }
            if next.len() + complete.len() > MOST_PLACEMENTS {
                return None;
            }
        }
        open = next;
    }
    Some(complete)
}

/// Builds a bad placement by putting failures, a few at a time, where they hurt most.
fn greedy_placement(evaluator: &mut Evaluator, sizes: &[f64], allowed: f64) -> Result<Placement> {
    let (mut placement, mut left) = (Placement::new(), allowed);
    while left > 0.0 {
        let (batch, mut worst) = ((allowed / BATCHES).ceil().min(left), (f64::NEG_INFINITY, 0));
        for place in evaluator.tested() {
            let model = evaluator.model(sizes, &seen(&[&placement[..], &[(place, batch)]].concat(), sizes.len()));
            let upper = evaluator.bound(&model, Precision::Rough)?.0;
            worst = if upper > worst.0 { (upper, place) } else { worst };
        }
        placement.push((worst.1, batch));
        left -= batch;
    }
    Ok(placement)
}

/// Whether all the placements pass. One that fails moves to the front, as it is likely to fail next time too.
fn all_pass(evaluator: &mut Evaluator, sizes: &[f64], placements: &mut [Placement]) -> Result<bool> {
    for index in 0..placements.len() {
        if !evaluator.passes(sizes, &seen(&placements[index], sizes.len()), Precision::Full)? {
            placements[..=index].rotate_right(1);
            return Ok(false);
        }
    }
    Ok(true)
}

fn short_at_most(evaluator: &mut Evaluator, placement: &Placement) -> Result<crate::error::Error> {
    let most: Vec<f64> = evaluator.sizings.iter().map(|sizing| sizing.most).collect();
    let lower = 1.0 - evaluator.upper(&most, &seen(placement, most.len()))?;
    Ok(maximum_binds(evaluator, &format!("the bound can be as low as {}", rounded(lower, 8))))
}

/// What each component needs if it has all the failures and the others are tested to their limits.
fn floors(evaluator: &mut Evaluator, allowed: f64) -> Result<Vec<f64>> {
    let mut sizes: Vec<f64> = evaluator.sizings.iter().map(|sizing| sizing.most).collect();
    if evaluator.hierarchy.is_some() {
        // Tests at one level can stand in for those at another, so none is sure to be needed.
        return Ok(evaluator.sizings.iter().map(|sizing| sizing.least).collect());
    }
    let (mut floors, mut missions) = (vec![0.0; sizes.len()], 1.0);
    for place in evaluator.tested() {
        let (placement, sizing) = (vec![(place, allowed)], evaluator.sizings[place].clone());
        let outcome = seen(&placement, sizes.len());
        let floor = smallest(sizing.least, sizing.most, (missions / sizing.missions_per_step()).round(), |size| {
            sizes[place] = size;
            evaluator.passes(&sizes, &outcome, Precision::Full)
        })?;
        let Some(floor) = floor else { return Err(short_at_most(evaluator, &placement)?) };
        (floors[place], sizes[place], missions) = (floor, sizing.most, floor * sizing.missions_per_step());
    }
    Ok(floors)
}

pub fn cheapest(evaluator: &mut Evaluator, allowed: f64) -> Result<Vec<f64>> {
    let (tested, floors) = (evaluator.tested(), floors(evaluator, allowed)?);
    let alone: Vec<Placement> =
        tested.iter().take(if allowed > 0.0 { usize::MAX } else { 1 }).map(|&place| vec![(place, allowed)]).collect();
    let every = every_placement(&tested, allowed);
    if every.is_none() {
        let message = "The failures can fall in too many ways to check them all. Those checked are all in one component, and the worst found by adding them one by one.";
        evaluator.warn("placements-shortlisted", message);
    }
    let (mut active, mut sizes) = (alone.clone(), floors.clone());
    for round in 0..ROUNDS + GROWING_ROUNDS {
        let mut feasible = |evaluator: &mut Evaluator, sizes: &[f64]| all_pass(evaluator, sizes, &mut active);
        let mut search = Search { evaluator, feasible: &mut feasible, floors: &floors };
        // Later rounds only grow the plan, which must end.
        let found = if round < ROUNDS {
            search.cheapest()?
        } else {
            search.fit(&sizes.iter().map(|size| size.max(0.5)).collect::<Vec<_>>(), GROWTH)?
        };
        let Some(found) = found else { break };
        sizes = found;
        let candidates = match &every {
            Some(every) => every.clone(),
            None => vec![greedy_placement(evaluator, &sizes, allowed)?],
        };
        let known = active.len();
        for placement in candidates {
            let is_full = round < ROUNDS && active.len() >= known + ADDED_A_ROUND;
            if !is_full
                && !active.contains(&placement)
                && !evaluator.passes(&sizes, &seen(&placement, sizes.len()), Precision::Full)?
            {
                active.insert(0, placement);
            }
        }
        if active.len() == known {
            return Ok(sizes);
        }
    }
    Err(short_at_most(evaluator, &active[0])?)
}

/// The habit: give every component the same goal, and demonstrate each alone with the same failures allowed.
pub fn apportioned(evaluator: &Evaluator, allowed: f64) -> Result<Option<Apportioned>> {
    if evaluator.hierarchy.is_some() {
        return Ok(None);
    }
    let system = |log_odds: f64| {
        let chance = |sizing: &Sizing| {
            if sizing.is_tested() { quantile::logistic(log_odds) } else { sizing.expected.unwrap_or(0.0) }
        };
        evaluator.unreliability(&evaluator.sizings.iter().map(chance).collect::<Vec<_>>()) - (1.0 - evaluator.goal)
    };
    let Some(share) = roots::increasing(system, quantile::logit(1.0 - evaluator.goal), 1.0).map(quantile::logistic)
    else {
        return Ok(None);
    };
    let mut sizes = vec![0.0; evaluator.sizings.len()];
    for place in evaluator.tested() {
        let sizing = &evaluator.sizings[place];
        let passes = |size| {
            let confidence = sizing.evidence(size, allowed, 0.0).confidence(evaluator.time)?;
            Ok(confidence.quantile(evaluator.run.confidence, confidence.is_counted())? <= share * (1.0 + ROUNDING))
        };
        // The habit is costed without the user's maximum on trials or time, which it would usually break.
        let most = if sizing.is_life_test() { sizing.most } else { LARGEST_SIZE };
        let Some(size) = smallest(sizing.least, most, sizing.least, passes)? else { return Ok(None) };
        sizes[place] = size;
    }
    Ok(Some(Apportioned {
        component_goal: 1.0 - share,
        components: evaluator.tests(&sizes),
        cost: evaluator.cost(&sizes),
    }))
}
