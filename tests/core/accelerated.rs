//! Accelerated tests: their fits, bounds, figures and refusals.

use crate::support::*;

const CENSORED: [(f64, &str); 4] = [
    (85.0, "3000Sx20"),
    (105.0, "1900F 2000-2500Ix2 500-3000Sx7"),
    (125.0, "400L 820F 200-1100F 1200-1600Ix2 2000Sx3"),
    (150.0, "150F 260F 300-400Ix2 520F"),
];
const COMPLETE: [(f64, &str); 3] =
    [(100.0, "910F 1480F 2100F 3300F"), (125.0, "240F 390F 610F"), (150.0, "45F 88F 120F 170F")];

fn tested(model: &str, stress: Value, groups: &[(f64, &str)]) -> Value {
    let groups: Value = groups.iter().map(|&(at, lives)| json!({ "at": [at], "rows": rows(lives) })).collect();
    json!({ "kind": "accelerated", "model": model, "stresses": [stress], "groups": groups })
}

fn ovens(model: &str, groups: &[(f64, &str)]) -> Value {
    tested(model, json!({ "relation": "arrhenius", "use": 55 }), groups)
}

fn fit(data: &Value) -> Value {
    alone(data, 8000.0)["components"][0]["fit"].clone()
}

#[test]
fn every_kind_of_row_and_a_level_with_no_failures_are_fitted() {
    // SciPy.
    for (model, mu, energy, sigma, log_likelihood) in [
        ("weibull", 12.779_055, 0.863_851, 0.486_646, -65.178_420),
        ("lognormal", 12.253_250, 0.819_322, 0.625_654, -64.987_517),
        ("exponential", 14.729_309, 1.135_643, 1.0, -68.565_619),
    ] {
        let fit = fit(&ovens(model, &CENSORED));
        close(&fit["mu"], mu, 1e-5);
        close(&fit["coefficients"][0], energy, 2e-6);
        close(&fit["sigma"], sigma, 2e-6);
        close(&fit["logLikelihood"], log_likelihood, 1e-6);
    }
}

#[test]
fn a_complete_test_has_the_exact_bound_with_its_extrapolation() {
    // SciPy: the noncentral t, and the conditional Weibull bound by integration over the shape and the energy.
    within_error(&alone(&ovens("lognormal", &COMPLETE), 8000.0), 0.955_716);
    within_error(&alone(&ovens("weibull", &COMPLETE), 8000.0), 0.922_375);
}

#[test]
fn the_energy_has_the_t_interval_and_the_factors_follow_from_it() {
    let report = call("describeEvidence", &ovens("lognormal", &COMPLETE), json!({}));
    let energy = found(&report["figures"], "name", "Activation energy");
    // SciPy's least squares.
    close(&energy["value"], 0.792_750, 1e-6);
    close(&energy["interval"][0], 0.615_039, 0.003);
    close(&energy["interval"][1], 0.970_461, 0.003);
    let factor = f64::exp(0.792_750_13 / 8.617_333_262e-5 * (1.0 / 328.15 - 1.0 / 398.15));
    assert_eq!(report["tables"][0]["rows"][1][0], "125 °C");
    close(&report["tables"][0]["rows"][1][1][2], factor, 1e-3);
    assert_eq!(found(&report["plots"], "title", "Life against")["series"][0]["mark"], "band");
}

#[test]
fn a_temperature_means_the_same_in_every_unit() {
    let expected = number(&fit(&ovens("weibull", &CENSORED))["mu"]);
    for (unit, scale, zero) in [("C", 1.0, 0.0), ("K", 1.0, 273.15), ("F", 1.8, 32.0)] {
        let stress = json!({ "relation": "arrhenius", "use": 55.0 * scale + zero, "unit": unit });
        let data = tested("weibull", stress, &CENSORED.map(|(at, lives)| (at * scale + zero, lives)));
        close(&fit(&data)["mu"], expected, 1e-6);
    }
    let unstated = json!({ "relation": "arrhenius", "use": 328 });
    let kelvin = tested("weibull", unstated, &COMPLETE.map(|(at, lives)| (at + 273.0, lives)));
    assert!(warns(&alone(&kelvin, 8000.0), "temperature-unit"));
    assert!(!warns(&alone(&ovens("weibull", &COMPLETE), 8000.0), "temperature-unit"));
}

#[test]
fn a_known_coefficient_needs_one_level_and_no_failures() {
    let cube = json!({ "relation": "power", "use": 10, "coefficient": -3 });
    let result = alone(&tested("exponential", cube, &[(20.0, "100Sx50")]), 1000.0);
    // Closed form: 8 × 5,000 hours with no failure.
    close(&result["lower"], 0.1_f64.powf(1000.0 / 40_000.0), 1e-9);
    assert_eq!(result["components"][0]["fit"]["coefficients"], json!([-3.0]));
}

