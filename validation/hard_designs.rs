//! Designs that were chosen to break the default, and some that a mend must not make wasteful.

use crate::designs::design;
use relbound::Design;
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
    of_blocks(gate, last + 1 - first, |place| format!("c{}", first + place - 1))
}

/// `gate` over `count` blocks, each written from its number.
fn of_blocks(gate: &str, count: usize, block: impl Fn(usize) -> String) -> String {
    format!("{gate}{})", (1..=count).map(block).collect::<Vec<_>>().join(", "))
}

fn pairs(count: usize) -> String {
    of_blocks("series(", count, |pair| over("parallel(", 2 * pair - 1, 2 * pair))
}

fn trials(trials: u32, reliability: f64) -> Value {
    json!({ "kind": "pass-fail", "trials": trials, "reliability": reliability })
}

fn stopped(units: u32, failures: u32, reliability: f64) -> Value {
    json!({ "kind": "life", "units": units, "shape": 2, "stopAtFailure": failures, "reliability": reliability })
}

fn repaired(mut test: Value) -> Value {
    test["repair"] = json!({ "model": "exponential", "count": 30, "mean": 0.1 });
    test
}

/// A growing fleet in service: a few old units and many young ones, with about ten failures in all.
fn staggered() -> Value {
    let cohorts =
        [(200, 3.0), (2_000, 0.95), (20_000, 0.3)].map(|(units, age)| json!({ "units": units, "stopAtTime": age }));
    json!({ "kind": "life", "shape": 2, "cohorts": cohorts, "reliability": 0.998 })
}

/// Cohorts whose ages differ 200-fold, with about thirty failures in all. The mission lies among the younger ones.
fn widely_staggered() -> Value {
    let cohorts =
        [(26, 47.0), (126, 2.7), (629, 0.25)].map(|(units, age)| json!({ "units": units, "stopAtTime": age }));
    json!({ "kind": "life", "shape": 1, "cohorts": cohorts, "reliability": 0.972 })
}

/// Each with the options that show what it tests.
pub fn hard_designs() -> Vec<(Design, Value)> {
    let of_reliability = hard_for_reliability().into_iter().map(|design| (design, json!({})));
    let triples = of_blocks("series(", 6, |part| format!("parallel(3*c{part})"));
    let exposure = json!({ "kind": "exposure", "time": 30, "reliability": 0.9 });
    let others = [
        (
            design("Two-sided: 6 triples of pass/fail copies", Some(&triples), vec![trials(90, 0.983); 6]),
            json!({ "twoSided": true }),
        ),
        (
            design("Mean life of 10 pairs of timed exposures", Some(&pairs(10)), vec![exposure; 20]),
            json!({ "quantity": "mean-life", "replications": 3_000 }),
        ),
        (
            design(
                "Availability of 6 timed Weibull tests in series",
                None,
                vec![repaired(timed(3_000, 0.995, 2.5)); 6],
            ),
            json!({ "quantity": "availability", "replications": 3_000 }),
        ),
    ];
    of_reliability.chain(others).collect()
}

fn hard_for_reliability() -> Vec<Design> {
    let well_tested = trials(5_000, 0.99);
    let trains =
        of_blocks("series(", 20, |pair| format!("parallel(series(10*c{}), series(10*c{}))", 2 * pair - 1, 2 * pair));
    let beside = |name: &str, first: &Value, count: usize, reliability: f64| {
        let system = format!("series(c1, {})", over("parallel(", 2, count + 1));
        design(name, Some(&system), [vec![first.clone()], vec![weibull(6, reliability); count]].concat())
    };
    let exposure = json!({ "kind": "exposure", "time": 30, "reliability": 0.9 });
    vec![
        beside("Well-tested part, and 2 Weibull parts of 6 units in parallel", &well_tested, 2, 0.9),
        beside("Well-tested part, and 3 Weibull parts of 6 units in parallel", &well_tested, 3, 0.8),
        beside("Very well tested part, and 4 Weibull parts of 6 units in parallel", &trials(50_000, 0.984), 4, 0.8),
        beside("Weibull part of 200 units, and 3 of 6 units in parallel", &weibull(200, 0.99), 3, 0.8),
        design("Timed Weibull test, mission 4 times as long", None, vec![timed(100, 0.5, 0.25)]),
        design(
            "3 timed Weibull tests in parallel, mission past them",
            Some(&over("parallel(", 1, 3)),
            vec![timed(100, 0.5, 0.3); 3],
        ),
        design("Weibull lives of staggered ages", None, vec![staggered()]),
        design("10 such parts in series", None, vec![staggered(); 10]),
        design("2 in parallel, of ages that differ 200-fold", Some("parallel(c1, c2)"), vec![widely_staggered(); 2]),
        design("4 such parts in parallel", Some(&over("parallel(", 1, 4)), vec![widely_staggered(); 4]),
        design("20 pairs of trains of 10 pass/fail copies", Some(&trains), vec![trials(100, 0.99); 40]),
        design("Timed Weibull test, mission inside it", None, vec![timed(30, 0.98, 3.5)]),
        design("Timed Weibull test with few survivors", None, vec![timed(12, 0.95, 6.0)]),
        design("4 Weibull parts of 5 units in parallel", Some(&over("parallel(", 1, 4)), vec![weibull(5, 0.7); 4]),
        design("8 Weibull parts of 10 units in series", None, vec![weibull(10, 0.99); 8]),
        design(
            "The same, with one part far the worst",
            None,
            [vec![weibull(10, 0.9)], vec![weibull(10, 0.9997); 7]].concat(),
        ),
        design("8 in series, each stopped at 4 failures of 200", None, vec![stopped(200, 4, 0.993); 8]),
        design(
            "One such part, in series with a well-tested one",
            None,
            vec![stopped(200, 4, 0.994), trials(3_000, 0.976)],
        ),
        design("4 pairs of Weibull parts of 10 units", Some(&pairs(4)), vec![weibull(10, 0.9); 8]),
        design("2 of 3 Weibull parts of 10 units", Some(&over("kofn(2, ", 1, 3)), vec![weibull(10, 0.9); 3]),
        design("20 pairs of timed exposures", Some(&pairs(20)), vec![exposure; 40]),
    ]
}

