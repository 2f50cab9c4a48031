//! Likelihood-ratio tests between samples: of one distribution, of one shape, and of one relation to stress.

use super::censoring::{CensoringPlan, Simulator, Stopped};
use super::distribution::LifeDistribution;
use super::fit::{best_at_scale, best_scale, fit, starting_point};
use super::fitted::FittedLife;
use super::model::LifeModel;
use super::sample::Sample;
use crate::error::{Error, Result};
use crate::numeric::{random, tails};
use crate::record::record;
use libm::log;
use macro_rules_attribute::apply;
use statrs::function::gamma::digamma;
use std::rc::Rc;

/// A p-value under this is warned of.
pub const SIGNIFICANT: f64 = 0.05;
/// A statistic's mean is simulated on this many repeats, which give it to about 1%; or on fewer, if they would take as long as
/// fitting more Weibull lives than this.
const REPEATS: f64 = 10_000.0;
const MOST_LIVES: f64 = 150_000.0;
/// A larger sample is repeated in miniature, with this many failures.
const FEW_FAILURES: f64 = 10.0;

#[apply(record)]
#[non_exhaustive]
pub struct RatioTest {
    /// Twice the log-likelihood that the larger model gains.
    pub statistic: f64,
    pub degrees: f64,
    pub p_value: f64,
}

impl RatioTest {
    /// By Bartlett's correction, the statistic is scaled from its `mean` to that of χ².
    pub(crate) fn new(gain: f64, degrees: f64, mean: f64) -> Self {
        let statistic = 2.0 * gain.max(0.0);
        Self { statistic, degrees, p_value: tails::gamma(0.5 * degrees, 0.5 * statistic * degrees / mean).upper() }
    }
}

/// The log-likelihood that samples gain by a fit each, and the one fit of them all.
fn gain_apart(samples: &[&Sample], known_shape: Option<f64>) -> Result<(f64, LifeDistribution)> {
    let all = samples.iter().flat_map(|sample| &sample.observations).copied().collect();
    let pooled = Sample::new(all, samples[0].model, samples[0].axis)?;
    let peak = fit(&pooled, known_shape)?;
    // A sample with no failure is fitted perfectly, by a life without end.
    let failed = samples.iter().filter(|sample| sample.failures > 0.0);
    let apart: f64 =
        failed.map(|sample| Ok(fit(sample, known_shape)?.ln_likelihood + sample.ln_jacobian())).sum::<Result<_>>()?;
    Ok((apart - peak.ln_likelihood - pooled.ln_jacobian(), pooled.distribution(peak.intercept, peak.ln_scale)))
}

/// Whether samples have one distribution. χ² alone is too sure where they are small, so their tests are repeated from the one
/// fit to find the statistic's mean. A repeat that has no fit would not have been tested, and does not count.
pub fn one_distribution_test(tests: &[(&Sample, Stopped)], known_shape: Option<f64>, seed: u64) -> Result<RatioTest> {
    let samples: Vec<&Sample> = tests.iter().map(|test| test.0).collect();
    if samples.iter().any(|sample| sample.axis.location != samples[0].axis.location) {
        let message = "The groups have different locations, so no one fit can hold them all. Give them the same.";
        return Err(Error::new("conflict", "", message));
    }
    let (gain, truth) = gain_apart(&samples, known_shape)?;
    let degrees = (samples.len() - 1) as f64 * if known_shape.is_some() { 1.0 } else { 2.0 };
    let plan = |&(sample, stopped): &(&Sample, Stopped)| {
        Simulator::new(
            CensoringPlan::behind(sample, stopped).in_miniature((FEW_FAILURES / sample.failures).min(1.0)),
            truth,
        )
    };
    let plans: Vec<Simulator> = tests.iter().map(plan).collect();
    let repeat = |number: u64| {
        let mut generator = random::generator(seed, "groups", number);
        let simulate = |plan: &Simulator| Ok(plan.sample(&mut generator)?.0);
        let again: Vec<Sample> = plans.iter().map(simulate).collect::<Result<_>>().ok()?;
        Some(2.0 * gain_apart(&again.iter().collect::<Vec<_>>(), known_shape).ok()?.0)
    };
    // The excess over the mean of χ² goes as the sum of 1/failures, which carries it from the miniatures to the samples.
    let smallness = |most: f64| samples.iter().map(|sample| 1.0 / sample.failures.clamp(1.0, most)).sum::<f64>();
    let carried = smallness(f64::MAX) / smallness(FEW_FAILURES);
    let slowness = match truth.model {
        LifeModel::Gamma => 8.0,
        LifeModel::Lognormal | LifeModel::Normal => 2.5,
        _ => 1.0,
    };
    let lives = slowness * plans.iter().map(|plan| plan.cost).sum::<f64>();
    let repeats = (REPEATS * carried * carried).max(100.0).min(MOST_LIVES / lives).ceil();
    let statistics: Vec<f64> = (0..repeats as u64).filter_map(repeat).collect();
    if statistics.is_empty() {
        return Err(Error::new(
            "too-few-failures",
            "",
            "The groups have too few failures to be compared. Give them a known shape.",
        ));
    }
    let excess = statistics.iter().sum::<f64>() / statistics.len() as f64 - degrees;
    Ok(RatioTest::new(gain, degrees, degrees + excess.max(0.0) * carried))
}

