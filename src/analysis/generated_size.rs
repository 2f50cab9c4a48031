//! How many system lives K can be made from the lives of exponential components in series (Saunders, section 4).
//!
//! Each system failure is component j's with probability pⱼ = λⱼ/Σλ, and K is the first failure that uses up some
//! component. So K > k when a multinomial count of k failures leaves every component a life.

use crate::record::record;
use libm::{exp, lgamma, log};
use macro_rules_attribute::apply;

/// The work grows with the square of the number of lives.
const MOST_LIVES: usize = 3_000;

#[apply(record)]
pub struct GeneratedSize {
    /// The probability that K is 1, 2, 3 and so on.
    pub probabilities: Vec<f64>,
    pub mean: f64,
}

/// Takes each component's number of lives and failure rate. `None` if there are too many lives.
pub fn generated_size(components: &[(usize, f64)]) -> Option<GeneratedSize> {
    let total: usize = components.iter().map(|component| component.0).sum();
    if total > MOST_LIVES {
        return None;
    }
    let ln_factorials: Vec<f64> = (0..=total).map(|count| lgamma(count as f64 + 1.0)).collect();
    // unused[k]: k failures among the components so far leave each of them a life.
    let (mut unused, mut rate_so_far) = (vec![1.0], 0.0);
    for &(lives, rate) in components {
        let (ln_own, ln_others) = (log(rate / (rate + rate_so_far)), log(rate_so_far / (rate + rate_so_far)));
        let mut next = vec![0.0; unused.len() + lives - 1];
        for (others, chance) in unused.iter().enumerate() {
            for own in 0..lives {
                let ln_ways = ln_factorials[own + others] - ln_factorials[own] - ln_factorials[others];
                let ln_rest = if others == 0 { 0.0 } else { others as f64 * ln_others };
                next[own + others] += chance * exp(ln_ways + own as f64 * ln_own + ln_rest);
            }
        }
        (unused, rate_so_far) = (next, rate_so_far + rate);
    }
    let probabilities = (0..unused.len()).map(|k| (unused[k] - unused.get(k + 1).unwrap_or(&0.0)).max(0.0)).collect();
    Some(GeneratedSize { probabilities, mean: unused.iter().sum() })
}
