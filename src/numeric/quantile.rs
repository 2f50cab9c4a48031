//! Gamma, chi-squared and beta quantiles, each by a bounded search on a logarithmic scale.

use super::{normal, roots, tails};
use crate::error::{Error, Result};
use libm::{exp, expm1, log, log1p};

/// A search's first step, in standard deviations of the normal approximation that gives its guess.
const FIRST_STEP: f64 = 0.3;
/// That approximation is far too wide at small shapes, so these cap it.
const LARGEST_LOG_RATIO: f64 = 2.0;
const LARGEST_SPREAD: f64 = 3.0;

pub fn logit(p: f64) -> f64 {
    log(p) - log1p(-p)
}

pub fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + exp(-x))
}

/// ln(x / shape) for the `p` quantile x of a gamma distribution with unit scale.
pub fn gamma_log_ratio(shape: f64, p: f64) -> Result<f64> {
    let (odds, spread) = (logit(p), (1.0 / shape + 1.0 / (shape * shape)).sqrt());
    let gamma = tails::LogGamma::new(shape);
    let miss = |u: f64| gamma.tails(u).log_odds() - odds;
    let guess = (normal::quantile(p) * spread).min(LARGEST_LOG_RATIO);
    roots::increasing(miss, guess, (FIRST_STEP * spread).min(1.0))
        .ok_or_else(|| Error::not_converged("a gamma quantile"))
}

/// The `p` quantile of a gamma distribution with unit scale.
pub fn gamma(shape: f64, p: f64) -> Result<f64> {
    if shape == 1.0 { Ok(-log1p(-p)) } else { Ok(shape * exp(gamma_log_ratio(shape, p)?)) }
}

pub fn chi_squared(p: f64, degrees: f64) -> Result<f64> {
    Ok(2.0 * gamma(degrees / 2.0, p)?)
}

/// The `p` quantile of Beta(a, b). A shape of 0 puts all the mass at that end.
pub fn beta(a: f64, b: f64, p: f64) -> Result<f64> {
    if a <= 0.0 || b <= 0.0 {
        return Ok(if a <= 0.0 { 0.0 } else { 1.0 });
    }
    if a == 1.0 {
        return Ok(-expm1(log1p(-p) / b));
    }
    let (odds, spread) = (logit(p), (1.0 / a + 1.0 / b).sqrt().min(LARGEST_SPREAD));
    let miss = |x: f64| tails::beta(a, b, logistic(x), logistic(-x)).log_odds() - odds;
    roots::increasing(miss, log(a / b) + normal::quantile(p) * spread, FIRST_STEP * spread)
        .map(logistic)
        .ok_or_else(|| Error::not_converged("a beta quantile"))
}

/// Clopper and Pearson's two-sided 95% interval for a share seen in `trials` trials.
pub fn binomial_interval(share: f64, trials: f64) -> Result<[f64; 2]> {
    let (hits, misses) = (share * trials, (1.0 - share) * trials);
    Ok([beta(hits, misses + 1.0, 0.025)?, beta(hits + 1.0, misses, 0.975)?])
}
