//! The second-order bias of one draw of the system. docs/methods/worst-cut.md derives it.
//!
//! A component's draws are exact for it alone. In a system they are off centre twice: once as the estimate is about the
//! truth, and again as the draws are about the estimate. That cancels only for the share of the system's variance that
//! the component itself supplies. The rest is taken off its log hazard, and the draw is run again.

use crate::life::{HazardSpread, hazard};
use crate::numeric::{fast, random};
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
        if self == Self::Cautious { one.min(other) } else { one.max(other) }
    }
}

pub struct Bias {
    spreads: Vec<HazardSpread>,
    /// The components to correct, and those of them in which the system is not linear.
    biased: Vec<usize>,
    repeated: Vec<usize>,
    do_copies_add_up: bool,
    side: Side,
    step: f64,
}

/// What correcting one draw does.
pub struct Shift {
    /// The change in the log of the system's cumulative hazard.
    pub ln_ratio: f64,
    /// The derivative of the system's hazard in each component's log hazard, before the change.
    pub slopes: Vec<f64>,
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
        Some(Self { spreads, biased, repeated, do_copies_add_up, side, step })
    }

    pub fn spreads(&self) -> &[HazardSpread] {
        &self.spreads
    }

    /// The system's unreliability, and the derivatives of its hazard in the components' log hazards.
    fn slopes(program: &Program, hazards: &[f64]) -> (f64, Vec<f64>) {
        let chances = fast::one_minus_exp_of_each(hazards.to_vec());
        let (system, mut slopes) = program.gradient(&chances);
        for ((slope, hazard), chance) in slopes.iter_mut().zip(hazards).zip(chances) {
            *slope *= hazard * (1.0 - chance) / (1.0 - system.min(ALMOST_FAILED));
        }
        (system, slopes)
    }

    /// For each component, the second derivative of the system's hazard in its log hazard, over the first.
    fn convexities(&self, program: &Program, hazards: &[f64], slopes: &[f64]) -> Vec<f64> {
        let mut convexities: Vec<f64> =
            hazards.iter().zip(slopes).map(|(hazard, slope)| 1.0 - hazard + slope).collect();
        let step = |part: usize| if random::mix(hazards[part].to_bits(), 0) & 1 == 0 { self.step } else { -self.step };
        for first in 0..GROUPS.min(self.repeated.len()) {
            let group =
                || self.repeated[first..].iter().step_by(GROUPS).copied().filter(|&part| slopes[part].is_normal());
            let mut stepped = hazards.to_vec();
            group().for_each(|part| stepped[part] *= 1.0 + step(part));
            let after = Self::slopes(program, &stepped).1;
            group().for_each(|part| convexities[part] = (after[part] / slopes[part] - 1.0) / step(part));
        }
        convexities
    }

    /// Each component's [`Standing::order`]. Only the cautious end needs them.
    fn orders(&self, program: &Program, hazards: &[f64], slopes: &[f64]) -> Vec<f64> {
        if self.side == Side::Optimistic || program.is_series() {
            return vec![1.0; hazards.len()];
        }
        let together =
            Self::slopes(program, &hazards.iter().map(|hazard| hazard * (1.0 + self.step)).collect::<Vec<_>>()).1;
        together.iter().zip(slopes).map(|(after, before)| ((after / before - 1.0) / self.step).max(1.0)).collect()
    }

    /// `chances` are one draw of every component's unreliability, and `program` is for that draw.
    pub fn shift(&self, program: &Program, chances: &[f64]) -> Shift {
        let hazards: Vec<f64> = chances.iter().map(|&chance| hazard(chance.min(ALMOST_FAILED))).collect();
        let (system, slopes) = Self::slopes(program, &hazards);
        let (parts, of_system) = (0..hazards.len(), hazard(system.min(ALMOST_FAILED)));
        // Only a fitted shape makes the spread depend on the hazard.
        let distance = |(&hazard, spread): (&f64, &HazardSpread)| {
            if spread.shape > 0.0 { log(hazard.max(f64::MIN_POSITIVE)) - spread.anchor } else { 0.0 }
        };
        let distances: Vec<f64> = hazards.iter().zip(&self.spreads).map(distance).collect();
        let variance = |part: usize| self.spreads[part].variance_at(distances[part]);
        let elasticity = |part: usize| slopes[part] / of_system;
        let total: f64 = parts.clone().map(|part| elasticity(part).powi(2) * variance(part)).sum();
        if system >= ALMOST_FAILED || !total.is_normal() {
            return Shift { ln_ratio: 0.0, slopes };
        }
        // The way in which the draws move as the system's log hazard rises.
        let along =
            parts.clone().map(|part| hazards[part] * (1.0 + self.step * elasticity(part) * variance(part) / total));
        let (slopes_along, convexities) =
            (Self::slopes(program, &along.collect::<Vec<_>>()).1, self.convexities(program, &hazards, &slopes));
        let orders = self.orders(program, &hazards, &slopes);
        let excess = |part: usize| slopes[part] * self.spreads[part].smooth_at(self.spreads[part].distance);
        let all_excess = self.biased.iter().map(|&part| excess(part)).sum::<f64>().max(f64::MIN_POSITIVE);
        let (mut corrected, mut raised) = (chances.to_vec(), 0.0);
        for &part in &self.biased {
            let others_share = 1.0 - elasticity(part).powi(2) * variance(part) / total;
            let curvature = convexities[part] - (slopes_along[part] - slopes[part]) / (self.step * of_system);
            let standing = Standing {
                distance: distances[part],
                others_share,
                curvature: curvature.max(0.0),
                order: orders[part],
                excess_share: excess(part) / all_excess,
            };
            let bias = self.of_component(self.spreads[part], standing);
            let (hazard, chance) = (hazards[part], chances[part]);
            corrected[part] = if self.side == Side::Cautious && bias > 0.0 && chance > 0.0 {
                // Along the tangent of ln q, so that a part which has all but surely failed is not made good.
                chance * fast::exp(-bias * hazard * (1.0 - chance) / chance)
            } else {
                fast::one_minus_exp(hazard * fast::exp(-bias))
            };
            // Unreliability levels off at 1. No draw of the component could make up for that, so the system's is raised.
            raised -= elasticity(part) * curvature.min(0.0) * (variance(part) - self.spreads[part].binomial);
        }
        let after = program.unreliability(&corrected);
        Shift { ln_ratio: raised + log(hazard(after.clamp(f64::MIN_POSITIVE, ALMOST_FAILED)) / of_system), slopes }
    }

    /// How far one component's drawn log hazard is too high.
    fn of_component(&self, spread: HazardSpread, standing: Standing) -> f64 {
        let Standing { distance, others_share, curvature, order, excess_share } = standing;
        // A shape is estimated too steep, and drawn so again, which pushes ln H away from the anchor.
        let (side, steepening) = (self.side, spread.shape);
        let from_shape = side.wider(distance * steepening, distance * (steepening - spread.flattening) - spread.sag);
        let from_shape =
            if side == Side::Cautious { from_shape.min(spread.staggered_bias(distance)) } else { from_shape };
        // A sum is too high by the variance that its terms were drawn with, which is that at the estimate. At the
        // optimistic end the truth lies further out, with the draw.
        let drawn_at = if side == Side::Cautious { spread.distance } else { spread.distance.abs().max(distance.abs()) };
        // A count is drawn low enough for a sum, but not for a sum of its powers, which copies make.
        let from_copies =
            if self.do_copies_add_up { (curvature - others_share).max(0.0) * spread.count_variance() } else { 0.0 };
        // A product of three or more hazards owes its mean to draws far beyond the bound, so less of it counts.
        let variance = spread.smooth_at(drawn_at);
        let from_sum = curvature * variance / (1.0 + (order - 2.0).max(0.0) * variance) + from_copies;
        let reach = distance.abs().max(spread.sag);
        let weighted = |weight: f64| (weight * others_share * from_shape).clamp(-reach, reach) + weight * from_sum;
        match (side, others_share * from_shape + from_sum < 0.0) {
            (Side::Cautious, true) | (Side::Optimistic, false) => weighted(spread.allowance()),
            (Side::Optimistic, true) => weighted(1.0 / spread.allowance()),
            (Side::Cautious, false) => {
                // In a sum the steepening is that at the estimate, as the variance is.
                let bias = weighted(1.0) - curvature.min(1.0) * steepening * (distance - spread.distance).max(0.0);
                // Taking off the mean suits a sum of many skewed errors. It leaves a single one too low too often.
                bias.max(0.0) * (1.0 - excess_share * excess_share) / (1.0 + 2.0 * spread.shape)
            }
        }
    }
}
