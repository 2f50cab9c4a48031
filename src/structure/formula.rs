//! A step of a program that is a formula in a few slots.

use super::clock::Clock;
use super::diagram::Slot;
use crate::life::{hazard, unreliability};
use crate::numeric::batch::Batch;

/// A slope is a central difference over this share of the input's cumulative hazard, or from 0 to this much.
const STEP: f64 = 1e-3;
const STEP_FROM_ZERO: f64 = 1e-8;

pub trait Formula: std::fmt::Debug {
    fn inputs(&self) -> &[Slot];

    /// From the values of its inputs in one draw.
    fn value(&self, inputs: &[f64], clock: &Clock, draw: usize) -> f64;

    /// Its derivative in each input.
    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        differences(inputs, |inputs| self.value(inputs, clock, 0))
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        each_draw(inputs, len, |inputs, draw| self.value(inputs, clock, draw)).into()
    }

    /// The time that one draw takes, if it is much more than that to draw one component, in units of that.
    fn cost(&self, _clock: &Clock) -> usize {
        0
    }
}

pub fn each_draw<T>(inputs: &[Batch], len: usize, mut f: impl FnMut(&[f64], usize) -> T) -> Vec<T> {
    let mut values = vec![0.0; inputs.len()];
    let of_draw = |draw| {
        values.iter_mut().zip(inputs).for_each(|(value, input)| *value = input.at(draw));
        f(&values, draw)
    };
    (0..len).map(of_draw).collect()
}

/// For each draw, the sum of the inputs' terms.
#[inline(always)]
pub fn weighted_sum(inputs: &[Batch], weights: &[f64], len: usize, term: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; len];
    for (input, weight) in inputs.iter().zip(weights) {
        for (sum, &value) in sums.iter_mut().zip(input.spread_over(len).iter()) {
            *sum += weight * term(value);
        }
    }
    sums
}

/// As [`differences`], to about three digits, for half the work. `here` is the function at the inputs.
pub fn rough_differences(inputs: &[f64], here: f64, f: impl Fn(&[f64]) -> f64) -> Vec<f64> {
    let mut moved = inputs.to_vec();
    let slope = |(place, &chance): (usize, &f64)| {
        let step = if chance > 0.0 { STEP * chance * (1.0 - chance) } else { STEP_FROM_ZERO };
        moved[place] = chance + step;
        let slope = if moved[place] > chance { (f(&moved) - here) / (moved[place] - chance) } else { 0.0 };
        moved[place] = chance;
        slope
    };
    inputs.iter().enumerate().map(slope).collect()
}

/// The derivatives of a function of unreliabilities.
pub fn differences(inputs: &[f64], f: impl Fn(&[f64]) -> f64) -> Vec<f64> {
    let mut moved = inputs.to_vec();
    let slope = |(place, &chance): (usize, &f64)| {
        let [low, high] = match [1.0 - STEP, 1.0 + STEP].map(|factor| unreliability(factor * hazard(chance))) {
            [low, high] if (high - low).is_normal() => [low, high],
            _ if chance < 0.5 => [0.0, STEP_FROM_ZERO],
            // A part that has surely failed has no digits left to move.
            _ => return 0.0,
        };
        let [below, above] = [low, high].map(|chance| {
            moved[place] = chance;
            f(&moved)
        });
        moved[place] = chance;
        (above - below) / (high - low)
    };
    inputs.iter().enumerate().map(slope).collect()
}
