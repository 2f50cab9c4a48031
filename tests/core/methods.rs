//! The published methods, against their check values. Those not otherwise marked were computed with SciPy.

use crate::support::*;

fn run(study: &Value, method: &str, more: Value) -> Value {
    call("analyze", study, with(json!({ "method": method }), more))
}

#[test]
fn woods_and_borsting_example_1() {
    let result = run(&example("woods-borsting"), "woods-borsting", json!({}));
    close(&result["lower"], 0.951_481, 1e-6);
    near(detail(&result, "S"), 0.028_558_2, 1e-7);
    near(detail(&result, "r"), 3.742_95, 1e-5);
    assert_eq!(detail(&result, "degrees of freedom"), 8.0);
    // Five failures meet the authors' condition at 80%, and not at 90%.
    assert!(!warns(&result, "amount-of-testing") && !warns(&result, "small-sample"));
    assert!(warns(
        &run(&example("woods-borsting"), "woods-borsting", json!({ "confidence": 0.9 })),
        "amount-of-testing"
    ));
    assert!(warns(&run(&series(&[(1, 9), (1, 50)]), "woods-borsting", json!({})), "small-sample"));
}

#[test]
fn log_gamma_rewards_a_failure_and_says_so() {
    let tests = |failures| [vec![(0, 10); 12], vec![(0, 500), (failures, 500)]].concat();
    for (failures, expected) in [(0, 0.820_352), (1, 0.993_308)] {
        let result = run(&series(&tests(failures)), "log-gamma", json!({}));
        close(&result["lower"], expected, 1e-6);
        assert!(warns(&result, "failure-raises-bound"));
    }
    let even = series(&[(3, 50), (4, 50)]);
    assert!(!warns(&run(&even, "log-gamma", json!({})), "failure-raises-bound"));
    // d = 2((ln R̂)²/V + c), with V = (1 − R̄)Σ 1/n for a plain series.
    let ratio = (0.94_f64 * 0.92).ln().powi(2) / ((1.0 - (0.94_f64 * 0.92).sqrt()) * 0.04);
    for correction in [2.25, 0.0, -1.0] {
        near(
            detail(&run(&even, "log-gamma", json!({ "correction": correction })), "degrees of freedom"),
            2.0 * (ratio + correction),
            1e-9,
        );
    }
}

#[test]
fn saunders_samples_1_and_2() {
    let second = [1.889, 3.864, 0.7789, 0.4825, 1.171, 0.5642, 0.3525, 0.9037, 0.5590, 0.5445];
    let second = study("", 0.01, second.map(|life| exposure(1, life, "failure")));
    for (study, delta, bound) in [(example("saunders-series"), 0.142_007, 0.710_798), (second, 0.213_151, 0.780_538)] {
        let result = run(&study, "likelihood-ratio", json!({ "confidence": 0.95 }));
        near(detail(&result, "δ"), delta, 1e-6);
        close(&result["lower"], bound, 1e-6);
        // His constant, ten failures plus χ²/2, is that of 95% one-sided.
        near(10.0 + detail(&result, "χ²") / 2.0, 11.353, 5e-4);
    }
}

#[test]
fn the_comparison_methods_match_the_r_package_serieslcb() {
    let methods = ["lindstrom-madden", "easterling", "coit", "likelihood-ratio"];
    for (tests, expected) in [
        (&[(1, 35), (3, 100), (1, 60)][..], [0.834_271, 0.859_317, 0.883_355, 0.870_419]),
        (&[(2, 25), (2, 40), (3, 75), (4, 150)], [0.678_907, 0.714_867, 0.744_515, 0.727_484]),
    ] {
        methods.iter().zip(expected).for_each(|(method, expected)| near(lower(&series(tests), method), expected, 1e-6));
    }
}

