//! The figures that other programs give. Every expected number is SciPy's.

use crate::support::*;

const LIVES: &str = "16F 34F 53F 60S 75F 93F 120F 130Sx2";

#[test]
fn rank_regression_goes_both_ways() {
    let data = lives_of("weibull", LIVES);
    let report = call("fitLife", &data, json!({}));
    for (place, method, shape, scale) in
        [(1, "rank-regression", 1.303_623, 116.952_87), (2, "rank-regression-y", 1.300_903, 117.143_10)]
    {
        let beside = &report["otherEstimates"][place];
        assert_eq!(beside["method"], method);
        close(&beside["correlation"], 0.998_956, 1e-6);
        for fit in [&beside["fit"], &call("fitLife", &data, json!({ "method": method }))["fit"]] {
            close(&fit["shape"], shape, 1e-6);
            close(&fit["scale"], scale, 1e-4);
        }
    }
}

#[test]
fn fisher_matrix_and_likelihood_ratio_intervals_stand_beside_ours() {
    let report = call("fitLife", &lives_of("weibull", LIVES), json!({}));
    for (method, name, lower, upper) in [
        ("fisher-matrix", "Shape β", 0.894_857, 2.840_054),
        ("fisher-matrix", "Scale η", 71.683_22, 167.392_64),
        ("likelihood-ratio", "Shape β", 0.825_827, 2.677_259),
    ] {
        let parameter = found(&found(&report["otherIntervals"], "method", method)["parameters"], "name", name);
        close(&parameter["lower"], lower, 1e-5 * lower);
        close(&parameter["upper"], upper, 1e-5 * upper);
    }
}

#[test]
fn data_with_no_ranks_gives_the_reason() {
    for data in [lives_of("gamma", LIVES), lives_of("weibull", "10L 10-20Ix3 20-30Ix2 30Sx4")] {
        assert!(call("fitLife", &data, json!({}))["otherEstimates"][1]["reason"].is_string());
        assert_eq!(
            try_call("fitLife", &data, json!({ "method": "rank-regression" })).unwrap_err().code,
            "not-applicable"
        );
    }
}
