//! What every layout of a table provides.

use super::claim::Claim;
use super::options::Content;
use super::reader::Reader;
use super::table::Table;
use crate::error::Result;

pub struct Layout {
    pub content: Content,
    /// Gives the columns their roles, or `None` if the table cannot be of this layout.
    pub claim: fn(&mut Claim) -> Option<()>,
    /// Reads the rows, once the claim has won.
    pub read: fn(&mut Reader, &mut Table) -> Result<()>,
}
