//! Field records: when each unit entered service, and when it failed or was last seen. Its life is the difference.

use crate::error::{CLEAN_DIGITS, Error, Result, significant};
use crate::import::calendar::Calendar;
use crate::import::cells::dates::{Written, iso};
use crate::import::cells::heading::Topic;
use crate::import::cells::numbers::parse_loosely;
use crate::import::claim::Claim;
use crate::import::columns::Column;
use crate::import::fit::Fit;
use crate::import::layout::Layout;
use crate::import::lives::states::States;
use crate::import::lives::{claims, gather};
use crate::import::options::{Content, Role, Use, unknown_value};
use crate::import::question::{ask, question};
use crate::import::reader::Reader;
use crate::import::table::Table;
use crate::life::{Row, State};
use crate::unit::Unit;

pub const LAYOUT: Layout = Layout { content: Content::Life, claim, read };

const ROLES: [Role; 3] = [Role::Installed, Role::Ended, Role::LastSeen];

fn claim(claim: &mut Claim) -> Option<()> {
    let columns = claim.columns;
    for role in ROLES {
        // Dates with no telling names are taken in the table's order, as guesses.
        let least = if claim.has(Role::LastSeen) || role == Role::LastSeen { Fit::Likely } else { Fit::Weak };
        if let Some((fit, rivals)) = claim.best(role, least) {
            claim.take_among(role, (fit, if fit == Fit::Weak { rivals[..1].to_vec() } else { rivals }));
        }
    }
    claims::state(claim);
    let start = claim.column(Role::Installed)?;
    if start.setting == Some(Use::Role(Role::Installed)) && !start.is_dates() && !claim.has(Role::Ended) {
        claim.take_among(Role::Ended, claim.best(Role::To, Fit::Named).or(claim.best(Role::Time, Fit::Possible))?);
    }
    let end = claim.column(Role::Ended).or(claim.column(Role::LastSeen))?;
    let is_chosen = start.setting.is_some() || end.setting.is_some();
    // Running hours say more than the calendar does.
    let has_own_times =
        claim.free().any(|column| columns.fit(column, Role::Time) >= Fit::Named && !column.values.is_constant());
    ((start.is_dates() == end.is_dates() || end.values.filled == 0) && (is_chosen || !has_own_times)).then_some(())?;
    // A reading at installation could as well be the age of a used unit.
    claim.guesses.extend((!start.is_dates() && !start.values.is_calendar_years() && !is_chosen).then_some(start.index));
    claims::count(claim);
    claims::component(claim);
    Some(())
}

/// Days since 1970 for dates, and otherwise the meter's reading.
struct Clock<'a> {
    reader: &'a Reader<'a>,
    calendar: Option<Calendar>,
}

impl Clock<'_> {
    fn at(&self, row: usize, role: Role) -> Result<Option<f64>> {
        match &self.calendar {
            Some(calendar) => calendar.moment(self.reader, row, self.reader.column(role)),
            None => self.reader.time(row, self.reader.column(role)),
        }
    }

    fn shown(&self, moment: f64) -> String {
        if self.calendar.is_some() { iso(moment) } else { moment.to_string() }
    }

    fn as_of(&self) -> Result<Option<f64>> {
        let moment = |text: &str| match &self.calendar {
            Some(calendar) => Written::parse(text).and_then(|written| calendar.unmistakable(written)),
            None => parse_loosely(text),
        };
        let chosen = self.reader.options.as_of.as_deref();
        chosen
            .map(|text| moment(text.trim()).ok_or_else(|| unknown_value("asOf", text, "a date such as 2022-04-01")))
            .transpose()
    }

    /// Offers any date in a title or a note, and the latest in the table.
    fn ask_as_of(&self) -> Result<Error> {
        let (columns, mut latest) = (self.reader.columns, f64::NEG_INFINITY);
        for row in columns.rows() {
            for role in ROLES {
                latest = latest.max(self.at(row, role)?.unwrap_or(latest));
            }
        }
        let cells = columns.prose.iter().flat_map(|&row| columns.sheet.row(row));
        let words = cells.flat_map(|cell| {
            [cell].into_iter().chain(cell.split([' ', ':']).map(|word| word.trim_end_matches(['.', ',', ')'])))
        });
        let titled = words
            .filter_map(|word| self.calendar.as_ref()?.unmistakable(Written::parse(word)?))
            .find(|&moment| moment >= latest.floor());
        let choices = titled
            .map(|moment| (moment, "from the file's notes"))
            .into_iter()
            .chain([(latest, "the latest in the table")]);
        let choices = choices.map(|(moment, source)| (self.shown(moment), format!("{}, {source}", self.shown(moment))));
        Ok(ask(question(
            "asOf",
            "Some units have no end date, so they were still in service. On what date did observation end?",
            choices,
        )))
    }
}

