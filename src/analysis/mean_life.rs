//! `mean_life`: the mean time to a system's first failure, with no repair.

use super::basis::Basis;
use super::bound::noise_warning;
use crate::check;
use crate::context::Context;
use crate::error::{Result, Warning};
use crate::life::LifeModel;
use crate::measures::{self, Measure};
use crate::methods::Run;
use crate::record::record;
use crate::study::{Model, Part, Study};
use macro_rules_attribute::apply;

#[apply(record)]
#[non_exhaustive]
pub struct MeanLifeOptions {
    /// 1 if absent.
    pub seed: Option<f64>,
    /// If absent, it takes enough to keep the simulation error under 1% of the bound.
    pub draws: Option<f64>,
    /// Overrides the study's.
    pub confidence: Option<f64>,
}

/// The mean time to the first system failure, with no repair, in the study's unit of time.
#[apply(record)]
#[non_exhaustive]
pub struct MeanLife {
    /// Absent where it is infinite, as when nothing failed. A warning then says so.
    pub estimate: Option<f64>,
    /// The one-sided lower bound.
    pub lower: f64,
    /// Whether the bound is at least the study's `meanLifeGoal`.
    pub meets_goal: Option<bool>,
    pub confidence: f64,
    /// For a prediction, `confidence` means nothing.
    pub basis: Basis,
    pub seed: f64,
    /// 0 where the answer is exact.
    pub draws: usize,
    /// The standard error of the bound from seed to seed.
    pub simulation_error: f64,
    pub warnings: Vec<Warning>,
}

/// Bounds the mean life of the system in `study`. It needs no mission time.
///
/// ```
/// use relbound::{mean_life, read_study};
///
/// let study = read_study(r#"{ "components": [
///     { "name": "radio", "data": { "kind": "exposure", "time": 5000, "failures": 0 } } ] }"#)?;
/// // With no failure, the 90% bound is T / ln 10.
/// assert!((mean_life(&study, &Default::default())?.lower - 5000.0 / 10_f64.ln()).abs() < 1e-6);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn mean_life(study: &Study, options: &MeanLifeOptions) -> Result<MeanLife> {
    mean_life_with(study, options, Context::default())
}

/// [`mean_life`], with progress, cancelling or another budget.
pub fn mean_life_with<'a>(
    study: &Study,
    options: &MeanLifeOptions,
    context: impl Into<Context<'a>>,
) -> Result<MeanLife> {
    let model = Model::without_mission(study)?;
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let run = Run::new(options.seed, options.draws, confidence, &context.into())?;
    let measure = measures::mean_life::MeanLife;
    let mut bounds = measure.bounds(&model, &run)?;
    let lower = measure.shown(bounds.upper(confidence)?);
    let simulation_error = bounds.simulation_error(confidence)? * lower * lower;
    let estimate = Some(measure.shown(measure.estimate(&model)?)).filter(|mean| mean.is_finite());
    let mut warnings = [model.structure_warnings(), bounds.warnings(confidence)?, model.cautions(confidence)].concat();
    warnings.extend(model.tests_not_counted("The mean life"));
    warnings.extend(estimate.is_none().then(|| no_estimate(&model)));
    warnings.extend(extrapolation(&model, estimate.unwrap_or(lower)));
    warnings.extend(model.structure.has_common_cause().then(|| {
        let message = "For the mean life, the common-cause factors split each unit's failure rate. For a reliability they split its \
                       chance of failing, which is the same only while that is small.";
        Warning::new("common-cause-rates", message)
    }));
    warnings.extend(noise_warning(simulation_error, lower));
    run.context.finish(MeanLife {
        estimate,
        lower,
        meets_goal: study.mean_life_goal.map(|goal| lower >= goal),
        confidence,
        basis: Basis::of(&model, bounds.is_exact()),
        seed: run.seed as f64,
        draws: bounds.draws(),
        simulation_error,
        warnings,
    })
}

fn no_estimate(model: &Model) -> Warning {
    let unfailed = |names| {
        format!(
            "There is no estimate of the mean life, because no failure was seen of {names}. The bound allows for one."
        )
    };
    let long_tail = "The fitted life models give no finite mean life, so there is no estimate. Compare other models.";
    let warning = model.warning_about("no-estimate", |part| part.evidence.failures() == Some(0.0), unfailed);
    warning.unwrap_or_else(|| Warning::new("no-estimate", long_tail))
}

fn extrapolation(model: &Model, mean: f64) -> Option<Warning> {
    let is_beyond = |part: &Part| {
        part.evidence
            .sample()
            .is_some_and(|sample| sample.model != LifeModel::Exponential && mean > sample.time_range().1)
    };
    model.warning_about("extrapolation", is_beyond, |names| {
        format!("The mean life is beyond the longest time on test of {names}, so it rests on the model more than on the data. Compare other models.")
    })
}
