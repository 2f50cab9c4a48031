//! Collects the rows of life data into one sample, or one for each component.

use super::repeats::{self, Repeats, RowReader};
use crate::error::Result;
use crate::import::groups::{Group, UNNAMED};
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, LifeData};
use crate::life::Row;
use crate::study::Component;

pub fn store(groups: Vec<Group<Row>>, table: &mut Table) {
    let component = |Group { name, items: rows }| Component {
        name,
        data: Data::Life(LifeData { model: None, shape: None, location: None, stopped: None, rows }),
        repair: None,
    };
    if groups.iter().all(|group| group.name.is_empty()) {
        table.rows = groups.into_iter().next().map(|group| group.items);
    } else {
        table.components = Some(groups.into_iter().map(component).collect());
    }
}

pub fn store_components(tests: impl Iterator<Item = (String, Data)>, table: &mut Table) {
    let component = |(name, data): (String, Data)| Component {
        name: if name.is_empty() { UNNAMED.into() } else { name },
        data,
        repair: None,
    };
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
    let histories =
        |group: Group<_>| Group { items: repeats::histories(reader, column, &group.items), name: group.name };
    let mut groups: Vec<_> = groups.into_iter().map(histories).collect();
    let Some(repeats) = repeats::decide(reader, column, &groups, table)? else { return Ok(false) };
    if reader.role(column) == Some(Role::Component) && repeats != Repeats::Separate {
        groups = vec![Group { name: String::new(), items: groups.into_iter().flat_map(|group| group.items).collect() }];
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
        Repeats::Gaps => store(
            groups.into_iter().map(|Group { name, items }| Group { name, items: repeats::gaps(items) }).collect(),
            table,
        ),
        Repeats::Separate => return Ok(false),
    }
    Ok(true)
}

pub fn read(reader: &Reader, table: &mut Table, read_row: RowReader) -> Result<()> {
    if read_histories(reader, table, read_row)? {
        return Ok(());
    }
    let groups = reader.by_component(|row, rows| {
        let before = rows.len();
        read_row(row, rows)?;
        if rows.len() == before {
            table.skip(reader.columns.sheet, row, "counts no units");
        }
        Ok(())
    })?;
    store(groups, table);
    Ok(())
}
