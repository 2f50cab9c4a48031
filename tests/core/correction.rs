//! The default method where its plain draws mislead: its correction, timed life tests, and its warnings.

use crate::structure::trees;
use crate::support::*;
use proptest::prelude::*;

const LIVES: [f64; 5] = [310.0, 480.0, 655.0, 790.0, 1120.0];

fn weibull(units: u32, reliability: f64, stop: Value) -> Value {
    with(json!({ "kind": "life", "units": units, "shape": 2, "reliability": reliability }), stop)
}

#[test]
fn the_correction_matches_an_independent_program() {
    // NumPy: `corrected_bound` in benches/rivals.py, with derivatives in closed form and 8,000,000 draws.
    for (time, failures, total, expected) in
        [(200.0, 50, 1e6, 0.958_17), (200.0, 3, 2e4, 0.941_29), (700.0, 5, 4e4, 0.444_41)]
    {
        let parts = [exposure(failures, total, "failure"), life("weibull", &LIVES, &[]), life("weibull", &LIVES, &[])];
        within_error(&call("analyze", &study("series(c1, parallel(c2, c3))", time, parts), json!({})), expected);
    }
}

#[test]
fn draws_that_are_exact_are_left_alone() {
    // Rare exponential failures in parallel, whether of two parts or of copies beside a negligible one.
    let rare = || exposure(2, 1e6, "failure");
    for (system, other) in [("parallel(c1, c2)", rare()), ("series(parallel(3*c1), c2)", exposure(50, 1e30, "failure"))]
    {
        near(
            detail(&call("analyze", &study(system, 1.0, [rare(), other]), json!({})), "hazard multiplied by"),
            1.0,
            1e-3,
        );
    }
}

#[test]
fn a_timed_test_is_the_worse_of_itself_and_its_next_failure() {
    // SciPy quadrature. As seen they are 0.971072 and 0.778011; with a fifth failure at 1,000, 0.980382 and 0.689345.
    for (time, expected) in [(100.0, 0.971_072), (1_500.0, 0.689_345)] {
        let timed = || life("weibull", &LIVES[..4], &[1_000.0; 46]);
        near(lower(&study("", time, [timed()]), "worst-cut"), expected, 2e-6);
        within_error(&call("analyze", &study("", time, [timed(), pass_fail(1, 1_000_000_000)]), json!({})), expected);
    }
}

#[test]
fn it_keeps_its_confidence_on_designs_chosen_to_break_it() {
    let (complete, well_tested) = (json!({}), json!({ "kind": "pass-fail", "trials": 5_000, "reliability": 0.99 }));
    let three = "parallel(c1, c2, c3)";
    let pairs: Vec<String> = (1..=10).map(|pair| format!("parallel(c{}, c{})", 2 * pair - 1, 2 * pair)).collect();
    let pairs = format!("series({})", pairs.join(", "));
    // Plain or centred draws cover 7 to 16 points less than they promise on all but the last.
    for (system, parts, confidence) in [
        (
            "series(c4, parallel(c1, c2, c3))",
            [vec![weibull(6, 0.8, complete.clone()); 3], vec![well_tested]].concat(),
            0.9,
        ),
        ("", vec![weibull(100, 0.5, json!({ "stopAtTime": 0.25 }))], 0.9),
        (three, vec![weibull(100, 0.5, json!({ "stopAtTime": 0.3 })); 3], 0.9),
        (three, vec![weibull(100, 0.5, json!({ "stopAtFailure": 5 })); 3], 0.8),
        (three, vec![json!({ "kind": "exposure", "time": 6.75, "reliability": 0.244 }); 3], 0.6),
        (&pairs, vec![json!({ "kind": "exposure", "time": 10, "reliability": 0.8 }); 20], 0.6),
        ("", [vec![weibull(10, 0.9, complete.clone())], vec![weibull(10, 0.9997, complete); 7]].concat(), 0.8),
    ] {
        let options = json!({ "confidence": confidence, "replications": 3_000, "draws": 1_000, "exact": false });
        let result = call("coverage", &design(system, parts), options);
        assert!(
            number(&result["coverage"]) >= confidence - if confidence < 0.7 { 0.03 } else { 0.02 },
            "{system}: {}",
            result["coverage"]
        );
    }
}

fn each(gate: &str, count: usize, block: impl Fn(usize) -> String) -> String {
    format!("{gate}({})", (1..=count).map(block).collect::<Vec<_>>().join(", "))
}

/// The limits are the promise in docs/validation.md.
fn assert_covers(design: &Value, options: Value) {
    let options = with(json!({ "confidence": 0.8, "replications": 1_500, "draws": 600, "exact": false }), options);
    let result = call("coverage", design, options.clone());
    let is_two_sided = options["twoSided"] == true;
    let level = result["levels"].as_array().unwrap().iter().find(|level| level["twoSided"] == is_two_sided).unwrap();
    assert!(number(&level["coverage"]) >= 0.78, "{}: {}", design["system"], level["coverage"]);
}

