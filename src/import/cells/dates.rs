//! Dates, with or without a time of day. A moment is a number of days since 1970 began.

use crate::error::{Error, Result, quote};
use crate::import::options::one_of;
use crate::import::question::{ask, question};
use jiff::civil::{Date, Time, date};
use jiff::fmt::strtime;
use jiff::{SignedDuration, Timestamp};

const SECONDS_A_DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];
const YEARS: std::ops::RangeInclusive<i16> = 1800..=2200;
/// From 1/1/24 to a date and time with its zone.
const WRITTEN_BYTES: std::ops::RangeInclusive<usize> = 6..=50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Day,
    Month,
    Year,
}

const ORDERS: [(&str, Order); 3] =
    [("day-first", Order::Day), ("month-first", Order::Month), ("year-first", Order::Year)];

/// A date's moment under each order that makes it a real date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written([Option<f64>; 3]);

fn days(year: i16, month: i16, day: i16) -> Option<f64> {
    // POSIX's reading of a year with two digits.
    let year = match year {
        0..=68 => year + 2000,
        69..=99 => year + 1900,
        _ => year,
    };
    let civil = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    YEARS.contains(&year).then(|| civil.duration_since(date(1970, 1, 1)).as_secs_f64() / SECONDS_A_DAY)
}

/// In days from midnight UTC, if it has a zone.
fn time_of_day(text: &str) -> Option<f64> {
    let text = text.to_ascii_uppercase().replace("A.M.", "AM").replace("P.M.", "PM").replace(' ', "");
    let (clock, zone) = text.split_at(text.find(['Z', 'U', 'G', '+', '-']).unwrap_or(text.len()));
    let offset = ["Z", "UTC", "GMT"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    let ahead = match offset.len() {
        0 => 0,
        2 => 3600 * offset.parse::<i32>().ok()?,
        _ => ["%z", "%:z", "%:::z"].iter().find_map(|format| strtime::parse(format, offset).ok()?.offset())?.seconds(),
    };
    let formats = ["%H:%M", "%H:%M:%S%.f", "%I:%M%p", "%I:%M:%S%.f%p"];
    let time = formats.iter().find_map(|format| Time::strptime(format, clock).ok())?;
    Some((time.duration_since(Time::midnight()).as_secs_f64() - f64::from(ahead)) / SECONDS_A_DAY)
}

fn month_named(word: &str) -> Option<i16> {
    let word = word.to_lowercase();
    let place = MONTHS.iter().position(|names| word.len() >= 3 && names.split(' ').any(|name| name.starts_with(&word)));
    place.map(|place| place as i16 + 1)
}

/// The day under each order.
fn calendar_day(text: &str) -> Option<[Option<f64>; 3]> {
    let fields: Vec<&str> =
        text.split(['-', '/', '.', ',', ' ', '年', '月', '日']).filter(|field| !field.is_empty()).collect();
    let number = |field: &str| {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|ending| field.strip_suffix(ending)).unwrap_or(field);
        digits.parse::<i16>().ok().filter(|_| [1, 2, 4].contains(&digits.len()))
    };
    let settled =
        |year: &str, month: i16, day: i16| Some([days(number(year).filter(|_| year.len() > 1)?, month, day); 3]);
    let has_month_name = fields.iter().any(|field| month_named(field).is_some());
    match fields[..] {
        // Spaces and commas alone separate the cells of a row, or the digits of a number.
        _ if !has_month_name && (text.contains([' ', ',']) || text.starts_with('-')) => None,
        [month, year] if has_month_name && year.len() == 4 => settled(year, month_named(month)?, 1),
        [year, month] if year.len() == 4 && month.len() == 2 && !text.contains('.') => settled(year, number(month)?, 1),
        [year, month, day] if year.len() == 4 => settled(year, number(month).or(month_named(month))?, number(day)?),
        [first, second, year] if has_month_name => match month_named(first) {
            Some(month) => settled(year, month, number(second)?),
            None => settled(year, month_named(second)?, number(first)?),
        },
        // Where points are used, the day comes first.
        [day, month, year] if text.contains('.') => settled(year, number(month)?, number(day)?),
        [first, second, last] if last.len() > 1 => {
            let may_lead_with_year = text.contains('-') && first.len() == 2 && last.len() == 2;
            let [first, second, last] = [number(first)?, number(second)?, number(last)?];
            let year_first = days(first, second, last).filter(|_| may_lead_with_year);
            Some([days(last, second, first), days(last, first, second), year_first])
        }
        _ => None,
    }
}

