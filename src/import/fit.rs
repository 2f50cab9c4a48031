//! How well a column suits a role. The header and the values are weighed together: a word alone assigns nothing.

use super::cells::heading::Topic;
use super::cells::kind::Kind;
use super::cells::measure::Suffix;
use super::cells::states;
use super::columns::{Column, Columns};
use super::options::{Role, Use};
use super::values::is_unit;
use crate::life::State;

/// A column with more different values than this does not hold states.
pub const MOST_STATES: usize = 12;
pub const CONFIDENCE: &str = "confidence conf cl ucl lcl";
/// Fatigue tables head the cycles with N. Counts of units are seldom all this large.
const FEWEST_CYCLES: f64 = 100.0;
/// A state with more bytes than this is a word, and no code.
const LONGEST_CODE: usize = 5;

/// Its number is what a layout scores for using the column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No = 0,
    /// The values would do, but the header speaks of something else. Using it is a guess.
    Weak = 1,
    /// The values would do, and the header says nothing.
    Possible = 2,
    Likely = 3,
    /// The header and the values agree.
    Named = 4,
    Chosen = 8,
}

fn when(holds: bool, fit: Fit) -> Fit {
    if holds { fit } else { Fit::No }
}

impl Columns<'_> {
    /// With the caller's choices.
    pub fn fit(&self, column: &Column, role: Role) -> Fit {
        match &column.setting {
            Some(setting) => when(*setting == Use::Role(role), Fit::Chosen),
            None if self.is_settled(role) => Fit::No,
            None => self.natural_fit(column, role),
        }
    }

    pub fn natural_fit(&self, column: &Column, role: Role) -> Fit {
        let Column { heading, values, .. } = column;
        // One bad cell must not hide its column, or the error would not point at it.
        let has_numbers = values.has_numbers() && !column.is_dates();
        let named = |topics: &[Topic]| when(heading.is(topics) && has_numbers && !column.is_label(), Fit::Named);
        let said = |words: &str| when(heading.says(words) && has_numbers, Fit::Named);
        match role {
            Role::Time => self.time_fit(column),
            Role::State => self.state_fit(column),
            Role::Mode => mode_fit(column),
            Role::Count | Role::Quantity => count_fit(column),
            Role::Component => component_fit(column),
            Role::Installed | Role::Ended | Role::LastSeen => service_fit(column, role),
            Role::From => named(&[Topic::From]).max(when(heading.is(&[Topic::From]) && values.filled == 0, Fit::Named)),
            Role::To => named(&[Topic::To]).max(when(heading.is(&[Topic::To]) && values.filled == 0, Fit::Named)),
            Role::Trials => named(&[Topic::Trials]).max(when(
                heading.says("total") && values.is_whole() && heading.is(&[Topic::Count]) == heading.topic.is_some(),
                Fit::Likely,
            )),
            Role::Failures => named(&[Topic::Failures]),
            Role::FailedBefore => when(is_left_censored(column) && has_numbers && !values.is_coded(), Fit::Named),
            Role::Successes => named(&[Topic::Successes]),
            Role::Suspensions => when(!is_left_censored(column), named(&[Topic::Suspensions])),
            Role::Survivors => named(&[Topic::Survivors]),
            Role::Reliability => named(&[Topic::Reliability]),
            Role::Unreliability => named(&[Topic::Unreliability]),
            Role::Rate if values.is_units() => Fit::No,
            Role::Rate => named(&[Topic::Rate]).max(when(matches!(values.suffix, Suffix::Per(_)), Fit::Named)),
            // A column such as "250k" cannot be read, and its error must say so.
            Role::Mtbf => when(
                heading.is(&[Topic::Mtbf])
                    && !column.is_dates()
                    && values.any(|cell| cell.starts_with(char::is_numeric)),
                Fit::Named,
            )
            .max(named(&[Topic::Mtbf])),
            // One unit that is not known must not hide the others. Lone letters also name the units under test.
            Role::Unit if heading.says("unit units uom") => when(
                values.is_units() || values.any(|cell| (cell.len() > 1 || cell == "h") && is_unit(cell)),
                Fit::Named,
            ),
            Role::Unit => when(values.is_units() && values.all_levels(|cell| cell.len() > 1), Fit::Named),
            Role::Repair => when(!heading.is_counting() || heading.mentions(Topic::Time), named(&[Topic::Repair])),
            Role::Mean => named(&[Topic::Mean, Topic::Mttr]),
            Role::Sd => named(&[Topic::Sd]),
            Role::Confidence => when(has_numbers && is_confidence(column), Fit::Named),
            Role::Factor => said("af acceleration accel_factor"),
            Role::LowerLimit => said("lsl lower_spec lower_specification spec_min min_spec"),
            Role::UpperLimit => said("usl upper_spec upper_specification spec_max max_spec"),
            Role::Stress => said("stress stresses load loads"),
            Role::Strength => said("strength strengths"),
            Role::Measurement => said("measurement measurements measured reading readings value values")
                .max(when(has_numbers && !column.is_label() && !heading.is(&[Topic::Count]), Fit::Possible)),
            Role::Entry => when(
                heading.is(&[Topic::Entry])
                    && !heading.says("prior previous tl")
                    && values.is_number()
                    && values.blanks == 0,
                // Such a column may also number the rows, or flag those that entered late.
                when(!values.is_counting() && !values.holds_only(&[0.0, 1.0]) && !column.is_dates(), Fit::Named),
            ),
            Role::UnitsOnTest | Role::Split | Role::PriorAge | Role::Arrhenius | Role::Power | Role::Exponential => {
                Fit::No
            }
        }
    }

    fn time_fit(&self, column: &Column) -> Fit {
        let Column { heading, values, .. } = column;
        let is_alone = self.all.iter().filter(|other| other.values.filled > 0).count() == 1;
        let is_flag =
            values.is_coded() && [Topic::State, Topic::Suspensions].iter().any(|&topic| heading.mentions(topic));
        if column.is_dates() || values.kind == Kind::State || values.is_units() || is_flag {
            return Fit::No;
        } else if column.is_label() && values.is_counting() && !is_alone {
            return when((heading.topic.is_none() || heading.is(&[Topic::Time])) && values.least() > 0.0, Fit::Weak);
        }
        let has_own_unit = matches!(values.suffix, Suffix::Unit(_) | Suffix::Clock { .. }) || values.is_censored;
        match heading.topic {
            Some(Topic::Time | Topic::To) if !values.has_numbers() => {
                // It cannot be read, and no other column may take its place.
                when(
                    heading.mentions(Topic::Time)
                        && (values.filled == 0 || values.any(|cell| cell.contains(char::is_numeric))),
                    Fit::Likely,
                )
            }
            Some(Topic::Time) if heading.says("year") && values.is_calendar_years() => Fit::Weak,
            Some(Topic::Time | Topic::To) if heading.mentions(Topic::Time) => Fit::Named,
            _ if !values.is_number() => Fit::No,
            Some(Topic::To | Topic::Inspection) => Fit::Likely,
            Some(Topic::Failures) => when(!heading.is_counting() && !values.is_coded(), Fit::Likely),
            // Over a lone column, a line of several words is a title.
            _ if is_alone
                && column.name.split_whitespace().count() > 3
                && !heading.is(&[Topic::Rate, Topic::Mtbf, Topic::Measure, Topic::Repair]) =>
            {
                Fit::Possible
            }
            None | Some(Topic::Group | Topic::Component | Topic::Trials | Topic::Remark) if is_alone => Fit::Possible,
            Some(Topic::Label) if is_alone => {
                if heading.says("id serial sn tag no number") {
                    Fit::Weak
                } else {
                    Fit::Possible
                }
            }
            None if has_own_unit || (!column.is_named && !values.is_whole()) => Fit::Likely,
            None if values.is_coded() || values.least() < 0.0 => Fit::Weak,
            None => Fit::Possible,
            Some(Topic::Label | Topic::Component) => {
                when(!values.is_whole() || column.name.contains(char::is_numeric), Fit::Weak)
            }
            Some(Topic::Stress | Topic::Group) => when(!values.is_grouped() && !values.is_constant(), Fit::Weak),
            Some(Topic::Count) => when(values.least() >= FEWEST_CYCLES, Fit::Weak),
            Some(
                Topic::Rate
                | Topic::Reliability
                | Topic::Unreliability
                | Topic::Trials
                | Topic::Successes
                | Topic::Remark
                | Topic::Sd
                | Topic::Mode,
            ) => Fit::No,
            Some(_) => when(!values.is_coded(), Fit::Weak),
        }
    }

    fn state_fit(&self, column: &Column) -> Fit {
        let Column { heading, values, .. } = column;
        let is_flag = values.is_coded() || values.is_yes_or_no();
        let has_both = values.has_state(State::Failed) && values.has_state(State::Suspended);
        let is_outcome = [Topic::Failures, Topic::Suspensions, Topic::Survivors, Topic::Successes, Topic::State]
            .iter()
            .any(|&topic| heading.mentions(topic));
        match heading.topic {
            _ if column.is_dates() || values.is_units() && heading.says("unit units") => Fit::No,
            Some(Topic::Mode | Topic::Remark) => when(
                values.all_levels(|cell| states::meaning(cell).is_some()) && has_both && values.blanks == 0,
                Fit::Likely,
            ),
            Some(Topic::Component | Topic::Group | Topic::Stress | Topic::Label | Topic::Arrangement) => {
                when(values.kind == Kind::State && has_both, Fit::Likely)
            }
            Some(Topic::State) if values.kind == Kind::State || values.filled == 0 || is_flag => Fit::Named,
            Some(Topic::State) if values.is_number() && values.level_count() > MOST_STATES => Fit::No,
            // These words head test conditions and readings too.
            Some(Topic::State)
                if heading.says("condition result observed")
                    && !values.has_state(State::Failed)
                    && !values.has_state(State::Suspended) =>
            {
                Fit::Possible
            }
            Some(Topic::State) => when(
                values.level_count() <= MOST_STATES || values.any(|cell| states::meaning(cell).is_some()),
                Fit::Named,
            ),
            // Lone letters such as L, R and C are also sides and grades.
            _ if values.kind == Kind::State
                && (values.has_state(State::Failed)
                    || values.any(|cell| cell.len() > LONGEST_CODE)
                    || is_outcome
                    || !column.is_named) =>
            {
                Fit::Named
            }
            _ if is_outcome && is_flag && !heading.is_counting() => {
                let counts_several =
                    heading.says("failures events") && !values.holds_only(&[0.0, 1.0]) && values.is_number();
                when(!counts_several || self.options.failed.is_some(), Fit::Likely)
            }
            None if is_flag
                && (heading.says("type code")
                    || (!self.has_header && values.holds_only(&[0.0, 1.0]) && self.all.len() > 1)) =>
            {
                Fit::Likely
            }
            None => when(
                !column.is_label()
                    && (is_flag
                        || (1..=2).contains(&values.level_count())
                            && !(values.is_constant() && values.filled > 2 && values.kind == Kind::Text)),
                Fit::Possible,
            ),
            Some(_) => Fit::No,
        }
    }
}

