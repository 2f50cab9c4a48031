//! The questions that Relbound answers. They use reliability methods only through the `Method` trait.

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
mod outcomes;
pub mod over_time;
pub mod phases;
pub mod planning;
pub mod plotting;
mod rerun;
pub mod shares;
pub mod system_life;
