//! A life test as a design stores it.

use super::data::{LifeData, known_shape};
use super::evidence::LifeTest;
use super::sizing::{MoreLives, TestTime};
use crate::check;
use crate::error::{Error, Result};
use crate::evidence::kind::{FromData, KindDesign, UNSEEN_FAILURES, cannot_simulate, rounded_time};
use crate::evidence::sizing::{PlannedEvidence, unlike_data_in_hand};
use crate::evidence::{Evidence, Exposure, Known, PlanningTerms, SIMULATED_ROWS, Test, TrueLife};
use crate::life::{Axis, CensoringPlan, Cohort, FROM_NEW, Fit, LifeDistribution, LifeModel, Stopped, unreliability};
use crate::record::record;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A truth that is stated at the mission time must give its life back to this share of σ.
const RESTATED: f64 = 1e-3;

#[apply(record)]
#[non_exhaustive]
pub struct LifeDesign {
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
    /// Planning a life test: the cost of each unit of time that the test runs.
    pub time_cost: Option<f64>,
    /// Planning a life test: the longest it may run.
    pub max_time: Option<f64>,
}

#[apply(record)]
#[non_exhaustive]
pub struct CohortDesign {
    pub units: f64,
    /// The age at which watching begins. The `units` are those still working then.
    pub from: Option<f64>,
    pub stop_at_time: Option<f64>,
    pub inspections: Option<Vec<f64>>,
}

impl KindDesign for LifeDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let truth = self.true_distribution(truth, time)?;
        let known_shape = known_shape(truth.model, self.known_shape.unwrap_or(false).then_some(1.0 / truth.sigma))?;
        Ok(Rc::new(LifeTest::new(self.plan_for(&truth)?, truth, known_shape)))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        Ok(Some(TrueLife::Distribution(self.true_distribution(truth, time)?)))
    }

    fn set_shape(&mut self, life: &LifeDistribution) {
        (self.shape, self.sigma) = self.shape_of(life);
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        let start = terms.in_hand.clone().map_or_else(|| self.empty_test(terms.time), Ok)?;
        let exposure = start.exposure();
        let is_alike = match exposure {
            Some(_) if terms.in_hand.is_none() => true,
            Some(test) => self.shape.is_none_or(|shape| shape == test.shape) && test.location < terms.time,
            None => start.sample().is_some() && self.shape.is_none(),
        };
        if !is_alike {
            return Err(unlike_data_in_hand());
        }
        let mission = terms.time - exposure.map_or(0.0, |test| test.location);
        let past_location = |value: Option<f64>, field| {
            value.map(|value| check::positive(value - (terms.time - mission), field)).transpose()
        };
        let test_time = TestTime {
            price: check::non_negative(self.time_cost.unwrap_or(0.0), "timeCost")?,
            fixed: past_location(self.stop_at_time, "stopAtTime")?,
            longest: past_location(self.max_time, "maxTime")?,
        };
        // A sample with a fitted shape stays as it is.
        Ok(PlannedEvidence { start, size: exposure.map(|test| Rc::new(MoreLives::new(test, terms, test_time)) as _) })
    }

    fn has_size(&self) -> bool {
        self.units.is_some()
    }
}

fn unusable() -> Error {
    let message = "Its fitted reliability at the mission time is exactly 0 or 1, so no test can be simulated from it. Change the mission time.";
    Error::new("out-of-range", "", message)
}

/// The life to simulate from, and the same as a design states it at `time`.
pub fn fitted_truth(fitted: &dyn Evidence, time: f64) -> Result<(LifeDistribution, Known)> {
    let (truth, chance) = match fitted.exposure() {
        Some(test) => {
            let failures = test.failures.max(UNSEEN_FAILURES);
            (test.expecting(failures), unreliability(failures * test.share_used(time)))
        }
        None => (fitted.lifetime().ok_or_else(unusable)?.distribution(), fitted.estimate(time)),
    };
    let known = Known::of_hazard(truth.hazard_at_position(truth.axis.position(time)), chance, time);
    let restated = LifeDistribution::through_hazard(truth.model, truth.axis, truth.sigma, time, known.hazard(time));
    // Some models' quantiles do not reach a reliability that underflows.
    if !(restated.mu.is_finite() && (restated.mu - truth.mu).abs() < RESTATED * truth.sigma) {
        return Err(unusable());
    }
    Ok((truth, known))
}

impl FromData<LifeData> for LifeDesign {
    fn repeating(_: &LifeData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let (sample, lifetime) = fitted.sample().zip(fitted.lifetime()).ok_or_else(unusable)?;
        let (truth, known) = fitted_truth(fitted, time)?;
        let plan = CensoringPlan::behind(sample, if lifetime.is_counted() { Stopped::Time } else { Stopped::Failure });
        Ok((written(&plan, &truth, !lifetime.has_free_shape()), known))
    }

    fn continuing(fitted: &dyn Evidence) -> Option<Self> {
        let location = Some(fitted.sample()?.axis.location).filter(|&location| location > 0.0);
        Some(Self { shape: fitted.exposure().map(|test| test.shape), location, ..Self::default() })
    }
}

impl LifeDesign {
    /// The `shape` and `sigma` that state this life, in whichever of them the design uses.
    pub(in crate::kinds) fn shape_of(&self, life: &LifeDistribution) -> (Option<f64>, Option<f64>) {
        let Fit { shape, sigma, .. } = life.parameters();
        if self.sigma.is_some() || shape.is_none() { (None, sigma) } else { (shape, None) }
    }

