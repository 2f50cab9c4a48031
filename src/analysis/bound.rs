//! `analyze`: the bound on a system's reliability, and what stands beside it.

use super::basis::Basis;
use super::common_cause::{self, CommonCauseShare};
use super::levels::{self, Levels};
use super::over_time::{self, BoundOverTime, CurvePoint, LifeBound};
use super::phases::{self, PhaseBound};
use super::rerun::affordable_run;
use super::shares::{Share, shares, towards_bounds};
use crate::check;
use crate::context::Context;
use crate::context::Effort;
use crate::error::{Result, Warning, rounded};
use crate::evidence::Known;
use crate::life::Fit;
use crate::measures::{Measure, Reliability};
use crate::methods::worst_cut::{Engine, Input, optimistic_end_shortfall};
use crate::methods::{self, Bounds, Correction, Detail, Method, Run};
use crate::numeric::normal;
use crate::record::record;
use crate::structure::Program;
use crate::study::{Model, Part, Study};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Gains are worked out for this many components, those with the largest first-order effect.
const MOST_GAINS: usize = 40;
/// On a large system they are fewer: this many, and as many more as the budget allows at so many draws each.
const FEWEST_GAINS: usize = 5;
const DRAWS_A_GAIN: usize = 5_000;
/// The bound's share of the progress.
const HEADLINE_SHARE: f64 = 0.9;
/// A simulation error above this share of the bound is warned of.
const TOLERATED_ERROR: f64 = 0.01;
/// The confidence in a goal is found this far into either tail, in this many bisections when exact and when simulated.
const GOAL_TAIL: f64 = 1e-9;
const EXACT_BISECTIONS: usize = 32;
const SIMULATED_BISECTIONS: usize = 20;

#[apply(record)]
pub struct AnalyzeOptions {
    /// `worst-cut` if absent.
    pub method: Option<String>,
    /// 1 if absent.
    pub seed: Option<f64>,
    /// If absent, the default method takes enough to keep its error under 1% of the unreliability bound.
    pub draws: Option<f64>,
    pub correction: Option<Correction>,
    /// Overrides the study's.
    pub confidence: Option<f64>,
    /// Also give a two-sided interval at the same confidence.
    pub two_sided: Option<bool>,
    /// Also give reliability and its bound over time.
    pub curve: Option<bool>,
    /// Also give the time at which reliability falls to this value: 0.9 for the B10 life.
    pub life_at: Option<f64>,
    /// Also give what knowing each component exactly would gain.
    pub gains: Option<bool>,
}

/// A system's reliability.
#[apply(record)]
#[non_exhaustive]
pub struct Analysis {
    pub estimate: f64,
    /// The one-sided lower bound.
    pub lower: f64,
    /// The same as 1 − reliability, with all its digits.
    pub unreliability: UpperBound,
    pub confidence: f64,
    /// For a prediction, `confidence` and `goalConfidence` mean nothing.
    pub basis: Basis,
    pub method: String,
    pub seed: f64,
    /// 0 where the answer is exact.
    pub draws: usize,
    /// The standard error of the bound from seed to seed.
    pub simulation_error: f64,
    /// The highest confidence at which the bound meets the study's goal.
    pub goal_confidence: Option<f64>,
    pub meets_goal: Option<bool>,
    pub interval: Option<Interval>,
    pub curve: Option<Vec<CurvePoint>>,
    pub life: Option<LifeBound>,
    /// For a mission with phases.
    pub phases: Option<Vec<PhaseBound>>,
    /// For a system with a common cause.
    pub common_cause: Option<CommonCauseShare>,
    /// For a study with tests of blocks or of the system.
    pub levels: Option<Levels>,
    pub details: Vec<Detail>,
    pub warnings: Vec<Warning>,
    /// In the study's order.
    pub components: Vec<ComponentResult>,
}

#[apply(record)]
pub struct UpperBound {
    pub estimate: f64,
    pub upper: f64,
}

#[apply(record)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

#[apply(record)]
#[non_exhaustive]
pub struct ComponentResult {
    pub name: String,
    /// At the mission time, or at the end of the last phase that needs it. For a component with no test of its own it is only
    /// one of the values that fit the tests of its blocks.
    pub estimate: f64,
    /// Its own bound, always by the default method. Absent if the data is too thin for that.
    pub lower: Option<f64>,
    pub unreliability: f64,
    pub fit: Fit,
    /// How much the system's bound would rise if this component were known to equal its estimate.
    pub gain: Option<f64>,
    /// How much of the chance of failure at the bound is its own. Absent where the system cannot fail, or must.
    pub share: Option<Share>,
}

