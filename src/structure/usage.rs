//! How much of each component a system holds, for the methods that need more than its reliability.

use super::graph::{Gate, Graph, NodeId};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

/// Past this many entries a fleet is treated as a general structure.
const FLEET_ENTRIES: usize = 2_000_000;

/// One series configuration of a fleet.
#[derive(Clone, Debug)]
pub struct Configuration {
    pub weight: f64,
    /// Each component with its copies times its usage.
    pub exponents: Vec<(usize, f64)>,
}

/// A multiplier for each physical unit.
type UnitCounts = BTreeMap<NodeId, f64>;
type Fleet = Vec<(f64, UnitCounts)>;

/// A unit that appears twice is still one unit.
fn merge(into: &mut UnitCounts, from: &UnitCounts, factor: f64) {
    for (&unit, &amount) in from {
        let held = into.entry(unit).or_default();
        *held = held.max(amount * factor);
    }
}

fn by_component(graph: &Graph, holding: &UnitCounts) -> Vec<(usize, f64)> {
    let mut totals = BTreeMap::<usize, f64>::new();
    for (&unit, amount) in holding {
        if let Gate::Unit(component) = graph.nodes[unit].gate {
            *totals.entry(component).or_default() += amount;
        }
    }
    totals.into_iter().collect()
}

pub fn fleet(graph: &Graph) -> Option<Vec<Configuration>> {
    let fleet = fleet_of(graph, graph.root, &mut HashMap::new(), &mut 0)?;
    Some(
        fleet
            .iter()
            .map(|(weight, holding)| Configuration { weight: *weight, exponents: by_component(graph, holding) })
            .collect(),
    )
}

fn fleet_of(
    graph: &Graph,
    id: NodeId,
    known: &mut HashMap<NodeId, Rc<Fleet>>,
    entries: &mut usize,
) -> Option<Rc<Fleet>> {
    if let Some(fleet) = known.get(&id) {
        // A mix met twice picks the same configuration both times, which a product of fleets would miss.
        return (fleet.len() == 1).then(|| fleet.clone());
    }
    let node = &graph.nodes[id];
    let mut fleet = vec![(1.0, UnitCounts::new())];
    match &node.gate {
        Gate::Unit(_) => fleet[0].1 = UnitCounts::from([(id, 1.0)]),
        Gate::Mix(weights) => {
            fleet.clear();
            for (weight, input) in weights.iter().zip(&node.inputs).filter(|(weight, _)| **weight > 0.0) {
                let part = fleet_of(graph, input.node, known, entries)?;
                fleet.extend(part.iter().map(|(share, holding)| (weight * share, holding.clone())));
            }
        }
        Gate::Series | Gate::Power(_) => {
            for input in &node.inputs {
                let factor = if let Gate::Power(exponent) = node.gate { exponent } else { input.copies };
                let part = fleet_of(graph, input.node, known, entries)?;
                *entries += fleet.len() * part.iter().map(|(_, holding)| holding.len()).sum::<usize>();
                if part.len() > 1 {
                    *entries += part.len() * fleet.iter().map(|(_, holding)| holding.len()).sum::<usize>();
                }
                if *entries > FLEET_ENTRIES || (part.len() > 1 && factor != 1.0) {
                    return None;
                } else if part.len() > 1 {
                    fleet = fleet.iter().flat_map(|configuration| vec![configuration.clone(); part.len()]).collect();
                }
                for ((weight, holding), (share, added)) in fleet.iter_mut().zip(part.iter().cycle()) {
                    *weight *= share;
                    merge(holding, added, factor);
                }
            }
        }
        _ => return None,
    }
    Some(known.entry(id).or_insert(Rc::new(fleet)).clone())
}

pub fn units(graph: &Graph, components: usize) -> Vec<f64> {
    let mut holding = UnitCounts::new();
    hold(graph, graph.root, 1.0, &mut HashSet::new(), &mut holding, &mut HashMap::new());
    let mut units = vec![0.0; components];
    for (component, amount) in by_component(graph, &holding) {
        units[component] = amount;
    }
    units
}

/// Adds the units under `id` to `holding`. `mixes` keeps each fleet's average, so that none is worked out twice.
fn hold(
    graph: &Graph,
    id: NodeId,
    factor: f64,
    seen: &mut HashSet<NodeId>,
    holding: &mut UnitCounts,
    mixes: &mut HashMap<NodeId, UnitCounts>,
) {
    if !seen.insert(id) {
        return;
    }
    let node = &graph.nodes[id];
    match &node.gate {
        Gate::Unit(_) => merge(holding, &UnitCounts::from([(id, 1.0)]), factor),
        Gate::Mix(weights) => {
            if !mixes.contains_key(&id) {
                let mut average = UnitCounts::new();
                for (weight, input) in weights.iter().zip(&node.inputs) {
                    let mut part = UnitCounts::new();
                    hold(graph, input.node, *weight, &mut HashSet::new(), &mut part, mixes);
                    part.into_iter().for_each(|(unit, amount)| *average.entry(unit).or_default() += amount);
                }
                mixes.insert(id, average);
            }
            merge(holding, &mixes[&id], factor);
        }
        gate => {
            let exponent = if let Gate::Power(exponent) = gate { *exponent } else { 1.0 };
            for input in &node.inputs {
                hold(graph, input.node, factor * exponent * input.copies, seen, holding, mixes);
            }
        }
    }
}

pub fn has_exponents(graph: &Graph) -> bool {
    graph.nodes.iter().any(|node| matches!(node.gate, Gate::Power(_)))
}

pub fn is_plain(graph: &Graph) -> bool {
    let mut seen = HashSet::new();
    graph.nodes.iter().all(|node| match node.gate {
        Gate::Unit(component) => seen.insert(component),
        Gate::Power(_) | Gate::Mix(_) => false,
        _ => node.inputs.iter().all(|input| input.copies == 1.0),
    })
}
