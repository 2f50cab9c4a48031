//! Each part's share of the bound, and what kind of statement a result is.

use crate::support::*;

fn rate(rate: f64) -> Value {
    json!({ "kind": "known", "rate": rate })
}

/// Each part's share from its estimate, and from its uncertainty.
fn shares(study: &Value) -> Vec<[f64; 2]> {
    let result = call("analyze", study, json!({}));
    let of = |part: &Value| ["estimate", "uncertainty"].map(|key| number(&part["share"][key]));
    items(&result["components"]).iter().map(of).collect()
}

#[test]
fn known_rates_in_series_share_as_their_rates_do() {
    // Also where the system is all but sure to fail, or hardly ever does.
    for time in [1e-9, 10.0, 2e4] {
        let found = shares(&study("series(c1, 3*c2)", time, [rate(4e-4), rate(2e-4), rate(1e-4)]));
        for (share, expected) in found.iter().zip([0.4, 0.6, 0.0]) {
            near(share[0], expected, 1e-9);
            assert_eq!(share[1], 0.0);
        }
    }
}

#[test]
fn redundancy_shrinks_a_share_by_its_criticality() {
    // With R = a(1 − q²), the effects h·∂Q/∂h are −ln a · R for the single unit, and −ln b · 2abq for the pair.
    let (a, b, q) = (0.99_f64, 0.9_f64, 0.1);
    let (single, pair) = (-a.ln() * a * (1.0 - q * q), -b.ln() * 2.0 * a * b * q);
    let found = shares(&study("series(c1, parallel(2*c2))", 1.0, [known(a), known(b)]));
    near(found[0][0], single / (single + pair), 1e-12);
}

#[test]
fn parts_that_never_failed_share_by_how_little_they_were_tested() {
    // Each one's hazard at its own bound is ln 10 / n, and shares go by its square.
    let found = shares(&series(&[(0, 20), (0, 40), (0, 40)]));
    for (share, expected) in found.iter().zip([4.0 / 6.0, 1.0 / 6.0, 1.0 / 6.0]) {
        near(share[1], expected, 1e-9);
    }
}

#[test]
fn one_part_that_fails_outranks_many_that_were_merely_little_tested() {
    let tests: Vec<(u32, u32)> = [(20, 1000)].into_iter().chain([(0, 50); 60]).collect();
    let found: Vec<f64> = shares(&series(&tests)).iter().map(|share| share[0] + share[1]).collect();
    near(found.iter().sum(), 1.0, 1e-12);
    assert!(found[1..].iter().all(|other| 10.0 * other < found[0]), "{found:?}");
}

#[test]
fn a_system_that_cannot_fail_has_no_shares() {
    let result = call("analyze", &study("parallel(c1, c2)", 1.0, [known(1.0), known(0.5)]), json!({}));
    assert!(items(&result["components"]).iter().all(|part| part.get("share").is_none()));
}

#[test]
fn a_result_says_whether_it_is_a_prediction_exact_or_neither() {
    let times = [120.0, 250.0, 310.0, 480.0];
    let stopped = |data: Value| with(data, json!({ "stopped": "failure" }));
    let cases = [
        ("", vec![known(0.99), rate(1e-4)], "prediction"),
        ("c1", vec![known(0.99), pass_fail(1, 10)], "prediction"),
        ("series(c1, parallel(2*c2))", vec![known(0.99), pass_fail(1, 10)], "exact"),
        ("", vec![exposure(3, 5000.0, "time")], "exact"),
        ("", vec![pass_fail(0, 27), pass_fail(0, 50)], "exact"),
        ("", vec![life("weibull", &times, &[])], "exact"),
        ("", vec![stopped(life("lognormal", &times, &[480.0]))], "exact"),
        ("", vec![stopped(life("weibull", &times, &[200.0]))], "approximate"),
        ("", vec![life("weibull", &times, &[600.0])], "approximate"),
        ("", vec![life("exponential", &[], &times)], "exact"),
        ("", vec![life("exponential", &times, &[600.0])], "approximate"),
        ("", vec![life("gamma", &times, &[])], "approximate"),
        ("", vec![pass_fail(1, 27), pass_fail(0, 50)], "approximate"),
        ("parallel(c1, c2)", vec![pass_fail(0, 27), pass_fail(0, 50)], "approximate"),
    ];
    for (system, data, basis) in cases {
        let study = study(system, 100.0, data);
        assert_eq!(call("analyze", &study, json!({}))["basis"], basis, "{study}");
    }
    for (method, basis) in [("buehler", "exact"), ("wald", "approximate")] {
        assert_eq!(call("analyze", &series(&[(1, 10), (1, 10)]), json!({ "method": method }))["basis"], basis);
    }
    let tested = exposure(3, 5000.0, "time");
    for (data, basis) in [
        ([rate(1e-4), rate(1e-3)], "prediction"),
        ([rate(1e-4), tested.clone()], "exact"),
        ([tested.clone(), tested], "approximate"),
    ] {
        assert_eq!(call("meanLife", &study("", 1.0, data), json!({}))["basis"], basis);
    }
}
