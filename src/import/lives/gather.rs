//! Collects the rows of life data into one sample, or one for each component.

use super::repeats::{self, Repeats, RowReader};
use super::{entry, modes, stresses};
use crate::error::{Error, Result};
use crate::import::columns::Column;
use crate::import::groups::{Group, UNNAMED};
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, LifeData};
use crate::life::Row;
use crate::study::Component;

pub fn store(reader: &Reader, groups: Vec<Group<Row>>, table: &mut Table) -> Result<()> {
    let component = Component::new;
    let is_unnamed = groups.iter().all(|group| group.name.is_empty());
    if reader.stresses().next().is_some() {
        let mut tests =
            stresses::tests(reader, groups)?.into_iter().map(|(name, test)| component(name, Data::Accelerated(test)));
        match is_unnamed {
            true => table.data = tests.next().map(|only| only.data),
            false => table.components = Some(tests.collect()),
        }
    } else if is_unnamed {
        table.rows = groups.into_iter().next().map(|group| group.items);
    } else {
        let lives =
            |Group { name, items: rows, .. }| component(name, Data::Life(LifeData { rows, ..LifeData::default() }));
        table.components = Some(groups.into_iter().map(lives).collect());
    }
    Ok(())
}

/// A stress must not be given its role and then passed over, as totals would do.
pub fn check_stresses_used(reader: &Reader, table: &Table) -> Result<()> {
    let passed_over =
        reader.stresses().next().map(|stress| stress.0).filter(|_| table.preview.content != Content::Life);
    passed_over.map_or(Ok(()), |column| Err(needs_lives(column)))
}

pub fn needs_lives(column: &Column) -> Error {
    let message = format!(
        "{} needs each unit's life, and the table is not read as that. Leave the column out, or list the lives.",
        column.quoted()
    );
    Error::new("conflict", column.option(), message)
}

pub fn store_components(tests: impl Iterator<Item = (String, Data)>, table: &mut Table) {
    let component =
        |(name, data): (String, Data)| Component::new(if name.is_empty() { UNNAMED.into() } else { name }, data);
    (table.components, table.preview.content) = (Some(tests.map(component).collect()), Content::Components);
}

/// Gives whether the rows were the histories of repaired units, and have been stored as such.
fn read_histories(reader: &Reader, table: &mut Table, read_row: RowReader) -> Result<bool> {
    let Some(column) = repeats::suspect(reader) else { return Ok(false) };
    if reader.options.repeats.is_none() && repeats::is_ruled_out(reader, column, read_row)? {
        return Ok(false);
    }
    let mut lives = Vec::new();
    let groups = reader.by_component(|row, items| {
        read_row(row, &mut lives)?;
        items.extend(lives.drain(..).map(|life| (row, life)));
        Ok(())
    })?;
    let histories = |group: Group<_>| group.map(|items| repeats::histories(reader, column, &items));
    let mut groups: Vec<_> = groups.into_iter().map(histories).collect();
    let Some(repeats) = repeats::decide(reader, column, &groups, table)? else { return Ok(false) };
    if reader.role(column) == Some(Role::Component) && repeats != Repeats::Separate {
        reader.stresses().next().map_or(Ok(()), |(stress, _)| Err(needs_lives(stress)))?;
        groups = vec![Group {
            name: String::new(),
            row: 0,
            items: groups.into_iter().flat_map(|group| group.items).collect(),
        }];
        table.preview.columns[column.index].role = None;
    }
    if table.preview.columns[column.index].role.is_none() {
        table.preview.columns[column.index].reason = Some("names each row's unit".into());
    }
    match repeats {
        Repeats::Exposure => {
            store_components(groups.into_iter().map(|group| (group.name, repeats::exposure(&group.items))), table)
        }
        Repeats::Growth => {
            let test = |group: Group<_>| Ok((group.name, repeats::growth(&group.items, column)?));
            store_components(groups.into_iter().map(test).collect::<Result<Vec<_>>>()?.into_iter(), table)
        }
        Repeats::Gaps => store(reader, groups.into_iter().map(|group| group.map(repeats::gaps)).collect(), table)?,
        Repeats::Separate => return Ok(false),
    }
    Ok(true)
}

pub fn read(reader: &Reader, table: &mut Table, read_row: RowReader) -> Result<()> {
    // A row with an entry age is one spell of watching, whichever unit it belongs to.
    if entry::column(reader).is_none() && read_histories(reader, table, read_row)? {
        return Ok(());
    }
    entry::note(reader, table);
    let mut read = |row: usize, rows: &mut Vec<Row>| {
        let before = rows.len();
        read_row(row, rows)?;
        if rows.len() == before {
            table.skip(reader.columns.sheet, row, "counts no units");
        }
        entry::apply(reader, row, &mut rows[before..])
    };
    let Some(column) = modes::column(reader) else {
        let groups = reader.by_component(read)?;
        return store(reader, groups, table);
    };
    let mut lives = Vec::new();
    let groups = reader.by_component(|row, items| {
        read(row, &mut lives).map(|()| items.extend(lives.drain(..).map(|life| (row, life))))
    })?;
    let samples = modes::samples(reader, column, groups, table)?;
    store(reader, samples, table)
}
