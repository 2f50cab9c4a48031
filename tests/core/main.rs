//! Tests through the public JSON calls. An expected number marked SciPy was computed with SciPy 1.x, by code that
//! shares nothing with this crate.

mod accelerated;
mod architectures;
mod bad_input;
mod context;
mod correction;
mod coverage;
mod editing;
mod entry_ages;
mod event_simulation;
mod exact_bounds;
mod import;
mod imports;
mod kinds;
mod levels;
mod life;
mod maintainability;
mod mean_life;
mod methods;
mod other_tools;
mod over_time;
mod planning;
mod redundancy;
mod reports;
mod samples;
mod shares;
mod structure;
mod support;
mod worst_case;
mod worst_cut;
