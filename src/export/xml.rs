//! Text and names as Open-PSA takes them.

use crate::import::OWN_NAME;
use std::collections::HashSet;

/// XML cannot hold most control characters at all.
pub fn escaped(text: &str) -> String {
    let legal: String = text
        .chars()
        .map(|letter| if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') { ' ' } else { letter })
        .collect();
    quick_xml::escape::escape(&legal).into_owned()
}

/// Those that have a value. The format allows no empty one.
pub fn attributes(pairs: &[(&str, Option<&str>)]) -> String {
    let one = |(name, value): &(&str, Option<&str>)| {
        let value = Some(escaped((*value)?)).filter(|value| !value.trim().is_empty())?;
        Some(format!("<attribute name=\"{name}\" value=\"{value}\"/>"))
    };
    let all: String = pairs.iter().filter_map(one).collect();
    if all.is_empty() { all } else { format!("<attributes>{all}</attributes>") }
}

/// An element's name, and the user's own if that had to be changed.
pub struct Name {
    pub id: String,
    pub own: Option<String>,
}

impl Name {
    pub fn attributes(&self) -> String {
        attributes(&[(OWN_NAME, self.own.as_deref())])
    }
}

/// The names given out so far. Some readers ignore case.
#[derive(Default)]
pub struct Names {
    own: HashSet<String>,
    ids: HashSet<String>,
}

/// `wanted`, or else the first of `wanted_2`, `wanted_3`… that `claim` accepts.
fn free(wanted: &str, mut claim: impl FnMut(&str) -> bool) -> String {
    let numbered = (2..).map(|number| format!("{wanted}_{number}"));
    // Only so many names are taken.
    [wanted.to_string()].into_iter().chain(numbered).find(|name| claim(name)).unwrap_or_default()
}

impl Names {
    /// The format allows no space or dot in a name, and no digit at its start.
    pub fn fresh(&mut self, wanted: &str) -> Name {
        let own = free(wanted, |name| self.own.insert(name.into()));
        let legal: String =
            own.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
        let legal =
            if legal.starts_with(|first: char| first.is_ascii_alphabetic()) { legal } else { format!("N{legal}") };
        let id = free(&legal, |id| self.ids.insert(id.to_lowercase()));
        Name { own: Some(own).filter(|own| *own != id), id }
    }
}
