//! Finds the plainest outline that reads back as a drawing's units. Each try is checked by reading it.

use super::drawing::{Block, BlockId, Drawing, UnitId, refusal};
use super::reading::read;
use crate::error::{Error, Result};
use crate::limits;
use crate::structure::outline::{Definition, Form, Outline, Term};
use crate::structure::parser::parse;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{HashMap, HashSet};

/// Each round opens copies or numbers units, and neither is ever undone. Three or four are usual.
const MOST_ROUNDS: usize = 30;
/// One to open the copies that part a unit's places, and one to number the units.
const SPARING_ROUNDS: usize = 2;

/// `names` are the components', and `phase` is the one that was edited.
pub fn spelled(drawing: &Drawing, names: &[&str], phase: Option<usize>) -> Result<(Drawing, Outline)> {
    let attempt = |drawing: &Drawing| -> Result<_> {
        let outline = outline_of(drawing, names, phase);
        Ok((misread(drawing, &read(&outline, false)?), outline))
    };
    let mut plain = drawing.clone();
    plain.rewrite(&mut |drawing, id| {
        Ok(drawing[id].is_optional.then(|| vec![drawing.as_one(drawing[id].items.clone())]))
    })?;
    let (mut wrong, outline) = attempt(&plain)?;
    if wrong.is_empty() {
        return Ok((plain, outline));
    }
    for other in [drawing.clone(), as_copies(plain.clone(), &wrong)?] {
        if let (wrong, outline) = attempt(&other)?
            && wrong.is_empty()
        {
            return Ok((other, outline));
        }
    }
    for round in 0..MOST_ROUNDS {
        // Phases share the copies that they write alike, so there no copy is sure to keep a unit to itself.
        let opens_all = round >= SPARING_ROUNDS || plain.mission().is_some();
        tell_apart(&mut plain, &wrong, opens_all)?;
        let outline;
        (wrong, outline) = attempt(&plain)?;
        if wrong.is_empty() {
            return Ok((plain, outline));
        }
    }
    Err(unspelled())
}

fn unspelled() -> Error {
    refusal("No text was found that keeps every unit as it is drawn. Make this change in the text.")
}

/// The last word is the text's own, since that is what will be counted.
pub fn check(drawing: &Drawing, text: &str) -> Result<()> {
    if misread(drawing, &read(&parse(text)?, false)?).is_empty() { Ok(()) } else { Err(unspelled()) }
}

/// The units of `meant` that `read` splits in two, or takes for another.
fn misread(meant: &Drawing, read: &Drawing) -> FxHashSet<UnitId> {
    let (mut waiting, mut seen) = (vec![(meant.roots[0], read.roots[0])], FxHashSet::default());
    let (mut read_as, mut meant_as, mut wrong) = (FxHashMap::default(), FxHashMap::default(), FxHashSet::default());
    while let Some((own, other)) = waiting.pop() {
        let (block, reading) = (&meant[own], &read[other]);
        match block.unit.zip(reading.unit) {
            _ if !seen.insert((own, other)) => {}
            Some((unit, taken_for)) if block.term.name == reading.term.name => {
                let rival = *meant_as.entry(taken_for).or_insert(unit);
                if *read_as.entry(unit).or_insert(taken_for) != taken_for || rival != unit {
                    wrong.extend([unit, rival]);
                }
            }
            None if is_like(block, reading) => waiting.extend(block.items.iter().copied().zip(reading.items.clone())),
            // Copies are written as the first of them, which this one is not like.
            _ => wrong.extend(meant.units_under(&[own])),
        }
    }
    wrong
}

fn is_like(one: &Block, other: &Block) -> bool {
    one.term.gate() == other.term.gate() && (one.term.form == Form::Copies || one.items.len() == other.items.len())
}

/// With `1*` before each of these units that stands alone in a phase, as the first of another phase's copies is written.
fn as_copies(mut drawing: Drawing, units: &FxHashSet<UnitId>) -> Result<Drawing> {
    let trails = drawing.trails(&drawing.phases(), |id| drawing[id].unit.is_some_and(|unit| units.contains(&unit)));
    let is_closed = |&id: &BlockId| drawing[id].term.form == Form::Copies || drawing[id].is_named();
    let alone: FxHashSet<BlockId> =
        trails.into_iter().filter(|trail| !trail.iter().any(is_closed)).filter_map(|mut trail| trail.pop()).collect();
    drawing.rewrite(&mut |drawing, id| Ok(alone.contains(&id).then(|| vec![drawing.copies(1, vec![id])])))?;
    Ok(drawing)
}

