//! Samples in which no unit was watched from new.
//!
//! Every model then has a limit in which nearly all units fail unwatched, and the few that are left behave much as those seen
//! did. The likelihood does not vanish there. So the fit may be that limit, and the confidence distribution needs an assumption.

use super::fit::no_finite_fit;
use super::fitted::FittedLife;
use super::profile::best_scale;
use super::sample::{Observation, Sample};
use crate::error::Result;
use std::rc::Rc;

/// A cumulative hazard at the first entry that stands for the limit: six units in a million are left.
const NEARLY_ALL: f64 = 12.0;
/// A fit that gains a smaller deviance over the limit is the limit.
const NO_GAIN: f64 = 1e-3;
/// The 99% point of χ² with one degree.
const RULED_OUT: f64 = 6.63;
/// The draws take this share of a unit to have been watched from new until the first entry.
const ASSUMED_UNITS: f64 = 1.0 / 3.0;

impl FittedLife {
    /// How much less likely the limit is than the fit. `None` if there is no such limit, or it is out of all reach.
    fn deviance_of_limit(&self) -> Option<f64> {
        let entry = self.sample.first_entry.filter(|_| self.known_shape.is_none())?;
        if self.distribution().hazard_at_position(entry) >= NEARLY_ALL {
            return Some(0.0);
        }
        let (_, height) = best_scale(self, self.sample.point_of(entry), NEARLY_ALL, self.peak.ln_scale)?;
        Some(2.0 * (self.peak.ln_likelihood - height))
    }

    pub fn check_finite(self) -> Result<Self> {
        if self.deviance_of_limit().is_some_and(|deviance| deviance < NO_GAIN) {
            Err(no_finite_fit())
        } else {
            Ok(self)
        }
    }

    /// Whether the data allows that nearly all units failed before any was watched.
    pub fn is_open_before_entry(&self) -> bool {
        self.deviance_of_limit().is_some_and(|deviance| deviance < RULED_OUT)
    }

    /// The fit to draw from: with an assumed survivor, and with [`Self::balancing_failure`].
    pub fn to_draw_from(self: &Rc<Self>) -> Result<Rc<Self>> {
        let balance = self.balancing_failure();
        if (self.sample.first_entry.is_none() && balance.is_none()) || self.known_shape.is_some() {
            return Ok(self.clone());
        }
        let extended = |sample: &Sample, units: f64| {
            let survivor = sample.first_entry.map(|entry| Observation::new(entry, f64::INFINITY, units));
            let rows = sample.observations.iter().copied().chain(survivor).chain(balance);
            Sample::new(rows.collect(), sample.model, sample.axis)
        };
        let Some(regression) = &self.regression else {
            return Self::new(extended(&self.sample, ASSUMED_UNITS)?, None, self.stopped).map(Rc::new);
        };
        let each = ASSUMED_UNITS / regression.levels.len() as f64;
        let levels =
            regression.levels_with(regression.levels.iter().map(|level| Some(extended(&level.sample, each))))?;
        Self::of_levels(levels, self.slopes(), None, self.stopped).map(Rc::new)
    }
}
