//! Edits that move, group and delete blocks.

use super::{Editor, Trail, above, invalid, last};
use crate::error::Result;
use crate::structure::editing::drawing::{Block, BlockId, refusal};
use crate::structure::editing::edit::Joint;
use crate::structure::outline::{Form, Term};
use rustc_hash::{FxHashMap, FxHashSet};

impl Editor {
    /// The other copies, and the one at this place, or else the last.
    fn without_copy(&mut self, copies: BlockId, copy: usize) -> Result<(BlockId, BlockId)> {
        let mut rest = self.drawing[copies].clone();
        let one = match rest.is_abridged() {
            true => self.drawing.with_new_units(last(&rest.items))?,
            false => rest.items.remove(copy.min(rest.items.len() - 1)),
        };
        rest.term.numbers[0] -= 1.0;
        rest.is_optional = rest.count() == 1;
        Ok((self.drawing.add(rest), one))
    }

    pub(super) fn split(&mut self, target: &Trail, copy: usize) -> Result<()> {
        let repeat = self.repeat_of(target).ok_or_else(|| invalid("That block has no copies. Choose one that has."))?;
        self.replace(repeat, |editor, twin| {
            let (rest, one) = editor.without_copy(last(twin), copy)?;
            editor.drawing.under(&[one]).into_iter().for_each(|id| editor.drawing.blocks[id].is_set_apart = true);
            editor.drawing.blocks[rest].is_optional = false;
            editor.select(one);
            Ok(vec![rest, editor.drawing.copies(1, vec![one])])
        })
    }

    pub(super) fn delete(&mut self, targets: &[Vec<BlockId>], copy: Option<usize>) -> Result<()> {
        let mut changes = FxHashMap::default();
        for target in targets {
            let one = self.repeat_of(target).zip(copy);
            for twin in self.twins(one.map_or(self.member_of(target), |(repeat, _)| repeat))? {
                let rest = one.map(|(_, copy)| self.without_copy(last(&twin), copy)).transpose()?;
                changes.insert(last(&twin), rest.into_iter().map(|(rest, _)| self.select(rest)).collect());
            }
        }
        self.substitute(changes)
    }

    pub(super) fn move_to(
        &mut self,
        source: &Trail,
        copy: usize,
        target: &Trail,
        joint: Joint,
        is_before: bool,
    ) -> Result<()> {
        let (repeat, (beside, is_taken)) = (self.repeat_of(source), self.opening(target, joint, is_before));
        let taken: Vec<BlockId> =
            self.twins(repeat.unwrap_or(self.unit_of(source)))?.iter().map(|twin| last(twin)).collect();
        let inside: FxHashSet<BlockId> = self.drawing.under(&taken).into_iter().collect();
        if self.twins_in_phase(target).iter().any(|twin| inside.contains(&last(twin))) {
            return Err(refusal("Choose a place outside the block itself."));
        }
        let (mut moving, mut left, mut arrivals) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for id in taken {
            let (rest, one) = match repeat {
                Some(_) => self.without_copy(id, copy).map(|(rest, one)| (vec![rest], one))?,
                None => (Vec::new(), id),
            };
            moving.push(one);
            left.insert(id, rest);
        }
        // Within copies each keeps its own. Copies that had none get new units, but for the first.
        let (places, mut used) = (self.twins(&beside)?, FxHashSet::default());
        for (index, place) in places.iter().enumerate() {
            let one = moving[index * moving.len() / places.len()];
            let new = if used.insert(one) {
                self.drawing.add(self.drawing[one].clone())
            } else {
                self.drawing.with_new_units(one)?
            };
            let new = self.placed(new);
            arrivals.insert(last(place), self.beside(last(place), &[new], is_before, (!is_taken).then_some(joint)));
        }
        self.substitute(arrivals)?;
        self.substitute(left)
    }

    fn named(&mut self, id: BlockId, name: Option<&str>) -> BlockId {
        let named = name.map(|name| self.drawing.around(Term { name: name.into(), ..Term::default() }, vec![id]));
        self.select(named.unwrap_or(id))
    }

    pub(super) fn group(&mut self, targets: &[Vec<BlockId>], name: Option<&str>) -> Result<()> {
        if self.drawing.blocks.iter().any(|block| Some(&*block.term.name) == name) {
            return Err(refusal("That name is taken. Choose another."));
        } else if let [only] = targets {
            return self.replace(only, |editor, twin| Ok(vec![editor.named(last(twin), name)]));
        }
        let members: Vec<&Trail> = targets.iter().map(|target| self.member_of(target)).collect();
        let group = members.first().map_or(&[][..], |member| above(member));
        let Some(form @ (Form::Series | Form::Parallel)) =
            self.form(group).filter(|_| members.iter().all(|member| above(member) == group))
        else {
            return Err(invalid("Only blocks of one series or parallel group can be grouped. Choose such blocks."));
        };
        let is_chosen: Vec<bool> = self.drawing[last(group)]
            .items
            .iter()
            .map(|&item| members.iter().any(|member| last(member) == item))
            .collect();
        self.replace(group, |editor, twin| {
            let old = editor.drawing[last(twin)].clone();
            let those = |wanted: bool| {
                old.items.iter().zip(&is_chosen).filter(move |each| *each.1 == wanted).map(|each| *each.0)
            };
            let (chosen, mut items): (Vec<_>, Vec<_>) = (those(true).collect(), those(false).collect());
            let start = editor.drawing[chosen[0]].term.start;
            let inner = editor.drawing.group(form, chosen);
            editor.drawing.blocks[inner].term.start = start;
            items.insert(is_chosen.iter().take_while(|&&is_chosen| !is_chosen).count(), editor.named(inner, name));
            Ok(vec![editor.drawing.add(Block { items, ..old })])
        })
    }

    pub(super) fn ungroup(&mut self, target: &Trail) -> Result<()> {
        if !self.drawing[last(target)].is_named() {
            return Err(invalid("That block has no name to drop. Choose a named one."));
        }
        self.replace(target, |editor, twin| Ok(vec![editor.select(editor.drawing[last(twin)].items[0])]))
    }

    pub(super) fn remove(&mut self, names: &[String]) -> Result<()> {
        let names: FxHashSet<&String> = names.iter().collect();
        for options in self.drawing.blocks.iter_mut().filter_map(|block| block.term.standby.as_mut()) {
            if options.switch_component.take_if(|switch| names.contains(&switch.name)).is_some() {
                self.note = Some("Its standby group now has a switch that never fails.");
            }
        }
        self.drawing.rewrite(&mut |drawing, id| {
            Ok((drawing[id].unit.is_some() && names.contains(&drawing[id].term.name)).then(Vec::new))
        })
    }
}
