//! The many reruns behind a curve, the gains or a sweep.

use crate::context::Effort;
use crate::methods::Run;
use crate::numeric::random::CHUNK;
use crate::study::Model;

/// About how many there are.
const RERUNS: usize = 32;
/// A rerun keeps this many draws beyond the bound, if the headline had them.
const RERUN_DRAWS_BEYOND: usize = 20;
/// For a rerun that must simulate where the headline was exact.
const USUAL_DRAWS: usize = 20_000;

/// The same `draws` if they are cheap, else fewer.
pub fn affordable_run<'a>(model: &Model, run: Run<'a>, draws: usize) -> Run<'a> {
    let budget = run.context.budget;
    let fewest = CHUNK.min(2 * budget.affords(Effort::Routine, model.program.standby_cost()));
    let affordable = budget.affords(Effort::Extra, RERUNS * model.program.cost()).max(fewest);
    let needed = (RERUN_DRAWS_BEYOND as f64 / (1.0 - run.confidence)) as usize;
    let usual = if draws == 0 { USUAL_DRAWS } else { draws };
    let draws = usual.min(affordable.max(needed)).max(needed / RERUN_DRAWS_BEYOND);
    Run { draws: Some(draws), is_one_level: true, ..run }
}
