//! Lives at several levels of stress, with one shape, and a log life that is linear in one or two covariates.
//!
//! At a given scale each level has its own intercept, which is that at use conditions plus a term for each covariate. The
//! likelihood is concave in those terms, so Newton's method finds their peak. They are then held there, or integrated out by
//! Laplace's method, which leaves a likelihood of the life at use conditions like that of a single sample.

mod level;
mod span;

pub use level::{Level, sample_at_use};

use super::fit::{KNOWN_SHAPE, LikelihoodMaximum, best_scale, no_finite_fit, starting_point};
use super::sample::Sample;
use super::standard::Standard;
use crate::error::{Error, Result};
use crate::numeric::newton::{Point, climb};
use crate::numeric::normal::AT_BOUND;
use crate::numeric::symmetric::{Vector, add_square, added, dot};
use level::LevelAtScale;
use libm::{exp, log};
use std::cell::Cell;
use std::rc::Rc;

/// What Newton's method may leave to gain: in a likelihood, and in a density that is only tabulated.
const FIT_TOLERANCE: f64 = 1e-11;
const DENSITY_TOLERANCE: f64 = 1e-5;
/// A fit has no shape if the likelihood falls by less than this over that much in the log scale.
const LEAST_FALL: f64 = 1e-6;
const FAR_SCALE: f64 = 3.0;
/// A smaller σ is what rounding leaves of failures that lie exactly on the relation.
const LEAST_SIGMA: f64 = 1e-9;
/// Doublings of a first intercept under which the hazards overflow.
const MOST_LOWERINGS: i32 = 60;

#[derive(Clone, Debug)]
pub struct Regression {
    /// Their offsets include the fitted effects.
    pub levels: Vec<Level>,
    /// The fitted change in log life for a unit of each covariate.
    pub coefficients: [f64; 2],
    /// What each level's intercept takes of each term. The first term is the one that is kept.
    rows: Vec<Vector>,
    terms: usize,
    /// The covariates' units in `rows`.
    scales: [f64; 2],
    /// That of the sample at use conditions.
    centre: f64,
    /// The terms at the fit.
    top: Vector,
}

/// The regression at one scale.
struct Slice<'a> {
    /// Each level's likelihood, its row, and its intercept where the terms are 0.
    levels: Vec<(LevelAtScale<'a>, Vector, f64)>,
}

impl Slice<'_> {
    fn at(&self, at: Vector) -> Point {
        let mut point = Point { at, value: 0.0, slopes: Vector::default(), information: Default::default() };
        for (level, row, base) in &self.levels {
            let [value, first, second] = level.at(base + dot(*row, at));
            (point.value, point.slopes) = (point.value + value, added(point.slopes, first, *row));
            add_square(&mut point.information, (-second).max(0.0), *row);
        }
        point
    }

    fn peak(&self, start: Vector, terms: usize) -> Option<Point> {
        let lowered = |step: i32| self.at(added(start, 1.0 - 2_f64.powi(step), [1.0, 0.0, 0.0]));
        climb(&|at| self.at(at), (0..MOST_LOWERINGS).map(lowered).find(Point::is_finite)?, 0..terms, FIT_TOLERANCE)
    }
}

