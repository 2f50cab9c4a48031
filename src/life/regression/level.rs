//! The units that were tested at one level of stress.

use crate::error::Result;
use crate::life::condense::CountedPoint;
use crate::life::sample::Sample;
use crate::life::standard::Standard;
use crate::life::weibull::ln_total;
use crate::numeric::symmetric::{Vector, added};
use libm::exp;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Level {
    /// On a log axis.
    pub sample: Rc<Sample>,
    /// Measured from use conditions.
    pub covariates: [f64; 2],
    /// The log of its acceleration factor, as far as that is known.
    pub offset: f64,
}

/// All the units, with their lives as they would have been at use conditions.
pub fn sample_at_use(levels: &[Level]) -> Result<Sample> {
    let rows = levels
        .iter()
        .flat_map(|level| level.sample.observations.iter().map(|row| row.mapped(|end| end + level.offset)));
    Sample::new(rows.collect(), levels[0].sample.model, levels[0].sample.axis)
}

/// The same as [`Sample::at_scale`], with its first two derivatives in the intercept.
pub struct LevelAtScale<'a> {
    sample: &'a Sample,
    standard: Standard,
    ln_scale: f64,
    shape: f64,
    /// Where that is all that the rows say.
    ln_total: Option<f64>,
}

impl<'a> LevelAtScale<'a> {
    pub fn new(sample: &'a Sample, ln_scale: f64) -> Self {
        let (standard, shape) = (Standard::new(sample.model, exp(ln_scale)), exp(-ln_scale));
        Self { sample, standard, ln_scale, shape, ln_total: sample.has_closed_form().then(|| ln_total(sample, shape)) }
    }

    /// The log of a chance, from the ends at which it rises (1) or falls (−1) with w.
    fn of_ends(&self, ln_chance: f64, ends: &[(f64, f64)]) -> Vector {
        let (mut first, mut second) = (0.0, 0.0);
        for &(w, sign) in ends {
            let share = sign * exp(self.standard.ln_density(w) - ln_chance);
            first += share;
            second += if share == 0.0 { 0.0 } else { share * self.standard.density_slopes(w).0 };
        }
        [ln_chance, first, second - first * first]
    }

    pub fn at(&self, intercept: f64) -> Vector {
        let Self { sample, standard, ln_scale, shape, ln_total } = *self;
        if let Some(expected) = ln_total.map(|ln_total| exp(intercept + ln_total)) {
            return [sample.failures * (intercept - ln_scale) - expected, sample.failures - expected, -expected];
        }
        let (w, mut sum) = (|point: f64| intercept + shape * point, [-sample.exact_failures * ln_scale, 0.0, 0.0]);
        let mut add = |rows: &[CountedPoint], sign: f64, term: &dyn Fn(f64) -> Vector| {
            rows.iter().for_each(|&(point, count)| sum = added(sum, sign * count, term(w(point))));
        };
        let above = |w: f64| self.of_ends(standard.ln_above(w), &[(w, -1.0)]);
        add(&sample.exact, 1.0, &|w| {
            let (first, second) = standard.density_slopes(w);
            [standard.ln_density(w), first, second]
        });
        add(&sample.suspended, 1.0, &above);
        add(&sample.entries, -1.0, &above);
        add(&sample.before, 1.0, &|w| self.of_ends(standard.ln_below(w), &[(w, 1.0)]));
        sample.between.iter().fold(sum, |sum, row| {
            let (low, high) = (w(row.lower), w(row.upper));
            added(sum, row.count, self.of_ends(standard.ln_between(low, high), &[(low, -1.0), (high, 1.0)]))
        })
    }
}
