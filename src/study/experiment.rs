//! A design that has been checked, and can be simulated.

use super::design::{CohortDesign, Design, DesignComponent, RepairDesign};
use super::format::Kind;
use super::model::{Model, Part, check_names, known_shape, mission_time};
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::life::{self, Axis, CensoringPlan, Cohort, LifeDistribution, LifeModel, Sample};
use crate::evidence::repair::{Repair, RepairDistribution, RepairModel};
use crate::evidence::{Evidence, Exposure, Known, PassFail, Stopped, hazard};
use crate::numeric::random::{self, Generator};
use crate::structure::Structure;
use libm::log;
use std::rc::Rc;

/// The most random draws that one simulated test of one component may take.
const SIMULATED_ROWS: f64 = 100_000.0;

/// One component's test, with the truth that drives it.
#[derive(Clone, Debug)]
pub enum Test {
    Known(Known),
    PassFail {
        trials: f64,
        chance: f64,
    },
    /// `like` gives the total exposure, which brings `expected` failures on average.
    Timed {
        like: Exposure,
        expected: f64,
    },
    /// `like` gives the failures, and the exposure that they take on average.
    ToFailures {
        like: Exposure,
    },
    Life {
        plan: CensoringPlan,
        law: LifeDistribution,
        known_shape: Option<f64>,
    },
}

impl Test {
    /// The same test again, with its fit as the truth.
    pub fn repeating(evidence: &Evidence) -> Self {
        match evidence {
            Evidence::Known(known) => Self::Known(*known),
            Evidence::PassFail(test) => Self::PassFail { trials: test.trials, chance: test.estimate() },
            Evidence::Exposure(test) => match (&test.sample, test.stopped) {
                (_, Stopped::Failure) => Self::ToFailures { like: test.clone() },
                (Some(sample), _) if test.failures > 0.0 => Self::Life {
                    plan: CensoringPlan::behind(sample, test.stopped),
                    law: test.law(test.failures),
                    known_shape: Some(test.shape),
                },
                _ => Self::Timed { like: test.clone(), expected: test.failures },
            },
            Evidence::Life(life) => Self::Life {
                plan: CensoringPlan::behind(&life.sample, life.stopped),
                law: life.law(),
                known_shape: life.known_shape,
            },
        }
    }

    /// About how many random draws one simulation takes.
    pub fn cost(&self) -> f64 {
        if let Self::Life { plan, law, .. } = self { plan.cost(law) } else { 1.0 }
    }

    /// The evidence if a counted test shows this many failures.
    pub fn with_failures(&self, failures: f64) -> Option<Evidence> {
        match self {
            Self::Known(known) => Some(Evidence::Known(*known)),
            Self::PassFail { trials, .. } => Some(Evidence::PassFail(PassFail { trials: *trials, failures })),
            Self::Timed { like, .. } => Some(Evidence::Exposure(Exposure { failures, ..like.clone() })),
            _ => None,
        }
    }

    /// An error means that the simulated data could not be fitted.
    pub fn simulate(&self, generator: &mut Generator) -> Result<Evidence> {
        Ok(match self {
            Self::Known(known) => Evidence::Known(*known),
            &Self::PassFail { trials, chance } => {
                Evidence::PassFail(PassFail { trials, failures: random::binomial(generator, trials, chance) })
            }
            Self::Timed { like, expected } => {
                Evidence::Exposure(Exposure { failures: random::poisson(generator, *expected), ..like.clone() })
            }
            Self::ToFailures { like } => {
                let ln_total = like.ln_total + log(random::gamma(generator, like.failures) / like.failures);
                Evidence::Exposure(Exposure { ln_total, sample: None, ..like.clone() })
            }
            Self::Life { plan, law, known_shape } => {
                let (rows, stopped) = plan.simulate(law, generator);
                life::evidence(Sample::new(rows, law.model, law.axis)?, *known_shape, stopped)?
            }
        })
    }
}

#[derive(Clone, Debug)]
pub struct Planned {
    /// Its evidence is the truth, as a known value.
    pub part: Part,
    pub test: Test,
    /// The model, how many repairs are timed, their true mean, and their distribution.
    pub repair: Option<(RepairModel, usize, f64, RepairDistribution)>,
}

#[derive(Debug)]
pub struct Experiment {
    pub structure: Rc<Structure>,
    /// Sorted by name, as a model's parts are.
    pub components: Vec<Planned>,
    pub time: f64,
}

impl Design {
    /// The structure, the mission time, and what `read` makes of each component, in the order of their names.
    pub(crate) fn checked<T>(
        &self,
        read: impl Fn(&DesignComponent, usize, f64) -> Result<T>,
    ) -> Result<(Rc<Structure>, f64, Vec<T>)> {
        let time = mission_time(self.mission.as_ref())?.unwrap_or(1.0);
        let names: Vec<&str> = self.components.iter().map(|component| component.name.as_str()).collect();
        let order = check_names(&names)?;
        let read = |&index: &usize| {
            let component = &self.components[index];
            component
                .check_keys()
                .and_then(|()| read(component, index, time))
                .map_err(|error| error.in_component(index, names[index]))
        };
        let components = order.iter().map(read).collect::<Result<_>>()?;
        let sorted_names: Vec<&str> = order.iter().map(|&index| names[index]).collect();
        Ok((Rc::new(Structure::new(self.system.as_deref(), &sorted_names)?), time, components))
    }
}

