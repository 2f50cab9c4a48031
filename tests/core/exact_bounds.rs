//! Buehler's bound, and Mann and Grubbs' approximation to it.

use crate::support::*;
use proptest::prelude::*;

fn counts(system: &str, tests: &[(u32, u32)]) -> Value {
    study(system, 1.0, tests.iter().map(|&(failures, trials)| pass_fail(failures, trials)))
}

fn buehler(study: &Value, ordering: &str, more: Value) -> Value {
    call("analyze", study, with(json!({ "method": "buehler", "correction": ordering }), more))
}

fn binomial(failures: u32, trials: u32, chance: f64) -> f64 {
    let ways: f64 = (0..failures).map(|earlier| f64::from(trials - earlier) / f64::from(earlier + 1)).product();
    ways * chance.powi(failures as i32) * (1.0 - chance).powi((trials - failures) as i32)
}

/// Every list with an entry from 0 to each of `most`.
fn lists(most: &[u32]) -> Vec<Vec<u32>> {
    most.iter().fold(vec![vec![]], |lists, &most| {
        lists.iter().flat_map(|list| (0..=most).map(move |entry| [&list[..], &[entry]].concat())).collect()
    })
}

fn chance_of(failures: &[u32], trials: &[u32], chances: &[f64]) -> f64 {
    failures
        .iter()
        .zip(trials)
        .zip(chances)
        .map(|((&failures, &trials), &chance)| binomial(failures, trials, chance))
        .product()
}

type Unreliability = fn(&[f64]) -> f64;

const SYSTEMS: [(&str, &[u32], Unreliability); 7] = [
    ("series(c1, c2)", &[6, 11], |q| 1.0 - (1.0 - q[0]) * (1.0 - q[1])),
    ("parallel(c1, c2)", &[5, 9], |q| q[0] * q[1]),
    ("series(c1^3, parallel(2*c2))", &[8, 4], |q| 1.0 - (1.0 - q[0]).powi(3) * (1.0 - q[1] * q[1])),
    ("series(c1, parallel(c2, c3))", &[5, 3, 4], |q| 1.0 - (1.0 - q[0]) * (1.0 - q[1] * q[2])),
    ("parallel(c1, series(c2, c3))", &[3, 4, 5], |q| q[0] * (1.0 - (1.0 - q[1]) * (1.0 - q[2]))),
    ("kofn(2, c1, c2, c3)", &[3, 4, 4], |q| q[0] * q[1] + q[0] * q[2] + q[1] * q[2] - 2.0 * q[0] * q[1] * q[2]),
    ("series(parallel(c1, c2), parallel(c3, c4))", &[2, 1, 2, 2], |q| 1.0 - (1.0 - q[0] * q[1]) * (1.0 - q[2] * q[3])),
];

#[test]
fn buehler_matches_a_grid_search_and_closed_forms() {
    // SciPy, by a grid with bisection and by a constrained optimiser. The second row is 0.1^(1/10) and 1 − (1 − 0.1^(1/20))².
    for (system, tests, by_estimate, by_limits) in [
        ("", &[(1, 10), (1, 10)][..], 0.607_109, 0.607_109),
        ("parallel(c1, c2)", &[(0, 10), (0, 10)], 0.794_328, 0.988_174),
        ("", &[(1, 10), (0, 15), (2, 20)], 0.624_276, 0.607_207),
        ("parallel(c1, c2, c3)", &[(1, 8), (1, 10), (2, 12)], 0.749_894, 0.981_260),
    ] {
        let study = counts(system, tests);
        close(&buehler(&study, "estimate", json!({}))["lower"], by_estimate, 1e-6);
        close(&buehler(&study, "limits", json!({}))["lower"], by_limits, 1e-6);
        let unnamed = call("analyze", &study, json!({ "method": "buehler" }));
        close(&unnamed["lower"], by_limits, 1e-6);
        assert!(warns(&unnamed, "ordering-chosen-first") && unnamed["draws"] == 0);
    }
}

