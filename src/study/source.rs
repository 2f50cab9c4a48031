//! Where a study's data came from, and what was left out on the way.

use crate::error::{Warning, quote};
use crate::record::record;
use crate::unit::Unit;
use macro_rules_attribute::apply;

/// One imported table or fault tree.
#[apply(record)]
#[non_exhaustive]
pub struct Source {
    /// The file's name.
    pub name: String,
    pub sheet: Option<String>,
    /// The components whose evidence it gave.
    pub components: Option<Vec<String>>,
    /// The components whose repair data it gave.
    pub repairs: Option<Vec<String>>,
    /// The unit of its times, if it stated one.
    pub unit: Option<String>,
    /// How it was read.
    pub notes: Option<Vec<String>>,
    /// What was left out, pooled or assumed. Each is a warning on every result.
    pub caveats: Option<Vec<String>>,
}

/// Each source's caveats, and a warning where its unit is not the mission's.
pub fn warnings(sources: &[Source], mission_unit: Option<&str>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for source in sources {
        let name = quote(&source.name);
        if let (Some(own), Some(study)) = (source.unit.as_deref(), mission_unit)
            && !Unit::are_same(own, study)
        {
            let message = format!(
                "The times from {name} are in {own}, and the mission is in {study}. Nothing is converted: give the mission in {own}, or import the file again in {study}."
            );
            warnings.push(Warning::new("units-differ", message));
        }
        let caveats = source.caveats.iter().flatten();
        warnings.extend(caveats.map(|caveat| Warning::new("import-caveat", format!("In {name}: {caveat}"))));
    }
    warnings
}