impl Experiment {
    pub fn new(design: &Design) -> Result<Self> {
        let (structure, time, components) = design.checked(|component, index, time| {
            if component.data.is_some() {
                let message = "A coverage check simulates whole tests, so it cannot use `data` in hand. Remove it.";
                return Err(Error::new("conflict", "data", message));
            }
            let truth = component.truth()?;
            let repair = component
                .repair
                .as_ref()
                .map(RepairDesign::checked)
                .transpose()
                .map_err(|error| error.under("repair"))?;
            Ok(Planned {
                part: Part::new(&component.name, index, Evidence::Known(truth)),
                test: component.test(truth, time)?,
                repair,
            })
        })?;
        Ok(Self { structure, components, time })
    }

    pub fn with_parts(&self, parts: Vec<Part>) -> Model {
        Model { structure: self.structure.clone(), parts, time: self.time, import_warnings: Rc::new([]) }
    }

    /// The model in which every component is known.
    pub fn truth(&self) -> Model {
        self.with_parts(self.components.iter().map(|planned| planned.part.clone()).collect())
    }

    /// One replication's data. Each component has its own stream, keyed by its name.
    pub fn simulate(&self, seed: u64, replication: u64, with_repairs: bool) -> Result<Model> {
        let mut parts = Vec::with_capacity(self.components.len());
        for (Planned { part, test, repair }, &units) in self.components.iter().zip(&self.structure.units) {
            let mut generator = random::generator(seed, "test", random::mix(part.key, replication));
            let evidence = if units > 0.0 {
                test.simulate(&mut generator).map_err(part.error_under("data"))?
            } else {
                part.evidence.clone()
            };
            let repair = repair.filter(|_| with_repairs).map(|(model, count, _, law)| {
                Rc::new(Repair::from_times(model, &(0..count).map(|_| law.draw(&mut generator)).collect::<Vec<_>>()))
            });
            parts.push(Part { evidence, repair, ..part.clone() });
        }
        Ok(self.with_parts(parts))
    }
}

