//! One sheet of an xlsx, xls or ods workbook. calamine reads the cells; each format's file finds what it leaves out.

mod archive;
mod grid;
mod ods;
mod xls;
mod xlsx;

use crate::error::{Error, Result, list, quote};
use crate::import::options::{Setting, TableOptions};
use crate::import::question::{ask, question};
use crate::import::sheet::Sheet;
use crate::import::table::Table;
use archive::Archive;
use calamine::SheetVisible::Visible;
use grid::{Holds, Workbook};

const MOST_SHEETS: usize = 500;

/// `None` for a file that is not a workbook.
pub fn read(bytes: &[u8], options: &TableOptions, table: &mut Table) -> Result<Option<Sheet>> {
    let mut workbook: Box<dyn Workbook> = if bytes.starts_with(b"PK\x03\x04") {
        let archive = Archive::open(bytes)?;
        if archive.has("content.xml") {
            Box::new(ods::open(bytes, archive)?)
        } else {
            Box::new(xlsx::open(bytes, archive)?)
        }
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        Box::new(xls::open(bytes)?)
    } else {
        return Ok(None);
    };
    let mut sheets = Vec::new();
    for name in workbook.names().into_iter().take(MOST_SHEETS) {
        sheets.push((workbook.holds(&name)?, name));
    }
    sheets.retain(|sheet| sheet.0 != Holds::Nothing);
    table.preview.sheets = sheets.iter().map(|sheet| sheet.1.clone()).collect();
    let is_hidden = |name: &str| workbook.about().iter().any(|sheet| sheet.name == name && sheet.visible != Visible);
    let (hidden, visible): (Vec<_>, Vec<_>) = sheets.iter().partition(|sheet| is_hidden(&sheet.1));
    let name = choose(&sheets, &visible, options)?;
    if !hidden.is_empty() && !is_hidden(name) {
        table.note(format!("The workbook hides {}, which is not read.", list(hidden.iter().map(|sheet| &*sheet.1))));
    }
    table.preview.sheet = Some(name.into());
    workbook.sheet(name).map(Some)
}

/// A sheet of notes beside one of numbers needs no question. A hidden sheet is read only if it is asked for.
fn choose<'a>(
    sheets: &'a [(Holds, String)],
    visible: &[&'a (Holds, String)],
    options: &TableOptions,
) -> Result<&'a str> {
    let names = || sheets.iter().map(|sheet| sheet.1.as_str());
    let numeric: Vec<&str> = visible.iter().filter(|sheet| sheet.0 == Holds::Numbers).map(|sheet| &*sheet.1).collect();
    let choice = |name: &'a str| {
        (name, if visible.iter().any(|sheet| sheet.1 == name) { name.into() } else { format!("{name} (hidden)") })
    };
    let has_numbers = sheets.iter().any(|sheet| sheet.0 == Holds::Numbers);
    match (options.sheet.as_ref().map(Setting::text), visible, &numeric[..]) {
        _ if sheets.is_empty() => {
            Err(Error::new("no-data", "", "The workbook has no cells with anything in them. Add the data."))
        }
        (None, [(_, only)], _) if !has_numbers => Ok(only),
        (None, _, [only]) => Ok(only),
        (None, ..) => Err(ask(question("sheet", "Which sheet holds the data?", names().map(choice)))),
        (Some(wanted), ..) => {
            let numbered = wanted.parse::<usize>().ok().and_then(|number| names().nth(number.checked_sub(1)?));
            let message = format!("There is no sheet {} with data. Use one of {}.", quote(&wanted), list(names()));
            names()
                .find(|name| name.trim() == wanted)
                .or(numbered)
                .ok_or_else(|| Error::new("unknown-name", "sheet", message))
        }
    }
}
