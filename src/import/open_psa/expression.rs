//! The numbers of an Open-PSA model, at one mission time. The formulas are those of the format's stochastic layer.

use super::model::{Model, Phase};
use super::quantity::{Course, Unit, Value};
use super::xml::{allow, allow_leaf, content, error, tag};
use crate::error::{Error, Result, quote, show};
use crate::import::question::{ask, question};
use crate::life::unreliability;
use crate::limits;
use roxmltree::Node;
use std::collections::HashMap;

/// A time within this share of a test's is that test's, whatever a division leaves.
const AT_TEST: f64 = 1e-12;

/// How the file is read where programs differ.
#[derive(Clone, Copy)]
pub struct Dialect {
    /// Whether a histogram's bins hold weights.
    pub has_weights: Option<bool>,
    /// Whether a lognormal's two numbers are of its logarithm.
    pub has_log_moments: Option<bool>,
    /// The hours in the unit of a time or rate that declares none, beside one in years.
    pub base: Option<f64>,
}

/// The time since the last test. At a test it is the whole period, as in SCRAM, since the test has not yet found anything.
fn untested_for(period: f64, first: f64, time: f64) -> f64 {
    let since = (time - first) % period;
    match time - first {
        after if after <= AT_TEST * time => time,
        _ if since <= AT_TEST * time => period,
        _ => since,
    }
}

/// What an element's numbers must be, if they are not.
fn unmet_condition(kind: &str, numbers: &[f64]) -> Option<&'static str> {
    let are_sizes = numbers.iter().all(|&number| number >= 0.0);
    let (holds, condition) = match (kind, numbers) {
        ("uniform-deviate", [low, high]) => (low <= high, "its lower limit first"),
        ("normal-deviate", &[_, deviation]) => (deviation >= 0.0, "a standard deviation that is not negative"),
        ("lognormal-deviate", &[_, spread]) => (spread > 0.0, "a second number above 0"),
        ("lognormal-deviate", &[mean, factor, level]) => (
            mean >= 0.0 && factor >= 1.0 && level > 0.0 && level < 1.0,
            "a mean, an error factor of 1 or more, and a level from 0 to 1",
        ),
        ("gamma-deviate" | "beta-deviate", &[first, second]) => (first > 0.0 && second > 0.0, "two numbers above 0"),
        ("Weibull", &[scale, shape, ..]) => {
            (are_sizes && scale > 0.0 && shape > 0.0, "a scale and a shape above 0, and no negative time")
        }
        ("periodic-test", &[_, period, _, _]) => {
            (are_sizes && period > 0.0, "a period above 0, and no negative rate or time")
        }
        ("GLM" | "exponential", &[on_demand, _, _, _]) => {
            (are_sizes && on_demand <= 1.0, "a probability, and no negative rate or time")
        }
        ("exponential", _) => (are_sizes, "no negative rate or time"),
        _ => return None,
    };
    (!holds).then_some(condition)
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
        ("gamma-deviate", [shape, scale]) => shape * scale,
        ("beta-deviate", [alpha, beta]) => alpha / (alpha + beta),
        _ => return None,
    })
}

/// Operations on plain numbers, and on times and rates in one unit.
fn in_base(kind: &str, numbers: &[f64]) -> Option<f64> {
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
        ("exponential", &[rate, time]) => unreliability(rate * time),
        ("Weibull", &[scale, shape, shift, time]) => unreliability(libm::pow((time - shift).max(0.0) / scale, shape)),
        ("GLM" | "exponential", &[on_demand, 0.0, 0.0, _]) => on_demand,
        ("GLM" | "exponential", &[on_demand, rate, repair, time]) => {
            on_demand + (rate / (rate + repair) - on_demand) * unreliability((rate + repair) * time)
        }
        ("periodic-test", &[rate, period, first, time]) => unreliability(rate * untested_for(period, first, time)),
        _ => return None,
    })
}