/// Bounds the reliability of the system in `study` over its mission.
///
/// ```
/// let study = relbound::read_study(r#"{ "components": [
///     { "name": "valve", "data": { "kind": "pass-fail", "trials": 50, "failures": 0 } },
///     { "name": "seal", "data": { "kind": "pass-fail", "trials": 27, "failures": 0 } } ] }"#)?;
/// let result = relbound::analyze(&study, &Default::default())?;
/// // With no failures, a series is as good as its least tested part.
/// assert!((result.lower - 0.1_f64.powf(1.0 / 27.0)).abs() < 1e-12);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn analyze(study: &Study, options: &AnalyzeOptions) -> Result<Analysis> {
    analyze_with(study, options, Context::default())
}

/// [`analyze`], with progress, cancelling or another budget.
pub fn analyze_with<'a>(study: &Study, options: &AnalyzeOptions, context: impl Into<Context<'a>>) -> Result<Analysis> {
    let model = Model::new(study)?;
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let method = methods::find(options.method.as_deref())?;
    let context = context.into();
    let run =
        Run::new(options.seed, options.draws, confidence, &context)?.corrected(method, options.correction.as_ref())?;
    let life_at = check::optional(options.life_at, "lifeAt", check::share)?;
    let (headline, run) = (run.part(0.0, HEADLINE_SHARE), run.part(HEADLINE_SHARE, HEADLINE_SHARE));
    let (mut bounds, estimates) = (Reliability(method).bounds(&model, &headline)?, methods::estimates(&model)?);
    let (estimate, upper, simulation_error) =
        (model.program.unreliability(&estimates), bounds.upper(confidence)?, bounds.simulation_error(confidence)?);
    let mut warnings = [bounds.warnings(confidence)?, model.warnings(), model.cautions(confidence)].concat();
    warnings.extend(levels::untested_warning(&model));
    warnings.extend(noise_warning(simulation_error, upper));
    let mut analysis = Analysis {
        estimate: 1.0 - estimate,
        lower: 1.0 - upper,
        unreliability: UpperBound { estimate, upper },
        confidence,
        basis: Basis::of(&model, bounds.is_exact()),
        method: method.id.into(),
        seed: run.seed as f64,
        draws: bounds.draws(),
        simulation_error,
        goal_confidence: study.goal.map(|goal| goal_confidence(bounds.as_mut(), goal, confidence)).transpose()?,
        meets_goal: study.goal.map(|goal| 1.0 - upper >= goal),
        details: bounds.details(confidence)?,
        components: component_results(&model, &estimates, &run),
        phases: phases::bounds(&model, method, &run, estimate, upper)?,
        levels: levels::levels(&model, method, &run, upper, &bounds.agreements())?,
        ..Analysis::default()
    };
    if options.two_sided == Some(true) {
        let each_side = 0.5 + 0.5 * confidence;
        Run { confidence: each_side, ..run.clone() }.draws_or(0)?;
        analysis.interval =
            Some(Interval { lower: 1.0 - bounds.upper(each_side)?, upper: 1.0 - bounds.lower(each_side)? });
        warnings.extend(optimistic_end_shortfall(&model));
    }
    let run = affordable_run(&model, run, bounds.draws());
    drop(bounds);
    let own_bounds = own_bounds(&model, &analysis.components, &run, upper);
    analysis.common_cause = common_cause::share(&model, &estimates, &own_bounds, upper);
    let shares = shares(&model.program, &estimates, &own_bounds, upper);
    for (component, share) in analysis.components.iter_mut().zip(shares.unwrap_or_default()) {
        component.share = Some(share);
    }
    if options.gains == Some(true) {
        add_gains(&mut analysis.components, &own_bounds, &model, method, &run)?;
    }
    if options.curve == Some(true) || life_at.is_some() {
        if let Some(bound) = BoundOverTime::new(&model, method, &run, [estimate, upper], analysis.draws)? {
            analysis.curve = (options.curve == Some(true)).then(|| bound.curve()).transpose()?;
            analysis.life = life_at.map(|reliability| bound.life(reliability)).transpose()?;
        }
        warnings.extend(over_time::warnings(&model, analysis.life.as_ref()));
    }
    model.structure.check_converged()?;
    let mut components: Vec<_> = model.parts.iter().map(|part| part.index).zip(analysis.components).collect();
    components.sort_by_key(|(index, _)| *index);
    context.finish(Analysis {
        warnings,
        components: components.into_iter().map(|(_, component)| component).collect(),
        ..analysis
    })
}

