//! The default bounds on repair time, from draws of every mean repair time and every failure rate.
//!
//! A counted rate may be higher than it looks. One more failure is added to the one component, or for stopping
//! repairs the one cut set, that lengthens the mean the most. For two Poisson counts that is the exact conditional
//! bound on their ratio, and it is how a part that never failed still contributes.

use super::system::{Repairable, Repairs, System, shares};
use crate::context::{Budget, Effort};
use crate::error::{Error, Result};
use crate::evidence::repair::{LARGEST_RATIO, RepairDistribution};
use crate::methods::shortlist::{Change, shortlist};
use crate::methods::{Bounds, Detail, Run};
use crate::numeric::batch::Batch;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, Draws, Stream};
use crate::numeric::roots;
use crate::record::record;
use libm::{exp, log};
use macro_rules_attribute::apply;

const USUAL_DRAWS: usize = 100_000;
/// A percentile's draws each cost this many times as much as the mean's.
const PERCENTILE_COST: usize = 15;
const MOST_CHOICES: usize = 8;
/// Cut sets that are ranked to find those choices.
const LISTED_CUTS: usize = 64;
/// A percentile's usual draws lie within these.
const PERCENTILE_DRAWS: (usize, usize) = (1_000, 20_000);
/// A limit this many times the estimate comes from draws that were held at the largest ratio.
const UNBOUNDED_RATIO: f64 = 1e-20 * LARGEST_RATIO;
/// The search for a percentile, in ln t: its first step, and its tolerances as shares of that.
const FIRST_STEP: f64 = 0.4;
const ESTIMATE_TOLERANCE: f64 = 1e-10;
const BOUND_TOLERANCE: f64 = 1e-7;

/// The sets of items worth giving one more failure, for the upper limit or the lower.
fn choices(system: &System, is_upper: bool, budget: Budget) -> Vec<Vec<usize>> {
    let (rates, means) = (system.rates(), system.means());
    let counted = (0..system.items.len()).filter(|&item| system.items[item].rate.is_counted());
    let mut sets: Vec<Vec<usize>> = counted.map(|item| vec![item]).collect();
    let rates_with = |set: &[usize]| -> Vec<f64> {
        system.items.iter().enumerate().map(|(place, item)| item.rate.typical(set.contains(&place))).collect()
    };
    if system.repairs == Repairs::Stopping {
        let all: Vec<usize> = sets.concat();
        let [before, after] = [&rates, &rates_with(&all)].map(|rates| system.unavailabilities(rates, &means));
        let changes: Vec<Change> =
            before.into_iter().zip(after).map(|(before, after)| Change { before, after, hazard_step: None }).collect();
        let item_of = |component: usize| system.items.partition_point(|item| item.component < component);
        let cuts = shortlist(&system.model.program, &changes, LISTED_CUTS, budget).cuts;
        sets = cuts.into_iter().map(|cut| cut.into_iter().map(item_of).collect()).collect();
    }
    let mean_with = |set: &Vec<usize>| {
        let weights = shares(system.frequencies(system.repairs, &rates_with(set), &means))?;
        Some(weights.iter().zip(&means).map(|(weight, mean)| weight * mean).sum::<f64>())
    };
    sets.push(Vec::new());
    let mut ranked: Vec<(f64, Vec<usize>)> = sets.into_iter().filter_map(|set| Some((mean_with(&set)?, set))).collect();
    ranked.sort_by(|a, b| if is_upper { b.0.total_cmp(&a.0) } else { a.0.total_cmp(&b.0) });
    ranked.into_iter().take(MOST_CHOICES).map(|(_, set)| set).collect()
}

/// One chunk of draws of every rate and mean.
struct Chunk {
    stream: Stream,
    rates: Vec<Batch>,
    means: Vec<Draws>,
}

impl Chunk {
    fn new(system: &System, stream: Stream) -> Result<Self> {
        let rates = system
            .items
            .iter()
            .map(|item| item.rate.draw(stream.named(item.part.key), false).map_err(item.part.error_under("data")));
        let means = system
            .items
            .iter()
            .map(|item| item.repair.draw_means(stream.named(item.part.key)).map_err(item.part.error_under("repair")));
        Ok(Self { stream, rates: rates.collect::<Result<_>>()?, means: means.collect::<Result<_>>()? })
    }

