//! The JSON formats for studies and designs, and the checked models made from them.

mod block_tests;
mod design;
mod editing;
mod experiment;
mod format;
mod model;
mod part;
mod source;

pub use block_tests::{BlockResults, BlockTest, BlockTestDesign, chances_of_tests, checked_counts, each_test};
pub use design::{Design, DesignComponent, RepairDesign};
pub use editing::{Sketch, SketchedComponent, edit_structure};
pub use experiment::{Experiment, Planned};
pub use format::{Alternative, Component, FORMAT_VERSION, Mission, Study, read_study};
pub use model::{Model, check_names, extrapolation};
pub use part::{Part, check_demands};
pub use source::Source;
