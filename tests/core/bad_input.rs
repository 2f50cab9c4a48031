//! Every refusal has a code, a path and a remedy; and extreme input gives a finite answer or a refusal.

use crate::support::*;
use proptest::prelude::*;

#[track_caller]
fn assert_refused(study: Value, options: Value, code: &str, path: &str) {
    let error = try_call("analyze", &study, options).unwrap_err();
    assert_eq!((error.code.as_str(), error.path.as_str()), (code, path), "{}", error.message);
}

#[test]
fn the_wording_names_the_value_and_the_remedy() {
    let message = |study: Value| try_call("analyze", &study, json!({})).unwrap_err().message;
    assert_eq!(message(series(&[(6, 5)])), "\"c1\": 6 failures is more than the 5 trials. Correct one of them.");
    assert_eq!(message(study("C1", 1.0, [known(0.5)])), "No component is named \"C1\". Did you mean \"c1\"?");
    assert_eq!(
        message(with(series(&[(0, 5)]), json!({ "confidence": 90 }))),
        "`confidence` is 90. Enter a confidence from 0.5 to 0.999999, such as 0.9 for 90%."
    );
    assert_eq!(
        message(study("", 1.0, [json!({ "kind": "known", "rate": "NaN" })])),
        "\"NaN\" has not been read as a number. Enter one, with a point for decimals."
    );
}

#[test]
fn bad_evidence_is_placed_at_its_field() {
    let row = |row: Value| json!({ "kind": "life", "rows": [{ "time": 1, "state": "failed" }, row] });
    for (data, code, field) in [
        (pass_fail(6, 5), "out-of-range", "failures"),
        (pass_fail(0, 0), "out-of-range", "trials"),
        (pass_fail(0, 2_000_000_000), "limit", "trials"),
        (json!({ "kind": "pass-fail", "trials": 5.5, "failures": 0 }), "out-of-range", "trials"),
        (json!({ "kind": "pass-fail", "trials": 5 }), "missing-value", "failures"),
        (json!({ "kind": "pass-fail", "trials": 5, "failures": 0, "time": 3 }), "unknown-key", "time"),
        (json!({ "kind": "pass-fail", "trails": 5 }), "unknown-key", "trails"),
        (json!({ "kind": "passfail" }), "unknown-value", "kind"),
        (exposure(1, -4.0, "time"), "out-of-range", "time"),
        (exposure(0, 4.0, "failure"), "conflict", "stopped"),
        (known(1.2), "out-of-range", "reliability"),
        (row(json!({ "time": "Infinity", "state": "failed" })), "wrong-type", "rows[1].time"),
        (row(json!({ "time": 2, "from": 3, "state": "failed-between" })), "out-of-range", "rows[1].from"),
        (with(life("lognormal", &[1.0, 2.0], &[]), json!({ "shape": 2 })), "conflict", "shape"),
    ] {
        assert_refused(study("", 1.0, [data]), json!({}), code, &format!("components[0].data.{field}"));
    }
}

#[test]
fn bad_structures_are_placed_at_their_character() {
    let too_deep = format!("{}c1{}", "series(".repeat(5_000), ")".repeat(5_000));
    for (system, code, position) in [
        ("series(c1, c3)", "unknown-name", 11),
        ("series(c1, parallel(c2)", "syntax", 6),
        ("series(c1, c2))", "syntax", 14),
        ("mix(0.5: c1, 0.4: c2)", "weights", 0),
        ("kofn(3, c1, c2)", "out-of-range", 0),
        ("c1^-1", "syntax", 3),
        ("x = series(c1, x); x", "cycle", 15),
        ("network(in -> x: c1)", "no-path", 0),
        ("series(c1, parallel(c1, c2)^2)", "shared-exponent", 11),
        (&too_deep, "limit", 1_407),
    ] {
        assert_refused(study(system, 1.0, [known(0.9), known(0.8)]), json!({}), code, &format!("system[{position}]"));
    }
}

#[test]
fn bad_studies_and_options_are_refused() {
    let good = series(&[(1, 9), (1, 9)]);
    let twice = json!({ "components": vec![json!({ "name": "a", "data": known(0.9) }); 2] });
    assert_refused(twice, json!({}), "duplicate-name", "components[1].name");
    assert_refused(with(good.clone(), json!({ "version": 4, "novelty": 1 })), json!({}), "newer-version", "version");
    assert_refused(with(good.clone(), json!({ "gaol": 0.9 })), json!({}), "unknown-key", "gaol");
    assert_refused(
        design("", [json!({ "data": exposure(1, 9.0, "time") })]),
        json!({}),
        "missing-value",
        "mission.time",
    );
    assert_refused(study("", 1.0, vec![known(0.9); 5_001]), json!({}), "limit", "components");
    assert_refused(good.clone(), json!({ "draws": 2e7 }), "limit", "draws");
    assert_refused(good.clone(), json!({ "draws": 50, "confidence": 0.999 }), "out-of-range", "draws");
    assert_refused(good.clone(), json!({ "method": "best" }), "unknown-method", "method");
    assert_refused(good, json!({ "method": "log-gamma", "correction": 7 }), "unknown-value", "correction");
}

