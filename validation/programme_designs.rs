//! Designs with each kind of evidence, and with tests of blocks.

use relbound::current::Design;
use serde_json::{Value, json};

/// Components c1, c2, … at one true unreliability. Each test is of a block, or of the system if that is "".
fn design(name: &str, system: &str, unreliability: f64, parts: &[&Value], tests: &[(&str, u32)]) -> (Design, Value) {
    let component = |(index, part): (usize, &&Value)| {
        let mut part = (*part).clone();
        (part["name"], part["unreliability"]) = (json!(format!("c{}", index + 1)), json!(unreliability));
        part
    };
    let test = |&(of, trials): &(&str, u32)| json!({ "of": (!of.is_empty()).then_some(of), "trials": trials });
    let components: Vec<Value> = parts.iter().enumerate().map(component).collect();
    let design = json!({ "name": name, "system": system, "components": components, "tests": tests.iter().map(test).collect::<Vec<_>>() });
    (serde_json::from_value(design).expect("a design"), json!({ "draws": 999, "exact": false }))
}

pub fn programme_designs() -> Vec<(Design, Value)> {
    let trials = |trials: u32| json!({ "kind": "pass-fail", "trials": trials });
    let (few, many, untested) = (trials(30), trials(200), json!({ "kind": "untested" }));
    let (margin, limits) =
        (json!({ "kind": "margin", "count": 15 }), json!({ "kind": "margin", "count": 15, "fartherShare": 0.5 }));
    let stress = json!({ "kind": "stress-strength", "stressCount": 5, "strengthCount": 20, "sdRatio": 2 });
    let growth = json!({ "kind": "growth", "shape": 0.6, "failures": 8 });
    let quoted = json!({ "kind": "quoted", "time": 100 });
    let weibull = json!({ "kind": "life", "model": "weibull", "shape": 2, "units": 10 });
    let lives = [json!({ "units": 8 }), json!({ "units": 20, "stopAtTime": 3 }), json!({ "trials": 40 })];
    let combined = json!({ "kind": "combined", "model": "weibull", "shape": 2, "tests": lives });
    let beside = |test: Value| json!({ "kind": "combined", "model": "weibull", "shape": 4, "tests": [{ "units": 6, "stopAtFailure": 5 }, test] });
    let (nested, shared) =
        ("b = parallel(c2, c3); series(c1, b)", "a = series(c1, c2); b = series(c1, c3); parallel(a, b)");
    vec![
        design("A margin with two limits", "", 0.01, &[&limits], &[]),
        design("Stress and strength, 5 and 20 measured", "", 0.01, &[&stress], &[]),
        design("5 margins in series", "", 0.005, &[&margin; 5], &[]),
        design("3 margins in parallel", "parallel(c1, c2, c3)", 0.05, &[&margin; 3], &[]),
        design("3 growth tests in parallel", "parallel(c1, c2, c3)", 0.1, &[&growth; 3], &[]),
        design("Two life tests and trials, combined", "", 0.03, &[&combined], &[]),
        design("6 lives and 100 trials, combined", "", 0.018, &[&beside(json!({ "trials": 100 }))], &[]),
        design(
            "6 lives and 100 units stopped at one mission, combined",
            "",
            0.018,
            &[&beside(json!({ "units": 100, "stopAtTime": 1 }))],
            &[],
        ),
        design(
            "3 with 6 lives and 200 trials, in parallel",
            "parallel(c1, c2, c3)",
            0.018,
            &[&beside(json!({ "trials": 200 })); 3],
            &[],
        ),
        design("One of each kind in series", "", 0.02, &[&margin, &stress, &growth, &quoted, &combined], &[]),
        design("3 parts of 200 trials, and 20 of the system", "", 0.02, &[&many; 3], &[("", 20)]),
        design("3 parts of 30 trials, and 3,000 of the system", "", 0.02, &[&few; 3], &[("", 3_000)]),
        design("A tested pair in a tested system", nested, 0.1, &[&few; 3], &[("b", 40), ("", 25)]),
        design(
            "The same, with no test of the pair's parts",
            nested,
            0.1,
            &[&few, &untested, &untested],
            &[("b", 40), ("", 25)],
        ),
        design(
            "3 copies in parallel with 10 trials, and 1,000 of the system",
            "parallel(3*c1)",
            0.11,
            &[&trials(10)],
            &[("", 1_000)],
        ),
        design(
            "2 of 3 tested pairs of copies",
            "a = parallel(2*c1); b = parallel(2*c2); c = parallel(2*c3); kofn(2, a, b, c)",
            0.12,
            &[&trials(130); 3],
            &[("a", 1_250), ("b", 1_250), ("c", 1_250)],
        ),
        design("Two tested trains that share a part", shared, 0.05, &[&few; 3], &[("a", 60), ("b", 60)]),
        design("A Weibull part and a margin, and 30 trials of both", "", 0.03, &[&weibull, &margin], &[("", 30)]),
        design("The same, with 1,000 trials", "", 0.03, &[&weibull, &margin], &[("", 1_000)]),
    ]
}
