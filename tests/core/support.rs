use proptest::test_runner::{Config, RngSeed};
pub use serde_json::{Value, json};

pub fn try_call(name: &str, input: &Value, options: Value) -> Result<Value, relbound::Error> {
    let text = relbound::call(name, input.to_string().as_bytes(), &options.to_string(), |_| ())?;
    Ok(serde_json::from_str(&text).unwrap())
}

#[track_caller]
pub fn call(name: &str, input: &Value, options: Value) -> Value {
    try_call(name, input, options).unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn lower(study: &Value, method: &str) -> f64 {
    number(&call("analyze", study, json!({ "method": method }))["lower"])
}

#[track_caller]
pub fn near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} ± {tolerance}");
}

#[track_caller]
pub fn close(found: &Value, expected: f64, tolerance: f64) {
    near(number(found), expected, tolerance);
}

/// A simulated bound must lie within four of its own standard errors.
#[track_caller]
pub fn within_error(result: &Value, expected: f64) {
    close(&result["lower"], expected, 4.0 * number(&result["simulationError"]) + 1e-6);
}

pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[track_caller]
pub fn detail(result: &Value, name: &str) -> f64 {
    number(&items(&result["details"]).iter().find(|detail| detail["name"] == name).unwrap()["value"])
}

pub fn warns(result: &Value, code: &str) -> bool {
    items(&result["warnings"]).iter().any(|warning| warning["code"] == code)
}

/// `base` with the keys of `more` set.
pub fn with(mut base: Value, more: Value) -> Value {
    base.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    base
}

pub fn pass_fail(failures: u32, trials: u32) -> Value {
    json!({ "kind": "pass-fail", "failures": failures, "trials": trials })
}

pub fn exposure(failures: u32, time: f64, stopped: &str) -> Value {
    json!({ "kind": "exposure", "failures": failures, "time": time, "stopped": stopped })
}

pub fn known(reliability: f64) -> Value {
    json!({ "kind": "known", "reliability": reliability })
}

pub fn life(model: &str, failed: &[f64], suspended: &[f64]) -> Value {
    let rows =
        |times: &[f64], state| times.iter().map(|time| json!({ "time": time, "state": state })).collect::<Vec<_>>();
    json!({ "kind": "life", "model": model, "rows": ([rows(failed, "failed"), rows(suspended, "suspended")].concat()) })
}

/// Components c1, c2, … An empty system means a series.
pub fn study(system: &str, time: f64, data: impl IntoIterator<Item = Value>) -> Value {
    design(system, data.into_iter().map(|data| json!({ "data": data })))
        .as_object()
        .map(|fields| with(json!(fields), json!({ "mission": { "time": time } })))
        .unwrap()
}

pub fn design(system: &str, components: impl IntoIterator<Item = Value>) -> Value {
    let named = components
        .into_iter()
        .enumerate()
        .map(|(index, component)| with(component, json!({ "name": format!("c{}", index + 1) })));
    json!({ "system": system, "components": named.collect::<Vec<_>>() })
}

/// A series of (failures, trials).
pub fn series(tests: &[(u32, u32)]) -> Value {
    study("", 1.0, tests.iter().map(|&(failures, trials)| pass_fail(failures, trials)))
}

pub fn example(name: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(format!("examples/{name}.json")).unwrap()).unwrap()
}

pub fn suite(name: &str) -> Value {
    let suite: Value = serde_json::from_str(include_str!("../../validation/suite.json")).unwrap();
    items(&suite).iter().find(|design| design["name"] == name).unwrap().clone()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Rows in the notation of tests/files/README.md. Before F or S, the first time is an entry age.
pub fn rows(lives: &str) -> Value {
    let row = |text: &str| {
        let (text, count) = text.split_once('x').unwrap_or((text, "1"));
        let (times, state) = text.split_at(text.len() - 1);
        let (from, time) = times.split_once('-').map_or((None, times), |(from, time)| (Some(from), time));
        let state = match state {
            "F" => "failed",
            "S" => "suspended",
            "L" => "failed-before",
            _ => "failed-between",
        };
        let value = |text: &str| text.parse::<f64>().unwrap();
        json!({ "time": value(time), "state": state, "from": from.map(value), "count": value(count) })
    };
    lives.split(' ').map(row).collect()
}

pub fn lives_of(model: &str, lives: &str) -> Value {
    json!({ "kind": "life", "model": model, "rows": rows(lives) })
}

/// The bound of one component at this mission.
#[track_caller]
pub fn alone(data: &Value, time: f64) -> Value {
    call("analyze", &study("", time, [data.clone()]), json!({}))
}

#[track_caller]
pub fn refusal(data: &Value) -> relbound::Error {
    try_call("analyze", &study("", 1.0, [data.clone()]), json!({})).unwrap_err()
}

/// The item whose `key` starts so.
#[track_caller]
pub fn found<'a>(list: &'a Value, key: &str, start: &str) -> &'a Value {
    let is_it = |item: &&Value| item[key].as_str().unwrap().starts_with(start);
    items(list).iter().find(is_it).unwrap_or_else(|| panic!("no {start} in {list}"))
}
