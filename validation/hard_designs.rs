//! Designs that were chosen to break the default, and some that a mend must not make wasteful.

use crate::designs::design;
use relbound::current::Design;
use serde_json::{Value, json};

fn weibull(units: u32, reliability: f64) -> Value {
    json!({ "kind": "life", "units": units, "shape": 2, "reliability": reliability })
}

fn timed(units: u32, reliability: f64, stop: f64) -> Value {
    let mut test = weibull(units, reliability);
    test["stopAtTime"] = json!(stop);
    test
}

/// `gate` over the components from `first` to `last`.
fn over(gate: &str, first: usize, last: usize) -> String {
    format!("{gate}{})", (first..=last).map(|index| format!("c{index}")).collect::<Vec<_>>().join(", "))
}

fn pairs(count: usize) -> String {
    let pairs: Vec<String> = (1..=count).map(|pair| over("parallel(", 2 * pair - 1, 2 * pair)).collect();
    format!("series({})", pairs.join(", "))
}

pub fn hard_designs() -> Vec<Design> {
    let well_tested = json!({ "kind": "pass-fail", "trials": 5000, "reliability": 0.99 });
    let beside = |name: &str, first: &Value, count: usize, reliability: f64| {
        let system = format!("series(c1, {})", over("parallel(", 2, count + 1));
        design(name, Some(&system), [vec![first.clone()], vec![weibull(6, reliability); count]].concat())
    };
    let exposure = json!({ "kind": "exposure", "time": 30, "reliability": 0.9 });
    vec![
        beside("Well-tested part, and 2 Weibull parts of 6 units in parallel", &well_tested, 2, 0.9),
        beside("Well-tested part, and 3 Weibull parts of 6 units in parallel", &well_tested, 3, 0.8),
        beside("Weibull part of 200 units, and 3 of 6 units in parallel", &weibull(200, 0.99), 3, 0.8),
        design("Timed Weibull test, mission 4 times as long", None, vec![timed(100, 0.5, 0.25)]),
        design(
            "3 timed Weibull tests in parallel, mission past them",
            Some(&over("parallel(", 1, 3)),
            vec![timed(100, 0.5, 0.3); 3],
        ),
        design("Timed Weibull test, mission inside it", None, vec![timed(30, 0.98, 3.5)]),
        design("Timed Weibull test with few survivors", None, vec![timed(12, 0.95, 6.0)]),
        design("4 Weibull parts of 5 units in parallel", Some(&over("parallel(", 1, 4)), vec![weibull(5, 0.7); 4]),
        design("8 Weibull parts of 10 units in series", None, vec![weibull(10, 0.99); 8]),
        design(
            "The same, with one part far the worst",
            None,
            [vec![weibull(10, 0.9)], vec![weibull(10, 0.9997); 7]].concat(),
        ),
        design("4 pairs of Weibull parts of 10 units", Some(&pairs(4)), vec![weibull(10, 0.9); 8]),
        design("2 of 3 Weibull parts of 10 units", Some(&over("kofn(2, ", 1, 3)), vec![weibull(10, 0.9); 3]),
        design("20 pairs of timed exposures", Some(&pairs(20)), vec![exposure; 40]),
    ]
}

/// One design of each family that is warned of, with the options that show its shortfall.
pub fn warned_designs() -> Vec<(Design, Value)> {
    let stopped = |units: u32, failures: u32, reliability: f64| json!({ "kind": "life", "units": units, "shape": 2, "stopAtFailure": failures, "reliability": reliability });
    let exposure = |failures: u32, reliability: f64| json!({ "kind": "exposure", "failures": failures, "reliability": reliability });
    let bridge = |first: usize| {
        let links = ["in -> x", "in -> y", "x -- y", "x -> out", "y -> out"].iter().zip(first..);
        format!("network({})", links.map(|(link, index)| format!("{link}: c{index}")).collect::<Vec<_>>().join(", "))
    };
    let bridges = format!("parallel({})", (0..6).map(|index| bridge(5 * index + 1)).collect::<Vec<_>>().join(", "));
    let trials = json!({ "kind": "pass-fail", "trials": 5, "reliability": 0.43 });
    let repaired = |mut test: Value| {
        test["repair"] = json!({ "model": "exponential", "count": 30, "mean": 0.1 });
        test
    };
    let (mean_life, voting) = (json!({ "quantity": "mean-life" }), "kofn(2, 3*series(c1, c2), c3)");
    vec![
        (
            design(
                "A shape from 2 failures, in a vote with well-tested parts",
                Some(voting),
                vec![exposure(23, 0.988), exposure(23, 0.988), stopped(28, 2, 0.988)],
            ),
            json!({}),
        ),
        (
            design(
                "4 in parallel, each stopped at 5 failures of 200, long before the mission's end",
                Some(&over("parallel(", 1, 4)),
                vec![stopped(200, 5, 0.2); 4],
            ),
            json!({}),
        ),
        (
            design(
                "15 in parallel, each stopped at 2 failures of 168",
                Some(&over("parallel(", 1, 15)),
                vec![stopped(168, 2, 0.14); 15],
            ),
            json!({}),
        ),
        (design("6 bridges in parallel, of parts with 5 trials", Some(&bridges), vec![trials; 30]), json!({})),
        (
            design(
                "Two-sided: 2 of 11 stop it, with 3 lives each",
                Some(&over("kofn(10, ", 1, 11)),
                vec![weibull(3, 0.991); 11],
            ),
            json!({ "twoSided": true }),
        ),
        (
            design("Availability of one Weibull unit with 4 lives", None, vec![repaired(weibull(4, 0.9))]),
            json!({ "quantity": "availability" }),
        ),
        (
            design(
                "Mean life of 10 in parallel, with 2 failures each",
                Some(&over("parallel(", 1, 10)),
                vec![exposure(2, 0.6); 10],
            ),
            mean_life,
        ),
    ]
}
