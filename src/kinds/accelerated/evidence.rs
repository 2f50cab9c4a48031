//! The groups as one piece of evidence at use conditions.

use super::stress::{Relation, StressScale};
use crate::error::{Error, Result, Warning, quote, rounded};
use crate::evidence::{Evidence, Origin, Reduced, Test};
use crate::kinds::life::{fitted, of_fit};
use crate::life::{
    CensoringPlan, Fit, FittedLife, Level, LifeDistribution, LifeModel, RatioTest, SIGNIFICANT, Sample, Stopped,
    common_shape_test, relation_test, sample_at_use,
};
use crate::numeric::random::Generator;
use std::rc::Rc;

pub fn checked_model(model: LifeModel) -> Result<LifeModel> {
    let message = "An accelerated test takes the Weibull, lognormal or exponential model. Choose one of those.";
    let is_offered = matches!(model, LifeModel::Weibull | LifeModel::Lognormal | LifeModel::Exponential);
    if is_offered { Ok(model) } else { Err(Error::new("conflict", "model", message)) }
}

/// The log of the acceleration factor at these covariates.
pub fn ln_factor(coefficients: impl IntoIterator<Item = f64>, covariates: &[f64]) -> Result<f64> {
    let ln_factor = -coefficients.into_iter().zip(covariates).map(|(b, x)| b * x).sum::<f64>();
    let message =
        "The acceleration factor is beyond 1e40. Check the coefficient, the levels of stress and their units.";
    if crate::limits::ACCELERATION_FACTORS.contains(&libm::exp(ln_factor)) {
        Ok(ln_factor)
    } else {
        Err(Error::new("out-of-range", "stresses", message))
    }
}

#[derive(Clone)]
pub struct Acceleration {
    pub scales: Rc<[StressScale]>,
    /// Each group's covariates, and its lives.
    pub groups: Vec<(Vec<f64>, Rc<Sample>)>,
    pub known_shape: Option<f64>,
    stopped: Stopped,
}

impl Acceleration {
    pub fn new(
        scales: Rc<[StressScale]>,
        groups: Vec<(Vec<f64>, Rc<Sample>)>,
        known_shape: Option<f64>,
        stopped: Option<Stopped>,
    ) -> Result<Self> {
        let total = |count: fn(&Sample) -> f64| groups.iter().map(|(_, sample)| count(sample)).sum();
        let stopped = Stopped::of(stopped, total(|sample| sample.failures), total(|sample| sample.units))?;
        Ok(Self { known_shape: groups[0].1.model.fixed_shape(known_shape), scales, groups, stopped })
    }

    /// The places of the stresses whose coefficients are fitted.
    pub fn fitted_stresses(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.scales.len()).filter(|&stress| self.scales[stress].stress.coefficient.is_none())
    }

    /// These covariates as the regression takes them, and the log of the acceleration that is known.
    pub fn split(&self, covariates: &[f64]) -> Result<([f64; 2], f64)> {
        let mut fitted = self.fitted_stresses().map(|stress| covariates[stress]);
        let known = self.scales.iter().map(|scale| scale.stress.coefficient.unwrap_or(0.0));
        Ok(([0, 1].map(|_| fitted.next().unwrap_or(0.0)), ln_factor(known, covariates)?))
    }

    /// The life at use conditions, as if it had been tested there.
    pub fn at_use(&self) -> Result<Rc<dyn Evidence>> {
        let level = |(covariates, sample): &(Vec<f64>, Rc<Sample>)| {
            self.split(covariates).map(|(covariates, offset)| Level { sample: sample.clone(), covariates, offset })
        };
        let levels: Vec<Level> = self.groups.iter().map(level).collect::<Result<_>>()?;
        let fit = || match self.fitted_stresses().count() {
            0 => fitted(sample_at_use(&levels)?, self.known_shape, Some(self.stopped)),
            slopes => {
                Ok(of_fit(FittedLife::of_levels(levels, slopes, self.known_shape, self.stopped)?.check_finite()?))
            }
        };
        let at_use = fit().map_err(|error| Error { path: "groups".into(), ..error })?;
        self.ln_factors(&*at_use).map(|_| at_use)
    }

    pub fn evidence(self) -> Result<Rc<dyn Evidence>> {
        Ok(Rc::new(Reduced { evidence: self.at_use()?, origin: self }))
    }

    pub fn coefficients(&self, at_use: &dyn Evidence) -> Vec<f64> {
        let life = (at_use.slopes() > 0).then(|| at_use.fitted_life()).flatten();
        let mut fitted = life.iter().flat_map(|life| &life.regression).flat_map(|regression| regression.coefficients);
        self.scales.iter().filter_map(|scale| scale.stress.coefficient.or_else(|| fitted.next())).collect()
    }

    /// Of each group's acceleration factor.
    pub fn ln_factors(&self, at_use: &dyn Evidence) -> Result<Vec<f64>> {
        let coefficients = self.coefficients(at_use);
        self.groups.iter().map(|(covariates, _)| ln_factor(coefficients.iter().copied(), covariates)).collect()
    }

    fn samples(&self) -> Vec<&Rc<Sample>> {
        self.groups.iter().map(|(_, sample)| sample).collect()
    }

    pub fn shape_test(&self) -> Option<RatioTest> {
        self.known_shape.is_none().then(|| common_shape_test(&self.samples()))?
    }

    pub fn relation_test(&self, at_use: &dyn Evidence) -> Option<RatioTest> {
        relation_test(&self.samples(), self.known_shape, at_use.slopes(), self.fit(at_use).log_likelihood?)
    }

    pub fn plans(&self) -> impl Iterator<Item = CensoringPlan> + '_ {
        self.groups.iter().map(|(_, sample)| CensoringPlan::behind(sample, self.stopped))
    }

    fn stress_cautions(&self, at_use: &dyn Evidence) -> Vec<Warning> {
        let of_stress = |(scale, coefficient): (&StressScale, f64)| {
            let name = quote(scale.name());
            let reversed = (scale.direction() * coefficient > 0.0).then(|| {
                let remedy = match (scale.stress.coefficient, scale.stress.relation) {
                    (Some(_), Relation::Arrhenius) => "An activation energy is positive.",
                    (Some(_), _) => {
                        "The coefficient of a stress that shortens life is negative: −3 for an inverse cube."
                    }
                    (None, _) => "Check the levels, and that this stress drives the failures.",
                };
                Warning::new(
                    "stress-lengthens-life",
                    format!("In the accelerated test of {{}}, life grows with {name}. {remedy}"),
                )
            });
            let unit = scale.may_be_kelvin().then(|| {
                let level = scale.level_text(scale.stress.in_use);
                let message = format!("The test of {{}} states no unit for {name}, so use is at {level}. If that is kelvin, set the `unit`.");
                Warning::new("temperature-unit", message)
            });
            reversed.into_iter().chain(unit)
        };
        self.scales.iter().zip(self.coefficients(at_use)).flat_map(of_stress).collect()
    }
}

