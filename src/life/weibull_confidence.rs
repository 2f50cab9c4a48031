//! The Weibull with exact failures and suspensions, where the scale drops out in closed form.
//!
//! The shape K has confidence density ∝ K^(r−2)·(Π failure times)^K / (Σ t^K)^r, and given K the rate is
//! Gamma(r)/Σ t^K. For complete and failure-stopped samples this is exact conditional inference.

use super::distribution::LifeDistribution;
use super::draws::{LifeConfidence, LifeDraws};
use super::fitted::FittedLife;
use super::hazard::unreliability;
use super::spread::{HazardSpread, NORMAL_NODES, Tangent};
use super::weibull::ln_total_and_slope;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::density::{self, COARSE, Density, FINE, GRID_WIDTH, OVERSHOOT, Resolution};
use crate::numeric::interpolate::{ScoreTable, cubic_at_index};
use crate::numeric::random::{Draws, Stream};
use crate::numeric::symmetric::added;
use crate::numeric::tails::LogGamma;
use crate::numeric::{fast, marginal, normal, quantile, roots};
use libm::{exp, log};
use statrs::function::gamma::digamma;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A node whose log mass is below this does not set the spacing of the quadrature.
const SLIGHT_LN_MASS: f64 = -8.0;
const MOST_SUBDIVISIONS: f64 = 500.0;
/// The quadrature takes at least one in this many of the fine table's nodes.
const MOST_SKIPPED: f64 = 5.0;
/// After a step of Newton's this short, the error is about its square.
const LAST_STEP: f64 = 1e-4;

/// The density of ln K, noting K and ln Σ t^K at each node.
fn shape_density(life: &FittedLife, resolution: Resolution) -> Result<Density<(f64, f64)>> {
    let (sample, centre) = (&life.sample, -life.peak.ln_scale);
    let at = |ln_shape: f64| {
        let shape = exp(ln_shape);
        let ln_total = ln_total_and_slope(sample, shape, fast::exp).0;
        ((sample.failures - 1.0) * ln_shape - sample.failures * ln_total, (shape, ln_total))
    };
    density::width_at(|ln_shape| at(ln_shape).0, (centre, at(centre).0), sample.rough_scale_error())
        .and_then(|width| Density::explore(centre, GRID_WIDTH * width, resolution, |ln_shape| Some(at(ln_shape))))
        .ok_or_else(|| Error::not_converged("the distribution of the shape").under("rows"))
}

/// The logs of the quantiles of Gamma(`failures`) at [`marginal::second_scores`]. One that cannot be found is NaN.
fn ln_gammas(failures: f64) -> Draws {
    Stream::fixed().kept("log gamma", &[failures], |_| {
        let gamma = LogGamma::new(failures);
        let at = |score| log(failures) + quantile::of_log_gamma(gamma, normal::cdf(score)).unwrap_or(f64::NAN);
        marginal::second_scores().map(at).to_vec()
    })
}

pub struct WeibullConfidence {
    life: Rc<FittedLife>,
    coarse: Density<(f64, f64)>,
    /// Made on first use: a component on its own needs only the fine table, and one in a system only the indices.
    indices: OnceCell<ScoreTable>,
    fine: OnceCell<Result<Density<(f64, f64)>>>,
    /// The last point asked for, with its log shares. A bound asks for the same one in every chunk.
    last_ln_shares: RefCell<Option<(f64, Rc<ScoreTable>)>>,
}

impl WeibullConfidence {
    pub fn new(life: Rc<FittedLife>) -> Result<Self> {
        let coarse = shape_density(&life, COARSE)?;
        Ok(Self { life, coarse, indices: OnceCell::new(), fine: OnceCell::new(), last_ln_shares: RefCell::default() })
    }

    /// A function of K and ln Σ t^K, against the normal score of K.
    fn table(&self, f: impl Fn(f64, f64) -> f64) -> ScoreTable {
        let values: Vec<f64> = self.coarse.notes.iter().map(|&(shape, ln_total)| f(shape, ln_total)).collect();
        self.indices.get_or_init(|| self.coarse.indices()).map(|index| cubic_at_index(&values, index))
    }

    /// The log of one life up to `point` as a share of the exposure, against the normal score of K.
    fn ln_shares(&self, point: f64) -> Rc<ScoreTable> {
        let mut last = self.last_ln_shares.borrow_mut();
        last.take_if(|(kept, _)| *kept != point);
        last.get_or_insert_with(|| (point, Rc::new(self.table(|shape, ln_total| shape * point - ln_total)))).1.clone()
    }

