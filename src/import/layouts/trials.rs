//! One pass/fail trial a row, with no time.

use crate::error::Result;
use crate::import::cells::states::is_pass;
use crate::import::claim::Claim;
use crate::import::fit::Fit;
use crate::import::groups::Group;
use crate::import::layout::Layout;
use crate::import::lives::states::States;
use crate::import::lives::{claims, gather};
use crate::import::options::{Content, Role};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::kinds::{Data, PassFailData};
use crate::life::State;

pub const LAYOUT: Layout = Layout { content: Content::Components, claim, read };

fn claim(claim: &mut Claim) -> Option<()> {
    let outcomes = claim.take(Role::State, Fit::Likely)?;
    (outcomes.values.any(is_pass) && claim.best(Role::Time, Fit::Likely).is_none()).then_some(())?;
    // It must outbid a reading of the same rows as lives, with a guess for their time.
    claim.score += Fit::Possible as u32;
    claim.take(Role::Count, Fit::Named);
    claims::component(claim);
    Some(())
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let Some(states) = States::new(reader, table)? else { unreachable!("claimed") };
    let groups = reader.by_component(|row, trials| {
        trials.push((
            reader.count(row, reader.column(Role::Count))?.unwrap_or(1.0),
            states.at(reader, row)? != State::Suspended,
        ));
        Ok(())
    })?;
    let test = |Group { name, items, .. }: Group<(f64, bool)>| {
        let failures = items.iter().filter(|trial| trial.1).fold(0.0, |sum, trial| sum + trial.0);
        (name, Data::PassFail(PassFailData { trials: items.iter().map(|trial| trial.0).sum(), failures }))
    };
    table.note("Each row is read as a pass/fail trial.");
    gather::store_components(groups.into_iter().map(test), table);
    Ok(())
}
