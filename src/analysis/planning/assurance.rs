//! The chance that a plan passes, and a cheap plan whose chance is high enough.

use super::evaluator::{Evaluator, Precision, TestResults};
use super::reach::{maximum_binds, unreachable};
use super::records::{Confirmation, OperatingPoint};
use super::search::Search;
use super::sizing::Sizing;
use crate::analysis::outcomes::{self, Outcome};
use crate::error::{Error, Result, rounded};
use crate::evidence::FailureCount;
use crate::life::{hazard, unreliability};
use crate::numeric::random;
use crate::numeric::{quantile, roots};
use libm::exp;
use rand::RngExt;
use std::collections::{BTreeMap, BTreeSet};

/// Outcomes are listed while there are at most this many above the floor, and sampled beyond.
const MOST_LISTED: usize = 6_000;
const UNLIKELY: f64 = 1e-8;
const SEARCH_SAMPLES: usize = 600;
const CURVE_SAMPLES: usize = 300;
const FRESH_SAMPLES: usize = 4_000;
/// Unreliabilities on the operating characteristic, as multiples of the goal's.
const CURVE: [f64; 12] = [0.01, 0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.6, 0.8, 1.0, 1.3, 1.7];
/// Beyond this many failures of one part, the mean of their lives hardly varies.
const MOST_LIVES_DRAWN: f64 = 1_000.0;
/// The steps into which a cost is divided between two components, and between three.
const PAIR_GRID: u32 = 48;
const TRIPLE_GRID: u32 = 21;
/// A cheaper tooth is looked for in steps of this factor, down to this share of the best cost.
const COST_STEP: f64 = 0.995;
const LEAST_COST: f64 = 0.67;
const MOST_COST_STEPS: usize = 600;
/// A plan that fails by the full bound is enlarged this many times, in steps that start at this share and widen.
const ENLARGEMENTS: u32 = 60;
const FIRST_ENLARGEMENT: f64 = 0.0025;
/// One that a fresh simulation does not confirm grows by this factor, this many times.
const UNCONFIRMED_GROWTH: f64 = 1.03;
const CONFIRMATIONS: usize = 25;
/// Hazards are scaled by at most e^±this, so that they stay finite.
const LN_FACTOR_REACH: f64 = 600.0;
/// An expected reliability this close to the goal equals it but for rounding.
const SAME_RELIABILITY: f64 = 1e-15;

/// Every component's expected unreliability, if all are given. An assurance needs them.
pub fn expected(evaluator: &Evaluator, assurance: Option<f64>) -> Result<Option<Vec<f64>>> {
    if let Some(sizing) = evaluator.sizings.iter().find(|sizing| sizing.expected.is_none()) {
        let missing =
            Error::new("missing-value", "", "An assurance needs the `reliability` that you expect of it. Enter one.");
        return if assurance.is_some() { Err(sizing.part.error_under("reliability")(missing)) } else { Ok(None) };
    }
    let expected: Vec<f64> = evaluator.sizings.iter().filter_map(|sizing| sizing.expected).collect();
    let reliability = 1.0 - evaluator.unreliability(&expected);
    if assurance.is_some() && reliability <= evaluator.goal + SAME_RELIABILITY {
        let reason = format!(
            "The expected reliability, {}, is not above the goal, {}, so more testing makes a pass less likely.",
            rounded(reliability, 8),
            evaluator.goal
        );
        return Err(unreachable("goal", format!("{reason} Improve the design, or lower the goal.")));
    }
    Ok(Some(expected))
}

/// One plan under one truth.
struct PlanUnderTruth<'a> {
    sizes: &'a [f64],
    chances: &'a [f64],
}

