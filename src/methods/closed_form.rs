//! Bounds that follow from a formula in the confidence.

use super::method::{Bounds, Detail};
use crate::error::{Result, Warning};

pub struct ClosedForm<Limit, Details, Warnings> {
    /// The quantile of the unreliability, given whether it is for an upper limit.
    pub limit: Limit,
    pub details: Details,
    pub warnings: Warnings,
    pub is_exact: bool,
}

impl<Limit, Details, Warnings> Bounds for ClosedForm<Limit, Details, Warnings>
where
    Limit: Fn(f64, bool) -> Result<f64>,
    Details: Fn(f64) -> Result<Vec<Detail>>,
    Warnings: Fn(f64) -> Vec<Warning>,
{
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        (self.limit)(confidence, true)
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        (self.limit)(1.0 - confidence, false)
    }

    fn is_exact(&self) -> bool {
        self.is_exact
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        (self.details)(confidence)
    }

    fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        Ok((self.warnings)(confidence))
    }
}
