//! The lower bound on mean life, with one more failure in the worst minimal cut set. docs/mean-life.md explains it.

use super::drawn::{self, DrawnCut};
use super::integral::{self, ln_median_life};
use super::shortfalls::shortfalls;
use super::system::{PartLife, SystemLives, never_fails};
use crate::context::{Budget, Effort};
use crate::error::{Error, Result, Warning};
use crate::limits;
use crate::methods::shortlist::{Change, Shortlist, shortlist};
use crate::methods::{Bounds, Run};
use crate::numeric::random::{self, CHUNK};
use crate::structure::Life;
use crate::study::Model;

/// This many cut sets are ranked by their mean life at the fits, and the shortest of them are tried.
const RANKED_CUTS: usize = 32;
const TRIED_CUTS: usize = 4;
/// The default run grows while its error is above this share of the bound.
const TOLERATED_ERROR: f64 = 0.007;

pub struct MeanLifeBound<'a> {
    model: &'a Model,
    system: SystemLives<'a>,
    /// Cut sets in which at most one part varies, and that by its rate alone.
    exact: Vec<Vec<usize>>,
    drawn: Vec<DrawnCut>,
    /// 0 if every cut set is exact.
    draws: usize,
    /// Whether no cut set went unranked.
    is_complete: bool,
}

