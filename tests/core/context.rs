//! Progress, cancelling and the budget, through the crate's own calls.

use crate::support::*;
use relbound::{Budget, Context, Study, analyze, analyze_with, read_study};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicBool, Ordering};

fn two_pumps() -> Value {
    let part = |name: &str, failures: u32| {
        let data = json!({ "kind": "exposure", "time": 9000, "failures": failures });
        json!({ "name": name, "data": data, "repair": { "times": [2, 3, 7, 4] } })
    };
    json!({ "mission": { "time": 100 }, "goal": 0.999, "system": "parallel(a, b)", "components": [part("a", 3), part("b", 5)] })
}

fn long_calls() -> Vec<(&'static str, String)> {
    let design = call("designFromStudy", &two_pumps(), json!({}));
    let plan = json!({ "components": [{ "name": "a", "kind": "pass-fail" }, { "name": "b", "kind": "pass-fail" }] });
    let of_study = ["analyze", "compare", "betaSweep", "meanLife", "maintainability", "nextTests"];
    let calls = of_study.map(|name| (name, two_pumps())).into_iter().chain([("coverage", design), ("plan", plan)]);
    calls.map(|(name, input)| (name, input.to_string())).collect()
}

#[test]
fn progress_rises_to_one_and_changes_no_digit() {
    for (name, input) in long_calls() {
        let mut shares = Vec::new();
        let heard = relbound::call(name, input.as_bytes(), "{}", |share| shares.push(share));
        assert_eq!(heard.unwrap(), relbound::call(name, input.as_bytes(), "{}", Context::default()).unwrap());
        assert!(shares.len() > 2 && shares.is_sorted_by(|a, b| a < b), "{name}: {shares:?}");
        assert!(shares[0] >= 0.0 && shares.last() == Some(&1.0), "{name}: {shares:?}");
    }
}

#[test]
fn a_call_that_is_cancelled_part_way_gives_no_result_and_no_more_progress() {
    for (name, input) in long_calls() {
        let (stop, mut later) = (AtomicBool::new(false), 0);
        let listener = |share: f64| later += usize::from(stop.fetch_or(share > 0.0, Ordering::Relaxed));
        let result = relbound::call(name, input.as_bytes(), "{}", Context::from(listener).cancelled_by(&stop));
        assert_eq!((result.unwrap_err().code.as_str(), later), ("cancelled", 0), "{name}");
    }
}

#[test]
fn a_smaller_budget_takes_fewer_draws_and_agrees_within_its_error() {
    let study: Study = read_study(&two_pumps().to_string()).unwrap();
    let usual = analyze(&study, &Default::default()).unwrap();
    for budget in [0, 50_000] {
        let rough = analyze_with(&study, &Default::default(), Context::default().with_budget(Budget(budget))).unwrap();
        assert!(rough.draws < usual.draws && rough.simulation_error > usual.simulation_error);
        near(rough.lower, usual.lower, 4.0 * rough.simulation_error);
    }
}

#[test]
fn an_alternative_is_read_with_its_study_and_has_none_of_its_own() {
    let holding = |inner: Value| json!({ "components": [], "alternatives": [{ "name": "B", "study": inner }] });
    assert_eq!(read_study(&holding(two_pumps()).to_string()).unwrap().alternatives.unwrap()[0].name, "B");
    let nested = read_study(&holding(holding(two_pumps())).to_string()).unwrap_err();
    assert_eq!(nested.path, "alternatives[0].study.alternatives");
}
