//! The distribution of the number of failures in a test.

use crate::numeric::random::{self, Generator};
use crate::numeric::tails;

/// Counts less likely than this in either tail are left out, and the rest scaled up to match.
const NEGLIGIBLE: f64 = 1e-9;
/// A normal tail beyond this many standard deviations is negligible, and a count's lower tail is lighter.
const NEGLIGIBLE_DEVIATIONS: f64 = 6.5;
/// The first steps may pass through counts that are negligible.
const SPARE_STEPS: usize = 20;

#[derive(Clone, Copy, Debug)]
pub enum FailureCount {
    Binomial { trials: f64, chance: f64 },
    Poisson { mean: f64 },
}

impl FailureCount {
    /// Of a component that is not tested.
    pub const NONE: Self = Self::Binomial { trials: 0.0, chance: 0.0 };

    pub fn draw(self, generator: &mut Generator) -> f64 {
        match self {
            Self::Binomial { trials, chance } => random::binomial(generator, trials, chance),
            Self::Poisson { mean } => random::poisson(generator, mean),
        }
    }

    fn at_most(self, count: f64) -> f64 {
        match self {
            Self::Binomial { trials, .. } if count >= trials => 1.0,
            Self::Binomial { trials, chance } => tails::beta(count + 1.0, trials - count, chance, 1.0 - chance).upper(),
            Self::Poisson { mean: 0.0 } => 1.0,
            Self::Poisson { mean } => tails::gamma(count + 1.0, mean).upper(),
        }
    }

    /// The counts with their probabilities; `None` if there are more than `most`.
    pub fn listed(self, most: usize) -> Option<Vec<(f64, f64)>> {
        let mean = match self {
            Self::Binomial { trials, chance } => trials * chance,
            Self::Poisson { mean } => mean,
        };
        let first = (mean - NEGLIGIBLE_DEVIATIONS * mean.sqrt()).floor().max(0.0);
        let (mut counts, mut below) = (Vec::new(), 0.0);
        for count in (0..2 * most + SPARE_STEPS).map(|step| first + step as f64) {
            let total = self.at_most(count);
            if total > NEGLIGIBLE {
                counts.push((count, total - below));
                below = total;
            }
            if total > 1.0 - NEGLIGIBLE {
                return (counts.len() <= most)
                    .then(|| counts.into_iter().map(|(count, chance)| (count, chance / total)).collect());
            }
        }
        None
    }
}
