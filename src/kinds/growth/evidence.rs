//! What a growth test says of the rate at its end, which is then taken to stay constant in service.

use super::fit_test::{FitTest, fit_test};
use super::pivot::{Pivot, product_draws};
use crate::error::{Error, Result, Warning, rounded};
use crate::evidence::{ConfidenceDistribution, Evidence, Lifetime, Likelihood, Prior, ProfileLikelihood, Test};
use crate::life::{
    ConstantRates, Fit, HazardSpread, LifeConfidence, LifeDistribution, LifeDraws, Stopped, unreliability,
};
use crate::numeric::batch::Batch;
use crate::numeric::random::{self, Draws, Generator, Stream};
use crate::numeric::{deviance, tails};
use std::rc::Rc;

/// A fit whose test has a p-value under this is warned of.
const POOR_FIT: f64 = 0.05;

#[derive(Clone)]
pub struct Growth {
    pub failures: f64,
    pub end: f64,
    /// W = Σ ln(T/tᵢ).
    pub gap_sum: f64,
    pub stopped: Stopped,
    /// Whether it stands for a timed test with its next failure, which then takes no other.
    pub is_next: bool,
    /// The terms of W, but for a failure that ended the test. A simulated test has none.
    pub gaps: Rc<[f64]>,
}

impl Growth {
    pub fn shape(&self) -> f64 {
        self.failures / self.gap_sum
    }

    /// The rate at the end, for this value of the pivot.
    fn rate_at(&self, pivot: f64) -> f64 {
        pivot / self.end / self.gap_sum
    }

    pub fn rate(&self) -> f64 {
        self.rate_at(self.failures * self.failures)
    }

    /// `None` for a lone failure in a timed test, which leaves a rate of 0 possible.
    fn pivot(&self, extra: bool) -> Option<Pivot> {
        let failures = self.failures + f64::from(extra && self.is_counted());
        let pivot = if self.stopped == Stopped::Time { Pivot::Count(failures) } else { Pivot::Product(failures) };
        (failures > 1.0).then_some(pivot)
    }

    /// The `p` quantile of the rate.
    pub fn rate_quantile(&self, p: f64, extra: bool) -> Result<f64> {
        self.pivot(extra).map_or(Ok(0.0), |pivot| Ok(self.rate_at(pivot.quantile(p)?)))
    }

    fn rates(&self, extra: bool) -> Result<FinalRates> {
        Ok(FinalRates { growth: self.clone(), sampler: self.pivot(extra).map(Pivot::sampler).transpose()? })
    }

    fn hazard_spread(&self, extra: bool) -> HazardSpread {
        HazardSpread { level: self.pivot(extra).map_or(0.0, Pivot::variance), ..HazardSpread::default() }
    }

    pub fn fit_test(&self) -> Option<FitTest> {
        fit_test(&self.gaps)
    }
}

impl Evidence for Growth {
    fn description(&self) -> &'static str {
        "a growth test"
    }

    fn estimate(&self, time: f64) -> f64 {
        unreliability(self.rate() * time)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(GrowthAt { growth: self.clone(), time }))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        let end = (self.stopped == Stopped::Time).then_some(self.end);
        Rc::new(GrowthTest { rate: self.rate(), shape: self.shape(), end, failures: self.failures })
    }

    fn fit(&self) -> Fit {
        Fit { rate: Some(self.rate()), shape: Some(self.shape()), ..Fit::default() }
    }

    fn failures(&self) -> Option<f64> {
        Some(self.failures)
    }

    fn shape_observations(&self) -> Option<f64> {
        Some(self.failures)
    }

    fn cautions(&self, _: f64, _: bool) -> Vec<Warning> {
        let misfit = self.fit_test().filter(|test| test.p_value < POOR_FIT).map(|test| {
            let message = format!(
                "The failure times of {{}} do not fit the Crow–AMSAA model (Cramér–von Mises, p = {}). Look at the growth plot \
                 for a change of phase, and count only the times since then.",
                rounded(test.p_value, 2)
            );
            Warning::new("growth-misfit", message)
        });
        let worsening = (self.shape() > 1.0).then(|| {
            let message = "The test of {} shows no growth: its failure rate was rising. The bound is on the rate at the test's end, \
                           which may go on rising in service. Check that the times are cumulative.";
            Warning::new("no-growth", message)
        });
        misfit.into_iter().chain(worsening).collect()
    }

    fn has_exact_bound(&self) -> bool {
        true
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        Some(self)
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        Some(Rc::new(self.clone()))
    }
}

/// With the best shape for each rate, the log-likelihood is n·ln x − 2√x.
impl Likelihood for Growth {
    fn variance(&self, time: f64) -> Result<f64> {
        let hazard = self.rate() * time;
        Ok(2.0 / self.failures * (hazard * libm::exp(-hazard)).powi(2))
    }

