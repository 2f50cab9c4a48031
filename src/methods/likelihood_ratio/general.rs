//! Any structure and any evidence.
//!
//! Each component is placed by the signed root of its own deviance, so the region is a ball and the bound lies on its
//! surface. The search climbs along that surface. It starts from each of the worst cut sets, because redundant
//! systems have a local peak for each, and because a part without failures has no slope at its estimate.

use super::deviance::{Extreme, half_deviance};
use crate::error::{Error, Result};
use crate::evidence::life::Profile;
use crate::evidence::{Evidence, PassFail, unreliability};
use crate::numeric::{quantile, roots};
use crate::structure::cuts::{self, Change};
use crate::study::Model;
use libm::{exp, log};

const CLIMBS: usize = 2_000;

/// One component's unreliability against its signed root.
enum Path {
    Fixed(f64),
    PassFail(PassFail),
    Exposure { failures: f64, share: f64 },
    Life(Profile),
}

/// The point at which a deviance that is 0 at the origin, and about (x/`spread`)² near it, has this signed root.
fn solve(root: f64, spread: f64, half_deviance: impl Fn(f64) -> f64) -> Option<f64> {
    roots::increasing_to(|x| (2.0 * half_deviance(x)).sqrt().copysign(x) - root, root * spread, 0.1 * spread, 1e-12)
}

impl Path {
    fn new(evidence: &Evidence, time: f64) -> Self {
        match evidence {
            Evidence::Known(known) => Self::Fixed(known.unreliability(time)),
            Evidence::PassFail(test) => Self::PassFail(*test),
            Evidence::Exposure(test) => Self::Exposure { failures: test.failures, share: test.share_used(time) },
            Evidence::Life(life) => Profile::new(life, time).map_or(Self::Fixed(0.0), Self::Life),
        }
    }

    fn at(&mut self, root: f64) -> Option<f64> {
        let (worse, better) = (0.5 * root.max(0.0).powi(2), 0.5 * root.min(0.0).powi(2));
        match *self {
            Self::Fixed(value) => Some(value),
            Self::PassFail(PassFail { trials, failures: 0.0 }) => Some(unreliability(worse / trials)),
            Self::PassFail(PassFail { trials, failures }) if failures == trials => Some(exp(-better / trials)),
            Self::PassFail(PassFail { trials, failures }) => {
                let (successes, odds) = (trials - failures, log(failures / (trials - failures)));
                let spent = |x: f64| {
                    half_deviance(failures, trials * quantile::logistic(odds + x))
                        + half_deviance(successes, trials * quantile::logistic(-odds - x))
                };
                Some(quantile::logistic(odds + solve(root, (1.0 / failures + 1.0 / successes).sqrt(), spent)?))
            }
            Self::Exposure { failures: 0.0, share } => Some(unreliability(worse * share)),
            Self::Exposure { failures, share } => {
                let ratio =
                    exp(solve(root, 1.0 / failures.sqrt(), |x| failures * crate::numeric::tails::exp_excess(x))?);
                Some(unreliability(share * failures * ratio))
            }
            Self::Life(ref mut profile) => profile.unreliability(root),
        }
    }
}

pub struct Search<'a> {
    model: &'a Model,
    paths: Vec<Path>,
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
    pub fn new(model: &'a Model) -> Self {
        let path = |(part, &units): (&crate::study::Part, &f64)| {
            if units > 0.0 { Path::new(&part.evidence, model.time) } else { Path::Fixed(0.0) }
        };
        Self { model, paths: model.parts.iter().zip(&model.structure.units).map(path).collect() }
    }

    pub fn extreme(&mut self, radius: f64) -> Result<Extreme> {
        let best = self.best(radius).ok_or_else(|| Error::not_converged("the likelihood-ratio bound"))?;
        Ok(Extreme { unreliability: best.system, components: best.components, multiplier: None })
    }

    fn best(&mut self, radius: f64) -> Option<Point> {
        let (count, program) = (self.paths.len(), &self.model.structure.program);
        let mut best = self.point(vec![0.0; count], radius)?;
        let alone = self.paths.iter_mut().map(|path| path.at(0.7 * radius)).collect::<Option<Vec<f64>>>()?;
        let is_free: Vec<f64> =
            alone.iter().zip(&best.components).map(|(moved, estimate)| f64::from(moved != estimate)).collect();
        let mut starts = vec![is_free.clone()];
        let most = (2_000 / program.cost()).clamp(3, 24);
        if radius > 0.0 {
            let change = |(&before, &after): (&f64, &f64)| Change { before, after, hazard_step: None };
            let changes: Vec<Change> = best.components.iter().zip(&alone).map(change).collect();
            let towards = |cut: Vec<usize>| {
                (0..count)
                    .map(|component| is_free[component] * if cut.contains(&component) { 1.0 } else { 0.02 })
                    .collect()
            };
            starts.extend(cuts::shortlist(program, &changes, most).cuts.into_iter().map(towards));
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
            .paths
            .iter_mut()
            .zip(&direction)
            .map(|(path, share)| path.at(radius * share))
            .collect::<Option<Vec<f64>>>()?;
        Some(Point { system: self.model.structure.program.unreliability(&components), direction, components })
    }

    /// At a peak the gradient points along the radius, so each step moves towards the gradient's direction.
    fn climb(&mut self, mut here: Point, radius: f64) -> Option<Point> {
        const NUDGE: f64 = 1e-5;
        let mut stride = 1.0;
        for _ in 0..CLIMBS {
            let mut slopes = self.model.structure.program.gradient(&here.components).1;
            for ((slope, path), share) in slopes.iter_mut().zip(&mut self.paths).zip(&here.direction) {
                *slope *= (path.at(radius * (share + NUDGE))? - path.at(radius * (share - NUDGE))?).abs();
            }
            let Some(target) = unit(slopes) else { return Some(here) };
            let gain = loop {
                let moved =
                    here.direction.iter().zip(&target).map(|(from, to)| (from + stride * (to - from)).max(0.1 * from));
                let next = self.point(unit(moved.collect())?, radius)?;
                let gain = radius.signum() * (next.system - here.system);
                if gain > 0.0 {
                    here = next;
                    break gain;
                } else if stride < 1e-3 {
                    return Some(here);
                }
                stride *= 0.35;
            };
            if gain < 1e-10 * here.system {
                return Some(here);
            }
            stride = (1.5 * stride).min(1e3);
        }
        None
    }
}
