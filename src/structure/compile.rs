//! Turns a graph into a program. Independent blocks become direct formulas; the rest go into decision diagrams.

use super::bdd::{Builder, Condition};
use super::clock::Demand;
use super::common::{GroupMean, Portion};
use super::diagram::{FAILED, Slot, Variable, WORKS};
use super::formula::Formula;
use super::graph::{Cause, CcfMember, Gate, Graph, Input, NodeId, Switch, Switching};
use super::lexer::error_at;
use super::modules::Modules;
use super::operation::Operation;
use super::phases::{self, Aged, Stretch};
use super::program::Program;
use super::repeat::Repeat;
use super::standby::{Leaf, Standby, StandbyStep, StandbyUnit};
use crate::error::Result;
use std::collections::{BTreeSet, HashMap};

/// Wide blocks become trees of this many inputs, so that changing one input redoes little.
const FAN_IN: usize = 12;

/// The program, and how it uses each component.
pub fn compile(graph: &Graph, components: usize) -> Result<(Program, Vec<Demand>)> {
    let (modules, phases) = (Modules::of(graph), phases::of_nodes(graph));
    let mut compiler = Compiler::new(graph, &modules, &phases, None);
    compiler.demands = vec![Demand::default(); components];
    for node in graph.under(graph.root) {
        let Gate::Standby(switching) = &graph.nodes[node].gate else { continue };
        let inside = graph.under(node).into_iter().flat_map(|node| components_of(graph, node));
        inside.for_each(|component| compiler.demands[component].is_in_standby = true);
        if let Switch::Component(switch) = switching.switch {
            compiler.demands[switch].is_switch = true;
        }
    }
    let result = compiler.module(graph.root)?;
    Ok((Program::new(components, compiler.operations, result), compiler.demands))
}

/// The components that a leaf's chance comes from.
fn components_of(graph: &Graph, node: NodeId) -> Vec<usize> {
    match graph.nodes[node].gate {
        Gate::Cause { group, .. } => graph.groups[group].members.iter().map(|member| member.component).collect(),
        _ => graph.component(node).into_iter().collect(),
    }
}

/// The inputs of the program of one unit of a standby group: components, and then the groups nested in it.
struct UnitInputs {
    components: Vec<usize>,
    groups: Vec<NodeId>,
}

/// What is worked out once for each phase.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Quantity {
    Component(usize),
    /// A component in a common-cause group, with the bits of its exponent.
    Member(usize, u64),
    /// For the common events, or for the units' own.
    GroupMean(usize, bool),
    Cause(usize, Cause),
}

struct Compiler<'a> {
    graph: &'a Graph,
    modules: &'a Modules,
    /// For each node, the phases that need it.
    phases: &'a [Vec<usize>],
    /// Present for one unit of a standby group.
    unit: Option<&'a UnitInputs>,
    /// The phase at whose end blocks are now being taken.
    phase: usize,
    demands: Vec<Demand>,
    operations: Vec<Operation>,
    known: HashMap<(Quantity, usize), Slot>,
}

/// One independent variable of a gate or block: a node, and which of its copies.
type Source = (NodeId, usize);
/// Stands for all the private inputs of a gate together.
const JOINED: usize = usize::MAX;

/// A decision diagram under construction.
struct DiagramDraft {
    builder: Builder,
    /// Whether it spans the phases. Keys end with the phase.
    is_phased: bool,
    conditions: HashMap<(NodeId, usize), Condition>,
    sources: HashMap<(Source, usize), Condition>,
    /// A fleet picks one configuration for the whole mission.
    selectors: HashMap<Source, Condition>,
}

impl<'a> Compiler<'a> {
    fn new(graph: &'a Graph, modules: &'a Modules, phases: &'a [Vec<usize>], unit: Option<&'a UnitInputs>) -> Self {
        Self {
            graph,
            modules,
            phases,
            unit,
            phase: 0,
            demands: Vec::new(),
            operations: Vec::new(),
            known: HashMap::new(),
        }
    }

