//! The numbers of an Open-PSA model, at one mission time. The formulas are those of the format's stochastic layer.

use super::model::{Model, Phase};
use super::xml::{allow, allow_leaf, content, error, tag};
use crate::error::{Error, Result, quote};
use crate::import::question::{ask, question};
use crate::life::unreliability;
use crate::limits;
use roxmltree::Node;
use std::collections::HashMap;

pub const HOURS_A_YEAR: f64 = 8_760.0;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// In its own unit.
    number: f64,
    /// What turns it into hours, or into a rate per hour. `None` for a plain number.
    scale: Option<f64>,
    /// The rate times the time, for an exponential's probability. It keeps digits that the probability loses.
    pub hazard: Option<f64>,
    /// The outermost element that makes it depend on the mission time.
    pub timed_by: Option<&'a str>,
    pub is_deviate: bool,
    /// Whether it is declared in hours or per hour, and has been through no operation since.
    pub is_hourly: bool,
}

impl<'a> Value<'a> {
    fn plain(number: f64) -> Self {
        Self { number, scale: None, hazard: None, timed_by: None, is_deviate: false, is_hourly: false }
    }

    pub fn in_hours(self) -> f64 {
        self.number * self.scale.unwrap_or(1.0)
    }

    pub fn has_unit(self) -> bool {
        self.scale.is_some_and(|scale| scale != 1.0)
    }
}

fn is_near(one: f64, other: f64) -> bool {
    const SHARE: f64 = 1e-3;
    (one / other - 1.0).abs() < SHARE
}

/// The value in the unit that `node` declares. One that has a unit already is converted, where that has one meaning.
fn declared<'a>(node: Node, value: Value<'a>, is_alias: bool) -> Result<Value<'a>> {
    let scale = match node.attribute("unit").map(str::trim) {
        None | Some("bool" | "int" | "float") => return Ok(value),
        Some("hours" | "hours-1" | "demands") => 1.0,
        Some("years") => HOURS_A_YEAR,
        Some("years-1") => 1.0 / HOURS_A_YEAR,
        Some("fit") => 1e-9,
        Some(other) => {
            return Err(error(
                "unknown-value",
                node,
                format!("the unit {} is not known. Use hours, hours-1, years, years-1 or fit.", quote(other)),
            ));
        }
    };
    let is_hourly = node.attribute("unit").is_some_and(|unit| unit.contains("hours"));
    match value.scale {
        Some(own) if !is_near(own, scale) && is_alias => {
            Ok(Value { number: value.in_hours() / scale, scale: Some(scale), ..value })
        }
        Some(own) if !is_near(own, scale) => Err(error(
            "conflict",
            node,
            format!("the unit of <{}> is not that of the value that it stands for. Give both in one unit.", tag(node)),
        )),
        _ => Ok(Value { scale: Some(scale), is_hourly, ..value }),
    }
}

/// A product, in which a plain factor equal to the unit's size is the author's own conversion to hours.
fn product<'a>(factors: impl Iterator<Item = (Value<'a>, bool)> + Clone) -> Value<'a> {
    let apply =
        |product: f64, (factor, divides): (f64, bool)| if divides { product / factor } else { product * factor };
    let scale = factors
        .clone()
        .filter_map(|(value, divides)| Some((value.scale?, divides)))
        .fold(None, |scale, factor| Some(apply(scale.unwrap_or(1.0), factor)));
    let converts = |scale: f64| {
        factors
            .clone()
            .any(|(value, divides)| value.scale.is_none() && is_near(apply(1.0, (value.number, divides)), scale))
    };
    let number = factors.clone().map(|(value, divides)| (value.number, divides)).fold(1.0, apply);
    Value { scale: scale.map(|scale| if converts(scale) { 1.0 } else { scale }), ..Value::plain(number) }
}

/// Operations whose result is in the unit of their operands.
fn in_one_unit(kind: &str, numbers: &[f64]) -> Option<f64> {
    Some(match (kind, numbers) {
        ("neg", [x]) => -x,
        ("abs", [x]) => x.abs(),
        ("add", [_, ..]) => numbers.iter().sum(),
        ("sub", [first, rest @ ..]) => first - rest.iter().sum::<f64>(),
        ("min", _) => numbers.iter().copied().reduce(f64::min)?,
        ("max", _) => numbers.iter().copied().reduce(f64::max)?,
        ("mean", [_, ..]) | ("uniform-deviate", [_, _]) => numbers.iter().sum::<f64>() / numbers.len() as f64,
        // The second number is a standard deviation or an error factor.
        ("normal-deviate", [mean, _]) | ("lognormal-deviate", [mean, _, _]) => *mean,
        // With no level, SCRAM takes the logarithm's mean and deviation. A positive first number could be the mean itself.
        ("lognormal-deviate", [mu, sigma]) if *mu < 0.0 => libm::exp(mu + 0.5 * sigma * sigma),
        ("gamma-deviate", [shape, scale]) => shape * scale,
        ("beta-deviate", [alpha, beta]) => alpha / (alpha + beta),
        _ => return None,
    })
}

