//! Builds a reduced ordered binary decision diagram of a failure condition, within a budget.

use super::diagram::{Decision, Diagram, FAILED, Variable, WORKS};
use super::graph::{SINK, SOURCE};
use crate::error::{Error, Result};
use crate::limits;
use rustc_hash::FxHashMap;

pub type Condition = u32;

const STEPS: usize = 4 * limits::DIAGRAM_NODES;
/// Selectors are numbered below this and units from it, so that a fleet splits before any unit is asked about.
const FIRST_UNIT: u32 = 1 << 20;

/// The keys are small integers that the builder itself hands out, so a cheap hash is safe.
type Table = FxHashMap<(u32, u32, u32), Condition>;

/// A test, the condition where it has failed, and the condition otherwise.
type Choice = (Condition, Condition, Condition);

/// Shannon's expansion of a choice on its top variable, waiting for its branches.
struct Expansion {
    choice: Choice,
    top: u32,
    if_works: Option<Condition>,
    given_failed: Choice,
}

pub struct Builder {
    nodes: Vec<Decision>,
    unique: Table,
    computed: Table,
    selectors: Vec<Variable>,
    units: Vec<Variable>,
    steps_left: usize,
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
        Self::within(STEPS)
    }

    pub fn within(steps_left: usize) -> Self {
        let terminal = |value| Decision { variable: u32::MAX, if_works: value, if_fails: value };
        let nodes = vec![terminal(WORKS), terminal(FAILED)];
        Self {
            nodes,
            unique: Table::default(),
            computed: Table::default(),
            selectors: vec![],
            units: vec![],
            steps_left,
        }
    }

    /// The condition that a new independent variable has failed.
    pub fn variable(&mut self, variable: Variable) -> Result<Condition> {
        let (list, first) = match variable {
            Variable::Selector(_) => (&mut self.selectors, 0),
            Variable::Slot(_) => (&mut self.units, FIRST_UNIT),
        };
        list.push(variable);
        let number = first + list.len() as u32 - 1;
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

    /// `if_failed` where `test` has failed, else `otherwise`. A path can be as long as the list of units, so the work
    /// still to do is kept on the heap.
    pub fn choose(&mut self, test: Condition, if_failed: Condition, otherwise: Condition) -> Result<Condition> {
        let mut open: Vec<Expansion> = vec![];
        let mut choice = (test, if_failed, otherwise);
        // Each round ends in one branch of an expansion, and `spend` limits the expansions.
        loop {
            let Some(mut result) = self.settled(choice) else {
                self.spend(1)?;
                let conditions = [choice.0, choice.1, choice.2];
                let top = conditions.into_iter().fold(u32::MAX, |top, id| top.min(self.nodes[id as usize].variable));
                let [test, if_failed, otherwise] = conditions.map(|condition| self.given(condition, top));
                open.push(Expansion { choice, top, if_works: None, given_failed: (test.1, if_failed.1, otherwise.1) });
                choice = (test.0, if_failed.0, otherwise.0);
                continue;
            };
            while let Some(&Expansion { choice, top, if_works: Some(if_works), .. }) = open.last() {
                result = self.node(top, if_works, result)?;
                self.computed.insert(choice, result);
                open.pop();
            }
            let Some(waiting) = open.last_mut() else { return Ok(result) };
            waiting.if_works = Some(result);
            choice = waiting.given_failed;
        }
    }

    /// The result of a choice that is trivial or was made before.
    fn settled(&self, (test, if_failed, otherwise): Choice) -> Option<Condition> {
        if test == FAILED || if_failed == otherwise {
            Some(if_failed)
        } else if test == WORKS {
            Some(otherwise)
        } else if (if_failed, otherwise) == (FAILED, WORKS) {
            Some(test)
        } else {
            self.computed.get(&(test, if_failed, otherwise)).copied()
        }
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(too_large)?;
        if self.computed.len() > limits::DIAGRAM_NODES {
            self.computed.clear();
        }
        Ok(())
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

    /// Whether the condition holds with the first units in these states, and all other variables working.
    pub fn has_failed(&self, mut condition: Condition, states: &[Condition]) -> bool {
        // Each step moves to an earlier node.
        while condition > FAILED {
            let node = self.nodes[condition as usize];
            let state = node.variable.checked_sub(FIRST_UNIT).and_then(|unit| states.get(unit as usize));
            condition = if state == Some(&FAILED) { node.if_fails } else { node.if_works };
        }
        condition == FAILED
    }

    /// When no path of arcs joins the source to the sink, given when each arc is `broken`. It relaxes "this junction
    /// is cut off from the sink" along the arcs until nothing changes.
    pub fn disconnected(&mut self, arcs: &[(usize, usize, usize)], broken: &[Condition]) -> Result<Condition> {
        let mut cut_off = vec![FAILED; arcs.iter().map(|arc| arc.0.max(arc.1)).fold(SINK, usize::max) + 1];
        cut_off[SINK] = WORKS;
        // A round lengthens the paths found by at least one arc.
        for _ in 0..arcs.len() {
            let before = cut_off.clone();
            for (&(from, to, _), &broken) in arcs.iter().zip(broken).rev().filter(|(arc, _)| arc.1 != SOURCE) {
                let blocked = self.any(&[broken, cut_off[to]])?;
                cut_off[from] = self.all(&[blocked, cut_off[from]])?;
            }
            if cut_off == before {
                break;
            }
        }
        Ok(cut_off[SOURCE])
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
