//! Combined tests, quoted figures, margins, stress and strength, and growth.

use crate::support::*;
use proptest::prelude::*;

fn alone(data: Value, time: f64, confidence: f64) -> Value {
    call("analyze", &study("", time, [data]), json!({ "confidence": confidence }))
}

#[track_caller]
fn relative(found: f64, expected: f64, tolerance: f64) {
    near(found / expected, 1.0, tolerance);
}

fn mtbf_bound(data: Value, confidence: f64) -> f64 {
    -1.0 / number(&alone(data, 1.0, confidence)["lower"]).ln()
}

fn figure(data: &Value, name: &str) -> f64 {
    let report = call("describeEvidence", data, json!({ "time": 60 }));
    number(
        &items(&report["figures"]).iter().find(|figure| figure["name"].as_str().unwrap().contains(name)).unwrap()["value"],
    )
}

fn quoted(more: Value) -> Value {
    with(json!({ "kind": "quoted", "confidence": 0.6 }), more)
}

fn margin(more: Value) -> Value {
    with(json!({ "kind": "margin", "count": 20, "mean": 10, "sd": 2 }), more)
}

fn stress_strength() -> Value {
    json!({ "kind": "stress-strength", "stress": { "count": 10, "mean": 35, "sd": 3 }, "strength": { "count": 15, "mean": 50, "sd": 4 } })
}

fn growth() -> Value {
    json!({ "kind": "growth", "times": [10, 35, 90, 160, 300, 520, 800], "end": 1000 })
}

fn combined(tests: &[(Value, f64)]) -> Value {
    json!({ "kind": "combined", "tests": tests.iter().map(|(data, factor)| json!({ "data": data, "factor": factor })).collect::<Vec<_>>() })
}

fn lives_and_trials() -> Value {
    let (bench, oven) =
        (life("weibull", &[120.0, 190.0, 260.0, 410.0], &[500.0; 2]), life("weibull", &[50.0, 75.0, 130.0], &[150.0]));
    combined(&[(bench, 1.0), (oven, 4.0), (pass_fail(2, 30), 1.0)])
}

fn every_kind() -> [Value; 8] {
    [
        quoted(json!({ "mtbf": 2_000 })),
        growth(),
        lives_and_trials(),
        combined(&[(exposure(1, 2_000.0, "time"), 1.0), (exposure(2, 500.0, "time"), 10.0)]),
        quoted(json!({ "reliability": 0.97, "failures": 1 })),
        margin(json!({ "upper": 15 })),
        margin(json!({ "lower": 4, "upper": 15 })),
        stress_strength(),
    ]
}

#[test]
fn a_quoted_figure_comes_back_at_its_own_confidence() {
    for failures in [json!(null), json!(0), json!(3)] {
        relative(mtbf_bound(quoted(json!({ "mtbf": 1e5, "failures": failures })), 0.6), 1e5, 1e-8);
        relative(mtbf_bound(quoted(json!({ "rate": 2e-4, "failures": failures })), 0.6), 5e3, 1e-8);
        close(&alone(quoted(json!({ "reliability": 0.987, "failures": failures })), 1.0, 0.6)["lower"], 0.987, 1e-9);
    }
}

#[test]
fn a_quoted_mtbf_is_a_timed_exposure() {
    // T = m·χ²(0.6, 2r + 2)/2, and the bound 2T/χ²(γ, 2r + 2), by SciPy.
    relative(mtbf_bound(quoted(json!({ "mtbf": 1e5 })), 0.9), 39_794.00, 1e-6);
    relative(mtbf_bound(quoted(json!({ "mtbf": 1e5, "failures": 2 })), 0.9), 58_346.33, 1e-6);
    let warned = |more: Value, confidence| warns(&alone(quoted(more), 1.0, confidence), "quoted-failures");
    assert!(warned(json!({ "mtbf": 1e5 }), 0.5));
    assert!(!warned(json!({ "mtbf": 1e5 }), 0.9) && !warned(json!({ "mtbf": 1e5, "failures": 2 }), 0.5));
    let in_series = |failures: Value| study("", 1.0, vec![quoted(json!({ "mtbf": 1e5, "failures": failures })); 2]);
    let warned = |failures| warns(&call("analyze", &in_series(failures), json!({})), "quoted-failures");
    assert!(warned(json!(null)) && !warned(json!(0)));
}