impl PlanUnderTruth<'_> {
    fn tests(&self, evaluator: &Evaluator) -> Vec<FailureCount> {
        evaluator
            .sizings
            .iter()
            .zip(self.sizes)
            .zip(self.chances)
            .map(|((sizing, &size), &chance)| sizing.failure_count(size, chance))
            .collect()
    }

    fn sampled(&self, evaluator: &Evaluator, purpose: &str, samples: usize) -> Vec<Outcome> {
        let (tests, mut counts) = (self.tests(evaluator), BTreeMap::<Vec<u64>, f64>::new());
        for sample in 0..samples as u64 {
            // A stream for each sample and component keeps nearby plans' samples alike.
            let draw = |(test, sizing): (&FailureCount, &Sizing)| {
                test.draw(&mut random::generator(evaluator.run.seed, purpose, random::mix(sizing.part.key, sample)))
                    as u64
            };
            *counts.entry(tests.iter().zip(&evaluator.sizings).map(draw).collect()).or_default() +=
                1.0 / samples as f64;
        }
        counts
            .into_iter()
            .map(|(failures, share)| (failures.into_iter().map(|count| count as f64).collect(), share))
            .collect()
    }

    fn listed(&self, evaluator: &Evaluator) -> Option<Vec<Outcome>> {
        outcomes::enumerate(&self.tests(evaluator), MOST_LISTED, UNLIKELY)
    }

    /// The probability of the outcomes that pass. More failures never help, so each verdict settles every outcome
    /// above or below it. With a `target`, it stops once the answer is known to be on one side of that.
    fn passing(
        &self,
        evaluator: &mut Evaluator,
        mut open: Vec<Outcome>,
        precision: Precision,
        target: Option<f64>,
    ) -> Result<f64> {
        let shares_lived: Vec<f64> = evaluator
            .sizings
            .iter()
            .zip(self.sizes)
            .zip(self.chances)
            .map(|((sizing, &size), &chance)| sizing.mean_share_lived(size, chance))
            .collect();
        let effects: Vec<f64> = evaluator
            .sizings
            .iter()
            .zip(self.sizes)
            .map(|(sizing, size)| 1.0 / (1.0 + size * sizing.missions_per_step()))
            .collect();
        let harm =
            |outcome: &Outcome| outcome.0.iter().zip(&effects).map(|(failures, effect)| failures * effect).sum::<f64>();
        open.sort_by(|a, b| harm(a).total_cmp(&harm(b)));
        let mut passed = 0.0;
        while !open.is_empty() {
            let mut reach = passed;
            let crossing = |target: f64| {
                open.iter().position(|outcome| {
                    reach += outcome.1;
                    reach >= target
                })
            };
            let pivot = match target.map(|target| (passed >= target, { crossing }(target))) {
                None => open.len() / 2,
                Some((false, Some(pivot))) => pivot,
                Some(_) => break,
            };
            let seen = TestResults { failures: open[pivot].0.clone(), shares_lived: shares_lived.clone() };
            let passes = evaluator.passes(self.sizes, &seen, precision)?;
            open.retain(|(failures, chance)| {
                let is_settled = failures
                    .iter()
                    .zip(&seen.failures)
                    .all(|(own, pivot)| if passes { own <= pivot } else { own >= pivot });
                passed += if is_settled && passes { *chance } else { 0.0 };
                !is_settled
            });
        }
        Ok(passed.min(1.0))
    }

    fn is_assured(&self, evaluator: &mut Evaluator, assurance: f64, precision: Precision) -> Result<bool> {
        if !evaluator.passes(self.sizes, &TestResults::of(vec![0.0; self.sizes.len()]), precision)? {
            return Ok(false);
        }
        // A sampled chance must clear the assurance by its own error, or the fresh simulation would often fall short.
        let margin = (assurance * (1.0 - assurance) / SEARCH_SAMPLES as f64).sqrt().min(0.5 * (1.0 - assurance));
        let (outcomes, target) = self.listed(evaluator).map_or_else(
            || (self.sampled(evaluator, "search", SEARCH_SAMPLES), assurance + margin),
            |listed| (listed, assurance),
        );
        Ok(self.passing(evaluator, outcomes, precision, Some(target))? >= target)
    }

    /// A simulation with streams of its own. Life tests get real failure times, so each sample is judged alone.
    fn fresh(&self, evaluator: &mut Evaluator, attempt: usize) -> Result<Confirmation> {
        let purpose = format!("confirmation {attempt}");
        let (chance, replications) = if evaluator.sizings.iter().any(Sizing::is_life_test) {
            let (tests, mut generator, mut passed) =
                (self.tests(evaluator), random::generator(evaluator.run.seed, &purpose, 0), 0.0);
            for _ in 0..FRESH_SAMPLES / 2 {
                let failures: Vec<f64> = tests.iter().map(|test| test.draw(&mut generator)).collect();
                let mut lived = |place: usize| {
                    let (limit, count) = (
                        evaluator.sizings[place].test_hazard(self.sizes[place], self.chances[place]),
                        failures[place].min(MOST_LIVES_DRAWN),
                    );
                    let shares =
                        (0..count as usize).map(|_| hazard(generator.random::<f64>() * unreliability(limit)) / limit);
                    if limit > 0.0 { shares.sum::<f64>() / count.max(1.0) } else { 0.0 }
                };
                let shares_lived = (0..failures.len()).map(&mut lived).collect();
                passed += f64::from(evaluator.passes(
                    self.sizes,
                    &TestResults { failures, shares_lived },
                    Precision::Full,
                )?);
            }
            (passed / (FRESH_SAMPLES / 2) as f64, FRESH_SAMPLES / 2)
        } else {
            (
                self.passing(evaluator, self.sampled(evaluator, &purpose, FRESH_SAMPLES), Precision::Full, None)?,
                FRESH_SAMPLES,
            )
        };
        Ok(Confirmation {
            pass_probability: chance,
            interval: quantile::binomial_interval(chance, replications as f64)?,
            replications,
        })
    }
}

