//! Repair time and availability.

use crate::support::*;

const LAND: [f64; 15] =
    [10.0, 13.0, 20.0, 36.0, 41.0, 59.0, 67.0, 110.0, 110.0, 136.0, 140.0, 160.0, 200.0, 230.0, 1300.0];

fn rate(rate: f64) -> Value {
    json!({ "kind": "known", "rate": rate })
}

fn repaired(system: &str, parts: impl IntoIterator<Item = (Value, Value)>) -> Value {
    design(system, parts.into_iter().map(|(data, repair)| json!({ "data": data, "repair": repair })))
}

fn run(study: &Value, options: Value) -> Value {
    call("maintainability", study, options)
}

#[test]
fn logans_method_matches_scipy_from_times_or_their_summary() {
    let mut summarised = example("logan");
    summarised["components"][0]["repair"] = json!({ "count": 5, "mean": 1.4, "sd": 0.625_f64.sqrt() });
    for study in [example("logan"), summarised] {
        for (confidence, expected) in [(0.8, 1.353_449), (0.9, 1.425_640)] {
            let result = run(&study, json!({ "method": "logan", "confidence": confidence }));
            close(&result["mttr"]["upper"], expected, 1e-6);
            close(&result["mttr"]["estimate"], 1.223_077, 1e-6);
            near(detail(&result, "V"), 0.019_153_8, 1e-7);
            assert_eq!(detail(&result, "degrees of freedom"), 156.0);
        }
    }
}

#[test]
fn one_lognormal_component_gives_lands_bound() {
    let land = (rate(1e-4), json!({ "model": "lognormal", "times": LAND }));
    let alone = run(&repaired("", [land.clone()]), json!({ "confidence": 0.95, "percentile": 0.95 }));
    // The R package EnvStats; and SciPy's noncentral t for the tolerance limit.
    close(&alone["mttr"]["upper"], 496.6282, 1e-3);
    close(&alone["percentile"]["upper"], 1_954.46, 0.04 * 1_954.46);
    // A negligible partner forces the same bound through the table and the draws.
    let drawn =
        run(&repaired("", [land, (rate(1e-12), json!({ "times": [1, 2, 4, 3, 2] }))]), json!({ "confidence": 0.95 }));
    close(&drawn["mttr"]["upper"], 496.6282, 4.0 * number(&drawn["simulationError"]));
}

#[test]
fn one_exponential_component_gives_the_f_bound() {
    let repair = json!({ "model": "exponential", "times": [1, 2, 3, 6] });
    // SciPy: F(0.9; 10, 8), F(0.9; 12, 8) and χ²(0.1, 8).
    for (stopped, failures, f) in [("failure", 5.0, 2.538_036_781_6), ("time", 6.0, 2.501_957_794_1)] {
        let result = run(&repaired("", [(exposure(5, 1_000.0, stopped), repair.clone())]), json!({}));
        let lower = 1.0 / (1.0 + failures / 1_000.0 * 3.0 * f);
        close(&result["availability"]["lower"], lower, 1e-10);
        close(&result["downtimePerYear"]["upper"], 8_760.0 * (1.0 - lower), 1e-6);
        close(&result["mttr"]["upper"], 24.0 / 3.489_539_125_6, 1e-8);
    }
}

#[test]
fn estimates_match_closed_forms_for_all_and_for_stopping_repairs() {
    let study = repaired(
        "series(c1, parallel(2*c2))",
        [(rate(0.001), json!({ "times": [1, 2, 3] })), (rate(0.01), json!({ "times": [8, 10, 12] }))],
    );
    let (first, second) = (1.0 / 1.002, 1.0 / 1.1);
    let pair = 1.0 - (1.0 - second) * (1.0 - second);
    let all = run(&study, json!({}));
    close(&all["availability"]["estimate"], first * pair, 1e-14);
    close(&all["mttr"]["estimate"], (0.001 * 2.0 + 0.02 * 10.0) / 0.021, 1e-12);
    // A unit stops the system when it fails while up and critical.
    let stops = [0.001 * first * pair, 2.0 * 0.01 * second * (1.0 - second) * first];
    let stopping = run(&study, json!({ "repairs": "stopping" }));
    close(&stopping["mttr"]["estimate"], (2.0 * stops[0] + 10.0 * stops[1]) / (stops[0] + stops[1]), 1e-12);
    assert!(number(&stopping["mttr"]["upper"]) > number(&stopping["mttr"]["estimate"]));
}

