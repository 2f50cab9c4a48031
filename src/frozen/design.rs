//! A design whose components hold the keys of all four first kinds of test.

use super::convert::{moved, too_new};
use super::data::{Data, Kind, frozen_data};
use crate::analysis::planning::{Plan, PlanOptions};
use crate::current::{self, ExposureDesign, KnownDesign, LifeDesign, PassFailDesign, TestDesign};
use crate::error::{Error, Result};
use crate::life::{LifeModel, Stopped};
use crate::record::record;
use crate::study::{Mission, RepairDesign};
use macro_rules_attribute::apply;
use std::collections::BTreeMap;

/// A system, how each component will be tested, and what is assumed to be true.
#[apply(record)]
pub struct Design {
    pub name: Option<String>,
    /// The mission time is 1 if absent.
    pub mission: Option<Mission>,
    pub system: Option<String>,
    pub components: Vec<DesignComponent>,
    /// Reference figures that a stored design may carry. They are not read.
    pub true_reliability: Option<f64>,
    pub worst_cut: Option<BTreeMap<String, BTreeMap<String, f64>>>,
    pub lindstrom_madden: Option<BTreeMap<String, BTreeMap<String, f64>>>,
}

#[apply(record)]
pub struct DesignComponent {
    pub name: String,
    pub kind: Kind,
    /// The true reliability at the mission time. `unreliability` or a constant `rate` may stand in its place.
    pub reliability: Option<f64>,
    pub unreliability: Option<f64>,
    pub rate: Option<f64>,
    /// Pass/fail: the number of trials.
    pub trials: Option<f64>,
    /// Exposure: run for a total `time`, or until this many `failures`.
    pub stopped: Option<Stopped>,
    pub time: Option<f64>,
    pub failures: Option<f64>,
    /// Life: the true model, which is also the one fitted.
    pub model: Option<LifeModel>,
    pub units: Option<f64>,
    /// The true shape; or `sigma` for the lognormal, normal and logistic.
    pub shape: Option<f64>,
    pub sigma: Option<f64>,
    /// Whether the analysis is told the Weibull shape.
    pub known_shape: Option<bool>,
    pub location: Option<f64>,
    pub stop_at_failure: Option<f64>,
    pub stop_at_time: Option<f64>,
    /// Failures are found only at these times. The test ends at the last, unless a stop is given.
    pub inspections: Option<Vec<f64>>,
    /// Groups of units with their own stops and inspections, in place of `units`.
    pub cohorts: Option<Vec<CohortDesign>>,
    pub repair: Option<RepairDesign>,
    /// Planning: the cost of one trial, one unit of time, or one unit on test; 1 if absent.
    pub cost: Option<f64>,
    /// Planning a life test: the cost of each unit of time that the test runs.
    pub time_cost: Option<f64>,
    /// Planning: limits on the new trials, time or units.
    #[serde(alias = "min")]
    pub minimum: Option<f64>,
    #[serde(alias = "max")]
    pub maximum: Option<f64>,
    /// Planning a life test: the longest it may run.
    pub max_time: Option<f64>,
    /// Planning: evidence already in hand.
    pub data: Option<Data>,
}

#[apply(record)]
pub struct CohortDesign {
    pub units: f64,
    pub stop_at_time: Option<f64>,
    pub inspections: Option<Vec<f64>>,
}

impl From<CohortDesign> for current::CohortDesign {
    fn from(cohort: CohortDesign) -> Self {
        moved!(cohort, CohortDesign { units, stop_at_time, inspections } => Self { from: None })
    }
}

impl CohortDesign {
    fn frozen(cohort: current::CohortDesign, call: &str) -> Result<Self> {
        if cohort.from.is_some() {
            return Err(too_new(call, "cohorts", "entry ages", "Design"));
        }
        Ok(moved!(cohort, current::CohortDesign { units, stop_at_time, inspections } with { from: _ } => Self {}))
    }
}

