//! Resolves an outline's names, and makes its graph.

use super::graph::{Gate, Graph, Input, NodeId, Switch, WITHOUT_EFFECT, single};
use super::lexer::{error_at, written};
use super::outline::{Form, Outline, Term};
use super::parser::too_deep;
use super::{common, network, phases, standby};
use crate::error::{Error, Result, quote};
use crate::limits;
use std::collections::{BTreeMap, HashMap, HashSet};

/// What a graph stands for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Purpose {
    #[default]
    System,
    /// Only which failures can stop the system, for its cut sets and warnings. Spares run, phases are in series with units
    /// of their own, and there is no common cause. It never gives a reliability.
    Skeleton,
}

/// The units of a common-cause group are not yet split into their events.
pub fn build(outline: &Outline, names: &[&str], purpose: Purpose) -> Result<Graph> {
    let components = names.iter().enumerate().map(|(index, &name)| (name, index)).collect();
    let mut builder = Builder { components, purpose, ..Builder::default() };
    for block in &outline.blocks {
        let name = block.name.as_str();
        if builder.components.contains_key(name) || builder.blocks.insert(name, &block.term).is_some() {
            let message = format!("The name {} is already taken. Give this block another.", quote(name));
            return Err(error_at("duplicate-name", block.start, message));
        }
    }
    for member in outline.common.iter().flatten().flat_map(|group| &group.members) {
        let component =
            builder.component(member, "A common-cause group lists components. Name those that it holds.")?;
        if purpose == Purpose::System && !builder.in_groups.insert(component) {
            return Err(common::listed_twice(member));
        }
    }
    builder.graph.root = builder.scoped(|builder, scope| builder.root(&outline.root, scope))?;
    for block in &outline.blocks {
        if !builder.visited.contains(block.name.as_str()) {
            let message = format!("The block {} is not part of the system. Use it, or remove it.", quote(&block.name));
            builder.graph.warn("unused-block", message);
        }
    }
    Ok(builder.graph)
}

/// Within one scope a name always means the same unit. Copies open a scope of their own.
#[derive(Default)]
struct Scope<'a> {
    /// By component and number, and then the bits of the exponent, which sort as the exponents do.
    units: BTreeMap<((usize, Option<u32>), u64), NodeId>,
    blocks: HashMap<(&'a str, u64), NodeId>,
    /// The components that are switches, each with its name in the text.
    switches: Vec<(usize, &'a Term)>,
    phased: Option<phases::Sharing>,
}

#[derive(Default)]
struct Builder<'a> {
    graph: Graph,
    components: HashMap<&'a str, usize>,
    blocks: HashMap<&'a str, &'a Term>,
    open: Vec<&'a str>,
    visited: HashSet<&'a str>,
    purpose: Purpose,
    /// The components of all common-cause groups.
    in_groups: HashSet<usize>,
}

impl<'a> Builder<'a> {
    /// The whole system, which alone may have phases.
    fn root(&mut self, root: &'a Term, scope: &mut Scope<'a>) -> Result<NodeId> {
        let definition =
            |term: &&'a Term| self.blocks.get(term.name.as_str()).copied().filter(|_| term.form == Form::Name);
        let chain: Vec<&Term> = std::iter::successors(Some(root), definition).take(limits::NESTING).collect();
        let Some(&mission) = chain.last().filter(|term| term.form == Form::Phases) else {
            return self.one(root, scope, 1.0, 0);
        };
        self.visited.extend(chain.iter().filter(|term| term.form == Form::Name).map(|term| term.name.as_str()));
        let (ends, mut inputs) = (phases::ends(mission)?, Vec::new());
        scope.phased = Some(phases::Sharing::of(mission));
        for phase in &mission.items {
            scope.phased.iter_mut().for_each(phases::Sharing::begin_phase);
            inputs.push(single(match self.purpose {
                Purpose::System => self.one(phase, scope, 1.0, 1)?,
                Purpose::Skeleton => self.scoped(|builder, scope| builder.one(phase, scope, 1.0, 1))?,
            }));
        }
        let gate = if self.purpose == Purpose::System { Gate::Phases(ends) } else { Gate::Series };
        self.graph.add(gate, inputs, mission.start)
    }

