//! The Lindstrom–Madden method: the system as one pass/fail test of the smallest sample's size.

use super::closed_form::ClosedForm;
use super::method::{Bounds, Detail, Method, Run};
use super::requirements::PassFailSeries;
use crate::error::Result;
use crate::evidence::PassFail;
use crate::life::{hazard, unreliability};
use crate::numeric::quantile;
use crate::study::Model;

pub static METHOD: Method = Method {
    id: "lindstrom-madden",
    title: "Lindstrom–Madden",
    summary: "Treats a pass/fail series as one test with the smallest sample size and the system's estimate.",
    source: "Lindstrom and Madden, in Lloyd and Lipow (1962)",
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let series = PassFailSeries::new(model)?;
    let trials = series.tests.iter().map(|(_, test)| test.trials).fold(f64::INFINITY, f64::min);
    let test = PassFail { trials, failures: trials * unreliability(series.hazard()) };
    let limit = move |p, is_upper| Ok(series.with_known(hazard(clopper_pearson(test, p, is_upper)?)));
    let details = move |_| Ok(Detail::all([("n", trials), ("s", trials - test.failures)]));
    Ok(Box::new(ClosedForm { limit, details, warnings: |_| Vec::new(), is_exact: false }))
}

/// The counts need not be whole.
pub fn clopper_pearson(PassFail { trials, failures }: PassFail, p: f64, is_upper: bool) -> Result<f64> {
    quantile::beta(failures + f64::from(is_upper), trials - failures + f64::from(!is_upper), p)
}
