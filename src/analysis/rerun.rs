//! The many reruns behind a curve, the gains or a sweep.

use crate::methods::Run;
use crate::numeric::random::CHUNK;
use crate::study::Model;

/// Draws times the program's cost for each rerun: a few milliseconds.
const RERUN_WORK: usize = 600_000;
/// A rerun has a whole chunk of draws, unless its standby groups would then cost more than this.
const STANDBY_RERUN_WORK: usize = 3_000_000;
/// A rerun keeps this many draws beyond the bound, if the headline had them.
const RERUN_DRAWS_BEYOND: usize = 20;
/// For a rerun that must simulate where the headline was exact.
const USUAL_DRAWS: usize = 20_000;

/// The same `draws` if they are cheap, else fewer.
pub fn affordable_run(model: &Model, run: Run, draws: usize) -> Run {
    let fewest = CHUNK.min(STANDBY_RERUN_WORK / model.program.standby_cost().max(1));
    let affordable = (RERUN_WORK / model.program.cost()).max(fewest);
    let needed = (RERUN_DRAWS_BEYOND as f64 / (1.0 - run.confidence)) as usize;
    let usual = if draws == 0 { USUAL_DRAWS } else { draws };
    let draws = usual.min(affordable.max(needed)).max(needed / RERUN_DRAWS_BEYOND);
    Run { draws: Some(draws), is_one_level: true, ..run }
}
