//! Runs the replications of a coverage check, a block at a time.

use super::records::{Block, Coverage, CoverageOptions, Quantity};
use crate::analysis::outcomes::{self, Outcome};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::evidence::FailureCount;
use crate::measures::mean_life::MeanLife;
use crate::measures::repair::{Availability, RepairTime};
use crate::measures::{Measure, Reliability};
use crate::methods::{self, METHODS, Run};
use crate::numeric::random;
use crate::study::{Design, Experiment, Model, Part, Planned};
use crate::{check, limits};

const BLOCK: usize = 50;
pub(super) const USUAL_REPLICATIONS: f64 = 2_000.0;
pub(super) const USUAL_DRAWS: usize = 2_000;
/// A listed outcome is bounded once, so its simulation error does not average out.
const LISTED_DRAWS: usize = 20_000;
const MOST_LEVELS: f64 = 12.0;
/// Outcomes are listed, not sampled, when there are at most this many, or no more than the replications.
const FEW_OUTCOMES: usize = 500;

/// A coverage check, ready to run in whole or in blocks.
pub struct CoverageCheck {
    pub(super) experiment: Experiment,
    pub(super) quantity: Quantity,
    pub(super) measure: Box<dyn Measure>,
    pub(super) run: Run<'static>,
    /// The main confidence first.
    pub(super) levels: Vec<f64>,
    pub(super) two_sided: bool,
    pub(super) replications: usize,
    pub(super) outcomes: Option<Vec<Outcome>>,
    /// The measure's true loss.
    pub(super) truth: f64,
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
            check::whole(levels.len() as f64, "levels", 1.0, MOST_LEVELS)?;
        }
        let (two_sided, highest) = (options.two_sided == Some(true), levels.iter().copied().fold(0.5, f64::max));
        let mut run = Run::new(
            options.seed,
            options.draws,
            if two_sided { 0.5 + 0.5 * highest } else { highest },
            &Context::default(),
        )?;
        let is_logan = options.method.as_deref() == Some("logan");
        let quantity = options.quantity.unwrap_or(if is_logan { Quantity::Mttr } else { Quantity::Reliability });
        let measure: Box<dyn Measure> = match quantity {
            Quantity::Reliability => {
                let method = methods::find(options.method.as_deref())?;
                run = run.corrected(method, options.correction.as_ref())?;
                Box::new(Reliability(method))
            }
            Quantity::Mttr => Box::new(RepairTime::new(options.method.as_deref(), options.repairs)?),
            Quantity::Availability if RepairTime::new(options.method.as_deref(), None)?.is_logan => {
                return Err(Error::new(
                    "not-applicable",
                    "method",
                    "Logan's method bounds the MTTR only, not availability.",
                ));
            }
            Quantity::Availability => Box::new(Availability),
            Quantity::MeanLife => check_mean_life_options(options).map(|()| Box::new(MeanLife))?,
        };
        let truth = measure.truth(&experiment)?;
        experiment.structure.check_converged()?;
        let replications = options.replications.unwrap_or(USUAL_REPLICATIONS);
        let replications = check::whole(replications, "replications", 1.0, limits::REPLICATIONS as f64)? as usize;
        let counts: Option<Vec<FailureCount>> =
            (experiment.components.iter().map(|planned| planned.test.failure_count()))
                .chain(experiment.block_failures().map(Some))
                .collect();
        let outcomes = counts
            .filter(|_| !measure.needs_repairs() && options.exact != Some(false))
            .and_then(|counts| outcomes::enumerate(&counts, replications.max(FEW_OUTCOMES), 0.0));
        run.draws = Some(run.draws_or(if outcomes.is_some() { LISTED_DRAWS } else { USUAL_DRAWS })?);
        let replications = outcomes.as_ref().map_or(replications, Vec::len);
        Ok(Self { experiment, quantity, measure, run, levels, two_sided, replications, outcomes, truth })
    }

    pub fn true_reliability(&self) -> f64 {
        1.0 - self.experiment.truth().estimate()
    }

    pub fn blocks(&self) -> usize {
        self.replications.div_ceil(BLOCK)
    }

    pub fn block(&self, index: usize) -> Block {
        self.block_in(index, self.run.context.clone())
    }

    fn block_in(&self, index: usize, context: Context) -> Block {
        let Run { seed, draws, correction, confidence, is_one_level, .. } = self.run.clone();
        let run = Run { context, seed: random::mix(seed, index as u64), draws, correction, confidence, is_one_level };
        let mut block = Block { index, ..Block::default() };
        for replication in
            index.saturating_mul(BLOCK)..self.replications.min(index.saturating_add(1).saturating_mul(BLOCK))
        {
            let (model, weight) = match &self.outcomes {
                Some(outcomes) => (Ok(self.model_with(&outcomes[replication].0)), outcomes[replication].1),
                None => {
                    (self.experiment.simulate(self.run.seed, replication as u64, self.measure.needs_repairs()), 1.0)
                }
            };
            let limits = model.and_then(|model| self.limits(&model, &run, weight));
            match self.experiment.structure.check_converged().and(limits) {
                Ok(answer) => block.answers.push(answer),
                Err(error) => {
                    block.refused += weight;
                    block.refusal.get_or_insert(error);
                }
            }
        }
        block
    }

    /// Runs every block and sums them up.
    pub(super) fn run(&self, context: &Context) -> Result<Coverage> {
        let block = |index| {
            let block = self.block_in(index, context.part(0.0, 0.0));
            context.report((index + 1) as f64 / self.blocks() as f64).map(|()| block)
        };
        self.summary((0..self.blocks()).map(block).collect::<Result<_>>()?)
    }

    fn model_with(&self, failures: &[f64]) -> Model {
        let part = |(Planned { part, test, .. }, &failures): (&Planned, &f64)| Part {
            evidence: test.with_failures(failures).unwrap_or_else(|| part.evidence.clone()),
            ..part.clone()
        };
        let (of_parts, of_blocks) = failures.split_at(self.experiment.components.len());
        let parts = self.experiment.components.iter().zip(of_parts).map(part).collect();
        self.experiment.with_parts(parts, of_blocks.iter().copied())
    }

    fn limits(&self, model: &Model, run: &Run, weight: f64) -> Result<Vec<f64>> {
        let (mut answer, mut bounds) = (vec![weight], self.measure.bounds(model, run)?);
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

fn check_mean_life_options(options: &CoverageOptions) -> Result<()> {
    let refusal = |path, reason: &str| Err(Error::new("not-applicable", path, format!("{reason} Remove `{path}`.")));
    if methods::find(options.method.as_deref())?.id != METHODS[0].id {
        refusal("method", "Only the default method bounds the mean life.")
    } else if options.correction.is_some() {
        refusal("correction", "The bound on mean life takes no correction.")
    } else if options.two_sided == Some(true) {
        refusal("twoSided", "The mean life has a lower bound only.")
    } else {
        Ok(())
    }
}
