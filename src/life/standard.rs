//! The standardised distributions behind the life models. All have concave log densities.

use super::model::LifeModel;
use crate::numeric::normal::{self, LN_SQRT_2PI};
use crate::numeric::quantile;
use crate::numeric::tails::{self, LogGamma, Tails, ln_complement};
use libm::{exp, expm1, log, log1p};

/// Below this, ln(1 − exp(−e^w)) equals w to every digit.
const FAR_LEFT: f64 = -40.0;
/// Over a narrower interval the density is constant, and a difference of tails would lose its digits.
const NARROW: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub enum Standard {
    SmallestExtreme,
    Normal,
    Logistic,
    /// ln(G/k)/s for a gamma G of shape k. With s² = 1/k + 1/k² it has about unit spread at every shape, so the
    /// gamma is fitted like the location-scale models.
    LogGamma {
        gamma: LogGamma,
        scale: f64,
        ln_peak: f64,
    },
}

fn ln_logistic(w: f64) -> f64 {
    w.min(0.0) - log1p(exp(-w.abs()))
}

impl Standard {
    pub fn new(model: LifeModel, scale: f64) -> Self {
        match model {
            LifeModel::Weibull | LifeModel::Exponential => Self::SmallestExtreme,
            LifeModel::Lognormal | LifeModel::Normal => Self::Normal,
            LifeModel::Loglogistic | LifeModel::Logistic => Self::Logistic,
            LifeModel::Gamma => {
                let shape = (1.0 + (1.0 + 4.0 * scale * scale).sqrt()) / (2.0 * scale * scale);
                let gamma = LogGamma::new(shape);
                Self::LogGamma { gamma, scale, ln_peak: gamma.ln_peak + log(scale) }
            }
        }
    }

    #[inline]
    pub fn ln_density(self, w: f64) -> f64 {
        match self {
            Self::SmallestExtreme => w - exp(w),
            Self::Normal => -0.5 * w * w - LN_SQRT_2PI,
            Self::Logistic => 2.0 * ln_logistic(w) - w,
            Self::LogGamma { gamma, scale, ln_peak } => ln_peak - gamma.shape * tails::exp_excess(scale * w),
        }
    }

    /// The first two derivatives of [`Self::ln_density`].
    pub fn density_slopes(self, w: f64) -> (f64, f64) {
        match self {
            Self::SmallestExtreme => (-expm1(w), -exp(w)),
            Self::Normal => (-w, -1.0),
            Self::Logistic => (1.0 - 2.0 * quantile::logistic(w), -2.0 * exp(self.ln_density(w))),
            Self::LogGamma { gamma: LogGamma { shape, .. }, scale, .. } => {
                (-shape * scale * expm1(scale * w), -shape * scale * scale * exp(scale * w))
            }
        }
    }

    pub fn ln_above(self, w: f64) -> f64 {
        match self {
            Self::SmallestExtreme => -exp(w),
            Self::Normal => normal::ln_cdf(-w),
            Self::Logistic => ln_logistic(-w),
            Self::LogGamma { gamma, scale, .. } => gamma.tails(scale * w).ln_upper,
        }
    }

    pub fn ln_below(self, w: f64) -> f64 {
        match self {
            Self::SmallestExtreme if w < FAR_LEFT => w,
            Self::SmallestExtreme => ln_complement(-exp(w)),
            Self::Normal | Self::Logistic => self.ln_above(-w),
            Self::LogGamma { gamma, scale, .. } => gamma.tails(scale * w).ln_lower,
        }
    }

    pub fn below(self, w: f64) -> f64 {
        match self {
            Self::Normal => normal::cdf(w),
            Self::Logistic => quantile::logistic(w),
            _ => -expm1(self.ln_above(w)),
        }
    }

    /// The log of the cumulative hazard, and its derivative.
    pub fn ln_hazard_and_slope(self, w: f64) -> (f64, f64) {
        if matches!(self, Self::SmallestExtreme) {
            return (w, 1.0);
        }
        let hazard = -self.ln_above(w);
        // A tiny hazard equals the unreliability, whose logarithm does not underflow.
        let ln_hazard = if hazard > exp(FAR_LEFT) { log(hazard) } else { self.ln_below(w) };
        (ln_hazard, exp(self.ln_density(w) + hazard - ln_hazard))
    }

    /// A measure of the unreliability that is smooth in w and the scale, and never runs out of digits.
    #[inline]
    pub fn height(self, w: f64) -> f64 {
        let Self::LogGamma { gamma, scale, .. } = self else { return w };
        gamma.tails(scale * w).log_odds()
    }

    pub fn below_height(self, height: f64) -> f64 {
        if matches!(self, Self::LogGamma { .. }) { quantile::logistic(height) } else { self.below(height) }
    }

    pub fn ln_between(self, low: f64, high: f64) -> f64 {
        if high - low < NARROW {
            return self.ln_density(0.5 * (low + high)) + log(high - low);
        }
        let (larger, smaller) = if low > 0.0 {
            (self.ln_above(low), self.ln_above(high))
        } else {
            (self.ln_below(high), self.ln_below(low))
        };
        if larger == f64::NEG_INFINITY { larger } else { larger + ln_complement((smaller - larger).min(0.0)) }
    }

    /// The point at which the cumulative hazard reaches `hazard`; NaN if the search for it fails.
    pub fn at_hazard(self, hazard: f64) -> f64 {
        let tails = Tails::from_upper(-hazard);
        match self {
            Self::SmallestExtreme => log(hazard),
            Self::Normal => normal::score(tails.lower(), tails.upper()),
            Self::Logistic => tails.log_odds(),
            Self::LogGamma { gamma, scale, .. } => {
                quantile::gamma_log_ratio(gamma.shape, tails.lower().min(1.0 - f64::EPSILON)).unwrap_or(f64::NAN)
                    / scale
            }
        }
    }
}
