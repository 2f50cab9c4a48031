//! Lieberman and Ross's exact bound for a series of exponential components with individual lives.

use super::closed_form::ClosedForm;
use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{known_hazard, not_applicable, nothing_tested, series};
use crate::error::{Result, Warning, quote};
use crate::evidence::Evidence;
use crate::life::{Stopped, unreliability};
use crate::numeric::quantile;
use crate::study::Model;
use libm::exp;

/// What sums of lives may lose to rounding, as a share.
const ROUNDING: f64 = 1e-11;

pub static METHOD: Method = Method {
    id: "lieberman-ross",
    title: "Lieberman–Ross",
    summary: "Lays each component's exponential lives end to end, and counts system failures until one runs out.",
    source: super::likelihood_ratio::SAUNDERS,
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let series = series(model)?;
    let mut timelines = Vec::new();
    for &(component, exponent) in series {
        let part = &model.parts[component];
        if !part.evidence.is_known() {
            let reason = || {
                format!(
                    "This method needs complete exponential lives, one by one, which {} does not have.",
                    quote(&part.name)
                )
            };
            let lives = recorded_lives(&*part.evidence).ok_or_else(|| not_applicable(reason()))?;
            // Copies and usage multiply the rate, which shortens every life.
            timelines.push(lives.into_iter().map(|(life, count)| (life / exponent, count)).collect::<Vec<_>>());
        }
    }
    let total = |lives: &Vec<(f64, f64)>| lives.iter().map(|(life, count)| life * count).sum::<f64>();
    let shortest = timelines.iter().map(total).reduce(f64::min).ok_or_else(nothing_tested)?;
    let failures = timelines.iter().map(|lives| failures_by(lives, shortest)).sum();
    let known = known_hazard(model, series);
    let limit = move |p, _| Ok(unreliability(known + model.time * quantile::gamma(failures, p)? / shortest));
    let details = move |p| {
        let chi_squared = quantile::chi_squared(p, 2.0 * failures)?;
        let rate = chi_squared / (2.0 * shortest);
        Ok(Detail::all([("U", shortest), ("K", failures), ("χ²", chi_squared), ("upper bound on the rate", rate)]))
    };
    let message =
        "This answer depends on the order of the rows. It is exact only if they are in the order tested, not sorted.";
    let warnings = move |_| vec![Warning::new("order-dependent", message)];
    Ok(Box::new(ClosedForm { limit, details, warnings, is_exact: true }))
}

/// Exponential lives with their counts, in the order recorded, if all of them are known.
fn recorded_lives(evidence: &dyn Evidence) -> Option<Vec<(f64, f64)>> {
    let test = evidence.exposure().filter(|test| test.has_constant_rate())?;
    match evidence.sample() {
        Some(sample) => sample
            .observations
            .iter()
            .map(|row| row.is_exact().then(|| (exp(row.lower) - exp(row.entry), row.count)))
            .collect(),
        None => (test.failures == 1.0 && test.stopped == Stopped::Failure).then(|| vec![(exp(test.ln_total), 1.0)]),
    }
}

/// The failures up to and including `time`, with an allowance for rounding in the sums.
fn failures_by(lives: &[(f64, f64)], time: f64) -> f64 {
    let (mut left, mut failures) = (time * (1.0 + ROUNDING), 0.0);
    for &(life, count) in lives {
        failures += (left / life).floor().clamp(0.0, count);
        left -= life * count;
    }
    failures
}
