//! The named blocks that were tested, and how they nest.
//!
//! A block is _separable_ if the rest of the system feels its components only through the block's own unreliability. It can
//! then stand there as one component. Any other is _entangled_: it shares a component or a common cause with the rest, or
//! is needed at several ages.

use super::outline::{Form, Outline, Term};
use super::system::Structure;
use crate::error::{Error, Result, quote};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// A tested block, or the whole system.
#[derive(Debug)]
pub struct Assembly {
    /// Absent for the whole system.
    pub block: Option<String>,
    /// Over `components`, in their order.
    pub structure: Structure,
    pub components: Vec<usize>,
    /// When its trial ends, if that is with an earlier phase than the last.
    pub until: Option<f64>,
}

/// The system or a separable block, with the separable blocks inside it as components.
#[derive(Debug)]
pub struct Level {
    /// Absent for a system that was not tested whole.
    pub assembly: Option<usize>,
    /// Over `members`, in their order, as are those in `entangled`.
    pub structure: Structure,
    pub members: Vec<Member>,
    /// Each entangled assembly in it, with its structure.
    pub entangled: Vec<(usize, Structure)>,
}

#[derive(Debug)]
pub enum Member {
    Component(usize),
    Block(Box<Level>),
}

#[derive(Debug)]
pub struct Hierarchy {
    pub assemblies: Vec<Assembly>,
    pub top: Level,
    /// For each test as it was listed, its assembly. Several may have the same.
    pub of_tests: Vec<usize>,
    /// For each component, whether an assembly holds it.
    pub is_held: Vec<bool>,
}

/// Part of a structure.
struct Extract<'a> {
    outline: Outline,
    /// Its components, with the other members of their common-cause groups, and the blocks that stand as components.
    leaves: BTreeSet<&'a str>,
    opened: BTreeSet<&'a str>,
}

struct Source<'a> {
    outline: &'a Outline,
    definitions: HashMap<&'a str, usize>,
    components: HashMap<&'a str, usize>,
}

impl<'a> Source<'a> {
    /// What `block`, or else the system, reaches without going into the blocks that are `closed`.
    fn extract(&self, block: Option<&'a str>, closed: &BTreeSet<&str>) -> Extract<'a> {
        let definition = |name: &str| self.definitions.get(name).map(|&place| &self.outline.blocks[place]);
        let root = block.and_then(definition).map_or(&self.outline.root, |block| &block.term);
        let (mut waiting, mut leaves, mut opened) = (vec![root], BTreeSet::new(), BTreeSet::new());
        while let Some(term) = waiting.pop() {
            waiting.extend(term.items.iter().chain(term.standby.iter().flat_map(|options| &options.switch_component)));
            match definition(&term.name).filter(|block| !closed.contains(&*block.name)) {
                _ if term.form != Form::Name => {}
                Some(block) => waiting.extend(opened.insert(&*block.name).then_some(&block.term)),
                None => drop(leaves.insert(&*term.name)),
            }
        }
        let is_inside = |members: &[Term]| members.iter().any(|member| leaves.contains(&*member.name));
        let groups: Vec<_> = self.outline.common.iter().flatten().filter(|group| is_inside(&group.members)).collect();
        leaves.extend(groups.iter().flat_map(|group| &group.members).map(|member| &*member.name));
        let outline = Outline {
            root: root.clone(),
            blocks: opened.iter().filter_map(|name| definition(name).cloned()).collect(),
            common: (!groups.is_empty()).then(|| groups.into_iter().cloned().collect()),
        };
        Extract { outline, leaves, opened }
    }

    /// The names by which the root is the whole system too.
    fn aliases(&self) -> Vec<&'a str> {
        let named = |term: &'a Term| self.definitions.get(&*term.name).filter(|_| term.form == Form::Name);
        let block = |term: &'a Term| named(term).map(|&place| &self.outline.blocks[place]);
        let chain = std::iter::successors(block(&self.outline.root), |outer| block(&outer.term));
        chain.take(self.definitions.len()).map(|block| &*block.name).collect()
    }

