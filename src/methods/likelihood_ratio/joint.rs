//! The likelihood of the components' evidence and of the tests of blocks together.
//!
//! Each component is placed by the signed root of its own deviance, and each test of a block adds a binomial deviance. The
//! bound follows the profile in y, the log of the system's cumulative hazard. The least of deviance + κ·(y − target)² lies
//! on that profile for any target, so the search is for the target at which the deviance reaches its limit.

use super::extreme::Extreme;
use super::general::RUNS_A_CLIMB;
use crate::context::{Budget, Effort};
use crate::error::{Error, Result};
use crate::evidence::{PassFail, ProfileLikelihood};
use crate::life::{LifeDistribution, hazard, unreliability};
use crate::methods::method::AllLevels;
use crate::methods::shortlist::{Change, shortlist};
use crate::numeric::descent::{self, Point};
use crate::numeric::deviance::half_deviance;
use crate::numeric::roots;
use crate::structure::Program;
use crate::structure::hierarchy::Assembly;
use libm::log;

/// κ. It only has to outweigh any concavity of the profile.
const STIFFNESS: f64 = 5.0;
/// A chance is kept within these, so that its logarithms stay finite.
const CHANCES: (f64, f64) = (1e-300, 1.0 - 1e-15);
/// A pull from this far away outweighs the most trials that a test may have.
const FARTHEST_TARGET: f64 = 1e6;
const NUDGE: f64 = 1e-5;
const LONGEST_STEP: f64 = 2.0;
/// A part that never failed has no slope at its estimate, so a search starts each this far from there, or 1 if it is in the
/// start's cut set.
const OFF_ESTIMATE: f64 = 0.05;
/// The cut sets that searches start from: at most this many, and fewer in a large system.
const MOST_STARTS: usize = 12;
/// Another start must gain this much deviance to count as another peak.
const DISTINCT: f64 = 1e-6;
const TARGET_STEP: f64 = 0.25;
const TARGET_TOLERANCE: f64 = 1e-6;

struct Variable {
    profile: ProfileLikelihood,
    /// An untested part's root costs nothing.
    has_deviance: bool,
    /// 1 or −1 if it can move only that way from its estimate, and else 0.
    only_way: f64,
}

struct Block {
    counts: PassFail,
    program: Program,
    inputs: Vec<BlockInput>,
}

/// A component; with its life and the age at which the system takes it, if the block takes it at another.
type BlockInput = (usize, Option<(LifeDistribution, f64)>);

impl Block {
    fn new(evidence: AllLevels, Assembly { structure, components, until, .. }: &Assembly, counts: PassFail) -> Self {
        let part = |place: usize| &evidence.model.parts[components[place]];
        let program =
            structure.program(until.unwrap_or(evidence.model.time), |place| part(place).evidence.typical_life());
        let input = |place: usize| {
            let life = part(place).evidence.typical_life().filter(|_| program.age_of(place) != part(place).age);
            (components[place], life.map(|life| (life, part(place).age)))
        };
        Self { counts, inputs: (0..components.len()).map(input).collect(), program }
    }

    /// Its inputs from the system's, each with its derivative.
    fn inputs_from(&self, chances: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let input = |(place, &(component, life)): (usize, &BlockInput)| {
            let chance = chances[component];
            life.filter(|_| chance > 0.0).map_or((chance, 1.0), |(LifeDistribution { model, axis, sigma, .. }, age)| {
                let (life, own_age) = (
                    LifeDistribution::through(model, axis, sigma, age, chance.min(CHANCES.1)),
                    self.program.age_of(place),
                );
                (life.unreliability(own_age), life.density_ratio(own_age, age))
            })
        };
        self.inputs.iter().enumerate().map(input).unzip()
    }

    /// Its deviance, whose derivatives are added to `slopes`.
    fn deviance(&self, chances: &[f64], slopes: &mut [f64]) -> f64 {
        let ((inputs, ratios), PassFail { trials, failures }) = (self.inputs_from(chances), self.counts);
        let (chance, own) = self.program.gradient(&inputs);
        let chance = chance.clamp(CHANCES.0, CHANCES.1);
        let steepness = 2.0 * ((trials - failures) / (1.0 - chance) - failures / chance);
        for ((&(component, _), slope), ratio) in self.inputs.iter().zip(own).zip(ratios) {
            slopes[component] += steepness * slope * ratio;
        }
        2.0 * (half_deviance(failures, trials * chance) + half_deviance(trials - failures, trials * (1.0 - chance)))
    }
}

