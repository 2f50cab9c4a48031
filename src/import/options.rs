//! What a caller can tell the table reader.

use crate::error::{Error, Result, quote};
use crate::json::{from_json, to_json};
use crate::kinds::Relation;
use crate::record::word;
use macro_rules_attribute::apply;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Each option that names a role takes a header's text, a column's number counted from 1, or "none".
#[serde_with::skip_serializing_none]
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TableOptions {
    /// A workbook's sheet, by name.
    pub sheet: Option<Setting>,
    /// Whether a workbook's hidden rows count: "include" or "skip".
    pub hidden: Option<String>,
    /// The encoding of a file that is not Unicode, such as "windows-1250".
    pub encoding: Option<String>,
    /// What separates the cells of text: ",", ";", "|", "tab", "space" or "none".
    pub separator: Option<String>,
    /// The decimal mark: "." or ",".
    pub decimal: Option<String>,
    /// The line that holds the column names, counted from 1; 0 for none.
    #[serde(default, deserialize_with = "line_number")]
    pub header: Option<f64>,
    /// What a table holds, where its header does not say.
    pub content: Option<Content>,
    /// What the rows are evidence of: "margin", "stress-strength", "growth", "combined" for the tests of one component, or
    /// "tests" for those of blocks.
    pub evidence: Option<String>,
    /// The confidence at which a parts list's values are quoted, such as "0.6"; or "none" to take them as known.
    pub quoted: Option<Setting>,
    /// Of two states, the one that means a failure, such as "1".
    pub failed: Option<Setting>,
    /// What each state means, such as "-1=failed-before, 0=suspended, 1=failed".
    pub states: Option<String>,
    /// The unit for the result's times, such as "h". Times in another unit are converted.
    pub unit: Option<String>,
    /// The unit of the study that the table is for. A table in another unit gets a doubt.
    pub study_unit: Option<String>,
    /// The unit of a failure rate, such as "FIT", "per million hours" or "per year".
    pub rate_unit: Option<String>,
    /// The date on which observation ended, such as "2022-04-01".
    pub as_of: Option<String>,
    /// "day-first", "month-first" or "year-first".
    pub date_order: Option<String>,
    /// How the failures beside a time were counted: "exact", "readouts", "once" or "exposure".
    pub counted: Option<String>,
    /// What several rows of one unit are: "exposure", "gaps", "growth" or "separate".
    pub repeats: Option<String>,
    /// What to do with failure modes: "split" into a component for each, "split-common" to join the rare ones, or "pool".
    pub modes: Option<String>,
    /// The unit of a temperature whose column does not state one: "C", "K" or "F".
    pub degrees: Option<String>,
    /// Also takes "all", for lives spread over several columns.
    pub time: Option<Setting>,
    pub state: Option<Setting>,
    pub count: Option<Setting>,
    pub from: Option<Setting>,
    pub to: Option<Setting>,
    pub component: Option<Setting>,
    pub trials: Option<Setting>,
    /// A count of failures, or a column of failure times.
    pub failures: Option<Setting>,
    pub successes: Option<Setting>,
    pub suspensions: Option<Setting>,
    pub repair: Option<Setting>,
    /// Options such as `column3`, which takes a role, "ignore", "pool", "split" or "only VALUE"; such as `line7`,
    /// which takes "data" or "skip"; and such as `use3`, the level in service of the stress in that column.
    #[serde(flatten)]
    #[cfg_attr(feature = "schema", ts(skip))]
    pub places: BTreeMap<Place, Setting>,
}

/// A question's answers are text, so a line's number may be too.
fn line_number<'de, D: serde::Deserializer<'de>>(reader: D) -> std::result::Result<Option<f64>, D::Error> {
    let number = |setting: Setting| {
        let found = serde::de::Unexpected::Other("text");
        setting.text().parse().map_err(|_| serde::de::Error::invalid_type(found, &"a line's number"))
    };
    Option::<Setting>::deserialize(reader)?.map(number).transpose()
}

/// A column or a line of the file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Place {
    Column(usize),
    Line(usize),
    /// The level in service of a column's stress.
    Use(usize),
}

impl TryFrom<String> for Place {
    type Error = String;

    fn try_from(key: String) -> std::result::Result<Self, String> {
        let number = |prefix: &str| key.strip_prefix(prefix)?.parse().ok().filter(|&number| number > 0);
        let place =
            number("column").map(Self::Column).or(number("line").map(Self::Line)).or(number("use").map(Self::Use));
        place.ok_or_else(|| format!("unknown field `{key}`, expected one of the documented options"))
    }
}

impl From<Place> for String {
    fn from(place: Place) -> Self {
        match place {
            Place::Column(number) => format!("column{number}"),
            Place::Line(number) => format!("line{number}"),
            Place::Use(number) => format!("use{number}"),
        }
    }
}

/// Text, or a number that stands for its own digits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(untagged)]
pub enum Setting {
    Number(f64),
    Text(String),
}

impl Setting {
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.trim().into(),
        }
    }
}

#[apply(word)]
pub enum Content {
    /// Lives, of one component or of several.
    #[default]
    Life,
    /// One component a row.
    Components,
    /// Repair times.
    Repair,
}

