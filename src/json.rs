//! JSON in and out, with errors that give the path and the remedy.

use crate::error::{Error, Result};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::error::Category;

/// Reads a study, design or options record.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|failure| {
        let path = failure.path().to_string();
        explain(if path == "." || path == "?" { "" } else { &path }, failure.inner())
    })?;
    reader.end().map_err(|failure| explain("", &failure))?;
    Ok(value)
}

fn explain(path: &str, failure: &serde_json::Error) -> Error {
    let whole = failure.to_string();
    if failure.classify() != Category::Data {
        let message = format!("The text is not valid JSON: {whole}. Mend it there, or save the file again.");
        return Error::new("invalid-json", path, message);
    }
    let text = whole.rsplit_once(" at line ").map_or(whole.as_str(), |(text, _)| text);
    let (found, expected) = text.rsplit_once(", expected ").unwrap_or((text, "nothing"));
    let named = found.split('`').nth(1).unwrap_or_default();
    let at_key = |code: &str, message: String| {
        let already_named = path == named || path.ends_with(&format!(".{named}"));
        if already_named { Error::new(code, path, message) } else { Error::new(code, named, message).under(path) }
    };
    if found.starts_with("unknown field") {
        at_key("unknown-key", format!("`{named}` is not a key here. Remove it, or use {expected}."))
    } else if found.starts_with("missing field") {
        at_key("missing-value", format!("`{named}` is missing. Enter a value for it."))
    } else if found.starts_with("duplicate field") {
        at_key("duplicate-key", format!("`{named}` is given twice. Remove one."))
    } else if found.starts_with("unknown variant") {
        Error::new("unknown-value", path, format!("`{named}` is not a choice here. Use {expected}."))
    } else {
        let found = found.split_once(": ").map_or(found, |(_, value)| value).trim_start_matches("string ");
        let found: String = found.chars().take(80).collect();
        let wanted = match expected {
            "f64" => "a finite number, with a point for decimals",
            "a sequence" => "a list",
            "nothing" => "one of the documented words",
            other if other.starts_with("struct") => "an object with named fields",
            other => other,
        };
        Error::new("wrong-type", path, format!("Found {found}. Enter {wanted}."))
    }
}

/// serde_json writes NaN and infinity as null, and absent fields are skipped, so any null is a bad number.
struct FiniteOnly;

impl serde_json::ser::Formatter for FiniteOnly {
    fn write_null<W: ?Sized + std::io::Write>(&mut self, _: &mut W) -> std::io::Result<()> {
        Err(std::io::ErrorKind::InvalidData.into())
    }
}

/// Writes a result, refusing one that holds a number that is not finite.
pub fn to_json<T: Serialize>(value: &T) -> Result<String> {
    let mut bytes = Vec::new();
    let written = value.serialize(&mut serde_json::Serializer::with_formatter(&mut bytes, FiniteOnly));
    written.ok().and_then(|()| String::from_utf8(bytes).ok()).ok_or_else(|| {
        let message = "A result is too large or too small to represent. Check the data for extreme values.";
        Error::new("not-finite", "", message)
    })
}
