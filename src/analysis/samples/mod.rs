//! Several components' lives seen together: as groups to compare, or as the failure modes of one sample.

mod groups;
mod input;
mod modes;

pub use groups::{GroupComparison, GroupFit, LifeRatio, compare_groups};
pub use input::SamplesOptions;
pub use modes::{ModeFit, Modes, combine_modes};