/// What a column holds.
#[apply(word)]
#[non_exhaustive]
pub enum Role {
    #[default]
    Time,
    State,
    /// A failure mode, which is empty or says so for a unit that has not failed.
    Mode,
    Count,
    From,
    To,
    /// The date, or the meter's reading, at which a unit entered service.
    Installed,
    /// The date or reading at which it failed or was removed.
    Ended,
    /// The date on which it was last seen working.
    LastSeen,
    Component,
    /// How many of a component the system holds.
    Quantity,
    /// How many units each ran for the time given.
    UnitsOnTest,
    Trials,
    Failures,
    /// The times by which units were found failed.
    FailedBefore,
    Successes,
    Suspensions,
    /// How many units were still on test.
    Survivors,
    Reliability,
    Unreliability,
    Rate,
    Mtbf,
    /// The unit of each row's time or rate.
    Unit,
    Repair,
    Mean,
    Sd,
    /// Its values divide the rows into components.
    Split,
    /// Of a quoted figure.
    Confidence,
    /// A test's acceleration factor.
    Factor,
    Measurement,
    LowerLimit,
    UpperLimit,
    Stress,
    Strength,
    /// The age at which watching began.
    Entry,
    /// The same, where the table's time is counted from then and not from new.
    PriorAge,
    /// The stress of an accelerated test, by its relation to life.
    Arrhenius,
    Power,
    Exponential,
}

/// What the option `evidence` says that the rows are.
#[derive(Clone, Copy, PartialEq)]
pub enum Stated {
    Margin,
    StressStrength,
    Growth,
    Combined,
    BlockTests,
}

impl Role {
    pub(crate) fn relation(self) -> Option<Relation> {
        match self {
            Self::Arrhenius => Some(Relation::Arrhenius),
            Self::Power => Some(Relation::Power),
            Self::Exponential => Some(Relation::Exponential),
            _ => None,
        }
    }

    pub(crate) fn word(self) -> String {
        to_json(&self).unwrap_or_default().replace('"', "")
    }
}

/// What the caller wants done with one column.
#[derive(Clone, Debug, PartialEq)]
pub enum Use {
    Role(Role),
    Ignore,
    Pool,
    Only(String),
}

impl Use {
    pub fn parse(text: &str, option: &str) -> Result<Self> {
        let role = || from_json(&to_json(&text).ok()?).ok().map(Self::Role);
        let known = match (text, text.strip_prefix("only ")) {
            ("ignore" | "none", _) => Some(Self::Ignore),
            ("pool", _) => Some(Self::Pool),
            (_, Some(value)) => Some(Self::Only(value.trim().into())),
            _ => role(),
        };
        known.ok_or_else(|| {
            unknown_value(option, text, "a role such as \"time\", or \"ignore\", \"pool\", \"split\" or \"only VALUE\"")
        })
    }
}

pub fn unknown_value(option: &str, value: &str, wanted: &str) -> Error {
    Error::new("unknown-value", option, format!("`{option}` is {}. Use {wanted}.", quote(value)))
}

/// The meaning of an option that takes one of a few words.
pub fn one_of<T: Copy>(option: &str, value: Option<&str>, meanings: &[(&str, T)]) -> Result<Option<T>> {
    let meaning = |value: &str| {
        let words = || meanings.iter().map(|each| quote(each.0)).collect::<Vec<_>>().join(" or ");
        let found = meanings.iter().find(|each| each.0 == value);
        found.map(|each| each.1).ok_or_else(|| unknown_value(option, value, &words()))
    };
    value.map(meaning).transpose()
}

impl TableOptions {
    pub(crate) fn stated(&self) -> Result<Option<Stated>> {
        let words = [
            ("margin", Stated::Margin),
            ("stress-strength", Stated::StressStrength),
            ("growth", Stated::Growth),
            ("combined", Stated::Combined),
            ("tests", Stated::BlockTests),
        ];
        one_of("evidence", self.evidence.as_deref(), &words)
    }

    pub(crate) fn states(&self, evidence: Stated) -> bool {
        self.stated().is_ok_and(|stated| stated == Some(evidence))
    }

    /// With the other options that `evidence` settles.
    pub(crate) fn completed(&self) -> Result<Self> {
        Ok(match self.stated()? {
            None => self.clone(),
            Some(Stated::Growth) => {
                Self { content: Some(Content::Life), repeats: Some("growth".into()), ..self.clone() }
            }
            Some(_) => Self { content: Some(Content::Components), ..self.clone() },
        })
    }

    /// The options that name a role's column.
    pub(crate) fn roles(&self) -> [(Role, &Option<Setting>); 11] {
        [
            (Role::Time, &self.time),
            (Role::State, &self.state),
            (Role::Count, &self.count),
            (Role::From, &self.from),
            (Role::To, &self.to),
            (Role::Component, &self.component),
            (Role::Trials, &self.trials),
            (Role::Failures, &self.failures),
            (Role::Successes, &self.successes),
            (Role::Suspensions, &self.suspensions),
            (Role::Repair, &self.repair),
        ]
    }

    /// The lines that the caller has marked, with whether each is data.
    pub(crate) fn lines(&self) -> Result<BTreeMap<usize, bool>> {
        let mut lines = BTreeMap::new();
        for (&place, setting) in &self.places {
            if let Place::Line(line) = place {
                let is_data = one_of(&String::from(place), Some(&setting.text()), &[("data", true), ("skip", false)])?;
                lines.insert(line, is_data == Some(true));
            }
        }
        Ok(lines)
    }
}
