//! Text to cells: the line ends and the delimiter.

use super::numbers::{self, Mark};
use super::sheet::Sheet;
use super::{Preview, TableOptions, ask, encoding};
use crate::error::{Error, Result, quote};

use std::borrow::Cow;

/// The delimiter is chosen from this many lines.
const SAMPLE_LINES: usize = 400;

pub fn read(bytes: &[u8], options: &TableOptions, preview: &mut Preview) -> Result<Sheet> {
    let (text, assumed) = encoding::decode(bytes, options.encoding.as_deref())?;
    preview.notes.extend(assumed.map(|page| {
        format!("The file is not Unicode, so it is read as {page}. If names look wrong, set its code page, or save it as UTF-8.")
    }));
    let text = if text.contains('\r') { Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n")) } else { text };
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
    match delimiter(&lines, options)? {
        Some(delimiter) => delimited(&text, delimiter),
        None => aligned(&text, &lines),
    }
}

fn outside_quotes(line: &str) -> impl Iterator<Item = &str> {
    line.split('"').step_by(2)
}

/// The character that most lines with numbers in them hold, if any. Titles and prose have no say.
fn delimiter(lines: &[&str], options: &TableOptions) -> Result<Option<u8>> {
    if let Some(&[declared]) = lines.first().and_then(|line| line.trim().strip_prefix("sep=")).map(str::as_bytes) {
        return Ok(Some(declared));
    }
    let has_number = |line: &str, delimiter: u8| {
        line.split(char::from(delimiter)).any(|cell| numbers::is_number(cell.trim().trim_matches('"')))
    };
    let is_data = |line: &&str| b"\t;|, ".iter().any(|&delimiter| has_number(line, delimiter));
    let data: Vec<&str> = lines.iter().copied().filter(is_data).collect();
    // Prose comes first, so the later half speaks for the table.
    let data = &data[data.len() / 2..];
    let splits = |line: &str, delimiter: u8| outside_quotes(line).any(|part| part.contains(char::from(delimiter)));
    let is_header = |line: &&&str, delimiter: u8| {
        splits(line, delimiter) && super::columns::names_columns(line.split(char::from(delimiter)))
    };
    for delimiter in *b"\t;|," {
        let is_named = lines.iter().any(|line| is_header(&line, delimiter));
        let split = data.iter().filter(|line| splits(line, delimiter) && has_number(line, delimiter)).count();
        if delimiter == b',' && !is_named && split > 0 {
            return comma_separates(lines, data, options).map(|separates| separates.then_some(b','));
        } else if is_named || 2 * split > data.len() {
            return Ok(Some(delimiter));
        }
    }
    Ok(None)
}

/// With no header to show it, a comma may separate cells, or stand inside numbers.
fn comma_separates(lines: &[&str], data: &[&str], options: &TableOptions) -> Result<bool> {
    let is_inside_numbers =
        |line: &&str| line.split_whitespace().all(|word| !word.contains(',') || numbers::is_number(word));
    if !data.iter().all(is_inside_numbers) {
        return Ok(true);
    }
    let commas = |line: &&str| line.matches(',').count();
    let has_title = lines.first().is_some_and(|line| !line.split([',', ' ']).any(numbers::is_number));
    if has_title || data.iter().any(|line| commas(line) != commas(&data[0]) || line.split_whitespace().count() > 1) {
        return Ok(has_title && lines[0].contains(',') && data.iter().all(|line| commas(line) == commas(&lines[0])));
    }
    // Lines such as 310,1 are one number with a decimal comma, or a time and a state.
    let is_grouped = data.iter().all(|line| numbers::parse(line.trim(), Mark::Point).is_some());
    match options.decimal.as_deref() {
        _ if is_grouped => Ok(false),
        _ if options.failed.is_some() || options.state.is_some() || options.count.is_some() => Ok(true),
        Some(mark) => Ok(mark == "."),
        None => {
            let choices =
                vec![(",".into(), "one number with a decimal comma".into()), (".".into(), "two columns".into())];
            Err(ask("decimal", format!("Is {} one number or two?", quote(data[0].trim())), choices))
        }
    }
}

fn delimited(text: &str, delimiter: u8) -> Result<Sheet> {
    let mut sheet = Sheet::default();
    sheet.delimiter = Some(delimiter);
    // Line by line, so that a stray quote in a title cannot swallow the rows under it.
    let mut parser = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
    let (mut output, mut ends, mut pending) = (Vec::new(), Vec::new(), None::<(usize, String)>);
    let separator = char::from(delimiter);
    for (index, line) in text.lines().enumerate() {
        if pending.is_none() && !line.contains('"') {
            sheet.push_row(index + 1, line.split(separator))?;
            continue;
        }
        let (first_line, record) =
            pending.take().map_or((index + 1, line.into()), |(first, start)| (first, format!("{start} {line}")));
        let tidy = without_padding(&record, separator);
        // A cell that opens with a quote may run on over a line break.
        if tidy.matches('"').count() % 2 == 1
            && tidy.rsplit_once('"').is_some_and(|(before, _)| before.is_empty() || before.ends_with(separator))
        {
            if index + 1 >= first_line + 20 {
                return Err(unclosed(first_line));
            }
            pending = Some((first_line, record));
            continue;
        }
        output.resize(tidy.len() + 1, 0);
        ends.resize(tidy.len() + 2, 0);
        parser.reset();
        let (_, _, _, count) = parser.read_record(format!("{tidy}\n").as_bytes(), &mut output, &mut ends);
        let cell = |field: usize| {
            std::str::from_utf8(&output[if field == 0 { 0 } else { ends[field - 1] }..ends[field]]).unwrap_or_default()
        };
        sheet.push_row(first_line, (0..count).map(cell))?;
    }
    pending.map_or(Ok(sheet), |(line, _)| Err(unclosed(line)))
}

fn unclosed(line: usize) -> Error {
    Error::new(
        "syntax",
        format!("line {line}"),
        format!("Line {line}: a quote is opened and never closed. Close it, or remove it."),
    )
}

/// Drops the spaces before an opening quote, which would otherwise make it an ordinary character.
fn without_padding(record: &str, separator: char) -> String {
    fn tidy(part: &str, separator: char) -> &str {
        let trimmed = part.trim_end_matches([' ', '\u{a0}']);
        if trimmed.is_empty() || trimmed.ends_with(separator) { trimmed } else { part }
    }
    record
        .split('"')
        .enumerate()
        .map(|(index, part)| if index % 2 == 0 { tidy(part, separator) } else { part })
        .collect::<Vec<_>>()
        .join("\"")
}

/// The pieces of a line between runs of at least `gap` spaces, each with the columns that it covers.
fn pieces(line: &str, gap: usize) -> Vec<(usize, usize, &str)> {
    let mut pieces: Vec<(usize, usize, std::ops::Range<usize>)> = Vec::new();
    let mut is_quoted = false;
    for (column, (offset, letter)) in line.char_indices().enumerate() {
        let joins = is_quoted || pieces.last().is_some_and(|piece| column - piece.1 < gap);
        is_quoted ^= letter == '"';
        match pieces.last_mut() {
            _ if letter == ' ' || letter == '\t' => {}
            Some(piece) if joins => (piece.1, piece.2.end) = (column + 1, offset + letter.len_utf8()),
            _ => pieces.push((column, column + 1, offset..offset + letter.len_utf8())),
        }
    }
    pieces.into_iter().map(|(start, end, range)| (start, end, line[range].trim_matches('"'))).collect()
}

/// Cells set apart by spaces. Under a header, wide gaps separate, and a row with blanks is placed by position.
fn aligned(text: &str, lines: &[&str]) -> Result<Sheet> {
    let is_header = |line: &str, gap| super::columns::names_columns(pieces(line, gap).iter().map(|piece| piece.2));
    let last = lines.iter().rev().find(|line| line.split_whitespace().any(numbers::is_number)).unwrap_or(&"");
    let is_one_column =
        lines.iter().rev().take(lines.len().div_ceil(2)).all(|line| numbers::is_number(line.trim().trim_matches('"')));
    let has_separate_columns = lines.iter().any(|line| is_header(line, 2));
    let is_grouped =
        lines.iter().any(|line| !line.split_whitespace().any(numbers::is_number)) || pieces(last, 1).len() == 1;
    let (mut sheet, mut header) = (Sheet::default(), Vec::new());
    for (index, line) in text.lines().enumerate() {
        if is_one_column && is_grouped && !has_separate_columns && !lines.iter().take(3).any(|line| is_header(line, 1))
        {
            sheet.push_row(index + 1, [line.trim().trim_matches('"')])?;
            continue;
        }
        let (wide, narrow) = (pieces(line, 2), pieces(line, 1));
        let is_data = narrow.iter().any(|piece| numbers::is_number(piece.2));
        let cells = if is_data && (header.is_empty() || (wide.len() != header.len() && narrow.len() <= header.len())) {
            narrow
        } else if is_data || wide.len() > 1 || narrow.len() != pieces(last, 1).len() {
            wide
        } else {
            narrow
        };
        if !is_data && super::columns::names_columns(cells.iter().map(|piece| piece.2)) {
            header = cells.iter().map(|piece| (piece.0, piece.1)).collect();
        }
        sheet.push_row(index + 1, placed(&cells, if is_data { &header } else { &[] }))?;
    }
    Ok(sheet)
}

/// Puts each cell of a short row under the header that it is nearest to.
fn placed<'a>(cells: &[(usize, usize, &'a str)], header: &[(usize, usize)]) -> Vec<&'a str> {
    let mut row = vec![""; header.len()];
    for &(start, end, text) in cells.iter().filter(|_| cells.len() < header.len()) {
        let distance = |column: &usize| header[*column].0.saturating_sub(end) + start.saturating_sub(header[*column].1);
        match (0..header.len()).min_by_key(distance) {
            Some(column) if row[column].is_empty() => row[column] = text,
            _ => break,
        }
    }
    if row.iter().filter(|cell| !cell.is_empty()).count() == cells.len() {
        row
    } else {
        cells.iter().map(|cell| cell.2).collect()
    }
}