    fn emit(&mut self, operation: Operation) -> Slot {
        self.operations.push(operation);
        self.unit.map_or(self.demands.len(), |unit| unit.components.len() + unit.groups.len()) + self.operations.len()
            - 1
    }

    fn formula(&mut self, formula: impl Formula + 'static) -> Slot {
        self.emit(Operation::Formula(Box::new(formula)))
    }

    fn once(&mut self, quantity: Quantity, make: impl FnOnce(&mut Self) -> Slot) -> Slot {
        let known = self.known.get(&(quantity, self.phase)).copied();
        let slot = known.unwrap_or_else(|| make(self));
        self.known.insert((quantity, self.phase), slot);
        slot
    }

    /// When the phase ends, unless it is the last.
    fn phase_end(&self) -> Option<f64> {
        self.graph.phase_ends().split_last().and_then(|(_, earlier)| earlier.get(self.phase)).copied()
    }

    fn demand(&mut self, component: usize) {
        let (end, demand) = (self.phase_end(), &mut self.demands[component]);
        demand.until = if demand.times == 0 { end } else { demand.until.zip(end).map(|(one, other)| one.max(other)) };
        demand.times += 1;
    }

    fn component(&mut self, component: usize) -> Slot {
        if let Some(unit) = self.unit {
            return unit.components.partition_point(|&other| other < component);
        }
        self.once(Quantity::Component(component), |compiler| {
            compiler.demand(component);
            let is_aged = compiler.demands[component].is_in_standby || !compiler.graph.phase_ends().is_empty();
            if is_aged { compiler.formula(Aged { component, age: compiler.phase_end() }) } else { component }
        })
    }

    fn member(&mut self, CcfMember { component, exponent, .. }: CcfMember) -> Slot {
        let slot = self.component(component);
        let raised = |compiler: &mut Self| compiler.emit(Operation::Repeat(slot, Repeat::Series(exponent)));
        if exponent == 1.0 { slot } else { self.once(Quantity::Member(component, exponent.to_bits()), raised) }
    }

    fn cause(&mut self, number: usize, cause: Cause) -> Slot {
        let group = &self.graph.groups[number];
        let mean = self.once(Quantity::GroupMean(number, matches!(cause, Cause::Common(_))), |compiler| {
            let members: Vec<Slot> = group.members.iter().map(|&member| compiler.member(member)).collect();
            match members[..] {
                [only] => only,
                _ => compiler.formula(GroupMean::new(group, members, cause)),
            }
        });
        self.once(Quantity::Cause(number, cause), |compiler| {
            let portion = Portion::new(group, cause, mean, |member| compiler.member(group.members[member]));
            compiler.formula(portion)
        })
    }

    fn standby(&self, switching: &Switching, inputs: &[Input]) -> Result<Standby> {
        let unit = |input: &Input| Ok((self.standby_unit(input.node)?, input.copies as usize));
        Ok(Standby::new(switching, inputs.iter().map(unit).collect::<Result<_>>()?))
    }

    fn standby_unit(&self, root: NodeId) -> Result<StandbyUnit> {
        let (mut components, mut groups, mut leaves) = (BTreeSet::new(), Vec::new(), Vec::new());
        let mut in_groups = BTreeSet::new();
        for id in self.graph.under(root) {
            match &self.graph.nodes[id].gate {
                _ if in_groups.contains(&id) => {}
                Gate::Standby(switching) => {
                    groups.push(id);
                    leaves.push(Leaf::Standby(self.standby(switching, &self.graph.nodes[id].inputs)?));
                    in_groups.extend(self.graph.under(id));
                }
                _ => components.extend(components_of(self.graph, id)),
            }
        }
        let leaves: Vec<Leaf> = components.iter().copied().map(Leaf::Component).chain(leaves).collect();
        let inputs = UnitInputs { components: components.into_iter().collect(), groups };
        let mut compiler = Compiler::new(self.graph, self.modules, self.phases, Some(&inputs));
        let result = compiler.module(root)?;
        Ok(StandbyUnit { program: Program::new(leaves.len(), compiler.operations, result), leaves })
    }