    /// The assembly, and whether it is a separable block.
    fn assembly(&self, block: Option<&'a str>) -> Result<(Assembly, bool)> {
        let own = self.extract(block, &BTreeSet::new());
        let (structure, mut until, mut is_separable) = (own.structure(&own.leaves)?, None, false);
        if let Some(name) = block {
            let rest = self.extract(None, &BTreeSet::from([name]));
            is_separable = rest.leaves.is_disjoint(&own.leaves);
            if self.outline.has_dependence() {
                let (outer, place) = (rest.structure(&rest.leaves).ok(), rest.leaves.range(..name).count());
                until = outer.as_ref().and_then(|outer| outer.demands[place].until);
                is_separable &= outer.is_some_and(|outer| {
                    let demand = outer.demands[place];
                    !demand.is_in_standby
                        && demand.times == 1
                        && (own.outline.common.is_none() || outer.units[place] == 1.0)
                });
            }
        }
        let components = own.leaves.iter().map(|name| self.components[name]).collect();
        Ok((Assembly { block: block.map(Into::into), structure, components, until }, is_separable))
    }

    /// `tested` has each assembly's name. Blocks nest no deeper than the structure may.
    fn level(&self, block: Option<&'a str>, tested: &[Option<&'a str>], separable: &BTreeSet<&str>) -> Result<Level> {
        let (own, assembly) = (self.extract(block, separable), |name| tested.iter().position(|&other| other == name));
        let member = |&name: &&'a str| match self.components.get(name) {
            Some(&component) => Ok(Member::Component(component)),
            None => self.level(Some(name), tested, separable).map(|level| Member::Block(Box::new(level))),
        };
        let entangled = |&name: &&'a str| {
            let assembly = assembly(Some(name))?;
            Some(self.extract(Some(name), separable).structure(&own.leaves).map(|structure| (assembly, structure)))
        };
        Ok(Level {
            assembly: assembly(block),
            structure: own.structure(&own.leaves)?,
            members: own.leaves.iter().map(member).collect::<Result<_>>()?,
            entangled: own.opened.iter().filter_map(entangled).collect::<Result<_>>()?,
        })
    }

    fn check_block(&self, name: &str, used: &BTreeSet<&str>) -> Result<()> {
        let (code, problem) = match (self.components.contains_key(name), self.definitions.contains_key(name)) {
            (true, _) => ("conflict", "is a component. To give one component several tests, use `combined` evidence."),
            (_, true) if used.contains(name) => return Ok(()),
            (_, true) => ("conflict", "is not part of the system. Use that block, or remove its test."),
            _ => (
                "unknown-name",
                "is not a named block. Name the block in the structure, or leave `of` out to test the whole system.",
            ),
        };
        Err(Error::new(code, "of", format!("{} {problem}", quote(name))))
    }
}

impl Extract<'_> {
    fn structure(&self, names: &BTreeSet<&str>) -> Result<Structure> {
        Structure::from_outline(&self.outline, &names.iter().copied().collect::<Vec<_>>())
    }
}

impl Hierarchy {
    /// `outline` has passed as a structure over `names`. `tests` has the block of each test.
    pub fn new(outline: &Outline, names: &[&str], tests: &[Option<&str>]) -> Result<Rc<Self>> {
        let definitions = outline.blocks.iter().map(|block| &*block.name).zip(0..).collect();
        let source = Source { outline, definitions, components: names.iter().copied().zip(0..).collect() };
        let (used, aliases) = (source.extract(None, &BTreeSet::new()).opened, source.aliases());
        let (mut tested, mut assemblies, mut separable, mut of_tests) =
            (Vec::new(), Vec::new(), BTreeSet::new(), Vec::new());
        for (index, &block) in tests.iter().enumerate() {
            let place = format!("tests[{index}]");
            block.map_or(Ok(()), |name| source.check_block(name, &used)).map_err(|error| error.under(&place))?;
            let block = block.filter(|name| !aliases.contains(name));
            if !tested.contains(&block) {
                let alone = |error: Error| Error {
                    path: format!("{place}.of"),
                    message: format!("This block cannot be taken on its own. {}", error.message),
                    ..error
                };
                let (assembly, is_separable) = source.assembly(block).map_err(alone)?;
                separable.extend(block.filter(|_| is_separable));
                tested.push(block);
                assemblies.push(assembly);
            }
            of_tests.extend(tested.iter().position(|&other| other == block));
        }
        let mut is_held = vec![false; names.len()];
        for Assembly { structure, components, .. } in &assemblies {
            structure.used().for_each(|place| is_held[components[place]] = true);
        }
        Ok(Rc::new(Self { top: source.level(None, &tested, &separable)?, assemblies, of_tests, is_held }))
    }
}

impl Assembly {
    /// For a sentence.
    pub fn title(&self) -> String {
        self.block.as_deref().map_or("the whole system".into(), quote)
    }
}
