//! The definitions in an Open-PSA file, and how a name finds its own among them.

use super::xml::{allow, body, content, error, name, tag};
use crate::error::{Result, quote};
use roxmltree::Node;
use std::collections::HashMap;

/// These belong to event trees and libraries, which a fault tree's top event does not depend on.
const BESIDE_THE_TREE: [&str; 8] = [
    "define-event-tree",
    "define-initiating-event",
    "define-initiating-event-group",
    "define-consequence",
    "define-consequence-group",
    "define-rule",
    "define-extern-library",
    "define-extern-function",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Gate,
    BasicEvent,
    HouseEvent,
    Parameter,
}

pub struct Definition<'a> {
    pub sort: Sort,
    pub node: Node<'a, 'a>,
    /// The names of the fault tree and the components round it.
    pub scope: Vec<&'a str>,
    /// As short as it can be and still be its own.
    pub name: String,
}

pub struct Phase<'a> {
    pub name: String,
    pub fraction: f64,
    /// The value or formula that it gives each definition that it changes.
    pub changes: HashMap<usize, Node<'a, 'a>>,
    pub alignment: usize,
}

#[derive(Default)]
pub struct Model<'a> {
    /// In the file's order.
    pub definitions: Vec<Definition<'a>>,
    /// By full path, and public ones by name too. Parameters have names of their own.
    places: HashMap<(bool, String), usize>,
    /// By bare name, where only one has it.
    by_name: HashMap<(bool, &'a str), Option<usize>>,
    pub phases: Vec<Phase<'a>>,
    /// The kinds of element that were passed over.
    pub passed_over: Vec<&'a str>,
}

impl<'a> Model<'a> {
    pub fn new(root: Node<'a, 'a>) -> Result<Self> {
        let (mut model, mut alignments) = (Self::default(), Vec::new());
        let outermost: Vec<Node> = if tag(root).starts_with("define-") { vec![root] } else { content(root).collect() };
        // Each element with its scope, and whether that scope is private.
        let mut pending: Vec<(Node, Vec<&str>, bool)> =
            outermost.into_iter().rev().map(|node| (node, Vec::new(), false)).collect();
        while let Some((node, mut scope, is_in_private)) = pending.pop() {
            let is_private = match node.attribute("role") {
                None => is_in_private,
                Some(role @ ("private" | "public")) => role == "private",
                Some(other) => {
                    return Err(error(
                        "unknown-value",
                        node,
                        format!("the role {} is not known. Use private or public.", quote(other)),
                    ));
                }
            };
            match tag(node) {
                "define-gate" => model.define(Sort::Gate, node, scope, is_private)?,
                "define-basic-event" => model.define(Sort::BasicEvent, node, scope, is_private)?,
                "define-house-event" => model.define(Sort::HouseEvent, node, scope, is_private)?,
                "define-parameter" => model.define(Sort::Parameter, node, scope, is_private)?,
                "define-fault-tree" | "define-component" | "model-data" => {
                    allow(node, &["name", "role"])?;
                    scope.extend(node.attribute("name").filter(|_| tag(node) != "model-data"));
                    let inner: Vec<Node> = content(node).collect();
                    pending.extend(inner.into_iter().rev().map(|child| (child, scope.clone(), is_private)));
                }
                "define-alignment" => alignments.push(node),
                kind if BESIDE_THE_TREE.contains(&kind) => {
                    model.passed_over.extend(Some(kind).filter(|kind| !model.passed_over.contains(kind)))
                }
                kind @ ("define-CCF-group" | "define-substitution" | "include") => {
                    return Err(error(
                        "unsupported-gate",
                        node,
                        format!("<{kind}> would change the result and is not supported. Write it out as gates."),
                    ));
                }
                kind => {
                    return Err(error(
                        "unsupported-element",
                        node,
                        format!("<{kind}> is not part of an Open-PSA fault tree. Remove it, or export the file again."),
                    ));
                }
            }
        }
        model.shorten_names();
        for (index, &alignment) in alignments.iter().enumerate() {
            model.read_phases(alignment, index, alignments.len() > 1)?;
        }
        Ok(model)
    }