pub struct JointLikelihood {
    program: Program,
    variables: Vec<Variable>,
    blocks: Vec<Block>,
    starts: Vec<Vec<f64>>,
    /// At the peak: the deviance, and each component's unreliability.
    peak: (f64, Vec<f64>),
}

fn not_converged() -> Error {
    Error::not_converged("the likelihood of all levels of test")
}

fn variable(evidence: AllLevels, component: usize) -> Variable {
    let (part, is_used) = (&evidence.model.parts[component], evidence.model.structure.units[component] > 0.0);
    let has_deviance = !(is_used && evidence.is_untested(component));
    let (fixed, trials) =
        (if is_used { part.estimate() } else { 0.0 }, || evidence.tests.trials_holding(component).max(1.0));
    let mut profile: ProfileLikelihood = match part.evidence.likelihood().filter(|_| is_used) {
        // On the scale of the test that holds it.
        _ if !has_deviance => {
            let trials = trials();
            Box::new(move |root| Some(unreliability(0.5 * root * root / trials)))
        }
        Some(likelihood) => likelihood.profile(part.age),
        None => Box::new(move |_| Some(fixed)),
    };
    let [below, at, above] = [-1.0, 0.0, 1.0].map(&mut profile);
    let only_way = if has_deviance { f64::from(above != at) - f64::from(below != at) } else { 1.0 };
    Variable { profile, has_deviance, only_way }
}

impl JointLikelihood {
    pub fn new(evidence: AllLevels, budget: Budget) -> Result<Self> {
        let mut joint = Self {
            program: evidence.model.program.clone(),
            variables: (0..evidence.model.parts.len()).map(|component| variable(evidence, component)).collect(),
            blocks: evidence.tests.each().map(|(assembly, counts)| Block::new(evidence, assembly, counts)).collect(),
            starts: Vec::new(),
            peak: Default::default(),
        };
        joint.starts = joint.starts(budget).ok_or_else(not_converged)?;
        joint.peak = joint.peak().ok_or_else(not_converged)?;
        evidence.tests.each().try_for_each(|(assembly, _)| assembly.structure.check_converged())?;
        Ok(joint)
    }

    pub fn estimates(self) -> Vec<f64> {
        self.peak.1
    }

    fn chances(&mut self, roots: &[f64]) -> Option<Vec<f64>> {
        self.variables.iter_mut().zip(roots).map(|(variable, &root)| (variable.profile)(root)).collect()
    }

    /// All parts moved together, and then each of the worst cut sets. Redundancy gives a peak for each.
    fn starts(&mut self, budget: Budget) -> Option<Vec<Vec<f64>>> {
        let count = self.variables.len();
        let (before, after) = (self.chances(&vec![0.0; count])?, self.chances(&vec![1.0; count])?);
        let changes: Vec<Change> =
            before.into_iter().zip(after).map(|(before, after)| Change { before, after, hazard_step: None }).collect();
        let most = budget.affords(Effort::Routine, 2 * RUNS_A_CLIMB * self.program.cost()).clamp(2, MOST_STARTS);
        let root = |variable: &Variable, is_in: bool| match variable.only_way {
            0.0 => f64::from(is_in),
            way if is_in => way,
            way => way * OFF_ESTIMATE,
        };
        let start = |cut: Vec<usize>| {
            self.variables.iter().zip(0..).map(|(each, place)| root(each, cut.contains(&place))).collect()
        };
        let together = self.variables.iter().map(|variable| variable.only_way).collect();
        Some(
            [together]
                .into_iter()
                .chain(shortlist(&self.program, &changes, most, budget).cuts.into_iter().map(start))
                .collect(),
        )
    }

    fn ln_hazard(chance: f64) -> f64 {
        log(hazard(chance.clamp(CHANCES.0, CHANCES.1)))
    }

    /// The deviance, and its pull towards any `target`; with the derivatives of their sum.
    fn objective(&mut self, roots: &[f64], target: Option<f64>) -> Option<(f64, Vec<f64>)> {
        let (chances, mut slopes) = (self.chances(roots)?, vec![0.0; roots.len()]);
        let mut value: f64 = self.blocks.iter().map(|block| block.deviance(&chances, &mut slopes)).sum();
        if let Some(target) = target {
            let (system, own) = self.program.gradient(&chances);
            let (system, miss) = (system.clamp(CHANCES.0, CHANCES.1), Self::ln_hazard(system) - target);
            value += STIFFNESS * miss * miss;
            let pull = 2.0 * STIFFNESS * miss / (1.0 - system);
            slopes.iter_mut().zip(own).for_each(|(slope, own)| *slope += pull * (own / hazard(system)));
        }
        for ((slope, Variable { profile, has_deviance, .. }), &root) in
            slopes.iter_mut().zip(&mut self.variables).zip(roots)
        {
            let weight = f64::from(*has_deviance);
            *slope = *slope * (profile(root + NUDGE)? - profile(root - NUDGE)?) / (2.0 * NUDGE) + 2.0 * weight * root;
            value += weight * root * root;
        }
        Some((value, slopes))
    }

