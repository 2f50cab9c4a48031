//! Special functions, quantiles, roots and random streams. Nothing here knows about reliability.
//!
//! Every transcendental function comes from `libm` or from [`fast`], never from the platform, so that results have
//! the same digits everywhere.

pub mod batch;
pub mod density;
pub mod descent;
pub mod deviance;
pub mod fast;
pub mod interpolate;
pub mod marginal;
pub mod newton;
pub mod normal;
mod normal_scores;
pub mod order;
pub mod quadrature;
pub mod quantile;
pub mod random;
pub mod roots;
pub mod rounding;
pub mod stieltjes;
pub mod symmetric;
pub mod tails;

#[cfg(test)]
mod tests;
