//! Reliability and its bound at other times than the mission's.

use super::levels::AtMission;
use crate::error::{Error, Result, Warning, quote};
use crate::life::{hazard, unreliability};
use crate::methods::{Method, Run};
use crate::numeric::roots;
use crate::record::record;
use crate::study::{Model, Part, extrapolation};
use libm::{exp, log};
use macro_rules_attribute::apply;

/// The curve runs to twice the mission time, with this many steps to the mission.
const STEPS: u32 = 12;
/// As a share of the mission. At time 0 most methods have no answer.
const FIRST_POINT: f64 = 1e-3;
/// A life is searched for within e^±this of the mission time.
const REACH: f64 = 60.0;
/// In ln t. Each step of the search for a bound is a whole simulation.
const ESTIMATE_TOLERANCE: f64 = 1e-10;
const BOUND_TOLERANCE: f64 = 1e-7;

/// The bound holds at each time on its own, not for the whole curve at once.
#[apply(record)]
pub struct CurvePoint {
    pub time: f64,
    pub estimate: f64,
    pub lower: f64,
}

/// When reliability falls to a given value. A time is 0 if it starts below that, and absent if it never gets there, or not
/// before the last phase ends.
#[apply(record)]
pub struct LifeBound {
    pub reliability: f64,
    pub estimate: Option<f64>,
    pub lower: Option<f64>,
}

/// A method's bound at any time. Each time evaluates the same drawn life distributions.
pub struct BoundOverTime<'a> {
    model: &'a Model,
    method: &'a Method,
    run: &'a Run<'a>,
    /// The headline bound on unreliability.
    at_mission: f64,
    /// Scales the cumulative hazard so that the bound passes through the headline. It is 1 unless `run` has only the
    /// first of the headline's draws.
    hazard_factor: f64,
    /// For the estimate and for the bound, where blocks were tested.
    with_tests: Option<[AtMission; 2]>,
}

impl<'a> BoundOverTime<'a> {
    /// `headline` is the estimate of the mission's unreliability, and its bound. `None` if nothing speaks for other times.
    pub fn new(
        model: &'a Model,
        method: &'a Method,
        run: &'a Run<'a>,
        headline: [f64; 2],
        draws: usize,
    ) -> Result<Option<Self>> {
        let [estimate, at_mission] = headline;
        let mut bound = Self { model, method, run, at_mission, hazard_factor: 1.0, with_tests: None };
        if model.tests.is_some() {
            let parts = match bound.upper(model.time) {
                _ if model.has_untested() => return Ok(None),
                Err(error) if error.code == "not-applicable" => return Ok(None),
                parts => parts?,
            };
            bound.with_tests =
                Some([AtMission { both: estimate, parts: model.estimate() }, AtMission { both: at_mission, parts }]);
        } else if run.draws < Some(draws) {
            let factor = hazard(at_mission) / hazard(bound.upper(model.time)?);
            // A bound of 0 or 1 is the same for any number of draws.
            bound.hazard_factor = if factor.is_normal() { factor } else { 1.0 };
        }
        Ok(Some(bound))
    }

    fn estimate(&self, time: f64) -> Result<f64> {
        let parts = self.model.at(time)?.estimate();
        Ok(self.with_tests.map_or(parts, |[mission, _]| mission.at_other_time(parts, time > self.model.time)))
    }

    fn upper(&self, time: f64) -> Result<f64> {
        let upper = (self.method.fit)(&self.model.at(time)?, self.run)?.upper(self.run.confidence)?;
        Ok(match self.with_tests {
            Some([_, mission]) => mission.at_other_time(upper, time > self.model.time),
            None if self.hazard_factor == 1.0 => upper,
            None => unreliability(self.hazard_factor * hazard(upper)),
        })
    }

    /// With phases the curve ends with the mission, and has a point on either side of each change.
    fn times(&self) -> Vec<f64> {
        let (ends, mission) = (self.model.structure.phase_ends(), self.model.time);
        if ends.is_empty() {
            let share = |step| if step == 0 { FIRST_POINT } else { f64::from(step) / f64::from(STEPS) };
            return (0..=2 * STEPS).map(|step| mission * share(step)).collect();
        }
        let of_phase = |(start, &end): (f64, &f64)| {
            let steps = (f64::from(2 * STEPS) * (end - start) / mission).round().max(1.0);
            let within = (1..steps as u32).map(move |step| start + (end - start) * f64::from(step) / steps);
            [start + FIRST_POINT * (end - start)].into_iter().chain(within).chain([end])
        };
        [0.0].iter().chain(ends).copied().zip(ends).flat_map(of_phase).collect()
    }

