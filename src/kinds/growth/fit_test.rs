//! The Cramér–von Mises test of the Crow–AMSAA model, as in MIL-HDBK-189 (1981), Reliability Growth Management.
//!
//! Under the model its statistic depends only on the number of failures, so its p-value is simulated in place of a table.

use crate::numeric::fast;
use crate::numeric::random::{self, Stream};

const FEWEST_TIMES: usize = 3;
/// With more times than this, the statistic's distribution no longer changes.
const MOST_SIMULATED_TIMES: usize = 100;
const SIMULATIONS: usize = 4_000;

pub struct FitTest {
    pub statistic: f64,
    pub p_value: f64,
}

/// `gaps` are ln(T/tᵢ), from the first failure on.
fn statistic(gaps: &[f64]) -> f64 {
    let count = gaps.len() as f64;
    let unbiased_shape = (count - 1.0) / gaps.iter().sum::<f64>();
    let miss = |(gap, rank): (&f64, u32)| (fast::exp(-unbiased_shape * gap) - (f64::from(rank) + 0.5) / count).powi(2);
    1.0 / (12.0 * count) + gaps.iter().zip(0..).map(miss).sum::<f64>()
}

/// A failure that ended the test is left out of `gaps`. `None` if they are too few.
pub fn fit_test(gaps: &[f64]) -> Option<FitTest> {
    let count = Some(gaps.len().min(MOST_SIMULATED_TIMES)).filter(|&count| count >= FEWEST_TIMES)?;
    let simulated = Stream::fixed().kept("growth fit", &[count as f64], |stream| {
        let (mut generator, mut gaps) = (stream.generator(), vec![0.0; count]);
        let mut simulate = |_| {
            // Rényi's order statistics of exponentials, from the last failure back.
            let mut gap = 0.0;
            for place in (0..count).rev() {
                gap += random::exponential(&mut generator) / (place + 1) as f64;
                gaps[place] = gap;
            }
            statistic(&gaps)
        };
        (0..SIMULATIONS).map(&mut simulate).collect()
    });
    let statistic = statistic(gaps);
    let as_large = simulated.iter().filter(|&&each| each >= statistic).count();
    Some(FitTest { statistic, p_value: (as_large + 1) as f64 / (SIMULATIONS + 1) as f64 })
}
