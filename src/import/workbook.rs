//! One sheet of an xlsx workbook. Cells are streamed, so a sheet with far-apart cells never becomes a huge grid.

use super::numbers::EXACT;
use super::sheet::Sheet;
use super::{Preview, TableOptions, ask, check_size};
use crate::error::{Error, Result, list, quote};
use crate::limits;
use calamine::{DataRef, Reader, Xlsx};
use std::io::{Cursor, Read};

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("unreadable-file", "", format!("The workbook cannot be read ({cause}). Save it again as xlsx or CSV."))
}

/// Unzips everything once without keeping it, since an archive may lie about its sizes.
fn check_unzipped_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take((limits::FILE_BYTES + 1 - total) as u64);
        total += std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)? as usize;
        check_size(total)?;
    }
    Ok(())
}

pub fn read(bytes: &[u8], options: &TableOptions, preview: &mut Preview) -> Result<Sheet> {
    check_unzipped_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let has_cells = |name: &String| {
        workbook.worksheet_cells_reader(name).is_ok_and(|mut cells| cells.next_cell().is_ok_and(|cell| cell.is_some()))
    };
    preview.sheets =
        Xlsx::new(Cursor::new(bytes)).map_err(damaged)?.sheet_names().into_iter().take(200).filter(has_cells).collect();
    let name = match (options.sheet.as_ref().map(super::Setting::text), &preview.sheets[..]) {
        (None, []) => return Err(Error::new("no-data", "", "The workbook has no cells. Choose another file.")),
        (None, [only]) => only.clone(),
        (None, several) => {
            return Err(ask(
                "sheet",
                "Which sheet holds the data?".into(),
                several.iter().map(|name| (name.clone(), name.clone())).collect(),
            ));
        }
        (Some(wanted), sheets) => {
            let numbered = wanted.parse::<usize>().ok().and_then(|number| sheets.get(number.checked_sub(1)?));
            let message = format!(
                "There is no sheet {} with data. Use one of {}.",
                quote(&wanted),
                list(sheets.iter().map(String::as_str))
            );
            sheets
                .iter()
                .find(|name| name.trim() == wanted)
                .or(numbered)
                .ok_or_else(|| Error::new("unknown-name", "sheet", message))?
                .clone()
        }
    };
    let (mut sheet, mut row, mut line) = (Sheet::default(), Vec::<String>::new(), 0);
    let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (text, (cell_row, column)) = (cell_text(cell.get_value()), cell.get_position());
        if text.is_empty() {
            continue;
        } else if cell_row as usize + 1 != line {
            sheet.push_row(line, row.iter().map(String::as_str))?;
            (row, line) = (Vec::new(), cell_row as usize + 1);
        }
        // One past the limit is enough for the sheet to refuse it.
        let column = (column as usize).min(limits::COLUMNS);
        row.resize(row.len().max(column + 1), String::new());
        row[column] = text;
    }
    sheet.push_row(line, row.iter().map(String::as_str))?;
    preview.sheet = Some(name);
    Ok(sheet)
}

fn cell_text(value: &DataRef) -> String {
    // A numeric cell has only one reading. An exponent says so for the few that would look grouped, such as 1.234.
    let number = |value: f64| {
        let text = value.to_string();
        if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + EXACT } else { text }
    };
    match value {
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => number(*value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(value) => value.to_string(),
        // A date or a duration is stored in days, which need not be the unit meant.
        DataRef::DateTime(_) => "a date or time of day".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
