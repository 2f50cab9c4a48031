//! Tests of blocks and of the whole system, joined with the components' evidence.

use crate::support::*;

/// Each test is of a block, or of the system if that is "".
fn tested(study: Value, tests: &[(&str, u32, u32)]) -> Value {
    let test = |&(of, failures, trials): &(&str, u32, u32)| json!({ "of": (!of.is_empty()).then_some(of), "data": pass_fail(failures, trials) });
    with(study, json!({ "tests": tests.iter().map(test).collect::<Vec<_>>() }))
}

fn analyzed(study: &Value) -> Value {
    call("analyze", study, json!({}))
}

fn clopper_pearson(failures: u32, trials: u32) -> f64 {
    lower(&series(&[(failures, trials)]), "worst-cut")
}

fn nested() -> Value {
    let parts =
        study("pair = parallel(c2, c3); series(c1, pair)", 1.0, [pass_fail(1, 40), pass_fail(2, 15), pass_fail(3, 15)]);
    tested(parts, &[("pair", 1, 20), ("", 1, 12)])
}

fn without_data(mut study: Value, components: &[usize]) -> Value {
    components.iter().for_each(|&index| drop(study["components"][index].as_object_mut().unwrap().remove("data")));
    study
}

#[test]
fn the_likelihood_ratio_counts_every_level() {
    // SciPy, by profiling and by a constrained optimiser.
    let result = call("analyze", &nested(), json!({ "method": "likelihood-ratio" }));
    close(&result["estimate"], 0.937729, 1e-6);
    close(&result["lower"], 0.890669, 1e-6);
    close(&result["levels"]["parts"], 0.895329, 1e-6);
}

#[test]
fn the_likelihood_ratio_takes_the_farther_of_two_close_peaks() {
    // SciPy's SLSQP, from many starts.
    let parts = study(
        "x = series(c1, c2); y = series(c1, c3); parallel(x, y, c4)",
        1.0,
        [pass_fail(0, 30), pass_fail(1, 20), pass_fail(0, 25), pass_fail(4, 30)],
    );
    near(1.0 - lower(&tested(parts, &[("y", 1, 10), ("", 0, 40)]), "likelihood-ratio"), 0.00781854, 1e-6);
}

#[test]
fn the_three_bounds_are_those_of_their_own_evidence() {
    let result = analyzed(&nested());
    let levels = &result["levels"];
    close(&levels["parts"], lower(&with(nested(), json!({ "tests": [] })), "worst-cut"), 0.0);
    close(&levels["both"], number(&result["lower"]), 0.0);
    assert!(number(&levels["higher"]) < number(&levels["both"]) && levels["disagree"] == false);
    let once = analyzed(&tested(series(&[(1, 30), (2, 40)]), &[("", 1, 20)]));
    close(&once["levels"]["higher"], clopper_pearson(1, 20), 1e-12);
}

#[test]
fn counts_that_can_be_added_are() {
    close(&analyzed(&tested(series(&[(2, 30)]), &[("", 1, 20)]))["lower"], clopper_pearson(3, 50), 1e-9);
    // A clean series is worth its least-tested part: 0.1^(1/(25 + 20)).
    close(
        &analyzed(&tested(series(&[(0, 30), (0, 25), (0, 90)]), &[("", 0, 20)]))["lower"],
        0.1_f64.powf(1.0 / 45.0),
        1e-9,
    );
    let twice = tested(series(&[(1, 30), (2, 40)]), &[("", 1, 12), ("", 0, 8)]);
    close(&analyzed(&twice)["lower"], lower(&tested(series(&[(1, 30), (2, 40)]), &[("", 1, 20)]), "worst-cut"), 0.0);
}

#[test]
fn a_system_test_of_any_size_matches_weighted_draws() {
    // NumPy: 8 million draws for each cut, weighted by the system test's likelihood.
    for (failures, trials, expected) in [(1, 20, 0.85733), (240, 3_000, 0.91323)] {
        let result = analyzed(&tested(series(&[(1, 30), (2, 40), (0, 25)]), &[("", failures, trials)]));
        close(&result["lower"], expected, 4.0 * number(&result["simulationError"]) + 1e-4);
        assert!(number(&result["simulationError"]) < 0.01 * (1.0 - expected));
    }
}

#[test]
fn copies_do_not_take_the_caution_out_of_a_large_system_test() {
    // Each truth lies between the bounds that half an extra failure and a whole one give a clean system test.
    for (system, chance) in [("parallel(2*c1)", 0.0375), ("parallel(3*c1)", 0.11)] {
        let parts = design(system, [json!({ "kind": "pass-fail", "trials": 10, "unreliability": chance })]);
        let design = with(parts, json!({ "tests": [{ "trials": 1_000 }] }));
        let check = call("coverage", &design, json!({ "replications": 1_000 }));
        // Three standard errors.
        assert!(number(&check["coverage"]) > 0.87 && check["refused"] == 0.0, "{system}: {}", check["coverage"]);
    }
}

#[test]
fn levels_that_conflict_are_held_to_the_higher_tests() {
    for parts in [series(&[(0, 500), (0, 500)]), series(&[(1, 500), (2, 500)])] {
        for method in ["worst-cut", "likelihood-ratio"] {
            let result = call("analyze", &tested(parts.clone(), &[("", 5, 20)]), json!({ "method": method }));
            assert!(warns(&result, "levels-disagree") && result["levels"]["disagree"] == true);
            assert!(number(&result["lower"]) <= number(&result["levels"]["higher"]));
        }
    }
    assert!(warns(&analyzed(&tested(series(&[(20, 50), (10, 50)]), &[("", 0, 100)])), "levels-disagree"));
    let certain = tested(study("", 1.0, [known(1.0)]), &[("", 1, 20)]);
    close(&analyzed(&certain)["lower"], clopper_pearson(1, 20), 1e-12);
}

