//! An edit as a caller states it, and its result.

use crate::record::{record, word};
use macro_rules_attribute::apply;

/// A block is named by its path: from the system down, the place of each item in its group. A named block, copies and an
/// exponent each have one item.
///
/// An edit changes every copy of its block, and every use of a named block that holds it, but in its own phase alone.
#[derive(Clone, Debug, serde::Deserialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS), ts(optional_fields))]
#[serde(tag = "command", rename_all = "camelCase", rename_all_fields = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Edit {
    /// Puts a new unit of a component or named block beside the block.
    Add {
        at: Vec<usize>,
        joint: Joint,
        name: String,
    },
    /// Puts there a unit that stands elsewhere too: the one with this `number`, or else the nearest.
    Share {
        at: Vec<usize>,
        joint: Joint,
        name: String,
        number: Option<u32>,
    },
    /// Puts components in series with the whole. One that is in that series already gets its new quantity.
    Append {
        parts: Vec<PartCount>,
    },
    Copy {
        at: Vec<usize>,
        joint: Joint,
    },
    /// Sets how many of a redundant group must work. Any other block is first made `size` copies.
    Vote {
        at: Vec<usize>,
        need: u32,
        size: u32,
        standby: Option<Spares>,
    },
    /// Gives the block units of its own.
    Separate {
        at: Vec<usize>,
    },
    /// Sets one of the block's copies apart, so that it can be changed alone. Copies are counted from 0.
    Split {
        at: Vec<usize>,
        copy: usize,
    },
    /// Deletes the blocks with all their copies, or only one `copy`.
    Delete {
        blocks: Vec<Vec<usize>>,
        copy: Option<usize>,
    },
    /// Of several copies, it moves one.
    Move {
        from: Vec<usize>,
        copy: usize,
        at: Vec<usize>,
        joint: Joint,
        is_before: bool,
    },
    /// Makes one block of several in one group. With no `name`, they are only bracketed.
    Group {
        blocks: Vec<Vec<usize>>,
        name: Option<String>,
    },
    Ungroup {
        at: Vec<usize>,
    },
    /// Each pair is a component's or a block's old name, and its new one.
    Rename {
        names: Vec<(String, String)>,
    },
    /// Takes components out, wherever they are named.
    Remove {
        names: Vec<String>,
    },
    /// Adds a common-cause group, or restates the one at this place. With no members, it goes.
    CommonCause {
        group: Option<usize>,
        members: Vec<String>,
        beta: Option<f64>,
        alpha: Option<Vec<f64>>,
    },
    /// A system with no phases is taken as one phase, and one phase is written as a plain system.
    Phases {
        phases: Vec<PhaseEdit>,
    },
}

#[apply(word)]
pub enum Joint {
    #[default]
    Series,
    Parallel,
}

#[apply(record)]
pub struct PartCount {
    pub name: String,
    pub count: u32,
}

/// How a group's spares wait.
#[apply(record)]
#[non_exhaustive]
pub struct Spares {
    /// The chance that a switchover works; or the component whose reliability that is.
    pub switch: Option<f64>,
    pub switch_component: Option<String>,
    pub dormancy: Option<Vec<f64>>,
}

#[apply(record)]
pub struct PhaseEdit {
    pub duration: f64,
    /// The old phase whose structure it has, from 0.
    pub like: usize,
}

#[apply(record)]
#[non_exhaustive]
pub struct Edited {
    pub system: String,
    /// The path of the block that the edit made.
    pub selected: Option<Vec<usize>>,
    /// What the mission time must become.
    pub mission_time: Option<f64>,
    /// What the edit did that the user may not expect.
    pub note: Option<String>,
}
