//! What the text of one cell can mean.

pub mod dates;
pub mod heading;
pub mod kind;
pub mod measure;
pub mod numbers;
pub mod states;
