//! Searches for the designs on which the default method covers least.
//!
//! It is an evolutionary search with racing. Each generation tries new designs and variations of the lowest so far on a
//! few replications, and gives more to those that still look low. What it finds is then measured on fresh replications,
//! since the lowest of many noisy figures is too low. Work is counted, not timed, so a seed always gives the same designs.

mod conditions;
mod dependence;
mod dice;
mod part;
mod source;
mod system;
mod writer;

pub use conditions::Offered;
pub use dependence::Forms;

use crate::measurement::{LEVELS, allowed_shortfall, in_parallel};
use dependence::Dependence;
use dice::Dice;
use relbound::{CoverageCheck, CoverageOptions, Design};
use serde_json::{Value, json};
use system::Block;
use writer::System;

/// In each generation: new designs, variations, and leaders that are given more replications.
const FRESH: usize = 6;
const VARIATIONS: usize = 8;
const RACED: usize = 4;
/// Variations are of this many of the lowest designs.
const PARENTS: usize = 8;
/// So that the search does not settle on one family, only this many of those may descend from one new design.
const KIN: usize = 2;
const FIRST_REPLICATIONS: f64 = 200.0;
const MOST_REPLICATIONS: f64 = 3_200.0;
/// A shortfall counts for half when measured on this many replications.
const SCEPTICISM: f64 = 600.0;
/// A parent's score gains this for each factor of e in its components, up to this many.
const SIZE_BONUS: f64 = 0.3;
const LARGE: usize = 12;
const DRAWS: f64 = 599.0;
/// With standby, common cause or phases, where a draw takes far longer. Each level still falls on a whole rank.
const DEAR_DRAWS: f64 = 299.0;
/// In the units of [`System::cost`]: what any replication costs, and the most that one may.
const LEAST_COST: f64 = 4.0;
const MOST_COST: f64 = 100.0;
/// A mean life takes each standby group at dozens of times, which leaves room for one spare, or two at a constant rate.
const MOST_STANDBY_COST_FOR_A_MEAN: f64 = 8.0;
/// A design that is refused more often is no way to test.
const MOST_REFUSED: f64 = 0.5;
/// A design counts as warned of if at least this share of its studies are.
pub const WARNED: f64 = 0.5;
/// As a share of the mission, which is near the parts' mean lives.
const REPAIR_TIME: f64 = 0.1;
const BISECTIONS: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Reliability,
    /// A bound on the B10 life is right just when the bound on reliability at the true B10 life is. So this is the
    /// search over designs whose true reliability is 0.9.
    B10Life,
    TwoSided,
    MeanLife,
    Availability,
}

/// What a search may give a system, beyond one plain test of each part.
#[derive(Clone, Copy, PartialEq)]
pub enum Sources {
    Plain,
    /// Combined tests, quoted figures, margins, stress and strength, and growth.
    Kinds,
    /// Tests of blocks and of the system.
    Levels,
    /// Both of those.
    All,
    Conditions(Offered),
}

impl Sources {
    /// Changes one in `rarity` of the things that it may.
    fn vary(self, block: &mut Block, dice: &mut Dice, rarity: usize, needs_time: bool) {
        if self.has_levels() {
            block.vary_trials(dice, rarity.max(2));
        }
        if let Self::Conditions(offered) = self {
            block.vary_conditions(dice, rarity, offered);
        }
        if matches!(self, Self::Kinds | Self::All) {
            block.vary_sources(dice, rarity, needs_time, false);
        }
    }

    fn has_levels(self) -> bool {
        matches!(self, Self::Levels | Self::All)
    }
}

impl Target {
    pub fn options(self) -> Value {
        match self {
            Self::Reliability | Self::B10Life => json!({}),
            Self::TwoSided => json!({ "twoSided": true }),
            Self::MeanLife => json!({ "quantity": "mean-life" }),
            Self::Availability => json!({ "quantity": "availability" }),
        }
    }

    fn needs_time(self) -> bool {
        matches!(self, Self::B10Life | Self::MeanLife | Self::Availability)
    }

