//! Whether the tests of one component could all have come from their pooled fit.

use super::results::TestResult;
use crate::error::{Warning, rounded};
use crate::evidence::Evidence;
use crate::life::{LifeDistribution, Observation, SIGNIFICANT, unreliability};
use crate::numeric::tails;
use std::rc::Rc;

/// The p-value of separate fits is too small in small samples, so it is multiplied by this.
const SMALL_SAMPLE_ALLOWANCE: f64 = 5.0;

pub struct Agreement {
    /// For each test: the failures seen, and those that the pooled fit expects of it.
    pub counts: Vec<(f64, f64)>,
    pub p_value: f64,
}

/// The cumulative hazard that a row's units ran, on average where it is not known just when they failed.
fn hazard_run(row: &Observation, life: &LifeDistribution) -> f64 {
    let start = if row.is_failed_before() { 0.0 } else { life.hazard_at_position(row.lower) };
    let width = if row.is_failure() && !row.is_exact() { life.hazard_at_position(row.upper) - start } else { 0.0 };
    let within = if width > 0.0 { 1.0 - width.min(f64::MAX) * libm::exp(-width) / unreliability(width) } else { 0.0 };
    row.count * (start - life.hazard_at_position(row.entry) + within.max(0.0))
}

/// Twice the smaller tail, if `seen` of `total` failures fall in a test that has this `share` of the exposure.
fn two_sided(seen: f64, total: f64, share: f64) -> f64 {
    let at_least = |count: f64, share: f64| {
        if count > 0.0 { tails::beta(count, total - count + 1.0, share, 1.0 - share).lower() } else { 1.0 }
    };
    if share > 0.0 && share < 1.0 { 2.0 * at_least(seen, share).min(at_least(total - seen, 1.0 - share)) } else { 1.0 }
}

/// A fitted shape stretches to cover tests that differ, so their separate fits are compared with the pooled one too.
fn by_separate_fits(pooled: &dyn Evidence, apart: Vec<Option<Rc<dyn Evidence>>>) -> Option<f64> {
    let (count, ln_likelihood) = (apart.len() as f64, |fit: &dyn Evidence| fit.fit().log_likelihood);
    let separate: f64 = apart.into_iter().map(|fit| ln_likelihood(&*fit?)).sum::<Option<f64>>()?;
    let gain = separate - ln_likelihood(pooled)?;
    // Twice the gain is χ², with two degrees for each further fit.
    (count > 1.0 && gain > 0.0).then(|| SMALL_SAMPLE_ALLOWANCE * tails::gamma(count - 1.0, gain).upper())
}

impl Agreement {
    /// `apart` has each test's own fit, if the shape is fitted.
    pub fn new(results: &[TestResult], pooled: &dyn Evidence, apart: Option<Vec<Option<Rc<dyn Evidence>>>>) -> Self {
        let (life, total) = (pooled.typical_life(), pooled.failures().unwrap_or(0.0));
        let exposure = |result: &TestResult| match (result, &life) {
            (_, Some(life)) => result.rows(life.axis).iter().map(|row| hazard_run(row, life)).sum(),
            (TestResult::Trials { counts, .. }, None) => counts.trials,
            _ => 0.0,
        };
        let exposures: Vec<f64> = results.iter().map(exposure).collect();
        let whole = exposures.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let shares = || results.iter().zip(&exposures).map(|(result, exposure)| (result.failures(), exposure / whole));
        // Each test is compared with the rest. Of two tests that is one comparison.
        let comparisons = if results.len() > 2 { results.len() as f64 } else { 1.0 };
        let by_counts = comparisons * shares().map(|(seen, share)| two_sided(seen, total, share)).fold(1.0, f64::min);
        Self {
            counts: shares().map(|(seen, share)| (seen, total * share)).collect(),
            p_value: apart.and_then(|apart| by_separate_fits(pooled, apart)).unwrap_or(1.0).min(by_counts).min(1.0),
        }
    }

    pub fn caution(&self) -> Option<Warning> {
        let surprise = |&(seen, expected): &(f64, f64)| (seen - expected) / expected.max(f64::MIN_POSITIVE).sqrt();
        let worst = self.counts.iter().zip(1..).max_by(|a, b| surprise(a.0).total_cmp(&surprise(b.0)));
        worst.filter(|_| self.p_value < SIGNIFICANT).map(|(&(seen, expected), number): (_, u32)| {
            let message = format!(
                "The tests of {{}} disagree (p = {}): failures in test {number} were {seen}, where all the tests together expect {}. \
                 Check the factors and the model, or keep only the tests that represent service.",
                rounded(self.p_value, 2),
                rounded(expected, 2)
            );
            Warning::new("tests-disagree", message)
        })
    }
}
