//! A vendor's figure at a stated confidence, taken as the test that would just show it.
//!
//! An MTBF m at confidence c with r failures is a timed exposure of m·χ²(c, 2r + 2)/2. A reliability is the number of
//! trials, not always whole, whose Clopper–Pearson bound it is.

use super::exposure::ExposureDesign;
use super::pass_fail::PassFailDesign;
use crate::check;
use crate::error::{Error, Result, Warning, rounded};
use crate::evidence::kind::{FromData, KindData, KindDesign, UNSEEN_FAILURES, rounded_time};
use crate::evidence::report::{EvidenceFigure, EvidenceReport};
use crate::evidence::sizing::PlannedEvidence;
use crate::evidence::{
    Evidence, Exposure, FailureCount, Known, Origin, Outcomes, PassFail, PlanningTerms, Reduced, Test, TrueLife,
};
use crate::life::{Stopped, unreliability};
use crate::numeric::random::Generator;
use crate::numeric::{quantile, roots, tails};
use crate::record::record;
use libm::{exp, log};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A bound that a vendor states: a least `mtbf`, a most `rate`, or a least `reliability` over one mission.
#[apply(record)]
#[non_exhaustive]
pub struct QuotedData {
    pub mtbf: Option<f64>,
    pub rate: Option<f64>,
    pub reliability: Option<f64>,
    /// One-sided, as the vendor states it.
    pub confidence: f64,
    /// In the vendor's test. If absent it is taken as 0, which alone is cautious from `confidence` up.
    pub failures: Option<f64>,
}

#[apply(record)]
#[non_exhaustive]
pub struct QuotedDesign {
    /// Quoted: the vendor's test runs for a total `time`, or for a number of `trials`.
    pub time: Option<f64>,
    pub trials: Option<f64>,
    /// Quoted: the confidence of the figure, if the vendor does not state its failures.
    pub quoted_at: Option<f64>,
}

struct Quote {
    /// Its confidence, if its failures are not stated.
    unstated_at: Option<f64>,
}

impl Origin for Quote {
    fn description(&self) -> &'static str {
        "a vendor's figure"
    }

    fn keeps_proof(&self) -> bool {
        self.unstated_at.is_none()
    }

    fn cautions(&self, _: &dyn Evidence, confidence: f64, is_joined: bool) -> Vec<Warning> {
        let risk = match self.unstated_at {
            Some(_) if is_joined => {
                "Beside other evidence that can make the bound far too good, since a part that never failed adds \
                                     nothing to the estimate. Ask the vendor, and enter the count even if it is 0."
                    .into()
            }
            Some(quoted) if confidence < quoted => format!(
                "Under its {}% confidence that can make the bound too good. Enter the vendor's failures, or raise the study's confidence.",
                rounded(100.0 * quoted, 6)
            ),
            _ => return Vec::new(),
        };
        vec![Warning::new(
            "quoted-failures",
            format!("The figure for {{}} is quoted with no count of failures, so none are assumed. {risk}"),
        )]
    }
}

/// The trials in which `failures` show just this reliability.
fn trials_for(reliability: f64, confidence: f64, failures: f64) -> Result<f64> {
    let passes = quantile::gamma(failures + 1.0, confidence)? / -log(reliability);
    if failures == 0.0 {
        return Ok(passes);
    }
    let odds = quantile::logit(confidence);
    let miss =
        |ln_passes| tails::beta(failures + 1.0, exp(ln_passes), 1.0 - reliability, reliability).log_odds() - odds;
    let ln_passes = roots::increasing(miss, log(passes), 1.0 / (failures + 1.0).sqrt());
    Ok(failures + exp(ln_passes.ok_or_else(|| Error::not_converged("the trials behind a quoted reliability"))?))
}

impl QuotedData {
    fn vendors_test(&self) -> Result<Rc<dyn Evidence>> {
        let confidence = check::confidence(Some(self.confidence), "confidence")?;
        let failures = check::count(self.failures.unwrap_or(0.0), "failures", 0.0)?;
        let exposure = |mtbf: f64| -> Result<Rc<dyn Evidence>> {
            let ln_total = log(mtbf) + log(quantile::gamma(failures + 1.0, confidence)?);
            Ok(Rc::new(Exposure::constant_rate(ln_total, failures, Stopped::Time)))
        };
        let remedy = "Give exactly one of `mtbf`, `rate` and `reliability`.";
        match (self.mtbf, self.rate, self.reliability) {
            (Some(mtbf), None, None) => exposure(check::positive(mtbf, "mtbf")?),
            (None, Some(rate), None) => exposure(1.0 / check::positive(rate, "rate")?),
            (None, None, Some(reliability)) => {
                let trials = trials_for(check::share(reliability, "reliability")?, confidence, failures)?;
                Ok(Rc::new(PassFail { trials, failures }))
            }
            (None, None, None) => Err(Error::new("missing-value", "mtbf", format!("No figure is given. {remedy}"))),
            (mtbf, ..) => {
                let field = if mtbf.is_some() { "mtbf" } else { "rate" };
                Err(Error::new("conflict", field, format!("More than one figure is given. {remedy}")))
            }
        }
    }
}

