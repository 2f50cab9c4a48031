//! A confidence distribution for a block's unreliability, as a table of its log cumulative hazard against a normal score.

use crate::error::{Error, Result};
use crate::life::{hazard, unreliability};
use crate::numeric::interpolate::monotone;
use crate::numeric::{normal, quantile, roots, tails};
use libm::{exp, log, log1p};

/// The least and most ln H. Outside them an unreliability has no digits left.
pub const LN_HAZARDS: (f64, f64) = (-690.0, 3.55);
/// A table reaches this score on either side.
pub const REACH: f64 = 8.0;
/// The shares at which a distribution is sampled. They include the usual confidences.
const KNOTS: [f64; 21] = [
    1e-6, 1e-4, 0.002, 0.01, 0.025, 0.05, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995, 0.999,
    0.9999, 0.999_999,
];
/// A simulated quantile is used only with this many draws beyond it, below and above. The lower tail can be extrapolated.
const DRAWS_BEYOND: (f64, f64) = (25.0, 2.5);
/// The knots within this of either end are always used.
const ALWAYS: f64 = 0.1;
/// Between the knots, nodes are about this far apart in score.
const SPACING: f64 = 0.25;
/// A table whose middle is narrower than this in ln H stands for one value.
const NARROWEST: f64 = 1e-9;
/// The shape of the reference gamma is kept within these.
const SHAPES: (f64, f64) = (0.2, 1e6);

pub fn ln_hazard(chance: f64) -> f64 {
    log(hazard(chance.min(1.0))).clamp(LN_HAZARDS.0, LN_HAZARDS.1)
}

pub fn chance_at(ln_hazard: f64) -> f64 {
    match ln_hazard {
        _ if ln_hazard <= LN_HAZARDS.0 => 0.0,
        _ if ln_hazard >= LN_HAZARDS.1 => 1.0,
        _ => unreliability(exp(ln_hazard)),
    }
}

/// Both lists rise.
#[derive(Clone, Debug)]
pub struct Curve {
    pub ln_hazards: Vec<f64>,
    pub scores: Vec<f64>,
}

/// Through the two nearest points, or beyond the ends along the outermost `span` intervals.
fn linear(xs: &[f64], ys: &[f64], x: f64, span: usize) -> f64 {
    let (above, last) = (xs.partition_point(|&node| node < x), xs.len() - 1);
    let (from, to) = match above {
        0 => (0, span.min(last)),
        _ if above > last => (last, last.saturating_sub(span)),
        _ => (above - 1, above),
    };
    ys[from] + (x - xs[from]) * (ys[to] - ys[from]) / (xs[to] - xs[from])
}

impl Curve {
    /// Keeps the points that rise in both, within the reach. `None` if that leaves fewer than two.
    pub fn new(points: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let mut kept: Vec<(f64, f64)> = Vec::new();
        for (ln_hazard, score) in points.into_iter().filter(|(_, score)| score.abs() <= REACH) {
            let rises = kept.last().is_none_or(|last| ln_hazard > last.0 && score > last.1);
            kept.extend(rises.then_some((ln_hazard, score)));
        }
        let (ln_hazards, scores) = kept.into_iter().unzip();
        Some(Self { ln_hazards, scores }).filter(|curve| curve.scores.len() > 1)
    }

    /// From a quantile function that rests on `draws` draws, or on none if it is exact. `None` if it has no spread.
    ///
    /// Between the knots and beyond them, ln H is linear in the log of a gamma's quantile. That is exact for a count.
    pub fn sampled(draws: usize, mut quantile_of: impl FnMut(f64) -> Result<f64>) -> Result<Option<Self>> {
        let count = if draws == 0 { f64::INFINITY } else { draws as f64 };
        let is_seen = |&p: &f64| {
            p >= (DRAWS_BEYOND.0 / count).min(ALWAYS) && 1.0 - p >= (DRAWS_BEYOND.1 / count).min(ALWAYS) - 1e-12
        };
        let (shares, mut knots): (Vec<f64>, Vec<f64>) = (KNOTS.into_iter().filter(is_seen).collect(), Vec::new());
        for &p in &shares {
            let least = knots.last().map_or(f64::MIN, |last| last + 0.01 * NARROWEST);
            knots.push(ln_hazard(quantile_of(p)?).max(least));
        }
        let width = linear(&shares, &knots, 1.0 - ALWAYS, 1) - linear(&shares, &knots, ALWAYS, 1);
        if width < NARROWEST {
            return Ok(None);
        }
        let shape = gamma_shape(width)?;
        let places = shares.iter().map(|&p| quantile::gamma_log_ratio(shape, p)).collect::<Result<Vec<f64>>>()?;
        let steps = (REACH / SPACING) as i32;
        // About the gamma's quantile at each score.
        let near = |score: f64| {
            let excess = score.abs() / shape.sqrt() + 0.5 * score * score / shape;
            if score < 0.0 { -excess } else { log1p(excess) }
        };
        let mut nodes: Vec<f64> = (-steps..=steps).map(|step| near(SPACING * f64::from(step))).collect();
        // A node beside a knot would make the cubics swing.
        nodes.retain(|node| places.iter().all(|place| (node - place).abs() > 0.1 * SPACING / shape.sqrt()));
        nodes.extend(&places);
        nodes.sort_by(f64::total_cmp);
        let point = |place: f64| {
            let tails = tails::gamma_at_log_ratio(shape, place);
            (linear(&places, &knots, place, 2), normal::score(tails.lower(), tails.upper()))
        };
        Ok(Self::new(nodes.into_iter().map(point)))
    }

    pub fn score_at(&self, ln_hazard: f64) -> f64 {
        linear(&self.ln_hazards, &self.scores, ln_hazard, 1)
    }

    pub fn ln_hazard_at(&self, score: f64) -> f64 {
        monotone(&self.scores, &self.ln_hazards, score)
    }

    /// The standard deviation of ln H, judged on the cautious side.
    pub fn deviation(&self) -> f64 {
        const SCORE: f64 = 1.5;
        (self.ln_hazard_at(SCORE) - self.ln_hazard_at(0.0)) / SCORE
    }
}

/// The shape of the gamma whose log has this `width` between its 10% and 90% points.
fn gamma_shape(width: f64) -> Result<f64> {
    const TOLERANCE: f64 = 1e-4;
    let (least, most) = (log(SHAPES.0), log(SHAPES.1));
    let miss = |ln_shape: f64| {
        let ends = [ALWAYS, 1.0 - ALWAYS]
            .map(|p| quantile::gamma_log_ratio(exp(ln_shape.clamp(least, most)), p).unwrap_or(f64::NAN));
        log(width / (ends[1] - ends[0])) + (ln_shape - ln_shape.clamp(least, most))
    };
    let guess = 2.0 * log(2.0 * normal::quantile(1.0 - ALWAYS) / width);
    let ln_shape = roots::increasing_to(miss, guess, 0.5, TOLERANCE)
        .ok_or_else(|| Error::not_converged("a block's distribution"))?;
    Ok(exp(ln_shape.clamp(least, most)))
}
