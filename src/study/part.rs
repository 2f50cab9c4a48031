//! One component of a checked study.

use crate::error::{Error, Result};
use crate::evidence::Evidence;
use crate::evidence::repair::Repair;
use crate::numeric::random::key_of;
use crate::structure::Structure;
use std::rc::Rc;

/// One component with its fitted evidence.
#[derive(Clone)]
pub struct Part {
    pub name: Rc<str>,
    /// Its place in the study, for error paths and results.
    pub index: usize,
    /// Names its random streams.
    pub key: u64,
    pub evidence: Rc<dyn Evidence>,
    pub repair: Option<Rc<Repair>>,
    /// The age at which its model's program takes its unreliability. That is the mission time, unless it waits or has phases.
    pub age: f64,
    /// The greatest age at which the system relies on its model: when it is last needed, or its `age` if spares take over.
    pub oldest: f64,
}

impl Part {
    pub fn new(name: &str, index: usize, evidence: Rc<dyn Evidence>) -> Self {
        Self { name: name.into(), index, key: key_of(name), evidence, repair: None, age: 0.0, oldest: 0.0 }
    }

    /// Its unreliability at its age.
    pub fn estimate(&self) -> f64 {
        self.evidence.estimate(self.age)
    }

    /// For [`check_demands`].
    pub fn abilities(&self) -> (&Self, bool, &str) {
        (self, self.evidence.depends_on_time(), self.evidence.description())
    }

    /// Places an error under one of this component's fields.
    pub fn error_under(&self, field: &'static str) -> impl Fn(Error) -> Error + '_ {
        move |error| error.under(field).in_component(self.index, &self.name)
    }
}

/// Whether each component's evidence can do what the structure asks of it.
///
/// `evidence` gives each component, whether its evidence has time in it, and that evidence in words.
pub fn check_demands<'a>(
    structure: &Structure,
    evidence: impl Iterator<Item = (&'a Part, bool, &'a str)>,
) -> Result<()> {
    for (demand, (part, has_time, description)) in structure.demands.iter().zip(evidence) {
        let refusal = |code, message: String| Err(part.error_under("data")(Error::new(code, "", message)));
        if demand.is_in_standby && !has_time {
            return refusal(
                "no-rate",
                format!(
                    "It has {description}, with no time in it, but a standby group needs to know when its units fail. Enter its \
                     operating time and failures, life data, or a known `rate`; or use parallel(…) if the units all run."
                ),
            );
        } else if demand.is_switch && has_time {
            return refusal(
                "timed-switch",
                format!(
                    "It has {description}, but a switch needs the chance that one switchover works. Enter a pass/fail test or a \
                     known reliability. If the switch also wears out, put that in series with the group, as another component."
                ),
            );
        }
    }
    Ok(())
}
