//! A standby group as a step of a program. It takes a closed form if it can, and else ever finer rules until two agree.

use super::integral::Integral;
use super::order::{Order, Place};
use super::rates::{Chain, like_units};
use crate::life::{LifeDistribution, LifeModel};
use crate::numeric::batch::Batch;
use crate::numeric::order::median;
use crate::numeric::random::{self, Draws, Stream};
use crate::numeric::stieltjes::Rule;
use crate::structure::clock::{Clock, Life};
use crate::structure::diagram::Slot;
use crate::structure::formula::{Formula, differences, each_draw, rough_differences};
use crate::structure::graph::{Switch, Switching};
use crate::structure::program::Program;
use rustc_hash::FxHashMap;
use std::cell::{Cell, OnceCell, RefCell};

#[derive(Clone, Copy)]
struct Accuracy {
    /// What two levels may differ by, as a share of the unreliability. The finer, which is taken, is closer still.
    tolerance: f64,
    /// An unreliability below this is held to the same absolute error as this.
    least: f64,
    /// How many levels in a row must agree with the one before. Two levels can be equally wrong by chance.
    agreements: usize,
    /// In units of one Weibull's unreliability.
    work: usize,
}

impl Accuracy {
    fn agree(self, coarser: f64, finer: f64) -> bool {
        (finer - coarser).abs() <= self.tolerance * self.scale(finer)
    }

    /// What an error in this unreliability is measured against.
    fn scale(self, value: f64) -> f64 {
        value.max(self.least).min((1.0 - value).max(LEAST_RELIABILITY))
    }
}

const EXACT: Accuracy = Accuracy { tolerance: 8e-7, least: 1e-18, agreements: 2, work: 300_000_000 };
/// For a single draw, and for a slope.
const SINGLE: Accuracy = Accuracy { tolerance: 1e-3, least: 1e-14, agreements: 2, work: 30_000_000 };
/// The correction of a draw is of the second order, so its rule need only be this close at the fits.
const ROUGH_TOLERANCE: f64 = 0.02;
/// A group that is nearly sure to fail is held to the tolerance of its reliability, down to this.
const LEAST_RELIABILITY: f64 = 0.05;
/// Below the first a reliability is lost in the rounding of an unreliability, and below the second in the error of a draw.
const NO_RELIABILITY: f64 = 1e-16;
const NO_DRAWN_RELIABILITY: f64 = 1e-7;
/// One unit in ten thousand outlasts this cumulative hazard.
const SPENT_HAZARD: f64 = 9.2;
/// A chunk of draws all take one rule: the coarsest that is this close to the next on those at these ranks. Each draw's
/// error is then far under their scatter, and what it does to a quantile far under the 1% of the simulation.
const DRAW_TOLERANCE: f64 = 3e-3;
const CHECKED_RANKS: [f64; 12] = [0.05, 0.15, 0.3, 0.5, 0.65, 0.75, 0.85, 0.9, 0.95, 0.98, 0.995, 1.0];
/// If none of the first few levels serves them all, each draw finds its own. One that finds none counts as a failure, and
/// more than this share of those is an error.
const SHARED_LEVELS: usize = 4;
const MOST_UNSETTLED: f64 = 0.002;
/// So is more work than this for the chunk: about ten seconds.
const CHUNK_WORK: usize = 1_000_000_000;
/// Draws under this share of the median are held to the same absolute error as that.
const FAR_BETTER: f64 = 0.3;
const USUAL_LEVEL: usize = 1;
const MOST_KEPT: usize = 20_000;
const MOST_CHUNKS: usize = 400;
/// In the unit of [`Accuracy::work`]: a call for any number of ages, one tail of a gamma or beta distribution, and
/// setting up an integral.
const CALL_WORK: usize = 8;
const TAIL_WORK: usize = 20;
const INTEGRAL_WORK: usize = 40;

