//! Builds a reduced ordered binary decision diagram of a failure condition, within a budget.

use super::diagram::{Decision, Diagram, FAILED, Variable, WORKS};
use crate::error::{Error, Result};
use crate::limits;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

pub type Condition = u32;

const STEPS: usize = 4 * limits::DIAGRAM_NODES;
/// Selectors are numbered below this and units from it, so that a fleet splits before any unit is asked about.
const FIRST_UNIT: u32 = 1 << 20;

/// The keys are small integers that the builder itself hands out, so a cheap hash is safe.
#[derive(Default)]
struct Multiplicative(u64);

impl Hasher for Multiplicative {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, value: u32) {
        self.0 = (self.0 ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

type Table = HashMap<(u32, u32, u32), Condition, BuildHasherDefault<Multiplicative>>;

pub struct Builder {
    nodes: Vec<Decision>,
    unique: Table,
    computed: Table,
    selectors: Vec<Variable>,
    units: Vec<Variable>,
    steps: usize,
}

fn too_large() -> Error {
    let message = format!(
        "The repeated units make the structure too tangled to evaluate exactly: it needs more than {} decision nodes, \
         or links more than {} units. Repeat fewer units, or write parts that share units next to each other.",
        limits::DIAGRAM_NODES,
        limits::COMPONENTS
    );
    Error::new("limit", "system", message)
}

impl Builder {
    pub fn new() -> Self {
        let terminal = |value| Decision { variable: u32::MAX, if_works: value, if_fails: value };
        let nodes = vec![terminal(WORKS), terminal(FAILED)];
        Self { nodes, unique: Table::default(), computed: Table::default(), selectors: vec![], units: vec![], steps: 0 }
    }

    /// The condition that a new independent variable has failed.
    pub fn variable(&mut self, variable: Variable) -> Result<Condition> {
        let (list, first) = match variable {
            Variable::Selector(_) => (&mut self.selectors, 0),
            Variable::Slot(_) => (&mut self.units, FIRST_UNIT),
        };
        list.push(variable);
        let number = first + list.len() as u32 - 1;
        // This also bounds the depth of the recursion in `choose`.
        if self.selectors.len() + self.units.len() > limits::COMPONENTS {
            return Err(too_large());
        }
        self.node(number, WORKS, FAILED)
    }

    fn node(&mut self, variable: u32, if_works: Condition, if_fails: Condition) -> Result<Condition> {
        if if_works == if_fails {
            return Ok(if_works);
        } else if self.nodes.len() > limits::DIAGRAM_NODES {
            return Err(too_large());
        }
        Ok(*self.unique.entry((variable, if_works, if_fails)).or_insert_with(|| {
            self.nodes.push(Decision { variable, if_works, if_fails });
            self.nodes.len() as Condition - 1
        }))
    }

    /// `if_failed` where `test` has failed, else `otherwise`.
    pub fn choose(&mut self, test: Condition, if_failed: Condition, otherwise: Condition) -> Result<Condition> {
        if test == FAILED || if_failed == otherwise {
            return Ok(if_failed);
        } else if test == WORKS {
            return Ok(otherwise);
        } else if (if_failed, otherwise) == (FAILED, WORKS) {
            return Ok(test);
        } else if let Some(&known) = self.computed.get(&(test, if_failed, otherwise)) {
            return Ok(known);
        }
        self.steps += 1;
        if self.steps > STEPS {
            return Err(too_large());
        } else if self.computed.len() > limits::DIAGRAM_NODES {
            self.computed.clear();
        }
        let top = [test, if_failed, otherwise]
            .into_iter()
            .fold(u32::MAX, |top, id| top.min(self.nodes[id as usize].variable));
        let works = self.choose(self.given(test, top).0, self.given(if_failed, top).0, self.given(otherwise, top).0)?;
        let fails = self.choose(self.given(test, top).1, self.given(if_failed, top).1, self.given(otherwise, top).1)?;
        let result = self.node(top, works, fails)?;
        self.computed.insert((test, if_failed, otherwise), result);
        Ok(result)
    }

    /// The condition given that `variable` works, and given that it fails.
    fn given(&self, condition: Condition, variable: u32) -> (Condition, Condition) {
        let node = self.nodes[condition as usize];
        if node.variable == variable { (node.if_works, node.if_fails) } else { (condition, condition) }
    }

    pub fn any(&mut self, conditions: &[Condition]) -> Result<Condition> {
        conditions.iter().rev().try_fold(WORKS, |rest, &condition| self.choose(condition, FAILED, rest))
    }

    pub fn all(&mut self, conditions: &[Condition]) -> Result<Condition> {
        conditions.iter().rev().try_fold(FAILED, |rest, &condition| self.choose(condition, rest, WORKS))
    }

    pub fn at_least(&mut self, count: usize, conditions: &[Condition]) -> Result<Condition> {
        // row[j]: at least j of the conditions taken so far hold.
        let mut row = vec![WORKS; count + 1];
        row[0] = FAILED;
        for (remaining, &condition) in conditions.iter().enumerate().rev() {
            for j in (count.saturating_sub(remaining).max(1)..=count.min(conditions.len() - remaining)).rev() {
                row[j] = self.choose(condition, row[j - 1], row[j])?;
            }
        }
        Ok(row[count])
    }

    /// Keeps only the nodes under `root`.
    pub fn finish(self, root: Condition) -> Diagram {
        let mut is_live = vec![false; self.nodes.len()];
        is_live[root as usize] = true;
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if is_live[id] {
                is_live[node.if_works as usize] = true;
                is_live[node.if_fails as usize] = true;
            }
        }
        let (mut renumbered, mut nodes) = (vec![WORKS; self.nodes.len()], self.nodes[..2].to_vec());
        renumbered[FAILED as usize] = FAILED;
        for (id, node) in self.nodes.iter().enumerate().skip(2).filter(|&(id, _)| is_live[id]) {
            renumbered[id] = nodes.len() as u32;
            nodes.push(Decision {
                variable: node
                    .variable
                    .checked_sub(FIRST_UNIT)
                    .map_or(node.variable, |unit| unit + self.selectors.len() as u32),
                if_works: renumbered[node.if_works as usize],
                if_fails: renumbered[node.if_fails as usize],
            });
        }
        Diagram { variables: [self.selectors, self.units].concat(), nodes, root: renumbered[root as usize] }
    }
}