impl Regression {
    /// Also gives the sample at use conditions, and the peak in its terms.
    pub(super) fn fit(
        levels: Vec<Level>,
        slopes: usize,
        known_shape: Option<f64>,
    ) -> Result<(Self, Sample, LikelihoodMaximum)> {
        let scales = span::checked_scales(&levels, slopes)?;
        let no_shape = |reason: &str| {
            let message =
                format!("{reason}, so the data cannot give a shape as well as the effect of stress. {KNOWN_SHAPE}");
            Error::new("too-few-failures", "groups", message)
        };
        if known_shape.is_none() && levels.iter().map(|level| level.sample.failures).sum::<f64>() < slopes as f64 + 2.0
        {
            return Err(no_shape(&format!("There are under {} failures", slopes + 2)));
        }
        let unconverged = || Error::not_converged("the maximum-likelihood fit").under("groups");
        let first = span::first_slopes(&levels, slopes).ok_or_else(unconverged)?;
        let row = |level: &Level| [1.0, level.covariates[0] / scales[0], level.covariates[1] / scales[1]];
        let (rows, top) = (levels.iter().map(row).collect(), Vector::default());
        let mut fit = Self { levels, coefficients: [0.0; 2], rows, terms: slopes + 1, scales, centre: 0.0, top };
        let sample = fit.take_up(first)?;
        let (ln_scale, peak) =
            fit.search(&sample, known_shape).ok_or_else(|| match (known_shape, sample.first_entry) {
                (Some(_), _) => unconverged(),
                (_, Some(_)) => Error { path: "groups".into(), ..no_finite_fit() },
                _ => {
                    no_shape("The failures show no scatter about the relation, or the inspections do not show how much")
                }
            })?;
        let (sigma, old_centre) = (exp(ln_scale), fit.centre);
        let sample = fit.take_up([0, 1].map(|slope| -sigma * peak.at[slope + 1] / scales[slope]))?;
        fit.top[0] = peak.at[0] + (fit.centre - old_centre) / sigma;
        let peak = LikelihoodMaximum { intercept: fit.top[0], ln_scale, ln_likelihood: peak.value };
        Ok((fit, sample, peak))
    }

    /// Moves these effects into the offsets. The terms then stay small at every scale.
    fn take_up(&mut self, coefficients: [f64; 2]) -> Result<Sample> {
        for (slope, coefficient) in coefficients.into_iter().enumerate() {
            self.coefficients[slope] += coefficient;
            self.levels.iter_mut().for_each(|level| level.offset -= coefficient * level.covariates[slope]);
        }
        sample_at_use(&self.levels).inspect(|sample| self.centre = sample.centre)
    }

    fn search(&self, sample: &Sample, known_shape: Option<f64>) -> Option<(f64, Point)> {
        let (start, intercept) = starting_point(sample, known_shape);
        let at_scale = |ln_scale: f64| self.slice(ln_scale).peak([intercept, 0.0, 0.0], self.terms);
        if known_shape.is_some() {
            return Some((start, at_scale(start)?));
        }
        let ln_scale = best_scale(&mut |ln_scale| Some(at_scale(ln_scale)?.value), start)?;
        let peak = at_scale(ln_scale).filter(|_| exp(ln_scale) > LEAST_SIGMA)?;
        let is_level = |side: f64| at_scale(ln_scale + side).is_some_and(|far| far.value > peak.value - LEAST_FALL);
        (!is_level(-FAR_SCALE) && !is_level(FAR_SCALE)).then_some((ln_scale, peak))
    }

