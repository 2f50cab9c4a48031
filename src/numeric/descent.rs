//! The least of a smooth function of many variables, by limited-memory BFGS with a backtracking line search.

use std::collections::VecDeque;

const MEMORY: usize = 12;
const MOST_STEPS: usize = 3_000;
const MOST_HALVINGS: usize = 50;
/// A step must gain this share of what its slope promises.
const SUFFICIENT: f64 = 1e-4;
/// It ends at this slope, or after a few steps in a row that gain only this share of the value, or of 1.
const LEVEL: f64 = 1e-7;
const LEAST_GAIN: f64 = 1e-12;
const IDLE_STEPS: usize = 3;

#[derive(Clone)]
pub struct Point {
    pub at: Vec<f64>,
    pub value: f64,
    slopes: Vec<f64>,
}

fn dot(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one * other).sum()
}

fn added(one: &[f64], factor: f64, other: &[f64]) -> Vec<f64> {
    one.iter().zip(other).map(|(one, other)| one + factor * other).collect()
}

/// The slopes times the inverse Hessian that these steps and changes of slope imply, by Nocedal's two loops.
fn ascent(slopes: &[f64], history: &VecDeque<(Vec<f64>, Vec<f64>)>) -> Vec<f64> {
    let (mut direction, mut weights) = (slopes.to_vec(), Vec::new());
    for (step, change) in history.iter().rev() {
        weights.push(dot(step, &direction) / dot(step, change));
        direction = added(&direction, -weights[weights.len() - 1], change);
    }
    let scale = history.back().map_or(0.5, |(step, change)| dot(step, change) / dot(change, change));
    direction.iter_mut().for_each(|entry| *entry *= scale);
    for ((step, change), weight) in history.iter().zip(weights.into_iter().rev()) {
        direction = added(&direction, weight - dot(change, &direction) / dot(step, change), step);
    }
    direction
}

/// `f` gives the value and its slopes, or `None` where it has none. No step moves a variable by more than `longest`.
/// `None` if it does not converge.
pub fn least(mut f: impl FnMut(&[f64]) -> Option<(f64, Vec<f64>)>, start: Vec<f64>, longest: f64) -> Option<Point> {
    let mut point = |at: Vec<f64>| {
        let (value, slopes) = f(&at)?;
        (value.is_finite() && slopes.iter().all(|slope| slope.is_finite())).then_some(Point { at, value, slopes })
    };
    let largest = |values: &[f64]| values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let (mut here, mut history, mut idle) = (point(start)?, VecDeque::new(), 0);
    for _ in 0..MOST_STEPS {
        if largest(&here.slopes) <= LEVEL || idle == IDLE_STEPS {
            return Some(here);
        }
        let direction = ascent(&here.slopes, &history);
        let (promise, first) = (dot(&direction, &here.slopes).max(0.0), (longest / largest(&direction)).min(1.0));
        let mut lengths = std::iter::successors(Some(first), |length| Some(0.5 * length)).take(MOST_HALVINGS);
        let gains = |length: f64| {
            point(added(&here.at, -length, &direction))
                .filter(|next| next.value < here.value - SUFFICIENT * length * promise)
        };
        let Some(next) = lengths.find_map(gains) else {
            // Not even the steepest way leads down, so this is the least that the function's digits can show.
            if history.is_empty() {
                return Some(here);
            }
            history.clear();
            continue;
        };
        let (step, change) = (added(&next.at, -1.0, &here.at), added(&next.slopes, -1.0, &here.slopes));
        if dot(&step, &change) > 0.0 {
            history.push_back((step, change));
            history.drain(..history.len().saturating_sub(MEMORY));
        } else {
            history.clear();
        }
        idle = if here.value - next.value < LEAST_GAIN * here.value.abs().max(1.0) { idle + 1 } else { 0 };
        here = next;
    }
    None
}
