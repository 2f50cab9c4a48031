//! The estimate less z standard errors, by the delta method.

use super::closed_form::ClosedForm;
use super::method::{Bounds, Detail, Method, Run};
use super::requirements::{ignores_unfailed, known_shapes, likelihood, require_spread};
use crate::error::{Result, Warning};
use crate::numeric::normal;
use crate::study::{Model, Part};

pub static METHOD: Method = Method {
    id: "wald",
    title: "Wald",
    summary: "The estimate less a multiple of its standard error, by the delta method.",
    source: super::likelihood_ratio::SAUNDERS,
    fit,
    ..Method::USUAL
};

fn fit<'a>(model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
    let (estimate, terms) = delta_method(model)?;
    let error = terms.iter().sum::<f64>().sqrt();
    require_spread(error)?;
    let at = move |p| (estimate + normal::quantile(p) * error).clamp(0.0, 1.0);
    let details = move |p| {
        let of_part = |component: usize| Detail::of(&model.parts[component], "variance added", terms[component]);
        let whole = Detail::all([("standard error", error), ("z", normal::quantile(p))]);
        Ok(whole.into_iter().chain(model.structure.used().map(of_part)).collect())
    };
    let clamped =
        || Warning::new("clamped", "The formula gives a reliability below 0, shown as 0. Use another method.");
    let warnings = move |p| ignores_unfailed(model).into_iter().chain((at(p) == 1.0).then(clamped)).collect();
    Ok(Box::new(ClosedForm { limit: move |p, _| Ok(at(p)), details, warnings, is_exact: false }))
}

/// The estimated unreliability, and what each component adds to its variance.
pub fn delta_method(model: &Model) -> Result<(f64, Vec<f64>)> {
    known_shapes(model)?;
    let (estimate, slopes) = model.program.gradient(&model.estimates());
    let term = |(part, slope): (&Part, f64)| {
        let Some(likelihood) = (if slope == 0.0 { None } else { likelihood(part)? }) else { return Ok(0.0) };
        Ok(slope * slope * likelihood.variance(part.age).map_err(part.error_under("data"))?)
    };
    Ok((estimate, model.parts.iter().zip(slopes).map(term).collect::<Result<_>>()?))
}
