//! A fault tree in the Open-PSA Model Exchange Format becomes a study. Gates describe failure and blocks describe
//! success, so `or` is a series, `and` is a parallel block, and at least m of n failing is n − m + 1 of n working.

use super::{check_size, decode};
use crate::error::{Error, Result, list, quote};
use crate::limits;
use crate::numeric::sort::Arrange;
use crate::structure::{Structure, written};
use crate::study::{Component, Data, Mission, Study};
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::{BTreeMap, HashSet};

const NOTES: [&str; 2] = ["label", "attributes"];

fn error(code: &str, node: Node, message: String) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    Error::new(code, format!("line {line}"), format!("Line {line}: {message}"))
}

fn content<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(|child| child.is_element() && !NOTES.contains(&child.tag_name().name()))
}

fn name<'a>(node: Node<'a, 'a>) -> Result<&'a str> {
    node.attribute("name")
        .ok_or_else(|| error("missing-value", node, format!("<{}> has no name. Give it one.", node.tag_name().name())))
}

/// The parser recurses, so nesting is checked on the text first.
fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1).map(|rest| rest.split('>').next().unwrap_or_default()) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > limits::NESTING + 10 {
            return Err(Error::new("limit", "", "The XML is nested more than 200 deep. Flatten the tree."));
        }
    }
    Ok(())
}

/// Reads a fault tree with and, or and at-least gates. Its basic events become `known` components.
pub fn read_open_psa(bytes: &[u8]) -> Result<Study> {
    check_size(bytes.len())?;
    let (text, _) = decode(bytes, None)?;
    if text.contains("<!ENTITY") {
        return Err(Error::new(
            "limit",
            "",
            "The file defines XML entities, which can expand without limit. Remove its DOCTYPE.",
        ));
    }
    check_nesting(&text)?;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: 10 * limits::BLOCKS as u32, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options).map_err(|cause| {
        Error::new(
            "unreadable-file",
            format!("line {}", cause.pos().row),
            format!("The file is not valid XML: {cause}. Export it again."),
        )
    })?;
    let mut tree = Tree::default();
    for node in document.descendants().filter(Node::is_element) {
        let definitions = match node.tag_name().name() {
            "define-gate" => &mut tree.gates,
            "define-basic-event" | "define-house-event" => &mut tree.events,
            "define-parameter" => &mut tree.parameters,
            kind @ ("define-CCF-group" | "define-substitution" | "include") => {
                return Err(error(
                    "unsupported-gate",
                    node,
                    format!("<{kind}> would change the result and is not supported. Write it out as gates."),
                ));
            }
            _ => continue,
        };
        if definitions.insert(name(node)?, node).is_some() {
            return Err(error("duplicate-name", node, format!("{} is defined twice. Rename one.", quote(name(node)?))));
        }
    }
    let title = document
        .descendants()
        .find(|node| node.has_tag_name("define-fault-tree"))
        .and_then(|node| node.attribute("name"));
    Ok(Study { title: title.map(String::from), ..tree.study()? })
}

#[derive(Default)]
struct Tree<'a> {
    gates: BTreeMap<&'a str, Node<'a, 'a>>,
    events: BTreeMap<&'a str, Node<'a, 'a>>,
    parameters: BTreeMap<&'a str, Node<'a, 'a>>,
    referenced: HashSet<&'a str>,
}

impl<'a> Tree<'a> {
    fn study(mut self) -> Result<Study> {
        let mut gates: Vec<(&str, Node)> = self.gates.clone().into_iter().collect();
        gates.arrange_by(|(_, node)| node.range().start as f64);
        let mut system = String::new();
        for &(name, gate) in &gates {
            let [formula] = content(gate).collect::<Vec<_>>()[..] else {
                return Err(error("syntax", gate, format!("the gate {} must hold exactly one formula.", quote(name))));
            };
            system += &format!("{} = {};\n", written(name), self.formula(formula, name)?);
        }
        match gates.iter().map(|gate| gate.0).filter(|name| !self.referenced.contains(name)).collect::<Vec<_>>()[..] {
            [top] => system += &written(top),
            [] if gates.is_empty() => {
                return Err(Error::new("no-data", "", "The file defines no gates. Choose an Open-PSA fault tree."));
            }
            [] => {
                return Err(Error::new(
                    "cycle",
                    "",
                    "Every gate is an input of another, so the gates form a loop. Break it.",
                ));
            }
            ref tops => {
                return Err(Error::new(
                    "ambiguous",
                    "",
                    format!("There are several top gates: {}. Keep one in the file.", list(tops.iter().copied())),
                ));
            }
        }
        let mut events: Vec<(&str, Node)> = self
            .events
            .iter()
            .filter(|event| self.referenced.contains(event.0))
            .map(|(&name, &node)| (name, node))
            .collect();
        events.arrange_by(|(_, node)| node.range().start as f64);
        let names: Vec<&str> = events.iter().map(|event| event.0).collect();
        crate::study::check_names(&names)?;
        Structure::new(Some(&system), &names)?;
        let components = events
            .iter()
            .map(|&(name, node)| Ok(Component { name: name.into(), data: self.event(node)?, repair: None }));
        let components: Vec<Component> = components.collect::<Result<_>>()?;
        // The format's default mission is a year in hours.
        let has_rates = components.iter().any(|component| matches!(component.data, Data::Known { rate: Some(_), .. }));
        let mission = has_rates.then(|| Mission { time: 8_760.0, unit: Some("h".into()) });
        Ok(Study { version: Some(1.0), mission, system: Some(system), components, ..Study::default() })
    }