    /// How much dearer a replication is than for a reliability.
    fn cost(self) -> f64 {
        match self {
            Self::Reliability | Self::B10Life => 1.0,
            Self::TwoSided => 2.0,
            Self::Availability => 3.0,
            Self::MeanLife => 6.0,
        }
    }

    fn design(self, system: &System) -> Option<Design> {
        let at = |factor: f64| -> Option<Design> {
            serde_json::from_value(system.design(factor, (self == Self::Availability).then_some(REPAIR_TIME))).ok()
        };
        let (mut low, mut high) = if self == Self::B10Life { (1e-3, 1e3) } else { return at(1.0) };
        for _ in 0..BISECTIONS {
            let middle = f64::sqrt(low * high);
            let check =
                CoverageCheck::new(&at(middle)?, &serde_json::from_value(json!({ "exact": false })).ok()?).ok()?;
            *(if check.true_reliability() > 0.9 { &mut low } else { &mut high }) = middle;
        }
        at(low)
    }
}

struct Candidate {
    system: System,
    design: Design,
    /// The number of the new design that it descends from.
    ancestor: usize,
    replications: f64,
    /// At each of [`LEVELS`].
    coverages: Vec<f64>,
}

impl Candidate {
    /// The worst level's shortfall as a share of that allowed, discounted while the replications are few.
    fn score(&self) -> f64 {
        let shortfalls =
            LEVELS.iter().zip(&self.coverages).map(|(&level, coverage)| (level - coverage) / allowed_shortfall(level));
        shortfalls.fold(f64::MIN, f64::max) * self.replications / (self.replications + SCEPTICISM)
    }

    /// What it is worth as a parent. Small exact designs are never short, yet by luck they outscore the large ones that
    /// are a few changes from being so.
    fn promise(&self) -> f64 {
        self.score() + SIZE_BONUS * libm::log(self.design.components.len().min(LARGE) as f64)
    }
}

pub struct Search {
    pub target: Target,
    pub forms: Forms,
    pub sources: Sources,
    /// Whether to pass over the designs that the product warns of.
    pub silent_only: bool,
    pub seed: u64,
    /// Replications times their cost.
    pub work: f64,
}

pub struct Found {
    /// Lowest first, no two of one descent.
    pub designs: Vec<Design>,
    pub tried: usize,
}

/// The lowest candidates, at most `kin` of one descent. `candidates` is sorted.
fn leaders(candidates: &[Candidate], count: usize, kin: usize) -> Vec<usize> {
    let mut chosen: Vec<usize> = Vec::new();
    for (place, candidate) in candidates.iter().enumerate() {
        let relatives = chosen.iter().filter(|&&other| candidates[other].ancestor == candidate.ancestor).count();
        if relatives < kin && chosen.len() < count {
            chosen.push(place);
        }
    }
    chosen
}

impl Search {
    pub fn draws(&self) -> f64 {
        if self.forms == Forms::Independent { DRAWS } else { DEAR_DRAWS }
    }

    /// The coverage at each level. `None` if the design cannot be tested, or is to be passed over.
    fn trial(&self, design: &Design, replications: f64, seed: u64) -> Option<Vec<f64>> {
        let mut options: CoverageOptions = serde_json::from_value(self.target.options()).ok()?;
        (options.confidence, options.levels) = (Some(LEVELS[0]), Some(LEVELS.to_vec()));
        (options.replications, options.draws, options.seed) =
            (Some(replications), Some(self.draws()), Some(seed as f64));
        options.exact = Some(false);
        let check = CoverageCheck::new(design, &options).ok()?;
        if self.silent_only && check.warned_share() >= WARNED {
            return None;
        }
        let result = check.summary((0..check.blocks()).map(|index| check.block(index)).collect()).ok()?;
        let levels = result.levels.iter().filter(|level| level.two_sided == (self.target == Target::TwoSided));
        (result.refused <= MOST_REFUSED).then(|| levels.map(|level| level.coverage).collect())
    }

    fn cost(&self, system: &System) -> f64 {
        LEAST_COST + system.cost() * self.target.cost()
    }