impl DesignComponent {
    /// Refuses a key that this kind of test would ignore.
    fn check_keys(&self) -> Result<()> {
        let keys = [
            (Kind::PassFail, "trials", self.trials.is_some()),
            (Kind::Exposure, "time", self.time.is_some()),
            (Kind::Exposure, "failures", self.failures.is_some()),
            (Kind::Exposure, "stopped", self.stopped.is_some()),
            (Kind::Life, "model", self.model.is_some()),
            (Kind::Life, "units", self.units.is_some()),
            (Kind::Life, "shape", self.shape.is_some()),
            (Kind::Life, "sigma", self.sigma.is_some()),
            (Kind::Life, "knownShape", self.known_shape.is_some()),
            (Kind::Life, "location", self.location.is_some()),
            (Kind::Life, "stopAtFailure", self.stop_at_failure.is_some()),
            (Kind::Life, "stopAtTime", self.stop_at_time.is_some()),
            (Kind::Life, "inspections", self.inspections.is_some()),
            (Kind::Life, "cohorts", self.cohorts.is_some()),
            (Kind::Life, "timeCost", self.time_cost.is_some()),
            (Kind::Life, "maxTime", self.max_time.is_some()),
        ];
        match keys.into_iter().find(|&(kind, _, is_present)| is_present && kind != self.kind) {
            Some((_, key, _)) => Err(Error::new(
                "unknown-key",
                key,
                format!("`{key}` does not belong to this kind of test. Remove it, or change `kind`."),
            )),
            None => Ok(()),
        }
    }

    fn current(&self) -> Result<current::DesignComponent> {
        self.check_keys()?;
        let test = match self.kind {
            Kind::PassFail => TestDesign::PassFail(PassFailDesign { trials: self.trials }),
            Kind::Exposure => TestDesign::Exposure(moved! {
                self.clone(), Self { stopped, time, failures } with { .. } => ExposureDesign {}
            }),
            Kind::Life => TestDesign::Life(moved! {
                self.clone(), Self {
                    model, units, shape, sigma, known_shape, location, stop_at_failure, stop_at_time, inspections,
                    time_cost, max_time,
                } with { cohorts, .. }
                => LifeDesign { cohorts: cohorts.map(|cohorts| cohorts.into_iter().map(Into::into).collect()) }
            }),
            Kind::Known => TestDesign::Known(KnownDesign {}),
        };
        Ok(moved! {
            self.clone(), Self { name, reliability, unreliability, rate, repair, cost, minimum, maximum } with { data, .. }
                => current::DesignComponent { test, data: data.map(Into::into) }
        })
    }

    fn frozen(component: current::DesignComponent, call: &str) -> Result<Self> {
        let frozen_cohorts =
            |cohorts: Vec<_>| cohorts.into_iter().map(|cohort| CohortDesign::frozen(cohort, call)).collect();
        let keys = match component.test.clone() {
            TestDesign::PassFail(PassFailDesign { trials }) => Self { kind: Kind::PassFail, trials, ..Self::default() },
            TestDesign::Exposure(test) => moved! {
                test, ExposureDesign { stopped, time, failures } => Self { kind: Kind::Exposure, ..Self::default() }
            },
            TestDesign::Life(test) => moved! {
                test, LifeDesign {
                    model, units, shape, sigma, known_shape, location, stop_at_failure, stop_at_time, inspections,
                    time_cost, max_time,
                } with { cohorts } => Self { kind: Kind::Life, cohorts: cohorts.map(frozen_cohorts).transpose()?, ..Self::default() }
            },
            TestDesign::Known(KnownDesign {}) => Self { kind: Kind::Known, ..Self::default() },
            _ => return Err(too_new(call, "kind", "this kind of test", "Design")),
        };
        Ok(moved! {
            component, current::DesignComponent { name, reliability, unreliability, rate, repair, cost, minimum, maximum }
                with { data, test: _ } => Self { data: data.map(|data| frozen_data(data, call)).transpose()?, ..keys }
        })
    }
}

impl Design {
    pub(super) fn current(&self) -> Result<current::Design> {
        let component = |(index, component): (usize, &DesignComponent)| {
            component.current().map_err(|error| error.in_component(index, &component.name))
        };
        Ok(moved! {
            self.clone(), Self { name, mission, system, true_reliability, worst_cut, lindstrom_madden } with { components }
                => current::Design { tests: None, components: components.iter().enumerate().map(component).collect::<Result<_>>()? }
        })
    }

    pub(super) fn frozen(design: current::Design, call: &str) -> Result<Self> {
        if design.tests.is_some() {
            return Err(too_new(call, "tests", "tests of blocks", "Design"));
        }
        let component = |(index, component): (usize, current::DesignComponent)| {
            let name = component.name.clone();
            DesignComponent::frozen(component, call).map_err(|error| error.in_component(index, &name))
        };
        Ok(moved! {
            design, current::Design { name, mission, system, true_reliability, worst_cut, lindstrom_madden } with { components, tests: _ }
                => Self { components: components.into_iter().enumerate().map(component).collect::<Result<_>>()? }
        })
    }
}

/// Finds a low-cost test plan. See [`current::plan`].
pub fn plan(design: &Design, options: &PlanOptions, progress: &mut dyn FnMut(f64)) -> Result<Plan> {
    current::plan(&design.current()?, options, progress)
}
