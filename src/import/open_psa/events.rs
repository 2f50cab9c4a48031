//! A basic or house event becomes a known chance of failure, or a known rate.

use super::expression::{Evaluator, HOURS_A_YEAR, Value};
use super::model::{Model, Phase, Sort};
use super::xml::error;
use crate::error::{FULL_DIGITS, Result, quote, significant};
use crate::import::fault_tree::known_chance;
use crate::import::question::{ask, question};
use crate::kinds::{Data, KnownData};
use crate::life::hazard;

/// An event has a constant rate if its hazard is in proportion to the time at each of these, in hours.
const TRIAL_TIMES: [f64; 3] = [1.0, 777.0, 100_003.0];
/// A probability nearer to 1 has lost its hazard's digits.
const MOST_CHANCE: f64 = 0.999;
/// Rates agree within this share, plus the rounding of 1 − e^−x.
const SAME_RATE: f64 = 1e-6;
const ROUNDING: f64 = 1e-15;
/// The digits that are left of a rate taken from a probability.
const DERIVED_DIGITS: usize = 10;

pub struct Event {
    pub data: Data,
    /// Whether it is the mean of a distribution.
    pub is_deviate: bool,
    /// Whether it changes with time, but is held at its value at the mission time.
    pub is_held: bool,
    /// Whether its probability is a parameter that is declared as a time or a rate.
    pub is_hourly: bool,
}

pub struct Events<'a> {
    model: &'a Model<'a>,
    phase: Option<&'a Phase<'a>>,
    trials: [Evaluator<'a>; 3],
    /// At the mission time, if the caller gave one.
    mission: Option<Evaluator<'a>>,
}

fn constant_rate(values: [Value; 3]) -> Option<f64> {
    let rate = |(value, time): (&Value, f64)| {
        Some(value.hazard.or((value.in_hours() < MOST_CHANCE).then(|| hazard(value.in_hours())))? / time)
    };
    let rates: Vec<f64> = values.iter().zip(TRIAL_TIMES).filter_map(rate).collect();
    let kept = *(if values[0].hazard.is_some() { rates.first() } else { rates.last() })?;
    let is_constant = rates.len() > 1 && rates.iter().all(|rate| (rate - kept).abs() <= SAME_RATE * kept + ROUNDING);
    is_constant.then(|| significant(kept, if values[0].hazard.is_some() { FULL_DIGITS } else { DERIVED_DIGITS }))
}

impl<'a> Events<'a> {
    pub fn new(
        model: &'a Model<'a>,
        phase: Option<&'a Phase<'a>>,
        mission_time: Option<f64>,
        has_weights: Option<bool>,
    ) -> Self {
        let at = |time: f64| Evaluator::new(model, phase, time, has_weights);
        Self { model, phase, trials: TRIAL_TIMES.map(at), mission: mission_time.map(at) }
    }

    /// For what does not depend on time.
    pub fn evaluator(&mut self) -> &mut Evaluator<'a> {
        &mut self.trials[0]
    }

    /// Its probability is multiplied by `factor`.
    pub fn event(&mut self, place: usize, factor: f64) -> Result<Event> {
        let definition = &self.model.definitions[place];
        let name = quote(&definition.name);
        let no_probability = || {
            error(
                "missing-value",
                definition.node,
                format!("the event {name} needs a probability from 0 to 1, such as a <float> or an <exponential>."),
            )
        };
        let body = match self.model.body(place, self.phase)? {
            Some(body) => body,
            None if definition.sort == Sort::HouseEvent => {
                return Ok(Event { data: known_chance(0.0), is_deviate: false, is_held: false, is_hourly: false });
            }
            None => return Err(no_probability()),
        };
        let at = |evaluator: &mut Evaluator<'a>| {
            let value = evaluator.value(body, &definition.scope, 0)?;
            if value.has_unit() || value.in_hours().is_nan() || value.in_hours() < 0.0 {
                Err(no_probability())
            } else {
                Ok(value)
            }
        };
        let first = at(&mut self.trials[0])?;
        let event = |data: Data, is_held: bool| Event {
            data,
            is_deviate: first.is_deviate,
            is_held,
            is_hourly: first.is_hourly,
        };
        let chance = |value: Value| {
            if factor * value.in_hours() <= 1.0 {
                Ok(known_chance(factor * value.in_hours()))
            } else {
                Err(no_probability())
            }
        };
        let Some(element) = first.timed_by else { return Ok(event(chance(first)?, false)) };
        match (constant_rate([first, at(&mut self.trials[1])?, at(&mut self.trials[2])?]), &mut self.mission) {
            (Some(rate), _) if factor == 1.0 => {
                Ok(event(Data::Known(KnownData { reliability: None, unreliability: None, rate: Some(rate) }), false))
            }
            (_, Some(mission)) => Ok(event(chance(at(mission)?)?, true)),
            (_, None) => {
                let prompt = format!(
                    "The event {name} uses <{element}>, which a study can hold only as its probability at one time. What is the mission time, in hours?"
                );
                Err(ask(question(
                    "missionTime",
                    prompt,
                    [(HOURS_A_YEAR.to_string(), "A year, which is the format's default")],
                )))
            }
        }
    }
}