#[test]
fn a_part_that_never_failed_still_contributes() {
    let quick = (exposure(10, 1_000.0, "time"), json!({ "count": 1_000_000, "mean": 1, "sd": 0.5 }));
    let slow = (exposure(0, 1_000.0, "time"), json!({ "count": 1_000_000, "mean": 101, "sd": 5 }));
    let result = run(&repaired("", [quick, slow]), json!({}));
    // None of ten failures was the slow part's, so its share is at most 1 − 0.1^(1/10).
    close(&result["mttr"]["upper"], 1.0 + 100.0 * (1.0 - 0.1_f64.powf(0.1)), 4.0 * number(&result["simulationError"]));
}

#[test]
fn minutes_only_scale_the_answer() {
    let build = |unit: f64| {
        let times = |times: [f64; 4], model: &str| json!({ "model": model, "times": times.map(|time| time * unit) });
        let lives = life("weibull", &[300.0, 700.0, 900.0, 1_500.0].map(|life| life * unit), &[]);
        let parts = [
            (exposure(3, 9_000.0 * unit, "time"), times([1.0, 2.0, 2.5, 4.0], "gamma")),
            (lives, times([5.0, 6.0, 8.0, 9.0], "lognormal")),
        ];
        repaired("series(c1, parallel(2*c2))", parts)
    };
    for (method, repairs) in [("worst-cut", "all"), ("worst-cut", "stopping"), ("logan", "all"), ("logan", "stopping")]
    {
        let [hours, minutes] = [1.0, 60.0].map(|unit| {
            run(&build(unit), json!({ "method": method, "repairs": repairs, "percentile": 0.95, "draws": 4_000 }))
        });
        for (key, end, factor) in
            [("mttr", "upper", 60.0), ("percentile", "upper", 60.0), ("unavailability", "upper", 1.0)]
        {
            near(number(&minutes[key][end]) / number(&hours[key][end]), factor, 1e-5 * factor);
        }
    }
}

#[test]
fn bad_repair_data_names_the_component() {
    for (data, repair, code, path) in [
        (rate(1.0), Value::Null, "missing-value", "components[0].repair"),
        (rate(1.0), json!({ "times": [2] }), "too-few-repairs", "components[0].repair.times"),
        (rate(1.0), json!({ "times": [2, 0] }), "out-of-range", "components[0].repair.times[1]"),
        (rate(1.0), json!({ "times": [2, 2] }), "too-few-repairs", "components[0].repair"),
        (pass_fail(1, 9), json!({ "times": [2, 3] }), "no-rate", "components[0].data"),
    ] {
        let error = try_call("maintainability", &repaired("", [(data, repair)]), json!({})).unwrap_err();
        assert!(error.code == code && error.path == path && error.message.contains("\"c1\""), "{error}");
    }
}

#[test]
fn the_default_covers_with_five_skewed_repairs_and_three_failures() {
    for model in ["gamma", "lognormal"] {
        let part = |(rate, mean): (f64, f64)| json!({ "kind": "exposure", "failures": 3, "rate": rate, "repair": { "model": model, "count": 5, "mean": mean, "sd": 1.3 * mean } });
        for quantity in ["mttr", "availability"] {
            let result = call(
                "coverage",
                &design("", [(0.002, 1.0), (0.0005, 12.0)].map(part)),
                json!({ "quantity": quantity, "replications": 1_000, "draws": 999 }),
            );
            assert!(number(&result["coverage"]) >= 0.87, "{model} {quantity}: {}", result["coverage"]);
        }
    }
}

#[test]
fn a_mean_repair_time_alone_is_taken_as_known() {
    let with_mean = |data: Value| design("", [json!({ "data": data, "repair": { "mean": 6 } })]);
    let result = call("maintainability", &with_mean(exposure(0, 10_000.0, "time")), json!({}));
    // With no failures the rate's 90% bound is ln 10 / 10,000, and the unit is up for 1 / (1 + rate × 6) of the time.
    close(&result["availability"]["lower"], 1.0 / (1.0 + 6.0 * 10_f64.ln() / 10_000.0), 1e-12);
    assert!(result["mttr"]["upper"] == 6.0 && warns(&result, "known-repair-time"));
    let parts = [(5e-5, 6), (2e-5, 10)]
        .map(|(rate, mean)| json!({ "data": { "kind": "known", "rate": rate }, "repair": { "mean": mean } }));
    let result = call("maintainability", &design("", parts), json!({}));
    close(&result["mttr"]["upper"], (5.0 * 6.0 + 2.0 * 10.0) / 7.0, 1e-12);
    close(&result["availability"]["lower"], 1.0 / (1.0003 * 1.0002), 1e-12);
    let error = try_call("maintainability", &with_mean(exposure(3, 10_000.0, "time")), json!({ "percentile": 0.95 }))
        .unwrap_err();
    assert_eq!((&*error.code, &*error.path), ("too-few-repairs", "components[0].repair"));
}
