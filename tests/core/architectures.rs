//! Standby groups, common causes and phases. Values marked "extensions" are the project's check values, computed with SciPy
//! by two routes; those marked "series" come from the power series of a sum of Weibull lives, summed in mpmath.

use crate::support::*;

fn rate(rate: f64) -> Value {
    json!({ "kind": "known", "rate": rate })
}

/// One failure at the scale gives that scale as the fit.
fn weibull(scale: f64, shape: f64) -> Value {
    with(life("weibull", &[scale], &[]), json!({ "shape": shape }))
}

fn fitted() -> Value {
    life("weibull", &[310.0, 480.0, 655.0, 790.0, 930.0, 1120.0, 1300.0, 1610.0], &[])
}

#[track_caller]
fn analyzed(system: &str, time: f64, data: &[Value]) -> Value {
    call("analyze", &study(system, time, data.to_vec()), json!({}))
}

#[track_caller]
fn unreliability(system: &str, time: f64, data: &[Value]) -> f64 {
    number(&analyzed(system, time, data)["unreliability"]["estimate"])
}

#[track_caller]
fn refused(name: &str, study: &Value, options: Value, code: &str, words: &str) {
    let error = try_call(name, study, options).unwrap_err();
    assert!(error.code == code && error.message.contains(words), "{error:?}");
}

#[test]
fn standby_groups_have_their_check_values() {
    // Extensions. Each goes by the closed form, the Markov chain and the integral in turn.
    for (dormancy, expected) in [(0.0, 0.905057), (0.2, 0.887264), (1.0, 0.816801)] {
        for (units, data) in
            [("4*c1", vec![rate(1e-3)]), ("c1, 3*c2", vec![rate(1e-3); 2]), ("4*c1", vec![weibull(1e3, 1.0 + 1e-9)])]
        {
            let system = format!("standby({units}, need: 2, switch: 0.98, dormancy: {dormancy})");
            near(1.0 - unreliability(&system, 500.0, &data), expected, 5e-7);
        }
    }
    for (dormancy, expected) in [(0.0, 0.876463), (0.3, 0.806463), (1.0, 0.595773)] {
        let system = format!("standby(2*c1, switch: 0.98, dormancy: {dormancy})");
        near(1.0 - unreliability(&system, 1e3, &[weibull(1e3, 2.0)]), expected, 5e-7);
    }
}

#[test]
fn a_tiny_unreliability_keeps_six_digits() {
    // Series: the units, their shape, each one's cumulative hazard over the mission, and the unreliability.
    for (units, shape, hazard, expected) in SERIES {
        let found =
            unreliability(&format!("standby({units}*c1)"), f64::powf(hazard, 1.0 / shape), &[weibull(1.0, shape)]);
        near(found / expected, 1.0, 1e-6);
    }
    // Two unlike rates: λ₁λ₂t²/2·(1 − (λ₁ + λ₂)t/3), to the second order.
    near(unreliability("standby(c1, c2)", 1.0, &[rate(1e-5), rate(2e-5)]) / (1e-10 * (1.0 - 1e-5)), 1.0, 1e-9);
    // Failure-free times add up, and leave the same pair with less of the mission.
    let late = with(life("weibull", &[4.0], &[]), json!({ "shape": 0.5, "location": 3.0 }));
    near(unreliability("standby(2*c1)", 6.0 + 1e-4, &[late]) / SERIES[1].3, 1.0, 1e-6);
}

const SERIES: [(u32, f64, f64, f64); 6] = [
    (2, 0.2, 1e-05, 9.501410216e-11),
    (2, 0.5, 1e-02, 7.787635209e-05),
    (2, 3.0, 1e-04, 4.999880954e-10),
    (3, 3.0, 1e-02, 5.944270844e-10),
    (3, 8.0, 1e+00, 1.054534203e-10),
    (8, 1.5, 1e+00, 1.401841745e-08),
];

#[test]
fn like_cold_spares_of_several_running_units_agree_with_the_nested_integral() {
    // A dormancy just above 0 takes the other route.
    let of = |dormancy: f64| {
        unreliability(
            &format!("standby(c2, 4*c1, need: 2, switch: 0.97, dormancy: {dormancy})"),
            900.0,
            &[weibull(1e3, 2.5), weibull(700.0, 0.8)],
        )
    };
    near(of(0.0) / of(1e-9), 1.0, 1e-6);
}

