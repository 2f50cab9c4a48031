//! `coverage`: how often a method's bound is right, on tests simulated from an assumed truth.
//!
//! The work comes in blocks of replications. A block's result depends only on its number, so any number of workers
//! gives the same digits. Each replication has its own test data; those in one block share the method's random
//! draws, which is where the speed comes from. Sharing leaves every replication distributed as it would be alone, and
//! the summary widens its interval by whatever correlation it measures within blocks.

mod from_study;
mod summary;

pub use from_study::{DesignOptions, design_from_study};
pub use summary::{Bin, Coverage, Level, Verdict};

use super::maintainability::{self, Repairs};
use super::outcomes::{self, Outcome};
use crate::error::{Error, Result};
use crate::methods::{self, Correction, Method, Run};
use crate::numeric::random;
use crate::record::{record, word};
use crate::study::{Design, Experiment, Model, Part, Planned, Test};
use crate::{check, limits};
use macro_rules_attribute::apply;

const BLOCK: usize = 50;
const USUAL_REPLICATIONS: f64 = 2_000.0;
const USUAL_DRAWS: usize = 2_000;
/// Outcomes are listed, not sampled, when there are at most this many, or no more than the replications.
const FEW_OUTCOMES: usize = 500;

#[apply(word)]
pub enum Quantity {
    #[default]
    Reliability,
    Mttr,
    Availability,
}

#[apply(record)]
pub struct CoverageOptions {
    pub method: Option<String>,
    pub correction: Option<Correction>,
    /// 0.9 if absent.
    pub confidence: Option<f64>,
    /// Further levels to check in the same run.
    pub levels: Option<Vec<f64>>,
    /// Also check two-sided intervals at every level.
    pub two_sided: Option<bool>,
    /// 2,000 if absent.
    pub replications: Option<f64>,
    /// For each bound; 2,000 if absent.
    pub draws: Option<f64>,
    pub seed: Option<f64>,
    /// `false` simulates even where the outcomes are few enough to list.
    pub exact: Option<bool>,
    /// `reliability` if absent, or `mttr` for the method `logan`.
    pub quantity: Option<Quantity>,
    /// Which repairs count towards the MTTR.
    pub repairs: Option<Repairs>,
    /// Multiplies the true cumulative hazard of every tested component, for a sweep over true reliability.
    pub hazard_factor: Option<f64>,
}

/// The replications of one block.
#[apply(record)]
pub struct Block {
    pub index: usize,
    /// For each answered replication: its weight, then for each level the one-sided limit, and the two ends of the
    /// interval if asked for. Limits are on unreliability, unavailability or repair time.
    pub answers: Vec<Vec<f64>>,
    /// The weight of the replications with no answer, and why the first had none.
    pub refused: f64,
    pub refusal: Option<Error>,
}

/// A coverage check, ready to run in whole or in blocks.
pub struct CoverageCheck {
    experiment: Experiment,
    quantity: Quantity,
    method: CheckedMethod,
    run: Run,
    /// The main confidence first.
    levels: Vec<f64>,
    two_sided: bool,
    replications: usize,
    outcomes: Option<Vec<Outcome>>,
    /// The true unreliability, unavailability or MTTR.
    truth: f64,
}

enum CheckedMethod {
    Reliability(&'static dyn Method),
    Repair(maintainability::RepairMethod, Repairs),
}

/// Checks `design` by simulation, or by listing its outcomes. `progress` is told the share done.
///
/// ```
/// let design = relbound::from_json(r#"{ "components": [
///     { "name": "valve", "kind": "pass-fail", "trials": 22, "reliability": 0.9 } ] }"#)?;
/// let result = relbound::coverage(&design, &Default::default(), &mut |_| ())?;
/// // The bound is above 0.9 only when all 22 trials succeed.
/// assert!((result.coverage - (1.0 - 0.9_f64.powi(22))).abs() < 1e-8);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn coverage(design: &Design, options: &CoverageOptions, progress: &mut dyn FnMut(f64)) -> Result<Coverage> {
    let check = CoverageCheck::new(design, options)?;
    let run = |index| {
        let block = check.block(index);
        progress((index + 1) as f64 / check.blocks() as f64);
        block
    };
    check.summary((0..check.blocks()).map(run).collect())
}

