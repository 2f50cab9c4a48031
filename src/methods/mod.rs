//! The methods that bound a system's reliability: one file each, in one list.

mod bayes;
mod bootstrap;
mod buehler;
mod closed_form;
mod coit;
mod easterling;
mod lannon;
mod levels;
mod lieberman_ross;
mod likelihood_ratio;
mod lindstrom_madden;
mod list;
mod log_gamma;
mod mann_grubbs;
mod method;
mod requirements;
pub mod shortlist;
mod simulated;
mod wald;
mod woods_borsting;
pub mod worst_cut;

pub use levels::{bounds, estimates};
pub use list::{METHODS, MethodInfo, find, info, methods};
pub use method::{Agreement, AllLevels, Bounds, Correction, Detail, Method, Run};
