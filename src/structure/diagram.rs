//! Evaluates a finished decision diagram.

use crate::numeric::batch::{Batch, LANES, Lanes, each_lane};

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
    fn chances(&self, value: impl Fn(Slot) -> f64) -> Vec<f64> {
        let chance = |variable: &Variable| match *variable {
            Variable::Slot(slot) => value(slot),
            Variable::Selector(chance) => chance,
        };
        self.variables.iter().map(chance).collect()
    }

    fn node_values(&self, chances: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.nodes.len());
        values.extend([0.0, 1.0]);
        for node in &self.nodes[2..] {
            let (works, fails) = (values[node.if_works as usize], values[node.if_fails as usize]);
            values.push(works + chances[node.variable as usize] * (fails - works));
        }
        values
    }

    pub fn scalar(&self, value: impl Fn(Slot) -> f64) -> f64 {
        self.node_values(&self.chances(value))[self.root as usize]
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

    /// Adds `weight` times the derivative with respect to each slot to `slopes`.
    pub fn add_slopes(&self, values: &[f64], weight: f64, slopes: &mut [f64]) {
        let chances = self.chances(|slot| values[slot]);
        let below = self.node_values(&chances);
        let mut reach = vec![0.0; self.nodes.len()];
        reach[self.root as usize] = weight;
        for (id, node) in self.nodes.iter().enumerate().skip(2).rev() {
            let (chance, works, fails) =
                (chances[node.variable as usize], node.if_works as usize, node.if_fails as usize);
            reach[works] += reach[id] * (1.0 - chance);
            reach[fails] += reach[id] * chance;
            if let Variable::Slot(slot) = self.variables[node.variable as usize] {
                slopes[slot] += reach[id] * (below[fails] - below[works]);
            }
        }
    }

    pub fn batch(&self, values: &[Batch], len: usize) -> Vec<f64> {
        let constants = self.chances(|slot| values[slot].at(0));
        let mut chances: Vec<Lanes> = constants.into_iter().map(|chance| [chance; LANES]).collect();
        let mut below = vec![[0.0; LANES]; self.nodes.len()];
        let mut result = Vec::with_capacity(len);
        for start in (0..len).step_by(LANES) {
            let width = LANES.min(len - start);
            for (chance, variable) in chances.iter_mut().zip(&self.variables) {
                if let Variable::Slot(slot) = *variable
                    && let Batch::Each(draws) = &values[slot]
                {
                    match draws[start..].first_chunk() {
                        Some(lanes) => *chance = *lanes,
                        None => chance[..width].copy_from_slice(&draws[start..]),
                    }
                }
            }
            self.fill_lanes(&chances, &mut below);
            result.extend_from_slice(&below[self.root as usize][..width]);
        }
        result
    }

    /// Leaves each node's chance of failure in `below`, whose first holds zeros.
    fn fill_lanes(&self, chances: &[Lanes], below: &mut [Lanes]) {
        below[FAILED as usize] = [1.0; LANES];
        for (id, node) in self.nodes.iter().enumerate().skip(2) {
            let (works, fails) = (&below[node.if_works as usize], &below[node.if_fails as usize]);
            let chance = &chances[node.variable as usize];
            let mut value = *works;
            for lane in 0..LANES {
                value[lane] += chance[lane] * (fails[lane] - value[lane]);
            }
            below[id] = value;
        }
    }

    /// Each variable's chance, and each node's chance of failure.
    fn lanes(&self, values: &[Lanes]) -> (Vec<Lanes>, Vec<Lanes>) {
        let chance = |variable: &Variable| match *variable {
            Variable::Slot(slot) => values[slot],
            Variable::Selector(chance) => [chance; LANES],
        };
        let (chances, mut below): (Vec<_>, _) =
            (self.variables.iter().map(chance).collect(), vec![[0.0; LANES]; self.nodes.len()]);
        self.fill_lanes(&chances, &mut below);
        (chances, below)
    }

    pub fn in_lanes(&self, values: &[Lanes]) -> Lanes {
        self.lanes(values).1[self.root as usize]
    }

    /// As [`Self::add_slopes`].
    pub fn add_slopes_in_lanes(&self, values: &[Lanes], weight: Lanes, slopes: &mut [Lanes]) {
        let ((chances, below), mut reach) = (self.lanes(values), vec![[0.0; LANES]; self.nodes.len()]);
        reach[self.root as usize] = weight;
        for (id, node) in self.nodes.iter().enumerate().skip(2).rev() {
            let (chance, here) = (&chances[node.variable as usize], reach[id]);
            let (works, fails) = (node.if_works as usize, node.if_fails as usize);
            reach[works] = each_lane(|lane| reach[works][lane] + here[lane] * (1.0 - chance[lane]));
            reach[fails] = each_lane(|lane| reach[fails][lane] + here[lane] * chance[lane]);
            if let Variable::Slot(slot) = self.variables[node.variable as usize] {
                slopes[slot] =
                    each_lane(|lane| slopes[slot][lane] + here[lane] * (below[fails][lane] - below[works][lane]));
            }
        }
    }
}
