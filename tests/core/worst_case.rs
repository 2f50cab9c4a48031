//! The search of a design's plausible truths for its lowest coverage.

use crate::support::*;

fn searched(design: &Value, options: Value) -> Value {
    call("coverage", design, with(options, json!({ "search": true })))
}

#[test]
fn it_finds_where_a_method_fails_though_it_holds_at_the_fit() {
    // 1 failure in 40 has the 95% interval 0.00063 to 0.1316, by SciPy. With no failure, Jeffreys' 90% bound on
    // unreliability is 0.03305, so just above that the coverage is 1 − 0.96695^40, which is 0.739.
    let design = design("", [json!({ "kind": "pass-fail", "trials": 40, "reliability": 0.975 })]);
    let result = searched(&design, json!({ "method": "bayes-jeffreys" }));
    let worst = &result["worst"];
    let truth = 1.0 - number(&worst["design"]["components"][0]["reliability"]);
    assert_eq!(result["coverage"], 1.0);
    assert!((0.033..0.04).contains(&truth), "{truth}");
    close(&worst["coverage"], 1.0 - (1.0 - truth).powi(40), 1e-6);
    assert_eq!(worst["verdict"], "optimistic");
}

#[test]
fn it_leaves_the_check_as_it_was_and_can_be_repeated_from_its_design() {
    let weibull = json!({ "kind": "life", "units": 8, "shape": 2, "reliability": 0.9 });
    let timed = json!({ "kind": "exposure", "time": 100, "rate": 0.02 });
    let design = design(
        "series(c1, c2, c3, c4)",
        [weibull.clone(), weibull, timed, json!({ "kind": "known", "reliability": 0.999 })],
    );
    let options = json!({ "replications": 2000, "draws": 400 });
    let mut result = searched(&design, options.clone());
    let worst = result.as_object_mut().unwrap().remove("worst").unwrap();
    assert_eq!(result, call("coverage", &design, options.clone()));
    assert!(number(&worst["coverage"]) < number(&result["coverage"]) && worst["seed"] != result["seed"]);
    let again = call("coverage", &worst["design"], with(options, json!({ "seed": worst["seed"] })));
    assert_eq!([&again["coverage"], &again["interval"]], [&worst["coverage"], &worst["interval"]]);
    // The tests and the known value stay. 2 failures in 100 h have the 95% interval 0.00242 to 0.0722, by SciPy.
    let parts = items(&worst["design"]["components"]);
    assert_eq!([&parts[0]["units"], &parts[2]["time"], &parts[3]["reliability"]], [8.0, 100.0, 0.999]);
    assert!((0.00242..=0.0723).contains(&number(&parts[2]["rate"])), "{}", parts[2]);
    assert!(parts[..2].iter().any(|part| part["shape"] != 2.0));
}

#[test]
fn an_exact_bound_has_no_case_under_its_promise() {
    let trials = |trials| json!({ "kind": "pass-fail", "trials": trials, "reliability": 0.9 });
    let worst = &searched(&design("", [trials(8), trials(12)]), json!({ "method": "buehler" }))["worst"];
    assert!(worst["exact"] == true && (0.9..0.93).contains(&number(&worst["coverage"])), "{worst}");
}

#[test]
fn it_varies_every_model_and_quantity_and_its_progress_only_rises() {
    for (model, quantity) in
        [("gamma", "reliability"), ("normal", "reliability"), ("weibull", "mean-life"), ("lognormal", "availability")]
    {
        let repair = json!({ "model": "exponential", "count": 5, "mean": 0.1 });
        let part =
            json!({ "kind": "life", "model": model, "units": 6, "shape": 4, "reliability": 0.8, "repair": repair });
        let options = json!({ "search": true, "quantity": quantity, "replications": 4, "draws": 50 });
        let mut shares = Vec::new();
        let text = relbound::call(
            "coverage",
            design("", [part]).to_string().as_bytes(),
            &options.to_string(),
            |share: f64| shares.push(share),
        );
        let result: Value = serde_json::from_str(&text.unwrap()).unwrap();
        assert!(number(&result["worst"]["truthsTried"]) > 6.0, "{model}");
        assert!(shares.is_sorted() && shares.last() == Some(&1.0));
    }
}
