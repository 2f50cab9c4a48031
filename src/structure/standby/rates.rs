//! Standby groups whose units have constant rates. Every sum has positive terms only, so that 1e-10 keeps its digits.

use super::order::{Order, Place};
use crate::life::unreliability;
use crate::numeric::tails;
use libm::exp;
use std::collections::HashMap;

/// Beyond these a chain is left to the integral. e^−x underflows soon after this many expected jumps.
const MOST_STATES: usize = 3_000;
const MOST_JUMPS: f64 = 600.0;
const MOST_TERMS: usize = 3_000;
/// The series ends when a term's weight is this share of the sum.
const NEGLIGIBLE: f64 = 1e-14;

/// Like units, each with the cumulative `hazard` if it ran throughout. `switch` is the chance that a switchover fails.
///
/// With a perfect switch the failures are Poisson if spares are cold, and negative binomial otherwise.
pub fn like_units(order: &Order, dormancy: f64, hazard: f64, switch: f64) -> f64 {
    let (running, spares) = (order.need as f64, order.spares().len());
    // The chance that the group has had more than `count` failures, had it that many spares.
    let more_than = |count: usize| {
        let (count, dormant) = (count as f64, unreliability(dormancy * hazard));
        if dormant.is_normal() && dormancy > f64::EPSILON {
            tails::beta(count + 1.0, running / dormancy + spares as f64 - count, dormant, exp(-dormancy * hazard))
                .lower()
        } else {
            tails::gamma(count + 1.0, running * hazard).lower()
        }
    };
    if hazard == 0.0 {
        return 0.0;
    }
    let (mut failed, mut is_switched) = (0.0, 1.0);
    for count in (0..spares).take_while(|_| switch > 0.0) {
        // Only a failure of a running unit needs a switchover.
        let stops = switch * running / (running + (spares - count) as f64 * dormancy);
        failed += is_switched * stops * more_than(count);
        is_switched *= 1.0 - stops;
    }
    failed + is_switched * more_than(spares)
}

/// One more unit of a kind fails.
#[derive(Debug)]
struct Jump {
    from: usize,
    /// `None` if no spare is left.
    to: Option<usize>,
    kind: usize,
    /// How many of the units that could fail run, and the dormancies of those that wait.
    running: f64,
    waiting: f64,
}

/// The Markov chain whose state is how many have failed in each run of like units.
#[derive(Debug)]
pub struct Chain {
    states: usize,
    jumps: Vec<Jump>,
}

impl Chain {
    /// `None` if it would be too large.
    pub fn new(order: &Order) -> Option<Self> {
        let (first, spares) = order.places.split_at(order.need);
        let runs: Vec<&[Place]> = [first, spares].iter().flat_map(|places| places.chunk_by(|a, b| a == b)).collect();
        let mut states = vec![vec![0; runs.len()]];
        let (mut numbers, mut jumps) = (HashMap::from([(states[0].clone(), 0)]), Vec::new());
        for from in 0..MOST_STATES {
            let Some(failed) = states.get(from).cloned() else { return Some(Self { states: from, jumps }) };
            let (is_last, mut needed) = (failed.iter().sum::<usize>() == spares.len(), order.need);
            for (place, run) in runs.iter().enumerate() {
                let (alive, Place { kind, dormancy }) = (run.len() - failed[place], run[0]);
                let running = alive.min(needed);
                let waiting = (alive - running) as f64 * dormancy;
                needed -= running;
                if running > 0 || waiting > 0.0 {
                    let mut next = failed.clone();
                    next[place] += 1;
                    let number = |next: Vec<usize>| {
                        *numbers.entry(next.clone()).or_insert_with(|| {
                            states.push(next);
                            states.len() - 1
                        })
                    };
                    jumps.push(Jump {
                        from,
                        to: (!is_last).then_some(next).map(number),
                        kind,
                        running: running as f64,
                        waiting,
                    });
                }
            }
            if states.len() > MOST_STATES {
                break;
            }
        }
        None
    }

    /// By uniformisation, from each kind's cumulative hazard. Also gives the work done. `None` if the hazards are too high.
    pub fn unreliability(&self, hazards: &[f64], switch: f64) -> Option<(f64, usize)> {
        let mut leaving = vec![0.0; self.states];
        self.jumps.iter().for_each(|jump| leaving[jump.from] += (jump.running + jump.waiting) * hazards[jump.kind]);
        let pace =
            Some(leaving.iter().copied().fold(f64::MIN_POSITIVE, f64::max)).filter(|&pace| pace <= MOST_JUMPS)?;
        // For each jump, the chances in one step of the series that it stops the group, and that it does not.
        let of_jump = |&Jump { to, kind, running, waiting, .. }: &Jump| {
            let stopping = if to.is_some() { switch } else { 1.0 };
            [running * stopping, running * (1.0 - stopping) + waiting].map(|units| units * (hazards[kind] / pace))
        };
        let steps: Vec<[f64; 2]> = self.jumps.iter().map(of_jump).collect();
        let staying: Vec<f64> = leaving.into_iter().map(|leaving| 1.0 - leaving / pace).collect();
        let (mut chances, mut next) = (vec![0.0; self.states], vec![0.0; self.states]);
        let (mut weight, mut stopped, mut total) = (exp(-pace), 0.0, 0.0);
        chances[0] = 1.0;
        for term in 1..MOST_TERMS {
            next.iter_mut().zip(&chances).zip(&staying).for_each(|((next, chance), stays)| *next = chance * stays);
            for (&Jump { from, to, .. }, [stops, moves]) in self.jumps.iter().zip(&steps) {
                stopped += chances[from] * stops;
                next[to.unwrap_or(from)] += chances[from] * moves;
            }
            std::mem::swap(&mut chances, &mut next);
            weight *= pace / term as f64;
            total += weight * stopped;
            if term as f64 > pace && weight <= NEGLIGIBLE * total {
                return Some((total.min(1.0), term * self.jumps.len()));
            }
        }
        None
    }
}
