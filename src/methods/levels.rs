//! Any method on all of a study's evidence. Where the levels disagree, the tests of blocks alone cap its bound.

use super::likelihood_ratio::JointLikelihood;
use super::method::{Agreement, AllLevels, Bounds, Detail, Method, Run};
use crate::context::Budget;
use crate::error::{Result, Warning, rounded};
use crate::study::Model;

pub fn bounds<'a>(method: &Method, model: &'a Model, run: &Run<'a>) -> Result<Box<dyn Bounds + 'a>> {
    let Some(evidence) = AllLevels::of(model) else { return (method.fit)(model, run) };
    let both = (method.fit_levels)(evidence, run)?;
    if !both.agreements().iter().any(|agreement| agreement.is_conflict) {
        return Ok(both);
    }
    Ok(Box::new(InConflict { evidence, both, higher: (method.fit_levels)(evidence.higher_alone(), run)? }))
}

/// Each part's unreliability at its age, where the likelihood of all levels peaks. No estimate depends on a call's budget.
pub fn estimates(model: &Model) -> Result<Vec<f64>> {
    AllLevels::of(model).map_or_else(
        || Ok(model.estimates()),
        |evidence| Ok(JointLikelihood::new(evidence, Budget::default())?.estimates()),
    )
}

struct InConflict<'a> {
    evidence: AllLevels<'a>,
    both: Box<dyn Bounds + 'a>,
    higher: Box<dyn Bounds + 'a>,
}

impl<'a> InConflict<'a> {
    fn worse(&mut self, confidence: f64) -> Result<&mut Box<dyn Bounds + 'a>> {
        Ok(if self.higher.upper(confidence)? > self.both.upper(confidence)? {
            &mut self.higher
        } else {
            &mut self.both
        })
    }

    fn warning(&self, Agreement { assembly, p_value, is_worse, .. }: Agreement) -> Warning {
        let (tests, chance) =
            (self.evidence.tests, if p_value < 1e-4 { "under 0.0001".into() } else { rounded(p_value, 1) });
        let (title, counts) = (tests.hierarchy.assemblies[assembly].title(), tests.counts[assembly]);
        let (side, cause) = match is_worse {
            true => (
                "more",
                "Interfaces fail too: look for a cause that the parts' tests could not show, or that the structure leaves out.",
            ),
            false => (
                "fewer",
                "Check that its trials were whole missions, and that the parts were not tested harder or since improved.",
            ),
        };
        let message = format!(
            "The levels disagree: {title} failed in {} of {} trials, {side} than the evidence on its parts leads one to expect \
             (chance {chance}). So the bound is no higher than that from the higher tests alone. {cause}",
            counts.failures, counts.trials
        );
        Warning::new("levels-disagree", message)
    }
}

impl Bounds for InConflict<'_> {
    fn upper(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.higher.upper(confidence)?.max(self.both.upper(confidence)?))
    }

    fn lower(&mut self, confidence: f64) -> Result<f64> {
        Ok(self.higher.lower(confidence)?.min(self.both.lower(confidence)?))
    }

    fn draws(&self) -> usize {
        self.both.draws().max(self.higher.draws())
    }

    fn simulation_error(&mut self, confidence: f64) -> Result<f64> {
        self.worse(confidence)?.simulation_error(confidence)
    }

    fn details(&mut self, confidence: f64) -> Result<Vec<Detail>> {
        self.worse(confidence)?.details(confidence)
    }

    fn agreements(&self) -> Vec<Agreement> {
        self.both.agreements()
    }

    fn warnings(&mut self, confidence: f64) -> Result<Vec<Warning>> {
        let conflicts = self.agreements().into_iter().filter(|agreement| agreement.is_conflict);
        Ok([conflicts.map(|conflict| self.warning(conflict)).collect(), self.both.warnings(confidence)?].concat())
    }
}