    /// Each item's share of the repairs in each draw, with one more failure of those in `set`.
    fn weights(&self, system: &System, set: &[usize]) -> Result<Vec<Vec<f64>>> {
        let (mut rates, len) = (self.rates.clone(), self.stream.len);
        for &place in set {
            let item = &system.items[place];
            rates[place] = item.rate.draw(self.stream.named(item.part.key), true)?;
        }
        let scaled = |(item, rate): (&Repairable, &Batch)| {
            let units = system.model.structure.units[item.component];
            rate.spread_over(len).iter().map(|rate| rate * units).collect()
        };
        let mut weights: Vec<Vec<f64>> = system.items.iter().zip(&rates).map(scaled).collect();
        if system.repairs == Repairs::Stopping {
            for draw in 0..len {
                let (rates, means): (Vec<f64>, Vec<f64>) =
                    rates.iter().zip(&self.means).map(|(rate, means)| (rate.at(draw), means[draw])).unzip();
                let stops = system.frequencies(Repairs::Stopping, &rates, &means);
                // A drawn repair so long that the system is always down leaves no stops; all repairs stand in for them.
                if stops.iter().any(|&stops| stops > 0.0) {
                    weights.iter_mut().zip(stops).for_each(|(weights, stops)| weights[draw] = stops);
                }
            }
        }
        let mut totals = vec![f64::MIN_POSITIVE; len];
        weights.iter().for_each(|weights| totals.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight));
        weights
            .iter_mut()
            .for_each(|weights| weights.iter_mut().zip(&totals).for_each(|(weight, total)| *weight /= total));
        Ok(weights)
    }
}

fn weighted_sums(weights: &[Vec<f64>], values: &[impl AsRef<Vec<f64>>]) -> Vec<f64> {
    let mut sums = vec![0.0; weights[0].len()];
    for (weights, values) in weights.iter().zip(values) {
        sums.iter_mut()
            .zip(weights.iter().zip(values.as_ref()))
            .for_each(|(sum, (weight, value))| *sum += weight * value);
    }
    sums
}

pub struct SimulatedMttr<'a> {
    system: System<'a>,
    run: Run<'a>,
    draws: usize,
    /// Draws of the MTTR under each choice, for the lower limit and the upper; made when first needed.
    samples: [Vec<OrderStatistics>; 2],
}

impl<'a> SimulatedMttr<'a> {
    pub fn new(system: System<'a>, run: &Run<'a>) -> Result<Self> {
        system.weights()?;
        let draws = run.draws_or(
            USUAL_DRAWS.min(run.context.budget.affords(Effort::Routine, system.items.len())).max(random::CHUNK),
        )?;
        Ok(Self { system, run: run.clone(), draws, samples: Default::default() })
    }

    /// The limit and its simulation error.
    fn limit(&mut self, is_upper: bool, level: f64) -> Result<(f64, f64)> {
        if let [only] = &self.system.items[..]
            && let Some(exact) = only
                .repair
                .prepare()
                .and_then(|()| only.repair.exact_upper(level))
                .map_err(only.part.error_under("repair"))?
        {
            return Ok((exact, 0.0));
        }
        let samples = &mut self.samples[usize::from(is_upper)];
        if samples.is_empty() {
            let sets = choices(&self.system, is_upper, self.run.context.budget);
            samples.resize(sets.len(), OrderStatistics::default());
            for (done, stream) in random::chunks(self.run.seed, self.draws).enumerate() {
                self.run.context.report((done * random::CHUNK) as f64 / self.draws as f64)?;
                let chunk = Chunk::new(&self.system, stream)?;
                for (sample, set) in samples.iter_mut().zip(&sets) {
                    sample.extend(&weighted_sums(&chunk.weights(&self.system, set)?, &chunk.means));
                }
            }
        }
        let limits = samples.iter_mut().map(|sample| (sample.quantile(level), sample.quantile_error(level)));
        let limit = limits.reduce(|a, b| if (b.0 > a.0) == is_upper { b } else { a });
        limit.ok_or_else(|| Error::not_converged("the repair time"))
    }
}

