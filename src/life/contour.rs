//! The distributions whose deviance from a fit is a given amount. A likelihood-ratio interval is a quantity's range over them.

use super::distribution::LifeDistribution;
use super::fitted::FittedLife;
use crate::numeric::roots;
use libm::{cos, exp, log, sin};
use std::f64::consts::TAU;

/// The contour is first found in this many directions.
const DIRECTIONS: u32 = 12;
const RADIUS_TOLERANCE: f64 = 1e-9;
const ANGLE_TOLERANCE: f64 = 1e-4;
/// A search that ends further from the deviance than this has run off to a limit of the model, so the contour is open.
const MISS: f64 = 1e-4;

/// The likelihood is concave in the intercept and 1/scale, so in those each ray from the peak crosses the contour once.
pub struct Contour<'a> {
    life: &'a FittedLife,
    root: f64,
    /// The Cholesky factor of their covariance, which makes the contour nearly a circle.
    factor: [f64; 3],
    points: Vec<(f64, LifeDistribution)>,
}

impl<'a> Contour<'a> {
    /// `root` is the square root of the deviance. `None` if the contour does not close.
    pub fn new(life: &'a FittedLife, root: f64) -> Option<Self> {
        let terms =
            |fit: &LifeDistribution| [(life.sample.centre - fit.mu) / fit.sigma, life.sample.spread / fit.sigma];
        let [[first, both], [_, second]] = life.covariance_of(terms).ok()?;
        let factor = [first.sqrt(), both / first.sqrt(), (second - both * both / first).max(0.0).sqrt()];
        let (contour, count) =
            (Self { life, root, factor, points: Vec::new() }, if life.known_shape.is_some() { 2 } else { DIRECTIONS });
        let angles = (0..count).map(|step| TAU * f64::from(step) / f64::from(count));
        let points = angles.map(|angle| Some((angle, contour.towards(angle)?))).collect::<Option<_>>()?;
        Some(Self { points, ..contour })
    }

    fn towards(&self, angle: f64) -> Option<LifeDistribution> {
        let (peak, [aa, ta, tt]) = (self.life.peak, self.factor);
        let at = |radius: f64| {
            let (across, up) = (radius * cos(angle), radius * sin(angle));
            (peak.intercept + aa * across, -log(exp(-peak.ln_scale) + ta * across + tt * up))
        };
        let miss = |radius: f64| {
            let (intercept, ln_scale) = at(radius);
            let fall = if ln_scale.is_finite() {
                peak.ln_likelihood - self.life.at_scale(ln_scale)(intercept)
            } else {
                f64::MAX
            };
            (2.0 * fall.clamp(0.0, 4.0 * self.root * self.root + 1.0)).sqrt().copysign(radius) - self.root
        };
        let radius = roots::increasing_to(miss, self.root, 0.25 * self.root, RADIUS_TOLERANCE)?;
        (miss(radius).abs() < MISS).then(|| self.life.sample.distribution(at(radius).0, at(radius).1))
    }

    pub fn range_of(&self, value: &dyn Fn(&LifeDistribution) -> f64) -> Option<[f64; 2]> {
        let furthest = |sign: f64| {
            let reach = |life: &LifeDistribution| sign * value(life);
            let (angle, best) = self.points.iter().max_by(|a, b| reach(&a.1).total_cmp(&reach(&b.1)))?;
            if self.life.known_shape.is_some() {
                return Some(value(best));
            }
            let along = |angle: f64| self.towards(angle).map_or(f64::NAN, |life| reach(&life));
            Some(sign * roots::peak(along, *angle, TAU / f64::from(DIRECTIONS), TAU, ANGLE_TOLERANCE)?.1)
        };
        Some([furthest(-1.0)?, furthest(1.0)?])
    }
}
