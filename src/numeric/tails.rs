//! Both tails of the gamma and beta distributions, in logarithms.
//!
//! statrs loses its digits once both beta shapes pass about 1e5 and in the far gamma tail. Here the leading factor is
//! taken relative to the mode, which holds its precision to shapes of 1e9.

use super::normal::{self, LN_SQRT_2PI};
use libm::{exp, expm1, lgamma, log, log1p};

/// From this shape up, four terms of Stirling's series give full precision.
const STIRLING_SHAPE: f64 = 20.0;
/// Within this of 0, Taylor's series for e^u − 1 − u does.
const TAYLOR_REACH: f64 = 0.01;
/// Above this shape the series are too slow near the mode: within this of it, in the logarithm.
const HUGE_SHAPE: f64 = 1e7;
const NEAR_MODE: f64 = 0.01;
/// Near the mode, the terms needed grow as the root of the shape.
const BASE_TERMS: usize = 500;
const TERMS_A_ROOT: f64 = 40.0;
/// Further from 0, 1 + u + (e^u − 1 − u) may lose its digits.
const FAR: f64 = 30.0;
/// Lentz's stand-in for a zero denominator.
const TINY: f64 = 1e-300;
const FRACTION_TOLERANCE: f64 = 1e-15;
const SERIES_TOLERANCE: f64 = 1e-17;

/// The logarithms of the probabilities below and above a point. Both are NaN if a series failed to converge.
#[derive(Clone, Copy, Debug)]
pub struct Tails {
    pub ln_lower: f64,
    pub ln_upper: f64,
}

impl Tails {
    pub fn from_lower(ln_lower: f64) -> Self {
        let ln_lower = if ln_lower > 0.0 { 0.0 } else { ln_lower };
        Self { ln_lower, ln_upper: ln_complement(ln_lower) }
    }

    pub fn from_upper(ln_upper: f64) -> Self {
        Self::from_lower(ln_upper).mirrored()
    }

    pub fn mirrored(self) -> Self {
        Self { ln_lower: self.ln_upper, ln_upper: self.ln_lower }
    }

    pub fn lower(self) -> f64 {
        exp(self.ln_lower)
    }

    pub fn upper(self) -> f64 {
        exp(self.ln_upper)
    }

    pub fn log_odds(self) -> f64 {
        self.ln_lower - self.ln_upper
    }
}

/// ln(1 − e^x) for x ≤ 0.
pub fn ln_complement(x: f64) -> f64 {
    if x > -std::f64::consts::LN_2 { log(-expm1(x)) } else { log1p(-exp(x)) }
}

/// ln Γ(a) less Stirling's approximation to it.
pub fn stirling_error(a: f64) -> f64 {
    if a < STIRLING_SHAPE {
        return lgamma(a) - (a - 0.5) * log(a) + a - LN_SQRT_2PI;
    }
    let u = 1.0 / (a * a);
    (1.0 / 12.0 - u * (1.0 / 360.0 - u * (1.0 / 1260.0 - u / 1680.0))) / a
}

/// e^u − 1 − u, without cancellation near 0.
pub fn exp_excess(u: f64) -> f64 {
    if u.abs() > TAYLOR_REACH {
        return expm1(u) - u;
    }
    u * u * (0.5 + u * (1.0 / 6.0 + u * (1.0 / 24.0 + u * (1.0 / 120.0 + u * (1.0 / 720.0 + u / 5040.0)))))
}

fn step_limit(shape: f64) -> usize {
    BASE_TERMS + (TERMS_A_ROOT * shape.sqrt()) as usize
}

/// first + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method.
fn continued_fraction(first: f64, limit: usize, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { TINY } else { x };
    let mut value = nonzero(first);
    let (mut c, mut d) = (value, 0.0);
    for index in 1..limit {
        let (a, b) = term(index as f64);
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() < FRACTION_TOLERANCE {
            return value;
        }
    }
    f64::NAN
}

/// The gamma distribution with shape `a` and unit scale, at `x`.
pub fn gamma(a: f64, x: f64) -> Tails {
    gamma_at_log_ratio(a, log(x / a))
}

/// The same at x = a·e^u, which may be too small to represent.
pub fn gamma_at_log_ratio(a: f64, u: f64) -> Tails {
    LogGamma::new(a).tails(u)
}

/// The distribution of ln(G / shape), where G is gamma with that shape.
#[derive(Clone, Copy, Debug)]
pub struct LogGamma {
    pub shape: f64,
    pub ln_peak: f64,
}

/// One tail over the density, as the quicker of two expansions gives it.
enum Expansion {
    Lower(f64),
    InverseUpper(f64),
}

impl LogGamma {
    pub fn new(shape: f64) -> Self {
        Self { shape, ln_peak: 0.5 * log(shape) - LN_SQRT_2PI - stirling_error(shape) }
    }

    pub fn ln_density(self, u: f64) -> f64 {
        self.ln_peak - self.shape * exp_excess(u)
    }

