//! Saunders' estimate of the system's life distribution, made by assembling systems from the components' recorded lives.

use super::generated_size::{GeneratedSize, generated_size};
use crate::check;
use crate::context::{Budget, Effort};
use crate::error::{CLEAN_DIGITS, Error, Result, quote, significant};
use crate::numeric::random;
use crate::numeric::rounding::ROUNDING;
use crate::record::record;
use crate::structure::{Program, Structure};
use crate::study::{Study, check_names};
use macro_rules_attribute::apply;
use rand::seq::SliceRandom;

/// In all.
const MOST_LIVES: f64 = 20_000.0;
/// A curve with more steps than this is thinned.
const MOST_STEPS: usize = 2_000;
/// The usual number of random orderings lies within these. The user may ask for this many times the usual work.
const ORDERINGS: (f64, f64) = (20.0, 20_000.0);
const MOST_ASKED: f64 = 10.0;

#[apply(record)]
pub struct SystemLifeOptions {
    /// Also give the estimate at exactly these times.
    pub times: Option<Vec<f64>>,
    /// Use this many random orderings (U*), even if all could be tried.
    pub draws: Option<f64>,
    pub seed: Option<f64>,
}

/// An estimate, not a bound.
#[apply(record)]
pub struct SystemLife {
    /// Whether every ordering of the lives was used (U), or random ones (U*).
    pub exact: bool,
    pub orderings: usize,
    /// The estimate from each time onwards.
    pub steps: Vec<Step>,
    pub at: Vec<Step>,
    /// How many systems the lives make, averaged over the orderings.
    pub mean_systems: f64,
    /// The distribution of that number for a series of exponential components, at their estimated rates.
    pub generated_size: Option<GeneratedSize>,
}

#[apply(record)]
pub struct Step {
    pub time: f64,
    pub reliability: f64,
}

fn not_applicable(reason: String) -> Error {
    Error::new("not-applicable", "components", reason)
}

/// Estimates the system's reliability over time from complete lives, with no life model.
pub fn system_life(study: &Study, options: &SystemLifeOptions) -> Result<SystemLife> {
    let names: Vec<&str> = study.components.iter().map(|component| component.name.as_str()).collect();
    let order = check_names(&names)?;
    let structure =
        Structure::new(study.system.as_deref(), &order.iter().map(|&index| names[index]).collect::<Vec<_>>())?;
    if let Some(what) = structure.dependence() {
        return Err(not_applicable(format!(
            "This estimate needs units that all run throughout and fail independently, but the system has {what}."
        )));
    } else if study.tests.as_ref().is_some_and(|tests| !tests.is_empty()) {
        return Err(not_applicable("This estimate cannot count tests of blocks or of the system.".into()));
    } else if !structure.is_plain {
        return Err(not_applicable(
            "This estimate needs each component to be one unit, with no copies, exponents or fleet.".into(),
        ));
    }
    let (used, mut lives): (Vec<usize>, _) = (structure.used().collect(), Vec::new());
    for &component in &used {
        let index = order[component];
        let own = study.components[index]
            .data
            .of_kind()
            .complete_lives(MOST_LIVES)
            .map_err(|error| error.under("data").in_component(index, names[index]))?;
        lives.push(own.ok_or_else(|| {
            not_applicable(format!(
                "This estimate needs a complete life for every unit tested, which {} does not have.",
                quote(names[index])
            ))
        })?);
    }
    let total = check::whole(lives.iter().map(Vec::len).sum::<usize>() as f64, "rows", 1.0, MOST_LIVES)?;
    let affordable = (Budget::default().affords(Effort::Routine, (total * (1.0 + (used.len() as f64).sqrt())) as usize)
        as f64)
        .max(ORDERINGS.0);
    let all: f64 = lives.iter().flat_map(|lives| 1..=lives.len()).map(|factor| factor as f64).product();
    let asked =
        options.draws.map(|draws| check::whole(draws, "draws", 1.0, (MOST_ASKED * affordable).floor())).transpose()?;
    let exact = asked.is_none() && all <= affordable;
    let orderings = if exact { all } else { asked.unwrap_or(affordable.min(ORDERINGS.1)) } as usize;
    let mut generator = random::generator(check::seed(options.seed)?, "orderings", 0);
    let mut weighted = Vec::new();
    for ordering in 0..orderings {
        let mut permuted = lives.clone();
        if exact {
            permute(&mut permuted, ordering)
        } else {
            permuted.iter_mut().for_each(|lives| lives.shuffle(&mut generator))
        }
        let systems = assemble(&structure.program(1.0, |_| None), &used, &permuted);
        weighted.extend(systems.iter().map(|&life| (life, 1.0 / (systems.len() * orderings) as f64)));
    }
    let mean_systems = weighted.len() as f64 / orderings as f64;
    let steps = survival(weighted);
    let at = |&time: &f64| {
        Ok(Step {
            time: check::non_negative(time, "times")?,
            ..steps[steps.partition_point(|step| step.time <= time).max(1) - 1]
        })
    };
    let at = options.times.iter().flatten().map(at).collect::<Result<_>>()?;
    let stride = steps.len().div_ceil(MOST_STEPS);
    let thinned = steps.iter().enumerate().filter(|(index, _)| index % stride == 0 || index + 1 == steps.len());
    let rates = lives.iter().map(|lives| (lives.len(), lives.len() as f64 / lives.iter().sum::<f64>()));
    let generated_size = structure.series().and_then(|_| generated_size(&rates.collect::<Vec<_>>()));
    Ok(SystemLife {
        exact,
        orderings,
        steps: thinned.map(|(_, step)| step.clone()).collect(),
        at,
        mean_systems,
        generated_size,
    })
}