impl CoverageCheck {
    pub fn new(design: &Design, options: &CoverageOptions) -> Result<Self> {
        let mut experiment = Experiment::new(design)?;
        if let Some(factor) = check::optional(options.hazard_factor, "hazardFactor", check::positive)? {
            experiment = Experiment::new(&design.with_hazard_times(factor))?;
        }
        let mut levels = vec![check::confidence(options.confidence, "confidence")?];
        for &level in options.levels.iter().flatten() {
            if !levels.contains(&check::confidence(Some(level), "levels")?) {
                levels.push(level);
            }
            check::whole(levels.len() as f64, "levels", 1.0, 12.0)?;
        }
        let (two_sided, highest) = (options.two_sided == Some(true), levels.iter().copied().fold(0.5, f64::max));
        let mut run = Run::new(options.seed, options.draws, if two_sided { 0.5 + 0.5 * highest } else { highest })?;
        let is_logan = options.method.as_deref() == Some("logan");
        let quantity = options.quantity.unwrap_or(if is_logan { Quantity::Mttr } else { Quantity::Reliability });
        let (method, truth) = if quantity == Quantity::Reliability {
            let method = methods::find(options.method.as_deref())?;
            run = run.corrected(method, options.correction.as_ref())?;
            (CheckedMethod::Reliability(method), experiment.truth().estimate())
        } else {
            let (method, repairs) =
                (maintainability::RepairMethod::find(options.method.as_deref())?, options.repairs.unwrap_or_default());
            (CheckedMethod::Repair(method, repairs), maintainability::truth(&experiment, quantity, repairs)?)
        };
        let replications = options.replications.unwrap_or(USUAL_REPLICATIONS);
        let replications = check::whole(replications, "replications", 1.0, limits::REPLICATIONS as f64)? as usize;
        let outcomes = (quantity == Quantity::Reliability && options.exact != Some(false))
            .then(|| {
                outcomes::enumerate(
                    experiment.components.iter().map(|planned| &planned.test),
                    replications.max(FEW_OUTCOMES),
                    0.0,
                )
            })
            .flatten();
        // A listed outcome is bounded once, so its simulation error does not average out: it gets more draws.
        run.draws = Some(run.draws_or(if outcomes.is_some() { 10 * USUAL_DRAWS } else { USUAL_DRAWS })?);
        let replications = outcomes.as_ref().map_or(replications, Vec::len);
        Ok(Self { experiment, quantity, method, run, levels, two_sided, replications, outcomes, truth })
    }

    pub fn blocks(&self) -> usize {
        self.replications.div_ceil(BLOCK)
    }

    pub fn block(&self, index: usize) -> Block {
        let run = Run { seed: random::mix(self.run.seed, index as u64), ..self.run.clone() };
        let mut block = Block { index, ..Block::default() };
        for replication in
            index.saturating_mul(BLOCK)..self.replications.min(index.saturating_add(1).saturating_mul(BLOCK))
        {
            let (model, weight) = match &self.outcomes {
                Some(outcomes) => (Ok(self.model_with(&outcomes[replication].0)), outcomes[replication].1),
                None => (
                    self.experiment.simulate(self.run.seed, replication as u64, self.quantity != Quantity::Reliability),
                    1.0,
                ),
            };
            match model.and_then(|model| self.limits(&model, &run, weight)) {
                Ok(answer) => block.answers.push(answer),
                Err(error) => {
                    block.refused += weight;
                    block.refusal.get_or_insert(error);
                }
            }
        }
        block
    }

    fn model_with(&self, failures: &[f64]) -> Model {
        let part = |(Planned { part, test, .. }, &failures): (&Planned, &f64)| Part {
            evidence: Test::with_failures(test, failures).unwrap_or_else(|| part.evidence.clone()),
            ..part.clone()
        };
        self.experiment.with_parts(self.experiment.components.iter().zip(failures).map(part).collect())
    }

    fn limits(&self, model: &Model, run: &Run, weight: f64) -> Result<Vec<f64>> {
        let mut bounds = match self.method {
            CheckedMethod::Reliability(method) => method.fit(model, run)?,
            CheckedMethod::Repair(method, repairs) => {
                maintainability::bounds(model, self.quantity, method, repairs, run)?
            }
        };
        let mut answer = vec![weight];
        for &level in &self.levels {
            answer.push(bounds.upper(level)?);
            if self.two_sided {
                answer.extend([bounds.upper(0.5 + 0.5 * level)?, bounds.lower(0.5 + 0.5 * level)?]);
            }
        }
        if answer.iter().all(|limit| limit.is_finite()) {
            Ok(answer)
        } else {
            Err(Error::not_converged("a finite bound"))
        }
    }
}
