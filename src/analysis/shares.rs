//! Splits the chance of failure at the bound among the components. docs/workbench.md gives the formulas.

use crate::life::hazard;
use crate::record::record;
use crate::structure::Program;
use macro_rules_attribute::apply;

/// Slopes are taken this far from the estimates to the parts' own bounds, so that a part that never failed has one.
const TOWARDS_BOUND: f64 = 0.25;
/// Keeps the hazard of a certain failure finite.
const LIKELIEST: f64 = 1.0 - 1e-12;

/// A component's share of the system's cumulative hazard at the bound. All the shares sum to 1.
#[apply(record)]
#[non_exhaustive]
pub struct Share {
    /// From its estimated unreliability, which only a better part would lessen.
    pub estimate: f64,
    /// From the uncertainty of that estimate, which more testing would lessen.
    pub uncertainty: f64,
}

/// The unreliabilities at which the effect of each part's uncertainty is judged.
pub fn towards_bounds(estimates: &[f64], own_bounds: &[f64]) -> Vec<f64> {
    let between = |(estimate, bound): (&f64, &f64)| (1.0 - TOWARDS_BOUND) * estimate + TOWARDS_BOUND * bound;
    estimates.iter().zip(own_bounds).map(between).collect()
}

fn finite_hazard(unreliability: f64) -> f64 {
    hazard(unreliability.min(LIKELIEST))
}

/// The change in the system's unreliability with each part's hazard.
fn hazard_slopes(program: &Program, unreliabilities: &[f64]) -> Vec<f64> {
    let at: Vec<f64> = unreliabilities.iter().map(|q| q.min(LIKELIEST)).collect();
    program.gradient(&at).1.iter().zip(&at).map(|(slope, q)| slope.max(0.0) * (1.0 - q)).collect()
}

/// Scaled so that the largest is 1, which keeps their squares from vanishing. Empty if they are all 0.
fn relative(effects: Vec<f64>) -> Vec<f64> {
    let largest = effects.iter().copied().fold(0.0, f64::max);
    if largest.is_normal() { effects.iter().map(|effect| effect / largest).collect() } else { Vec::new() }
}

/// All arguments are unreliabilities. There are no shares where the system cannot fail, or is certain to.
pub fn shares(program: &Program, estimates: &[f64], own_bounds: &[f64], bound: f64) -> Option<Vec<Share>> {
    let criticality = hazard_slopes(program, estimates).into_iter().zip(estimates);
    let criticality = relative(criticality.map(|(slope, &q)| slope * finite_hazard(q)).collect());
    let margins = estimates.iter().zip(own_bounds).map(|(&q, &own)| (finite_hazard(own) - finite_hazard(q)).max(0.0));
    let slopes = hazard_slopes(program, &towards_bounds(estimates, own_bounds));
    let deviations = relative(slopes.into_iter().zip(margins).map(|(slope, margin)| slope * margin).collect());
    let variances: Vec<f64> = deviations.into_iter().map(|deviation| deviation * deviation).collect();

    let estimated = finite_hazard(program.unreliability(estimates));
    let amounts = [(criticality, estimated), (variances, (finite_hazard(bound) - estimated).max(0.0))];
    let total: f64 = amounts.iter().filter(|(weights, _)| !weights.is_empty()).map(|(_, amount)| amount).sum();
    let [estimate, uncertainty] = amounts.map(|(weights, amount)| {
        let scale = amount / total / weights.iter().sum::<f64>();
        move |part: usize| weights.get(part).map_or(0.0, |weight| weight * scale)
    });
    let share = |part| Share { estimate: estimate(part), uncertainty: uncertainty(part) };
    total.is_normal().then(|| (0..estimates.len()).map(share).collect())
}