#[test]
fn the_general_optimiser_agrees_with_the_series_solution() {
    for parts in [
        [pass_fail(1, 35), pass_fail(3, 100), pass_fail(1, 60)],
        [pass_fail(1, 100), pass_fail(0, 5), pass_fail(0, 6)],
        [pass_fail(4, 40), pass_fail(0, 25), exposure(0, 60.0, "time")],
        [exposure(2, 30.0, "failure"), exposure(0, 50.0, "time"), pass_fail(0, 90)],
    ] {
        // A dead part in parallel changes nothing, but the system is no longer a plain series.
        let [fast, general] = ["series(c1, c2^2, c3)", "parallel(series(c1, c2^2, c3), c4)"].map(|system| {
            run(
                &study(system, 1.0, parts.iter().cloned().chain([known(0.0)])),
                "likelihood-ratio",
                json!({ "twoSided": true }),
            )
        });
        close(&general["lower"], number(&fast["lower"]), 1e-6);
        close(&general["interval"]["upper"], number(&fast["interval"]["upper"]), 1e-6);
    }
}

/// The least reliability over every way of sharing the deviance among the tests, in `steps` parts.
fn least_on_grid(tests: &[(u32, u32)], steps: usize, reliability: &dyn Fn(&[f64]) -> f64) -> f64 {
    let at_deviance = |(failures, trials): (u32, u32), deviance: f64| {
        let (f, s) = (f64::from(failures), f64::from(trials - failures));
        let likelihood = |r: f64| s * r.ln() + if f > 0.0 { f * (1.0 - r).ln() } else { 0.0 };
        let (mut low, mut high) = (0.0, s / (s + f));
        for _ in 0..60 {
            let middle = 0.5 * (low + high);
            *(if 2.0 * (likelihood(s / (s + f)) - likelihood(middle)) > deviance { &mut low } else { &mut high }) =
                middle;
        }
        high
    };
    // χ²(0.8, 1) = 1.642374.
    let tables: Vec<Vec<f64>> = tests
        .iter()
        .map(|&test| (0..=steps).map(|step| at_deviance(test, 1.642_374_415 * step as f64 / steps as f64)).collect())
        .collect();
    fn descend(tables: &[Vec<f64>], left: usize, chosen: &mut Vec<f64>, reliability: &dyn Fn(&[f64]) -> f64) -> f64 {
        let Some((table, rest)) = tables.split_first() else { return reliability(chosen) };
        let with_share = |step: usize| {
            chosen.push(table[step]);
            let least = descend(rest, left - step, chosen, reliability);
            chosen.pop();
            least
        };
        (if rest.is_empty() { left } else { 0 }..=left).map(with_share).fold(1.0, f64::min)
    }
    descend(&tables, steps, &mut Vec::new(), reliability)
}

#[test]
fn the_general_optimiser_agrees_with_a_grid() {
    let parallel = |r: &[f64]| 1.0 - r.iter().map(|r| 1.0 - r).product::<f64>();
    let bridge =
        |r: &[f64]| r[2] * parallel(&r[..2]) * parallel(&r[3..]) + (1.0 - r[2]) * parallel(&[r[0] * r[3], r[1] * r[4]]);
    let network = "network(in -> x: c1, in -> y: c2, x -- y: c3, x -> out: c4, y -> out: c5)";
    for tests in [
        &[(2, 20), (1, 10)][..],
        &[(0, 20), (0, 10), (3, 15)],
        &[(2, 20), (1, 10), (1, 12), (3, 30), (2, 9)],
        &[(0, 20), (0, 10), (0, 12), (0, 30), (0, 5)],
        &[(3, 40), (2, 40), (0, 6), (0, 8), (0, 7)],
    ] {
        let (system, grid) = match tests.len() {
            5 => (network, least_on_grid(tests, 60, &bridge)),
            count => (["parallel(c1, c2)", "parallel(c1, c2, c3)"][count - 2], least_on_grid(tests, 600, &parallel)),
        };
        let found = lower(&with(series(tests), json!({ "system": system })), "likelihood-ratio");
        assert!(found <= grid + 1e-9 && grid - found < 0.01 * (1.0 - grid), "{tests:?}: {found} against {grid}");
    }
}

