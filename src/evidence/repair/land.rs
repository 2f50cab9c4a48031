//! Land's exact confidence distribution for θ = μ + σ²/2, the log of a lognormal mean.
//!
//! Take the logs from θ. Given their length R, the angle φ that they make with (1, …, 1) has density
//! ∝ sin^(n−2) φ · exp(−κ cos φ) with κ = R√n/2, whatever σ is. The confidence that θ is not exceeded is the
//! probability of a smaller angle than the one seen. With v = ln tan(φ/2) the density is smooth on the whole line.

use crate::numeric::interpolate::{ScoreTable, TracedCurve};
use crate::numeric::{normal, roots};
use libm::{asinh, atanh, exp, log1p};

/// Nodes and weights of four-point Gauss–Legendre quadrature on (0, 1).
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_7, 0.173_927_422_568_726_9),
    (0.330_009_478_207_571_9, 0.326_072_577_431_273_1),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_1),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_9),
];
/// A panel's width, in standard deviations of the density at its mode.
const PANEL_WIDTH: f64 = 0.9;
const TOLERANCE: f64 = 1e-11;
/// Keeps atanh finite.
const BELOW_ONE: f64 = 1.0 - 1e-15;
/// The gap in normal score between the table's nodes.
const SCORE_SPACING: f64 = 0.35;

/// The normal score of the confidence that θ is at most `mean` + `excess`.
fn score(count: f64, sd: f64, excess: f64) -> Option<f64> {
    let scatter = (count - 1.0).sqrt() * sd;
    let kappa = 0.5 * count.sqrt() * (scatter * scatter + count * excess * excess).sqrt();
    let seen = asinh(count.sqrt() * excess / scatter);
    // (n − 1)·ln sech v + κ·(tanh v − 1)
    let ln_density = |v: f64| {
        let small = exp(-2.0 * v.abs());
        -(count - 1.0) * (v.abs() + log1p(small)) - 2.0 * kappa * if v > 0.0 { small } else { 1.0 } / (1.0 + small)
    };
    let ratio = 0.5 * (count - 1.0) / kappa;
    let tanh_mode = 1.0 / (ratio + (1.0 + ratio * ratio).sqrt());
    let mode = atanh(tanh_mode.min(BELOW_ONE));
    let (top, panel) = (ln_density(mode), PANEL_WIDTH / ((count - 1.0) * (1.0 + tanh_mode * tanh_mode)).sqrt());
    let mass = |direction: f64| {
        let mut total = 0.0;
        for index in 0..400 {
            let start = seen + direction * panel * f64::from(index);
            let part: f64 = GAUSS
                .iter()
                .map(|(node, weight)| weight * exp(ln_density(start + direction * panel * node) - top))
                .sum();
            total += part;
            if direction * (start - mode) > 0.0 && part <= TOLERANCE * total {
                return Some(total);
            }
        }
        None
    };
    Some(normal::score(mass(-1.0)?, mass(1.0)?))
}

fn standard_error(count: f64, sd: f64) -> f64 {
    sd * ((1.0 + 0.5 * sd * sd) / count).sqrt()
}

/// The upper bound on θ, from the logs' mean and standard deviation.
pub fn bound(count: f64, mean: f64, sd: f64, confidence: f64) -> Option<f64> {
    let target = normal::quantile(confidence);
    let miss = |excess| score(count, sd, excess).map_or(f64::NAN, |score| score - target);
    Some(mean + roots::increasing_to(miss, 0.5 * sd * sd, standard_error(count, sd), TOLERANCE)?)
}

/// θ by normal score. The march is in asinh of the excess, since a small sample's tails are very long.
pub fn table(count: f64, mean: f64, sd: f64) -> Option<ScoreTable> {
    let (centre, unit) = (0.5 * sd * sd, standard_error(count, sd));
    let excess = |stretched: f64| centre + unit * libm::sinh(stretched);
    let mut march = TracedCurve::new(score(count, sd, centre)?, 0.0, 1.0, SCORE_SPACING);
    let mut is_complete = true;
    let table = ScoreTable::new(|target| {
        let found = march.value_at(target, |stretched| score(count, sd, excess(stretched)));
        is_complete &= found.is_some();
        mean + excess(found.unwrap_or(0.0))
    });
    is_complete.then_some(table)
}
