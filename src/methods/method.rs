//! What a method offers, and how it is run.

use crate::check;
use crate::context::{Context, Effort};
use crate::error::{Error, Result, Warning};
use crate::numeric::random::CHUNK;
use crate::record::record;
use crate::structure::Program;
use crate::study::{BlockResults, Model, Part};
use macro_rules_attribute::apply;

/// The usual run has at least this many draws beyond the bound.
const DRAWS_BEYOND: usize = 50;
/// The odds of a confidence near 1 carry this much rounding error.
const ODDS_ROUNDING: f64 = 1e-6;

type Fitted<'a> = Result<Box<dyn Bounds + 'a>>;

pub struct Method {
    pub id: &'static str,
    pub title: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    pub source: &'static str,
    /// Whether it gives a Bayesian credible bound and not a confidence bound.
    pub is_credible: bool,
    /// The values of the `correction` option that it takes. The first is the default.
    pub corrections: fn() -> Vec<Correction>,
    /// Fails with `not-applicable`, and one sentence that says why, if the method does not fit the study. It takes the parts'
    /// evidence alone. An analysis calls [`bounds`](super::bounds), which counts tests of blocks too.
    pub fit: for<'a> fn(&'a Model, &Run) -> Fitted<'a>,
    /// The same with the tests of blocks.
    pub fit_levels: for<'a> fn(AllLevels<'a>, &Run<'a>) -> Fitted<'a>,
}

impl Method {
    /// What a method has unless it says otherwise.
    pub const USUAL: Self = Self {
        id: "",
        title: "",
        summary: "",
        source: "",
        is_credible: false,
        corrections: Vec::new,
        fit: |_, _| {
            Err(Error::new("not-applicable", "method", "This method takes no tests of parts. Use the default method."))
        },
        fit_levels: |_, _| {
            let message = "This method cannot count tests of blocks or of the system. Use the default method, or the likelihood ratio.";
            Err(Error::new("not-applicable", "method", message))
        },
    };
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

/// A method applied to one study. Limits are on a measure's loss, such as the unreliability.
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
    fn details(&mut self, _confidence: f64) -> Result<Vec<Detail>> {
        Ok(Vec::new())
    }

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

    pub(crate) fn all<const N: usize>(named: [(&str, f64); N]) -> Vec<Self> {
        named.map(|(name, value)| Self::new(name, value)).into()
    }

    pub(crate) fn of(part: &Part, name: &str, value: f64) -> Self {
        Self { component: Some(part.name.to_string()), ..Self::new(name, value) }
    }
}

/// How to run a method.
#[derive(Clone)]
pub struct Run<'a> {
    pub context: Context<'a>,
    pub seed: u64,
    /// `None` leaves the choice to the method.
    pub draws: Option<usize>,
    pub correction: Option<Correction>,
    /// The highest confidence that will be asked for.
    pub confidence: f64,
    /// Whether it is the only one, as in the reruns behind a curve.
    pub is_one_level: bool,
}

impl<'a> Run<'a> {
    pub fn new(seed: Option<f64>, draws: Option<f64>, confidence: f64, context: &Context<'a>) -> Result<Self> {
        let (seed, draws) = (check::seed(seed)?, check::draws(draws)?);
        Ok(Self { context: context.clone(), seed, draws, correction: None, confidence, is_one_level: false })
    }

    pub fn corrected(self, method: &Method, correction: Option<&Correction>) -> Result<Self> {
        let allowed = (method.corrections)();
        if correction.is_some_and(|correction| !allowed.contains(correction)) {
            let remedy = if allowed.is_empty() {
                "Remove it.".into()
            } else {
                format!("Use one of {}.", crate::json::to_json(&allowed)?)
            };
            return Err(Error::new(
                "unknown-value",
                "correction",
                format!("{} does not take this correction. {remedy}", method.id),
            ));
        }
        Ok(Self { correction: correction.cloned(), ..self })
    }

    /// The same, for the work between two shares of it.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self { context: self.context.part(from, to), ..self.clone() }
    }

    /// The `usual` number of draws, or as many as the program's standby groups leave room for.
    pub fn affordable(&self, program: &Program, usual: usize) -> Result<usize> {
        let (budget, cost) = (self.context.budget, program.standby_cost());
        if budget.refuses(CHUNK as f64 * cost as f64) {
            let message = "A standby group in which several units run and so many wait takes too long to simulate with these life \
                           models. Use fewer spares, like cold spares, or constant rates.";
            return Err(Error::new("limit", "system", message));
        }
        Ok(usual.min(budget.affords(Effort::Whole, cost).max(1).next_multiple_of(CHUNK)))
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
