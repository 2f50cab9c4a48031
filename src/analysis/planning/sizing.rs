//! One component's test as a function of a single whole number, its size, so that one search serves every kind.

use super::records::PlannedTest;
use crate::error::{Error, Result, significant};
use crate::evidence::life::LifeModel;
use crate::evidence::{Evidence, Exposure, Known, PassFail, Stopped, hazard, unreliability};
use crate::study::{DesignComponent, Kind, Part, Test};
use crate::{check, limits};
use libm::{exp, expm1, log, pow};

/// What a size counts.
#[derive(Clone, Copy, Debug)]
enum Unit {
    /// Nothing: the evidence stays as it is.
    None,
    Trials,
    /// Steps of total time.
    Time {
        step: f64,
    },
    /// Units on test, each for a set time past the location.
    Units {
        duration: f64,
    },
    /// Steps of exposure, in missions. The cheapest number of units and time that give it follow.
    Exposure {
        step: f64,
        units: (f64, f64),
        longest: f64,
    },
}

#[derive(Clone, Debug)]
pub struct Sizing {
    /// Its evidence is the data in hand, or an empty test.
    pub part: Part,
    pub is_used: bool,
    pub least: f64,
    pub most: f64,
    pub has_maximum: bool,
    /// The unreliability that the user expects.
    pub expected: Option<f64>,
    unit: Unit,
    price: f64,
    time_price: f64,
    /// The mission time past the location.
    mission: f64,
    /// Units on a life test that may fail at once and so add no exposure.
    spare_units: f64,
}

impl Sizing {
    /// `missions` is about the exposure that the goal needs, which sets how finely time is divided.
    pub fn new(component: &DesignComponent, index: usize, time: f64, missions: f64, allowed: f64) -> Result<Self> {
        let has_truth = component.reliability.or(component.unreliability).or(component.rate).is_some();
        let truth = (has_truth || component.kind == Kind::Known).then(|| component.truth()).transpose()?;
        let in_hand =
            component.data.as_ref().map(|data| data.evidence().map_err(|error| error.under("data"))).transpose()?;
        let evidence = starting_evidence(component, in_hand.clone(), truth, time)?;
        let mission = time - if let Evidence::Exposure(test) = &evidence { test.location } else { 0.0 };
        let price = check::positive(component.cost.unwrap_or(1.0), "cost")?;
        let time_price = check::non_negative(component.time_cost.unwrap_or(0.0), "timeCost")?;
        let minimum = check::optional(component.minimum, "minimum", check::non_negative)?.unwrap_or(0.0);
        let maximum = check::optional(component.maximum, "maximum", check::non_negative)?;
        let past_location =
            |value: Option<f64>, field| value.map(|value| check::positive(value - (time - mission), field)).transpose();
        let (duration, longest) =
            (past_location(component.stop_at_time, "stopAtTime")?, past_location(component.max_time, "maxTime")?);
        let step_for = |amount: f64| pow(10.0, (libm::log10(amount) - 4.0).floor());
        let count_range = (minimum.ceil(), maximum.unwrap_or(limits::COUNT).floor().min(limits::COUNT));
        let (unit, (least, most)) = match (&evidence, component.kind) {
            (Evidence::PassFail(test), _) => {
                (Unit::Trials, (count_range.0, count_range.1.min(limits::COUNT - test.trials)))
            }
            (Evidence::Exposure(_), Kind::Exposure) => {
                let step = step_for(missions * time);
                let most = maximum.unwrap_or(limits::COUNT * time).min(1e14 * step);
                (Unit::Time { step }, ((minimum / step * (1.0 - 1e-14)).ceil(), (most / step * (1.0 + 1e-14)).floor()))
            }
            (Evidence::Exposure(test), _) if duration.is_none() && time_price > 0.0 => {
                let (step, units) = (step_for(missions), (count_range.0.max(allowed + 1.0), count_range.1));
                let longest = longest.unwrap_or(f64::INFINITY);
                let most =
                    ((units.1 - allowed) * pow(longest / mission, test.shape)).min(limits::COUNT).min(1e14 * step);
                (
                    Unit::Exposure { step, units, longest },
                    (f64::from(minimum > 0.0), if units.1 < units.0 { -1.0 } else { (most / step).floor() }),
                )
            }
            // Free test time would be used up to its limit; with no limit either, each unit runs one mission.
            (Evidence::Exposure(_), _) => {
                (Unit::Units { duration: duration.or(longest).unwrap_or(mission) }, count_range)
            }
            _ => (Unit::None, (0.0, 0.0)),
        };
        let is_tested = !matches!(unit, Unit::None);
        let least = least.max(f64::from(is_tested && in_hand.is_none()));
        if least > most {
            return Err(Error::new(
                "out-of-range",
                "maximum",
                "The maximum leaves no room for a test. Raise it, or lower the minimum.",
            ));
        }
        let expected = truth.map(|truth| truth.unreliability(time)).or((!is_tested).then(|| evidence.estimate(time)));
        let (part, has_maximum) = (Part::new(&component.name, index, evidence), is_tested && maximum.is_some());
        Ok(Self {
            part,
            is_used: true,
            least,
            most,
            has_maximum,
            expected,
            unit,
            price,
            time_price,
            mission,
            spare_units: allowed,
        })
    }

