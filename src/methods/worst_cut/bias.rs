//! The second-order bias of one draw of the system. docs/methods/worst-cut.md derives it.
//!
//! A component's draws are exact for it alone. In a system they are off centre twice: once as the estimate is about the
//! truth, and again as the draws are about the estimate. That cancels only for the share of the system's variance that
//! the component itself supplies. The rest is taken off its log hazard, and the draw is run again.

use crate::life::HazardSpread;
use crate::numeric::fast::{self, at_least, at_most};
use crate::numeric::random;
use crate::structure::Program;
use libm::log;

/// Second derivatives are differences of gradients over this step in ln H.
const STEP: f64 = 1e-5;
/// The step where the gradients are themselves differences, with fewer digits.
const LONG_STEP: f64 = 2e-2;
/// Components with copies are stepped in at most this many groups, with random signs so that cross terms cancel.
const GROUPS: usize = 8;
/// With fewer counted parts that have redundant copies, the two ends of an interval together keep its confidence.
const COPIED_COUNTS: usize = 3;
/// An unreliability nearer to 1 has lost the digits of its hazard.
const ALMOST_FAILED: f64 = 1.0 - 1e-12;

/// The end of an interval that a limit is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Cautious,
    Optimistic,
}

impl Side {
    /// The share of the draws that lie under the limit at `confidence`.
    pub fn share_under(self, confidence: f64) -> f64 {
        if self == Self::Cautious { confidence } else { 1.0 - confidence }
    }

    /// Of two biases, the one whose correction gives the wider limit.
    fn wider(self, one: f64, other: f64) -> f64 {
        if self == Self::Cautious { at_most(one, other) } else { at_least(one, other) }
    }
}

pub struct Bias {
    spreads: Vec<HazardSpread>,
    /// The components to correct, and those of them in which the system is not linear.
    biased: Vec<usize>,
    repeated: Vec<usize>,
    do_copies_add_up: bool,
    /// See [`Standing::order`]. Only the cautious end of a redundant system needs them.
    needs_orders: bool,
    side: Side,
    step: f64,
}

/// Room for correcting one draw after another. Each list has a value for each component.
#[derive(Default)]
pub struct Workspace {
    /// The derivative of the system's hazard in each log hazard, at the last draw before its correction.
    pub slopes: Vec<f64>,
    hazards: Vec<f64>,
    distances: Vec<f64>,
    variances: Vec<f64>,
    convexities: Vec<f64>,
    /// The slopes after a step along the draws, and after a step in some or all of the hazards.
    along: Vec<f64>,
    stepped: Vec<f64>,
    /// Hazards that have been moved, and the program's values.
    moved: Vec<f64>,
    values: Vec<f64>,
}

fn refill(list: &mut Vec<f64>, len: usize, value: impl Fn(usize) -> f64) {
    list.resize(len, 0.0);
    for (part, place) in list.iter_mut().enumerate() {
        *place = value(part);
    }
}

/// The system's unreliability. It leaves the derivatives of its hazard in the components' log hazards in `slopes`.
fn slopes_at(program: &Program, hazards: &[f64], values: &mut Vec<f64>, slopes: &mut Vec<f64>) -> f64 {
    values.clear();
    values.extend_from_slice(hazards);
    *values = fast::one_minus_exp_of_each(std::mem::take(values));
    let system = program.fill_with_slopes(values, slopes);
    slopes.truncate(hazards.len());
    let per_survivor = 1.0 / (1.0 - at_most(system, ALMOST_FAILED));
    for part in 0..hazards.len() {
        slopes[part] *= hazards[part] * (1.0 - values[part]) * per_survivor;
    }
    system
}

/// How one component stands in the system, at one draw.
struct Standing {
    /// Of its log hazard from the anchor.
    distance: f64,
    /// The other components' share of the system's variance.
    others_share: f64,
    /// cᵢ, where the system is convex in it.
    curvature: f64,
    /// How many hazards multiply in its cut sets, its own among them.
    order: f64,
    /// Its share of what all the components' variances add to the system's mean.
    excess_share: f64,
}

