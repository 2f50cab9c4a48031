//! Edits that put more units into a structure. A unit is shared only where that is asked for.

use super::{Editor, Trail, above, invalid, last};
use crate::error::{Result, quote};
use crate::limits;
use crate::structure::editing::drawing::{Block, BlockId, refusal};
use crate::structure::editing::edit::{Joint, PartCount, Spares};
use crate::structure::editing::partners::Partners;
use crate::structure::outline::{Form, StandbyOptions, Term};
use rustc_hash::FxHashMap;

impl Joint {
    fn form(self) -> Form {
        if self == Self::Series { Form::Series } else { Form::Parallel }
    }

    /// A k-of-n and a standby group are drawn as branches, so a block in parallel with one of them is one more.
    pub(super) fn joins(self, group: Option<Form>) -> bool {
        group == Some(self.form()) || (self == Self::Parallel && matches!(group, Some(Form::Kofn | Form::Standby)))
    }
}

/// Defaults are left out.
fn voting(need: u32, size: u32, spares: Option<&Spares>) -> Term {
    let options = |Spares { switch, switch_component, dormancy }: Spares| StandbyOptions {
        need: (need > 1).then_some(need.into()),
        switch: switch.filter(|&chance| chance != 1.0),
        switch_component: switch_component.map(|name| Term { name, ..Term::default() }),
        dormancy: dormancy.filter(|each| each.iter().any(|&dormancy| dormancy != 0.0)),
    };
    let plain = |form| Term { form, ..Term::default() };
    match spares {
        Some(spares) => {
            let stated = Some(options(spares.clone())).filter(|options| *options != StandbyOptions::default());
            Term { standby: stated.map(Box::new), ..plain(Form::Standby) }
        }
        None if need == size => plain(Form::Series),
        None if need == 1 => plain(Form::Parallel),
        None => Term { numbers: vec![need.into()], ..plain(Form::Kofn) },
    }
}

impl Editor {
    /// The block that a new one goes beside, and whether the group round that takes it as it is.
    pub(super) fn opening(&self, target: &Trail, joint: Joint, is_before: bool) -> (Vec<BlockId>, bool) {
        let (items, member) = (&self.drawing[last(target)].items, self.member_of(target));
        if self.form(target) == Some(joint.form()) {
            ([target, &[if is_before { items[0] } else { last(items) }]].concat(), true)
        } else if joint.joins(self.form(above(member))) {
            (member.into(), true)
        } else {
            (self.unit_of(target).into(), false)
        }
    }

    /// What stands where `old` did, once the `new` blocks are beside it.
    pub(super) fn beside(
        &mut self,
        old: BlockId,
        new: &[BlockId],
        is_before: bool,
        group: Option<Joint>,
    ) -> Vec<BlockId> {
        let old = if group == Some(Joint::Parallel) { self.drawing.as_one(vec![old]) } else { old };
        let both = if is_before { [new, &[old]].concat() } else { [&[old], new].concat() };
        let Some(joint) = group else { return both };
        let group = self.drawing.group(joint.form(), both);
        self.drawing.blocks[group].term.start = self.drawing[old].term.start;
        vec![group]
    }

    /// Nothing can stand beside the phases, so the same units go into each.
    fn insert(
        &mut self,
        target: &Trail,
        joint: Joint,
        mut make: impl FnMut(&mut Self, &Trail) -> Result<Vec<BlockId>>,
    ) -> Result<()> {
        let Some(mission) = self.drawing.mission().filter(|mission| mission.starts_with(target)) else {
            let (beside, is_taken) = self.opening(target, joint, false);
            return self.replace(&beside, |editor, twin| {
                let new = make(editor, twin)?;
                Ok(editor.beside(last(twin), &new, false, (!is_taken).then_some(joint)))
            });
        };
        let (new, mut changes) = (make(self, &mission)?, FxHashMap::default());
        for phase in self.drawing.phases() {
            let (beside, is_taken) = self.opening(&[phase], joint, false);
            changes.insert(last(&beside), self.beside(last(&beside), &new, false, (!is_taken).then_some(joint)));
        }
        self.substitute(changes)
    }

