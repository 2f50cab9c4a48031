//! Posterior draws under the two usual priors.

use super::method::{Bounds, Method, Run};
use super::requirements::{likelihood, wrong_evidence};
use super::simulated::Simulated;
use crate::error::{Result, Warning};
use crate::evidence::Prior;
use crate::numeric::batch::Batch;
use crate::study::{Model, Part};

const USUAL_DRAWS: usize = 20_000;

const BAYES: Method = Method { source: "Standard Bayesian practice", is_credible: true, ..Method::USUAL };

pub static JEFFREYS: Method = Method {
    id: "bayes-jeffreys",
    title: "Bayes, Jeffreys prior",
    summary: "A credible bound from posterior draws, with half a failure added to every component.",
    fit: |model, run| fit(Prior::Jeffreys, model, run),
    ..BAYES
};

pub static UNIFORM: Method = Method {
    id: "bayes-uniform",
    title: "Bayes, uniform prior",
    summary: "A credible bound from posterior draws, with one failure added to every component.",
    fit: |model, run| fit(Prior::Uniform, model, run),
    ..BAYES
};

fn fit<'a>(prior: Prior, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
    for part in model.used() {
        let has_one_parameter = part.evidence.pass_fail().is_some() || part.evidence.exposure().is_some();
        if likelihood(part)?.is_some() && prior == Prior::Uniform && !has_one_parameter {
            return Err(wrong_evidence("one probability or rate a component to put its prior on", part));
        }
    }
    let mut bounds = Simulated::new(model, run, USUAL_DRAWS, |component, stream| {
        let Part { evidence, age, .. } = &model.parts[component];
        match evidence.likelihood() {
            Some(likelihood) => likelihood.posterior(prior, *age, stream).map(Batch::Each),
            None => Ok(Batch::Same(evidence.estimate(*age))),
        }
    })?;
    let message =
        "This is a Bayesian credible bound. It depends on the prior, and does not promise its level as a confidence.";
    bounds.warnings.push(Warning::new("credible-bound", message));
    Ok(Box::new(bounds))
}
