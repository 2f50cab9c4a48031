//! The confidence distribution of x = λ·T·W, where λ is the rate at the end T, and W = Σ ln(T/tᵢ).
//!
//! Its quantiles give the coefficients of Crow (1982), Confidence Interval Procedures for the Weibull Process with
//! Applications to Reliability Growth.

use crate::error::{Error, Result};
use crate::numeric::interpolate::ScoreTable;
use crate::numeric::quadrature::log_gamma_nodes;
use crate::numeric::random::{Draws, Stream, key_of};
use crate::numeric::{fast, normal, quantile, roots, tails};
use libm::{exp, log};
use std::rc::Rc;

/// A sum of terms stops at this share of itself, which takes some tens of √n terms.
const NEGLIGIBLE: f64 = 1e-17;
const MOST_TERMS: usize = 1_000_000;

/// Each holds the number of failures, n, which is at least 2.
#[derive(Clone, Copy, Debug)]
pub enum Pivot {
    /// Stopped at a failure, x is Gamma(n)·Gamma(n − 1).
    Product(f64),
    /// Stopped by the clock, the count N has P(N = j) ∝ x^j/(j!·(j − 1)!) given W, and x is where P(N ≥ n) is uniform.
    Count(f64),
}

/// 1 + r₁ + r₁r₂ + …
fn sum_of_products(ratios: impl Iterator<Item = f64>) -> f64 {
    let (mut term, mut sum) = (1.0, 1.0);
    for ratio in ratios.take(MOST_TERMS) {
        term *= ratio;
        sum += term;
        if term <= NEGLIGIBLE * sum {
            break;
        }
    }
    sum
}

impl Pivot {
    /// Of ln x, nearly.
    pub fn variance(self) -> f64 {
        let (Self::Product(failures) | Self::Count(failures)) = self;
        tails::trigamma(failures) + tails::trigamma(failures - 1.0)
    }

    /// The ln x that has these log odds of lying above a draw.
    fn ln_at(self, odds: f64, score: f64) -> Result<f64> {
        let (Self::Product(n) | Self::Count(n)) = self;
        let nodes = if let Self::Product(_) = self { log_gamma_nodes(n, 1.0 / n.sqrt()) } else { Vec::new() };
        // It takes ln x less the log of its mean, n·(n − 1).
        let log_odds = |excess: f64| match self {
            Self::Product(_) => {
                let (under, over) = nodes.iter().fold((0.0, 0.0), |(under, over), &(u, weight)| {
                    let tails = tails::gamma_at_log_ratio(n - 1.0, excess - u);
                    (under + weight * tails.lower(), over + weight * tails.upper())
                });
                log(under / over)
            }
            Self::Count(_) => {
                let (x, pair) = (n * (n - 1.0) * exp(excess), |j: u64| j as f64 * (j as f64 + 1.0));
                let from_n = sum_of_products((n as u64..).map(|j| x / pair(j)));
                excess + log(from_n / sum_of_products((1..n as u64 - 1).rev().map(|j| pair(j) / x)))
            }
        };
        let spread = self.variance().sqrt();
        let excess = roots::increasing(|excess| log_odds(excess) - odds, score * spread, 0.3 * spread);
        Ok(log(n * (n - 1.0)) + excess.ok_or_else(|| Error::not_converged("Crow's bound"))?)
    }

    pub fn quantile(self, p: f64) -> Result<f64> {
        self.ln_at(quantile::logit(p), normal::quantile(p)).map(exp)
    }

    /// What draws of x come from. Counts share their normal scores, so that one more failure raises every draw.
    pub fn sampler(self) -> Result<Box<dyn Fn(Stream) -> Draws>> {
        let failures = match self {
            Self::Product(failures) => {
                return Ok(Box::new(move |stream| product_draws(stream, failures, failures - 1.0)));
            }
            Self::Count(failures) => failures,
        };
        let ln_at = |score: f64| self.ln_at(normal::ln_cdf(score) - normal::ln_cdf(-score), score).ok();
        let nodes = |_| ScoreTable::scores().map(ln_at).collect::<Option<_>>().unwrap_or_default();
        let nodes = Stream::fixed().kept("growth", &[failures], nodes);
        let table = ScoreTable::of(&nodes).ok_or_else(|| Error::not_converged("Crow's bound"))?;
        Ok(Box::new(move |stream| Rc::new(stream.normals(0).iter().map(|&score| fast::exp(table.at(score))).collect())))
    }
}

/// Products of two independent gammas.
pub fn product_draws(stream: Stream, first: f64, second: f64) -> Draws {
    let (first, second) = (stream.gammas(first), stream.named(key_of("shape")).gammas(second));
    Rc::new(first.iter().zip(second.iter()).map(|(first, second)| first * second).collect())
}
