//! Makes an edit on a drawing. A block is found by its trail: the blocks from the system down to it.

mod adding;
mod arranging;
mod phases;

use super::drawing::{BlockId, Drawing, exponent_on_copies};
use super::edit::Edit;
use super::partners::Partners;
use crate::error::{Error, Result};
use crate::structure::outline::Form;
use rustc_hash::FxHashMap;

type Trail = [BlockId];

#[derive(Default)]
pub struct Editor {
    pub drawing: Drawing,
    /// The phase that was edited.
    pub phase: Option<usize>,
    pub selected: Option<BlockId>,
    pub mission_time: Option<f64>,
    pub note: Option<&'static str>,
    /// Whether the edit is to a standby group or a fleet, which is the same in every phase.
    is_for_every_phase: bool,
    /// Found when the first copy is made.
    partners: Option<Partners>,
}

fn last(trail: &Trail) -> BlockId {
    trail[trail.len() - 1]
}

fn above(trail: &Trail) -> &Trail {
    &trail[..trail.len() - 1]
}

fn invalid(message: &str) -> Error {
    Error::new("out-of-range", "", message)
}

impl Editor {
    pub fn new(drawing: Drawing) -> Self {
        Self { drawing, ..Self::default() }
    }

    pub fn apply(&mut self, edit: &Edit) -> Result<()> {
        let trails = |paths: &[Vec<usize>]| paths.iter().map(|path| self.trail(path)).collect::<Result<Vec<_>>>();
        match edit {
            Edit::Add { at, joint, name } => self.add(&self.trail(at)?, *joint, name),
            Edit::Share { at, joint, name, number } => self.share(&self.trail(at)?, *joint, name, *number),
            Edit::Append { parts } => self.append(parts),
            Edit::Copy { at, joint } => self.copy(&self.in_a_phase(at)?, *joint),
            Edit::Vote { at, need, size, standby } => self.vote(&self.in_a_phase(at)?, *need, *size, standby.as_ref()),
            Edit::Separate { at } => self.separate(&self.in_a_phase(at)?),
            Edit::Split { at, copy } => self.split(&self.trail(at)?, *copy),
            Edit::Delete { blocks, copy } => self.delete(&trails(blocks)?, *copy),
            Edit::Move { from, copy, at, joint, is_before } => {
                // The two may lie in one standby group, by way of different phases.
                self.twins(&self.in_a_phase(at)?)?;
                self.twins(&self.in_a_phase(from)?)?;
                self.move_to(&self.in_a_phase(from)?, *copy, &self.in_a_phase(at)?, *joint, *is_before)
            }
            Edit::Group { blocks, name } => self.group(&trails(blocks)?, name.as_deref()),
            Edit::Ungroup { at } => self.ungroup(&self.trail(at)?),
            Edit::Remove { names } => self.remove(names),
            Edit::Phases { phases } => self.set_phases(phases),
            // These change no block.
            Edit::CommonCause { .. } | Edit::Rename { .. } => Ok(()),
        }
    }

    /// A path to copies leads on to the block that they repeat.
    fn trail(&self, path: &[usize]) -> Result<Vec<BlockId>> {
        let (mut trail, lost) =
            (self.drawing.roots[..1].to_vec(), "There is no block at that path. Take it from the outline.");
        for &step in path {
            trail.push(*self.drawing[last(&trail)].items.get(step).ok_or_else(|| invalid(lost))?);
        }
        while self.form(&trail) == Some(Form::Copies) {
            trail.push(self.drawing[last(&trail)].items[0]);
        }
        let hides_copies = |&id: &BlockId| {
            self.drawing[id].term.form == Form::Usage && self.drawing[self.drawing[id].items[0]].count() > 1
        };
        if trail.iter().any(hides_copies) { Err(exponent_on_copies()) } else { Ok(trail) }
    }

    fn form(&self, trail: &Trail) -> Option<Form> {
        trail.last().map(|&id| self.drawing[id].term.form)
    }

    /// With the `1*` that makes it a unit of its own.
    fn unit_of<'t>(&self, mut trail: &'t Trail) -> &'t Trail {
        while self.form(above(trail)) == Some(Form::Copies) && self.drawing[last(above(trail))].count() == 1 {
            trail = above(trail);
        }
        trail
    }

    /// The `3*` that repeats it, if there is one.
    fn repeat_of<'t>(&self, trail: &'t Trail) -> Option<&'t Trail> {
        Some(above(self.unit_of(trail))).filter(|&outer| self.form(outer) == Some(Form::Copies))
    }

    /// As an item of the group round it: with all its copies.
    fn member_of<'t>(&self, mut trail: &'t Trail) -> &'t Trail {
        while self.form(above(trail)) == Some(Form::Copies) {
            trail = above(trail);
        }
        trail
    }

    /// The trails of the block and its twins in its phase, which change together.
    fn twins(&mut self, trail: &Trail) -> Result<Vec<Vec<BlockId>>> {
        let runs_throughout = |&id: &BlockId| matches!(self.drawing[id].term.form, Form::Standby | Form::Mix);
        if let Some(depth) = above(trail).iter().position(runs_throughout) {
            self.in_every_phase(&trail[..=depth], false)?;
        }
        Ok(self.twins_in_phase(trail))
    }

    fn twins_in_phase(&mut self, trail: &Trail) -> Vec<Vec<BlockId>> {
        let phases = self.drawing.phases();
        self.phase = phases.iter().position(|phase| trail.contains(phase));
        let place = |id: BlockId| (self.drawing[id].term.start, self.drawing[id].term.end);
        let tops = self.phase.map_or(&self.drawing.roots[..], |phase| &phases[phase..=phase]);
        self.drawing.trails(tops, |id| place(id) == place(last(trail)))
    }

    fn substitute(&mut self, mut changes: FxHashMap<BlockId, Vec<BlockId>>) -> Result<()> {
        self.drawing.rewrite(&mut |_, id| Ok(changes.remove(&id)))
    }

    /// Puts what `change` gives in the place of the block, and of each of its twins.
    fn replace(
        &mut self,
        trail: &Trail,
        mut change: impl FnMut(&mut Self, &Trail) -> Result<Vec<BlockId>>,
    ) -> Result<()> {
        let mut changes = FxHashMap::default();
        for twin in self.twins(trail)? {
            changes.insert(last(&twin), change(self, &twin)?);
        }
        self.substitute(changes)
    }

    /// The first block that is given stays selected.
    fn select(&mut self, id: BlockId) -> BlockId {
        let inside = |&id: &BlockId| (self.drawing[id].term.form == Form::Copies).then(|| self.drawing[id].items[0]);
        self.selected = self.selected.or(std::iter::successors(Some(id), inside).last());
        id
    }

    /// A block in a new place, with a `1*` in case its names are taken there. Among phases, units are told by their numbers.
    fn placed(&mut self, id: BlockId) -> BlockId {
        if self.drawing.mission().is_some() || self.drawing[id].term.form == Form::Copies {
            return self.select(id);
        }
        let own = self.drawing.copies(1, vec![id]);
        self.drawing.blocks[own].is_optional = true;
        self.select(own)
    }
}
