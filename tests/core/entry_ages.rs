//! Units that were old when watching began.

use crate::support::*;

const FLEET: &str = "14F 31F 40Sx2 5-22F 10-47F 10-50S 20-26F 20-38F 20-60S 30-55F 30-70S 45-63F 45-85S";

#[test]
fn all_seven_models_divide_by_the_reliability_at_entry() {
    // SciPy: the reliability at 25, and the log-likelihood.
    for (model, reliability, log_likelihood) in [
        ("weibull", 0.731_251, -39.005_515),
        ("exponential", 0.611_029, -39.415_293),
        ("lognormal", 0.751_627, -38.626_853),
        ("loglogistic", 0.743_035, -38.726_952),
        ("gamma", 0.750_950, -38.876_347),
        ("normal", 0.724_386, -39.899_257),
        ("logistic", 0.698_290, -39.902_629),
    ] {
        let result = alone(&lives_of(model, FLEET), 25.0);
        close(&result["estimate"], reliability, 2e-6);
        close(&result["components"][0]["fit"]["logLikelihood"], log_likelihood, 1e-6);
        assert!(number(&result["lower"]) < reliability && result["basis"] == "approximate", "{model}");
    }
}

#[test]
fn a_constant_rate_counts_only_the_time_watched() {
    let watched = alone(&lives_of("exponential", "100-130F 200-250F 50-170S"), 10.0);
    close(&watched["lower"], number(&alone(&exposure(2, 200.0, "time"), 10.0)["lower"]), 1e-12);
}

#[test]
fn a_life_in_two_spells_is_the_same_life() {
    let [whole, cut] = ["20F 35F 50F 80F", "20F 35F 10S 10-50F 60S 60-80F"]
        .map(|lives| call("fitLife", &lives_of("weibull", lives), json!({}))["fit"].clone());
    for key in ["shape", "scale", "logLikelihood"] {
        close(&cut[key], number(&whole[key]), 1e-6);
    }
}

#[test]
fn ranks_count_only_the_units_being_watched() {
    let report = call("fitLife", &lives_of("weibull", "10F 30F 50S 20-40F 20-60S"), json!({}));
    assert_eq!(report["ranking"], "entry-ages");
    // Closed form: 3, 4 and 3 units are at risk, so the share left falls by 3/4, 4/5 and 3/4. Benard's rank is of 5 units.
    for (point, left) in items(&report["points"]).iter().zip([0.75, 0.6, 0.45]) {
        close(&point["unreliability"], (6.0 * (1.0 - left) - 0.3) / 5.4, 1e-12);
    }
    assert_eq!(items(&report["points"]).len(), 3);
}

#[test]
fn entries_that_leave_no_finite_fit_are_refused() {
    // The hazard falls faster than that of any of these models can.
    for model in ["weibull", "lognormal", "loglogistic", "gamma", "normal", "logistic"] {
        let error = refusal(&lives_of(model, "100-100.5F 100-101F 100-102F 100-104F 100-5000Sx6"));
        assert_eq!(error.code, "no-fit", "{model}: {error}");
        assert!(error.message.contains("shape"), "{error}");
    }
    for lives in ["30-20F 50F 60F", "20-20F 50F 60F"] {
        assert_eq!(refusal(&lives_of("weibull", lives)).path, "components[0].data.rows[0].from");
    }
}

#[test]
fn ages_that_no_one_watched_are_warned_of() {
    let late = alone(&lives_of("weibull", "100-110F 100-130F 100-160F 100-190F 100-240F 100-260Sx2"), 20.0);
    assert!(warns(&late, "open-entry") && warns(&late, "extrapolation"), "{late}");
    let mixed = alone(&lives_of("weibull", FLEET), 20.0);
    assert!(!warns(&mixed, "open-entry") && !warns(&mixed, "extrapolation"));
}

#[test]
fn the_design_of_a_study_keeps_its_entry_ages() {
    let entered = study("", 25.0, [lives_of("weibull", FLEET)]);
    let design = call("designFromStudy", &entered, json!({}));
    let cohorts = items(&design["components"][0]["cohorts"]);
    let late = cohorts.iter().filter(|cohort| cohort["from"].as_f64() > Some(0.0));
    assert_eq!(late.map(|cohort| number(&cohort["units"])).sum::<f64>(), 10.0);
}

#[test]
fn a_series_of_fleets_with_few_young_units_covers() {
    let cohorts =
        [0.0, 0.9, 1.6, 2.3, 2.9].map(|from| json!({ "units": 1000, "from": from, "stopAtTime": from + 0.025 }));
    let part = json!({ "kind": "life", "model": "weibull", "sigma": 0.83, "reliability": 0.74, "cohorts": cohorts });
    let options = json!({ "replications": 1500, "draws": 599, "confidence": 0.8 });
    let check = call("coverage", &design("", vec![part; 4]), options);
    // The stated confidence, less three standard errors.
    assert!(number(&check["coverage"]) > 0.769, "{check}");
}
