//! Works up from the components to the system, joining each level's test with what lies below it.

use super::agreement::agreement;
use super::below::{Below, JUDGED_AT};
use super::distribution::{Character, Distribution, TestedBlock};
use super::join::{as_clean_trials, joined, joined_optimistically};
use super::weights::Entangled;
use crate::error::{Result, Warning};
use crate::evidence::{Certain, ConfidenceDistribution, PassFail};
use crate::life::{LifeDistribution, hazard};
use crate::methods::method::{Agreement, AllLevels, Run};
use crate::methods::worst_cut::bias::Side;
use crate::methods::worst_cut::engine::Engine;
use crate::methods::worst_cut::input::{Input, Inputs};
use crate::numeric::random::key_of;
use crate::structure::hierarchy::{Level, Member};
use crate::structure::{Program, Structure};
use std::rc::Rc;

/// With an untested part taken as failed, the rest count only if they are this sure of more than clean trials of the block
/// could show at 90%. So the choice hardly ever turns on luck.
const SURE: f64 = 0.99;
const CLEAN_HAZARD: f64 = std::f64::consts::LN_10;
/// A part stops its block alone if, at this small unreliability, the block has nearly as much.
const RARE: f64 = 1e-6;
const NEARLY: f64 = 0.999;

/// All that a level's evidence says of it.
pub struct Outcome {
    /// With one more failure; or for the optimistic end, if that is the side.
    pub limit: Distribution,
    /// Only for a block that stands in a larger one.
    as_seen: Distribution,
    /// Present if it all comes down to one count.
    counts: Option<PassFail>,
    character: Character,
    /// The simulation error of its cumulative hazard at the bound, as a share of that.
    pub error: f64,
}

impl Outcome {
    fn of_counts(counts: PassFail, side: Side) -> Self {
        Self {
            limit: Distribution::of_counts(counts, f64::from(side == Side::Cautious)),
            as_seen: Distribution::of_counts(counts, 0.0),
            counts: Some(counts),
            character: Character::default(),
            error: 0.0,
        }
    }

    fn into_component(self) -> Result<Rc<dyn ConfidenceDistribution>> {
        match self.counts {
            Some(counts) => Ok(Rc::new(counts)),
            None => Ok(Rc::new(TestedBlock::new(self.as_seen, self.limit, self.character)?)),
        }
    }
}

/// A level's members, ready to be drawn.
pub struct Members {
    pub below: Below,
    /// Present if the level is just one member, whose evidence is a count.
    counts: Option<PassFail>,
    has_untested: bool,
    /// The largest [`Outcome::error`] among its blocks.
    pub error: f64,
}

pub struct Climb<'a> {
    evidence: AllLevels<'a>,
    run: Run<'a>,
    side: Side,
    pub agreements: Vec<Agreement>,
    pub warnings: Vec<Warning>,
    pub draws: usize,
    /// Whether an entangled block holds evidence that is not all counts, or rests on redundant copies.
    pub has_rough_weights: bool,
}

impl<'a> Climb<'a> {
    pub fn new(evidence: AllLevels<'a>, run: &Run<'a>, side: Side) -> Self {
        Self {
            evidence,
            // A level is read at every confidence.
            run: Run { is_one_level: false, ..run.clone() },
            side,
            agreements: Vec::new(),
            warnings: Vec::new(),
            draws: 0,
            has_rough_weights: false,
        }
    }

    /// The level's own test, if it had trials.
    pub fn test_of(&self, level: &Level) -> Option<(usize, PassFail)> {
        level
            .assembly
            .map(|assembly| (assembly, self.evidence.tests.counts[assembly]))
            .filter(|(_, counts)| counts.trials > 0.0)
    }

    fn time_of(&self, assembly: Option<usize>) -> f64 {
        assembly
            .and_then(|assembly| self.evidence.tests.hierarchy.assemblies[assembly].until)
            .unwrap_or(self.evidence.model.time)
    }

    fn life_of(&self, member: &Member) -> Option<LifeDistribution> {
        let &Member::Component(component) = member else { return None };
        self.evidence.model.parts[component].evidence.typical_life()
    }

    fn is_untested(&self, member: &Member) -> bool {
        matches!(member, &Member::Component(component) if self.evidence.is_untested(component))
    }

    fn program(&self, level: &Level, structure: &Structure, assembly: Option<usize>) -> Program {
        structure.program(self.time_of(assembly), |place| self.life_of(&level.members[place]))
    }

    /// An untested part has the trials of each entangled block that it alone can stop, and is charged with all their failures.
    fn borrowed_trials(&self, level: &Level, place: usize, age: f64) -> Option<PassFail> {
        let stops = |(assembly, structure): &&(usize, Structure)| {
            let mut chances = vec![0.0; level.members.len()];
            chances[place] = RARE;
            let program = structure.program(self.time_of(Some(*assembly)), |_| None);
            self.time_of(Some(*assembly)) >= age && program.unreliability(&chances) >= NEARLY * RARE
        };
        let counts = level.entangled.iter().filter(stops).map(|(assembly, _)| self.evidence.tests.counts[*assembly]);
        counts.reduce(PassFail::pooled).filter(|counts| counts.trials > 0.0)
    }

