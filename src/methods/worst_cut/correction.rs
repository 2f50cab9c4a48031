//! Corrects the quantiles of one cut set's draws by the mean bias of the draws that lie nearest to them.

use super::bias::{Bias, Side};
use super::input::Inputs;
use crate::error::Result;
use crate::life::{hazard, unreliability};
use crate::numeric::batch::Batch;
use crate::numeric::order::{self, OrderStatistics, mean_and_sd};
use crate::numeric::{normal, random};
use crate::structure::Program;
use libm::{exp, hypot};

/// The bias is worked out at these confidences. It is interpolated between them, and held beyond them.
const KNOTS: [f64; 7] = [0.2, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999];
/// The draws nearest a quantile: this share of all on either side, or what lies beyond it if that is less.
const NEAREST: f64 = 0.008;
const FEWEST_NEAREST: usize = 2;
/// Draws times the program's cost at one knot, which limits both time and memory.
const MOST_WORK: usize = 100_000;

/// A quantile, between the values at which the weight of a draw has fallen to 0. Weights that fall steadily keep the
/// bound continuous in the mission time and in the data.
struct Window([f64; 3]);

impl Window {
    fn weight(&self, value: f64) -> Option<f64> {
        let [low, centre, high] = self.0;
        if value == centre {
            return Some(1.0);
        }
        (low < value && value < high).then(|| ((value - low) / (centre - low)).min((high - value) / (high - centre)))
    }
}

/// The draws nearest the quantile at one of [`KNOTS`].
struct Knot {
    /// Each is its weight, the program for it, and every component's unreliability.
    draws: Vec<(f64, Program, Vec<f64>)>,
    summary: Option<Summary>,
}

#[derive(Clone, Copy)]
struct Summary {
    ln_ratio: f64,
    error: f64,
    /// The component that matters most there.
    leader: usize,
}

pub struct Correction {
    bias: Bias,
    side: Side,
    knots: Vec<Knot>,
    /// The hazard that [`centring`] adds.
    centring: f64,
    /// The draws of the leaders, made when first needed.
    leaders: Vec<(usize, OrderStatistics)>,
}

/// A limit on unreliability, with the steps that led to it.
#[derive(Clone, Copy, Default)]
pub struct Limit {
    pub value: f64,
    pub error: f64,
    /// Of the draws as they were.
    pub quantile: f64,
    /// What the correction multiplied the cumulative hazard by, and what centring added to it.
    pub factor: f64,
    pub centring: f64,
}

/// The draws of f failures in n trials average f/(n + 1). One extra failure makes up for that in one cut set, but not in
/// a long chain of redundant blocks. So the draws' median is never left on the good side of the unbiased estimate, and
/// this is the hazard that it takes to move it there.
pub fn centring(median: f64, estimate: f64) -> f64 {
    if median < estimate { hazard(estimate.min(1.0)) - hazard(median) } else { 0.0 }
}

/// `limit` with its cumulative hazard multiplied by `factor`, and `added` added.
pub fn moved(limit: f64, factor: f64, added: f64) -> f64 {
    if limit >= 1.0 || (factor, added) == (1.0, 0.0) { limit } else { unreliability(factor * hazard(limit) + added) }
}

impl Correction {
    /// `sample` holds the system's draws with one more failure in each of `members`. `None` if they have no bias.
    pub fn new(inputs: &Inputs, members: &[usize], sample: &mut OrderStatistics, side: Side) -> Result<Option<Self>> {
        let program = &inputs.program;
        let Some(bias) = Bias::new(program, inputs.spreads(members)?, side) else { return Ok(None) };
        let spreads = bias.spreads();
        // What standby groups cost has limited the draws already.
        let (draws, cost) = (sample.len(), program.cost() - program.standby_cost());
        let reach =
            |knot: f64| ((NEAREST.min(1.0 - knot) * draws as f64) as usize).min(MOST_WORK / cost).max(FEWEST_NEAREST);
        let windows = KNOTS.map(|knot| {
            let rank = (side.share_under(knot) * draws as f64) as usize;
            Window(
                [rank.saturating_sub(reach(knot)), rank, rank + reach(knot)].map(|rank| sample.at(rank.min(draws - 1))),
            )
        });
        // Equal draws may fill a window far beyond its reach.
        let room = KNOTS.map(|knot| 2 * reach(knot) + 1);
        let mut knots: Vec<Knot> = KNOTS.iter().map(|_| Knot { draws: Vec::new(), summary: None }).collect();
        // For centring, the smooth components are held at their estimates. With one count it never acts.
        let is_held = |part: usize| spreads[part].is_smooth();
        let counts = spreads.iter().filter(|spread| !spread.is_smooth() && spread.count_variance() > 0.0).count();
        let (estimates, mut medians) = (inputs.estimates(), Vec::new());
        for stream in random::chunks(inputs.seed, draws) {
            let drawn = inputs.program_for(stream, members)?;
            let slots = drawn.run(inputs.values(stream, members)?);
            let (components, values) = (&slots[..program.components], slots[program.result].spread_over(stream.len));
            for ((knot, window), &room) in knots.iter_mut().zip(&windows).zip(&room) {
                let nearest =
                    values.iter().enumerate().filter_map(|(draw, &value)| Some((window.weight(value)?, draw)));
                let of_components = |(weight, draw)| {
                    (weight, drawn.of_draw(draw), components.iter().map(|values| values.at(draw)).collect())
                };
                knot.draws.extend(nearest.take(room - knot.draws.len()).map(of_components));
            }
            if side == Side::Cautious && counts > 1 && (medians.is_empty() || stream.len == random::CHUNK) {
                let held = |(part, values): (usize, &Batch)| {
                    if is_held(part) { Batch::Same(estimates[part]) } else { values.clone() }
                };
                let slots = drawn.drawn(Vec::new()).run(components.iter().enumerate().map(held).collect());
                medians.push(order::median(&slots[program.result].spread_over(stream.len)));
            }
        }
        let centring = if medians.is_empty() { 0.0 } else { centring(mean_and_sd(&medians).0, inputs.centre()?) };
        Ok(Some(Self { bias, side, knots, centring, leaders: Vec::new() }))
    }

