//! Gathers rows by the component that they belong to.

use super::cells::numbers::shown;
use super::columns::{Column, EMPTY};
use super::options::Role;
use super::reader::Reader;
use super::table::Table;
use super::values::folded;
use crate::error::{Result, quote};
use crate::limits;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::HashMap;

/// For a table of one component, which does not name it.
pub const UNNAMED: &str = "part";
const MOST_LOOKALIKES: usize = 10;

pub struct Group<T> {
    /// Empty if no column names components.
    pub name: String,
    /// Its first row in the sheet. In an accelerated test a component has a group at each level of stress.
    pub row: usize,
    pub items: Vec<T>,
}

impl<T> Group<T> {
    pub fn map<New>(self, change: impl FnOnce(Vec<T>) -> Vec<New>) -> Group<New> {
        Group { name: self.name, row: self.row, items: change(self.items) }
    }
}

impl Reader<'_> {
    fn naming(&self) -> impl Iterator<Item = &Column<'_>> {
        self.all(Role::Component).chain(self.all(Role::Split))
    }

    pub fn has_names(&self) -> bool {
        self.naming().next().is_some()
    }

    /// The row's component, and its value in each column that the table is split by.
    pub fn name(&self, row: usize) -> Result<String> {
        let part = |column: &Column| match (shown(self.text(row, column)), self.role(column) == Some(Role::Split)) {
            (name, false) if name.is_empty() => {
                Err(self.error("missing-value", row, column, "the component has no name. Fill it in."))
            }
            (name, true) if name.is_empty() => Ok(format!("{} {EMPTY}", column.name)),
            (name, true) if column.values.is_number() => Ok(format!("{} {name}", column.name)),
            (name, _) => Ok(name.into_owned()),
        };
        Ok(self.naming().map(part).collect::<Result<Vec<String>>>()?.join(", "))
    }

    pub fn check_component_count(&self, count: usize, row: usize) -> Result<()> {
        let message = "there are more than 5,000 components. If this column names units, set `component` to \"none\".";
        match (self.naming().next(), self.stresses().next()) {
            _ if count <= limits::COMPONENTS => Ok(()),
            (_, Some((column, _))) => {
                Err(self.error("limit", row, column, "there are more than 5,000 levels of stress. Round them."))
            }
            (Some(column), _) => Err(self.error("limit", row, column, message)),
            _ => Ok(()),
        }
    }

    /// What `read` makes of each row, by component in order of first appearance.
    pub fn by_component<T>(&self, mut read: impl FnMut(usize, &mut Vec<T>) -> Result<()>) -> Result<Vec<Group<T>>> {
        let naming: Vec<&Column> = self.naming().chain(self.stresses().map(|stress| stress.0)).collect();
        if naming.is_empty() {
            let mut items = Vec::with_capacity(self.columns.data.len());
            self.columns.rows().try_for_each(|row| read(row, &mut items))?;
            return Ok(vec![Group { name: String::new(), row: 0, items }]);
        }
        let (mut groups, mut places, mut names) = (Vec::<Group<T>>::new(), HashMap::new(), HashMap::new());
        // Growing a long group by doubling would leave as much again unused.
        let levels = naming[0].values.levels.as_deref().filter(|_| naming.len() == 1).unwrap_or_default();
        let size = |name: &str| levels.iter().find(|level| level.0 == name).map_or(0, |level| level.1);
        let (mut spellings, mut cells) = (FxHashMap::default(), Vec::new());
        for row in self.columns.rows() {
            cells.clear();
            cells.extend(naming.iter().map(|column| self.text(row, column)));
            let place = match spellings.get(&cells) {
                Some(&place) => place,
                None => {
                    let name = self.name(row)?;
                    let name = names.entry(folded(&name)).or_insert(name).clone();
                    let levels: Vec<u64> = self.levels(row)?.into_iter().map(f64::to_bits).collect();
                    let place = *places.entry((name.clone(), levels)).or_insert(groups.len());
                    groups.extend((place == groups.len()).then(|| Group {
                        items: Vec::with_capacity(size(&name)),
                        name,
                        row,
                    }));
                    self.check_component_count(groups.len(), row)?;
                    *spellings.entry(cells.clone()).or_insert(place)
                }
            };
            read(row, &mut groups[place].items)?;
        }
        Ok(groups)
    }

    /// Notes names that may be one `thing` typed two ways, which would split its data.
    pub fn note_lookalikes(&self, column: &Column, thing: &str, table: &mut Table) {
        let (mut first_spellings, mut noted) = (HashMap::new(), 0);
        let mut seen = FxHashSet::default();
        let names: Box<dyn Iterator<Item = &str>> = match &column.values.levels {
            Some(levels) if !column.values.has_variants => Box::new(levels.iter().map(|level| level.0)),
            _ => Box::new(self.columns.cells(column.index)),
        };
        for name in names.filter(|name| !name.is_empty() && seen.insert(*name)) {
            let letters: String = folded(name).chars().filter(char::is_ascii_alphanumeric).collect();
            let key = if 2 * letters.len() > name.len() { letters } else { folded(name) };
            let first = *first_spellings.entry(key).or_insert(name);
            if first != name {
                let reading =
                    if folded(first) == folded(name) { format!("one {thing}") } else { format!("two {thing}s") };
                table.note(format!("{} and {} are read as {reading}.", quote(first), quote(name)));
                noted += 1;
            }
            if noted == MOST_LOOKALIKES || first_spellings.len() > limits::COMPONENTS {
                break;
            }
        }
    }
}