#[test]
fn one_rate_in_a_standby_group_keeps_its_exact_bound() {
    // 3 failures in 5,000 h give λ ≤ χ²(0.9, 8)/10,000 = 1.3361566e-3, and a cold pair has R = e^−λt·(1 + λt).
    let result = analyzed("standby(2*c1)", 100.0, &[exposure(3, 5e3, "time")]);
    close(&result["lower"], f64::exp(-0.13361566) * 1.13361566, 1e-8);
    assert_eq!(result["basis"], "exact");
    // Sixty spares outlast a mission of forty lives. SciPy: poisson.sf(59, 40).
    near(unreliability("standby(60*c1)", 40.0, &[rate(1.0)]) / 1.87962856865e-03, 1.0, 1e-9);
    assert_eq!(analyzed("standby(2*c1)", 500.0, &[fitted()])["basis"], "approximate");
}

#[test]
fn a_tested_switch_counts_its_uncertainty() {
    let with_switch = |switch| analyzed("standby(2*c1, switch: c2)", 100.0, &[rate(1e-3), switch]);
    // Clopper and Pearson give p ≥ 0.1^(1/20) for no failure in 20, and R = e^−λt·(1 + pλt).
    close(&with_switch(pass_fail(0, 20))["lower"], f64::exp(-0.1) * (1.0 + 0.1 * 0.1_f64.powf(0.05)), 1e-10);
    close(&with_switch(known(0.9))["lower"], f64::exp(-0.1) * 1.09, 1e-12);
    // Its mean life is (1 + p)/λ.
    let mean = call("meanLife", &study("standby(2*c1, switch: c2)", 1.0, [rate(1e-3), pass_fail(0, 20)]), json!({}));
    close(&mean["estimate"], 2e3, 1e-3);
    within_error(&mean, 1e3 * (1.0 + 0.1_f64.powf(0.05)));
}

#[test]
fn hot_spares_give_the_bound_of_a_parallel_group() {
    let data = [fitted(), with(fitted(), json!({ "model": "lognormal" })), exposure(2, 9e3, "time")];
    let [hot, parallel] = ["standby(c1, c2, dormancy: 1)", "parallel(c1, c2)"]
        .map(|pair| analyzed(&format!("series({pair}, c3)"), 400.0, &data));
    within_error(&hot, number(&parallel["lower"]));
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let data = [rate(1e-3), rate(2e-3), pass_fail(1, 20)];
    for (system, code, words) in [
        ("standby(c1, c3)", "no-rate", "\"c3\""),
        ("standby(c1, series(c2, c3))", "no-rate", "parallel(…)"),
        ("standby(2*c1, switch: c2)", "timed-switch", "\"c2\""),
        ("series(c1, standby(c1, c2))", "shared-standby", "1*c1"),
        ("standby(c1, c1)", "shared-standby", "\"c1\""),
        ("standby(series(c1, c2), series(1*c1, c2))", "shared-standby", "\"c2\""),
        ("series(c3, standby(2*c1, switch: c3))", "shared-standby", "1*c3"),
        ("phases(1: parallel(c1, c2), 1: standby(c1, c2))", "shared-standby", "\"c1\""),
        ("phases(1: parallel(2*c1), 1: standby(2*c1))", "shared-standby", "\"c1\""),
        ("standby(2*c1, need: 3)", "out-of-range", "only 2"),
        ("standby(3*c1, dormancy: [0.1, 0.2, 0.3])", "out-of-range", "2 units wait"),
        ("standby(2*c1, dormancy: 1.5)", "syntax", "dormancy from 0"),
        ("standby(2*c1, switch: 0.9, switch: 0.8)", "syntax", "at most once"),
        ("standby(2*c1, cold: 1)", "syntax", "need, switch or dormancy"),
        ("standby(2000*c1)", "limit", "1000"),
        ("series(c3, phases(1: c1, 1: c2))", "nested-phases", "outermost"),
        ("phases(1: c1, 0: c2)", "syntax", "above 0"),
        ("phases(1: c1, 2: c2)", "conflict", "Set it to 3"),
        ("phases(1: c1^2, 1: c1)", "shared-exponent", "same exponent"),
        ("series(c1, common(c2, beta: 0.1))", "syntax", "statement"),
        ("common(c1); parallel(2*c1)", "syntax", "beta: 0.1"),
        ("common(c1, beta: 1.1); parallel(2*c1)", "syntax", "from 0 to 1"),
        ("common(c1, alpha: [0.5, 0.1]); parallel(2*c1)", "weights", "0.6"),
        ("common(c1, alpha: [0.9, 0.1]); parallel(3*c1)", "common-cause", "3 units"),
        ("common(c1, beta: 0.1); common(c1, c2, beta: 0.1); parallel(c1, c2)", "duplicate-name", "\"c1\""),
        ("common(pair, beta: 0.1); pair = parallel(c1, c2); pair", "syntax", "is a block"),
        ("common(c1, beta: 0.1); standby(2*c1, c2)", "common-cause", "leave it running"),
        ("common(c1, alpha: [0.9, 0.05, 0.05]); standby(3*c1)", "common-cause", "one beta factor"),
    ] {
        refused("analyze", &study(system, 2.0, data.clone()), json!({}), code, words);
    }
    let spares = study("standby(8*c1, need: 2, dormancy: 0.2)", 1e3, [fitted()]);
    assert!(["limit", "not-converged"].contains(&&*try_call("analyze", &spares, json!({})).unwrap_err().code));
}

