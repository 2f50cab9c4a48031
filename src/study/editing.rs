//! An edit to a study's structure, which is refused if the study would then have no answer.

use super::block_tests::{check_held, hierarchy_of};
use super::model::check_names;
use super::part::{Part, check_demands};
use crate::error::{Error, Result, quote};
use crate::kinds::no_data;
use crate::record::record;
use crate::structure::Structure;
use crate::structure::editing::{Edit, Edited, apply as apply_edit};
use macro_rules_attribute::apply;

/// What an edit needs to know of a study. The data itself may be half entered, so it is not asked for.
#[apply(record)]
#[non_exhaustive]
pub struct Sketch {
    pub system: String,
    /// With any that the edit brings in.
    pub components: Vec<SketchedComponent>,
    /// The named block of each test, and "" for a test of the whole system.
    pub tests: Option<Vec<String>>,
}

#[apply(record)]
#[non_exhaustive]
pub struct SketchedComponent {
    pub name: String,
    /// Whether its data has time in it. Absent while it has no data, which may then be of any kind.
    pub has_time: Option<bool>,
    /// Whether it is to be known only by the tests of blocks that hold it.
    pub is_untested: Option<bool>,
}

impl Sketch {
    fn names(&self) -> Vec<&str> {
        self.components.iter().map(|component| &*component.name).collect()
    }

    /// All that a study's model checks of its structure.
    fn check(&self, system: &str) -> Result<()> {
        let (names, no_evidence) = (self.names(), no_data().of_kind().evidence(None)?);
        check_names(&names)?;
        let structure = Structure::new(Some(system), &names)?;
        let blocks: Vec<Option<&str>> =
            self.tests.iter().flatten().map(|of| Some(&**of).filter(|of| !of.is_empty())).collect();
        let parts: Vec<Part> =
            names.iter().zip(0..).map(|(name, index)| Part::new(name, index, no_evidence.clone())).collect();
        let sketched = || parts.iter().zip(&self.components);
        let hierarchy = hierarchy_of(Some(system), &names, &blocks)?;
        check_held(
            &structure,
            hierarchy.as_deref(),
            sketched().map(|(part, own)| (part, own.is_untested == Some(true))),
        )?;
        let has_time =
            |part: &Part, own: &SketchedComponent| own.has_time.unwrap_or(structure.demands[part.index].is_in_standby);
        check_demands(&structure, sketched().map(|(part, own)| (part, has_time(part, own), "")))
    }

    /// The model's remedies are for someone who writes the text.
    fn refusal(&self, error: Error, edit: &Edit) -> Error {
        let place = |list: &str| error.path.strip_prefix(list)?.split(']').next()?.parse::<usize>().ok();
        let component = place("components[").map(|place| quote(&self.components[place].name)).unwrap_or_default();
        let block = place("tests[").and_then(|place| self.tests.as_ref()?.get(place)).map(|name| quote(name));
        let message = match (&*error.code, block) {
            ("unknown-name" | "conflict", Some(block)) => {
                format!("The block {block} has a test, which needs that block. Remove its test first.")
            }
            ("no-rate", _) => format!(
                "A standby group needs to know when its units fail, and the data of {component} has no time in it. Give it \
                 running hours, lives or a rate first."
            ),
            ("timed-switch", _) => format!(
                "A switch needs the chance that one switchover works, and the data of {component} has time in it. Choose another."
            ),
            ("missing-value", _) => format!(
                "{component} has no test of its own, so it must stay in a tested block. Give it data first, or remove its row."
            ),
            ("shared-standby", _) => {
                "The units and the switch of a standby group can stand nowhere else, in this phase or \
                                      another. Choose Make separate for them first, or add another unit."
                    .into()
            }
            ("shared-exponent", _) => {
                "A unit or block with an exponent cannot be shared in that way. Choose Make separate first.".into()
            }
            ("common-cause", _) if !matches!(edit, Edit::CommonCause { .. }) => {
                let cause = error.message.split_inclusive(". ").next().unwrap_or_default();
                format!("{cause}Change the group under Common cause… first: one beta factor suits any number of units.")
            }
            ("common-cause", _) => error.message.replace("common(…)", "the group"),
            _ => error.message,
        };
        Error::new("refused", "", message)
    }
}

/// Makes an edit, and gives the new text. Every unit that the edit does not touch stays the unit that it was.
///
/// ```
/// use relbound::{Edit, Joint, edit_structure};
///
/// let sketch = relbound::from_json(r#"{ "system": "phases(1: pump, 9: pump)", "components": [{ "name": "pump" }] }"#)?;
/// let edited = edit_structure(&sketch, &Edit::Add { at: vec![1], joint: Joint::Parallel, name: "pump".into() })?;
/// assert_eq!(edited.system, "phases(1: 1*pump, 9: parallel(1*pump, 1*pump))");
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn edit_structure(sketch: &Sketch, edit: &Edit) -> Result<Edited> {
    let edited = apply_edit(&sketch.system, &sketch.names(), edit)?;
    if matches!(edit, Edit::Rename { .. }) {
        return Ok(edited);
    }
    // A study that has no answer yet must be free to get there in several steps.
    match sketch.check(&edited.system) {
        Err(error) if sketch.check(&sketch.system).is_ok() => Err(sketch.refusal(error, edit)),
        _ => Ok(edited),
    }
}
