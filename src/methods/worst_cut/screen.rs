//! Drops the cut sets that a like one outranks, so that a k-of-n need not simulate each of its many.
//!
//! A cut set is judged by the system's hazard at typical values, and by a first-order limit above that. Those are rough, but
//! their errors are nearly the same for two cut sets whose members have like effects.

use super::input::Inputs;
use crate::error::Result;
use crate::life::hazard;
use crate::numeric::normal;
use crate::structure::cuts::Change;
use libm::log;

/// So few cut sets are all tried.
const FEW: usize = 4;
/// To be dropped, a cut set must fall short of another by this share of the difference in their members' effects, less a
/// shortfall in ln H that no simulation could see.
const LEAD: f64 = 0.5;
const UNSEEN: f64 = 0.002;
/// In ln H: a little over that of a test stopped at its first failure.
const MOST_VARIANCE: f64 = 1.7;

struct Outlook {
    members: Vec<usize>,
    /// The logs of the typical hazard and of its limit.
    ln_hazards: [f64; 2],
    /// The share of that hazard that each member's extra failure adds, largest first.
    effects: Vec<f64>,
}

impl Outlook {
    fn outranks(&self, other: &Self) -> bool {
        let effect = |outlook: &Self, place: usize| outlook.effects.get(place).copied().unwrap_or(0.0);
        let places = 0..self.effects.len().max(other.effects.len());
        let difference: f64 = places.map(|place| (effect(self, place) - effect(other, place)).abs()).sum();
        (0..2).all(|which| self.ln_hazards[which] - other.ln_hazards[which] >= LEAD * difference - UNSEEN)
    }
}

/// `cuts` come worst first, by their typical hazards. `confidence` is the highest that they must serve.
pub fn worth_trying(
    inputs: &Inputs,
    changes: &[Change],
    cuts: Vec<Vec<usize>>,
    confidence: f64,
) -> Result<Vec<Vec<usize>>> {
    // A fitted shape can put a limit far beyond its first order.
    if cuts.len() <= FEW || cuts.iter().flatten().any(|&member| changes[member].hazard_step.is_none()) {
        return Ok(cuts);
    }
    let spreads = inputs.spreads(&[])?;
    if spreads.iter().any(|spread| spread.shape > 0.0 || spread.level > MOST_VARIANCE) {
        return Ok(cuts);
    }
    // A variance of ψ′(r) in ln H is one of about 1/r in H over its mean.
    let variance = |(change, of_log): (&Change, f64)| change.before.powi(2) * of_log / (1.0 + 0.5 * of_log);
    let variances: Vec<f64> =
        changes.iter().zip(spreads.iter().map(|spread| spread.variance_at(0.0))).map(variance).collect();
    let (score, mut kept) = (normal::quantile(confidence), Vec::<Outlook>::new());
    for members in cuts {
        let mut chances: Vec<f64> = changes.iter().map(|change| change.before).collect();
        members.iter().for_each(|&member| chances[member] = changes[member].after);
        let (system, slopes) = inputs.program.gradient(&chances);
        let (typical, scale) = (hazard(system), hazard(system) * (1.0 - system));
        let effect = |&member: &usize| slopes[member] * (changes[member].after - changes[member].before) / scale;
        let mut effects: Vec<f64> = members.iter().map(effect).collect();
        effects.sort_by(|a, b| b.total_cmp(a));
        let of_data: f64 =
            slopes.iter().zip(&variances).map(|(slope, variance)| (slope / scale).powi(2) * variance).sum();
        let deviation = effects.iter().fold(of_data, |sum, effect| sum + effect * effect).sqrt();
        let outlook =
            Outlook { members, ln_hazards: [log(typical), log(typical * (1.0 + score * deviation))], effects };
        // Where the system cannot fail or must, these are not numbers, and nothing is outranked.
        if !kept.iter().any(|other| other.outranks(&outlook)) {
            kept.push(outlook);
        }
    }
    Ok(kept.into_iter().map(|outlook| outlook.members).collect())
}
