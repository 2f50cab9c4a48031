//! A standby group as a step of a program. A study asks for the same values many times, so they are kept.

use super::accuracy::{self, EXACT, SINGLE, Trial, at_level, converged};
use super::group::{Evaluation, Standby};
use crate::life::LifeDistribution;
use crate::numeric::batch::Batch;
use crate::numeric::random::{self, Draws, Stream};
use crate::structure::clock::{Clock, Reference};
use crate::structure::diagram::Slot;
use crate::structure::formula::{Formula, differences, each_draw, rough_differences};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

const MOST_KEPT: usize = 20_000;
const MOST_CHUNKS: usize = 400;

/// Results by the digest of what they depend on.
struct Kept<T>(RefCell<FxHashMap<u64, T>>, usize);

impl<T: Clone> Kept<T> {
    fn up_to(most: usize) -> Self {
        Self(RefCell::default(), most)
    }

    fn get(&self, key: u64, make: impl FnOnce() -> T) -> T {
        let mut kept = self.0.borrow_mut();
        if kept.len() > self.1 {
            kept.clear();
        }
        kept.entry(key).or_insert_with(make).clone()
    }
}

/// `None`, or an empty chunk, is a result that did not converge.
pub struct StandbyStep {
    group: Standby,
    /// The time by which it must not have failed; the clock's if absent.
    end: Option<f64>,
    values: Kept<Option<f64>>,
    slopes: Kept<Option<Vec<f64>>>,
    trials: Kept<Trial>,
    /// The correction goes over them again, when the shared cache may have been emptied.
    chunks: Kept<Draws>,
}

impl std::fmt::Debug for StandbyStep {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.group.fmt(f)
    }
}

/// The result, or a stand-in that no call will pass on.
fn settled<T>(result: Option<T>, clock: &Clock, stand_in: T) -> T {
    clock.is_unsettled.set(clock.is_unsettled.get() || result.is_none());
    result.unwrap_or(stand_in)
}

impl StandbyStep {
    pub fn new(group: Standby, end: Option<f64>) -> Self {
        let (values, slopes, trials) = (Kept::up_to(MOST_KEPT), Kept::up_to(MOST_KEPT), Kept::up_to(MOST_KEPT));
        Self { group, end, values, slopes, trials, chunks: Kept::up_to(MOST_CHUNKS) }
    }

    fn evaluation<'a>(&'a self, inputs: &[f64], clock: &'a Clock, draw: usize) -> Evaluation<'a> {
        self.group.evaluation(inputs, clock, draw, self.end.unwrap_or(clock.time))
    }

    fn key(&self, inputs: &[f64], clock: &Clock) -> u64 {
        clock.digest(self.inputs(), &inputs.iter().map(|&input| Batch::Same(input)).collect::<Vec<_>>())
    }

    fn trial(&self, clock: &Clock) -> Trial {
        let fitted = Clock { drawn: None, is_rough: false, ..clock.clone() };
        let each = |value: fn(LifeDistribution, f64) -> f64| -> Vec<f64> {
            let of = |Reference { age, life }| life.map_or(0.0, |life| value(life, age));
            self.inputs().iter().map(|&component| of(clock.references[component])).collect()
        };
        // With the rest of the key, μ settles each fit.
        self.trials.get(self.key(&each(|life, _| life.mu), &fitted), || {
            accuracy::trial(&self.evaluation(&each(|life, age| life.unreliability(age)), &fitted, 0), clock.slight)
        })
    }

    fn draws(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Option<Vec<f64>> {
        let steepest = |sigmas: &Batch| (0..len).min_by(|&a, &b| sigmas.at(a).total_cmp(&sigmas.at(b)));
        let steepest = self.inputs().iter().filter_map(|&component| steepest(clock.sigmas(component)?)).collect();
        accuracy::of_draws(
            &each_draw(inputs, len, |inputs, draw| self.evaluation(inputs, clock, draw)),
            steepest,
            clock.slight,
        )
    }
}

impl Formula for StandbyStep {
    fn inputs(&self) -> &[Slot] {
        &self.group.components
    }

    fn value(&self, inputs: &[f64], clock: &Clock, draw: usize) -> f64 {
        let value = self.values.get(self.key(inputs, clock), || {
            let of = self.evaluation(inputs, clock, draw);
            match (clock.is_rough, &clock.drawn) {
                (true, _) => at_level(&of, self.trial(clock).rough_level),
                (false, drawn) => {
                    converged(&of, if drawn.is_some() { SINGLE } else { EXACT }, 0).map(|(value, _)| value)
                }
            }
        });
        settled(value, clock, 1.0)
    }

    /// All by one rule, so that the differences are smooth.
    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        let by_level =
            |level| move |inputs: &[f64]| at_level(&self.evaluation(inputs, clock, 0), level).unwrap_or(f64::NAN);
        let slopes = self.slopes.get(self.key(inputs, clock), || {
            let slopes = match clock.is_rough {
                true => {
                    rough_differences(inputs, self.value(inputs, clock, 0), by_level(self.trial(clock).rough_level))
                }
                false => differences(inputs, by_level(converged(&self.evaluation(inputs, clock, 0), SINGLE, 0)?.1)),
            };
            slopes.iter().all(|slope| slope.is_finite()).then_some(slopes)
        });
        settled(slopes, clock, Vec::new())
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        let digest = random::mix(self.group.digest, clock.digest(self.inputs(), inputs));
        let parameters = [f64::from_bits(digest), len as f64, self.end.unwrap_or(clock.time)];
        let shared =
            || Stream::fixed().kept("standby", &parameters, |_| self.draws(inputs, len, clock).unwrap_or_default());
        let draws = Some(self.chunks.get(digest, shared)).filter(|draws| !draws.is_empty());
        settled(draws.map(Batch::Each), clock, Batch::Same(1.0))
    }

    fn cost(&self, clock: &Clock) -> usize {
        self.trial(clock).work
    }
}
