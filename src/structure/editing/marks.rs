//! What a diagram must show of which unit is which.

use super::drawing::{Block, BlockId, Drawing, UnitId};
use super::reading::read;
use crate::error::Result;
use crate::record::record;
use crate::structure::outline::{Form, Outline};
use crate::structure::parser::parse;
use macro_rules_attribute::apply;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// A structure as it was written, and as the units that it means.
#[apply(record)]
#[non_exhaustive]
pub struct Diagram {
    pub outline: Outline,
    pub blocks: Vec<DiagramBlock>,
    /// The system's place in `blocks`.
    pub root: usize,
    /// Each component whose units show their numbers, with those numbers.
    pub numbered: Vec<(String, Vec<u32>)>,
}

/// One term, in one phase and one copy.
#[apply(record)]
#[non_exhaustive]
pub struct DiagramBlock {
    /// Places in `blocks`: the term's items, a named block's definition, or each copy. A long run of copies has only its first.
    pub items: Vec<usize>,
    /// For a component: the same wherever it is the same physical unit.
    pub unit: Option<usize>,
    /// Its number among its component's units, where they could be taken for each other.
    pub number: Option<u32>,
    /// Whether the unit stands twice in this phase.
    pub is_shared: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Met {
    Unit(UnitId),
    Block(BlockId),
}

/// Finds what is met twice in one phase. A fleet's configurations never stand together.
#[derive(Default)]
struct Census {
    met: FxHashSet<Met>,
    in_order: Vec<Met>,
    twice: FxHashSet<Met>,
    visits: usize,
}

impl Census {
    fn visit(&mut self, drawing: &Drawing, id: BlockId) {
        let (block, mut of_others) = (&drawing[id], Vec::new());
        let own = block.unit.map_or(Met::Block(id), Met::Unit);
        self.visits += 1;
        if !self.met.insert(own) {
            self.twice.insert(own);
            return;
        }
        self.in_order.push(own);
        for &item in &block.items {
            let first = self.in_order.len();
            self.visit(drawing, item);
            // Fleets of fleets can double at every level. A mark too many is then the lesser harm.
            if block.term.form == Form::Mix && self.visits < crate::limits::BLOCKS {
                of_others.extend(self.in_order.drain(first..).filter(|met| self.met.remove(met)));
            }
        }
        self.in_order.extend(of_others.into_iter().filter(|&met| self.met.insert(met)));
    }

    fn shared_units(drawing: &Drawing, phase: BlockId) -> FxHashSet<UnitId> {
        let (mut census, mut units, mut blocks) = (Self::default(), FxHashSet::default(), Vec::new());
        census.visit(drawing, phase);
        for met in census.twice {
            match met {
                Met::Unit(unit) => _ = units.insert(unit),
                Met::Block(block) => blocks.push(block),
            }
        }
        units.extend(drawing.units_under(&blocks));
        units
    }
}

/// Parses structure text, and finds the physical unit in each place. Any name that is no block's is taken for a component's.
pub fn diagram(text: &str) -> Result<Diagram> {
    let outline = parse(text)?;
    let drawing = read(&outline, false)?;
    let (root, phases) = (drawing.roots[0], drawing.phases());
    let plain =
        |block: &Block| DiagramBlock { items: block.items.clone(), unit: block.unit, ..DiagramBlock::default() };
    let mut blocks: Vec<DiagramBlock> = drawing.blocks.iter().map(plain).collect();
    // For each component, its units, and how many of them stand in several places.
    let mut counts = FxHashMap::<&str, [FxHashSet<UnitId>; 2]>::default();
    let mut leaves = Vec::new();
    for &phase in if phases.is_empty() { &drawing.roots[..1] } else { &phases } {
        let shared = Census::shared_units(&drawing, phase);
        for (id, unit) in drawing.under(&[phase]).into_iter().filter_map(|id| Some((id, drawing[id].unit?))) {
            let [all, repeated] = counts.entry(&drawing.units[unit].component).or_default();
            all.insert(unit);
            repeated.extend(shared.get(&unit));
            blocks[id].is_shared = shared.contains(&unit).then_some(true);
            leaves.push((id, &drawing.units[unit]));
        }
    }
    let mut numbered = BTreeMap::<&str, BTreeSet<u32>>::new();
    for (id, unit) in leaves {
        let [all, repeated] = &counts[&*unit.component];
        let alike = if phases.is_empty() { repeated } else { all };
        if alike.len() > 1 {
            blocks[id].number = Some(unit.number);
            numbered.entry(&unit.component).or_default().insert(unit.number);
        }
    }
    let numbered = numbered.into_iter().map(|(name, numbers)| (name.into(), Vec::from_iter(numbers))).collect();
    Ok(Diagram { outline, blocks, root, numbered })
}
