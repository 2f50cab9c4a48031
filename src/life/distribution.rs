//! One life distribution: a standard shape, moved and stretched along time or log time.

use super::hazard::hazard;
use super::model::LifeModel;
use super::standard::Standard;
use crate::numeric::fast;
use crate::record::record;
use libm::{exp, lgamma, log, sin};
use macro_rules_attribute::apply;
use std::f64::consts::PI;

/// Maximum-likelihood parameters. Which are present depends on the model; docs/life-data.md has the table.
#[apply(record)]
#[non_exhaustive]
pub struct Fit {
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub scale: Option<f64>,
    pub mu: Option<f64>,
    pub sigma: Option<f64>,
    pub rate: Option<f64>,
    pub log_likelihood: Option<f64>,
    /// Of an accelerated test, one for each stress. The other fields are then those at use conditions.
    pub coefficients: Option<Vec<f64>>,
}

/// Time past the location, or its logarithm.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub is_log: bool,
    pub location: f64,
}

impl Axis {
    pub fn new(model: LifeModel, location: f64) -> Self {
        Self { is_log: !matches!(model, LifeModel::Normal | LifeModel::Logistic), location }
    }

    /// Minus infinity on a log axis, up to the location.
    pub fn position(self, time: f64) -> f64 {
        if self.is_log { log((time - self.location).max(0.0)) } else { time - self.location }
    }

