//! The bound on mean life.

use crate::support::*;
use libm::tgamma;

fn timeless(system: &str, data: impl IntoIterator<Item = Value>) -> Value {
    design(system, data.into_iter().map(|data| json!({ "data": data })))
}

fn mean_life(system: &str, data: impl IntoIterator<Item = Value>) -> Value {
    call("meanLife", &timeless(system, data), json!({}))
}

fn rate(rate: f64) -> Value {
    json!({ "kind": "known", "rate": rate })
}

/// One life under a known shape fits that life as the scale.
fn weibull(scale: f64, shape: f64) -> Value {
    with(life("weibull", &[scale], &[]), json!({ "shape": shape }))
}

#[track_caller]
fn relatively_close(found: &Value, expected: f64) {
    close(found, expected, 1e-9 * expected);
}

const FIVE_LIVES: [f64; 5] = [310.0, 480.0, 655.0, 790.0, 1120.0];

#[test]
fn one_exposure_gives_the_chi_squared_bound() {
    // 2T/χ², by SciPy; with no failure that is T/ln 10.
    for (failures, stopped, bound) in
        [(3, "time", 748.415_260), (3, "failure", 939.439_884), (0, "time", 2_171.472_410)]
    {
        let result = mean_life("", [exposure(failures, 5_000.0, stopped)]);
        close(&result["lower"], bound, 1e-6);
        assert_eq!(result["draws"], 0);
        assert_eq!((result.get("estimate").is_none(), warns(&result, "no-estimate")), (failures == 0, failures == 0));
    }
    // Copies and usage divide it, and a known rate adds to its reciprocal.
    let result = mean_life("series(4*c1, c2)", [exposure(3, 5_000.0, "time"), rate(1e-3)]);
    close(&result["lower"], 1.0 / (4.0 / 748.415_260 + 1e-3), 1e-6);
}

#[test]
fn a_series_with_no_failures_is_as_good_as_its_shortest_test() {
    let result = mean_life("", (1..=60).map(|part| exposure(0, 1_000.0 + f64::from(part * 7 % 60), "time")));
    relatively_close(&result["lower"], 1_000.0 / 10_f64.ln());
    assert!(!warns(&result, "cut-sets-shortlisted"));
}

#[test]
fn estimates_match_closed_forms_at_any_scale_and_tail() {
    let of_weibull = |scale: f64, shape: f64| scale * tgamma(1.0 + 1.0 / shape);
    for (scale, shape) in [(1e3, 0.2), (1e3, 0.02), (1e-40, 3.0), (1e60, 1.0), (5.0, 1_000.0)] {
        relatively_close(&mean_life("", [weibull(scale, shape)])["estimate"], of_weibull(scale, shape));
    }
    // The shorter of two Weibull lives of one shape is Weibull, and the two extremes sum to the two lives.
    let shorter = (1_000_f64.powf(-1.5) + 600_f64.powf(-1.5)).powf(-1.0 / 1.5);
    let pair = || [weibull(1_000.0, 1.5), weibull(600.0, 1.5)];
    relatively_close(&mean_life("", pair())["estimate"], of_weibull(shorter, 1.5));
    relatively_close(&mean_life("parallel(c1, c2)", pair())["estimate"], of_weibull(1_600.0 - shorter, 1.5));
    let late = with(life("weibull", &[1_500.0], &[]), json!({ "shape": 0.5, "location": 500 }));
    relatively_close(&mean_life("", [late])["estimate"], 500.0 + of_weibull(1_000.0, 0.5));
    // With equal rates, k of n lasts Σ 1/j for j from k to n, and the bridge 49/60.
    let bridge = "network(in -> x: c1, in -> y: c2, x -- y: c3, x -> out: c4, y -> out: c5)";
    let harmonic = |from: u32, to: u32| (from..=to).map(|j| 1.0 / f64::from(j)).sum::<f64>();
    for (system, mean) in [
        ("kofn(2, c1, c2, c3, c4, c5)", harmonic(2, 5)),
        ("kofn(900, 1000*c1)", harmonic(900, 1_000)),
        ("parallel(1000*c1)", harmonic(1, 1_000)),
        ("series(1000000000*c1)", 1e-9),
        ("mix(0.3: c1, 0.7: series(c2, c3))", 0.3 + 0.35),
        (bridge, 49.0 / 60.0),
    ] {
        let result = mean_life(system, vec![rate(1.0); 5]);
        relatively_close(&result["estimate"], mean);
        assert_eq!(result["lower"], result["estimate"]);
    }
}

