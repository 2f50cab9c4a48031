//! Finds redundant branches that add nothing because units repeat.
//!
//! A branch adds nothing if the system fails in just the same states once that branch is cut. That is tested exactly, on
//! a decision diagram of each independent block in which a unit repeats.

use super::bdd::{Builder, Condition};
use super::diagram::{FAILED, Variable, WORKS};
use super::graph::{Gate, Graph, NodeId, WITHOUT_EFFECT};
use super::modules::Modules;
use crate::error::{Result, Warning, list};
use crate::numeric::random;
use rand::seq::SliceRandom;
use std::collections::{BTreeSet, HashMap, HashSet};

const MOST_WARNINGS: usize = 3;
/// Steps of the decision diagrams, over the whole structure: a few tenths of a second.
const MOST_STEPS: usize = 1_000_000;

/// Path sets are tried first in a block of up to this many units, until this many in a row clear no branch.
const MOST_SCREENED: usize = 500;
const FRUITLESS_PATHS: usize = 12;

/// One input of a gate.
type Branch = (NodeId, usize);

/// `names` are the components'. Only the outermost such branch of each independent block is named.
pub fn warnings(graph: &Graph, names: &[&str]) -> Vec<Warning> {
    let modules = Modules::of(graph);
    let (mut warnings, mut steps_left, mut is_complete) = (Vec::new(), MOST_STEPS, true);
    let (mut waiting, mut seen) = (vec![graph.root], HashSet::new());
    while let Some(root) = waiting.pop().filter(|_| warnings.len() < MOST_WARNINGS) {
        let mut block = Block::new(graph, &modules, root, steps_left);
        waiting.extend(block.leaves.iter().rev().filter(|&&leaf| seen.insert(leaf)));
        match block.idle_branch() {
            Ok(branch) => warnings.extend(branch.map(|branch| block.warning(branch, names))),
            Err(_) => is_complete = false,
        }
        steps_left = block.builder.steps_left();
        warnings.dedup();
    }
    if !is_complete && warnings.is_empty() {
        let message = "Units repeat in this structure, and it is too large to check that every redundant branch adds something. \
                       The answer is still right for the structure as written, in which a name is always the same unit.";
        warnings.push(Warning::new("redundancy-unchecked", message));
    }
    warnings
}

/// An independent block, down to the independent blocks inside it.
struct Block<'a> {
    graph: &'a Graph,
    modules: &'a Modules,
    /// Each after its inputs.
    gates: Vec<NodeId>,
    leaves: Vec<NodeId>,
    builder: Builder,
    /// The variables that a gate brings itself: a fleet's selectors, or the copies in a k-of-n.
    own_variables: HashMap<(Branch, usize), Condition>,
}

impl<'a> Block<'a> {
    fn new(graph: &'a Graph, modules: &'a Modules, root: NodeId, steps: usize) -> Self {
        let builder = Builder::within(steps);
        let mut block = Self { graph, modules, gates: vec![], leaves: vec![], builder, own_variables: HashMap::new() };
        block.collect(root, &mut HashSet::new());
        block
    }

