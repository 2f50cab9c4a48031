//! Corrects a quantile of the draws for the bias that a curved structure gives them.
//!
//! Three facts about the draws drive it. All compare them with c, their median when smooth components are held at
//! their own medians:
//!
//! - z₀, the normal score of the share of draws worse than c. It is the net bias.
//! - z₁, the same for the structure made linear in the smooth components. It is the bias from adding skewed draws,
//!   which makes a series wasteful. The rest, z₁ − z₀, is the bias from multiplying them, which makes redundancy
//!   optimistic. In a mixed structure the two cancel in z₀ while the optimism remains, so it needs its own term.
//! - m, their own median.
//!
//! The constants were chosen by simulation. With one component nothing here acts.

use super::input::Input;
use crate::life::{hazard, unreliability};
use crate::methods::method::Detail;
use crate::numeric::batch::Batch;
use crate::numeric::normal;
use crate::numeric::order::{self, OrderStatistics, mean_and_sd};
use crate::structure::Program;

const NET_BIAS_WEIGHT: f64 = 1.5;
const REDUNDANCY_WEIGHT: f64 = 0.7;
const CENTRING_POWER: f64 = 3.0;
const SKEW_WEIGHT: f64 = 15.0;
/// The correction's own simulation error is judged from this many groups of chunks.
const GROUPS: usize = 10;
/// A quantile with fewer draws beyond it is too rough to trust.
const FEWEST_BEYOND: f64 = 3.0;

/// The end of an interval that draws are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Cautious,
    Optimistic,
}

/// One chunk with the smooth components held at their medians in that chunk, so that their noise cancels.
pub struct AtMedians {
    slots: Vec<Batch>,
    /// For each draw, the first-order effect of letting them go.
    linear: Vec<f64>,
    /// The system with counted components at their estimates too.
    estimate: f64,
}

impl AtMedians {
    /// `None` if no smooth component varies. With no extra failure to offset it, a fitted life's skew matters even
    /// if its test was timed, so the optimistic side holds those too.
    pub fn new(program: &Program, inputs: &[Input], slots: &[Batch], side: Side) -> Option<Self> {
        let is_smooth = |Input { confidence, .. }: &Input| {
            !confidence.is_counted() || (side == Side::Optimistic && confidence.hazard_step().is_none())
        };
        let smooth = |(component, (input, value)): (usize, (&Input, &Batch))| match value {
            Batch::Each(draws) if is_smooth(input) => Some((component, draws.clone(), order::median(draws))),
            _ => None,
        };
        let smooth: Vec<_> = inputs.iter().zip(slots).enumerate().filter_map(smooth).collect();
        let mut linear = vec![0.0; smooth.first()?.1.len()];
        let mut values = slots[..inputs.len()].to_vec();
        let mut estimates: Vec<f64> = inputs.iter().map(|input| input.confidence.typical(false)).collect();
        // Half an extra failure keeps a part that never failed from hiding its partners.
        let halfway = |(input, estimate): (&Input, &f64)| {
            0.5 * (estimate + input.confidence.typical(input.confidence.is_counted()))
        };
        let mut centres: Vec<f64> = inputs.iter().zip(&estimates).map(halfway).collect();
        for &(component, _, median) in &smooth {
            (values[component], estimates[component], centres[component]) = (Batch::Same(median), median, median);
        }
        let slopes = program.gradient(&centres).1;
        for (component, draws, median) in &smooth {
            let (slope, median) = (slopes[*component], *median);
            linear.iter_mut().zip(draws.iter()).for_each(|(total, draw)| *total += slope * (draw - median));
        }
        Some(Self { slots: program.run(values), linear, estimate: program.unreliability(&estimates) })
    }
}

/// Unreliabilities and shares from one chunk, or their averages.
#[derive(Clone, Copy, Default)]
struct BiasStatistics {
    draws: f64,
    estimate: f64,
    /// c.
    median_at_medians: f64,
    /// m.
    median: f64,
    share_worse: f64,
    linear_share_worse: f64,
}

impl BiasStatistics {
    fn average(chunks: &[Self]) -> Self {
        let draws: f64 = chunks.iter().map(|bias| bias.draws).sum();
        let mean = |value: fn(&Self) -> f64| chunks.iter().map(|bias| bias.draws * value(bias)).sum::<f64>() / draws;
        Self {
            draws,
            estimate: mean(|bias| bias.estimate),
            median_at_medians: mean(|bias| bias.median_at_medians),
            median: mean(|bias| bias.median),
            share_worse: mean(|bias| bias.share_worse),
            linear_share_worse: mean(|bias| bias.linear_share_worse),
        }
    }

    /// z₀ and z₁.
    fn scores(self) -> [f64; 2] {
        [self.share_worse, self.linear_share_worse]
            .map(|share| normal::quantile((share * self.draws + 0.5) / (self.draws + 1.0)))
    }

    fn level(self, confidence: f64) -> f64 {
        let [net, linear] = self.scores();
        let shift = REDUNDANCY_WEIGHT * (linear - net).max(0.0) - NET_BIAS_WEIGHT * net;
        if shift > 0.0 { normal::cdf(normal::quantile(confidence) + shift) } else { confidence }
    }

