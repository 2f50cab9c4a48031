//! The confidence distribution of any other model or censoring, on a grid.
//!
//! The density is the likelihood, flat in μ and ln σ. For a location-scale model with a complete or failure-stopped
//! sample that is exact, as the Weibull's table is. Each scale on the grid has its own table for the intercept. The slopes of
//! a regression are flat too, and are integrated out.

use super::distribution::LifeDistribution;
use super::draws::{LifeConfidence, LifeDraws};
use super::fit::best_intercept;
use super::fitted::FittedLife;
use super::sample::Sample;
use super::spread::{HazardSpread, NORMAL_NODES, Tangent};
use super::standard::Standard;
use crate::error::{Error, Result};
use crate::numeric::batch::Batch;
use crate::numeric::density::{self, COARSE, Density, GRID_WIDTH};
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::marginal;
use crate::numeric::random::Stream;
use libm::{exp, hypot, log};
use std::rc::Rc;

pub struct GridConfidence {
    life: Rc<FittedLife>,
    ln_scales: Vec<f64>,
    intercepts: Vec<ScoreTable>,
    /// The fractional index of the scale at each normal score.
    indices: ScoreTable,
}

/// The scale is kept within e^±this of its estimate, beyond which the likelihood cannot be computed.
const SCALE_REACH: f64 = 20.0;
/// The log scale of a very small sample is skewed, so its grid is no wider than this.
const WIDEST_SCALE_STEP: f64 = 0.7;
/// As shares of a standard error. These peaks only place the grid, so they need not be exact.
const CENTRE_TOLERANCE: f64 = 0.05;
const PROFILE_TOLERANCE: f64 = 0.01;

impl GridConfidence {
    pub fn new(life: &Rc<FittedLife>) -> Result<Self> {
        Self::explore(life).ok_or_else(|| Error::not_converged("the confidence distribution").under("rows"))
    }

    fn explore(life: &Rc<FittedLife>) -> Option<Self> {
        let (sample, peak) = (&life.sample, life.peak);
        // As σ grows the likelihood falls as σ^−(located failures), and a flat μ adds a factor σ. With fewer than two
        // such failures that would not integrate, so σ is weighted down once it outgrows the span of the times.
        // Jeffreys' prior for inspection data has the same two limits. Each slope adds a factor σ, and needs a failure.
        let (needed, knee) = (life.needed_failures(), 0.5 * sample.span());
        let missing = needed - sample.located_failures().min(needed);
        let ln_weight = |ln_scale: f64| (needed - 1.0) * ln_scale - missing * log(hypot(knee, exp(ln_scale)));
        let (mut guess, mut width) = (peak.intercept, sample.rough_error());
        let mut slice = |ln_scale: f64| {
            if (ln_scale - peak.ln_scale).abs() > SCALE_REACH {
                return Some((f64::NEG_INFINITY, ScoreTable::new(|_| guess)));
            }
            let likelihood = life.marginal_at_scale(ln_scale);
            if sample.is_complete_normal() && life.regression.is_none() {
                // The points' mean is 0, and so the intercept is normal about 0 at every scale.
                let deviation = 1.0 / sample.units.sqrt();
                return Some((likelihood(0.0) + ln_weight(ln_scale), ScoreTable::new(|score| deviation * score)));
            }
            let top = best_intercept(sample, &likelihood, guess, CENTRE_TOLERANCE)?;
            guess = top.0;
            width = density::width_at(&likelihood, top, width)?;
            let intercepts =
                Density::explore(guess, GRID_WIDTH * width, COARSE, |intercept| Some((likelihood(intercept), ())))?;
            Some((intercepts.ln_total() + ln_weight(ln_scale), intercepts.quantiles()))
        };
        if life.known_shape.is_some() {
            let intercepts = vec![slice(peak.ln_scale)?.1; 2];
            return Some(Self {
                life: life.clone(),
                ln_scales: vec![peak.ln_scale; 2],
                intercepts,
                indices: ScoreTable::new(|_| 0.0),
            });
        }
        let profile = |ln_scale| {
            best_intercept(sample, &life.at_scale(ln_scale), peak.intercept, PROFILE_TOLERANCE)
                .map_or(f64::NEG_INFINITY, |top| top.1)
        };
        let scale_width = density::width_at(profile, (peak.ln_scale, peak.ln_likelihood), sample.rough_scale_error())?;
        let scales = Density::explore(peak.ln_scale, scale_width.min(WIDEST_SCALE_STEP), COARSE, slice)?;
        let indices = scales.indices();
        let within_reach = |ln_scale: f64| ln_scale.clamp(peak.ln_scale - SCALE_REACH, peak.ln_scale + SCALE_REACH);
        Some(Self {
            life: life.clone(),
            ln_scales: scales.points.into_iter().map(within_reach).collect(),
            intercepts: scales.notes,
            indices,
        })
    }

