//! The estimates and intervals that other programs give, beside ours. They are for comparison: no bound uses them.

mod ranks;

pub use ranks::{FitMethod, rank_regression};

use crate::evidence::{Evidence, drawn};
use crate::life::{Contour, Fit, FittedLife, LifeDistribution, hazard};
use crate::numeric::normal;
use crate::record::record;
use libm::{exp, log};
use macro_rules_attribute::apply;

/// The interval is absent where the data is too thin for one, or the value is known.
#[apply(record)]
pub struct Parameter {
    pub name: String,
    pub estimate: f64,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

/// One method's estimates, or its intervals.
#[apply(record)]
#[non_exhaustive]
pub struct NamedResult {
    /// A stable word for programs, such as `fisher-matrix`.
    pub method: String,
    pub name: String,
    /// What each program calls it; absent if it does not offer it.
    pub in_weibull_plus_plus: Option<String>,
    pub in_minitab: Option<String>,
    pub fit: Option<Fit>,
    /// The same ones for every method. Empty if there is a `reason`.
    pub parameters: Vec<Parameter>,
    /// Of a rank regression: ρ.
    pub correlation: Option<f64>,
    /// Why it has no result for this data.
    pub reason: Option<String>,
}

impl NamedResult {
    fn new(method: &str, name: &str, in_weibull_plus_plus: Option<&str>, in_minitab: Option<&str>) -> Self {
        let (in_weibull_plus_plus, in_minitab) = (in_weibull_plus_plus.map(Into::into), in_minitab.map(Into::into));
        Self { method: method.into(), name: name.into(), in_weibull_plus_plus, in_minitab, ..Self::default() }
    }
}

type OfLife = Box<dyn Fn(&LifeDistribution) -> f64>;

/// A quantity on the scale on which a Fisher-matrix interval is symmetric, and the way back from it.
struct Quantity {
    name: &'static str,
    scaled: OfLife,
    unscaled: Box<dyn Fn(f64) -> f64>,
}

impl Quantity {
    fn all(life: &FittedLife, time: Option<f64>) -> Vec<Self> {
        let (fit, mut all) = (life.distribution(), Vec::new());
        let mut add = |name, scaled: OfLife, unscaled| all.push(Self { name, scaled, unscaled });
        let [first, second] = fit.model.parameter_names();
        if life.known_shape.is_none() {
            add(second, Box::new(|life| log(life.natural()[1])), Box::new(exp) as Box<dyn Fn(f64) -> f64>);
        }
        match fit.has_scale_and_shape() {
            true => add(first, Box::new(|life| log(life.natural()[0])), Box::new(exp)),
            false => add(first, Box::new(|life| life.mu), Box::new(|mu| mu)),
        }
        add(
            "B10 life",
            Box::new(|life| life.position_at_hazard(hazard(0.1))),
            Box::new(move |position| fit.axis.time(position)),
        );
        if let Some(time) = time.filter(|&time| life.sample.point(time).is_some()) {
            let reliability = move |depth: f64| exp(fit.paper().ln_above(-depth));
            add("Reliability at mission", Box::new(move |life| -life.height_at(time)), Box::new(reliability));
        }
        all.retain(|quantity| quantity.value(&fit).is_finite());
        all
    }

    fn value(&self, life: &LifeDistribution) -> f64 {
        (self.unscaled)((self.scaled)(life))
    }

    /// `ends` are scaled.
    fn parameter(&self, life: &LifeDistribution, ends: Option<[f64; 2]>) -> Parameter {
        let [lower, upper] =
            [0, 1].map(|end| ends.map(|ends| (self.unscaled)(ends[end])).filter(|end| end.is_finite()));
        Parameter { name: self.name.into(), estimate: self.value(life), lower, upper }
    }
}

pub fn estimates(evidence: &dyn Evidence, life: &FittedLife, time: Option<f64>) -> Vec<NamedResult> {
    let quantities = Quantity::all(life, time);
    let filled = |result: NamedResult, life: LifeDistribution, fit: Fit| NamedResult {
        fit: Some(fit),
        parameters: quantities.iter().map(|quantity| quantity.parameter(&life, None)).collect(),
        ..result
    };
    let ranked = |method: FitMethod, result: NamedResult| match rank_regression(evidence, method) {
        Ok((life, correlation)) => filled(NamedResult { correlation, ..result }, life, life.parameters()),
        Err(error) => NamedResult { reason: Some(error.message), ..result },
    };
    let ours =
        NamedResult::new("maximum-likelihood", "Maximum likelihood (ours)", Some("MLE"), Some("Maximum Likelihood"));
    let in_minitab = Some("Least Squares (failure time(X) on rank(Y)), or LSXY");
    vec![
        filled(ours, life.distribution(), evidence.fit()),
        ranked(
            FitMethod::RankRegression,
            NamedResult::new("rank-regression", "Rank regression, X on Y", Some("RRX"), in_minitab),
        ),
        ranked(
            FitMethod::RankRegressionY,
            NamedResult::new("rank-regression-y", "Rank regression, Y on X", Some("RRY"), None),
        ),
    ]
}

/// Two-sided, about the maximum-likelihood fit. `drawn` are the default method's draws.
pub fn intervals(
    life: &FittedLife,
    drawn: &[Vec<LifeDistribution>],
    time: Option<f64>,
    confidence: f64,
) -> Vec<NamedResult> {
    let (quantities, fit, score) =
        (Quantity::all(life, time), life.distribution(), normal::quantile(0.5 + 0.5 * confidence));
    let filled = |result: NamedResult, reason: &str, ends: &dyn Fn(&OfLife) -> Option<[f64; 2]>| {
        let each = quantities.iter().map(|quantity| Some(quantity.parameter(&fit, Some(ends(&quantity.scaled)?))));
        match each.collect() {
            Some(parameters) => NamedResult { parameters, ..result },
            None => NamedResult { reason: Some(reason.into()), ..result },
        }
    };
    let fisher = |scaled: &OfLife| {
        let [[variance]] = life.covariance_of(|life| [scaled(life)]).ok()?;
        Some([-score, score].map(|score| scaled(&fit) + score * variance.sqrt()))
    };
    let contour = Contour::new(life, score);
    vec![
        filled(NamedResult::new("default", "Conditional (ours)", None, None), "The failures are too few.", &|scaled| {
            drawn::interval(drawn, confidence, scaled)
        }),
        filled(
            NamedResult::new("fisher-matrix", "Fisher matrix", Some("Fisher Matrix (FM)"), Some("Normal CI")),
            "The likelihood is too flat at its peak to give a covariance.",
            &fisher,
        ),
        filled(
            NamedResult::new("likelihood-ratio", "Likelihood ratio", Some("Likelihood Ratio (LRB)"), None),
            "The likelihood does not fall far enough on every side to close the intervals.",
            &|scaled| contour.as_ref()?.range_of(scaled),
        ),
    ]
}
