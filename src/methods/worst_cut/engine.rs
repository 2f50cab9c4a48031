//! Pushes confidence distributions through a structure, once for each cut set worth trying.

use super::bias::Side;
use super::correction::Limit;
use super::cut::Cut;
use super::input::{Input, Inputs};
use super::screen;
use crate::context::Effort;
use crate::error::{Result, Warning};
use crate::life::hazard;
use crate::limits;
use crate::methods::method::{Detail, Run};
use crate::methods::shortlist::{Change, shortlist};
use crate::numeric::random::CHUNK;
use crate::structure::Program;

/// The default run starts with this many draws, and any longer run uses them to drop cut sets that cannot be worst.
const PILOT: usize = 20_000;
/// The default run grows until its error is below this share of the bound. It aims lower, as the error is estimated.
const TOLERATED_ERROR: f64 = 0.007;
const AIMED_ERROR: f64 = 0.0055;
/// Draws held at once over all cut sets.
const MOST_HELD: usize = 12_000_000;
/// The draws and the cut sets kept are chosen at all these levels, so that changing the confidence reuses one sample.
const USUAL_LEVELS: [f64; 3] = [0.8, 0.9, 0.95];

/// The progress that is reported at the end of a pilot whose sequel is not yet known, and at the end of all the draws.
const PILOT_SHARE: f64 = 0.2;
const DRAWING_SHARE: f64 = 0.9;

/// The cut sets tried are as many as can each take a chunk of draws through the decision nodes, within these counts.
const CUTS: (usize, usize) = (4, 32);
/// A cut set this many simulation errors short of the worst cannot overtake it in a longer run.
const CONTENDING_ERRORS: f64 = 4.0;

pub struct Engine {
    pub(super) inputs: Inputs,
    draws: usize,
    levels: Vec<f64>,
    cuts: Vec<Cut>,
    tried: usize,
    is_complete: bool,
    /// The system with no failure added, for the other side of an interval.
    unchanged: Option<(Inputs, Cut)>,
    /// The same on the cautious side, for a block that stands in a larger system.
    as_seen: Option<Cut>,
}

impl Engine {
    pub fn new(program: &Program, inputs: Vec<Input>, run: &Run) -> Result<Self> {
        let change = |Input { confidence, .. }: &Input| {
            let before = confidence.typical(false);
            // A counted part stays in its cut sets even if its typical values round to the same number.
            let after = if confidence.is_counted() { confidence.typical(true).max(before.next_up()) } else { before };
            Change { before, after, hazard_step: confidence.hazard_step() }
        };
        let most_cuts =
            run.context.budget.affords(Effort::Whole, CHUNK * program.diagram_nodes()).clamp(CUTS.0, CUTS.1);
        let changes: Vec<Change> = inputs.iter().map(change).collect();
        let shortlist = shortlist(program, &changes, most_cuts, run.context.budget);
        let pilot = run.affordable(program, PILOT)?;
        let (inputs, highest) =
            (Inputs::new(program, inputs, run.seed, run.context.budget), run.confidence.max(USUAL_LEVELS[2]));
        let tried = shortlist.cuts.len();
        // A list that holds every cut set that could be worst is tried in full.
        let cuts = if shortlist.is_complete {
            shortlist.cuts
        } else {
            screen::worth_trying(&inputs, &changes, shortlist.cuts, highest)?
        };
        let mut engine = Self {
            inputs,
            draws: run.draws_or(pilot)?,
            levels: USUAL_LEVELS.into_iter().filter(|_| !run.is_one_level).chain([run.confidence]).collect(),
            cuts: Vec::new(),
            tried,
            // With nothing counted, every cut set gives the same answer.
            is_complete: shortlist.is_complete || changes.iter().all(|change| change.after == change.before),
            unchanged: None,
            as_seen: None,
        };
        let first = engine.draws.min(pilot);
        let share = if run.draws.is_some() { DRAWING_SHARE * first as f64 / engine.draws as f64 } else { PILOT_SHARE };
        let of_pilot = |drawn: usize| run.context.report(share * drawn as f64 / first as f64);
        engine.cuts = Cut::each(&engine.inputs, cuts, first, Side::Cautious, &of_pilot)?;
        if engine.draws() > 0 && run.draws.is_none_or(|draws| draws > pilot) {
            // This also starts the correction, so a run that is given the default's draws repeats its digits.
            let needed = engine.draws_needed(pilot)?;
            engine.draws = run.draws.unwrap_or(engine.draws.max(needed));
        }
        if engine.draws > pilot && engine.draws() > 0 {
            engine.keep_contenders()?;
            let each = (DRAWING_SHARE - share) / (engine.draws - pilot) as f64;
            let of_rest = |drawn: usize| run.context.report(share + each * (drawn - pilot) as f64);
            Cut::extend(&engine.inputs, &mut engine.cuts, pilot, engine.draws, &of_rest)?;
        }
        Ok(engine)
    }

    fn draws_needed(&mut self, so_far: usize) -> Result<usize> {
        let mut relative_error: f64 = 0.0;
        for level in self.levels.clone() {
            relative_error = relative_error.max(self.simulation_error(level)? / self.upper(level)?);
        }
        if relative_error <= TOLERATED_ERROR {
            return Ok(so_far);
        }
        let wanted = (so_far as f64 * (relative_error / AIMED_ERROR).powi(2)).min(limits::DRAWS as f64) as usize;
        Ok(wanted.min(self.inputs.budget.affords(Effort::Whole, self.inputs.program.cost())).next_multiple_of(CHUNK))
    }

