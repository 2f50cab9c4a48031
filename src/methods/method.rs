//! What a method offers, and how it is run.

use crate::check;
use crate::error::{Error, Result, Warning};
use crate::record::record;
use crate::study::{BlockResults, Model, Part};
use macro_rules_attribute::apply;

/// The usual run has at least this many draws beyond the bound.
const DRAWS_BEYOND: usize = 50;
/// The odds of a confidence near 1 carry this much rounding error.
const ODDS_ROUNDING: f64 = 1e-6;

pub struct About {
    pub title: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    pub source: &'static str,
}

pub trait Method: Sync {
    fn id(&self) -> &'static str;

    fn about(&self) -> About;

    /// Whether it gives a Bayesian credible bound and not a confidence bound.
    fn is_credible(&self) -> bool {
        false
    }

    /// The values of the `correction` option that it takes. The first is the default.
    fn corrections(&self) -> Vec<Correction> {
        Vec::new()
    }

    /// Fails with `not-applicable`, and one sentence that says why, if the method does not fit the study.
    ///
    /// It takes the parts' evidence alone. An analysis calls [`bounds`](super::bounds), which counts tests of blocks too.
    fn fit<'a>(&self, model: &'a Model, run: &Run) -> Result<Box<dyn Bounds + 'a>>;

    /// The same with the tests of blocks.
    fn fit_levels<'a>(&self, _evidence: AllLevels<'a>, _run: &Run) -> Result<Box<dyn Bounds + 'a>> {
        let message = "This method cannot count tests of blocks or of the system. Use the default method, or the likelihood ratio.";
        Err(Error::new("not-applicable", "method", message))
    }
}

/// A study's evidence at every level.
#[derive(Clone, Copy)]
pub struct AllLevels<'a> {
    pub model: &'a Model,
    pub tests: &'a BlockResults,
    /// Whether the parts that a tested block holds lose their own evidence.
    pub is_higher_alone: bool,
}

impl<'a> AllLevels<'a> {
    pub fn of(model: &'a Model) -> Option<Self> {
        model.tests.as_ref().map(|tests| Self { model, tests, is_higher_alone: false })
    }

    pub fn higher_alone(self) -> Self {
        Self { is_higher_alone: true, ..self }
    }

    pub fn is_untested(self, component: usize) -> bool {
        self.model.parts[component].evidence.is_untested()
            || (self.is_higher_alone && self.tests.hierarchy.is_held[component])
    }
}

/// How one assembly's test stands against the evidence below it.
#[derive(Clone, Copy)]
pub struct Agreement {
    pub assembly: usize,
    /// The chance of so many failures, or of so few, whichever is less.
    pub p_value: f64,
    pub is_worse: bool,
    pub is_conflict: bool,
}

/// A method applied to one study. Limits are on unreliability, which keeps its digits.
pub trait Bounds {
    /// The one-sided upper limit.
    fn upper(&mut self, confidence: f64) -> Result<f64>;

    /// The one-sided lower limit.
    fn lower(&mut self, confidence: f64) -> Result<f64> {
        self.upper(1.0 - confidence)
    }

    /// 0 where nothing was simulated.
    fn draws(&self) -> usize {
        0
    }

    /// Whether the confidence is proved for this study.
    fn is_exact(&self) -> bool {
        false
    }

    /// The standard error of [`Self::upper`] from seed to seed.
    fn simulation_error(&mut self, _confidence: f64) -> Result<f64> {
        Ok(0.0)
    }

    /// What a reviewer needs to redo the bound by hand.
    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>>;

    /// For each tested assembly that has evidence below it.
    fn agreements(&self) -> Vec<Agreement> {
        Vec::new()
    }

    fn warnings(&mut self, _confidence: f64) -> Result<Vec<Warning>> {
        Ok(Vec::new())
    }
}

/// A variant of a published method.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(untagged)]
pub enum Correction {
    Number(f64),
    Word(String),
}

/// An intermediate value.
#[apply(record)]
pub struct Detail {
    pub name: String,
    pub value: f64,
    /// The component it belongs to, if any.
    pub component: Option<String>,
}

impl Detail {
    pub(crate) fn new(name: &str, value: f64) -> Self {
        Self { name: name.into(), value, component: None }
    }

    pub(crate) fn of(part: &Part, name: &str, value: f64) -> Self {
        Self { component: Some(part.name.to_string()), ..Self::new(name, value) }
    }
}

/// How to run a method.
#[derive(Clone, Debug)]
pub struct Run {
    pub seed: u64,
    /// `None` leaves the choice to the method.
    pub draws: Option<usize>,
    pub correction: Option<Correction>,
    /// The highest confidence that will be asked for.
    pub confidence: f64,
    /// Whether it is the only one, as in the reruns behind a curve.
    pub is_one_level: bool,
}

impl Run {
    pub fn new(seed: Option<f64>, draws: Option<f64>, confidence: f64) -> Result<Self> {
        let (seed, draws) = (check::seed(seed)?, check::draws(draws)?);
        Ok(Self { seed, draws, correction: None, confidence, is_one_level: false })
    }

    pub fn corrected(self, method: &dyn Method, correction: Option<&Correction>) -> Result<Self> {
        let allowed = method.corrections();
        if correction.is_some_and(|correction| !allowed.contains(correction)) {
            let remedy = if allowed.is_empty() {
                "Remove it.".into()
            } else {
                format!("Use one of {}.", crate::json::to_json(&allowed)?)
            };
            return Err(Error::new(
                "unknown-value",
                "correction",
                format!("{} does not take this correction. {remedy}", method.id()),
            ));
        }
        Ok(Self { correction: correction.cloned(), ..self })
    }

    /// The draws asked for, or else `usual`, raised so that enough lie beyond the bound.
    pub fn draws_or(&self, usual: usize) -> Result<usize> {
        let one_beyond = (self.confidence / (1.0 - self.confidence) - ODDS_ROUNDING).ceil() as usize;
        match self.draws {
            Some(draws) if draws < one_beyond => {
                let message = format!(
                    "{draws} draws are too few for a confidence of {}. Use at least {one_beyond}.",
                    self.confidence
                );
                Err(Error::new("out-of-range", "draws", message))
            }
            Some(draws) => Ok(draws),
            None => Ok(usual.max(DRAWS_BEYOND * one_beyond).min(crate::limits::DRAWS)),
        }
    }
}
