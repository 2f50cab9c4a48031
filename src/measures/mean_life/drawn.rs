//! The mean life of each draw, and the correction of their quantile.
//!
//! Mean life is convex in redundant parts' lives and in a spread, so the draws' median m lies above c, the mean life
//! with every part at its median. The estimate has that bias once, and the draws about it have it again. So, as in
//! Efron's bias-corrected interval, the level moves by twice z₀, the normal score of the share of draws above c.

use super::integral::{self, drawn_reliability};
use super::system::{PartLife, Source, SystemLives};
use crate::error::Result;
use crate::life::LifeDraws;
use crate::numeric::batch::Batch;
use crate::numeric::normal;
use crate::numeric::order::{self, OrderStatistics, mean_and_sd};
use crate::numeric::random::{self, Stream};
use libm::{exp, hypot, log};

/// The draws that the nodes are fitted to.
const PILOT_DRAWS: usize = 48;
/// The bound is at most the plain quantile times (c/m) to this power. It holds where the shifted level would run off
/// the draws, or they have a very long tail. It was chosen by simulation, on parallel groups of up to ten parts.
const RATIO_POWER: f64 = 1.5;
/// A larger m/c comes of shapes drawn near 0 from two or three lives, and says nothing of the short draws.
const LARGEST_RATIO: f64 = 10.0;
/// With fewer chunks than this, their scatter does not show the correction's own error.
const FEWEST_CHUNKS: usize = 4;

/// A draw's mean is taken as infinite if more than this share of it lies where the integral is cut off: at a
/// reliability too small to keep its digits, or a time beyond all sense. It keeps its finite value, which is too low.
const ENDLESS_SHARE: f64 = 0.1;
const LOST_RELIABILITY: f64 = 1e-10;
const ENDLESS_TIME: f64 = 1e200;

/// ln(m/c), and the share of the draws above c.
#[derive(Clone, Copy)]
struct Bias {
    ln_ratio: f64,
    share_above: f64,
}

/// The draws with one more failure in each member of a cut set.
pub struct DrawnCut {
    members: Vec<usize>,
    means: OrderStatistics,
    /// How many of the means are infinite.
    endless: usize,
    /// One for each chunk. `None` where the plain quantile is wanted.
    biases: Option<Vec<Bias>>,
}

impl DrawnCut {
    pub fn new(members: Vec<usize>, is_corrected: bool) -> Self {
        Self { members, means: OrderStatistics::default(), endless: 0, biases: is_corrected.then(Vec::new) }
    }

    fn corrected(&mut self, confidence: f64, bias: Bias) -> (f64, f64) {
        let level = normal::cdf(-normal::quantile(confidence) - 2.0 * normal::quantile(bias.share_above.max(0.5)));
        let factor = exp(-RATIO_POWER * bias.ln_ratio.clamp(0.0, log(LARGEST_RATIO)));
        let mut at = |level, factor| (factor * self.means.quantile(level), factor * self.means.quantile_error(level));
        let (shifted, scaled) = (at(level, 1.0), at(1.0 - confidence, factor));
        if shifted.0 < scaled.0 { shifted } else { scaled }
    }

    /// The lower limit and its simulation error.
    pub fn lower(&mut self, confidence: f64) -> (f64, f64) {
        if self.endless as f64 >= confidence * self.means.len() as f64 {
            return (f64::INFINITY, 0.0);
        }
        let Some(biases) = self.biases.clone() else {
            return self.corrected(confidence, Bias { ln_ratio: 0.0, share_above: 0.5 });
        };
        let average = |value: fn(&Bias) -> f64| biases.iter().map(value).sum::<f64>() / biases.len() as f64;
        let bias = Bias { ln_ratio: average(|bias| bias.ln_ratio), share_above: average(|bias| bias.share_above) };
        let (limit, of_quantile) = self.corrected(confidence, bias);
        if biases.len() < FEWEST_CHUNKS {
            return (limit, hypot(of_quantile, of_quantile));
        }
        let limits: Vec<f64> = biases.iter().map(|&bias| self.corrected(confidence, bias).0).collect();
        (limit, hypot(of_quantile, mean_and_sd(&limits).1 / (limits.len() as f64).sqrt()))
    }
}

