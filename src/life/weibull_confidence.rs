//! The Weibull with exact failures and suspensions, where the scale drops out in closed form.
//!
//! The shape K has confidence density ∝ K^(r−2)·(Π failure times)^K / (Σ t^K)^r, and given K the rate is
//! Gamma(r)/Σ t^K. For complete and failure-stopped samples this is exact conditional inference.

use super::distribution::LifeDistribution;
use super::draws::{LifeConfidence, LifeDraws};
use super::fitted::FittedLife;
use super::hazard::unreliability;
use super::spread::{HazardSpread, NORMAL_NODES, Tangent};
use super::weibull::ln_total;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::density::{self, COARSE, DEEP, Density, GRID_WIDTH, OVERSHOOT, Resolution};
use crate::numeric::fast::{self, at_least, at_most};
use crate::numeric::interpolate::{ScoreTable, cubic_at_index};
use crate::numeric::random::{Draws, Stream};
use crate::numeric::symmetric::added;
use crate::numeric::tails::LogGamma;
use crate::numeric::{marginal, normal, quantile, roots};
use libm::{exp, log};
use statrs::function::gamma::digamma;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// A cell with less than this log weight does not set the spacing of the quadrature.
const SLIGHT_LN_WEIGHT: f64 = -17.0;
/// The coarse table is deep enough for a tail this large.
const LEAST_COARSE_TAIL: f64 = 0.02;
const MOST_QUADRATURES: usize = 8;
const MOST_SUBDIVISIONS: f64 = 500.0;
/// After a step of Newton's this short, the error is about its square.
const LAST_STEP: f64 = 3e-4;

/// The density of ln K, noting K and ln Σ t^K at each node.
type ShapeTable = Density<(f64, f64)>;

fn shape_density(life: &FittedLife, resolution: Resolution) -> Result<ShapeTable> {
    let (sample, centre) = (&life.sample, -life.peak.ln_scale);
    let at = |ln_shape: f64| {
        let shape = exp(ln_shape);
        let ln_total = ln_total(sample, shape);
        ((sample.failures - 1.0) * ln_shape - sample.failures * ln_total, (shape, ln_total))
    };
    density::width_at(|ln_shape| at(ln_shape).0, (centre, at(centre).0), sample.rough_scale_error())
        .and_then(|width| Density::explore(centre, GRID_WIDTH * width, resolution, |ln_shape| Some(at(ln_shape))))
        .ok_or_else(|| Error::not_converged("the distribution of the shape").under("rows"))
}

/// The logs of the quantiles of Gamma(`failures`) at [`marginal::scores`]. One that cannot be found is NaN.
fn ln_gammas(failures: f64) -> Draws {
    Stream::fixed().kept("log gamma", &[failures], |_| {
        let at = |score| log(failures) + quantile::gamma_log_ratio(failures, normal::cdf(score)).unwrap_or(f64::NAN);
        marginal::scores().map(at).to_vec()
    })
}

pub struct WeibullConfidence {
    life: Rc<FittedLife>,
    coarse: ShapeTable,
    /// Made on first use: a component on its own needs only a deep table, and one in a system only the indices.
    indices: OnceCell<ScoreTable>,
    deep: [OnceCell<Result<ShapeTable>>; DEEP.len()],
    /// The last point asked for, with its log shares. A bound asks for the same one in every chunk.
    last_ln_shares: RefCell<Option<(f64, Rc<ScoreTable>)>>,
}

impl WeibullConfidence {
    pub fn new(life: Rc<FittedLife>) -> Result<Self> {
        let coarse = shape_density(&life, COARSE)?;
        Ok(Self {
            life,
            coarse,
            indices: OnceCell::new(),
            deep: Default::default(),
            last_ln_shares: RefCell::default(),
        })
    }

    fn indices(&self) -> &ScoreTable {
        self.indices.get_or_init(|| self.coarse.indices())
    }

    /// A function of K and ln Σ t^K, against the normal score of K.
    fn table(&self, f: impl Fn(f64, f64) -> f64) -> ScoreTable {
        let values: Vec<f64> = self.coarse.notes.iter().map(|&(shape, ln_total)| f(shape, ln_total)).collect();
        self.indices().pick(&values)
    }

    /// The log of one life up to `point` as a share of the exposure, against the normal score of K.
    fn ln_shares(&self, point: f64) -> Rc<ScoreTable> {
        let mut last = self.last_ln_shares.borrow_mut();
        last.take_if(|(kept, _)| *kept != point);
        last.get_or_insert_with(|| (point, Rc::new(self.table(|shape, ln_total| shape * point - ln_total)))).1.clone()
    }

    /// Weights and log shares for integrating over the shape. They are close enough that the gamma is smooth between them,
    /// wherever it tells on the chance of a log hazard near `near`. That chance's lesser tail is `tail`.
    fn quadrature(&self, point: f64, near: f64, tail: f64) -> Result<Vec<(f64, f64)>> {
        let (failures, ln_tail) = (self.life.sample.failures, log(tail));
        let (peak, deviation) = (near - log(failures), 1.0 / failures.sqrt());
        let widest_step = |table: &ShapeTable| {
            let (ln_shares, mut widest) = (ln_shares_of(table, point), 0.0);
            for (pair, ln_masses) in ln_shares.windows(2).zip(table.ln_masses.windows(2)) {
                let (low, high) = (at_most(pair[0], pair[1]), at_least(pair[0], pair[1]));
                let away = peak - at_most(at_least(peak, low), high);
                let ln_weight =
                    at_least(ln_masses[0], ln_masses[1]) - failures * (fast::exp(away) - 1.0 - away) - ln_tail;
                // The trapezoid rule's error falls as e^(−2π²/step²), so a slighter cell may be wider.
                let room = at_least(1.0 - at_most(ln_weight, 0.0) / SLIGHT_LN_WEIGHT, 0.0).sqrt();
                widest = at_least(room * (high - low) / deviation, widest);
            }
            widest
        };
        let halvings = (libm::log2(widest_step(&self.coarse)).ceil() as usize).min(DEEP.len() - 1);
        let deep = || {
            self.deep[halvings].get_or_init(|| shape_density(&self.life, DEEP[halvings])).as_ref().map_err(Error::clone)
        };
        let table = if halvings == 0 && tail > LEAST_COARSE_TAIL { &self.coarse } else { deep()? };
        let parts =
            if halvings < DEEP.len() - 1 { 1.0 } else { widest_step(table).ceil().clamp(1.0, MOST_SUBDIVISIONS) };
        Ok(nodes_of(table, point, parts as usize))
    }
}

