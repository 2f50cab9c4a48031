//! What a sample of lives shows.

use super::confidence::LivesAt;
use crate::error::Warning;
use crate::error::{Error, Result};
use crate::evidence::{
    Certain, ConfidenceDistribution, Evidence, Exposure, Lifetime, Likelihood, Prior, ProfileLikelihood, Test,
};
use crate::life::{
    CensoringPlan, Fit, FittedLife, GridConfidence, KNOWN_SHAPE, LifeConfidence, LifeDistribution, LifeModel,
    Observation, Profile, Sample, Simulator, Stopped, WeibullConfidence, ln_total,
};
use crate::numeric::random::{Draws, Generator, Stream};
use std::cell::OnceCell;
use std::rc::Rc;

const DESCRIPTION: &str = "life data";

const OPEN_SPREAD: &str = "The inspections of {} say almost nothing of the shape, so a bound needs an assumption: \
              lives spread wider than the inspections' span were taken as less likely. Run a coverage check, or use a known shape.";

const OPEN_ENTRY: &str = "No unit of {} was watched from new, and the data allows that most failed before any was watched. The bound assumes that \
              they did not. Add units that were watched from an earlier age, or use a known shape.";

/// Fits a sample. With a known shape and no inspection data, it reduces to an exposure.
pub fn fitted(sample: Sample, known_shape: Option<f64>, stopped: Option<Stopped>) -> Result<Rc<dyn Evidence>> {
    fitted_with_next(sample, known_shape, stopped, None)
}

/// Gives a fit's sample with one more failure.
pub type NextSample = Rc<dyn Fn(&FittedLife) -> Result<Sample>>;

/// `next_sample` is for a fitted shape, where the extra failure does not belong to the longest survivor.
pub fn fitted_with_next(
    sample: Sample,
    known_shape: Option<f64>,
    stopped: Option<Stopped>,
    next_sample: Option<NextSample>,
) -> Result<Rc<dyn Evidence>> {
    let (known_shape, stopped) =
        (sample.model.fixed_shape(known_shape), Stopped::of(stopped, sample.failures, sample.units)?);
    Ok(match known_shape {
        Some(shape) if sample.is_right_censored() => {
            let exposure = Exposure {
                failures: sample.failures,
                ln_total: ln_total(&sample, shape) + shape * sample.centre,
                model: sample.model,
                shape,
                location: sample.axis.location,
                stopped,
            };
            if exposure.ln_total.is_nan() || exposure.ln_total == f64::NEG_INFINITY {
                let message = "The units were watched for too small a share of their ages to count. Check `from`.";
                return Err(Error::new("out-of-range", "rows", message));
            }
            Rc::new(LivesAsExposure { exposure, sample: Rc::new(sample) })
        }
        _ => {
            let fitted = FittedLife::new(sample, known_shape, stopped)?.check_finite()?;
            Rc::new(Lives { next_sample: next_sample.filter(|_| known_shape.is_none()), ..Lives::new(fitted) })
        }
    })
}

pub fn of_fit(fitted: FittedLife) -> Rc<dyn Evidence> {
    Rc::new(Lives::new(fitted))
}

struct LivesAsExposure {
    exposure: Exposure,
    sample: Rc<Sample>,
}

impl Evidence for LivesAsExposure {
    fn description(&self) -> &'static str {
        DESCRIPTION
    }

    fn estimate(&self, time: f64) -> f64 {
        self.exposure.estimate(time)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(self.exposure.confidence_counting(time, self.sample.count_variance()))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        let Exposure { failures, stopped, shape, .. } = self.exposure;
        if stopped == Stopped::Failure || failures == 0.0 {
            return self.exposure.repetition();
        }
        let plan = CensoringPlan::behind(&self.sample, stopped);
        Rc::new(LifeTest::new(plan, self.exposure.distribution(), Some(shape)))
    }

    fn fit(&self) -> Fit {
        let (fit, of_times) = (self.exposure.fit(), (self.exposure.shape - 1.0) * self.sample.sum_of_exact);
        Fit { log_likelihood: fit.log_likelihood.map(|of_exposure| of_exposure + of_times), ..fit }
    }

    fn failures(&self) -> Option<f64> {
        self.exposure.failures()
    }

    /// Failed units were not replaced, so the count at a fixed time is not quite Poisson.
    fn has_exact_bound(&self) -> bool {
        self.exposure.stopped == Stopped::Failure || self.exposure.failures == 0.0
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        self.exposure.likelihood()
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        self.exposure.lifetime()
    }

    fn sample(&self) -> Option<&Sample> {
        Some(&self.sample)
    }

    fn fitted_life(&self) -> Option<Rc<FittedLife>> {
        FittedLife::new(self.sample.clone(), Some(self.exposure.shape), self.exposure.stopped).ok().map(Rc::new)
    }

    fn exposure(&self) -> Option<Exposure> {
        Some(self.exposure)
    }
}

type Refit = Result<Rc<dyn Evidence>>;

#[derive(Clone)]
struct Lives {
    fitted: Rc<FittedLife>,
    /// Made on first use: an estimate does not need it.
    confidence: Rc<OnceCell<Result<Rc<dyn LifeConfidence>>>>,
    next_sample: Option<NextSample>,
    next: Rc<OnceCell<Option<Refit>>>,
}

impl Lives {
    fn new(fitted: FittedLife) -> Self {
        Self { fitted: Rc::new(fitted), confidence: Rc::default(), next_sample: None, next: Rc::default() }
    }
}

