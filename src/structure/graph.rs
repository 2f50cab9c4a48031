//! An outline with its names resolved: a graph in which each leaf is one physical unit.

use super::lexer::{error_at, written};
use super::parser::{Form, Outline, Term, too_deep, too_many_blocks};
use crate::error::{Result, Warning, quote};
use crate::limits;
use std::collections::{BTreeMap, HashMap, HashSet};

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

#[derive(Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub warnings: Vec<Warning>,
}

fn single(node: NodeId) -> Input {
    Input { node, copies: 1.0 }
}

impl Graph {
    pub fn series(components: usize) -> Self {
        let node = |gate, inputs| Node { gate, inputs, position: 0, height: 0 };
        let mut nodes: Vec<Node> = (0..components).map(|component| node(Gate::Unit(component), Vec::new())).collect();
        nodes.push(node(Gate::Series, (0..components).map(single).collect()));
        Self { nodes, root: components, warnings: Vec::new() }
    }

    pub fn from_outline(outline: &Outline, names: &[&str]) -> Result<Self> {
        let components = names.iter().enumerate().map(|(index, &name)| (name, index)).collect();
        let mut builder = Builder { components, ..Builder::default() };
        for block in &outline.blocks {
            let name = block.name.as_str();
            if builder.components.contains_key(name) || builder.blocks.insert(name, &block.term).is_some() {
                let message = format!("The name {} is already taken. Give this block another.", quote(name));
                return Err(error_at("duplicate-name", block.start, message));
            }
        }
        builder.graph.root = builder.scoped(|builder, scope| builder.one(&outline.root, scope, 1.0, 0))?;
        for block in &outline.blocks {
            if !builder.visited.contains(block.name.as_str()) {
                let message =
                    format!("The block {} is not part of the system. Use it, or remove it.", quote(&block.name));
                builder.warn("unused-block", message);
            }
        }
        Ok(builder.graph)
    }
}

/// Within one scope a name always means the same unit. Copies open a scope of their own.
#[derive(Default)]
struct Scope<'a> {
    /// By component and the bits of the exponent, which sort as the exponents do.
    units: BTreeMap<(usize, u64), NodeId>,
    blocks: HashMap<(&'a str, u64), NodeId>,
}

#[derive(Default)]
struct Builder<'a> {
    graph: Graph,
    components: HashMap<&'a str, usize>,
    blocks: HashMap<&'a str, &'a Term>,
    open: Vec<&'a str>,
    visited: HashSet<&'a str>,
    edges: usize,
}

impl<'a> Builder<'a> {
    fn warn(&mut self, code: &str, message: String) {
        let warning = Warning::new(code, message);
        if self.graph.warnings.len() < MOST_WARNINGS && !self.graph.warnings.contains(&warning) {
            self.graph.warnings.push(warning);
        }
    }

    fn add(&mut self, gate: Gate, inputs: Vec<Input>, position: usize) -> Result<NodeId> {
        let height = inputs.iter().map(|input| self.graph.nodes[input.node].height + 1).max().unwrap_or(0);
        self.edges += inputs.len();
        if height > limits::NESTING {
            return Err(too_deep(position));
        } else if self.edges.max(self.graph.nodes.len()) > limits::BLOCKS {
            return Err(too_many_blocks(position));
        }
        self.graph.nodes.push(Node { gate, inputs, position, height });
        Ok(self.graph.nodes.len() - 1)
    }

