//! Corrects the quantiles of one cut set's draws by the mean bias of the draws that lie nearest to them.

use super::bias::{Bias, Side, Workspace};
use super::input::Inputs;
use super::picked::Picked;
use crate::context::Effort;
use crate::error::Result;
use crate::life::{hazard, unreliability};
use crate::numeric::batch::{Batch, LANES};
use crate::numeric::fast::at_most;
use crate::numeric::normal;
use crate::numeric::order::{self, OrderStatistics, mean_and_sd};
use crate::numeric::random::{self, Draws, Stream};
use crate::structure::Program;
use libm::{exp, hypot};

/// The bias is worked out at these confidences. It is interpolated between them, and held beyond them.
const KNOTS: [f64; 7] = [0.2, 0.5, 0.8, 0.9, 0.95, 0.99, 0.999];
/// The draws nearest a quantile: this share of all on either side, or what lies beyond it if that is less.
const NEAREST: f64 = 0.008;
const FEWEST_NEAREST: usize = 2;

/// A quantile, between the values at which the weight of a draw has fallen to 0. Weights that fall steadily keep the
/// bound continuous in the mission time and in the data.
#[derive(Default)]
struct Window([f64; 3]);

impl Window {
    /// The places of the `values` that lie within it, each after its weight.
    fn within(&self, values: &[f64]) -> Vec<(f64, usize)> {
        const BLOCK: usize = 256;
        let [low, centre, high] = self.0;
        let (least, span) = (low.to_bits(), high.to_bits() - low.to_bits());
        let mut found = Vec::with_capacity(BLOCK);
        for (block, values) in values.chunks(BLOCK).enumerate() {
            // A test of each draw would often be guessed wrong.
            let (mut places, mut count) = ([0_u8; BLOCK], 0);
            for (place, value) in values.iter().enumerate() {
                places[count % BLOCK] = place as u8;
                count += usize::from(value.abs().to_bits().wrapping_sub(least) <= span);
            }
            for &place in &places[..count] {
                let value = values[usize::from(place)];
                let weight = at_most((value - low) / (centre - low), (high - value) / (high - centre));
                let weight = if value == centre { 1.0 } else { weight };
                if weight > 0.0 {
                    found.push((weight, block * BLOCK + usize::from(place)));
                }
            }
        }
        found
    }
}

/// The draws nearest the quantile at one of [`KNOTS`].
#[derive(Default)]
struct Knot {
    window: Window,
    /// The most that it takes, for each draw that it is shown. Equal draws may fill a window far beyond its reach.
    share: f64,
    /// The most in one chunk, which limits both work and memory.
    most: usize,
    weights: Vec<f64>,
    /// They are corrected when first needed.
    waiting: Vec<Picked>,
    /// The shift of each that has been, and their weighted slopes.
    shifts: Vec<f64>,
    slopes: Vec<f64>,
    summary: Option<Summary>,
}

impl Knot {
    /// Takes its draws of one chunk, which brings the draws shown to `shown`, and gives their numbers.
    fn choose(&mut self, system: &[f64], shown: usize) -> Vec<usize> {
        let most = ((self.share * shown as f64).ceil() as usize).min(self.most).max(2 * FEWEST_NEAREST);
        let mut nearest = self.window.within(system);
        nearest.truncate(most.saturating_sub(self.weights.len()));
        self.weights.extend(nearest.iter().map(|(weight, _)| weight));
        nearest.into_iter().map(|(_, draw)| draw).collect()
    }

    fn hold(&mut self, program: &Program, draw: usize, chances: &[Vec<f64>], place: usize) {
        match self.waiting.last_mut() {
            Some(picked) if !picked.is_full() => picked.push(program, draw, chances, place),
            _ => self.waiting.push(Picked::new(program, draw, chances, place)),
        }
        self.summary = None;
    }

    fn summary(&mut self, bias: &Bias) -> Summary {
        let Self { weights, waiting, shifts, slopes, summary, .. } = self;
        *summary.get_or_insert_with(|| {
            let mut work = Workspace::default();
            slopes.resize(bias.spreads().len(), 0.0);
            for (picked, weights) in std::mem::take(waiting).iter().zip(weights[shifts.len()..].chunks(LANES)) {
                shifts.extend_from_slice(&bias.shifts(picked, &mut work)[..weights.len()]);
                for (total, slope) in slopes.iter_mut().zip(&work.slopes) {
                    for (weight, slope) in weights.iter().zip(slope) {
                        *total += weight * slope;
                    }
                }
            }
            let total: f64 = weights.iter().sum();
            let shares = || weights.iter().zip(&*shifts).map(|(weight, shift)| (weight / total, shift));
            let ln_ratio: f64 = shares().map(|(share, shift)| share * shift).sum();
            let variance: f64 = shares().map(|(share, shift)| (share * (shift - ln_ratio)).powi(2)).sum();
            let leader = (0..slopes.len()).max_by(|&a, &b| slopes[a].total_cmp(&slopes[b])).unwrap_or(0);
            Summary { ln_ratio, error: variance.sqrt(), leader }
        })
    }
}

/// One component's values in some draws of a chunk.
type ValuesAt<'a> = &'a dyn Fn(usize, &[usize]) -> Result<Vec<f64>>;

