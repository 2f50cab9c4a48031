//! The three summaries that classic methods are written for. Evidence of any kind may come down to one of them.

use crate::check;
use crate::error::{Error, Result};
use crate::life::{Axis, LifeDistribution, LifeModel, Stopped, hazard, unreliability};
use libm::{exp, log};

/// A share of the exposure is kept below e^this, so that it stays finite when multiplied by a count.
const LARGEST_LN_SHARE: f64 = 600.0;
/// Beyond this cumulative hazard an unreliability has lost half its digits.
const SURE_HAZARD: f64 = 18.0;

/// A part that never failed is taken to have had this many failures, which is Jeffreys' estimate.
pub const UNSEEN_FAILURES: f64 = 0.5;

/// Each trial is one mission. The trials that a quoted reliability stands for need not be whole.
#[derive(Clone, Copy, Debug, Default)]
pub struct PassFail {
    pub trials: f64,
    pub failures: f64,
}

impl PassFail {
    pub fn share_failed(self) -> f64 {
        self.failures / self.trials
    }

    /// The unreliability to simulate from. A part that never failed is not taken to be perfect.
    pub fn assumed_truth(self) -> f64 {
        if self.failures == 0.0 { UNSEEN_FAILURES / (self.trials + 1.0) } else { self.share_failed() }
    }

    pub fn pooled(self, other: Self) -> Self {
        Self { trials: self.trials + other.trials, failures: self.failures + other.failures }
    }
}

/// Failures in a total time T. With a known Weibull shape K, T is the sum of t^K.
#[derive(Clone, Copy, Debug)]
pub struct Exposure {
    pub failures: f64,
    /// ln T, since T itself can overflow.
    pub ln_total: f64,
    pub model: LifeModel,
    pub shape: f64,
    pub location: f64,
    pub stopped: Stopped,
}

impl Exposure {
    pub fn constant_rate(ln_total: f64, failures: f64, stopped: Stopped) -> Self {
        Self { failures, ln_total, model: LifeModel::Exponential, shape: 1.0, location: 0.0, stopped }
    }

    pub fn has_constant_rate(&self) -> bool {
        self.shape == 1.0 && self.location == 0.0
    }

    /// One mission as a share of the total exposure. Times the failures, it is the estimated cumulative hazard.
    pub fn share_used(&self, time: f64) -> f64 {
        if time > self.location {
            exp((self.shape * log(time - self.location) - self.ln_total).min(LARGEST_LN_SHARE))
        } else {
            0.0
        }
    }

    /// The life distribution under which this exposure would bring `failures` on average.
    pub fn expecting(&self, failures: f64) -> LifeDistribution {
        let mu = (self.ln_total - log(failures)) / self.shape;
        LifeDistribution::new(self.model, Axis::new(self.model, self.location), mu, 1.0 / self.shape)
    }

    /// With one more test, stopped by the clock, of `units` units that each ran `time` past the location.
    pub fn extended(self, units: f64, time: f64, failures: f64) -> Self {
        let ln_each = self.shape * log(time);
        let ln_total = ln_each + log(units + exp(self.ln_total - ln_each));
        Self { failures: self.failures + failures, ln_total, stopped: Stopped::Time, ..self }
    }
}

/// A value taken as certain.
#[derive(Clone, Copy, Debug)]
pub enum Known {
    Unreliability(f64),
    Rate(f64),
}

impl Known {
    pub fn new(reliability: Option<f64>, unreliability: Option<f64>, rate: Option<f64>) -> Result<Self> {
        let remedy = "Give exactly one of `reliability`, `unreliability` and `rate`.";
        match (reliability, unreliability, rate) {
            (Some(value), None, None) => Ok(Self::Unreliability(1.0 - check::probability(value, "reliability")?)),
            (None, Some(value), None) => Ok(Self::Unreliability(check::probability(value, "unreliability")?)),
            (None, None, Some(rate)) => Ok(Self::Rate(check::non_negative(rate, "rate")?)),
            (None, None, None) => {
                Err(Error::new("missing-value", "reliability", format!("No value is given. {remedy}")))
            }
            _ => Err(Error::new("conflict", "reliability", format!("More than one value is given. {remedy}"))),
        }
    }

    pub fn unreliability(self, time: f64) -> f64 {
        match self {
            Self::Unreliability(value) => value,
            Self::Rate(rate) => unreliability(rate * time),
        }
    }

    pub fn hazard(self, time: f64) -> f64 {
        match self {
            Self::Rate(rate) if rate * time > SURE_HAZARD => rate * time,
            _ => hazard(self.unreliability(time)),
        }
    }

    /// An unreliability; or the mean rate over `time`, if the unreliability would be so near 1 as to lose its digits.
    pub fn of_hazard(hazard: f64, chance: f64, time: f64) -> Self {
        if hazard > SURE_HAZARD && hazard.is_finite() { Self::Rate(hazard / time) } else { Self::Unreliability(chance) }
    }

    pub fn never_fails(self) -> bool {
        matches!(self, Self::Rate(0.0) | Self::Unreliability(0.0))
    }
}
