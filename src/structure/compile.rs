//! Turns a graph into a program. Independent blocks become direct formulas; the rest go into decision diagrams.

use super::bdd::{Builder, Condition};
use super::diagram::{FAILED, Slot, Variable, WORKS};
use super::graph::{Gate, Graph, Input, NodeId};
use super::lexer::error_at;
use super::modules::Modules;
use super::program::{Operation, Program, Repeat};
use crate::error::Result;
use std::collections::HashMap;

/// Wide blocks become trees of this many inputs, so that changing one input redoes little.
const FAN_IN: usize = 12;

pub fn compile(graph: &Graph, components: usize) -> Result<Program> {
    let program = Program { components, operations: Vec::new(), result: 0 };
    let mut compiler = Compiler { graph, modules: Modules::of(graph), program };
    compiler.program.result = compiler.module(graph.root)?;
    Ok(compiler.program)
}

struct Compiler<'a> {
    graph: &'a Graph,
    modules: Modules,
    program: Program,
}

/// A decision diagram under construction.
struct DiagramDraft {
    builder: Builder,
    conditions: HashMap<NodeId, Condition>,
}

impl Compiler<'_> {
    fn emit(&mut self, operation: Operation) -> Slot {
        self.program.operations.push(operation);
        self.program.components + self.program.operations.len() - 1
    }

    fn module(&mut self, id: NodeId) -> Result<Slot> {
        let node = &self.graph.nodes[id];
        match (&node.gate, &node.inputs[..]) {
            (&Gate::Unit(component), _) => Ok(component),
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
                    slots.push(self.diagram(&node.gate, &group)?);
                }
                Ok(self.join(&node.gate, &slots))
            }
            (gate, inputs) => self.diagram(gate, inputs),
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

    fn diagram(&mut self, gate: &Gate, inputs: &[Input]) -> Result<Slot> {
        let mut tangle = DiagramDraft { builder: Builder::new(), conditions: HashMap::new() };
        let root = self.gate_condition(&mut tangle, gate, inputs)?;
        Ok(self.emit(Operation::Diagram(tangle.builder.finish(root))))
    }

    fn condition(&mut self, tangle: &mut DiagramDraft, id: NodeId) -> Result<Condition> {
        if let Some(&known) = tangle.conditions.get(&id) {
            return Ok(known);
        }
        let node = &self.graph.nodes[id];
        let condition = if self.modules.is_module(id) {
            tangle.builder.variable(Variable::Slot(self.module(id)?))?
        } else if matches!(node.gate, Gate::Power(_)) {
            let message = "This block has an exponent and shares a unit with the rest of the system, which has no one \
                           meaning. Put the exponents on its components instead.";
            return Err(error_at("shared-exponent", node.position, message));
        } else {
            self.gate_condition(tangle, &node.gate, &node.inputs)?
        };
        tangle.conditions.insert(id, condition);
        Ok(condition)
    }

    fn gate_condition(&mut self, tangle: &mut DiagramDraft, gate: &Gate, inputs: &[Input]) -> Result<Condition> {
        let mut conditions = Vec::new();
        match gate {
            Gate::Mix(weights) => self.mix_condition(tangle, weights, inputs),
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
                    let slot = self.module(input.node)?;
                    for _ in 0..input.copies as usize {
                        conditions.push(tangle.builder.variable(Variable::Slot(slot))?);
                    }
                }
                tangle.builder.at_least(conditions.len() + 1 - *need as usize, &conditions)
            }
            _ => {
                let (private, shared) =
                    inputs.iter().partition::<Vec<Input>, _>(|input| self.modules.is_private(input.node));
                if !private.is_empty() {
                    let slots = self.private_slots(gate, &private)?;
                    conditions.push(tangle.builder.variable(Variable::Slot(self.join(gate, &slots)))?);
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
    fn mix_condition(&mut self, tangle: &mut DiagramDraft, weights: &[f64], inputs: &[Input]) -> Result<Condition> {
        let mut choices = Vec::new();
        for (index, input) in inputs.iter().enumerate().filter(|&(index, _)| weights[index] > 0.0) {
            let chance = weights[index] / weights[index..].iter().sum::<f64>();
            let picked = if chance < 1.0 { tangle.builder.variable(Variable::Selector(chance))? } else { FAILED };
            choices.push((picked, self.condition(tangle, input.node)?));
        }
        choices.into_iter().rev().try_fold(WORKS, |rest, (picked, failed)| tangle.builder.choose(picked, failed, rest))
    }
}