/// The cut sets worth trying, and about the log of the system's median life.
fn candidates(system: &SystemLives, budget: Budget) -> Result<(Shortlist, f64)> {
    let timed: Vec<usize> = (0..system.as_seen.len()).filter(|&part| system.is_timed(part)).collect();
    let centre = ln_median_life(|time| system.unreliability(&timed, time)).ok_or_else(never_fails)?;
    // One cut set of a fleet would leave the other configurations free to last for ever.
    let time = libm::exp(centre);
    let program = system.program(time);
    if timed.is_empty() || program.has_fleet() {
        return Ok((Shortlist { cuts: vec![timed], is_complete: true }, centre));
    }
    let change = |(component, (seen, next)): (usize, (&PartLife, &Option<PartLife>))| {
        let time = program.age_of(component);
        let before = seen.fit.unreliability(time);
        let after = next.as_ref().map_or(before, |next| next.fit.unreliability(time).max(before.next_up()));
        // The largest step at one time is the largest at all times only among constant rates.
        let constant = seen.exposure.filter(|test| test.has_constant_rate() && next.is_some());
        Change { before, after, hazard_step: constant.map(|test| test.share_used(time)) }
    };
    let changes: Vec<Change> = system.as_seen.iter().zip(&system.with_next_failure).enumerate().map(change).collect();
    let mut shortlist = shortlist(&program, &changes, RANKED_CUTS, budget);
    if shortlist.cuts.len() > TRIED_CUTS {
        let nodes =
            integral::nodes(centre, |time| shortlist.cuts.iter().map(|cut| system.unreliability(cut, time)).collect())?;
        let mean =
            |cut: &[usize]| nodes.iter().map(|&(time, weight)| weight * (1.0 - system.unreliability(cut, time))).sum();
        let mut ranked: Vec<(f64, Vec<usize>)> = shortlist.cuts.into_iter().map(|cut| (mean(&cut), cut)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        shortlist.cuts = ranked.into_iter().take(TRIED_CUTS).map(|(_, cut)| cut).collect();
    }
    Ok((shortlist, centre))
}

impl<'a> MeanLifeBound<'a> {
    pub fn new(model: &'a Model, run: &Run) -> Result<Self> {
        let (system, budget) = (SystemLives::new(model)?, run.context.budget);
        let (Shortlist { cuts, is_complete }, centre) = candidates(&system, budget)?;
        // Too few draws are refused even where none is needed, as for a reliability.
        run.draws_or(CHUNK)?;
        let mut bound = Self { model, system, exact: Vec::new(), drawn: Vec::new(), draws: 0, is_complete };
        for cut in cuts {
            let system = &bound.system;
            let varying: Vec<bool> =
                system.lives(&cut).filter(|life| life.varies()).map(|life| life.by_rate_alone().is_some()).collect();
            match varying[..] {
                [] | [true] => bound.exact.push(cut),
                // With a part that is known never to fail, a cut set may not stop the system at all.
                _ if ln_median_life(|time| system.unreliability(&cut, time)).is_none() => {}
                // One unit keeps the conditional bound that other tools can reproduce, and is warned of.
                _ => bound.drawn.push(DrawnCut::new(cut, !system.is_one_unit)),
            }
        }
        if bound.drawn.is_empty() {
            return Ok(bound);
        }
        let nodes = drawn::nodes(&bound.system, &bound.drawn, run.seed, centre)?;
        let program = bound.system.program(libm::exp(centre));
        if budget.refuses((CHUNK * nodes.len()) as f64 * program.standby_cost() as f64) {
            let message = "The mean life of this standby group would take too long to simulate. Use fewer spares, like cold spares, or constant rates.";
            return Err(Error::new("limit", "system", message));
        }
        let affordable = |effort, times: usize| {
            budget.affords(effort, times * nodes.len() * program.cost()).max(1).next_multiple_of(CHUNK)
        };
        let most = affordable(Effort::Whole, 1).min(limits::DRAWS / TRIED_CUTS);
        let mut wanted =
            run.draws.unwrap_or(run.draws_or(affordable(Effort::Extra, TRIED_CUTS))?.next_multiple_of(CHUNK));
        // Each round doubles the draws, or reaches the most.
        while bound.draws < wanted {
            for (chunk, stream) in random::chunks(run.seed, wanted).enumerate().skip(bound.draws / CHUNK) {
                run.context.report((chunk * CHUNK) as f64 / run.draws.unwrap_or(most.min(2 * wanted)) as f64)?;
                drawn::add_chunk(&bound.system, &mut bound.drawn, &nodes, stream)?;
            }
            bound.draws = wanted;
            let (lower, error) = bound.limit(run.confidence)?;
            if run.draws.is_none() && error > TOLERATED_ERROR * lower {
                wanted = (2 * wanted).min(most);
            }
        }
        Ok(bound)
    }

    /// The lower limit and its simulation error.
    fn limit(&mut self, confidence: f64) -> Result<(f64, f64)> {
        let mut limits: Vec<(f64, f64)> = self.drawn.iter_mut().map(|cut| cut.lower(confidence)).collect();
        for cut in &self.exact {
            let at_limit = |life: &PartLife| match life.by_rate_alone() {
                Some(draws) => draws.life_at(confidence).map(Life::Timed),
                None => Ok(life.fit),
            };
            let lives = self.system.lives(cut).map(at_limit).collect::<Result<Vec<_>>>()?;
            limits.push((integral::mean(self.system.structure, &lives)?, 0.0));
        }
        limits
            .into_iter()
            .filter(|limit| limit.0.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .ok_or_else(never_fails)
    }
}

impl Bounds for MeanLifeBound<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(1.0 / self.limit(confidence)?.0)
    }

    fn draws(&self) -> usize {
        self.draws
    }

    /// With one rate unknown, the mean life falls as that rate rises, so it takes the rate's own bound.
    fn is_exact(&self) -> bool {
        self.draws == 0 && self.model.tested().map(|part| part.evidence.has_exact_bound()).eq([true])
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        self.limit(confidence).map(|(lower, error)| error / lower / lower)
    }

    fn warnings(&mut self, _: f64) -> Result<Vec<Warning>> {
        let message = "There are too many minimal cut sets to try them all. Those with the largest effect at the fits were tried.";
        let shortlisted = (!self.is_complete).then(|| Warning::new("cut-sets-shortlisted", message));
        Ok(shortfalls(self.model).into_iter().chain(shortlisted).collect())
    }
}
