//! Excel's format from 1997 to 2003. Record numbers and offsets are from Microsoft's [MS-XLS].

use super::grid::{Grid, Holds, MOST_RECTANGLE_CELLS, Shown, Workbook, damaged};
use crate::error::Result;
use crate::import::sheet::{Sheet, too_spread};
use crate::limits;
use calamine::{Reader, Xls, XlsError, XlsOptions};
use std::collections::HashMap;
use std::io::{Cursor, Read};

const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const ROW: u16 = 0x0208;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const NUMBERS: [u16; 3] = [0x0006, 0x0203, 0x027e];
const NUMBER_RUN: u16 = 0x00bd;
const BUILT_IN: [(u16, Shown); 4] =
    [(9, Shown::Percent), (10, Shown::Percent), (14, Shown::Date), (45, Shown::Minutes)];
const ROW_FLAGS: usize = 12;
const IS_HIDDEN: u8 = 0x20;
/// A run of numbers has its row and first column, then an entry for each cell, then its last column.
const RUN_HEAD: usize = 4;
const RUN_ENTRY: usize = 6;
const RUN_TAIL: usize = 2;

pub struct Book<'a> {
    book: Xls<Cursor<&'a [u8]>>,
    stream: Vec<u8>,
}

pub fn open(bytes: &[u8]) -> Result<Book<'_>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(damaged("it is protected by a password"));
    }
    let mut stream = Vec::new();
    let found = file
        .open_stream("Workbook")
        .or_else(|_| file.open_stream("Book"))
        .map_err(|_| damaged("it holds no sheets"))?;
    found.take(limits::FILE_BYTES as u64).read_to_end(&mut stream).map_err(damaged)?;
    // calamine reads each sheet from where it starts, so sheets that overlap would be read many times over.
    let length = |start| records(&stream, start).map(|record| 4 + record.1.len()).sum::<usize>();
    if sheet_starts(&stream).map(length).try_fold(stream.len(), usize::checked_sub).is_none() {
        return Err(damaged("its sheets overlap"));
    }
    let mut options = XlsOptions::default();
    options.max_cells = MOST_RECTANGLE_CELLS;
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Err(XlsError::CellLimitExceeded { .. }) => Err(too_spread(1)),
        book => Ok(Book { book: book.map_err(damaged)?, stream }),
    }
}

/// Each record's type and data, up to the end of the part that begins at `start`.
fn records(stream: &[u8], start: usize) -> impl Iterator<Item = (u16, &[u8])> {
    let mut rest = stream.get(start..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (&[a, b, c, d], after) = rest.split_first_chunk()?;
        let data;
        (data, rest) = after.split_at_checked(usize::from(u16::from_le_bytes([c, d])))?;
        Some((u16::from_le_bytes([a, b]), data)).filter(|record| record.0 != END)
    })
}

fn sheet_starts(stream: &[u8]) -> impl Iterator<Item = usize> {
    let sheets = records(stream, 0).filter(|record| record.0 == SHEET);
    sheets.filter_map(|(_, data)| Some(u32::from_le_bytes(*data.first_chunk()?) as usize))
}

/// The two bytes at this offset, as a number.
fn word(data: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(offset..)?.first_chunk()?))
}

/// What each cell style shows.
fn styles(stream: &[u8]) -> Vec<Shown> {
    let (mut formats, mut styles) = (HashMap::from(BUILT_IN), Vec::new());
    for (kind, data) in records(stream, 0) {
        // The code is in one byte a letter or in two, after its length.
        let code = || {
            data.iter()
                .skip(4)
                .filter(|byte| byte.is_ascii_graphic() || **byte == b' ')
                .map(|&byte| char::from(byte))
                .collect::<String>()
        };
        match kind {
            FORMAT => formats.extend(word(data, 0).map(|id| (id, Shown::of(&code())))),
            STYLE => styles.push(word(data, 2).and_then(|id| formats.get(&id).copied()).unwrap_or(Shown::Other)),
            _ => {}
        }
    }
    styles
}

/// The numbers of one sheet that are shown as something else.
fn formatted(stream: &[u8], start: usize) -> HashMap<(u32, u32), Shown> {
    let (styles, mut cells) = (styles(stream), HashMap::new());
    for (kind, data) in records(stream, start).filter(|record| record.0 == NUMBER_RUN || NUMBERS.contains(&record.0)) {
        let (Some(row), Some(first)) = (word(data, 0), word(data, 2)) else { continue };
        let count = if kind == NUMBER_RUN { data.len().saturating_sub(RUN_HEAD + RUN_TAIL) / RUN_ENTRY } else { 1 };
        let shown = (0..count).filter_map(|step| {
            Some((step as u32, *styles.get(usize::from(word(data, RUN_HEAD + RUN_ENTRY * step)?))?))
        });
        cells.extend(
            shown
                .filter(|each| each.1 != Shown::Other)
                .map(|(step, shown)| ((row.into(), u32::from(first) + step), shown)),
        );
    }
    cells
}

impl Workbook for Book<'_> {
    fn about(&self) -> &[calamine::Sheet] {
        self.book.sheets_metadata()
    }

    fn holds(&mut self, name: &str) -> Result<Holds> {
        Ok(Holds::of(&self.book.worksheet_range(name).map_err(damaged)?))
    }

    fn sheet(&mut self, name: &str) -> Result<Sheet> {
        let place = self.names().iter().position(|own| own == name).unwrap_or_default();
        let start = sheet_starts(&self.stream).nth(place).unwrap_or(self.stream.len());
        let is_hidden = |&(kind, data): &(u16, &[u8])| {
            kind == ROW && data.get(ROW_FLAGS).is_some_and(|flags| flags & IS_HIDDEN != 0)
        };
        let hidden = records(&self.stream, start)
            .filter(is_hidden)
            .map(|(_, data)| u32::from(u16::from_le_bytes([data[0], data[1]])));
        let grid = Grid::new(&self.book.merge_cells_by_sheet_name(name).map_err(damaged)?, hidden);
        let (values, formatted) = (self.book.worksheet_range(name).map_err(damaged)?, formatted(&self.stream, start));
        grid.fill(
            &values,
            &self.book.worksheet_formula(name).map_err(damaged)?,
            |place| formatted.get(&place).copied().unwrap_or(Shown::Other),
            |_| false,
        )
    }
}
