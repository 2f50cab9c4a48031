//! A reliability or failure rate taken as certain.

use super::ConfidenceDistribution;
use crate::check;
use crate::error::{Error, Result};
use crate::numeric::random::{Draws, Stream};
use std::rc::Rc;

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
            Self::Rate(rate) => super::unreliability(rate * time),
        }
    }
}

/// A confidence distribution with no spread.
pub struct Certain(pub f64);

impl ConfidenceDistribution for Certain {
    fn is_counted(&self) -> bool {
        false
    }

    fn certain(&self, _: bool) -> Option<f64> {
        Some(self.0)
    }

    fn draw(&self, source: Stream, _: bool) -> Draws {
        Rc::new(vec![self.0; source.len])
    }

    fn typical(&self, _: bool) -> f64 {
        self.0
    }
}