#[test]
fn a_long_tail_keeps_its_mean_inside_every_structure() {
    // Half of a mean with shape 1/14 lies where the reliability is below 1e-6. The shortest of n such lives has the mean
    // Γ(15)·n^−14, and inclusion and exclusion give the rest.
    let (unit, two, three) = (tgamma(15.0), 2_f64.powi(-14), 3_f64.powi(-14));
    for (system, share) in [
        ("parallel(c1, c2)", 2.0 - two),
        ("parallel(2*c1)", 2.0 - two),
        ("kofn(2, c1, c2, c3)", 3.0 * two - 2.0 * three),
        ("kofn(2, 3*c1)", 3.0 * two - 2.0 * three),
        ("mix(0.25: c1, 0.75: series(2*c2))", 0.25 + 0.75 * two),
    ] {
        let study = timeless(system, vec![weibull(1.0, 1.0 / 14.0); 3]);
        relatively_close(&call("meanLife", &study, json!({ "draws": 999 }))["estimate"], unit * share);
    }
}

#[test]
fn simulated_bounds_match_exact_ones() {
    // By quadrature over the shape's confidence density, in SciPy.
    within_error(&mean_life("", [life("weibull", &FIVE_LIVES, &[])]), 516.845);
    // Rates from equal times sum to Gamma(3)/T, as in one test stopped at its third failure.
    within_error(&mean_life("", [exposure(1, 5_000.0, "failure"), exposure(2, 5_000.0, "failure")]), 939.439_884);
    // Student's t on 4 degrees of freedom is 1.533206 at 90%, by SciPy.
    let lives = [980.0, 990.0, 1_000.0, 1_010.0, 1_020.0];
    within_error(&mean_life("", [life("normal", &lives, &[])]), 1_000.0 - 1.533_206 * 50_f64.sqrt());
}

#[test]
fn the_stated_simulation_error_is_the_scatter_between_seeds() {
    let study = timeless("parallel(c1, c2, c3)", [2, 3, 4].map(|failures| exposure(failures, 1_000.0, "failure")));
    let runs: Vec<Value> =
        (1..=40).map(|seed| call("meanLife", &study, json!({ "seed": seed, "draws": 10_000 }))).collect();
    let average = |value: &dyn Fn(&Value) -> f64| runs.iter().map(value).sum::<f64>() / 40.0;
    let mean = average(&|run| number(&run["lower"]));
    let scatter = average(&|run| (number(&run["lower"]) - mean).powi(2)).sqrt();
    // A deviation from 40 runs has a relative standard error of 1/√80.
    near(scatter / average(&|run| number(&run["simulationError"])), 1.0, 3.0 / 80_f64.sqrt());
}

#[test]
fn the_goal_is_met_by_the_bound_and_the_mission_is_ignored() {
    let study = timeless("", [exposure(3, 5_000.0, "time")]);
    let with_goal = |goal: f64| call("meanLife", &with(study.clone(), json!({ "meanLifeGoal": goal })), json!({}));
    assert_eq!((&with_goal(748.0)["meetsGoal"], &with_goal(749.0)["meetsGoal"]), (&json!(true), &json!(false)));
    for mission in [json!({ "time": 17 }), json!({ "unit": "h" })] {
        let result = call("meanLife", &with(study.clone(), json!({ "mission": mission })), json!({}));
        assert_eq!(result, call("meanLife", &study, json!({})));
    }
    let exactly = with(timeless("", [rate(0.001)]), json!({ "meanLifeGoal": 1_000 }));
    assert_eq!(call("meanLife", &exactly, json!({}))["meetsGoal"], true);
    let unit_only = with(study.clone(), json!({ "mission": { "unit": "h" } }));
    assert_eq!(try_call("analyze", &unit_only, json!({})).unwrap_err().path, "mission.time");
    assert_eq!(
        try_call("meanLife", &with(study, json!({ "meanLifeGoal": 0 })), json!({})).unwrap_err().path,
        "meanLifeGoal"
    );
}