impl Bias {
    /// `None` if no component's draws are biased.
    pub fn new(program: &Program, spreads: Vec<HazardSpread>, side: Side) -> Option<Self> {
        let (is_repeated, is_series) = (program.repeated_components(), program.is_series());
        let is_copied_count = |part: usize| !is_series && is_repeated[part] && spreads[part].count_variance() > 0.0;
        let copied_counts = (0..spreads.len()).filter(|&part| is_copied_count(part)).count();
        let do_copies_add_up = side == Side::Optimistic && copied_counts >= COPIED_COUNTS;
        let is_biased = |&part: &usize| spreads[part].is_biased() || (do_copies_add_up && is_copied_count(part));
        let biased: Vec<usize> = (0..spreads.len()).filter(is_biased).collect();
        // A series adds hazards, in which counts are unbiased.
        if !biased.iter().any(|&part| !is_series || spreads[part].is_smooth()) {
            return None;
        }
        let repeated = biased.iter().copied().filter(|&part| is_repeated[part]).collect();
        let step = if (0..spreads.len()).any(|part| program.needs_shape(part)) { LONG_STEP } else { STEP };
        let needs_orders = side == Side::Cautious && !is_series;
        Some(Self { spreads, biased, repeated, do_copies_add_up, needs_orders, side, step })
    }

    pub fn spreads(&self) -> &[HazardSpread] {
        &self.spreads
    }

    /// For each component, the second derivative of the system's hazard in its log hazard, over the first.
    fn find_convexities(&self, program: &Program, work: &mut Workspace) {
        let Workspace { hazards, slopes, convexities, stepped, moved, values, .. } = work;
        refill(convexities, hazards.len(), |part| 1.0 - hazards[part] + slopes[part]);
        let step = |part: usize| if random::mix(hazards[part].to_bits(), 0) & 1 == 0 { self.step } else { -self.step };
        for first in 0..GROUPS.min(self.repeated.len()) {
            let group =
                || self.repeated[first..].iter().step_by(GROUPS).copied().filter(|&part| slopes[part].is_normal());
            moved.clone_from(hazards);
            group().for_each(|part| moved[part] *= 1.0 + step(part));
            slopes_at(program, moved, values, stepped);
            group().for_each(|part| convexities[part] = (stepped[part] / slopes[part] - 1.0) / step(part));
        }
    }