    /// Builds in a new scope, then gives its units their exponents. A unit used for 1 mission in one place and for 3
    /// in another is two independent stretches, of 1 and of 2, and the longer use needs both.
    fn scoped(&mut self, build: impl FnOnce(&mut Self, &mut Scope<'a>) -> Result<NodeId>) -> Result<NodeId> {
        let mut scope = Scope::default();
        let root = build(self, &mut scope)?;
        let uses: Vec<_> = scope.units.into_iter().collect();
        for uses in uses.chunk_by(|first, second| first.0.0 == second.0.0) {
            if matches!(uses, [((_, exponent), _)] if f64::from_bits(*exponent) == 1.0) {
                continue;
            }
            let (mut stretches, mut covered) = (Vec::new(), 0.0);
            for &((component, exponent), node) in uses {
                let (exponent, position) = (f64::from_bits(exponent), self.graph.nodes[node].position);
                let unit = self.add(Gate::Unit(component), Vec::new(), position)?;
                stretches.push(single(self.add(Gate::Power(exponent - covered), vec![single(unit)], position)?));
                covered = exponent;
                // The node just added takes the place of the bare unit.
                self.add(Gate::Series, stretches.clone(), position)?;
                self.graph.nodes.swap_remove(node);
            }
        }
        Ok(root)
    }

    /// A term in a place that takes one block.
    fn one(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        let input = self.input(term, scope, exponent, depth)?;
        if input.copies == 1.0 {
            return Ok(input.node);
        }
        let copies = input.copies;
        let remedy = format!("Write series({copies}*…) to confirm that, or parallel({copies}*…) for redundancy.");
        self.warn(
            "copies-in-series",
            format!("{copies} copies stand alone, so they are taken to be in series. {remedy}"),
        );
        self.add(Gate::Series, vec![input], term.start)
    }

    /// `exponent` is handed down through series to the units; any other block takes it as a whole.
    fn input(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<Input> {
        if depth > 2 * limits::NESTING {
            return Err(too_deep(term.start));
        } else if !limits::EXPONENT_PRODUCTS.contains(&exponent) {
            return Err(error_at("limit", term.start, "The exponents multiply to beyond 1e±18. Use smaller ones."));
        }
        match term.form {
            Form::Name => self.named(term, scope, exponent, depth).map(single),
            Form::Usage => self.input(&term.items[0], scope, exponent * term.numbers[0], depth + 1),
            Form::Copies => {
                let node = self.scoped(|builder, scope| builder.one(&term.items[0], scope, exponent, depth + 1))?;
                Ok(Input { node, copies: term.numbers[0] })
            }
            Form::Series => self.gate(term, scope, exponent, depth).map(single),
            _ if exponent == 1.0 => self.gate(term, scope, 1.0, depth).map(single),
            _ => {
                let block = self.gate(term, scope, 1.0, depth)?;
                self.add(Gate::Power(exponent), vec![single(block)], term.start).map(single)
            }
        }
    }

    fn named(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        let name = term.name.as_str();
        if let Some(&component) = self.components.get(name) {
            if let Some(&node) = scope.units.get(&(component, exponent.to_bits())) {
                return Ok(node);
            }
            let node = self.add(Gate::Unit(component), Vec::new(), term.start)?;
            scope.units.insert((component, exponent.to_bits()), node);
            return Ok(node);
        }
        if let Some(&node) = scope.blocks.get(&(name, exponent.to_bits())) {
            return Ok(node);
        }
        let Some(&definition) = self.blocks.get(name) else {
            let similar = self.components.keys().filter(|known| known.to_lowercase() == name.to_lowercase()).min();
            let remedy = similar
                .map_or("Add it, or correct the name.".into(), |known| format!("Did you mean {}?", quote(known)));
            return Err(error_at(
                "unknown-name",
                term.start,
                format!("No component is named {}. {remedy}", quote(name)),
            ));
        };
        if self.open.contains(&name) {
            return Err(error_at(
                "cycle",
                term.start,
                format!("The block {} contains itself. Break the loop.", quote(name)),
            ));
        }
        if definition.form == Form::Copies && definition.numbers[0] > 1.0 {
            let message = format!("The block {} is only copies. Put them in series(…) or parallel(…).", quote(name));
            return Err(error_at("syntax", definition.start, message));
        }
        self.open.push(name);
        self.visited.insert(name);
        let node = self.one(definition, scope, exponent, depth + 1)?;
        self.open.pop();
        scope.blocks.insert((name, exponent.to_bits()), node);
        Ok(node)
    }

    fn gate(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        let takes_copies = matches!(term.form, Form::Series | Form::Parallel | Form::Kofn);
        let (mut inputs, mut seen) = (Vec::new(), HashSet::new());
        for item in &term.items {
            let input = if takes_copies {
                self.input(item, scope, exponent, depth + 1)?
            } else {
                single(self.one(item, scope, exponent, depth + 1)?)
            };
            if takes_copies && !seen.insert(input.node) {
                let name = written(&item.items.first().unwrap_or(item).name);
                let remedy = format!("For two separate units, write 2*{name}.");
                self.warn(
                    "repeated-unit",
                    format!("{name} is written twice in one block, which means the same unit. {remedy}"),
                );
                if term.form == Form::Parallel {
                    self.warn(WITHOUT_EFFECT, format!("The second branch with {name} adds no redundancy."));
                }
                if term.form != Form::Kofn {
                    continue;
                }
            }
            inputs.push(input);
        }
        let total: f64 = inputs.iter().map(|input| input.copies).sum();
        let gate = match (term.form, term.numbers.first()) {
            (Form::Mix, _) => {
                Gate::Mix(term.numbers.iter().map(|weight| weight / term.numbers.iter().sum::<f64>()).collect())
            }
            (Form::Network, _) => Gate::Network(self.arcs(term)?),
            (Form::Kofn, Some(&need)) if need > total => {
                let message = format!("{need} must work, but the block has only {total}. Lower k, or add parts.");
                return Err(error_at("out-of-range", term.start, message));
            }
            _ if total == 1.0 => Gate::Series,
            (Form::Kofn, Some(&need)) if need > 1.0 && need < total => Gate::AtLeast(need),
            (Form::Parallel, _) | (Form::Kofn, Some(1.0)) => Gate::Parallel,
            _ => Gate::Series,
        };
        self.add(gate, inputs, term.start)
    }

    fn arcs(&mut self, term: &'a Term) -> Result<Vec<(usize, usize, usize)>> {
        let mut junctions = HashMap::from([("in", SOURCE), ("out", SINK)]);
        let mut leaving = vec![Vec::new(); 2 * term.links.len() + 2];
        for (input, link) in term.links.iter().enumerate() {
            let [from, to] = [&link.from, &link.to].map(|name| {
                let next = junctions.len();
                *junctions.entry(name.as_str()).or_insert(next)
            });
            leaving[from].push((from, to, input));
            if link.two_way {
                leaving[to].push((to, from, input));
            }
        }
        let mut arcs = std::mem::take(&mut leaving[SOURCE]);
        for index in 0..2 * term.links.len() {
            if let Some(&(_, reached, _)) = arcs.get(index) {
                arcs.append(&mut leaving[reached]);
            }
        }
        if !arcs.iter().any(|arc| arc.1 == SINK) {
            let message = "No path leads from the junction `in` to the junction `out`. Add the missing edge.";
            return Err(error_at("no-path", term.start, message));
        }
        let mut edges_at = vec![Vec::new(); junctions.len()];
        for &(from, to, input) in &arcs {
            edges_at[from].push(input);
            edges_at[to].push(input);
        }
        let mut dead_ends: Vec<&str> = junctions
            .iter()
            .filter(|&(_, &junction)| junction > SINK && edges_at[junction].windows(2).all(|pair| pair[0] == pair[1]))
            .map(|(&name, _)| name)
            .collect();
        dead_ends.sort();
        for name in dead_ends {
            self.warn(
                "dead-end",
                format!("The junction {} lies on no path from `in` to `out`. Check its spelling.", quote(name)),
            );
        }
        Ok(arcs)
    }
}