#[test]
fn a_new_keyword_is_still_a_name() {
    let component = |name| json!({ "name": name, "data": rate(0.1) });
    let components = ["standby", "common", "phases", "need", "switch", "beta"].map(component);
    let system = "dormancy = parallel(common, phases); alpha = standby(need, switch, need: 1); series(standby, dormancy, alpha, beta)";
    let result =
        call("analyze", &json!({ "mission": { "time": 1 }, "system": system, "components": components }), json!({}));
    let r = f64::exp(-0.1);
    close(&result["estimate"], r * (2.0 * r - r * r) * (r * 1.1) * r, 1e-12);
}

#[test]
fn common_causes_have_their_check_values() {
    // Extensions, over copies and over different components.
    for (factors, gate, count, expected) in [
        ("beta: 0.1", "parallel(", 2, 2.323352e-3),
        ("beta: 0.1", "kofn(2, ", 3, 2.958415e-3),
        ("alpha: [0.95, 0.05]", "parallel(", 2, 2.231576e-3),
        ("alpha: [0.95, 0.04, 0.01]", "kofn(2, ", 3, 3.776855e-3),
    ] {
        let names = ["c1", "c2", "c3"][..count].join(", ");
        near(unreliability(&format!("common(c1, {factors}); {gate}{count}*c1)"), 1.0, &[known(0.98)]), expected, 5e-10);
        near(
            unreliability(&format!("common({names}, {factors}); {gate}{names})"), 1.0, &vec![known(0.98); count]),
            expected,
            5e-10,
        );
    }
    // SCRAM's three trains, as extensions gives them.
    for (factors, expected) in [("beta: 0.2", 0.043080), ("alpha: [0.7, 0.2, 0.1]", 0.052981)] {
        let system = format!("common(c1, {factors}); common(c2, {factors}); parallel(3*series(c1, c2))");
        near(unreliability(&system, 1.0, &[known(0.9), known(0.9)]), expected, 5e-7);
    }
    // Unlike units share 0.1·√(0.01 × 0.04), and each keeps the rest of its own.
    let unlike = analyzed("common(c1, c2, beta: 0.1); parallel(c1, c2)", 1.0, &[known(0.99), known(0.96)]);
    close(&unlike["unreliability"]["estimate"], 0.002 + 0.998 * 0.008 * 0.038, 1e-12);
    assert!(warns(&unlike, "common-cause-unlike"));
    close(&unlike["commonCause"]["share"], 1.0 - 0.008 * 0.038 / number(&unlike["unreliability"]["estimate"]), 1e-12);
}