    fn formula(&mut self, node: Node<'a, 'a>, gate: &str) -> Result<String> {
        let kind = node.tag_name().name();
        if ["gate", "basic-event", "house-event", "event"].contains(&kind) {
            let target = name(node)?;
            if !self.gates.contains_key(target) && !self.events.contains_key(target) {
                return Err(error(
                    "unknown-name",
                    node,
                    format!(
                        "{} is used but never defined. Define it, with a probability if it is an event.",
                        quote(target)
                    ),
                ));
            }
            self.referenced.insert(target);
            return Ok(written(target));
        } else if !["and", "or", "atleast"].contains(&kind) {
            let remedy = "Only and, or and atleast gates can be read; rewrite the tree with those.";
            return Err(error("unsupported-gate", node, format!("the gate {} uses <{kind}>. {remedy}", quote(gate))));
        }
        let inputs = content(node).map(|input| self.formula(input, gate)).collect::<Result<Vec<String>>>()?;
        let least = node
            .attribute("min")
            .and_then(|least| least.trim().parse::<usize>().ok())
            .filter(|least| (1..=inputs.len()).contains(least));
        match (kind, least) {
            _ if inputs.is_empty() => {
                Err(error("syntax", node, format!("the gate {} has no inputs. Add some.", quote(gate))))
            }
            ("or", _) => Ok(format!("series({})", inputs.join(", "))),
            ("and", _) => Ok(format!("parallel({})", inputs.join(", "))),
            (_, Some(least)) => Ok(format!("kofn({}, {})", inputs.len() - least + 1, inputs.join(", "))),
            (_, None) => Err(error(
                "out-of-range",
                node,
                format!("the gate {} needs a `min` from 1 to its number of inputs.", quote(gate)),
            )),
        }
    }

    /// A constant, looked up through any parameters.
    fn constant(&self, mut node: Node<'a, 'a>) -> Option<f64> {
        for _ in 0..limits::NESTING {
            match (node.tag_name().name(), node.attribute("value").map(str::trim)) {
                ("parameter", _) => node = content(*self.parameters.get(node.attribute("name")?)?).next()?,
                ("constant" | "bool", value) => return Some(f64::from(value? == "true")),
                ("float" | "int", value) => {
                    return value?.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
                }
                _ => return None,
            }
        }
        None
    }

    fn event(&self, event: Node<'a, 'a>) -> Result<Data> {
        let known = |unreliability: Option<f64>, rate| {
            // A reliability is what users expect to see, where it keeps the digits.
            let reliability = unreliability
                .filter(|&chance| chance >= 1e-6)
                .map(|chance| crate::error::significant(1.0 - chance, 15));
            Data::Known { reliability, unreliability: unreliability.filter(|_| reliability.is_none()), rate }
        };
        let value = content(event).next().and_then(|expression| match content(expression).collect::<Vec<_>>()[..] {
            [rate, time] if expression.has_tag_name("exponential") => {
                let rate = self.constant(rate)?;
                let over_time = || Some(known(Some(crate::evidence::unreliability(rate * self.constant(time)?)), None));
                if time.has_tag_name("system-mission-time") { Some(known(None, Some(rate))) } else { over_time() }
            }
            _ => self.constant(expression).filter(|&chance| chance <= 1.0).map(|chance| known(Some(chance), None)),
        });
        let message =
            format!("the event {} needs a probability from 0 to 1, as <float> or <exponential>.", quote(name(event)?));
        value.ok_or_else(|| error("missing-value", event, message))
    }
}
