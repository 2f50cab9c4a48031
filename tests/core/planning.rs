//! Test planning, always checked by feeding the plan back into `analyze`.

use crate::support::*;

fn trials(count: usize) -> Value {
    design("", vec![json!({ "kind": "pass-fail" }); count])
}

fn sizes(plan: &Value, key: &str) -> Vec<f64> {
    items(&plan["components"]).iter().map(|test| number(&test[key])).collect()
}

fn passes(system: &str, trials: &[f64], failures: &[u32], goal: f64) -> bool {
    lower(
        &study(
            system,
            1.0,
            trials
                .iter()
                .zip(failures)
                .map(|(&trials, &failures)| pass_fail(failures.min(trials as u32), trials as u32)),
        ),
        "worst-cut",
    ) >= goal
}

#[test]
fn a_series_of_any_length_needs_the_success_run_of_one_part() {
    // The binomial: 0.9^22 < 0.1 < 0.9^21, and likewise 38 trials with one failure, and 0.999^2995 < 0.05.
    for count in [1, 4, 60] {
        for (allowed, expected) in [(0, 22.0), (1, 38.0)] {
            assert_eq!(
                sizes(&call("plan", &trials(count), json!({ "goal": 0.9, "allowedFailures": allowed })), "trials"),
                vec![expected; count]
            );
        }
    }
    assert_eq!(sizes(&call("plan", &trials(1), json!({ "goal": 0.999, "confidence": 0.95 })), "trials"), [2_995.0]);
    let plan = call("plan", &trials(4), json!({ "goal": 0.9 }));
    close(&plan["apportioned"]["cost"], 4.0 * (4.0 * 0.1_f64.ln() / 0.9_f64.ln()).ceil(), 0.0);
    close(&plan["consumerRisk"], 0.9_f64.powi(22), 1e-6);
}

#[test]
fn a_redundant_plan_passes_wherever_the_failures_fall_and_has_no_slack() {
    let system = "series(c1, parallel(c2, c3))";
    let design = design(system, [1, 3, 1].map(|cost| json!({ "kind": "pass-fail", "cost": cost })));
    let planned = sizes(&call("plan", &design, json!({ "goal": 0.9, "allowedFailures": 2 })), "trials");
    let always = |trials: &[f64]| {
        [[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 0], [1, 0, 1], [0, 1, 1]]
            .iter()
            .all(|failures| passes(system, trials, failures, 0.9))
    };
    assert!(always(&planned));
    for place in (0..3).filter(|&place| planned[place] > 1.0) {
        let mut fewer = planned.clone();
        fewer[place] -= 1.0;
        assert!(!always(&fewer), "{planned:?}");
    }
}

#[test]
fn hours_and_weibull_tests_match_their_closed_forms() {
    let missions = 0.1_f64.ln() / 0.9_f64.ln();
    let plan = |part: Value| {
        call("plan", &with(design("", [part]), json!({ "mission": { "time": 100 } })), json!({ "goal": 0.9 }))
    };
    near(sizes(&plan(json!({ "kind": "exposure" })), "time")[0], 100.0 * missions, 0.1);
    near(
        sizes(&plan(json!({ "kind": "exposure", "data": exposure(0, 1_000.0, "time") })), "time")[0],
        100.0 * missions - 1_000.0,
        0.1,
    );
    // n units for τ give n(τ/t)^K missions.
    assert_eq!(
        sizes(&plan(json!({ "kind": "life", "shape": 2, "stopAtTime": 200 })), "units"),
        [(missions / 4.0).ceil()]
    );
    let traded = plan(json!({ "kind": "life", "shape": 2, "cost": 50, "timeCost": 2 }));
    let best = (1..50)
        .map(f64::from)
        .map(|units| 50.0 * units + 200.0 * (missions / units).sqrt())
        .fold(f64::INFINITY, f64::min);
    close(&traded["cost"], best, 0.05);
    let tested = with(
        life("weibull", &[], &vec![sizes(&traded, "time")[0]; sizes(&traded, "units")[0] as usize]),
        json!({ "shape": 2 }),
    );
    assert!(lower(&study("", 100.0, [tested]), "worst-cut") >= 0.9);
}

fn binomial(trials: f64, chance: f64, failures: u32) -> f64 {
    let ways: f64 = (0..failures).map(|i| (trials - f64::from(i)) / f64::from(i + 1)).product();
    ways * chance.powi(failures as i32) * (1.0 - chance).powf(trials - f64::from(failures))
}

