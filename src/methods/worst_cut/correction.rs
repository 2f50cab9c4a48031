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
/// Draws times the program's cost, up to which they are still kept when the correction goes over them.
const CHEAP_WORK: usize = 1_000_000;

/// A quantile, between the values at which the weight of a draw has fallen to 0. Weights that fall steadily keep the
/// bound continuous in the mission time and in the data.
struct Window([f64; 3]);

impl Window {
    fn weight(&self, value: f64) -> Option<f64> {
        let [low, centre, high] = self.0;
        // One test that nearly always fails, where two would each be guessed wrong.
        if value.to_bits().wrapping_sub(low.to_bits()) > high.to_bits() - low.to_bits() && value != centre {
            return None;
        } else if value == centre {
            return Some(1.0);
        }
        (low < value && value < high).then(|| ((value - low) / (centre - low)).min((high - value) / (high - centre)))
    }
}

/// The draws nearest the quantile at one of [`KNOTS`].
enum Knot {
    Unseen,
    /// Each is its weight, the program for it, and every component's unreliability.
    Gathered(Vec<(f64, Program, Vec<f64>)>),
    Summed(Summary),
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
    /// It goes by this many of the first draws, and would take no more than `most`.
    draws: usize,
    most: usize,
    /// The hazard that [`centring`] adds, if it acts.
    centring: Option<f64>,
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
    /// For `draws` draws of the system with one more failure in each of `members`. `None` if they have no bias.
    pub fn new(inputs: &Inputs, members: &[usize], draws: usize, side: Side) -> Result<Option<Self>> {
        let program = &inputs.program;
        // What standby groups cost has limited the draws already.
        let most = ((MOST_WORK / (program.cost() - program.standby_cost())) as f64 / NEAREST) as usize;
        let (most, knots) = (most.max(1).next_multiple_of(random::CHUNK), KNOTS.map(|_| Knot::Unseen).into());
        let with = |bias| Self { bias, side, knots, draws: draws.min(most), most, centring: None, leaders: Vec::new() };
        Ok(Bias::new(program, inputs.spreads(members)?, side).map(with))
    }

    /// Whether a larger sample would give it more draws to go by.
    pub fn wants_more_draws(&self) -> bool {
        self.draws < self.most
    }

    /// Goes over the draws again for these knots. The first time, it finds the centring too.
    fn gather(
        &mut self,
        inputs: &Inputs,
        members: &[usize],
        sample: &mut OrderStatistics,
        knots: &[usize],
    ) -> Result<()> {
        let (program, spreads, all) = (&inputs.program, self.bias.spreads(), sample.len());
        let reach =
            |knot: usize, draws: usize| ((NEAREST.min(1.0 - KNOTS[knot]) * draws as f64) as usize).max(FEWEST_NEAREST);
        let open = |&knot: &usize| {
            let rank = (self.side.share_under(KNOTS[knot]) * all as f64) as usize;
            let reach = reach(knot, all).max(FEWEST_NEAREST * all / self.draws);
            let ranks = [rank.saturating_sub(reach), rank, rank + reach];
            // Equal draws may fill a window far beyond its reach.
            (Window(ranks.map(|rank| sample.at(rank.min(all - 1)))), 2 * reach * self.draws / all + 1, Vec::new())
        };
        let mut windows: Vec<_> = knots.iter().map(open).collect();
        // For centring, the smooth components are held at their estimates. With one count it never acts.
        let counts = spreads.iter().filter(|spread| !spread.is_smooth() && spread.count_variance() > 0.0).count();
        let is_centred = self.centring.is_none() && self.side == Side::Cautious && counts > 1;
        let (estimates, mut medians) = (if is_centred { inputs.estimates() } else { Vec::new() }, Vec::new());
        for (chunk, stream) in random::chunks(inputs.seed, all).enumerate() {
            // A narrow window may have had no draw among the first.
            if chunk * random::CHUNK >= self.draws && windows.iter().all(|(.., found)| !found.is_empty()) {
                break;
            }
            let drawn = inputs.program_for(stream, members)?;
            let slots = drawn.run(inputs.values(stream, members)?);
            let (components, values) = (&slots[..program.components], slots[program.result].spread_over(stream.len));
            for (window, room, found) in &mut windows {
                let nearest =
                    values.iter().enumerate().filter_map(|(draw, &value)| Some((window.weight(value)?, draw)));
                let of_components = |(weight, draw)| {
                    (weight, drawn.of_draw(draw), components.iter().map(|values| values.at(draw)).collect())
                };
                found.extend(nearest.take(*room - found.len()).map(of_components));
            }
            if is_centred && (medians.is_empty() || stream.len == random::CHUNK) {
                let held = |(part, values): (usize, &Batch)| {
                    if spreads[part].is_smooth() { Batch::Same(estimates[part]) } else { values.clone() }
                };
                let slots = drawn.drawn(Vec::new()).run(components.iter().enumerate().map(held).collect());
                medians.push(order::median(&slots[program.result].spread_over(stream.len)));
            }
        }
        if is_centred {
            self.centring = Some(centring(mean_and_sd(&medians).0, inputs.centre()?));
        }
        knots.iter().zip(windows).for_each(|(&knot, (.., found))| self.knots[knot] = Knot::Gathered(found));
        Ok(())
    }

