//! What the layouts of life data share.

pub mod claims;
pub mod entry;
pub mod gather;
mod modes;
mod repeats;
pub mod states;
pub mod stresses;
