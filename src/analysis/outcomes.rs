//! Lists every outcome of a set of counted tests with its probability, where they are few.

use crate::numeric::tails;
use crate::study::Test;

/// Counts less likely than this in either tail are left out, and the rest scaled up to match.
const NEGLIGIBLE: f64 = 1e-9;

/// The failures of each component, and the probability of seeing just those.
pub type Outcome = (Vec<f64>, f64);

/// One test's failure counts with their probabilities; `None` if it is not a count or has more than `most`.
pub fn failure_counts(test: &Test, most: usize) -> Option<Vec<(f64, f64)>> {
    let (mean, largest, at_most): (f64, f64, Box<dyn Fn(f64) -> f64>) = match *test {
        Test::Known(_) | Test::PassFail { trials: 0.0, .. } | Test::Timed { expected: 0.0, .. } => {
            return Some(vec![(0.0, 1.0)]);
        }
        Test::PassFail { trials, chance } => {
            let at_most = move |count: f64| {
                if count < trials {
                    tails::beta(count + 1.0, trials - count, chance, 1.0 - chance).upper()
                } else {
                    1.0
                }
            };
            (trials * chance, trials, Box::new(at_most))
        }
        Test::Timed { expected, .. } => {
            (expected, f64::INFINITY, Box::new(move |count| tails::gamma(count + 1.0, expected).upper()))
        }
        _ => return None,
    };
    let first = (mean - 6.5 * mean.sqrt()).floor().max(0.0);
    let (mut counts, mut below) = (Vec::new(), 0.0);
    for count in (0..2 * most + 20).map(|step| first + step as f64).take_while(|&count| count <= largest) {
        let total = at_most(count);
        if total > NEGLIGIBLE {
            counts.push((count, total - below));
            below = total;
        }
        if total > 1.0 - NEGLIGIBLE {
            return (counts.len() <= most)
                .then(|| counts.into_iter().map(|(count, chance)| (count, chance / total)).collect());
        }
    }
    None
}

/// Every combination that is more likely than `floor`; `None` if there are more than `most`.
pub fn enumerate<'a>(tests: impl IntoIterator<Item = &'a Test>, most: usize, floor: f64) -> Option<Vec<Outcome>> {
    let mut outcomes: Vec<Outcome> = vec![(Vec::new(), 1.0)];
    for test in tests {
        let counts = failure_counts(test, most)?;
        let extended = outcomes.iter().flat_map(|(failures, chance)| {
            let likely = counts.iter().filter(move |(_, own)| chance * own > floor);
            likely.map(move |&(count, own)| ([&failures[..], &[count]].concat(), chance * own))
        });
        outcomes = extended.take(most + 1).collect();
        if outcomes.len() > most {
            return None;
        }
    }
    Some(outcomes)
}