#[test]
fn wald_matches_its_closed_form() {
    near(lower(&series(&[(4, 40)]), "wald"), 0.9 - 1.281_551_566 * (0.09_f64 / 40.0).sqrt(), 1e-9);
    near(
        lower(&study("", 10.0, [exposure(4, 200.0, "time")]), "wald"),
        (-0.2_f64).exp() * (1.0 - 1.281_551_566 * 0.1),
        1e-9,
    );
}

#[test]
fn lieberman_ross_worked_by_hand() {
    // Totals 6 and 9, so U = 6. Failures at 1, 3, 6 and at 4 give K = 4, and χ²(0.9, 8) = 13.361566.
    let lives =
        |second: &[f64]| study("", 0.1, [life("exponential", &[1.0, 2.0, 3.0], &[]), life("exponential", second, &[])]);
    let result = run(&lives(&[4.0, 5.0]), "lieberman-ross", json!({}));
    close(&result["lower"], (-0.1 * 13.361_566 / 12.0_f64).exp(), 1e-7);
    assert!(warns(&result, "order-dependent"));
    assert_eq!(
        [&[8.0, 1.0], &[1.0, 8.0]].map(|second| detail(&run(&lives(second), "lieberman-ross", json!({})), "K")),
        [3.0, 4.0]
    );
}

#[test]
fn saunders_system_life_estimates() {
    let second = [&[1.54401, 0.39385][..], &[0.13779, 0.89004, 0.07049, 1.62566], &[0.75851, 0.12614]]
        .map(|lives| life("exponential", lives, &[]));
    let times = json!([0.25, 0.5, 1, 1.5]);
    for (study, expected) in [
        (example("saunders-two-of-three"), [1.0, 0.777_778, 0.611_111, 0.409_722]),
        (study("kofn(2, c1, c2, c3)", 1.0, second), [0.763_889, 0.586_806, 0.149_306, 0.090_278]),
    ] {
        let (all, random) = (
            call("systemLife", &study, json!({ "times": times })),
            call("systemLife", &study, json!({ "times": times, "draws": 20_000 })),
        );
        assert!(all["exact"] == true && all["orderings"] == 96 && random["exact"] == false);
        for (index, expected) in expected.into_iter().enumerate() {
            close(&all["at"][index]["reliability"], expected, 1e-6);
            close(&random["at"][index]["reliability"], expected, 0.01);
        }
    }
}

#[test]
fn the_generated_size_matches_saunders_4_15_and_4_16() {
    let (sizes, shares) = ([3, 5], [0.6, 0.4]);
    let lives = [life("exponential", &[1.0, 2.0, 3.0], &[]), life("exponential", &[1.0, 2.0, 3.0, 4.0, 5.0], &[])];
    let result = call("systemLife", &study("", 1.0, lives), json!({}));
    // The incomplete beta I_p(a, b) is the chance of at least a successes in a + b − 1 trials.
    let beta = |p: f64, a: i32, b: i32| {
        let trials = a + b - 1;
        (a..=trials)
            .map(|k| {
                (0..k).map(|i| f64::from(trials - i) / f64::from(i + 1)).product::<f64>()
                    * p.powi(k)
                    * (1.0 - p).powi(trials - k)
            })
            .sum::<f64>()
    };
    let mut below = 0.0;
    for (k, probability) in (1..).zip(items(&result["generatedSize"]["probabilities"])) {
        below += number(probability);
        near(below, (0..2).map(|i| beta(shares[i], sizes[i], k - sizes[i] + 1)).sum(), 1e-12);
    }
    near(below, 1.0, 1e-12);
    close(
        &result["generatedSize"]["mean"],
        (0..2).map(|i| f64::from(sizes[i]) / shares[i] * beta(shares[i], sizes[i] + 1, 8 - sizes[i])).sum(),
        1e-12,
    );
}

