//! Drops the shortlisted cut sets that a like one outranks, so that a k-of-n need not simulate each of its many.
//!
//! A cut set is judged by the system's hazard at typical values, and by a first-order limit above that. Those are rough, but
//! their errors are nearly the same for two cut sets whose members have like effects.

use super::input::Inputs;
use crate::error::Result;
use crate::life::hazard;
use crate::methods::shortlist::Change;
use crate::numeric::normal;
use libm::log;

/// So few cut sets are all tried.
const FEW: usize = 4;
/// To be dropped, a cut set must fall short of another by these shares of the difference in their members' effects, less a
/// shortfall in ln H that no simulation could see.
const LEAD: f64 = 0.5;
const DEVIATION_LEAD: f64 = 0.15;
const UNSEEN: f64 = 0.002;
/// In ln H: a little over that of a test stopped at its first failure.
const MOST_VARIANCE: f64 = 1.7;

struct Outlook {
    members: Vec<usize>,
    /// The typical hazard, and the deviation about it.
    hazard: f64,
    deviation: f64,
    /// The share of that hazard that each member's extra failure adds, largest first.
    effects: Vec<f64>,
}

impl Outlook {
    fn outranks(&self, other: &Self, score: f64) -> bool {
        let effect = |outlook: &Self, place: usize| outlook.effects.get(place).copied().unwrap_or(0.0);
        let places = 0..self.effects.len().max(other.effects.len());
        let difference: f64 = places.map(|place| (effect(self, place) - effect(other, place)).abs()).sum();
        let limit = |outlook: &Self| outlook.hazard + score * outlook.deviation;
        let leads = |share: f64, wanted: f64| share >= wanted * difference - UNSEEN;
        // The deviation counts on its own, since centring may leave two cut sets only that to differ by.
        leads(log(self.hazard / other.hazard), LEAD)
            && leads(log(limit(self) / limit(other)), LEAD)
            && leads((self.deviation - other.deviation) / self.hazard, DEVIATION_LEAD)
    }
}

/// A count's change between the means of its draws. Its estimates understate that where many of its trials failed.
fn at_means(change: &Change) -> Change {
    let Some(step) = change.hazard_step.filter(|step| step.is_finite()) else { return *change };
    let before = (change.after - step * (1.0 - change.after)).clamp(0.0, change.before);
    Change { before, after: (before + step) / (1.0 + step), ..*change }
}

/// The rest, worst first. `confidence` is the highest that they must serve.
pub fn worth_trying(
    inputs: &Inputs,
    changes: &[Change],
    cuts: Vec<Vec<usize>>,
    confidence: f64,
) -> Result<Vec<Vec<usize>>> {
    // A fitted shape can put a limit far beyond its first order.
    if cuts.len() <= FEW
        || cuts.iter().flatten().any(|&member| !changes[member].hazard_step.is_some_and(f64::is_finite))
    {
        return Ok(cuts);
    }
    let spreads = inputs.spreads(&[])?;
    if spreads.iter().any(|spread| spread.shape > 0.0 || spread.level > MOST_VARIANCE) {
        return Ok(cuts);
    }
    let changes: Vec<Change> = changes.iter().map(at_means).collect();
    // A variance of ψ′(r) in ln H is one of about 1/r in H over its mean.
    let variance = |(change, of_log): (&Change, f64)| change.before.powi(2) * of_log / (1.0 + 0.5 * of_log);
    let variances: Vec<f64> =
        changes.iter().zip(spreads.iter().map(|spread| spread.variance_at(0.0))).map(variance).collect();
    let outlook = |members: Vec<usize>| {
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
        Outlook { members, hazard: typical, deviation: typical * deviation, effects }
    };
    let (score, mut outlooks) = (normal::quantile(confidence), cuts.into_iter().map(outlook).collect::<Vec<_>>());
    let mut kept = Vec::new();
    // Where the system cannot fail or must, the comparisons are not of numbers, and nothing is outranked.
    while let Some(place) =
        (0..outlooks.len()).reduce(|worst, at| if outlooks[at].hazard > outlooks[worst].hazard { at } else { worst })
    {
        let worst = outlooks.remove(place);
        outlooks.retain(|other| !worst.outranks(other, score));
        kept.push(worst.members);
    }
    Ok(kept)
}
