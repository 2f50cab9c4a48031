//! A component's long-run failure rate, and its confidence distribution.

use crate::error::{Error, Result};
use crate::evidence::{Evidence, Exposure, Lifetime};
use crate::life::{HazardSpread, LifeConfidence, LifeDistribution, Tangent};
use crate::numeric::batch::Batch;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::Stream;
use std::f64::consts::FRAC_1_SQRT_2;
use std::rc::Rc;

/// With a free shape, a drawn mean life is kept above this share of the fitted one.
/// A normal model can draw a negative one.
const LEAST_LIFE: f64 = 1e-9;

#[derive(Clone)]
pub struct Rate {
    lifetime: Rc<dyn Lifetime>,
    pub is_known: bool,
    stagger: f64,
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
        let fitted = lifetime.has_free_shape().then(|| evidence.fitted_life()).flatten();
        Ok(Some(Self {
            lifetime,
            is_known: evidence.is_known(),
            stagger: fitted.map_or(0.0, |fit| fit.stagger()),
            counts,
        }))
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

    fn confidence(&self, extra: bool) -> Result<Rc<dyn LifeConfidence>> {
        let next = extra.then(|| self.lifetime.next_confidence()).flatten();
        next.unwrap_or_else(|| self.lifetime.life_confidence())
    }

    pub fn draw(&self, stream: Stream, extra: bool) -> Result<Batch> {
        if self.typical(extra) == 0.0 {
            return Ok(Batch::Same(0.0));
        }
        let confidence = self.confidence(extra)?;
        let draws = confidence.draw(stream);
        Ok(draws.constant_rates().unwrap_or_else(|| self.rates_of(&draws.distributions()).into()))
    }

    fn rates_of(&self, lives: &[LifeDistribution]) -> Vec<f64> {
        let least = if self.lifetime.has_free_shape() { LEAST_LIFE * self.lifetime.distribution().mean() } else { 0.0 };
        lives.iter().map(|life| 1.0 / life.mean().max(least)).collect()
    }

    /// The spread of the log rate.
    pub fn spread(&self, extra: bool) -> Result<HazardSpread> {
        let stream = Stream::fixed();
        let spread = match self.counts {
            Some((failures, _)) => HazardSpread::of_failures(failures + f64::from(extra)),
            None if self.lifetime.has_free_shape() => return self.spread_with_shape(extra),
            None => HazardSpread::of_draws(&self.draw(stream, extra)?.spread_over(stream.len)),
        };
        Ok(spread.counted_if(self.is_counted()))
    }

    /// A mean life lies some multiple of σ from the data, so σ stands for the slope.
    fn spread_with_shape(&self, extra: bool) -> Result<HazardSpread> {
        let lives = self.confidence(extra)?.draw(Stream::fixed()).distributions();
        let sigmas: Vec<f64> = lives.iter().map(|life| life.sigma).collect();
        let tangent = |(rate, slope)| Tangent { weight: 1.0, ln_hazard: libm::log(rate), slope };
        let spread =
            HazardSpread::of_tangents(trimmed(&self.rates_of(&lives)).into_iter().zip(trimmed(&sigmas)).map(tangent));
        // The rate is so skewed in σ that a sum of rates is too high by only about half the variance that σ gives it.
        let spread = HazardSpread { distance: FRAC_1_SQRT_2 * spread.distance, ..spread };
        if !self.is_counted() {
            return Ok(spread);
        }
        // A flatter line is a larger σ. A mean life never lies short of the anchor.
        let timed = spread.timed(!extra, self.stagger);
        Ok(HazardSpread { flattening: -timed.flattening, stagger: 0.0, ..timed })
    }
}

/// With the outermost values pulled in, since a drawn mean life may have no variance.
fn trimmed(values: &[f64]) -> Vec<f64> {
    const OUTERMOST: f64 = 0.01;
    let mut sorted = OrderStatistics::of(values);
    let [least, most] = [OUTERMOST, 1.0 - OUTERMOST].map(|p| sorted.quantile(p));
    values.iter().map(|value| value.max(least).min(most)).collect()
}
