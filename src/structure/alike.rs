//! Makes like branches into copies of one, so that a system's bound does not depend on how its trains were written.
//!
//! `parallel(series(a, b), series(1*a, 1*b))` is `parallel(2*series(a, b))`. Left apart, it has a cut set of both
//! components, and the default method would allow for one more failure of each.

use super::graph::{Gate, Graph, Input, NodeId};
use super::modules::Modules;
use std::collections::{HashMap, HashSet};

/// The same for blocks of the same parts, joined in the same way.
type Pattern = usize;

pub fn merge(graph: &mut Graph) {
    let mut components = HashSet::new();
    if graph.nodes.iter().any(|node| matches!(node.gate, Gate::Unit(component) if !components.insert(component))) {
        let (modules, root) = (Modules::of(graph), graph.root);
        Merger { graph, modules, patterns: HashMap::new(), done: HashMap::new() }.pattern(root);
    }
}

struct Merger<'a> {
    graph: &'a mut Graph,
    modules: Modules,
    /// By the gate, and each input's pattern with its copies.
    patterns: HashMap<(String, Vec<(Pattern, u64)>), Pattern>,
    done: HashMap<NodeId, Option<Pattern>>,
}

impl Merger<'_> {
    /// Merges all under the node. A block in which a unit repeats has no pattern.
    fn pattern(&mut self, id: NodeId) -> Option<Pattern> {
        if let Some(&known) = self.done.get(&id) {
            return known;
        }
        let (gate, mut inputs) = (self.graph.nodes[id].gate.clone(), Vec::<(Input, Option<Pattern>)>::new());
        let mut places = HashMap::new();
        for input in std::mem::take(&mut self.graph.nodes[id].inputs) {
            let pattern = self.pattern(input.node).filter(|_| self.modules.is_private(input.node));
            // Single units have the same cut sets either way.
            let is_train = !matches!(self.graph.nodes[input.node].gate, Gate::Unit(_));
            let mergeable = pattern.filter(|_| is_train && matches!(gate, Gate::Parallel | Gate::AtLeast(_)));
            match mergeable.map(|pattern| *places.entry(pattern).or_insert(inputs.len())) {
                Some(place) if place < inputs.len() => inputs[place].0.copies += input.copies,
                _ => inputs.push((input, pattern)),
            }
        }
        self.graph.nodes[id].inputs = inputs.iter().map(|(input, _)| *input).collect();
        let parts: Option<Vec<_>> =
            inputs.iter().map(|(input, pattern)| Some(((*pattern)?, input.copies.to_bits()))).collect();
        let pattern = parts.map(|mut parts| {
            if !matches!(gate, Gate::Mix(_) | Gate::Network(_)) {
                parts.sort();
            }
            let next = self.patterns.len();
            *self.patterns.entry((format!("{gate:?}"), parts)).or_insert(next)
        });
        self.done.insert(id, pattern);
        pattern
    }
}