    fn summary(&mut self, knot: usize) -> Summary {
        let Knot { draws, summary } = &mut self.knots[knot];
        *summary.get_or_insert_with(|| {
            let total: f64 = draws.iter().map(|(weight, ..)| weight).sum();
            let (mut shifts, mut slopes) = (Vec::new(), vec![0.0; self.bias.spreads().len()]);
            for (weight, program, draw) in std::mem::take(draws) {
                let shift = self.bias.shift(&program, &draw);
                shifts.push((weight / total, shift.ln_ratio));
                slopes.iter_mut().zip(shift.slopes).for_each(|(total, slope)| *total += weight * slope);
            }
            let ln_ratio: f64 = shifts.iter().map(|(share, ln_ratio)| share * ln_ratio).sum();
            let variance: f64 = shifts.iter().map(|(share, each)| (share * (each - ln_ratio)).powi(2)).sum();
            let leader = (0..slopes.len()).max_by(|&a, &b| slopes[a].total_cmp(&slopes[b])).unwrap_or(0);
            Summary { ln_ratio, error: variance.sqrt(), leader }
        })
    }

    /// The knots on either side of `confidence`, each with its weight.
    fn neighbours(&mut self, confidence: f64) -> Vec<(Summary, f64)> {
        let above = KNOTS.partition_point(|&knot| knot < confidence).min(KNOTS.len() - 1);
        if above == 0 || confidence >= KNOTS[above] {
            return vec![(self.summary(above), 1.0)];
        }
        let [low, score, high] = [KNOTS[above - 1], confidence, KNOTS[above]].map(normal::quantile);
        let weight = (score - low) / (high - low);
        vec![(self.summary(above - 1), 1.0 - weight), (self.summary(above), weight)]
    }

    /// The system's unreliability if `leader` were at its own limit and every other component perfect.
    fn with_only(&mut self, inputs: &Inputs, members: &[usize], leader: usize, draws: usize, p: f64) -> Result<f64> {
        let place = self.leaders.iter().position(|(known, _)| *known == leader).unwrap_or(self.leaders.len());
        if place == self.leaders.len() {
            let mut sample = OrderStatistics::with_capacity(draws);
            for stream in random::chunks(inputs.seed, draws) {
                sample.extend(&inputs.value(stream, leader, members.contains(&leader))?.spread_over(stream.len));
            }
            self.leaders.push((leader, sample));
        }
        let mut chances = vec![0.0; inputs.each.len()];
        chances[leader] = self.leaders[place].1.quantile(p);
        Ok(inputs.program.unreliability(&chances))
    }

    pub fn limit(
        &mut self,
        inputs: &Inputs,
        members: &[usize],
        sample: &mut OrderStatistics,
        confidence: f64,
    ) -> Result<Limit> {
        let p = self.side.share_under(confidence);
        let (quantile, neighbours) = (sample.quantile(p).min(1.0), self.neighbours(confidence));
        let blended =
            |value: fn(&Summary) -> f64| neighbours.iter().map(|(knot, weight)| weight * value(knot)).sum::<f64>();
        let factor = exp(blended(|knot| knot.ln_ratio));
        let mut value = moved(quantile, factor, self.centring);
        // A system is never called better than one of its parts in series.
        let is_lifted = self.side == Side::Cautious && factor < 1.0;
        for (knot, _) in neighbours.iter().filter(|_| is_lifted) {
            value = value.max(self.with_only(inputs, members, knot.leader, sample.len(), p)?);
        }
        let of_quantile = sample.quantile_error(p);
        let error = if quantile < 1.0 {
            (1.0 - value)
                * factor
                * hypot(of_quantile / (1.0 - quantile), hazard(quantile) * blended(|knot| knot.error))
        } else {
            of_quantile
        };
        Ok(Limit { value, error, quantile, factor, centring: self.centring })
    }
}
