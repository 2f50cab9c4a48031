use super::{Picked, Structure};

/// The expected values are from the program run on one draw at a time, which the tests of structures check.
#[test]
fn each_lane_has_the_value_and_slopes_of_its_own_draw() {
    let draws = [[0.1, 0.02, 0.3], [0.0, 0.5, 1e-9], [0.9, 1.0, 0.2], [1e-7, 1e-5, 0.0]];
    let chances: Vec<Vec<f64>> = (0..3).map(|part| draws.map(|draw| draw[part]).to_vec()).collect();
    for system in [
        "series(a, parallel(b, c))",
        "parallel(3*a, series(4*b, c))",
        "series(kofn(9, 12*a), kofn(150, 200*b), kofn(2, 3*c))",
        "kofn(2, a, b, c)",
        "parallel(series(a, b), series(a, c))",
        "phases(0.4: parallel(a, b), 0.6: series(b, c))",
    ] {
        let program = Structure::new(Some(system), &["a", "b", "c"]).unwrap().program(1.0, |_| None);
        let mut picked = Picked::new(&program, 0, &chances, 0);
        (1..draws.len()).for_each(|draw| picked.push(&program, draw, &chances, draw));
        let mut slopes = Vec::new();
        let values = picked.fill_with_slopes(&mut picked.chances.clone(), &mut slopes);
        for (lane, draw) in draws.iter().enumerate() {
            let (value, own) = program.gradient(draw);
            let found = slopes.iter().map(|slopes| slopes[lane]).chain([values[lane]]);
            for (found, expected) in found.zip(own.into_iter().chain([value])) {
                assert!((found - expected).abs() <= 1e-9 * expected.abs() + 1e-300, "{system}: {found} for {expected}");
            }
        }
    }
}
