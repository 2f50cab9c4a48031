//! What the evidence on a block says of its unreliability, in a form that can stand as one component of a larger block.

use super::curve::{Curve, chance_at};
use crate::error::Result;
use crate::evidence::{ConfidenceDistribution, PassFail};
use crate::life::HazardSpread;
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::random::{Draws, Stream};
use crate::numeric::{fast, normal, quantile, tails};
use std::rc::Rc;

/// An average takes this many scores on either side of the median, this far apart.
const STEPS: i32 = 22;
const STEP: f64 = 0.2;

#[derive(Clone, Debug)]
pub enum Distribution {
    Certain(f64),
    /// That of a count of trials: Beta(failures, passes + 1).
    Counts(PassFail),
    Curve(Curve),
}

impl Distribution {
    /// See [`Curve::sampled`].
    pub fn sampled(draws: usize, mut quantile_of: impl FnMut(f64) -> Result<f64>) -> Result<Self> {
        Ok(match Curve::sampled(draws, &mut quantile_of)? {
            Some(curve) => Self::Curve(curve),
            None => Self::Certain(quantile_of(0.9)?),
        })
    }

    /// With `extra` of the passes taken as failures.
    pub fn of_counts(PassFail { trials, failures }: PassFail, extra: f64) -> Self {
        match failures + extra {
            0.0 => Self::Certain(0.0),
            failures if failures >= trials + 1.0 => Self::Certain(1.0),
            failures => Self::Counts(PassFail { trials, failures }),
        }
    }

    pub fn quantile(&self, p: f64) -> Result<f64> {
        match self {
            Self::Certain(chance) => Ok(*chance),
            Self::Counts(PassFail { trials, failures }) => quantile::beta(*failures, trials - failures + 1.0, p),
            Self::Curve(curve) => Ok(chance_at(curve.ln_hazard_at(normal::quantile(p)))),
        }
    }

    fn average(&self, f: impl Fn(f64) -> f64) -> Result<f64> {
        if let Self::Certain(chance) = self {
            return Ok(f(*chance));
        }
        let term = |score: f64| Ok(STEP * normal::density(score) * f(self.quantile(normal::cdf(score))?));
        (-STEPS..=STEPS).map(|step| term(STEP * f64::from(step))).sum()
    }

    /// The chance that a test of these trials has at least these failures.
    pub fn chance_of_at_least(&self, PassFail { trials, failures }: PassFail) -> Result<f64> {
        match failures {
            0.0 => Ok(1.0),
            _ if failures > trials => Ok(0.0),
            _ => self.average(|chance| tails::beta(failures, trials - failures + 1.0, chance, 1.0 - chance).lower()),
        }
    }

    /// The variance of ln H.
    pub fn variance(&self) -> f64 {
        match self {
            Self::Certain(_) => 0.0,
            Self::Counts(counts) => tails::trigamma(counts.failures),
            Self::Curve(curve) => (0.5 * (curve.ln_hazard_at(1.0) - curve.ln_hazard_at(-1.0))).powi(2),
        }
    }

    /// The estimate that is unbiased for the count whose draws have the same mean and variance.
    fn estimate(&self) -> Result<f64> {
        let mean = self.average(|chance| chance)?;
        let variance = self.average(|chance| (chance - mean).powi(2))?;
        let trials = (mean * (1.0 - mean) / variance.max(f64::MIN_POSITIVE) - 2.0).max(1.0);
        Ok((mean * (1.0 + 1.0 / trials)).min(1.0))
    }
}

/// What kind of uncertainty the parts of a block bring to it.
#[derive(Clone, Copy, Default)]
pub struct Character {
    pub is_counted: bool,
    /// The share of the block's variance that does not come from counts.
    pub smooth_share: f64,
    /// As in [`HazardSpread`], for the fitted shapes in it together.
    pub shape: f64,
    pub distance: f64,
}

struct Side {
    distribution: Distribution,
    estimate: f64,
    /// Of ln H, if it is a curve.
    table: Option<ScoreTable>,
}

/// A tested block, as one component.
pub struct TestedBlock {
    /// As seen, and with one more failure.
    sides: [Side; 2],
    character: Character,
}

impl TestedBlock {
    pub fn new(as_seen: Distribution, with_extra: Distribution, character: Character) -> Result<Self> {
        let side = |distribution: Distribution| -> Result<Side> {
            let (mean, median) = (distribution.estimate()?, distribution.quantile(0.5)?);
            let table = match &distribution {
                Distribution::Curve(curve) => Some(ScoreTable::new(|score| curve.ln_hazard_at(score))),
                _ => None,
            };
            Ok(Side { distribution, estimate: mean + character.smooth_share * (median - mean), table })
        };
        Ok(Self { sides: [side(as_seen)?, side(with_extra)?], character })
    }

    fn side(&self, extra: bool) -> &Side {
        &self.sides[usize::from(extra)]
    }
}

impl ConfidenceDistribution for TestedBlock {
    fn is_counted(&self) -> bool {
        self.character.is_counted
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        if let Distribution::Certain(chance) = self.side(extra).distribution { Some(chance) } else { None }
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        match self.side(extra) {
            Side { table: Some(table), .. } => Ok(Rc::new(fast::one_minus_exp_of_each(
                stream.normals(0).iter().map(|&score| fast::exp(table.at(score))).collect(),
            ))),
            Side { distribution: Distribution::Counts(counts), .. } => counts.draw(stream, false),
            Side { estimate, .. } => Ok(Rc::new(vec![*estimate; stream.len])),
        }
    }

    /// All its variance stands as a count's, so that no sum of blocks is narrowed. Its shapes still bias redundancy.
    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        let (distribution, Character { smooth_share, shape, distance, .. }) =
            (&self.side(extra).distribution, self.character);
        let (variance, median) = (distribution.variance(), super::curve::ln_hazard(distribution.quantile(0.5)?));
        let (counted, binomial) = (smooth_share * variance, (1.0 - smooth_share) * variance);
        Ok(HazardSpread { counted, binomial, shape, anchor: median - distance.min(0.0), ..HazardSpread::default() })
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        self.side(extra).distribution.quantile(p)
    }

    fn typical(&self, extra: bool) -> f64 {
        self.side(extra).estimate
    }
}