#[test]
fn lives_of_staggered_ages_keep_their_confidence() {
    let cohorts =
        [(200, 3.0), (2_000, 0.95), (20_000, 0.3)].map(|(units, age)| json!({ "units": units, "stopAtTime": age }));
    let part = json!({ "kind": "life", "shape": 2, "cohorts": cohorts, "reliability": 0.998 });
    assert_covers(&design("", vec![part; 10]), json!({}));
    // Without the rule for stagger these cover about 76%.
    let cohorts =
        [(26, 158.0), (126, 9.0), (629, 0.85)].map(|(units, age)| json!({ "units": units, "stopAtTime": age }));
    let part = json!({ "kind": "life", "shape": 1, "cohorts": cohorts, "reliability": 0.9916 });
    assert_covers(&design("parallel(c1, c2, c3, c4)", vec![part; 4]), json!({ "replications": 3_000 }));
}

#[test]
fn a_series_of_tests_stopped_early_is_not_narrowed_too_far() {
    let early = weibull(200, 0.993, json!({ "stopAtFailure": 4 }));
    assert_covers(&design("", vec![early; 8]), json!({}));
}

#[test]
fn the_next_failure_of_staggered_lives_makes_up_for_their_sag() {
    // SciPy quadrature: the stagger is 2.4574, so 0.7108 of a failure is added. Without it the bound is 0.960427.
    let suspensions = [vec![1_000.0; 10], vec![100.0; 300]].concat();
    let part = life("weibull", &[40.0, 70.0, 90.0, 300.0, 800.0], &suspensions);
    near(lower(&study("", 200.0, [part]), "worst-cut"), 0.956_515, 2e-6);
}

#[test]
fn copies_of_pass_fail_parts_keep_their_confidence() {
    let trials =
        |trials: u32, reliability: f64| json!({ "kind": "pass-fail", "trials": trials, "reliability": reliability });
    let triples = each("series", 6, |part| format!("parallel(3*c{part})"));
    assert_covers(&design(&triples, vec![trials(90, 0.983); 6]), json!({ "twoSided": true }));
    let trains = each("series", 20, |pair| format!("parallel(series(10*c{}), series(10*c{}))", 2 * pair - 1, 2 * pair));
    assert_covers(&design(&trains, vec![trials(50, 0.98); 40]), json!({}));
}

#[test]
fn mean_life_and_availability_keep_their_confidence_from_many_timed_tests() {
    let pairs = each("series", 8, |pair| format!("parallel(c{}, c{})", 2 * pair - 1, 2 * pair));
    let exposure = json!({ "kind": "exposure", "time": 30, "reliability": 0.9 });
    assert_covers(&design(&pairs, vec![exposure; 16]), json!({ "quantity": "mean-life", "replications": 600 }));
    let repair = json!({ "model": "exponential", "count": 20, "mean": 0.1 });
    let often_down = json!({ "kind": "exposure", "time": 3, "reliability": 0.2, "repair": repair });
    assert_covers(&design(&pairs, vec![often_down; 16]), json!({ "quantity": "availability" }));
    let timed = weibull(1_000, 0.995, json!({ "stopAtTime": 2.5, "repair": repair }));
    assert_covers(&design("", vec![timed; 6]), json!({ "quantity": "availability", "replications": 1_000 }));
}

