//! Easterling's method: the binomial test that would have the same estimate and variance as the system.

use super::closed_form::ClosedForm;
use super::lindstrom_madden::clopper_pearson;
use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{ignores_unfailed, pass_fail_tests, require_spread};
use super::wald::delta_method;
use crate::error::Result;
use crate::evidence::PassFail;
use crate::study::Model;

pub static METHOD: Method = Method {
    id: "easterling",
    title: "Easterling",
    summary: "Finds the one pass/fail test with the system's estimate and variance, and takes its bound.",
    source: "Easterling (1972)",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    pass_fail_tests(model)?;
    let (estimate, terms) = delta_method(model)?;
    let variance: f64 = terms.iter().sum();
    require_spread(variance * estimate * (1.0 - estimate))?;
    let trials = estimate * (1.0 - estimate) / variance;
    let test = PassFail { trials, failures: trials * estimate };
    let limit = move |p, is_upper| clopper_pearson(test, p, is_upper);
    let details = move |_| Ok(Detail::all([("variance", variance), ("n", trials), ("s", trials - test.failures)]));
    Ok(Box::new(ClosedForm { limit, details, warnings: |_| ignores_unfailed(model), is_exact: false }))
}
