//! A component's long-run failure rate, and its confidence distribution.

use crate::error::{Error, Result};
use crate::evidence::{Evidence, Exposure, Lifetime};
use crate::numeric::batch::Batch;
use crate::numeric::random::Stream;
use std::rc::Rc;

/// With a free shape, a drawn mean life is kept above this share of the fitted one.
/// A normal model can draw a negative one.
const LEAST_LIFE: f64 = 1e-9;

#[derive(Clone)]
pub struct Rate {
    lifetime: Rc<dyn Lifetime>,
    pub is_known: bool,
    /// The failures and the total time, if the rate is constant.
    pub counts: Option<(f64, f64)>,
}

impl Rate {
    /// `None` for a component that is known never to fail.
    pub fn of(evidence: &(dyn Evidence + 'static)) -> Result<Option<Self>> {
        let no_rate = |reason: &str| {
            let remedy = "Enter its operating time and failures, life data, or a known `rate`.";
            Error::new("no-rate", "", format!("{reason}, so it gives no failure rate. {remedy}"))
        };
        if evidence.known().is_some_and(|known| known.never_fails()) {
            return Ok(None);
        }
        let timeless = || no_rate(&format!("It has {}, with no time in it", evidence.description()));
        let lifetime = evidence.lifetime().ok_or_else(timeless)?;
        let rate = lifetime.long_run_rate(false);
        if evidence.has_fitted_life_model() && !(rate > 0.0 && rate.is_finite()) {
            return Err(no_rate("The fitted model has no finite positive mean life"));
        }
        let counts = evidence.exposure().filter(Exposure::has_constant_rate);
        let counts = counts.map(|test| (test.failures, libm::exp(test.ln_total)));
        Ok(Some(Self { lifetime, is_known: evidence.is_known(), counts }))
    }

    pub fn is_counted(&self) -> bool {
        self.lifetime.is_counted()
    }

    pub fn estimate(&self) -> f64 {
        self.typical(false)
    }

    pub fn typical(&self, extra: bool) -> f64 {
        self.lifetime.long_run_rate(extra)
    }

    pub fn draw(&self, stream: Stream, extra: bool) -> Result<Batch> {
        if self.typical(extra) == 0.0 {
            return Ok(Batch::Same(0.0));
        }
        let confidence = self.lifetime.life_confidence()?;
        let draws = confidence.draw(stream, extra);
        let least = if self.lifetime.has_free_shape() { LEAST_LIFE * self.lifetime.distribution().mean() } else { 0.0 };
        let from_means =
            || draws.distributions().iter().map(|life| 1.0 / life.mean().max(least)).collect::<Vec<_>>().into();
        Ok(draws.constant_rates().unwrap_or_else(from_means))
    }
}