pub fn noise_warning(simulation_error: f64, bound: f64) -> Option<Warning> {
    (simulation_error > TOLERATED_ERROR * bound).then(|| {
        let percent = rounded(100.0 * simulation_error / bound, 2);
        Warning::new(
            "simulation-error",
            format!(
                "The simulation error is {percent}% of the bound's size. Set more Monte Carlo `draws` to lessen it."
            ),
        )
    })
}

/// Bisects on the normal score of the level. The stated confidence is tried first, so the two can never disagree.
fn goal_confidence(bounds: &mut dyn Bounds, goal: f64, stated: f64) -> Result<f64> {
    // A simulation cannot speak for levels beyond its last draw.
    let reach = -normal::quantile(if bounds.draws() == 0 { GOAL_TAIL } else { 1.0 / (bounds.draws() + 1) as f64 });
    let is_met = 1.0 - bounds.upper(stated)? >= goal;
    let (mut met, mut missed) =
        if is_met { (normal::quantile(stated), reach) } else { (-reach, normal::quantile(stated)) };
    if !is_met && 1.0 - bounds.upper(normal::cdf(met))? < goal {
        return Ok(0.0);
    }
    for _ in 0..if bounds.draws() == 0 { EXACT_BISECTIONS } else { SIMULATED_BISECTIONS } {
        let middle = 0.5 * (met + missed);
        *(if 1.0 - bounds.upper(normal::cdf(middle))? >= goal { &mut met } else { &mut missed }) = middle;
    }
    Ok(if is_met { normal::cdf(met).max(stated) } else { normal::cdf(met) })
}

fn component_result(part: &Part, time: f64, run: &Run) -> ComponentResult {
    let (unreliability, program) = (part.evidence.estimate(time), Program::single());
    let upper = part.evidence.confidence(time).and_then(|confidence| {
        Engine::new(&program, vec![Input::new(part.key, confidence.into())], run)?.upper(run.confidence)
    });
    let (name, lower) = (part.name.to_string(), upper.ok().map(|upper| 1.0 - upper));
    let (estimate, fit) = (1.0 - unreliability, part.evidence.fit());
    ComponentResult { name, estimate, lower, unreliability, fit, gain: None, share: None }
}

fn last_needed(model: &Model, component: usize) -> f64 {
    model.structure.demands[component].until.unwrap_or(model.time)
}

/// `joint` are the estimates from all levels of test.
fn component_results(model: &Model, joint: &[f64], run: &Run) -> Vec<ComponentResult> {
    let result = |(component, part): (usize, &Part)| {
        let (own, unreliability) = (component_result(part, last_needed(model, component), run), joint[component]);
        if part.evidence.is_untested() {
            ComponentResult { estimate: 1.0 - unreliability, unreliability, lower: None, ..own }
        } else {
            own
        }
    };
    model.parts.iter().enumerate().map(result).collect()
}

/// As unreliabilities, at the parts' ages. The system's bound, `upper`, stands for that of a part with no test of its own.
fn own_bounds(model: &Model, results: &[ComponentResult], run: &Run, upper: f64) -> Vec<f64> {
    let at_age = |(component, part): (usize, &Part)| match part.age == last_needed(model, component) {
        _ if part.evidence.is_untested() => Some(1.0 - upper),
        true => results[component].lower,
        false => component_result(part, part.age, run).lower,
    };
    model.parts.iter().enumerate().map(at_age).map(|lower| 1.0 - lower.unwrap_or(0.0)).collect()
}

/// A gain is left out where the method does not apply once that component is known.
fn add_gains(
    components: &mut [ComponentResult],
    own_bounds: &[f64],
    model: &Model,
    method: &Method,
    run: &Run,
) -> Result<()> {
    let upper = |model: &Model| methods::bounds(method, model, run)?.upper(run.confidence);
    let (before, estimates) = (upper(model)?, model.estimates());
    let slopes = model.program.gradient(&towards_bounds(&estimates, own_bounds)).1;
    let effect = |component: usize| slopes[component] * (own_bounds[component] - estimates[component]);
    let mut order: Vec<usize> =
        model.structure.used().filter(|&component| !model.parts[component].evidence.is_untested()).collect();
    order.sort_by(|&a, &b| effect(b).total_cmp(&effect(a)));
    let affordable = run.context.budget.affords(Effort::Extra, DRAWS_A_GAIN * model.program.cost());
    for component in order.into_iter().take(MOST_GAINS.min(FEWEST_GAINS + affordable)) {
        let mut known = model.clone();
        known.parts[component].evidence = Rc::new(Known::Unreliability(estimates[component]));
        components[component].gain = upper(&known).ok().map(|after| (before - after).max(0.0));
    }
    Ok(())
}