    fn slice(&self, ln_scale: f64) -> Slice<'_> {
        let shape = exp(-ln_scale);
        let levels = self.levels.iter().zip(&self.rows).map(|(Level { sample, offset, .. }, &row)| {
            (LevelAtScale::new(sample, ln_scale), row, shape * (sample.centre + offset - self.centre))
        });
        Slice { levels: levels.collect() }
    }

    pub fn slopes(&self) -> usize {
        self.terms - 1
    }

    /// How much longer log life is at these covariates than in use.
    pub fn effect(&self, covariates: [f64; 2]) -> f64 {
        self.coefficients[0] * covariates[0] + self.coefficients[1] * covariates[1]
    }

    pub(super) fn intercept(&self) -> f64 {
        self.top[0]
    }

    /// The log-likelihood of the first term, with the others at their best or integrated out. NaN if their search fails.
    pub(super) fn at_scale(&self, ln_scale: f64, is_integrated: bool) -> impl Fn(f64) -> f64 + '_ {
        let (slice, others) = (self.slice(ln_scale), 1..self.terms);
        let drift = move |point: &Point| {
            let mut drift = point.factored(1..self.terms)?.solve(point.information[0]).map(|change| -change);
            drift[0] = 1.0;
            Some((point.at, drift))
        };
        // Each search starts from the first peak or the last, whichever is nearer, along the way that it was moving.
        let first = Cell::new(drift(&slice.at(self.top)).unwrap_or((self.top, [1.0, 0.0, 0.0])));
        let last = Cell::new(None);
        move |intercept| {
            let gap = |(at, _): &(Vector, Vector)| (intercept - at[0]).abs();
            let (from, along) = last.get().filter(|last| gap(last) < gap(&first.get())).unwrap_or(first.get());
            let start = slice.at(added(from, intercept - from[0], along));
            if !start.is_finite() {
                return f64::NEG_INFINITY;
            }
            let tolerance = if is_integrated { DENSITY_TOLERANCE } else { FIT_TOLERANCE };
            let Some(peak) = climb(&|at| slice.at(at), start, others.clone(), tolerance) else { return f64::NAN };
            let Some((moving, factored)) = drift(&peak).zip(peak.factored(others.clone())) else { return f64::NAN };
            if last.replace(Some(moving)).is_none() {
                first.set(moving);
            }
            peak.value - if is_integrated { 0.5 * log(factored.pivots().product()) } else { 0.0 }
        }
    }

    /// The same, keeping the intercept at other covariates. Its lives are still scaled to use conditions.
    pub(super) fn about(&self, covariates: [f64; 2]) -> Self {
        let origin = [0.0, covariates[0] / self.scales[0], covariates[1] / self.scales[1]];
        Self { rows: self.rows.iter().map(|&row| added(row, -1.0, origin)).collect(), ..self.clone() }
    }

    /// The same, keeping the term of one slope.
    pub(super) fn about_slope(&self, slope: usize) -> Self {
        let mut recast = self.clone();
        recast.rows.iter_mut().chain([&mut recast.top]).for_each(|row| row.swap(0, slope + 1));
        recast
    }

    /// The coefficient that a draw of [`Self::about_slope`] with this μ stands for.
    pub(super) fn coefficient_at(&self, slope: usize, mu: f64) -> f64 {
        self.coefficients[slope] + (mu - self.centre) / self.scales[slope]
    }

    /// The default's extra failure pays for the steps of a count. So it goes to each level whose failures make use conditions look
    /// worse, as that level's share of the information on its own hazard. `None` if no such level had a survivor.
    pub(super) fn levels_with_next_failure(&self, ln_scale: f64) -> Option<Result<Vec<Level>>> {
        let slice = self.slice(ln_scale);
        let factored = slice.at(self.top).factored(0..self.terms)?;
        let next = |(level, (likelihood, row, base)): (&Level, &(LevelAtScale, Vector, f64))| {
            let (sample, intercept, influence) = (&level.sample, base + dot(*row, self.top), factored.solve(*row));
            let (own, variance) = (-likelihood.at(intercept)[2], dot(*row, influence));
            let end = intercept + sample.suspended.last()?.0 * exp(-ln_scale);
            let (_, steepness) = Standard::new(sample.model, exp(ln_scale)).ln_hazard_and_slope(end);
            let of_others = (1.0 / variance - own).max(0.0);
            let share = 1.0 / (1.0 + of_others / own * exp(-AT_BOUND * steepness * variance.sqrt()));
            (influence[0] > 0.0 && own > 0.0 && share.is_normal())
                .then(|| sample.with_last_survivor_failed(share, 0.0))?
        };
        let samples: Vec<Option<Result<Sample>>> = self.levels.iter().zip(&slice.levels).map(next).collect();
        samples.iter().any(Option::is_some).then_some(())?;
        Some(self.levels_with(samples.into_iter()))
    }

    /// The levels as they were before the fit, with these samples in place of their own.
    pub(super) fn levels_with(&self, samples: impl Iterator<Item = Option<Result<Sample>>>) -> Result<Vec<Level>> {
        let level = |(level, new): (&Level, Option<Result<Sample>>)| {
            let sample = new.transpose()?.map_or_else(|| level.sample.clone(), Rc::new);
            Ok(Level { sample, offset: level.offset + self.effect(level.covariates), ..*level })
        };
        self.levels.iter().zip(samples).map(level).collect()
    }
}
