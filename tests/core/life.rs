//! Life models: fits, bounds, and data that has no fit.

use crate::support::*;

const LIVES: [f64; 5] = [310.0, 480.0, 655.0, 790.0, 1120.0];

/// A small sample with every kind of row.
fn awkward(model: &str) -> Value {
    json!({ "kind": "life", "model": model, "rows": [
        { "time": 310, "state": "failed" }, { "time": 480, "state": "failed", "count": 2 }, { "time": 655, "state": "failed" },
        { "time": 790, "state": "failed" }, { "time": 500, "state": "suspended" }, { "time": 900, "state": "suspended", "count": 3 },
        { "time": 250, "state": "failed-before" }, { "from": 600, "time": 1000, "state": "failed-between", "count": 2 } ] })
}

#[test]
fn every_model_matches_scipy_on_every_kind_of_row() {
    for (model, log_likelihood, reliability, key, parameter) in [
        ("weibull", -43.173_811, 0.959_147_0, "shape", 2.236_021),
        ("exponential", -45.371_772, 0.810_305_0, "scale", 950.820_648),
        ("lognormal", -43.587_089, 0.975_561_4, "sigma", 0.620_865),
        ("gamma", -43.331_465, 0.965_601_3, "shape", 3.372_520),
        ("normal", -43.090_871, 0.936_853_6, "sigma", 337.608_945),
        ("logistic", -43.123_232, 0.927_588_3, "mu", 717.897_393),
        ("loglogistic", -43.440_746, 0.969_708_1, "shape", 2.791_642),
    ] {
        let study = study("", 200.0, [awkward(model)]);
        let result = call("analyze", &study, json!({}));
        close(&result["components"][0]["fit"]["logLikelihood"], log_likelihood, 1e-6);
        close(&result["components"][0]["fit"][key], parameter, 1e-5 * parameter);
        close(&result["estimate"], reliability, 1e-6);
        for method in ["worst-cut", "lannon", "likelihood-ratio", "wald"] {
            assert!((0.6..reliability).contains(&lower(&study, method)), "{model} by {method}");
        }
    }
}

#[test]
fn bounds_match_independent_solutions() {
    // SciPy: the noncentral t, and a direct search of the profile likelihood.
    within_error(&call("analyze", &study("", 200.0, [life("lognormal", &LIVES, &[])]), json!({})), 0.847_092);
    within_error(&call("analyze", &study("", 200.0, [life("normal", &LIVES, &[])]), json!({})), 0.714_402);
    near(lower(&study("", 200.0, [awkward("weibull")]), "likelihood-ratio"), 0.871_660, 2e-5);
}

#[test]
fn counts_are_the_same_as_repeated_rows_and_are_never_expanded() {
    let grouped = |count: f64| json!({ "kind": "life", "rows": [{ "time": 3, "state": "failed", "count": 2 }, { "time": 5, "state": "failed" }, { "time": 8, "state": "suspended", "count": count }] });
    near(
        lower(&study("", 2.0, [grouped(2.0)]), "worst-cut"),
        lower(&study("", 2.0, [life("weibull", &[3.0, 5.0, 3.0], &[8.0, 8.0])]), "worst-cut"),
        1e-12,
    );
    // With so many survivors, the fit at their time is the share that failed.
    close(&call("analyze", &study("", 8.0, [grouped(9e8)]), json!({}))["unreliability"]["estimate"], 3.0 / 9e8, 1e-14);
}

#[test]
fn a_long_sample_gives_the_closed_form_fit() {
    let logs: Vec<f64> = (0..30_000).map(|index| (f64::from(index) * 0.618_034).fract().powi(2) * 3.0).collect();
    let mean = logs.iter().sum::<f64>() / 30_000.0;
    let sigma = (logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / 30_000.0).sqrt();
    let fit = &call(
        "fitLife",
        &life("lognormal", &logs.iter().map(|log| log.exp()).collect::<Vec<_>>(), &[]),
        json!({}),
    )["fit"];
    close(&fit["mu"], mean, 1e-6);
    close(&fit["sigma"], sigma, 1e-6);
}

#[test]
fn a_very_large_shape_and_scale_are_fitted() {
    // Raising lives to a power and scaling them changes the shape, and not the bound.
    let stretch = |life: f64| 1e6 * life.powf(0.02);
    near(lower(&study("", stretch(200.0), [life("weibull", &LIVES.map(stretch), &[])]), "worst-cut"), 0.785_366, 1e-6);
}