#[test]
fn a_common_cause_is_drawn_once_for_its_group() {
    // Q ≤ 1 − 0.1^(1/50) for no failure in 50, put through the beta model.
    let (result, q) =
        (analyzed("common(c1, beta: 0.1); parallel(2*c1)", 1.0, &[pass_fail(0, 50)]), 1.0 - 0.1_f64.powf(0.02));
    let (common, alone) = (0.1 * q, (0.9 * q).powi(2));
    close(&result["lower"], (1.0 - common) * (1.0 - alone), 1e-10);
    assert!(result["commonCause"]["share"].is_null());
    close(&result["commonCause"]["shareAtBound"], 1.0 - alone / (common + alone - common * alone), 1e-4);
    // A beta of 0 changes nothing, and unfailed members still have a common event in the bound.
    let clean = [pass_fail(0, 50), pass_fail(0, 50), pass_fail(0, 50)];
    let lower = |statement: &str| number(&analyzed(&format!("{statement} kofn(2, c1, c2, c3)"), 1.0, &clean)["lower"]);
    near(lower("common(c1, c2, c3, beta: 0);"), lower(""), 1e-12);
    assert!(lower("common(c1, c2, c3, beta: 0.2);") < lower("") - 3e-3);
}

#[test]
fn a_common_cause_stops_a_whole_standby_group() {
    // The event has βF(t). Each unit has (1 − β)F of its own, so a cold pair has (1 − β)² of the pair's unreliability.
    let (f, pair) = (1.0 - f64::exp(-0.1), 1.0 - f64::exp(-0.1) * 1.1);
    let found = unreliability("common(c1, beta: 0.1); standby(2*c1)", 100.0, &[rate(1e-3)]);
    near(found / (1.0 - (1.0 - 0.1 * f) * (1.0 - 0.81 * pair)), 1.0, 1e-6);
}

#[test]
fn the_sweep_finds_the_beta_at_which_the_goal_is_lost() {
    let trains = with(
        study("series(c3, parallel(2*series(c1, c2)))", 1.0, [pass_fail(1, 80), pass_fail(0, 60), known(0.999)]),
        json!({ "goal": 0.99 }),
    );
    let sweep = call("betaSweep", &trains, json!({}));
    assert_eq!((&sweep["groups"], &sweep["isAssumed"]), (&json!([["c1"], ["c2"]]), &json!(true)));
    close(&sweep["points"][0]["lower"], lower(&trains, "worst-cut"), 1e-4);
    assert!(items(&sweep["points"]).windows(2).all(|pair| number(&pair[1]["lower"]) < number(&pair[0]["lower"])));
    let beta = &sweep["goalLostAt"];
    let system = format!("common(c1, beta: {beta}); common(c2, beta: {beta}); {}", trains["system"].as_str().unwrap());
    near(lower(&with(trains.clone(), json!({ "system": system })), "worst-cut"), 0.99, 1e-4);
    for (goal, lost) in [(0.9999, json!(0.0)), (0.5, Value::Null)] {
        assert_eq!(call("betaSweep", &with(trains.clone(), json!({ "goal": goal })), json!({}))["goalLostAt"], lost);
    }
    let spares = study("standby(c1, c2, switch: c3)", 1.0, [rate(0.1), rate(0.1), pass_fail(0, 30)]);
    assert_eq!(call("betaSweep", &spares, json!({}))["groups"], json!([["c1", "c2"]]));
    refused("betaSweep", &series(&[(0, 10), (1, 10)]), json!({}), "not-applicable", "no redundancy");
}

