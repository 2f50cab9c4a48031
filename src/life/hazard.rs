//! Between unreliability and cumulative hazard, without losing the digits of a small one.

/// 1 − e^−hazard.
pub fn unreliability(hazard: f64) -> f64 {
    -libm::expm1(-hazard)
}

/// The cumulative hazard that gives this unreliability.
pub fn hazard(unreliability: f64) -> f64 {
    -libm::log1p(-unreliability)
}
