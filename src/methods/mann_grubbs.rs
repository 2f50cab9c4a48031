//! Mann and Grubbs' approximately optimum bound for a series: a mean and a variance for its cumulative hazard, and
//! Wilson and Hilferty's cube for the quantile.

use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{PassFailSeries, known_hazard, not_applicable, nothing_tested, series};
use crate::error::{Result, Warning, quote, rounded};
use crate::evidence::PassFail;
use crate::life::{Stopped, unreliability};
use crate::numeric::normal;
use crate::numeric::rounding::ROUNDING;
use crate::numeric::tails::trigamma;
use crate::study::Model;
use libm::log1p;
use statrs::function::gamma::digamma;

/// Above this mean hazard the moments of a beta take over.
const LARGEST_SMALL_HAZARD: f64 = 0.5;

pub static METHOD: Method = Method {
    id: "mann-grubbs",
    title: "Mann–Grubbs",
    summary: "Approximates the optimum bound for a series from a mean and a variance of its cumulative hazard.",
    source: "Mann and Grubbs (1974), Approximately Optimum Confidence Bounds for System Reliability Based on Component Test Data",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let series = series(model)?;
    let is_pass_fail = model.used().any(|part| part.evidence.pass_fail().is_some());
    let hazard = if is_pass_fail { of_trials(&PassFailSeries::new(model)?) } else { of_exposures(model, series)? };
    Ok(Box::new(Fitted { hazard, known_hazard: known_hazard(model, series) }))
}

/// Of the series' cumulative hazard.
#[derive(Clone, Copy)]
struct Moments {
    mean: f64,
    variance: f64,
    /// For pass/fail data, a: the smallest sample size times Σ 1/n over the parts that failed.
    restricted_sum: Option<f64>,
}

enum SeriesHazard {
    /// Nothing failed in samples of at least this size.
    Unfailed(f64),
    /// Some part failed every trial.
    Failed,
    /// The worst of these counts.
    Approximate(Vec<Moments>),
}

impl Moments {
    fn quantile(self, p: f64) -> f64 {
        let spread = self.variance.sqrt() / (3.0 * self.mean);
        if spread.is_normal() {
            self.mean * (1.0 - spread * spread + normal::quantile(p) * spread).max(0.0).powi(3)
        } else {
            self.mean
        }
    }
}

fn of_trials(series: &PassFailSeries) -> SeriesHazard {
    let tests = || series.tests.iter().map(|(_, test)| test);
    let (smallest, q) = (tests().map(|test| test.trials).fold(f64::INFINITY, f64::min), unreliability(series.hazard()));
    let has_failed = |test: &&PassFail| test.failures > 0.0;
    if q == 0.0 {
        return SeriesHazard::Unfailed(smallest);
    } else if q == 1.0 {
        return SeriesHazard::Failed;
    }
    let moments = |a: f64| {
        let c = (1.0 + 1.0 / a) / (2.0 * smallest * (1.0 - 0.5 * q * q) * (1.0 - 0.5 * q));
        let (mean, restricted_sum) = (c + q / (1.0 - 0.5 * q), Some(a));
        if mean <= LARGEST_SMALL_HAZARD {
            return Moments { mean, variance: c * mean, restricted_sum };
        }
        let sum: f64 = tests().map(|test| 1.0 / test.trials).sum();
        let trials = 2.0 * smallest * sum / (1.0 / smallest + sum);
        let passes = trials * (1.0 - q);
        Moments {
            mean: digamma(trials + 1.0) - digamma(passes),
            variance: trigamma(passes) - trigamma(trials + 1.0),
            restricted_sum,
        }
    };
    let a = smallest * tests().filter(has_failed).map(|test| 1.0 / test.trials).sum::<f64>();
    // The parts that never failed may count as one more of the smallest size.
    let counts_unfailed = match tests().filter(|test| !has_failed(test)).count() {
        0 => false,
        1 => true,
        _ => !tests().filter(has_failed).any(|test| test.trials == smallest),
    };
    SeriesHazard::Approximate([a].into_iter().chain(counts_unfailed.then_some(a + 1.0)).map(moments).collect())
}

fn of_exposures(model: &Model, series: &[(usize, f64)]) -> Result<SeriesHazard> {
    let (mut mean, mut variance, mut largest) = (0.0, 0.0, None::<f64>);
    for &(component, exponent) in series.iter().filter(|&&(component, _)| !model.parts[component].evidence.is_known()) {
        let part = &model.parts[component];
        let test = part.evidence.exposure().filter(|test| test.stopped == Stopped::Failure).ok_or_else(|| {
            not_applicable(format!(
                "This method needs pass/fail data throughout, or exposures that were stopped at a failure, which {} does not have.",
                quote(&part.name)
            ))
        })?;
        let share = exponent * test.share_used(model.time);
        mean += (test.failures - 1.0) * share;
        variance += (test.failures - 1.0) * share * share;
        largest = Some(largest.map_or(share, |largest| largest.max(share)));
    }
    let largest = largest.ok_or_else(nothing_tested)?;
    Ok(SeriesHazard::Approximate(vec![Moments {
        mean: mean + largest,
        variance: variance + largest * largest,
        restricted_sum: None,
    }]))
}

struct Fitted {
    hazard: SeriesHazard,
    known_hazard: f64,
}

impl Fitted {
    fn worst(&self, confidence: f64) -> Option<Moments> {
        let SeriesHazard::Approximate(tried) = &self.hazard else { return None };
        tried.iter().copied().reduce(|a, b| if b.quantile(confidence) > a.quantile(confidence) { b } else { a })
    }
}

impl Bounds for Fitted {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        let hazard = match self.hazard {
            SeriesHazard::Unfailed(trials) => -log1p(-confidence) / trials,
            _ => self.worst(confidence).map_or(f64::INFINITY, |moments| moments.quantile(confidence)),
        };
        Ok(unreliability(hazard + self.known_hazard))
    }

    /// The pass/fail form allows for one more failure, so its other tail is no limit.
    fn lower(&mut self, confidence: f64) -> Result<f64> {
        match self.worst(confidence) {
            Some(Moments { restricted_sum: None, .. }) => self.upper(1.0 - confidence),
            _ => Err(not_applicable(
                "With pass/fail data this method gives a lower bound only. Remove the two-sided interval.",
            )),
        }
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let values = match (&self.hazard, self.worst(confidence)) {
            (SeriesHazard::Unfailed(trials), _) => vec![("n₁", Some(*trials))],
            (_, Some(worst)) => vec![("a", worst.restricted_sum), ("m", Some(worst.mean)), ("v", Some(worst.variance))],
            _ => Vec::new(),
        };
        Ok(values.into_iter().filter_map(|(name, value)| Some(Detail::new(name, value?))).collect())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        let SeriesHazard::Approximate(tried) = &self.hazard else { return Ok(Vec::new()) };
        let warning = |a: f64| {
            let message = format!(
                "Only the larger samples had failures (a = {}, under 1). This method's bound can then be far too low, and may \
                 rise with another failure. Use the default method.",
                rounded(a, 3)
            );
            Warning::new("small-restricted-sum", message)
        };
        Ok(tried[0].restricted_sum.filter(|&a| a < 1.0 - ROUNDING).map(warning).into_iter().collect())
    }
}
