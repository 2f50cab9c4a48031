//! Evidence that comes down to that of a simpler kind, as a vendor's figure does to the test that would show it.

use super::abilities::{Evidence, Lifetime, Likelihood, Test};
use super::confidence::ConfidenceDistribution;
use super::summaries::{Exposure, PassFail};
use crate::error::{Result, Warning};
use crate::life::{Fit, FittedLife, Sample};
use std::rc::Rc;

/// What the simpler evidence does not know of where it came from.
pub trait Origin {
    fn description(&self) -> &'static str;

    /// Whether a bound that is proved for the simpler evidence is proved for this too.
    fn keeps_proof(&self) -> bool;

    /// Whether any lives in the simpler evidence are real, and do not merely stand for a total time.
    fn has_real_lives(&self) -> bool {
        true
    }

    fn fit(&self, reduced: &dyn Evidence) -> Fit {
        reduced.fit()
    }

    fn cautions(&self, reduced: &dyn Evidence, confidence: f64, is_joined: bool) -> Vec<Warning>;

    fn repetition(&self, reduced: &dyn Evidence) -> Rc<dyn Test> {
        reduced.repetition()
    }
}

pub struct Reduced<O> {
    pub evidence: Rc<dyn Evidence>,
    pub origin: O,
}

impl<O: Origin> Evidence for Reduced<O> {
    fn description(&self) -> &'static str {
        self.origin.description()
    }

    fn estimate(&self, time: f64) -> f64 {
        self.evidence.estimate(time)
    }

    fn confidence(&self, time: f64) -> Result<Box<dyn ConfidenceDistribution>> {
        self.evidence.confidence(time)
    }

    fn repetition(&self) -> Rc<dyn Test> {
        self.origin.repetition(&*self.evidence)
    }

    fn fit(&self) -> Fit {
        self.origin.fit(&*self.evidence)
    }

    fn failures(&self) -> Option<f64> {
        self.evidence.failures()
    }

    fn cautions(&self, confidence: f64, is_joined: bool) -> Vec<Warning> {
        self.origin.cautions(&*self.evidence, confidence, is_joined)
    }

    fn has_exact_bound(&self) -> bool {
        self.origin.keeps_proof() && self.evidence.has_exact_bound()
    }

    fn shortfalls(&self) -> Vec<Warning> {
        self.evidence.shortfalls()
    }

    fn likelihood(&self) -> Option<&dyn Likelihood> {
        self.evidence.likelihood()
    }

    fn lifetime(&self) -> Option<Rc<dyn Lifetime>> {
        self.evidence.lifetime()
    }

    fn sample(&self) -> Option<&Sample> {
        self.evidence.sample().filter(|_| self.origin.has_real_lives())
    }

    fn fitted_life(&self) -> Option<Rc<FittedLife>> {
        self.evidence.fitted_life().filter(|_| self.origin.has_real_lives())
    }

    fn pass_fail(&self) -> Option<PassFail> {
        self.evidence.pass_fail()
    }

    fn exposure(&self) -> Option<Exposure> {
        self.evidence.exposure()
    }
}
