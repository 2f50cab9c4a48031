//! The components that a common cause would be expected to strike together, for a study that names none.

use super::graph::{Gate, Graph, NodeId};
use super::system::Structure;
use std::collections::BTreeSet;

fn components(graph: &Graph, node: NodeId) -> BTreeSet<usize> {
    graph.under(node).into_iter().filter_map(|node| graph.component(node)).collect()
}

/// Each outermost redundant block is one set. Where it is only copies of one train, each component is a set of its own.
/// Sets that share a component are joined. There are none if the system has no redundancy.
pub fn redundant_sets(structure: &Structure) -> Vec<Vec<usize>> {
    let graph = structure.logic();
    let (mut waiting, mut seen, mut sets) = (vec![graph.root], BTreeSet::new(), Vec::<BTreeSet<usize>>::new());
    while let Some(id) = waiting.pop() {
        let node = &graph.nodes[id];
        let mut held = match node.gate {
            Gate::Parallel | Gate::AtLeast(_) | Gate::Network(_)
                if node.inputs.iter().map(|input| input.copies).sum::<f64>() > 1.0 =>
            {
                components(graph, id)
            }
            _ => {
                waiting.extend(node.inputs.iter().rev().map(|input| input.node).filter(|&input| seen.insert(input)));
                continue;
            }
        };
        let count = held.len();
        held.retain(|&component| !structure.demands[component].is_switch);
        let found = match node.inputs[..] {
            // The branch of a skeleton that stands for a switch.
            _ if held.len() < count
                && node
                    .inputs
                    .iter()
                    .any(|input| graph.component(input.node).is_some_and(|at| !held.contains(&at))) =>
            {
                continue;
            }
            [_] => held.into_iter().map(|component| BTreeSet::from([component])).collect(),
            _ => vec![held],
        };
        for set in found {
            let (joined, apart): (Vec<_>, _) = sets.into_iter().partition(|other| !other.is_disjoint(&set));
            sets = apart;
            sets.push(joined.into_iter().flatten().chain(set).collect());
        }
    }
    sets.into_iter().map(Vec::from_iter).collect()
}