#[test]
fn phases_are_exact_and_not_a_product() {
    let system = "phases(100: parallel(c1, c2), 50: kofn(2, c1, c2, c3), 100: parallel(c2, c3))";
    let mut mission = study(system, 250.0, [rate(1e-3), rate(2e-3), weibull(400.0, 2.0)]);
    mission.as_object_mut().unwrap().remove("mission");
    let result = call("analyze", &mission, json!({ "curve": true, "lifeAt": 0.5 }));
    // Extensions; and the first phase is a plain pair.
    close(&result["estimate"], 0.837254, 5e-7);
    close(&result["phases"][0]["lower"], 1.0 - f64::exp_m1(-0.1) * f64::exp_m1(-0.2), 1e-12);
    assert_eq!(
        items(&result["phases"]).iter().map(|phase| number(&phase["end"])).collect::<Vec<_>>(),
        [100.0, 150.0, 250.0]
    );
    assert_eq!(result["phases"][2]["lower"], result["lower"]);
    let curve = items(&result["curve"]);
    assert!(curve.windows(2).all(|pair| number(&pair[1]["estimate"]) <= number(&pair[0]["estimate"])));
    assert_eq!((&curve[curve.len() - 1]["time"], &curve[curve.len() - 1]["lower"]), (&json!(250.0), &result["lower"]));
    assert!(result["life"]["estimate"].is_null() && warns(&result, "life-beyond-phases"));
}

#[test]
fn a_unit_that_fails_stays_failed_however_it_is_written() {
    // All three must last the first phase, and then any one the second.
    let expected = f64::exp(-0.3) * (1.0 - (1.0 - f64::exp(-0.2)).powi(3));
    for system in [
        "phases(1: series(3*c1), 2: parallel(3*c1))",
        "a = 1*c1; b = 1*c1; m = phases(1: series(a, b, c1), 2: parallel(a, b, c1)); m",
    ] {
        near(1.0 - unreliability(system, 3.0, &[rate(0.1)]), expected, 1e-12);
    }
    // One structure throughout is that structure, with a standby group, a fleet or a common cause in it.
    for (statement, block) in [
        ("", "standby(2*c1, dormancy: 0.2)"),
        ("", "mix(0.3: c1, 0.7: parallel(c1, c2))"),
        ("common(c1, c2, beta: 0.2);", "parallel(c1, c2)"),
    ] {
        let of = |system: String| unreliability(&system, 3.0, &[weibull(4.0, 2.0), weibull(4.0, 2.0)]);
        near(of(format!("{statement} phases(1: {block}, 2: {block})")) / of(format!("{statement} {block}")), 1.0, 1e-7);
    }
    assert!(warns(&analyzed("phases(1: c1, 2: parallel(2*c1))", 3.0, &[rate(0.1)]), "units-across-phases"));
    assert!(warns(&analyzed("phases(1: c1, 2: c1)", 3.0, &[pass_fail(1, 20)]), "constant-over-phases"));
}

#[test]
fn a_part_that_is_spent_long_before_the_end_is_taken_at_its_own_phase() {
    let staged = study("phases(1: c1, 99999: c2)", 1e5, [exposure(2, 500.0, "time"), rate(1e-8)]);
    let result = call("analyze", &staged, json!({}));
    // χ²(0.9, 6)/2 = 5.3223203.
    close(&result["lower"], f64::exp(-5.3223203 / 500.0 - 1e-3), 1e-9);
    close(&result["components"][0]["estimate"], f64::exp(-2.0 / 500.0), 1e-12);
    let check =
        call("coverage", &call("designFromStudy", &staged, json!({})), json!({ "search": true, "replications": 200 }));
    close(&check["trueValue"], number(&result["estimate"]), 1e-12);
    assert!(number(&check["worst"]["coverage"]) >= 0.9 && number(&check["worst"]["trueValue"]) > 0.98);
}

#[test]
fn phases_that_are_all_alike_give_the_bound_of_one() {
    // The mission is beyond the median life, so both phases move the part from another age.
    let bound = |system: &str, data: &Value, method: &str| {
        call("analyze", &study(system, 1_200.0, [data.clone()]), json!({ "method": method }))
    };
    let (alike, lognormal) = ("phases(500: c1, 700: c1)", with(fitted(), json!({ "model": "lognormal" })));
    for data in [fitted(), lognormal] {
        let (phased, plain) = (bound(alike, &data, "worst-cut"), bound("c1", &data, "worst-cut"));
        within_error(&phased, number(&plain["lower"]));
    }
    // Wald's bound rests on the slopes.
    let known_shape = with(life("weibull", &[700.0, 900.0, 1_100.0].repeat(9), &[]), json!({ "shape": 2.5 }));
    close(&bound(alike, &known_shape, "wald")["lower"], number(&bound("c1", &known_shape, "wald")["lower"]), 1e-9);
}