/// Operations on plain numbers, hours and rates per hour.
fn in_hours(kind: &str, numbers: &[f64]) -> Option<f64> {
    let truth = |holds: bool| f64::from(holds);
    Some(match (kind, numbers) {
        ("pi", []) => std::f64::consts::PI,
        ("exp", &[x]) => libm::exp(x),
        ("log", &[x]) => libm::log(x),
        ("log10", &[x]) => libm::log10(x),
        ("sqrt", &[x]) => x.sqrt(),
        ("ceil", &[x]) => x.ceil(),
        ("floor", &[x]) => x.floor(),
        ("pow", &[x, y]) => libm::pow(x, y),
        ("mod", &[x, y]) => x % y,
        ("not", &[x]) => truth(x == 0.0),
        ("and", [_, ..]) => truth(numbers.iter().all(|&x| x != 0.0)),
        ("or", [_, ..]) => truth(numbers.iter().any(|&x| x != 0.0)),
        ("eq", [x, y]) => truth(x == y),
        ("df", [x, y]) => truth(x != y),
        ("lt", [x, y]) => truth(x < y),
        ("gt", [x, y]) => truth(x > y),
        ("leq", [x, y]) => truth(x <= y),
        ("geq", [x, y]) => truth(x >= y),
        ("exponential", &[rate, time]) if rate >= 0.0 && time >= 0.0 => unreliability(rate * time),
        ("Weibull", &[scale, shape, shift, time]) => unreliability(libm::pow((time - shift).max(0.0) / scale, shape)),
        ("GLM", &[on_demand, 0.0, 0.0, _]) => on_demand,
        ("GLM" | "exponential", &[on_demand, rate, repair, time]) => {
            on_demand + (rate / (rate + repair) - on_demand) * unreliability((rate + repair) * time)
        }
        ("periodic-test", &[rate, period, first, time]) => {
            unreliability(rate * if time <= first { time } else { (time - first) % period })
        }
        _ => return None,
    })
}