/// Shows the knots one chunk, in which `program` gave `system`.
fn show(knots: &mut [Option<Knot>], program: &Program, system: &[f64], shown: usize, values: ValuesAt) -> Result<()> {
    let chosen: Vec<Vec<usize>> = knots.iter_mut().flatten().map(|knot| knot.choose(system, shown)).collect();
    let (draws, mut place) = (chosen.concat(), 0);
    if draws.is_empty() {
        return Ok(());
    }
    let chances = (0..program.components).map(|part| values(part, &draws)).collect::<Result<Vec<_>>>()?;
    for (knot, chosen) in knots.iter_mut().flatten().zip(chosen) {
        for draw in chosen {
            knot.hold(program, draw, &chances, place);
            place += 1;
        }
    }
    Ok(())
}

/// What standby groups cost has limited the draws already.
fn work_of(program: &Program) -> usize {
    program.cost() - program.standby_cost()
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
    /// The system's first draws, in their order.
    first_chunks: Vec<Draws>,
    /// Each is made when first needed.
    knots: [Option<Knot>; KNOTS.len()],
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
    /// For the system's draws with one more failure in each of `members`. `None` if they have no bias.
    pub fn new(inputs: &Inputs, members: &[usize], side: Side, first_chunks: Vec<Draws>) -> Result<Option<Self>> {
        let with =
            |bias| Self { bias, side, first_chunks, knots: Default::default(), centring: None, leaders: Vec::new() };
        Ok(Bias::new(&inputs.program, inputs.spreads(members)?, side).map(with))
    }

    /// Takes in one more chunk of a longer run, so that it need not be drawn again. `shown` is the draws so far.
    pub fn follow(&mut self, program: &Program, slots: &[Batch], stream: Stream, shown: usize) -> Result<()> {
        self.leaders.clear();
        let system = slots[program.result].spread_over(stream.len);
        show(&mut self.knots, program, &system, shown, &|part, draws| Ok(slots[part].at_each(draws)))
    }

    /// Goes over the draws again for these knots. The first time, it finds the centring too.
    fn gather(
        &mut self,
        inputs: &Inputs,
        members: &[usize],
        sample: &mut OrderStatistics,
        knots: &[usize],
    ) -> Result<()> {
        let (program, spreads, draws) = (&inputs.program, self.bias.spreads(), sample.len());
        let open = |&knot: &usize| {
            let rank = (self.side.share_under(KNOTS[knot]) * draws as f64) as usize;
            let reach = (NEAREST.min(1.0 - KNOTS[knot]) * draws as f64) as usize;
            let most = inputs.budget.affords(Effort::Routine, work_of(program));
            let reach = reach.min(most / 2).max(FEWEST_NEAREST);
            let ranks = [rank.saturating_sub(reach), rank, rank + reach];
            let window = Window(ranks.map(|rank| sample.at(rank.min(draws - 1))));
            let share = (2 * reach + 1) as f64 / draws as f64;
            Knot { window, share, most, ..Knot::default() }
        };
        let mut opened: Vec<Option<Knot>> = knots.iter().map(open).map(Some).collect();
        // For centring, the smooth components are held at their estimates. With one count it never acts.
        let counts = spreads.iter().filter(|spread| !spread.is_smooth() && spread.count_variance() > 0.0).count();
        let is_centred = self.centring.is_none() && self.side == Side::Cautious && counts > 1;
        let (estimates, mut medians) = (if is_centred { inputs.estimates() } else { Vec::new() }, Vec::new());
        for (chunk, stream) in random::chunks(inputs.seed, draws).enumerate() {
            let (drawn, known) = (inputs.program_for(stream, members)?, self.first_chunks.get(chunk));
            let slots = if is_centred || known.is_none() { inputs.values(stream, members)? } else { Vec::new() };
            let run = || drawn.run(slots.clone())[program.result].spread_over(stream.len);
            show(
                &mut opened,
                &drawn,
                &known.cloned().unwrap_or_else(run),
                draws,
                &|part, chosen| match slots.get(part) {
                    Some(values) => Ok(values.at_each(chosen)),
                    None => inputs.value_at(stream, part, members.contains(&part), chosen),
                },
            )?;
            if is_centred && (medians.is_empty() || stream.len == random::CHUNK) {
                let held = |(part, values): (usize, &Batch)| {
                    if spreads[part].is_smooth() { Batch::Same(estimates[part]) } else { values.clone() }
                };
                let slots = drawn.drawn(Vec::new()).run(slots.iter().enumerate().map(held).collect());
                medians.push(order::median(&slots[program.result].spread_over(stream.len)));
            }
        }
        if is_centred {
            self.centring = Some(centring(mean_and_sd(&medians).0, inputs.centre()?));
        }
        knots.iter().zip(opened).for_each(|(&place, knot)| self.knots[place] = knot);
        Ok(())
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
        let unseen = (0..KNOTS.len()).filter(|&knot| self.knots[knot].is_none());
        let (unseen, is_wanted) =
            (unseen.collect::<Vec<_>>(), |knot: &usize| weights.iter().any(|wanted| wanted.0 == *knot));
        if unseen.iter().any(is_wanted) {
            // Most runs ask for one confidence. A second, or draws that are dear to go over, take all the knots at once.
            let is_sparing = unseen.len() == KNOTS.len()
                && sample.len() <= inputs.budget.affords(Effort::Routine, inputs.program.cost());
            let knots: Vec<usize> = unseen.into_iter().filter(|knot| !is_sparing || is_wanted(knot)).collect();
            self.gather(inputs, members, sample, &knots)?;
        }
        let summary = |(knot, weight): (usize, f64)| Some((self.knots[knot].as_mut()?.summary(&self.bias), weight));
        Ok(weights.into_iter().filter_map(summary).collect())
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
