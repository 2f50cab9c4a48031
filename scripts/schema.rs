//! Writes the TypeScript types and the JSON Schemas, from the Rust types, into the folder given.

use relbound::current::{OpenPsaOptions, Study, Table, TableOptions};
use relbound::*;
use std::collections::BTreeMap;
use std::path::PathBuf;
use ts_rs::{Config, TS, TypeVisitor};

/// Declarations by name, with everything that they refer to.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() && !self.1.contains_key(&T::ident(&self.0)) {
            self.1.insert(T::ident(&self.0), format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.0)));
            T::visit_dependencies(self);
        }
    }
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args().nth(1).ok_or("usage: schema FOLDER")?);
    let mut types = Declarations(Config::new(), BTreeMap::new());
    macro_rules! declare {
        ($($name:ident),*) => { $(types.visit::<$name>();)* };
    }
    declare!(Study, Design, Error, Outline, AnalyzeOptions, Analysis, CompareOptions, Comparison, SystemLifeOptions);
    declare!(SystemLife, LifeOptions, LifeReport, MaintainabilityOptions, Maintainability, CoverageOptions, Coverage);
    declare!(Block, DesignOptions, PlanOptions, Plan, NextOptions, NextTests, TableOptions, Table, OpenPsaOptions);
    std::fs::write(folder.join("types.ts"), types.1.into_values().collect::<Vec<_>>().join("\n"))?;
    for (name, schema) in [("study", schemars::schema_for!(Study)), ("design", schemars::schema_for!(Design))] {
        // `double` is not a format that JSON Schema defines, and strict validators refuse it.
        let text =
            serde_json::to_string(&schema)?.replace(",\"format\":\"double\"", "").replace("\"format\":\"double\",", "");
        std::fs::write(folder.join(format!("{name}.schema.json")), text)?;
    }
    Ok(())
}
