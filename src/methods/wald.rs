//! The estimate less z standard errors, by the delta method.

use super::method::{About, Bounds, Detail, Method, Run};
use super::requirements::{ignores_unfailed, known_shapes, likelihood, require_spread};
use crate::error::{Result, Warning};
use crate::numeric::normal;
use crate::study::{Model, Part};

pub struct Wald;

impl Method for Wald {
    fn id(&self) -> &'static str {
        "wald"
    }

    fn about(&self) -> About {
        About {
            title: "Wald",
            summary: "The estimate less a multiple of its standard error, by the delta method.",
            source: super::likelihood_ratio::SAUNDERS,
        }
    }

    fn fit<'a>(&self, model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let (estimate, terms) = delta_method(model)?;
        let error = terms.iter().sum::<f64>().sqrt();
        require_spread(error)?;
        Ok(Box::new(Normal { model, estimate, terms, error }))
    }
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

struct Normal<'a> {
    model: &'a Model,
    estimate: f64,
    terms: Vec<f64>,
    error: f64,
}

impl Bounds for Normal<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok((self.estimate + normal::quantile(confidence) * self.error).clamp(0.0, 1.0))
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let whole = [Detail::new("standard error", self.error), Detail::new("z", normal::quantile(confidence))];
        let parts = self
            .model
            .structure
            .used()
            .map(|component| Detail::of(&self.model.parts[component], "variance added", self.terms[component]));
        Ok(whole.into_iter().chain(parts).collect())
    }

    fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        let mut warnings = ignores_unfailed(self.model);
        if self.upper(confidence)? == 1.0 {
            warnings.push(Warning::new(
                "clamped",
                "The formula gives a reliability below 0, shown as 0. Use another method.",
            ));
        }
        Ok(warnings)
    }
}
