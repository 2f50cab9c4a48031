//! An outline with its names resolved: a graph in which each leaf is one physical unit.

use super::parser::{too_deep, too_many_blocks};
use crate::error::{Result, Warning};
use crate::limits;
use std::collections::{HashMap, HashSet};

const MOST_WARNINGS: usize = 20;
pub const WITHOUT_EFFECT: &str = "redundancy-without-effect";

pub type NodeId = usize;

/// The junctions that a network joins.
pub const SOURCE: usize = 0;
pub const SINK: usize = 1;

#[derive(Clone, Debug)]
pub enum Gate {
    Unit(usize),
    Series,
    Parallel,
    AtLeast(f64),
    Power(f64),
    Mix(Vec<f64>),
    /// One-way arcs `(from, to, input)`, ordered outwards from the source.
    Network(Vec<(usize, usize, usize)>),
    /// Its inputs are called on in order.
    Standby(Switching),
    /// The whole system. Each input must work at its time here.
    Phases(Vec<f64>),
    /// One of the events that a common-cause group's units are split into.
    Cause {
        group: usize,
        cause: Cause,
    },
}

/// How a standby group brings in its spares.
#[derive(Clone, Debug)]
pub struct Switching {
    pub need: usize,
    pub switch: Switch,
    /// For each spare.
    pub dormancies: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub enum Switch {
    /// The chance that a switchover fails.
    Fails(f64),
    Component(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// Fails one unit of the member at this place in its group.
    Alone(usize),
    /// Fails one particular set of this many units.
    Common(usize),
}

/// A common-cause group.
#[derive(Clone, Debug)]
pub struct CcfGroup {
    pub members: Vec<CcfMember>,
    /// By its size, the share of a unit's failure probability that one set's event has. The first is for no units.
    pub shares: Vec<f64>,
    /// The share that all of a unit's common events have together.
    pub common_share: f64,
    /// The factors that the shares come from, unless that is a beta, which is the common share.
    pub alpha: Option<Vec<f64>>,
}

/// The units of a group that have one component and one exponent.
#[derive(Clone, Copy, Debug)]
pub struct CcfMember {
    pub component: usize,
    pub exponent: f64,
    pub units: usize,
}

/// A node stands for `copies` separate units or blocks when that is above 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    pub node: NodeId,
    pub copies: f64,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub gate: Gate,
    pub inputs: Vec<Input>,
    /// Where it was written.
    pub position: usize,
    height: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub groups: Vec<CcfGroup>,
    /// Of the nodes that are named blocks.
    pub names: HashMap<NodeId, String>,
    pub warnings: Vec<Warning>,
    edges: usize,
}

pub fn single(node: NodeId) -> Input {
    Input { node, copies: 1.0 }
}

impl Graph {
    pub fn series(components: usize) -> Self {
        let node = |gate, inputs| Node { gate, inputs, position: 0, height: 0 };
        let mut nodes: Vec<Node> = (0..components).map(|component| node(Gate::Unit(component), Vec::new())).collect();
        nodes.push(node(Gate::Series, (0..components).map(single).collect()));
        Self { nodes, root: components, ..Self::default() }
    }

    pub fn add(&mut self, gate: Gate, inputs: Vec<Input>, position: usize) -> Result<NodeId> {
        let height = inputs.iter().map(|input| self.nodes[input.node].height + 1).max().unwrap_or(0);
        self.edges += inputs.len();
        if height > limits::NESTING {
            return Err(too_deep(position));
        } else if self.edges.max(self.nodes.len()) > limits::BLOCKS {
            return Err(too_many_blocks(position));
        }
        self.nodes.push(Node { gate, inputs, position, height });
        Ok(self.nodes.len() - 1)
    }

    pub fn warn(&mut self, code: &str, message: String) {
        let warning = Warning::new(code, message);
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The nodes at or below `root`, each before its inputs' first visit.
    pub fn under(&self, root: NodeId) -> Vec<NodeId> {
        let (mut waiting, mut seen, mut found) = (vec![root], HashSet::new(), Vec::new());
        while let Some(node) = waiting.pop() {
            if seen.insert(node) {
                found.push(node);
                waiting.extend(self.nodes[node].inputs.iter().rev().map(|input| input.node));
            }
        }
        found
    }

    pub fn component(&self, node: NodeId) -> Option<usize> {
        if let Gate::Unit(component) = self.nodes[node].gate { Some(component) } else { None }
    }

    /// When each phase ends; none if the mission has no phases.
    pub fn phase_ends(&self) -> &[f64] {
        if let Gate::Phases(ends) = &self.nodes[self.root].gate { ends } else { &[] }
    }

    /// The mission cut short after its first phases.
    pub fn first_phases(&self, count: usize) -> Self {
        let mut graph = self.clone();
        let root = &mut graph.nodes[self.root];
        root.inputs.truncate(count);
        if let Gate::Phases(ends) = &mut root.gate {
            ends.truncate(count);
        }
        graph
    }
}
