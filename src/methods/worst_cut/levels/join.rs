//! Joins what a block's parts say of it with its own pass/fail test. docs/methods/levels.md gives the reasons.

use super::curve::{Curve, LN_HAZARDS, REACH, ln_hazard};
use super::distribution::Distribution;
use crate::error::{Error, Result};
use crate::evidence::PassFail;
use crate::life::{Standard, hazard, unreliability};
use crate::numeric::{normal, tails};
use libm::{exp, lgamma, log, log1p};

/// The first grid has this many nodes on either side of the test's estimate, and the second this many over the result.
const TEST_NODES: i32 = 20;
const FINE_NODES: u32 = 96;
/// The second grid spans the result to this score.
const FINE_REACH: f64 = 6.0;
/// Above this standard deviation a count is taken as normal, which moves a score by under 0.01.
const NORMAL_COUNT: f64 = 25.0;
/// A sum over counts goes this many standard deviations, and as many counts more, from the likeliest.
const COUNT_REACH: f64 = 7.0;
/// A failed trial weighs H/q in ln H. That is held at this hazard, where nearly every trial fails.
const HEAVIEST_HAZARD: f64 = 5.0;
/// Exact quantiles that agree with those of clean trials this closely are theirs.
const SAME: f64 = 1e-9;

/// The clean trials whose extra failure gives just these exact quantiles, if there are such.
pub fn as_clean_trials(mut quantile_of: impl FnMut(f64) -> Result<f64>) -> Result<Option<f64>> {
    let [low, middle, high] = [0.1, 0.5, 0.99].map(|p| quantile_of(p).map(|chance| hazard(p) / hazard(chance)));
    let (trials, others) = (middle?, [low?, high?]);
    Ok(Some(trials)
        .filter(|trials| trials.is_normal() && others.iter().all(|other| (other / trials - 1.0).abs() < SAME)))
}

/// The scores of the parts' distribution, weighted by the test's likelihood.
fn weighted(parts: &Curve, test: PassFail, grid: &[f64]) -> Vec<f64> {
    let ln_likelihood = |ln_hazard: f64| {
        let hazard = exp(ln_hazard.clamp(LN_HAZARDS.0, LN_HAZARDS.1));
        test.failures * log(unreliability(hazard)) - (test.trials - test.failures) * hazard
    };
    let scores: Vec<f64> = grid.iter().map(|&node| parts.score_at(node)).collect();
    let cell = |(ends, scores): (&[f64], &[f64])| {
        Standard::Normal.ln_between(scores[0], scores[1]) + ln_likelihood(0.5 * (ends[0] + ends[1]))
    };
    let last = grid.len() - 1;
    let mut masses = vec![normal::ln_cdf(scores[0]) + ln_likelihood(grid[0])];
    masses.extend(grid.windows(2).zip(scores.windows(2)).map(cell));
    masses.push(normal::ln_cdf(-scores[last]) + ln_likelihood(grid[last]));
    let top = masses.iter().copied().fold(f64::MIN, f64::max);
    masses.iter_mut().for_each(|mass| *mass = exp(*mass - top));
    let running = |masses: &mut dyn Iterator<Item = &f64>| {
        masses
            .take(grid.len())
            .scan(0.0, |sum, mass| Some(*sum + mass).inspect(|total| *sum = *total))
            .collect::<Vec<f64>>()
    };
    let (below, above) = (running(&mut masses.iter()), running(&mut masses.iter().rev()));
    below.into_iter().zip(above.into_iter().rev()).map(|(below, above)| normal::score(below, above)).collect()
}

/// The score at one hazard of the exact test whose statistic is the parts' score, plus `deviation` for each failure too few.
fn by_scores(parts_score: f64, deviation: f64, PassFail { trials, failures }: PassFail, ln_hazard: f64) -> f64 {
    let hazard = exp(ln_hazard.clamp(LN_HAZARDS.0, LN_HAZARDS.1));
    let (chance, held) = (unreliability(hazard), hazard.min(HEAVIEST_HAZARD));
    let (weight, mean) = (deviation * held / unreliability(held), trials * chance);
    let spread = (mean * (1.0 - chance)).sqrt();
    if spread > NORMAL_COUNT {
        return (parts_score + weight * (mean - failures)) / libm::hypot(1.0, weight * spread);
    }
    let reach = COUNT_REACH * (spread + 1.0);
    let (first, last) = ((mean - reach).floor().max(0.0), (mean + reach).ceil().min(trials));
    let ln_ways =
        if first > 0.0 { lgamma(trials + 1.0) - lgamma(first + 1.0) - lgamma(trials - first + 1.0) } else { 0.0 };
    let mut ln_mass = ln_ways + first * log(chance) - (trials - first) * hazard;
    let (mut below, mut above) = (0.0, 0.0);
    for count in (first as u64..=last as u64).map(|count| count as f64) {
        let (mass, score) = (exp(ln_mass), parts_score + weight * (count - failures));
        let small = if score.abs() < REACH { normal::cdf(-score.abs()) } else { 0.0 };
        let (under, over) = if score > 0.0 { (1.0 - small, small) } else { (small, 1.0 - small) };
        (below, above) = (below + mass * under, above + mass * over);
        ln_mass += log((trials - count) / (count + 1.0) * chance) + hazard;
    }
    normal::score(below, above)
}

