//! Bytes to text.

use crate::error::{Error, Result};
use crate::import::options::unknown_value;
use crate::import::sheet::check_size;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;

/// The detector is slow, so it reads only this far past the first byte outside ASCII.
const SAMPLE_BYTES: usize = 200_000;
/// An export may leave a zero at the end of a field. More than one in this many bytes mean that it is no text.
const BYTES_A_ZERO: usize = 50;

/// The text, and a note if its encoding was guessed. A byte order mark outranks the user's `label`, as the Encoding Standard has it.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<(Cow<'a, str>, Option<String>)> {
    check_size(bytes.len())?;
    let encoding = match label {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            unknown_value("encoding", label, "a name such as \"windows-1250\", or save the file as UTF-8")
        })?,
        None => {
            let (mut detector, end) =
                (EncodingDetector::new(Iso2022JpDetection::Deny), Encoding::ascii_valid_up_to(bytes) + SAMPLE_BYTES);
            detector.feed(&bytes[..end.min(bytes.len())], end >= bytes.len());
            detector.guess(None, Utf8Detection::Allow)
        }
    };
    let (text, used, is_damaged) = encoding.decode(bytes);
    if is_damaged || text.bytes().filter(|&byte| byte == 0).count() * BYTES_A_ZERO > text.len() {
        let message = format!(
            "This is not a workbook, or text in {}. Save it as CSV in UTF-8 or as xlsx, or set its `encoding`, such as \"utf-16le\".",
            used.name()
        );
        return Err(Error::new("unreadable-file", "", message));
    }
    let note =
        || format!("The file is not Unicode, so it is read as {}. If words look wrong, save it as UTF-8.", used.name());
    Ok((text, (label.is_none() && used.output_encoding() != UTF_8).then(note)))
}
