//! Seeded choices.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Dice(Xoshiro256PlusPlus);

/// The least and the most that a number may be.
pub type Range = (f64, f64);

/// A nudge has this deviation, as a share of its range on a log scale.
const NUDGE: f64 = 0.15;

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u32) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Even on a log scale.
    pub fn within(&mut self, (low, high): Range) -> f64 {
        low * libm::pow(high / low, self.0.random::<f64>())
    }

    pub fn nudged(&mut self, value: f64, (low, high): Range) -> f64 {
        (value * libm::pow(high / low, NUDGE * self.0.sample::<f64, _>(StandardNormal))).clamp(low, high)
    }
}