    /// The scale at this normal score, and the intercept at each normal score given that scale.
    #[inline(always)]
    fn at(&self, scale_score: f64) -> (Scale, impl Fn(f64) -> f64) {
        let index = self.indices.at(scale_score);
        let cell = (index as usize).min(self.ln_scales.len() - 2);
        let within = index - cell as f64;
        let intercept =
            move |score| between(self.intercepts[cell].at(score), self.intercepts[cell + 1].at(score), within);
        let ln_scale = between(self.ln_scales[cell], self.ln_scales[cell + 1], within);
        let scale = exp(ln_scale);
        (Scale { ln_scale, scale, standard: Standard::new(self.life.sample.model, scale) }, intercept)
    }
}

fn between(low: f64, high: f64, share: f64) -> f64 {
    low + share * (high - low)
}

impl LifeConfidence for GridConfidence {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        let (scale_scores, intercept_scores) = (stream.normals(0), stream.normals(1));
        let parameters = |(&scale_score, &score): (&f64, &f64)| {
            let (scale, intercept) = self.at(scale_score);
            (scale, intercept(score))
        };
        let draws = scale_scores.iter().zip(&*intercept_scores).map(parameters);
        Box::new(GridDraws { sample: &self.life.sample, draws: draws.collect() })
    }

    fn unreliabilities(&self, time: f64) -> Option<ScoreTable> {
        let (point, scores) = (self.life.point_for_table(time)?, marginal::scores());
        let heights = marginal::quantiles(&mut |scale_score, line| {
            let (Scale { scale, standard, .. }, intercept) = self.at(scale_score);
            for (height, &score) in line.iter_mut().zip(&scores) {
                *height = standard.height(intercept(score) + point / scale);
            }
        })?;
        let standard = self.at(0.0).0.standard;
        Some(heights.map(|height| standard.below_height(height)))
    }

    fn spread(&self, time: f64) -> HazardSpread {
        let Some(point) = self.life.sample.point(time) else { return HazardSpread::default() };
        let tangent = |(scale_score, scale_weight): (f64, f64), (score, weight): (f64, f64)| {
            let (Scale { scale, standard, .. }, intercept) = self.at(scale_score);
            let (ln_hazard, slope) = standard.ln_hazard_and_slope(intercept(score) + point / scale);
            Tangent { weight: scale_weight * weight, ln_hazard, slope: slope / scale }
        };
        HazardSpread::of_tangents(
            NORMAL_NODES.into_iter().flat_map(|scale| NORMAL_NODES.map(|node| tangent(scale, node))),
        )
    }
}

struct Scale {
    ln_scale: f64,
    scale: f64,
    standard: Standard,
}

struct GridDraws<'a> {
    sample: &'a Sample,
    /// Each with its intercept.
    draws: Vec<(Scale, f64)>,
}

impl LifeDraws for GridDraws<'_> {
    fn unreliability(&self, time: f64) -> Batch {
        let Some(point) = self.sample.point(time) else { return Batch::Same(0.0) };
        self.draws
            .iter()
            .map(|(draw, intercept)| draw.standard.below(intercept + point / draw.scale))
            .collect::<Vec<_>>()
            .into()
    }

    fn sigmas(&self) -> Option<Vec<f64>> {
        Some(self.draws.iter().map(|(draw, _)| draw.scale * self.sample.spread).collect())
    }

    fn distributions(&self) -> Vec<LifeDistribution> {
        self.draws.iter().map(|(draw, intercept)| self.sample.distribution(*intercept, draw.ln_scale)).collect()
    }
}
