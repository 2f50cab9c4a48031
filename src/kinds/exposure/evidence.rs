//! What an exposure shows. The rate is drawn from Gamma(r)/T.

use crate::error::Result;
use crate::evidence::{
    ConfidenceDistribution, Evidence, Exposure, FailureCount, Lifetime, Likelihood, Prior, ProfileLikelihood, Test,
};
use crate::life::{Fit, HazardSpread, LifeConfidence, LifeDistribution, LifeDraws, Stopped, unreliability};
use crate::numeric::batch::Batch;
use crate::numeric::random::{self, Draws, Generator, Stream};
use crate::numeric::{deviance, fast, quantile, tails};
use libm::{exp, log};
use std::rc::Rc;

impl Evidence for Exposure {
    fn description(&self) -> &'static str {
        "exposure data"
    }

    fn estimate(&self, time: f64) -> f64 {
        unreliability(self.share_used(time) * self.failures)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(self.at(time)))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        match self.stopped {
            Stopped::Failure => Rc::new(ToFailures(*self)),
            Stopped::Time => Rc::new(Timed { like: *self, expected: self.failures }),
        }
    }

    fn fit(&self) -> Fit {
        let parameters = self.distribution().parameters();
        if self.failures == 0.0 {
            return Fit { log_likelihood: Some(0.0), scale: None, mu: None, ..parameters };
        }
        let per_failure = log(self.shape * self.failures) - self.ln_total - 1.0;
        Fit { log_likelihood: Some(self.failures * per_failure), ..parameters }
    }

    fn failures(&self) -> Option<f64> {
        Some(self.failures)
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        Some(Rc::new(*self))
    }

    fn exposure(&self) -> Option<Exposure> {
        Some(*self)
    }
}

impl Likelihood for Exposure {
    fn variance(&self, time: f64) -> Result<f64> {
        let q = self.estimate(time);
        Ok(if q < 1.0 { self.failures * ((1.0 - q) * self.share_used(time)).powi(2) } else { 0.0 })
    }

    fn profile(&self, time: f64) -> ProfileLikelihood {
        let (failures, share) = (self.failures, self.share_used(time));
        Box::new(move |root| {
            if failures == 0.0 {
                return Some(unreliability(0.5 * root.max(0.0).powi(2) * share));
            }
            let ratio = exp(deviance::solve(root, 1.0 / failures.sqrt(), |x| failures * tails::exp_excess(x))?);
            Some(unreliability(share * failures * ratio))
        })
    }

    fn posterior(&self, prior: Prior, time: f64, stream: Stream) -> Result<Draws> {
        // Jeffreys' prior is 1/λ for a test stopped at a failure, and 1/√λ for one stopped by the clock.
        let added =
            if self.stopped == Stopped::Failure && prior == Prior::Jeffreys { 0.0 } else { prior.added_failures() };
        Ok(RateDraws { test: self, stream, failures: self.failures + added }.unreliabilities(time))
    }
}

impl Lifetime for Exposure {
    fn distribution(&self) -> LifeDistribution {
        self.expecting(self.failures)
    }

    fn life_confidence(&self) -> Result<Rc<dyn LifeConfidence>> {
        Ok(Rc::new(*self))
    }

    fn is_counted(&self) -> bool {
        self.stopped == Stopped::Time
    }

    fn with_next_failure(&self) -> Option<Result<Rc<dyn Evidence>>> {
        let next = Self { failures: self.failures + 1.0, stopped: Stopped::Failure, ..*self };
        (self.stopped == Stopped::Time).then(|| Ok(Rc::new(next) as _))
    }

    fn long_run_rate(&self, extra: bool) -> f64 {
        1.0 / self.expecting(self.failures + f64::from(extra)).mean()
    }
}

impl LifeConfidence for Exposure {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        Box::new(RateDraws { test: self, stream, failures: self.failures })
    }

    fn spread(&self, _: f64) -> HazardSpread {
        HazardSpread::of_failures(self.failures)
    }

    fn certain(&self, time: f64) -> Option<f64> {
        self.at(time).certain(false)
    }

    fn has_one_parameter(&self) -> bool {
        true
    }

    fn life_at(&self, p: f64) -> Result<LifeDistribution> {
        Ok(self.expecting(quantile::gamma(self.failures, p)?))
    }
}

impl Exposure {
    fn at(self, time: f64) -> ExposureAt {
        ExposureAt { test: self, time, count_variance: None, is_optimistic: false }
    }

