//! The default method: its exact cases, its properties, and what stands beside the bound.

use crate::structure::trees;
use crate::support::*;
use proptest::prelude::*;

const LIVES: [f64; 5] = [310.0, 480.0, 655.0, 790.0, 1120.0];

#[test]
fn exact_cases_are_not_simulated() {
    for (study, confidence, expected) in [
        // Closed form.
        (series(&[(0, 50), (0, 60), (0, 27)]), 0.9, 0.1_f64.powf(1.0 / 27.0)),
        // SciPy: Clopper–Pearson, the χ² bound, and conditional inference for the Weibull.
        (series(&[(1, 30)]), 0.975, 0.827_831),
        (study("", 100.0, [exposure(6, 10_000.0, "time")]), 0.8, (-100.0 / 1101.8816_f64).exp()),
        (study("", 200.0, [life("weibull", &LIVES, &[])]), 0.9, 0.785_366),
        // Weibayes with no failures, in closed form: α^(t^K / Σ t^K).
        (
            study("", 100.0, [with(life("weibull", &[], &[200.0; 3]), json!({ "shape": 2 }))]),
            0.9,
            0.1_f64.powf(1.0 / 12.0),
        ),
        (
            study("", 250.0, [with(life("weibull", &LIVES.map(|life| life + 50.0), &[]), json!({ "location": 50 }))]),
            0.9,
            0.785_366,
        ),
    ] {
        let result = call("analyze", &study, json!({ "confidence": confidence }));
        close(&result["lower"], expected, 1e-6);
        assert_eq!((number(&result["draws"]), number(&result["simulationError"])), (0.0, 0.0));
    }
}

#[test]
fn simulated_cases_match_numerical_integration() {
    // SciPy quadrature. The first shows that a part with no failures still counts.
    within_error(&call("analyze", &series(&[(1, 100), (0, 5)]), json!({})), 0.624_518);
    within_error(
        &call("analyze", &study("parallel(c1, c2)", 1.0, [pass_fail(0, 10), pass_fail(0, 20)]), json!({})),
        0.988_722,
    );
    // A negligible partner forces the Weibull through its table and its draws.
    within_error(
        &call("analyze", &study("", 200.0, [life("weibull", &LIVES, &[]), pass_fail(1, 1_000_000_000)]), json!({})),
        0.785_366,
    );
}

