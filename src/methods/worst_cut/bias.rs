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
/// Components with copies are stepped in at most this many groups, with random signs so that cross terms cancel.
const GROUPS: usize = 8;
/// An unreliability nearer to 1 has lost the digits of its hazard.
const ALMOST_FAILED: f64 = 1.0 - 1e-12;

/// The end of an interval that a limit is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Cautious,
    Optimistic,
}

pub struct Bias<'a> {
    program: &'a Program,
    spreads: Vec<HazardSpread>,
    /// The smooth components in which the system is not linear.
    repeated: Vec<usize>,
    side: Side,
}

/// What correcting one draw does.
pub struct Shift {
    /// The change in the log of the system's cumulative hazard.
    pub ln_ratio: f64,
    /// The derivative of the system's hazard in each component's log hazard, before the change.
    pub slopes: Vec<f64>,
}

impl<'a> Bias<'a> {
    pub fn new(program: &'a Program, spreads: Vec<HazardSpread>, side: Side) -> Self {
        let is_repeated = program.repeated_components();
        let repeated = (0..spreads.len()).filter(|&part| is_repeated[part] && spreads[part].is_biased()).collect();
        Self { program, spreads, repeated, side }
    }

    pub fn components(&self) -> usize {
        self.spreads.len()
    }

    /// The system's unreliability, and the derivatives of its hazard in the components' log hazards.
    fn slopes(&self, hazards: &[f64]) -> (f64, Vec<f64>) {
        let chances = fast::one_minus_exp_of_each(hazards.to_vec());
        let (system, mut slopes) = self.program.gradient(&chances);
        for ((slope, hazard), chance) in slopes.iter_mut().zip(hazards).zip(chances) {
            *slope *= hazard * (1.0 - chance) / (1.0 - system.min(ALMOST_FAILED));
        }
        (system, slopes)
    }

    /// For each component, the second derivative of the system's hazard in its log hazard, over the first.
    fn convexities(&self, hazards: &[f64], slopes: &[f64]) -> Vec<f64> {
        let mut convexities: Vec<f64> =
            hazards.iter().zip(slopes).map(|(hazard, slope)| 1.0 - hazard + slope).collect();
        let step = |part: usize| if random::mix(hazards[part].to_bits(), 0) & 1 == 0 { STEP } else { -STEP };
        for first in 0..GROUPS.min(self.repeated.len()) {
            let group =
                || self.repeated[first..].iter().step_by(GROUPS).copied().filter(|&part| slopes[part].is_normal());
            let mut stepped = hazards.to_vec();
            group().for_each(|part| stepped[part] *= 1.0 + step(part));
            let after = self.slopes(&stepped).1;
            group().for_each(|part| convexities[part] = (after[part] / slopes[part] - 1.0) / step(part));
        }
        convexities
    }

    /// `chances` are one draw of every component's unreliability.
    pub fn shift(&self, chances: &[f64]) -> Shift {
        let hazards: Vec<f64> = chances.iter().map(|&chance| hazard(chance.min(ALMOST_FAILED))).collect();
        let (system, slopes) = self.slopes(&hazards);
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
        let along = parts.clone().map(|part| hazards[part] * (1.0 + STEP * elasticity(part) * variance(part) / total));
        let (slopes_along, convexities) =
            (self.slopes(&along.collect::<Vec<_>>()).1, self.convexities(&hazards, &slopes));
        let (mut corrected, mut raised) = (chances.to_vec(), 0.0);
        for part in parts.filter(|&part| self.spreads[part].is_biased()) {
            let others_share = 1.0 - elasticity(part).powi(2) * variance(part) / total;
            let curvature = convexities[part] - (slopes_along[part] - slopes[part]) / (STEP * of_system);
            let bias = self.of_component(self.spreads[part], distances[part], others_share, curvature.max(0.0));
            let (hazard, chance) = (hazards[part], chances[part]);
            corrected[part] = if self.side == Side::Cautious && bias > 0.0 && chance > 0.0 {
                // Along the tangent of ln q, so that a part which has all but surely failed is not made good.
                chance * fast::exp(-bias * hazard * (1.0 - chance) / chance)
            } else {
                fast::one_minus_exp(hazard * fast::exp(-bias))
            };
            // Unreliability levels off at 1. No draw of the component could make up for that, so the system's is raised.
            raised -= elasticity(part) * curvature.min(0.0) * variance(part);
        }
        let after = self.program.unreliability(&corrected);
        Shift { ln_ratio: raised + log(hazard(after.clamp(f64::MIN_POSITIVE, ALMOST_FAILED)) / of_system), slopes }
    }

    /// How far one component's drawn log hazard is too high. `distance` is that hazard's from the anchor.
    fn of_component(&self, spread: HazardSpread, distance: f64, others_share: f64, curvature: f64) -> f64 {
        // A shape is estimated too steep, and drawn so again, which pushes ln H away from the anchor.
        let would_narrow = (distance > 0.0) == (self.side == Side::Cautious);
        let steepening = if spread.may_be_unsteepened && would_narrow { 0.0 } else { others_share * spread.shape };
        // A sum is too high by the variance that its terms were drawn with, which is that at the estimate. At the
        // optimistic end the truth lies further out, with the draw.
        let drawn_at =
            if self.side == Side::Cautious { spread.distance } else { spread.distance.abs().max(distance.abs()) };
        let from_sum = curvature * spread.smooth_at(drawn_at);
        // The next term of the expansion is about this deviation times this one, and its sign is not known.
        let allowance = 1.0 + (spread.level + spread.counted).sqrt();
        let widens = (distance * steepening + from_sum < 0.0) == (self.side == Side::Cautious);
        let weight = if widens { allowance } else { 1.0 / allowance };
        distance * (weight * steepening).min(1.0) + weight * from_sum
    }
}
