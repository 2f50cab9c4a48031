//! The unreliability of several copies of one block, from that of one.

use super::clock::LIKELIEST;
use crate::numeric::batch::each_lane;
use crate::numeric::{fast, tails};
use libm::{expm1, lgamma, log, log1p, pow};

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
    /// As a vote: the failures that stop it, and its copies.
    fn vote(self) -> (f64, f64) {
        match self {
            Self::Series(power) => (1.0, power),
            Self::Parallel(copies) => (copies, copies),
            Self::Vote { failures, copies } => (failures, copies),
        }
    }

    #[inline(always)]
    pub fn apply<const N: usize>(self, q: [f64; N]) -> [f64; N] {
        let (failures, copies) = self.vote();
        match self {
            // One value keeps every digit, where draws can spare a few.
            Self::Series(power) if N == 1 => q.map(|q| -expm1(power * log1p(-q.min(1.0)))),
            Self::Series(power) => {
                let mut values = q;
                fast::change_each(&mut values, |q| power * fast::hazard(fast::at_most(q, LIKELIEST)));
                fast::change_each(&mut values, fast::one_minus_exp);
                each_lane(|lane| if q[lane] < 1.0 { values[lane] } else { 1.0 })
            }
            _ if copies <= FEW_COPIES => {
                // The binomial's terms from all failed down, by Horner's rule. None is negative.
                let (mut ways, mut working, mut sum) = (1.0, [1.0; N], [1.0; N]);
                for spared in 1..=(copies - failures) as u32 {
                    ways *= (copies + 1.0 - f64::from(spared)) / f64::from(spared);
                    working = each_lane(|lane| working[lane] * (1.0 - q[lane]));
                    sum = each_lane(|lane| sum[lane] * q[lane] + ways * working[lane]);
                }
                (0..failures as u32).fold(sum, |sum, _| each_lane(|lane| sum[lane] * q[lane]))
            }
            Self::Parallel(_) => q.map(|q| pow(q, copies)),
            _ => q.map(|q| tails::beta(failures, copies - failures + 1.0, q, 1.0 - q).lower()),
        }
    }

    /// The same function, from one copy's reliability to the block's.
    pub fn reliability(self, r: f64) -> f64 {
        match self {
            Self::Series(power) => pow(r, power),
            Self::Parallel(copies) => Self::Series(copies).apply([r])[0],
            Self::Vote { failures, copies } => Self::Vote { failures: copies - failures + 1.0, copies }.apply([r])[0],
        }
    }

    /// The chance that the other copies leave it to one.
    pub fn slope<const N: usize>(self, q: [f64; N]) -> [f64; N] {
        let (failures, copies) = self.vote();
        let ln_ways = match self {
            Self::Vote { .. } => lgamma(copies + 1.0) - lgamma(failures) - lgamma(copies - failures + 1.0),
            _ => log(copies),
        };
        each_lane(|lane| {
            let inside = fast::at_least(fast::at_most(q[lane], 1.0 - f64::EPSILON), f64::MIN_POSITIVE);
            let ln_slope = ln_ways + (failures - 1.0) * fast::ln(inside) - (copies - failures) * fast::hazard(inside);
            if q[lane] > 0.0 || failures == 1.0 { fast::exp(ln_slope) } else { 0.0 }
        })
    }
}