pub struct Evaluator<'a> {
    model: &'a Model<'a>,
    phase: Option<&'a Phase<'a>>,
    /// In hours.
    time: f64,
    dialect: Dialect,
    parameters: HashMap<usize, Value<'a>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model<'a>, phase: Option<&'a Phase<'a>>, time: f64, dialect: Dialect) -> Self {
        Self { model, phase, time, dialect, parameters: HashMap::new() }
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
                let (unit, course) = (Some(Unit::HOURS), Course::Proportional);
                Value { unit, course, timed_by: Some(kind), ..Value::plain(self.time) }.declared(node, true)
            }
            "parameter" => {
                allow_leaf(node, &["name", "unit"])?;
                self.parameter(self.model.resolve(node, scope, true)?, depth)?.declared(node, false)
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
                    has_years: values.iter().any(|value| value.has_years),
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
        let value = self.value(body, &definition.scope, depth + 1)?.declared(definition.node, is_alias)?;
        Ok(*self.parameters.entry(place).or_insert(value))
    }

    fn operation(&self, node: Node<'a, 'a>, values: &[Value<'a>]) -> Result<Value<'a>> {
        let (kind, base) = (tag(node), self.dialect.base.unwrap_or(1.0));
        let unit = values.iter().find_map(|value| value.unit);
        let in_unit =
            |value: &Value| value.unit.zip(unit).map_or(1.0, |(own, unit)| own.scale / unit.scale) * value.number;
        let own: Vec<f64> = values.iter().map(in_unit).collect();
        let based: Vec<f64> = values.iter().map(|value| value.in_base(base)).collect();
        if let Some(condition) = unmet_condition(kind, &own) {
            return Err(error("out-of-range", node, format!("<{kind}> needs {condition}. Correct its values.")));
        }
        let with_unit = |number| Value { unit, ..Value::plain(number) };
        let value = match (kind, values) {
            ("ite" | "switch", [cases @ .., otherwise]) if cases.len() % 2 == 0 => {
                let chosen = cases.chunks(2).find(|case| case[0].number != 0.0).map_or(*otherwise, |case| case[1]);
                let is_for_good = cases.chunks(2).all(|case| case[0].course == Course::Constant);
                return Ok(if is_for_good { chosen } else { Value { course: Course::Other, ..chosen } });
            }
            ("mul" | "div", [_, ..]) => {
                let factors: Vec<_> =
                    values.iter().zip(0..).map(|(&value, place)| (value, kind == "div" && place > 0)).collect();
                Some(Value::product(&factors, base))
            }
            ("histogram", _) => self.histogram_mean(&own)?.map(with_unit),
            ("lognormal-deviate", [_, _]) => Some(with_unit(self.lognormal_mean(own[0], own[1])?)),
            _ => in_one_unit(kind, &own).map(with_unit).or(in_base(kind, &based).map(Value::plain)),
        };
        let course = Course::of(kind, &values.iter().map(|value| value.course).zip(based).collect::<Vec<_>>());
        Ok(Value { course, ..value.ok_or_else(|| unsupported(node, values.len()))? })
    }

    /// The format has no lognormal of two numbers. SCRAM's are μ and σ, but a mean and an error factor can look the same.
    fn lognormal_mean(&self, first: f64, second: f64) -> Result<f64> {
        let question = || {
            let choices = [
                ("mean", format!("A mean of {}, and its error factor", show(first))),
                ("logarithm", "The mean and standard deviation of its logarithm, as SCRAM has it".into()),
            ];
            ask(question(
                "lognormal",
                "Programs differ on a <lognormal-deviate> of two numbers. What are they?",
                choices,
            ))
        };
        let is_of_log =
            (first <= 0.0 || second < 1.0).then_some(true).or(self.dialect.has_log_moments).ok_or_else(question)?;
        Ok(if is_of_log { libm::exp(first + 0.5 * second * second) } else { first })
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
            .dialect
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
