//! Series, parallel, k-of-n and mixed designs of exposure, Weibull and lognormal parts, for the bound on mean life.

use crate::designs::design;
use relbound::Design;
use serde_json::{Value, json};

fn to_failures(failures: u32, mean: f64) -> Value {
    json!({ "kind": "exposure", "failures": failures, "rate": 1.0 / mean })
}

fn timed(expected_failures: f64) -> Value {
    json!({ "kind": "exposure", "time": expected_failures, "rate": 1 })
}

/// With a scale of 1, which is the mission time.
fn weibull(units: u32, shape: f64, stop: Value) -> Value {
    let mut test = json!({ "kind": "life", "units": units, "shape": shape, "reliability": (-1.0_f64).exp() });
    stop.as_object().into_iter().flatten().for_each(|(key, value)| test[key] = value.clone());
    test
}

pub fn mean_life_designs() -> Vec<Design> {
    let six_lives = weibull(6, 2.0, json!({}));
    let tests = [
        ("exposure to 1 failure", to_failures(1, 1.0)),
        ("exposure to 5 failures", to_failures(5, 1.0)),
        ("exposure, about 1 failure", timed(1.0)),
        ("exposure, about 3 failures", timed(3.0)),
        ("exposure, about 10 failures", timed(10.0)),
        ("Weibull, 3 lives", weibull(3, 0.8, json!({}))),
        ("Weibull, 6 lives", six_lives.clone()),
        ("Weibull, 5 of 20", weibull(20, 2.0, json!({ "stopAtFailure": 5 }))),
        ("Weibull, about 10 of 20", weibull(20, 1.2, json!({ "stopAtTime": 0.74 }))),
        ("Weibull, about 5 of 100", weibull(100, 2.0, json!({ "stopAtTime": 0.23 }))),
        ("Weibull, about 9 of 10", weibull(10, 2.0, json!({ "stopAtTime": 1.5 }))),
        (
            "lognormal, about 10 of 20",
            json!({ "kind": "life", "model": "lognormal", "units": 20, "sigma": 0.8, "reliability": 0.5, "stopAtTime": 1 }),
        ),
    ];
    let structures = [
        ("alone", "c1", 1),
        ("2 copies in parallel", "parallel(2*c1)", 1),
        ("series 3", "series(c1, c2, c3)", 3),
        ("parallel 2", "parallel(c1, c2)", 2),
        ("parallel 5", "parallel(c1, c2, c3, c4, c5)", 5),
        ("2 of 3", "kofn(2, c1, c2, c3)", 3),
    ];
    let mut designs = Vec::new();
    for (test_name, test) in &tests {
        for (name, system, parts) in structures {
            designs.push(design(&format!("{test_name}, {name}"), Some(system), vec![test.clone(); parts]));
        }
    }
    // A well-tested part holds the centre of the draws, and the thin tests hold their tail.
    for (test_name, test) in [("Weibull, 6 lives", six_lives), ("exposure to 2 failures", to_failures(2, 1.0))] {
        for mean in [0.5, 1.0, 3.0] {
            let parts = |thin| [vec![to_failures(200, mean)], vec![test.clone(); thin]].concat();
            let name = |structure: &str| format!("{test_name}, {structure} a well-tested part of mean {mean}");
            designs.push(design(&name("parallel 3 after"), Some("series(c1, parallel(c2, c3, c4))"), parts(3)));
            designs.push(design(&name("beside"), Some("parallel(c1, c2)"), parts(1)));
        }
    }
    designs
}
