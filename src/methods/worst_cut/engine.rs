//! Pushes confidence distributions through a structure, once for each cut set worth trying.

use super::correction::{AtMedians, BiasCorrection, Side};
use super::input::Input;
use crate::error::{Result, Warning};
use crate::limits;
use crate::methods::method::{Detail, Run};
use crate::numeric::batch::Batch;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, CHUNK};
use crate::structure::Program;
use crate::structure::cuts::{self, Change};

/// The default run starts with this many draws, and any longer run uses them to drop cut sets that cannot be worst.
const PILOT: usize = 20_000;
/// The default run grows until its error is below this share of the bound. It aims lower, as the error is estimated.
const TOLERATED_ERROR: f64 = 0.007;
const AIMED_ERROR: f64 = 0.0055;
/// Draws times the program's cost, which the default run stays under: about half a minute.
const MOST_WORK: usize = 300_000_000;
/// Draws held at once over all cut sets.
const MOST_HELD: usize = 12_000_000;
/// The draws and the cut sets kept are chosen at all these levels, so that changing the confidence reuses one sample.
const USUAL_LEVELS: [f64; 3] = [0.8, 0.9, 0.95];

/// The cut sets tried times the decision nodes stay under this, within these counts.
const CUTS_WORK: usize = 100_000;
const CUTS: (usize, usize) = (4, 32);
/// A cut set this many simulation errors short of the worst cannot overtake it in a longer run.
const CONTENDING_ERRORS: f64 = 4.0;

/// The system's unreliability with one more failure in each member.
struct Cut {
    members: Vec<usize>,
    distribution: CutDistribution,
}

enum CutDistribution {
    /// At most one component varies, so the system's quantile follows from that component's.
    Exact {
        values: Vec<f64>,
        varying: Option<usize>,
    },
    Drawn {
        sample: OrderStatistics,
        correction: BiasCorrection,
    },
}

pub struct Engine<'a> {
    program: &'a Program,
    inputs: Vec<Input>,
    estimate: f64,
    seed: u64,
    draws: usize,
    levels: Vec<f64>,
    cuts: Vec<Cut>,
    tried: usize,
    is_complete: bool,
    /// The system with no failure added, for the other side of an interval.
    unchanged: Option<Cut>,
}

