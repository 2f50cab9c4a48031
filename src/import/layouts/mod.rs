//! Decides which layout a table has, and reads its rows.

mod components;
mod infer;
mod life;

use super::columns::{Columns, Role};
use super::numbers::{self, Mark, is_blank};
use super::sheet::Sheet;
use super::{Content, Preview, Table, TableOptions};
use crate::error::{Error, Result, quote};
use std::collections::HashMap;

/// A table whose columns are settled.
struct Cells<'a> {
    sheet: &'a Sheet,
    columns: &'a Columns,
    mark: Mark,
    /// The column of each role that the layout uses.
    used: Vec<(Role, usize)>,
}

impl Cells<'_> {
    fn rows(&self) -> impl Iterator<Item = usize> + '_ {
        self.columns.data.iter().map(|&row| row as usize)
    }

    fn column(&self, role: Role) -> Option<usize> {
        self.used.iter().find(|used| used.0 == role).map(|used| used.1)
    }

    fn text(&self, row: usize, role: Role) -> &str {
        self.column(role).map_or("", |column| self.sheet.cell(row, column))
    }

    fn error(&self, code: &str, row: usize, role: Role, message: &str) -> Error {
        self.sheet.error(code, row, self.column(role).unwrap_or(0), message)
    }

    /// `None` for a blank cell, or a role that no column has.
    fn number(&self, row: usize, role: Role) -> Result<Option<f64>> {
        let text = self.text(row, role);
        match numbers::parse(text, self.mark) {
            Some(number) if number >= 0.0 => Ok(Some(number)),
            Some(_) => Err(self.error("out-of-range", row, role, &format!("{} is negative. Correct it.", quote(text)))),
            None if is_blank(text) => Ok(None),
            None => Err(self.error(
                "not-a-number",
                row,
                role,
                &format!("{} is not a number. Correct it, or remove the line.", quote(text)),
            )),
        }
    }

    fn required(&self, row: usize, role: Role) -> Result<f64> {
        let name = self.column(role).map_or("value", |column| &self.columns.names[column]);
        self.number(row, role)?.ok_or_else(|| {
            self.error(
                "missing-value",
                row,
                role,
                &format!("{} is empty. Fill it in, or remove the line.", quote(name)),
            )
        })
    }

    fn whole(&self, row: usize, role: Role) -> Result<f64> {
        let number = self.required(row, role)?;
        if number.fract() == 0.0 {
            Ok(number)
        } else {
            Err(self.error("out-of-range", row, role, &format!("{number} is not a whole number. Correct it.")))
        }
    }

    fn name(&self, row: usize) -> Result<&str> {
        Some(self.text(row, Role::Component))
            .filter(|name| !name.is_empty())
            .ok_or_else(|| self.error("missing-value", row, Role::Component, "the component has no name. Fill it in."))
    }

    /// Notes on names that may be one component typed two ways, which would split its data.
    fn lookalikes(&self) -> Vec<String> {
        let (mut first_spellings, mut notes) = (HashMap::new(), Vec::new());
        for name in self.rows().map(|row| self.text(row, Role::Component)).filter(|name| !name.is_empty()) {
            let letters: String = folded(name).chars().filter(char::is_ascii_alphanumeric).collect();
            let key = if 2 * letters.len() > name.len() { letters } else { folded(name) };
            let first = *first_spellings.entry(key).or_insert(name);
            if first != name {
                let reading = if folded(first) == folded(name) { "one component" } else { "two components" };
                let note = format!("{} and {} are read as {reading}.", quote(first), quote(name));
                notes.extend(Some(note).filter(|note| !notes.contains(note)));
            }
            if notes.len() == 10 || first_spellings.len() > crate::limits::COMPONENTS {
                break;
            }
        }
        notes
    }

    /// What `read` makes of each row, gathered by component in order of first appearance.
    fn by_component<T>(&self, mut read: impl FnMut(usize, &mut Vec<T>) -> Result<()>) -> Result<Vec<(String, Vec<T>)>> {
        let (mut groups, mut places) = (Vec::<(String, Vec<T>)>::new(), HashMap::new());
        for row in self.rows() {
            let name = if self.column(Role::Component).is_some() { self.name(row)? } else { "" };
            let place = *places.entry(folded(name)).or_insert_with(|| {
                groups.push((name.into(), Vec::new()));
                groups.len() - 1
            });
            if place >= crate::limits::COMPONENTS {
                return Err(self.error(
                    "limit",
                    row,
                    Role::Component,
                    "there are more than 5,000 components. If this column names units, set `component` to \"none\".",
                ));
            }
            read(row, &mut groups[place].1)?;
        }
        Ok(groups)
    }
}

/// Names that differ only in case or spacing are the same component.
fn folded(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

pub fn read(sheet: &Sheet, mut columns: Columns, options: &TableOptions, mut preview: Preview) -> Result<Table> {
    let (content, roles) = infer::layout(sheet, &mut columns, options)?;
    let mut used = Vec::new();
    for &role in &roles {
        used.extend(columns.with(role)?.map(|column| (role, column)));
    }
    // Every column of numbers is evidence of the decimal mark, but only the used ones can raise a question.
    let numeric = used.iter().filter(|used| !matches!(used.0, Role::State | Role::Component));
    let mark = numbers::mark(numeric.flat_map(|used| columns.cells(sheet, used.1)), sheet.delimiter, options).or_else(
        |question| {
            let all = (0..columns.names.len()).filter(|&column| columns.roles[column] != Some(Role::Component));
            numbers::mark(all.flat_map(|column| columns.cells(sheet, column)), sheet.delimiter, options)
                .map_err(|_| question)
        },
    )?;
    (preview.content, preview.columns) = (content, columns.preview(&roles));
    let cells = Cells { sheet, columns: &columns, mark, used };
    preview.notes.extend(cells.lookalikes());
    match content {
        Content::Life => life::read(&cells, options, preview),
        Content::Components => {
            Ok(Table { components: Some(components::components(&cells)?), preview, ..Table::default() })
        }
        Content::Repair => components::repairs(&cells, preview),
    }
}