/// A table of `scores_on` a grid that first spans both the parts' distribution and the test's, and then the result.
fn tabulated(parts: &[f64], test: PassFail, scores_on: impl Fn(&[f64]) -> Vec<f64>) -> Result<Distribution> {
    let (failures, trials) = (test.failures + 1.0, test.trials + 2.0);
    let step = REACH / f64::from(TEST_NODES) / failures.sqrt();
    let of_test = (-TEST_NODES..=TEST_NODES).map(|node| ln_hazard(failures / trials) + step * f64::from(node));
    let merged = |mut grid: Vec<f64>, least_gap: f64| {
        grid.sort_by(f64::total_cmp);
        grid.dedup_by(|later, kept| *later - *kept <= least_gap);
        grid
    };
    let coarse = merged(parts.iter().copied().chain(of_test).collect(), 0.0);
    let scores = scores_on(&coarse);
    let from = coarse[scores.iter().position(|&score| score > -FINE_REACH).unwrap_or(coarse.len()).saturating_sub(1)];
    let to = coarse[scores.iter().position(|&score| score > FINE_REACH).unwrap_or(coarse.len() - 1)];
    let step = (to - from) / f64::from(FINE_NODES);
    let even = (0..=FINE_NODES).map(|node| from + step * f64::from(node));
    let fine = merged(coarse.into_iter().chain(even).collect(), 1e-4 * step);
    let points: Vec<(f64, f64)> = fine.iter().copied().zip(scores_on(&fine)).collect();
    let median = points.iter().find(|(_, score)| *score >= 0.0).map(|(node, _)| super::curve::chance_at(*node));
    let joined = Curve::new(points).map(Distribution::Curve).or(median.map(Distribution::Certain));
    joined.ok_or_else(|| Error::not_converged("the bound from a block's parts and its test"))
}

/// For a cautious limit. `smooth_share` is the share of the parts' variance that does not come from counts.
pub fn joined(parts: &Distribution, test: PassFail, smooth_share: f64) -> Result<Distribution> {
    let curve = match parts {
        Distribution::Certain(_) => return Ok(parts.clone()),
        Distribution::Counts(counts) => return Ok(Distribution::Counts(counts.pooled(test))),
        Distribution::Curve(curve) => curve,
    };
    let deviation = curve.deviation();
    tabulated(&curve.ln_hazards, test, |grid| {
        let mut scores = weighted(curve, test, grid);
        for (score, &node) in scores.iter_mut().zip(grid).filter(|_| smooth_share > 0.0) {
            let exact = by_scores(curve.score_at(node), deviation, test, node);
            let blend = |sign: f64| {
                (1.0 - smooth_share) * normal::cdf(sign * *score) + smooth_share * normal::cdf(sign * exact)
            };
            *score = score.min(normal::score(blend(1.0), blend(-1.0)));
        }
        scores
    })
}

/// For the optimistic end of an interval: Fisher's combination of the two one-sided p-values, which needs no weights.
pub fn joined_optimistically(parts: &Distribution, test: PassFail) -> Result<Distribution> {
    let (nodes, score_at): (&[f64], Box<dyn Fn(f64) -> f64>) = match parts {
        Distribution::Counts(counts) => return Ok(Distribution::of_counts(counts.pooled(test), 0.0)),
        Distribution::Certain(chance) if *chance > 0.0 || test.failures == 0.0 => return Ok(parts.clone()),
        Distribution::Certain(_) => (&[], Box::new(|_| f64::INFINITY)),
        Distribution::Curve(curve) => (&curve.ln_hazards, Box::new(|node| curve.score_at(node))),
    };
    let score = |&node: &f64| {
        let (chance, PassFail { trials, failures }) = (super::curve::chance_at(node), test);
        let of_test = if failures > 0.0 {
            tails::beta(failures, trials - failures + 1.0, chance, 1.0 - chance).ln_lower
        } else {
            0.0
        };
        let surprise = -(of_test + normal::ln_cdf(score_at(node))).max(LN_HAZARDS.0);
        let tails = tails::Tails::from_lower(log1p(surprise) - surprise);
        normal::score(tails.lower(), tails.upper())
    };
    tabulated(nodes, test, |grid| grid.iter().map(score).collect())
}
