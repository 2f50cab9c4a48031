//! The absence of evidence, and of a test.

use super::abilities::{Evidence, Test};
use super::confidence::{Certain, ConfidenceDistribution};
use super::failure_count::FailureCount;
use crate::error::Result;
use crate::numeric::random::Generator;
use std::rc::Rc;

/// Whatever takes it at face value takes it as failed, which can only lower a bound.
#[derive(Clone, Copy)]
pub struct Untested;

impl Evidence for Untested {
    fn description(&self) -> &'static str {
        "no test of its own"
    }

    fn estimate(&self, _: f64) -> f64 {
        1.0
    }

    fn confidence(&self, _: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        Ok(Box::new(Certain(1.0)))
    }

    fn repetition(&self) -> Rc<dyn Test> {
        Rc::new(Unvarying(Rc::new(Self)))
    }

    fn is_untested(&self) -> bool {
        true
    }
}

/// A test that always shows the same.
pub struct Unvarying(pub Rc<dyn Evidence>);

impl Test for Unvarying {
    fn simulate(&self, _: &mut Generator) -> Result<Rc<dyn Evidence>> {
        Ok(self.0.clone())
    }

    fn failure_count(&self) -> Option<FailureCount> {
        Some(FailureCount::NONE)
    }

    fn with_failures(&self, _: f64) -> Option<Rc<dyn Evidence>> {
        Some(self.0.clone())
    }
}
