//! Standby groups. docs/standby-common-cause-phases.md has the model and its formulas.

mod accuracy;
mod checks;
mod group;
mod integral;
mod order;
mod rates;
mod step;

pub use checks::{check_private, shared_switch, switching};
pub use group::{Leaf, Standby, StandbyUnit};
pub use step::StandbyStep;