    /// Copies that are written in the phases themselves are shared among them. A named block's are its own.
    fn sharing<'s>(&self, scope: &'s mut Scope<'a>) -> Option<&'s mut phases::Sharing> {
        scope.phased.as_mut().filter(|_| self.open.is_empty())
    }

    fn add(&mut self, scope: &mut Scope<'a>, gate: Gate, inputs: Vec<Input>, position: usize) -> Result<NodeId> {
        match &mut scope.phased {
            Some(sharing) => sharing.block(&mut self.graph, gate, inputs, position),
            None => self.graph.add(gate, inputs, position),
        }
    }

    fn unknown(&self, term: &Term) -> Error {
        let name = term.name.as_str();
        let similar = self.components.keys().filter(|known| known.to_lowercase() == name.to_lowercase()).min();
        let remedy =
            similar.map_or("Add it, or correct the name.".into(), |known| format!("Did you mean {}?", quote(known)));
        error_at("unknown-name", term.start, format!("No component is named {}. {remedy}", quote(name)))
    }

    /// A name in a place that takes no block.
    fn component(&self, term: &Term, remedy: &str) -> Result<usize> {
        if self.blocks.contains_key(term.name.as_str()) {
            return Err(error_at("syntax", term.start, format!("{} is a block. {remedy}", quote(&term.name))));
        }
        self.components.get(term.name.as_str()).copied().ok_or_else(|| self.unknown(term))
    }