    fn module(&mut self, id: NodeId) -> Result<Slot> {
        let node = &self.graph.nodes[id];
        match (&node.gate, &node.inputs[..]) {
            (&Gate::Unit(component), _) => Ok(self.component(component)),
            (&Gate::Cause { group, cause }, _) => Ok(self.cause(group, cause)),
            (Gate::Standby(switching), inputs) => match self.unit {
                Some(unit) => Ok(unit.components.len() + unit.groups.iter().take_while(|&&other| other != id).count()),
                None => {
                    let group = StandbyStep::new(self.standby(switching, inputs)?, self.phase_end());
                    group.inputs().iter().for_each(|&component| self.demand(component));
                    Ok(self.formula(group))
                }
            },
            (&Gate::Power(exponent), [input]) => {
                let slot = self.module(input.node)?;
                Ok(self.emit(Operation::Repeat(slot, Repeat::Series(exponent))))
            }
            (&Gate::AtLeast(need), &[Input { node, copies }]) => {
                let slot = self.module(node)?;
                Ok(self.emit(Operation::Repeat(slot, Repeat::Vote { failures: copies - need + 1.0, copies })))
            }
            (Gate::Series | Gate::Parallel, inputs) => {
                let (private, shared) =
                    inputs.iter().partition::<Vec<Input>, _>(|input| self.modules.is_private(input.node));
                let mut slots = self.private_slots(&node.gate, &private)?;
                for group in self.modules.independent_groups(shared) {
                    slots.push(self.diagram(id, &group)?);
                }
                Ok(self.join(&node.gate, &slots))
            }
            (_, inputs) => self.diagram(id, inputs),
        }
    }

    fn private_slots(&mut self, gate: &Gate, inputs: &[Input]) -> Result<Vec<Slot>> {
        let mut slots = Vec::new();
        for &Input { node, copies } in inputs {
            let slot = self.module(node)?;
            let repeat = if matches!(gate, Gate::Series) { Repeat::Series(copies) } else { Repeat::Parallel(copies) };
            slots.push(if copies == 1.0 { slot } else { self.emit(Operation::Repeat(slot, repeat)) });
        }
        Ok(slots)
    }

    /// Joins independent slots in series or in parallel, in an order that does not depend on how they were written.
    fn join(&mut self, gate: &Gate, slots: &[Slot]) -> Slot {
        let mut slots = slots.to_vec();
        slots.sort();
        if slots.len() > FAN_IN {
            let groups: Vec<Slot> = slots.chunks(FAN_IN).map(|group| self.join(gate, group)).collect();
            return self.join(gate, &groups);
        }
        match (gate, &slots[..]) {
            (_, &[only]) => only,
            (Gate::Series, _) => self.emit(Operation::Series(slots)),
            _ => self.emit(Operation::Parallel(slots)),
        }
    }

    fn diagram(&mut self, id: NodeId, inputs: &[Input]) -> Result<Slot> {
        let (is_phased, (conditions, sources, selectors)) =
            (matches!(self.graph.nodes[id].gate, Gate::Phases(_)), Default::default());
        let mut tangle = DiagramDraft { builder: Builder::new(), is_phased, conditions, sources, selectors };
        let root = self.gate_condition(&mut tangle, id, inputs)?;
        Ok(self.emit(Operation::Diagram(tangle.builder.finish(root))))
    }

    /// That an independent block has failed by the end of this phase. Its stretches in all the phases are neighbours in
    /// the diagram's order, which keeps the diagram small.
    fn source(
        &mut self,
        tangle: &mut DiagramDraft,
        source: Source,
        slot: impl Fn(&mut Self) -> Result<Slot>,
    ) -> Result<Condition> {
        if !tangle.is_phased {
            return tangle.builder.variable(Variable::Slot(slot(self)?));
        }
        let current = self.phase;
        if !tangle.sources.contains_key(&(source, current)) {
            let (mut before, mut failed) = (None, WORKS);
            for &phase in &self.phases[source.0] {
                self.phase = phase;
                let by_end = slot(self)?;
                let stretch = before.replace(by_end).map_or(by_end, |before| self.formula(Stretch([before, by_end])));
                let fails_in_stretch = tangle.builder.variable(Variable::Slot(stretch))?;
                failed = tangle.builder.any(&[failed, fails_in_stretch])?;
                tangle.sources.insert((source, phase), failed);
            }
            self.phase = current;
        }
        Ok(tangle.sources[&(source, current)])
    }

