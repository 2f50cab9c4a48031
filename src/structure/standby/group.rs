//! A standby group, and its unreliability for one set of lives: by a closed form if it has one, and else by one rule.

use super::integral::Integral;
use super::order::{Order, Place};
use super::rates::{Chain, like_units};
use crate::life::{LifeDistribution, LifeModel};
use crate::numeric::random;
use crate::numeric::stieltjes::Rule;
use crate::structure::clock::{Clock, Life};
use crate::structure::graph::{Switch, Switching};
use crate::structure::program::Program;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell};

/// Below the first a reliability is lost in the rounding of an unreliability, and below the second in the error of a draw.
const NO_RELIABILITY: f64 = 1e-16;
const NO_DRAWN_RELIABILITY: f64 = 1e-7;
/// One unit in ten thousand outlasts this cumulative hazard.
const SPENT_HAZARD: f64 = 9.2;
/// In units of one Weibull's unreliability: a call for any number of ages, one tail of a gamma or beta distribution, and
/// setting up an integral.
const CALL_COST: usize = 8;
const TAIL_COST: usize = 20;
const INTEGRAL_COST: usize = 40;

/// An input of one unit's program.
#[derive(Debug)]
pub enum Leaf {
    Component(usize),
    Standby(Standby),
}

/// One unit, which may be a block. All of it waits and runs together.
#[derive(Debug)]
pub struct StandbyUnit {
    pub leaves: Vec<Leaf>,
    pub program: Program,
}

pub struct Standby {
    order: Order,
    switch: Switch,
    kinds: Vec<StandbyUnit>,
    /// Those of its units and switches at any depth, in order.
    pub components: Vec<usize>,
    /// The same for groups that are written alike.
    pub digest: u64,
    chain: OnceCell<Option<Chain>>,
}

impl std::fmt::Debug for Standby {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Standby({})", self.digest)
    }
}

/// One set of lives, and the work that may be spent on it.
pub struct Evaluation<'a> {
    group: &'a Standby,
    lives: Vec<Life>,
    time: f64,
    clock: &'a Clock,
    /// Whether some part has likely failed by a unit's share of the time.
    has_spent_part: bool,
    /// Once it is 0, no result means anything.
    pub budget: Cell<usize>,
}

impl Evaluation<'_> {
    /// The unreliability, if it takes no integral.
    pub fn without_rule(&self) -> Option<f64> {
        self.group.is_sure_to_fail(self).then_some(1.0).or_else(|| self.group.closed_form(self, self.time))
    }

    /// A coarse level can give a value outside 0 to 1.
    pub fn by_level(&self, level: usize) -> f64 {
        if self.group.is_sure_to_fail(self) { 1.0 } else { self.group.by_rule(self, &Rule::at(level), self.time) }
    }

    fn life(&self, component: usize) -> Life {
        self.lives[self.group.components.partition_point(|&other| other < component)]
    }

    fn spend(&self, work: usize) {
        self.budget.set(self.budget.get().saturating_sub(work));
    }
}

impl Leaf {
    fn failed_by(&self, of: &Evaluation, rule: &Rule, ages: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Standby(group) => ages.into_iter().map(|age| group.by_rule(of, rule, age)).collect(),
            Self::Component(component) => match of.life(*component) {
                Life::Fixed(chance) => vec![chance; ages.len()],
                Life::Timed(life) => {
                    let each = match life.model {
                        LifeModel::Weibull | LifeModel::Exponential => 1,
                        LifeModel::Gamma => TAIL_COST,
                        _ => 4,
                    };
                    of.spend(CALL_COST + each * ages.len());
                    life.unreliabilities(ages)
                }
            },
        }
    }

    fn rate(&self, of: &Evaluation) -> Option<f64> {
        let Self::Component(component) = self else { return None };
        of.life(*component).distribution().map_or(Some(0.0), |life| life.constant_rate())
    }

    fn components(&self) -> &[usize] {
        match self {
            Self::Component(component) => std::slice::from_ref(component),
            Self::Standby(group) => &group.components,
        }
    }
}

impl StandbyUnit {
    fn failed_by(&self, of: &Evaluation, rule: &Rule, ages: Vec<f64>) -> Vec<f64> {
        if self.program.operations.is_empty() {
            return self.leaves[self.program.result].failed_by(of, rule, ages);
        }
        of.spend(CALL_COST * self.program.operations.len());
        let leaves = self.leaves.iter().map(|leaf| leaf.failed_by(of, rule, ages.clone()).into()).collect();
        self.program.run_by(leaves, of.clock)[self.program.result].spread_over(ages.len()).to_vec()
    }

    /// A series of constant rates has one.
    fn rate(&self, of: &Evaluation) -> Option<f64> {
        let rates = self.leaves.iter().map(|leaf| leaf.rate(of)).collect::<Option<Vec<f64>>>()?;
        self.program.series_rate(rates)
    }

    fn lives(&self, of: &Evaluation) -> impl Iterator<Item = LifeDistribution> {
        self.leaves.iter().flat_map(Leaf::components).filter_map(|&component| of.life(component).distribution())
    }

    fn onsets(&self, of: &Evaluation) -> Vec<f64> {
        self.lives(of)
            .filter(|life| life.axis.is_log && life.axis.location > 0.0)
            .map(|life| life.axis.location)
            .collect()
    }

