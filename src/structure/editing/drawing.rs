//! A structure as it is drawn: every copy is written out, and every leaf knows its physical unit.

use crate::error::{Error, Result};
use crate::limits;
use crate::structure::outline::{Form, Term};
use crate::structure::parser::too_many_blocks;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{HashMap, HashSet};

pub type BlockId = usize;
pub type UnitId = usize;

#[derive(Clone, Default)]
pub struct Block {
    /// As it is written, but with no items. Blocks with one place in the text are twins.
    pub term: Term,
    /// A named block has one, which its uses in a scope share. The last of a long run of copies stands for all the rest.
    pub items: Vec<BlockId>,
    pub unit: Option<UnitId>,
    /// A `1*` that is written only if it is needed.
    pub is_optional: bool,
    /// A named block that is to change alone, and so needs a name of its own.
    pub is_set_apart: bool,
}

#[derive(Clone)]
pub struct Unit {
    pub component: String,
    /// From 1, among its component's units.
    pub number: u32,
}

#[derive(Clone, Default)]
pub struct Drawing {
    pub blocks: Vec<Block>,
    pub units: Vec<Unit>,
    /// The system, and then the named blocks that it does not use.
    pub roots: Vec<BlockId>,
    /// The longest run of copies that is written out.
    pub most_apart: usize,
    /// For each component, the numbers that its units have and the lowest that may be free.
    numbers: HashMap<String, (FxHashSet<u32>, u32)>,
}

pub fn refusal(message: impl Into<String>) -> Error {
    Error::new("refused", "", message)
}

impl std::ops::Index<BlockId> for Drawing {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id]
    }
}

impl Block {
    pub fn is_named(&self) -> bool {
        self.term.form == Form::Name && self.unit.is_none()
    }

    /// How many items of its group it counts as.
    pub fn count(&self) -> usize {
        if self.term.form == Form::Copies { self.term.numbers[0] as usize } else { 1 }
    }

    /// Whether its last copy stands for several.
    pub fn is_abridged(&self) -> bool {
        self.term.form == Form::Copies && self.items.len() < self.count()
    }
}

