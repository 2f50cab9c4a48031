//! The kinds of evidence that stand in for a part's one plain test.

use super::dice::{Dice, Range};
use serde_json::{Value, json};

const MEASUREMENTS: Range = (3.0, 300.0);
const SD_RATIOS: Range = (0.1, 10.0);
const GROWTH_SHAPES: Range = (0.3, 1.5);
/// The confidence of a figure whose failures are not stated. The search checks no lower level, where it is not cautious.
const QUOTED_AT: f64 = 0.6;
const MOST_TRIALS: f64 = 100_000.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    QuotedTime,
    QuotedTrials,
    Growth,
    GrowthToFailures,
    /// Its own test, with trials that last a mission.
    WithTrials,
    /// Its own test, and another like it with fewer units or less time.
    Twice,
    Margin,
    TwoLimits,
    StressStrength,
    /// It is passed over unless a tested block holds it.
    Untested,
}

/// Those with time in them come first.
const KINDS: [Kind; 13] = [
    Kind::QuotedTime,
    Kind::Growth,
    Kind::GrowthToFailures,
    Kind::WithTrials,
    Kind::WithTrials,
    Kind::Twice,
    Kind::QuotedTrials,
    Kind::Margin,
    Kind::Margin,
    Kind::TwoLimits,
    Kind::StressStrength,
    Kind::StressStrength,
    Kind::Untested,
];
const TIMED_KINDS: usize = 6;

#[derive(Clone, Copy)]
pub struct Source {
    kind: Kind,
    states_failures: bool,
    counts: [f64; 2],
    sd_ratio: f64,
    shape: f64,
    /// Of the failures in a second test, or of the unreliability beyond a second limit.
    share: f64,
}

impl Source {
    pub fn random(dice: &mut Dice, needs_time: bool, is_held: bool) -> Self {
        let choices = if needs_time { TIMED_KINDS } else { KINDS.len() - usize::from(!is_held) };
        Self {
            kind: dice.pick(&KINDS[..choices]),
            states_failures: !dice.one_in(6),
            counts: [0, 1].map(|_| dice.within(MEASUREMENTS).round()),
            sd_ratio: dice.within(SD_RATIOS),
            shape: dice.within(GROWTH_SHAPES),
            share: dice.within((0.02, 0.5)),
        }
    }

    /// About the time that one replication takes for it, where its plain test takes `plain`.
    pub fn cost(&self, plain: f64) -> f64 {
        match self.kind {
            Kind::QuotedTime | Kind::QuotedTrials | Kind::Untested => 1.0,
            Kind::WithTrials | Kind::Twice => 4.0 * plain,
            _ => 4.0,
        }
    }

    /// A design's keys, for about so many `failures`. `plain` is the part's own test.
    pub fn test(&self, plain: Value, failures: f64, unreliability: f64) -> Value {
        let (rate, two_digits) = (-libm::log1p(-unreliability), |value: f64| (100.0 * value).round() / 100.0);
        let trials = |failures: f64| (failures / unreliability).clamp(2.0, MOST_TRIALS).round();
        let quoted_at = (!self.states_failures).then_some(QUOTED_AT);
        let (time, shape, [count, other]) = ((failures / rate).ceil(), two_digits(self.shape), self.counts);
        match self.kind {
            Kind::QuotedTime => json!({ "kind": "quoted", "time": time, "quotedAt": quoted_at }),
            Kind::QuotedTrials => json!({ "kind": "quoted", "trials": trials(failures), "quotedAt": quoted_at }),
            Kind::Growth => {
                json!({ "kind": "growth", "shape": shape, "time": (shape * failures.max(3.0) / rate).ceil() })
            }
            Kind::GrowthToFailures => json!({ "kind": "growth", "shape": shape, "failures": failures.max(2.0).ceil() }),
            Kind::Margin => json!({ "kind": "margin", "count": count }),
            Kind::TwoLimits => json!({ "kind": "margin", "count": count, "fartherShare": two_digits(self.share) }),
            Kind::StressStrength => {
                json!({ "kind": "stress-strength", "stressCount": count, "strengthCount": other, "sdRatio": two_digits(self.sd_ratio) })
            }
            Kind::Untested => json!({ "kind": "untested" }),
            Kind::WithTrials => combined(plain, |_| json!({ "trials": trials(4.0 * self.share * failures) })),
            Kind::Twice => combined(plain, |first| {
                let mut second = first.clone();
                for key in ["trials", "time", "failures", "units", "stopAtFailure"] {
                    if let Some(size) = first[key].as_f64() {
                        second[key] = json!((size * self.share).ceil());
                    }
                }
                second
            }),
        }
    }
}

/// A plain test, and a second one under the same model.
fn combined(mut first: Value, second: impl FnOnce(&Value) -> Value) -> Value {
    let mut design = json!({ "kind": "combined", "model": (first["kind"] == "exposure").then_some("exponential") });
    let keys = first.as_object_mut().expect("an object");
    keys.retain(|key, _| key != "kind" && key != "stopped");
    for key in ["model", "shape", "sigma"] {
        if let Some(value) = keys.remove(key) {
            design[key] = value;
        }
    }
    let second = second(&first);
    design["tests"] = json!([first, second]);
    design
}
