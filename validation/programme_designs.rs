//! Designs with each kind of evidence, with tests of blocks, and with stresses and entry ages.

use relbound::Design;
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

/// Ovens at these temperatures, each with its units and its hours, for a part used at 55 °C. Its mission is 1.
fn ovens(model: &str, sigma: Option<f64>, levels: &[(f64, u32, Option<f64>)]) -> Value {
    let group = |&(at, units, end): &(f64, u32, Option<f64>)| json!({ "at": [at], "units": units, "stopAtTime": end });
    let (stresses, groups) =
        ([json!({ "relation": "arrhenius", "use": 55 })], levels.iter().map(group).collect::<Value>());
    json!({ "kind": "accelerated", "model": model, "sigma": sigma, "stresses": stresses, "coefficients": [0.7], "groups": groups })
}

/// Cohorts of these sizes, each watched from one age to another.
fn entered(model: &str, sigma: f64, cohorts: &[(u32, f64, Option<f64>)]) -> Value {
    let cohort =
        |&(units, from, end): &(u32, f64, Option<f64>)| json!({ "units": units, "from": from, "stopAtTime": end });
    json!({ "kind": "life", "model": model, "sigma": sigma, "cohorts": cohorts.iter().map(cohort).collect::<Value>() })
}

pub fn condition_designs() -> Vec<(Design, Value)> {
    let timed = [(105.0, 40, Some(0.06)), (125.0, 20, Some(0.06)), (150.0, 10, Some(0.06))];
    let (weibull, lognormal) = (ovens("weibull", Some(0.5), &timed), ovens("lognormal", Some(0.6), &timed));
    let complete = ovens("weibull", Some(0.5), &[(125.0, 4, None), (150.0, 4, None)]);
    let counted = ovens("exponential", None, &[(105.0, 50, Some(0.04)), (150.0, 50, Some(0.04))]);
    let with_use = ovens("weibull", Some(0.5), &[(55.0, 100, Some(1.0)), (125.0, 8, None), (150.0, 8, None)]);
    let fleet =
        |model, sigma| entered(model, sigma, &[(30, 0.0, Some(2.0)), (30, 2.0, Some(4.0)), (20, 4.0, Some(6.0))]);
    let (mixed, burnt_in) = (fleet("weibull", 0.5), entered("weibull", 0.5, &[(10, 1.0, None)]));
    let late = entered("weibull", 0.5, &[(30, 3.0, Some(6.0)), (30, 6.0, Some(9.0))]);
    let month = [0.0, 0.9, 1.6, 2.3, 2.9].map(|from| (1_000, from, Some(from + 0.025)));
    let (month, three) = (entered("weibull", 0.83, &month), "parallel(c1, c2, c3)");
    vec![
        design("Three ovens stopped together, Weibull", "", 0.02, &[&weibull], &[]),
        design("The same, lognormal", "", 0.02, &[&lognormal], &[]),
        design("Two ovens of 4 units, all failed", "", 0.02, &[&complete], &[]),
        design("Two ovens at a constant rate, with one failure due in the cooler", "", 0.02, &[&counted], &[]),
        design("Two ovens, and 100 units in use with two failures due", "", 0.02, &[&with_use], &[]),
        design("5 three-oven tests in series", "", 0.02, &[&weibull; 5], &[]),
        design("3 three-oven tests in parallel", three, 0.05, &[&weibull; 3], &[]),
        design("3 two-oven tests of 4 units in parallel", three, 0.05, &[&complete; 3], &[]),
        design("A fleet of three ages, Weibull", "", 0.02, &[&mixed], &[]),
        design("The same fleet, lognormal", "", 0.02, &[&fleet("lognormal", 0.9)], &[]),
        design("10 units that survived a burn-in, all failed", "", 0.02, &[&burnt_in], &[]),
        design("No unit watched under three missions", "", 0.02, &[&late], &[]),
        design("5 fleets in series", "", 0.02, &[&mixed; 5], &[]),
        design("3 fleets in parallel", three, 0.05, &[&mixed; 3], &[]),
        design("4 fleets of five ages in series, each watched briefly", "", 0.26, &[&month; 4], &[]),
    ]
}
