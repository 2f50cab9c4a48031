//! Several samples together: as groups, and as failure modes.

use crate::support::*;

const GROUPS: [&str; 2] = ["16F 34F 53F 75F 93F 120F", "110F 150F 190F 240F 310F"];
const MODES: [&str; 2] = ["10F 20S 30F 40S 50F 60S 90Sx2", "10S 20F 30S 40F 50S 60S 90Sx2"];

fn components(model: &str, samples: &[&str]) -> Value {
    study("", 1.0, samples.iter().map(|lives| lives_of(model, lives)))["components"].clone()
}

#[test]
fn groups_are_tested_by_the_likelihood_that_they_gain_apart() {
    let result = call("compareGroups", &components("weibull", &GROUPS), json!({}));
    // SciPy.
    close(&result["test"]["statistic"], 10.530_214, 1e-5);
    assert_eq!(result["test"]["degrees"], 2.0);
}

#[test]
fn two_small_groups_get_the_p_value_that_simulation_gives() {
    let samples = ["998.9F 984.6F 977.4F 166.3F 1303.4F", "389.8F 548.2F 204.6F 469.1F 732.4F"];
    // SciPy: the share of 40,000 pairs from one Weibull whose statistic is larger. χ² gives 0.070.
    close(&call("compareGroups", &components("weibull", &samples), json!({}))["test"]["pValue"], 0.1446, 0.01);
}

#[test]
fn like_groups_are_said_to_differ_no_more_often_than_promised() {
    use rand::{RngExt, SeedableRng};
    const PAIRS: usize = 400;
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut sample = || {
        (0..4).map(|_| format!("{}F ", random.sample::<f64, _>(rand_distr::StandardNormal).exp())).collect::<String>()
    };
    let differ = |_: &usize| {
        let pair = components("lognormal", &[sample().trim(), sample().trim()]);
        number(&call("compareGroups", &pair, json!({}))["test"]["pValue"]) < 0.1
    };
    // The promise itself, within three standard errors. χ² alone gives about 0.22.
    near((0..PAIRS).filter(differ).count() as f64 / PAIRS as f64, 0.1, 0.045);
}

#[test]
fn the_ratio_of_two_exponential_lives_has_the_f_interval() {
    let result = call("compareGroups", &components("exponential", &GROUPS), json!({}));
    assert_eq!(result["test"]["degrees"], 1.0);
    let ratio = found(&result["ratios"][0]["lives"], "name", "Median");
    // SciPy. The ends are simulated.
    close(&ratio["estimate"], 3.069_054, 1e-6);
    close(&ratio["lower"], 1.114_647, 0.05);
    close(&ratio["upper"], 8.940_082, 0.4);
}

#[test]
fn a_group_that_cannot_be_compared_is_named() {
    let error = |samples: &[&str]| try_call("compareGroups", &components("weibull", samples), json!({})).unwrap_err();
    assert_eq!(error(&GROUPS[..1]).code, "out-of-range");
    let empty = error(&[GROUPS[0], "100Sx5"]);
    assert!(empty.path.starts_with("[1].data") && empty.message.contains("c2"), "{empty}");
}

#[test]
fn modes_multiply_and_share_the_hazard() {
    let result = call("combineModes", &components("exponential", &MODES), json!({ "time": 39 }));
    // Closed form: 3 and 2 failures in 390 hours.
    close(&result["reliability"], f64::exp(-0.5), 1e-12);
    close(&result["modes"][0]["share"], 0.6, 1e-12);
    close(&result["b10Life"], -78.0 * f64::ln(0.9), 1e-6);
    assert!(warns(&result, "modes-independent") && !warns(&result, "modes-unmatched"));
    assert_eq!(items(&found(&result["plot"]["series"], "label", "Any mode")["points"]).len(), 5);
}

#[test]
fn a_mode_with_no_fit_leaves_the_whole_without_a_figure() {
    let result = call(
        "combineModes",
        &components("weibull", &[MODES[0], "10S 20S 30S 40S 50S 60S 90Sx2"]),
        json!({ "time": 39 }),
    );
    assert!(
        result["reliability"].is_null() && result["modes"][1]["fit"].is_null() && warns(&result, "mode-few-failures")
    );
    assert!(warns(&call("combineModes", &components("weibull", &GROUPS), json!({})), "modes-unmatched"));
}
