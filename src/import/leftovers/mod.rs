//! Accounts for the columns that the layout did not use: each is harmless, set aside on purpose, or a doubt.

mod harmless;

use crate::error::list;
use crate::import::cells::heading::Topic;
use crate::import::cells::numbers::{UNCALCULATED, shown};
use crate::import::claim::holding;
use crate::import::columns::{Column, EMPTY};
use crate::import::fit::Fit;
use crate::import::lives::{entry, stresses};
use crate::import::options::{Content, Role, Use};
use crate::import::question::{counted, question};
use crate::import::reader::Reader;
use crate::import::table::Table;
use harmless::{Leftover, arranges};

/// A column with more values than this is not offered as a group.
const MOST_GROUPS: usize = 30;
/// Nor is one with more than this, if its values seldom repeat.
const MOST_LONE_GROUPS: usize = 8;

impl Leftover<'_> {
    /// Whether the caller gave a role that it suits to another column, or to none.
    fn is_passed_over(&self) -> bool {
        let columns = self.reader.columns;
        let roles = columns.options.roles().map(|each| each.0).into_iter().chain([
            Role::Rate,
            Role::Mtbf,
            Role::Installed,
            Role::Ended,
        ]);
        roles.into_iter().any(|role| columns.is_settled(role) && columns.natural_fit(self.column, role) >= Fit::Likely)
    }

    fn level_choices(&self) -> Vec<(String, String)> {
        let values = &self.column.values;
        let levels = values.levels.iter().flatten().map(|&(level, lines)| (shown(level).into_owned(), lines));
        let all = levels.chain((values.blanks > 0).then_some((EMPTY.into(), values.blanks)));
        all.map(|(level, lines)| (format!("only {level}"), format!("Only {level} ({})", counted(lines, "row"))))
            .collect()
    }

    /// The roles that the column might have had.
    fn role_choices(&self) -> Vec<(String, String)> {
        let (reader, column) = (self.reader, self.column);
        let suits = |role: Role, least: Fit| reader.columns.natural_fit(column, role) >= least;
        let is_counts = suits(Role::Count, Fit::Possible)
            && !reader.has(Role::Count)
            && !reader.has(Role::Failures)
            && !self.is_of_parts;
        let offers = [
            (Role::Count, is_counts),
            (Role::Quantity, self.is_of_parts && column.values.is_whole() && !reader.has(Role::Quantity)),
            (
                Role::Mode,
                (self.may_hold_states() && !column.values.is_number())
                    || (column.heading.is(&[Topic::Mode]) && !self.is_of_parts),
            ),
            (
                Role::State,
                !self.has_state()
                    && column.values.level_count() <= crate::import::fit::MOST_STATES
                    && column.heading.topic.is_none(),
            ),
            (
                Role::Time,
                !self.is_of_parts
                    && suits(Role::Time, if is_counts { Fit::Likely } else { Fit::Possible })
                    && !column.values.is_grouped(),
            ),
            (Role::Repair, suits(Role::Repair, Fit::Named)),
            (Role::Rate, suits(Role::Rate, Fit::Named)),
            (Role::Mtbf, suits(Role::Mtbf, Fit::Named)),
        ];
        offers
            .into_iter()
            .filter(|offer| offer.1)
            .map(|(role, _)| (role.word(), format!("It holds {}", holding(role))))
            .collect()
    }

    fn doubt(&self, table: &mut Table) {
        let Column { heading, values, .. } = self.column;
        let name = self.column.quoted();
        let owned = |value: &str, label: &str| (value.to_string(), label.to_string());
        let most = if values.is_grouped() { MOST_GROUPS } else { MOST_LONE_GROUPS };
        let is_few = (2..=most).contains(&(values.level_count().saturating_add(usize::from(values.blanks > 0))));
        let is_poolable = !self.is_of_parts || !self.reader.has_names() || self.reader.has(Role::State);
        let is_group = is_few
            && is_poolable
            && (heading.is(&[Topic::Group, Topic::Stress, Topic::Component, Topic::Label, Topic::Mode])
                || (!values.is_distinct && !self.may_hold_states()));
        let (code, message, mut choices) = if heading.is(&[Topic::Entry, Topic::From]) && !self.is_of_parts {
            let message = format!(
                "{name} seems to hold the age at which watching began. It is left out, which makes a part look more reliable than it is."
            );
            let from_new = self.level_choices().into_iter().filter(|choice| choice.0 == "only 0");
            (
                "entry-age",
                message,
                entry::CHOICES
                    .map(|(value, label)| owned(value, label))
                    .into_iter()
                    .chain(from_new)
                    .chain([owned("ignore", "Leave it out: every unit was watched from new")])
                    .collect(),
            )
        } else if is_group {
            let levels: Vec<_> = values.levels.iter().flatten().map(|level| shown(level.0)).collect();
            let kind = if heading.is(&[Topic::Stress]) { "a stress" } else { "a group" };
            let message = format!(
                "{name} may be {kind}. Its rows, with {}, are pooled.",
                list(levels.iter().map(|level| &**level))
            );
            (
                "pooled",
                message,
                [
                    self.level_choices(),
                    vec![
                        owned("split", "Split: one component for each, to compare them"),
                        owned("pool", "Pool them on purpose"),
                    ],
                ]
                .concat(),
            )
        } else {
            let why = match heading.topic {
                _ if self.may_hold_states() => "it may tell which units did not fail",
                Some(Topic::Stress | Topic::Group) if is_poolable => {
                    "it may be a stress or a group, whose rows are then pooled"
                }
                _ if self.is_of_parts && (heading.is(&[Topic::Arrangement]) || values.any(arranges)) => {
                    "it may say how the parts are arranged, and they are all put in series"
                }
                _ if values.any(|cell| cell == UNCALCULATED) => "it holds formulas with no saved value",
                _ => "it may matter",
            };
            ("unused-column", format!("{name} is not used, but {why}."), vec![owned("ignore", "Leave it out")])
        };
        let as_stress = if self.is_of_parts { Vec::new() } else { stresses::choices(self.reader, self.column) };
        let place = if heading.is(&[Topic::Stress]) { 0 } else { choices.len() };
        choices.splice(place..place, as_stress);
        choices.extend(self.role_choices().into_iter().filter(|_| code != "entry-age"));
        table.doubt(
            code,
            message,
            question(self.column.option(), format!("What should be done with {name}?"), choices),
        );
    }

    /// Says why the column is not used.
    fn account(&self, table: &mut Table) -> &'static str {
        let name = self.column.quoted();
        let harmless = self.harmless();
        match (&self.column.setting, harmless) {
            (Some(Use::Only(_)), _) => return "chooses the rows",
            (Some(Use::Role(role)), _) => {
                let message = format!("{name} is set to hold {}, but this layout has no use for that.", holding(*role));
                table.doubt(
                    "unused-column",
                    message,
                    question(
                        self.column.option(),
                        format!("What should be done with {name}?"),
                        [("ignore", "Leave it out")],
                    ),
                );
                return "in doubt";
            }
            (Some(Use::Pool), _) => table.caveats.push(format!("Rows that differ in {name} are pooled.")),
            (_, Some(reason)) => {
                if self.column.heading.is(&[Topic::Stress]) && self.column.values.is_constant() {
                    table.note(format!("Every row has {name} at {}.", shown(self.column.values.sample[0])));
                }
                return reason;
            }
            (None, None) if !self.is_passed_over() => {
                self.doubt(table);
                return "in doubt";
            }
            (_, None) if self.column.heading.is(&[Topic::Entry, Topic::From]) => {
                table
                    .caveats
                    .push(format!("The column {name} is left out, as if every unit had been watched from new."));
            }
            (_, None) => table.caveats.push(format!("The column {name} is left out.")),
        }
        if self.column.setting == Some(Use::Pool) { "pooled" } else { "left out" }
    }
}

pub fn account(reader: &Reader, content: Content, table: &mut Table) {
    for column in &reader.columns.all {
        let preview = &table.preview.columns[column.index];
        if preview.role.is_none() && preview.reason.is_none() {
            let reason = Leftover { reader, column, is_of_parts: content == Content::Components }.account(table);
            table.preview.columns[column.index].reason = Some(reason.into());
        }
    }
    for column in reader.all(Role::Split) {
        table
            .caveats
            .push(format!("The rows are split by {} into components, which start out in series.", column.quoted()));
    }
}
