//! The known values of a parts list: a failure rate, an MTBF, a reliability or a chance of failure.

use crate::error::{FULL_DIGITS, Question, Result, significant};
use crate::import::cells::heading::Topic;
use crate::import::cells::measure::Suffix;
use crate::import::cells::numbers::is_blank;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::options::{Role, unknown_value};
use crate::import::question::{ask, question};
use crate::import::reader::{Reader, stated_unit};
use crate::import::table::Table;
use crate::kinds::{Data, KnownData};
use crate::unit::Unit;

/// A row takes the first of these that it has.
pub const ROLES: [Role; 4] = [Role::Rate, Role::Mtbf, Role::Unreliability, Role::Reliability];
/// Rates all under this are plausible as they stand, per hour. Larger ones are more likely in FIT or per million hours.
const PLAUSIBLE_RATE: f64 = 0.01;

/// Whether the column is for all of a row's units together, as "Total FIT" is.
pub fn is_extended(column: &Column) -> bool {
    column.heading.says("total extended sum subtotal")
}

/// Gives whether there is any known value. A second column is used only to fill the gaps in the first.
pub fn claim(claim: &mut Claim) -> bool {
    let has_unit =
        |column: &Column| Unit::of_rate(&column.name).is_some() || matches!(column.values.suffix, Suffix::Per(_));
    let lists_units = claim.best(Role::Unit, Fit::Named).is_some();
    let best = |claim: &Claim<'_>, role| {
        claim
            .best(role, Fit::Named)
            .map(|(fit, rivals)| (fit, rivals.iter().map(|column| column.index).collect::<Vec<_>>()))
    };
    let all = &claim.columns.all;
    let prefers_mtbf = best(claim, Role::Mtbf).zip(best(claim, Role::Rate)).is_some_and(|(mtbf, rate)| {
        mtbf.0 > rate.0
            || (mtbf.0 == rate.0
                && !lists_units
                && claim.columns.options.rate_unit.is_none()
                && !rate.1.iter().any(|&rate| has_unit(&all[rate])))
    });
    let mut roles = ROLES;
    roles.swap(0, usize::from(prefers_mtbf));
    let mut has_gaps = true;
    for role in roles {
        let Some((fit, mut rivals)) = claim.best(role, if has_gaps { Fit::Named } else { Fit::Chosen }) else {
            continue;
        };
        if rivals.iter().any(|column| !is_extended(column)) {
            rivals.retain(|column| !is_extended(column));
        }
        has_gaps &= claim.take_among(role, (fit, rivals)).is_some_and(|column| column.values.blanks > 0);
    }
    // "Probability" does not say of what.
    let is_bare = |column: &&Column| {
        column.setting.is_none() && column.heading.stem.starts_with("prob") && !column.heading.mentions(Topic::Failures)
    };
    claim.guesses.extend(claim.column(Role::Unreliability).filter(is_bare).map(|column| column.index));
    ROLES.iter().any(|&role| claim.has(role))
}

fn which_unit(column: &Column) -> Question {
    let choices = [
        ("per hour", "Per hour"),
        ("per million hours", "Per million hours"),
        ("FIT", "FIT: per billion hours"),
        ("per year", "Per year"),
        ("% per year", "Percent per year"),
        ("per cycle", "Per cycle"),
        ("per demand", "Per demand: a chance of failure"),
    ];
    question("rateUnit", format!("What is the unit of {}?", column.quoted()), choices)
}

pub struct Rates {
    /// The exposure of a rate whose row names none. `None` leaves such rates as they stand.
    exposure: Option<Unit>,
}

impl Rates {
    /// `rows` are those that have no test data. Settles the table's unit too.
    pub fn new(reader: &mut Reader, rows: &[usize], table: &mut Table) -> Result<Self> {
        let chosen = reader.options.rate_unit.as_deref();
        let chosen = chosen.map(|text| {
            Unit::of_rate(text).ok_or_else(|| unknown_value("rateUnit", text, "a unit such as \"FIT\" or \"per year\""))
        });
        let column = reader.column(Role::Rate);
        let rates = Self { exposure: chosen.transpose()?.or(column.and_then(|column| Unit::of_rate(&column.name))) };
        let (mut first, mut largest_bare) = (None, None::<f64>);
        for &row in rows {
            match rates.stated(reader, row)? {
                Some((_, Some(exposure))) => {
                    first = first.or(Some(exposure).filter(|exposure| exposure.base() != Unit::DEMAND))
                }
                Some((rate, None)) => largest_bare = Some(rate.max(largest_bare.unwrap_or(0.0))),
                None => {}
            }
        }
        match column.zip(largest_bare) {
            Some((column, largest)) if largest >= PLAUSIBLE_RATE || first.is_some() => {
                return Err(ask(which_unit(column)));
            }
            Some((column, _)) => {
                let message = format!(
                    "{} names no unit, so its rates are taken as they stand, in the study's unit of time.",
                    column.quoted()
                );
                table.doubt("unit", message, which_unit(column));
            }
            None => {}
        }
        let stated = |role| reader.column(role).and_then(stated_unit);
        let listed = |role| {
            let column = reader.column(role).filter(|_| reader.has(Role::Unit))?;
            let filled = reader.columns.rows().filter(|&row| !is_blank(reader.text(row, column)));
            let units = filled.filter_map(|row| reader.listed_unit(row, column, Suffix::None).ok().flatten());
            units.map(Unit::base).find(|&unit| unit != Unit::DEMAND)
        };
        let [exposed, mean_life] = [Role::Time, Role::Mtbf].map(|role| stated(role).or_else(|| listed(role)));
        let has_bare_times =
            (reader.has(Role::Time) && exposed.is_none()) || (reader.has(Role::Mtbf) && mean_life.is_none());
        let own = exposed.or(first.or(mean_life).map(Unit::base)).or(stated(Role::Mean)
            .or_else(|| listed(Role::Mean))
            .filter(|_| !has_bare_times && largest_bare.is_none()));
        reader.set_unit(own, own, table)?;
        if let (Some(exposure), Some(unit)) = (first.or(mean_life), reader.unit())
            && exposure != unit
        {
            table.note(format!(
                "Rates are converted to failures per {}.",
                if unit == Unit::HOUR { "hour".into() } else { unit.label() }
            ));
        }
        Ok(rates)
    }

