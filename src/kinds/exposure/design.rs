//! An exposure test as a design stores it, and its size in a plan.

use super::data::ExposureData;
use super::evidence::{Timed, ToFailures};
use crate::error::{Error, FULL_DIGITS, Result, significant};
use crate::evidence::kind::{FromData, KindDesign, UNSEEN_FAILURES, cannot_simulate, rounded_time, test_size};
use crate::evidence::sizing::{LARGEST_SIZE, PlannedEvidence, mission_hazard, step_for, unlike_data_in_hand};
use crate::evidence::{Amount, Evidence, Exposure, FailureCount, Known, PlanningTerms, Test, TestSize, TrueLife};
use crate::life::{Stopped, hazard, unreliability};
use crate::record::record;
use crate::{check, limits};
use libm::log;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A limit that is a whole number of steps but for rounding counts as one.
const ROUNDING: f64 = 1e-14;

#[apply(record)]
#[non_exhaustive]
pub struct ExposureDesign {
    /// Exposure: run for a total `time`, or until this many `failures`.
    pub stopped: Option<Stopped>,
    pub time: Option<f64>,
    pub failures: Option<f64>,
}

impl KindDesign for ExposureDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let chance = truth.unreliability(time);
        let runs_to_failure = self.stopped == Some(Stopped::Failure) || self.failures.is_some();
        if truth.hazard(time).is_infinite() || (chance == 0.0 && runs_to_failure) {
            return Err(cannot_simulate(chance));
        } else if self.failures.is_some() && (self.time.is_some() || self.stopped == Some(Stopped::Time)) {
            let message = "The test stops at a `time` or at a number of `failures`. Give one.";
            return Err(Error::new("conflict", "failures", message));
        }
        let rate = if let Known::Rate(rate) = truth { rate } else { hazard(chance) / time };
        if runs_to_failure {
            let failures = test_size(self.failures, "failures")?;
            return Ok(Rc::new(ToFailures(Exposure::constant_rate(log(failures / rate), failures, Stopped::Failure))));
        }
        let total = check::positive(check::required(self.time, "time", "Enter the total time on test.")?, "time")?;
        check::count((rate * total).ceil(), "time", 0.0)?;
        Ok(Rc::new(Timed { like: Exposure::constant_rate(log(total), 0.0, Stopped::Time), expected: rate * total }))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        Ok(Some(TrueLife::ConstantRate(truth.hazard(time) / time)))
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        let in_hand = match &terms.in_hand {
            Some(evidence) => {
                evidence.exposure().filter(Exposure::has_constant_rate).ok_or_else(unlike_data_in_hand)?
            }
            None => Exposure::constant_rate(f64::NEG_INFINITY, 0.0, Stopped::Time),
        };
        let step = step_for(terms.missions * terms.time);
        let most = terms.maximum.unwrap_or(limits::COUNT * terms.time).min(LARGEST_SIZE * step);
        let range = ((terms.minimum / step * (1.0 - ROUNDING)).ceil(), (most / step * (1.0 + ROUNDING)).floor());
        let size = MoreTime { in_hand, step, mission: terms.time, price: terms.price, range };
        Ok(PlannedEvidence { start: Rc::new(in_hand), size: Some(Rc::new(size)) })
    }

    fn has_size(&self) -> bool {
        self.time.or(self.failures).is_some()
    }
}

impl FromData<ExposureData> for ExposureDesign {
    fn repeating(data: &ExposureData, _: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let test = data.checked()?;
        let (failures, is_timed) = (test.failures.max(UNSEEN_FAILURES), test.stopped == Stopped::Time);
        let design = Self {
            stopped: Some(test.stopped),
            time: is_timed.then(|| rounded_time(data.time)),
            failures: (!is_timed).then_some(failures),
        };
        let hazard = failures * test.share_used(time);
        Ok((design, Known::of_hazard(hazard, unreliability(hazard), time)))
    }
}

/// A size counts steps of total time.
struct MoreTime {
    in_hand: Exposure,
    step: f64,
    mission: f64,
    price: f64,
    range: (f64, f64),
}

impl MoreTime {
    fn time(&self, size: f64) -> f64 {
        significant(size * self.step, FULL_DIGITS)
    }
}

impl TestSize for MoreTime {
    fn range(&self) -> (f64, f64) {
        self.range
    }

    fn missions_per_step(&self) -> f64 {
        self.step / self.mission
    }

    fn missions_in_hand(&self) -> f64 {
        1.0 / self.in_hand.share_used(self.mission)
    }

    fn amount(&self, size: f64) -> Amount {
        Amount { time: Some(self.time(size)), ..Amount::default() }
    }

    fn cost(&self, size: f64) -> f64 {
        self.price * self.time(size)
    }

    fn failure_count(&self, size: f64, chance: f64) -> FailureCount {
        FailureCount::Poisson { mean: self.test_hazard(size, chance) }
    }

    fn evidence(&self, size: f64, failures: f64, _: f64) -> Rc<dyn Evidence> {
        Rc::new(self.in_hand.extended(1.0, self.time(size), failures))
    }

    fn test_hazard(&self, size: f64, chance: f64) -> f64 {
        mission_hazard(chance) * (self.time(size) / self.mission)
    }
}
