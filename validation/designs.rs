//! The fixed designs: the suite, the other life models, and the repair cases.

use relbound::{Design, TestDesign};
use serde_json::{Value, json};

pub fn suite() -> Vec<Design> {
    relbound::from_json(include_str!("suite.json")).expect("the suite is valid")
}

/// His systems as the suite has them, and with fewer than ten units of each component.
pub fn lannon_designs() -> Vec<Design> {
    let name = |design: &Design| design.name.clone().unwrap_or_default();
    let mut designs: Vec<Design> = suite().into_iter().filter(|design| name(design).starts_with("lannon")).collect();
    for base in designs.clone().into_iter().filter(|design| !name(design).contains("ten")) {
        for units in [7.0, 5.0, 3.0] {
            let mut design = base.clone();
            design.name = Some(format!("{}, {units} each", name(&base)));
            for part in &mut design.components {
                match &mut part.test {
                    TestDesign::Life(test) => test.units = Some(units),
                    TestDesign::Exposure(test) => test.failures = test.failures.and(Some(units)),
                    _ => {}
                }
            }
            designs.push(design);
        }
    }
    designs
}

/// Components c1, c2, … made from `components`.
pub fn design(name: &str, system: Option<&str>, mut components: Vec<Value>) -> Design {
    components
        .iter_mut()
        .enumerate()
        .for_each(|(index, component)| component["name"] = json!(format!("c{}", index + 1)));
    serde_json::from_value(json!({ "name": name, "system": system, "components": components })).expect("a design")
}

fn life(model: &str, units: u32, reliability: f64, more: Value) -> Value {
    let (key, spread) = match model {
        "lognormal" => ("sigma", 0.6),
        "normal" | "logistic" => ("sigma", 0.25),
        _ => ("shape", 2.0),
    };
    let mut component = json!({ "kind": "life", "model": model, "units": units, "reliability": reliability });
    if model != "exponential" {
        component[key] = json!(spread);
    }
    more.as_object().into_iter().flatten().for_each(|(key, value)| component[key] = value.clone());
    component
}

pub fn life_designs() -> Vec<Design> {
    let mut designs = Vec::new();
    for model in ["lognormal", "gamma", "normal", "logistic", "loglogistic"] {
        let stop = if model.ends_with("logistic") && model != "loglogistic" || model == "normal" { 1.2 } else { 1.8 };
        designs.extend([
            design(&format!("{model} alone, 8 units"), None, vec![life(model, 8, 0.9, json!({}))]),
            design(
                &format!("{model} alone, 25 units, timed"),
                None,
                vec![life(model, 25, 0.9, json!({ "stopAtTime": stop }))],
            ),
            design(
                &format!("{model} parallel 2, stopped at 6 of 10"),
                Some("parallel(c1, c2)"),
                vec![life(model, 10, 0.85, json!({ "stopAtFailure": 6 })); 2],
            ),
            design(
                &format!("{model} series 3, 10 units"),
                None,
                [0.9, 0.98, 0.99].map(|reliability| life(model, 10, reliability, json!({}))).to_vec(),
            ),
        ]);
    }
    let inspected =
        |model, units, reliability| life(model, units, reliability, json!({ "inspections": [0.5, 1, 1.5, 2, 3] }));
    let once = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0].map(|time| json!({ "units": 10, "inspections": [time] }));
    designs.extend([
        design("weibull alone, 30 units inspected", None, vec![inspected("weibull", 30, 0.9)]),
        design("lognormal alone, 30 units inspected", None, vec![inspected("lognormal", 30, 0.9)]),
        design("exponential alone, 15 units inspected", None, vec![inspected("exponential", 15, 0.85)]),
        design(
            "weibull parallel 2, 20 units inspected",
            Some("parallel(c1, c2)"),
            vec![inspected("weibull", 20, 0.8); 2],
        ),
        design(
            "weibull alone, 60 units inspected once each",
            None,
            vec![life("weibull", 0, 0.9, json!({ "units": null, "cohorts": once }))],
        ),
        design(
            "weibull alone, early failures untimed",
            None,
            vec![life("weibull", 15, 0.9, json!({ "inspections": [1.5], "stopAtFailure": 12 }))],
        ),
    ]);
    designs
}

/// Logan's (1971) eight cases: groups of (components, gamma rate, gamma shape), and the failure rate.
pub fn logan_design(case: usize, repairs: u32) -> Design {
    let (groups, rate): (&[(usize, f64, f64)], f64) = match case {
        1 => (&[(15, 10.0, 1.0)], 0.005),
        2 => (&[(15, 10.0, 2.0)], 0.005),
        3 | 8 => (&[(15, 5.0, 1.0)], if case == 3 { 0.005 } else { 0.05 }),
        4 | 5 => (&[(10, 30.0, 1.0), (5, 10.0, 1.0)], if case == 4 { 0.005 } else { 0.01 }),
        _ => (&[(10, 30.0, 1.0), (20, 10.0, 1.0)], if case == 6 { 0.005 } else { 0.01 }),
    };
    let component = |&(count, scale, shape): &(usize, f64, f64)| {
        vec![
            json!({ "kind": "known", "rate": rate, "repair": { "count": repairs, "mean": shape / scale, "shape": shape } });
            count
        ]
    };
    let numeral = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII"][case - 1];
    design(&format!("Logan {numeral}, n = {repairs}"), None, groups.iter().flat_map(component).collect())
}

/// Five skewed repairs a component, and rates from three failures.
pub fn hard_repair_designs() -> Vec<Design> {
    let mut designs = Vec::new();
    for (model, spread) in [("gamma", 1.4), ("lognormal", 1.3), ("exponential", 1.0)] {
        for (stop, is_timed) in [("3 failures", false), ("about 3 failures", true)] {
            let component = |(rate, mean): (f64, f64)| {
                let (key, size) = if is_timed { ("time", 3.0 / rate) } else { ("failures", 3.0) };
                json!({ "kind": "exposure", key: size, "rate": rate, "repair": { "model": model, "count": 5, "mean": mean, "sd": spread * mean } })
            };
            let parts = [(0.002, 1.0), (0.0005, 12.0), (0.001, 3.0)].map(component);
            for (shape, system, count) in [
                ("one", None, 1),
                ("series 2", None, 2),
                ("series 3", None, 3),
                ("parallel 2", Some("parallel(c1, c2)"), 2),
            ] {
                designs.push(design(&format!("{model}, {shape}, {stop}"), system, parts[..count].to_vec()));
            }
        }
    }
    designs
}
