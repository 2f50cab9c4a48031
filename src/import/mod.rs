//! Reads tables as people save them, and Open-PSA and Galileo fault trees.
//!
//! A table's every row and column is used, harmless, or a doubt. `files` makes a sheet of cells, `extent` accounts for
//! its rows, `layouts` compete for its columns, and `leftovers` accounts for those that the winner did not use.

mod calendar;
mod cells;
mod claim;
mod columns;
mod extent;
mod fault_tree;
mod files;
mod fit;
mod galileo;
mod groups;
mod layout;
mod layouts;
mod leftovers;
mod listed_units;
mod lives;
mod open_psa;
mod options;
mod question;
mod reader;
mod regroup;
mod review;
mod sheet;
mod table;
mod typed;
mod typed_list;
mod values;

pub use files::encoding::decode;
pub use galileo::read_galileo;
pub use open_psa::{CAVEAT, MISSION_TIME, OWN_NAME, OpenPsaOptions, TIME_UNIT, read_open_psa, read_open_psa_files};
pub use options::{Content, Place, Role, Setting, TableOptions};
pub use table::{Doubt, NamedRepair, Preview, PreviewColumn, Skipped, Table};
pub use typed::{Measure, Reading, Typed, TypedOptions, read_cells, read_typed};

use crate::error::Result;
use columns::Columns;
use reader::Reader;

/// Reads CSV, TSV, Markdown, space-aligned text, or an xlsx, xls or ods workbook.
///
/// It answers with no `doubts`; or with `doubts`, where it left out, pooled or guessed something; or with an error,
/// whose code is `ambiguous` if an option would settle it.
///
/// ```
/// use relbound::{Place, TableOptions, read_table};
///
/// let file = b"Supplier,Hours,State\nNorth,310,F\nNorth,900,S\nSouth,120,F\n";
/// let mut options = TableOptions::default();
/// assert_eq!(read_table(file, &options)?.doubts[0].code, "pooled");
///
/// options.places.insert(Place::Column(1), relbound::Setting::Text("only North".into()));
/// let table = read_table(file, &options)?;
/// assert!(table.doubts.is_empty() && table.rows.unwrap().len() == 2);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn read_table(bytes: &[u8], options: &TableOptions) -> Result<Table> {
    let (mut table, options) = (Table::default(), &options.completed()?);
    let sheet = files::read(bytes, options, &mut table)?;
    let columns = Columns::new(&sheet, extent::find(&sheet, options, &mut table)?, options, &mut table)?;
    let (layout, mut claim) = layouts::choose(&columns)?;
    if layout.content == Content::Life {
        lives::claims::conditions(&mut claim);
    }
    table.preview.content = layout.content;
    table.preview.columns.iter_mut().zip(&claim.roles).for_each(|(column, role)| column.role = *role);
    let mut reader = Reader::new(&columns, &claim.roles)?;
    review::guesses(&reader, &claim.guesses, &mut table);
    (layout.read)(&mut reader, &mut table)?;
    lives::gather::check_stresses_used(&reader, &table)?;
    if let Some(column) = reader.column(options::Role::Component) {
        reader.note_lookalikes(column, "component", &mut table);
    }
    leftovers::account(&reader, layout.content, &mut table);
    table.count_outcomes();
    regroup::as_stated(&reader, &mut table)?;
    review::prose(&reader, &mut table);
    review::disowned_rows(&reader, &mut table)?;
    review::titled_unit(&reader, &mut table);
    review::study_unit(&reader, &mut table);
    table.preview.skipped.sort_by_key(|skipped| skipped.line);
    Ok(table)
}

/// The table's columns and first lines, to show beside a question or an error from [`read_table`].
pub fn preview_table(bytes: &[u8], options: &TableOptions) -> Result<Preview> {
    let mut table = Table::default();
    let sheet = files::read(bytes, options, &mut table)?;
    Columns::new(&sheet, extent::find(&sheet, options, &mut table)?, options, &mut table)?;
    Ok(table.preview)
}