#[test]
fn one_limit_gives_the_noncentral_t_bound() {
    // SciPy's `nct`, solved for its noncentrality. 2.064993 is the tolerance factor for 50 units, 95% and 95%.
    let unreliability = |data: Value, confidence| 1.0 - number(&alone(data, 1.0, confidence)["lower"]);
    relative(unreliability(margin(json!({ "upper": 16 })), 0.9), 1.115635e-2, 1e-6);
    relative(unreliability(margin(json!({ "lower": 4 })), 0.9), 1.115635e-2, 1e-6);
    relative(unreliability(margin(json!({ "count": 50, "upper": 10.0 + 2.0 * 2.064993 })), 0.95), 0.05, 1e-5);
    let values = json!({ "kind": "margin", "values": [12.1, 13.4, 11.8, 14.9, 12.7, 13.1, 15.6, 12.2], "upper": 20 });
    relative(unreliability(values.clone(), 0.9), 1.0108763253e-3, 1e-6);
    relative(unreliability(with(values, json!({ "model": "lognormal" })), 0.9), 5.0167248304e-3, 1e-6);
    let result = alone(margin(json!({ "upper": 16 })), 1.0, 0.9);
    close(&result["estimate"], 1.0 - 1.349898e-3, 1e-9);
    assert!(warns(&result, "tail-extrapolated"));
}

#[test]
fn two_limits_and_two_samples_match_their_draws() {
    // NumPy: the 90% quantile of the unreliability over draws of each sample's mean and deviation.
    let simulated = |data: Value, expected: f64| {
        let result = alone(data, 1.0, 0.9);
        close(&result["lower"], 1.0 - expected, 4.0 * number(&result["simulationError"]) + 2e-5);
    };
    simulated(margin(json!({ "lower": 4, "upper": 16 })), 0.02201);
    simulated(stress_strength(), 0.01529);
    let weak = with(stress_strength(), json!({ "strength": { "count": 15, "mean": 33, "sd": 4 } }));
    assert!(
        warns(&alone(weak, 1.0, 0.9), "coverage-doubt")
            && !warns(&alone(stress_strength(), 1.0, 0.9), "coverage-doubt")
    );
}

#[test]
fn growth_gives_crows_coefficients() {
    // The bound over the estimate at 90%: Crow (1982), "Confidence interval procedures for the Weibull process with
    // applications to reliability growth", with further digits from SciPy.
    for (count, by_failure, by_time) in [(2, 0.80653, 0.26145), (5, 0.65675, 0.42618), (20, 0.73600, 0.65684)] {
        let times: Vec<f64> = (1..=count).map(|index| 10.0 * f64::from(index * index)).collect();
        for (end, expected) in [(None, by_failure), (Some(5_000.0), by_time)] {
            let total = end.unwrap_or(times[times.len() - 1]);
            let estimate = total * times.iter().map(|time| (total / time).ln()).sum::<f64>() / f64::from(count * count);
            near(mtbf_bound(json!({ "kind": "growth", "times": times, "end": end }), 0.9) / estimate, expected, 1e-5);
        }
    }
}

#[test]
fn growth_has_a_test_of_fit_that_sees_a_burst() {
    // NumPy, from the statistic's definition with the unbiased shape.
    near(figure(&growth(), "Shape"), 0.4902253512, 1e-9);
    near(figure(&growth(), "statistic"), 0.0221463499, 1e-9);
    assert!(!warns(&alone(growth(), 1.0, 0.9), "growth-misfit"));
    let burst: Vec<f64> = [1.0, 3.0].into_iter().chain((0..20).map(|index| 500.0 + f64::from(index))).collect();
    assert!(warns(&alone(json!({ "kind": "growth", "times": burst, "end": 1000 }), 1.0, 0.9), "growth-misfit"));
}

#[test]
fn combined_tests_are_one_test_at_use_conditions() {
    // χ²(0.9, 8)/2 failures in 2,000 + 10 × 500, by SciPy.
    let exposures = combined(&[(exposure(1, 2_000.0, "time"), 1.0), (exposure(2, 500.0, "time"), 10.0)]);
    close(&alone(exposures, 100.0, 0.9)["lower"], 0.9089731182557191, 1e-9);
    let trials = combined(&[(pass_fail(1, 30), 1.0), (pass_fail(2, 50), 1.0)]);
    close(&alone(trials, 1.0, 0.9)["lower"], lower(&series(&[(3, 80)]), "worst-cut"), 1e-12);
    // SciPy's Nelder–Mead on the joint likelihood.
    close(&alone(lives_and_trials(), 60.0, 0.9)["estimate"], 0.9519372568, 1e-7);
}

