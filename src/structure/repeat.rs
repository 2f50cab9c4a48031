//! The unreliability of several copies of one block, from that of one.

use crate::numeric::batch::{Lanes, each_lane};
use crate::numeric::{fast, tails};
use libm::{exp, expm1, lgamma, log, log1p, pow};

/// Up to this many copies, products are quicker than a power or a beta function.
const FEW_COPIES: f64 = 100.0;

/// Independent repetitions of one block.
#[derive(Clone, Copy, Debug)]
pub enum Repeat {
    /// Reliability to this power.
    Series(f64),
    Parallel(f64),
    /// Fails when at least `failures` of `copies` do.
    Vote {
        failures: f64,
        copies: f64,
    },
}

impl Repeat {
    pub fn apply(self, q: f64) -> f64 {
        match self {
            Self::Series(power) => -expm1(power * log1p(-q.min(1.0))),
            Self::Parallel(2.0) => q * q,
            Self::Parallel(3.0) => q * q * q,
            Self::Parallel(copies) => pow(q, copies),
            Self::Vote { failures: 2.0, copies: 3.0 } => two_of_three(q),
            Self::Vote { failures, copies } => tails::beta(failures, copies - failures + 1.0, q, 1.0 - q).lower(),
        }
    }

    /// The same function, from one copy's reliability to the block's.
    pub fn reliability(self, r: f64) -> f64 {
        match self {
            Self::Series(power) => pow(r, power),
            Self::Parallel(copies) => Self::Series(copies).apply(r),
            Self::Vote { failures, copies } => Self::Vote { failures: copies - failures + 1.0, copies }.apply(r),
        }
    }

    pub fn slope(self, q: f64) -> f64 {
        let q = q.min(1.0 - f64::EPSILON);
        match self {
            Self::Series(power) => power * exp((power - 1.0) * log1p(-q)),
            Self::Parallel(copies) => copies * pow(q, copies - 1.0),
            Self::Vote { failures, copies } => {
                exp(ln_ways(failures, copies) + (failures - 1.0) * log(q) + (copies - failures) * log1p(-q))
            }
        }
    }

    /// The same for draws. Each is a vote's.
    pub fn slopes(self, chances: &Lanes) -> Lanes {
        let (failures, copies, ln_ways) = match self {
            Self::Series(power) => (1.0, power, log(power)),
            Self::Parallel(copies) => (copies, copies, log(copies)),
            Self::Vote { failures, copies } => (failures, copies, ln_ways(failures, copies)),
        };
        let chances =
            each_lane(|lane| fast::at_least(fast::at_most(chances[lane], 1.0 - f64::EPSILON), f64::MIN_POSITIVE));
        let (ln_chances, hazards) =
            (each_lane(|lane| fast::ln(chances[lane])), each_lane(|lane| fast::hazard(chances[lane])));
        each_lane(|lane| fast::exp(ln_ways + (failures - 1.0) * ln_chances[lane] - (copies - failures) * hazards[lane]))
    }

    /// Each case is a loop of its own, which compiles to SIMD.
    pub fn batch(self, draws: &[f64]) -> Vec<f64> {
        let mut values = draws.to_vec();
        match self {
            Self::Series(power) => {
                fast::change_each(&mut values, |q| -power * log1p(-fast::at_most(q, 1.0)));
                return fast::one_minus_exp_of_each(values);
            }
            Self::Parallel(copies) if copies <= FEW_COPIES => {
                (1..copies as usize).for_each(|_| multiply(&mut values, draws))
            }
            Self::Vote { failures: 2.0, copies: 3.0 } => fast::change_each(&mut values, two_of_three),
            Self::Vote { failures, copies } if copies <= FEW_COPIES => {
                // The binomial's terms from all failed down, by Horner's rule. None is negative.
                let (mut ways, mut working) = (1.0, vec![1.0; draws.len()]);
                values.fill(1.0);
                for spared in 1..=(copies - failures) as u32 {
                    ways *= (copies + 1.0 - f64::from(spared)) / f64::from(spared);
                    for (draw, &q) in draws.iter().enumerate() {
                        working[draw] *= 1.0 - q;
                        values[draw] = values[draw] * q + ways * working[draw];
                    }
                }
                (0..failures as usize).for_each(|_| multiply(&mut values, draws));
            }
            _ => fast::change_each(&mut values, |q| self.apply(q)),
        }
        values
    }
}

/// The ways in which one copy is the last of so many to fail.
fn ln_ways(failures: f64, copies: f64) -> f64 {
    lgamma(copies + 1.0) - lgamma(failures) - lgamma(copies - failures + 1.0)
}

#[inline]
fn two_of_three(q: f64) -> f64 {
    q * q * (3.0 - 2.0 * q)
}

fn multiply(values: &mut [f64], factors: &[f64]) {
    for (value, factor) in values.iter_mut().zip(factors) {
        *value *= factor;
    }
}
