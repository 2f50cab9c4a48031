//! The JSON formats for studies and designs, and the checked models made from them.

mod design;
mod experiment;
mod format;
mod model;
mod source;

pub use design::{CohortDesign, Design, DesignComponent, RepairDesign};
pub use experiment::{Experiment, Planned, Test};
pub use format::{Component, Data, Kind, Mission, Study, VERSION, read_study};
pub use model::{Model, Part, check_names, extrapolation};
pub use source::Source;