#[test]
fn evidence_with_no_time_is_refused_by_name_unless_it_is_unused() {
    for data in [pass_fail(0, 50), known(0.99), known(1.0)] {
        let parts = || [exposure(3, 5_000.0, "time"), data.clone()];
        let error = try_call("meanLife", &timeless("", parts()), json!({})).unwrap_err();
        assert_eq!((error.code.as_str(), error.path.as_str()), ("no-rate", "components[1].data"));
        assert!(error.message.contains("\"c2\"") && error.message.contains("operating time"));
        assert!(warns(&mean_life("c1", parts()), "unused-component"));
    }
    let trials = design("", [json!({ "kind": "pass-fail", "trials": 20, "rate": 0.1 })]);
    assert_eq!(try_call("coverage", &trials, json!({ "quantity": "mean-life" })).unwrap_err().code, "no-rate");
}

#[test]
fn an_infinite_mean_is_refused_and_never_given_as_a_number() {
    let tested = || [rate(0.0), exposure(3, 5_000.0, "failure"), exposure(2, 900.0, "time")];
    // The quantiles of a loglogistic with shape 0.5, which has no mean.
    let lives: Vec<f64> = (1..200).map(|rank| (f64::from(rank) / f64::from(200 - rank)).powi(2)).collect();
    for study in [
        timeless("c1", tested()),
        timeless("parallel(c1, c2, c3)", tested()),
        timeless("mix(0.01: c1, 0.99: series(c2, c3))", tested()),
        timeless("", [life("loglogistic", &lives, &[])]),
    ] {
        assert_eq!(try_call("meanLife", &study, json!({ "draws": 2_000 })).unwrap_err().code, "infinite-mean");
    }
    // Few lives leave a finite mean plausible, so there is a bound though no estimate.
    let few = call(
        "meanLife",
        &timeless("", [life("loglogistic", &[1.0, 6.0, 30.0, 200.0], &[])]),
        json!({ "draws": 2_000 }),
    );
    assert!(warns(&few, "no-estimate") && number(&few["lower"]) < 200.0);
}

#[test]
fn parts_that_never_failed_still_limit_redundancy_and_fleets() {
    let unfailed = || vec![exposure(0, 1_000.0, "time"); 3];
    let alone = 1_000.0 / 10_f64.ln();
    // By the closed forms of the draws, 1/a + 1/b − 1/(a + b) and (1/a + 1/b)/2, neither passes twice the part alone
    // at its median, 1/ln 2.
    for system in ["kofn(2, c1, c2, c3)", "mix(0.5: c1, 0.5: c2)"] {
        let lower = number(&mean_life(system, unfailed())["lower"]);
        assert!(lower > 0.9 * alone && lower < 2_000.0 / 2_f64.ln(), "{system}: {lower}");
    }
}

#[test]
fn a_mean_beyond_the_test_is_warned_of() {
    assert!(warns(&mean_life("", [life("weibull", &[100.0, 150.0, 190.0], &[200.0; 40])]), "extrapolation"));
    assert!(!warns(&mean_life("", [life("weibull", &FIVE_LIVES, &[])]), "extrapolation"));
}

