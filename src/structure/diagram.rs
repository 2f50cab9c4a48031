//! Evaluates a finished decision diagram.

use crate::numeric::batch::each_lane;

/// A place among a program's values. Components fill the first, and each operation fills the next.
pub type Slot = usize;

pub const WORKS: u32 = 0;
pub const FAILED: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub enum Variable {
    /// A unit or independent block whose unreliability is in this slot.
    Slot(Slot),
    /// Picks a fleet's configuration with this probability.
    Selector(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub variable: u32,
    pub if_works: u32,
    pub if_fails: u32,
}

/// Nodes come after the nodes they point to; the first two are the terminals.
#[derive(Debug)]
pub struct Diagram {
    pub variables: Vec<Variable>,
    pub nodes: Vec<Decision>,
    pub root: u32,
}

impl Diagram {
    /// Leaves each node's chance of failure in `room`, followed by each variable's.
    #[inline(always)]
    pub fn value<const N: usize>(&self, input: impl Fn(Slot) -> [f64; N], room: &mut Vec<[f64; N]>) -> [f64; N] {
        room.resize(self.nodes.len() + self.variables.len(), [0.0; N]);
        let (below, chances) = room.split_at_mut(self.nodes.len());
        for (chance, variable) in chances.iter_mut().zip(&self.variables) {
            *chance = match *variable {
                Variable::Slot(slot) => input(slot),
                Variable::Selector(chance) => [chance; N],
            };
        }
        (below[WORKS as usize], below[FAILED as usize]) = ([0.0; N], [1.0; N]);
        for (id, node) in self.nodes.iter().enumerate().skip(2) {
            let (works, fails) = (&below[node.if_works as usize], &below[node.if_fails as usize]);
            let chance = &chances[node.variable as usize];
            below[id] = each_lane(|lane| works[lane] + chance[lane] * (fails[lane] - works[lane]));
        }
        below[self.root as usize]
    }

    /// The chance of working, from the slots' chances of working.
    pub fn reliability(&self, reliability: impl Fn(Slot) -> f64) -> f64 {
        let mut values = vec![1.0, 0.0];
        for node in &self.nodes[2..] {
            let chance = match self.variables[node.variable as usize] {
                Variable::Slot(slot) => reliability(slot),
                Variable::Selector(chance) => 1.0 - chance,
            };
            values.push(chance * values[node.if_works as usize] + (1.0 - chance) * values[node.if_fails as usize]);
        }
        values[self.root as usize]
    }

    /// Gives `add` the terms of `weight` times the derivative with respect to each slot.
    pub fn slopes<const N: usize>(&self, values: &[[f64; N]], weight: [f64; N], mut add: impl FnMut(Slot, [f64; N])) {
        let (mut below, mut reach) = (Vec::new(), vec![[0.0; N]; self.nodes.len()]);
        self.value(|slot| values[slot], &mut below);
        reach[self.root as usize] = weight;
        for (id, node) in self.nodes.iter().enumerate().skip(2).rev() {
            let (chance, here) = (&below[self.nodes.len() + node.variable as usize], reach[id]);
            let (works, fails) = (node.if_works as usize, node.if_fails as usize);
            reach[works] = each_lane(|lane| reach[works][lane] + here[lane] * (1.0 - chance[lane]));
            reach[fails] = each_lane(|lane| reach[fails][lane] + here[lane] * chance[lane]);
            if let Variable::Slot(slot) = self.variables[node.variable as usize] {
                add(slot, each_lane(|lane| here[lane] * (below[fails][lane] - below[works][lane])));
            }
        }
    }
}
