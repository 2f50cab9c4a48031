//! How much of a system's unreliability is common cause, and how its bound falls as the beta factor rises.

use super::rerun::affordable_run;
use crate::check;
use crate::context::Context;
use crate::error::{Error, Result, Warning, significant};
use crate::life::{hazard, unreliability};
use crate::measures::{Measure, Reliability};
use crate::methods::{self, Correction, Method, Run};
use crate::numeric::roots;
use crate::record::record;
use crate::structure::{CommonCause, Outline, Split, Term, parse, redundant_sets};
use crate::study::{Model, Study};
use macro_rules_attribute::apply;

const BETAS: [f64; 11] = [0.0, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.3];
/// The beta at which the goal is lost is found to this share of itself, and given to this many digits.
const BETA_TOLERANCE: f64 = 1e-4;
const BETA_DIGITS: usize = 3;
const LEAST_BETA: f64 = 1e-9;
/// As shares of the way from the estimates to the parts' own bounds. The system's bound can lie beyond those.
const WAY_TOLERANCE: f64 = 1e-4;
const FARTHEST: f64 = 4.0;

/// The share of the unreliability that would go if no common event ever happened.
#[apply(record)]
#[non_exhaustive]
pub struct CommonCauseShare {
    /// At the estimates. Absent if the estimated unreliability is 0.
    pub share: Option<f64>,
    /// With the parts moved towards their own bounds until the system is at its.
    pub share_at_bound: Option<f64>,
}

/// `estimates` and `own_bounds` are the parts' and `upper` is the system's, as unreliabilities. `None` if it has no common cause.
pub fn share(model: &Model, estimates: &[f64], own_bounds: &[f64], upper: f64) -> Option<CommonCauseShare> {
    let without = model.program.with_split(Split::WithoutCommon);
    let along = |way: f64| -> Vec<f64> {
        let moved = |(&from, &to): (&f64, &f64)| {
            if way > 0.0 && to > from { unreliability(hazard(from) + way * (hazard(to) - hazard(from))) } else { from }
        };
        estimates.iter().zip(own_bounds).map(moved).collect()
    };
    let share = |way: f64| {
        let chances = along(way);
        let whole = model.program.unreliability(&chances);
        (whole > 0.0).then(|| (1.0 - without.unreliability(&chances) / whole).max(0.0))
    };
    let miss = |way: f64| model.program.unreliability(&along(way)) - upper;
    model.structure.has_common_cause().then(|| {
        let way = match [0.0, FARTHEST].map(|way| (way, miss(way))) {
            [near, _] if near.1 >= 0.0 => Some(near.0),
            [_, far] if far.1 <= 0.0 => Some(far.0),
            [near, far] => roots::between(miss, near, far, WAY_TOLERANCE),
        };
        CommonCauseShare { share: share(0.0), share_at_bound: way.and_then(share) }
    })
}

#[apply(record)]
#[non_exhaustive]
pub struct BetaOptions {
    /// `worst-cut` if absent.
    pub method: Option<String>,
    pub correction: Option<Correction>,
    pub seed: Option<f64>,
    pub draws: Option<f64>,
    /// Overrides the study's.
    pub confidence: Option<f64>,
}

/// The bound against a beta factor that all the common-cause groups share.
#[apply(record)]
#[non_exhaustive]
pub struct BetaSweep {
    /// The names of each group's components.
    pub groups: Vec<Vec<String>>,
    /// Whether the study has no groups, so that they were chosen from its redundant blocks.
    pub is_assumed: bool,
    /// By rising beta.
    pub points: Vec<BetaPoint>,
    /// The beta above which the bound misses the goal: 0 if it always does. Absent if there is no goal, or it is met even at 1.
    pub goal_lost_at: Option<f64>,
    pub confidence: f64,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct BetaPoint {
    pub beta: f64,
    pub estimate: f64,
    pub lower: f64,
}

struct Sweep<'a> {
    model: &'a Model,
    outline: Outline,
    groups: Vec<Vec<String>>,
    method: &'static Method,
}