impl Evidence for Lives {
    fn description(&self) -> &'static str {
        DESCRIPTION
    }

    fn estimate(&self, time: f64) -> f64 {
        self.distribution().unreliability(time)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        let at_time = LivesAt::new(Rc::new(self.clone()), self.fitted.clone(), time)?;
        Ok(if self.fitted.sample.point(time).is_some() { Box::new(at_time) } else { Box::new(Certain(0.0)) })
    }

    /// Conditional inference is exact for a location and a scale, if the test was complete or stopped at a failure.
    fn has_exact_bound(&self) -> bool {
        let FittedLife { sample, stopped, .. } = &*self.fitted;
        let failures = sample.observations.iter().filter(|row| row.is_exact());
        let last = failures.map(|row| row.lower).fold(f64::NEG_INFINITY, f64::max);
        let ended_then = |row: &Observation| row.is_exact() || (!row.is_failure() && row.lower == last);
        let is_plain = sample.model != LifeModel::Gamma && !sample.has_entries() && self.fitted.slopes() == 0;
        *stopped == Stopped::Failure && is_plain && sample.observations.iter().all(ended_then)
    }

    fn repetition(&self) -> Rc<dyn Test> {
        let plan = CensoringPlan::behind(&self.fitted.sample, self.fitted.stopped);
        Rc::new(LifeTest::new(plan, self.distribution(), self.fitted.known_shape))
    }

    fn fit(&self) -> Fit {
        self.fitted.fit()
    }

    fn failures(&self) -> Option<f64> {
        Some(self.fitted.sample.failures)
    }

    fn shortfalls(&self) -> Vec<Warning> {
        let is_open = self.has_free_shape() && self.fitted.sample.located_failures() < self.fitted.needed_failures();
        let of_entry = self.fitted.is_open_before_entry().then(|| Warning::new("open-entry", OPEN_ENTRY));
        is_open.then(|| Warning::new("open-spread", OPEN_SPREAD)).into_iter().chain(of_entry).collect()
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        Some(Rc::new(self.clone()))
    }

    fn sample(&self) -> Option<&Sample> {
        Some(&self.fitted.sample)
    }

    fn fitted_life(&self) -> Option<Rc<FittedLife>> {
        Some(self.fitted.clone())
    }
}

impl Likelihood for Lives {
    fn variance(&self, time: f64) -> Result<f64> {
        Ok(self.fitted.covariance_of(|distribution| [distribution.unreliability(time)])?[0][0])
    }

    fn profile(&self, time: f64) -> ProfileLikelihood {
        let mut profile = Profile::new(&self.fitted, time);
        Box::new(move |root| profile.as_mut().map_or(Some(0.0), |profile| profile.unreliability(root)))
    }

    /// The confidence distribution is Jeffreys' posterior. There is no one probability to make uniform.
    fn posterior(&self, _: Prior, time: f64, stream: Stream) -> Result<Draws> {
        Evidence::confidence(self, time)?.draw_with_shapes(stream, false)
    }
}

impl Lifetime for Lives {
    fn distribution(&self) -> LifeDistribution {
        self.fitted.distribution()
    }

    fn life_confidence(&self) -> Result<Rc<dyn LifeConfidence>> {
        let build = || -> Result<Rc<dyn LifeConfidence>> {
            if self.has_free_shape() && self.fitted.sample.failures < 2.0 {
                let message = format!("One failure is too few to bound both shape and scale. {KNOWN_SHAPE}");
                Err(Error::new("too-few-failures", "rows", message))
            } else if self.has_free_shape() && self.fitted.sample.has_closed_form() && self.fitted.slopes() == 0 {
                Ok(Rc::new(WeibullConfidence::new(self.fitted.to_draw_from()?)?))
            } else {
                Ok(Rc::new(GridConfidence::new(&self.fitted.to_draw_from()?)?))
            }
        };
        self.confidence.get_or_init(build).clone()
    }

    fn is_counted(&self) -> bool {
        self.fitted.stopped == Stopped::Time
    }

    fn long_run_rate(&self, extra: bool) -> f64 {
        1.0 / self.distribution().mean() * (1.0 + f64::from(extra) / self.fitted.sample.failures)
    }

    fn with_next_failure(&self) -> Option<Result<Rc<dyn Evidence>>> {
        let refit = || {
            let given = |next: &NextSample| FittedLife::new(next(&self.fitted)?, None, Stopped::Failure);
            let next = || self.next_sample.as_ref().map(given).or_else(|| self.fitted.with_next_failure());
            Some(self.is_counted().then(next)??.map(of_fit))
        };
        self.next.get_or_init(refit).clone()
    }

    fn has_free_shape(&self) -> bool {
        self.fitted.known_shape.is_none()
    }

    fn slopes(&self) -> usize {
        self.fitted.slopes()
    }

    fn covariance_of(&self, f: fn(&LifeDistribution) -> [f64; 2]) -> Option<Result<[[f64; 2]; 2]>> {
        Some(self.fitted.covariance_of(f))
    }
}

pub struct LifeTest {
    test: Simulator,
    known_shape: Option<f64>,
}

impl LifeTest {
    pub fn new(plan: CensoringPlan, truth: LifeDistribution, known_shape: Option<f64>) -> Self {
        Self { test: Simulator::new(plan, truth), known_shape }
    }
}

impl Test for LifeTest {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let (sample, stopped) = self.test.sample(generator)?;
        fitted(sample, self.known_shape, stopped)
    }

    fn cost(&self) -> f64 {
        self.test.cost
    }
}