    pub fn is_tested(&self) -> bool {
        self.is_used && !matches!(self.unit, Unit::None)
    }

    pub fn mark_unused(&mut self) {
        (self.is_used, self.least, self.most, self.has_maximum, self.expected) = (false, 0.0, 0.0, false, Some(0.0));
    }

    /// Whether failures have times that matter to the bound.
    pub fn is_life_test(&self) -> bool {
        matches!(self.unit, Unit::Units { .. } | Unit::Exposure { .. })
    }

    fn shape(&self) -> f64 {
        if let Evidence::Exposure(test) = &self.part.evidence { test.shape } else { 1.0 }
    }

    /// The missions' worth of testing in one step of size.
    pub fn missions_per_step(&self) -> f64 {
        match self.unit {
            Unit::None | Unit::Trials => 1.0,
            Unit::Time { step } => step / self.mission,
            Unit::Units { duration } => pow(duration / self.mission, self.shape()),
            Unit::Exposure { step, .. } => step,
        }
    }

    /// How many trials or units, and the time that each runs past the location.
    fn run(&self, size: f64) -> (f64, f64) {
        match self.unit {
            _ if size == 0.0 => (0.0, 0.0),
            Unit::None | Unit::Trials => (size, 0.0),
            Unit::Time { step } => (1.0, significant(size * step, 15)),
            Unit::Units { duration } => (size, duration),
            Unit::Exposure { step, units: (fewest, most), longest } => {
                let (missions, shape) = (size * step, self.shape());
                let duration = |units: f64| self.mission * pow(missions / (units - self.spare_units), 1.0 / shape);
                // The cost is convex in the number of units, and least where this many survive.
                let ideal = pow(
                    self.time_price * self.mission * pow(missions, 1.0 / shape) / (shape * self.price),
                    shape / (shape + 1.0),
                );
                let fewest =
                    fewest.max((missions / pow(longest / self.mission, shape)).ceil() + self.spare_units).min(most);
                let [low, high] =
                    [ideal.floor(), ideal.ceil()].map(|survivors| (survivors + self.spare_units).clamp(fewest, most));
                let cost = |units: f64| self.price * units + self.time_price * duration(units);
                let units = if cost(low) <= cost(high) { low } else { high };
                (units, significant(duration(units) * (1.0 + 5e-6), 6).min(longest))
            }
        }
    }

    pub fn cost(&self, size: f64) -> f64 {
        let (count, time) = self.run(size);
        if matches!(self.unit, Unit::Time { .. }) {
            self.price * time
        } else {
            self.price * count + self.time_price * time
        }
    }

    pub fn describe(&self, size: f64) -> PlannedTest {
        let ((count, time), test) = (
            self.run(size),
            PlannedTest { name: self.part.name.to_string(), cost: self.cost(size), ..PlannedTest::default() },
        );
        match (self.unit, &self.part.evidence) {
            (Unit::Time { .. }, _) => PlannedTest { time: Some(time), ..test },
            (_, Evidence::Exposure(in_hand)) => {
                PlannedTest { units: Some(count), time: Some(time + in_hand.location), ..test }
            }
            _ => PlannedTest { trials: Some(count), ..test },
        }
    }