/// What a kept result is.
#[derive(Clone, Copy)]
enum Kept {
    Exact,
    Draw,
    Rough,
    Slopes,
    RoughSlopes,
    AtFits,
}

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
    components: Vec<usize>,
    /// The time by which it must not have failed; the clock's if absent.
    end: Option<f64>,
    /// The same for groups that are written alike.
    digest: u64,
    chain: OnceCell<Option<Chain>>,
    /// By the digest of its inputs. A study asks for the same few values many times.
    kept: RefCell<FxHashMap<u64, Vec<f64>>>,
    /// The same for chunks of draws, which the correction goes over again when the shared cache may have been emptied.
    chunks: RefCell<FxHashMap<u64, Draws>>,
}

impl std::fmt::Debug for Standby {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Standby({})", self.digest)
    }
}

/// One set of lives, and the work that may be spent on it.
struct Evaluation<'a> {
    components: &'a [usize],
    lives: Vec<Life>,
    time: f64,
    clock: &'a Clock,
    budget: Cell<usize>,
}

impl Evaluation<'_> {
    fn life(&self, component: usize) -> Life {
        self.lives[self.components.partition_point(|&other| other < component)]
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
                        LifeModel::Gamma => TAIL_WORK,
                        _ => 4,
                    };
                    of.spend(CALL_WORK + each * ages.len());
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
        of.spend(CALL_WORK * self.program.operations.len());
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
        Self {
            order,
            switch: switching.switch,
            kinds,
            components,
            end: None,
            digest,
            chain: OnceCell::new(),
            kept: RefCell::default(),
            chunks: RefCell::default(),
        }
    }

    pub fn ending_at(self, end: Option<f64>) -> Self {
        Self { end, digest: random::mix(self.digest, end.map_or(0, f64::to_bits)), ..self }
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
            of.spend(TAIL_WORK * (1 + self.order.spares().len()));
            return Some(like_units(&self.order, spare.dormancy, hazard, self.switch(of)));
        }
        let chain = self.chain.get_or_init(|| Chain::new(&self.order)).as_ref()?;
        let (value, work) = chain.unreliability(&hazards, self.switch(of))?;
        of.spend(CALL_WORK + work / 2);
        Some(value)
    }

    fn by_rule(&self, of: &Evaluation, rule: &Rule, time: f64) -> f64 {
        if let Some(value) = self.closed_form(of, time) {
            return value;
        }
        of.spend(INTEGRAL_WORK);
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
            table: None,
        }
        .unreliability()
    }

    /// The group lasts only if some unit lasts its share of the time. That spares the integral the far tail of a mean life.
    fn is_sure_to_fail(&self, of: &Evaluation) -> bool {
        let none = if of.clock.drawn.is_some() { NO_DRAWN_RELIABILITY } else { NO_RELIABILITY };
        let share = of.time / self.order.places.len() as f64;
        let is_nested = |unit: &StandbyUnit| unit.leaves.iter().any(|leaf| matches!(leaf, Leaf::Standby(_)));
        let (rule, is_spent) = (Rule::at(0), |life: &Life| life.unreliability(share) > 0.5);
        of.lives.iter().any(is_spent)
            && self.kinds.iter().all(|unit| !is_nested(unit) && 1.0 - unit.failed_by(of, &rule, vec![share])[0] <= none)
    }

    /// The unreliability and the level that gave it; `None` if it does not converge.
    fn converged(&self, of: &Evaluation, accuracy: Accuracy) -> Option<(f64, usize)> {
        self.converged_from(of, accuracy, 0)
    }

    fn converged_from(&self, of: &Evaluation, accuracy: Accuracy, first: usize) -> Option<(f64, usize)> {
        of.budget.set(accuracy.work);
        if let Some(value) = self.is_sure_to_fail(of).then_some(1.0).or_else(|| self.closed_form(of, of.time)) {
            return Some((value, 0));
        }
        let (mut coarser, mut agreements) = (f64::NAN, 0);
        for level in (first..Rule::LEVELS).take_while(|_| of.budget.get() > 0) {
            let value = self.by_rule(of, &Rule::at(level), of.time);
            agreements = if accuracy.agree(coarser, value) { agreements + 1 } else { 0 };
            if agreements == accuracy.agreements && of.budget.get() > 0 {
                return Some((value.clamp(0.0, 1.0), level));
            }
            coarser = value;
        }
        None
    }

    fn evaluation<'a>(&'a self, inputs: &[f64], clock: &'a Clock, draw: usize) -> Evaluation<'a> {
        let lives = self.components.iter().zip(inputs).map(|(&component, &chance)| clock.life(component, chance, draw));
        let time = self.end.unwrap_or(clock.time);
        Evaluation { components: &self.components, lives: lives.collect(), time, clock, budget: Cell::new(usize::MAX) }
    }

    fn kept(&self, purpose: Kept, inputs: &[f64], clock: &Clock, make: impl FnOnce() -> Vec<f64>) -> Vec<f64> {
        let inputs: Vec<Batch> = inputs.iter().map(|&input| Batch::Same(input)).collect();
        let key = random::mix(clock.digest(&self.components, &inputs), purpose as u64);
        let mut kept = self.kept.borrow_mut();
        if kept.len() > MOST_KEPT {
            kept.clear();
        }
        kept.entry(key).or_insert_with(make).clone()
    }

    /// The coarsest level that is roughly right at the fits, and the work that a draw like them takes.
    fn at_fits(&self, clock: &Clock) -> Vec<f64> {
        let at_reference = |&component: &usize| {
            let reference = clock.references[component];
            reference.life.map_or(0.0, |life| life.unreliability(reference.age))
        };
        let (inputs, fitted): (Vec<f64>, _) =
            (self.components.iter().map(at_reference).collect(), Clock { drawn: None, ..clock.clone() });
        self.kept(Kept::AtFits, &inputs, &fitted, || {
            let (of, accuracy) =
                (self.evaluation(&inputs, &fitted, 0), Accuracy { least: SINGLE.least.max(clock.slight), ..SINGLE });
            let Some((right, finest)) = self.converged(&of, accuracy) else { return vec![0.0, SINGLE.work as f64] };
            let is_close =
                |&level: &usize| (self.by_level(&of, level) - right).abs() <= ROUGH_TOLERANCE * accuracy.scale(right);
            let rough = (0..finest).find(is_close).unwrap_or(finest);
            self.by_level(&of, USUAL_LEVEL);
            vec![rough as f64, (SINGLE.work - of.budget.get()) as f64]
        })
    }

    fn rough_level(&self, clock: &Clock) -> usize {
        self.at_fits(clock)[0] as usize
    }

    /// It means nothing if it uses up the work of a draw.
    fn by_level(&self, of: &Evaluation, level: usize) -> f64 {
        self.unclamped(of, level).clamp(0.0, 1.0)
    }

    fn unclamped(&self, of: &Evaluation, level: usize) -> f64 {
        of.budget.set(SINGLE.work);
        if self.is_sure_to_fail(of) { 1.0 } else { self.by_rule(of, &Rule::at(level), of.time) }
    }

    /// A few draws that stand for all: some by the rank of `values`, and the steepest life of each component.
    fn checked(&self, values: &[f64], clock: &Clock) -> Vec<usize> {
        let mut ranked: Vec<usize> = (0..values.len()).collect();
        ranked.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let steepest = |sigmas: &Batch| (0..values.len()).min_by(|&a, &b| sigmas.at(a).total_cmp(&sigmas.at(b)));
        let by_shape = self.components.iter().filter_map(|&component| steepest(clock.sigmas(component)?));
        CHECKED_RANKS.iter().map(|rank| ranked[(rank * (values.len() - 1) as f64) as usize]).chain(by_shape).collect()
    }

    /// Empty if they do not converge.
    fn draws(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Vec<f64> {
        let lives = each_draw(inputs, len, |inputs, draw| self.evaluation(inputs, clock, draw));
        let at_level = |of: &Evaluation, level| {
            Some(self.by_level(of, level)).filter(|value| !value.is_nan() && of.budget.get() > 0)
        };
        let Some(coarsest) = lives.iter().map(|of| at_level(of, 0)).collect::<Option<Vec<f64>>>() else {
            return Vec::new();
        };
        let least = SINGLE.least.max(FAR_BETTER * median(&coarsest)).max(clock.slight);
        let (accuracy, checked) =
            (Accuracy { tolerance: DRAW_TOLERANCE, least, agreements: 1, ..SINGLE }, self.checked(&coarsest, clock));
        // Not clamped, since two values far above 1 would agree.
        let of_checked = |level| checked.iter().map(|&draw| self.unclamped(&lives[draw], level)).collect::<Vec<f64>>();
        let mut coarser = of_checked(0);
        for level in 0..SHARED_LEVELS {
            let finer = of_checked(level + 1);
            if coarser.iter().zip(&finer).all(|(&coarser, &finer)| accuracy.agree(coarser, finer)) {
                return if level == 0 {
                    coarsest
                } else {
                    lives.iter().map(|of| at_level(of, level)).collect::<Option<_>>().unwrap_or_default()
                };
            }
            coarser = finer;
        }
        let (mut unsettled, mut work) = (0.0, 0);
        let own_level = |of: &Evaluation| {
            let value = self.converged_from(of, accuracy, SHARED_LEVELS - 1).map(|(value, _)| value);
            unsettled += f64::from(value.is_none());
            work += accuracy.work - of.budget.get();
            (unsettled <= MOST_UNSETTLED * len as f64 && work <= CHUNK_WORK).then(|| value.unwrap_or(1.0))
        };
        lives.iter().map(own_level).collect::<Option<_>>().unwrap_or_default()
    }
}