#[test]
fn a_part_needs_no_test_inside_a_tested_block() {
    let bare = without_data(with(nested(), json!({ "tests": [{ "of": "pair", "data": pass_fail(1, 20) }] })), &[1, 2]);
    // The pair is then one more pass/fail part.
    let (result, plain) = (analyzed(&bare), analyzed(&series(&[(1, 40), (1, 20)])));
    close(
        &result["lower"],
        number(&plain["lower"]),
        4.0 * number(&plain["simulationError"]) + 4.0 * number(&result["simulationError"]),
    );
    close(&result["estimate"], 0.975 * 0.95, 1e-6);
    near(lower(&bare, "likelihood-ratio"), lower(&series(&[(1, 40), (1, 20)]), "likelihood-ratio"), 1e-6);
    assert!(result["levels"]["parts"].is_null());
    let error = try_call("analyze", &without_data(bare, &[0]), json!({})).unwrap_err();
    assert_eq!((&*error.code, &*error.path), ("missing-value", "components[0].data"));
}

#[test]
fn a_block_that_shares_a_part_still_counts() {
    let parts = study("a = series(c1, c2); b = series(c1, c3); parallel(a, b)", 1.0, vec![pass_fail(1, 20); 3]);
    let bound =
        |trials| lower(&tested(parts.clone(), &[("a", trials / 25, trials), ("b", trials / 25, trials)]), "worst-cut");
    // The system is no worse than either train.
    assert!(lower(&parts, "worst-cut") < bound(50) && bound(50) < bound(2_000));
    assert!(bound(2_000) > clopper_pearson(80, 2_000) - 0.005 && bound(2_000) < 0.99);
}

#[test]
fn copies_in_a_block_that_shares_a_part_are_warned_of() {
    let warned = |copies: &str| {
        let system = format!("b = series({copies}, c2); series(b, parallel(c2, c3))");
        let parts = study(&system, 1.0, [pass_fail(0, 10), known(0.999_999), known(0.9)]);
        warns(&analyzed(&tested(parts, &[("b", 0, 1_000)])), "coverage-doubt")
    };
    assert!(warned("parallel(2*c1)") && !warned("c1"));
}

#[test]
fn an_interval_holds_the_estimate() {
    let result = call("analyze", &nested(), json!({ "twoSided": true }));
    assert!(
        number(&result["lower"]) < number(&result["estimate"])
            && number(&result["estimate"]) < number(&result["interval"]["upper"])
    );
}

#[test]
fn bad_tests_are_placed_at_their_fields() {
    let cases = [
        (json!({ "of": "pear", "data": pass_fail(0, 5) }), "tests[0].of"),
        (json!({ "of": "c1", "data": pass_fail(0, 5) }), "tests[0].of"),
        (json!({ "data": pass_fail(6, 5) }), "tests[0].data.failures"),
        (json!({ "data": exposure(1, 5.0, "time") }), "tests[0].data.kind"),
    ];
    for (test, path) in cases {
        assert_eq!(try_call("analyze", &with(nested(), json!({ "tests": [test] })), json!({})).unwrap_err().path, path);
    }
}

#[test]
fn no_method_or_analysis_drops_the_tests_in_silence() {
    for row in items(&call("compare", &nested(), json!({}))["methods"]) {
        assert_eq!(
            row["lower"].is_number(),
            ["worst-cut", "likelihood-ratio"].contains(&row["method"]["id"].as_str().unwrap()),
            "{row}"
        );
    }
    let timed = tested(study("", 10.0, vec![exposure(2, 1_000.0, "time"); 2]), &[("", 1, 30)]);
    assert!(warns(&call("meanLife", &timed, json!({})), "tests-not-counted"));
    assert!(warns(&call("analyze", &timed, json!({ "curve": true })), "tests-at-mission"));
}

#[test]
fn a_study_with_tests_can_be_checked_and_searched() {
    for study in [nested(), without_data(nested(), &[1, 2])] {
        let design = call("designFromStudy", &study, json!({}));
        assert_eq!(design["tests"], json!([{ "of": "pair", "trials": 20.0 }, { "trials": 12.0 }]));
        let check = call("coverage", &design, json!({ "replications": 300, "draws": 199, "search": true }));
        // Three standard errors of 300 replications.
        assert!(number(&check["coverage"]) > 0.85 && number(&check["worst"]["coverage"]) > 0.85, "{check}");
    }
}

#[test]
fn the_planner_buys_whichever_level_is_cheaper() {
    // 22 clean trials show 0.9 at 90%: of the system, or of each of its four parts.
    let plan = |cost: f64| {
        let design = with(design("", vec![json!({ "kind": "pass-fail" }); 4]), json!({ "tests": [{ "cost": cost }] }));
        let plan = call("plan", &design, json!({ "goal": 0.9 }));
        (
            items(&plan["components"]).iter().map(|test| number(&test["trials"])).collect::<Vec<_>>(),
            number(&plan["cost"]),
        )
    };
    assert_eq!(plan(2.0), (vec![0.0, 0.0, 0.0, 0.0, 22.0], 44.0));
    assert_eq!(plan(10.0), (vec![22.0, 22.0, 22.0, 22.0, 0.0], 88.0));
}
