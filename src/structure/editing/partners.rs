//! Where a copy's units come from. Two engines in one phase are the two of another, unless the user asks for a third.

use super::drawing::{BlockId, Drawing, UnitId};
use crate::structure::outline::Form;
use rustc_hash::{FxHashMap, FxHashSet};

type ByComponent = FxHashMap<String, Vec<UnitId>>;

#[derive(Default)]
pub struct Partners {
    /// For each other phase: all its units, and by component those that this one could take, the first last.
    phases: Vec<(FxHashSet<UnitId>, ByComponent)>,
    borrowed: FxHashSet<UnitId>,
}

impl Partners {
    /// A unit that waits in a standby group can stand nowhere else, so it is never borrowed.
    pub fn of(drawing: &Drawing, phase: usize) -> Self {
        let phases = drawing.phases();
        let mut tops = drawing.under(&phases);
        tops.retain(|&id| drawing[id].term.form == Form::Standby || id == phases[phase]);
        let held: FxHashSet<UnitId> = drawing.units_under(&tops).collect();
        let of_phase = |&other: &BlockId| {
            let (all, mut free) = (drawing.units_under(&[other]).collect::<Vec<_>>(), ByComponent::default());
            for &unit in all.iter().rev().filter(|unit| !held.contains(unit)) {
                free.entry(drawing.units[unit].component.clone()).or_default().push(unit);
            }
            (all.into_iter().collect(), free)
        };
        Self { phases: phases.iter().map(of_phase).collect(), ..Self::default() }
    }

    /// One that works beside `unit` in another phase, or else a new one.
    pub fn next_to(&mut self, drawing: &mut Drawing, unit: UnitId) -> UnitId {
        let component = drawing.units[unit].component.clone();
        let beside = self.phases.iter_mut().filter(|(all, _)| all.contains(&unit));
        let mut free =
            beside.filter_map(|(_, free)| free.get_mut(&component)).flat_map(|free| std::iter::from_fn(|| free.pop()));
        free.find(|&other| self.borrowed.insert(other)).unwrap_or_else(|| drawing.new_unit(&component))
    }

    pub fn note(&self) -> Option<&'static str> {
        let note = "The copies are units that another phase has already, as their numbers show. For others, choose Make separate.";
        (!self.borrowed.is_empty()).then_some(note)
    }
}
