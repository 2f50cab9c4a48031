//! What methods and analyses can ask of a component's evidence. An ability that a kind lacks is `None`.

use super::confidence::ConfidenceDistribution;
use super::failure_count::FailureCount;
use super::summaries::{Exposure, Known, PassFail};
use crate::error::{Result, Warning};
use crate::life::{Fit, FittedLife, LifeConfidence, LifeDistribution, Sample};
use crate::numeric::random::{Draws, Generator, Stream};
use std::rc::Rc;

/// One component's evidence, checked and fitted.
pub trait Evidence {
    /// The kind in words, for a sentence that begins "… has".
    fn description(&self) -> &'static str;

    /// The maximum-likelihood unreliability at `time`.
    fn estimate(&self, time: f64) -> f64;

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>>;

    /// The same test again, with its fit as the truth.
    fn repetition(&self) -> Rc<dyn Test>;

    fn fit(&self) -> Fit {
        Fit::default()
    }

    /// How many failures were seen, if it counts any.
    fn failures(&self) -> Option<f64> {
        None
    }

    /// How many failures or measurements its shape or spread was fitted to; `None` if it has no such fit.
    fn shape_observations(&self) -> Option<f64> {
        let lifetime = self.lifetime().filter(|lifetime| lifetime.has_free_shape())?;
        Some(self.failures()? - lifetime.slopes() as f64)
    }

    /// Whether there is no evidence at all, so that only a test of a block that holds it can say anything.
    fn is_untested(&self) -> bool {
        false
    }

    /// What to know before relying on it at this confidence, whatever the method. `{}` in a message stands for its name.
    /// `is_joined`: whether the bound also rests on some other test.
    fn cautions(&self, _confidence: f64, _is_joined: bool) -> Vec<Warning> {
        Vec::new()
    }

    /// Whether the bound from [`Self::confidence`] is proved, for this component alone.
    fn has_exact_bound(&self) -> bool {
        self.pass_fail().is_some() || self.exposure().is_some()
    }

    /// Why draws from [`Self::confidence`] may not keep their confidence. `{}` in a message stands for its name.
    fn shortfalls(&self) -> Vec<Warning> {
        Vec::new()
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        None
    }

    /// Absent if the evidence has no time in it.
    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        None
    }

    /// The units' own lives, at use conditions.
    fn sample(&self) -> Option<&Sample> {
        None
    }

    /// Those lives with their likelihood, if it has a peak.
    fn fitted_life(&self) -> Option<Rc<FittedLife>> {
        None
    }

    /// The counts, if they are all that the evidence says.
    fn pass_fail(&self) -> Option<PassFail> {
        None
    }

    /// The failures and the total exposure, if they are all that the evidence says.
    fn exposure(&self) -> Option<Exposure> {
        None
    }

    /// The value, if it is taken as certain.
    fn known(&self) -> Option<Known> {
        None
    }
}

impl dyn Evidence + '_ {
    pub fn is_known(&self) -> bool {
        self.known().is_some()
    }

    pub fn depends_on_time(&self) -> bool {
        self.lifetime().is_some()
    }

    pub fn has_free_shape(&self) -> bool {
        self.lifetime().is_some_and(|lifetime| lifetime.has_free_shape())
    }

    /// A life of the fitted shape, and of about the length that its draws have even if nothing failed.
    pub fn typical_life(&self) -> Option<LifeDistribution> {
        let of_exposure = self.exposure().map(|test| test.expecting(test.failures + 1.0));
        of_exposure.or_else(|| Some(self.lifetime()?.distribution()))
    }

    pub fn slopes(&self) -> usize {
        self.lifetime().map_or(0, |lifetime| lifetime.slopes())
    }

    /// Whether it has a life model whose fit takes more than a count and an exposure.
    pub fn has_fitted_life_model(&self) -> bool {
        self.depends_on_time() && self.exposure().is_none() && !self.is_known()
    }
}

/// The unreliability at which the deviance has a given signed root; `None` if the search for it fails.
pub type ProfileLikelihood = Box<dyn FnMut(f64) -> Option<f64>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Prior {
    Jeffreys,
    Uniform,
}

impl Prior {
    /// The failures that it adds to a count.
    pub fn added_failures(self) -> f64 {
        if self == Self::Uniform { 1.0 } else { 0.5 }
    }
}

pub trait Likelihood {
    /// The variance of the estimated unreliability, by the delta method.
    fn variance(&self, time: f64) -> Result<f64>;

    fn profile(&self, time: f64) -> ProfileLikelihood;

    /// Draws of the unreliability. Only a count or an exposure is asked for any prior but Jeffreys'.
    fn posterior(&self, prior: Prior, time: f64, stream: Stream) -> Result<Draws>;
}

/// Evidence of how long a unit lasts.
pub trait Lifetime {
    /// The fitted distribution. With no failure its lives are infinite.
    fn distribution(&self) -> LifeDistribution;

    fn life_confidence(&self) -> Result<Rc<dyn LifeConfidence>>;

    /// Whether the number of failures was left to chance.
    fn is_counted(&self) -> bool;

    /// 1 / mean life: the rate of a unit that is renewed at each failure. `extra` adds one failure.
    fn long_run_rate(&self, extra: bool) -> f64;

    /// The evidence had one more unit failed just as the test ended. A test stopped by the clock lies between this
    /// and what was seen. `None` if it was not so stopped, or no unit was left to fail.
    fn with_next_failure(&self) -> Option<Result<Rc<dyn Evidence>>> {
        None
    }

    /// The draws of [`Self::with_next_failure`].
    fn next_confidence(&self) -> Option<Result<Rc<dyn LifeConfidence>>> {
        match self.with_next_failure()? {
            Ok(next) => Some(next.lifetime()?.life_confidence()),
            Err(error) => Some(Err(error)),
        }
    }

    /// Its draws as seen, and then with its next failure if it has one.
    fn confidences(&self) -> Result<Vec<Rc<dyn LifeConfidence>>> {
        [self.life_confidence()].into_iter().chain(self.next_confidence()).collect()
    }

    /// Whether the shape was estimated, and not given.
    fn has_free_shape(&self) -> bool {
        false
    }

    /// How many effects of stress were estimated. With any, its sample says less than a plain one would.
    fn slopes(&self) -> usize {
        0
    }

    /// The covariance of two functions of the distribution, from the observed information.
    fn covariance_of(&self, _f: fn(&LifeDistribution) -> [f64; 2]) -> Option<Result<[[f64; 2]; 2]>> {
        None
    }
}

/// One component's test, with the truth that drives it.
pub trait Test {
    /// An error means that the simulated data could not be fitted.
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>>;

    /// About how many random draws one simulation takes.
    fn cost(&self) -> f64 {
        1.0
    }

    /// How the number of failures is distributed, if nothing else is left to chance.
    fn failure_count(&self) -> Option<FailureCount> {
        None
    }

    /// The evidence if a test that has a [`Self::failure_count`] shows this many failures.
    fn with_failures(&self, _failures: f64) -> Option<Rc<dyn Evidence>> {
        None
    }
}