    /// The row's rate, and the exposure that it is per.
    fn stated(&self, reader: &Reader, row: usize) -> Result<Option<(f64, Option<Unit>)>> {
        let Some(column) = reader.column(Role::Rate) else { return Ok(None) };
        let Some((rate, suffix)) = reader.uncensored(row, column)? else { return Ok(None) };
        reader.unmerged(row, column)?;
        let listed = reader.listed_unit(row, column, suffix)?.or(self.exposure);
        if rate >= 1.0 && reader.lists_plain_time(row, column) {
            return Err(reader.bad_cell(
                "conflict",
                row,
                column,
                "has the unit of an MTBF. Move it to a column headed MTBF.",
            ));
        }
        let is_in_percent =
            [Some(&*column.name), reader.options.rate_unit.as_deref()].iter().flatten().any(|text| text.contains('%'));
        Ok(Some(match suffix {
            Suffix::Per(exposure) => (rate, Some(exposure)),
            Suffix::Percent if !is_in_percent => (rate / 100.0, listed),
            Suffix::None | Suffix::Percent => (rate, listed),
            Suffix::Unit(_) | Suffix::Clock { .. } => {
                return Err(reader.bad_cell("not-a-number", row, column, "is not a rate. Correct it."));
            }
        }))
    }

    pub fn known(&self, reader: &Reader, row: usize) -> Result<Option<Data>> {
        let known =
            |reliability, unreliability, rate| Ok(Some(Data::Known(KnownData { reliability, unreliability, rate })));
        let problem = |role, code, words| {
            reader.column(role).map_or(Ok(None), |column| Err(reader.bad_cell(code, row, column, words)))
        };
        match (self.stated(reader, row)?, reader.unit()) {
            (Some((rate, Some(exposure))), _) if exposure.base() == Unit::DEMAND => {
                return known(None, Unit::DEMAND.convert(rate, exposure), None);
            }
            (Some((rate, Some(exposure))), Some(unit)) => {
                return match unit.convert(rate, exposure) {
                    Some(rate) => known(None, None, Some(rate)),
                    None => problem(
                        Role::Rate,
                        "conflict",
                        "is not in the same kind of unit as the other rates and times. Use one kind.",
                    ),
                };
            }
            (Some((rate, _)), _) => return known(None, None, Some(rate)),
            (None, _) => {}
        }
        match (
            reader.time(row, reader.column(Role::Mtbf))?,
            chance(reader, row, Role::Unreliability)?,
            chance(reader, row, Role::Reliability)?,
        ) {
            (Some(0.0), ..) => problem(Role::Mtbf, "out-of-range", "is not a possible MTBF. Enter a time above 0."),
            (Some(mtbf), ..) => known(None, None, Some(1.0 / mtbf)),
            (None, Some(chance), _) => known(None, Some(chance), None),
            (None, None, Some(chance)) => known(Some(chance), None, None),
            (None, None, None) => Ok(None),
        }
    }
}

fn chance(reader: &Reader, row: usize, role: Role) -> Result<Option<f64>> {
    let Some(column) = reader.column(role) else { return Ok(None) };
    let Some((number, suffix)) = reader.uncensored(row, column)? else { return Ok(None) };
    // A reliability under "(%)" that is never over 1 is a share, shown as a percentage by its cell's format.
    let is_share = role == Role::Reliability && column.values.numbers.iter().all(|&number| number <= 1.0);
    let is_percent = suffix == Suffix::Percent || (column.heading.says("percent pct") && !is_share);
    match if is_percent { significant(number / 100.0, FULL_DIGITS) } else { number } {
        chance if chance <= 1.0 && matches!(suffix, Suffix::None | Suffix::Percent) => Ok(Some(chance)),
        _ => Err(reader.bad_cell(
            "out-of-range",
            row,
            column,
            "is not a probability. Write it from 0 to 1, or with a % sign.",
        )),
    }
}
