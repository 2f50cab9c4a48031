//! Life tests at raised stresses, and of units that were old when watching began.

use super::dice::{Dice, Range};
use serde_json::{Value, json};

/// From use to the lowest level, in spans of the levels.
const EXTRAPOLATIONS: Range = (0.05, 4.0);
/// The log of the hazard at the highest level over that at the lowest.
const LN_HAZARD_RATIOS: Range = (0.5, 6.0);
/// The units at each higher level, over those at the lowest.
const UNIT_RATIOS: Range = (0.1, 2.0);
/// The cumulative hazard of the oldest units at their entry, and the youngest's as a share of it.
const ENTRY_HAZARDS: Range = (0.01, 3.0);
const YOUNGEST: Range = (0.01, 1.0);
const COHORTS: u32 = 5;

#[derive(Clone, Copy)]
pub struct Acceleration {
    levels: u32,
    extrapolation: f64,
    ln_hazard_ratio: f64,
    unit_ratio: f64,
    /// Whether the ovens all stop together, so that more fail in the hotter.
    has_common_end: bool,
    has_second_stress: bool,
    is_known: bool,
}

#[derive(Clone, Copy)]
pub struct Entries {
    oldest: f64,
    youngest: f64,
    /// Whether all are watched for the same time, and not until the same share have failed.
    has_common_span: bool,
}

#[derive(Clone, Copy)]
pub enum Conditions {
    Accelerated(Acceleration),
    Entered(Entries),
}

/// Which of them a search gives its parts.
#[derive(Clone, Copy, PartialEq)]
pub enum Offered {
    Stresses,
    EntryAges,
    Both,
}

fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().expect("a number")
}

impl Conditions {
    pub fn random(dice: &mut Dice, offered: Offered) -> Self {
        if offered == Offered::EntryAges || (offered == Offered::Both && dice.one_in(2)) {
            let youngest = if dice.one_in(2) { 0.0 } else { dice.within(YOUNGEST) };
            return Self::Entered(Entries {
                oldest: dice.within(ENTRY_HAZARDS),
                youngest,
                has_common_span: dice.one_in(2),
            });
        }
        Self::Accelerated(Acceleration {
            levels: dice.pick(&[2, 3, 3, 4]),
            extrapolation: dice.within(EXTRAPOLATIONS),
            ln_hazard_ratio: dice.within(LN_HAZARD_RATIOS),
            unit_ratio: dice.within(UNIT_RATIOS),
            has_common_end: dice.one_in(2),
            has_second_stress: dice.one_in(6),
            is_known: dice.one_in(8),
        })
    }
}

impl Acceleration {
    /// About its cost over that of a plain Weibull test.
    pub fn cost(&self, model: &str) -> f64 {
        match model {
            "exponential" => 2.0,
            "weibull" => 6.0,
            _ => 6.0 * f64::from(self.levels),
        }
    }

    /// `plain` is the test of the lowest level, in time at use conditions.
    pub fn test(&self, mut plain: Value) -> Value {
        let slope = rounded(self.ln_hazard_ratio * plain["sigma"].as_f64().unwrap_or(1.0));
        let stress = json!({ "relation": "exponential", "use": 0, "coefficient": self.is_known.then_some(-slope) });
        let stresses = 1 + usize::from(self.has_second_stress);
        let mut design = json!({ "kind": "accelerated", "stresses": vec![stress; stresses], "coefficients": vec![-slope; stresses] });
        for key in ["kind", "model", "sigma"] {
            if let Some(value) = plain.as_object_mut().expect("an object").remove(key).filter(|_| key != "kind") {
                design[key] = value;
            }
        }
        let step = |level: u32| f64::from(level) / f64::from(self.levels - 1);
        let places =
            (0..self.levels).map(|level| [step(level), 0.0]).chain(self.has_second_stress.then_some([0.0, 1.0]));
        let group = |place: [f64; 2]| {
            let at: Vec<f64> = place[..stresses].iter().map(|place| rounded(place + self.extrapolation)).collect();
            let paced = if self.has_common_end { stresses as f64 * self.extrapolation } else { at.iter().sum() };
            let mut group =
                scaled(&plain, libm::exp(-slope * paced), if place == [0.0; 2] { 1.0 } else { self.unit_ratio });
            group["at"] = json!(at);
            group
        };
        design["groups"] = places.map(group).collect();
        design
    }
}

/// The same test with its times and its sizes multiplied.
fn scaled(test: &Value, time: f64, size: f64) -> Value {
    let each = |(key, value): (&String, &Value)| {
        let of_time = |value: &Value| json!(rounded(time * value.as_f64().expect("a time")));
        let list = || value.as_array().expect("a list").iter();
        let value = match &**key {
            "stopAtTime" => of_time(value),
            "inspections" => list().map(of_time).collect(),
            "cohorts" => list().map(|cohort| scaled(cohort, time, size)).collect(),
            _ => json!((size * value.as_f64().expect("a size")).ceil()),
        };
        (key.clone(), value)
    };
    test.as_object().expect("an object").iter().map(each).collect()
}

impl Entries {
    /// About this `share` of the oldest units fail while watched; all of them if it is 1. `time_at` gives the time of an unreliability.
    pub fn cohorts(&self, failures: f64, share: f64, time_at: impl Fn(f64) -> f64) -> Value {
        let age = |hazard: f64| if hazard > 0.0 { time_at(-libm::expm1(-hazard)).max(0.0) } else { 0.0 };
        let cohort = |step: u32| {
            let hazard =
                self.oldest * (self.youngest + (1.0 - self.youngest) * f64::from(step) / f64::from(COHORTS - 1));
            let end = (share < 1.0).then(|| {
                let like = if self.has_common_span { self.oldest } else { hazard };
                rounded(age(hazard) + age(like - libm::log1p(-share)) - age(like))
            });
            json!({ "units": (failures / share / f64::from(COHORTS)).ceil(), "from": age(hazard), "stopAtTime": end })
        };
        (0..COHORTS).map(cohort).collect()
    }
}
