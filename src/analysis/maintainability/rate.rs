//! A component's long-run failure rate, and its confidence distribution.

use crate::error::{Error, Result};
use crate::evidence::life::{Life, LifeDistribution};
use crate::evidence::{Evidence, Exposure, Known, Stopped};
use crate::numeric::random::Stream;
use crate::structure::Batch;
use std::rc::Rc;

/// A drawn mean life is kept above this share of the fitted one, since a normal model can draw a negative one.
const LEAST_LIFE: f64 = 1e-9;

#[derive(Clone)]
pub enum Rate {
    Known(f64),
    Exposure(Exposure),
    Life(Rc<Life>),
}

/// 1 / mean life: the rate of a unit that is renewed at each failure.
pub fn long_run(law: &LifeDistribution) -> f64 {
    1.0 / law.mean()
}

impl Rate {
    /// `None` for a component that is known never to fail.
    pub fn of(evidence: &Evidence) -> Result<Option<Self>> {
        let no_rate = |reason: &str| {
            Err(Error::new(
                "no-rate",
                "",
                format!("{reason} Enter its operating time and failures, life data, or a known `rate`."),
            ))
        };
        match evidence {
            Evidence::Known(Known::Rate(0.0) | Known::Unreliability(0.0)) => Ok(None),
            Evidence::Known(Known::Rate(rate)) => Ok(Some(Self::Known(*rate))),
            Evidence::Known(_) => {
                no_rate("A reliability does not say how often the unit fails over time, so it gives no failure rate.")
            }
            Evidence::PassFail(_) => no_rate("Pass/fail trials have no time in them, so they give no failure rate."),
            Evidence::Exposure(test) => Ok(Some(Self::Exposure(test.clone()))),
            Evidence::Life(life) if !(long_run(&life.law()) > 0.0 && life.law().mean() > 0.0) => {
                no_rate("The fitted model has no finite positive mean life, so it gives no failure rate.")
            }
            Evidence::Life(life) => Ok(Some(Self::Life(life.clone()))),
        }
    }

    pub fn is_counted(&self) -> bool {
        matches!(self, Self::Exposure(test) if test.stopped == Stopped::Time)
            || matches!(self, Self::Life(life) if life.stopped == Stopped::Time)
    }

    pub fn estimate(&self) -> f64 {
        self.typical(false)
    }

    pub fn typical(&self, extra: bool) -> f64 {
        match self {
            Self::Known(rate) => *rate,
            Self::Exposure(test) => long_run(&test.law(test.failures + f64::from(extra))),
            Self::Life(life) => long_run(&life.law()) * (1.0 + f64::from(extra) / life.sample.failures),
        }
    }

    /// The failures and the total time, if the rate is constant.
    pub fn counts(&self) -> Option<(f64, f64)> {
        match self {
            Self::Exposure(test) if test.shape == 1.0 && test.location == 0.0 => {
                Some((test.failures, libm::exp(test.ln_total)))
            }
            _ => None,
        }
    }

    pub fn draw(&self, source: Stream, extra: bool) -> Result<Batch> {
        let rates: Vec<f64> = match (self, self.counts()) {
            _ if matches!(self, Self::Known(_)) || self.typical(extra) == 0.0 => {
                return Ok(Batch::Same(self.typical(extra)));
            }
            (_, Some((failures, time))) => {
                source.gammas(failures + f64::from(extra)).iter().map(|draw| draw / time).collect()
            }
            (Self::Life(life), _) => {
                let least = LEAST_LIFE * life.law().mean();
                life.draw_laws(source, extra)?.iter().map(|law| 1.0 / law.mean().max(least)).collect()
            }
            (Self::Exposure(test), _) => {
                source.gammas(test.failures + f64::from(extra)).iter().map(|&draw| long_run(&test.law(draw))).collect()
            }
            (Self::Known(rate), _) => vec![*rate; source.len],
        };
        Ok(rates.into())
    }
}