/// The copies that must be written out, for each of these units to have all its places in one scope; or all that hold one.
fn copies_to_open(drawing: &Drawing, units: &FxHashSet<UnitId>, opens_all: bool) -> FxHashSet<BlockId> {
    let (mut waiting, mut seen) = (vec![(drawing.roots[0], Vec::new())], FxHashSet::default());
    let mut places = FxHashMap::<UnitId, Vec<Vec<BlockId>>>::default();
    while let Some((id, within)) = waiting.pop() {
        if !seen.insert((id, within.clone())) {
            continue;
        } else if let Some(unit) = drawing[id].unit.filter(|unit| units.contains(unit)) {
            places.entry(unit).or_default().push(within.clone());
        }
        let copy = |item: BlockId| (drawing[id].term.form == Form::Copies).then_some(item);
        waiting.extend(drawing[id].items.iter().map(|&item| (item, [&within[..], copy(item).as_slice()].concat())));
    }
    let beyond_shared = |places: Vec<Vec<BlockId>>| {
        let is_shared = |&depth: &usize| places.iter().all(|place| place.get(depth) == Some(&places[0][depth]));
        let shared = if opens_all { 0 } else { (0..places[0].len()).take_while(is_shared).count() };
        places.into_iter().flat_map(move |place| place.into_iter().skip(shared))
    };
    places.into_values().flat_map(beyond_shared).collect()
}

/// Writes out the copies that hide these units; or if none does, gives each its number.
fn tell_apart(drawing: &mut Drawing, units: &FxHashSet<UnitId>, opens_all: bool) -> Result<()> {
    let opened = copies_to_open(drawing, units, opens_all);
    drawing.rewrite(&mut |drawing, id| {
        let block = drawing[id].clone();
        if let Some(unit) = block.unit.filter(|unit| (opens_all || opened.is_empty()) && units.contains(unit)) {
            drawing.blocks[id].term.unit = Some(drawing.units[unit].number).filter(|&number| number > 1);
        }
        let is_opened = |item: &BlockId| opened.contains(item);
        if block.term.form != Form::Copies || !block.items.iter().any(is_opened) {
            return Ok(None);
        } else if block.is_abridged() && block.items.last().is_some_and(is_opened) {
            return Err(refusal("There are too many copies to tell each from the others. Split one off first."));
        }
        let (mut items, mut left) = (Vec::new(), block.count());
        for run in block.items.chunk_by(|one, next| !is_opened(one) && !is_opened(next)) {
            let count = if run.last() == block.items.last() { left } else { run.len() };
            items.push(if is_opened(&run[0]) { drawing.as_one(run.into()) } else { drawing.copies(count, run.into()) });
            left -= count;
        }
        Ok(Some(items))
    })
}

/// Named blocks that have come to differ get names of their own. The other phases are written first, so they keep theirs.
fn outline_of(drawing: &Drawing, names: &[&str], edited_phase: Option<usize>) -> Outline {
    let written = drawing.blocks.iter().filter(|block| block.term.form == Form::Name).map(|block| &*block.term.name);
    let taken = written.chain(names.iter().copied()).collect::<HashSet<_>>().into_iter().map(String::from).collect();
    let mut writer = Writer { taken, ..Writer::default() };
    for (_, phase) in drawing.phases().into_iter().enumerate().filter(|(place, _)| Some(*place) != edited_phase) {
        writer.term(drawing, phase);
    }
    let mut roots: Vec<Term> = drawing.roots.iter().map(|&root| writer.term(drawing, root)).collect();
    Outline { root: roots.swap_remove(0), blocks: writer.blocks, common: None }
}

#[derive(Default)]
struct Writer {
    blocks: Vec<Definition>,
    taken: HashSet<String>,
    defined: HashSet<String>,
    /// Each name that was given: by the old name with its insides, and with their spelling.
    by_insides: HashMap<(String, BlockId), String>,
    by_spelling: HashMap<(String, bool, String), String>,
}

impl Writer {
    fn term(&mut self, drawing: &Drawing, id: BlockId) -> Term {
        let block = &drawing[id];
        if block.is_named() {
            return Term { name: self.name(drawing, block), ..block.term.clone() };
        }
        let written = if block.term.form == Form::Copies { 1 } else { block.items.len() };
        Term {
            items: block.items[..written].iter().map(|&item| self.term(drawing, item)).collect(),
            ..block.term.clone()
        }
    }

    fn name(&mut self, drawing: &Drawing, block: &Block) -> String {
        let (old, insides) = (&block.term.name, block.items[0]);
        if let Some(name) = self.by_insides.get(&(old.clone(), insides)) {
            return name.clone();
        }
        let term = self.term(drawing, insides);
        let name = self.by_spelling.entry((old.clone(), block.is_set_apart, term.spelling())).or_insert_with(|| {
            let mut others = (2..limits::BLOCKS * 10).map(|number| format!("{old}_{number}"));
            let own = self.defined.insert(old.clone()).then(|| old.clone());
            let name = own.or_else(|| others.find(|name| self.taken.insert(name.clone()))).unwrap_or_default();
            self.blocks.push(Definition { name: name.clone(), start: 0, term });
            name
        });
        self.by_insides.entry((old.clone(), insides)).or_insert(name.clone()).clone()
    }
}