    /// Weights and log shares for integrating over the shape, close enough that the gamma is smooth between them.
    fn quadrature(&self, point: f64, failures: f64) -> Result<Vec<(f64, f64)>> {
        let fine = self.fine.get_or_init(|| shape_density(&self.life, FINE)).as_ref().map_err(Error::clone)?;
        let ln_shares: Vec<f64> = fine.notes.iter().map(|(shape, ln_total)| shape * point - ln_total).collect();
        let steps = ln_shares.windows(2).zip(&fine.ln_masses).filter(|(_, mass)| **mass > SLIGHT_LN_MASS);
        let widest = steps.map(|(pair, _)| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
        let wanted = widest * failures.sqrt();
        let parts = if wanted > 1.0 {
            wanted.ceil().min(MOST_SUBDIVISIONS)
        } else {
            1.0 / (1.0 / wanted).floor().min(MOST_SKIPPED)
        };
        let node = |index: usize| {
            let index = index as f64 / parts;
            (fast::exp(cubic_at_index(&fine.ln_masses, index).min(OVERSHOOT)), cubic_at_index(&ln_shares, index))
        };
        Ok((0..=((ln_shares.len() - 1) as f64 * parts) as usize).map(node).collect())
    }
}

impl LifeConfidence for WeibullConfidence {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        let gammas = stream.gammas(self.life.sample.failures);
        Box::new(WeibullDraws { confidence: self, shape_scores: stream.normals(0), gammas })
    }

    fn spread(&self, time: f64) -> HazardSpread {
        let Some(point) = self.life.sample.point(time) else { return HazardSpread::default() };
        let (failures, ln_shares) = (self.life.sample.failures, self.ln_shares(point));
        let (shapes, ln_gamma) = (self.table(|shape, _| shape), digamma(failures));
        let tangent =
            |(score, weight)| Tangent { weight, ln_hazard: ln_gamma + ln_shares.at(score), slope: shapes.at(score) };
        let of_shape = HazardSpread::of_tangents(NORMAL_NODES.map(tangent));
        HazardSpread { level: of_shape.level + HazardSpread::of_failures(failures).level, ..of_shape }
    }

    fn unreliabilities(&self, time: f64) -> Option<ScoreTable> {
        let ln_shares = self.ln_shares(self.life.sample.point(time)?).curve();
        let ln_gammas: marginal::Row = ln_gammas(self.life.sample.failures)[..].try_into().ok()?;
        let ln_hazards = marginal::quantiles(&mut |score| ln_gammas.map(|ln_gamma| ln_gamma + ln_shares.at(score)))?;
        Some(ln_hazards.map(|ln_hazard| fast::one_minus_exp(fast::exp(ln_hazard))))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, time: f64, p: f64) -> Result<f64> {
        let Some(point) = self.life.sample.point(time) else { return Ok(0.0) };
        let failures = self.life.sample.failures;
        let (nodes, odds, ln_failures) = (self.quadrature(point, failures)?, quantile::logit(p), log(failures));
        let gamma = LogGamma::new(failures);
        let mut miss = |ln_hazard: f64| {
            let [below, above, density] = nodes.iter().fold([0.0; 3], |sums, &(weight, ln_share)| {
                added(sums, weight, gamma.chances(ln_hazard - ln_share - ln_failures))
            });
            (log(below / above) - odds, density / below + density / above)
        };
        let estimate = self.life.peak.intercept + point * exp(-self.life.peak.ln_scale);
        let step = self.life.sample.rough_error() * (1.0 + 0.5 * estimate.abs());
        let ln_hazard = roots::with_slope(&mut miss, estimate + normal::quantile(p) * step, 0.5 * step, LAST_STEP);
        Ok(unreliability(exp(ln_hazard.ok_or_else(|| Error::not_converged("the Weibull bound"))?)))
    }
}

/// A draw's cumulative hazard at any time is its gamma times that time's share of the exposure.
struct WeibullDraws<'a> {
    confidence: &'a WeibullConfidence,
    shape_scores: Draws,
    gammas: Draws,
}

impl LifeDraws for WeibullDraws<'_> {
    fn unreliability(&self, time: f64) -> Batch {
        let Some(point) = self.confidence.life.sample.point(time) else { return Batch::Same(0.0) };
        let ln_shares = self.confidence.ln_shares(point);
        // Separate passes, so that the two exponentials compile to SIMD.
        let mut values: Vec<f64> = self.shape_scores.iter().map(|&score| ln_shares.at(score)).collect();
        values.iter_mut().zip(self.gammas.iter()).for_each(|(value, gamma)| *value = gamma * fast::exp(*value));
        fast::one_minus_exp_of_each(values).into()
    }

    fn sigmas(&self) -> Option<Vec<f64>> {
        let ln_scales = self.confidence.table(|shape, _| log(self.confidence.life.sample.spread / shape));
        Some(self.shape_scores.iter().map(|&score| fast::exp(ln_scales.at(score))).collect())
    }

    fn distributions(&self) -> Vec<LifeDistribution> {
        let ln_scales = self.confidence.table(|shape, _| -log(shape));
        let ln_totals = self.confidence.table(|_, ln_total| ln_total);
        let distribution = |(&score, &gamma): (&f64, &f64)| {
            self.confidence.life.sample.distribution(log(gamma) - ln_totals.at(score), ln_scales.at(score))
        };
        self.shape_scores.iter().zip(self.gammas.iter()).map(distribution).collect()
    }
}
