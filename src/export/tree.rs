//! Blocks become gates, and each unit an event of its own.

use super::xml::{Name, Names, attributes};
use crate::error::{Error, Result};
use crate::evidence::Evidence;
use crate::import::OWN_NAME;
use crate::life::{hazard, unreliability};
use crate::limits;
use crate::structure::chance_of_cause;
use crate::structure::graph::{Cause, CcfGroup, CcfMember, Gate, Graph, NodeId, SINK, SOURCE};
use crate::study::Model;
use std::collections::HashMap;

/// Steps in listing a network's paths.
const MOST_PATH_STEPS: usize = 20_000;

fn rate(evidence: &dyn Evidence) -> Option<f64> {
    evidence.fit().rate.or_else(|| evidence.lifetime()?.distribution().constant_rate())
}

/// Whether it changes with time, but is written as its probability at the mission time.
pub fn is_held(evidence: &dyn Evidence) -> bool {
    evidence.lifetime().is_some() && rate(evidence).is_none()
}

fn float(value: f64) -> String {
    format!("<float value=\"{value:e}\"/>")
}

fn event_reference(id: &str) -> String {
    format!("<basic-event name=\"{id}\"/>")
}

fn refusal(what: &str, position: usize) -> Error {
    Error::new(
        "not-applicable",
        format!("system[{position}]"),
        format!("An Open-PSA fault tree cannot hold {what}. Save the study itself instead."),
    )
}

pub struct Tree<'a> {
    model: &'a Model,
    graph: &'a Graph,
    names: Names,
    /// Each component's name, until its first unit takes it.
    reserved: Vec<Option<Name>>,
    title: Name,
    /// The reference to each node that is written, within one set of copies.
    written: HashMap<(NodeId, usize), String>,
    sets: usize,
    gates: Vec<String>,
    events: Vec<String>,
    /// The units of each component in a group that is written as one.
    members: HashMap<usize, Vec<Name>>,
    groups: Vec<String>,
}

impl<'a> Tree<'a> {
    pub fn of(model: &'a Model, title: &str) -> Result<Self> {
        let (structure, mut names) = (&model.structure, Names::default());
        let (title, (written, gates, events, members, groups)) = (Names::default().fresh(title), Default::default());
        // Components keep their own names, whichever block comes first.
        let reserved = model.parts.iter().map(|part| Some(names.fresh(&part.name))).collect();
        let mut tree = Self {
            model,
            graph: &structure.graph,
            names,
            reserved,
            title,
            written,
            sets: 0,
            gates,
            events,
            members,
            groups,
        };
        let is_like = |group: &CcfGroup| {
            group.members.iter().all(|member| {
                member.exponent == 1.0
                    && tree.value(member.component, 1.0) == tree.value(group.members[0].component, 1.0)
            })
        };
        // The format's groups have one distribution. Unlike members are written out as their events.
        let groups = if structure.graph.groups.iter().all(is_like) { &structure.graph.groups[..] } else { &[] };
        if !groups.is_empty() {
            tree.graph = structure.logic();
            tree.members =
                groups.iter().flat_map(|group| &group.members).map(|member| (member.component, Vec::new())).collect();
        }
        let top = tree.reference(tree.graph.root, 0)?;
        if !top.starts_with("<gate") {
            tree.gate("System", top);
        }
        groups.iter().for_each(|group| tree.group(group));
        Ok(tree)
    }

    fn chance(&self, component: usize, exponent: f64) -> f64 {
        let chance = self.model.parts[component].estimate();
        if exponent == 1.0 { chance } else { unreliability(exponent * hazard(chance)) }
    }

    fn value(&self, component: usize, exponent: f64) -> String {
        match rate(&*self.model.parts[component].evidence) {
            Some(rate) => format!("<exponential>{}<system-mission-time/></exponential>", float(exponent * rate)),
            None => float(self.chance(component, exponent)),
        }
    }

    /// A component's first unit has its name, and the others a number after it.
    fn unit_name(&mut self, component: usize) -> Name {
        self.reserved[component].take().unwrap_or_else(|| self.names.fresh(&self.model.parts[component].name))
    }

    fn event(&mut self, name: Name, value: &str) -> String {
        let (attributes, id) = (name.attributes(), name.id);
        self.events.push(format!("<define-basic-event name=\"{id}\">{attributes}{value}</define-basic-event>"));
        event_reference(&id)
    }

    fn unit(&mut self, component: usize, exponent: f64) -> String {
        let name = self.unit_name(component);
        let Some(units) = self.members.get_mut(&component) else {
            return self.event(name, &self.value(component, exponent));
        };
        let reference = event_reference(&name.id);
        units.push(name);
        reference
    }

    fn cause(&mut self, group: &CcfGroup, cause: Cause) -> String {
        let chances: Vec<f64> =
            group.members.iter().map(|member| self.chance(member.component, member.exponent)).collect();
        let name = match cause {
            Cause::Alone(member) => self.unit_name(group.members[member].component),
            Cause::Common(size) => self.names.fresh(&format!("common_cause_of_{size}")),
        };
        self.event(name, &float(chance_of_cause(group, cause, &chances)))
    }

