//! The records of release 0.1 that have since grown, as they were released, and their calls.
//!
//! Only definitions and conversions belong here. Nothing in the crate calls them, so the linker leaves them out of the
//! wasm module. A conversion never drops meaning: what an old record cannot hold is a note, or an error.

mod convert;
pub mod coverage;
pub mod data;
pub mod design;
pub mod outline;
pub mod results;
pub mod study;
pub mod table;