    fn new_leaf(&mut self, name: &str) -> BlockId {
        let unit = Some(self.drawing.new_unit(name));
        self.drawing.add(Block { term: Term { name: name.into(), ..Term::default() }, unit, ..Block::default() })
    }

    /// It takes no place in the old text.
    fn brought_to(&mut self, trail: &Trail, id: BlockId) -> Result<BlockId> {
        let drawing = &self.drawing;
        let names =
            drawing.under(&[id]).into_iter().filter(|&id| drawing[id].is_named()).map(|id| &drawing[id].term.name);
        let is_round = |name: &&String| above(trail).iter().any(|&id| drawing[id].term.name == **name);
        let mission = drawing.mission().unwrap_or_default();
        let is_mission = |name: &&String| mission.iter().any(|&id| drawing[id].term.name == **name);
        if let Some(name) = names.into_iter().find(|name| is_round(name) || is_mission(name)) {
            return Err(refusal(format!(
                "The block {} cannot stand inside itself. Choose a place outside it.",
                quote(name)
            )));
        }
        let block = drawing[id].clone();
        Ok(self.drawing.add(Block { term: Term { start: 0, end: 0, ..block.term }, ..block }))
    }

    pub(super) fn add(&mut self, target: &Trail, joint: Joint, name: &str) -> Result<()> {
        if self.drawing[last(target)].term.name == name && self.drawing.mission().is_none() {
            return self.copy(target, joint);
        }
        let like = self.drawing.blocks.iter().position(|block| block.is_named() && block.term.name == name);
        self.insert(target, joint, |editor, twin| {
            let new = match like {
                Some(like) => editor.drawing.with_new_units(like)?,
                None => editor.new_leaf(name),
            };
            let new = editor.brought_to(twin, new)?;
            Ok(vec![editor.placed(new)])
        })
    }

    pub(super) fn share(&mut self, target: &Trail, joint: Joint, name: &str, number: Option<u32>) -> Result<()> {
        self.insert(target, joint, |editor, twin| {
            let drawing = &editor.drawing;
            let is_it = |id: BlockId| {
                let own = drawing[id].unit.map(|unit| drawing.units[unit].number);
                drawing[id].term.form == Form::Name
                    && drawing[id].term.name == name
                    && number.is_none_or(|_| own == number)
            };
            // In the copy that holds the place, or else in its phase, or else anywhere; and outside other copies if it can be.
            let is_copies = |id: &BlockId| drawing[*id].term.form == Form::Copies;
            let copies = twin.windows(2).rev().filter(|step| is_copies(&step[0])).map(|step| step[1]);
            let nearest = copies.chain([twin[0], drawing.roots[0]]).find_map(|top| {
                drawing
                    .trails(&[top], is_it)
                    .into_iter()
                    .min_by_key(|trail| trail.iter().filter(|id| is_copies(id)).count())
            });
            let absent =
                || refusal(format!("The system has no such {} to share. Add another unit instead.", quote(name)));
            let same = editor.brought_to(twin, last(&nearest.ok_or_else(absent)?))?;
            Ok(vec![editor.select(same)])
        })
    }

    pub(super) fn append(&mut self, parts: &[PartCount]) -> Result<()> {
        let (root, mut new, mut changes) = (self.drawing.roots[0], Vec::new(), FxHashMap::default());
        let items =
            if self.form(&[root]) == Some(Form::Series) { self.drawing[root].items.clone() } else { Vec::new() };
        let name_of = |&item: &BlockId| {
            let block = &self.drawing[item];
            (
                if block.term.form == Form::Copies { &self.drawing[block.items[0]] } else { block }.term.name.clone(),
                item,
            )
        };
        let in_series: FxHashMap<String, BlockId> = items.iter().map(name_of).collect();
        for PartCount { name, count } in parts {
            let old = in_series.get(name).copied();
            let unit = old.unwrap_or_else(|| self.new_leaf(name));
            let copies = self.resized(unit, *count as usize)?;
            match old {
                Some(old) => _ = changes.insert(old, vec![copies]),
                None => new.push(copies),
            }
        }
        self.substitute(changes)?;
        let root = self.drawing.roots[0];
        if new.is_empty() { Ok(()) } else { self.insert(&[root], Joint::Series, |_, _| Ok(new.clone())) }
    }

