//! `coverage`: how often a method's bound is right, on tests simulated from an assumed truth.
//!
//! The work comes in blocks of replications. A block's result depends only on its number, so any number of workers
//! gives the same digits. Each replication has its own test data; those in one block share the method's random
//! draws, which is where the speed comes from. Sharing leaves every replication distributed as it would be alone, and
//! the summary widens its interval by whatever correlation it measures within blocks.

mod check;
mod from_study;
mod plausible;
mod records;
mod search;
mod summary;
mod warned;

pub use check::CoverageCheck;
pub use from_study::{DesignOptions, design_from_study};
pub use records::{Bin, Block, Coverage, CoverageOptions, Level, Quantity, Verdict, WorstCase};

use crate::context::Context;
use crate::error::Result;
use crate::study::Design;

/// Checks `design` by simulation, or by listing its outcomes.
///
/// ```
/// let design = relbound::from_json(r#"{ "components": [
///     { "name": "valve", "kind": "pass-fail", "trials": 22, "reliability": 0.9 } ] }"#)?;
/// let result = relbound::coverage(&design, &Default::default(), |_| ())?;
/// // The bound is above 0.9 only when all 22 trials succeed.
/// assert!((result.coverage - (1.0 - 0.9_f64.powi(22))).abs() < 1e-8);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn coverage<'a>(design: &Design, options: &CoverageOptions, context: impl Into<Context<'a>>) -> Result<Coverage> {
    let (check, context) = (CoverageCheck::new(design, options)?, context.into());
    if options.search != Some(true) {
        return check.run(&context);
    }
    let own_share = 1.0 / (1.0 + search::CHECKS);
    let result = check.run(&context.part(0.0, own_share))?;
    let worst = search::worst_case(design, options, &result, context.part(own_share, 1.0))?;
    context.finish(Coverage { worst: Some(worst), ..result })
}