/// "MTBF at 60% confidence" heads the figure, and "Confidence" also heads a grade from 1 to 5.
fn is_confidence(Column { heading, values, .. }: &Column) -> bool {
    let is_level = |&level: &f64| (0.0 < level && level < 1.0) || (50.0..100.0).contains(&level);
    heading.says(CONFIDENCE)
        && ![Topic::Rate, Topic::Mtbf].iter().any(|&topic| heading.mentions(topic))
        && !heading.says("reliability lower upper interval")
        && (values.suffix == Suffix::Percent || values.numbers.iter().any(is_level))
}

fn is_left_censored(column: &Column) -> bool {
    column.heading.says("left_censored leftcensored failed_before")
}

fn mode_fit(column: &Column) -> Fit {
    let Column { heading, values, .. } = column;
    match heading.topic {
        _ if column.is_dates() => when(heading.mentions(Topic::Failures) && values.blanks > 0, Fit::Likely),
        Some(Topic::Mode) => when(values.filled > 0, Fit::Named),
        Some(Topic::Failures) => when(
            matches!(values.kind, Kind::Text | Kind::State) && values.numbers.is_empty() && !values.is_yes_or_no(),
            Fit::Likely,
        ),
        _ => Fit::No,
    }
}

fn count_fit(column: &Column) -> Fit {
    let Column { heading, values, .. } = column;
    // Counts repeat, and are in no order. Unit numbers are neither.
    let is_like_numbers = values.is_distinct && values.filled > 2 && (values.least() > 1.0 || values.is_long_rise());
    let is_vague = heading.says("weight wt w amount")
        || ["no", "nr"].contains(&&*heading.stem)
        || (["number", "num"].contains(&&*heading.stem) && is_like_numbers)
        || (["number", "num", "n"].contains(&&*heading.stem) && values.is_counting());
    match heading.topic {
        _ if column.is_label() || column.is_dates() || !values.has_numbers() => Fit::No,
        Some(Topic::Count) if is_vague => when(values.is_whole(), Fit::Possible),
        Some(Topic::Count) => Fit::Named,
        Some(Topic::Label) if heading.says("id serial sn tag") => Fit::No,
        None | Some(Topic::Trials | Topic::Failures | Topic::Label) => {
            when(values.is_whole() && values.blanks == 0, Fit::Possible)
        }
        Some(_) => Fit::No,
    }
}