fn unbounded() -> Error {
    Error::new(
        "too-few-repairs",
        "components",
        "The repair times are so few and so spread that they set no upper limit. Time more repairs.",
    )
}

impl Bounds for SimulatedMttr<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        let (limit, _) = self.limit(true, confidence)?;
        if limit < UNBOUNDED_RATIO * self.system.mttr()? { Ok(limit) } else { Err(unbounded()) }
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.limit(false, 1.0 - confidence)?.0)
    }

    fn draws(&self) -> usize {
        self.samples[1].first().map_or(0, OrderStatistics::len)
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.limit(true, confidence)?.1)
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        self.upper(confidence)?;
        Ok(vec![Detail::new("median of the draws", self.limit(true, 0.5)?.0)])
    }
}

#[apply(record)]
pub struct PercentileBound {
    pub share: f64,
    pub estimate: f64,
    pub upper: f64,
}

/// The time by which `share` of the counted repairs are done. Its bound is the time at which the share still running
/// is at most 1 − `share` with the stated confidence.
pub fn percentile(system: &System, share: f64, run: &Run) -> Result<PercentileBound> {
    let budget = run.context.budget;
    let draws = run
        .draws_or(
            budget
                .affords(Effort::Routine, PERCENTILE_COST * system.items.len())
                .clamp(PERCENTILE_DRAWS.0, PERCENTILE_DRAWS.1),
        )?
        .min(budget.affords(Effort::Extra, system.items.len()).max(1));
    let sets = choices(system, true, budget);
    let mut chunks = Vec::new();
    for stream in random::chunks(run.seed, draws) {
        let chunk = Chunk::new(system, stream)?;
        let distributions = system
            .items
            .iter()
            .map(|item| {
                item.repair.draw_distributions(stream.named(item.part.key)).map_err(item.part.error_under("repair"))
            })
            .collect::<Result<Vec<_>>>()?;
        chunks.push((chunk, distributions));
    }
    let solve = |running: &mut dyn FnMut(f64) -> f64, start: f64, tolerance| {
        roots::increasing_to(|ln_time| 1.0 - share - running(ln_time), start, FIRST_STEP, tolerance)
            .map(exp)
            .filter(|time| time.is_finite())
    };
    let (weights, distributions): (_, Vec<RepairDistribution>) =
        (system.weights()?, system.items.iter().map(|item| item.repair.distribution()).collect());
    let mut fitted = |ln_time: f64| {
        weights
            .iter()
            .zip(&distributions)
            .map(|(weight, distribution)| weight * distribution.share_above(ln_time))
            .sum()
    };
    let estimate = solve(&mut fitted, log(system.mttr()?), ESTIMATE_TOLERANCE)
        .ok_or_else(|| Error::not_converged("the percentile of repair time"))?;
    let weights = chunks
        .iter()
        .map(|(chunk, _)| sets.iter().map(|set| chunk.weights(system, set)).collect())
        .collect::<Result<Vec<Vec<_>>>>()?;
    let mut drawn = |ln_time: f64| {
        let mut samples = vec![OrderStatistics::default(); sets.len()];
        for ((_, distributions), weights) in chunks.iter().zip(&weights) {
            let running: Vec<Vec<f64>> = distributions
                .iter()
                .map(|distributions| {
                    distributions.iter().map(|distribution| distribution.share_above(ln_time)).collect()
                })
                .collect();
            samples
                .iter_mut()
                .zip(weights)
                .for_each(|(sample, weights)| sample.extend(&weighted_sums(weights, &running)));
        }
        samples.iter_mut().map(|sample| sample.quantile(run.confidence)).fold(0.0, f64::max)
    };
    Ok(PercentileBound {
        share,
        estimate,
        upper: solve(&mut drawn, log(estimate), BOUND_TOLERANCE).ok_or_else(unbounded)?,
    })
}