    fn least(&mut self, start: &[f64], target: Option<f64>) -> Option<Point> {
        let off_estimate = |(&root, variable): (&f64, &Variable)| match variable.only_way {
            0.0 => root,
            way => way * root.abs().max(OFF_ESTIMATE),
        };
        let start = start.iter().zip(&self.variables).map(off_estimate).collect();
        descent::least(|roots| self.objective(roots, target), start, LONGEST_STEP)
    }

    fn least_from_every_start(&mut self, target: Option<f64>) -> Option<Point> {
        let found = self.starts.clone().into_iter().filter_map(|start| self.least(&start, target));
        found.reduce(|best, next| if next.value < best.value - DISTINCT { next } else { best })
    }

    fn peak(&mut self) -> Option<(f64, Vec<f64>)> {
        let Point { at, value, .. } = self.least_from_every_start(None)?;
        // A peak at which parts are perfect is only ever approached.
        let is_near = |(root, variable): (&f64, &Variable)| variable.only_way != 0.0 && root.abs() < OFF_ESTIMATE;
        let exact: Vec<f64> =
            at.iter().zip(&self.variables).map(|each| if is_near(each) { 0.0 } else { *each.0 }).collect();
        let (value, roots) = match self.objective(&exact, None) {
            Some((there, _)) if there <= value + f64::EPSILON => (there, exact),
            _ => (value, at),
        };
        Some((value, self.chances(&roots)?))
    }

    /// Follows one branch of the profile to the signed root `radius`. Gives the point there, and its target.
    fn follow(&mut self, mut here: Point, guess: f64, radius: f64) -> Option<(Point, f64)> {
        let estimate = Self::ln_hazard(self.program.unreliability(&self.peak.1));
        let mut miss = |target: f64| {
            here = self.least(&here.at, Some(target))?;
            let chances = self.chances(&here.at)?;
            let ln_hazard = Self::ln_hazard(self.program.unreliability(&chances));
            let deviance = (self.objective(&here.at, None)?.0 - self.peak.0).max(0.0);
            // Far targets add a line, so that a profile which ends short of the radius gives its end and not a failed search.
            let beyond = target - target.clamp(estimate.min(0.0) - FARTHEST_TARGET, FARTHEST_TARGET);
            Some(deviance.sqrt().copysign(ln_hazard - estimate) - radius + beyond)
        };
        let target =
            roots::increasing_to(|target| miss(target).unwrap_or(f64::NAN), guess, TARGET_STEP, TARGET_TOLERANCE)?;
        Some((self.least(&here.at, Some(target))?, target))
    }

    fn farthest(&mut self, radius: f64) -> Option<Vec<f64>> {
        let estimate = self.program.unreliability(&self.peak.1);
        if radius == 0.0 || estimate == f64::from(radius > 0.0) {
            return Some(self.peak.1.clone());
        }
        let moved = self.chances(&vec![radius.max(0.0); self.variables.len()])?;
        let mut target = Self::ln_hazard(if estimate > 0.0 { estimate } else { self.program.unreliability(&moved) });
        let mut here = self.least_from_every_start(Some(target))?;
        // Near where two branches cross, each looks the better from the other's end. So it stops at one that goes no further.
        let mut best: Option<(f64, Vec<f64>)> = None;
        for _ in 0..=self.starts.len() {
            (here, target) = self.follow(here, target, radius)?;
            let chances = self.chances(&here.at)?;
            let reach = radius.signum() * Self::ln_hazard(self.program.unreliability(&chances));
            if let Some((_, earlier)) = best.take_if(|(earlier, _)| reach <= *earlier + TARGET_TOLERANCE) {
                return Some(earlier);
            }
            match self.least_from_every_start(Some(target)).filter(|other| other.value < here.value - DISTINCT) {
                Some(other) => (here, best) = (other, Some((reach, chances))),
                None => return Some(chances),
            }
        }
        None
    }

    /// The worst point within the signed root `radius`, or the best if that is negative.
    pub fn extreme(&mut self, radius: f64) -> Result<Extreme> {
        let components = self.farthest(radius).ok_or_else(not_converged)?;
        Ok(Extreme { unreliability: self.program.unreliability(&components), components, multiplier: None })
    }
}
