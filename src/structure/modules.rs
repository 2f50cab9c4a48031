//! Finds the blocks that share no unit with the rest, by Dutuit and Rauzy's visit times.

use super::graph::{Graph, Input, NodeId};

#[derive(Clone, Copy, Default)]
struct Visits {
    first: usize,
    /// When the first visit returned.
    left: usize,
    last: usize,
    count: usize,
    /// The earliest and latest visit to anything below.
    below: Option<(usize, usize)>,
}

pub struct Modules(Vec<Visits>);

impl Modules {
    pub fn of(graph: &Graph) -> Self {
        let mut modules = Self(vec![Visits::default(); graph.nodes.len()]);
        let mut finished = Vec::new();
        modules.visit(graph, graph.root, &mut 0, &mut finished);
        for node in finished {
            let spans = graph.nodes[node].inputs.iter().map(|input| modules.span(input.node));
            modules.0[node].below = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        }
        modules
    }

    fn visit(&mut self, graph: &Graph, node: NodeId, clock: &mut usize, finished: &mut Vec<NodeId>) {
        *clock += 1;
        self.0[node].count += 1;
        if self.0[node].count == 1 {
            self.0[node].first = *clock;
            for input in &graph.nodes[node].inputs {
                self.visit(graph, input.node, clock, finished);
            }
            *clock += 1;
            self.0[node].left = *clock;
            finished.push(node);
        }
        self.0[node].last = *clock;
    }

    /// The earliest and latest visit to the node or anything below it.
    fn span(&self, node: NodeId) -> (usize, usize) {
        let Visits { first, last, below, .. } = self.0[node];
        below.map_or((first, last), |(earliest, latest)| (earliest.min(first), latest.max(last)))
    }

    /// Whether everything below the node is reached only through it.
    pub fn is_module(&self, node: NodeId) -> bool {
        let visits = self.0[node];
        visits.below.is_none_or(|(earliest, latest)| earliest > visits.first && latest < visits.left)
    }

    /// Whether the node stands in more than one place.
    pub fn is_repeated(&self, node: NodeId) -> bool {
        self.0[node].count > 1
    }

    /// Whether the node is a module that stands in one place only.
    pub fn is_private(&self, node: NodeId) -> bool {
        self.0[node].count == 1 && self.is_module(node)
    }

    /// Splits inputs into groups that share no unit with each other.
    pub fn independent_groups(&self, mut inputs: Vec<Input>) -> Vec<Vec<Input>> {
        inputs.sort_by_key(|input| self.span(input.node).0);
        let mut groups: Vec<Vec<Input>> = Vec::new();
        let mut reach = 0;
        for input in inputs {
            let (earliest, latest) = self.span(input.node);
            match groups.last_mut() {
                Some(group) if earliest <= reach => group.push(input),
                _ => groups.push(vec![input]),
            }
            reach = reach.max(latest);
        }
        groups
    }
}