    pub fn curve(&self) -> Result<Vec<CurvePoint>> {
        let is_constant = self.model.structure.phase_ends().is_empty()
            && !self.model.used().any(|part| part.evidence.depends_on_time());
        let mut points = Vec::new();
        for time in self.times() {
            let upper =
                match if is_constant || time == self.model.time { Ok(self.at_mission) } else { self.upper(time) } {
                    // A method that needs spread has none before anything can fail.
                    Err(error) if error.code == "not-applicable" => continue,
                    upper => upper?,
                };
            points.push(CurvePoint { time, estimate: 1.0 - self.estimate(time)?, lower: 1.0 - upper });
        }
        Ok(points)
    }

    pub fn life(&self, reliability: f64) -> Result<LifeBound> {
        let (model, target) = (self.model, 1.0 - reliability);
        let estimate = crossing(model.time, target, ESTIMATE_TOLERANCE, |time| self.estimate(time))?;
        let start = estimate.filter(|&time| time > 0.0).unwrap_or(model.time);
        Ok(LifeBound {
            reliability,
            estimate,
            lower: crossing(start, target, BOUND_TOLERANCE, |time| self.upper(time))?,
        })
    }
}

/// The time at which a rising unreliability reaches `target`.
fn crossing(
    start: f64,
    target: f64,
    tolerance: f64,
    unreliability: impl Fn(f64) -> Result<f64>,
) -> Result<Option<f64>> {
    let mut near = (0.0_f64, unreliability(start)? - target);
    let mut stride: f64 = if near.1 < 0.0 { 0.5 } else { -0.5 };
    while near.0.abs() < REACH {
        let far = (near.0 + stride, unreliability(start * exp(near.0 + stride))? - target);
        if (far.1 < 0.0) != (near.1 < 0.0) {
            let miss = |ln_ratio: f64| unreliability(start * exp(ln_ratio)).map_or(f64::NAN, |value| value - target);
            let ln_ratio =
                roots::between(miss, near, far, tolerance).ok_or_else(|| Error::not_converged("the life"))?;
            return Ok(Some(exp(log(start) + ln_ratio)));
        }
        (near, stride) = (far, 2.0 * stride);
    }
    Ok((stride < 0.0).then_some(0.0))
}

pub fn warnings(model: &Model, life: Option<&LifeBound>) -> Vec<Warning> {
    let switches = || (0..model.parts.len()).filter(|&component| model.structure.is_only_a_switch(component));
    let is_switch = |part: &Part| switches().any(|switch| model.parts[switch].index == part.index);
    let constant = model.warning_about(
        "constant-over-time",
        |part| !part.evidence.depends_on_time() && !part.evidence.is_untested() && !is_switch(part),
        |names| format!("The data of {names} is for one mission, whatever its length. The curve and the B life take that reliability as the same at all times."),
    );
    let far = life.and_then(|life| life.lower).filter(|&time| time > model.time).and_then(|time| {
        let part = model
            .used()
            .find(|part| part.evidence.sample().is_some_and(|sample| extrapolation(sample, time).is_some()))?;
        Some(Warning::new(
            "life-extrapolation",
            format!("The bound on life lies far outside the data of {}.", quote(&part.name)),
        ))
    });
    let is_outlasted = !model.structure.phase_ends().is_empty() && life.is_some_and(|life| life.estimate.is_none());
    let outlasted = is_outlasted.then(|| {
        Warning::new(
            "life-beyond-phases",
            "There is no estimate of the B life, since the last phase ends before reliability falls that far.",
        )
    });
    let tests = model.tests.as_ref().map(|_| {
        let message = "The tests of blocks are for one mission. At other times the curve and the B life follow the components' own \
                       evidence, joined to the answer at the mission time. There are none if a component has no evidence.";
        Warning::new("tests-at-mission", message)
    });
    constant.into_iter().chain(far).chain(outlasted).chain(tests).collect()
}
