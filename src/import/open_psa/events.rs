//! A basic or house event becomes a known chance of failure, or a known rate.

use super::expression::{Dialect, Evaluator};
use super::model::{Model, Phase, Sort};
use super::quantity::{Course, HOURS_A_YEAR, Value};
use super::xml::error;
use crate::error::{Error, FULL_DIGITS, Result, quote, significant};
use crate::import::fault_tree::known_chance;
use crate::import::question::{ask, question};
use crate::kinds::{Data, KnownData};

/// Two readings of an event are one if they agree within this share.
const SAME: f64 = 1e-9;

#[derive(Default)]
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
    /// In hours, if the caller gave one.
    mission_time: Option<f64>,
    evaluator: Evaluator<'a>,
    /// With plain numbers in years, unless the caller has said which they are in.
    in_years: Option<Evaluator<'a>>,
}

impl Event {
    fn agrees_with(&self, other: &Self) -> bool {
        let figure = |event: &Self| match event.data {
            Data::Known(KnownData { reliability, unreliability, rate }) => {
                rate.or(unreliability).or(reliability.map(|value| 1.0 - value))
            }
            _ => None,
        };
        figure(self).zip(figure(other)).is_some_and(|(own, other)| (own - other).abs() <= SAME * own)
    }
}

impl<'a> Events<'a> {
    pub fn new(
        model: &'a Model<'a>,
        phase: Option<&'a Phase<'a>>,
        mission_time: Option<f64>,
        dialect: Dialect,
    ) -> Self {
        let with = |base| Evaluator::new(model, phase, mission_time.unwrap_or(1.0), Dialect { base, ..dialect });
        let in_years = dialect.base.is_none().then(|| with(Some(HOURS_A_YEAR)));
        Self { model, phase, mission_time, evaluator: with(dialect.base), in_years }
    }

    /// For what does not depend on time.
    pub fn evaluator(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }

    /// Its probability is multiplied by `factor`. Beside years, it must not matter which unit the plain numbers are in.
    pub fn event(&mut self, place: usize, factor: f64) -> Result<Event> {
        let definition = &self.model.definitions[place];
        let (name, mission_time) = (quote(&definition.name), self.mission_time);
        let no_probability = || {
            let message =
                format!("the event {name} needs a probability from 0 to 1, such as a <float> or an <exponential>.");
            error("missing-value", definition.node, message)
        };
        let body = match self.model.body(place, self.phase)? {
            Some(body) => body,
            None if definition.sort == Sort::HouseEvent => {
                return Ok(Event { data: known_chance(0.0), ..Event::default() });
            }
            None => return Err(no_probability()),
        };
        let event_of = |value: Value| {
            let (chance, is_held) = (factor * value.in_hours(), value.course != Course::Constant);
            let event = Event { is_deviate: value.is_deviate, is_hourly: value.is_hourly, ..Event::default() };
            match (value.course, value.timed_by) {
                (Course::Failing(hazard), _) if factor == 1.0 && hazard >= 0.0 && hazard.is_finite() => {
                    let rate = Some(significant(hazard / mission_time.unwrap_or(1.0), FULL_DIGITS));
                    Ok(Event { data: Data::Known(KnownData { rate, ..KnownData::default() }), ..event })
                }
                (_, Some(element)) if is_held && mission_time.is_none() => Err(which_time(&name, element)),
                _ if value.has_unit() || !(0.0..=1.0).contains(&chance) => Err(no_probability()),
                _ => Ok(Event { data: known_chance(chance), is_held, ..event }),
            }
        };
        let value = self.evaluator.value(body, &definition.scope, 0)?;
        let in_years = self.in_years.as_mut().filter(|_| value.has_years);
        match (event_of(value), in_years.map(|years| years.value(body, &definition.scope, 0).and_then(event_of))) {
            (in_hours, Some(Ok(other))) if !in_hours.as_ref().is_ok_and(|event| event.agrees_with(&other)) => {
                Err(which_unit(&name))
            }
            (event, _) => event,
        }
    }
}

fn which_time(name: &str, element: &str) -> Error {
    let prompt = format!(
        "The event {name} uses <{element}>, which a study can hold only as its probability at one time. What is the mission time, in hours?"
    );
    ask(question("missionTime", prompt, [(HOURS_A_YEAR.to_string(), "A year, which is the format's default")]))
}

fn which_unit(name: &str) -> Error {
    let prompt =
        format!("The event {name} has a value in years, beside a time or rate that declares no unit. What is that in?");
    ask(question("undeclaredUnit", prompt, [("years", "Years, or per year"), ("hours", "Hours, or per hour")]))
}
