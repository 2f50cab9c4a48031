//! Posterior draws under the two usual priors.

use super::method::{About, Bounds, Method, Run};
use super::requirements::{likelihood, wrong_evidence};
use super::simulated::Simulated;
use crate::error::{Result, Warning};
use crate::evidence::Prior;
use crate::numeric::batch::Batch;
use crate::study::{Model, Part};

const USUAL_DRAWS: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Bayes {
    Jeffreys,
    Uniform,
}

impl Method for Bayes {
    fn id(&self) -> &'static str {
        if *self == Self::Jeffreys { "bayes-jeffreys" } else { "bayes-uniform" }
    }

    fn about(&self) -> About {
        let (title, summary) = match self {
            Self::Jeffreys => (
                "Bayes, Jeffreys prior",
                "A credible bound from posterior draws, with half a failure added to every component.",
            ),
            Self::Uniform => (
                "Bayes, uniform prior",
                "A credible bound from posterior draws, with one failure added to every component.",
            ),
        };
        About { title, summary, source: "Standard Bayesian practice" }
    }

    fn is_credible(&self) -> bool {
        true
    }

    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let prior = if *self == Self::Uniform { Prior::Uniform } else { Prior::Jeffreys };
        for part in model.used() {
            if likelihood(part)?.is_some_and(|likelihood| !likelihood.takes(prior)) {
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
        let message = "This is a Bayesian credible bound. It depends on the prior, and does not promise its level as a confidence.";
        bounds.warnings.push(Warning::new("credible-bound", message));
        Ok(Box::new(bounds))
    }
}
