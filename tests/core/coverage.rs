//! The coverage check itself, and the quick subset of the suite that guards the default method.

use crate::support::*;
use relbound::CoverageCheck;

fn levels(design: &Value, replications: u32) -> Vec<Value> {
    items(&call("coverage", design, json!({ "confidence": 0.8, "levels": [0.9, 0.95], "replications": replications }))["levels"]).to_vec()
}

#[track_caller]
fn assert_floor(design: &Value, replications: u32, points: f64) {
    for level in levels(design, replications) {
        assert!(number(&level["coverage"]) >= number(&level["confidence"]) - points / 100.0, "{level}");
    }
}

#[test]
fn the_extra_failure_keeps_pass_fail_designs_covered() {
    for name in ["least tested is weakest", "woods-borsting 22", "parallel 2, 10 trials", "bridge"] {
        assert_floor(&suite(name), 4_000, 1.0);
    }
}

#[test]
fn centring_keeps_a_long_chain_of_pairs_covered() {
    let pairs: Vec<String> = (0..40).map(|pair| format!("parallel(c{}, c{})", 2 * pair + 1, 2 * pair + 2)).collect();
    let parts = vec![json!({ "kind": "pass-fail", "trials": 20, "reliability": 0.8 }); 80];
    assert_floor(&design(&format!("series({})", pairs.join(", ")), parts), 1_000, 3.0);
}

#[test]
fn the_level_correction_keeps_redundant_smooth_designs_covered() {
    assert_floor(&suite("weibull parallel 4, 5 units"), 4_000, 3.0);
    assert_floor(&suite("lannon A, ten each"), 10_000, 2.0);
}

#[test]
fn the_lift_keeps_smooth_series_as_tight_as_the_prototype() {
    for name in ["weibull series 8, 10 units", "saunders 1 each"] {
        let design = suite(name);
        for level in levels(&design, 2_000) {
            let prototype = number(&design["worstCut"][level["confidence"].to_string()]["meanBound"]);
            assert!(1.0 - number(&level["meanBound"]) <= 1.05 * (1.0 - prototype), "{name}: {level}");
        }
    }
}

#[test]
fn exact_methods_cover_exactly() {
    let exact = [
        (json!({ "kind": "exposure", "failures": 3, "reliability": 0.9 }), "worst-cut"),
        (json!({ "kind": "life", "units": 10, "stopAtFailure": 4, "shape": 0.7, "reliability": 0.95 }), "worst-cut"),
        (json!({ "kind": "life", "model": "lognormal", "units": 5, "sigma": 1, "reliability": 0.9 }), "worst-cut"),
        (json!({ "kind": "life", "model": "exponential", "units": 4, "reliability": 0.9 }), "lieberman-ross"),
    ];
    for (part, method) in exact {
        let parts = vec![part; if method == "worst-cut" { 1 } else { 3 }];
        let result = call(
            "coverage",
            &design("", parts),
            json!({ "method": method, "twoSided": true, "replications": 4_000, "draws": 999 }),
        );
        // Three binomial standard errors.
        items(&result["levels"]).iter().for_each(|level| close(&level["coverage"], 0.9, 0.0143));
    }
}

#[test]
fn few_outcomes_are_listed_and_refusals_counted() {
    let one = design("", [json!({ "kind": "pass-fail", "trials": 22, "reliability": 0.9 })]);
    let none_fail = 0.9_f64.powi(22);
    let (listed, sampled) = (call("coverage", &one, json!({})), call("coverage", &one, json!({ "exact": false })));
    assert!(listed["exact"] == true && sampled["exact"] == false && listed["verdict"] == "holds");
    close(&listed["coverage"], 1.0 - none_fail, 1e-8);
    close(&sampled["coverage"], 1.0 - none_fail, 0.02);
    near(
        number(&sampled["interval"][1]) - number(&sampled["interval"][0]),
        2.0 * 1.96 * (0.09_f64 / 2_000.0).sqrt(),
        0.005,
    );
    close(&call("coverage", &one, json!({ "method": "wald" }))["refused"], none_fail, 1e-8);
    near(items(&listed["histogram"]).iter().map(|bin| number(&bin["share"])).sum(), 1.0, 1e-12);
    assert_eq!(try_call("coverage", &one, json!({ "method": "lannon" })).unwrap_err().code, "not-applicable");
}

#[test]
fn verdicts_name_optimism_and_waste() {
    let verdict = |name: &str, method: &str| {
        call("coverage", &suite(name), json!({ "method": method, "replications": 1_000 }))["verdict"].clone()
    };
    assert_eq!(verdict("weibull parallel 4, 10 units", "wald"), "optimistic");
    assert_eq!(verdict("woods-borsting 15", "bayes-uniform"), "wasteful");
}

#[test]
fn blocks_give_the_same_digits_in_any_order() {
    let (design, options) = (
        serde_json::from_value(suite("mixed evidence")).unwrap(),
        relbound::from_json(r#"{"replications": 230}"#).unwrap(),
    );
    let check = CoverageCheck::new(&design, &options).unwrap();
    let backwards = (0..check.blocks()).rev().map(|block| check.block(block)).collect();
    assert_eq!(check.summary(backwards).unwrap(), relbound::coverage(&design, &options, |_| ()).unwrap());
}

#[test]
fn a_design_repeats_its_study_and_assumes_nothing_perfect() {
    let design = call("designFromStudy", &example("coolant-loop"), json!({}));
    assert_eq!(
        design["components"][0],
        json!({ "name": "valve", "kind": "pass-fail", "trials": 50.0, "reliability": 1.0 - 0.5 / 51.0 })
    );
    assert!(design["components"][2]["units"] == 20.0 && design["components"][2]["stopAtTime"] == 900.0);
    let inspected = call("designFromStudy", &example("inspections"), json!({}));
    assert_eq!(inspected["components"][0]["inspections"], json!([1000.0, 2000.0, 3000.0, 4000.0]));
    for design in [design, inspected] {
        assert!(number(&call("coverage", &design, json!({ "replications": 200 }))["coverage"]) > 0.85);
    }
}

#[test]
fn a_hazard_factor_raises_the_truth_to_that_power() {
    let parts = [
        json!({ "kind": "pass-fail", "trials": 22, "reliability": 0.9 }),
        json!({ "kind": "known", "reliability": 0.5 }),
    ];
    let result = call("coverage", &design("series(c1, c2)", parts), json!({ "hazardFactor": 2 }));
    close(&result["trueReliability"], 0.9 * 0.9 * 0.5, 1e-12);
}

#[test]
fn a_two_sided_interval_holds_for_a_series_of_timed_weibull_tests() {
    let options = json!({ "twoSided": true, "replications": 1_000 });
    let result = call("coverage", &suite("weibull series 5, timed"), options);
    assert!(items(&result["levels"]).iter().all(|level| number(&level["coverage"]) >= 0.87), "{}", result["levels"]);
}

#[test]
fn a_design_whose_mission_has_no_time_is_refused() {
    let valve = json!({ "name": "a", "kind": "pass-fail", "trials": 22, "reliability": 0.9 });
    for name in ["coverage", "plan"] {
        let error =
            try_call(name, &json!({ "mission": { "unit": "h" }, "components": [valve] }), json!({})).unwrap_err();
        assert_eq!((error.code.as_str(), error.path.as_str()), ("missing-value", "mission.time"));
    }
}