#[test]
fn buehler_is_clopper_and_pearson_for_one_test_and_keeps_its_digits() {
    // SciPy.
    let result = buehler(&study("", 1.0, [pass_fail(3, 30), known(0.5)]), "limits", json!({ "twoSided": true }));
    close(&result["interval"]["lower"], 0.5 * 0.761_402_14, 1e-7);
    close(&result["interval"]["upper"], 0.5 * 0.972_184_45, 1e-7);
    // With no failures a series is as good as its least tested part: 1 − α^(1/n).
    let huge = buehler(&series(&[(0, 1_000_000_000), (0, 400_000_000)]), "estimate", json!({}));
    near(number(&huge["unreliability"]["upper"]) / -(0.1_f64.ln() / 4e8).exp_m1(), 1.0, 1e-9);
    close(&buehler(&series(&[(5, 5), (1, 7)]), "limits", json!({}))["lower"], 0.0, 0.0);
}

/// Each outcome's limits on unreliability, at 90% on either side.
fn every_outcome(system: &str, trials: &[u32], ordering: &str) -> Vec<(Vec<u32>, [f64; 2])> {
    let limits = |failures: Vec<u32>| {
        let study = counts(system, &failures.iter().copied().zip(trials.iter().copied()).collect::<Vec<_>>());
        let interval = &buehler(&study, ordering, json!({ "confidence": 0.8, "twoSided": true }))["interval"];
        (failures, [1.0 - number(&interval["upper"]), 1.0 - number(&interval["lower"])])
    };
    lists(trials).into_iter().map(limits).collect()
}