/// The chance that `analyze` meets the goal, adding failures to each test in turn until it no longer does.
fn chance_of_passing(system: &str, trials: &[f64], chances: &[f64], goal: f64, failures: &mut Vec<u32>) -> f64 {
    let place = failures.len();
    if place == trials.len() {
        return f64::from(passes(system, trials, failures, goal));
    }
    let mut total = 0.0;
    for count in 0..=trials[place] as u32 {
        failures.push(count);
        let rest = chance_of_passing(system, trials, chances, goal, failures);
        failures.pop();
        if rest == 0.0 {
            break;
        }
        total += binomial(trials[place], chances[place], count) * rest;
    }
    total
}

#[test]
fn an_assured_plan_is_within_five_percent_of_exhaustive_search() {
    for (system, costs, chances, goal) in [
        ("series(c1, c2)", &[1.0, 3.0][..], &[0.02, 0.03][..], 0.8),
        ("parallel(c1, c2)", &[1.0, 2.0], &[0.1, 0.15], 0.92),
        ("series(c1, parallel(c2, c3))", &[1.0, 2.0, 3.0], &[0.01, 0.1, 0.1], 0.8),
    ] {
        let parts = costs
            .iter()
            .zip(chances)
            .map(|(cost, chance)| json!({ "kind": "pass-fail", "cost": cost, "reliability": 1.0 - chance }));
        let plan = call("plan", &design(system, parts), json!({ "goal": goal, "assurance": 0.8 }));
        let chance = |trials: &[f64]| chance_of_passing(system, trials, chances, goal, &mut Vec::new());
        close(&plan["passProbability"], chance(&sizes(&plan, "trials")), 1e-4);
        close(&plan["confirmation"]["passProbability"], number(&plan["passProbability"]), 0.025);
        assert!(number(&plan["passProbability"]) >= 0.8);
        let cost = |trials: &[f64]| trials.iter().zip(costs).map(|(trials, cost)| trials * cost).sum::<f64>();
        let limit = number(&plan["cost"]) / 1.05;
        let cheaper = costs.iter().fold(vec![vec![]], |plans: Vec<Vec<f64>>, _| {
            plans
                .iter()
                .flat_map(|plan| {
                    (1..).map(|trials| [&plan[..], &[f64::from(trials)]].concat()).take_while(|plan| cost(plan) < limit)
                })
                .collect()
        });
        assert_eq!(cheaper.iter().find(|trials| chance(trials) >= 0.8), None, "{system}: {}", plan["components"]);
        let curve = items(&plan["operatingCharacteristic"]).iter().map(|point| number(&point["passProbability"]));
        assert!(curve.is_sorted() && number(&plan["consumerRisk"]) <= 0.1);
    }
}

#[test]
fn an_unreachable_goal_gets_its_reason() {
    let tested = json!({ "kind": "pass-fail", "reliability": 0.95 });
    for (parts, options, words) in [
        (vec![tested.clone(), known(0.89)], json!({ "goal": 0.9 }), "cap the system at 0.89"),
        (vec![tested.clone(); 3], json!({ "goal": 0.9, "assurance": 0.8 }), "expected reliability"),
        (vec![with(tested.clone(), json!({ "maximum": 21 }))], json!({ "goal": 0.9 }), "maximum on \"c1\""),
        (vec![with(tested, json!({ "maximum": 60 }))], json!({ "goal": 0.9, "assurance": 0.9 }), "maximum on \"c1\""),
    ] {
        let error = try_call("plan", &design("", parts), options).unwrap_err();
        assert!(error.code == "unreachable-goal" && error.message.contains(words), "{error}");
    }
}

fn after_clean(mut study: Value, tests: &[Value]) -> f64 {
    for test in tests {
        let component = study["components"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .find(|component| component["name"] == test["name"])
            .unwrap();
        let key = if test["trials"].is_null() { "time" } else { "trials" };
        component["data"][key] = json!(number(&component["data"][key]) + number(&test[key]));
    }
    lower(&study, "worst-cut")
}

#[test]
fn the_next_tests_reach_the_goal_when_fed_back() {
    for study in [
        example("qualification"),
        with(example("coolant-loop"), json!({ "goal": 0.935 })),
        with(series(&[(1, 100), (0, 5)]), json!({ "goal": 0.9 })),
    ] {
        let (next, goal) = (call("nextTests", &study, json!({})), number(&study["goal"]));
        assert!(number(&next["lower"]) < goal, "{next}");
        assert!(after_clean(study.clone(), items(&next["together"])) >= goal, "{next}");
        for test in items(&next["components"]).iter().filter_map(|component| component.get("toReachGoal")) {
            assert!(after_clean(study.clone(), std::slice::from_ref(test)) >= goal);
        }
    }
    let first = |costs: Value| {
        call("nextTests", &series(&[(1, 20), (1, 20)]), json!({ "costs": costs }))["components"][0]["name"].clone()
    };
    assert_eq!([first(json!({ "c1": 10 })), first(json!({ "c2": 10 }))], ["c2", "c1"]);
}