impl Origin for Acceleration {
    fn description(&self) -> &'static str {
        "an accelerated test"
    }

    fn keeps_proof(&self) -> bool {
        true
    }

    /// The likelihood is of the times as they were seen, and not as they would have been in use.
    fn fit(&self, at_use: &dyn Evidence) -> Fit {
        let (fit, factors) = (at_use.fit(), self.ln_factors(at_use).unwrap_or_default());
        let change: f64 =
            self.samples().iter().zip(factors).map(|(sample, ln_factor)| sample.exact_failures * ln_factor).sum();
        Fit {
            log_likelihood: fit.log_likelihood.map(|scaled| scaled + change),
            coefficients: Some(self.coefficients(at_use)),
            ..fit
        }
    }

    fn cautions(&self, at_use: &dyn Evidence, _: f64, _: bool) -> Vec<Warning> {
        let failed = |test: Option<RatioTest>| {
            test.filter(|test| test.p_value < SIGNIFICANT).map(|test| rounded(test.p_value, 2))
        };
        let shapes = failed(self.shape_test()).map(|p_value| {
            let message = format!(
                "The levels of stress of {{}} do not have one shape (p = {p_value}), as the model needs. Another failure mechanism may act at \
                 some. Look at the plot by level, and leave out any level that does not represent service."
            );
            Warning::new("shapes-differ", message)
        });
        let relation = failed(self.relation_test(at_use)).map(|p_value| {
            let message = format!(
                "The lives of {{}} do not follow the relation to stress (p = {p_value}). Look at the plot of life against stress. Check any known \
                 coefficient, try another relation, or leave out the highest level."
            );
            Warning::new("relation-misfit", message)
        });
        shapes.into_iter().chain(relation).chain(self.stress_cautions(at_use)).collect()
    }

    fn repetition(&self, at_use: &dyn Evidence) -> Rc<dyn Test> {
        let truth = at_use.lifetime().filter(|_| at_use.failures() > Some(0.0)).map(|lifetime| lifetime.distribution());
        let (Some(truth), Ok(factors)) = (truth, self.ln_factors(at_use)) else { return at_use.repetition() };
        let group = |(((covariates, _), ln_factor), plan): ((&(Vec<f64>, _), f64), _)| PlannedGroup {
            covariates: covariates.clone(),
            truth: truth.lengthened(-ln_factor),
            plan,
        };
        let groups = self.groups.iter().zip(factors).zip(self.plans()).map(group).collect();
        Rc::new(AcceleratedTest { scales: self.scales.clone(), groups, known_shape: self.known_shape })
    }
}

pub struct PlannedGroup {
    pub covariates: Vec<f64>,
    pub truth: LifeDistribution,
    pub plan: CensoringPlan,
}

pub struct AcceleratedTest {
    pub scales: Rc<[StressScale]>,
    pub groups: Vec<PlannedGroup>,
    pub known_shape: Option<f64>,
}

impl Test for AcceleratedTest {
    fn simulate(&self, generator: &mut Generator) -> Result<Rc<dyn Evidence>> {
        let (mut groups, mut stopped) = (Vec::new(), Stopped::Failure);
        for PlannedGroup { covariates, truth, plan } in &self.groups {
            let (rows, own) = plan.simulate(truth, generator);
            let sample = Sample::new(rows, truth.model, truth.axis)?;
            if Stopped::of(own, sample.failures, sample.units)? == Stopped::Time {
                stopped = Stopped::Time;
            }
            groups.push((covariates.clone(), Rc::new(sample)));
        }
        Acceleration::new(self.scales.clone(), groups, self.known_shape, Some(stopped))?.evidence()
    }

    fn cost(&self) -> f64 {
        self.groups.iter().map(|group| group.plan.cost(&group.truth)).sum()
    }
}