#[test]
fn the_reported_error_is_under_one_percent_and_matches_the_scatter() {
    let weibull = life("weibull", &LIVES, &[]);
    for study in [
        example("coolant-loop"),
        study("parallel(c1, c2, c3)", 400.0, vec![weibull.clone(); 3]),
        study("", 200.0, vec![weibull; 3]),
    ] {
        let runs: Vec<Value> = (1..=30).map(|seed| call("analyze", &study, json!({ "seed": seed }))).collect();
        let mean = |value: &dyn Fn(&Value) -> f64| runs.iter().map(value).sum::<f64>() / 30.0;
        let bound = mean(&|run| number(&run["unreliability"]["upper"]));
        let scatter = mean(&|run| (number(&run["unreliability"]["upper"]) - bound).powi(2)).sqrt();
        assert!(scatter < 0.01 * bound && runs.iter().all(|run| number(&run["simulationError"]) < 0.01 * bound));
        near(scatter / mean(&|run| number(&run["simulationError"])), 1.0, 0.45);
        assert_eq!(call("analyze", &study, json!({ "draws": runs[0]["draws"] }))["lower"], runs[0]["lower"]);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_failure_or_more_confidence_never_raises_the_bound(tree in trees(5), tests in prop::collection::vec((0..12_u32, 1..60_u32), 4), worse in 0..4_usize) {
        let run = |added: u32, confidence: f64| {
            let counted = tests.iter().enumerate().map(|(index, &(failures, spare))| pass_fail(failures / 3 + added * u32::from(index == worse), failures / 3 + spare));
            call("analyze", &study(&tree.text(), 1.0, counted.chain([exposure(3, 40.0, "failure")])), json!({ "confidence": confidence }))
        };
        let (before, after) = (run(0, 0.9), run(1, 0.9));
        let slack = 4.0 * number(&before["simulationError"]).hypot(number(&after["simulationError"]));
        prop_assert!(number(&after["lower"]) <= number(&before["lower"]) + slack);
        let bounds = [0.5, 0.8, 0.9, 0.95, 0.99].map(|confidence| number(&run(0, confidence)["lower"]));
        prop_assert!(bounds.is_sorted_by(|a, b| a >= b), "{bounds:?}");
    }

    #[test]
    fn order_and_unit_of_time_do_not_matter(tree in trees(4), factor in 1e-3..1e6_f64) {
        let build = |factor: f64| {
            let parts = [pass_fail(1, 40), exposure(7, 19_520.0 * factor, "time"), life("weibull", &LIVES.map(|life| life * factor), &[]), life("normal", &LIVES.map(|life| life * factor), &[1_200.0 * factor])];
            study(&tree.text(), 300.0 * factor, parts)
        };
        let bound = |study: &Value| number(&call("analyze", study, json!({ "draws": 2_000 }))["unreliability"]["upper"]);
        let mut reversed = build(1.0);
        reversed["components"].as_array_mut().unwrap().reverse();
        prop_assert_eq!(bound(&reversed), bound(&build(1.0)));
        near(bound(&build(factor)) / bound(&reversed), 1.0, 1e-4);
    }
}

#[test]
fn the_interval_and_the_goal_confidence_are_exact_for_one_test() {
    // Clopper–Pearson, by SciPy.
    let interval = &call("analyze", &series(&[(3, 30)]), json!({ "twoSided": true }))["interval"];
    close(&interval["lower"], 0.761_402_14, 1e-7);
    close(&interval["upper"], 0.972_184_45, 1e-7);
    for (trials, is_met) in [(21, false), (22, true)] {
        let result = call("analyze", &with(series(&[(0, trials)]), json!({ "goal": 0.9 })), json!({}));
        close(&result["goalConfidence"], 1.0 - 0.9_f64.powi(trials as i32), 1e-8);
        assert_eq!(result["meetsGoal"], is_met);
    }
}

#[test]
fn the_goal_confidence_inverts_a_simulated_bound() {
    let study = example("coolant-loop");
    let goal = call("analyze", &study, json!({ "confidence": 0.8 }))["lower"].clone();
    close(&call("analyze", &with(study, json!({ "goal": goal })), json!({}))["goalConfidence"], 0.8, 2e-4);
}

#[test]
fn the_curve_and_the_life_follow_the_chi_squared_bound() {
    let result = call(
        "analyze",
        &study("", 100.0, [exposure(6, 10_000.0, "time")]),
        json!({ "confidence": 0.8, "curve": true, "lifeAt": 0.9 }),
    );
    for point in items(&result["curve"]) {
        close(&point["lower"], (-number(&point["time"]) / 1101.8816).exp(), 1e-7);
    }
    close(&result["life"]["lower"], -1101.8816 * 0.9_f64.ln(), 1e-3);
    close(&result["life"]["estimate"], -10_000.0 / 6.0 * 0.9_f64.ln(), 1e-6);
    let constant = call("analyze", &series(&[(0, 5)]), json!({ "lifeAt": 0.9 }));
    assert!(
        warns(&constant, "constant-over-time")
            && constant["life"]["lower"] == 0.0
            && constant["life"]["estimate"].is_null()
    );
}

#[test]
fn the_gain_points_at_the_least_tested_part() {
    let result = call("analyze", &series(&[(0, 50), (0, 5)]), json!({ "gains": true }));
    let (many, few) = (0.1_f64.powf(1.0 / 50.0), 0.1_f64.powf(1.0 / 5.0));
    close(&result["components"][0]["gain"], 0.0, 1e-12);
    close(&result["components"][1]["gain"], many - few, 1e-12);
    close(&result["components"][0]["lower"], many, 1e-12);
}

#[test]
fn a_shortlist_of_cut_sets_is_declared_and_holds_the_worst() {
    let names: Vec<String> = (1..=30).map(|index| format!("c{index}")).collect();
    let parts = (1..=30).map(|index| pass_fail(0, if index % 9 == 0 { 5 } else { 500 }));
    let result = call("analyze", &study(&format!("kofn(28, {})", names.join(", ")), 1.0, parts), json!({}));
    let members: Vec<&str> =
        items(&result["details"]).iter().filter_map(|detail| detail["component"].as_str()).collect();
    assert!(warns(&result, "cut-sets-shortlisted"));
    assert_eq!(members, ["c18", "c27", "c9"]);
}

#[test]
fn screening_keeps_the_worst_cut_set_of_a_vote() {
    // Of these 45 pairs, the worst has the part that failed 4 of 8 times, though its estimate moves least.
    let parts = [(4, 8), (3, 11), (2, 9), (0, 13), (3, 12), (0, 105), (0, 105), (0, 105), (0, 105), (0, 105)]
        .map(|(failures, trials)| pass_fail(failures, trials));
    let result = call("analyze", &study("kofn(9, c1, c2, c3, c4, c5, c6, c7, c8, c9, c10)", 1.0, parts), json!({}));
    // NumPy: the lowest over all pairs, from 4,000,000 beta draws.
    within_error(&result, 0.4305);
}
