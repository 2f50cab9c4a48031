//! Bytes to text. encoding_rs would do this, but its East Asian tables alone take a quarter of the page's size limit.

use crate::error::{Error, Result, quote};
use std::borrow::Cow;
use yore::code_pages::{CP1250, CP1251, CP1252, CP1253, CP1254, CP1257};

fn unreadable() -> Error {
    let message = "This is not a text file or an xlsx workbook, or it is damaged. Save it as CSV in UTF-8, or as xlsx.";
    Error::new("unreadable-file", "", message)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>> {
    let (pairs, []) = bytes.as_chunks() else { return Err(unreadable()) };
    char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).map(|letter| letter.map_err(|_| unreadable())).collect()
}

/// Cyrillic comes in runs of high bytes. Central European letters such as ł, ż and š sit where Western text has symbols.
fn likely_code_page(bytes: &[u8]) -> &'static str {
    let is_central = |byte: u8| b"\x8a\x8c\x8e\x9a\x9d\x9e\x9f\xa3\xa5\xaf\xb3\xb9\xbe\xbf".contains(&byte);
    let in_a_word = |run: &[u8]| {
        (is_central(run[0]) && run[1].is_ascii_lowercase())
            || (is_central(run[2]) && run[..2].iter().all(u8::is_ascii_alphabetic))
    };
    if bytes.windows(4).any(|run| run.iter().all(|&byte| byte >= 0xc0)) {
        "windows-1251"
    } else if bytes.windows(3).any(in_a_word) {
        "windows-1250"
    } else {
        "windows-1252"
    }
}

/// The text, and the code page if one had to be assumed. That choice affects only names, never numbers.
pub fn decode<'a>(bytes: &'a [u8], code_page: Option<&str>) -> Result<(Cow<'a, str>, Option<&'static str>)> {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).take(500).filter(|&&byte| byte == 0).count();
    let is_wide = |parity: usize| zeros(parity) > (bytes.len() / 8).min(125) && zeros(1 - parity) * 8 < zeros(parity);
    let mut assumed = None;
    let text = match (bytes, std::str::from_utf8(bytes)) {
        ([0xff, 0xfe, rest @ ..], _) => utf16(rest, u16::from_le_bytes)?,
        ([0xfe, 0xff, rest @ ..], _) => utf16(rest, u16::from_be_bytes)?,
        _ if is_wide(1) => utf16(bytes, u16::from_le_bytes)?,
        _ if is_wide(0) => utf16(bytes, u16::from_be_bytes)?,
        (_, Ok(text)) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
        ([0xef, 0xbb, 0xbf, ..], _) => return Err(unreadable()),
        _ => match code_page.unwrap_or_else(|| assumed.insert(likely_code_page(bytes))) {
            "windows-1250" => CP1250.decode(bytes),
            "windows-1251" => CP1251.decode(bytes),
            "windows-1252" => CP1252.decode(bytes),
            "windows-1253" => CP1253.decode_lossy(bytes),
            "windows-1254" => CP1254.decode(bytes),
            "windows-1257" => CP1257.decode_lossy(bytes),
            other => {
                let message = format!(
                    "The encoding {} is not known. Use a name such as windows-1250, or save as UTF-8.",
                    quote(other)
                );
                return Err(Error::new("unknown-value", "encoding", message));
            }
        },
    };
    if text.contains('\0') { Err(unreadable()) } else { Ok((text, assumed)) }
}