impl Drawing {
    pub fn add(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    /// Phases repeat the blocks that they share, so a drawing may be larger than its system.
    pub fn check_size(&self) -> Result<()> {
        if self.blocks.len() > 5 * limits::BLOCKS { Err(too_many_blocks(0)) } else { Ok(()) }
    }

    /// A new block, in the place in the text of its first item.
    pub fn around(&mut self, term: Term, items: Vec<BlockId>) -> BlockId {
        let start = items.iter().map(|&item| self[item].term.start).max().unwrap_or(0);
        self.add(Block { term: Term { start, end: 0, ..term }, items, ..Block::default() })
    }

    pub fn group(&mut self, form: Form, items: Vec<BlockId>) -> BlockId {
        self.around(Term { form, ..Term::default() }, items)
    }

    pub fn copies(&mut self, count: usize, items: Vec<BlockId>) -> BlockId {
        self.around(Term { form: Form::Copies, numbers: vec![count as f64], ..Term::default() }, items)
    }

    /// For a place that takes one block.
    pub fn as_one(&mut self, items: Vec<BlockId>) -> BlockId {
        if self.size(&items) == 1 { items[0] } else { self.group(Form::Series, items) }
    }

    pub fn size(&self, items: &[BlockId]) -> usize {
        items.iter().fold(0, |size, &item| size.saturating_add(self[item].count()))
    }

    /// With no `number` it takes the lowest that is free.
    pub fn number(&mut self, component: &str, number: Option<u32>) -> u32 {
        let (taken, lowest) = self.numbers.entry(component.into()).or_insert((FxHashSet::default(), 1));
        while taken.contains(lowest) {
            *lowest += 1;
        }
        let number = number.unwrap_or(*lowest);
        taken.insert(number);
        number
    }

    pub fn new_unit(&mut self, component: &str) -> UnitId {
        let number = self.number(component, None);
        self.units.push(Unit { component: component.into(), number });
        self.units.len() - 1
    }

    /// Each block at or under `tops` once, in reading order.
    pub fn under(&self, tops: &[BlockId]) -> Vec<BlockId> {
        let (mut waiting, mut seen, mut found) = (tops.to_vec(), FxHashSet::default(), Vec::new());
        waiting.reverse();
        while let Some(id) = waiting.pop() {
            if seen.insert(id) {
                found.push(id);
                waiting.extend(self[id].items.iter().rev());
            }
        }
        found
    }

    pub fn units_under(&self, tops: &[BlockId]) -> impl Iterator<Item = UnitId> {
        self.under(tops).into_iter().filter_map(|id| self[id].unit)
    }

    /// Those that have a unit in the system.
    pub fn components(&self) -> HashSet<String> {
        let names: HashSet<&String> = self.units_under(&self.roots[..1]).map(|id| &self.units[id].component).collect();
        names.into_iter().cloned().collect()
    }

    /// The first way down from `tops` to each block that `is_wanted`.
    pub fn trails(&self, tops: &[BlockId], is_wanted: impl Fn(BlockId) -> bool) -> Vec<Vec<BlockId>> {
        let mut waiting: Vec<(BlockId, usize)> = tops.iter().rev().map(|&top| (top, 0)).collect();
        let (mut seen, mut trail, mut found) = (FxHashSet::default(), Vec::new(), Vec::new());
        while let Some((id, depth)) = waiting.pop() {
            trail.truncate(depth);
            trail.push(id);
            if seen.insert(id) {
                found.extend(is_wanted(id).then(|| trail.clone()));
                waiting.extend(self[id].items.iter().rev().map(|&item| (item, depth + 1)));
            }
        }
        found
    }

    /// The way down to the phases, which the system may reach by a block's name.
    pub fn mission(&self) -> Option<Vec<BlockId>> {
        let inside = |&id: &BlockId| self[id].is_named().then(|| self[id].items[0]);
        let trail: Vec<BlockId> = std::iter::successors(Some(self.roots[0]), inside).collect();
        trail.last().is_some_and(|&last| self[last].term.form == Form::Phases).then_some(trail)
    }

    /// None if it has no phases.
    pub fn phases(&self) -> Vec<BlockId> {
        self.mission().map_or(Vec::new(), |trail| self[trail[trail.len() - 1]].items.clone())
    }

    /// By way of `phase`, if the block stands there.
    pub fn path_to(&self, block: BlockId, phase: Option<usize>) -> Option<Vec<usize>> {
        let steps = |top: BlockId| {
            let place = |step: &[BlockId]| match self[step[0]].term.form {
                Form::Copies => Some(0),
                _ => self[step[0]].items.iter().position(|&item| item == step[1]),
            };
            self.trails(&[top], |id| id == block).first()?.windows(2).map(place).collect::<Option<Vec<usize>>>()
        };
        let in_phase = || {
            let (aliases, phase) = (self.mission()?.len() - 1, phase?);
            Some([vec![0; aliases], vec![phase], steps(*self.phases().get(phase)?)?].concat())
        };
        in_phase().or_else(|| steps(self.roots[0]))
    }

    /// A block like `top`, whose unit for each of the old ones is what `unit_for` gives.
    pub fn renewed(&mut self, top: BlockId, mut unit_for: impl FnMut(&mut Self, UnitId) -> UnitId) -> Result<BlockId> {
        self.check_size()?;
        let old = self.under(&[top]);
        let new: FxHashMap<BlockId, BlockId> = old.iter().copied().zip(self.blocks.len()..).collect();
        let mut units = FxHashMap::default();
        for id in old {
            let block = self[id].clone();
            let unit = block.unit.map(|unit| *units.entry(unit).or_insert_with(|| unit_for(self, unit)));
            self.add(Block { items: block.items.iter().map(|item| new[item]).collect(), unit, ..block });
        }
        Ok(new[&top])
    }

    pub fn with_new_units(&mut self, top: BlockId) -> Result<BlockId> {
        self.renewed(top, |drawing, unit| drawing.new_unit(&drawing.units[unit].component.clone()))
    }

    /// From the leaves up, puts what `change` gives in each block's place. A group that is left empty goes too.
    pub fn rewrite(&mut self, change: &mut Change) -> Result<()> {
        let (mut done, mut roots) = (FxHashMap::default(), Vec::new());
        for root in self.roots.clone() {
            match self.rewritten(root, change, &mut done)? {
                same if same == [root] => roots.push(root),
                none if none.is_empty() && roots.is_empty() => {
                    return Err(refusal("A system needs at least one block. Add another before this goes."));
                }
                new => roots.extend((!new.is_empty()).then(|| self.as_one(new))),
            }
        }
        self.roots = roots;
        Ok(())
    }

    fn rewritten(
        &mut self,
        id: BlockId,
        change: &mut Change,
        done: &mut FxHashMap<BlockId, Vec<BlockId>>,
    ) -> Result<Vec<BlockId>> {
        if let Some(known) = done.get(&id) {
            return Ok(known.clone());
        }
        let (old, mut new) = (self[id].items.clone(), Vec::new());
        for &item in &old {
            new.push(self.rewritten(item, change, done)?);
        }
        let is_same = old.iter().zip(&new).all(|(&old, new)| *new == [old]);
        let result = match if is_same { vec![id] } else { self.refilled(id, new)? } {
            same if same == [id] => change(self, id)?.unwrap_or(same),
            other => other,
        };
        Ok(done.entry(id).or_insert(result).clone())
    }

    /// What a group comes to, given what each of its items has.
    fn refilled(&mut self, id: BlockId, new: Vec<Vec<BlockId>>) -> Result<Vec<BlockId>> {
        let Block { term, items: old, .. } = self[id].clone();
        let lost = new.iter().filter(|items| items.is_empty()).count();
        let need = term.standby.as_ref().and_then(|options| options.need).or(term.numbers.first().copied());
        self.blocks[id].items = match term.form {
            _ if lost == old.len() => return Ok(Vec::new()),
            Form::Series | Form::Parallel | Form::Kofn | Form::Standby => match new.concat() {
                items if (self.size(&items) as f64) < need.unwrap_or(1.0) && self.size(&items) < self.size(&old) => {
                    return Err(refusal("That would leave a group with fewer blocks than it needs. Lower k first."));
                }
                items if self.size(&items) == 1 && self.size(&old) > 1 => return Ok(items),
                items => items,
            },
            Form::Mix if lost > 0 => {
                return Err(refusal("A fleet has a weight for each block. Change it in the text."));
            }
            Form::Network if lost > 0 => {
                return Err(refusal("A network has an edge for each block. Change it in the text."));
            }
            Form::Phases if lost > 0 => {
                return Err(refusal("A phase needs at least one block. To remove a whole phase, choose Phases…"));
            }
            Form::Usage if self[old[0]].count() > 1 => return Err(exponent_on_copies()),
            _ => {
                if term.form == Form::Copies {
                    self.blocks[id].term.numbers[0] -= lost as f64;
                }
                let slots = old.into_iter().zip(new).filter(|(_, new)| !new.is_empty());
                slots.map(|(old, new)| if new == [old] { old } else { self.as_one(new) }).collect()
            }
        };
        Ok(vec![id])
    }
}

/// Gives the blocks that take one's place, or nothing to leave it.
pub type Change<'a> = dyn FnMut(&mut Drawing, BlockId) -> Result<Option<Vec<BlockId>>> + 'a;

/// Such copies count as several items of the group round them, but are drawn as one.
pub fn exponent_on_copies() -> Error {
    refusal("These copies have one exponent for them all. In the text, write 2*a^3 in place of (2*a)^3.")
}
