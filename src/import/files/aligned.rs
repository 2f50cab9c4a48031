//! Cells set apart by spaces. Under a header, wide gaps separate, and a row with blanks is placed by position.

use super::separator::sample;
use crate::error::{Result, quote};
use crate::import::cells::dates::Written;
use crate::import::cells::heading::names_columns;
use crate::import::cells::measure::{Measure, Suffix, is_value};
use crate::import::question::question;
use crate::import::sheet::{Sheet, too_spread};
use crate::import::table::Table;
use crate::limits;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A header is looked for this far down.
const HEADER_LINES: usize = 1_000;

/// Part of a line, with the character positions that it covers.
#[derive(Clone)]
struct Piece {
    span: Range<usize>,
    bytes: Range<usize>,
}

impl Piece {
    fn text<'a>(&self, line: &'a str) -> &'a str {
        line[self.bytes.clone()].trim_matches('"')
    }

    fn distance(&self, other: &Self) -> usize {
        other.span.start.saturating_sub(self.span.end) + self.span.start.saturating_sub(other.span.end)
    }
}

/// The pieces of a line between runs of at least `gap` spaces. One past the limit on columns is enough to refuse it.
fn pieces(line: &str, gap: usize) -> Vec<Piece> {
    let (mut pieces, mut is_quoted) = (Vec::<Piece>::new(), false);
    for (column, (offset, letter)) in line.char_indices().enumerate() {
        let joins = is_quoted || pieces.last().is_some_and(|piece| column - piece.span.end < gap);
        let (end, is_full) = (offset + letter.len_utf8(), pieces.len() > limits::COLUMNS);
        is_quoted ^= letter == '"';
        match pieces.last_mut() {
            _ if letter == ' ' || letter == '\t' => {}
            Some(piece) if joins || is_full => (piece.span.end, piece.bytes.end) = (column + 1, end),
            _ => pieces.push(Piece { span: column..column + 1, bytes: offset..end }),
        }
    }
    pieces
}

/// Split at every space, but for those inside `120 h`, `< 100`, `Time (h)` and `31 Jan 2024`.
fn words(line: &str) -> Vec<Piece> {
    let mut words = Vec::<Piece>::new();
    for piece in pieces(line, 1) {
        let text = piece.text(line);
        let joined = |back: usize| {
            let first = &words[words.len().checked_sub(back)?];
            (piece.span.start == words.last()?.span.end + 1).then(|| &line[first.bytes.start..piece.bytes.end])
        };
        let has_unit = |both: &str| {
            !text.starts_with(char::is_numeric)
                && text != "s"
                && Measure::parse(both).is_some_and(|measure| measure.suffix != Suffix::None)
        };
        let is_one =
            |both: &str| has_unit(both) || text.starts_with(['(', '[']) || (text.contains(':') && is_value(both));
        let is_signed = |both: &str| {
            both.starts_with(['<', '>', '≤', '≥']) && !words.last().is_some_and(|last| is_value(last.text(line)))
        };
        let is_date = |all: &str| text.len() == 4 && all.contains(char::is_alphabetic) && Written::parse(all).is_some();
        let back = if joined(2).is_some_and(is_date) {
            2
        } else {
            usize::from(joined(1).is_some_and(|both| is_one(both) || is_signed(both)))
        };
        let first = words.drain(words.len() - back..).next().unwrap_or_else(|| piece.clone());
        words.push(Piece { span: first.span.start..piece.span.end, bytes: first.bytes.start..piece.bytes.end });
    }
    words
}

/// The words of a line that has no quotes and no narrow gaps.
fn plain_words(line: &str) -> Option<impl Iterator<Item = &str>> {
    let is_narrow = |run: &[u8]| run[0] > b' ' && run[1] <= b' ' && run[2] > b' ';
    let is_plain = !line.contains('"') && !line.as_bytes().windows(3).any(is_narrow);
    is_plain.then(|| line.split_ascii_whitespace())
}

