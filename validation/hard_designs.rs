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
