//! Bytes to text.

use crate::error::{Error, Result};
use crate::import::options::unknown_value;
use crate::import::sheet::check_size;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// The detector reads this many bytes, from the lines that are not ASCII.
const SAMPLE_BYTES: usize = 20_000;
/// With fewer bytes outside ASCII than about two dozen letters, it is often wrong.
const CONVINCING_BYTES: usize = 48;
/// UTF-16 is judged on this many characters. Over a quarter must have a zero byte on one side, and this many times
/// as many as on the other.
const WIDE_SAMPLE: usize = 500;
const ZEROS_RATIO: usize = 8;
/// An export may leave a zero at the end of a field. More than one in this many bytes mean that it is no text.
const BYTES_A_ZERO: usize = 50;

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The encoding, if it had to be guessed. That affects only words, never numbers.
    pub guess: Option<Guess>,
}

#[derive(Clone, Copy)]
pub struct Guess {
    pub name: &'static str,
    pub is_convincing: bool,
}

fn unreadable() -> Error {
    let message = "This is not a text file or a workbook, or it is damaged. Save it as CSV in UTF-8, or as xlsx.";
    Error::new("unreadable-file", "", message)
}

/// UTF-16 with no mark shows as a zero in every other byte.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).take(WIDE_SAMPLE).filter(|&&byte| byte == 0).count();
    let judged = (bytes.len() / 2).min(WIDE_SAMPLE);
    let is_wide = |parity: usize| zeros(parity) > judged / 4 && zeros(1 - parity) * ZEROS_RATIO < zeros(parity);
    is_wide(1).then_some(UTF_16LE).or(is_wide(0).then_some(UTF_16BE))
}

/// UTF-8 in which a few letters were typed in the Western code page, if that is what this is.
fn mended_utf8(bytes: &[u8]) -> Option<String> {
    let (mut text, mut sound, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        stray += chunk.invalid().len();
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    // Part of a double-byte text is valid UTF-8 by chance, but under a third.
    (sound >= 2 * stray).then_some(text)
}

fn detected(bytes: &[u8]) -> (&'static Encoding, bool) {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let is_lightly_accented =
        encoding == WINDOWS_1252 && !sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    (encoding, is_lightly_accented || sample.iter().filter(|byte| !byte.is_ascii()).count() >= CONVINCING_BYTES)
}

/// `label` names the encoding of a file that is not Unicode.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    check_size(bytes.len())?;
    let (marked, body) =
        Encoding::for_bom(bytes).map_or((None, bytes), |(encoding, length)| (Some(encoding), &bytes[length..]));
    let mut guess = None;
    let wide = marked.or_else(|| wide_encoding(body)).filter(|&encoding| encoding != UTF_8);
    let text = match (wide, std::str::from_utf8(body), label) {
        (Some(wide), ..) => wide.decode_without_bom_handling_and_without_replacement(body).ok_or_else(unreadable)?,
        (_, Ok(text), _) => text.into(),
        (_, _, Some(label)) => {
            let unknown =
                || unknown_value("encoding", label, "a name such as \"windows-1250\", or save the file as UTF-8");
            Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(unknown)?
                .decode_without_bom_handling(body)
                .0
        }
        _ => match mended_utf8(body) {
            Some(text) => text.into(),
            None => {
                let (encoding, is_convincing) = detected(body);
                guess = Some(Guess { name: encoding.name(), is_convincing });
                encoding.decode_without_bom_handling(body).0
            }
        },
    };
    if text.bytes().filter(|&byte| byte == 0).count() * BYTES_A_ZERO > text.len() {
        Err(unreadable())
    } else {
        Ok(Decoded { text, guess })
    }
}
