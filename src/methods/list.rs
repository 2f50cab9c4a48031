//! The list of methods, and finding one by its name.

use super::method::{About, Correction, Method};
use super::{
    bayes, bootstrap, buehler, coit, easterling, lannon, lieberman_ross, likelihood_ratio, lindstrom_madden, log_gamma,
    mann_grubbs, wald, woods_borsting, worst_cut,
};
use crate::error::{Error, Result, quote};
use crate::record::record;
use macro_rules_attribute::apply;

/// Everything that lists methods reads this. The first is the default.
pub static METHODS: &[&dyn Method] = &[
    &worst_cut::WorstCut,
    &likelihood_ratio::LikelihoodRatio,
    &wald::Wald,
    &woods_borsting::WoodsBorsting,
    &log_gamma::LogGamma,
    &lieberman_ross::LiebermanRoss,
    &lannon::Lannon,
    &lindstrom_madden::LindstromMadden,
    &easterling::Easterling,
    &coit::Coit,
    &bayes::Bayes::Jeffreys,
    &bayes::Bayes::Uniform,
    &bootstrap::Bootstrap,
    &buehler::Buehler,
    &mann_grubbs::MannGrubbs,
];

/// A method as the user sees it.
#[apply(record)]
pub struct MethodInfo {
    pub id: String,
    pub title: String,
    pub summary: String,
    pub source: String,
    pub is_default: bool,
    pub is_credible: bool,
    pub corrections: Vec<Correction>,
}

pub fn info(method: &dyn Method) -> MethodInfo {
    let About { title, summary, source } = method.about();
    let (is_default, is_credible) = (method.id() == METHODS[0].id(), method.is_credible());
    MethodInfo {
        id: method.id().into(),
        title: title.into(),
        summary: summary.into(),
        source: source.into(),
        is_default,
        is_credible,
        corrections: method.corrections(),
    }
}

/// Every reliability method, the default first.
pub fn methods() -> Vec<MethodInfo> {
    METHODS.iter().map(|&method| info(method)).collect()
}

pub fn find(id: Option<&str>) -> Result<&'static dyn Method> {
    let Some(id) = id else { return Ok(METHODS[0]) };
    METHODS.iter().copied().find(|method| method.id() == id).ok_or_else(|| {
        let known: Vec<&str> = METHODS.iter().map(|method| method.id()).collect();
        Error::new(
            "unknown-method",
            "method",
            format!("There is no method {}. Use one of {}.", quote(id), known.join(", ")),
        )
    })
}
