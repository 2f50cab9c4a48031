//! Which character separates the cells of a text file.

use crate::error::{Question, Result, quote};
use crate::import::cells::heading::{Heading, Topic, names_columns};
use crate::import::cells::measure::is_value;
use crate::import::cells::numbers::{self, Mark};
use crate::import::options::{TableOptions, one_of};
use crate::import::question::{ask, question};
use crate::import::table::Table;

const SAMPLE_LINES: usize = 400;

#[derive(Clone, Copy)]
pub enum Separator {
    Character(u8),
    /// Spaces, by the caller's choice.
    Spaces,
    /// Nothing: each line is one cell.
    None,
    /// Spaces, or nothing.
    Unmarked,
}

const NAMES: [(&str, Separator); 6] = [
    ("tab", Separator::Character(b'\t')),
    (";", Separator::Character(b';')),
    ("|", Separator::Character(b'|')),
    (",", Separator::Character(b',')),
    ("space", Separator::Spaces),
    ("none", Separator::None),
];

/// The lines that a text's layout is judged by.
pub fn sample(text: &str) -> Vec<&str> {
    text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect()
}

fn has_value(line: &str, delimiter: u8) -> bool {
    line.split(char::from(delimiter)).any(|cell| is_value(cell.trim().trim_matches('"')))
}

fn splits(line: &str, delimiter: u8) -> bool {
    line.split('"').step_by(2).any(|outside_quotes| outside_quotes.contains(char::from(delimiter)))
}

/// The character that most lines of data hold. Titles and prose have no say.
pub fn find(text: &str, options: &TableOptions, table: &mut Table) -> Result<Separator> {
    let lines = sample(text);
    if let Some(chosen) = one_of("separator", options.separator.as_deref(), &NAMES)? {
        return Ok(chosen);
    } else if let Some(&[declared]) = lines.first().and_then(|line| line.trim().strip_prefix("sep=")).map(str::as_bytes)
    {
        return Ok(Separator::Character(declared));
    }
    let is_data = |line: &&str| b"\t;|, ".iter().any(|&delimiter| has_value(line, delimiter));
    let all_data: Vec<&str> = lines.iter().copied().filter(is_data).collect();
    // Prose comes first, so the later half speaks for the table.
    let data = &all_data[all_data.len() / 2..];
    for delimiter in *b"\t;|," {
        let is_split = |line: &&&str| splits(line, delimiter);
        let is_header = |line: &&str| names_columns(line.split(char::from(delimiter)));
        let split = data.iter().filter(|line| is_split(line) && has_value(line, delimiter)).count();
        // A title can hold two known words and a comma, so a header counts only if it splits like the lines under it.
        let header = lines.iter().position(|line| is_split(&line) && is_header(line));
        let is_named =
            header.is_some_and(|at| at + 1 == lines.len() || lines[at + 1..].iter().any(|line| is_split(&line)));
        if delimiter == b',' && !is_named && split > 0 {
            let separates = comma_separates(&lines, &all_data, options, table)?;
            return Ok(if separates { Separator::Character(b',') } else { Separator::Unmarked });
        } else if is_named || 2 * split > data.len() {
            return Ok(Separator::Character(delimiter));
        }
    }
    Ok(Separator::Unmarked)
}

fn one_or_two(option: &str, line: &str, [one, two]: [&str; 2]) -> Question {
    question(
        option,
        format!("Is {} one number or two?", quote(line.trim())),
        [(one, "one number"), (two, "two columns")],
    )
}

/// With no header to show it, a comma may separate cells, or stand inside numbers.
fn comma_separates(lines: &[&str], all_data: &[&str], options: &TableOptions, table: &mut Table) -> Result<bool> {
    let data = &all_data[all_data.len() / 2..];
    let is_inside_numbers = |line: &&str| {
        is_value(line.trim())
            || line.split_whitespace().all(|word| !word.contains(',') || (is_value(word) && !word.ends_with(',')))
    };
    // pandas heads its column of row labels with nothing.
    if !data.iter().all(is_inside_numbers) || lines.first().is_some_and(|line| line.starts_with(',')) {
        return Ok(true);
    }
    let commas = |line: &&str| line.matches(',').count();
    let has_title = lines.first().is_some_and(|line| !line.split([',', ' ']).any(numbers::is_number));
    let header = lines.iter().take_while(|line| !is_value(line.trim()) && !has_value(line, b',')).last();
    if header.is_some_and(|header| header.contains(',') && data.iter().all(|line| commas(line) == commas(header))) {
        return Ok(true);
    } else if data.iter().any(|line| commas(line) != commas(&data[0]) || line.split_whitespace().count() > 1) {
        return Ok(false);
    }
    // Lines such as 310,1 are one number with a decimal comma, or a time and a state.
    let is_grouped = data.iter().all(|line| numbers::parse(line.trim(), Mark::Point).is_some());
    if has_title || is_grouped {
        let halves: Vec<(&str, &str)> = all_data.iter().filter_map(|line| line.trim().split_once(',')).collect();
        let is_code = |half: &str| ["0", "1", "2"].contains(&half);
        let is_coded = halves.iter().all(|half| is_code(half.1));
        // Under a title that names no time, long decimals are as likely a second column.
        let is_unnamed = header.is_none_or(|header| !Heading::new(header).is(&[Topic::Time, Topic::Repair]));
        let is_long = is_unnamed && !is_grouped && halves.iter().any(|half| half.1.len() > 2);
        let is_numbered =
            (0..2).any(|first| halves.iter().zip(first..).all(|(half, number)| half.0.parse() == Ok(number)));
        if halves.len() > 2 && (is_coded || is_numbered || is_long) && options.decimal.is_none() {
            let message =
                format!("Lines such as {} are read as one number, but they could be two.", quote(data[0].trim()));
            table.doubt("separator", message, one_or_two("separator", data[0], ["none", ","]));
        }
        return Ok(false);
    }
    match options.decimal.as_deref() {
        _ if options.failed.is_some() || options.state.is_some() || options.count.is_some() => Ok(true),
        Some(mark) => Ok(mark == "."),
        None => Err(ask(one_or_two("decimal", data[0], [",", "."]))),
    }
}
