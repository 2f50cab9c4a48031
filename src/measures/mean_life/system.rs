//! A system whose parts all have lives.

use super::integral;
use crate::error::{Error, Result};
use crate::evidence::{ConfidenceDistribution, Evidence, Exposure, Known};
use crate::life::{LifeConfidence, LifeDistribution};
use crate::structure::{Life, Program, Split, Structure};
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

fn refuse_phases(structure: &Structure) -> Result<()> {
    let message = "A mission with phases ends with its last, so it has no mean life. Work it out on a copy of the study with one structure.";
    if structure.phase_ends().is_empty() { Ok(()) } else { Err(Error::new("not-applicable", "system", message)) }
}

/// What a part's draws come from.
pub enum Source {
    Lives(Rc<dyn LifeConfidence>),
    /// A switch's chance of failing, and whether that has one more failure.
    Switch(Rc<dyn ConfidenceDistribution>, bool),
}

/// One component's evidence, ready to be drawn from.
pub struct PartLife {
    /// Names its random streams.
    pub key: u64,
    pub fit: Life,
    pub source: Source,
    pub exposure: Option<Exposure>,
}

impl PartLife {
    fn new(part: &Part, evidence: &dyn Evidence) -> Result<Self> {
        let lifetime = evidence.lifetime().ok_or_else(|| timeless(part, evidence.description()))?;
        let source = Source::Lives(lifetime.life_confidence().map_err(part.error_under("data"))?);
        Ok(Self { key: part.key, fit: Life::Timed(lifetime.distribution()), source, exposure: evidence.exposure() })
    }

    fn of_switch(part: &Part, confidence: Rc<dyn ConfidenceDistribution>, extra: bool) -> Self {
        Self {
            key: part.key,
            fit: Life::Fixed(confidence.typical(extra)),
            source: Source::Switch(confidence, extra),
            exposure: None,
        }
    }

    /// Its draws, if only their rate varies.
    pub fn by_rate_alone(&self) -> Option<&dyn LifeConfidence> {
        match &self.source {
            Source::Lives(confidence) if confidence.has_one_parameter() && self.varies() => Some(&**confidence),
            _ => None,
        }
    }

    /// Whether its draws differ at any time.
    pub fn varies(&self) -> bool {
        match &self.source {
            Source::Lives(confidence) => confidence.certain(f64::MAX),
            Source::Switch(confidence, extra) => confidence.certain(*extra),
        }
        .is_none()
    }
}

pub struct SystemLives<'a> {
    pub structure: &'a Structure,
    /// Whether the system is one unit.
    pub is_one_unit: bool,
    /// A part that the system does not hold never fails.
    pub as_seen: Vec<PartLife>,
    /// For each part whose test was stopped by the clock.
    pub with_next_failure: Vec<Option<PartLife>>,
    typical: Vec<Option<LifeDistribution>>,
}

impl<'a> SystemLives<'a> {
    pub fn new(model: &'a Model) -> Result<Self> {
        let structure = &*model.structure;
        refuse_phases(structure)?;
        let (mut as_seen, mut with_next_failure) = (Vec::new(), Vec::new());
        for (component, (part, &units)) in model.parts.iter().zip(&structure.units).enumerate() {
            if structure.is_only_a_switch(component) {
                let confidence: Rc<dyn ConfidenceDistribution> = part.evidence.confidence(model.time)?.into();
                with_next_failure
                    .push(confidence.is_counted().then(|| PartLife::of_switch(part, confidence.clone(), true)));
                as_seen.push(PartLife::of_switch(part, confidence, false));
                continue;
            }
            let evidence: &dyn Evidence = if units > 0.0 { &*part.evidence } else { &Known::Rate(0.0) };
            as_seen.push(PartLife::new(part, evidence)?);
            let next = evidence.lifetime().and_then(|lifetime| lifetime.with_next_failure());
            let next = next.transpose().map_err(part.error_under("data"))?;
            with_next_failure.push(next.map(|next| PartLife::new(part, &*next)).transpose()?);
        }
        let typical = model.parts.iter().map(|part| part.evidence.typical_life()).collect();
        Ok(Self { structure, is_one_unit: is_one_unit(model), as_seen, with_next_failure, typical })
    }

    pub fn program(&self, time: f64) -> Program {
        self.structure.program(time, |component| self.typical[component]).with_split(Split::Hazard)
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
        self.structure.unreliability(&self.lives(cut).map(|life| life.fit).collect::<Vec<_>>(), time, Split::Hazard)
    }

    /// Infinite if the parts that never failed could keep the system going.
    pub fn estimate(&self) -> Result<f64> {
        integral::mean(self.structure, &self.as_seen.iter().map(|life| life.fit).collect::<Vec<_>>())
    }
}

/// The mean life that a design assumes.
pub fn truth(experiment: &Experiment) -> Result<f64> {
    let structure = &experiment.structure;
    refuse_phases(structure)?;
    let mut lives = vec![Life::Timed(LifeDistribution::exponential(0.0)); experiment.components.len()];
    for component in structure.used() {
        let planned = &experiment.components[component];
        lives[component] = match planned.true_life {
            Some(life) => Life::Timed(life.distribution()),
            None if structure.is_only_a_switch(component) => {
                Life::Fixed(planned.part.evidence.estimate(experiment.time))
            }
            None => return Err(timeless(&planned.part, planned.description())),
        };
    }
    Some(integral::mean(structure, &lives)?).filter(|mean| mean.is_finite()).ok_or_else(never_fails)
}