    /// Keeps the cut sets that come close to the worst at some level, closest first, as many as memory allows.
    fn keep_contenders(&mut self) -> Result<()> {
        let mut gaps = vec![f64::INFINITY; self.cuts.len()];
        for level in self.levels.clone() {
            let limits = self.uncorrected(level)?;
            let worst = limits[worst_of(&limits, |_| true).unwrap_or(0)];
            for (gap, limit) in gaps.iter_mut().zip(limits) {
                *gap = gap.min((worst.value - limit.value) / (worst.error + limit.error).max(f64::MIN_POSITIVE));
            }
        }
        let mut close: Vec<(f64, usize)> =
            gaps.into_iter().zip(0..).filter(|(gap, _)| *gap <= CONTENDING_ERRORS).collect();
        close.sort_by(|a, b| a.0.total_cmp(&b.0));
        let room = (MOST_HELD / self.draws).max(1);
        self.is_complete &= close.len() <= room;
        let mut all: Vec<Option<Cut>> = self.cuts.drain(..).map(Some).collect();
        self.cuts.extend(close.into_iter().take(room).filter_map(|(_, place)| all[place].take()));
        Ok(())
    }

    fn uncorrected(&mut self, confidence: f64) -> Result<Vec<Limit>> {
        self.cuts.iter_mut().map(|cut| cut.uncorrected(&self.inputs, confidence)).collect()
    }

    /// The worst cut set's place and its limit. Of those that are drawn, only the worst is corrected.
    fn worst_cut(&mut self, confidence: f64) -> Result<(usize, Limit)> {
        let mut limits = self.uncorrected(confidence)?;
        let drawn = worst_of(&limits, |place| self.cuts[place].is_drawn());
        if let Some(place) = drawn {
            limits[place] = self.cuts[place].limit(&self.inputs, confidence)?;
        }
        let place = worst_of(&limits, |place| !self.cuts[place].is_drawn() || Some(place) == drawn).unwrap_or(0);
        Ok((place, limits[place]))
    }

    pub fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.worst_cut(confidence)?.1.value)
    }

    pub fn lower(&mut self, confidence: f64) -> Result<f64> {
        let (inputs, cut) = match &mut self.unchanged {
            Some(made) => made,
            none => {
                let inputs = self.inputs.optimistic();
                let cut =
                    Cut::each(&inputs, vec![Vec::new()], self.draws, Side::Optimistic, &|_| Ok(()))?.swap_remove(0);
                none.insert((inputs, cut))
            }
        };
        Ok(cut.limit(inputs, confidence)?.value)
    }

    /// The cautious limit with no failure added.
    pub(super) fn as_seen(&mut self, confidence: f64) -> Result<f64> {
        let cut = match &mut self.as_seen {
            Some(cut) => cut,
            none => none.insert(
                Cut::each(&self.inputs, vec![Vec::new()], self.draws, Side::Cautious, &|_| Ok(()))?.swap_remove(0),
            ),
        };
        Ok(cut.limit(&self.inputs, confidence)?.value)
    }

    /// The members of each cut set that it still tries.
    pub(super) fn cut_sets(&self) -> Vec<Vec<usize>> {
        self.cuts.iter().map(|cut| cut.members.clone()).collect()
    }

    /// What the correction multiplies the worst cut set's cumulative hazard by.
    pub(super) fn correction(&mut self, confidence: f64) -> Result<f64> {
        let Limit { value, quantile, .. } = self.worst_cut(confidence)?.1;
        Ok(Some(hazard(value) / hazard(quantile)).filter(|factor| factor.is_normal()).unwrap_or(1.0))
    }

    /// The draws that it takes wherever it must simulate.
    pub(super) fn sample_size(&self) -> usize {
        self.draws
    }

    pub fn draws(&self) -> usize {
        if self.cuts.iter().any(Cut::is_drawn) { self.draws } else { 0 }
    }

    pub fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.worst_cut(confidence)?.1.error)
    }

    /// The members of the worst cut set, and the figures behind its limit.
    pub fn worst(&mut self, confidence: f64) -> Result<(Vec<usize>, Vec<Detail>)> {
        let (place, limit) = self.worst_cut(confidence)?;
        let cut = &mut self.cuts[place];
        let mut details = vec![Detail::new("cut sets tried", self.tried as f64)];
        if cut.is_drawn() {
            details.push(Detail::new("quantile of the draws", 1.0 - limit.quantile));
            details.push(Detail::new("median m", 1.0 - cut.uncorrected(&self.inputs, 0.5)?.quantile));
            details.extend((limit.factor != 1.0).then(|| Detail::new("hazard multiplied by", limit.factor)));
            details.extend(limit.centring.is_normal().then(|| Detail::new("hazard added by centring", limit.centring)));
        }
        Ok((cut.members.clone(), details))
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let message = format!(
            "There are too many minimal cut sets to try them all. The {} with the largest effect at mean values were tried; another might give a lower bound.",
            self.tried
        );
        (!self.is_complete).then(|| Warning::new("cut-sets-shortlisted", message)).into_iter().collect()
    }
}

/// The place of the first of the highest limits among those that `counts`.
fn worst_of(limits: &[Limit], counts: impl Fn(usize) -> bool) -> Option<usize> {
    let places = (0..limits.len()).filter(|&place| counts(place));
    places.reduce(|worst, place| if limits[place].value > limits[worst].value { place } else { worst })
}
