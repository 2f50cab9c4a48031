//! The tail of a normal distribution beyond one limit, from a sample.
//!
//! The index K is the distance from the mean to the limit, in standard deviations, and the tail is Φ(−K). The true index
//! is drawn as K·s/σ + Z/√n, with (s/σ)² a χ² over its degrees. Its quantiles are those of the noncentral t, and exact.

use crate::error::{Error, Result, Warning};
use crate::evidence::kind::cannot_simulate;
use crate::evidence::{ConfidenceDistribution, Known, ProfileLikelihood};
use crate::life::{HazardSpread, NORMAL_NODES, Standard, Tangent};
use crate::numeric::interpolate::tabulated;
use crate::numeric::quadrature::log_gamma_nodes;
use crate::numeric::random::{Draws, Stream};
use crate::numeric::{deviance, normal, quantile, roots, tails};
use libm::{exp, log};

/// Beyond this index the tail underflows, so nothing further out need be resolved.
const FARTHEST: f64 = 40.0;
/// Of a profile likelihood's table, in the signed root of the deviance.
const PROFILE_SPACING: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct NormalTail {
    pub index: f64,
    /// The mean is known as well as from this many measurements, and the spread to this many degrees of freedom.
    pub count: f64,
    pub degrees: f64,
}

pub fn extrapolated() -> Warning {
    let message = "The chance of failure of {} is extrapolated from the tail of a fitted distribution, which the measurements \
                   cannot show. Look at the probability plot, and consider any rare cause that the sample would have missed.";
    Warning::new("tail-extrapolated", message)
}

/// An estimate as a design's truth, which must keep a finite index.
pub fn simulable(chance: f64) -> f64 {
    const EXTREMES: (f64, f64) = (1e-100, 1.0 - 1e-9);
    chance.clamp(EXTREMES.0, EXTREMES.1)
}

/// The index whose tail is `share` of a design's truth.
pub fn index_of_truth(truth: Known, time: f64, share: f64) -> Result<f64> {
    let chance = truth.unreliability(time);
    Some(-normal::quantile(share * chance))
        .filter(|index| index.is_finite() && chance < 1.0)
        .ok_or_else(|| cannot_simulate(chance))
}

/// Draws of s/σ.
pub fn spread_factors(stream: Stream, degrees: f64) -> Vec<f64> {
    stream.gammas(0.5 * degrees).iter().map(|gamma| (2.0 * gamma / degrees).sqrt()).collect()
}

/// s/σ where the deviance of σ alone has this signed root, which is positive for a σ above its estimate.
pub fn stretch_at(root: f64, count: f64) -> f64 {
    let ln_ratio = deviance::solve(-root, (2.0 / count).sqrt(), |x| 0.5 * count * tails::exp_excess(x));
    // The likelihood peaks at the sd with the divisor n.
    exp(0.5 * ln_ratio.unwrap_or(f64::NAN)) * (count / (count - 1.0)).sqrt()
}

/// A profile likelihood, from the index at each signed root.
pub fn profile_of_index(index_at: impl FnMut(f64) -> Option<f64> + 'static) -> ProfileLikelihood {
    let mut table = tabulated(PROFILE_SPACING, index_at);
    Box::new(move |root| table(root).map(|index| normal::cdf(-index)))
}

impl NormalTail {
    /// Of the estimated tail, by the delta method.
    pub fn variance(self) -> f64 {
        normal::density(self.index).powi(2) * self.index_variance()
    }

    fn index_variance(self) -> f64 {
        1.0 / self.count + 0.5 * self.index.powi(2) / self.degrees
    }
}

impl ConfidenceDistribution for NormalTail {
    fn draw(&self, stream: Stream, _: bool) -> Result<Draws> {
        // They are the same at every time on a curve.
        Ok(stream.kept("normal tail", &[self.count, self.degrees, self.index], |_| {
            let (scores, error) = (stream.normals(0), 1.0 / self.count.sqrt());
            let tail = |(factor, score): (f64, &f64)| normal::cdf(error * score - self.index * factor);
            spread_factors(stream, self.degrees).into_iter().zip(scores.iter()).map(tail).collect()
        }))
    }

    fn spread(&self, _: bool) -> Result<HazardSpread> {
        let mut tangents = Vec::new();
        for (spread_score, spread_weight) in NORMAL_NODES {
            let factor = exp(0.5 * quantile::gamma_log_ratio(0.5 * self.degrees, normal::cdf(spread_score))?);
            tangents.extend(NORMAL_NODES.map(|(score, weight)| {
                let (ln_hazard, slope) =
                    Standard::Normal.ln_hazard_and_slope(score / self.count.sqrt() - self.index * factor);
                Tangent { weight: spread_weight * weight, ln_hazard, slope: slope * factor }
            }));
        }
        Ok(HazardSpread::of_tangents(tangents))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, _: bool) -> Result<f64> {
        let (root, odds) = (self.count.sqrt(), quantile::logit(p));
        let nodes = log_gamma_nodes(0.5 * self.degrees, 1.0 / (root * self.index.abs().clamp(0.5, 0.5 * FARTHEST)));
        let indices: Vec<(f64, f64)> =
            nodes.into_iter().map(|(u, weight)| (self.index * exp(0.5 * u), weight)).collect();
        // The tail is under Φ(score) where the drawn index is above −score.
        let miss = |score: f64| {
            let (under, over) = indices.iter().fold((0.0, 0.0), |(under, over), &(index, weight)| {
                let distance = root * (index + score);
                let small = normal::cdf(-distance.abs());
                let (below, above) = if distance > 0.0 { (1.0 - small, small) } else { (small, 1.0 - small) };
                (under + weight * below, over + weight * above)
            });
            log(under / over) - odds
        };
        let error = self.index_variance().sqrt();
        let score = roots::increasing(miss, normal::quantile(p) * error - self.index, 0.3 * error);
        score.map(normal::cdf).ok_or_else(|| Error::not_converged("the noncentral t bound"))
    }

    fn typical(&self, _: bool) -> f64 {
        normal::cdf(-self.index)
    }
}