fn texts<'a>(line: &'a str, pieces: &'a [Piece]) -> impl Iterator<Item = &'a str> {
    pieces.iter().map(|piece| piece.text(line))
}

fn has_value(line: &str, pieces: &[Piece]) -> bool {
    texts(line, pieces).any(is_value)
}

/// How many cells the later lines of data usually have, split one way or the other.
fn usual_count(data: &[&str], split: impl Fn(&str) -> Vec<Piece>) -> usize {
    let mut counts: Vec<usize> = data[data.len() / 2..].iter().map(|line| split(line).len()).collect();
    counts.sort_unstable();
    counts.get(counts.len().saturating_sub(1) / 2).copied().unwrap_or(1)
}

/// Whether each line is one cell, in which a space can only group thousands.
fn is_one_column(lines: &[&str], data: &[&str], table: &mut Table) -> bool {
    let is_single = |line: &&&str| {
        let cell = line.trim().trim_matches('"');
        is_value(cell) && (!cell.contains(' ') || Measure::parse(cell).is_none_or(|measure| measure.state.is_none()))
    };
    let (later, usual_words) = (&data[data.len() / 2..], usual_count(data, words));
    let is_header = |line: &&str| {
        names_columns(texts(line, &pieces(line, 2)))
            || (words(line).len() == usual_words && names_columns(texts(line, &words(line))))
    };
    if 2 * later.iter().filter(is_single).count() < later.len().max(1)
        || data.iter().any(|line| pieces(line, 2).len() > 1 && has_value(line, &pieces(line, 2)) && !line.contains(':'))
    {
        return false;
    }
    let mut doubt = |reading: &str| {
        let (example, choices) =
            (quote(data[data.len() / 2].trim()), [("none", "One number"), ("space", "Several cells")]);
        let message = format!("Lines such as {example} are read as {reading}.");
        table.doubt("separator", message, question("separator", format!("Is {example} one number?"), choices));
    };
    if let Some(header) = lines.iter().find(|line| usual_words > 1 && is_header(line)) {
        // "Repair time" may head one column, though each of its words could head its own.
        if pieces(header, 2).len() == 1 && data.iter().all(|line| is_single(&line)) {
            doubt("several cells");
        }
        return false;
    }
    let titles = || lines.iter().filter(|line| !has_value(line, &words(line)));
    let is_ragged = data.iter().any(|line| is_single(&line) && words(line).len() == 1);
    let is_one = is_ragged || titles().next().is_some();
    if !is_ragged && titles().next_back().is_none_or(|title| words(title).len() == usual_words) {
        doubt(if is_one { "one number" } else { "several cells" });
    }
    is_one && !lines.iter().any(|line| names_columns(texts(line, &pieces(line, 2))))
}

