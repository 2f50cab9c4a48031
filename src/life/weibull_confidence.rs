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
use crate::numeric::{fast, normal, quantile, roots, tails};
use libm::{exp, log};
use statrs::function::gamma::digamma;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A node whose log mass is below this does not set the spacing of the quadrature.
const SLIGHT_LN_MASS: f64 = -8.0;
const MOST_SUBDIVISIONS: f64 = 500.0;
const QUANTILE_TOLERANCE: f64 = 1e-9;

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
        let parts = (widest * failures.sqrt()).ceil().clamp(1.0, MOST_SUBDIVISIONS);
        let node = |index: usize| {
            let index = index as f64 / parts;
            (exp(cubic_at_index(&fine.ln_masses, index).min(OVERSHOOT)), cubic_at_index(&ln_shares, index))
        };
        Ok((0..=(ln_shares.len() - 1) * parts as usize).map(node).collect())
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

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, time: f64, p: f64) -> Result<f64> {
        let Some(point) = self.life.sample.point(time) else { return Ok(0.0) };
        let failures = self.life.sample.failures;
        let (nodes, odds, ln_failures) = (self.quadrature(point, failures)?, quantile::logit(p), log(failures));
        let miss = |ln_hazard: f64| {
            let (below, above) = nodes.iter().fold((0.0, 0.0), |(below, above), &(weight, ln_share)| {
                let tails = tails::gamma_at_log_ratio(failures, ln_hazard - ln_share - ln_failures);
                (below + weight * tails.lower(), above + weight * tails.upper())
            });
            log(below / above) - odds
        };
        let estimate = self.life.peak.intercept + point * exp(-self.life.peak.ln_scale);
        let step = self.life.sample.rough_error() * (1.0 + 0.5 * estimate.abs());
        let ln_hazard =
            roots::increasing_to(miss, estimate + normal::quantile(p) * step, 0.5 * step, QUANTILE_TOLERANCE);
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
