//! The questions that Relbound answers.

pub mod basis;
pub mod bound;
pub mod common_cause;
pub mod compare;
pub mod coverage;
pub mod evidence_report;
pub mod generated_size;
pub mod levels;
pub mod life_report;
pub mod maintainability;
pub mod mean_life;
pub mod other_tools;
mod outcomes;
pub mod over_time;
pub mod phases;
pub mod planning;
mod rerun;
pub mod samples;
pub mod shares;
pub mod system_life;
