//! Easterling's method: the binomial test that would have the same estimate and variance as the system.

use super::lindstrom_madden::EquivalentTest;
use super::method::{About, Bounds, Detail, Method, Run};
use super::requirements::{ignores_unfailed, pass_fail_tests, require_spread};
use super::wald::delta_method;
use crate::error::{Result, Warning};
use crate::study::Model;

pub struct Easterling;

impl Method for Easterling {
    fn id(&self) -> &'static str {
        "easterling"
    }

    fn about(&self) -> About {
        About {
            title: "Easterling",
            summary: "Finds the one pass/fail test with the system's estimate and variance, and takes its bound.",
            source: "Easterling (1972)",
        }
    }

    fn fit<'a>(&self, model: &'a Model, _: &Run) -> Result<Box<dyn Bounds + 'a>> {
        pass_fail_tests(model)?;
        let (estimate, terms) = delta_method(model)?;
        let variance: f64 = terms.iter().sum();
        require_spread(variance * estimate * (1.0 - estimate))?;
        let trials = estimate * (1.0 - estimate) / variance;
        Ok(Box::new(Matched { model, variance, test: EquivalentTest { trials, failures: trials * estimate } }))
    }
}

struct Matched<'a> {
    model: &'a Model,
    variance: f64,
    test: EquivalentTest,
}

impl Bounds for Matched<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        self.test.upper(confidence)
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        self.test.lower(confidence)
    }

    fn details(&mut self, _: f64) -> Result<Vec<Detail>> {
        Ok([vec![Detail::new("variance", self.variance)], self.test.details()].concat())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        Ok(ignores_unfailed(self.model))
    }
}