fn component_fit(column: &Column) -> Fit {
    let Column { heading, values, .. } = column;
    let is_text = matches!(values.kind, Kind::Text | Kind::State) && !values.is_units();
    match heading.topic {
        _ if values.filled == 0 => Fit::No,
        Some(Topic::Component) => when(!values.is_number() || values.is_whole() || values.is_distinct, Fit::Named),
        // "Unit" heads pump and valve as often as it heads serial numbers.
        Some(Topic::Label)
            if heading.says("unit device system") && is_text && values.is_distinct && !column.is_tags() =>
        {
            Fit::Named
        }
        None if is_text => Fit::Possible,
        Some(Topic::Remark) if is_text => when(heading.says("description desc"), Fit::Possible),
        Some(Topic::Label | Topic::Group | Topic::Stress | Topic::Mode | Topic::Date) => {
            when(!values.is_counting() || heading.is(&[Topic::Label, Topic::Group]), Fit::Weak)
        }
        None => when(values.is_whole() && values.is_distinct || column.is_dates(), Fit::Weak),
        Some(_) => when(is_text && values.numbers.is_empty() && values.is_distinct, Fit::Weak),
    }
}

/// The start and end of a unit's service, as dates or as a meter's readings.
fn service_fit(column: &Column, role: Role) -> Fit {
    let heading = &column.heading;
    let is_end = heading.mentions(Topic::To)
        || heading.says("removal removed replaced replacement retired out_of_service returned");
    let own = match () {
        () if heading.mentions(Topic::Failures) => Some((Role::Ended, Fit::Named)),
        () if heading.mentions(Topic::Installed) && !is_end => Some((Role::Installed, Fit::Named)),
        () if heading.mentions(Topic::LastSeen) && role != Role::Ended => Some((Role::LastSeen, Fit::Named)),
        () if is_end && role != Role::Installed => Some((role, Fit::Likely)),
        () if heading.mentions(Topic::From) => Some((Role::Installed, Fit::Likely)),
        () => None,
    };
    let is_empty_dates =
        column.values.filled == 0 && (heading.mentions(Topic::Date) || heading.mentions(Topic::Failures));
    let is_reading = column.values.is_number()
        && !heading.mentions(Topic::From)
        && (heading.mentions(Topic::Time) || column.values.is_calendar_years());
    match own {
        Some((own, fit)) => {
            when(own == role && (column.is_dates() || is_empty_dates || (is_reading && role != Role::LastSeen)), fit)
        }
        None => when(column.is_dates() && role != Role::LastSeen && !heading.mentions(Topic::LastSeen), Fit::Weak),
    }
}