    /// For lives whose failed units were not replaced. See [`Lifetime::count_variance`].
    pub fn confidence_counting(self, time: f64, count_variance: f64) -> Box<dyn ConfidenceDistribution> {
        Box::new(ExposureAt { count_variance: Some(count_variance), ..self.at(time) })
    }
}

/// An exposure's confidence distribution for one mission.
#[derive(Clone, Copy)]
struct ExposureAt {
    test: Exposure,
    time: f64,
    count_variance: Option<f64>,
    is_optimistic: bool,
}

impl ExposureAt {
    fn share(&self) -> f64 {
        self.test.share_used(self.time)
    }

    fn failures(&self, extra: bool) -> f64 {
        self.test.failures + f64::from(extra)
    }
}

impl ConfidenceDistribution for ExposureAt {
    fn is_counted(&self) -> bool {
        self.test.is_counted()
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        (self.failures(extra) == 0.0 || self.share() == 0.0).then_some(0.0)
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        let draws = RateDraws { test: &self.test, stream, failures: self.failures(extra) };
        Ok(draws.unreliability(self.time).spread_over(stream.len))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        let spread = HazardSpread::of_failures(self.failures(extra)).counted_if(self.is_counted());
        Ok(self.count_variance.filter(|_| self.is_optimistic).map_or(spread, |variance| spread.counting_only(variance)))
    }

    fn optimistic(&self) -> Option<Box<dyn ConfidenceDistribution>> {
        self.count_variance.map(|_| Box::new(Self { is_optimistic: true, ..*self }) as _)
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        Ok(unreliability(self.share() * quantile::gamma(self.failures(extra), p)?))
    }

    fn typical(&self, extra: bool) -> f64 {
        unreliability(self.share() * self.failures(extra))
    }

    /// The unbiased reliability is (1 − share)^failures. Two terms of its logarithm also serve for a share of 1 or more.
    fn unbiased(&self) -> f64 {
        unreliability(self.test.failures * self.share() * (1.0 + 0.5 * self.share().min(1.0)))
    }

    fn hazard_step(&self) -> Option<f64> {
        self.is_counted().then(|| self.share())
    }
}

/// The expected number of failures is drawn from Gamma(`failures`).
struct RateDraws<'a> {
    test: &'a Exposure,
    stream: Stream,
    failures: f64,
}

impl RateDraws<'_> {
    fn unreliabilities(&self, time: f64) -> Draws {
        let Self { test, stream, failures } = *self;
        let share = test.share_used(time);
        let scaled = |_| {
            let mut values = stream.gammas(failures).to_vec();
            fast::change_each(&mut values, |draw| fast::one_minus_exp(draw * share));
            values
        };
        // A test stopped at a failure never repeats its total time, so its draws are not worth keeping.
        if test.stopped == Stopped::Time {
            stream.kept("exposure", &[failures, share], scaled)
        } else {
            Rc::new(scaled(stream))
        }
    }
}

impl LifeDraws for RateDraws<'_> {
    fn unreliability(&self, time: f64) -> Batch {
        if self.failures == 0.0 { Batch::Same(0.0) } else { Batch::Each(self.unreliabilities(time)) }
    }

    fn distributions(&self) -> Vec<LifeDistribution> {
        self.stream.gammas(self.failures).iter().map(|&draw| self.test.expecting(draw)).collect()
    }

    fn constant_rates(&self) -> Option<Batch> {
        let total = exp(self.test.ln_total);
        let rates = || self.stream.gammas(self.failures).iter().map(|draw| draw / total).collect::<Vec<_>>().into();
        self.test.has_constant_rate().then(rates)
    }
}

/// `like` gives the total exposure, which brings `expected` failures on average.
pub struct Timed {
    pub like: Exposure,
    pub expected: f64,
}

impl Test for Timed {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(Exposure { failures: random::poisson(generator, self.expected), ..self.like }))
    }

    fn failure_count(&self) -> Option<FailureCount> {
        Some(FailureCount::Poisson { mean: self.expected })
    }

    fn with_failures(&self, failures: f64) -> Option<Rc<dyn Evidence>> {
        Some(Rc::new(Exposure { failures, ..self.like }))
    }
}

/// The failures at which the test stops, and the exposure that they take on average.
pub struct ToFailures(pub Exposure);

impl Test for ToFailures {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let Self(like) = *self;
        let ln_total = like.ln_total + log(random::gamma(generator, like.failures) / like.failures);
        Ok(Rc::new(Exposure { ln_total, ..like }))
    }
}
