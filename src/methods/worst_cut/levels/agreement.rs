//! Whether a block's test is what the evidence on its parts leads one to expect.

use super::distribution::Distribution;
use crate::error::Result;
use crate::evidence::PassFail;
use crate::methods::method::{Agreement, AllLevels};

/// Levels conflict where so many failures, or so few, have less than this chance, shared among the study's tests.
const SIGNIFICANT: f64 = 0.025;
/// Where several parts all passed their own tests and the block failed, that points to an interface, and less will do.
const SIGNIFICANT_IF_CLEAN: f64 = 0.2;

/// Each side takes the distribution that is kinder to the test. `as_seen` is asked only if the test looks good.
pub fn agreement(
    evidence: AllLevels,
    assembly: usize,
    with_extra: &Distribution,
    as_seen: impl FnOnce() -> Result<Option<Distribution>>,
) -> Result<Agreement> {
    let (counts, components) =
        (evidence.tests.counts[assembly], &evidence.tests.hierarchy.assemblies[assembly].components);
    let is_worse = counts.share_failed() > with_extra.quantile(0.5)?;
    let p_value = match (is_worse, PassFail { failures: counts.failures + 1.0, ..counts }) {
        (true, _) => with_extra.chance_of_at_least(counts)?,
        (false, more) => {
            as_seen()?.map_or(Ok(1.0), |as_seen| as_seen.chance_of_at_least(more).map(|chance| 1.0 - chance))?
        }
    };
    let is_clean =
        |&part: &usize| !evidence.is_untested(part) && evidence.model.parts[part].evidence.failures() == Some(0.0);
    let points_to_interface = is_worse && components.len() > 1 && components.iter().all(is_clean);
    let limit =
        if points_to_interface { SIGNIFICANT_IF_CLEAN } else { SIGNIFICANT } / evidence.tests.each().count() as f64;
    Ok(Agreement { assembly, p_value: p_value.clamp(0.0, 1.0), is_worse, is_conflict: p_value < limit })
}
