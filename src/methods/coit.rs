//! Coit's lognormal approximation to the estimate of a series system.

use super::closed_form::ClosedForm;
use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{PassFailSeries, ignores_unfailed, require_spread};
use crate::error::Result;
use crate::numeric::normal;
use crate::study::Model;
use libm::{exp, expm1, log1p};

pub static METHOD: Method = Method {
    id: "coit",
    title: "Coit",
    summary: "Treats the estimate of a pass/fail series as lognormal, with its exact variance.",
    source: "Coit (1997)",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let series = PassFailSeries::new(model)?;
    // ln(1 + v/R̂²), term by term.
    let variance: f64 =
        series.tests.iter().map(|(_, test)| log1p(test.share_failed() / (test.trials - test.failures))).sum();
    require_spread(if variance.is_finite() { variance } else { 0.0 })?;
    let (hazard, estimate) = (series.hazard(), exp(-series.hazard()));
    let limit =
        move |p, _| Ok(series.with_known((hazard - 0.5 * variance + normal::quantile(p) * variance.sqrt()).max(0.0)));
    let spread = estimate * estimate * expm1(variance);
    let details =
        move |p| Ok(Detail::all([("R̂", estimate), ("v", spread), ("σ²", variance), ("z", normal::quantile(p))]));
    Ok(Box::new(ClosedForm { limit, details, warnings: |_| ignores_unfailed(model), is_exact: false }))
}
