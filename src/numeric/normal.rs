//! The standard normal distribution.

use libm::{erfc, log, log1p};
use std::f64::consts::SQRT_2;

pub const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_7;
/// The score near which a bound lies, that of 90%.
pub const AT_BOUND: f64 = 1.28;
/// Below this the distribution function nears underflow, and its asymptotic series takes over.
const FAR_TAIL: f64 = -35.0;

pub fn density(z: f64) -> f64 {
    libm::exp(-0.5 * z * z - LN_SQRT_2PI)
}

pub fn cdf(z: f64) -> f64 {
    0.5 * erfc(-z / SQRT_2)
}

/// The logarithm of [`cdf`], finite far beyond the point where that underflows.
pub fn ln_cdf(z: f64) -> f64 {
    if z > 0.0 {
        log1p(-cdf(-z))
    } else if z > FAR_TAIL {
        log(cdf(z))
    } else {
        let u = 1.0 / (z * z);
        -0.5 * z * z - LN_SQRT_2PI - log(-z) + log1p(-u * (1.0 - 3.0 * u * (1.0 - 5.0 * u * (1.0 - 7.0 * u))))
    }
}

pub fn quantile(p: f64) -> f64 {
    -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p)
}

/// The normal score of a point with these masses below and above it, taken from the smaller for precision.
pub fn score(below: f64, above: f64) -> f64 {
    let total = below + above;
    if below < above { quantile(below / total) } else { -quantile(above / total) }
}