impl Written {
    pub fn parse(cell: &str) -> Option<Self> {
        let has_time = cell.contains(':');
        if !WRITTEN_BYTES.contains(&cell.len())
            || !(has_time || cell.ends_with(|last: char| last.is_ascii_digit() || last == '日'))
        {
            return None;
        }
        // Dates that a program wrote for people have spaces that do not break.
        let spaced = (!cell.is_ascii()).then(|| cell.replace(char::is_whitespace, " "));
        let cell = spaced.as_deref().unwrap_or(cell);
        let readings = match cell.find(':') {
            None => calendar_day(cell)?,
            Some(colon) => match cell.parse::<Timestamp>() {
                Ok(instant) => [Some(instant.as_duration().as_secs_f64() / SECONDS_A_DAY); 3],
                Err(_) => {
                    let gap = cell[..colon].rfind([' ', 'T'])?;
                    let time = time_of_day(&cell[gap + 1..])?;
                    calendar_day(cell[..gap].trim_end_matches(" at").trim_end_matches([',', ' ']))?
                        .map(|day| day.map(|day| day + time))
                }
            },
        };
        readings.iter().any(Option::is_some).then_some(Self(readings))
    }

    /// A number under a header that says "date": 20220401, or a spreadsheet's count of days.
    pub fn from_number(number: f64) -> Option<Self> {
        const SPREADSHEET_1970: f64 = 25_569.0;
        let whole = number as i64;
        let moment = match whole {
            // 1954 to 2119.
            20_000..=80_000 => Some(number - SPREADSHEET_1970),
            18_000_101..=22_001_231 => days((whole / 10_000) as i16, (whole / 100 % 100) as i16, (whole % 100) as i16),
            _ => None,
        };
        moment.map(|moment| Self([Some(moment); 3]))
    }

    pub fn moment(self, order: Order) -> Option<f64> {
        self.0[order as usize]
    }

    /// Under whichever order reads it.
    pub fn any_moment(self) -> Option<f64> {
        self.0.into_iter().flatten().next()
    }
}

/// The moment's day, as 2022-04-01.
pub fn iso(moment: f64) -> String {
    let since = SignedDuration::from_hours(24 * moment.floor() as i64);
    date(1970, 1, 1).checked_add(since).map_or(String::new(), |day| day.to_string())
}

/// The order that every date allows. It asks if two are left that differ on some date.
pub fn order<'a>(cells: impl Iterator<Item = &'a str>, option: Option<&str>) -> Result<Order> {
    if let Some(chosen) = one_of("dateOrder", option, &ORDERS)? {
        return Ok(chosen);
    }
    let (mut ruled_out_by, mut differing) = ([None::<&str>; 3], None);
    for (cell, written) in cells.filter_map(|cell| Some((cell, Written::parse(cell)?))) {
        for (ruled_out, reading) in ruled_out_by.iter_mut().zip(written.0) {
            *ruled_out = ruled_out.or(reading.is_none().then_some(cell));
        }
        if written.0.into_iter().flatten().any(|moment| Some(moment) != written.any_moment()) {
            differing = differing.or(Some((cell, written)));
        }
    }
    let left: Vec<(&str, Order)> = ORDERS.into_iter().filter(|each| ruled_out_by[each.1 as usize].is_none()).collect();
    match (&left[..], differing) {
        ([], _) => {
            let [one, other] = [0, 1].map(|order| quote(ruled_out_by[order].unwrap_or_default()));
            let message = format!("{other} has the day first, and {one} does not. Write every date as 2022-04-01.");
            Err(Error::new("conflict", "dateOrder", message))
        }
        ([only], _) | ([only, ..], None) => Ok(only.1),
        (_, Some((cell, written))) => {
            let choice = |&(word, order): &(&'static str, Order)| {
                (word, format!("{}: it is {}", word.replace('-', " "), iso(written.moment(order).unwrap_or_default())))
            };
            Err(ask(question("dateOrder", format!("Which date is {}?", quote(cell)), left.iter().map(choice))))
        }
    }
}