    fn summed(&self, draws: &[(f64, Program, Vec<f64>)]) -> Summary {
        let total: f64 = draws.iter().map(|(weight, ..)| weight).sum();
        let (mut shifts, mut slopes) = (Vec::with_capacity(draws.len()), vec![0.0; self.bias.spreads().len()]);
        for (weight, program, draw) in draws {
            let shift = self.bias.shift(program, draw);
            shifts.push((weight / total, shift.ln_ratio));
            slopes.iter_mut().zip(shift.slopes).for_each(|(total, slope)| *total += weight * slope);
        }
        let ln_ratio: f64 = shifts.iter().map(|(share, ln_ratio)| share * ln_ratio).sum();
        let variance: f64 = shifts.iter().map(|(share, each)| (share * (each - ln_ratio)).powi(2)).sum();
        let leader = (0..slopes.len()).max_by(|&a, &b| slopes[a].total_cmp(&slopes[b])).unwrap_or(0);
        Summary { ln_ratio, error: variance.sqrt(), leader }
    }

    /// The knots on either side of `confidence`, each with its weight.
    fn neighbours(
        &mut self,
        inputs: &Inputs,
        members: &[usize],
        sample: &mut OrderStatistics,
        confidence: f64,
    ) -> Result<Vec<(Summary, f64)>> {
        let above = KNOTS.partition_point(|&knot| knot < confidence).min(KNOTS.len() - 1);
        let weights = if above == 0 || confidence >= KNOTS[above] {
            vec![(above, 1.0)]
        } else {
            let [low, score, high] = [KNOTS[above - 1], confidence, KNOTS[above]].map(normal::quantile);
            vec![(above - 1, (high - score) / (high - low)), (above, (score - low) / (high - low))]
        };
        let unseen = (0..KNOTS.len()).filter(|&knot| matches!(self.knots[knot], Knot::Unseen));
        let (unseen, is_wanted) =
            (unseen.collect::<Vec<_>>(), |knot: &usize| weights.iter().any(|wanted| wanted.0 == *knot));
        if unseen.iter().any(is_wanted) {
            // Most runs ask for one confidence. A second, or draws that are dear to go over, take all the knots at once.
            let is_sparing = unseen.len() == KNOTS.len() && self.draws * inputs.program.cost() <= CHEAP_WORK;
            let knots: Vec<usize> = unseen.into_iter().filter(|knot| !is_sparing || is_wanted(knot)).collect();
            self.gather(inputs, members, sample, &knots)?;
        }
        let mut neighbours = Vec::new();
        for (knot, weight) in weights {
            if let Knot::Gathered(draws) = &self.knots[knot] {
                self.knots[knot] = Knot::Summed(self.summed(draws));
            }
            if let Knot::Summed(summary) = self.knots[knot] {
                neighbours.push((summary, weight));
            }
        }
        Ok(neighbours)
    }

    /// The system's unreliability if `leader` were at its own limit and every other component perfect.
    fn with_only(&mut self, inputs: &Inputs, members: &[usize], leader: usize, draws: usize, p: f64) -> Result<f64> {
        self.leaders.retain(|(_, sample)| sample.len() == draws);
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
        let (quantile, neighbours) =
            (sample.quantile(p).min(1.0), self.neighbours(inputs, members, sample, confidence)?);
        let centring = self.centring.unwrap_or(0.0);
        let blended =
            |value: fn(&Summary) -> f64| neighbours.iter().map(|(knot, weight)| weight * value(knot)).sum::<f64>();
        let factor = exp(blended(|knot| knot.ln_ratio));
        let mut value = moved(quantile, factor, centring);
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
        Ok(Limit { value, error, quantile, factor, centring })
    }
}