#[test]
fn coverage_holds_on_series_parallel_and_voting_designs() {
    let options = json!({ "quantity": "mean-life", "replications": 1_000, "draws": 999 });
    let lives = json!({ "kind": "life", "units": 6, "shape": 2, "reliability": 0.5 });
    let timed_lives = json!({ "kind": "life", "units": 20, "shape": 2, "reliability": 0.75, "stopAtTime": 1 });
    let (timed, to_two) =
        (json!({ "kind": "exposure", "time": 3, "rate": 1 }), json!({ "kind": "exposure", "failures": 2, "rate": 1 }));
    for (system, parts) in [
        ("", vec![lives.clone(), timed.clone(), to_two.clone()]),
        ("parallel(c1, c2, c3, c4)", vec![to_two; 4]),
        ("parallel(c1, c2, c3)", vec![lives.clone(); 3]),
        ("parallel(c1, c2)", vec![timed_lives; 2]),
        ("series(3*c1)", vec![lives.clone()]),
        ("kofn(2, c1, c2, c3)", vec![lives, timed.clone(), timed]),
    ] {
        let result = call("coverage", &design(system, parts), options.clone());
        // The floor that docs/mean-life.md states.
        assert!(number(&result["coverage"]) >= 0.88, "{system}: {}", result["coverage"]);
        assert!(number(&result["percentiles"]["50"]) > 0.4 * number(&result["trueValue"]));
    }
}

#[test]
fn coverage_of_one_timed_exposure_is_the_poisson_sum() {
    let one = design("", [json!({ "kind": "exposure", "time": 5_000, "rate": 0.001 })]);
    let result = call("coverage", &one, json!({ "quantity": "mean-life" }));
    // The bound is above 1,000 with at most one failure, when five are expected.
    close(&result["coverage"], 1.0 - 6.0 * (-5.0_f64).exp(), 1e-8);
    relatively_close(&result["trueValue"], 1_000.0);
    for (key, value) in [("method", json!("wald")), ("twoSided", json!(true)), ("correction", json!(0))] {
        assert_eq!(try_call("coverage", &one, json!({ "quantity": "mean-life", key: value })).unwrap_err().path, key);
    }
    let study = with(timeless("", [exposure(5, 5_000.0, "time")]), json!({ "meanLifeGoal": 400 }));
    let repeated = call("coverage", &call("designFromStudy", &study, json!({})), json!({ "quantity": "mean-life" }));
    close(&repeated["coverage"], number(&result["coverage"]), 1e-9);
}

#[test]
fn two_lives_a_part_still_give_a_bound() {
    // Many of these draws have shapes near 0, and means too large to hold.
    let parts =
        [life("weibull", &[10.0, 900.0], &[]), life("weibull", &[5.0, 6.0], &[]), life("lognormal", &[1e5, 2e7], &[])];
    let result = call("meanLife", &timeless("parallel(c1, c2, c3)", parts), json!({ "draws": 4_000 }));
    assert!(number(&result["lower"]) > 900.0 && number(&result["lower"]) < number(&result["estimate"]), "{result}");
}

#[test]
fn the_nodes_serve_sharp_and_long_lives_at_a_high_confidence() {
    for shape in [0.25, 1.0, 50.0, 1_000.0] {
        let study = timeless("", [weibull(1_000.0, shape), weibull(1_000.0, shape)]);
        // The two rates sum to Gamma(2)/T, whose 99.9% point is 9.233413, by SciPy.
        let exact = 1_000.0 * 9.233_413_f64.powf(-1.0 / shape) * tgamma(1.0 + 1.0 / shape);
        let result = call("meanLife", &study, json!({ "confidence": 0.999, "draws": 200_000 }));
        // The nodes may add a part in ten thousand to the simulation's error.
        close(&result["lower"], exact, 4.0 * number(&result["simulationError"]) + 1e-4 * exact);
    }
}

#[test]
fn one_unit_with_few_skewed_lives_is_warned_of() {
    let doubted = |system: &str, data: Value| {
        warns(&call("meanLife", &timeless(system, [data]), json!({ "draws": 999 })), "coverage-doubt")
    };
    let many: Vec<f64> = (1..=30).map(f64::from).collect();
    assert!(doubted("", life("weibull", &FIVE_LIVES, &[])) && doubted("", life("lognormal", &FIVE_LIVES, &[])));
    assert!(!doubted("", life("normal", &FIVE_LIVES, &[])) && !doubted("", life("weibull", &many, &[])));
    assert!(!doubted("parallel(2*c1)", life("weibull", &FIVE_LIVES, &[])) && !doubted("", weibull(1.0, 2.0)));
}