    /// The members as `structure` takes them. `blocks` has those that are tested blocks.
    fn inputs(
        &self,
        level: &Level,
        structure: &Structure,
        program: &Program,
        blocks: &[Option<Input>],
    ) -> Result<Vec<Input>> {
        let input = |(place, member): (usize, &Member)| {
            let (age, part) = match (member, &blocks[place]) {
                (&Member::Component(component), _) if structure.units[place] > 0.0 => {
                    (program.age_of(place), &self.evidence.model.parts[component])
                }
                (_, Some(block)) if structure.units[place] > 0.0 => return Ok(block.clone()),
                _ => return Ok(Input::new(0, Rc::new(Certain(0.0)))),
            };
            let confidence: Rc<dyn ConfidenceDistribution> = match (self.is_untested(member), self.side) {
                (false, _) => part.evidence.confidence(age).map_err(part.error_under("data"))?.into(),
                (true, Side::Optimistic) => Rc::new(Certain(0.0)),
                (true, Side::Cautious) => {
                    self.borrowed_trials(level, place, age).map_or(Rc::new(Certain(1.0)), |counts| Rc::new(counts))
                }
            };
            Ok(Input::new(part.key, confidence))
        };
        level.members.iter().enumerate().map(input).collect()
    }

    /// The entangled blocks whose tests can weight the level's draws. Each is compared with its parts.
    fn entangled(&mut self, level: &Level, blocks: &[Option<Input>]) -> Result<Vec<Entangled>> {
        let mut entangled = Vec::new();
        for (assembly, structure) in level.entangled.iter().filter(|_| self.side == Side::Cautious) {
            let counts = self.evidence.tests.counts[*assembly];
            if counts.trials == 0.0 || structure.used().any(|place| self.is_untested(&level.members[place])) {
                continue;
            }
            let program = self.program(level, structure, Some(*assembly));
            let inputs = self.inputs(level, structure, &program, blocks)?;
            let mut alone = Below::new(Engine::new(&program, inputs.clone(), &self.run)?, Vec::new())?;
            let (with_extra, worst_cut) = (alone.with_extra()?, alone.engine.worst(0.5)?.0);
            self.has_rough_weights |= alone.character()?.smooth_share > 0.0 || alone.missing_failure()? > 0.0;
            self.agreements.push(agreement(self.evidence, *assembly, &with_extra, || alone.as_seen().map(Some))?);
            entangled.push(Entangled {
                inputs: Inputs::new(&program, inputs, self.run.seed, self.run.context.budget),
                counts,
                worst_cut,
            });
        }
        Ok(entangled)
    }

    pub fn members(&mut self, level: &Level) -> Result<Members> {
        let (mut blocks, mut error, mut last_counts) = (Vec::new(), 0.0_f64, None);
        for member in &level.members {
            blocks.push(match member {
                Member::Block(inner) => {
                    let name = inner
                        .assembly
                        .and_then(|assembly| self.evidence.tests.hierarchy.assemblies[assembly].block.as_deref());
                    let outcome = self.outcome(inner, true)?;
                    (error, last_counts) = (error.max(outcome.error), outcome.counts);
                    let smooth_share = Some(outcome.character.smooth_share);
                    Some(Input {
                        key: key_of(name.unwrap_or_default()),
                        confidence: outcome.into_component()?,
                        smooth_share,
                    })
                }
                &Member::Component(component) => {
                    last_counts =
                        self.evidence.model.parts[component].evidence.pass_fail().filter(|_| !self.is_untested(member));
                    None
                }
            });
        }
        let program = self.program(level, &level.structure, level.assembly);
        let engine = Engine::new(&program, self.inputs(level, &level.structure, &program, &blocks)?, &self.run)?;
        let below = Below::new(engine, self.entangled(level, &blocks)?)?;
        self.note(&below);
        let counts = last_counts
            .filter(|_| level.members.len() == 1 && program.operations.is_empty() && level.entangled.is_empty());
        Ok(Members { below, counts, has_untested: level.members.iter().any(|member| self.is_untested(member)), error })
    }

    fn note(&mut self, below: &Below) {
        let reduced = (below.counted_share() < 1.0).then(|| {
            let message = "A tested block shares components with the rest of the system, and its test is so much larger than theirs, or so \
                           unlike them, that only part of it could be counted. Compare the likelihood-ratio bound, which counts it all.";
            Warning::new("tests-partly-counted", message)
        });
        let shortlisted = below.is_shortlisted().then(|| {
            let message = "With tests of blocks that share components, only the cut sets with the largest effect were tried; another might give a lower bound.";
            Warning::new("cut-sets-shortlisted", message)
        });
        for warning in below.engine.warnings().into_iter().chain(reduced).chain(shortlisted) {
            if self.warnings.iter().all(|known| known.code != warning.code) {
                self.warnings.push(warning);
            }
        }
        self.draws = self.draws.max(below.draws());
    }

