//! Gates become blocks. Gates describe failure and blocks describe success, so `or` is a series, `and` is a parallel
//! block, and at least m of n failing is n − m + 1 of n working.

use super::expression::constant;
use super::model::{Model, Phase, Sort};
use super::xml::{allow, allow_leaf, content, error, tag};
use crate::error::{Error, Result, list, quote};
use crate::import::question::{ask, question};
use crate::structure::written;
use roxmltree::Node;
use std::collections::{BTreeMap, BTreeSet};

const REFERENCES: [&str; 4] = ["gate", "basic-event", "house-event", "event"];
/// No more top gates than this are offered as choices. The option takes any gate.
const MOST_OFFERED: usize = 100;

/// The gate that the caller names, or the only one that is no other's input. Also gives how many tops are left out.
pub fn top(model: &Model, chosen: Option<&str>) -> Result<(usize, usize)> {
    let gates = || (0..model.definitions.len()).filter(|&place| model.definitions[place].sort == Sort::Gate);
    let inputs = gates().flat_map(|gate| {
        let definition = &model.definitions[gate];
        let references = definition.node.descendants().filter(|node| REFERENCES.contains(&tag(*node)));
        references.filter_map(|reference| model.resolve(reference, &definition.scope, false).ok())
    });
    let inputs: BTreeSet<usize> = inputs.collect();
    let tops: Vec<usize> = gates().filter(|gate| !inputs.contains(gate)).collect();
    let names = || tops.iter().map(|&top| model.definitions[top].name.as_str());
    match (chosen, &tops[..]) {
        _ if gates().next().is_none() => {
            Err(Error::new("no-data", "", "The file defines no gates. Choose an Open-PSA fault tree."))
        }
        (Some(wanted), _) => {
            let unknown = || {
                Error::new(
                    "unknown-name",
                    "top",
                    format!("There is no gate {}. Use one such as {}.", quote(wanted), list(names())),
                )
            };
            let gate = gates().find(|&gate| model.definitions[gate].name == wanted.trim()).ok_or_else(unknown)?;
            Ok((gate, tops.iter().filter(|&&top| top != gate).count()))
        }
        (None, &[only]) => Ok((only, 0)),
        (None, []) => {
            Err(Error::new("cycle", "", "Every gate is an input of another, so the gates form a loop. Break it."))
        }
        (None, _) => {
            let prompt = format!("There are several top gates: {}. Which is the system's?", list(names()));
            Err(ask(question("top", prompt, names().take(MOST_OFFERED).map(|name| (name, name)))))
        }
    }
}

/// The part of a model that one top gate depends on, in one phase.
pub struct Tree<'a> {
    model: &'a Model<'a>,
    phase: Option<&'a Phase<'a>>,
    /// Whether other phases stand beside it in the study, so that what differs between them needs names of its own.
    is_one_of_several: bool,
    /// Each gate's block, in the file's order.
    pub blocks: BTreeMap<usize, String>,
    pub events: BTreeSet<usize>,
    /// Inputs that are always true or always false, by name.
    pub constants: BTreeMap<String, bool>,
    pending: Vec<usize>,
}

impl<'a> Tree<'a> {
    pub fn new(
        model: &'a Model<'a>,
        top: usize,
        phase: Option<&'a Phase<'a>>,
        is_one_of_several: bool,
    ) -> Result<Self> {
        let (blocks, events, constants) = Default::default();
        let mut tree = Self { model, phase, is_one_of_several, blocks, events, constants, pending: vec![top] };
        while let Some(gate) = tree.pending.pop() {
            if !tree.blocks.contains_key(&gate) {
                let definition = &model.definitions[gate];
                let empty = || {
                    error(
                        "syntax",
                        definition.node,
                        format!("the gate {} must hold exactly one formula.", quote(&definition.name)),
                    )
                };
                let block = tree.formula(model.body(gate, phase)?.ok_or_else(empty)?, gate)?;
                tree.blocks.insert(gate, block);
            }
        }
        Ok(tree)
    }

    pub fn name(&self, place: usize) -> String {
        let definition = &self.model.definitions[place];
        match self.phase.filter(|phase| {
            self.is_one_of_several && (definition.sort == Sort::Gate || phase.changes.contains_key(&place))
        }) {
            Some(phase) => format!("{} ({})", definition.name, phase.name),
            None => definition.name.clone(),
        }
    }

    /// The name and value of a constant, a house event, or the negation of either.
    fn fixed(&self, node: Node<'a, 'a>, gate: usize) -> Result<Option<(String, bool)>> {
        Ok(match (tag(node), &content(node).collect::<Vec<_>>()[..]) {
            ("constant" | "bool", _) => {
                Some(if constant(node)? == 0.0 { ("never".into(), false) } else { ("always".into(), true) })
            }
            ("not", &[inner]) => self.fixed(inner, gate)?.map(|(name, value)| (format!("not {name}"), !value)),
            (kind, _) if REFERENCES.contains(&kind) => {
                let place = self.model.resolve(node, &self.model.definitions[gate].scope, false)?;
                let value = || self.model.body(place, self.phase)?.map_or(Ok(0.0), constant);
                if self.model.definitions[place].sort == Sort::HouseEvent {
                    Some((self.name(place), value()? != 0.0))
                } else {
                    None
                }
            }
            _ => None,
        })
    }

    fn formula(&mut self, node: Node<'a, 'a>, gate: usize) -> Result<String> {
        let (kind, definition) = (tag(node), &self.model.definitions[gate]);
        let name = quote(&definition.name);
        if REFERENCES.contains(&kind) {
            allow_leaf(node, &["name", "type"])?;
            let place = self.model.resolve(node, &definition.scope, false)?;
            if self.model.definitions[place].sort == Sort::Gate {
                self.pending.push(place)
            } else {
                self.events.extend([place])
            }
            return Ok(written(&self.name(place)));
        } else if let Some((fixed, value)) = self.fixed(node, gate)? {
            let fixed = format!("({fixed})");
            self.constants.insert(fixed.clone(), value);
            return Ok(written(&fixed));
        }
        let count = content(node).count();
        let limit = |key: &str| node.attribute(key).and_then(|number| number.trim().parse::<usize>().ok());
        match kind {
            "and" | "or" => allow(node, &[])?,
            "atleast" => allow(node, &["min"])?,
            "cardinality" if limit("max").is_some_and(|most| most >= count) => allow(node, &["min", "max"])?,
            _ => {
                let remedy = "Only and, or and atleast gates can be read; rewrite the tree with those.";
                return Err(error("unsupported-gate", node, format!("the gate {name} uses <{kind}>. {remedy}")));
            }
        }
        let inputs = content(node).map(|input| self.formula(input, gate)).collect::<Result<Vec<String>>>()?.join(", ");
        match (kind, limit("min").filter(|least| (1..=count).contains(least))) {
            _ if count == 0 => Err(error("syntax", node, format!("the gate {name} has no inputs. Add some."))),
            ("or", _) => Ok(format!("series({inputs})")),
            ("and", _) => Ok(format!("parallel({inputs})")),
            (_, Some(least)) => Ok(format!("kofn({}, {inputs})", count - least + 1)),
            (_, None) => Err(error(
                "out-of-range",
                node,
                format!("the gate {name} needs a `min` from 1 to its number of inputs."),
            )),
        }
    }
}
