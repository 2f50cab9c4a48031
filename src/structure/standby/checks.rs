//! What a standby group must be, as it is written.

use crate::error::{Error, Result, quote};
use crate::limits;
use crate::structure::graph::{Gate, Graph, NodeId, Switch, Switching};
use crate::structure::lexer::{error_at, written};
use crate::structure::modules::Modules;
use crate::structure::outline::Term;
use std::collections::HashSet;

/// The options of a group of `total` units, whose switch may be a `component`.
pub fn switching(term: &Term, total: f64, component: Option<usize>) -> Result<Switching> {
    let options = term.standby.as_deref().cloned().unwrap_or_default();
    let (need, refusal) =
        (options.need.unwrap_or(1.0), |code, message: String| Err(error_at(code, term.start, message)));
    if total > limits::STANDBY_UNITS as f64 {
        return refusal(
            "limit",
            format!("A standby group can have at most {} units. Use fewer.", limits::STANDBY_UNITS),
        );
    } else if need > total {
        return refusal(
            "out-of-range",
            format!("{need} must run, but the group has only {total}. Lower `need`, or add units."),
        );
    }
    let spares = (total - need) as usize;
    let dormancies = match options.dormancy.as_deref().unwrap_or(&[0.0]) {
        &[for_all] => vec![for_all; spares],
        each if each.len() == spares => each.to_vec(),
        each => {
            let remedy = "Give one number for all, or one for each spare.";
            return refusal(
                "out-of-range",
                format!("There are {} dormancies, and {spares} units wait. {remedy}", each.len()),
            );
        }
    };
    let switch = component.map_or(Switch::Fails(1.0 - options.switch.unwrap_or(1.0)), Switch::Component);
    Ok(Switching { need: need as usize, switch, dormancies })
}

pub fn shared_switch(switch: &Term) -> Error {
    let message = format!(
        "{} is both a switch and a unit of the system, and one unit cannot be both. Where it is a unit, write 1*{} for a \
         separate one of the same kind.",
        quote(&switch.name),
        written(&switch.name)
    );
    error_at("shared-standby", switch.start, message)
}

/// A unit under this input of the group that can also be reached some other way.
fn shared_unit(graph: &Graph, standby: NodeId, place: usize) -> Option<usize> {
    let mut without = graph.clone();
    let input = without.nodes[standby].inputs.remove(place);
    let elsewhere: HashSet<NodeId> = without.under(graph.root).into_iter().collect();
    graph.under(input.node).into_iter().filter(|node| elsewhere.contains(node)).find_map(|node| graph.component(node))
}

/// A unit cannot wait in one place while it runs in another.
pub fn check_private(graph: &Graph, names: &[&str]) -> Result<()> {
    let modules = Modules::of(graph);
    for standby in graph.under(graph.root).into_iter().filter(|&id| matches!(graph.nodes[id].gate, Gate::Standby(_))) {
        let node = &graph.nodes[standby];
        let shared = node.inputs.iter().position(|input| !modules.is_private(input.node));
        if let Some(name) =
            shared.and_then(|place| shared_unit(graph, standby, place)).map(|component| names[component])
        {
            let message = format!(
                "{} is a unit of this standby group and is used in another place too, so it would have to wait and run at \
                 once. For a separate unit of the same kind, write 1*{}. If the units all depend on it, put it in series \
                 with the group.",
                quote(name),
                written(name)
            );
            return Err(error_at("shared-standby", node.position, message));
        }
    }
    Ok(())
}
