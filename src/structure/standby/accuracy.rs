//! Chooses how fine a rule a standby group's integral needs, for one set of lives or for a chunk of draws.

use super::group::Evaluation;
use crate::numeric::order::median;
use crate::numeric::stieltjes::Rule;

#[derive(Clone, Copy)]
pub struct Accuracy {
    /// What two levels may differ by, as a share of the unreliability. The finer, which is taken, is closer still.
    tolerance: f64,
    /// An unreliability below this is held to the same absolute error as this.
    least: f64,
    /// How many levels in a row must agree with the one before. Two levels can be equally wrong by chance.
    agreements: usize,
    /// In units of one Weibull's unreliability.
    work: usize,
}

impl Accuracy {
    fn agree(self, coarser: f64, finer: f64) -> bool {
        (finer - coarser).abs() <= self.tolerance * self.scale(finer)
    }

    /// What an error in this unreliability is measured against.
    fn scale(self, value: f64) -> f64 {
        value.max(self.least).min((1.0 - value).max(LEAST_RELIABILITY))
    }
}

pub const EXACT: Accuracy = Accuracy { tolerance: 8e-7, least: 1e-18, agreements: 2, work: 300_000_000 };
/// For a single draw, and for a slope.
pub const SINGLE: Accuracy = Accuracy { tolerance: 1e-3, least: 1e-14, agreements: 2, work: 30_000_000 };
/// The correction of a draw is of the second order, so its rule need only be this close at the fits.
const ROUGH_TOLERANCE: f64 = 0.02;
/// A group that is nearly sure to fail is held to the tolerance of its reliability, down to this.
const LEAST_RELIABILITY: f64 = 0.05;
/// A chunk of draws all take one rule: the coarsest that is this close to the next on those at these ranks. Each draw's
/// error is then far under their scatter, and what it does to a quantile far under the 1% of the simulation.
const DRAW_TOLERANCE: f64 = 3e-3;
const CHECKED_RANKS: [f64; 12] = [0.05, 0.15, 0.3, 0.5, 0.65, 0.75, 0.85, 0.9, 0.95, 0.98, 0.995, 1.0];
/// If none of the first few levels serves them all, each draw finds its own. One that finds none counts as a failure, and
/// more than this share of those is an error.
const SHARED_LEVELS: usize = 4;
const MOST_UNSETTLED: f64 = 0.002;
/// So is a chunk that takes more evaluations of a life model than this.
const MOST_EVALUATIONS: usize = 1_000_000_000;
/// Draws under this share of the median are held to the same absolute error as that.
const FAR_BETTER: f64 = 0.3;
const USUAL_LEVEL: usize = 1;

/// The unreliability and the level that gave it, from the `first` level on; `None` if it does not converge.
pub fn converged(of: &Evaluation, accuracy: Accuracy, first: usize) -> Option<(f64, usize)> {
    of.budget.set(accuracy.work);
    if let Some(value) = of.without_rule() {
        return Some((value, 0));
    }
    let (mut coarser, mut agreements) = (f64::NAN, 0);
    for level in (first..Rule::LEVELS).take_while(|_| of.budget.get() > 0) {
        let value = of.by_level(level);
        agreements = if accuracy.agree(coarser, value) { agreements + 1 } else { 0 };
        if agreements == accuracy.agreements && of.budget.get() > 0 {
            return Some((value.clamp(0.0, 1.0), level));
        }
        coarser = value;
    }
    None
}

/// NaN if it takes more than the work of a single draw.
fn unclamped(of: &Evaluation, level: usize) -> f64 {
    of.budget.set(SINGLE.work);
    let value = of.by_level(level);
    if of.budget.get() > 0 { value } else { f64::NAN }
}

pub fn at_level(of: &Evaluation, level: usize) -> Option<f64> {
    Some(unclamped(of, level).clamp(0.0, 1.0)).filter(|value| !value.is_nan())
}

/// What the fitted lives show of the draws round them.
#[derive(Clone, Copy)]
pub struct Trial {
    /// The coarsest level that is roughly right.
    pub rough_level: usize,
    /// That of a usual draw.
    pub work: usize,
}

/// `slight` is [`Clock::slight`](crate::structure::clock::Clock::slight).
pub fn trial(fitted: &Evaluation, slight: f64) -> Trial {
    let accuracy = Accuracy { least: SINGLE.least.max(slight), ..SINGLE };
    let Some((right, finest)) = converged(fitted, accuracy, 0) else {
        return Trial { rough_level: 0, work: SINGLE.work };
    };
    let is_close = |&level: &usize| (unclamped(fitted, level) - right).abs() <= ROUGH_TOLERANCE * accuracy.scale(right);
    let rough_level = (0..finest).find(is_close).unwrap_or(finest);
    unclamped(fitted, USUAL_LEVEL);
    Trial { rough_level, work: SINGLE.work - fitted.budget.get() }
}

/// `steepest` are the draws with the steepest lives, which a coarse rule is likeliest to miss.
pub fn of_draws(draws: &[Evaluation], steepest: Vec<usize>, slight: f64) -> Option<Vec<f64>> {
    let all_at = |level| draws.iter().map(|of| at_level(of, level)).collect::<Option<Vec<f64>>>();
    let (coarsest, mut ranked) = (all_at(0)?, (0..draws.len()).collect::<Vec<usize>>());
    ranked.sort_by(|&a, &b| coarsest[a].total_cmp(&coarsest[b]));
    let by_rank = CHECKED_RANKS.iter().map(|rank| ranked[(rank * (draws.len() - 1) as f64) as usize]);
    let (checked, least): (Vec<usize>, _) =
        (by_rank.chain(steepest).collect(), SINGLE.least.max(FAR_BETTER * median(&coarsest)).max(slight));
    let accuracy = Accuracy { tolerance: DRAW_TOLERANCE, least, agreements: 1, ..SINGLE };
    // Not clamped, since two values far above 1 would agree.
    let of_checked = |level| checked.iter().map(|&draw| unclamped(&draws[draw], level)).collect::<Vec<f64>>();
    let mut coarser = of_checked(0);
    for level in 0..SHARED_LEVELS {
        let finer = of_checked(level + 1);
        if coarser.iter().zip(&finer).all(|(&coarser, &finer)| accuracy.agree(coarser, finer)) {
            return if level == 0 { Some(coarsest) } else { all_at(level) };
        }
        coarser = finer;
    }
    let (mut unsettled, mut work) = (0.0, 0);
    let own_level = |of: &Evaluation| {
        let value = converged(of, accuracy, SHARED_LEVELS - 1).map(|(value, _)| value);
        unsettled += f64::from(value.is_none());
        work += accuracy.work - of.budget.get();
        (unsettled <= MOST_UNSETTLED * draws.len() as f64 && work <= MOST_EVALUATIONS).then(|| value.unwrap_or(1.0))
    };
    draws.iter().map(own_level).collect()
}