#[test]
fn a_series_is_never_better_than_one_of_its_parts() {
    let others = vec![life("weibull", &LIVES[..4].iter().map(|life| 8.0 * life).collect::<Vec<_>>(), &[]); 2];
    let result = call("analyze", &study("", 200.0, [vec![life("weibull", &LIVES, &[])], others].concat()), json!({}));
    assert!(
        number(&result["lower"])
            <= number(&result["components"][0]["lower"]) + 3.0 * number(&result["simulationError"])
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_corrected_bound_falls_with_confidence_and_time(tree in trees(4), time in 1.0..20_000.0_f64, lives in 2..6_usize) {
        let parts = [
            life("weibull", &LIVES[..lives], &[]),
            life("lognormal", &LIVES[..lives], &[1_200.0; 20]),
            exposure(lives as u32 - 1, 3_000.0, "failure"),
            exposure(lives as u32 - 2, 2_000.0, "time"),
        ];
        let upper = |time: f64, confidence: f64| {
            let result = call("analyze", &study(&tree.text(), time, parts.clone()), json!({ "confidence": confidence, "draws": 4_000 }));
            number(&result["unreliability"]["upper"])
        };
        let bounds = [upper(time, 0.5), upper(time, 0.7), upper(time, 0.9), upper(time, 0.98), upper(1.5 * time, 0.98)];
        prop_assert!(bounds.is_sorted_by(|a, b| *a <= b + 1e-6) && bounds[4] <= 1.0, "{bounds:?}");
    }
}

#[test]
fn the_families_that_fall_short_are_warned_of_and_their_neighbours_are_not() {
    let doubted = |system: &str, time: f64, lives: usize, two_sided: bool| {
        let parts = vec![life("weibull", &LIVES[..lives], &[]); 2];
        warns(
            &call("analyze", &study(system, time, parts), json!({ "twoSided": two_sided, "draws": 500 })),
            "coverage-doubt",
        )
    };
    let pair = "parallel(c1, c2)";
    assert!(doubted("", 200.0, 3, false) && !doubted("", 200.0, 4, false) && !doubted("c1", 200.0, 3, false));
    assert!(doubted(pair, 200.0, 4, false) && !doubted(pair, 200.0, 5, false));
    assert!(doubted("c1", 200.0, 4, true) && !doubted("c1", 200.0, 5, true));
    // Of reliability, and of mean life.
    let doubts = |system: &str, time: f64, part: Value, count: usize| {
        let study = study(system, time, vec![part; count]);
        ["analyze", "meanLife"].map(|name| warns(&call(name, &study, json!({ "draws": 500 })), "coverage-doubt"))
    };
    let timed = |copies: usize| life("weibull", &LIVES.repeat(copies), &vec![1_200.0; 500 * copies]);
    assert_eq!([1_000.0, 1_500.0].map(|time| doubts(pair, time, timed(1), 2)[0]), [false, true]);
    assert_eq!([1_500.0, 9_000.0].map(|time| doubts(pair, time, timed(2), 2)[0]), [false, true]);
    assert_eq!([10, 60].map(|copies| doubts(pair, 100.0, timed(copies), 2)[1]), [true, false]);
    assert_eq!(doubts("", 9_000.0, timed(2), 2), [false, false]);
    let in_parallel = |count: usize, time: f64| {
        doubts(&each("parallel", count, |part| format!("c{part}")), time, exposure(2, 500.0, "time"), count)
    };
    assert_eq!([2, 4, 5].map(|count| in_parallel(count, 100.0)), [[false, false], [false, true], [true, true]]);
    assert_eq!(
        [(2, 180.0), (4, 230.0), (3, 300.0)].map(|(count, time)| in_parallel(count, time)[0]),
        [false, true, true]
    );
    let inspected = |times: &[f64]| {
        let between = times
            .windows(2)
            .map(|ends| json!({ "state": "failed-between", "from": ends[0], "time": ends[1], "count": 4 }));
        let rows: Vec<Value> = between.chain([json!({ "state": "suspended", "time": 300, "count": 90 })]).collect();
        json!({ "kind": "life", "model": "weibull", "rows": rows })
    };
    let (twice, thrice) = (inspected(&[0.0, 200.0, 300.0]), inspected(&[0.0, 150.0, 250.0, 300.0]));
    assert!(
        doubts("", 1_000.0, twice.clone(), 1)[0]
            && !doubts("", 300.0, twice, 1)[0]
            && !doubts("", 1_000.0, thrice, 1)[0]
    );
    let beside = |reliability: f64| {
        let system = format!("series(c6, {})", each("parallel", 5, |part| format!("c{part}")));
        let study = study(&system, 50.0, [vec![exposure(2, 500.0, "time"); 5], vec![known(reliability)]].concat());
        warns(&call("analyze", &study, json!({ "draws": 500 })), "coverage-doubt")
    };
    // The block is 2% of the first unreliability, and 0.2% of the second.
    assert!(beside(0.99) && !beside(0.9));
    let hopeless = |time: f64| {
        let study = study("", time, vec![exposure(4, 100.0, "failure"); 2]);
        warns(&call("analyze", &study, json!({ "twoSided": true, "draws": 500 })), "coverage-doubt")
    };
    assert!(hopeless(300.0) && !hopeless(100.0));
    let caused = "common(c1, beta: 0.15); series(2*c1, 2*c2)";
    let in_series = |system: &str, time: f64| doubts(system, time, exposure(2, 100.0, "failure"), 2)[0];
    assert!(in_series(caused, 150.0) && !in_series(caused, 50.0) && !in_series("series(2*c1, 2*c2)", 150.0));
    let stopped = |gate: &str, count: usize, failures: u32| {
        let names: Vec<String> = (1..=count).map(|part| format!("c{part}")).collect();
        doubts(&format!("{gate}{})", names.join(", ")), 1.0, exposure(failures, 500.0, "failure"), count)[0]
    };
    assert_eq!([2, 3].map(|failures| stopped("kofn(5, ", 6, failures)), [true, false]);
    assert_eq!([10, 11].map(|count| stopped("series(", count, 2)), [false, true]);
    let fleet = |trials: u32| {
        let study = study(&each("mix", 4, |part| format!("0.25: c{part}")), 1.0, vec![pass_fail(1, trials); 4]);
        warns(&call("analyze", &study, json!({ "draws": 500 })), "coverage-doubt")
    };
    assert!(fleet(10) && !fleet(20));
}