#[test]
fn structures_that_explode_are_refused() {
    // Pairing each unit with one far away in the order needs 2^30 decision nodes.
    let names: Vec<String> = (1..=60).map(|index| format!("c{index}")).collect();
    let pairs: Vec<String> =
        (0..30).map(|index| format!("parallel({}, {})", names[index], names[index + 30])).collect();
    let tangle = format!("series(parallel({}), {})", names.join(", "), pairs.join(", "));
    assert_refused(study(&tangle, 1.0, vec![known(0.9); 60]), json!({}), "limit", "system");
    let doubling: String = (1..40).map(|level| format!("b{level} = parallel(1*b{0}, 1*b{0}); ", level - 1)).collect();
    assert_eq!(
        try_call("analyze", &study(&format!("b0 = c1; {doubling} b39"), 1.0, [known(0.9)]), json!({}))
            .unwrap_err()
            .code,
        "limit"
    );
}

fn extreme_data() -> impl Strategy<Value = Value> {
    let time = || prop::sample::select(vec![1e-100, 1e-9, 0.5, 1.0, 1.000_000_001, 3.0, 40.0, 1e9, 1e100]);
    let count = || prop::sample::select(vec![0_u32, 1, 2, 7, 300_000_000]);
    let row = (time(), count(), prop::sample::select(vec!["failed", "failed", "suspended", "failed-before", "failed-between"]))
        .prop_map(|(time, count, state)| json!({ "time": time, "count": count, "state": state, "from": (state == "failed-between").then_some(time / 2.0) }));
    let model =
        prop::sample::select(vec!["weibull", "exponential", "lognormal", "gamma", "normal", "logistic", "loglogistic"]);
    prop_oneof![
        (count(), count()).prop_map(|(failures, successes)| pass_fail(failures, failures + successes)),
        (count(), time(), any::<bool>()).prop_map(|(failures, time, is_timed)| exposure(
            failures,
            time,
            if is_timed { "time" } else { "failure" }
        )),
        (model, prop::collection::vec(row, 1..5))
            .prop_map(|(model, rows)| json!({ "kind": "life", "model": model, "rows": rows })),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn extreme_data_gives_a_probability_or_a_reason(
        data in prop::collection::vec(extreme_data(), 2),
        system in prop::sample::select(vec!["", "c1", "parallel(c1, c2^3)"]),
        time in prop::sample::select(vec![1e-50, 1.0, 1e50]),
    ) {
        let study = with(study(system, time, data), json!({ "goal": 0.9 }));
        for method in relbound::methods().into_iter().filter(|method| method.id != "bootstrap") {
            match try_call("analyze", &study, json!({ "method": method.id, "draws": 200 })) {
                Ok(result) => prop_assert!((0.0..=1.0).contains(&number(&result["lower"]))),
                Err(error) => prop_assert!(error.code != "not-finite", "{}: {error}", method.id),
            }
        }
    }
}

#[test]
fn a_fault_inside_a_kind_keeps_its_place_wherever_the_kind_is_written() {
    let refusal = |name: &str, component: &str| {
        let text = format!(r#"{{ "components": [{{ "name": "a", {component} }}] }}"#);
        relbound::call(name, text.as_bytes(), "{}", |_| ()).unwrap_err()
    };
    for (name, component, code, path) in [
        (
            "analyze",
            r#""data": { "rows": [{ "time": "x", "state": "failed" }], "kind": "life" }"#,
            "wrong-type",
            "data.rows[0].time",
        ),
        (
            "analyze",
            r#""data": { "kind": "life", "rows": [{ "time": 1e999, "state": "failed" }] }"#,
            "invalid-json",
            "data.rows[0].time",
        ),
        ("analyze", r#""data": { "kind": "known", "rate": 1, "rate": 2 }"#, "duplicate-key", "data.rate"),
        ("analyze", r#""data": { "kind": "known", "kind": "life" }"#, "duplicate-key", "data.kind"),
        ("analyze", r#""data": { "kind": "guess" }"#, "unknown-value", "data.kind"),
        ("analyze", r#""data": [1]"#, "wrong-type", "data"),
        ("coverage", r#""kind": "life", "cohorts": [{ "units": 3, "size": 1 }]"#, "unknown-key", "cohorts[0].size"),
        ("coverage", r#""kind": "pass-fail", "trials": "many""#, "wrong-type", "trials"),
        ("coverage", r#""trials": 3"#, "missing-value", "kind"),
        ("plan", r#""kind": "exposure", "data": { "kind": "exposure", "time": 5 }"#, "missing-value", "data.failures"),
    ] {
        let error = refusal(name, component);
        assert_eq!((error.code.as_str(), error.path), (code, format!("components[0].{path}")), "{}", error.message);
    }
    for kind in ["known", "life"] {
        let error = refusal("coverage", &format!(r#""kind": "{kind}", "reliabilty": 0.9"#));
        assert!(error.path == "components[0].reliabilty" && error.message.contains("`reliability`"), "{error}");
    }
}