    pub fn time(self, position: f64) -> f64 {
        self.location + if self.is_log { exp(position) } else { position }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct LifeDistribution {
    pub model: LifeModel,
    pub axis: Axis,
    pub mu: f64,
    pub sigma: f64,
    pub(super) standard: Standard,
}

impl LifeDistribution {
    pub fn new(model: LifeModel, axis: Axis, mu: f64, sigma: f64) -> Self {
        Self { model, axis, mu, sigma, standard: Standard::new(model, sigma) }
    }

    pub fn exponential(rate: f64) -> Self {
        Self::new(LifeModel::Exponential, Axis::new(LifeModel::Exponential, 0.0), -log(rate), 1.0)
    }

    /// The distribution with this stretch whose unreliability at `time` is `unreliability`.
    pub fn through(model: LifeModel, axis: Axis, sigma: f64, time: f64, unreliability: f64) -> Self {
        Self::through_hazard(model, axis, sigma, time, hazard(unreliability))
    }

    /// The same from its cumulative hazard, which keeps its digits where failure is all but sure.
    pub fn through_hazard(model: LifeModel, axis: Axis, sigma: f64, time: f64, hazard: f64) -> Self {
        let standard = Standard::new(model, sigma);
        Self { model, axis, mu: axis.position(time) - sigma * standard.at_hazard(hazard), sigma, standard }
    }

    pub fn unreliability(&self, time: f64) -> f64 {
        self.standard.below((self.axis.position(time) - self.mu) / self.sigma)
    }

    /// The unreliability at each of many times, to about 1e-12.
    pub fn unreliabilities(&self, mut times: Vec<f64>) -> Vec<f64> {
        if !matches!(self.standard, Standard::SmallestExtreme) {
            times.iter_mut().for_each(|time| *time = self.unreliability(*time));
            return times;
        }
        let (location, shape) = (self.axis.location, 1.0 / self.sigma);
        for time in &mut times {
            let age = *time - location;
            let hazard = fast::exp((fast::ln(age) - self.mu) * shape);
            *time = if age >= f64::MIN_POSITIVE { hazard } else { 0.0 };
        }
        fast::one_minus_exp_of_each(times)
    }

    /// The density along the axis at `time`, over that at `other`.
    pub fn density_ratio(&self, time: f64, other: f64) -> f64 {
        let ln_density = |time| self.standard.ln_density((self.axis.position(time) - self.mu) / self.sigma);
        Some(exp(ln_density(time) - ln_density(other))).filter(|ratio| ratio.is_finite()).unwrap_or(0.0)
    }

    /// The failure rate, if it is the same at every age.
    pub fn constant_rate(&self) -> Option<f64> {
        let is_exponential = matches!(self.standard, Standard::SmallestExtreme) && self.sigma == 1.0;
        (is_exponential && self.axis.location == 0.0).then(|| exp(-self.mu))
    }

    pub fn reliability(&self, time: f64) -> f64 {
        exp(-self.hazard_at_position(self.axis.position(time)))
    }

    pub fn hazard_at_position(&self, position: f64) -> f64 {
        -self.standard.ln_above((position - self.mu) / self.sigma)
    }

    pub fn position_at_hazard(&self, hazard: f64) -> f64 {
        self.mu + self.sigma * self.standard.at_hazard(hazard)
    }

    /// The time by which this share of the units have failed.
    pub fn life_at(&self, unreliability: f64) -> f64 {
        self.axis.time(self.position_at_hazard(hazard(unreliability)))
    }

    /// With every life multiplied by e^`ln_factor`. It needs a log axis.
    pub fn lengthened(self, ln_factor: f64) -> Self {
        Self { mu: self.mu + ln_factor, ..self }
    }

    /// The height of an unreliability on this model's probability paper, where the distribution is a straight line.
    /// The gamma has no such paper, and borrows the Weibull's.
    pub fn paper_height(&self, unreliability: f64) -> f64 {
        self.paper().at_hazard(hazard(unreliability))
    }

    pub fn paper(&self) -> Standard {
        if self.model == LifeModel::Gamma { Standard::SmallestExtreme } else { self.standard }
    }

    /// Its own height there at `time`, which keeps its digits where the unreliability is all but 0 or 1.
    pub fn height_at(&self, time: f64) -> f64 {
        let w = (self.axis.position(time) - self.mu) / self.sigma;
        if self.model == LifeModel::Gamma { self.standard.ln_hazard_and_slope(w).0 } else { w }
    }

    /// Infinite for a loglogistic with a shape of 1 or less.
    pub fn mean(&self) -> f64 {
        let sigma = self.sigma;
        self.axis.time(match self.model {
            LifeModel::Weibull | LifeModel::Exponential => self.mu + lgamma(1.0 + sigma),
            LifeModel::Lognormal => self.mu + 0.5 * sigma * sigma,
            LifeModel::Loglogistic if sigma < 1.0 => self.mu + log(PI * sigma / sin(PI * sigma)),
            LifeModel::Loglogistic => f64::INFINITY,
            LifeModel::Gamma | LifeModel::Normal | LifeModel::Logistic => self.mu,
        })
    }

    /// The two parameters that engineers quote: scale and shape, or μ and σ.
    pub fn natural(&self) -> [f64; 2] {
        match (self.model, self.standard) {
            (_, Standard::LogGamma { gamma, .. }) => [exp(self.mu) / gamma.shape, gamma.shape],
            _ if self.has_scale_and_shape() => [exp(self.mu), 1.0 / self.sigma],
            _ => [self.mu, self.sigma],
        }
    }

    pub fn has_scale_and_shape(&self) -> bool {
        !matches!(self.model, LifeModel::Lognormal | LifeModel::Normal | LifeModel::Logistic)
    }

    pub fn parameters(&self) -> Fit {
        let [scale, shape] = self.natural();
        let given = |is_named: bool, value: f64| Some(value).filter(|value| is_named && value.is_finite());
        Fit {
            model: Some(self.model),
            shape: given(self.has_scale_and_shape(), shape),
            scale: given(self.has_scale_and_shape(), scale),
            mu: given(self.model != LifeModel::Gamma, self.mu),
            sigma: given(self.model != LifeModel::Gamma, self.sigma),
            rate: given(self.model == LifeModel::Exponential, 1.0 / scale),
            ..Fit::default()
        }
    }
}
