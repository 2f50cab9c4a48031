//! Lists every outcome of a set of counted tests with its probability, where they are few.

use crate::evidence::FailureCount;

/// The failures of each component, and the probability of seeing just those.
pub type Outcome = (Vec<f64>, f64);

/// Every combination that is more likely than `floor`; `None` if there are more than `most`.
pub fn enumerate(tests: &[FailureCount], most: usize, floor: f64) -> Option<Vec<Outcome>> {
    let mut outcomes: Vec<Outcome> = vec![(Vec::new(), 1.0)];
    for test in tests {
        let counts = test.listed(most)?;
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
