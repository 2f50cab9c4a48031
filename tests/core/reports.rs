//! The simulations printed in the reports, including those made with a misprinted formula.

use crate::support::*;
use rand::SeedableRng;
use rand_distr::{Distribution, Exp1};
use rand_xoshiro::Xoshiro256PlusPlus;

#[test]
fn woods_and_borsting_table_2_3_1() {
    // Printed means at 95, 90 and 80%. One is illegible.
    for (case, printed) in [
        (10, [Some(0.802), Some(0.834), Some(0.864)]),
        (12, [Some(0.692), Some(0.713), Some(0.736)]),
        (17, [Some(0.660), Some(0.691), Some(0.725)]),
        (18, [Some(0.697), Some(0.717), Some(0.739)]),
        (20, [Some(0.492), Some(0.520), Some(0.553)]),
        (22, [Some(0.888), None, Some(0.946)]),
    ] {
        let options = json!({ "method": "woods-borsting", "correction": "tabulated", "confidence": 0.95, "levels": [0.9, 0.8], "replications": 20_000 });
        let result = call("coverage", &suite(&format!("woods-borsting {case}")), options);
        items(&result["levels"])
            .iter()
            .zip(printed)
            .for_each(|(level, printed)| printed.into_iter().for_each(|mean| close(&level["meanBound"], mean, 0.006)));
    }
}

/// The share of log-gamma bounds on one of Craig's cases that are at or below each score.
fn craig(case: u32, confidence: f64, scores: [f64; 2]) -> [f64; 2] {
    let options = json!({ "method": "log-gamma", "confidence": confidence, "replications": 10_000 });
    let (design, options) =
        (serde_json::from_value(suite(&format!("craig {case}"))).unwrap(), serde_json::from_value(options).unwrap());
    let check = relbound::CoverageCheck::new(&design, &options).unwrap();
    let bounds: Vec<f64> =
        (0..check.blocks()).flat_map(|block| check.block(block).answers).map(|answer| 1.0 - answer[1]).collect();
    scores.map(|score| bounds.iter().filter(|&&bound| bound <= score).count() as f64 / bounds.len() as f64)
}

#[test]
fn craigs_collapse_comes_from_scoring_against_the_product_of_all_parts() {
    let fleet = number(
        &call("coverage", &suite("craig 3"), json!({ "method": "log-gamma", "replications": 1 }))["trueReliability"],
    );
    near(fleet, 0.903, 5e-4);
    // Craig prints 7.8% and 2.8%. The other figures are an independent NumPy simulation's, to a whole percent.
    for (confidence, printed, against_product, against_fleet) in [(0.9, 0.078, 0.09, 0.92), (0.8, 0.028, 0.03, 0.81)] {
        let [product, right] = craig(3, confidence, [0.816, fleet]);
        near(product, printed, 0.025);
        near(product, against_product, 0.015);
        near(right, against_fleet, 0.015);
    }
    for case in [1, 2, 4, 5, 6] {
        let [product, right] = craig(case, 0.9, [0.816, fleet]);
        assert!(right > product + 0.1, "case {case}: {right} against {product}");
    }
}

#[test]
fn saunders_percentile_table_comes_from_his_misprint() {
    const PRINTED: [f64; 19] = [
        0.106_621, 0.297_174, 0.417_770, 0.492_659, 0.552_798, 0.596_595, 0.632_835, 0.665_383, 0.689_521, 0.707_729,
        0.730_936, 0.750_021, 0.767_430, 0.782_541, 0.798_792, 0.815_686, 0.833_291, 0.851_064, 0.877_483,
    ];
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut misprinted, mut right) = (Vec::new(), Vec::new());
    for _ in 0..6_000 {
        let lives: [f64; 10] = std::array::from_fn(|_| Exp1.sample(&mut generator));
        let result = call(
            "analyze",
            &study("", 0.01, lives.map(|life| exposure(1, life, "failure"))),
            json!({ "method": "likelihood-ratio", "confidence": 0.95 }),
        );
        // His 5.5 and 6.2 divide each life by the mission time, but not δ.
        misprinted.push((-lives.iter().map(|life| 1.0 / (life / 0.01 - detail(&result, "δ"))).sum::<f64>()).exp());
        right.push(number(&result["lower"]));
    }
    let share_below =
        |bounds: &[f64], value: f64| bounds.iter().filter(|&&bound| bound <= value).count() as f64 / 6_000.0;
    // 0.035 is the 5% Kolmogorov–Smirnov distance between his 2,000 samples and these 6,000.
    (1..)
        .zip(PRINTED)
        .for_each(|(step, printed)| near(share_below(&misprinted, printed), 0.05 * f64::from(step), 0.035));
    near(share_below(&misprinted, (-0.1_f64).exp()), 1979.0 / 2000.0, 0.008);
    // The right form's median, by SciPy.
    near(share_below(&right, 0.464), 0.5, 0.025);
}

#[test]
fn lannon_falls_short_with_ten_units_whatever_the_draws() {
    let covered = |design: &Value, draws: u32| {
        number(
            &call("coverage", design, json!({ "method": "lannon", "draws": draws, "replications": 1_500 }))["coverage"],
        )
    };
    // An independent NumPy simulation: about 85% for one component and 73% for four in parallel.
    let one = design("", [json!({ "kind": "life", "units": 10, "shape": 2, "reliability": 0.7 })]);
    near(covered(&one, 999), 0.85, 0.035);
    near(covered(&suite("weibull parallel 4, 10 units"), 999), 0.73, 0.04);
    for system in ["lannon A", "lannon B"] {
        let [few, many] = [99, 2_999].map(|draws| covered(&suite(system), draws));
        near(few, many, 0.04);
    }
}

#[test]
fn logans_tables_come_from_his_programs_misprint() {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(1);
    // Case I: fifteen components with equal rates and exponential repairs of mean 0.1. He ran 500 replications.
    for (repairs, printed) in [(10, 0.612), (20, 0.664), (50, 0.726), (100, 0.800)] {
        let mut is_covered = || {
            let (mut estimate, mut variance) = (0.0, 0.0);
            for _ in 0..15 {
                let times: Vec<f64> =
                    (0..repairs).map(|_| 0.1 * Distribution::<f64>::sample(&Exp1, &mut generator)).collect();
                let mean = times.iter().sum::<f64>() / f64::from(repairs);
                let sample_variance =
                    times.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / f64::from(repairs - 1);
                estimate += mean / 15.0;
                // The program squares the variance and leaves out 1/n.
                variance += (sample_variance / 15.0).powi(2);
            }
            let ninth = 2.0 / (9.0 * (2.0 * estimate * estimate / variance).round());
            estimate / (1.0 - ninth - 0.84178 * ninth.sqrt()).powi(3) >= 0.1
        };
        near((0..4_000).filter(|_| is_covered()).count() as f64 / 4_000.0, printed, 0.045);
        let part = json!({ "kind": "known", "rate": 0.005, "repair": { "count": repairs, "mean": 0.1, "shape": 1 } });
        close(
            &call(
                "coverage",
                &design("", vec![part; 15]),
                json!({ "method": "logan", "confidence": 0.8, "replications": 10_000 }),
            )["coverage"],
            0.8,
            0.02,
        );
    }
}
