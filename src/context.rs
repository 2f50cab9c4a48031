//! What a calculation is given beside its input: who hears its progress, what stops it, and how much work it may do.

use crate::error::{Error, Result};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The work that one simulation may do, in draws of one component. Counting work, and never time, keeps the digits the same on
/// every machine. The usual budget takes about twenty seconds, and few studies need a hundredth of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget(pub usize);

/// How much of the budget a piece of work is worth.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    /// The answer itself, at its hardest.
    Whole = 1,
    /// What stands beside the answer, such as a curve.
    Extra = 10,
    /// A step that even an easy study takes.
    Routine = 128,
}

impl Default for Budget {
    fn default() -> Self {
        Self(200_000_000)
    }
}

impl Budget {
    /// How many times something of this `cost` can be done.
    pub(crate) fn affords(self, effort: Effort, cost: usize) -> usize {
        self.0 / effort as usize / cost.max(1)
    }

    /// Whether the least that would give an answer is too much even to wait for.
    pub(crate) fn refuses(self, least: f64) -> bool {
        const LONGEST_WAIT: f64 = 15.0;
        least > LONGEST_WAIT * self.0 as f64
    }
}

/// Progress, cancelling and the budget of one call. A closure that takes the share done will serve as one.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// let study = relbound::read_study(r#"{ "system": "parallel(a, b)", "components": [
///     { "name": "a", "data": { "kind": "pass-fail", "trials": 50, "failures": 2 } },
///     { "name": "b", "data": { "kind": "pass-fail", "trials": 27, "failures": 1 } } ] }"#)?;
/// let stop = AtomicBool::new(false);
/// let context = relbound::Context::from(|share: f64| stop.store(share > 0.1, Ordering::Relaxed)).cancelled_by(&stop);
/// assert_eq!(relbound::analyze_with(&study, &Default::default(), context).unwrap_err().code, "cancelled");
/// # Ok::<(), relbound::Error>(())
/// ```
#[derive(Clone)]
pub struct Context<'a> {
    listener: Rc<dyn Fn(f64) + 'a>,
    flag: Option<&'a AtomicBool>,
    /// The shares of the whole call at which this part of it starts and ends.
    span: [f64; 2],
    pub(crate) budget: Budget,
}

impl<'a, F: FnMut(f64) + 'a> From<F> for Context<'a> {
    fn from(listener: F) -> Self {
        let state = RefCell::new((listener, f64::NEG_INFINITY));
        // A part may run several simulations over one span. Progress still only rises.
        let rising = move |share: f64| {
            let (listener, reached) = &mut *state.borrow_mut();
            if share > *reached {
                *reached = share;
                listener(share);
            }
        };
        Self { listener: Rc::new(rising), flag: None, span: [0.0, 1.0], budget: Budget::default() }
    }
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self::from(|_| ())
    }
}

impl<'a> Context<'a> {
    /// Once `flag` is set, from any thread, the call soon ends with the error `cancelled`.
    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self { flag: Some(flag), ..self }
    }

    /// Another budget gives other digits, within the simulation error that each result reports.
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    fn of_whole(&self, share: f64) -> f64 {
        self.span[0] + share.min(1.0) * (self.span[1] - self.span[0])
    }

    /// For the work between two shares of this. Work between equal shares reports nothing more.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        Self { span: [self.of_whole(from), self.of_whole(to)], ..self.clone() }
    }

    /// Gives the share done, and fails if the call is cancelled.
    pub(crate) fn report(&self, share: f64) -> Result<()> {
        if self.flag.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::new("cancelled", "", "The calculation was cancelled."));
        }
        (self.listener)(self.of_whole(share));
        Ok(())
    }

    /// Ends a call. A step that was cancelled may have passed for one that does not apply, so no such result gets out.
    pub(crate) fn finish<T>(&self, result: T) -> Result<T> {
        self.report(1.0).map(|()| result)
    }
}
