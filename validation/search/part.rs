//! One component's test and truth, as numbers that the search can vary freely.

use super::conditions::Conditions;
use super::dice::{Dice, Range};
use super::source::Source;
use serde_json::{Value, json};
use statrs::distribution::{ContinuousCDF, Gamma, Normal};

/// The failures that a test brings on average.
const FAILURES: Range = (0.3, 100.0);
/// The share of a life test's units that fail.
const SHARES: Range = (0.01, 0.95);
pub const HAZARDS: Range = (1e-4, 3.0);
const SHAPES: Range = (0.6, 5.0);
const REPAIRS: Range = (3.0, 40.0);
/// A repair time's deviation over its mean.
const REPAIR_SPREADS: Range = (0.3, 2.0);
/// A fitted shape needs two failures, so fewer than this on average would mostly be refused.
const FEWEST_FOR_A_SHAPE: f64 = 2.0;
/// The cost of an accelerated test goes mostly on its grid, whatever its size.
const MOST_LEVEL_COST: f64 = 6.0;
const MOST_TRIALS: f64 = 100_000.0;

/// The commonest models are listed more often.
const MODELS: [&str; 12] = [
    "weibull",
    "weibull",
    "weibull",
    "weibull",
    "weibull",
    "weibull",
    "exponential",
    "lognormal",
    "gamma",
    "normal",
    "logistic",
    "loglogistic",
];

#[derive(Clone, Copy, PartialEq)]
enum Test {
    PassFail,
    TimedExposure,
    ExposureToFailures,
    Complete,
    ToFailures,
    Timed,
    /// Three groups of units. Each is younger than the one before, with half its failures and this many times its units.
    Staggered(u8),
    Inspected(u32),
}

const TESTS: [Test; 13] = [
    Test::PassFail,
    Test::PassFail,
    Test::TimedExposure,
    Test::ExposureToFailures,
    Test::Complete,
    Test::Complete,
    Test::ToFailures,
    Test::Timed,
    Test::Timed,
    Test::Staggered(1),
    Test::Staggered(5),
    Test::Inspected(3),
    Test::Inspected(8),
];

#[derive(Clone)]
pub struct Part {
    test: Test,
    model: &'static str,
    failures: f64,
    share: f64,
    /// The true cumulative hazard over the mission, whose length is 1.
    pub hazard: f64,
    shape: f64,
    repair_model: &'static str,
    repairs: f64,
    repair_spread: f64,
    pub source: Option<Source>,
    conditions: Option<Conditions>,
}

fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().expect("a number")
}

impl Part {
    pub fn random(dice: &mut Dice, hazard: f64, needs_time: bool) -> Self {
        Self {
            test: dice.pick(&TESTS[if needs_time { 2 } else { 0 }..]),
            model: dice.pick(&MODELS),
            failures: dice.within(FAILURES).max(dice.within(FAILURES).sqrt()),
            share: dice.within(SHARES),
            hazard: hazard.clamp(HAZARDS.0, HAZARDS.1),
            shape: dice.within(SHAPES),
            repair_model: dice.pick(&["exponential", "lognormal", "gamma"]),
            repairs: dice.within(REPAIRS),
            repair_spread: dice.within(REPAIR_SPREADS),
            source: None,
            conditions: None,
        }
    }

    /// A switch that fails with about this chance.
    pub fn on_demand(dice: &mut Dice, chance: f64) -> Self {
        Self { test: Test::PassFail, ..Self::random(dice, chance, false) }
    }

    /// It must then have a life test, under a model that they take.
    pub fn set_conditions(&mut self, conditions: Option<Conditions>) {
        if conditions.is_some() && matches!(self.test, Test::PassFail | Test::TimedExposure | Test::ExposureToFailures)
        {
            self.test = Test::Timed;
        }
        if matches!(conditions, Some(Conditions::Accelerated(_))) && !["weibull", "exponential"].contains(&self.model) {
            self.model = "lognormal";
        }
        self.conditions = conditions;
    }

    /// What it adds to the time that a standby group with no spares would take, in the unit of [`Self::cost`].
    pub fn integral_cost(&self) -> f64 {
        match (self.test, self.model) {
            (Test::PassFail | Test::TimedExposure | Test::ExposureToFailures, _) | (_, "exponential") => 0.5,
            (_, "weibull") => 1.0,
            (_, "gamma") => 8.0,
            _ => 2.0,
        }
    }

    pub fn mutate(&mut self, dice: &mut Dice, needs_time: bool) {
        let other = Self::random(dice, self.hazard, needs_time);
        match dice.below(8) {
            0 => self.test = other.test,
            1 => (self.model, self.repair_model) = (other.model, other.repair_model),
            2 | 3 => self.failures = dice.nudged(self.failures, FAILURES),
            4 | 5 => self.hazard = dice.nudged(self.hazard, HAZARDS),
            6 => (self.share, self.repairs) = (dice.nudged(self.share, SHARES), dice.nudged(self.repairs, REPAIRS)),
            _ => {
                self.shape = dice.nudged(self.shape, SHAPES);
                self.repair_spread = dice.nudged(self.repair_spread, REPAIR_SPREADS);
            }
        }
        self.set_conditions(self.conditions);
    }

