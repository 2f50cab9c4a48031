//! A stress, and the covariate that its relation makes of it.

use crate::check;
use crate::error::{Error, Result, quote, show};
use crate::record::{record, word};
use libm::log;
use macro_rules_attribute::apply;

/// In eV per kelvin, as the SI has defined it since 2019.
const BOLTZMANN: f64 = 8.617_333_262e-5;
const ICE_POINT: f64 = 273.15;

/// Log life changes by the stress's `coefficient` for each unit of x.
#[apply(word)]
#[non_exhaustive]
pub enum Relation {
    /// x = 1/(kT), so the coefficient is the activation energy in eV.
    #[default]
    Arrhenius,
    /// x = ln(stress), so an inverse power has a negative coefficient.
    Power,
    /// x is the stress itself.
    Exponential,
}

#[apply(record)]
#[non_exhaustive]
pub struct Stress {
    pub name: Option<String>,
    pub relation: Relation,
    /// Its level in service.
    #[serde(rename = "use")]
    pub in_use: f64,
    /// For Arrhenius, "C", "K" or "F", and °C if absent. Otherwise only a label.
    pub unit: Option<String>,
    /// Given if it is known, and then taken as certain.
    pub coefficient: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Degrees {
    Celsius,
    Kelvin,
    Fahrenheit,
}

impl Degrees {
    pub fn parse(text: &str) -> Option<Self> {
        let letters: String = text.to_lowercase().chars().filter(|letter| !"°º .".contains(*letter)).collect();
        match letters.trim_start_matches("degrees").trim_start_matches("deg") {
            "c" | "℃" | "celsius" | "centigrade" => Some(Self::Celsius),
            "k" | "kelvin" => Some(Self::Kelvin),
            "f" | "℉" | "fahrenheit" => Some(Self::Fahrenheit),
            _ => None,
        }
    }

    pub fn letter(self) -> &'static str {
        ["C", "K", "F"][self as usize]
    }

    pub fn symbol(self) -> &'static str {
        ["°C", "K", "°F"][self as usize]
    }

    fn kelvin(self, value: f64) -> f64 {
        match self {
            Self::Celsius => value + ICE_POINT,
            Self::Kelvin => value,
            Self::Fahrenheit => (value - 32.0) / 1.8 + ICE_POINT,
        }
    }

    fn of_kelvin(self, kelvin: f64) -> f64 {
        match self {
            Self::Celsius => kelvin - ICE_POINT,
            Self::Kelvin => kelvin,
            Self::Fahrenheit => (kelvin - ICE_POINT) * 1.8 + 32.0,
        }
    }
}

/// A stress, checked.
#[derive(Clone)]
pub struct StressScale {
    pub stress: Stress,
    degrees: Degrees,
    at_use: f64,
}

impl StressScale {
    pub fn all(stresses: &[Stress]) -> Result<Vec<Self>> {
        if !(1..=2).contains(&stresses.len()) {
            let message = format!("There are {} stresses. Give one or two.", stresses.len());
            return Err(Error::new("out-of-range", "stresses", message));
        }
        let checked = |(index, stress)| Self::new(stress).map_err(|error| error.under(&format!("stresses[{index}]")));
        stresses.iter().enumerate().map(checked).collect()
    }

    fn new(stress: &Stress) -> Result<Self> {
        check::optional(stress.coefficient, "coefficient", check::signed)?;
        let unknown = |unit| {
            Error::new("unknown-value", "unit", format!("`unit` is {}. Use \"C\", \"K\" or \"F\".", quote(unit)))
        };
        let degrees = match stress.unit.as_deref() {
            Some(unit) if stress.relation == Relation::Arrhenius => {
                Degrees::parse(unit).ok_or_else(|| unknown(unit))?
            }
            _ => Degrees::Celsius,
        };
        let scale = Self { stress: stress.clone(), degrees, at_use: 0.0 };
        Ok(Self { at_use: scale.covariate(stress.in_use, "use")?, ..scale })
    }

    /// Measured from its value in use.
    pub fn covariate(&self, level: f64, field: &str) -> Result<f64> {
        let refusal = |why: &str| {
            Err(Error::new("out-of-range", field, format!("The stress is {}, {why}", self.level_text(level))))
        };
        let x = match (self.stress.relation, self.degrees.kelvin(check::signed(level, field)?)) {
            (Relation::Arrhenius, kelvin) if kelvin < 1.0 => {
                return refusal("which is at or under absolute zero. Check it and its unit.");
            }
            (Relation::Arrhenius, kelvin) => 1.0 / (BOLTZMANN * kelvin),
            (Relation::Power, _) if level <= 0.0 => {
                return refusal("but a power needs one above 0. Correct it, or choose the exponential relation.");
            }
            (Relation::Power, _) => log(level),
            (Relation::Exponential, _) => level,
        };
        Ok(x - self.at_use)
    }

    pub fn level(&self, covariate: f64) -> f64 {
        let x = covariate + self.at_use;
        match self.stress.relation {
            Relation::Arrhenius => self.degrees.of_kelvin(1.0 / (BOLTZMANN * x)),
            Relation::Power => libm::exp(x),
            Relation::Exponential => x,
        }
    }

    /// 1 if the covariate rises with the stress, and −1 if it falls.
    pub fn direction(&self) -> f64 {
        if self.stress.relation == Relation::Arrhenius { -1.0 } else { 1.0 }
    }

    pub fn name(&self) -> &str {
        let usual = if self.stress.relation == Relation::Arrhenius { "temperature" } else { "stress" };
        self.stress.name.as_deref().unwrap_or(usual)
    }

    pub fn unit(&self) -> Option<&str> {
        if self.stress.relation == Relation::Arrhenius {
            Some(self.degrees.symbol())
        } else {
            self.stress.unit.as_deref()
        }
    }

    pub fn level_text(&self, level: f64) -> String {
        self.unit().map_or(show(level), |unit| format!("{} {unit}", show(level)))
    }

    /// Whether it states no unit, and its level in use would be an ordinary one in kelvin.
    pub fn may_be_kelvin(&self) -> bool {
        const ORDINARY: std::ops::Range<f64> = 250.0..430.0;
        self.stress.relation == Relation::Arrhenius
            && self.stress.unit.is_none()
            && ORDINARY.contains(&self.stress.in_use)
    }
}

/// One for each stress, from a group's `at`.
pub fn covariates(scales: &[StressScale], at: &[f64]) -> Result<Vec<f64>> {
    if at.len() != scales.len() {
        let message =
            format!("`at` has {} levels, for {} stresses. Give one for each, in their order.", at.len(), scales.len());
        return Err(Error::new("conflict", "at", message));
    }
    scales
        .iter()
        .zip(at)
        .enumerate()
        .map(|(index, (scale, &level))| scale.covariate(level, &format!("at[{index}]")))
        .collect()
}