impl<'a> Engine<'a> {
    pub fn new(program: &'a Program, inputs: Vec<Input>, run: &Run) -> Result<Self> {
        let change = |Input { confidence, .. }: &Input| {
            let before = confidence.typical(false);
            // A counted part stays in its cut sets even if its typical values round to the same number.
            let after = if confidence.is_counted() { confidence.typical(true).max(before.next_up()) } else { before };
            Change { before, after, hazard_step: confidence.hazard_step() }
        };
        let most_cuts = (CUTS_WORK / (program.diagram_nodes() + 1)).clamp(CUTS.0, CUTS.1);
        let changes: Vec<Change> = inputs.iter().map(change).collect();
        let shortlist = cuts::shortlist(program, &changes, most_cuts);
        let mut engine = Self {
            program,
            inputs,
            estimate: program.unreliability(&changes.iter().map(|change| change.before).collect::<Vec<_>>()),
            seed: run.seed,
            draws: run.draws_or(PILOT)?,
            levels: USUAL_LEVELS.into_iter().chain([run.confidence]).collect(),
            cuts: Vec::new(),
            tried: shortlist.cuts.len(),
            // With nothing counted, every cut set gives the same answer.
            is_complete: shortlist.is_complete || changes.iter().all(|change| change.after == change.before),
            unchanged: None,
        };
        engine.cuts = engine.evaluate(shortlist.cuts, engine.draws.min(PILOT), Side::Cautious)?;
        if run.draws.is_none() {
            engine.draws = engine.draws.max(engine.draws_needed(PILOT)?);
        }
        if engine.draws > PILOT {
            let contenders = engine.contenders()?;
            engine.cuts.clear();
            engine.cuts = engine.evaluate(contenders, engine.draws, Side::Cautious)?;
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
        Ok(wanted.min(MOST_WORK / self.program.cost()).next_multiple_of(CHUNK))
    }

    /// The cut sets that come close to the worst at some level, closest first, as many as memory allows.
    fn contenders(&mut self) -> Result<Vec<Vec<usize>>> {
        let mut gaps = vec![f64::INFINITY; self.cuts.len()];
        for level in self.levels.clone() {
            let (worst, error) = (self.upper(level)?, self.simulation_error(level)?);
            for (gap, cut) in gaps.iter_mut().zip(&mut self.cuts) {
                let shortfall = worst - cut.upper(self.program, &self.inputs, level)?;
                *gap = gap.min(shortfall / (error + cut.error(level)).max(f64::MIN_POSITIVE));
            }
        }
        let mut close: Vec<(f64, &Cut)> =
            gaps.into_iter().zip(&self.cuts).filter(|(gap, _)| *gap <= CONTENDING_ERRORS).collect();
        close.sort_by(|a, b| a.0.total_cmp(&b.0));
        let room = (MOST_HELD / self.draws).max(1);
        self.is_complete &= close.len() <= room;
        Ok(close.into_iter().take(room).map(|(_, cut)| cut.members.clone()).collect())
    }

    fn evaluate(&self, cuts: Vec<Vec<usize>>, draws: usize, side: Side) -> Result<Vec<Cut>> {
        let mut cuts: Vec<Cut> = cuts
            .into_iter()
            .map(|members| Cut { distribution: self.empty_distribution(&members, draws), members })
            .collect();
        if cuts.iter().all(|cut| matches!(cut.distribution, CutDistribution::Exact { .. })) {
            return Ok(cuts);
        }
        for stream in random::chunks(self.seed, draws) {
            let slots =
                self.program.run(self.inputs.iter().map(|input| input.value(stream, false)).collect::<Result<_>>()?);
            let at_medians = AtMedians::new(self.program, &self.inputs, &slots, side);
            for Cut { members, distribution } in &mut cuts {
                let CutDistribution::Drawn { sample, correction } = distribution else { continue };
                let changed = |&member: &usize| Ok((member, self.inputs[member].value(stream, true)?));
                let changes: Vec<(usize, Batch)> = members.iter().map(changed).collect::<Result<_>>()?;
                let values = self.program.rerun(&slots, changes.clone()).spread_over(stream.len);
                sample.extend(&values);
                if let Some(at_medians) = &at_medians {
                    correction.add_chunk(at_medians, self.program, changes, &values, sample);
                }
            }
        }
        Ok(cuts)
    }

    fn empty_distribution(&self, members: &[usize], draws: usize) -> CutDistribution {
        let certain: Vec<Option<f64>> = self
            .inputs
            .iter()
            .enumerate()
            .map(|(component, input)| input.confidence.certain(members.contains(&component)))
            .collect();
        let mut varying = (0..certain.len()).filter(|&component| certain[component].is_none());
        let exact = |varying| CutDistribution::Exact {
            values: certain.iter().map(|value| value.unwrap_or(0.0)).collect(),
            varying,
        };
        match (varying.next(), varying.next()) {
            (None, _) => exact(None),
            (Some(only), None) if self.inputs[only].confidence.has_quantile() => exact(Some(only)),
            _ => CutDistribution::Drawn {
                sample: OrderStatistics::with_capacity(draws),
                correction: BiasCorrection::new(self.estimate),
            },
        }
    }

    /// The worst cut set's place and its limit.
    fn worst_cut(&mut self, confidence: f64) -> Result<(usize, f64)> {
        let mut worst = (0, f64::NEG_INFINITY);
        for (place, cut) in self.cuts.iter_mut().enumerate() {
            let limit = cut.upper(self.program, &self.inputs, confidence)?;
            if limit > worst.1 {
                worst = (place, limit);
            }
        }
        Ok(worst)
    }

    pub fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.worst_cut(confidence)?.1)
    }

    pub fn lower(&mut self, confidence: f64) -> Result<f64> {
        let mut cut = match self.unchanged.take() {
            Some(cut) => cut,
            None => self.evaluate(vec![Vec::new()], self.draws, Side::Optimistic)?.swap_remove(0),
        };
        let limit = match &mut cut.distribution {
            CutDistribution::Drawn { sample, correction } => Ok(correction.lower(sample, confidence)),
            CutDistribution::Exact { .. } => cut.upper(self.program, &self.inputs, 1.0 - confidence),
        };
        self.unchanged = Some(cut);
        limit
    }

    pub fn draws(&self) -> usize {
        if self.cuts.iter().any(|cut| matches!(cut.distribution, CutDistribution::Drawn { .. })) {
            self.draws
        } else {
            0
        }
    }

    pub fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        let (place, _) = self.worst_cut(confidence)?;
        Ok(self.cuts[place].error(confidence))
    }

    /// The members of the worst cut set, and the figures behind its limit.
    pub fn worst(&mut self, confidence: f64) -> Result<(Vec<usize>, Vec<Detail>)> {
        let (place, _) = self.worst_cut(confidence)?;
        let mut details = vec![Detail::new("cut sets tried", self.tried as f64)];
        if let CutDistribution::Drawn { sample, correction } = &mut self.cuts[place].distribution {
            details.extend(correction.details(sample, confidence));
        }
        Ok((self.cuts[place].members.clone(), details))
    }

    pub fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        if !self.is_complete {
            let message = format!(
                "There are too many minimal cut sets to try them all. The {} with the largest effect at mean values were tried.",
                self.tried
            );
            warnings.push(Warning::new("cut-sets-shortlisted", message));
        }
        let (place, _) = self.worst_cut(confidence)?;
        if let CutDistribution::Drawn { sample, correction } = &mut self.cuts[place].distribution
            && correction.is_beyond(sample, confidence)
        {
            let message = "The corrected level lies at the edge of the simulated draws, so the bound may be too high. Use more draws.";
            warnings.push(Warning::new("too-few-draws", message));
        }
        Ok(warnings)
    }
}

impl Cut {
    fn upper(&mut self, program: &Program, inputs: &[Input], confidence: f64) -> Result<f64> {
        match &mut self.distribution {
            CutDistribution::Drawn { sample, correction } => Ok(correction.upper(sample, confidence)),
            CutDistribution::Exact { values, varying } => {
                if let Some(component) = *varying {
                    values[component] =
                        inputs[component].confidence.quantile(confidence, self.members.contains(&component))?;
                }
                Ok(program.unreliability(values))
            }
        }
    }

    fn error(&mut self, confidence: f64) -> f64 {
        if let CutDistribution::Drawn { sample, correction } = &mut self.distribution {
            correction.error(sample, confidence)
        } else {
            0.0
        }
    }
}
