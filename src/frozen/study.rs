//! A study with no `sources`.

use super::convert::{moved, pointing_to, too_new};
use super::data::{Component, frozen_components};
use super::design::Design;
use super::results::Analysis;
use crate::analysis::bound::AnalyzeOptions;
use crate::analysis::compare::{CompareOptions, Comparison};
use crate::analysis::coverage::DesignOptions;
use crate::analysis::maintainability::{Maintainability, MaintainabilityOptions};
use crate::analysis::planning::{NextOptions, NextTests};
use crate::analysis::system_life::{SystemLife, SystemLifeOptions};
use crate::current;
use crate::error::{Error, Result};
use crate::record::record;
use crate::study::Mission;
use macro_rules_attribute::apply;

/// A system, and what the tests of its components showed. [`current::Study`] also holds the files that it came from.
#[apply(record)]
pub struct Study {
    /// The format version, 1.
    pub version: Option<f64>,
    pub title: Option<String>,
    /// Free text, such as where the data came from.
    pub notes: Option<String>,
    /// Needed when some evidence depends on time.
    pub mission: Option<Mission>,
    /// One-sided; 0.9 if absent.
    pub confidence: Option<f64>,
    /// The reliability to be demonstrated.
    pub goal: Option<f64>,
    /// The longest acceptable mean time to repair.
    pub mttr_goal: Option<f64>,
    pub availability_goal: Option<f64>,
    /// In the structure language. If absent, all components are in series.
    pub system: Option<String>,
    pub components: Vec<Component>,
}

impl From<&Study> for current::Study {
    fn from(study: &Study) -> Self {
        moved! {
            study.clone(), Study { version, title, notes, confidence, goal, mttr_goal, availability_goal, system }
            with { mission, components } => Self {
                mission: mission.map(Into::into),
                components: components.into_iter().map(Into::into).collect(),
                ..Self::default()
            }
        }
    }
}

fn frozen(study: current::Study, call: &str) -> Result<Study> {
    if study.sources.as_ref().is_some_and(|sources| !sources.is_empty()) {
        return Err(too_new(call, "sources", "the files that a study came from", "Study"));
    } else if study.mean_life_goal.is_some() {
        return Err(too_new(call, "meanLifeGoal", "a goal for the mean life", "Study"));
    } else if study.alternatives.as_ref().is_some_and(|alternatives| !alternatives.is_empty()) {
        return Err(too_new(call, "alternatives", "alternatives", "Study"));
    } else if study.tests.as_ref().is_some_and(|tests| !tests.is_empty()) {
        return Err(too_new(call, "tests", "tests of blocks", "Study"));
    }
    let timeless = || pointing_to(call, Error::new("missing-value", "mission.time", "The mission has no `time`."));
    let with_time = |current::StudyMission { time, unit }| time.map(|time| Mission { time, unit }).ok_or_else(timeless);
    Ok(moved! {
        study, current::Study { version, title, notes, confidence, goal, mttr_goal, availability_goal, system }
        with { mission, components, sources: _, mean_life_goal: _, alternatives: _, tests: _ } => Study {
            mission: mission.map(with_time).transpose()?,
            components: frozen_components(components, call)?,
        }
    })
}

/// Reads a study's JSON. See [`current::read_study`].
pub fn read_study(text: &str) -> Result<Study> {
    frozen(current::read_study(text)?, "read_study")
}

/// Reads a fault tree with one top gate. What it leaves out is in the study's `notes`. See [`current::read_open_psa`].
pub fn read_open_psa(bytes: &[u8]) -> Result<Study> {
    let call = "read_open_psa";
    let unanswerable = |error: Error| if error.question.is_some() { pointing_to(call, error) } else { error };
    let study = current::read_open_psa(bytes, &Default::default()).map_err(unanswerable)?;
    frozen(current::Study { version: Some(1.0), sources: None, ..study }, call)
}

/// A lower confidence bound on the system's reliability. See [`current::analyze`].
pub fn analyze(study: &Study, options: &AnalyzeOptions) -> Result<Analysis> {
    current::analyze(&study.into(), options).map(Into::into)
}

/// Every method's bound. See [`current::compare`].
pub fn compare(study: &Study, options: &CompareOptions, progress: &mut dyn FnMut(f64)) -> Result<Comparison> {
    current::compare(&study.into(), options, progress)
}

/// Saunders' estimate of the system's life distribution. See [`current::system_life`].
pub fn system_life(study: &Study, options: &SystemLifeOptions) -> Result<SystemLife> {
    current::system_life(&study.into(), options)
}

/// Bounds on repair time and availability. See [`current::maintainability`].
pub fn maintainability(study: &Study, options: &MaintainabilityOptions) -> Result<Maintainability> {
    current::maintainability(&study.into(), options)
}

/// Which further test would do the most good. See [`current::next_tests`].
pub fn next_tests(study: &Study, options: &NextOptions, progress: &mut dyn FnMut(f64)) -> Result<NextTests> {
    current::next_tests(&study.into(), options, progress)
}

/// The design that repeats a study's tests. See [`current::design_from_study`].
pub fn design_from_study(study: &Study, options: &DesignOptions) -> Result<Design> {
    Design::frozen(current::design_from_study(&study.into(), options)?, "design_from_study")
}
