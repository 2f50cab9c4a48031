//! The structure language: parsing and exact evaluation. Nothing here knows about test data.
//!
//! Text becomes an [`Outline`], then a graph of physical units, then a flat [`Program`] over unreliabilities.

mod alike;
mod bdd;
mod builder;
mod clock;
mod common;
mod compile;
pub mod diagram;
pub mod editing;
mod exposed;
mod formula;
pub mod graph;
pub mod hierarchy;
mod lexer;
mod modules;
mod network;
mod operation;
mod outline;
mod parser;
mod phases;
mod program;
mod redundancy;
mod repeat;
mod standby;
mod system;
mod usage;

pub use clock::{Clock, Life, Split};
pub use common::{chance_of_cause, ways_to_choose};
pub use exposed::redundant_sets;
pub use lexer::{series_text, written};
pub use operation::Operation;
pub use outline::{CommonCause, Definition, Form, Link, Outline, StandbyOptions, Term};
pub use parser::parse;
pub use program::Program;
pub use repeat::Repeat;
pub use system::Structure;
pub use usage::Configuration;