    fn empty_test(&self, time: f64) -> Result<Rc<dyn Evidence>> {
        let model = self.model.unwrap_or_default();
        let shape = match model {
            LifeModel::Exponential => Some(1.0),
            LifeModel::Weibull => self.shape,
            _ => None,
        };
        let remedy = "A life test can be planned only for a Weibull with a known shape, or an exponential.";
        let shape = check::positive(check::required(shape, "shape", remedy)?, "shape")?;
        let empty = Exposure::constant_rate(f64::NEG_INFINITY, 0.0, Stopped::Time);
        Ok(Rc::new(Exposure { model, shape, location: self.axis(time)?.location, ..empty }))
    }

    /// The axis of a life test, which must start before the mission ends.
    fn axis(&self, time: f64) -> Result<Axis> {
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

    pub(in crate::kinds) fn true_distribution(&self, truth: Known, time: f64) -> Result<LifeDistribution> {
        let hazard = truth.hazard(time);
        if hazard == 0.0 || hazard.is_infinite() {
            return Err(cannot_simulate(truth.unreliability(time)));
        }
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
        Ok(LifeDistribution::through_hazard(model, axis, sigma, time, hazard))
    }

    pub(in crate::kinds) fn plan_for(&self, truth: &LifeDistribution) -> Result<CensoringPlan> {
        let plan = self.censoring_plan(truth.axis)?;
        if !(plan.cost(truth) <= SIMULATED_ROWS && truth.mu.is_finite()) {
            let message =
                "This test would record more than 100,000 failure times, too many to simulate. Use fewer units.";
            return Err(Error::new("limit", "units", message));
        }
        Ok(plan)
    }

    fn censoring_plan(&self, axis: Axis) -> Result<CensoringPlan> {
        let stop_at_failure = self.stop_at_failure.map(|stop| check::count(stop, "stopAtFailure", 1.0)).transpose()?;
        let check_stop = |cohort: &CohortDesign| {
            if stop_at_failure.is_some_and(|stop| stop > cohort.units) {
                let message = format!("Only {} units can fail. Stop at an earlier failure.", cohort.units);
                return Err(Error::new("out-of-range", "stopAtFailure", message));
            }
            Ok(())
        };
        let Some(cohorts) = &self.cohorts else {
            let units = check::required(self.units, "units", "Enter how many units go on test.")?;
            let cohort = CohortDesign {
                units,
                from: None,
                stop_at_time: self.stop_at_time,
                inspections: self.inspections.clone(),
            };
            check_stop(&cohort)?;
            return Ok(CensoringPlan {
                cohorts: vec![cohort.checked(axis, stop_at_failure.is_some())?],
                stop_at_failure,
            });
        };
        if cohorts.is_empty()
            || self.units.or(self.stop_at_time).or(stop_at_failure.filter(|_| cohorts.len() > 1)).is_some()
            || self.inspections.is_some()
        {
            return Err(Error::new(
                "conflict",
                "cohorts",
                "Give at least one cohort, and put the units, stops and inspections inside them.",
            ));
        }
        check_stop(&cohorts[0])?;
        let checked = |(index, cohort): (usize, &CohortDesign)| {
            cohort.checked(axis, stop_at_failure.is_some()).map_err(|error| error.under(&format!("cohorts[{index}]")))
        };
        Ok(CensoringPlan { cohorts: cohorts.iter().enumerate().map(checked).collect::<Result<_>>()?, stop_at_failure })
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
        let from = check::optional(self.from, "from", check::non_negative)?.filter(|&from| from > axis.location);
        let entry = from.map_or(FROM_NEW, |from| axis.position(from));
        if from.is_some() && (entry >= until || !inspections.is_empty()) {
            let message = "A cohort with an entry age takes no inspections, and must stop at a later age. Correct it.";
            return Err(Error::new("conflict", "from", message));
        }
        Ok(Cohort { units: check::count(self.units, "units", 1.0)?, entry, inspections, until })
    }
}

/// Its model and shape, with no test.
pub fn written_truth(distribution: &LifeDistribution, is_shape_known: bool) -> LifeDesign {
    let (parameters, is_exponential) = (distribution.parameters(), distribution.model == LifeModel::Exponential);
    LifeDesign {
        model: Some(distribution.model),
        shape: parameters.shape.filter(|_| !is_exponential),
        sigma: parameters.sigma.filter(|_| parameters.shape.is_none()),
        known_shape: (is_shape_known && !is_exponential).then_some(true),
        location: Some(distribution.axis.location).filter(|&location| location > 0.0),
        ..LifeDesign::default()
    }
}

pub fn written(plan: &CensoringPlan, distribution: &LifeDistribution, is_shape_known: bool) -> LifeDesign {
    let time = |&position: &f64| position.is_finite().then(|| rounded_time(distribution.axis.time(position)));
    let cohort = |Cohort { units, entry, inspections, until }: &Cohort| CohortDesign {
        units: *units,
        from: time(entry),
        stop_at_time: time(until),
        inspections: (!inspections.is_empty()).then(|| inspections.iter().filter_map(time).collect()),
    };
    let design = LifeDesign { stop_at_failure: plan.stop_at_failure, ..written_truth(distribution, is_shape_known) };
    match &plan.cohorts[..] {
        [only] if only.entry == FROM_NEW => {
            let CohortDesign { units, stop_at_time, inspections, .. } = cohort(only);
            LifeDesign { units: Some(units), stop_at_time, inspections, ..design }
        }
        several => LifeDesign { cohorts: Some(several.iter().map(cohort).collect()), ..design },
    }
}