/// `is_chosen` says that the caller has named spaces as the separator.
pub fn read(text: &str, is_chosen: bool, table: &mut Table) -> Result<Sheet> {
    let (lines, mut sheet) = (sample(text), Sheet::for_text(text, None));
    let data: Vec<&str> = lines.iter().copied().filter(|line| has_value(line, &words(line))).collect();
    if !is_chosen && is_one_column(&lines, &data, table) {
        return single(text);
    }
    let (usual_words, usual_pieces) = (usual_count(&data, words), usual_count(&data, |line| pieces(line, 2)));
    // NumPy writes its header as a comment. Elsewhere # heads the row numbers.
    let is_numbered = data.iter().any(|line| line.split_whitespace().next() == Some("1"));
    let is_commented_header =
        |names: &str| !is_numbered && words(names).len() == usual_words && names_columns(texts(names, &words(names)));
    // Until a header is met, the data's own gutters place the cells.
    let (mut columns, mut header_is_wide) = (occupied(&data), None);
    // The words that have stood as cells of their own, one space from the next.
    let mut lone_words = FxHashSet::default();
    for (line, number) in text.lines().zip(1..) {
        let line = line
            .strip_prefix("# ")
            .filter(|names| number <= HEADER_LINES && is_commented_header(names))
            .unwrap_or(line);
        // Most lines of a long table split one way only, and fill every column.
        if number > HEADER_LINES && plain_words(line).is_some_and(|words| words.count() == columns.len()) {
            sheet.push_row(number, plain_words(line).into_iter().flatten())?;
            continue;
        }
        let is_lone = |word: &str| {
            word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && !word.is_empty()
                || lone_words.contains(word)
        };
        if number > HEADER_LINES
            && !lone_words.is_empty()
            && line.split(' ').count() == usual_words
            && line.split(' ').all(is_lone)
        {
            sheet.push_row(number, line.split(' '))?;
            continue;
        }
        let (wide, narrow) = (pieces(line, 2), words(line));
        let is_data = has_value(line, &narrow);
        let is_wide = if is_data {
            // Wide gaps will do if they leave each number alone in its cell.
            let values = |cells: &[Piece]| texts(line, cells).filter(|cell| is_value(cell)).count();
            let (is_clean, is_full) = (values(&wide) == values(&narrow), wide.len() == columns.len());
            wide.len() > 1
                && match header_is_wide {
                    Some(true) => is_clean || is_full,
                    Some(false) => is_clean && is_full,
                    None => is_clean,
                }
        } else {
            // R's header has no name for the row labels.
            let fits = narrow.len() == usual_words || narrow.len() + 1 == usual_words;
            // Over widely spaced data, a few plain words are a title unless they are known names.
            let is_title = usual_pieces == usual_words
                && wide.len() == 1
                && (number > HEADER_LINES || !names_columns(texts(line, &narrow)));
            (wide.len() > 1 && wide.len() >= usual_pieces) || !fits || is_title
        };
        let cells = if is_wide { wide } else { narrow };
        if cells.len() > limits::COLUMNS {
            return Err(too_spread(number));
        } else if !is_data && number <= HEADER_LINES && names_columns(texts(line, &cells)) {
            (columns, header_is_wide) = (cells.clone(), Some(is_wide));
        }
        let is_full = cells.len() == usual_words && cells.len() >= columns.len();
        if is_data && is_full && number <= HEADER_LINES && texts(line, &cells).eq(line.split(' ')) {
            lone_words.extend(line.split(' '));
        }
        let places = placed(&cells, if is_data { &columns } else { &[] });
        sheet.push_cells(number, &mut places.into_iter().zip(texts(line, &cells)))?;
    }
    Ok(sheet)
}

/// The stretches that lines with wide gaps fill, between the gutters that they all leave.
fn occupied(data: &[&str]) -> Vec<Piece> {
    let mut all: Vec<Piece> =
        data.iter().filter(|line| line.trim_end().contains("  ")).flat_map(|line| pieces(line, 2)).collect();
    all.sort_by_key(|piece| piece.span.start);
    all.dedup_by(|next, kept| {
        let is_joined = next.span.start <= kept.span.end;
        kept.span.end = kept.span.end.max(if is_joined { next.span.end } else { 0 });
        is_joined
    });
    all
}

/// Each line is one cell.
pub fn single(text: &str) -> Result<Sheet> {
    let mut sheet = Sheet::for_text(text, None);
    text.lines().zip(1..).try_for_each(|(line, number)| sheet.push_row(number, [line.trim().trim_matches('"')]))?;
    Ok(sheet)
}

/// The column of each cell. Those of a short row go under the nearest header, if each has its own.
fn placed(cells: &[Piece], header: &[Piece]) -> Vec<usize> {
    let nearest = |cell: &Piece| {
        let next = header.partition_point(|name| name.span.end <= cell.span.start);
        (next.saturating_sub(1)..header.len().min(next + 1)).min_by_key(|&column| cell.distance(&header[column]))
    };
    let places: Option<Vec<usize>> = cells.iter().map(nearest).collect();
    let places = places.filter(|places| cells.len() < header.len() && places.windows(2).all(|pair| pair[0] < pair[1]));
    places.unwrap_or_else(|| (0..cells.len()).collect())
}
