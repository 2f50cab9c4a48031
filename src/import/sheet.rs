//! A table's cells as text, held in one string so that a million rows stay small.

use super::cells::numbers::shown;
use crate::error::{Error, Result};
use crate::limits;

/// Lines of titles and notes allowed beside the data.
pub const SPARE_ROWS: usize = 1_000;
const EXCERPT_LETTERS: usize = 100;

/// Empty rows are left out, and each row remembers its line.
#[derive(Default)]
pub struct Sheet {
    text: String,
    cell_ends: Vec<u32>,
    /// Each row's line, and the number of cells up to its end.
    rows: Vec<(u32, u32)>,
    /// What separated the cells, for text.
    pub delimiter: Option<u8>,
    /// Those of the first lines that open with a quote, in rising order.
    pub quoted_lines: Vec<usize>,
    /// The lines that a workbook hides, in rising order.
    pub hidden_lines: Vec<u32>,
    /// The columns in which one merged number stands for several rows.
    pub merged_numbers: Vec<usize>,
}

impl Sheet {
    /// With room for all of a text's cells, since growing by doubling would leave as much again unused.
    pub fn for_text(text: &str, delimiter: Option<u8>) -> Self {
        let count = |wanted: u8| text.bytes().filter(|&byte| byte == wanted).count();
        let (lines, gaps) = (count(b'\n') + 1, delimiter.map_or(0, count));
        Self {
            text: String::with_capacity(text.len() + 1 - lines - gaps),
            cell_ends: Vec::with_capacity((lines + gaps).min(limits::CELLS / 4)),
            rows: Vec::with_capacity(lines.min(limits::ROWS + SPARE_ROWS)),
            delimiter,
            ..Self::default()
        }
    }

    pub fn push_row<'a>(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) -> Result<()> {
        self.push_cells(line, &mut cells.into_iter().enumerate())
    }

    /// Takes cells with their columns, in rising order.
    pub fn push_cells(&mut self, line: usize, cells: &mut dyn Iterator<Item = (usize, &str)>) -> Result<()> {
        let (first, mut filled) = (self.cell_ends.len(), self.cell_ends.len());
        for (column, cell) in cells {
            let cell = trimmed(cell);
            if cell.is_empty() {
                continue;
            } else if column >= limits::COLUMNS
                || first + column > limits::CELLS
                || self.text.len() > 2 * limits::FILE_BYTES
            {
                return Err(too_spread(line));
            }
            self.cell_ends.resize(first + column, self.text.len() as u32);
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len() as u32);
            filled = self.cell_ends.len();
        }
        if filled > first {
            self.rows.push((line as u32, filled as u32));
        }
        if self.rows.len() > limits::ROWS + SPARE_ROWS { Err(too_many_rows()) } else { Ok(()) }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    fn first_cell(&self, row: usize) -> usize {
        if row == 0 { 0 } else { self.rows[row - 1].1 as usize }
    }

    /// Up to its last filled cell.
    pub fn width(&self, row: usize) -> usize {
        self.rows[row].1 as usize - self.first_cell(row)
    }

    /// Empty past the row's end.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let index = self.first_cell(row) + column;
        if index >= self.rows[row].1 as usize {
            return "";
        }
        &self.text[if index == 0 { 0 } else { self.cell_ends[index - 1] as usize }..self.cell_ends[index] as usize]
    }

    /// Whether any cell may hold the word, in any case. `word` is in lower case.
    pub fn may_hold(&self, word: &str) -> bool {
        let first = word.as_bytes()[0];
        self.text
            .as_bytes()
            .windows(word.len())
            .any(|run| run[0] | 0x20 == first && run.eq_ignore_ascii_case(word.as_bytes()))
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// Whether a header and the row under it open with quotes, as R writes its names and its row labels.
    pub fn has_quoted_labels(&self, header: usize) -> bool {
        [header, header + 1]
            .iter()
            .all(|&row| row < self.len() && self.quoted_lines.binary_search(&self.line(row)).is_ok())
    }

    /// The start of a row, to show to the user.
    pub fn excerpt(&self, row: usize) -> String {
        let cells = self.row(row).filter(|cell| !cell.is_empty());
        cells.map(shown).collect::<Vec<_>>().join(" ").chars().take(EXCERPT_LETTERS).collect()
    }

    /// An error at one cell.
    pub fn error(&self, code: &str, row: usize, column: usize, message: &str) -> Error {
        let line = self.line(row);
        Error::new(code, format!("line {line}, column {}", column + 1), format!("Line {line}: {message}"))
    }
}

fn trimmed(cell: &str) -> &str {
    let bytes = cell.as_bytes();
    if [bytes.first(), bytes.last()].iter().all(|end| end.is_some_and(u8::is_ascii_graphic)) {
        return cell;
    }
    cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')
    })
}

pub fn too_many_rows() -> Error {
    Error::new("limit", "rows", "The table has more than 1,000,000 rows. Group equal rows with a count column.")
}

pub fn too_spread(line: usize) -> Error {
    let message = "The table is too wide, too long, or has cells too far apart. Copy the data to a sheet of its own.";
    Error::new("limit", format!("line {line}"), message)
}

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FILE_BYTES {
        let message = "The file is larger than 50 MB, or grows past that when unzipped. Save only the data needed.";
        return Err(Error::new("limit", "", message));
    }
    Ok(())
}