#[test]
fn a_few_lives_do_not_take_the_caution_out_of_many_trials() {
    let tests = json!([{ "units": 6, "stopAtFailure": 5 }, { "trials": 100 }]);
    let design = design(
        "",
        [json!({ "kind": "combined", "model": "weibull", "shape": 4, "tests": tests, "unreliability": 0.018 })],
    );
    let check = call("coverage", &design, json!({ "confidence": 0.8, "replications": 1_500 }));
    // Three standard errors.
    assert!(number(&check["coverage"]) > 0.77, "{}", check["coverage"]);
    assert_eq!(check["refused"], 0.0);
}

#[test]
fn a_few_clean_trials_hardly_move_a_bound_from_many_lives() {
    let lives = life("weibull", &(1..=20).map(|index| 100.0 + 10.0 * f64::from(index)).collect::<Vec<_>>(), &[]);
    let unreliability = |data: Value| 1.0 - number(&alone(data, 20.0, 0.9)["lower"]);
    relative(unreliability(combined(&[(lives.clone(), 1.0), (pass_fail(0, 5), 1.0)])), unreliability(lives), 0.1);
}

#[test]
fn combined_tests_that_disagree_are_warned_of() {
    let warned = |tests: &[(Value, f64)]| warns(&alone(combined(tests), 10.0, 0.9), "tests-disagree");
    assert!(warned(&[(pass_fail(0, 200), 1.0), (pass_fail(8, 20), 1.0)]));
    assert!(!warned(&[(pass_fail(3, 200), 1.0), (pass_fail(1, 20), 1.0)]));
    let oven = |factor| [(exposure(10, 10_000.0, "time"), 1.0), (exposure(20, 1_000.0, "time"), factor)];
    assert!(warned(&oven(1.0)) && !warned(&oven(20.0)));
    let lives = |factor| {
        [
            (life("weibull", &[80.0, 95.0, 110.0, 130.0, 150.0], &[]), 1.0),
            (life("weibull", &[8.0, 10.0, 11.0, 12.0, 16.0], &[]), factor),
        ]
    };
    assert!(warned(&lives(1.0)) && !warned(&lives(10.0)));
}

#[test]
fn bad_values_are_placed_at_their_fields() {
    let cases = [
        (quoted(json!({ "mtbf": -1 })), "mtbf"),
        (quoted(json!({ "mtbf": 10, "confidence": 60 })), "confidence"),
        (quoted(json!({ "mtbf": 10, "failures": 1.5 })), "failures"),
        (quoted(json!({ "reliability": 1 })), "reliability"),
        (margin(json!({ "upper": 16, "sd": 0 })), "sd"),
        (margin(json!({ "upper": 16, "count": 1 })), "count"),
        (margin(json!({ "lower": 16, "upper": 4 })), "upper"),
        (json!({ "kind": "margin", "model": "lognormal", "values": [1, -2, 3], "upper": 9 }), "values[1]"),
        (json!({ "kind": "margin", "values": [2, 2, 2], "upper": 9 }), "values"),
        (with(stress_strength(), json!({ "strength": { "count": 5, "mean": 50, "sd": -1 } })), "strength.sd"),
        (with(growth(), json!({ "end": 700 })), "end"),
        (with(growth(), json!({ "times": [10, 5, 20] })), "times[1]"),
        (with(growth(), json!({ "times": [0, 5, 20] })), "times[0]"),
        (combined(&[]), "tests"),
        (combined(&[(pass_fail(1, 5), 1.0), (exposure(1, 5.0, "time"), 0.0)]), "tests[1].factor"),
        (combined(&[(pass_fail(6, 5), 1.0)]), "tests[0].data.failures"),
    ];
    for (data, field) in cases {
        let error = try_call("analyze", &study("", 1.0, [data.clone()]), json!({})).unwrap_err();
        assert_eq!(error.path, format!("components[0].data.{field}"), "{data}: {}", error.message);
    }
}

#[test]
fn every_kind_can_be_checked_searched_and_drawn() {
    for data in every_kind() {
        let study = study("series(c1, parallel(2*c2))", 60.0, [pass_fail(1, 80), data.clone()]);
        let design = call("designFromStudy", &study, json!({}));
        assert_eq!(design["components"][1]["kind"], data["kind"]);
        let check = call("coverage", &design, json!({ "replications": 300, "draws": 199, "search": true }));
        // Three standard errors of 300 replications.
        assert!(number(&check["coverage"]) > 0.85 && number(&check["worst"]["coverage"]) > 0.85, "{data}: {check}");
        assert!(number(&check["refused"]) < 0.01, "{data}: {check}");
        let [low, high] =
            [0.95, 0.6].map(|level| number(&call("analyze", &study, json!({ "confidence": level }))["lower"]));
        assert!(low < high && lower(&study, "likelihood-ratio") > low - 0.1, "{data}");
        assert!(!items(&call("describeEvidence", &data, json!({ "time": 60 }))["figures"]).is_empty());
    }
}

