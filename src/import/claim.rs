//! A layout's bid to explain a table: the roles that it would give the columns, and how well they suit.

use super::columns::{Column, Columns};
use super::fit::Fit;
use super::options::{Role, Use};
use super::question::{ask, question};
use crate::error::{Error, Question};

pub struct Claim<'a> {
    pub columns: &'a Columns<'a>,
    pub roles: Vec<Option<Role>>,
    pub score: u32,
    /// The columns whose roles are guesses, each of which becomes a doubt.
    pub guesses: Vec<usize>,
    /// What stops the reading, if this layout wins.
    pub obstacle: Option<Error>,
}

/// What a role's column holds, in a sentence.
pub fn holding(role: Role) -> &'static str {
    match role {
        Role::Time => "the time",
        Role::State => "the state",
        Role::Mode => "the failure mode",
        Role::Count => "the number of units",
        Role::From => "the start of an interval",
        Role::To => "the end of an interval",
        Role::Installed => "the start of service",
        Role::Ended => "the failure or removal",
        Role::LastSeen => "the date last seen working",
        Role::Component => "the component",
        Role::Quantity => "the quantity in the system",
        Role::UnitsOnTest => "the number of units on test",
        Role::Trials => "the trials",
        Role::Failures => "the failures",
        Role::FailedBefore => "the times of units found failed",
        Role::Successes => "the successes",
        Role::Suspensions => "the suspensions",
        Role::Survivors => "the units still on test",
        Role::Reliability => "the reliability",
        Role::Unreliability => "the chance of failure",
        Role::Rate => "the failure rate",
        Role::Mtbf => "the MTBF",
        Role::Unit => "the unit",
        Role::Repair => "the repair time",
        Role::Mean => "the mean repair time",
        Role::Sd => "the standard deviation",
        Role::Split => "the group",
        Role::Confidence => "the confidence",
        Role::Factor => "the acceleration factor",
        Role::Measurement => "the measurements",
        Role::LowerLimit => "the lower limit",
        Role::UpperLimit => "the upper limit",
        Role::Stress => "the stresses",
        Role::Strength => "the strengths",
        Role::Entry => "the age at which watching began",
        Role::PriorAge => "the age from which the time is counted",
        Role::Arrhenius => "the temperature of an accelerated test",
        Role::Power | Role::Exponential => "the stress of an accelerated test",
    }
}

impl<'a> Claim<'a> {
    pub fn new(columns: &'a Columns<'a>) -> Self {
        let split = |column: &Column| (column.setting == Some(Use::Role(Role::Split))).then_some(Role::Split);
        Self { columns, roles: columns.all.iter().map(split).collect(), score: 0, guesses: Vec::new(), obstacle: None }
    }

    /// The columns that have no role yet, and that the caller has not set aside.
    pub fn free(&self) -> impl Iterator<Item = &'a Column<'a>> + Clone + '_ {
        let is_open = |column: &&Column| matches!(column.setting, None | Some(Use::Role(_)));
        self.columns.all.iter().filter(|column| self.roles[column.index].is_none()).filter(is_open)
    }

    pub fn column(&self, role: Role) -> Option<&'a Column<'a>> {
        self.roles.iter().position(|own| *own == Some(role)).map(|index| &self.columns.all[index])
    }

    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&Some(role))
    }

    pub fn give(&mut self, column: &Column, role: Role, fit: Fit) {
        self.roles[column.index] = Some(role);
        self.score += fit as u32;
        self.guesses.extend((fit == Fit::Weak).then_some(column.index));
    }

    /// The free columns that `fit` rates highest, if that is at least `least`.
    pub fn best_by(&self, least: Fit, fit: impl Fn(&Column) -> Fit) -> Option<(Fit, Vec<&'a Column<'a>>)> {
        let rated: Vec<(Fit, &Column)> = self.free().map(|column| (fit(column), column)).collect();
        let top = rated.iter().map(|each| each.0).max().filter(|&top| top >= least)?;
        Some((top, rated.into_iter().filter(|each| each.0 == top).map(|each| each.1).collect()))
    }

    pub fn best(&self, role: Role, least: Fit) -> Option<(Fit, Vec<&'a Column<'a>>)> {
        self.best_by(least, |column| self.columns.fit(column, role))
    }

    /// Gives the role to the column that suits it best, and asks if several suit it equally.
    pub fn take(&mut self, role: Role, least: Fit) -> Option<&'a Column<'a>> {
        self.take_among(role, self.best(role, least)?)
    }

    pub fn take_among(&mut self, role: Role, (fit, rivals): (Fit, Vec<&'a Column<'a>>)) -> Option<&'a Column<'a>> {
        if rivals.len() > 1 {
            self.ask(self.which(role, &rivals, None));
        }
        let first = *rivals.first()?;
        self.give(first, role, fit);
        Some(first)
    }

    pub fn ask(&mut self, question: Question) {
        self.obstacle.get_or_insert_with(|| ask(question));
    }

    /// Asks which of these columns has the role. `other` is one more answer, with its label.
    pub fn which(&self, role: Role, rivals: &[&Column], other: Option<(&str, &str)>) -> Question {
        let prompt = format!("Which column holds {}?", holding(role));
        if let (Some(first), false) = (rivals.first(), self.columns.options.roles().iter().any(|each| each.0 == role)) {
            // This role has no option of its own, so its rivals are put out one at a time.
            let choices = [(role.word(), format!("{} does", first.quoted())), ("ignore".into(), "Another does".into())];
            return question(first.option(), prompt, choices);
        }
        let choice = |column: &&Column| {
            let same = self.columns.all.iter().filter(|other| other.name.to_lowercase() == column.name.to_lowercase());
            let number = (column.index + 1).to_string();
            match (column.is_named, same.count()) {
                (true, 1) => (column.name.clone(), column.name.clone()),
                (true, _) => (number.clone(), format!("{} (column {number})", column.name)),
                (false, _) => (number, column.name.clone()),
            }
        };
        question(
            role.word(),
            prompt,
            rivals.iter().map(choice).chain(other.map(|(value, label)| (value.into(), label.into()))),
        )
    }
}