    /// Those of the first and the last of its parts to be spent before `time`.
    fn spent(&self, of: &Evaluation, time: f64) -> Vec<f64> {
        let is_spent = |life: &LifeDistribution| life.hazard_at_position(life.axis.position(time)) > SPENT_HAZARD;
        let ages = self.lives(of).filter(is_spent).map(|life| life.axis.time(life.position_at_hazard(SPENT_HAZARD)));
        ages.fold(
            Vec::new(),
            |ends, age| if ends.is_empty() { vec![age, age] } else { vec![age.min(ends[0]), age.max(ends[1])] },
        )
    }
}

impl Standby {
    /// `units` are in order, each with its number of copies.
    pub fn new(switching: &Switching, units: Vec<(StandbyUnit, usize)>) -> Self {
        let (mut kinds, mut numbers, mut places) = (Vec::new(), FxHashMap::default(), Vec::new());
        let mut digest = random::key_of(&format!("{switching:?}"));
        for (unit, copies) in units {
            let spelling =
                random::key_of(&format!("{:?}", (&unit.leaves, &unit.program.operations, unit.program.result)));
            digest = random::mix(random::mix(digest, spelling), copies as u64);
            let kind = *numbers.entry(spelling).or_insert(kinds.len());
            kinds.extend((kind == kinds.len()).then_some(unit));
            places.extend(vec![Place { kind, dormancy: 0.0 }; copies]);
        }
        places[switching.need..].iter_mut().zip(&switching.dormancies).for_each(|(place, &each)| place.dormancy = each);
        let mut components: Vec<usize> =
            kinds.iter().flat_map(|unit| &unit.leaves).flat_map(Leaf::components).copied().collect();
        components.extend(if let Switch::Component(switch) = switching.switch { Some(switch) } else { None });
        components.sort();
        components.dedup();
        let order = Order { need: switching.need, places };
        Self { order, switch: switching.switch, kinds, components, digest, chain: OnceCell::new() }
    }

    fn switch(&self, of: &Evaluation) -> f64 {
        match self.switch {
            Switch::Fails(chance) => chance,
            Switch::Component(component) => of.life(component).unreliability(0.0),
        }
    }

    fn closed_form(&self, of: &Evaluation, time: f64) -> Option<f64> {
        let hazards = self.kinds.iter().map(|unit| Some(unit.rate(of)? * time)).collect::<Option<Vec<f64>>>()?;
        if let (&[hazard], Some(spare)) = (&hazards[..], self.order.like_spares()) {
            of.spend(TAIL_COST * (1 + self.order.spares().len()));
            return Some(like_units(&self.order, spare.dormancy, hazard, self.switch(of)));
        }
        let chain = self.chain.get_or_init(|| Chain::new(&self.order)).as_ref()?;
        let (value, work) = chain.unreliability(&hazards, self.switch(of))?;
        of.spend(CALL_COST + work / 2);
        Some(value)
    }

    fn by_rule(&self, of: &Evaluation, rule: &Rule, time: f64) -> f64 {
        if of.budget.get() == 0 {
            return 1.0;
        } else if let Some(value) = self.closed_form(of, time) {
            return value;
        }
        of.spend(INTEGRAL_COST);
        let failed_by = |kind: usize, ages: Vec<f64>| self.kinds[kind].failed_by(of, rule, ages);
        let onsets: Vec<Vec<f64>> = self.kinds.iter().map(|unit| unit.onsets(of)).collect();
        let spent: Vec<Vec<f64>> = self.kinds.iter().map(|unit| unit.spent(of, time)).collect();
        let (order, switch, budget) = (&self.order, self.switch(of), &of.budget);
        Integral {
            order,
            time,
            switch,
            rule,
            failed_by: &failed_by,
            onsets: &onsets,
            spent: &spent,
            budget,
            tables: Vec::new(),
        }
        .unreliability()
    }

    /// The group lasts only if some unit lasts its share of the time. That spares the integral the far tail of a mean life.
    fn is_sure_to_fail(&self, of: &Evaluation) -> bool {
        let none = if of.clock.drawn.is_some() { NO_DRAWN_RELIABILITY } else { NO_RELIABILITY };
        let share = of.time / self.order.places.len() as f64;
        let is_nested = |unit: &StandbyUnit| unit.leaves.iter().any(|leaf| matches!(leaf, Leaf::Standby(_)));
        of.has_spent_part
            && self
                .kinds
                .iter()
                .all(|unit| !is_nested(unit) && 1.0 - unit.failed_by(of, &Rule::at(0), vec![share])[0] <= none)
    }

    /// `inputs` are its components' in one draw.
    pub fn evaluation<'a>(&'a self, inputs: &[f64], clock: &'a Clock, draw: usize, time: f64) -> Evaluation<'a> {
        let lives = self.components.iter().zip(inputs).map(|(&component, &chance)| clock.life(component, chance, draw));
        let (lives, share): (Vec<Life>, _) = (lives.collect(), time / self.order.places.len() as f64);
        let is_spent = |((&component, &chance), life): ((&usize, &f64), &Life)| {
            // An input that is for a later age mostly settles it.
            (chance > 0.5 || clock.references[component].age < share) && life.unreliability(share) > 0.5
        };
        let has_spent_part = self.components.iter().zip(inputs).zip(&lives).any(is_spent);
        Evaluation { group: self, lives, time, clock, has_spent_part, budget: Cell::new(0) }
    }
}