impl Sweep<'_> {
    fn model_at(&self, beta: f64) -> Result<Model> {
        let statement = |names: &Vec<String>| CommonCause {
            members: names.iter().map(|name| Term { name: name.clone(), ..Term::default() }).collect(),
            beta: Some(beta),
            ..CommonCause::default()
        };
        let outline = Outline { common: Some(self.groups.iter().map(statement).collect()), ..self.outline.clone() };
        self.model.with_outline(&outline)
    }

    fn point(&self, beta: f64, run: &Run) -> Result<BetaPoint> {
        let model = self.model_at(beta)?;
        let point = BetaPoint {
            beta,
            estimate: 1.0 - Reliability(self.method).estimate(&model)?,
            lower: 1.0 - methods::bounds(self.method, &model, run)?.upper(run.confidence)?,
        };
        model.structure.check_converged().map(|()| point)
    }

    /// `points` are those known so far, to which it may add the last.
    fn lost_at(&self, goal: f64, points: &[BetaPoint], run: &Run) -> Result<Option<f64>> {
        let missed = match points.iter().position(|point| point.lower < goal) {
            Some(0) => return Ok(Some(0.0)),
            Some(first) => points[first].clone(),
            None => self.point(1.0, run)?,
        };
        let met = points.iter().rfind(|point| point.beta < missed.beta).filter(|_| missed.lower < goal);
        let Some(met) = met else { return Ok(None) };
        let margin = |ln_beta: f64| self.point(libm::exp(ln_beta), run).map_or(f64::NAN, |point| goal - point.lower);
        let [met, missed] = [met, &missed].map(|point| (libm::log(point.beta.max(LEAST_BETA)), goal - point.lower));
        let ln_beta = roots::between(margin, met, missed, BETA_TOLERANCE);
        let ln_beta = ln_beta.ok_or_else(|| Error::not_converged("the beta at which the goal is lost"))?;
        Ok(Some(significant(libm::exp(ln_beta), BETA_DIGITS)))
    }
}

/// Bounds `study` with one beta factor after another, in place of its own factors.
///
/// ```
/// use relbound::{beta_sweep, read_study};
///
/// let study = read_study(r#"{ "system": "parallel(2*pump)", "goal": 0.999,
///     "components": [ { "name": "pump", "data": { "kind": "known", "reliability": 0.98 } } ] }"#)?;
/// // The unreliability is about 0.02·β + (0.02·(1 − β))², which is 0.001 at β = 0.0312.
/// assert_eq!(beta_sweep(&study, &Default::default(), |_| ())?.goal_lost_at, Some(0.0312));
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn beta_sweep<'a>(study: &Study, options: &BetaOptions, context: impl Into<Context<'a>>) -> Result<BetaSweep> {
    let (model, method) = (Model::new(study)?, methods::find(options.method.as_deref())?);
    let confidence = check::confidence(options.confidence.or(study.confidence), "confidence")?;
    let context = context.into();
    let run = Run::new(options.seed, options.draws, confidence, &context.part(0.0, 0.0))?
        .corrected(method, options.correction.as_ref())?;
    let redundant = redundant_sets(&model.structure);
    let text = study.system.as_deref().filter(|_| !redundant.is_empty()).ok_or_else(|| {
        Error::new("not-applicable", "system", "The system has no redundancy for a common cause to defeat.")
    })?;
    let outline = parse(text)?;
    let of_statement = |group: &CommonCause| group.members.iter().map(|member| member.name.clone()).collect();
    let of_set = |set: &Vec<usize>| set.iter().map(|&component| model.parts[component].name.to_string()).collect();
    let groups = match &outline.common {
        Some(stated) => stated.iter().map(of_statement).collect(),
        None => redundant.iter().map(of_set).collect(),
    };
    let sweep = Sweep { model: &model, groups, outline, method };
    let typical = sweep.model_at(BETAS[BETAS.len() / 2])?;
    let draws = methods::bounds(method, &typical, &run)?.draws();
    let (run, mut points) = (affordable_run(&typical, run, draws), Vec::new());
    for beta in BETAS {
        points.push(sweep.point(beta, &run)?);
        context.report(points.len() as f64 / (BETAS.len() + 1) as f64)?;
    }
    let goal_lost_at = study.goal.map(|goal| sweep.lost_at(goal, &points, &run)).transpose()?.flatten();
    let stated = sweep.outline.common.iter().flatten();
    let has_alpha = stated.clone().any(|group| group.alpha.is_some());
    let replaced = has_alpha
        .then(|| Warning::new("alpha-replaced", "The study's alpha factors are replaced by the beta factor here."));
    context.finish(BetaSweep {
        is_assumed: sweep.outline.common.is_none(),
        groups: sweep.groups,
        points,
        goal_lost_at,
        confidence,
        warnings: replaced.into_iter().chain(typical.common_cause_warnings()).collect(),
    })
}