#[test]
fn a_fitted_coefficient_costs_more_than_the_same_one_known() {
    let data = ovens("weibull", &CENSORED);
    let known = json!({ "relation": "arrhenius", "use": 55, "coefficient": fit(&data)["coefficients"][0] });
    let [fitted, known] = [data, tested("weibull", known, &CENSORED)].map(|data| alone(&data, 50_000.0));
    close(&fitted["estimate"], number(&known["estimate"]), 1e-7);
    assert!(number(&fitted["unreliability"]["upper"]) > 2.0 * number(&known["unreliability"]["upper"]));
}

#[test]
fn data_that_cannot_fix_the_relation_is_refused_with_a_remedy() {
    let stresses = json!([{ "relation": "arrhenius", "use": 55 }, { "relation": "power", "use": 5 }]);
    let group = |at: [u32; 2], lives| json!({ "at": at, "rows": rows(lives) });
    let groups = [group([100, 10], COMPLETE[0].1), group([150, 20], COMPLETE[2].1)];
    for (data, code, remedy) in [
        (ovens("weibull", &COMPLETE[..1]), "one-level", "known `coefficient`"),
        (ovens("weibull", &[(125.0, "240F 390F"), (125.0, "100F 610F")]), "one-level", "second level"),
        (ovens("weibull", &[CENSORED[0], COMPLETE[2]]), "too-few-failures", "another level"),
        (ovens("weibull", &[(100.0, "900Fx3"), (150.0, "90Fx3")]), "too-few-failures", "shape"),
        (json!({ "kind": "accelerated", "stresses": stresses, "groups": groups }), "confounded", "only one"),
        (ovens("gamma", &COMPLETE), "conflict", "Choose"),
        (ovens("weibull", &[(-300.0, "5F")]), "out-of-range", "absolute zero"),
    ] {
        let error = refusal(&data);
        assert_eq!(error.code, code, "{error}");
        assert!(error.message.contains(remedy) && error.path.starts_with("components[0].data."), "{error}");
    }
}

#[test]
fn levels_that_contradict_the_model_are_warned_of() {
    let (tight, wide) = ("95F 98F 100F 101F 103F 106F", "100F 400F 900F 2000F 5000F 12000F");
    let bent = [(100.0, "950F 990F 1010F 1060F"), (125.0, "900F 940F 970F 1020F"), (150.0, "48F 50F 51F 54F")];
    for (groups, code) in [
        (&[(100.0, wide), (150.0, tight)][..], "shapes-differ"),
        (&bent, "relation-misfit"),
        (&[(100.0, COMPLETE[2].1), (150.0, COMPLETE[0].1)], "stress-lengthens-life"),
    ] {
        assert!(warns(&alone(&ovens("lognormal", groups), 100.0), code), "{code}");
        assert!(!warns(&alone(&ovens("lognormal", &COMPLETE), 100.0), code), "{code}");
    }
}

#[test]
fn a_redundant_part_that_may_well_fail_in_use_is_warned_of() {
    // Both levels have a mean life of 1,000. In use ln H has the variance ψ′(2)·(x² + (x + 1)²): 16 from level 3, and 0.6 from 0.
    let doubted = |system: &str, level: f64, time: f64| {
        let (stress, lives) = (json!({ "relation": "exponential", "use": 0 }), "500F 1500F");
        let data = tested("exponential", stress, &[(level, lives), (level + 1.0, lives)]);
        warns(&call("analyze", &study(system, time, vec![data; 2]), json!({ "draws": 500 })), "coverage-doubt")
    };
    let pair = "parallel(c1, c2)";
    assert!(doubted(pair, 3.0, 200.0));
    assert!(!doubted(pair, 0.0, 200.0) && !doubted(pair, 3.0, 0.1) && !doubted("", 3.0, 200.0));
}

#[test]
fn the_example_has_a_design_that_covers() {
    let study = example("oven-test");
    let (design, result) = (call("designFromStudy", &study, json!({})), call("analyze", &study, json!({})));
    let check = call("coverage", &design, json!({ "replications": 300, "draws": 599 }));
    close(&check["trueReliability"], number(&result["estimate"]), 0.01);
    assert!(number(&check["coverage"]) > 0.88 && number(&check["refused"]) < 0.02, "{check}");
}

#[test]
fn an_exact_design_covers_as_promised() {
    let group = |at: u32| json!({ "at": [at], "units": 4 });
    let part = json!({
        "kind": "accelerated", "model": "weibull", "shape": 2, "reliability": 0.95, "coefficients": [0.7],
        "stresses": [{ "relation": "arrhenius", "use": 55 }], "groups": [group(125), group(150)],
    });
    let check = call("coverage", &design("", [part]), json!({ "replications": 1500, "draws": 599 }));
    // Conditional inference is exact. The tolerance is three standard errors.
    close(&check["coverage"], 0.9, 0.024);
    assert_eq!(check["refused"], 0.0);
}
