//! What a level's members say of it, before its own test.

use super::distribution::{Character, Distribution};
use super::weights::{Entangled, WeightedDraws};
use crate::error::Result;
use crate::life::HazardSpread;
use crate::life::hazard;
use crate::methods::worst_cut::correction::moved;
use crate::methods::worst_cut::engine::Engine;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, CHUNK};

/// Of the cut sets that contend without the weights, this many are weighted.
const WEIGHTED_CUTS: usize = 8;
/// A member's part in the level's uncertainty is judged between its median and this quantile.
pub const JUDGED_AT: f64 = 0.9;
/// An unreliability at which the level's goes as a power of it.
const RARE: f64 = 1e-3;

pub struct Below {
    pub engine: Engine,
    entangled: Vec<Entangled>,
    /// For each cut set; empty if no block is entangled.
    weighted: Vec<WeightedDraws>,
}

impl Below {
    pub fn new(engine: Engine, entangled: Vec<Entangled>) -> Result<Self> {
        let cuts = engine.cut_sets().into_iter().take(if entangled.is_empty() { 0 } else { WEIGHTED_CUTS });
        let weighted = cuts.map(|cut| WeightedDraws::new(&engine.inputs, &entangled, &cut, engine.sample_size()));
        Ok(Self { weighted: weighted.collect::<Result<_>>()?, engine, entangled })
    }

    fn worst(&self, p: f64) -> Option<&WeightedDraws> {
        self.weighted.iter().max_by(|a, b| a.quantile(p).total_cmp(&b.quantile(p)))
    }

    /// The correction was worked out without the weights, so it may widen a weighted limit, and never narrows one.
    fn corrected(&mut self, weighted: f64, p: f64) -> Result<f64> {
        Ok(moved(weighted, self.engine.correction(p)?.max(1.0), 0.0))
    }

    pub fn upper(&mut self, p: f64) -> Result<f64> {
        match self.worst(p).map(|draws| draws.quantile(p)) {
            Some(weighted) => self.corrected(weighted, p),
            None => self.engine.upper(p),
        }
    }

    pub fn simulation_error(&mut self, p: f64) -> Result<f64> {
        match self.worst(p) {
            Some(draws) => Ok(draws.quantile_error(p)),
            None => self.engine.simulation_error(p),
        }
    }

    pub fn draws(&self) -> usize {
        self.weighted.iter().map(|weighted| weighted.draws).fold(self.engine.draws(), usize::max)
    }

    /// Whether some cut set has not been tried.
    pub fn is_shortlisted(&self) -> bool {
        !self.entangled.is_empty() && self.engine.cut_sets().len() > WEIGHTED_CUTS
    }

    /// The share of the entangled tests' trials that the draws could bear.
    pub fn counted_share(&self) -> f64 {
        self.weighted.iter().map(|weighted| weighted.counted_share).fold(1.0, f64::min)
    }

    pub fn with_extra(&mut self) -> Result<Distribution> {
        let draws = self.weighted.iter().map(WeightedDraws::worth).min().unwrap_or(self.engine.draws());
        Distribution::sampled(draws, |p| self.upper(p))
    }

    pub fn as_seen(&mut self) -> Result<Distribution> {
        if self.entangled.is_empty() {
            return Distribution::sampled(self.engine.draws(), |p| self.engine.as_seen(p));
        }
        let weighted = WeightedDraws::new(&self.engine.inputs, &self.entangled, &[], self.engine.sample_size())?;
        Distribution::sampled(weighted.worth(), |p| self.corrected(weighted.quantile(p), p))
    }

    /// What the extra failure lacks of one whole failure of the level. Two copies in parallel square a part's chance, so one
    /// more failure of that part is half a failure of theirs.
    pub fn missing_failure(&mut self) -> Result<f64> {
        let cut = self.engine.worst(JUDGED_AT)?.0;
        let program = &self.engine.inputs.program;
        let mut chances = vec![RARE * RARE; self.engine.inputs.each.len()];
        cut.iter().for_each(|&member| chances[member] = 0.0);
        let without = program.unreliability(&chances);
        cut.iter().for_each(|&member| chances[member] = RARE);
        let (with, slopes) = program.gradient(&chances);
        let power = (RARE * cut.iter().map(|&member| slopes[member]).sum::<f64>() / (with - without)).round();
        Ok(if power.is_finite() && power > cut.len() as f64 { 1.0 - cut.len() as f64 / power } else { 0.0 })
    }

    pub fn character(&self) -> Result<Character> {
        let inputs = &self.engine.inputs;
        let is_counted = |place: usize| inputs.each[place].confidence.is_counted();
        let mut members = Vec::new();
        for (place, input) in inputs
            .each
            .iter()
            .enumerate()
            .filter(|(place, input)| input.confidence.certain(is_counted(*place)).is_none())
        {
            let of_spread = |spread: HazardSpread| {
                spread.smooth_at(spread.distance) / spread.variance_at(spread.distance).max(f64::MIN_POSITIVE)
            };
            members.push((
                place,
                input.smooth_share.map_or_else(|| input.confidence.spread(is_counted(place)).map(of_spread), Ok)?,
            ));
        }
        let mut character = Character { is_counted: (0..inputs.each.len()).any(is_counted), ..Character::default() };
        let first = random::chunks(inputs.seed, self.engine.sample_size().min(CHUNK)).next();
        let Some(stream) = first.filter(|_| members.iter().any(|&(_, share)| share > 0.0)) else {
            return Ok(character);
        };
        let (mut medians, mut highs) = (Vec::new(), Vec::new());
        for place in 0..inputs.each.len() {
            let mut draws =
                OrderStatistics::of(&inputs.value(stream, place, is_counted(place))?.spread_over(stream.len));
            medians.push(draws.quantile(0.5));
            highs.push(draws.quantile(JUDGED_AT));
        }
        let (level, slopes) = inputs.program.gradient(&highs);
        let scale = (hazard(level.min(0.5)) * (1.0 - level.min(0.5))).max(f64::MIN_POSITIVE);
        let (mut total, mut bias) = (f64::MIN_POSITIVE, 0.0);
        for (place, smooth_share) in members {
            let (spread, high) = (inputs.each[place].confidence.spread(is_counted(place))?, highs[place]);
            let variance = (slopes[place] * (high - medians[place]) / scale).powi(2);
            total += variance;
            character.smooth_share += variance * smooth_share;
            character.shape += variance * spread.shape;
            bias +=
                slopes[place] * high / scale * (super::curve::ln_hazard(medians[place]) - spread.anchor) * spread.shape;
        }
        let shape = character.shape / total;
        let distance = if shape > 0.0 { bias / shape } else { 0.0 };
        // With nothing counted there is no extra failure to take back, however little the members matter.
        let smooth_share = if character.is_counted { character.smooth_share / total } else { 1.0 };
        Ok(Character { smooth_share, shape, distance, ..character })
    }
}