fn ln_shares_of(table: &ShapeTable, point: f64) -> Vec<f64> {
    table.notes.iter().map(|(shape, ln_total)| shape * point - ln_total).collect()
}

/// Weights and log shares, with each cell of the table cut into `parts`.
fn nodes_of(table: &ShapeTable, point: f64, parts: usize) -> Vec<(f64, f64)> {
    let ln_shares = ln_shares_of(table, point);
    let node = |index: usize| match index as f64 / parts as f64 {
        _ if parts == 1 => (fast::exp(table.ln_masses[index]), ln_shares[index]),
        index => (fast::exp(cubic_at_index(&table.ln_masses, index).min(OVERSHOOT)), cubic_at_index(&ln_shares, index)),
    };
    (0..=(ln_shares.len() - 1) * parts).map(node).collect()
}

/// About the quantile of ln H at a normal score, by Cornish and Fisher's expansion; and the deviation of ln H.
fn rough_quantile(nodes: &[(f64, f64)], failures: f64, score: f64) -> (f64, f64) {
    let sum = |term: &dyn Fn(f64) -> f64| nodes.iter().map(|&(weight, ln_share)| weight * term(ln_share)).sum::<f64>();
    let (total, of_gamma) = (sum(&|_| 1.0), HazardSpread::of_failures(failures).level);
    let mean = sum(&|ln_share| ln_share) / total;
    let variance = of_gamma + sum(&|ln_share| (ln_share - mean).powi(2)) / total;
    let skew =
        (sum(&|ln_share| (ln_share - mean).powi(3)) / total - of_gamma * of_gamma) / (variance * variance.sqrt());
    let (deviation, shift) = (variance.sqrt(), (skew * (score * score - 1.0) / 6.0).clamp(-1.0, 1.0));
    (digamma(failures) + mean + deviation * (score + shift), deviation)
}

impl LifeConfidence for WeibullConfidence {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        let gammas = stream.gammas(self.life.sample.failures);
        Box::new(WeibullDraws { confidence: self, shape_scores: stream.normals(0), gammas })
    }

    fn spread(&self, time: f64) -> HazardSpread {
        let Some(point) = self.life.sample.point(time) else { return HazardSpread::default() };
        let (failures, ln_shares) = (self.life.sample.failures, self.ln_shares(point));
        let (shapes, ln_gamma): (Vec<f64>, _) =
            (self.coarse.notes.iter().map(|note| note.0).collect(), digamma(failures));
        let tangent = |(score, weight)| Tangent {
            weight,
            ln_hazard: ln_gamma + ln_shares.at(score),
            slope: cubic_at_index(&shapes, self.indices().at(score)),
        };
        let of_shape = HazardSpread::of_tangents(NORMAL_NODES.map(tangent));
        HazardSpread { level: of_shape.level + HazardSpread::of_failures(failures).level, ..of_shape }
    }

    fn unreliabilities(&self, time: f64) -> Option<ScoreTable> {
        let ln_shares = self.ln_shares(self.life.point_for_table(time)?).curve();
        let ln_gammas = ln_gammas(self.life.sample.failures);
        let ln_hazards = marginal::quantiles(&mut |score, line| {
            let ln_share = ln_shares.at(score);
            for (ln_hazard, ln_gamma) in line.iter_mut().zip(ln_gammas.iter()) {
                *ln_hazard = ln_gamma + ln_share;
            }
        })?;
        Some(ln_hazards.map(|ln_hazard| fast::one_minus_exp(fast::exp(ln_hazard))))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, time: f64, p: f64) -> Result<f64> {
        let Some(point) = self.life.sample.point(time) else { return Ok(0.0) };
        let (failures, odds) = (self.life.sample.failures, quantile::logit(p));
        let (gamma, ln_failures) = (LogGamma::new(failures), log(failures));
        let (mut near, deviation) = rough_quantile(&nodes_of(&self.coarse, point, 1), failures, normal::quantile(p));
        for _ in 0..MOST_QUADRATURES {
            let nodes = self.quadrature(point, near, p.min(1.0 - p))?;
            let mut miss = |ln_hazard: f64| {
                let [below, above, density] = nodes.iter().fold([0.0; 3], |sums, &(weight, ln_share)| {
                    added(sums, weight, gamma.chances(ln_hazard - ln_share - ln_failures))
                });
                (log(below / above) - odds, density / below + density / above)
            };
            let Some(ln_hazard) = roots::with_slope(&mut miss, near, 0.2 * deviation, LAST_STEP) else { break };
            // The nodes were laid for a bound within about one of the gamma's deviations.
            if (ln_hazard - near).abs() * failures.sqrt() <= 1.0 {
                return Ok(unreliability(exp(ln_hazard)));
            }
            near = ln_hazard;
        }
        Err(Error::not_converged("the Weibull bound"))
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
