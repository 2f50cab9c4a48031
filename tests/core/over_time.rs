//! A curve, a B-life and the bound come from the same draws.

use crate::support::*;

fn pairs(parts: u32, time: f64) -> Value {
    let lives = |part: u32| [310.0, 480.0, 655.0, 790.0, 1120.0].map(|life| life + f64::from(part));
    let model = |part: u32| if part == 0 { "lognormal" } else { "weibull" };
    let blocks: Vec<String> =
        (1..=parts / 2).map(|pair| format!("parallel(c{}, c{})", 2 * pair - 1, 2 * pair)).collect();
    study(&format!("series({})", blocks.join(", ")), time, (0..parts).map(|part| life(model(part), &lives(part), &[])))
}

#[test]
fn each_point_of_a_curve_is_the_bound_for_that_mission() {
    let curve = call("analyze", &pairs(4, 200.0), json!({ "curve": true, "draws": 4_000 }))["curve"].clone();
    for point in items(&curve).iter().step_by(5) {
        assert_eq!(
            point["lower"],
            call("analyze", &pairs(4, number(&point["time"])), json!({ "draws": 4_000 }))["lower"]
        );
    }
}

#[test]
fn the_life_at_the_bound_is_the_mission_even_when_reruns_take_fewer_draws() {
    for (parts, draws) in [(4, 4_000), (40, 30_000)] {
        let bound = call("analyze", &pairs(parts, 200.0), json!({ "draws": draws }))["lower"].clone();
        let result = call("analyze", &pairs(parts, 200.0), json!({ "draws": draws, "lifeAt": bound }));
        close(&result["life"]["lower"], 200.0, 1e-3);
    }
}
