//! Posterior draws under the two usual priors.

use super::method::{About, Bounds, Method, Run};
use super::requirements::wrong_evidence;
use super::simulated::Simulated;
use crate::error::{Result, Warning};
use crate::evidence::{Evidence, Stopped};
use crate::structure::Batch;
use crate::study::Model;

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
        let is_uniform = *self == Self::Uniform;
        if let Some(part) = model.used().find(|part| is_uniform && matches!(part.evidence, Evidence::Life(_))) {
            return Err(wrong_evidence("one probability or rate a component to put its prior on", part));
        }
        let added = if is_uniform { 1.0 } else { 0.5 };
        let mut bounds = Simulated::new(model, run, 20_000, |component, source| {
            Ok(Batch::Each(match &model.parts[component].evidence {
                Evidence::Known(known) => return Ok(Batch::Same(known.unreliability(model.time))),
                Evidence::PassFail(test) => source.betas(test.failures + added, test.trials - test.failures + added),
                Evidence::Exposure(test) => {
                    // Jeffreys' prior is 1/λ for a test stopped at a failure, and 1/√λ for one stopped by the clock.
                    let added = if test.stopped == Stopped::Failure && !is_uniform { 0.0 } else { added };
                    test.at(model.time).draw_with_shape(source, test.failures + added)
                }
                Evidence::Life(life) => life.confidence(model.time)?.draw(source, false),
            }))
        })?;
        let message = "This is a Bayesian credible bound. It depends on the prior, and does not promise its level as a confidence.";
        bounds.warnings.push(Warning::new("credible-bound", message));
        Ok(Box::new(bounds))
    }
}
