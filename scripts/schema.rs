//! Writes the TypeScript types and the JSON Schemas, from the Rust types, into `schema/`.
//! With `--check` it writes nothing, and fails if a file there is out of date.

use relbound::*;
use std::collections::BTreeMap;
use std::path::Path;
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

type Outcome = std::result::Result<(), Box<dyn std::error::Error>>;

fn keep(name: &str, text: &str) -> Outcome {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("schema").join(name);
    if !std::env::args().any(|argument| argument == "--check") {
        std::fs::write(path, text)?;
    } else if std::fs::read_to_string(path)?.replace("\r\n", "\n") != text {
        return Err(format!("schema/{name} is out of date. Run: npm run schema").into());
    }
    Ok(())
}

fn main() -> Outcome {
    let mut types = Declarations(Config::new(), BTreeMap::new());
    macro_rules! declare {
        ($($name:ident),*) => { $(types.visit::<$name>();)* };
    }
    declare!(Study, Design, Error, Outline, AnalyzeOptions, Analysis, CompareOptions, Comparison, SystemLifeOptions);
    declare!(SystemLife, LifeOptions, LifeReport, MaintainabilityOptions, Maintainability, CoverageOptions, Coverage);
    declare!(Block, DesignOptions, PlanOptions, Plan, NextOptions, NextTests, TableOptions, Table, OpenPsaOptions);
    declare!(MeanLifeOptions, MeanLife, Typed, TypedOptions, Reading, BetaOptions, BetaSweep);
    declare!(EvidenceOptions, EvidenceReport, SamplesOptions, GroupComparison, Modes, Diagram, Sketch, Edit, Edited);
    let version =
        format!("/** The format in which studies are written. */\nexport const FORMAT_VERSION = {FORMAT_VERSION};\n");
    keep("types.ts", &types.1.into_values().chain([version]).collect::<Vec<_>>().join("\n"))?;
    for (name, schema) in [("study", schemars::schema_for!(Study)), ("design", schemars::schema_for!(Design))] {
        // JSON Schema defines no formats for numbers, and strict validators refuse them.
        let mut text = serde_json::to_string(&schema)?;
        for format in ["double", "uint32"].map(|name| format!("\"format\":\"{name}\"")) {
            text = text.replace(&format!(",{format}"), "").replace(&format!("{format},"), "");
        }
        keep(&format!("{name}.schema.json"), &text)?;
    }
    Ok(())
}