#[test]
fn what_falls_short_late_in_a_mission_is_warned_of() {
    let warned = |system: &str, time: f64, data: &[Value], code: &str| warns(&analyzed(system, time, data), code);
    // The median life is about 850.
    let spares = |time, data| warned("standby(2*c1)", time, &[data], "coverage-doubt");
    assert!(spares(1_000.0, fitted()) && !spares(700.0, fitted()) && !spares(1_000.0, weibull(900.0, 2.0)));
    let four = vec![exposure(30, 3_000.0, "failure"); 4];
    let phased = "phases(10: kofn(3, c1, c2, c3, c4), 110: parallel(c1, c2, c3, c4))";
    let result = analyzed(phased, 120.0, &four);
    // Each part is likely to fail by the end, though the system is not.
    assert!(number(&result["estimate"]) > 0.7 && warns(&result, "coverage-doubt"));
    assert!(warned("phases(100: series(2*c1), 3900: parallel(2*c1))", 4_000.0, &[fitted()], "extrapolation"));
}

#[test]
fn mean_lives_have_their_closed_forms() {
    let mean = |system, data: &[Value]| call("meanLife", &study(system, 1.0, data.to_vec()), json!({}));
    // Cold lives add: Γ(1.5) = 0.886226925 and Γ(3) = 2.
    close(&mean("standby(2*c1, c2)", &[weibull(1e3, 2.0), weibull(100.0, 0.5)])["estimate"], 1772.45385 + 200.0, 2e-3);
    // The beta model of rates: 2/λ − 1/((2 − β)λ).
    let pair = mean("common(c1, beta: 0.1); parallel(2*c1)", &[rate(1.0)]);
    close(&pair["estimate"], 2.0 - 1.0 / 1.9, 1e-8);
    assert!(warns(&pair, "common-cause-rates"));
    // The bound on one unit is 748.4153 (extensions), and three in turn last three times as long.
    close(&mean("standby(3*c1)", &[exposure(3, 5e3, "time")])["lower"], 3.0 * 748.4153, 1e-3);
    // So do they draw by draw, where the shape is drawn too. The correction is simulated, and needs these draws to agree so well.
    let [plain, one, two] = ["c1", "standby(c1, c2)", "standby(2*c1)"].map(|system| {
        number(&call("meanLife", &study(system, 1.0, [fitted(), rate(10.0)]), json!({ "draws": 30_000 }))["lower"])
    });
    near(two / one, 2.0, 0.005);
    // One unit's quantile is not corrected, and a correction only lowers it.
    assert!(one < plain, "{one} against {plain}");
}

#[test]
fn an_analysis_that_cannot_handle_one_says_so() {
    let repaired = |system| {
        let part = |data| json!({ "data": data, "repair": { "mean": 2 } });
        with(design(system, [part(exposure(2, 900.0, "time")), part(fitted())]), json!({ "mission": { "time": 300 } }))
    };
    for (system, what) in [("standby(c1, c2)", "a standby group"), ("phases(100: c2, 200: parallel(c1, c2))", "phases")]
    {
        for name in ["maintainability", "systemLife"] {
            refused(name, &repaired(system), json!({}), "not-applicable", what);
        }
        let compared = call("compare", &repaired(system), json!({}));
        let answered: Vec<&Value> = items(&compared["methods"]).iter().filter(|row| row["reason"].is_null()).collect();
        assert!(answered.len() == 1 && answered[0]["method"]["isDefault"] == true, "{answered:?}");
        refused("writeOpenPsa", &repaired(system), json!({}), "not-applicable", what);
    }
    refused("meanLife", &repaired("phases(100: c1, 200: c2)"), json!({}), "not-applicable", "phases");
}

#[test]
fn the_other_methods_see_the_spare_wait() {
    // With 400 failures every method's bound on the rate is near the estimate, and far from that of a running pair.
    let [cold, running] =
        ["standby(2*c1)", "parallel(2*c1)"].map(|system| study(system, 100.0, [exposure(400, 4e5, "time")]));
    let compared = call("compare", &cold, json!({}));
    let lowers: Vec<f64> = items(&compared["methods"]).iter().filter_map(|row| row["lower"].as_f64()).collect();
    assert!(lowers.len() >= 6);
    for found in lowers {
        near(found, lower(&cold, "worst-cut"), 0.03 * (lower(&cold, "worst-cut") - lower(&running, "worst-cut")));
    }
}

