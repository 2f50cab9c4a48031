//! What the conversions share.

use crate::error::Error;

/// Moves the listed fields from one record to another. It takes the source apart in full, so that a field which a
/// growing record gains cannot be forgotten. Those that are not simply moved are bound after `with`, and set
/// after `=>`.
macro_rules! moved {
    ($value:expr, $($from:ident)::+ { $($field:ident),* $(,)? } $(with { $($bound:tt)* })? => $($to:ident)::+ { $($set:tt)* }) => {{
        let $($from)::+ { $($field,)* $($($bound)*)? } = $value;
        $($to)::+ { $($field,)* $($set)* }
    }};
}

pub(super) use moved;

/// Says which call can do what the frozen one could not.
pub fn pointing_to(call: &str, error: Error) -> Error {
    Error { message: format!("{} Use `relbound::current::{call}` for that.", error.message), ..error }
}

/// For a value that `record` has no place for.
pub fn too_new(call: &str, path: &str, what: &str, record: &str) -> Error {
    pointing_to(call, Error::new("newer-version", path, format!("`relbound::{record}` cannot hold {what}.")))
}