    /// A fleet's configuration with no weight is no part of the system.
    fn inputs(&self, gate: NodeId) -> impl Iterator<Item = (usize, NodeId)> + use<'a> {
        let node = &self.graph.nodes[gate];
        let counts = |&(place, _): &(usize, NodeId)| !matches!(&node.gate, Gate::Mix(weights) if weights[place] == 0.0);
        node.inputs.iter().map(|input| input.node).enumerate().filter(counts)
    }

    fn collect(&mut self, gate: NodeId, seen: &mut HashSet<NodeId>) {
        for (_, input) in self.inputs(gate) {
            match (seen.insert(input), self.modules.is_module(input)) {
                (true, true) => self.leaves.push(input),
                (true, false) => self.collect(input, seen),
                (false, _) => {}
            }
        }
        self.gates.push(gate);
    }

    fn idle_branch(&mut self) -> Result<Option<Branch>> {
        let is_redundant = |gate: &NodeId| {
            matches!(self.graph.nodes[*gate].gate, Gate::Parallel | Gate::AtLeast(_) | Gate::Network(_))
        };
        let redundant: Vec<NodeId> = self.gates.iter().rev().copied().filter(is_redundant).collect();
        if redundant.is_empty() || self.gates.iter().all(|&gate| self.repeated_inputs(gate).next().is_none()) {
            return Ok(None);
        }
        let variables = (0..self.leaves.len()).map(|leaf| self.builder.variable(Variable::Slot(leaf)));
        let variables = variables.collect::<Result<_>>()?;
        let whole = self.conditions(variables)?;
        // Of two like branches, it is the later that adds nothing.
        let of_gate = |gate: NodeId| (0..self.graph.nodes[gate].inputs.len()).rev().map(move |place| (gate, place));
        let branches = self.screened(redundant.into_iter().flat_map(of_gate).collect(), &whole)?;
        for branch in branches {
            if self.is_idle(branch, &whole)? && !self.is_on_no_path(branch)? {
                return Ok(Some(branch));
            }
        }
        Ok(None)
    }

    /// When each leaf and gate has failed, given when each leaf has.
    fn conditions(&mut self, of_leaves: Vec<Condition>) -> Result<HashMap<NodeId, Condition>> {
        let mut known: HashMap<NodeId, Condition> = self.leaves.iter().copied().zip(of_leaves).collect();
        for gate in self.gates.clone() {
            let inputs = self.input_conditions(gate, |input| known.get(&input).copied());
            known.insert(gate, self.condition(gate, &inputs)?);
        }
        Ok(known)
    }

    /// Drops the branches that some minimal path set needs. One state costs far less than a decision diagram.
    fn screened(&mut self, mut branches: Vec<Branch>, whole: &HashMap<NodeId, Condition>) -> Result<Vec<Branch>> {
        let Some(root) = self.gates.last().filter(|_| self.leaves.len() <= MOST_SCREENED).map(|root| whole[root])
        else {
            return Ok(branches);
        };
        let (mut order, mut fruitless): (Vec<usize>, _) = ((0..self.leaves.len()).collect(), 0);
        let mut generator = random::generator(0, "path sets", 0);
        // Each round either shortens the list or counts as fruitless.
        while fruitless < FRUITLESS_PATHS && !branches.is_empty() {
            order.shuffle(&mut generator);
            let mut state = vec![WORKS; order.len()];
            for &leaf in &order {
                state[leaf] = FAILED;
                state[leaf] = if self.builder.has_failed(root, &state) { WORKS } else { FAILED };
            }
            let (in_state, count) = (self.conditions(state)?, branches.len());
            for branch in std::mem::take(&mut branches) {
                branches.extend(self.is_idle(branch, &in_state)?.then_some(branch));
            }
            fruitless = if branches.len() < count { 0 } else { fruitless + 1 };
        }
        Ok(branches)
    }

    fn input_conditions(&self, gate: NodeId, known: impl Fn(NodeId) -> Option<Condition>) -> Vec<Condition> {
        self.graph.nodes[gate].inputs.iter().map(|input| known(input.node).unwrap_or(WORKS)).collect()
    }

    /// Works out again only the gates that the cut reaches.
    fn is_idle(&mut self, (cut_gate, place): Branch, whole: &HashMap<NodeId, Condition>) -> Result<bool> {
        let mut changed = HashMap::new();
        for gate in self.gates.clone().into_iter().skip_while(|&gate| gate != cut_gate) {
            self.builder.spend(1)?;
            if gate == cut_gate || self.inputs(gate).any(|(_, input)| changed.contains_key(&input)) {
                let mut inputs =
                    self.input_conditions(gate, |input| changed.get(&input).or(whole.get(&input)).copied());
                if gate == cut_gate {
                    inputs[place] = FAILED;
                }
                let condition = self.condition(gate, &inputs)?;
                changed.extend((condition != whole[&gate]).then_some((gate, condition)));
            }
            if changed.is_empty() {
                break;
            }
        }
        Ok(self.gates.last().is_none_or(|root| !changed.contains_key(root)))
    }

    /// Whether it is an edge of a network that would add nothing even if no unit repeated.
    fn is_on_no_path(&mut self, (gate, place): Branch) -> Result<bool> {
        let node = &self.graph.nodes[gate];
        let Gate::Network(arcs) = &node.gate else { return Ok(false) };
        let edge = |edge| self.own_variable(((gate, edge), 0), Variable::Slot(gate));
        let mut edges = (0..node.inputs.len()).map(edge).collect::<Result<Vec<_>>>()?;
        let on_arcs = |edges: &[Condition]| arcs.iter().map(|arc| edges[arc.2]).collect::<Vec<_>>();
        let whole = self.builder.disconnected(arcs, &on_arcs(&edges))?;
        edges[place] = FAILED;
        Ok(self.builder.disconnected(arcs, &on_arcs(&edges))? == whole)
    }

    fn own_variable(&mut self, key: (Branch, usize), variable: Variable) -> Result<Condition> {
        if let Some(&known) = self.own_variables.get(&key) {
            return Ok(known);
        }
        let condition = self.builder.variable(variable)?;
        self.own_variables.insert(key, condition);
        Ok(condition)
    }

    /// When the gate has failed, given when each of its inputs has.
    fn condition(&mut self, gate: NodeId, inputs: &[Condition]) -> Result<Condition> {
        let node = &self.graph.nodes[gate];
        self.builder.spend(inputs.len())?;
        match &node.gate {
            Gate::Parallel => self.builder.all(inputs),
            Gate::Network(arcs) => {
                self.builder.disconnected(arcs, &arcs.iter().map(|arc| inputs[arc.2]).collect::<Vec<_>>())
            }
            Gate::AtLeast(need) => {
                let mut units = inputs.to_vec();
                for (place, input) in node.inputs.iter().enumerate() {
                    for copy in 1..input.copies as usize {
                        units.push(self.own_variable(((gate, place), copy), Variable::Slot(input.node))?);
                    }
                }
                self.builder.at_least(units.len() + 1 - *need as usize, &units)
            }
            Gate::Mix(_) => {
                let mut configurations = self.inputs(gate);
                let first = configurations.next().map_or(WORKS, |(place, _)| inputs[place]);
                configurations.try_fold(first, |rest, (place, _)| {
                    let picked = self.own_variable(((gate, place), 0), Variable::Selector(0.5))?;
                    self.builder.choose(picked, inputs[place], rest)
                })
            }
            // A skeleton has no other gates than a series, a power and a unit.
            _ => self.builder.any(inputs),
        }
    }

    fn repeated_inputs(&self, gate: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.inputs(gate).map(|(_, input)| input).filter(|&input| self.modules.is_repeated(input))
    }

    fn nodes_under(&self, roots: impl IntoIterator<Item = NodeId>) -> BTreeSet<NodeId> {
        let (mut waiting, mut found) = (Vec::from_iter(roots), BTreeSet::new());
        while let Some(node) = waiting.pop() {
            if found.insert(node) {
                waiting.extend(self.inputs(node).map(|(_, input)| input));
            }
        }
        found
    }

    fn warning(&self, (gate, place): Branch, names: &[&str]) -> Warning {
        let named = |nodes: BTreeSet<NodeId>| {
            let component = |node: NodeId| self.graph.component(node);
            list(nodes.into_iter().filter_map(component).collect::<BTreeSet<_>>().into_iter().map(|at| names[at]))
        };
        let repeated_in = |gates: &mut dyn Iterator<Item = NodeId>| {
            self.nodes_under(gates.flat_map(|gate| self.repeated_inputs(gate)).collect::<Vec<_>>())
        };
        let near = repeated_in(&mut self.nodes_under([gate]).into_iter());
        let repeated = if near.is_empty() { repeated_in(&mut self.gates.iter().copied()) } else { near };
        let (branch, repeated) =
            (named(self.nodes_under([self.graph.nodes[gate].inputs[place].node])), named(repeated));
        let message = format!(
            "The branch with {branch} adds no redundancy. A name used in two places is one physical unit, and that is so of \
             {repeated}. For separate units use copies: 2*x, or 1*x for one more."
        );
        Warning::new(WITHOUT_EFFECT, message)
    }
}