impl Formula for Standby {
    fn inputs(&self) -> &[Slot] {
        &self.components
    }

    fn value(&self, inputs: &[f64], clock: &Clock, draw: usize) -> f64 {
        if clock.is_rough {
            let level = self.rough_level(clock);
            let rough = || vec![self.by_level(&self.evaluation(inputs, clock, draw), level)];
            return self.kept(Kept::Rough, inputs, clock, rough)[0];
        }
        let (kept, accuracy) = if clock.drawn.is_some() { (Kept::Draw, SINGLE) } else { (Kept::Exact, EXACT) };
        let converged = || self.converged(&self.evaluation(inputs, clock, draw), accuracy).map(|(value, _)| value);
        self.kept(kept, inputs, clock, || converged().into_iter().collect()).pop().unwrap_or_else(|| {
            clock.is_unsettled.set(true);
            1.0
        })
    }

    /// All by one rule, so that the differences are smooth.
    fn slopes(&self, inputs: &[f64], clock: &Clock) -> Vec<f64> {
        let by_level = |level| move |inputs: &[f64]| self.by_level(&self.evaluation(inputs, clock, 0), level);
        if clock.is_rough {
            let level = self.rough_level(clock);
            return self.kept(Kept::RoughSlopes, inputs, clock, || rough_differences(inputs, by_level(level)));
        }
        let level = || self.converged(&self.evaluation(inputs, clock, 0), SINGLE).map(|(_, level)| level);
        let slopes = self.kept(Kept::Slopes, inputs, clock, || {
            level().map_or(Vec::new(), |level| differences(inputs, by_level(level)))
        });
        clock.is_unsettled.set(clock.is_unsettled.get() || slopes.is_empty());
        slopes
    }

    fn batch(&self, inputs: &[Batch], len: usize, clock: &Clock) -> Batch {
        let (digest, mut chunks) =
            (random::mix(self.digest, clock.digest(&self.components, inputs)), self.chunks.borrow_mut());
        if chunks.len() > MOST_CHUNKS {
            chunks.clear();
        }
        let shared = || {
            Stream::fixed().kept("standby", &[f64::from_bits(digest), len as f64], |_| self.draws(inputs, len, clock))
        };
        let draws = chunks.entry(digest).or_insert_with(shared).clone();
        if draws.is_empty() {
            clock.is_unsettled.set(true);
            return Batch::Same(1.0);
        }
        Batch::Each(draws)
    }

    /// The work of a draw that equals the fits.
    fn cost(&self, clock: &Clock) -> usize {
        self.at_fits(clock)[1] as usize
    }
}