/// One design of each family that is warned of, with the options that show its shortfall.
pub fn warned_designs() -> Vec<(Design, Value)> {
    let exposure = |failures: u32, reliability: f64| json!({ "kind": "exposure", "failures": failures, "reliability": reliability });
    let bridge = |first: usize| {
        let links = ["in -> x", "in -> y", "x -- y", "x -> out", "y -> out"].iter().zip(first..);
        format!("network({})", links.map(|(link, index)| format!("{link}: c{index}")).collect::<Vec<_>>().join(", "))
    };
    let bridges = of_blocks("parallel(", 6, |place| bridge(5 * place - 4));
    let (fleet, parallel) =
        (of_blocks("mix(", 10, |part| format!("0.1: c{part}")), |count| over("parallel(", 1, count));
    let (trains, triples) = (
        of_blocks("parallel(", 3, |part| format!("series(3*c{part})")),
        of_blocks("series(", 20, |part| format!("parallel(3*c{part})")),
    );
    let votes = of_blocks("mix(", 20, |block| over("0.05: kofn(11, 10*", 3 * block - 2, 3 * block));
    let voters = [
        json!({ "kind": "pass-fail", "trials": 86, "unreliability": 0.335 }),
        json!({ "kind": "life", "model": "weibull", "units": 5, "sigma": 0.278, "unreliability": 0.131 }),
        json!({ "kind": "exposure", "stopped": "failure", "failures": 9, "unreliability": 0.0106 }),
    ];
    let level = |at: u32| json!({ "at": [at], "units": 12, "stopAtFailure": 10 });
    let far = json!({
        "kind": "accelerated", "model": "exponential", "stresses": [{ "relation": "exponential", "use": 0 }],
        "coefficients": [-1.6], "groups": [level(6), level(7)], "reliability": 0.5,
    });
    let [reliability, few_draws, two_sided, availability, mean_life] = [
        json!({}),
        json!({ "draws": 999 }),
        json!({ "twoSided": true }),
        json!({ "quantity": "availability" }),
        json!({ "quantity": "mean-life" }),
    ];
    [
        (
            "4 in parallel, each stopped at 5 failures of 200, long before the mission's end",
            &*parallel(4),
            vec![stopped(200, 5, 0.2); 4],
            &reliability,
        ),
        ("4 in parallel, each all but sure to fail", &parallel(4), vec![stopped(60, 15, 0.02); 4], &reliability),
        ("3 trains of pass/fail copies, each likely to fail", &trains, vec![trials(10, 0.45); 3], &reliability),
        ("6 bridges in parallel, of parts with 5 trials", &bridges, vec![trials(5, 0.43); 30], &reliability),
        (
            "5 of 6, each stopped at its first failure",
            &over("kofn(5, ", 1, 6),
            vec![exposure(1, 0.99); 6],
            &reliability,
        ),
        (
            "A fleet of 20 votes, each likely to fail",
            &votes,
            voters.iter().cycle().take(60).cloned().collect(),
            &few_draws,
        ),
        ("A fleet of 10 configurations, with 4 trials each", &fleet, vec![trials(4, 0.5); 10], &reliability),
        (
            "A cold spare, with 3 lives and a mission that one unit cannot last",
            "standby(2*c1)",
            vec![weibull(3, 0.05)],
            &few_draws,
        ),
        (
            "A stress above its strength, with 5 of each measured",
            "c1",
            vec![json!({ "kind": "stress-strength", "stressCount": 5, "strengthCount": 5, "reliability": 0.1 })],
            &few_draws,
        ),
        (
            "5 figures in series, quoted at 60% from tests with about 4 failures that are not stated",
            &over("series(", 1, 5),
            vec![json!({ "kind": "quoted", "time": 400, "quotedAt": 0.6, "reliability": 0.99 }); 5],
            &few_draws,
        ),
        (
            "3 in parallel, each tested far from use and as likely as not to fail",
            &parallel(3),
            vec![far; 3],
            &few_draws,
        ),
        ("Two-sided: 20 triples of copies, with 2 failures each", &triples, vec![exposure(2, 0.983); 20], &two_sided),
        ("Availability of one Weibull unit with 4 lives", "c1", vec![repaired(weibull(4, 0.9))], &availability),
        (
            "Mean life of 4 in parallel, each stopped at 46 failures of 3,765",
            &parallel(4),
            vec![stopped(3_765, 46, 0.34); 4],
            &mean_life,
        ),
    ]
    .map(|(name, system, parts, more)| (design(name, Some(system), parts), more.clone()))
    .into()
}
