//! Woods and Borsting's gamma approximation for a pass/fail series with unequal samples.

use super::closed_form::ClosedForm;
use super::method::{Bounds, Correction, Detail, Method, Run};
use super::requirements::{PassFailSeries, not_applicable};
use crate::error::{Result, Warning, quote, rounded};
use crate::evidence::PassFail;
use crate::numeric::quantile;
use crate::numeric::rounding::ROUNDING;
use crate::study::{Model, Part};

/// The authors' conditions: the expected failures up to each confidence, and the trials of each component.
const NEEDED_FAILURES: [(f64, f64); 3] = [(0.8, 3.0), (0.9, 8.0), (1.0, 15.0)];
const NEEDED_TRIALS: f64 = 10.0;

pub static METHOD: Method = Method {
    id: "woods-borsting",
    title: "Woods–Borsting",
    summary: "Fits a gamma distribution to the estimate of −ln R for a pass/fail series with unequal samples.",
    source: "Woods and Borsting (1968), A Method for Computing Lower Confidence Limits on System Reliability Using Component \
             Failure Data with Unequal Sample Sizes",
    corrections: || ["printed", "tabulated"].map(|word| Correction::Word(word.into())).to_vec(),
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let series = PassFailSeries::new(model)?;
    if let Some(&(component, _)) = series.tests.iter().find(|(_, test)| test.trials < 2.0) {
        let name = quote(&model.parts[component].name);
        return Err(not_applicable(format!(
            "This method needs at least two trials of each component, but {name} has one."
        )));
    }
    let is_tabulated = run.correction == Some(Correction::Word("tabulated".into()));
    let mut terms: Vec<f64> = series.tests.iter().map(|(_, test)| term(test.trials, test.failures)).collect();
    // Of equal samples the one with most failures is corrected, so that their order does not matter.
    let by_size = |a: &PassFail, b: &PassFail| a.trials.total_cmp(&b.trials).then(a.failures.total_cmp(&b.failures));
    if let Some((corrected, (_, test))) = terms.iter_mut().zip(&series.tests).max_by(|a, b| by_size(&a.1.1, &b.1.1)) {
        let PassFail { trials, failures } = *test;
        *corrected +=
            if is_tabulated { 0.5 / (trials * trials) } else { 0.5 * (term(trials, failures + 1.0) - *corrected) };
    }
    let sum: f64 = terms.iter().sum();
    let shape = sum * sum / terms.iter().zip(&series.tests).map(|(term, (_, test))| term / test.trials).sum::<f64>();
    // Rounding error must not push a whole number up a step.
    let ceiling = |value: f64| (value * (1.0 - ROUNDING)).ceil();
    let degrees = if is_tabulated { 2.0 * ceiling(shape) } else { ceiling(2.0 * shape) };
    let (failures, tests) = (series.tests.iter().map(|(_, test)| test.failures).sum::<f64>(), series.tests.clone());
    let limit = move |p: f64, is_upper: bool| {
        let hazard = sum * degrees / quantile::chi_squared(1.0 - p, degrees)?;
        Ok(series.with_known(if is_upper || failures > 0.0 { hazard } else { 0.0 }))
    };
    let details = move |p: f64| {
        let chi_squared = quantile::chi_squared(1.0 - p, degrees)?;
        let whole = Detail::all([("S", sum), ("r", shape), ("degrees of freedom", degrees), ("χ²", chi_squared)]);
        let parts = tests.iter().zip(&terms).map(|(test, &term)| Detail::of(&model.parts[test.0], "T", term));
        Ok(whole.into_iter().chain(parts).collect())
    };
    Ok(Box::new(ClosedForm { limit, details, warnings: move |p| warnings(model, failures, p), is_exact: false }))
}

/// Their nearly unbiased estimate T of −ln R.
fn term(trials: f64, failures: f64) -> f64 {
    let q = failures / trials;
    (q * (2.0 * trials - 3.0) + q * q * trials) / (2.0 * (trials - 1.0))
}

fn warnings(model: &Model, failures: f64, confidence: f64) -> Vec<Warning> {
    let needed = NEEDED_FAILURES.into_iter().find(|&(level, _)| confidence <= level).map_or(0.0, |(_, needed)| needed);
    let percent = rounded(100.0 * confidence, 6);
    let little = (failures < needed).then(|| {
            let message = format!("The authors ask for at least {needed} expected failures at {percent}%, and the tests show {failures}. The bound may be far off.");
            Warning::new("amount-of-testing", message)
        });
    let is_small = |part: &Part| part.evidence.pass_fail().is_some_and(|test| test.trials < NEEDED_TRIALS);
    let small = model.warning_about("small-sample", is_small, |names| {
        format!("The authors ask for at least 10 trials of each component; there are fewer of {names}.")
    });
    little.into_iter().chain(small).collect()
}
