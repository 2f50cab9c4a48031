//! What both searches share: the deviance, and the point that they look for.

/// The worst point of the region, or the best for a negative radius.
pub struct Extreme {
    pub unreliability: f64,
    /// Each component's unreliability there.
    pub components: Vec<f64>,
    /// The Lagrange multiplier δ, for a series.
    pub multiplier: Option<f64>,
}

/// Half the deviance of `failures` failures when `expected` were expected, less the part that sums to 0 over all outcomes.
pub fn half_deviance(failures: f64, expected: f64) -> f64 {
    if failures == 0.0 {
        expected
    } else {
        failures * crate::numeric::tails::exp_excess(libm::log(expected / failures))
    }
}