/// Directions that share `cost` among two or three components in every proportion on a grid.
fn proportions(search: &Search, best: &[f64], cost: f64) -> Vec<Vec<f64>> {
    let tested = search.evaluator.tested();
    let splits: Vec<Vec<u32>> = match tested.len() {
        2 => (1..PAIR_GRID).map(|first| vec![first, PAIR_GRID - first]).collect(),
        3 => (1..TRIPLE_GRID - 1)
            .flat_map(|first| {
                (1..TRIPLE_GRID - first).map(move |second| vec![first, second, TRIPLE_GRID - first - second])
            })
            .collect(),
        _ => Vec::new(),
    };
    let direction = |split: Vec<u32>| {
        let (mut sizes, total) = (best.to_vec(), f64::from(split.iter().sum::<u32>()));
        for (&place, part) in tested.iter().zip(split) {
            let size = best[place].max(1.0);
            sizes[place] = size * cost * f64::from(part) / total / search.evaluator.sizings[place].cost(size);
        }
        sizes
    };
    splits.into_iter().map(direction).collect()
}

/// The chance of passing rises in teeth, one for each further failure that a plan can absorb, so a cheaper tooth may
/// lie beyond plans that fail. This looks for one at every cost down to two thirds of the best, in many directions.
fn cross_teeth(search: &mut Search, mut best: Vec<f64>) -> Result<Vec<f64>> {
    let (mut cost, mut tried) = (search.evaluator.cost(&best), BTreeSet::new());
    for step in 0..MOST_COST_STEPS {
        cost *= COST_STEP;
        if cost < LEAST_COST * search.evaluator.cost(&best) || search.evaluator.is_spent() {
            break;
        }
        let mut directions: Vec<Vec<f64>> = search.usual_directions().into_iter().chain([best.clone()]).collect();
        if step % 4 == 3 {
            directions.extend(proportions(search, &best, cost));
        }
        for direction in directions {
            let is_new =
                tried.insert(search.at_cost(&direction, cost).iter().map(|&size| size as u64).collect::<Vec<_>>());
            let share = cost / search.evaluator.cost(&best);
            if is_new && search.try_direction(&mut best, &direction, share)? {
                best = search.improve(best)?;
                cost = cost.min(search.evaluator.cost(&best));
                break;
            }
        }
    }
    Ok(best)
}

fn cheapest(evaluator: &mut Evaluator, chances: &[f64], floors: &[f64], assurance: f64) -> Result<Vec<f64>> {
    let mut rough = |evaluator: &mut Evaluator, sizes: &[f64]| {
        PlanUnderTruth { sizes, chances }.is_assured(evaluator, assurance, Precision::Rough)
    };
    let mut search = Search { evaluator, feasible: &mut rough, floors };
    let most: Vec<f64> = search.evaluator.sizings.iter().map(|sizing| sizing.most).collect();
    let start = search.cheapest()?.unwrap_or(most);
    let best = if start == floors { start } else { cross_teeth(&mut search, start)? };
    // The search judged with few draws. The plan must hold by the bound that `analyze` gives.
    let mut full = |evaluator: &mut Evaluator, sizes: &[f64]| {
        PlanUnderTruth { sizes, chances }.is_assured(evaluator, assurance, Precision::Full)
    };
    let mut search = Search { evaluator, feasible: &mut full, floors };
    let nearby = (0..ENLARGEMENTS)
        .map(|step| search.along(&best, exp(FIRST_ENLARGEMENT * f64::from(step * (step + 9)) / 10.0)))
        .collect::<Vec<_>>();
    for (index, sizes) in nearby.iter().enumerate() {
        if !nearby[..index].contains(sizes) && search.check(sizes)? {
            return search.trim(sizes.clone());
        }
    }
    Err(maximum_binds(evaluator, &format!("the chance of passing stays under {assurance}")))
}