/// One chunk of one part's draws.
enum PartDraws<'a> {
    /// With the σ of each, if the system needs that.
    Lives(Box<dyn LifeDraws + 'a>, Option<Batch>),
    Switch(Batch),
}

/// A part's draws at one age, and its drawn σ.
#[derive(Clone)]
struct Drawn {
    values: Batch,
    sigmas: Option<Batch>,
}

fn median(values: &Batch) -> f64 {
    match values {
        Batch::Same(value) => *value,
        Batch::Each(values) => order::median(values),
    }
}

impl<'a> PartDraws<'a> {
    fn new(life: &'a PartLife, stream: Stream, needs_shape: bool) -> Result<Self> {
        let stream = stream.named(life.key);
        Ok(match &life.source {
            Source::Lives(confidence) => {
                let draws = confidence.draw(stream);
                let sigmas = needs_shape.then(|| draws.sigmas()).flatten();
                Self::Lives(draws, sigmas.map(Batch::from))
            }
            Source::Switch(confidence, extra) => Self::Switch(match confidence.certain(*extra) {
                Some(chance) => Batch::Same(chance),
                None => Batch::Each(confidence.draw(stream, *extra)?),
            }),
        })
    }

    /// The draws, and their median as one draw.
    fn at(&self, age: f64) -> [Drawn; 2] {
        let (values, sigmas) = match self {
            Self::Lives(draws, sigmas) => (draws.unreliability(age), sigmas.clone()),
            Self::Switch(chances) => (chances.clone(), None),
        };
        let middle = Drawn {
            values: Batch::Same(median(&values)),
            sigmas: sigmas.as_ref().map(|sigmas| Batch::Same(median(sigmas))),
        };
        [Drawn { values, sigmas }, middle]
    }
}

/// One chunk of every part's life distributions, drawn once and evaluated at each node.
struct LifeChunk<'a> {
    system: &'a SystemLives<'a>,
    len: usize,
    as_seen: Vec<PartDraws<'a>>,
    /// For the members of any cut set.
    with_next_failure: Vec<Option<PartDraws<'a>>>,
}

impl<'a> LifeChunk<'a> {
    fn new(system: &'a SystemLives, cuts: &[DrawnCut], stream: Stream) -> Result<Self> {
        let draw = |part: usize, life: &'a PartLife| {
            PartDraws::new(life, stream, system.structure.demands[part].is_in_standby)
        };
        let is_member = |part: usize| cuts.iter().any(|cut| cut.members.binary_search(&part).is_ok());
        let next = |(part, life): (usize, &'a Option<PartLife>)| {
            life.as_ref().filter(|_| is_member(part)).map(|life| draw(part, life)).transpose()
        };
        Ok(Self {
            system,
            len: stream.len,
            as_seen: system.as_seen.iter().enumerate().map(|(part, life)| draw(part, life)).collect::<Result<_>>()?,
            with_next_failure: system.with_next_failure.iter().enumerate().map(next).collect::<Result<_>>()?,
        })
    }

    /// For each cut set, the system's unreliability in each draw, and with every part at its median.
    fn at(&self, time: f64, cuts: &[DrawnCut]) -> Vec<(Batch, f64)> {
        let is_tested = |(part, life): (usize, &PartLife)| life.varies() || self.system.is_timed(part);
        let program =
            self.system.program(time).scattered(self.system.as_seen.iter().enumerate().map(is_tested).collect());
        let mut seen: Vec<[Drawn; 2]> =
            self.as_seen.iter().enumerate().map(|(part, draws)| draws.at(program.age_of(part))).collect();
        // A count's draws are centred by their mean, which is its fit. Their median is too good.
        for (part, [_, middle]) in seen.iter_mut().enumerate().filter(|(part, _)| self.system.is_timed(*part)) {
            middle.values =
                Batch::Same(middle.values.at(0).max(self.system.as_seen[part].fit.unreliability(program.age_of(part))));
        }
        let at_age =
            |(part, draws): (usize, &Option<PartDraws>)| draws.as_ref().map(|draws| draws.at(program.age_of(part)));
        let next: Vec<Option<[Drawn; 2]>> = self.with_next_failure.iter().enumerate().map(at_age).collect();
        let with = |members: &[usize], which: usize| {
            let part = |part: usize| {
                &next[part].as_ref().filter(|_| members.binary_search(&part).is_ok()).unwrap_or(&seen[part])[which]
            };
            let sigmas = (0..seen.len()).filter_map(|component| Some((component, part(component).sigmas.clone()?)));
            (
                program.drawn(sigmas.collect()),
                (0..seen.len()).map(|component| part(component).values.clone()).collect::<Vec<_>>(),
            )
        };
        let (as_seen, values) = with(&[], 0);
        let slots = as_seen.run(values);
        let of_cut = |DrawnCut { members, .. }: &DrawnCut| {
            let ((drawn, values), (at_medians, medians)) = (with(members, 0), with(members, 1));
            let changes = members.iter().map(|&member| (member, values[member].clone()));
            (drawn.rerun(&slots, changes), at_medians.unreliability(&medians.iter().map(median).collect::<Vec<_>>()))
        };
        cuts.iter().map(of_cut).collect()
    }
}

