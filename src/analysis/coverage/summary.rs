//! Turns the bounds of many replications into a coverage figure and a verdict.

use super::check::CoverageCheck;
use super::records::{Bin, Block, Coverage, Level, Verdict};
use crate::error::{Error, Result};
use crate::numeric::quantile::binomial_interval;
use crate::numeric::rounding::{ROUNDING, SUM_ROUNDING};

const BINS: usize = 30;
/// The two thresholds that [`Verdict`] states.
const TOLERATED_SHORTFALL: f64 = 0.01;
const WASTEFUL_SHARE: f64 = 0.25;
const PERCENTILES: [u32; 19] = [5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95];
/// The end bins take in this share of the bounds on either side.
const OUTERMOST: f64 = 0.01;

/// Values in increasing order, with weights that sum to 1.
struct Distribution(Vec<(f64, f64)>);

impl Distribution {
    fn percentile(&self, share: f64) -> f64 {
        let mut below = 0.0;
        let reached = self.0.iter().find(|(_, weight)| {
            below += weight;
            below >= share - SUM_ROUNDING
        });
        reached.or(self.0.last()).map_or(0.0, |(value, _)| *value)
    }

    fn average(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.0.iter().map(|&(value, weight)| weight * f(value)).sum()
    }

    fn histogram(&self, truth: f64) -> Vec<Bin> {
        let (first, last) = (self.percentile(OUTERMOST).min(truth), self.percentile(1.0 - OUTERMOST).max(truth));
        let width = (last - first).max(ROUNDING * last.abs()).max(f64::MIN_POSITIVE) / BINS as f64;
        let edge = |bin: usize| first + width * bin as f64;
        let mut bins: Vec<Bin> = (0..BINS).map(|bin| Bin { from: edge(bin), to: edge(bin + 1), share: 0.0 }).collect();
        self.0
            .iter()
            .for_each(|(value, weight)| bins[(((value - first) / width) as usize).min(BINS - 1)].share += weight);
        bins
    }
}

impl CoverageCheck {
    /// Sums up any set of blocks, in any order.
    pub fn summary(&self, mut blocks: Vec<Block>) -> Result<Coverage> {
        blocks.sort_by_key(|block| block.index);
        let per_level = if self.two_sided { 3 } else { 1 };
        let answers = || blocks.iter().flat_map(|block| &block.answers);
        if answers().any(|answer| answer.len() != 1 + per_level * self.levels.len()) {
            return Err(Error::new("conflict", "blocks", "These blocks were run with other options. Run them again."));
        }
        let refusal = blocks.iter().find_map(|block| block.refusal.clone());
        let (answered, refused) =
            (answers().map(|answer| answer[0]).sum::<f64>(), blocks.iter().map(|block| block.refused).sum::<f64>());
        if answered == 0.0 {
            let cause = refusal.unwrap_or_else(|| Error::new("missing-value", "blocks", "No block was given."));
            return Err(Error { message: format!("No replication had an answer. {}", cause.message), ..cause });
        }
        let mut levels = Vec::new();
        for (place, &confidence) in self.levels.iter().enumerate() {
            let column = 1 + per_level * place;
            levels.push(self.level(&blocks, confidence, column, None)?);
            if self.two_sided {
                levels.push(self.level(&blocks, confidence, column + 1, Some(column + 2))?);
            }
        }
        let Level { confidence, coverage, interval, mean_bound, sd_bound, percentiles, verdict, .. } =
            levels[0].clone();
        Ok(Coverage {
            true_reliability: self.true_reliability(),
            true_value: self.measure.shown(self.truth),
            confidence,
            coverage,
            interval,
            mean_bound,
            sd_bound,
            percentiles,
            verdict,
            levels,
            histogram: self.distribution(&blocks, 1).histogram(self.measure.shown(self.truth)),
            refused: refused / (answered + refused),
            refusal: refusal.map(|error| error.message),
            quantity: self.quantity,
            method: self.measure.method().into(),
            exact: self.outcomes.is_some(),
            replications: if self.outcomes.is_some() { self.replications } else { (answered + refused) as usize },
            draws: self.run.draws.unwrap_or(0),
            seed: self.run.seed as f64,
            worst: None,
        })
    }

    fn distribution(&self, blocks: &[Block], column: usize) -> Distribution {
        let mut values: Vec<_> = blocks
            .iter()
            .flat_map(|block| &block.answers)
            .map(|answer| (self.measure.shown(answer[column]), answer[0]))
            .collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        let total: f64 = values.iter().map(|value| value.1).sum();
        Distribution(values.into_iter().map(|(value, weight)| (value, weight / total)).collect())
    }

    fn level(&self, blocks: &[Block], confidence: f64, upper: usize, lower: Option<usize>) -> Result<Level> {
        // A bound that equals the truth but for rounding is right.
        let (least, most) = (self.truth * (1.0 - ROUNDING), self.truth * (1.0 + ROUNDING));
        let is_right = |answer: &[f64]| answer[upper] >= least && lower.is_none_or(|lower| answer[lower] <= most);
        let counts = |block: &Block| {
            block.answers.iter().fold((0.0, 0.0), |(right, all), answer| {
                (right + answer[0] * f64::from(is_right(answer)), all + answer[0])
            })
        };
        let by_block: Vec<(f64, f64)> = blocks.iter().map(counts).collect();
        let (right, all) = by_block.iter().fold((0.0, 0.0), |total, counts| (total.0 + counts.0, total.1 + counts.1));
        let coverage = right / all;
        let interval = if self.outcomes.is_some() {
            [coverage; 2]
        } else {
            binomial_interval(coverage, all / design_effect(&by_block, coverage))?
        };
        let verdict = match interval {
            [_, top] if top < confidence - TOLERATED_SHORTFALL => Verdict::Optimistic,
            [bottom, _] if 1.0 - bottom < WASTEFUL_SHARE * (1.0 - confidence) => Verdict::Wasteful,
            _ => Verdict::Holds,
        };
        let bounds = self.distribution(blocks, upper);
        let mean_bound = bounds.average(|bound| bound);
        Ok(Level {
            confidence,
            two_sided: lower.is_some(),
            coverage,
            interval,
            mean_bound,
            sd_bound: bounds.average(|bound| (bound - mean_bound).powi(2)).sqrt(),
            percentiles: PERCENTILES
                .iter()
                .map(|&percent| (percent.to_string(), bounds.percentile(f64::from(percent) / 100.0)))
                .collect(),
            verdict,
        })
    }
}

/// How much more the blocks' counts vary than independent replications would. It never narrows the interval.
fn design_effect(by_block: &[(f64, f64)], coverage: f64) -> f64 {
    let count = by_block.len() as f64;
    let seen: f64 = by_block.iter().map(|(right, all)| (right - coverage * all).powi(2)).sum::<f64>() * count
        / (count - 1.0).max(1.0);
    let binomial = coverage * (1.0 - coverage) * by_block.iter().map(|counts| counts.1).sum::<f64>();
    if binomial > 0.0 { (seen / binomial).max(1.0) } else { 1.0 }
}