#[test]
fn buehler_never_covers_less_than_it_promises_and_somewhere_no_more() {
    for ((system, trials, unreliability), ordering) in
        SYSTEMS.into_iter().flat_map(|row| [(row, "limits"), (row, "estimate")])
    {
        let outcomes = every_outcome(system, trials, ordering);
        let steps = [0, 0, 150, 24, 10][trials.len()];
        let mut lowest = [1.0_f64; 2];
        for place in lists(&vec![steps; trials.len()]) {
            let chances: Vec<f64> = place.iter().map(|&step| f64::from(step) / f64::from(steps)).collect();
            let (truth, mut covered) = (unreliability(&chances), [0.0; 2]);
            for (failures, [least, most]) in &outcomes {
                let chance = chance_of(failures, trials, &chances);
                covered[0] += chance * f64::from(*least <= truth + 1e-9);
                covered[1] += chance * f64::from(*most >= truth - 1e-9);
            }
            lowest = [0, 1].map(|side| lowest[side].min(covered[side]));
        }
        assert!(lowest.iter().all(|lowest| (0.9 - 1e-8..0.915).contains(lowest)), "{system} by {ordering}: {lowest:?}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The definition, by brute force: the truth reported is admissible, and no truth on a grid is worse.
    #[test]
    fn buehler_is_the_worst_admissible_truth(row in 0..6_usize, tests in prop::collection::vec((0..4_u32, 1..9_u32), 3)) {
        let (system, size, unreliability) = SYSTEMS[row];
        let tests: Vec<(u32, u32)> = tests[..size.len()].iter().map(|&(failures, passes)| (failures, failures + passes)).collect();
        let (seen, trials): (Vec<u32>, Vec<u32>) = tests.iter().copied().unzip();
        let score = |failures: &[u32]| unreliability(&failures.iter().zip(&trials).map(|(&f, &n)| f64::from(f) / f64::from(n)).collect::<Vec<_>>());
        let kept: Vec<Vec<u32>> = lists(&trials).into_iter().filter(|failures| score(failures) <= score(&seen) + 1e-12).collect();
        let chance_kept = |chances: &[f64]| kept.iter().map(|failures| chance_of(failures, &trials, chances)).sum::<f64>();
        let result = buehler(&counts(system, &tests), "estimate", json!({}));
        let bound = number(&result["unreliability"]["upper"]);
        let at_bound: Vec<f64> = items(&result["details"])[1..].iter().map(|detail| 1.0 - number(&detail["value"])).collect();
        prop_assert_eq!(detail(&result, "outcomes as good as that seen"), kept.len() as f64);
        prop_assert!(chance_kept(&at_bound) > 0.1 - 1e-9 && (unreliability(&at_bound) - bound).abs() < 1e-12);
        let steps = if trials.len() == 2 { 200 } else { 25 };
        for place in lists(&vec![steps; trials.len()]) {
            let chances: Vec<f64> = place.iter().map(|&step| f64::from(step) / f64::from(steps)).collect();
            prop_assert!(unreliability(&chances) <= bound + 1e-9 || chance_kept(&chances) < 0.1, "{chances:?}");
        }
    }
}

#[test]
fn buehler_refuses_what_is_too_large_or_not_pass_fail() {
    for (study, reason) in [
        (series(&[(1, 10); 5]), "at most 4"),
        (counts("parallel(c1, c2, c3)", &[(500, 2_000); 3]), "too many outcomes"),
        (series(&[(300_000_000, 1_000_000_000); 4]), "too many outcomes"),
        (study("", 1.0, [pass_fail(1, 10), exposure(1, 10.0, "time")]), "needs pass/fail"),
    ] {
        let error = try_call("analyze", &study, json!({ "method": "buehler" })).unwrap_err();
        assert!(error.code == "not-applicable" && error.message.contains(reason), "{error}");
    }
}

#[test]
fn mann_grubbs_matches_serieslcb_and_its_formula() {
    // The R package serieslcb 0.4.0 for the first; SciPy, from its formulas, for the rest.
    for (tests, expected, is_warned) in [
        (&[(1, 35), (3, 100), (1, 60)][..], 0.850_617, false),
        (&[(3, 10), (3, 10)], 0.290_794, false),
        (&[(0, 10), (1, 80)], 0.348_471, true),
        (&[(0, 10), (4, 80)], 0.736_495, true),
        (&[(0, 10), (0, 80)], 0.794_328, false),
        (&[(10, 10), (0, 80)], 0.0, false),
    ] {
        let result = call("analyze", &series(tests), json!({ "method": "mann-grubbs" }));
        close(&result["lower"], expected, 1e-6);
        assert_eq!(warns(&result, "small-restricted-sum"), is_warned);
    }
    let exposures =
        |system, stopped| study(system, 50.0, [exposure(3, 1_200.0, "failure"), exposure(5, 4_000.0, stopped)]);
    near(lower(&exposures("", "failure"), "mann-grubbs"), 0.758_131, 1e-6);
    // Two units of a part are as one with half its exposure.
    let halved = study("", 50.0, [exposure(3, 1_200.0, "failure"), exposure(5, 2_000.0, "failure")]);
    near(lower(&exposures("series(c1, 2*c2)", "failure"), "mann-grubbs"), lower(&halved, "mann-grubbs"), 1e-12);
    let mixed = study("", 50.0, [exposure(3, 1_200.0, "failure"), pass_fail(1, 10)]);
    for study in [exposures("", "time"), exposures("parallel(c1, c2)", "failure"), mixed] {
        assert_eq!(try_call("analyze", &study, json!({ "method": "mann-grubbs" })).unwrap_err().code, "not-applicable");
    }
}

#[test]
fn the_search_climbs_a_narrow_ridge() {
    // One part's test is many times another's, so the boundary is steep along it.
    for (system, tests) in [
        ("series(parallel(2*series(c1, c2)), kofn(2, 3*c3))", [(1, 40), (2, 60), (30, 1200)]),
        ("series(parallel(2*c1), c2, c3)", [(3, 200), (0, 10), (6, 200)]),
        ("series(parallel(2*c1), c2, c3)", [(24, 1200), (0, 10), (1, 20)]),
    ] {
        let result = buehler(&counts(system, &tests), "limits", json!({ "confidence": 0.95 }));
        // No exact bound can be above the one that c2's test alone would give, were the other parts perfect.
        let alone = study(system, 1.0, [known(1.0), pass_fail(tests[1].0, tests[1].1), known(1.0)]);
        let limit = number(&call("analyze", &alone, json!({ "confidence": 0.95 }))["lower"]);
        assert!((0.8 * limit..=limit + 1e-9).contains(&number(&result["lower"])), "{system}: {result}");
    }
}
