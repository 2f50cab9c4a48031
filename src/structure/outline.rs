//! A structure as it was written, with each part's place in the text.

use crate::record::{record, word};
use macro_rules_attribute::apply;

/// A structure as it was written.
#[apply(record)]
#[non_exhaustive]
pub struct Outline {
    pub root: Term,
    pub blocks: Vec<Definition>,
    /// Absent if it has no `common` statement.
    pub common: Option<Vec<CommonCause>>,
}

/// A named sub-block.
#[apply(record)]
#[non_exhaustive]
pub struct Definition {
    pub name: String,
    pub start: usize,
    pub term: Term,
}

#[apply(word)]
#[non_exhaustive]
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
    Standby,
    Phases,
}

/// One expression, with its place in the text.
#[apply(record)]
#[non_exhaustive]
pub struct Term {
    pub form: Form,
    pub start: usize,
    pub end: usize,
    /// The component or block, for a name.
    pub name: String,
    /// Which unit of the component, as in `pump[2]`. Absent for the first.
    pub unit: Option<u32>,
    /// k, the number of copies, the exponent, a fleet's weights, or the phases' durations.
    pub numbers: Vec<f64>,
    /// The edge that each item lies on, for a network.
    pub links: Vec<Link>,
    pub items: Vec<Term>,
    /// The options of a standby group.
    pub standby: Option<Box<StandbyOptions>>,
}

/// An edge of a network.
#[apply(record)]
pub struct Link {
    pub from: String,
    pub to: String,
    pub two_way: bool,
}

/// Each is absent if it was not written.
#[apply(record)]
#[non_exhaustive]
pub struct StandbyOptions {
    /// How many units run.
    pub need: Option<f64>,
    /// The chance that a switchover works; or the component whose reliability that is.
    pub switch: Option<f64>,
    pub switch_component: Option<Term>,
    /// How fast a waiting unit ages: one number for all, or one for each spare.
    pub dormancy: Option<Vec<f64>>,
}

/// A `common` statement. It has a `beta`, or an `alpha` for each number of units.
#[apply(record)]
#[non_exhaustive]
pub struct CommonCause {
    pub start: usize,
    pub end: usize,
    /// The components' names.
    pub members: Vec<Term>,
    pub beta: Option<f64>,
    pub alpha: Option<Vec<f64>>,
}

impl Term {
    /// The same for terms that differ only in their place and spacing.
    pub(super) fn spelling(&self) -> String {
        let items: Vec<String> = self.items.iter().map(Self::spelling).collect();
        format!("{:?}{}({})", (&self.name, self.unit), self.gate(), items.join(","))
    }

    /// The same for terms that join their items in the same way.
    pub(super) fn gate(&self) -> String {
        let own = self.standby.as_deref().cloned().unwrap_or_default();
        let options = (own.need, own.switch, own.switch_component.map(|term| term.name), own.dormancy);
        format!("{:?}", (self.form, &self.numbers, &self.links, options))
    }
}

impl Outline {
    /// The structure of a study that writes none.
    pub(crate) fn series_of(names: &[&str]) -> Self {
        let items = names.iter().map(|&name| Term { name: name.into(), ..Term::default() }).collect();
        Self { root: Term { form: Form::Series, items, ..Term::default() }, ..Self::default() }
    }

    /// Those of the system and of every named block.
    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        let mut waiting: Vec<&Term> = self.blocks.iter().map(|block| &block.term).chain([&self.root]).collect();
        std::iter::from_fn(move || waiting.pop().inspect(|term| waiting.extend(&term.items)))
    }

    /// Whether it has a standby group, a common cause or phases.
    pub(crate) fn has_dependence(&self) -> bool {
        self.common.is_some() || self.terms().any(|term| matches!(term.form, Form::Standby | Form::Phases))
    }
}
