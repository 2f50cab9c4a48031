//! Finds the physical unit that each name in an outline stands for, by the rules of docs/structure.md.

use super::drawing::{Block, BlockId, Drawing, Unit, UnitId};
use crate::error::{Result, quote};
use crate::limits;
use crate::structure::lexer::error_at;
use crate::structure::outline::{Form, Outline, Term};
use crate::structure::parser::too_deep;
use rustc_hash::FxHashMap;

/// With no phases, copies are units of their own, and only a few are ever drawn or shared one by one.
const FEW_COPIES: usize = 16;
const SYSTEM: usize = 0;

/// What makes two places one and the same.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    /// A named block in a scope, with the bits of its exponent.
    Named(usize, &'a str, u64),
    /// Which copy, of which run of copies, in which site.
    Copy(usize, usize, usize),
    /// Copies that are written alike, which every phase takes in order.
    Pool(String, u64),
}

/// A phase, one copy, or a named block in a scope.
struct Site {
    id: usize,
    /// Within one scope a name is always the same unit.
    scope: usize,
    /// How many runs of copies it has had.
    runs: usize,
    is_phase: bool,
    /// How many copies may still be written out within each other.
    room: usize,
}

#[derive(Default)]
struct Reader<'a> {
    drawing: Drawing,
    definitions: FxHashMap<&'a str, &'a Term>,
    open: Vec<&'a str>,
    identities: FxHashMap<Identity<'a>, usize>,
    units: FxHashMap<(usize, &'a str, Option<u32>), UnitId>,
    /// In this phase: each named block's insides, and how many copies each pool has given.
    insides: FxHashMap<usize, BlockId>,
    taken: FxHashMap<usize, usize>,
    has_phases: bool,
}

/// `will_have_phases` has the copies written out as they must be for phases to share them.
pub fn read(outline: &Outline, will_have_phases: bool) -> Result<Drawing> {
    let has_phases = will_have_phases || outline.terms().any(|term| term.form == Form::Phases);
    let definitions = outline.blocks.iter().map(|block| (&*block.name, &block.term)).collect();
    let mut reader = Reader { definitions, has_phases, ..Reader::default() };
    let room = if has_phases { limits::COMPONENTS } else { FEW_COPIES };
    let site = |id| Site { id, scope: id, runs: 0, is_phase: false, room };
    let system = reader.block(&outline.root, &mut site(SYSTEM), 1.0, 0)?;
    (reader.drawing.roots, reader.drawing.most_apart) = (vec![system], room);
    let used = reader.drawing.blocks.iter().filter(|block| block.is_named()).map(|block| block.term.name.clone());
    let used: std::collections::HashSet<String> = used.collect();
    for block in outline.blocks.iter().filter(|block| !used.contains(&block.name)) {
        let scope = reader.identity(Identity::Named(usize::MAX, &block.name, 0));
        let items = vec![reader.insides_of(&block.name, block.start, &site(scope), 1.0, 0)?];
        let term = Term { name: block.name.clone(), ..Term::default() };
        let root = reader.drawing.add(Block { term, items, ..Block::default() });
        reader.drawing.roots.push(root);
    }
    for unit in 0..reader.drawing.units.len() {
        if let Unit { component, number: 0 } = reader.drawing.units[unit].clone() {
            reader.drawing.units[unit].number = reader.drawing.number(&component, None);
        }
    }
    Ok(reader.drawing)
}

impl<'a> Reader<'a> {
    fn identity(&mut self, identity: Identity<'a>) -> usize {
        let next = self.identities.len() + 1;
        *self.identities.entry(identity).or_insert(next)
    }

    /// `exponent` goes down as it does when the system is built, since it tells copies apart there.
    fn block(&mut self, term: &'a Term, site: &mut Site, exponent: f64, depth: usize) -> Result<BlockId> {
        if depth > 2 * limits::NESTING {
            return Err(too_deep(term.start));
        }
        self.drawing.check_size()?;
        let (mut items, mut unit) = (Vec::new(), None);
        match term.form {
            Form::Name if self.definitions.contains_key(&*term.name) => {
                items.push(self.insides_of(&term.name, term.start, site, exponent, depth)?)
            }
            Form::Name => unit = Some(self.unit(term, site.scope)),
            Form::Copies => items = self.copies(term, site, exponent, depth)?,
            form => {
                let inner = match form {
                    Form::Series => exponent,
                    Form::Usage => exponent * term.numbers[0],
                    _ => 1.0,
                };
                for item in &term.items {
                    if form == Form::Phases {
                        (site.is_phase, self.insides, self.taken) = (true, FxHashMap::default(), FxHashMap::default());
                    }
                    items.push(self.block(item, site, inner, depth + 1)?);
                }
            }
        }
        Ok(self.add(term, items, unit))
    }

    fn add(&mut self, term: &Term, items: Vec<BlockId>, unit: Option<UnitId>) -> BlockId {
        let (name, numbers, links, standby) =
            (term.name.clone(), term.numbers.clone(), term.links.clone(), term.standby.clone());
        let term = Term { name, numbers, links, standby, items: Vec::new(), ..*term };
        self.drawing.add(Block { term, items, unit, ..Block::default() })
    }

    /// A unit in copies is numbered last, with what the written numbers leave.
    fn unit(&mut self, term: &'a Term, scope: usize) -> UnitId {
        let drawing = &mut self.drawing;
        *self.units.entry((scope, &term.name, term.unit)).or_insert_with(|| {
            let number = if scope == SYSTEM { drawing.number(&term.name, term.unit.or(Some(1))) } else { 0 };
            drawing.units.push(Unit { component: term.name.clone(), number });
            drawing.units.len() - 1
        })
    }

    fn insides_of(&mut self, name: &'a str, at: usize, site: &Site, exponent: f64, depth: usize) -> Result<BlockId> {
        let id = self.identity(Identity::Named(site.scope, name, exponent.to_bits()));
        if let Some(&known) = self.insides.get(&id) {
            return Ok(known);
        } else if self.open.contains(&name) {
            return Err(error_at("cycle", at, format!("The block {} contains itself. Break the loop.", quote(name))));
        }
        self.open.push(name);
        let mut own = Site { id, runs: 0, is_phase: false, ..*site };
        let insides = self.block(self.definitions[name], &mut own, exponent, depth + 1)?;
        self.open.pop();
        self.insides.insert(id, insides);
        Ok(insides)
    }

    fn copies(&mut self, term: &'a Term, site: &mut Site, exponent: f64, depth: usize) -> Result<Vec<BlockId>> {
        let count = term.numbers[0] as usize;
        let has_room = count <= site.room && (self.has_phases || self.drawing.blocks.len() < limits::BLOCKS / 4);
        let (apart, mut items) = (if has_room { count } else { 1 }, Vec::new());
        site.runs += 1;
        let (holder, run, first) = if site.is_phase {
            let pool = self.identity(Identity::Pool(term.items[0].spelling(), exponent.to_bits()));
            let taken = self.taken.entry(pool).or_default();
            (pool, 0, std::mem::replace(taken, taken.saturating_add(count)))
        } else {
            (site.id, site.runs, 0)
        };
        for copy in 0..apart {
            let id = self.identity(Identity::Copy(holder, run, first.saturating_add(copy)));
            let mut own = Site { id, scope: id, runs: 0, is_phase: false, room: site.room / apart };
            items.push(self.block(&term.items[0], &mut own, exponent, depth + 1)?);
        }
        Ok(items)
    }
}