    /// The cumulative hazard of one unit over its time on test.
    pub fn test_hazard(&self, size: f64, chance: f64) -> f64 {
        hazard(chance.min(1.0 - f64::EPSILON)) * pow(self.run(size).1 / self.mission, self.shape())
    }

    /// How the number of failures is distributed, if the unreliability over a mission is `chance`.
    pub fn test(&self, size: f64, chance: f64) -> Test {
        match (self.unit, &self.part.evidence) {
            (Unit::Time { .. }, Evidence::Exposure(like)) => {
                Test::Timed { like: like.clone(), expected: self.test_hazard(size, chance) }
            }
            _ if self.is_life_test() => {
                Test::PassFail { trials: self.run(size).0, chance: unreliability(self.test_hazard(size, chance)) }
            }
            _ => Test::PassFail { trials: size, chance },
        }
    }

    /// The mean share of a survivor's exposure that a failed unit gives.
    pub fn mean_share_lived(&self, size: f64, chance: f64) -> f64 {
        let hazard = self.test_hazard(size, chance);
        if hazard < 1e-4 { 0.5 } else { 1.0 / hazard - 1.0 / expm1(hazard) }
    }

    /// The evidence after the test. Each failed unit of a life test gave `share_lived` of a survivor's exposure.
    pub fn evidence(&self, size: f64, failures: f64, share_lived: f64) -> Evidence {
        let (count, time) = self.run(size);
        match &self.part.evidence {
            in_hand if size == 0.0 => in_hand.clone(),
            Evidence::PassFail(test) => Evidence::PassFail(PassFail {
                trials: test.trials + count,
                failures: test.failures + failures.min(count),
            }),
            Evidence::Exposure(test) => {
                let failures = if self.is_life_test() { failures.min(count) } else { failures };
                let full_units = if self.is_life_test() { count - failures * (1.0 - share_lived) } else { 1.0 };
                let ln_each = test.shape * log(time);
                let ln_total = ln_each + log(full_units + exp(test.ln_total - ln_each));
                Evidence::Exposure(Exposure {
                    failures: test.failures + failures,
                    ln_total,
                    stopped: Stopped::Time,
                    sample: None,
                    ..test.clone()
                })
            }
            fixed => fixed.clone(),
        }
    }
}

fn starting_evidence(
    component: &DesignComponent,
    in_hand: Option<Evidence>,
    truth: Option<Known>,
    time: f64,
) -> Result<Evidence> {
    let empty = Exposure::constant_rate(f64::NEG_INFINITY, 0.0, Stopped::Time);
    match (component.kind, in_hand, truth) {
        (Kind::Known, None, Some(known)) => Ok(Evidence::Known(known)),
        (Kind::PassFail, None, _) => Ok(Evidence::PassFail(PassFail { trials: 0.0, failures: 0.0 })),
        (Kind::Exposure, None, _) => Ok(Evidence::Exposure(empty)),
        (Kind::Life, None, _) => {
            let shape = match component.model.unwrap_or_default() {
                LifeModel::Exponential => Some(1.0),
                LifeModel::Weibull => component.shape,
                _ => None,
            };
            let shape = check::required(
                shape,
                "shape",
                "A life test can be planned only for a Weibull with a known shape, or an exponential.",
            )?;
            Ok(Evidence::Exposure(Exposure {
                shape: check::positive(shape, "shape")?,
                location: component.axis(time)?.location,
                ..empty
            }))
        }
        (Kind::PassFail, Some(evidence @ Evidence::PassFail(_)), _) => Ok(evidence),
        (Kind::Exposure, Some(Evidence::Exposure(test)), _) if test.shape == 1.0 && test.location == 0.0 => {
            Ok(Evidence::Exposure(test))
        }
        (Kind::Life, Some(Evidence::Exposure(test)), _)
            if component.shape.is_none_or(|shape| shape == test.shape) && test.location < time =>
        {
            Ok(Evidence::Exposure(test))
        }
        (Kind::Life, Some(evidence @ Evidence::Life(_)), _) if component.shape.is_none() => Ok(evidence),
        _ => Err(Error::new(
            "conflict",
            "data",
            "The data in hand is not of the same kind and shape as the planned test. Make them agree.",
        )),
    }
}
