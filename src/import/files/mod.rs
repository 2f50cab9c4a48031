//! A file's bytes become a sheet of cells.

mod aligned;
mod delimited;
pub mod encoding;
mod separator;
mod workbook;

use super::options::TableOptions;
use super::sheet::{SPARE_ROWS, Sheet, check_size, too_many_rows, too_spread};
use super::table::Table;
use crate::error::{Error, Result};
use crate::limits;
use separator::Separator;
use std::borrow::Cow;

/// Markup shows itself within this many letters of the start.
const OPENING_LETTERS: usize = 100;

/// Cells as a spreadsheet puts them on the clipboard.
pub fn tab_separated(text: &str) -> Result<Sheet> {
    delimited::read(text, b'\t')
}

/// Refuses a fault tree in the Galileo format, which would otherwise be called a table with no numbers, or bad XML.
pub fn refuse_galileo(text: &str) -> Result<()> {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with("//"));
    if first.is_some_and(|line| line.to_lowercase().starts_with("toplevel ") && line.contains(';')) {
        let message = "This is a fault tree in the Galileo format. To read it as one, give the file a name that ends in .dft, or call readGalileo.";
        return Err(Error::new("unsupported-format", "", message));
    }
    Ok(())
}

fn refuse_markup(text: &str) -> Result<()> {
    let opening: String = text.trim_start().chars().take(OPENING_LETTERS).flat_map(char::to_lowercase).collect();
    if ["<?xml", "<!doctype", "<html", "<table", "<opsa", "%pdf", "{\\rtf"].iter().any(|mark| opening.starts_with(mark))
    {
        let message = "This is a web page, a document or XML, whatever its name says. Save its table as CSV or xlsx.";
        return Err(Error::new("unsupported-format", "", message));
    }
    let unspaced: String = text.chars().take(OPENING_LETTERS).filter(|letter| !letter.is_whitespace()).collect();
    if ["{\"", "[{", "[["].iter().any(|mark| unspaced.starts_with(mark)) {
        let message = "This is JSON, and not a table. Open it as a study, or save its data as CSV.";
        return Err(Error::new("unsupported-format", "", message));
    }
    Ok(())
}

/// Refuses in one pass what would otherwise be split in several ways before it met a limit.
fn check_lines(text: &str) -> Result<()> {
    match text.lines().zip(1..).find(|&(line, number)| line.len() > limits::LINE_BYTES || number > limits::LINES) {
        Some((_, number)) if number > limits::LINES => Err(too_many_rows()),
        Some((_, number)) => Err(too_spread(number)),
        None => Ok(()),
    }
}

/// Plain line ends, and the ASCII digits and signs for their look-alikes.
fn tidied(text: Cow<'_, str>) -> Cow<'_, str> {
    let plain = |letter: char| match letter {
        '０'..='９' | '．' | '＋' | '＜' | '＞' => char::from_u32(letter as u32 - 0xfee0).unwrap_or(letter),
        '−' => '-',
        _ => letter,
    };
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text };
    if text.is_ascii() { text } else { text.chars().map(plain).collect() }
}

pub fn read(bytes: &[u8], options: &TableOptions, table: &mut Table) -> Result<Sheet> {
    check_size(bytes.len())?;
    if let Some(sheet) = workbook::read(bytes, options, table)? {
        return Ok(sheet);
    }
    let (text, note) = encoding::decode(bytes, options.encoding.as_deref())?;
    note.into_iter().for_each(|note| table.note(note));
    let text = tidied(text);
    refuse_galileo(&text).and(refuse_markup(&text)).and(check_lines(&text))?;
    let mut sheet = match separator::find(&text, options, table)? {
        Separator::Character(delimiter) => delimited::read(&text, delimiter)?,
        Separator::Spaces => aligned::read(&text, true, table)?,
        Separator::Unmarked => aligned::read(&text, false, table)?,
        Separator::None => aligned::single(&text)?,
    };
    sheet.quoted_lines =
        text.lines().zip(1..=SPARE_ROWS).filter(|(line, _)| line.starts_with('"')).map(|each| each.1).collect();
    Ok(sheet)
}
