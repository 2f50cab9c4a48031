//! What the rows of data look like, and how much another row resembles them.

use crate::import::cells::kind::Kind;
use crate::import::sheet::Sheet;

/// The header, and the look of the data, are sought in this many rows.
pub const HEAD_ROWS: usize = 1_000;
/// And the look is judged from about this many cells.
const JUDGED_CELLS: usize = 20_000;
/// Of a number with a slip in it, such as 3l0 or ~310.
const LONGEST_SLIP: usize = 11;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Likeness {
    None,
    /// It has a number or a state where the data does, and something else that the data does not.
    Partial,
    Full,
}

pub struct Shape<'a> {
    pub sheet: &'a Sheet,
    /// Each column's usual kind.
    pub kinds: Vec<Kind>,
    /// Whether each column is filled in most rows.
    pub is_filled: Vec<bool>,
}

pub fn has_value(sheet: &Sheet, row: usize) -> bool {
    sheet.row(row).any(|cell| Kind::of(cell).is_value())
}

/// A line drawn under a header, or the fence round a Markdown table.
pub fn is_rule(sheet: &Sheet, row: usize) -> bool {
    let is_drawn = |cell: &str| cell.chars().all(|letter| "-=_+|:*#~ ─━═┼╪".contains(letter));
    let is_long = |cell: &str| cell.len() > 2 || cell.contains(':');
    let is_bare_markdown = sheet.delimiter == Some(b'|') && sheet.width(row) > 1;
    sheet.cell(row, 0).starts_with("```")
        || (sheet.row(row).all(is_drawn) && (is_bare_markdown || sheet.row(row).any(is_long)))
}

impl<'a> Shape<'a> {
    /// Prose comes first, so the later rows speak for the table.
    pub fn of(sheet: &'a Sheet) -> Self {
        let head = 0..sheet.len().min(HEAD_ROWS);
        let mut rows: Vec<usize> = head.clone().filter(|&row| has_value(sheet, row)).collect();
        if rows.is_empty() {
            // A list of passes and failures needs no number.
            rows = head.filter(|&row| sheet.row(row).any(|cell| Kind::of(cell) == Kind::State)).collect();
        }
        rows.drain(..rows.len().saturating_sub(3) / 2);
        let width = rows.iter().map(|&row| sheet.width(row)).max().unwrap_or(0);
        rows.truncate(JUDGED_CELLS / width.max(1));
        let cells = |column: usize| rows.iter().map(move |&row| sheet.cell(row, column));
        Self {
            sheet,
            kinds: (0..width).map(|column| Kind::of_most(cells(column).map(Kind::of))).collect(),
            is_filled: (0..width)
                .map(|column| 2 * cells(column).filter(|cell| !cell.is_empty()).count() > rows.len())
                .collect(),
        }
    }

    /// Each column's usual kind, with the row's cell.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = (Kind, &'a str)> + Clone {
        let sheet = self.sheet;
        self.kinds.iter().enumerate().map(move |(column, &kind)| (kind, sheet.cell(row, column)))
    }

    pub fn usual_size(&self) -> usize {
        self.is_filled.iter().filter(|&&is_filled| is_filled).count()
    }

    pub fn has_state(&self, row: usize) -> bool {
        self.cells(row).any(|(usual, cell)| usual == Kind::State && Kind::of(cell) == Kind::State)
    }

    pub fn likeness(&self, row: usize) -> Likeness {
        let (mut matches, mut near_matches, mut clashes, mut filled) = (0, 0, 0, 0);
        for (usual, cell) in self.cells(row).filter(|(_, cell)| !cell.is_empty()) {
            let own = Kind::of(cell);
            filled += 1;
            match usual {
                _ if own == Kind::Blank => near_matches += usize::from(usual.is_value()),
                Kind::Blank | Kind::Text => {
                    matches += usize::from(own.is_value() && self.kinds.iter().all(|kind| !kind.is_value()))
                }
                _ if own == usual && own.is_value() => matches += 1,
                _ if own == usual => near_matches += 1,
                _ => {
                    clashes += 1;
                    let is_slip = cell.len() <= LONGEST_SLIP
                        && cell.chars().take(2).any(char::is_numeric)
                        && !cell.starts_with(char::is_alphabetic);
                    near_matches += usize::from(usual == Kind::Number && own == Kind::Text && is_slip);
                }
            }
        }
        let mut numbers = self
            .cells(row)
            .zip(&self.is_filled)
            .filter(|((usual, _), is_filled)| *usual == Kind::Number && **is_filled)
            .peekable();
        let lacks_numbers = numbers.peek().is_some()
            && numbers.all(|((_, cell), _)| cell.is_empty())
            && self.sheet.width(row) < self.kinds.len();
        let is_lone = (filled == 1 && self.usual_size() > 1) || lacks_numbers;
        let is_wordy =
            self.sheet.delimiter.is_none() && self.sheet.width(row) > self.kinds.len() && !self.has_state(row);
        match (matches, near_matches) {
            (0, 0) => Likeness::None,
            (1.., _) if clashes == 0 && !is_lone && !is_wordy => Likeness::Full,
            _ => Likeness::Partial,
        }
    }
}
