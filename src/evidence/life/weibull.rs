//! The Weibull with exact failures and suspensions, where the scale drops out in closed form.
//!
//! The shape K has confidence density ∝ K^(r−2)·(Π failure times)^K / (Σ t^K)^r, and given K the rate is
//! Gamma(r)/Σ t^K. For complete and failure-stopped samples this is exact conditional inference.

use super::fit::{LikelihoodMaximum, rough_error};
use super::{Life, Sample};
use crate::error::{Error, Result};
use crate::evidence::{ConfidenceDistribution, Stopped, unreliability};
use crate::numeric::density::{self, COARSE, Density, FINE, Resolution};
use crate::numeric::interpolate::{ScoreTable, cubic_at_index};
use crate::numeric::random::{Draws, Stream};
use crate::numeric::{fast, normal, quantile, roots, tails};
use libm::{exp, log};
use std::cell::OnceCell;
use std::rc::Rc;

/// ln Σ e^(K·point), and its derivative in K. The failures' points sum to 0, which drops them from the likelihood.
fn ln_total_and_slope(sample: &Sample, shape: f64, exp: impl Fn(f64) -> f64) -> (f64, f64) {
    let largest =
        sample.exact.last().into_iter().chain(sample.suspended.last()).fold(f64::MIN, |most, row| most.max(row.0));
    let (mut total, mut moment) = (0.0, 0.0);
    for &(point, count) in sample.exact.iter().chain(&sample.suspended) {
        let term = count * exp(shape * (point - largest));
        total += term;
        moment += term * point;
    }
    (shape * largest + log(total), moment / total)
}

pub fn ln_total(sample: &Sample, shape: f64) -> f64 {
    ln_total_and_slope(sample, shape, exp).0
}

pub fn peak(sample: &Sample, start: f64) -> Option<LikelihoodMaximum> {
    let score = |ln_shape: f64| exp(ln_shape) * ln_total_and_slope(sample, exp(ln_shape), exp).1 - 1.0;
    let (ln_shape, failures) = (roots::increasing_to(score, -start, 0.3, 1e-11)?, sample.failures);
    let intercept = log(failures) - ln_total(sample, exp(ln_shape));
    Some(LikelihoodMaximum { intercept, ln_scale: -ln_shape, ln_likelihood: failures * (ln_shape + intercept - 1.0) })
}

/// The density of ln K, noting K and ln Σ t^K at each node.
fn shape_density(life: &Life, resolution: Resolution) -> Result<Density<(f64, f64)>> {
    let (sample, centre) = (&life.sample, -life.peak.ln_scale);
    let at = |ln_shape: f64| {
        let shape = exp(ln_shape);
        let ln_total = ln_total_and_slope(sample, shape, fast::exp).0;
        ((sample.failures - 1.0) * ln_shape - sample.failures * ln_total, (shape, ln_total))
    };
    density::width_at(|ln_shape| at(ln_shape).0, (centre, at(centre).0), 0.7 * rough_error(sample))
        .and_then(|width| Density::explore(centre, 1.2 * width, resolution, |ln_shape| Some(at(ln_shape))))
        .ok_or_else(|| Error::not_converged("the distribution of the shape").under("rows"))
}

#[derive(Debug)]
pub struct ShapeTable {
    coarse: Density<(f64, f64)>,
    /// Made on first use: a component on its own needs only the fine table, and one in a system only the indices.
    indices: OnceCell<ScoreTable>,
    fine: OnceCell<Result<Density<(f64, f64)>>>,
}

impl ShapeTable {
    pub fn new(life: &Life) -> Result<Self> {
        Ok(Self { coarse: shape_density(life, COARSE)?, indices: OnceCell::new(), fine: OnceCell::new() })
    }

    /// A function of K and ln Σ t^K, against the normal score of K.
    fn table(&self, f: impl Fn(f64, f64) -> f64) -> ScoreTable {
        let values: Vec<f64> = self.coarse.notes.iter().map(|&(shape, ln_total)| f(shape, ln_total)).collect();
        self.indices.get_or_init(|| self.coarse.indices()).map(|index| cubic_at_index(&values, index))
    }

