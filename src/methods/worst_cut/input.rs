//! The components, as the engine draws them.

use crate::context::Budget;
use crate::error::Result;
use crate::evidence::{ConfidenceDistribution, PassFail};
use crate::life::{HazardSpread, hazard, unreliability};
use crate::numeric::batch::Batch;
use crate::numeric::random::{Draws, Stream, key_of};
use crate::structure::Program;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// Chunks of draws: 16 MB.
const MOST_KEPT: usize = 1_000;

#[derive(Clone)]
pub struct Input {
    /// Names the component's random streams.
    pub key: u64,
    pub confidence: Rc<dyn ConfidenceDistribution>,
    /// For a tested block, the share of its variance in ln H that does not come from a count.
    pub smooth_share: Option<f64>,
}

impl Input {
    pub fn new(key: u64, confidence: Rc<dyn ConfidenceDistribution>) -> Self {
        Self { key, confidence, smooth_share: None }
    }
}

/// A system's components. Wherever `members` are given, each of them has one more failure.
pub struct Inputs {
    pub program: Program,
    /// The same, knowing what scale its draws have.
    near: Program,
    pub each: Vec<Input>,
    pub seed: u64,
    pub budget: Budget,
    /// The first draws made, by chunk, component and extra failure. The correction goes over them again.
    kept: RefCell<FxHashMap<(Stream, usize, bool), Draws>>,
}

impl Inputs {
    pub fn new(program: &Program, each: Vec<Input>, seed: u64, budget: Budget) -> Self {
        let near = program.near(&each.iter().map(|input| input.confidence.typical(false)).collect::<Vec<_>>());
        let near = near.scattered(each.iter().map(|input| input.confidence.certain(true).is_none()).collect());
        Self { program: program.clone(), near, each, seed, budget, kept: RefCell::default() }
    }

    fn map<T>(&self, members: &[usize], f: impl Fn(&Input, bool) -> T) -> impl Iterator<Item = T> {
        self.each.iter().enumerate().map(move |(component, input)| f(input, members.contains(&component)))
    }

    fn kept(&self, key: (Stream, usize, bool), draw: impl FnOnce() -> Result<Draws>) -> Result<Batch> {
        let mut kept = self.kept.borrow_mut();
        let draws = kept.get(&key).cloned().map_or_else(draw, Ok)?;
        if kept.len() < MOST_KEPT {
            kept.insert(key, draws.clone());
        }
        Ok(Batch::Each(draws))
    }

    pub fn value(&self, stream: Stream, component: usize, extra: bool) -> Result<Batch> {
        let Input { key, confidence, .. } = &self.each[component];
        match confidence.certain(extra) {
            Some(value) => Ok(Batch::Same(value)),
            None if self.has_drawn_shape(component) => {
                self.kept((stream, component, extra), || confidence.draw_with_shapes(stream.named(*key), extra))
            }
            None => self.kept((stream, component, extra), || confidence.draw(stream.named(*key), extra)),
        }
    }

    /// Only these draws of [`Self::value`].
    pub fn value_at(&self, stream: Stream, component: usize, extra: bool, draws: &[usize]) -> Result<Vec<f64>> {
        let Input { key, confidence, .. } = &self.each[component];
        let is_whole = self.has_drawn_shape(component) || self.kept.borrow().contains_key(&(stream, component, extra));
        let few = (!is_whole).then(|| confidence.draw_at(stream.named(*key), extra, draws)).flatten();
        few.map_or_else(|| Ok(self.value(stream, component, extra)?.at_each(draws)), Ok)
    }

    /// Whether the component's draws differ in more than their unreliability, in a way that the system feels.
    pub fn has_drawn_shape(&self, component: usize) -> bool {
        self.program.needs_shape(component) && self.each[component].confidence.has_drawn_shape()
    }

    /// The program for one chunk of draws.
    pub fn program_for(&self, stream: Stream, members: &[usize]) -> Result<Program> {
        let sigmas = |component: usize| {
            let (Input { key, confidence, .. }, extra) = (&self.each[component], members.contains(&component));
            let draws = self.kept((stream.named(key_of("sigma")), component, extra), || {
                confidence.sigmas(stream.named(*key), extra)
            });
            Ok((component, draws?))
        };
        let shaped = (0..self.each.len()).filter(|&component| self.has_drawn_shape(component));
        Ok(self.near.drawn(shaped.map(sigmas).collect::<Result<_>>()?))
    }

    pub fn values(&self, stream: Stream, members: &[usize]) -> Result<Vec<Batch>> {
        (0..self.each.len()).map(|component| self.value(stream, component, members.contains(&component))).collect()
    }

    pub fn certain(&self, members: &[usize]) -> Vec<Option<f64>> {
        self.map(members, |input, extra| input.confidence.certain(extra)).collect()
    }

    pub fn spreads(&self, members: &[usize]) -> Result<Vec<HazardSpread>> {
        let spread = |Input { confidence, .. }: &Input, extra| {
            confidence.certain(extra).map_or_else(|| confidence.spread(extra), |_| Ok(HazardSpread::default()))
        };
        self.map(members, spread).collect()
    }

    /// The components as the optimistic end of an interval draws them.
    pub fn optimistic(&self) -> Self {
        let input = |own: &Input| Input {
            confidence: own.confidence.optimistic().map_or_else(|| own.confidence.clone(), Rc::from),
            ..own.clone()
        };
        let inputs = Self::new(&self.program, self.each.iter().map(input).collect(), self.seed, self.budget);
        Self { near: inputs.near.scattered(Rc::default()), ..inputs }
    }

    pub fn estimates(&self) -> Vec<f64> {
        self.each.iter().map(|input| input.confidence.unbiased()).collect()
    }

    /// The system's estimate, on which its draws are centred. Copies of a pass/fail part in a redundant train make the
    /// plain one too good, by what the jackknife adds here.
    pub fn centre(&self) -> Result<f64> {
        let mut estimates = self.estimates();
        let (plain, mut added) = (self.program.unreliability(&estimates), 0.0);
        if self.program.is_series() || self.program.has_fleet() {
            return Ok(plain);
        }
        let is_repeated = self.program.repeated_components();
        for (part, Input { confidence, .. }) in self.each.iter().enumerate() {
            let Some(left_out) = confidence.trials().and_then(leaving_one_out).filter(|_| is_repeated[part]) else {
                continue;
            };
            let (kept, mut bias) = (estimates[part], 0.0);
            for (weight, estimate) in left_out {
                estimates[part] = estimate;
                let change = hazard(plain) - hazard(self.program.unreliability(&estimates));
                bias += if change.is_finite() { weight * change } else { 0.0 };
            }
            estimates[part] = kept;
            added += if bias > 0.0 { bias * confidence.spread(false)?.allowance() } else { bias };
        }
        Ok(if added > 0.0 { unreliability(hazard(plain) + added) } else { plain })
    }
}

/// The estimates with a failure left out and with a pass left out, each after its weight in the jackknife.
fn leaving_one_out(PassFail { trials, failures }: PassFail) -> Option<[(f64, f64); 2]> {
    let left_out = |count: f64, failures: f64| ((trials - 1.0) * count / trials, failures / (trials - 1.0));
    (0.0 < failures && failures < trials)
        .then(|| [left_out(failures, failures - 1.0), left_out(trials - failures, failures)])
}