    /// At x = shape·e^u. `None` where neither serves.
    fn expansion(self, u: f64, x: f64) -> Option<Expansion> {
        let (a, limit) = (self.shape, step_limit(self.shape.min(HUGE_SHAPE)));
        if x == f64::INFINITY || (a > HUGE_SHAPE && u.abs() < NEAR_MODE) {
            return None;
        } else if x >= a + 1.0 {
            let fraction = continued_fraction(x + 1.0 - a, limit, |n| (n * (a - n), x + 2.0 * n + 1.0 - a));
            return Some(Expansion::InverseUpper(fraction));
        }
        let (mut term, mut sum, mut n) = (1.0, 1.0, 0.0);
        for _ in 1..limit {
            n += 1.0;
            term *= x / (a + n);
            sum += term;
            if term < SERIES_TOLERANCE * sum {
                return Some(Expansion::Lower(sum / a));
            }
        }
        Some(Expansion::Lower(f64::NAN))
    }

    pub fn tails(self, u: f64) -> Tails {
        let (a, x) = (self.shape, self.shape * exp(u));
        match self.expansion(u, x) {
            Some(Expansion::Lower(ratio)) => Tails::from_lower(self.ln_density(u) + log(ratio)),
            Some(Expansion::InverseUpper(ratio)) => Tails::from_upper(self.ln_density(u) - log(ratio)),
            None if x == f64::INFINITY => Tails::from_upper(f64::NEG_INFINITY),
            None => {
                // Wilson and Hilferty's cube root, whose error falls as 1/a.
                let z = 3.0 * a.sqrt() * (expm1(u / 3.0) + 1.0 / (9.0 * a));
                Tails { ln_lower: normal::ln_cdf(z), ln_upper: normal::ln_cdf(-z) }
            }
        }
    }

    /// The chances below and above `u`, and the density there. Without logarithms it is quicker, but it may underflow.
    pub fn chances(self, u: f64) -> [f64; 3] {
        // An expansion needs x only to within a rounding of the shape, which spares an exponential.
        let excess = exp_excess(u);
        let (x, density) = (self.shape * (1.0 + u + excess).abs(), exp(self.ln_peak - self.shape * excess));
        match (u.abs() < FAR).then(|| self.expansion(u, x)).flatten() {
            Some(Expansion::Lower(ratio)) => [density * ratio, (1.0 - density * ratio).abs(), density],
            Some(Expansion::InverseUpper(ratio)) => [1.0 - density / ratio, density / ratio, density],
            None => {
                let tails = self.tails(u);
                [tails.lower(), tails.upper(), density]
            }
        }
    }
}

/// The beta distribution at `x`. `y` is 1 − x, given apart so that it keeps its digits.
pub fn beta(a: f64, b: f64, x: f64, y: f64) -> Tails {
    if x <= 0.0 {
        return Tails::from_lower(f64::NEG_INFINITY);
    }
    if y <= 0.0 {
        return Tails::from_upper(f64::NEG_INFINITY);
    }
    if x * (b + 1.0) > y * (a + 1.0) {
        return beta(b, a, y, x).mirrored();
    }
    let gap = a * y - b * x;
    let ln_ratio = |shape: f64, point: f64, gap: f64| {
        if gap.abs() < 0.5 * shape { log1p(gap / shape) } else { log(point * (a + b) / shape) }
    };
    let ln_lead = 0.5 * log(a * b / (a + b)) - LN_SQRT_2PI + stirling_error(a + b)
        - stirling_error(a)
        - stirling_error(b)
        - a * exp_excess(ln_ratio(a, x, -gap))
        - b * exp_excess(ln_ratio(b, y, gap));
    // DiDonato and Morris's form of the fraction, which has no cancellation when x is near 1.
    let fraction = continued_fraction(a * (gap + 1.0) / (a + 1.0), step_limit(a.min(b)), |m| {
        let odd = a + 2.0 * m - 1.0;
        let shared = m * (b - m) * x / odd;
        let numerator = (a + m - 1.0) * (a + b + m - 1.0) * x / odd * shared;
        (numerator, m + shared + (a + m) * (gap + 1.0 + m * (1.0 + y)) / (odd + 2.0))
    });
    Tails::from_lower(ln_lead - log(fraction))
}

/// ψ′(x), the variance of the log of a Gamma(x) draw, for x > 0.
pub fn trigamma(x: f64) -> f64 {
    /// The recurrence takes x this much further, where the asymptotic series is good to 1e-13.
    const STEPS: u32 = 12;
    let near: f64 = (0..STEPS).map(|step| (x + f64::from(step)).powi(-2)).sum();
    let (inverse, square) = (1.0 / (x + f64::from(STEPS)), (x + f64::from(STEPS)).powi(-2));
    near + inverse
        + square * (0.5 + inverse * (1.0 / 6.0 - square * (1.0 / 30.0 - square * (1.0 / 42.0 - square / 30.0))))
}