    /// The change in the log of the system's cumulative hazard. `chances` are one draw of every component's unreliability, and
    /// `program` is for that draw.
    pub fn shift(&self, program: &Program, chances: &[f64], work: &mut Workspace) -> f64 {
        let (parts, spreads) = (chances.len(), &self.spreads);
        refill(&mut work.hazards, parts, |part| fast::hazard(at_most(chances[part], ALMOST_FAILED)));
        let system = slopes_at(program, &work.hazards, &mut work.values, &mut work.slopes);
        let of_system = fast::hazard(at_most(system, ALMOST_FAILED));
        let Workspace { hazards, slopes, distances, variances, .. } = work;
        // Only a fitted shape makes the spread depend on the hazard.
        let distance = |part: usize| fast::ln(at_least(hazards[part], f64::MIN_POSITIVE)) - spreads[part].anchor;
        refill(distances, parts, |part| if spreads[part].shape > 0.0 { distance(part) } else { 0.0 });
        refill(variances, parts, |part| spreads[part].variance_at(distances[part]));
        let (mut total, mut all_excess) = (0.0, f64::MIN_POSITIVE);
        for part in 0..parts {
            total += (slopes[part] / of_system).powi(2) * variances[part];
            all_excess += slopes[part] * spreads[part].smooth_at(spreads[part].distance);
        }
        if system >= ALMOST_FAILED || !total.is_normal() {
            return 0.0;
        }
        self.find_convexities(program, work);
        let Workspace { hazards, slopes, distances, variances, convexities, along, stepped, moved, values } = work;
        let elasticity = |part: usize| slopes[part] / of_system;
        // The way in which the draws move as the system's log hazard rises.
        refill(moved, parts, |part| hazards[part] * (1.0 + self.step * elasticity(part) * variances[part] / total));
        slopes_at(program, moved, values, along);
        if self.needs_orders {
            refill(moved, parts, |part| hazards[part] * (1.0 + self.step));
            slopes_at(program, moved, values, stepped);
        }
        let (corrected, mut raised) = (values, 0.0);
        // From the hazards, as `system` was, so that no bias gives no shift to the last digit.
        refill(corrected, parts, |part| fast::one_minus_exp(hazards[part]));
        for &part in &self.biased {
            let (spread, hazard, chance) = (&spreads[part], hazards[part], chances[part]);
            let curvature = convexities[part] - (along[part] - slopes[part]) / (self.step * of_system);
            let standing = Standing {
                distance: distances[part],
                others_share: 1.0 - elasticity(part).powi(2) * variances[part] / total,
                curvature: at_least(curvature, 0.0),
                order: if self.needs_orders { (stepped[part] / slopes[part] - 1.0) / self.step } else { 1.0 },
                excess_share: slopes[part] * spread.smooth_at(spread.distance) / all_excess,
            };
            let bias = self.of_component(*spread, standing);
            corrected[part] = if self.side == Side::Cautious && bias > 0.0 && chance > 0.0 {
                // Along the tangent of ln q, so that a part which has all but surely failed is not made good.
                chance * fast::exp(-bias * hazard * (1.0 - chance) / chance)
            } else {
                fast::one_minus_exp(hazard * fast::exp(-bias))
            };
            // Unreliability levels off at 1. No draw of the component could make up for that, so the system's is raised.
            raised -= elasticity(part) * at_most(curvature, 0.0) * (variances[part] - spread.binomial);
        }
        let after = program.fill(corrected).clamp(f64::MIN_POSITIVE, ALMOST_FAILED);
        raised + log(fast::hazard(after) / of_system)
    }

    /// How far one component's drawn log hazard is too high.
    fn of_component(&self, spread: HazardSpread, standing: Standing) -> f64 {
        let Standing { distance, others_share, curvature, order, excess_share } = standing;
        // A shape is estimated too steep, and drawn so again, which pushes ln H away from the anchor.
        let (side, steepening) = (self.side, spread.shape);
        let from_shape = side.wider(distance * steepening, distance * (steepening - spread.flattening) - spread.sag);
        let from_shape =
            if side == Side::Cautious { at_most(spread.staggered_bias(distance), from_shape) } else { from_shape };
        // A sum is too high by the variance that its terms were drawn with, which is that at the estimate. At the
        // optimistic end the truth lies further out, with the draw.
        let drawn_at = if side == Side::Cautious { spread.distance } else { spread.distance.abs().max(distance.abs()) };
        // A count is drawn low enough for a sum, but not for a sum of its powers, which copies make.
        let from_copies =
            if self.do_copies_add_up { (curvature - others_share).max(0.0) * spread.count_variance() } else { 0.0 };
        // A product of three or more hazards owes its mean to draws far beyond the bound, so less of it counts.
        let variance = spread.smooth_at(drawn_at);
        let from_sum = curvature * variance / (1.0 + at_least(order - 2.0, 0.0) * variance) + from_copies;
        let reach = at_least(distance.abs(), spread.sag);
        let weighted = |weight: f64| (weight * others_share * from_shape).clamp(-reach, reach) + weight * from_sum;
        match (side, others_share * from_shape + from_sum < 0.0) {
            (Side::Cautious, true) | (Side::Optimistic, false) => weighted(spread.allowance()),
            (Side::Optimistic, true) => weighted(1.0 / spread.allowance()),
            (Side::Cautious, false) => {
                // In a sum the steepening is that at the estimate, as the variance is.
                let bias =
                    weighted(1.0) - at_most(curvature, 1.0) * steepening * at_least(distance - spread.distance, 0.0);
                // Taking off the mean suits a sum of many skewed errors. It leaves a single one too low too often.
                at_least(bias, 0.0) * (1.0 - excess_share * excess_share) / (1.0 + 2.0 * spread.shape)
            }
        }
    }
}
