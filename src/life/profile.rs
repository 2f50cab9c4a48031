//! The profile likelihood of the unreliability at one time, tabulated against the signed root of the deviance.

use super::fitted::FittedLife;
use super::hazard::unreliability;
use super::standard::Standard;
use crate::numeric::interpolate::TracedCurve;
use crate::numeric::roots;
use libm::{exp, log};
use std::rc::Rc;

/// Beyond these log hazards the unreliability is 0 or 1 to every digit that matters.
const LN_HAZARDS: (f64, f64) = (-600.0, 3.6);
/// The table's spacing in the signed root.
const SPACING: f64 = 0.12;
/// The search for the best scale starts from the last one found: its first step in standard errors, and its tolerance.
const FIRST_STEP: f64 = 0.2;
const TOLERANCE: f64 = 1e-4;

pub struct Profile {
    life: Rc<FittedLife>,
    point: f64,
    estimate: f64,
    /// Signed roots against the log of the cumulative hazard.
    march: TracedCurve,
    /// The best log scale last found below and above the estimate.
    ln_scales: [f64; 2],
}

impl Profile {
    /// `None` at a time before anything can fail.
    pub fn new(life: &Rc<FittedLife>, time: f64) -> Option<Self> {
        let point = life.sample.point(time)?;
        let estimate = life.distribution().standard.ln_above(life.peak.intercept + point * exp(-life.peak.ln_scale));
        let estimate = log(-estimate).clamp(LN_HAZARDS.0, LN_HAZARDS.1);
        let march = TracedCurve::new(0.0, estimate, life.sample.rough_error(), SPACING);
        Some(Self { life: life.clone(), point, estimate, march, ln_scales: [life.peak.ln_scale; 2] })
    }

    /// The unreliability whose deviance is `root` squared, above the estimate when `root` is positive.
    pub fn unreliability(&mut self, root: f64) -> Option<f64> {
        let Self { life, point, estimate, march, ln_scales } = self;
        let mut root_at = |ln_hazard: f64| {
            let clamped = ln_hazard.clamp(LN_HAZARDS.0, LN_HAZARDS.1);
            let side = usize::from(ln_hazard > *estimate);
            let (ln_scale, height) = best_scale(life, *point, exp(clamped), ln_scales[side])?;
            ln_scales[side] = ln_scale;
            let size = (2.0 * (life.peak.ln_likelihood - height)).max(0.0).sqrt();
            // Past the ends the root runs on in a line, so that a flat profile gives 0 or 1 and not a failed search.
            Some(size.copysign(ln_hazard - *estimate) + (ln_hazard - clamped))
        };
        march.value_at(root, &mut root_at).map(|ln_hazard| unreliability(exp(ln_hazard)))
    }
}

/// The log scale, and the log-likelihood, of the best distribution with this cumulative hazard at `point`.
pub(super) fn best_scale(life: &FittedLife, point: f64, hazard: f64, guess: f64) -> Option<(f64, f64)> {
    const REACH: f64 = 20.0;
    let (sample, fitted) = (&life.sample, life.peak.ln_scale);
    let height = |ln_scale: f64| {
        let clamped = ln_scale.clamp(fitted - REACH, fitted + REACH);
        let scale = exp(clamped);
        let intercept = Standard::new(sample.model, scale).at_hazard(hazard) - point / scale;
        life.at_scale(clamped)(intercept) - (ln_scale - clamped).abs()
    };
    if life.known_shape.is_some() {
        return Some((fitted, height(fitted)));
    }
    roots::peak(height, guess, FIRST_STEP * sample.rough_error(), 4.0 * REACH, TOLERANCE)
}
