//! The definitions in an Open-PSA file, and how a name finds its own among them.

use super::xml::{OWN_NAME, allow, allow_leaf, attribute, body, content, error, name, tag};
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
    /// The `<distribution>` of its common-cause group.
    pub distribution: Option<Node<'a, 'a>>,
}

/// A common-cause group.
pub struct Group<'a> {
    pub node: Node<'a, 'a>,
    pub scope: Vec<&'a str>,
    /// Their places among the definitions.
    pub members: Vec<usize>,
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
    pub groups: Vec<Group<'a>>,
    /// The kinds of element that were passed over.
    pub passed_over: Vec<&'a str>,
}

/// The same for expressions that differ only in their spacing.
fn spelling(expression: Node) -> String {
    expression.document().input_text()[expression.range()].split_whitespace().collect()
}

/// Nothing is fetched, so a file that is included must have been given too. It is then read as any other.
fn check_included(node: Node, files: &[&str]) -> Result<()> {
    let bare = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or(path).trim().to_lowercase();
    let wanted = node.attribute("file").or(node.attribute("href")).unwrap_or_default();
    allow(node, &["file", "href", "xpointer"])?;
    // A file with no name may be any. If it is not this one, a name will be missing.
    if files.iter().any(|&file| bare(file) == bare(wanted) || file.is_empty() && files.len() > 1) {
        return Ok(());
    }
    Err(error(
        "missing-file",
        node,
        format!("<include> needs the file {}. Open all the model's files together.", quote(wanted)),
    ))
}

impl<'a> Model<'a> {
    /// `roots` are those of all the model's files, and `files` their names.
    pub fn new(roots: &[Node<'a, 'a>], files: &[&str]) -> Result<Self> {
        let (mut model, mut alignments, mut groups) = (Self::default(), Vec::new(), Vec::new());
        let inside =
            |&root: &Node<'a, 'a>| if tag(root).starts_with("define-") { vec![root] } else { content(root).collect() };
        let outermost: Vec<Node> = roots.iter().flat_map(inside).collect();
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
                "define-CCF-group" => groups.push((node, scope, is_private)),
                "include" => check_included(node, files)?,
                kind @ "define-substitution" => {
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
        for (node, scope, is_private) in groups {
            model.define_group(node, scope, is_private)?;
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
        self.definitions.push(Definition {
            sort,
            node,
            scope,
            name: if is_private { path } else { own.into() },
            distribution: None,
        });
        Ok(())
    }

    /// A member needs no other definition. If it has one, that must not give it another probability.
    fn define_group(&mut self, node: Node<'a, 'a>, scope: Vec<&'a str>, is_private: bool) -> Result<()> {
        allow(node, &["name", "model", "role"])?;
        let group = quote(name(node)?);
        let only = |kind: &str| match content(node).filter(|&child| tag(child) == kind).collect::<Vec<_>>()[..] {
            [only] => allow(only, &[]).map(|()| only),
            _ => Err(error("missing-value", node, format!("the group {group} needs exactly one <{kind}>."))),
        };
        if let Some(other) =
            content(node).find(|&child| !["members", "distribution", "factor", "factors"].contains(&tag(child)))
        {
            return Err(error(
                "unsupported-element",
                other,
                format!("<{}> cannot stand in a common-cause group. Remove it.", tag(other)),
            ));
        }
        let (distribution, mut members) = (only("distribution")?, Vec::new());
        for member in content(only("members")?) {
            allow_leaf(member, &["name"])?;
            let defined = self.find(name(member)?, &scope, false).filter(|_| !is_private);
            let place = defined.unwrap_or(self.definitions.len());
            if defined.is_none() {
                self.define(Sort::BasicEvent, member, scope.clone(), is_private)?;
            }
            let definition = &mut self.definitions[place];
            let (own, shared) = (body(definition.node)?.map(spelling), body(distribution)?.map(spelling));
            if definition.sort != Sort::BasicEvent
                || definition.distribution.is_some()
                || own.is_some() && own != shared
            {
                let message = format!(
                    "{} cannot be a member of the group {group}. A member is a basic event, in one group, with no other probability than the group's.",
                    quote(name(member)?)
                );
                return Err(error("conflict", member, message));
            }
            (definition.distribution, definition.scope) = (Some(distribution), scope.clone());
            members.push(place);
        }
        if members.len() < 2 {
            return Err(error(
                "missing-value",
                node,
                format!("the group {group} needs at least two members. Add them, or remove it."),
            ));
        }
        self.groups.push(Group { node, scope, members });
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
            let of_member = || attribute(definition.distribution?.parent()?, &format!("{OWN_NAME}-{own}"));
            definition.name =
                attribute(definition.node, OWN_NAME).or_else(of_member).unwrap_or(&definition.name).into();
        }
    }

    /// The nearest definition, from `scope` outwards.
    fn find(&self, wanted: &str, scope: &[&str], is_parameter: bool) -> Option<usize> {
        let within =
            |depth: usize| self.places.get(&(is_parameter, [&scope[..depth], &[wanted]].concat().join("."))).copied();
        (0..=scope.len()).rev().find_map(within)
    }

    /// What a reference inside `scope` names.
    pub fn resolve(&self, reference: Node<'a, 'a>, scope: &[&str], is_parameter: bool) -> Result<usize> {
        let wanted = name(reference)?;
        let found = self.find(wanted, scope, is_parameter).or_else(|| *self.by_name.get(&(is_parameter, wanted))?);
        let remedy = if is_parameter { "Define it" } else { "Define it, with a probability if it is an event" };
        found.ok_or_else(|| {
            error(
                "unknown-name",
                reference,
                format!(
                    "{} is used but never defined. {remedy}; or open all the model's files together.",
                    quote(wanted)
                ),
            )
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
                let place = self.resolve(instruction, &[], kind == "set-parameter")?;
                if self.definitions[place].distribution.is_some() {
                    let message =
                        "a phase cannot set one member of a common-cause group. Set a parameter of the group instead.";
                    return Err(error("conflict", instruction, message.into()));
                }
                changes.insert(place, value);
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
            None => body(self.definitions[place].distribution.unwrap_or(self.definitions[place].node)),
        }
    }
}