    /// New designs and variations, each with its ancestor. Dear ones are passed over in proportion to their cost.
    fn offspring(&self, candidates: &[Candidate], dice: &mut Dice, next_ancestor: usize) -> Vec<(System, usize)> {
        const ATTEMPTS: usize = 200;
        const ORDINARY_COST: f64 = 25.0;
        let (parents, is_plain) = (leaders(candidates, PARENTS, KIN), self.forms == Forms::Independent);
        let needs_time = self.target.needs_time() || matches!(self.forms, Forms::Standby | Forms::Mixed);
        let dependence = |dice: &mut Dice| {
            let random = if is_plain { Dependence::default() } else { Dependence::random(dice, self.forms) };
            // A mission with phases has no mean life.
            if self.target == Target::MeanLife { Dependence { phases: Vec::new(), ..random } } else { random }
        };
        let mut child = |number: usize| {
            let is_fresh = number < FRESH || parents.is_empty();
            let (mut system, ancestor) = if is_fresh {
                (
                    System { block: Block::random_system(dice, needs_time), dependence: dependence(dice) },
                    next_ancestor + number,
                )
            } else {
                let parent = &candidates[dice.pick(&parents)];
                let mut system = parent.system.clone();
                (0..=dice.below(3)).for_each(|_| system.block.mutate(dice, needs_time));
                if !is_plain && dice.one_in(4) {
                    system.dependence = dependence(dice);
                }
                (system, parent.ancestor)
            };
            self.sources.vary(&mut system.block, dice, if is_fresh { 1 } else { 5 }, needs_time);
            let is_affordable = system.cost() <= MOST_COST
                && (self.target != Target::MeanLife || system.standby_cost() <= MOST_STANDBY_COST_FOR_A_MEAN)
                && dice.one_in((self.cost(&system) / ORDINARY_COST).ceil() as usize);
            let is_wanted =
                (is_plain || system.is_dependent()) && self.sources.has_levels() != system.tests().is_empty();
            (is_affordable && is_wanted).then_some((system, ancestor))
        };
        (0..FRESH + VARIATIONS).filter_map(|number| (0..ATTEMPTS).find_map(|_| child(number))).collect()
    }

    pub fn run(&self, finds: usize) -> Found {
        const MOST_GENERATIONS: usize = 10_000;
        let (mut dice, mut candidates) = (Dice::new(self.seed), Vec::<Candidate>::new());
        let mut work = 0.0;
        for generation in 0..MOST_GENERATIONS {
            if work >= self.work {
                break;
            }
            let born = self.offspring(&candidates, &mut dice, generation * (FRESH + VARIATIONS));
            let mut racers: Vec<Candidate> = Vec::new();
            let mut unsettled = leaders(&candidates, PARENTS, KIN);
            unsettled.retain(|&place| candidates[place].replications < MOST_REPLICATIONS);
            racers.extend(unsettled.into_iter().take(RACED).rev().map(|place| candidates.remove(place)));
            racers.extend(born.into_iter().filter_map(|(system, ancestor)| {
                let (design, coverages) = (self.target.design(&system)?, vec![0.0; LEVELS.len()]);
                Some(Candidate { system, design, ancestor, replications: 0.0, coverages })
            }));
            // A racer's replications double. Every trial has its own seed, so that no design can fit itself to one.
            let jobs: Vec<_> = racers
                .iter()
                .map(|racer| (racer, racer.replications.max(FIRST_REPLICATIONS), dice.below(1 << 30) as u64))
                .collect();
            let trials =
                in_parallel(&jobs, |&(racer, more, seed)| Some((more, self.trial(&racer.design, more, seed)?)));
            for (mut racer, (more, coverages)) in
                racers.into_iter().zip(trials).filter_map(|(racer, trial)| Some((racer, trial?)))
            {
                work += more * self.cost(&racer.system);
                racer.replications += more;
                racer
                    .coverages
                    .iter_mut()
                    .zip(coverages)
                    .for_each(|(mean, new)| *mean += (new - *mean) * more / racer.replications);
                candidates.push(racer);
            }
            candidates.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
        }
        candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
        Found {
            designs: leaders(&candidates, finds, 1).into_iter().map(|place| candidates[place].design.clone()).collect(),
            tried: candidates.len(),
        }
    }
}
