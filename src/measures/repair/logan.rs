//! Logan's gamma approximation to the weighted mean of the components' mean repair times.

use super::system::{Repairable, System};
use crate::error::{Error, Result, Warning};
use crate::methods::{Bounds, Detail};
use crate::numeric::quantile;

/// A smaller relative variance is only rounding error.
const LEAST_VARIANCE: f64 = 1e-14;

pub struct Logan<'a> {
    system: System<'a>,
    estimate: f64,
    variance: f64,
    degrees: f64,
}

impl<'a> Logan<'a> {
    pub fn new(system: System<'a>) -> Result<Self> {
        let not_applicable = |reason: &str| Err(Error::new("not-applicable", "method", reason));
        if system.working_rates(system.repairs) != system.rates() {
            return not_applicable(
                "Logan's method takes the estimated failure rates as known, and these give no repairs. Use the default method.",
            );
        }
        let term = |(weight, item): (f64, &Repairable)| (weight * item.repair.sd).powi(2) / item.repair.count;
        let (estimate, variance) =
            (system.mttr()?, system.weights()?.into_iter().zip(&system.items).map(term).sum::<f64>());
        if variance < LEAST_VARIANCE * estimate * estimate {
            return not_applicable("Logan's method needs repair times that vary, and these do not.");
        }
        Ok(Self { system, estimate, variance, degrees: (2.0 * estimate * estimate / variance).round().max(1.0) })
    }
}

impl Bounds for Logan<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.estimate * self.degrees / quantile::chi_squared(1.0 - confidence, self.degrees)?)
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        let chi_squared = quantile::chi_squared(1.0 - confidence, self.degrees)?;
        let whole =
            [("θ", self.estimate), ("V", self.variance), ("degrees of freedom", self.degrees), ("χ²", chi_squared)];
        let weights = self
            .system
            .items
            .iter()
            .zip(self.system.weights()?)
            .map(|(item, weight)| Detail::of(&item.part, "w", weight));
        Ok(whole.map(|(name, value)| Detail::new(name, value)).into_iter().chain(weights).collect())
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        let message = |names| {
            format!("Logan's method takes failure rates as known, so it counts no uncertainty in those of {names}.")
        };
        Ok(self
            .system
            .model
            .warning_about("rates-taken-as-known", |part| !part.evidence.is_known(), message)
            .into_iter()
            .collect())
    }
}