/// Puts the lives in the ordering with this number, read as the choices of a Fisher–Yates shuffle.
fn permute(lives: &mut [Vec<f64>], mut ordering: usize) {
    for lives in lives {
        for last in 1..lives.len() {
            lives.swap(last, ordering % (last + 1));
            ordering /= last + 1;
        }
    }
}

/// Runs one system after another, replacing the components that failed, until one has no life left.
fn assemble(program: &Program, used: &[usize], lives: &[Vec<f64>]) -> Vec<f64> {
    let mut left: Vec<f64> = lives.iter().map(|lives| lives[0]).collect();
    let (mut next, mut systems, mut failed) = (vec![1; lives.len()], Vec::new(), vec![0.0; program.components]);
    for _ in 0..lives.iter().map(Vec::len).sum() {
        let mut times = left.clone();
        times.sort_by(f64::total_cmp);
        let works_after = |time: &f64| {
            used.iter().zip(&left).for_each(|(&component, left)| failed[component] = f64::from(left <= time));
            program.unreliability(&failed) < 0.5
        };
        let life = times[times.partition_point(works_after).min(times.len() - 1)];
        systems.push(life);
        for ((left, next), lives) in left.iter_mut().zip(&mut next).zip(lives) {
            // Subtraction must not leave a sliver of a life that ends at the same moment.
            if *left > life * (1.0 + ROUNDING) {
                *left -= life;
            } else if let Some(&fresh) = lives.get(*next) {
                (*left, *next) = (fresh, *next + 1);
            } else {
                return systems;
            }
        }
    }
    systems
}

/// The share of the weight above each time.
fn survival(mut weighted: Vec<(f64, f64)>) -> Vec<Step> {
    weighted.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut steps, mut above) = (Vec::new(), 0.0_f64);
    for equal in weighted.chunk_by(|a, b| a.0 - b.0 <= ROUNDING * a.0) {
        steps.push(Step { time: significant(equal[0].0, CLEAN_DIGITS), reliability: above.min(1.0) });
        above += equal.iter().map(|life| life.1).sum::<f64>();
    }
    steps.push(Step { time: 0.0, reliability: 1.0 });
    steps.reverse();
    steps
}
