//! Works out what a table holds from its header and its cells, asking where there are two readings.

use crate::error::{Error, Result};
use crate::import::columns::{Columns, Role, mentions, settings};
use crate::import::numbers::{self, Mark, is_blank, is_number};
use crate::import::sheet::Sheet;
use crate::import::{Content, TableOptions, ask};

const CODES: [&str; 3] = ["0", "1", "2"];

struct Inference<'a> {
    sheet: &'a Sheet,
    columns: &'a mut Columns,
    options: &'a TableOptions,
}

/// What the table holds, and the roles to read it by.
pub fn layout(sheet: &Sheet, columns: &mut Columns, options: &TableOptions) -> Result<(Content, Vec<Role>)> {
    let mut table = Inference { sheet, columns, options };
    let content = table.content()?;
    let roles = match content {
        Content::Life => table.life()?,
        Content::Components => table.components()?,
        Content::Repair => table.repair()?,
    };
    Ok((content, roles))
}

impl Inference<'_> {
    fn has(&self, role: Role) -> bool {
        self.columns.has(role)
    }

    fn is_set(&self, role: Role) -> bool {
        settings(self.options).iter().any(|(own, setting)| *own == role && setting.is_some())
    }

    fn rename(&mut self, from: Role, to: Role) {
        self.columns.roles.iter_mut().filter(|role| **role == Some(from)).for_each(|role| *role = Some(to));
    }

    /// Filled columns with no role yet, of numbers or of text.
    fn spare(&self, is_numeric: bool) -> Vec<usize> {
        let is_spare = |&column: &usize| {
            self.columns.roles[column].is_none() && self.columns.filled(self.sheet, column).next().is_some()
        };
        (0..self.columns.roles.len())
            .filter(is_spare)
            .filter(|&column| self.columns.is_mostly(self.sheet, column, is_number) == is_numeric)
            .collect()
    }

    /// Gives the role to the one candidate, or asks which has it.
    fn assign(&mut self, role: Role, candidates: &[usize]) -> Result<()> {
        match *candidates {
            _ if self.has(role) => Ok(()),
            [] => Err(Error::new(
                "missing-column",
                format!("{role:?}").to_lowercase(),
                format!(
                    "No column holds the {}. Add one, and name it in a header.{}",
                    format!("{role:?}").to_lowercase(),
                    if role == Role::Time { " It must hold plain numbers, not dates, durations or text." } else { "" }
                ),
            )),
            [only] => {
                self.columns.roles[only] = Some(role);
                Ok(())
            }
            _ => Err(self.columns.which(role, candidates, None)),
        }
    }

    fn names_are_distinct(&self, column: usize) -> bool {
        let mut seen = std::collections::HashSet::new();
        self.columns.cells(self.sheet, column).all(|name| seen.insert(name))
    }

    fn content(&mut self) -> Result<Content> {
        let names = self.columns.with(Role::Component).ok().flatten().or(self.spare(false).first().copied());
        let has_totals = self.has(Role::Failures)
            && (self.has(Role::Time) || self.has(Role::Count))
            && !self.has(Role::State)
            && !self.has(Role::Suspensions);
        let is_counted = |column: usize| !mentions(&self.columns.names[column], Role::Time);
        Ok(match self.options.content {
            Some(content) => content,
            None if self.has(Role::Trials) || self.has(Role::Successes) => Content::Components,
            None if names.is_some() && (self.has(Role::Reliability) || self.has(Role::Rate)) => Content::Components,
            None if has_totals && names.is_some() && self.columns.with(Role::Failures)?.is_some_and(is_counted) => {
                let (failures, names) = (self.columns.with(Role::Failures)?.unwrap_or(0), names.unwrap_or(0));
                let is_plural = self.columns.names[failures].to_lowercase().contains("failures")
                    || !self.columns.holds_codes(self.sheet, failures, &CODES);
                if is_plural && (self.has(Role::Component) || self.names_are_distinct(names)) {
                    Content::Components
                } else {
                    Content::Life
                }
            }
            None if self.has(Role::Repair) || (self.has(Role::Mean) && self.has(Role::Sd)) => Content::Repair,
            None if !self.columns.has_header
                && names.is_some()
                && self.spare(true).len() == 2
                && !self.has(Role::State) =>
            {
                let choices = [
                    ("components", "one component a row, with its trials or hours and its failures"),
                    ("life", "one unit a row, with its time and state"),
                ];
                return Err(ask(
                    "content",
                    "The table has no header. What does it hold?".into(),
                    choices.map(|(value, label)| (value.into(), label.into())).to_vec(),
                ));
            }
            None => Content::Life,
        })
    }

    fn components(&mut self) -> Result<Vec<Role>> {
        self.assign(Role::Component, &self.spare(false).into_iter().take(1).collect::<Vec<_>>())?;
        let spare = self.spare(true);
        if !self.columns.has_header && !self.has(Role::Failures) && !self.has(Role::Successes) {
            // Of two bare counts, only the one that is never the larger can be the failures.
            self.assign(
                Role::Failures,
                &if spare.len() == 2 && self.is_ordered(spare[1], spare[0]) { vec![spare[1]] } else { spare },
            )?;
        }
        let is_known = self.has(Role::Reliability) || self.has(Role::Rate);
        let has_both_outcomes = self.has(Role::Successes) && self.has(Role::Failures);
        if !(self.has(Role::Trials) || self.has(Role::Time) || has_both_outcomes || is_known) {
            if self.has(Role::Count) {
                self.rename(Role::Count, Role::Trials);
            } else if self.is_set(Role::Trials) {
                self.assign(Role::Time, &self.spare(true))?;
            } else {
                return Err(self.columns.which(
                    Role::Trials,
                    &self.spare(true),
                    Some("none: the other number is the total time on test"),
                ));
            }
        }
        if !self.has(Role::Successes) && !is_known {
            self.assign(Role::Failures, &self.spare(true))?;
        }
        Ok(vec![
            Role::Component,
            Role::Trials,
            Role::Failures,
            Role::Successes,
            Role::Time,
            Role::Reliability,
            Role::Rate,
        ])
    }

    fn repair(&mut self) -> Result<Vec<Role>> {
        if self.has(Role::Mean) && self.has(Role::Sd) {
            self.rename(Role::Repair, Role::Count);
            self.assign(Role::Count, &self.spare(true))?;
            self.assign(Role::Component, &self.spare(false))?;
            return Ok(vec![Role::Component, Role::Count, Role::Mean, Role::Sd]);
        }
        if !self.has(Role::Repair) {
            self.rename(Role::Time, Role::Repair);
        }
        self.assign(Role::Repair, &self.spare(true))?;
        if let ([only], false) = (&self.spare(false)[..], self.columns.has_header || self.is_set(Role::Component)) {
            self.columns.roles[*only] = Some(Role::Component);
        }
        Ok(vec![Role::Component, Role::Repair, Role::Count])
    }

    /// Whether no row has a larger number in `low` than in `high`.
    fn is_ordered(&self, low: usize, high: usize) -> bool {
        let value = |cell: &str| numbers::parse(cell, Mark::Point).or_else(|| numbers::parse(cell, Mark::Comma));
        let mut pairs = self.columns.cells(self.sheet, low).zip(self.columns.cells(self.sheet, high));
        pairs.all(|(low, high)| value(low).zip(value(high)).is_none_or(|(low, high)| low <= high))
    }

    /// Columns headed "failures" or "censored" hold times, counts beside a time column, or a state's codes.
    fn settle_outcome_columns(&mut self) -> Result<()> {
        let (failures, suspensions) = (self.columns.with(Role::Failures)?, self.columns.with(Role::Suspensions)?);
        for (column, role) in [(failures, Role::Failures), (suspensions, Role::Suspensions)] {
            let Some(column) = column.filter(|_| !self.is_set(role)) else { continue };
            let (name, is_alone) = (&self.columns.names[column], failures.is_none() || suspensions.is_none());
            let is_coded = self.columns.holds_codes(self.sheet, column, &CODES)
                && !mentions(name, Role::Time)
                && !mentions(name, Role::Count);
            let has_times = self.has(Role::Time) || self.has(Role::To) || !self.spare(true).is_empty() || !is_alone;
            let other_is_time = [failures, suspensions]
                .into_iter()
                .flatten()
                .any(|other| other != column && mentions(&self.columns.names[other], Role::Time));
            if is_coded && has_times && !self.has(Role::State) && (is_alone || other_is_time) {
                self.columns.roles[column] = Some(Role::State);
            } else if self.has(Role::State)
                || (is_alone && !is_coded && role == Role::Failures && mentions(name, Role::Time))
            {
                self.columns.roles[column] =
                    Some(if self.has(Role::Time) && !mentions(name, Role::Time) { Role::Count } else { Role::Time });
            }
        }
        if self.has(Role::State) && self.has(Role::Failures) && !self.is_set(Role::Failures) {
            self.rename(Role::Failures, Role::Time);
        }
        Ok(())
    }

    fn life(&mut self) -> Result<Vec<Role>> {
        self.settle_outcome_columns()?;
        if self.has(Role::To) != self.has(Role::From) {
            // "Start" beside "time" is an interval; "end" on its own is just the time.
            if self.has(Role::From) {
                self.rename(Role::Time, Role::To)
            } else if !self.has(Role::Time) {
                self.rename(Role::To, Role::Time)
            }
        }
        let mut roles = vec![Role::Component, Role::Count, Role::State];
        if !self.columns.has_header {
            self.bare_columns()?;
        }
        if self.has(Role::From) && self.has(Role::To) {
            roles.extend([Role::From, Role::To]);
        } else if self.has(Role::Failures) || self.has(Role::Suspensions) {
            roles.extend([Role::Failures, Role::Suspensions, Role::Time]);
        } else {
            let spare = self.spare(true);
            let times: Vec<usize> = spare
                .iter()
                .copied()
                .filter(|&column| spare.len() == 1 || !self.columns.holds_codes(self.sheet, column, &CODES))
                .collect();
            self.assign(Role::Time, &times)?;
            self.columns.with(Role::Time)?;
            self.unnamed_states()?;
            roles.push(Role::Time);
        }
        // A name on every row that never repeats labels units, not components.
        if let (Some(column), false) = (self.columns.with(Role::Component)?, self.is_set(Role::Component))
            && self.columns.data.len() > 1
            && self.names_are_distinct(column)
            && !self.has(Role::Count)
        {
            self.columns.roles[column] = None;
        }
        Ok(roles)
    }

    /// With no state column every row would be a failure, so any column that could be one is asked about.
    fn unnamed_states(&mut self) -> Result<()> {
        let has_two_values = |&column: &usize| {
            self.columns
                .filled(self.sheet, column)
                .map(str::to_lowercase)
                .collect::<std::collections::HashSet<_>>()
                .len()
                <= 2
        };
        let candidates: Vec<usize> =
            self.spare(true).into_iter().chain(self.spare(false)).filter(has_two_values).collect();
        match candidates[..] {
            _ if self.has(Role::State) || self.is_set(Role::State) => Ok(()),
            [] => Ok(()),
            [only] if self.options.failed.is_some() => self.assign(Role::State, &[only]),
            _ => Err(self.columns.which(Role::State, &candidates, Some("none: every unit failed"))),
        }
    }

    /// Without a header, only the cells can tell.
    fn bare_columns(&mut self) -> Result<()> {
        let spare = self.spare(true);
        let has_gaps = |column: usize| self.columns.cells(self.sheet, column).any(is_blank);
        let is_marked =
            |column: usize| self.columns.cells(self.sheet, column).any(|cell| is_blank(cell) && !cell.is_empty());
        if let [first, second, ..] = spare[..]
            && !self.has(Role::Time)
            && !self.has(Role::From)
            && (is_marked(first) || is_marked(second) || (spare.len() == 3 && (has_gaps(first) || has_gaps(second))))
            && self.is_ordered(first, second)
        {
            (self.columns.roles[first], self.columns.roles[second]) = (Some(Role::From), Some(Role::To));
        } else if !self.has(Role::To) {
            let is_whole = |&column: &usize| {
                self.columns.filled(self.sheet, column).all(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()))
            };
            let uncoded: Vec<usize> = spare
                .iter()
                .copied()
                .filter(|&column| spare.len() == 1 || !self.columns.holds_codes(self.sheet, column, &CODES))
                .collect();
            let fractional: Vec<usize> = uncoded.iter().copied().filter(|column| !is_whole(column)).collect();
            self.assign(
                Role::Time,
                if fractional.len() == 1 {
                    &fractional
                } else if uncoded.is_empty() {
                    &spare
                } else {
                    &uncoded
                },
            )?;
            let zero_one: Vec<usize> = self
                .spare(true)
                .into_iter()
                .filter(|&column| self.columns.holds_codes(self.sheet, column, &CODES[..2]))
                .collect();
            if let ([only], false) = (&zero_one[..], self.has(Role::State) || self.is_set(Role::State)) {
                self.columns.roles[*only] = Some(Role::State);
            }
            self.unnamed_states()?;
        }
        match self.spare(true)[..] {
            [only] if !self.is_set(Role::Count) && (self.has(Role::State) || self.has(Role::To)) => {
                self.assign(Role::Count, &[only])?
            }
            ref others if !self.is_set(Role::Count) && !others.is_empty() => {
                return Err(self.columns.which(Role::Count, others, Some("none: one unit a row")));
            }
            _ => {}
        }
        if let ([only], false) = (&self.spare(false)[..], self.is_set(Role::Component)) {
            self.columns.roles[*only] = Some(Role::Component);
        }
        Ok(())
    }
}