impl RepairDesign {
    fn checked(&self) -> Result<(RepairModel, usize, f64, RepairDistribution)> {
        let (model, mean) = (self.model.unwrap_or_default(), check::positive(self.mean, "mean")?);
        let count = check::whole(self.count, "count", 2.0, SIMULATED_ROWS)? as usize;
        let from_shape = check::optional(self.shape, "shape", check::positive)?.map(|shape| mean / shape.sqrt());
        let sd = self.sd.or(from_shape).or((model == RepairModel::Exponential).then_some(mean));
        let sd = check::positive(
            check::required(sd, "sd", "Enter the true standard deviation of the repair times.")?,
            "sd",
        )?;
        Ok((model, count, mean, RepairDistribution::from_moments(model, mean, sd)))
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

    pub(crate) fn truth(&self) -> Result<Known> {
        Known::new(self.reliability, self.unreliability, self.rate)
    }

    fn test(&self, truth: Known, time: f64) -> Result<Test> {
        let chance = truth.unreliability(time);
        let size =
            |value, field| check::count(check::required(value, field, "Enter the size of the test.")?, field, 1.0);
        let runs_to_failure =
            self.kind == Kind::Life || self.stopped == Some(Stopped::Failure) || self.failures.is_some();
        if (chance == 1.0 && matches!(self.kind, Kind::Exposure | Kind::Life)) || (chance == 0.0 && runs_to_failure) {
            let message = format!(
                "A true reliability of {} cannot be simulated in this test. Enter one between 0 and 1.",
                1.0 - chance
            );
            return Err(Error::new("out-of-range", "reliability", message));
        }
        let rate = if let Known::Rate(rate) = truth { rate } else { hazard(chance) / time };
        match self.kind {
            Kind::Known => Ok(Test::Known(truth)),
            Kind::PassFail => Ok(Test::PassFail { trials: size(self.trials, "trials")?, chance }),
            Kind::Exposure
                if self.failures.is_some() && (self.time.is_some() || self.stopped == Some(Stopped::Time)) =>
            {
                Err(Error::new(
                    "conflict",
                    "failures",
                    "The test stops at a `time` or at a number of `failures`. Give one.",
                ))
            }
            Kind::Exposure if runs_to_failure => {
                let failures = size(self.failures, "failures")?;
                Ok(Test::ToFailures { like: Exposure::constant_rate(log(failures / rate), failures, Stopped::Failure) })
            }
            Kind::Exposure => {
                let total =
                    check::positive(check::required(self.time, "time", "Enter the total time on test.")?, "time")?;
                check::count((rate * total).ceil(), "time", 0.0)?;
                Ok(Test::Timed {
                    like: Exposure::constant_rate(log(total), 0.0, Stopped::Time),
                    expected: rate * total,
                })
            }
            Kind::Life => self.life_test(chance, time),
        }
    }

    /// The axis of a life test, which must start before the mission ends.
    pub(crate) fn axis(&self, time: f64) -> Result<Axis> {
        let location = check::non_negative(self.location.unwrap_or(0.0), "location")?;
        if location >= time {
            return Err(Error::new(
                "out-of-range",
                "location",
                "The location is not before the mission time, so nothing can fail. Lower it.",
            ));
        }
        Ok(Axis::new(self.model.unwrap_or_default(), location))
    }

    fn life_test(&self, chance: f64, time: f64) -> Result<Test> {
        let (model, axis) = (self.model.unwrap_or_default(), self.axis(time)?);
        let shape = check::optional(self.shape, "shape", check::positive)?;
        let sigma = match (model, shape, check::optional(self.sigma, "sigma", check::positive)?) {
            (LifeModel::Exponential, None | Some(1.0), None) => 1.0,
            (LifeModel::Exponential, ..) | (_, Some(_), Some(_)) | (LifeModel::Gamma, _, Some(_)) => {
                return Err(Error::new(
                    "conflict",
                    "shape",
                    "Give `shape` or `sigma`, as the model has it. The exponential takes neither.",
                ));
            }
            (_, _, Some(sigma)) => sigma,
            (_, Some(shape), _) => model.sigma_for(shape) * if axis.is_log { 1.0 } else { time - axis.location },
            _ => check::required(
                None,
                "shape",
                "Enter the true `shape`, or `sigma` for a lognormal, normal or logistic.",
            )?,
        };
        let law = LifeDistribution::through(model, axis, sigma, time, chance);
        let known_shape = known_shape(model, self.known_shape.unwrap_or(false).then_some(1.0 / sigma))?;
        let plan = self.life_plan(axis)?;
        if !(plan.cost(&law) <= SIMULATED_ROWS && law.mu.is_finite()) {
            let message =
                "This test would record more than 100,000 failure times, too many to simulate. Use fewer units.";
            return Err(Error::new("limit", "units", message));
        }
        Ok(Test::Life { plan, law, known_shape })
    }

    fn life_plan(&self, axis: Axis) -> Result<CensoringPlan> {
        let stop_at_failure = self.stop_at_failure.map(|stop| check::count(stop, "stopAtFailure", 1.0)).transpose()?;
        let Some(cohorts) = &self.cohorts else {
            let units = check::required(self.units, "units", "Enter how many units go on test.")?;
            let cohort = CohortDesign { units, stop_at_time: self.stop_at_time, inspections: self.inspections.clone() };
            if stop_at_failure.is_some_and(|stop| stop > units) {
                return Err(Error::new(
                    "out-of-range",
                    "stopAtFailure",
                    format!("Only {units} units can fail. Stop at an earlier failure."),
                ));
            }
            return Ok(CensoringPlan {
                cohorts: vec![cohort.checked(axis, stop_at_failure.is_some())?],
                stop_at_failure,
            });
        };
        if cohorts.is_empty()
            || self.units.or(self.stop_at_time).or(stop_at_failure).is_some()
            || self.inspections.is_some()
        {
            return Err(Error::new(
                "conflict",
                "cohorts",
                "Give at least one cohort, and put the units, stops and inspections inside them.",
            ));
        }
        let checked = |(index, cohort): (usize, &CohortDesign)| {
            cohort.checked(axis, false).map_err(|error| error.under(&format!("cohorts[{index}]")))
        };
        Ok(CensoringPlan {
            cohorts: cohorts.iter().enumerate().map(checked).collect::<Result<_>>()?,
            stop_at_failure: None,
        })
    }
}

impl CohortDesign {
    fn checked(&self, axis: Axis, stops_at_failure: bool) -> Result<Cohort> {
        let position =
            |time: f64, field| Ok(axis.position(axis.location + check::positive(time - axis.location, field)?));
        let inspections = self
            .inspections
            .iter()
            .flatten()
            .map(|&time| position(time, "inspections"))
            .collect::<Result<Vec<f64>>>()?;
        let usual = inspections.last().copied().filter(|_| !stops_at_failure).unwrap_or(f64::INFINITY);
        let until = self.stop_at_time.map_or(Ok(usual), |time| position(time, "stopAtTime"))?;
        if !inspections.is_sorted_by(|a, b| a < b) || inspections.last().is_some_and(|&last| last > until) {
            return Err(Error::new(
                "out-of-range",
                "inspections",
                "List the inspection times in rising order, none after the test stops.",
            ));
        }
        Ok(Cohort { units: check::count(self.units, "units", 1.0)?, inspections, until })
    }
}
