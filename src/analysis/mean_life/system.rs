//! A system whose parts all have lives.

use super::integral;
use crate::error::{Error, Result};
use crate::evidence::{Evidence, Exposure, Known};
use crate::life::{LifeConfidence, LifeDistribution};
use crate::structure::Program;
use crate::study::{Experiment, Model, Part};
use std::rc::Rc;

/// A part with no time in it would only scale the mean in series, and would make it infinite in parallel.
fn timeless(part: &Part, description: &str) -> Error {
    let message = format!(
        "It has {description}, with no time in it, so the system has no mean life. Enter its operating time and failures, \
         life data, or a known `rate`; or take it out of the structure."
    );
    part.error_under("data")(Error::new("no-rate", "", message))
}

pub fn never_fails() -> Error {
    let message = "The system can last for ever, or too long to compute, so its mean life has no limit. \
                   Check for a known rate of 0, or a life model with no finite mean.";
    Error::new("infinite-mean", "components", message)
}

pub fn is_one_unit(model: &Model) -> bool {
    matches!(model.structure.series(), Some([(_, 1.0)]))
}

/// One component's evidence, ready to be drawn from.
pub struct PartLife {
    /// Names its random streams.
    pub key: u64,
    pub fit: LifeDistribution,
    pub confidence: Rc<dyn LifeConfidence>,
    pub exposure: Option<Exposure>,
}

impl PartLife {
    fn new(part: &Part, evidence: &dyn Evidence) -> Result<Self> {
        let lifetime = evidence.lifetime().ok_or_else(|| timeless(part, evidence.description()))?;
        let confidence = lifetime.life_confidence().map_err(part.error_under("data"))?;
        Ok(Self { key: part.key, fit: lifetime.distribution(), confidence, exposure: evidence.exposure() })
    }

    /// Whether its draws differ at any time.
    pub fn varies(&self) -> bool {
        self.confidence.certain(f64::MAX).is_none()
    }
}

pub struct SystemLives<'a> {
    pub program: &'a Program,
    /// Whether the system is one unit.
    pub is_one_unit: bool,
    /// A part that the system does not hold never fails.
    pub as_seen: Vec<PartLife>,
    /// For each part whose test was stopped by the clock.
    pub with_next_failure: Vec<Option<PartLife>>,
}

impl<'a> SystemLives<'a> {
    pub fn new(model: &'a Model) -> Result<Self> {
        let mut system = Self {
            program: &model.structure.program,
            is_one_unit: is_one_unit(model),
            as_seen: Vec::new(),
            with_next_failure: Vec::new(),
        };
        for (part, &units) in model.parts.iter().zip(&model.structure.units) {
            let evidence: &dyn Evidence = if units > 0.0 { &*part.evidence } else { &Known::Rate(0.0) };
            system.as_seen.push(PartLife::new(part, evidence)?);
            let next = evidence.lifetime().and_then(|lifetime| lifetime.with_next_failure());
            let next = next.transpose().map_err(part.error_under("data"))?;
            system.with_next_failure.push(next.map(|next| PartLife::new(part, &*next)).transpose()?);
        }
        Ok(system)
    }

    pub fn is_timed(&self, part: usize) -> bool {
        self.with_next_failure[part].is_some()
    }

    /// Every part, with one more failure in each member of `cut`, which is sorted.
    pub fn lives<'s>(&'s self, cut: &'s [usize]) -> impl Iterator<Item = &'s PartLife> {
        self.as_seen
            .iter()
            .zip(&self.with_next_failure)
            .enumerate()
            .map(|(part, (seen, next))| next.as_ref().filter(|_| cut.binary_search(&part).is_ok()).unwrap_or(seen))
    }

    /// The system's unreliability at the fits.
    pub fn unreliability(&self, cut: &[usize], time: f64) -> f64 {
        self.program.unreliability(&self.lives(cut).map(|life| life.fit.unreliability(time)).collect::<Vec<_>>())
    }

    /// Infinite if the parts that never failed could keep the system going.
    pub fn estimate(&self) -> Result<f64> {
        integral::mean(self.program, &self.as_seen.iter().map(|life| life.fit).collect::<Vec<_>>())
    }
}

/// The mean life that a design assumes.
pub fn truth(experiment: &Experiment) -> Result<f64> {
    let mut lives = vec![LifeDistribution::exponential(0.0); experiment.components.len()];
    for component in experiment.structure.used() {
        let planned = &experiment.components[component];
        let description = || planned.test.with_failures(0.0).map_or("a test", |evidence| evidence.description());
        lives[component] = planned.true_life.ok_or_else(|| timeless(&planned.part, description()))?.distribution();
    }
    Some(integral::mean(&experiment.structure.program, &lives)?).filter(|mean| mean.is_finite()).ok_or_else(never_fails)
}