    /// Draws of the intercept and the log scale.
    pub fn parameters(&self, source: Stream, failures: f64) -> impl Iterator<Item = (f64, f64)> {
        let (ln_scales, ln_totals) = (self.table(|shape, _| -log(shape)), self.table(|_, ln_total| ln_total));
        let (scores, gammas) = (source.normals(0), source.gammas(failures));
        (0..source.len).map(move |draw| (log(gammas[draw]) - ln_totals.at(scores[draw]), ln_scales.at(scores[draw])))
    }
}

/// The unreliability at one point. The cumulative hazard is Gamma(r) times the mission's share of the exposure.
pub struct WeibullAt {
    life: Rc<Life>,
    table: Rc<ShapeTable>,
    point: f64,
    ln_shares: OnceCell<ScoreTable>,
}

impl WeibullAt {
    pub fn new(life: Rc<Life>, table: Rc<ShapeTable>, point: f64) -> Self {
        Self { life, table, point, ln_shares: OnceCell::new() }
    }

    /// Weights and log shares for integrating over the shape, close enough that the gamma is smooth between them.
    fn quadrature(&self, failures: f64) -> Result<Vec<(f64, f64)>> {
        let fine = self.table.fine.get_or_init(|| shape_density(&self.life, FINE)).as_ref().map_err(Error::clone)?;
        let ln_shares: Vec<f64> = fine.notes.iter().map(|(shape, ln_total)| shape * self.point - ln_total).collect();
        let steps = ln_shares.windows(2).zip(&fine.ln_masses).filter(|(_, mass)| **mass > -8.0);
        let widest = steps.map(|(pair, _)| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
        let parts = (widest * failures.sqrt()).ceil().clamp(1.0, 500.0);
        let node = |index: usize| {
            let index = index as f64 / parts;
            (exp(cubic_at_index(&fine.ln_masses, index).min(0.1)), cubic_at_index(&ln_shares, index))
        };
        Ok((0..=(ln_shares.len() - 1) * parts as usize).map(node).collect())
    }
}

impl ConfidenceDistribution for WeibullAt {
    fn is_counted(&self) -> bool {
        self.life.stopped == Stopped::Time
    }

    fn certain(&self, _: bool) -> Option<f64> {
        None
    }

    fn draw(&self, source: Stream, extra: bool) -> Draws {
        let ln_shares =
            self.ln_shares.get_or_init(|| self.table.table(|shape, ln_total| shape * self.point - ln_total));
        let gammas = source.gammas(self.life.sample.failures + f64::from(extra));
        // Separate passes, so that the two exponentials compile to SIMD.
        let mut values: Vec<f64> = source.normals(0).iter().map(|&score| ln_shares.at(score)).collect();
        values.iter_mut().zip(gammas.iter()).for_each(|(value, gamma)| *value = gamma * fast::exp(*value));
        Rc::new(fast::one_minus_exp_of_each(values))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        let failures = self.life.sample.failures + f64::from(extra);
        let (nodes, odds, ln_failures) = (self.quadrature(failures)?, quantile::logit(p), log(failures));
        let miss = |ln_hazard: f64| {
            let (below, above) = nodes.iter().fold((0.0, 0.0), |(below, above), &(weight, ln_share)| {
                let tails = tails::gamma_at_log_ratio(failures, ln_hazard - ln_share - ln_failures);
                (below + weight * tails.lower(), above + weight * tails.upper())
            });
            log(below / above) - odds
        };
        let estimate = self.life.peak.intercept + self.point * exp(-self.life.peak.ln_scale);
        let step = rough_error(&self.life.sample) * (1.0 + 0.5 * estimate.abs());
        let ln_hazard = roots::increasing_to(miss, estimate + normal::quantile(p) * step, 0.5 * step, 1e-9);
        Ok(unreliability(exp(ln_hazard.ok_or_else(|| Error::not_converged("the Weibull bound"))?)))
    }

    fn typical(&self, extra: bool) -> f64 {
        self.life.typical(self.point, extra)
    }
}