/// Times and weights that suit the draws of these cut sets. `centre` is about the log of the median life.
pub fn nodes(system: &SystemLives, cuts: &[DrawnCut], seed: u64, centre: f64) -> Result<Vec<(f64, f64)>> {
    let pilots: Vec<LifeChunk> =
        random::chunks(seed, PILOT_DRAWS).map(|stream| LifeChunk::new(system, cuts, stream)).collect::<Result<_>>()?;
    integral::nodes(centre, |time| {
        let values = pilots.iter().flat_map(|pilot| pilot.at(time, cuts));
        values.flat_map(|(values, _)| values.spread_over(PILOT_DRAWS).to_vec()).collect()
    })
}

/// One cut set's integrals over one chunk.
#[derive(Clone)]
struct Integrals {
    means: Vec<f64>,
    /// The part of each mean that lies where the integral is cut off.
    tails: Vec<f64>,
    at_medians: f64,
}

pub fn add_chunk(system: &SystemLives, cuts: &mut [DrawnCut], nodes: &[(f64, f64)], stream: Stream) -> Result<()> {
    let chunk = LifeChunk::new(system, cuts, stream)?;
    let mut integrals =
        vec![Integrals { means: vec![0.0; chunk.len], tails: vec![0.0; chunk.len], at_medians: 0.0 }; cuts.len()];
    for &(time, weight) in nodes {
        let in_tail = if time > ENDLESS_TIME { f64::INFINITY } else { LOST_RELIABILITY };
        for (integrals, (values, at_medians)) in integrals.iter_mut().zip(chunk.at(time, cuts)) {
            for ((mean, tail), value) in
                integrals.means.iter_mut().zip(&mut integrals.tails).zip(&*values.spread_over(chunk.len))
            {
                let reliability = drawn_reliability(*value);
                *mean += weight * reliability;
                *tail += if reliability < in_tail { weight * reliability } else { 0.0 };
            }
            integrals.at_medians += weight * drawn_reliability(at_medians);
        }
        system.structure.check_converged()?;
    }
    for (cut, Integrals { means, tails, at_medians }) in cuts.iter_mut().zip(integrals) {
        cut.means.extend(&means);
        cut.endless += means.iter().zip(tails).filter(|(mean, tail)| *tail > ENDLESS_SHARE * **mean).count();
        // A short last chunk would add more noise than it takes away.
        if let Some(biases) = cut.biases.as_mut().filter(|biases| biases.is_empty() || chunk.len == random::CHUNK) {
            let above = means.iter().filter(|&&mean| mean > at_medians).count();
            let share_above = (above as f64 + 0.5) / (means.len() + 1) as f64;
            biases.push(Bias { ln_ratio: log(order::median(&means) / at_medians), share_above });
        }
    }
    Ok(())
}