#[test]
fn evidence_with_time_in_it_has_a_curve_and_a_mean_life() {
    for data in every_kind().into_iter().take(4) {
        let study = study("parallel(2*c1)", 60.0, [data]);
        let (mean, analysis) = (call("meanLife", &study, json!({})), call("analyze", &study, json!({ "curve": true })));
        // With no failure there is no estimate.
        assert!(
            number(&mean["lower"]) < mean["estimate"].as_f64().unwrap_or(f64::INFINITY) && analysis["curve"].is_array(),
            "{study}"
        );
    }
}

fn magnitude() -> impl Strategy<Value = f64> {
    prop_oneof![4 => (-3.0..6.0_f64).prop_map(|power| 10_f64.powf(power)), 1 => (-300.0..300.0_f64).prop_map(|power| 10_f64.powf(power))]
}

fn any_data() -> impl Strategy<Value = Value> {
    let count = || prop_oneof![2..8_u32, 8..2_000_u32, Just(100_000_000)];
    let sample = move || {
        (count(), magnitude(), magnitude())
            .prop_map(|(count, mean, sd)| json!({ "count": count, "mean": mean, "sd": sd }))
    };
    let limit = || {
        proptest::option::of((magnitude(), any::<bool>()).prop_map(|(size, is_low)| if is_low { -size } else { size }))
    };
    let times = || {
        proptest::collection::vec(magnitude(), 1..12).prop_map(|mut times| {
            times.sort_by(f64::total_cmp);
            times
        })
    };
    prop_oneof![
        (magnitude(), 0.001..0.9999, 0..50_u32).prop_map(|(mtbf, level, failures)| quoted(json!({ "mtbf": mtbf, "confidence": level, "failures": failures }))),
        (magnitude(), 0.001..0.9999, 0..50_u32).prop_map(|(odds, level, failures)| quoted(json!({ "reliability": odds / (1.0 + odds), "confidence": level, "failures": failures }))),
        (sample(), limit(), limit()).prop_map(|(sample, lower, upper)| with(sample, json!({ "kind": "margin", "lower": lower, "upper": upper }))),
        (sample(), sample()).prop_map(|(stress, strength)| json!({ "kind": "stress-strength", "stress": stress, "strength": strength })),
        (times(), proptest::option::of(magnitude())).prop_map(|(times, more)| json!({ "kind": "growth", "end": more.map(|more| more + times[times.len() - 1]), "times": times })),
        (times(), magnitude(), 0..3_u32).prop_map(|(times, factor, failures)| combined(&[(life("weibull", &times, &[]), factor), (pass_fail(failures, 20), 1.0)])),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn extreme_data_gets_a_bound_or_an_error_at_its_component(data in any_data(), trials in 0..2_000_u32) {
        let mut study = study("series(c1, c2)", 1.0, [data.clone(), pass_fail(1, 50)]);
        if trials % 2 == 1 {
            study["tests"] = json!([{ "data": pass_fail(trials / 40, trials) }]);
        }
        match try_call("analyze", &study, json!({ "draws": 199 })) {
            Ok(result) => prop_assert!((0.0..=1.0).contains(&number(&result["lower"])) && result["estimate"].is_number()),
            Err(error) => prop_assert!(error.path.starts_with("components[0].data"), "{study}: {}", error.message),
        }
        if let Ok(report) = try_call("describeEvidence", &data, json!({ "time": 1 })) {
            prop_assert!(!report.to_string().contains("null"), "{data}: {report}");
        }
    }
}

#[test]
fn one_limit_holds_for_every_acceleration_factor() {
    let combined = |factor: f64| json!({ "kind": "combined", "tests": [{ "data": exposure(1, 1_000.0, "time"), "factor": factor }] });
    assert!(number(&alone(combined(1e40), 100.0, 0.9)["lower"]) > 0.999);
    for factor in [2e40, 5e-41] {
        assert_eq!(refusal(&combined(factor)).path, "components[0].data.tests[0].factor");
    }
}
