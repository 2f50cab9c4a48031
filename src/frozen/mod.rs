//! The records of release 0.1 that have since grown, as they were released, and their calls.
//!
//! Only definitions and conversions belong here. Nothing in the crate calls them, so the linker leaves them out of the
//! wasm module. A conversion never drops meaning: what an old record cannot hold is a note, or an error.

pub mod study;
pub mod table;

use crate::error::Error;

/// Says which call can do what the frozen one could not.
fn pointing_to(call: &str, error: Error) -> Error {
    Error { message: format!("{} Use `relbound::current::{call}` for that.", error.message), ..error }
}
