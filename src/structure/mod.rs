//! The structure language: parsing, exact evaluation and cut sets. Nothing here knows about test data.
//!
//! Text becomes an [`Outline`], then a graph of physical units, then a flat [`Program`] over unreliabilities.

mod alike;
mod bdd;
mod compile;
pub mod cuts;
mod diagram;
mod graph;
mod lexer;
mod modules;
mod parser;
mod program;
mod redundancy;
mod usage;

pub use lexer::written;
pub use parser::{Definition, Form, Link, Outline, Term, parse};
pub use program::Program;
pub use usage::Configuration;

use crate::error::{Result, Warning};
use graph::Graph;
use std::cell::OnceCell;

/// A parsed and compiled system. Components are numbered as in the names it was built from.
#[derive(Debug)]
pub struct Structure {
    pub program: Program,
    /// The system as a fleet of series configurations, if it is one.
    pub fleet: Option<Vec<Configuration>>,
    /// How many units of each component a system holds, scaled by usage and averaged over a fleet.
    pub units: Vec<f64>,
    /// Whether each component is at most one unit, with no exponent and no fleet.
    pub is_plain: bool,
    pub has_exponents: bool,
    graph: Graph,
    /// Found on first use, since a coverage check needs none.
    warnings: OnceCell<Vec<Warning>>,
}

impl Structure {
    /// Without text, all the components are in series.
    pub fn new(system: Option<&str>, names: &[&str]) -> Result<Self> {
        let mut graph = match system.filter(|text| !text.trim().is_empty()) {
            Some(text) => Graph::from_outline(&parse(text)?, names)?,
            None => Graph::series(names.len()),
        };
        alike::merge(&mut graph);
        Ok(Self {
            program: compile::compile(&graph, names.len())?,
            fleet: usage::fleet(&graph),
            units: usage::units(&graph, names.len()),
            is_plain: usage::is_plain(&graph),
            has_exponents: usage::has_exponents(&graph),
            graph,
            warnings: OnceCell::new(),
        })
    }

    /// What is doubtful in how it is written. `names` are those that it was built from.
    pub fn warnings(&self, names: &[&str]) -> &[Warning] {
        self.warnings.get_or_init(|| [self.graph.warnings.clone(), redundancy::warnings(&self.graph, names)].concat())
    }

    /// Each component with its exponent, if the system is one series.
    pub fn series(&self) -> Option<&[(usize, f64)]> {
        match self.fleet.as_deref()? {
            [only] => Some(&only.exponents),
            _ => None,
        }
    }

    /// The components that the system holds.
    pub fn used(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.units.len()).filter(|&component| self.units[component] > 0.0)
    }
}
