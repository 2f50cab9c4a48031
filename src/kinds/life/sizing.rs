//! The size of a life test with a known shape, in a plan.

use crate::error::significant;
use crate::evidence::sizing::{LARGEST_SIZE, mission_hazard, step_for};
use crate::evidence::{Amount, Evidence, Exposure, FailureCount, PlanningTerms, TestSize};
use crate::life::unreliability;
use crate::limits;
use libm::pow;
use std::rc::Rc;

/// A planned duration is rounded up to this many digits.
const DURATION_DIGITS: usize = 6;
const ROUNDING_UP: f64 = 5e-6;

/// How long the test may run past the location, and what each unit of that time costs.
pub struct TestTime {
    pub price: f64,
    pub fixed: Option<f64>,
    pub longest: Option<f64>,
}

/// What a size counts.
#[derive(Clone, Copy)]
enum SizeStep {
    /// Units on test, each for a set time past the location.
    Unit { duration: f64 },
    /// Missions of exposure. The cheapest number of units and time that give it follow.
    Exposure { missions: f64, units: (f64, f64), longest: f64 },
}

pub struct MoreLives {
    in_hand: Exposure,
    missions_in_hand: f64,
    step: SizeStep,
    range: (f64, f64),
    price: f64,
    time_price: f64,
    /// The mission time past the location.
    mission: f64,
    /// Units that may fail at once and so add no exposure.
    spare_units: f64,
}

impl MoreLives {
    pub fn new(in_hand: Exposure, terms: &PlanningTerms, time: TestTime) -> Self {
        let (mission, spare_units, counts) =
            (terms.time - in_hand.location, terms.allowed_failures, terms.count_range());
        let (step, range) = if time.fixed.is_none() && time.price > 0.0 {
            let (missions, units) = (step_for(terms.missions), (counts.0.max(spare_units + 1.0), counts.1));
            let longest = time.longest.unwrap_or(f64::INFINITY);
            let most = (units.1 - spare_units) * pow(longest / mission, in_hand.shape);
            let most = (most.min(limits::COUNT).min(LARGEST_SIZE * missions) / missions).floor();
            let range = (f64::from(terms.minimum > 0.0), if units.1 < units.0 { -1.0 } else { most });
            (SizeStep::Exposure { missions, units, longest }, range)
        } else {
            // Free test time would be used up to its limit; with no limit either, each unit runs one mission.
            (SizeStep::Unit { duration: time.fixed.or(time.longest).unwrap_or(mission) }, counts)
        };
        let missions_in_hand = 1.0 / in_hand.share_used(terms.time);
        Self {
            in_hand,
            missions_in_hand,
            step,
            range,
            price: terms.price,
            time_price: time.price,
            mission,
            spare_units,
        }
    }

    /// How many units, and the time that each runs past the location.
    fn run(&self, size: f64) -> (f64, f64) {
        match self.step {
            _ if size == 0.0 => (0.0, 0.0),
            SizeStep::Unit { duration } => (size, duration),
            SizeStep::Exposure { missions, units: (fewest, most), longest } => {
                let (missions, shape) = (size * missions, self.in_hand.shape);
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
                (units, significant(duration(units) * (1.0 + ROUNDING_UP), DURATION_DIGITS).min(longest))
            }
        }
    }
}

impl TestSize for MoreLives {
    fn range(&self) -> (f64, f64) {
        self.range
    }

    fn missions_per_step(&self) -> f64 {
        match self.step {
            SizeStep::Unit { duration } => pow(duration / self.mission, self.in_hand.shape),
            SizeStep::Exposure { missions, .. } => missions,
        }
    }

    fn missions_in_hand(&self) -> f64 {
        self.missions_in_hand
    }

    fn amount(&self, size: f64) -> Amount {
        let (units, time) = self.run(size);
        Amount { units: Some(units), time: Some(time + self.in_hand.location), trials: None }
    }

    fn cost(&self, size: f64) -> f64 {
        let (units, time) = self.run(size);
        self.price * units + self.time_price * time
    }

    fn failure_count(&self, size: f64, chance: f64) -> FailureCount {
        FailureCount::Binomial { trials: self.run(size).0, chance: unreliability(self.test_hazard(size, chance)) }
    }

    fn evidence(&self, size: f64, failures: f64, share_lived: f64) -> Rc<dyn Evidence> {
        let (units, time) = self.run(size);
        let failures = failures.min(units);
        Rc::new(self.in_hand.extended(units - failures * (1.0 - share_lived), time, failures))
    }

    fn is_life_test(&self) -> bool {
        true
    }

    fn test_hazard(&self, size: f64, chance: f64) -> f64 {
        mission_hazard(chance) * pow(self.run(size).1 / self.mission, self.in_hand.shape)
    }
}