    fn upper(self, sample: &mut OrderStatistics, confidence: f64) -> f64 {
        let limit = sample.quantile(self.level(confidence)).min(1.0);
        // Reliability times max(1, c/m)², but never past c.
        let lifted = scaled(limit, self.median.max(self.median_at_medians), self.median_at_medians, 2.0)
            .max(limit.min(self.median_at_medians));
        // The draws of f failures in n trials average f/(n + 1). One extra failure makes up for that in one cut set,
        // but not in a long chain of redundant blocks, so the draws are never left centred on the good side of the estimate.
        scaled(lifted, self.median_at_medians.min(self.estimate), self.estimate, 1.0)
    }
}

/// `limit` with its reliability multiplied by that at `to` over that at `from`, raised to `power`.
fn scaled(limit: f64, from: f64, to: f64, power: f64) -> f64 {
    if from == to || from >= 1.0 || limit >= 1.0 {
        limit
    } else {
        unreliability(hazard(limit) + power * (hazard(to.min(1.0)) - hazard(from)))
    }
}

fn share_above(values: impl ExactSizeIterator<Item = f64>, threshold: f64) -> f64 {
    let count = values.len() as f64;
    // A tie counts half.
    let doubled: u64 = values.map(|value| u64::from(value > threshold) + u64::from(value >= threshold)).sum();
    0.5 * doubled as f64 / count
}

pub struct BiasCorrection {
    /// The system at the components' estimates.
    estimate: f64,
    /// Empty if no smooth component varies.
    chunks: Vec<BiasStatistics>,
}

impl BiasCorrection {
    pub fn new(estimate: f64) -> Self {
        Self { estimate, chunks: Vec::new() }
    }

    /// `values` are the chunk's draws after `changes`, and `sample` already holds them.
    pub fn add_chunk(
        &mut self,
        at_medians: &AtMedians,
        program: &Program,
        changes: Vec<(usize, Batch)>,
        values: &[f64],
        sample: &mut OrderStatistics,
    ) {
        let (median_at_medians, linear_share_worse) = match program.rerun(&at_medians.slots, changes) {
            Batch::Same(value) => (value, share_above(at_medians.linear.iter().copied(), 0.0)),
            Batch::Each(draws) => {
                let median = order::median(&draws);
                (median, share_above(draws.iter().zip(&at_medians.linear).map(|(draw, linear)| draw + linear), median))
            }
        };
        let median = if sample.len() == values.len() { sample.quantile(0.5) } else { order::median(values) };
        let share_worse = share_above(values.iter().copied(), median_at_medians);
        self.chunks.push(BiasStatistics {
            draws: values.len() as f64,
            estimate: at_medians.estimate,
            median_at_medians,
            median,
            share_worse,
            linear_share_worse,
        });
    }

    fn bias(&self, sample: &mut OrderStatistics) -> BiasStatistics {
        if !self.chunks.is_empty() {
            return BiasStatistics::average(&self.chunks);
        }
        let median = sample.quantile(0.5);
        BiasStatistics {
            draws: sample.len() as f64,
            estimate: self.estimate,
            median_at_medians: median,
            median,
            share_worse: 0.5,
            linear_share_worse: 0.5,
        }
    }

    pub fn upper(&self, sample: &mut OrderStatistics, confidence: f64) -> f64 {
        self.bias(sample).upper(sample, confidence)
    }

    /// On this side it is a series that misleads. A smooth draw's median is a third of a failure below its mean, and
    /// the bias of a sum is a whole failure for each, hence the cube. With very few failures it is more still.
    pub fn lower(&self, sample: &mut OrderStatistics, confidence: f64) -> f64 {
        let (bias, limit) = (self.bias(sample), sample.quantile(1.0 - confidence).min(1.0));
        if bias.median_at_medians >= bias.median || bias.median >= 1.0 || limit == 1.0 {
            return limit;
        }
        let ratio = hazard(bias.median_at_medians) / hazard(bias.median);
        unreliability(hazard(limit) * libm::pow(ratio, CENTRING_POWER + SKEW_WEIGHT * (1.0 - ratio)))
    }

    pub fn error(&self, sample: &mut OrderStatistics, confidence: f64) -> f64 {
        let level = self.bias(sample).level(confidence);
        let of_quantile = sample.quantile_error(level);
        let groups = self.chunks.chunks(self.chunks.len().div_ceil(GROUPS).max(1));
        let limits: Vec<f64> = groups.map(|group| BiasStatistics::average(group).upper(sample, confidence)).collect();
        let of_correction = match limits.len() {
            0 => 0.0,
            // Too few to show their scatter, which is seldom more than the quantile's.
            1..=3 => of_quantile,
            count => mean_and_sd(&limits).1 / (count as f64).sqrt(),
        };
        libm::hypot(of_quantile, of_correction)
    }

    /// Whether the corrected level is so high that too few draws lie beyond it, and that matters.
    pub fn is_beyond(&self, sample: &mut OrderStatistics, confidence: f64) -> bool {
        let level = self.bias(sample).level(confidence);
        level > confidence && (1.0 - level) * (sample.len() as f64) < FEWEST_BEYOND
    }

    pub fn details(&self, sample: &mut OrderStatistics, confidence: f64) -> Vec<Detail> {
        let bias = self.bias(sample);
        let (level, [net, linear]) = (bias.level(confidence), bias.scores());
        let mut values = vec![("quantile of the draws", 1.0 - sample.quantile(level)), ("median m", 1.0 - bias.median)];
        if !self.chunks.is_empty() {
            values.extend([
                ("held median c", 1.0 - bias.median_at_medians),
                ("z₀", net),
                ("z₁", linear),
                ("corrected level", level),
            ]);
        }
        values.into_iter().map(|(name, value)| Detail::new(name, value)).collect()
    }
}