/// The mean of −n·ln(σ̂²/σ²) for n normal values and so many fitted means. Censored samples are given that of their failures.
fn mean_gain(failures: f64, means: f64) -> f64 {
    failures * (log(0.5 * failures) - digamma(0.5 * (failures - means)))
}

/// The log-likelihood where each sample has its own life, and all have one shape.
fn with_common_shape(samples: &[&Rc<Sample>], known_shape: Option<f64>) -> Option<f64> {
    let mut total = |ln_sigma: f64| {
        let own = |sample: &&Rc<Sample>| {
            Some(best_at_scale(sample, ln_sigma - log(sample.spread), 0.0)?.ln_likelihood + sample.ln_jacobian())
        };
        samples.iter().map(own).sum::<Option<f64>>()
    };
    let start = |sample: &&Rc<Sample>| starting_point(sample, known_shape).0 + log(sample.spread);
    let start = samples.iter().map(start).filter(|start| start.is_finite()).reduce(f64::max)?;
    let ln_sigma = if known_shape.is_some() { start } else { best_scale(&mut total, start)? };
    total(ln_sigma)
}

/// Among the samples that can each give a shape. `None` if there are not two.
pub fn common_shape_test(samples: &[&Rc<Sample>]) -> Option<RatioTest> {
    let with_shape = samples.iter().filter(|sample| sample.failures >= 2.0);
    let own = |&sample: &&Rc<Sample>| {
        FittedLife::new(sample.clone(), None, Stopped::Time).and_then(FittedLife::check_finite).ok()
    };
    let fits: Vec<FittedLife> = with_shape.filter_map(own).collect();
    let (samples, count): (Vec<_>, _) = (fits.iter().map(|fit| &fit.sample).collect(), fits.len() as f64);
    (count > 1.0).then_some(())?;
    let apart: f64 = fits.iter().map(|fit| fit.fit().log_likelihood).sum::<Option<f64>>()?;
    let failures = || samples.iter().map(|sample| sample.failures);
    let mean = failures().map(|own| mean_gain(own, 1.0)).sum::<f64>() - mean_gain(failures().sum(), count);
    Some(RatioTest::new(apart - with_common_shape(&samples, None)?, count - 1.0, mean.max(count - 1.0)))
}

/// Whether a fit with this log-likelihood and so many fitted slopes does as well as a life for each sample. `None` if it has as
/// many terms as there are samples.
pub fn relation_test(
    samples: &[&Rc<Sample>],
    known_shape: Option<f64>,
    slopes: usize,
    ln_likelihood: f64,
) -> Option<RatioTest> {
    // Any other can be fitted perfectly, by a life of 0 or without end.
    let located: Vec<&Rc<Sample>> = samples.iter().copied().filter(|sample| sample.is_located()).collect();
    let (count, failures) = (located.len() as f64, located.iter().map(|sample| sample.failures).sum::<f64>());
    (samples.len() > slopes + 1 && (known_shape.is_some() || failures > count)).then_some(())?;
    let degrees = (count - slopes as f64 - 1.0).max(1.0);
    let mean =
        if known_shape.is_some() { degrees } else { mean_gain(failures, count) - mean_gain(failures, count - degrees) };
    Some(RatioTest::new(with_common_shape(&located, known_shape)? - ln_likelihood, degrees, mean.max(degrees)))
}