    fn condition(&mut self, tangle: &mut DiagramDraft, id: NodeId) -> Result<Condition> {
        if let Some(&known) = tangle.conditions.get(&(id, self.phase)) {
            return Ok(known);
        }
        let node = &self.graph.nodes[id];
        let condition = if self.modules.is_module(id) {
            self.source(tangle, (id, 0), |compiler| compiler.module(id))?
        } else if matches!(node.gate, Gate::Power(_)) {
            let message = "This block has an exponent and shares a unit with the rest of the system, which has no one \
                           meaning. Put the exponents on its components instead.";
            return Err(error_at("shared-exponent", node.position, message));
        } else {
            self.gate_condition(tangle, id, &node.inputs)?
        };
        tangle.conditions.insert((id, self.phase), condition);
        Ok(condition)
    }

    fn gate_condition(&mut self, tangle: &mut DiagramDraft, id: NodeId, inputs: &[Input]) -> Result<Condition> {
        let (gate, mut conditions) = (&self.graph.nodes[id].gate, Vec::new());
        match gate {
            Gate::Mix(weights) => self.mix_condition(tangle, id, weights, inputs),
            Gate::Phases(_) => {
                for (phase, input) in inputs.iter().enumerate() {
                    self.phase = phase;
                    conditions.push(self.condition(tangle, input.node)?);
                }
                tangle.builder.any(&conditions)
            }
            Gate::Network(arcs) => {
                for arc in arcs {
                    conditions.push(self.condition(tangle, inputs[arc.2].node)?);
                }
                tangle.builder.disconnected(arcs, &conditions)
            }
            Gate::AtLeast(need) => {
                for input in inputs {
                    if input.copies == 1.0 {
                        conditions.push(self.condition(tangle, input.node)?);
                        continue;
                    }
                    let slot = (!tangle.is_phased).then(|| self.module(input.node)).transpose()?;
                    for copy in 0..input.copies as usize {
                        let slot = |compiler: &mut Self| slot.map_or_else(|| compiler.module(input.node), Ok);
                        conditions.push(self.source(tangle, (input.node, copy), slot)?);
                    }
                }
                tangle.builder.at_least(conditions.len() + 1 - *need as usize, &conditions)
            }
            _ => {
                let (private, shared) =
                    inputs.iter().partition::<Vec<Input>, _>(|input| self.modules.is_private(input.node));
                if !private.is_empty() {
                    conditions.push(self.source(tangle, (id, JOINED), |compiler| {
                        let slots = compiler.private_slots(gate, &private)?;
                        Ok(compiler.join(gate, &slots))
                    })?);
                }
                for input in shared {
                    conditions.push(self.condition(tangle, input.node)?);
                }
                if matches!(gate, Gate::Parallel) {
                    tangle.builder.all(&conditions)
                } else {
                    tangle.builder.any(&conditions)
                }
            }
        }
    }

    /// Each configuration is picked with its share of the weight that the earlier ones left.
    fn mix_condition(
        &mut self,
        tangle: &mut DiagramDraft,
        id: NodeId,
        weights: &[f64],
        inputs: &[Input],
    ) -> Result<Condition> {
        let mut choices = Vec::new();
        for (index, input) in inputs.iter().enumerate().filter(|&(index, _)| weights[index] > 0.0) {
            let chance = weights[index] / weights[index..].iter().sum::<f64>();
            let picked = match tangle.selectors.get(&(id, index)) {
                Some(&known) => known,
                None if chance < 1.0 => tangle.builder.variable(Variable::Selector(chance))?,
                None => FAILED,
            };
            tangle.selectors.insert((id, index), picked);
            choices.push((picked, self.condition(tangle, input.node)?));
        }
        choices.into_iter().rev().try_fold(WORKS, |rest, (picked, failed)| tangle.builder.choose(picked, failed, rest))
    }
}
