//! The broad sort of thing that a cell holds.

use super::measure::Measure;
use super::numbers::{UNCALCULATED, is_blank};
use super::{dates, states};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Blank,
    Number,
    Date,
    State,
    Text,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        match cell {
            _ if is_blank(cell) => Self::Blank,
            _ if cell == UNCALCULATED || Measure::parse(cell).is_some() => Self::Number,
            _ if dates::Written::parse(cell).is_some() => Self::Date,
            _ if states::meaning(cell).is_some() => Self::State,
            _ => Self::Text,
        }
    }

    /// The kind of more than half of the cells that are not blank, and otherwise text.
    pub fn of_most(kinds: impl Iterator<Item = Self>) -> Self {
        let mut counts = [0; 5];
        kinds.for_each(|kind| counts[kind as usize] += 1);
        let filled: usize = counts[1..].iter().sum();
        let most = [Self::Number, Self::Date, Self::State].into_iter().find(|&kind| 2 * counts[kind as usize] > filled);
        most.unwrap_or(if filled == 0 { Self::Blank } else { Self::Text })
    }

    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}
