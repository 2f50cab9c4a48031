//! One component a row: its trials or hours and its failures, or its known value; with its quantity and its MTTR.

mod claim;
mod doubts;
mod read;

use crate::import::layout::Layout;
use crate::import::options::Content;

pub const LAYOUT: Layout = Layout { content: Content::Components, claim: claim::claim, read: read::read };
