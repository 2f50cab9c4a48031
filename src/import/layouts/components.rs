//! Reads a table of components, or of repairs.

use super::Cells;
use crate::error::{Result, quote};
use crate::evidence::repair::RepairData;
use crate::import::columns::Role;
use crate::import::{NamedRepair, Preview, Table};
use crate::limits;
use crate::study::{Component, Data};

pub fn components(cells: &Cells) -> Result<Vec<Component>> {
    let groups = cells.by_component(|row, found| {
        if !found.is_empty() {
            let message = format!(
                "{} is listed twice. Add its tests together on one line.",
                quote(cells.text(row, Role::Component))
            );
            return Err(cells.error("duplicate-name", row, Role::Component, &message));
        }
        found.push(data(cells, row)?);
        Ok(())
    })?;
    Ok(groups
        .into_iter()
        .filter_map(|(name, mut data)| Some(Component { name, data: data.pop()?, repair: None }))
        .collect())
}

fn data(cells: &Cells, row: usize) -> Result<Data> {
    let count = |role| cells.number(row, role)?.map(|_| cells.whole(row, role)).transpose();
    let conflict = |role, message: &str| Err(cells.error("conflict", row, role, message));
    match (count(Role::Trials)?, count(Role::Failures)?, count(Role::Successes)?, cells.number(row, Role::Time)?) {
        (Some(_), _, _, Some(_)) => {
            conflict(Role::Time, "both trials and time are given. Keep one, or set `time` or `trials` to \"none\".")
        }
        (Some(trials), Some(failures), Some(successes), _) if failures + successes != trials => {
            conflict(Role::Trials, "failures and successes do not add up to the trials. Correct one.")
        }
        (Some(trials), Some(part), ..) | (Some(trials), None, Some(part), _) if part > trials => {
            conflict(Role::Trials, &format!("{part} is more than the {trials} trials. Correct one."))
        }
        (Some(trials), Some(failures), ..) => Ok(Data::PassFail { trials, failures }),
        (Some(trials), None, Some(successes), _) => Ok(Data::PassFail { trials, failures: trials - successes }),
        (None, Some(failures), Some(successes), None) => Ok(Data::PassFail { trials: failures + successes, failures }),
        (None, Some(failures), _, Some(time)) => Ok(Data::Exposure { time, failures, stopped: None }),
        (None, None, None, None)
            if cells.number(row, Role::Reliability)?.or(cells.number(row, Role::Rate)?).is_some() =>
        {
            Ok(Data::Known {
                reliability: cells.number(row, Role::Reliability)?,
                unreliability: None,
                rate: cells.number(row, Role::Rate)?,
            })
        }
        _ => Err(cells.error(
            "missing-value",
            row,
            Role::Failures,
            "a component needs its failures, and its trials or time. Fill them in; write 0 for no failures.",
        )),
    }
}

pub fn repairs(cells: &Cells, preview: Preview) -> Result<Table> {
    if cells.column(Role::Mean).is_some() {
        let summary = |row: usize| {
            let (count, mean, sd) =
                (cells.whole(row, Role::Count)?, cells.required(row, Role::Mean)?, cells.required(row, Role::Sd)?);
            Ok(NamedRepair {
                name: cells.name(row)?.into(),
                repair: RepairData { count: Some(count), mean: Some(mean), sd: Some(sd), ..RepairData::default() },
            })
        };
        return Ok(Table {
            repairs: Some(cells.rows().map(summary).collect::<Result<_>>()?),
            preview,
            ..Table::default()
        });
    }
    let mut total = 0.0;
    let groups = cells.by_component(|row, times| {
        let count = cells.column(Role::Count).map_or(Ok(1.0), |_| cells.whole(row, Role::Count))?;
        total += count;
        if total > limits::ROWS as f64 {
            return Err(cells.error(
                "limit",
                row,
                Role::Count,
                "there are more than 1,000,000 repairs. Give their count, mean and sd.",
            ));
        }
        times.extend(std::iter::repeat_n(cells.required(row, Role::Repair)?, count as usize));
        Ok(())
    })?;
    if cells.column(Role::Component).is_none() {
        return Ok(Table { times: groups.into_iter().next().map(|group| group.1), preview, ..Table::default() });
    }
    let named =
        |(name, times)| NamedRepair { name, repair: RepairData { times: Some(times), ..RepairData::default() } };
    Ok(Table { repairs: Some(groups.into_iter().map(named).collect()), preview, ..Table::default() })
}