    fn group(&mut self, group: &CcfGroup) {
        for &CcfMember { component, .. } in &group.members {
            if self.members[&component].is_empty() {
                self.unit(component, 1.0);
            }
        }
        let units = || group.members.iter().flat_map(|member| &self.members[&member.component]);
        let members: String = units().map(|unit| event_reference(&unit.id)).collect();
        // A member can have no attributes, so its group keeps its name.
        let keys: Vec<String> = units().map(|unit| format!("{OWN_NAME}-{}", unit.id)).collect();
        let names = attributes(
            &keys.iter().zip(units()).map(|(key, unit)| (key.as_str(), unit.own.as_deref())).collect::<Vec<_>>(),
        );
        let factor = |(level, &value): (usize, &f64)| format!("<factor level=\"{level}\">{}</factor>", float(value));
        let (model, factors) = match &group.alpha {
            Some(alpha) => {
                ("alpha-factor", format!("<factors>{}</factors>", (1..).zip(alpha).map(factor).collect::<String>()))
            }
            None => ("beta-factor", factor((group.shares.len() - 1, &group.common_share))),
        };
        let first = group.members[0].component;
        let (id, value) =
            (self.names.fresh(&format!("{}_group", self.model.parts[first].name)).id, self.value(first, 1.0));
        self.groups.push(format!(
            "<define-CCF-group name=\"{id}\" model=\"{model}\">{names}<members>{members}</members><distribution>{value}</distribution>{factors}</define-CCF-group>"
        ));
    }

    fn gate(&mut self, wanted: &str, formula: String) -> String {
        let name = self.names.fresh(wanted);
        let (attributes, id) = (name.attributes(), name.id);
        self.gates.push(format!("<define-gate name=\"{id}\">{attributes}{formula}</define-gate>"));
        format!("<gate name=\"{id}\"/>")
    }

    /// Fails when `least` of the inputs have. Readers refuse a gate of one input, or with one input twice.
    fn at_least(&mut self, name: Option<&str>, least: usize, mut inputs: Vec<String>) -> String {
        let (count, mut seen) = (inputs.len(), std::collections::HashSet::new());
        for input in inputs.iter_mut().filter(|input| !seen.insert((*input).clone())) {
            *input = self.gate("again", input.clone());
        }
        let formula = match inputs.concat() {
            only if count == 1 && name.is_none() => return only,
            only if count == 1 => only,
            inputs if least == 1 => format!("<or>{inputs}</or>"),
            inputs if least == count => format!("<and>{inputs}</and>"),
            inputs => format!("<atleast min=\"{least}\">{inputs}</atleast>"),
        };
        self.gate(name.unwrap_or(&format!("G{}", self.gates.len() + 1)), formula)
    }

    /// One gate for each path from `in` to `out`, which fails with any of its edges.
    fn paths(&mut self, arcs: &[(usize, usize, usize)], edges: &[String], position: usize) -> Result<Vec<String>> {
        let (mut waiting, mut paths) = (vec![(vec![SOURCE], Vec::new())], Vec::new());
        for _ in 0..MOST_PATH_STEPS {
            let Some((junctions, taken)) = waiting.pop() else { return Ok(paths) };
            if junctions.last() == Some(&SINK) {
                paths.push(self.at_least(None, 1, taken));
                continue;
            }
            let onward = arcs.iter().filter(|(from, to, _)| junctions.last() == Some(from) && !junctions.contains(to));
            waiting.extend(
                onward.map(|&(_, to, edge)| {
                    ([&junctions[..], &[to]].concat(), [&taken[..], &edges[edge..=edge]].concat())
                }),
            );
        }
        Err(refusal("a network with so many paths", position))
    }

    /// `set` numbers the copy that the node is in.
    fn reference(&mut self, id: NodeId, set: usize) -> Result<String> {
        if let Some(known) = self.written.get(&(id, set)) {
            return Ok(known.clone());
        }
        let (graph, node) = (self.graph, &self.graph.nodes[id]);
        let unit = node.inputs.first().and_then(|input| graph.component(input.node));
        let reference = match (&node.gate, unit) {
            (&Gate::Unit(component), _) => self.unit(component, 1.0),
            (&Gate::Power(exponent), Some(component)) => self.unit(component, exponent),
            (&Gate::Cause { group, cause }, _) => self.cause(&graph.groups[group], cause),
            (Gate::Mix(_), _) => return Err(refusal("a fleet", node.position)),
            (&Gate::Power(exponent), None) if exponent.fract() != 0.0 => {
                return Err(refusal("a block with an exponent that is not whole", node.position));
            }
            (gate, _) => {
                let mut inputs = Vec::new();
                for input in &node.inputs {
                    let copies = if let Gate::Power(exponent) = gate { *exponent } else { input.copies };
                    for _ in 0..copies as usize {
                        self.sets += 1;
                        inputs.push(self.reference(input.node, if copies > 1.0 { self.sets } else { set })?);
                    }
                }
                if let Gate::Network(arcs) = gate {
                    inputs = self.paths(arcs, &inputs, node.position)?;
                }
                let least = match gate {
                    Gate::AtLeast(need) => inputs.len() + 1 - *need as usize,
                    Gate::Parallel | Gate::Network(_) => inputs.len(),
                    _ => 1,
                };
                self.at_least(
                    graph.names.get(&id).map(String::as_str).or((id == graph.root).then_some("System")),
                    least,
                    inputs,
                )
            }
        };
        if self.events.len() + self.members.values().map(Vec::len).sum::<usize>() > limits::COMPONENTS {
            return Err(refusal(&format!("over {} units and still be read back", limits::COMPONENTS), node.position));
        }
        self.written.insert((id, set), reference.clone());
        Ok(reference)
    }
}

impl std::fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(f, "  <define-fault-tree name=\"{}\">{}", self.title.id, self.title.attributes())?;
        self.gates
            .iter()
            .rev()
            .chain(&self.groups)
            .chain(&self.events)
            .try_for_each(|line| writeln!(f, "    {line}"))?;
        writeln!(f, "  </define-fault-tree>")
    }
}