    /// So many copies of a block, or of the one that it repeats.
    fn resized(&mut self, id: BlockId, count: usize) -> Result<BlockId> {
        if !(1..=limits::COUNT as usize).contains(&count) {
            return Err(invalid("A block can have from 1 to 1e9 copies. Enter such a number."));
        }
        let id = if self.drawing[id].term.form == Form::Copies { id } else { self.drawing.copies(1, vec![id]) };
        let mut block = self.drawing[id].clone();
        // Of a long run, one new copy stands for the rest.
        let apart = match block.items.len() {
            old if block.is_abridged() => old,
            _ if count <= self.drawing.most_apart => count,
            old => old + 1,
        };
        block.items.truncate(count);
        let phase = self.phase.filter(|_| !self.is_for_every_phase);
        let mut partners =
            self.partners.take().or_else(|| Some(Partners::of(&self.drawing, phase?))).unwrap_or_default();
        for _ in block.items.len()..apart.min(count) {
            block.items.push(self.drawing.renewed(block.items[0], |drawing, unit| partners.next_to(drawing, unit))?);
        }
        (self.note, self.partners) = (self.note.or(partners.note()), Some(partners));
        (block.term.numbers[0], block.is_optional) = (count as f64, count == 1);
        Ok(self.drawing.add(block))
    }

    pub(super) fn copy(&mut self, target: &Trail, joint: Joint) -> Result<()> {
        let repeat = self.repeat_of(target).filter(|repeat| joint.joins(self.form(above(repeat))));
        let place = repeat.unwrap_or(self.unit_of(target));
        let is_taken = joint.joins(self.form(above(place)));
        self.replace(place, |editor, twin| {
            let copies = editor.resized(last(twin), editor.drawing[last(twin)].count() + 1)?;
            editor.select(copies);
            Ok(vec![if is_taken { copies } else { editor.drawing.group(joint.form(), vec![copies]) }])
        })
    }

    pub(super) fn vote(&mut self, target: &Trail, need: u32, size: u32, spares: Option<&Spares>) -> Result<()> {
        let (head, block) = (voting(need, size, spares), &self.drawing[last(target)]);
        let is_alike = block.items.len() == 1;
        let is_group = Joint::Parallel.joins(self.form(target))
            || (block.term.form == Form::Series && is_alike && self.drawing.size(&block.items) > 1);
        if need < 1 || need > size || (is_group && !is_alike && self.drawing.size(&block.items) != size as usize) {
            return Err(invalid("k must be from 1 to n, and n must be the number of a group's unlike branches."));
        }
        let place = if is_group { target } else { self.repeat_of(target).unwrap_or(self.unit_of(target)) };
        if spares.is_some() || self.form(place) == Some(Form::Standby) {
            self.in_every_phase(place, true)?;
        }
        let is_inline = !is_group && head.form == Form::Series && self.form(above(place)) == Some(Form::Series);
        self.replace(place, |editor, twin| {
            let old = editor.drawing[last(twin)].clone();
            let items = match is_group {
                true if !is_alike => old.items,
                true => vec![editor.resized(old.items[0], size as usize)?],
                false => vec![editor.resized(last(twin), size as usize)?],
            };
            let term = Term { start: old.term.start, end: if is_group { old.term.end } else { 0 }, ..head.clone() };
            let new = if is_inline { items[0] } else { editor.drawing.add(Block { term, items, ..Block::default() }) };
            Ok(vec![editor.select(new)])
        })
    }

    pub(super) fn separate(&mut self, target: &Trail) -> Result<()> {
        self.replace(target, |editor, twin| {
            let own = editor.drawing.with_new_units(last(twin))?;
            Ok(vec![editor.placed(own)])
        })
    }
}
