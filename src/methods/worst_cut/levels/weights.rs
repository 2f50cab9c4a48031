//! Counts the tests of entangled blocks, by weighting each draw of the components by the tests' likelihood.

use crate::context::Effort;
use crate::error::Result;
use crate::evidence::PassFail;
use crate::methods::worst_cut::input::Inputs;
use crate::numeric::{fast, random};

/// Draws are added until they are worth this share of those asked for, up to this many times as many, and to this many
/// draws times the cost of the programs.
const WORTH: f64 = 0.5;
const MOST_TIMES: usize = 100;
/// If they are still worth fewer draws than this, or than a tenth of those asked for, the tests count for less.
const LEAST_WORTH: f64 = 500.0;
const MOST_HALVINGS: usize = 40;

/// An entangled block, whose inputs are those of the level round it.
pub struct Entangled {
    pub inputs: Inputs,
    pub counts: PassFail,
    /// The members of its own worst cut set.
    pub worst_cut: Vec<usize>,
}

/// The level's unreliabilities in rising order, each with the share of the weight up to it.
pub struct WeightedDraws {
    values: Vec<(f64, f64)>,
    /// Kish's effective number of draws.
    worth: f64,
    pub draws: usize,
    /// The share of the tests' trials that counted.
    pub counted_share: f64,
}

/// `draws` are each a value and its log-likelihood, of which `share` counts.
fn weights(draws: &[(f64, f64)], share: f64) -> (Vec<f64>, f64) {
    let top = draws.iter().map(|draw| draw.1).fold(f64::MIN, f64::max);
    let weights: Vec<f64> = draws.iter().map(|draw| fast::exp(share * (draw.1 - top))).collect();
    let worth = weights.iter().sum::<f64>().powi(2) / weights.iter().map(|weight| weight * weight).sum::<f64>();
    (weights, worth)
}

impl WeightedDraws {
    /// With one more failure in each member of `cut`.
    pub fn new(level: &Inputs, blocks: &[Entangled], cut: &[usize], asked: usize) -> Result<Self> {
        // Where `cut` cannot stop a block, one of its failures is charged to its own worst cut set, so that parts which never
        // failed can explain it. Elsewhere that would take blame from `cut`.
        let mut in_cut = vec![0.0; level.each.len()];
        cut.iter().for_each(|&member| in_cut[member] = 0.5);
        let (mut members, mut tests) = (cut.to_vec(), Vec::new());
        for Entangled { counts, worst_cut, inputs } in blocks {
            let worst_cut = if inputs.program.unreliability(&in_cut) > 0.0 { &[][..] } else { worst_cut };
            let is_new = !worst_cut.is_empty() && worst_cut.iter().all(|member| !members.contains(member));
            tests.push(PassFail { failures: counts.failures - f64::from(counts.failures > 0.0 && is_new), ..*counts });
            members.extend(worst_cut.iter().filter(|_| counts.failures > 0.0));
        }
        let cost = level.program.cost() + blocks.iter().map(|block| block.inputs.program.cost()).sum::<usize>();
        let (mut draws, mut enough) = (Vec::new(), asked);
        for stream in
            random::chunks(level.seed, (MOST_TIMES * asked).min(level.budget.affords(Effort::Extra, cost)).max(asked))
        {
            let run = |inputs: &Inputs| -> Result<_> {
                let slots = inputs.program_for(stream, &members)?.run(inputs.values(stream, &members)?);
                Ok(slots[inputs.program.result].spread_over(stream.len))
            };
            let first = draws.len();
            draws.extend(run(level)?.iter().map(|&value| (value, 0.0)));
            for (block, PassFail { trials, failures }) in blocks.iter().zip(&tests) {
                for (draw, &chance) in draws[first..].iter_mut().zip(run(&block.inputs)?.iter()) {
                    let chance = chance.clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON);
                    draw.1 += failures * fast::ln(chance) - (trials - failures) * fast::hazard(chance);
                }
            }
            if draws.len() >= enough {
                if weights(&draws, 1.0).1 >= WORTH * asked as f64 {
                    break;
                }
                enough *= 2;
            }
        }
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut shares = std::iter::successors(Some(1.0), |share| Some(0.5 * share)).take(MOST_HALVINGS);
        let least = LEAST_WORTH.min(0.1 * asked as f64);
        let counted_share = shares.find(|&share| weights(&draws, share).1 >= least).unwrap_or(0.0);
        let (weights, worth) = weights(&draws, counted_share);
        let (total, mut below) = (weights.iter().sum::<f64>(), 0.0);
        let ranked = |(draw, weight): (&(f64, f64), f64)| {
            below += weight / total;
            (draw.0, below)
        };
        Ok(Self { values: draws.iter().zip(weights).map(ranked).collect(), worth, draws: draws.len(), counted_share })
    }

    pub fn worth(&self) -> usize {
        self.worth as usize
    }

    pub fn quantile(&self, p: f64) -> f64 {
        let place = self.values.partition_point(|&(_, below)| below < p * (1.0 + 1.0 / self.worth));
        self.values[place.min(self.values.len() - 1)].0.min(1.0)
    }

    pub fn quantile_error(&self, p: f64) -> f64 {
        let error = (p * (1.0 - p) / self.worth).sqrt();
        0.25 * (self.quantile(p + 2.0 * error) - self.quantile(p - 2.0 * error))
    }
}