impl KindData for QuotedData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        let origin = Quote { unstated_at: self.failures.is_none().then_some(self.confidence) };
        Ok(Rc::new(Reduced { evidence: self.vendors_test()?, origin }))
    }

    fn report(&self, _: Option<f64>, _: f64) -> Result<EvidenceReport> {
        let test = self.vendors_test()?;
        let figures = [
            test.exposure().map(|test| EvidenceFigure::new("Time on test that it stands for", exp(test.ln_total))),
            test.pass_fail().map(|test| EvidenceFigure::new("Trials that it stands for", test.trials)),
            test.failures().map(|failures| EvidenceFigure::new("Failures in that test", failures)),
        ];
        Ok(EvidenceReport { figures: figures.into_iter().flatten().collect(), ..EvidenceReport::default() })
    }

    fn outcomes(&self) -> Outcomes {
        Outcomes { failures: self.failures.unwrap_or(0.0), suspensions: 0.0 }
    }
}

/// The vendor's test, of which the user is told only what `quoted_at` says.
struct VendorsTest {
    test: Rc<dyn Test>,
    quoted_at: Option<f64>,
}

impl VendorsTest {
    fn quoted(&self, seen: Rc<dyn Evidence>) -> Result<Rc<dyn Evidence>> {
        let figure = match (self.quoted_at, seen.exposure(), seen.pass_fail()) {
            (Some(confidence), Some(test), _) => {
                let rate = quantile::gamma(test.failures + 1.0, confidence)? / exp(test.ln_total);
                QuotedData { rate: Some(rate), confidence, ..QuotedData::default() }
            }
            (Some(confidence), _, Some(PassFail { trials, failures })) if failures < trials => {
                let reliability = quantile::beta(trials - failures, failures + 1.0, 1.0 - confidence)?;
                QuotedData { reliability: Some(reliability), confidence, ..QuotedData::default() }
            }
            _ => return Ok(Rc::new(Reduced { evidence: seen, origin: Quote { unstated_at: None } })),
        };
        figure.evidence(None)
    }
}

impl Test for VendorsTest {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        self.quoted(self.test.simulate(generator)?)
    }

    fn failure_count(&self) -> Option<FailureCount> {
        self.test.failure_count()
    }

    fn with_failures(&self, failures: f64) -> Option<Rc<dyn Evidence>> {
        self.quoted(self.test.with_failures(failures)?).ok()
    }
}

impl QuotedDesign {
    fn vendors_test(&self) -> Result<Box<dyn KindDesign>> {
        match (self.time, self.trials) {
            (time, None) => Ok(Box::new(ExposureDesign { time, ..ExposureDesign::default() })),
            (None, trials) => Ok(Box::new(PassFailDesign { trials })),
            _ => Err(Error::new("conflict", "trials", "The vendor's test has a `time` or `trials`. Give one.")),
        }
    }
}

/// More testing that adds to the data in hand, if that comes down to counts or to an exposure at a constant rate.
pub(super) fn more_of_the_same(terms: &PlanningTerms) -> Result<PlannedEvidence> {
    match &terms.in_hand {
        Some(evidence) if evidence.pass_fail().is_some() => PassFailDesign::default().planned(terms),
        Some(evidence) if evidence.exposure().is_some_and(|test| test.has_constant_rate()) => {
            ExposureDesign::default().planned(terms)
        }
        _ => PlannedEvidence::fixed(terms),
    }
}

impl KindDesign for QuotedDesign {
    fn test(&self, truth: Known, time: f64) -> Result<Rc<dyn Test>> {
        let quoted_at = self.quoted_at.map(|level| check::confidence(Some(level), "quotedAt")).transpose()?;
        Ok(Rc::new(VendorsTest { test: self.vendors_test()?.test(truth, time)?, quoted_at }))
    }

    fn true_life(&self, truth: Known, time: f64) -> Result<Option<TrueLife>> {
        self.vendors_test()?.true_life(truth, time)
    }

    fn planned(&self, terms: &PlanningTerms) -> Result<PlannedEvidence> {
        more_of_the_same(terms)
    }

    fn has_size(&self) -> bool {
        self.time.or(self.trials).is_some()
    }
}

impl FromData<QuotedData> for QuotedDesign {
    fn repeating(data: &QuotedData, fitted: &dyn Evidence, time: f64) -> Result<(Self, Known)> {
        let design = Self { quoted_at: data.failures.is_none().then_some(data.confidence), ..Self::default() };
        if let Some(test) = fitted.exposure() {
            let hazard = test.failures.max(UNSEEN_FAILURES) * test.share_used(time);
            let design = Self { time: Some(rounded_time(exp(test.ln_total))), ..design };
            return Ok((design, Known::of_hazard(hazard, unreliability(hazard), time)));
        }
        let test = fitted.pass_fail().ok_or_else(|| Error::not_converged("the vendor's test"))?;
        let trials = test.trials.round().clamp(1.0, crate::limits::COUNT);
        Ok((Self { trials: Some(trials), ..design }, Known::Unreliability(test.assumed_truth())))
    }
}