/// The plan, its chance of passing, and the fresh simulation's. Without an assurance, `floors` is the plan.
pub fn confirmed(
    evaluator: &mut Evaluator,
    chances: &[f64],
    floors: Vec<f64>,
    assurance: Option<f64>,
) -> Result<(Vec<f64>, f64, Confirmation)> {
    let mut sizes =
        assurance.map_or_else(|| Ok(floors.clone()), |assurance| cheapest(evaluator, chances, &floors, assurance))?;
    for attempt in 0..CONFIRMATIONS {
        let trial = PlanUnderTruth { sizes: &sizes, chances };
        let confirmation = trial.fresh(evaluator, attempt)?;
        let listed = trial.listed(evaluator).filter(|_| !evaluator.sizings.iter().any(Sizing::is_life_test));
        let chance = listed.map_or(Ok(confirmation.pass_probability), |listed| {
            trial.passing(evaluator, listed, Precision::Full, None)
        })?;
        if assurance.is_none_or(|assurance| chance >= assurance) {
            return Ok((sizes, chance, confirmation));
        }
        sizes = evaluator
            .sizings
            .iter()
            .zip(&sizes)
            .map(|(sizing, size)| (size * UNCONFIRMED_GROWTH).ceil().min(sizing.most))
            .collect();
    }
    Err(maximum_binds(evaluator, "a fresh simulation does not confirm the chance of passing"))
}

/// The chance of passing as the tested components' hazards are scaled together, and that chance at the goal.
pub fn operating_characteristic(
    evaluator: &mut Evaluator,
    expected: Option<&[f64]>,
    sizes: &[f64],
) -> Result<(Vec<OperatingPoint>, Option<f64>)> {
    let usual =
        |sizing: &Sizing| if sizing.is_in_question() { 1.0 - evaluator.goal } else { sizing.expected.unwrap_or(0.0) };
    let is_scalable =
        |expected: &&[f64]| evaluator.tested().into_iter().all(|place| expected[place] > 0.0 && expected[place] < 1.0);
    let base =
        expected.filter(is_scalable).map_or_else(|| evaluator.sizings.iter().map(usual).collect(), <[f64]>::to_vec);
    let (mut points, mut at_goal) = (Vec::new(), None);
    for multiple in CURVE.into_iter().rev() {
        let target = multiple * (1.0 - evaluator.goal);
        let scaled = |ln_factor: f64| -> Vec<f64> {
            let scale = |(sizing, &chance): (&Sizing, &f64)| {
                if sizing.is_in_question() {
                    unreliability(hazard(chance) * exp(ln_factor.clamp(-LN_FACTOR_REACH, LN_FACTOR_REACH)))
                } else {
                    chance
                }
            };
            evaluator.sizings.iter().zip(&base).map(scale).collect()
        };
        // Fixed parts may keep the system from ever being this good or this bad.
        let Some(ln_factor) =
            roots::increasing(|ln_factor| evaluator.unreliability(&scaled(ln_factor)) - target, 0.0, 1.0)
        else {
            continue;
        };
        let trial = PlanUnderTruth { sizes, chances: &evaluator.with_blocks(scaled(ln_factor))? };
        let (precision, samples) =
            if multiple == 1.0 { (Precision::Full, FRESH_SAMPLES / 2) } else { (Precision::Rough, CURVE_SAMPLES) };
        let outcomes = trial.listed(evaluator).unwrap_or_else(|| trial.sampled(evaluator, "curve", samples));
        let pass_probability = trial.passing(evaluator, outcomes, precision, None)?;
        at_goal = at_goal.or((multiple == 1.0).then_some(pass_probability));
        points.push(OperatingPoint { reliability: 1.0 - target, pass_probability });
    }
    Ok((points, at_goal))
}
