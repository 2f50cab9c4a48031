//! Any structure and any evidence.
//!
//! Each component is placed by the signed root of its own deviance, so the region is a ball and the bound lies on its
//! surface. The search climbs along that surface. It starts from each of the worst cut sets, because redundant
//! systems have a local peak for each, and because a part without failures has no slope at its estimate.

use super::extreme::Extreme;
use crate::context::{Budget, Effort};
use crate::error::{Error, Result};
use crate::evidence::ProfileLikelihood;
use crate::methods::shortlist::{Change, shortlist};
use crate::study::{Model, Part};

const CLIMBS: usize = 2_000;
/// Cut sets are ranked with each member this far along the radius, which is about where a pair would be.
const RANKING_SHARE: f64 = 0.7;
/// A start gives the components outside its cut set this small share, so that the climb can still move them.
const OUTSIDE_SHARE: f64 = 0.02;
/// A climb runs the program about this often. The starts are as many as that allows, within these counts.
pub const RUNS_A_CLIMB: usize = 750;
const STARTS: (usize, usize) = (3, 24);
/// A step that gains lengthens the stride, and one that does not shortens it, within these.
const LONGER: f64 = 1.5;
const SHORTER: f64 = 0.35;
const STRIDES: (f64, f64) = (1e-3, 1e3);
/// A step keeps at least this share of each entry of the direction, so that none turns negative.
const KEPT_SHARE: f64 = 0.1;
/// The climb ends when a step gains less than this share.
const LEAST_GAIN: f64 = 1e-10;

pub struct Search<'a> {
    model: &'a Model,
    budget: Budget,
    profiles: Vec<ProfileLikelihood>,
}

/// A point on the surface: a unit vector with no negative entry, and the unreliabilities there.
struct Point {
    direction: Vec<f64>,
    components: Vec<f64>,
    system: f64,
}

fn unit(mut vector: Vec<f64>) -> Option<Vec<f64>> {
    let largest = vector.iter().copied().fold(0.0, f64::max);
    let length = largest * vector.iter().map(|entry| (entry / largest).powi(2)).sum::<f64>().sqrt();
    vector.iter_mut().for_each(|entry| *entry /= length);
    (length > 0.0).then_some(vector)
}

impl<'a> Search<'a> {
    pub fn new(model: &'a Model, budget: Budget) -> Self {
        let profile = |(part, &units): (&Part, &f64)| -> ProfileLikelihood {
            let fixed = if units > 0.0 { part.estimate() } else { 0.0 };
            match part.evidence.likelihood().filter(|_| units > 0.0) {
                Some(likelihood) => likelihood.profile(part.age),
                None => Box::new(move |_| Some(fixed)),
            }
        };
        Self { model, budget, profiles: model.parts.iter().zip(&model.structure.units).map(profile).collect() }
    }

    pub fn extreme(&mut self, radius: f64) -> Result<Extreme> {
        let best = self.best(radius).ok_or_else(|| Error::not_converged("the likelihood-ratio bound"))?;
        Ok(Extreme { unreliability: best.system, components: best.components, multiplier: None })
    }

    fn best(&mut self, radius: f64) -> Option<Point> {
        let (count, program) = (self.profiles.len(), &self.model.program);
        let mut best = self.point(vec![0.0; count], radius)?;
        let alone =
            self.profiles.iter_mut().map(|profile| profile(RANKING_SHARE * radius)).collect::<Option<Vec<f64>>>()?;
        let is_free: Vec<f64> =
            alone.iter().zip(&best.components).map(|(moved, estimate)| f64::from(moved != estimate)).collect();
        let mut starts = vec![is_free.clone()];
        let most = self.budget.affords(Effort::Routine, RUNS_A_CLIMB * program.cost()).clamp(STARTS.0, STARTS.1);
        if radius > 0.0 {
            let change = |(&before, &after): (&f64, &f64)| Change { before, after, hazard_step: None };
            let changes: Vec<Change> = best.components.iter().zip(&alone).map(change).collect();
            let towards = |cut: Vec<usize>| {
                (0..count)
                    .map(|component| is_free[component] * if cut.contains(&component) { 1.0 } else { OUTSIDE_SHARE })
                    .collect()
            };
            starts.extend(shortlist(program, &changes, most, self.budget).cuts.into_iter().map(towards));
        }
        for direction in starts.into_iter().filter_map(unit) {
            let start = self.point(direction, radius)?;
            let top = self.climb(start, radius)?;
            if radius * (top.system - best.system) > 0.0 {
                best = top;
            }
        }
        Some(best)
    }

    fn point(&mut self, direction: Vec<f64>, radius: f64) -> Option<Point> {
        let components = self
            .profiles
            .iter_mut()
            .zip(&direction)
            .map(|(profile, share)| profile(radius * share))
            .collect::<Option<Vec<f64>>>()?;
        Some(Point { system: self.model.program.unreliability(&components), direction, components })
    }

    /// At a peak the gradient points along the radius, so each step moves towards the gradient's direction.
    fn climb(&mut self, mut here: Point, radius: f64) -> Option<Point> {
        const NUDGE: f64 = 1e-5;
        let mut stride = 1.0;
        for _ in 0..CLIMBS {
            let mut slopes = self.model.program.gradient(&here.components).1;
            for ((slope, profile), share) in slopes.iter_mut().zip(&mut self.profiles).zip(&here.direction) {
                *slope *= (profile(radius * (share + NUDGE))? - profile(radius * (share - NUDGE))?).abs();
            }
            let Some(target) = unit(slopes) else { return Some(here) };
            let gain = loop {
                let moved = here
                    .direction
                    .iter()
                    .zip(&target)
                    .map(|(from, to)| (from + stride * (to - from)).max(KEPT_SHARE * from));
                let next = self.point(unit(moved.collect())?, radius)?;
                let gain = radius.signum() * (next.system - here.system);
                if gain > 0.0 {
                    here = next;
                    break gain;
                } else if stride < STRIDES.0 {
                    return Some(here);
                }
                stride *= SHORTER;
            };
            if gain < LEAST_GAIN * here.system {
                return Some(here);
            }
            stride = (LONGER * stride).min(STRIDES.1);
        }
        None
    }
}