    /// `is_inner` if the level stands in a larger one.
    pub fn outcome(&mut self, level: &Level, is_inner: bool) -> Result<Outcome> {
        let mut members = self.members(level)?;
        let outcome = match self.side {
            Side::Cautious => self.cautious(level, &mut members, is_inner)?,
            Side::Optimistic => self.optimistic(level, &mut members)?,
        };
        check_converged(level).map(|()| outcome)
    }

    fn optimistic(&self, level: &Level, members: &mut Members) -> Result<Outcome> {
        let (test, engine) = (self.test_of(level).map(|(_, test)| test).unwrap_or_default(), &mut members.below.engine);
        if let Some(counts) = members.counts {
            return Ok(Outcome::of_counts(counts.pooled(test), self.side));
        }
        let parts = Distribution::sampled(engine.draws(), |p| engine.lower(1.0 - p))?;
        let limit = match parts {
            _ if test.trials == 0.0 => parts,
            Distribution::Certain(0.0) if members.has_untested => return Ok(Outcome::of_counts(test, self.side)),
            // An untested part may be far worse than its best.
            Distribution::Certain(_) if members.has_untested => {
                joined_optimistically(&Distribution::Certain(0.0), test)?
            }
            _ => joined_optimistically(&parts, test)?,
        };
        Ok(Outcome { as_seen: limit.clone(), limit, counts: None, character: Character::default(), error: 0.0 })
    }

    fn cautious(&mut self, level: &Level, members: &mut Members, is_inner: bool) -> Result<Outcome> {
        let (below, confidence) = (&mut members.below, self.run.confidence);
        let character = below.character()?;
        let is_exact_count = below.draws() == 0 && character.smooth_share == 0.0;
        let clean = if is_exact_count { as_clean_trials(|p| below.upper(p))? } else { None };
        let parts = match members.counts.or(clean.map(|trials| PassFail { trials, failures: 0.0 })) {
            Some(counts) => Distribution::of_counts(counts, 1.0),
            None => below.with_extra()?,
        };
        let at_bound = below.upper(confidence)?;
        let own_error = below.simulation_error(confidence)? / ((1.0 - at_bound) * hazard(at_bound));
        let error = libm::hypot(if own_error.is_finite() { own_error } else { 0.0 }, members.error);
        let Some((assembly, test)) = self.test_of(level) else {
            return Ok(Outcome { limit: parts, as_seen: below.as_seen()?, counts: members.counts, character, error });
        };
        let is_failed = matches!(parts, Distribution::Certain(1.0)) && members.counts.is_none();
        let is_vague =
            is_failed || (members.has_untested && hazard(parts.quantile(SURE)?) * test.trials > CLEAN_HAZARD);
        if !(is_failed && members.has_untested) {
            let as_seen = || (!members.has_untested).then(|| below.as_seen()).transpose();
            let agreement = agreement(self.evidence, assembly, &parts, as_seen)?;
            self.agreements.push(agreement);
            if agreement.is_conflict && agreement.is_worse && self.evidence.is_higher_alone {
                return Ok(Outcome::of_counts(test, self.side));
            }
        }
        if let Some(counts) = members.counts.map(|counts| counts.pooled(test)).or(is_vague.then_some(test)) {
            return Ok(Outcome::of_counts(counts, self.side));
        }
        let join =
            |parts: &Distribution, failures: f64| joined(parts, PassFail { failures, ..test }, character.smooth_share);
        let (mut limit, mut added) =
            (join(&parts, test.failures)?, (1.0 - character.smooth_share) * below.missing_failure()?);
        if added > 0.0 {
            // The test's count needs a whole extra failure, so far as the bound rests on it.
            let information = test.trials * hazard(limit.quantile(JUDGED_AT)?) * parts.variance();
            let share = if information > 0.0 { 1.0 / (1.0 + 1.0 / information) } else { 0.0 };
            added = (added * share).min(test.trials - test.failures);
            limit = join(&parts, test.failures + added)?;
        }
        let as_seen = match (is_inner && character.is_counted, test.failures) {
            (false, _) => limit.clone(),
            (true, 0.0) => join(&below.as_seen()?, 0.0)?,
            // The first failure seen stands for the extra one, and so is charged to the worst cut set.
            (true, failures) => join(&parts, failures + added - (1.0 - character.smooth_share))?,
        };
        let parts_weight = (limit.variance() / parts.variance().max(f64::MIN_POSITIVE)).min(1.0);
        let character = Character { shape: parts_weight * character.shape, ..character };
        Ok(Outcome { limit, as_seen, counts: None, character, error: error * parts_weight.sqrt() })
    }
}

/// The level's standby groups have clocks of their own.
pub fn check_converged(level: &Level) -> Result<()> {
    level
        .entangled
        .iter()
        .map(|(_, structure)| structure)
        .chain([&level.structure])
        .try_for_each(Structure::check_converged)
}
