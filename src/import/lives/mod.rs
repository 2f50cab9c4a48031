//! What the layouts of life data share.

pub mod claims;
pub mod gather;
mod repeats;
pub mod states;
