//! A structure with no standby, common cause or phases.

use super::convert::{moved, too_new};
use crate::current;
use crate::error::{Error, Result};
use crate::record::{record, word};
use crate::structure::Link;
use macro_rules_attribute::apply;

/// A structure as it was written. [`current::Outline`] can also hold standby groups, common causes and phases.
#[apply(record)]
pub struct Outline {
    pub root: Term,
    pub blocks: Vec<Definition>,
}

/// A named sub-block.
#[apply(record)]
pub struct Definition {
    pub name: String,
    pub start: usize,
    pub term: Term,
}

#[apply(word)]
pub enum Form {
    #[default]
    Name,
    Series,
    Parallel,
    Kofn,
    Copies,
    Usage,
    Mix,
    Network,
}

/// One expression, with its place in the text.
#[apply(record)]
pub struct Term {
    pub form: Form,
    pub start: usize,
    pub end: usize,
    /// The component or block, for a name.
    pub name: String,
    /// k, the number of copies, the exponent, or a fleet's weights.
    pub numbers: Vec<f64>,
    /// The edge that each item lies on, for a network.
    pub links: Vec<Link>,
    pub items: Vec<Term>,
}

fn cannot_hold(position: usize, what: &str) -> Error {
    too_new("outline", &format!("system[{position}]"), what, "Outline")
}

fn term(term: current::Term) -> Result<Term> {
    let form = match term.form {
        current::Form::Name if term.unit.is_some() => return Err(cannot_hold(term.start, "a unit's number")),
        current::Form::Name => Form::Name,
        current::Form::Series => Form::Series,
        current::Form::Parallel => Form::Parallel,
        current::Form::Kofn => Form::Kofn,
        current::Form::Copies => Form::Copies,
        current::Form::Usage => Form::Usage,
        current::Form::Mix => Form::Mix,
        current::Form::Network => Form::Network,
        current::Form::Standby => return Err(cannot_hold(term.start, "a standby group")),
        current::Form::Phases => return Err(cannot_hold(term.start, "phases")),
    };
    Ok(moved! {
        term, current::Term { start, end, name, numbers, links } with { items, form: _, standby: _, unit: _ }
        => Term { form, items: items.into_iter().map(self::term).collect::<Result<_>>()? }
    })
}

/// Parses structure text without looking its names up.
pub fn outline(text: &str) -> Result<Outline> {
    let current::Outline { root, blocks, common } = current::outline(text)?;
    if let Some(group) = common.iter().flatten().next() {
        return Err(cannot_hold(group.start, "a common cause"));
    }
    let definition =
        |block: current::Definition| Ok(Definition { name: block.name, start: block.start, term: term(block.term)? });
    Ok(Outline { root: term(root)?, blocks: blocks.into_iter().map(definition).collect::<Result<_>>()? })
}
