//! Splits a Galileo file into statements of words.

use crate::error::{Error, Result};
use crate::limits;

/// Its first word is a name or `toplevel`. An equals sign is a word of its own.
pub struct Statement {
    pub line: usize,
    pub words: Vec<String>,
}

pub fn error(code: &str, line: usize, message: String) -> Error {
    Error::new(code, format!("line {line}"), format!("Line {line}: {message}"))
}

/// The word that `text` starts with, if it starts with one, and the bytes that this or a comment or space takes.
fn word(text: &str, line: usize) -> Result<(Option<&str>, usize)> {
    let unclosed = |what: &str| error("syntax", line, format!("the {what} that opens here is never closed. Close it."));
    let ends_word = |&(offset, letter): &(usize, char)| {
        letter.is_whitespace()
            || "\";=".contains(letter)
            || ["//", "/*"].iter().any(|mark| text[offset..].starts_with(mark))
    };
    Ok(if text.starts_with("//") {
        (None, text.find(['\n', '\r']).unwrap_or(text.len()))
    } else if let Some(comment) = text.strip_prefix("/*") {
        (None, comment.find("*/").ok_or_else(|| unclosed("comment"))? + "/**/".len())
    } else if let Some(quoted) = text.strip_prefix('"') {
        let length =
            quoted.find(['"', '\n']).filter(|&end| quoted[end..].starts_with('"')).ok_or_else(|| unclosed("quote"))?;
        (Some(&quoted[..length]), length + 2)
    } else if text.starts_with('=') {
        (Some("="), 1)
    } else {
        match text.char_indices().find(ends_word).map_or(text.len(), |(offset, _)| offset) {
            0 => (None, text.chars().next().map_or(1, char::len_utf8)),
            length => (Some(&text[..length]), length),
        }
    })
}

pub fn statements(text: &str) -> Result<Vec<Statement>> {
    let (mut rest, mut line, mut words) = (text, 1, 0);
    let (mut statements, mut open): (_, Option<Statement>) = (Vec::new(), None);
    while !rest.is_empty() {
        let (found, length) = word(rest, line)?;
        if let Some(found) = found {
            open.get_or_insert(Statement { line, words: Vec::new() }).words.push(found.into());
            words += 1;
        } else if rest.starts_with(';') {
            statements.extend(open.take());
        }
        if words > limits::BLOCKS {
            return Err(error(
                "limit",
                line,
                format!("the file has more than {} words by here. Read a smaller tree.", limits::BLOCKS),
            ));
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    // A file that was cut short could end in half a number.
    open.map_or(Ok(statements), |last| {
        Err(error(
            "syntax",
            last.line,
            "the last statement has no \";\", so the file may be cut short. Add it if it is whole.".into(),
        ))
    })
}