    fn define(&mut self, sort: Sort, node: Node<'a, 'a>, scope: Vec<&'a str>, is_private: bool) -> Result<()> {
        allow(node, if sort == Sort::Parameter { &["name", "role", "unit"] } else { &["name", "role"] })?;
        let (own, place, is_parameter) = (name(node)?, self.definitions.len(), sort == Sort::Parameter);
        let path = [&scope[..], &[own]].concat().join(".");
        for key in [path.clone()].into_iter().chain((!is_private && !scope.is_empty()).then(|| own.to_string())) {
            if self.places.insert((is_parameter, key), place).is_some() {
                return Err(error("duplicate-name", node, format!("{} is defined twice. Rename one.", quote(own))));
            }
        }
        self.by_name.entry((is_parameter, own)).and_modify(|only| *only = None).or_insert(Some(place));
        self.definitions.push(Definition { sort, node, scope, name: if is_private { path } else { own.into() } });
        Ok(())
    }

    /// A private name keeps its components' names only if it must, and its tree's name only if it still must.
    fn shorten_names(&mut self) {
        let without_tree = |definition: &Definition| {
            let inner = definition.name.strip_prefix(definition.scope.first()?)?.strip_prefix('.')?;
            Some(inner.to_string())
        };
        let mut uses = HashMap::<String, usize>::new();
        self.definitions
            .iter()
            .for_each(|each| *uses.entry(without_tree(each).unwrap_or(each.name.clone())).or_default() += 1);
        for definition in &mut self.definitions {
            let own = name(definition.node).unwrap_or_default();
            if self.by_name[&(definition.sort == Sort::Parameter, own)].is_some() {
                definition.name = own.into();
            } else if let Some(shorter) = without_tree(definition).filter(|shorter| uses[shorter] == 1) {
                definition.name = shorter;
            }
        }
    }

    /// What a reference inside `scope` names: the nearest definition, from that scope outwards.
    pub fn resolve(&self, reference: Node<'a, 'a>, scope: &[&str], is_parameter: bool) -> Result<usize> {
        let wanted = name(reference)?;
        let within =
            |depth: usize| self.places.get(&(is_parameter, [&scope[..depth], &[wanted]].concat().join("."))).copied();
        let found = (0..=scope.len()).rev().find_map(within).or_else(|| *self.by_name.get(&(is_parameter, wanted))?);
        let remedy = if is_parameter { "Define it." } else { "Define it, with a probability if it is an event." };
        found.ok_or_else(|| {
            error("unknown-name", reference, format!("{} is used but never defined. {remedy}", quote(wanted)))
        })
    }

    fn read_phases(&mut self, alignment: Node<'a, 'a>, index: usize, is_one_of_several: bool) -> Result<()> {
        allow(alignment, &["name"])?;
        for node in content(alignment) {
            if tag(node) != "define-phase" {
                return Err(error(
                    "unsupported-element",
                    node,
                    format!("<{}> cannot stand in an alignment. Remove it.", tag(node)),
                ));
            }
            allow(node, &["name", "time-fraction"])?;
            let fraction = node
                .attribute("time-fraction")
                .and_then(|text| text.trim().parse().ok())
                .filter(|share: &f64| *share > 0.0 && *share <= 1.0);
            let fraction = fraction.ok_or_else(|| {
                error("out-of-range", node, "a phase needs a `time-fraction` above 0 and up to 1. Give it one.".into())
            })?;
            let mut changes = HashMap::new();
            for instruction in content(node) {
                let kind = tag(instruction);
                let (true, Some(value)) = (
                    ["set-house-event", "set-basic-event", "set-parameter", "set-gate"].contains(&kind),
                    body(instruction)?,
                ) else {
                    return Err(error(
                        "unsupported-element",
                        instruction,
                        format!("<{kind}> is not supported in a phase. Set a house event to a constant instead."),
                    ));
                };
                allow(instruction, &["name", "direction"])?;
                changes.insert(self.resolve(instruction, &[], kind == "set-parameter")?, value);
            }
            let name =
                if is_one_of_several { format!("{}.{}", name(alignment)?, name(node)?) } else { name(node)?.into() };
            self.phases.push(Phase { name, fraction, changes, alignment: index });
        }
        Ok(())
    }

    /// The definition's formula or value, in this phase.
    pub fn body(&self, place: usize, phase: Option<&Phase<'a>>) -> Result<Option<Node<'a, 'a>>> {
        match phase.and_then(|phase| phase.changes.get(&place)) {
            Some(&changed) => Ok(Some(changed)),
            None => body(self.definitions[place].node),
        }
    }
}
