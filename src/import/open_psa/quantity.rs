//! A number of an Open-PSA model, with its unit and the way that it changes with the mission time.

use super::xml::{error, tag};
use crate::error::{Result, quote};
use roxmltree::Node;

pub const HOURS_A_YEAR: f64 = 8_760.0;
/// Hours that are divided by more than this may have been turned into years by hand.
const BY_HAND: f64 = 1_000.0;

/// How a number follows the mission time. It is judged by the expression's form, as no few times can show it.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Course {
    #[default]
    Constant,
    Proportional,
    /// e^−H and 1 − e^−H, for this hazard H, which is proportional to the time.
    Surviving(f64),
    Failing(f64),
    Other,
}

#[derive(Clone, Copy, Default)]
pub struct Value<'a> {
    /// In its own unit.
    pub number: f64,
    /// `None` for a plain number.
    pub unit: Option<Unit>,
    pub course: Course,
    /// The outermost element that holds the mission time.
    pub timed_by: Option<&'a str>,
    pub is_deviate: bool,
    /// Whether it is declared in hours or per hour, and has been through no operation since.
    pub is_hourly: bool,
    /// Whether anything in it is declared in years or per year.
    pub has_years: bool,
}

#[derive(Clone, Copy)]
pub struct Unit {
    /// What turns the number into hours, or into a rate per hour.
    pub scale: f64,
    /// 1 for a time, and −1 for a rate.
    pub power: i32,
    /// The plain numbers that it has been multiplied by.
    factor: f64,
}

impl Unit {
    pub const HOURS: Self = Self { scale: 1.0, power: 1, factor: 1.0 };
}

fn is_near(one: f64, other: f64) -> bool {
    const SHARE: f64 = 1e-3;
    (one / other - 1.0).abs() < SHARE
}

impl Value<'_> {
    pub fn plain(number: f64) -> Self {
        Self { number, ..Self::default() }
    }

    /// With times in a unit of `base` hours, and rates per that. A plain number is taken to be in it already.
    pub fn in_base(self, base: f64) -> f64 {
        self.unit.map_or(self.number, |unit| self.number * unit.scale / base.powi(unit.power))
    }

    pub fn in_hours(self) -> f64 {
        self.in_base(1.0)
    }

    pub fn has_unit(self) -> bool {
        self.unit.is_some_and(|unit| unit.scale != 1.0 && unit.power != 0)
    }

    /// In the unit that `node` declares. One that has a unit already is converted, where that has one meaning.
    pub fn declared(self, node: Node, is_alias: bool) -> Result<Self> {
        let name = node.attribute("unit").map_or("float", str::trim);
        let (scale, power) = match name {
            "bool" | "int" | "float" => return Ok(self),
            "demands" => (1.0, 0),
            "hours" => (1.0, 1),
            "hours-1" => (1.0, -1),
            "years" => (HOURS_A_YEAR, 1),
            "years-1" => (1.0 / HOURS_A_YEAR, -1),
            "fit" => (1e-9, -1),
            other => {
                let message =
                    format!("the unit {} is not known. Use hours, hours-1, years, years-1 or fit.", quote(other));
                return Err(error("unknown-value", node, message));
            }
        };
        let (unit, has_years) = (Some(Unit { scale, power, factor: 1.0 }), self.has_years || name.starts_with("years"));
        match self.unit {
            Some(own) if !is_near(own.scale, scale) && is_alias => {
                Ok(Self { number: self.in_hours() / scale, unit, has_years, ..self })
            }
            Some(own) if !is_near(own.scale, scale) => Err(error(
                "conflict",
                node,
                format!(
                    "the unit of <{}> is not that of the value that it stands for. Give both in one unit.",
                    tag(node)
                ),
            )),
            _ => Ok(Self { unit, has_years, is_hourly: name.starts_with("hours"), ..self }),
        }
    }

    /// Each factor comes with whether it divides. A plain one that is the unit's size is the author's own conversion.
    pub fn product(factors: &[(Self, bool)], base: f64) -> Self {
        let apply =
            |product: f64, (factor, divides): (f64, bool)| if divides { product / factor } else { product * factor };
        let number = factors.iter().map(|&(value, divides)| (value.number, divides)).fold(1.0, apply);
        let plain =
            factors.iter().filter(|factor| factor.0.unit.is_none()).map(|&(value, divides)| (value.number, divides));
        let start = Unit { scale: 1.0, power: 0, factor: plain.clone().fold(1.0, apply) };
        let unit = factors.iter().filter_map(|&(value, divides)| Some((value.unit?, divides))).fold(
            None,
            |all, (own, divides)| {
                let Unit { scale, power, factor } = all.unwrap_or(start);
                let power = power.saturating_add(if divides { -own.power } else { own.power });
                Some(Unit {
                    scale: apply(scale, (own.scale, divides)),
                    power,
                    factor: apply(factor, (own.factor, divides)),
                })
            },
        );
        let converted = |unit: Unit| match unit.scale {
            1.0 if unit.factor.abs().powi(unit.power) < 1.0 / BY_HAND => Unit { scale: base.powi(unit.power), ..unit },
            scale if plain.clone().any(|factor| is_near(apply(1.0, factor), scale)) => Unit { scale: 1.0, ..unit },
            _ => unit,
        };
        Self { unit: unit.map(converted), ..Self::plain(number) }
    }
}

impl Course {
    /// Of the operation `kind` on these operands, whose numbers are all in one unit of time.
    pub fn of(kind: &str, operands: &[(Self, f64)]) -> Self {
        use Course::{Constant, Failing, Other, Proportional, Surviving};
        let timed: Vec<&(Self, f64)> = operands.iter().filter(|operand| operand.0 != Constant).collect();
        let hazard = |operand: &(Self, f64)| if let Surviving(hazard) = operand.0 { Some(hazard) } else { None };
        match (kind, operands) {
            _ if timed.is_empty() => Constant,
            ("neg" | "abs" | "add" | "sub" | "min" | "max" | "mean", _)
                if operands.iter().all(|each| each.0 == Proportional) =>
            {
                Proportional
            }
            ("mul", _) | ("div", [(Proportional, _), ..]) if matches!(timed[..], [(Proportional, _)]) => Proportional,
            ("mul", _) => operands.iter().map(hazard).sum::<Option<f64>>().map_or(Other, Surviving),
            ("exp", &[(Proportional, exponent)]) => Surviving(-exponent),
            ("pow", &[(Constant, base), (Proportional, exponent)]) => Surviving(-exponent * libm::log(base)),
            ("sub", &[(Constant, 1.0), (Surviving(hazard), _)]) => Failing(hazard),
            ("sub", &[(Constant, 1.0), (Failing(hazard), _)]) => Surviving(hazard),
            ("exponential", &[(Constant, rate), (Proportional, time)] | &[(Proportional, time), (Constant, rate)])
            | ("GLM" | "exponential", &[(Constant, 0.0), (Constant, rate), (Constant, 0.0), (Proportional, time)]) => {
                Failing(rate * time)
            }
            ("GLM" | "exponential", &[(Constant, _), (Constant, 0.0), (Constant, 0.0), _]) => Constant,
            ("Weibull", &[(Constant, scale), (Constant, 1.0), (Constant, 0.0), (Proportional, time)]) => {
                Failing(time / scale)
            }
            _ => Other,
        }
    }
}