#[test]
fn a_plan_buys_what_the_spare_needs() {
    let plan = |system| {
        let design =
            with(design(system, [json!({ "kind": "exposure", "rate": 1e-4 })]), json!({ "mission": { "time": 100 } }));
        call("plan", &design, json!({ "goal": 0.999 }))
    };
    // With no failure λ ≤ ln 10/T. SciPy: e^−x·(1 + x) = 0.999 at x = 0.04540202.
    near(number(&plan("standby(2*c1)")["components"][0]["time"]) / (100.0 * 10_f64.ln() / 0.04540202), 1.0, 2e-3);
    close(&plan("standby(2*c1)")["expectedReliability"], f64::exp(-0.01) * 1.01, 1e-12);
    // Only the first phase needs it, so its rate must be under −ln 0.999/20.
    let staged = with(
        design("phases(20: c1, 80: c2)", [json!({ "kind": "exposure" }), json!({ "kind": "known", "rate": 0 })]),
        json!({}),
    );
    near(
        number(&call("plan", &staged, json!({ "goal": 0.999 }))["components"][0]["time"])
            / (20.0 * 10_f64.ln() / -0.999_f64.ln()),
        1.0,
        2e-3,
    );
}

#[test]
fn the_bound_keeps_its_confidence() {
    let lives =
        json!({ "kind": "life", "model": "weibull", "shape": 2, "units": 20, "stopAtFailure": 10, "reliability": 0.7 });
    let parts = [lives.clone(), lives, json!({ "kind": "pass-fail", "trials": 60, "reliability": 0.97 })];
    for system in [
        "standby(c1, c2, switch: c3, dormancy: 0.1)",
        "common(c1, c2, beta: 0.1); series(parallel(c1, c2), c3)",
        "phases(0.4: series(c1, c2, c3), 0.6: parallel(c1, c2))",
    ] {
        let result = call("coverage", &design(system, parts.clone()), json!({ "replications": 1000, "draws": 499 }));
        assert!((0.88..0.99).contains(&number(&result["coverage"])), "{system}: {}", result["coverage"]);
    }
}

#[test]
fn common_causes_over_different_components_keep_their_confidence() {
    let names = |from: usize, to: usize| (from..=to).map(|number| format!("c{number}")).collect::<Vec<_>>().join(", ");
    let pairs = || (1..=6).map(|pair| names(2 * pair - 1, 2 * pair));
    let groups: String = pairs().map(|pair| format!("common({pair}, beta: 0.3); ")).collect();
    let shares: Vec<String> = pairs().map(|pair| format!("{}: parallel({pair})", 1.0 / 6.0)).collect();
    let chain: Vec<String> = pairs().map(|pair| format!("parallel({pair})")).collect();
    for (system, part) in [
        (
            format!("{groups}series({})", chain.join(", ")),
            json!({ "kind": "exposure", "stopped": "time", "time": 200, "unreliability": 0.005 }),
        ),
        (
            format!("{groups}mix({})", shares.join(", ")),
            json!({ "kind": "pass-fail", "trials": 489, "unreliability": 0.03 }),
        ),
        (
            format!("common({0}, beta: 0.4); parallel({0})", names(1, 12)),
            json!({ "kind": "exposure", "stopped": "failure", "failures": 2, "unreliability": 0.005 }),
        ),
    ] {
        let parts: Vec<Value> =
            (1..=12).map(|number| with(part.clone(), json!({ "name": format!("c{number}") }))).collect();
        let design = json!({ "system": system, "mission": { "time": 1 }, "components": parts });
        let result = call("coverage", &design, json!({ "confidence": 0.8, "replications": 3000, "draws": 299 }));
        // The limit in docs/validation.md: two points short.
        assert!(number(&result["coverage"]) >= 0.78, "{system}: {}", result["coverage"]);
    }
}
