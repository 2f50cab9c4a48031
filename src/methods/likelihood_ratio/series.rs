//! A series of pass/fail and exposure tests, where one Lagrange multiplier δ fixes every component.
//! This is Madansky's bound for pass/fail data, and Saunders' for exponential lives.

use super::extreme::Extreme;
use crate::error::{Error, Result};
use crate::life::{hazard, unreliability};
use crate::methods::requirements::nothing_tested;
use crate::numeric::deviance::half_deviance;
use crate::numeric::roots;
use crate::study::Model;
use libm::{expm1, log1p};

/// Of the search for the Lagrange multiplier, on its stretched scale.
const FIRST_STEP: f64 = 0.25;

struct Term {
    component: usize,
    exponent: f64,
    failures: f64,
    /// Successes, or exposure in missions. δ times the exponent must stay below it.
    survival: f64,
    is_pass_fail: bool,
}

impl Term {
    fn limit(&self) -> f64 {
        self.survival / self.exponent
    }

    /// The component's cumulative hazard and half its deviance, at this δ.
    fn at(&self, multiplier: f64) -> (f64, f64) {
        let left = (self.survival - multiplier * self.exponent).max(0.0);
        if self.failures == 0.0 {
            (0.0, 0.0)
        } else if self.is_pass_fail {
            let scale = (self.failures + self.survival) / (self.failures + left);
            (
                log1p(self.failures / left),
                half_deviance(self.failures, self.failures * scale) + half_deviance(self.survival, left * scale),
            )
        } else {
            (self.failures / left, half_deviance(self.failures, self.failures * self.survival / left))
        }
    }
}

pub struct Series {
    terms: Vec<Term>,
    /// Turns δ from missions into the unit of time, as Saunders gives it.
    unit: f64,
}

impl Series {
    /// `None` if the study needs the general search.
    pub fn new(model: &Model) -> Option<Self> {
        let mut terms = Vec::new();
        for &(component, exponent) in model.structure.series()? {
            let evidence = &model.parts[component].evidence;
            let (failures, survival, is_pass_fail) = match (evidence.pass_fail(), evidence.exposure()) {
                (Some(test), _) => (test.failures, test.trials - test.failures, true),
                (_, Some(test)) => (test.failures, 1.0 / test.share_used(model.time), false),
                _ if evidence.is_known() => continue,
                _ => return None,
            };
            terms.push(Term { component, exponent, failures, survival, is_pass_fail });
        }
        let unit = if terms.iter().all(|term| term.is_pass_fail) { 1.0 } else { model.time };
        terms.iter().all(|term| term.survival > 0.0 && term.survival.is_finite()).then_some(Self { terms, unit })
    }

    pub fn extreme(&self, model: &Model, radius: f64) -> Result<Extreme> {
        let spent = |multiplier: f64| self.terms.iter().map(|term| term.at(multiplier).1).sum::<f64>();
        let budget = 0.5 * radius * radius;
        let weakest = self.terms.iter().min_by(|a, b| a.limit().total_cmp(&b.limit())).ok_or_else(nothing_tested)?;
        // A part without failures costs deviance in proportion to its hazard. Once δ reaches that price, it takes the rest.
        let rest =
            if radius > 0.0 && weakest.failures == 0.0 { (budget - spent(weakest.limit())).max(0.0) } else { 0.0 };
        let multiplier = if rest > 0.0 {
            weakest.limit()
        } else if self.terms.iter().all(|term| term.failures == 0.0) {
            0.0
        } else {
            let multiplier = |stretched: f64| -weakest.limit() * expm1(-stretched);
            let miss = |stretched: f64| (2.0 * spent(multiplier(stretched))).sqrt().copysign(stretched) - radius;
            multiplier(
                roots::increasing(miss, 0.0, FIRST_STEP)
                    .ok_or_else(|| Error::not_converged("the likelihood-ratio bound"))?,
            )
        };
        let mut components = model.estimates();
        self.terms.iter().for_each(|term| components[term.component] = unreliability(term.at(multiplier).0));
        components[weakest.component] = unreliability(hazard(components[weakest.component]) + rest / weakest.survival);
        Ok(Extreme {
            unreliability: model.program.unreliability(&components),
            components,
            multiplier: Some(multiplier * self.unit),
        })
    }
}
