//! The confidence distribution of any other model or censoring, on a grid.
//!
//! The density is the likelihood, flat in μ and ln σ. For a location-scale model with a complete or failure-stopped
//! sample that is exact, as the Weibull's table is. Each scale on the grid has its own table for the intercept.

use super::Life;
use super::fit::{best_at_scale, rough_error};
use super::standard::Standard;
use crate::error::{Error, Result};
use crate::evidence::{ConfidenceDistribution, Stopped};
use crate::numeric::density::{self, COARSE, Density};
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::random::{Draws, Stream};
use libm::{cbrt, exp, hypot, log};
use std::rc::Rc;

#[derive(Debug)]
pub struct Grid {
    ln_scales: Vec<f64>,
    intercepts: Vec<ScoreTable>,
    /// The fractional index of the scale at each normal score.
    indices: ScoreTable,
    /// What one more failure does to the intercept's normal score: an offset and a factor.
    extra_failure: (f64, f64),
}

/// The scale is kept within e^±this of its estimate, beyond which the likelihood cannot be computed.
const SCALE_REACH: f64 = 20.0;

impl Grid {
    pub fn new(life: &Life) -> Result<Self> {
        Self::explore(life).ok_or_else(|| Error::not_converged("the confidence distribution").under("rows"))
    }

    fn explore(life: &Life) -> Option<Self> {
        let (sample, peak) = (&life.sample, life.peak);
        // As σ grows the likelihood falls as σ^−(located failures), and a flat μ adds a factor σ. With fewer than two
        // such failures that would not integrate, so σ is weighted down once it outgrows the span of the times.
        // Jeffreys' prior for inspection data has the same two limits.
        let (missing, knee) = (2.0 - sample.located_failures().min(2.0), 0.5 * sample.span());
        let ln_weight = |ln_scale: f64| ln_scale - missing * log(hypot(knee, exp(ln_scale)));
        let (mut guess, mut width) = (peak.intercept, rough_error(sample));
        let mut slice = |ln_scale: f64| {
            if (ln_scale - peak.ln_scale).abs() > SCALE_REACH {
                return Some((f64::NEG_INFINITY, ScoreTable::new(|_| guess)));
            }
            let (top, likelihood) = (best_at_scale(sample, ln_scale, guess, 0.05)?, sample.at_scale(ln_scale));
            guess = top.intercept;
            width = density::width_at(&likelihood, (top.intercept, top.ln_likelihood), width)?;
            let intercepts =
                Density::explore(guess, 1.2 * width, COARSE, |intercept| Some((likelihood(intercept), ())))?;
            Some((intercepts.ln_total() + ln_weight(ln_scale), intercepts.quantiles()))
        };
        let extra_failure = extra_failure(sample.failures);
        if life.known_shape.is_some() {
            let intercepts = vec![slice(peak.ln_scale)?.1; 2];
            return Some(Self {
                ln_scales: vec![peak.ln_scale; 2],
                intercepts,
                indices: ScoreTable::new(|_| 0.0),
                extra_failure,
            });
        }
        let profile = |ln_scale| {
            best_at_scale(sample, ln_scale, peak.intercept, 0.01).map_or(f64::NEG_INFINITY, |top| top.ln_likelihood)
        };
        let scale_width = density::width_at(profile, (peak.ln_scale, peak.ln_likelihood), 0.7 * rough_error(sample))?;
        let scales = Density::explore(peak.ln_scale, scale_width.min(0.7), COARSE, slice)?;
        let indices = scales.indices();
        let within_reach = |ln_scale: f64| ln_scale.clamp(peak.ln_scale - SCALE_REACH, peak.ln_scale + SCALE_REACH);
        Some(Self {
            ln_scales: scales.points.into_iter().map(within_reach).collect(),
            intercepts: scales.notes,
            indices,
            extra_failure,
        })
    }

    /// For each draw: the grid cell, the place within it, and the intercept.
    fn places(&self, source: Stream, extra: bool) -> impl Iterator<Item = (usize, f64, f64)> + '_ {
        let (scale_scores, intercept_scores) = (source.normals(0), source.normals(1));
        let (offset, factor) = if extra { self.extra_failure } else { (0.0, 1.0) };
        (0..source.len).map(move |draw| {
            let index = self.indices.at(scale_scores[draw]);
            let cell = (index as usize).min(self.ln_scales.len() - 2);
            let (within, score) = (index - cell as f64, offset + factor * intercept_scores[draw]);
            (cell, within, between(self.intercepts[cell].at(score), self.intercepts[cell + 1].at(score), within))
        })
    }

    /// Draws of the intercept and the log scale.
    pub fn parameters(&self, source: Stream, extra: bool) -> impl Iterator<Item = (f64, f64)> + '_ {
        let ln_scale = |cell: usize, within| between(self.ln_scales[cell], self.ln_scales[cell + 1], within);
        self.places(source, extra).map(move |(cell, within, intercept)| (intercept, ln_scale(cell, within)))
    }
}

fn between(low: f64, high: f64, share: f64) -> f64 {
    low + share * (high - low)
}

/// Where Gamma(r + 1) falls on the normal scores of Gamma(r). By Wilson and Hilferty's cube root that is a line.
fn extra_failure(failures: f64) -> (f64, f64) {
    let cube_root = |shape: f64| (cbrt(shape) * (1.0 - 1.0 / (9.0 * shape)), cbrt(shape) / (3.0 * shape.sqrt()));
    let ((mean, sd), (raised_mean, raised_sd)) = (cube_root(failures), cube_root(failures + 1.0));
    ((raised_mean - mean) / sd, raised_sd / sd)
}

/// The unreliability at one point.
pub struct GridAt {
    pub life: Rc<Life>,
    pub grid: Rc<Grid>,
    pub point: f64,
}

impl ConfidenceDistribution for GridAt {
    fn is_counted(&self) -> bool {
        self.life.stopped == Stopped::Time
    }

    fn certain(&self, _: bool) -> Option<f64> {
        None
    }

    fn draw(&self, source: Stream, extra: bool) -> Draws {
        let unreliability = |(intercept, ln_scale): (f64, f64)| {
            let scale = exp(ln_scale);
            Standard::new(self.life.sample.model, scale).below(intercept + self.point / scale)
        };
        Rc::new(self.grid.parameters(source, extra).map(unreliability).collect())
    }

    fn typical(&self, extra: bool) -> f64 {
        self.life.typical(self.point, extra)
    }
}