#[test]
fn data_with_no_fit_says_why_and_what_to_do() {
    let rows = |rows: Value| json!({ "kind": "life", "rows": rows });
    let inspected = |time: u32, failed: u32, working: u32| {
        [
            json!({ "time": time, "state": "failed-before", "count": failed }),
            json!({ "time": time, "state": "suspended", "count": working }),
        ]
    };
    for (data, code, words) in [
        (life("weibull", &[], &[5.0, 9.0]), "no-failures", "known `shape`"),
        (life("weibull", &[9.0], &[5.0]), "too-few-failures", "also the longest time"),
        (life("lognormal", &[9.0, 9.0], &[9.0]), "too-few-failures", "nothing survived longer"),
        (life("weibull", &[5.0], &[9.0]), "too-few-failures", "known `shape`"),
        (
            rows(json!([{ "from": 2, "time": 5, "state": "failed-between", "count": 4 }])),
            "too-few-failures",
            "single interval",
        ),
        (
            rows(json!([{ "time": 2, "state": "failed-before" }, { "time": 5, "state": "failed-before" }])),
            "no-fit",
            "failed-before",
        ),
        (rows(json!([inspected(2, 5, 5), inspected(9, 2, 8)].concat())), "no-fit", "inspected later"),
        (life("weibull", &[0.0, 3.0, 4.0], &[]), "failure-at-zero", "pass/fail"),
    ] {
        let error = try_call("analyze", &study("", 1.0, [data]), json!({})).unwrap_err();
        assert!(
            error.code == code && error.message.contains(words) && error.path.starts_with("components[0].data.rows"),
            "{error}"
        );
    }
    let once =
        call("analyze", &study("", 1.0, [rows(json!([inspected(2, 2, 8), inspected(9, 6, 4)].concat()))]), json!({}));
    assert!(warns(&once, "open-spread"));
}

#[test]
fn the_life_report_ranks_plots_and_warns() {
    let report = call("fitLife", &awkward("weibull"), json!({ "time": 5_000 }));
    assert!(
        warns(&report, "extrapolation")
            && !warns(&call("fitLife", &awkward("weibull"), json!({ "time": 200 })), "extrapolation")
    );
    // AICc = −2 ln L + 2k + 2k(k + 1)/(n − k − 1), with SciPy's likelihood and twelve units.
    assert_eq!(report["models"][0]["model"], "normal");
    close(&report["models"][0]["aicc"], 2.0 * 43.090_871 + 4.0 + 12.0 / 9.0, 1e-5);
    let complete = call("fitLife", &life("lognormal", &LIVES, &[]), json!({}));
    // Benard's ranks, and Student's interval with t(0.95, 4) = 2.131847.
    (1..)
        .zip(items(&complete["points"]))
        .for_each(|(rank, point)| close(&point["unreliability"], (f64::from(rank) - 0.3) / 5.4, 1e-12));
    let half_width = 2.131_847 * number(&complete["fit"]["sigma"]) / 2.0;
    close(&complete["parameters"][1]["upper"], number(&complete["fit"]["mu"]) + half_width, 0.07 * half_width);
}

#[test]
fn a_gamma_from_few_close_lives_has_a_bound() {
    // Far out in its spread the likelihood has a steep wall, whose width is hard to find.
    let lives = [114.460_827_735_034_88, 100.013_313_890_973_04, 113.464_579_170_368_3, 134.985_880_757_600_3];
    for data in [life("gamma", &lives, &[]), life("gamma", &lives[..3], &lives[3..])] {
        let result = call("analyze", &study("", 63.0, [data]), json!({ "draws": 2_000 }));
        assert!(0.0 < number(&result["lower"]) && number(&result["lower"]) < number(&result["estimate"]));
    }
}

#[test]
fn the_plot_has_its_suspensions_its_63_percent_point_and_its_ranking() {
    let report = call("fitLife", &life("weibull", &[120.0, 250.0, 310.0], &[400.0, 90.0, 400.0]), json!({}));
    for (found, time) in items(&report["suspensionTimes"]).iter().zip([90.0, 400.0]) {
        close(found, time, 1e-9);
    }
    assert_eq!((items(&report["suspensionTimes"]).len(), &report["ranking"]), (2, &json!("median-ranks")));
    // On Weibull paper the height is ln(−ln R), which is 0 at η.
    close(&report["characteristic"]["time"], number(&report["fit"]["scale"]), 1e-9);
    close(&report["characteristic"]["height"], 0.0, 1e-12);
    close(&report["grid"][4], 2_f64.ln().ln(), 1e-12);
    let inspected = call("fitLife", &example("inspections")["components"][0]["data"], json!({}));
    assert_eq!(inspected["ranking"], "turnbull");
}