pub struct Evaluator<'a> {
    model: &'a Model<'a>,
    phase: Option<&'a Phase<'a>>,
    /// In hours.
    time: f64,
    /// Whether a histogram's bins hold weights, if the caller has said.
    has_weights: Option<bool>,
    parameters: HashMap<usize, Value<'a>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model<'a>, phase: Option<&'a Phase<'a>>, time: f64, has_weights: Option<bool>) -> Self {
        Self { model, phase, time, has_weights, parameters: HashMap::new() }
    }

    pub fn value(&mut self, node: Node<'a, 'a>, scope: &[&str], depth: usize) -> Result<Value<'a>> {
        if depth > limits::NESTING {
            return Err(error(
                "limit",
                node,
                "its parameters refer to each other in a loop, or more than 200 deep. Break the chain.".into(),
            ));
        }
        let kind = tag(node);
        match kind {
            "float" | "int" | "bool" | "constant" => constant(node).map(Value::plain),
            "system-mission-time" => {
                allow_leaf(node, &["unit"])?;
                declared(node, Value { scale: Some(1.0), timed_by: Some(kind), ..Value::plain(self.time) }, true)
            }
            "parameter" => {
                allow_leaf(node, &["name", "unit"])?;
                declared(node, self.parameter(self.model.resolve(node, scope, true)?, depth)?, false)
            }
            _ => {
                allow(node, &[])?;
                let is_pair = |child: &Node| [("switch", "case"), ("histogram", "bin")].contains(&(kind, tag(*child)));
                let operands = content(node)
                    .flat_map(|child| if is_pair(&child) { content(child).collect() } else { vec![child] });
                let values =
                    operands.map(|operand| self.value(operand, scope, depth + 1)).collect::<Result<Vec<_>>>()?;
                let is_deviate =
                    kind.ends_with("-deviate") || kind == "histogram" || values.iter().any(|value| value.is_deviate);
                Ok(Value {
                    is_deviate,
                    timed_by: values.iter().find_map(|value| value.timed_by).and(Some(kind)),
                    ..self.operation(node, &values)?
                })
            }
        }
    }

    fn parameter(&mut self, place: usize, depth: usize) -> Result<Value<'a>> {
        if let Some(&known) = self.parameters.get(&place) {
            return Ok(known);
        }
        let definition = &self.model.definitions[place];
        let empty = || {
            error(
                "missing-value",
                definition.node,
                format!("the parameter {} has no value. Give it one.", quote(&definition.name)),
            )
        };
        let body = self.model.body(place, self.phase)?.ok_or_else(empty)?;
        let is_alias = ["parameter", "system-mission-time"].contains(&tag(body));
        let value = declared(definition.node, self.value(body, &definition.scope, depth + 1)?, is_alias)?;
        Ok(*self.parameters.entry(place).or_insert(value))
    }

    fn operation(&self, node: Node<'a, 'a>, values: &[Value<'a>]) -> Result<Value<'a>> {
        let kind = tag(node);
        let scale = values.iter().find_map(|value| value.scale);
        let own: Vec<f64> = values
            .iter()
            .map(|value| value.scale.zip(scale).map_or(value.number, |(own, scale)| value.number * (own / scale)))
            .collect();
        let hours: Vec<f64> = values.iter().map(|value| value.in_hours()).collect();
        let value = match (kind, values) {
            ("mul" | "div", [_, ..]) => {
                Some(product(values.iter().enumerate().map(|(place, &value)| (value, kind == "div" && place > 0))))
            }
            ("ite" | "switch", [cases @ .., otherwise]) if cases.len() % 2 == 0 => {
                Some(cases.chunks(2).find(|case| case[0].number != 0.0).map_or(*otherwise, |case| case[1]))
            }
            ("histogram", _) => self.histogram_mean(&own)?.map(|mean| Value { scale, ..Value::plain(mean) }),
            ("exponential", [_, _]) => {
                in_hours(kind, &hours).map(|chance| Value { hazard: Some(hours[0] * hours[1]), ..Value::plain(chance) })
            }
            _ => in_one_unit(kind, &own)
                .map(|number| Value { scale, ..Value::plain(number) })
                .or(in_hours(kind, &hours).map(Value::plain)),
        };
        value.ok_or_else(|| unsupported(node, values.len()))
    }

    /// `numbers` is the lowest limit, then each bin's upper limit and second number.
    fn histogram_mean(&self, numbers: &[f64]) -> Result<Option<f64>> {
        if numbers.len() < 3 || numbers.len().is_multiple_of(2) {
            return Ok(None);
        }
        let lowers = [&numbers[0]].into_iter().chain(numbers[1..].iter().step_by(2));
        let bins: Vec<(f64, f64, f64)> =
            lowers.zip(numbers[1..].chunks(2)).map(|(&lower, bin)| (lower, bin[0], bin[1])).collect();
        let has_weights = self
            .has_weights
            .or(bins.iter().all(|bin| bin.1 > 1.0 && bin.2 < 1.0).then_some(false))
            .ok_or_else(|| {
                let choices =
                    [("weights", "Its weight, as SCRAM has it"), ("values", "Its value, as the format's text has it")];
                ask(question(
                    "histogram",
                    "Programs differ on <histogram>. What is the second number of each bin?",
                    choices,
                ))
            })?;
        let weighted =
            bins.iter().map(
                |&(lower, upper, second)| {
                    if has_weights { (second, 0.5 * (lower + upper)) } else { (upper - lower, second) }
                },
            );
        let (total, sum) =
            weighted.fold((0.0, 0.0), |(total, sum), (weight, value)| (total + weight, sum + weight * value));
        Ok(Some(sum / total))
    }
}

fn unsupported(node: Node, operands: usize) -> Error {
    error(
        "unsupported-element",
        node,
        format!("<{}> with these {operands} values is not supported. Write its result as a <float>.", tag(node)),
    )
}

pub fn constant(node: Node) -> Result<f64> {
    allow_leaf(node, &["value"])?;
    let text = node.attribute("value").unwrap_or_default().trim();
    let number = match (tag(node), &*text.to_lowercase()) {
        ("bool" | "constant", "true" | "1") => Some(1.0),
        ("bool" | "constant", "false" | "0") => Some(0.0),
        ("bool" | "constant", _) => None,
        _ => text.parse().ok().filter(|number: &f64| number.is_finite()),
    };
    number.ok_or_else(|| {
        error(
            "missing-value",
            node,
            format!("<{}> has the value {}, which cannot be read. Correct it.", tag(node), quote(text)),
        )
    })
}