    /// About the time that one replication takes for it, where a count takes 1.
    pub fn cost(&self) -> f64 {
        match (self.conditions, self.source) {
            (Some(Conditions::Accelerated(test)), _) => {
                test.cost(self.model) * Self { model: "weibull", ..self.clone() }.plain_cost().min(MOST_LEVEL_COST)
            }
            (_, Some(source)) => source.cost(self.plain_cost()),
            _ => self.plain_cost(),
        }
    }

    fn plain_cost(&self) -> f64 {
        let is_timed = matches!(self.test, Test::Timed | Test::Staggered(_) | Test::Inspected(_));
        let of_model = match (self.test, self.model) {
            (Test::PassFail | Test::TimedExposure | Test::ExposureToFailures, _) => return 1.0,
            (Test::Inspected(_), "exponential") => 3.0,
            (_, "exponential") => return 1.0,
            (_, "gamma") => 60.0,
            (Test::Inspected(_), _) => 20.0,
            (_, "weibull") => 2.0,
            _ => 15.0,
        };
        of_model * (1.0 + self.failures / 20.0) * if is_timed { 2.0 } else { 1.0 }
    }

    /// The normal and logistic are given a spread that leaves few lives below zero.
    fn sigma(&self) -> f64 {
        rounded(if matches!(self.model, "normal" | "logistic") { 0.1 } else { 1.0 } / self.shape)
    }

    /// When `share` of the units have failed, if `unreliability` have by time 1.
    fn time_at(&self, share: f64, unreliability: f64) -> f64 {
        let position = |p: f64| match self.model {
            "lognormal" | "normal" => Normal::standard().inverse_cdf(p),
            "loglogistic" | "logistic" => libm::log(p / (1.0 - p)),
            "gamma" => libm::log(Gamma::new(rounded(self.shape), 1.0).expect("a shape").inverse_cdf(p)),
            _ => libm::log(-libm::log1p(-p)),
        };
        let distance = position(share) - position(unreliability);
        let time = match self.model {
            "normal" | "logistic" => 1.0 + self.sigma() * distance,
            "gamma" | "exponential" => libm::exp(distance),
            _ => libm::exp(self.sigma() * distance),
        };
        format!("{time:.3e}").parse().expect("a number")
    }

    fn life_test(&self, unreliability: f64) -> Value {
        let failures = self.failures.max(if self.model == "exponential" { 1.0 } else { FEWEST_FOR_A_SHAPE });
        let (units, at) = ((failures / self.share).ceil(), |share| self.time_at(share, unreliability));
        let mut test = match self.test {
            Test::Complete => json!({ "units": failures.round() }),
            Test::ToFailures => json!({ "units": units, "stopAtFailure": failures.round() }),
            Test::Staggered(growth) => {
                let cohort = |age: i32| {
                    let (more, fewer) = (f64::from(growth).powi(age), 0.5_f64.powi(age));
                    json!({ "units": (more * 4.0 * units / 7.0).ceil(), "stopAtTime": at(self.share * fewer / more) })
                };
                json!({ "cohorts": ([0, 1, 2].map(cohort)) })
            }
            Test::Inspected(count) => {
                let times = (1..=count).map(|step| at(self.share * f64::from(step) / f64::from(count)));
                json!({ "units": units, "inspections": times.collect::<Vec<_>>() })
            }
            _ => json!({ "units": units, "stopAtTime": at(self.share) }),
        };
        if let Some(Conditions::Entered(entries)) = self.conditions {
            test = json!({ "cohorts": entries.cohorts(failures, if self.test == Test::Complete { 1.0 } else { self.share }, at) });
        }
        (test["kind"], test["model"]) = (json!("life"), json!(self.model));
        match self.model {
            "exponential" => {}
            "gamma" => test["shape"] = json!(rounded(self.shape)),
            _ => test["sigma"] = json!(self.sigma()),
        }
        if let Some(Conditions::Accelerated(acceleration)) = self.conditions { acceleration.test(test) } else { test }
    }

    /// As a design's component, with its hazard multiplied by `factor`. A repair lasts `repair_time` on average.
    pub fn component(&self, factor: f64, repair_time: Option<f64>) -> Value {
        let unreliability = rounded(-libm::expm1(-factor * self.hazard)).min(0.999);
        let mut component = match self.test {
            Test::PassFail => {
                json!({ "kind": "pass-fail", "trials": (self.failures / unreliability).clamp(2.0, MOST_TRIALS).round() })
            }
            Test::TimedExposure => {
                json!({ "kind": "exposure", "time": rounded(self.failures / (factor * self.hazard)) })
            }
            Test::ExposureToFailures => {
                json!({ "kind": "exposure", "stopped": "failure", "failures": self.failures.ceil() })
            }
            _ => self.life_test(unreliability),
        };
        if let Some(source) = self.source {
            component = source.test(component, self.failures, unreliability);
        }
        component["unreliability"] = json!(unreliability);
        if let Some(mean) = repair_time {
            let spread = if self.repair_model == "exponential" { 1.0 } else { rounded(self.repair_spread) };
            component["repair"] = json!({ "model": self.repair_model, "count": self.repairs.round(), "mean": mean, "sd": rounded(spread * mean) });
        }
        component
    }
}
