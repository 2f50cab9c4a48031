//! What the classic methods need of a study, and the sentence that says why one does not apply.

use crate::error::{Error, Result, Warning, quote};
use crate::evidence::{Likelihood, PassFail};
use crate::life::{hazard, unreliability};
use crate::study::{Model, Part};

pub fn not_applicable(reason: impl Into<String>) -> Error {
    Error::new("not-applicable", "method", reason)
}

pub fn wrong_evidence(needed: &str, part: &Part) -> Error {
    not_applicable(format!(
        "This method needs {needed}, but {} has {}.",
        quote(&part.name),
        part.evidence.description()
    ))
}

/// Each used part's pass/fail test. Known parts are left out; anything else is refused.
pub fn pass_fail_tests(model: &Model) -> Result<Vec<(usize, PassFail)>> {
    let mut tests = Vec::new();
    for component in model.structure.used() {
        let part = &model.parts[component];
        if !part.evidence.is_known() {
            tests.push((component, part.evidence.pass_fail().ok_or_else(|| wrong_evidence("pass/fail data", part))?));
        }
    }
    if tests.is_empty() { Err(nothing_tested()) } else { Ok(tests) }
}

/// `None` for a known part.
pub fn likelihood(part: &Part) -> Result<Option<&dyn Likelihood>> {
    match part.evidence.likelihood() {
        None if !part.evidence.is_known() => Err(wrong_evidence("data that has a likelihood", part)),
        likelihood => Ok(likelihood),
    }
}

pub fn nothing_tested() -> Error {
    not_applicable("This method needs test data, but every component has a known value.")
}

pub fn series(model: &Model) -> Result<&[(usize, f64)]> {
    independent_units(model)?;
    model
        .structure
        .series()
        .ok_or_else(|| not_applicable("This method needs a series system, with no redundancy and no fleet."))
}

pub fn independent_units(model: &Model) -> Result<()> {
    let refusal = |what| {
        format!("This method needs units that all run throughout and fail independently, but the system has {what}.")
    };
    model.structure.dependence().map_or(Ok(()), |what| Err(not_applicable(refusal(what))))
}

/// For a method that knows each part only by its unreliability at one age.
pub fn known_shapes(model: &Model) -> Result<()> {
    model.shaped().next().map_or(Ok(()), |part| {
        Err(not_applicable(format!(
            "This method cannot carry a fitted shape through a standby group or several phases, as {} needs. Use the default method.",
            quote(&part.name)
        )))
    })
}

/// The cumulative hazard of the known parts of a series, which multiply any bound on the rest.
pub fn known_hazard(model: &Model, series: &[(usize, f64)]) -> f64 {
    let of_known = |&(component, exponent): &(usize, f64)| {
        model.parts[component].evidence.known().map_or(0.0, |known| exponent * hazard(known.unreliability(model.time)))
    };
    series.iter().map(of_known).sum()
}

/// A series of single units with pass/fail data.
pub struct PassFailSeries {
    pub tests: Vec<(usize, PassFail)>,
    known_hazard: f64,
}

impl PassFailSeries {
    pub fn new(model: &Model) -> Result<Self> {
        let (series, tests) = (series(model)?, pass_fail_tests(model)?);
        let is_repeated =
            |&&(component, exponent): &&(usize, f64)| exponent != 1.0 && !model.parts[component].evidence.is_known();
        if let Some(&(component, _)) = series.iter().find(is_repeated) {
            let name = quote(&model.parts[component].name);
            return Err(not_applicable(format!(
                "This method needs each component used once, but {name} has copies or an exponent."
            )));
        }
        Ok(Self { tests, known_hazard: known_hazard(model, series) })
    }

    /// The estimated cumulative hazard of the tested parts.
    pub fn hazard(&self) -> f64 {
        self.tests.iter().map(|(_, test)| hazard(test.share_failed())).sum()
    }

    /// The system's unreliability, given the tested parts' cumulative hazard.
    pub fn with_known(&self, hazard: f64) -> f64 {
        unreliability(hazard + self.known_hazard)
    }
}

/// For a method whose bound would be its estimate when the failures seen give no spread.
pub fn require_spread(spread: f64) -> Result<()> {
    if spread > 0.0 {
        return Ok(());
    }
    Err(not_applicable("This method takes its uncertainty from the failures seen, and these data show it none."))
}

pub fn ignores_unfailed(model: &Model) -> Vec<Warning> {
    let message = |names| {
        format!(
            "This method treats parts without failures as perfect, so it ignores {names}. The default method counts them."
        )
    };
    model.warning_about("ignores-unfailed", |part| part.evidence.failures() == Some(0.0), message).into_iter().collect()
}
