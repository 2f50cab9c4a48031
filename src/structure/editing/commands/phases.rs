//! What an edit in one phase has to do with the others.

use super::{Editor, Trail, invalid, last};
use crate::error::{FULL_DIGITS, Result, significant};
use crate::limits;
use crate::structure::editing::drawing::{Block, BlockId, Drawing, UnitId, refusal};
use crate::structure::editing::edit::PhaseEdit;
use crate::structure::outline::{Form, Term};
use rustc_hash::FxHashMap;

/// Numbers the blocks so that two get one number if they join the same units in the same way.
#[derive(Default)]
struct Likeness {
    of_blocks: FxHashMap<BlockId, usize>,
    kinds: FxHashMap<(String, Option<UnitId>, Vec<usize>), usize>,
}

impl Likeness {
    fn of(&mut self, drawing: &Drawing, id: BlockId) -> usize {
        if let Some(&known) = self.of_blocks.get(&id) {
            return known;
        }
        let items = drawing[id].items.iter().map(|&item| self.of(drawing, item)).collect();
        let next = self.kinds.len();
        let kind = *self.kinds.entry((drawing[id].term.gate(), drawing[id].unit, items)).or_insert(next);
        *self.of_blocks.entry(id).or_insert(kind)
    }
}

impl Editor {
    pub(super) fn in_a_phase(&self, path: &[usize]) -> Result<Vec<BlockId>> {
        let trail = self.trail(path)?;
        let is_mission = self.drawing.mission().is_some_and(|mission| mission.starts_with(&trail));
        if is_mission { Err(refusal("Choose a block in one of the phases.")) } else { Ok(trail) }
    }

    /// Gives the block's likes in the other phases its own items, so that those change with it; or its very self, if it
    /// `is_replaced` whole.
    pub(super) fn in_every_phase(&mut self, trail: &Trail, is_replaced: bool) -> Result<()> {
        let twins = self.twins_in_phase(trail);
        let Some(phase) = self.phase else { return Ok(()) };
        let (mut likeness, mut others) = (Likeness::default(), self.drawing.phases());
        others.remove(phase);
        let own: FxHashMap<usize, BlockId> =
            twins.iter().map(|twin| (likeness.of(&self.drawing, last(twin)), last(twin))).collect();
        let like = |id: BlockId| Some((id, vec![*own.get(&likeness.of(&self.drawing, id))?]));
        let mut changes: FxHashMap<_, _> = self.drawing.under(&others).into_iter().filter_map(like).collect();
        changes.retain(|&other, own| is_replaced || self.drawing[other].items != self.drawing[own[0]].items);
        for own in changes.values_mut().flatten().filter(|_| !is_replaced) {
            *own = self.drawing.add(self.drawing[*own].clone());
        }
        if !changes.is_empty() {
            self.note = Some("A standby group or a fleet is the same in every phase, so the other phases changed too.");
        }
        self.is_for_every_phase = true;
        self.substitute(changes)
    }

    pub(super) fn set_phases(&mut self, phases: &[PhaseEdit]) -> Result<()> {
        let whole = self.drawing.mission().map_or(self.drawing.roots[0], |mission| last(&mission));
        let old = if self.form(&[whole]) == Some(Form::Phases) { self.drawing.phases() } else { vec![whole] };
        let items: Option<Vec<BlockId>> = phases.iter().map(|phase| old.get(phase.like).copied()).collect();
        let numbers: Vec<f64> = phases.iter().map(|phase| phase.duration).collect();
        let is_valid = (1..=limits::PHASES).contains(&phases.len()) && numbers.iter().all(|&duration| duration > 0.0);
        let items = items.filter(|_| is_valid).ok_or_else(|| {
            invalid(&format!(
                "Give from 1 to {} phases, each with a duration above 0 and like an old one.",
                limits::PHASES
            ))
        })?;
        self.mission_time = Some(significant(numbers.iter().sum(), FULL_DIGITS));
        let term = Term { form: Form::Phases, numbers, ..Term::default() };
        let new =
            if let [only] = items[..] { only } else { self.drawing.add(Block { term, items, ..Block::default() }) };
        self.select(new);
        self.substitute([(whole, vec![new])].into_iter().collect())
    }
}
