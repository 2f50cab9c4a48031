//! The list of methods, and finding one by its name.

use super::method::{Correction, Method};
use super::{
    bayes, bootstrap, buehler, coit, easterling, lannon, lieberman_ross, likelihood_ratio, lindstrom_madden, log_gamma,
    mann_grubbs, wald, woods_borsting, worst_cut,
};
use crate::error::{Error, Result, quote};
use crate::record::record;
use macro_rules_attribute::apply;

/// Everything that lists methods reads this. The first is the default.
pub static METHODS: &[&Method] = &[
    &worst_cut::METHOD,
    &likelihood_ratio::METHOD,
    &wald::METHOD,
    &woods_borsting::METHOD,
    &log_gamma::METHOD,
    &lieberman_ross::METHOD,
    &lannon::METHOD,
    &lindstrom_madden::METHOD,
    &easterling::METHOD,
    &coit::METHOD,
    &bayes::JEFFREYS,
    &bayes::UNIFORM,
    &bootstrap::METHOD,
    &buehler::METHOD,
    &mann_grubbs::METHOD,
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

pub fn info(method: &Method) -> MethodInfo {
    let Method { id, title, summary, source, is_credible, corrections, .. } = *method;
    let [id, title, summary, source] = [id, title, summary, source].map(String::from);
    MethodInfo { is_default: id == METHODS[0].id, id, title, summary, source, is_credible, corrections: corrections() }
}

/// Every reliability method, the default first.
pub fn methods() -> Vec<MethodInfo> {
    METHODS.iter().map(|&method| info(method)).collect()
}

pub fn find(id: Option<&str>) -> Result<&'static Method> {
    let Some(id) = id else { return Ok(METHODS[0]) };
    METHODS.iter().copied().find(|method| method.id == id).ok_or_else(|| {
        let known: Vec<&str> = METHODS.iter().map(|method| method.id).collect();
        Error::new(
            "unknown-method",
            "method",
            format!("There is no method {}. Use one of {}.", quote(id), known.join(", ")),
        )
    })
}