    fn profile(&self, time: f64) -> ProfileLikelihood {
        let (failures, hazard) = (self.failures, self.rate() * time);
        Box::new(move |root| {
            let half_deviance = |ln_ratio: f64| 2.0 * failures * tails::exp_excess(0.5 * ln_ratio);
            Some(unreliability(hazard * libm::exp(deviance::solve(root, (2.0 / failures).sqrt(), half_deviance)?)))
        })
    }

    /// Flat in the logs of the rate and the shape.
    fn posterior(&self, _: Prior, time: f64, stream: Stream) -> Result<Draws> {
        let pivots = product_draws(stream, self.failures, self.failures);
        Ok(Rc::new(pivots.iter().map(|&pivot| unreliability(self.rate_at(pivot) * time)).collect()))
    }
}

impl Lifetime for Growth {
    fn distribution(&self) -> LifeDistribution {
        LifeDistribution::exponential(self.rate())
    }

    fn life_confidence(&self) -> Result<Rc<dyn LifeConfidence>> {
        Ok(Rc::new(self.rates(false)?))
    }

    fn is_counted(&self) -> bool {
        self.stopped == Stopped::Time && !self.is_next
    }

    fn long_run_rate(&self, extra: bool) -> f64 {
        self.rate_at(self.failures * (self.failures + f64::from(extra)))
    }

    fn with_next_failure(&self) -> Option<Result<Rc<dyn Evidence>>> {
        self.is_counted()
            .then(|| Ok(Rc::new(Self { failures: self.failures + 1.0, is_next: true, ..self.clone() }) as _))
    }
}

struct FinalRates {
    growth: Growth,
    sampler: Option<Box<dyn Fn(Stream) -> Draws>>,
}

impl LifeConfidence for FinalRates {
    fn draw(&self, stream: Stream) -> Box<dyn LifeDraws + '_> {
        let rates = |pivots: Draws| pivots.iter().map(|&pivot| self.growth.rate_at(pivot)).collect::<Vec<_>>().into();
        Box::new(ConstantRates(self.sampler.as_ref().map_or(Batch::Same(0.0), |draw| rates(draw(stream))), stream.len))
    }

    fn spread(&self, _: f64) -> HazardSpread {
        self.growth.hazard_spread(false)
    }

    fn certain(&self, _: f64) -> Option<f64> {
        self.sampler.is_none().then_some(0.0)
    }

    fn has_one_parameter(&self) -> bool {
        true
    }

    fn life_at(&self, p: f64) -> Result<LifeDistribution> {
        self.growth.rate_quantile(p, false).map(LifeDistribution::exponential)
    }
}

/// Its confidence distribution for one mission.
struct GrowthAt {
    growth: Growth,
    time: f64,
}

impl ConfidenceDistribution for GrowthAt {
    fn is_counted(&self) -> bool {
        self.growth.is_counted()
    }

    fn certain(&self, extra: bool) -> Option<f64> {
        self.growth.pivot(extra).is_none().then_some(0.0)
    }

    fn draw(&self, stream: Stream, extra: bool) -> Result<Draws> {
        Ok(self.growth.rates(extra)?.draw(stream).unreliability(self.time).spread_over(stream.len))
    }

    fn spread(&self, extra: bool) -> Result<HazardSpread> {
        Ok(self.growth.hazard_spread(extra).counted_if(self.is_counted()))
    }

    fn has_quantile(&self) -> bool {
        true
    }

    fn quantile(&self, p: f64, extra: bool) -> Result<f64> {
        Ok(unreliability(self.growth.rate_quantile(p, extra)? * self.time))
    }

    fn typical(&self, extra: bool) -> f64 {
        unreliability(self.growth.long_run_rate(extra) * self.time)
    }

    /// Given W, the mean of N·(N − 1) is x.
    fn unbiased(&self) -> f64 {
        unreliability(self.growth.rate_at(self.growth.failures * (self.growth.failures - 1.0)) * self.time)
    }
}

/// A test whose true rate at its end is `rate`. With no `end` it stops at this many `failures`.
pub struct GrowthTest {
    pub rate: f64,
    pub shape: f64,
    pub end: Option<f64>,
    pub failures: f64,
}

impl Test for GrowthTest {
    /// By a time T, rate·T/shape failures are expected, and each ln(T/tᵢ) is exponential with the mean 1/shape.
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let (failures, end, stopped) = match self.end {
            Some(end) => (random::poisson(generator, self.rate * end / self.shape), end, Stopped::Time),
            None => (self.failures, random::gamma(generator, self.failures) * self.shape / self.rate, Stopped::Failure),
        };
        let gap_sum = random::gamma(generator, failures - f64::from(stopped == Stopped::Failure)) / self.shape;
        if gap_sum == 0.0 {
            return Err(too_few_failures());
        }
        Ok(Rc::new(Growth { failures, end, gap_sum, stopped, is_next: false, gaps: Rc::new([]) }))
    }
}

pub fn too_few_failures() -> Error {
    let message = "A growth test needs a failure before its end. Enter the failure times and the `end`; or, if nothing failed, \
                   enter the time as an exposure.";
    Error::new("too-few-failures", "times", message)
}