    /// Builds in a new scope, then gives its units their exponents. A unit used for 1 mission in one place and for 3
    /// in another is two independent stretches, of 1 and of 2, and the longer use needs both.
    fn scoped(&mut self, build: impl FnOnce(&mut Self, &mut Scope<'a>) -> Result<NodeId>) -> Result<NodeId> {
        let mut scope = Scope::default();
        let root = build(self, &mut scope)?;
        let is_unit = |component| scope.units.range(((component, None), 0)..((component, Some(0)), 0)).next().is_some();
        if let Some((_, switch)) = scope.switches.iter().find(|(component, _)| is_unit(*component)) {
            return Err(standby::shared_switch(switch));
        }
        let uses: Vec<_> = scope.units.into_iter().collect();
        for uses in uses.chunk_by(|first, second| first.0.0 == second.0.0) {
            if matches!(uses, [((_, exponent), _)] if f64::from_bits(*exponent) == 1.0) {
                continue;
            } else if let [(((component, _), _), _), (_, node), ..] = uses
                && (scope.phased.is_some() || self.in_groups.contains(component))
            {
                let message = "This unit is used with two different exponents, which has no one meaning with phases or a \
                               common cause. Give it the same exponent everywhere.";
                return Err(error_at("shared-exponent", self.graph.nodes[*node].position, message));
            }
            let (mut stretches, mut covered) = (Vec::new(), 0.0);
            for &(((component, _), exponent), node) in uses {
                let (exponent, position) = (f64::from_bits(exponent), self.graph.nodes[node].position);
                let unit = self.graph.add(Gate::Unit(component), Vec::new(), position)?;
                stretches.push(single(self.graph.add(
                    Gate::Power(exponent - covered),
                    vec![single(unit)],
                    position,
                )?));
                covered = exponent;
                // The node just added takes the place of the bare unit.
                self.graph.add(Gate::Series, stretches.clone(), position)?;
                self.graph.nodes.swap_remove(node);
            }
        }
        Ok(root)
    }

    /// A term in a place that takes one block.
    fn one(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        let inputs = self.inputs(term, scope, exponent, depth)?;
        let copies: f64 = inputs.iter().map(|input| input.copies).sum();
        if copies == 1.0 {
            return Ok(inputs[0].node);
        }
        let remedy = format!("Write series({copies}*…) to confirm that, or parallel({copies}*…) for redundancy.");
        self.graph.warn(
            "copies-in-series",
            format!("{copies} copies stand alone, so they are taken to be in series. {remedy}"),
        );
        self.add(scope, Gate::Series, inputs, term.start)
    }

    /// `exponent` is handed down through series to the units; any other block takes it as a whole.
    fn inputs(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<Vec<Input>> {
        if depth > 2 * limits::NESTING {
            return Err(too_deep(term.start));
        } else if !limits::EXPONENT_PRODUCTS.contains(&exponent) {
            return Err(error_at("limit", term.start, "The exponents multiply to beyond 1e±18. Use smaller ones."));
        }
        let node = match term.form {
            Form::Name => self.named(term, scope, exponent, depth)?,
            Form::Usage => return self.inputs(&term.items[0], scope, exponent * term.numbers[0], depth + 1),
            Form::Copies => return self.copies(term, scope, exponent, depth),
            Form::Phases => return Err(phases::nested(term)),
            Form::Series => self.gate(term, scope, exponent, depth)?,
            _ if exponent == 1.0 => self.gate(term, scope, 1.0, depth)?,
            _ => {
                let block = self.gate(term, scope, 1.0, depth)?;
                self.add(scope, Gate::Power(exponent), vec![single(block)], term.start)?
            }
        };
        Ok(vec![single(node)])
    }

    /// One node stands for all the copies, unless a common cause or another phase must tell them apart.
    fn copies(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<Vec<Input>> {
        let copy = |builder: &mut Self| {
            builder.scoped(|builder, scope| builder.one(&term.items[0], scope, exponent, depth + 1))
        };
        let (count, first_new) = (term.numbers[0], self.graph.nodes.len());
        if let Some(pool) = self.sharing(scope).and_then(|sharing| sharing.pool(term, exponent)) {
            let nodes = pool.take(count as usize, || copy(self))?;
            self.graph.warnings.extend(pool.warning(term));
            return Ok(nodes.into_iter().map(single).collect());
        }
        let node = copy(self)?;
        let mut components = (first_new..self.graph.nodes.len()).filter_map(|node| self.graph.component(node));
        if !components.any(|component| self.in_groups.contains(&component)) {
            return Ok(vec![Input { node, copies: count }]);
        } else if count > limits::COMPONENTS as f64 {
            return Err(common::too_many_units(term.start));
        }
        std::iter::once(Ok(node)).chain((1..count as usize).map(|_| copy(self))).map(|node| node.map(single)).collect()
    }

    fn standby(&mut self, term: &'a Term, scope: &mut Scope<'a>, depth: usize) -> Result<NodeId> {
        let mut inputs = Vec::new();
        for item in &term.items {
            inputs.extend(self.inputs(item, scope, 1.0, depth + 1)?);
        }
        let named = term.standby.as_ref().and_then(|options| options.switch_component.as_ref());
        let switch = named.map(|name| self.component(name, "A switch is one component, or a number.")).transpose()?;
        if let Some((component, name)) = switch.zip(named) {
            if self.in_groups.contains(&component) {
                return Err(common::has_switch(name));
            }
            scope.switches.push((component, name));
        }
        let total: f64 = inputs.iter().map(|input| input.copies).sum();
        let switching = standby::switching(term, total, switch)?;
        if self.purpose == Purpose::System {
            return self.add(scope, Gate::Standby(switching), inputs, term.start);
        }
        // The group stops when it runs out of units, or when one that runs from the start fails and so does the switch.
        let need = switching.need as f64;
        let mut ways = vec![single(self.graph.add(voting(need, total), inputs, term.start)?)];
        if need < total && !matches!(switching.switch, Switch::Fails(0.0)) {
            let first = self.scoped(|builder, scope| {
                let mut first = Vec::<Input>::new();
                for item in &term.items {
                    if first.iter().map(|input| input.copies).sum::<f64>() < need {
                        first.extend(builder.inputs(item, scope, 1.0, depth + 1)?);
                    }
                }
                builder.graph.add(Gate::Series, first.iter().map(|input| single(input.node)).collect(), term.start)
            })?;
            let switch = switch.map(|component| self.graph.add(Gate::Unit(component), Vec::new(), term.start));
            let both = switch.transpose()?.into_iter().chain([first]).map(single).collect();
            ways.push(single(self.graph.add(Gate::Parallel, both, term.start)?));
        }
        self.graph.add(Gate::Series, ways, term.start)
    }

    fn named(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        let name = term.name.as_str();
        if let Some(&component) = self.components.get(name) {
            let unit = ((component, term.unit), exponent.to_bits());
            if let Some(&node) = scope.units.get(&unit) {
                return Ok(node);
            }
            let node = self.graph.add(Gate::Unit(component), Vec::new(), term.start)?;
            scope.units.insert(unit, node);
            return Ok(node);
        } else if term.unit.is_some() {
            self.component(term, "Only a component's units have numbers. For another such block, put 1* before it.")?;
        }
        if let Some(&node) = scope.blocks.get(&(name, exponent.to_bits())) {
            return Ok(node);
        }
        let definition = *self.blocks.get(name).ok_or_else(|| self.unknown(term))?;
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
        self.graph.names.entry(node).or_insert_with(|| name.into());
        scope.blocks.insert((name, exponent.to_bits()), node);
        Ok(node)
    }

    fn gate(&mut self, term: &'a Term, scope: &mut Scope<'a>, exponent: f64, depth: usize) -> Result<NodeId> {
        if term.form == Form::Standby {
            return self.standby(term, scope, depth);
        }
        let takes_copies = matches!(term.form, Form::Series | Form::Parallel | Form::Kofn);
        let (mut inputs, mut seen) = (Vec::new(), HashSet::new());
        for item in &term.items {
            let own = if takes_copies {
                self.inputs(item, scope, exponent, depth + 1)?
            } else {
                vec![single(self.one(item, scope, exponent, depth + 1)?)]
            };
            if takes_copies && !seen.insert(own[0].node) {
                let name = written(&item.items.first().unwrap_or(item).name);
                let remedy = format!("For two separate units, write 2*{name}.");
                self.graph.warn(
                    "repeated-unit",
                    format!("{name} is written twice in one block, which means the same unit. {remedy}"),
                );
                if term.form == Form::Parallel {
                    self.graph.warn(WITHOUT_EFFECT, format!("The second branch with {name} adds no redundancy."));
                }
                if term.form != Form::Kofn {
                    continue;
                }
            }
            inputs.extend(own);
        }
        let total: f64 = inputs.iter().map(|input| input.copies).sum();
        let gate = match (term.form, term.numbers.first()) {
            (Form::Mix, _) => {
                Gate::Mix(term.numbers.iter().map(|weight| weight / term.numbers.iter().sum::<f64>()).collect())
            }
            (Form::Network, _) => Gate::Network(network::arcs(term, &mut self.graph)?),
            (Form::Kofn, Some(&need)) if need > total => {
                let message = format!("{need} must work, but the block has only {total}. Lower k, or add parts.");
                return Err(error_at("out-of-range", term.start, message));
            }
            (Form::Kofn, Some(&need)) => voting(need, total),
            (Form::Parallel, _) => voting(1.0, total),
            _ => Gate::Series,
        };
        self.add(scope, gate, inputs, term.start)
    }
}

fn voting(need: f64, total: f64) -> Gate {
    match need {
        _ if need == total => Gate::Series,
        1.0 => Gate::Parallel,
        _ => Gate::AtLeast(need),
    }
}