#[test]
fn lannon_uses_the_expected_information() {
    for (below, above, expected) in [
        (0, 0, [1.108_665, 0.257_022, 0.607_927]),
        (0, 25, [1.334_708, -0.037_446, 1.019_921]),
        (6, 6, [1.132_138, 0.225_112, 0.742_099]),
        (25, 25, [1.336_530, -0.014_386, 1.505_455]),
    ] {
        let mut data = life("weibull", &(below + 1..=100 - above).map(f64::from).collect::<Vec<_>>(), &[]);
        let ends = [
            json!({ "time": below + 1, "state": "failed-before", "count": below }),
            json!({ "time": 100 - above, "state": "suspended", "count": above }),
        ];
        data["rows"].as_array_mut().unwrap().extend(ends);
        let result = run(&study("", 10.0, [data]), "lannon", json!({ "draws": 99 }));
        ["a₁₁", "a₁₂", "a₂₂"]
            .iter()
            .zip(expected)
            .for_each(|(name, expected)| near(detail(&result, name), expected, 1e-6));
        near(detail(&result, "var K"), expected[2] * detail(&result, "K").powi(2) / 100.0, 1e-6);
    }
}

#[test]
fn lannon_draws_normal_parameters() {
    // One exponential: the mean life is normal with standard error θ/√r.
    within_error(
        &run(&study("", 10.0, [exposure(25, 2_500.0, "failure")]), "lannon", json!({})),
        (-10.0 / (100.0 - 1.281_551_566 * 20.0_f64)).exp(),
    );
    assert!(warns(&run(&study("", 10.0, [exposure(2, 200.0, "failure")]), "lannon", json!({})), "redrawn"));
    // The observed information of a complete lognormal sample: var μ = σ²/n and var σ = σ²/2n.
    let result = run(&study("", 1.0, [life("lognormal", &[2.0, 3.0, 7.0, 11.0], &[])]), "lannon", json!({}));
    near(detail(&result, "var μ") / detail(&result, "σ").powi(2), 0.25, 1e-5);
    near(detail(&result, "var σ") / detail(&result, "σ").powi(2), 0.125, 1e-5);
}

#[test]
fn bayes_and_the_bootstrap_match_their_distributions() {
    let one = series(&[(3, 30)]);
    within_error(&run(&one, "bayes-jeffreys", json!({})), 0.811_177);
    within_error(&run(&one, "bayes-uniform", json!({})), 0.797_042);
    assert!(warns(&run(&one, "bayes-uniform", json!({})), "credible-bound"));
    // Binomial(30, 0.1) is at most 4 with probability 0.82, and at most 5 with 0.93.
    near(lower(&one, "bootstrap"), 25.0 / 30.0, 1e-12);
    // The refitted hazard is 0.2·8/χ², and χ²(0.1, 8) = 3.489539.
    within_error(
        &run(&study("", 10.0, [exposure(4, 200.0, "failure")]), "bootstrap", json!({ "draws": 50_000 })),
        (-1.6 / 3.489_539_f64).exp(),
    );
}

#[test]
fn every_method_answers_below_1_or_says_why_not() {
    let studies = [
        series(&[(0, 20), (0, 30)]),
        study("parallel(c1, c2)", 1.0, [pass_fail(0, 9), pass_fail(2, 9)]),
        study("", 1.0, [exposure(0, 50.0, "time")]),
        series(&[(5, 5), (1, 9)]),
    ];
    let examples = std::fs::read_dir("examples")
        .unwrap()
        .map(|entry| example(entry.unwrap().path().file_stem().unwrap().to_str().unwrap()));
    for study in studies.into_iter().chain(examples.filter(|study| study["components"][0]["data"]["kind"] != "known")) {
        for row in items(&call("compare", &study, json!({}))["methods"]) {
            let options = json!({ "method": row["method"]["id"], "correction": row["correction"] });
            match try_call("analyze", &study, options) {
                Ok(result) => {
                    assert!(result["lower"] == row["lower"] && (0.0..1.0).contains(&number(&result["lower"])), "{row}")
                }
                Err(error) => assert!(error.code == "not-applicable" && row["reason"] == error.message, "{error}"),
            }
        }
    }
}

#[test]
fn every_method_has_a_page() {
    for method in relbound::methods() {
        let page = if method.is_credible { "bayes" } else { &method.id };
        assert!(
            std::fs::read_to_string(format!("docs/methods/{page}.md")).is_ok_and(|text| text.contains(&method.id)),
            "{}",
            method.id
        );
    }
}
