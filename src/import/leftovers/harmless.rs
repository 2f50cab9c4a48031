//! The reasons why a column that is not used cannot change the result.

use crate::import::cells::heading::Topic;
use crate::import::cells::kind::Kind;
use crate::import::cells::measure::Measure;
use crate::import::cells::numbers::{UNCALCULATED, is_number, parse_loosely};
use crate::import::cells::states::{is_pass, meaning, mentions_survival};
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::options::Role;
use crate::import::reader::Reader;
use crate::life::State;

/// A column worked out from another is compared with it on this many rows, to within rounding.
const COMPARED_ROWS: usize = 200;
const ROUNDING: f64 = 0.02;
/// A number that could not be read is shorter than this, and has a digit among its first few letters.
const TOO_LONG_A_NUMBER: usize = 16;
const LEADING_LETTERS: usize = 4;

/// Whether words about a part say that it is not simply in series with the rest.
pub fn arranges(cell: &str) -> bool {
    let words = ["parallel", "redundan", "standby", "spare", "oo2", "oo3", " of 2", " of 3", "not fitted", "dnp"];
    words.iter().any(|word| cell.to_lowercase().contains(word))
}

/// A column that the layout did not use.
pub struct Leftover<'a> {
    pub reader: &'a Reader<'a>,
    pub column: &'a Column<'a>,
    pub is_of_parts: bool,
}

