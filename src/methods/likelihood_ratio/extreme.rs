//! The point that both searches look for.

/// The worst point of the region, or the best for a negative radius.
pub struct Extreme {
    pub unreliability: f64,
    /// Each component's unreliability there.
    pub components: Vec<f64>,
    /// The Lagrange multiplier δ, for a series.
    pub multiplier: Option<f64>,
}