fn doubt_ends(reader: &Reader, table: &mut Table) {
    let is_unexplained = |end: &&Column| end.setting.is_none() && !end.heading.mentions(Topic::Failures);
    if let Some(end) = reader.column(Role::Ended).filter(is_unexplained) {
        let message =
            format!("No column gives a state, so every unit with a value under {} is read as failed.", end.quoted());
        let choices = [("ended", "Each of them failed then"), ("last-seen", "None of them had failed")];
        table.doubt("guessed-state", message, question(end.option(), "Had they failed?", choices));
    }
}

fn read(reader: &mut Reader, table: &mut Table) -> Result<()> {
    let Some(start) = reader.column(Role::Installed) else { unreachable!("claimed") };
    let calendar = start.is_dates().then(|| Calendar::new(reader, &ROLES)).transpose()?;
    if start.is_dates() || start.values.is_calendar_years() {
        let unit = if start.is_dates() { Unit::DAY } else { Unit::YEAR };
        reader.set_unit(Some(unit), Some(unit), table)?;
    } else {
        reader.take_unit_from(&ROLES, table)?;
    }
    let reader = &*reader;
    let (clock, states) = (Clock { reader, calendar }, States::new(reader, table)?);
    let as_of = clock.as_of()?;
    if states.is_none() {
        doubt_ends(reader, table);
    }
    if start.is_dates() && reader.options.unit.is_none() {
        let choices = [
            ("days", "Days"),
            ("h", "Hours, at 24 a day"),
            ("weeks", "Weeks"),
            ("months", "Months"),
            ("years", "Years"),
        ];
        let message = "Lives are the calendar time between dates, and are given in days.".into();
        table.doubt("unit", message, question("unit", "Which unit should they be in?", choices));
    }
    table
        .preview
        .notes
        .extend(as_of.map(|moment| format!("Units with no end are suspended at {}.", clock.shown(moment))));
    gather::read(reader, table, &|row, rows| {
        let conflict = |message: &str| reader.error("conflict", row, start, message);
        let (began, ended) =
            (clock.at(row, Role::Installed)?.ok_or_else(|| reader.empty(row, start))?, clock.at(row, Role::Ended)?);
        let seen = ended.or(clock.at(row, Role::LastSeen)?);
        let stated = states.as_ref().map(|states| states.at(reader, row)).transpose()?;
        let state = stated.unwrap_or(if ended.is_some() { State::Failed } else { State::Suspended });
        let end = match (seen, as_of) {
            _ if state == State::FailedBetween => {
                return Err(conflict("an interval needs times, not dates. Give its start and end as ages."));
            }
            (Some(end), Some(as_of)) if end.floor() > as_of => {
                return Err(conflict("it ends after observation did. Correct it, or give a later `asOf`."));
            }
            (Some(end), _) => end,
            (None, _) if state != State::Suspended => {
                return Err(conflict("the unit failed, but has no date of failure. Fill it in."));
            }
            (None, Some(as_of)) => as_of,
            (None, None) => return Err(clock.ask_as_of()?),
        };
        if end < began {
            return Err(conflict("the unit's service ends before it starts. Correct one of its dates, or `asOf`."));
        }
        let time = clock
            .calendar
            .as_ref()
            .map_or_else(|| significant(end - began, CLEAN_DIGITS), |_| Calendar::span(began, end, reader.unit()));
        let count = reader.count(row, reader.column(Role::Count))?;
        rows.extend((count != Some(0.0)).then_some(Row { time, state, from: None, count }));
        Ok(())
    })
}