impl Leftover<'_> {
    pub(super) fn has_state(&self) -> bool {
        let outcomes =
            [Role::State, Role::Mode, Role::To, Role::Failures, Role::Suspensions, Role::Ended, Role::Repair];
        self.is_of_parts || outcomes.iter().any(|&role| self.reader.has(role))
    }

    fn follows(&self, roles: &[Role]) -> bool {
        let columns = self.reader.columns;
        roles
            .iter()
            .flat_map(|&role| self.reader.all(role))
            .any(|by| !by.values.is_distinct && columns.follows(self.column.index, by.index))
    }

    fn number(&self, row: usize, column: &Column) -> Option<f64> {
        parse_loosely(Measure::parse(self.reader.text(row, column))?.number)
    }

    /// Whether it is one of a handbook's base rate and π factors, which multiply to the rate that is used.
    fn is_factor_of_rate(&self) -> bool {
        let is_factor = |column: &&Column| {
            let is_named = column.name.starts_with(['π', 'Π', 'λ'])
                || column.heading.says("pi")
                || column.heading.is(&[Topic::Rate]);
            is_named && self.reader.role(column).is_none() && !column.heading.says("total extended")
        };
        let multiplies = |row: usize| {
            let filled = self.reader.columns.all.iter().filter(is_factor).filter_map(|factor| self.number(row, factor));
            let rate = self.reader.column(Role::Rate).and_then(|rate| self.number(row, rate));
            rate.is_some_and(|rate| (filled.product::<f64>() / rate - 1.0).abs() < ROUNDING)
        };
        is_factor(&self.column) && self.reader.columns.rows().take(COMPARED_ROWS).all(multiplies)
    }

    /// Whether it is a multiple of a used column, of its inverse, or of either times the quantity.
    fn is_worked_out(&self) -> bool {
        let number = |row: usize, column: &Column| self.number(row, column);
        let is_multiple = |of: &Column, power: i32, by: Option<&Column>| {
            let ratio = |row: usize| {
                Some(
                    number(row, self.column)?
                        / (number(row, of)?.powi(power)
                            * by.map_or(Some(1.0), |by| number(row, by))?.powi(power.signum())),
                )
            };
            let ratios: Option<Vec<f64>> = self.reader.columns.rows().take(COMPARED_ROWS).map(ratio).collect();
            ratios.is_some_and(|ratios| {
                ratios.len() > 1 && ratios.iter().all(|ratio| (ratio / ratios[0] - 1.0).abs() < ROUNDING)
            })
        };
        let quantity = self.reader.column(Role::Quantity);
        let is_from = |role: Role, powers: &[i32]| {
            self.reader.all(role).any(|of| {
                !of.values.is_constant()
                    && powers.iter().any(|&power| {
                        is_multiple(of, power, None) || (quantity.is_some() && is_multiple(of, power, quantity))
                    })
            })
        };
        let is_summary = self.column.heading.is(&[Topic::Rate, Topic::Mtbf, Topic::Reliability, Topic::Unreliability])
            && self.reader.has(Role::Failures);
        // Two rows are in proportion by chance too often, unless the header speaks of a rate.
        let may_be_of_rate = self.column.heading.is(&[Topic::Rate, Topic::Mtbf, Topic::Failures])
            || (self.column.heading.topic.is_none() && self.column.values.level_count() > 2);
        let is_of_rate = || may_be_of_rate && (is_from(Role::Rate, &[1, -1]) || is_from(Role::Mtbf, &[1, -1]));
        if self.is_of_parts {
            is_summary || is_of_rate() || self.is_factor_of_rate()
        } else {
            self.column.heading.is(&[Topic::Time]) && is_from(Role::Time, &[1])
        }
    }

    /// Whether it may tell the suspensions from the failures, in a table that has no other way to.
    pub(super) fn may_hold_states(&self) -> bool {
        let values = &self.column.values;
        let is_survival =
            |cell: &str| mentions_survival(cell) || (cell.len() > 1 && meaning(cell) == Some(State::Suspended));
        !self.has_state()
            && (values.any(is_survival)
                || (values.blanks > 0 && values.filled > 0 && !self.column.heading.is(&[Topic::Remark, Topic::Label])))
    }

    /// Why the column cannot change the result, if it cannot.
    pub(super) fn harmless(&self) -> Option<&'static str> {
        let Column { heading, values, .. } = self.column;
        let is_text = matches!(values.kind, Kind::Text | Kind::State);
        let is_unreadable = is_text
            && values.sample.iter().all(|cell| {
                cell.len() < TOO_LONG_A_NUMBER
                    && cell.chars().take(LEADING_LETTERS).any(char::is_numeric)
                    && !cell.starts_with(char::is_uppercase)
            });
        // Under "Sample", numbers with decimals are more likely its lives than its names.
        let is_measured = heading.is(&[Topic::Label]) && values.is_number() && !values.is_whole();
        match heading.topic {
            _ if values.filled == 0 => Some("empty"),
            _ if self.may_hold_states() => None,
            // A stray number among remarks may have been pushed there by an unquoted comma.
            Some(Topic::Remark)
                if self.reader.columns.sheet.delimiter == Some(b',')
                    && heading.says("remark remarks comment comments note notes")
                    && values.any(is_number) =>
            {
                None
            }
            Some(Topic::Remark)
                if !self.is_of_parts
                    && heading.says("description desc")
                    && values.is_grouped()
                    && values.blanks == 0
                    && !self.follows(&[Role::Component, Role::State]) =>
            {
                None
            }
            Some(Topic::Remark) => (!self.is_of_parts || !values.any(arranges)).then_some("remarks"),
            _ if values.any(|cell| cell == UNCALCULATED) => None,
            _ if self.column.is_label() && (self.is_of_parts || !is_measured) => Some("a label"),
            _ if self.column.is_dates() => {
                (!self.reader.has(Role::Installed) || values.blanks == 0).then_some("a date")
            }
            Some(Topic::Derived) => Some("worked out from the data"),
            Some(Topic::Entry | Topic::From) => values.holds_only(&[0.0]).then_some("0 in every row"),
            _ if values.is_number() && self.is_worked_out() => Some("worked out from the data"),
            _ if self.is_of_parts => self.harmless_beside_parts(is_text),
            _ if values.is_constant() => self.is_harmless_constant().then_some("the same in every row"),
            _ if self.column.is_failure_modes() => Some("failure modes, which are taken together"),
            Some(Topic::Group | Topic::Stress | Topic::Label | Topic::Component) | None
                if self.follows(&[Role::Component, Role::Split]) && (heading.topic.is_some() || is_text) =>
            {
                Some("the same for each component")
            }
            Some(Topic::Group | Topic::Stress) => None,
            _ if (is_text || values.holds_only(&[0.0, 1.0]))
                && self.follows(&[Role::State])
                && (heading.topic.is_some() || values.any(|cell| meaning(cell).is_some())) =>
            {
                Some("says the same as the state")
            }
            Some(Topic::Component) => (values.is_distinct && self.column.is_tags()).then_some("a label"),
            None if is_text
                && !is_unreadable
                && !values.is_yes_or_no()
                && (values.is_distinct || values.levels.is_none())
                && !values.any(|cell| meaning(cell).is_some() && cell.len() > 1) =>
            {
                // A different word beside each number could be a list of parts.
                (values.blanks > 0)
                    .then_some("remarks")
                    .or((self.has_state() || self.column.is_tags()).then_some("a label"))
            }
            _ => None,
        }
    }

    fn is_harmless_constant(&self) -> bool {
        let Column { heading, values, .. } = self.column;
        let could_count = self.reader.columns.natural_fit(self.column, Role::Count) > Fit::No
            && !self.reader.has(Role::Count)
            && !values.holds_only(&[1.0])
            && !heading.is(&[Topic::Label]);
        let is_outcome = heading.is(&[Topic::Trials, Topic::Suspensions, Topic::Survivors, Topic::Time, Topic::Count])
            && values.is_number();
        !could_count && !is_outcome
    }

    /// In a list of parts, words describe each part. Only those that arrange the parts can matter.
    fn harmless_beside_parts(&self, is_text: bool) -> Option<&'static str> {
        let Column { heading, values, .. } = self.column;
        let is_all_series =
            values.all_levels(|cell| ["series", "none", "no", "simplex"].contains(&&*cell.to_lowercase()));
        let is_pooled =
            self.reader.columns.data.len() > 1 && (!self.reader.has_names() || self.reader.has(Role::State));
        match heading.topic {
            Some(Topic::Label | Topic::Component) if !is_pooled || values.is_distinct => Some("a label"),
            _ if values.is_constant() && heading.is(&[Topic::Group, Topic::Stress]) && !heading.says("duty") => {
                Some("the same in every row")
            }
            Some(Topic::Arrangement) => is_all_series.then_some("all in series"),
            _ if !is_text
                || values.any(arranges)
                || values.is_yes_or_no()
                || values.any(is_pass)
                || (is_pooled && !values.is_constant() && !values.is_distinct) =>
            {
                None
            }
            None | Some(Topic::Group | Topic::Mode | Topic::Stress | Topic::State) => Some("describes the part"),
            Some(_) => values
                .numbers
                .is_empty()
                .then_some("describes the part")
                .filter(|_| !values.any(|cell| cell.contains(char::is_numeric))),
        }
    }
}
