//! Splits structure text into tokens. Positions count UTF-16 units, as JavaScript strings do.

use crate::error::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A name, keyword or number; the parser tells them apart by position.
    Word(String),
    Quoted(String),
    Symbol(&'static str),
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

const SYMBOLS: [&str; 12] = ["->", "--", "(", ")", "[", "]", ",", "*", "^", ":", "=", ";"];

pub fn error_at(code: &str, position: usize, message: impl Into<String>) -> Error {
    Error::new(code, format!("system[{position}]"), message)
}

fn closing_quote(opening: char) -> Option<char> {
    match opening {
        '"' | '\'' => Some(opening),
        '“' => Some('”'),
        '‘' => Some('’'),
        _ => None,
    }
}

/// The length in bytes of the word that `text` starts with.
fn word_length(text: &str) -> usize {
    let ends_word = |&(offset, letter): &(usize, char)| match letter {
        '-' => text[offset..].starts_with("->") || text[offset..].starts_with("--"),
        '_' | '.' => false,
        _ if letter.is_ascii() => !letter.is_ascii_alphanumeric(),
        _ => letter.is_whitespace() || closing_quote(letter).is_some(),
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(offset, _)| offset)
}

/// The name inside the quotes that `text` starts with, and the bytes taken. A backslash escapes the next character.
fn quoted(text: &str, closing: char) -> Option<(String, usize)> {
    let mut name = String::new();
    let mut letters = text.char_indices().skip(1);
    while let Some((offset, letter)) = letters.next() {
        match letter {
            '\\' => name.push(letters.next()?.1),
            _ if letter == closing => return Some((name, offset + letter.len_utf8())),
            _ => name.push(letter),
        }
    }
    None
}

/// A name as it must be written in a structure.
pub fn written(name: &str) -> String {
    if !name.is_empty() && word_length(name) == name.len() {
        return name.into();
    }
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

pub fn tokens(text: &str) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    let (mut rest, mut start) = (text, 0);
    while let Some(first) = rest.chars().next() {
        let (kind, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if first == '#' {
            (None, rest.find('\n').unwrap_or(rest.len()))
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            (Some(Kind::Symbol(symbol)), symbol.len())
        } else if let Some(closing) = closing_quote(first) {
            let unclosed =
                || error_at("syntax", start, format!("This quote is never closed. Add {closing} after the name."));
            let (name, length) = quoted(rest, closing).ok_or_else(unclosed)?;
            (Some(Kind::Quoted(name)), length)
        } else if let length @ 1.. = word_length(rest) {
            (Some(Kind::Word(rest[..length].into())), length)
        } else {
            let message = format!("{first:?} has no meaning in a structure. Remove it, or put the name in quotes.");
            return Err(error_at("syntax", start, message));
        };
        let end = start + rest[..length].encode_utf16().count();
        tokens.extend(kind.map(|kind| Token { kind, start, end }));
        (rest, start) = (&rest[length..], end);
    }
    tokens.push(Token { kind: Kind::End, start, end: start });
    Ok(tokens)
}

/// The structure of a study that writes none.
pub fn series_text(names: &[String]) -> String {
    format!("series({})", names.iter().map(|name| written(name)).collect::<Vec<_>>().join(", "))
}
