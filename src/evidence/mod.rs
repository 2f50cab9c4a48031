//! What the tests of one component show. Nothing here knows about the system's structure.
//!
//! Each kind of evidence is a module in `crate::kinds`. The rest of the crate asks it for the abilities declared here.

mod abilities;
mod confidence;
pub mod drawn;
mod failure_count;
pub mod kind;
pub mod paper;
mod reduced;
pub mod repair;
pub mod report;
pub mod sizing;
mod summaries;
mod untested;

pub use abilities::{Evidence, Lifetime, Likelihood, Prior, ProfileLikelihood, Test};
pub use confidence::{Certain, ConfidenceDistribution};
pub use failure_count::FailureCount;
pub use kind::{Outcomes, SIMULATED_ROWS, TrueLife};
pub use reduced::{Origin, Reduced};
pub use sizing::{Amount, PlanningTerms, TestSize};
pub use summaries::{Exposure, Known, PassFail};
pub use untested::{Untested, Unvarying};
