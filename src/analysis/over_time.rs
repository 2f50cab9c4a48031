//! Reliability and its bound at other times than the mission's.

use crate::error::{Error, Result, Warning, quote};
use crate::methods::{Method, Run};
use crate::numeric::roots;
use crate::record::record;
use crate::study::{Model, extrapolation};
use libm::{exp, log};
use macro_rules_attribute::apply;

/// The curve runs to twice the mission time, with this many steps to the mission.
const STEPS: u32 = 12;
/// A life is searched for within e^±this of the mission time.
const REACH: f64 = 60.0;

/// The bound holds at each time on its own, not for the whole curve at once.
#[apply(record)]
pub struct CurvePoint {
    pub time: f64,
    pub estimate: f64,
    pub lower: f64,
}

/// When reliability falls to a given value. A time is 0 if it starts below that, and absent if it never gets there.
#[apply(record)]
pub struct LifeBound {
    pub reliability: f64,
    pub estimate: Option<f64>,
    pub lower: Option<f64>,
}

fn upper_at(model: &Model, method: &dyn Method, run: &Run, time: f64) -> Result<f64> {
    method.fit(&model.at(time), run)?.upper(run.confidence)
}

/// `at_mission` is the headline bound, which the curve must pass through.
pub fn curve(model: &Model, method: &dyn Method, run: &Run, at_mission: f64) -> Result<Vec<CurvePoint>> {
    let is_constant = !model.used().any(|part| part.evidence.depends_on_time());
    let mut points = Vec::new();
    for step in 0..=2 * STEPS {
        let time = model.time * if step == 0 { 1e-3 } else { f64::from(step) / f64::from(STEPS) };
        let upper = match if is_constant || step == STEPS { Ok(at_mission) } else { upper_at(model, method, run, time) }
        {
            // A method that needs spread has none before anything can fail.
            Err(error) if error.code == "not-applicable" => continue,
            upper => upper?,
        };
        points.push(CurvePoint { time, estimate: 1.0 - model.at(time).estimate(), lower: 1.0 - upper });
    }
    Ok(points)
}

pub fn life(model: &Model, method: &dyn Method, run: &Run, reliability: f64) -> Result<LifeBound> {
    let estimate = crossing(model.time, 1.0 - reliability, 1e-10, |time| Ok(model.at(time).estimate()))?;
    let start = estimate.filter(|&time| time > 0.0).unwrap_or(model.time);
    let lower = crossing(start, 1.0 - reliability, 1e-7, |time| upper_at(model, method, run, time))?;
    Ok(LifeBound { reliability, estimate, lower })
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
    let constant = model.warning_about(
        "constant-over-time",
        |part| !part.evidence.depends_on_time(),
        |names| format!("The data of {names} is for one mission and has no time in it, so the curve and the life hold it constant."),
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
    constant.into_iter().chain(far).collect()
}
