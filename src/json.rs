//! JSON in and out, with errors that give the path and the remedy.

use crate::error::{Error, Result};
use serde::de::value::MapDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, Visitor};
use serde::{Deserializer, Serialize};
use serde_json::error::Category;
use serde_json::value::{RawValue, to_raw_value};

/// serde's errors carry only text, so one from inside a tagged object gives its place there as "at `path`: cause".
const INNER_PATH: (&str, &str) = ("at `", "`: ");
const NOT_JSON: &str = "not valid JSON: ";
/// How much of a wrong value a message repeats.
const LONGEST_QUOTE: usize = 80;

/// Reads a study, design or options record.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    let mut reader = serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}'));
    let value = serde_path_to_error::deserialize(&mut reader)
        .map_err(|failure| explain(&path_of(&failure), failure.inner()))?;
    reader.end().map_err(|failure| explain("", &failure))?;
    Ok(value)
}

fn path_of(failure: &serde_path_to_error::Error<serde_json::Error>) -> String {
    Some(failure.path().to_string()).filter(|path| path != "." && path != "?").unwrap_or_default()
}

fn without_position(failure: &serde_json::Error) -> String {
    let whole = failure.to_string();
    whole.rsplit_once(" at line ").map_or(whole.as_str(), |(text, _)| text).into()
}

fn explain(path: &str, failure: &serde_json::Error) -> Error {
    if failure.classify() != Category::Data {
        return explain_cause(path, &format!("{NOT_JSON}{failure}"));
    }
    let text = without_position(failure);
    match text.strip_prefix(INNER_PATH.0).and_then(|rest| rest.split_once(INNER_PATH.1)) {
        Some((inner_path, cause)) => explain_cause(inner_path, cause).under(path),
        None => explain_cause(path, &text),
    }
}

fn explain_cause(path: &str, text: &str) -> Error {
    if text.starts_with(NOT_JSON) {
        return Error::new("invalid-json", path, format!("The text is {text}. Mend it there, or save the file again."));
    }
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
        let found: String = found.chars().take(LONGEST_QUOTE).collect();
        if expected == "f64" {
            return Error::new(
                "wrong-type",
                path,
                format!("{found} has not been read as a number. Enter one, with a point for decimals."),
            );
        }
        let wanted = match expected {
            "a sequence" => "a list",
            "nothing" => "one of the documented words",
            other if other.starts_with("struct") => "an object with named fields",
            other => other,
        };
        Error::new("wrong-type", path, format!("Found {found}. Enter {wanted}."))
    }
}

/// An object whose `kind` says which record its other keys make. A key whose value is null counts as absent.
///
/// serde's own tagged enums lose the path of an error, and hold a long table in several times its memory.
pub struct Tagged {
    kinds: Vec<Box<RawValue>>,
    entries: Vec<(String, Box<RawValue>)>,
    /// Whether it shares its object with the keys of another record.
    is_flattened: bool,
}

impl Tagged {
    pub fn whole<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self { kinds: Vec::new(), entries: Vec::new(), is_flattened: false })
    }

    pub fn flattened<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self { kinds: Vec::new(), entries: Vec::new(), is_flattened: true })
    }

    pub fn kind<Kind: DeserializeOwned, E: de::Error>(&self) -> std::result::Result<Kind, E> {
        match &self.kinds[..] {
            [] => Err(E::missing_field("kind")),
            [kind] => Kind::deserialize(&**kind).map_err(|failure| self.inner_error("kind", &failure)),
            _ => Err(E::duplicate_field("kind")),
        }
    }

    pub fn read<T: DeserializeOwned, E: de::Error>(&self) -> std::result::Result<T, E> {
        let entries = || MapDeserializer::new(self.entries.iter().map(|(key, value)| (key.as_str(), &**value)));
        // Keeping track of the path is slow on a long table, so only a reading that failed is repeated with it.
        T::deserialize(entries())
            .or_else(|_: serde_json::Error| serde_path_to_error::deserialize(entries()))
            .map_err(|failure| self.inner_error(&path_of(&failure), failure.inner()))
    }

    fn inner_error<E: de::Error>(&self, path: &str, failure: &serde_json::Error) -> E {
        const SHARED: &str = "a key that every kind has, such as `reliability`";
        let mut cause = without_position(failure);
        if failure.classify() != Category::Data {
            cause.insert_str(0, NOT_JSON);
        } else if self.is_flattened && cause.starts_with("unknown field") && !path.contains('.') {
            cause += &format!("{} {SHARED}", if cause.contains(", expected ") { ", or" } else { ", expected" });
        }
        E::custom(format_args!("{}{path}{}{cause}", INNER_PATH.0, INNER_PATH.1))
    }
}

impl<'de> Visitor<'de> for Tagged {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object with named fields")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            // By the time that a flattened record is read, serde has parsed its text.
            let value: Box<RawValue> = if self.is_flattened {
                to_raw_value(&map.next_value::<serde_json::Value>()?).map_err(de::Error::custom)?
            } else {
                map.next_value()?
            };
            match (key.as_str(), value.get()) {
                (_, "null") => {}
                ("kind", _) => self.kinds.push(value),
                _ => self.entries.push((key, value)),
            }
        }
        Ok(self)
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
