//! The structure language: parsing, exact evaluation and cut sets. Nothing here knows about test data.
//!
//! Text becomes an [`Outline`], then a graph of physical units, then a flat [`Program`] over unreliabilities.

mod alike;
mod bdd;
mod builder;
mod clock;
mod common;
mod compile;
pub mod cuts;
mod diagram;
pub mod editing;
mod exposed;
mod formula;
pub mod graph;
pub mod hierarchy;
mod lexer;
mod minimal_sets;
mod modules;
mod network;
mod outline;
mod parser;
mod phases;
mod picked;
mod program;
mod redundancy;
mod repeat;
mod standby;
mod system;
mod usage;

#[cfg(test)]
mod tests;

pub use clock::{Life, Split};
pub use common::{chance_of_cause, ways_to_choose};
pub use exposed::redundant_sets;
pub use lexer::written;
pub use outline::{CommonCause, Definition, Form, Link, Outline, StandbyOptions, Term};
pub use parser::parse;
pub use picked::Picked;
pub use program::Program;
pub use system::Structure;
pub use usage::Configuration;
