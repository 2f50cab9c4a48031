//! A fault tree in the Open-PSA Model Exchange Format becomes a study. Every element and attribute that its top gate
//! depends on is honoured, harmless, or refused by name.

mod common_cause;
mod events;
mod expression;
mod gates;
mod model;
mod quantity;
mod xml;

pub use xml::{CAVEAT, MISSION_TIME, OWN_NAME, TIME_UNIT};

use super::fault_tree::{known_chance, with_caveats};
use super::options::{Setting, one_of, unknown_value};
use super::question::{ask, counted, question};
use crate::check;
use crate::error::{Error, FULL_DIGITS, Result, list, quote, significant};
use crate::kinds::{Data, KnownData};
use crate::numeric::rounding::SUM_ROUNDING;
use crate::record::record;
use crate::structure::{Structure, written};
use crate::study::{Component, Mission, Study, check_names};
use events::Events;
use expression::Dialect;
use gates::Tree;
use macro_rules_attribute::apply;
use model::{Model, Phase, Sort};
use quantity::HOURS_A_YEAR;
use std::collections::{BTreeMap, HashSet};

/// The value of `phase` for the average over the phases.
const WEIGHTED: &str = "weighted";

#[apply(record)]
#[non_exhaustive]
pub struct OpenPsaOptions {
    /// The gate whose failure is the system's, where there are several.
    pub top: Option<String>,
    /// One phase by name, or "weighted" for their average by time.
    pub phase: Option<String>,
    /// In hours; a year if absent. It is needed for events that change with time other than at a constant rate.
    pub mission_time: Option<Setting>,
    /// What the second number of a histogram's bin is: "weights" or "values".
    pub histogram: Option<String>,
    /// What a lognormal's two numbers are, where they could be either: its "mean" and error factor, or of its "logarithm".
    pub lognormal: Option<String>,
    /// The unit of a time or rate that declares none, beside one that is in years: "hours" or "years".
    pub undeclared_unit: Option<String>,
}

/// The phases to read. None stands for a model that has none.
fn phases<'a>(model: &'a Model<'a>, chosen: Option<&str>, is_timed: bool) -> Result<Vec<Option<&'a Phase<'a>>>> {
    let all = &model.phases;
    // An average needs one set of components, with the same meaning in every phase.
    let keeps_parameters = all
        .iter()
        .flat_map(|phase| phase.changes.keys())
        .all(|&place| model.definitions[place].sort != Sort::Parameter);
    let is_whole = (all.iter().map(|phase| phase.fraction).sum::<f64>() - 1.0).abs() < SUM_ROUNDING
        && all.iter().all(|phase| phase.alignment == 0);
    let has_average = all.len() > 1 && is_whole && keeps_parameters && !is_timed;
    match (chosen, all.iter().find(|phase| Some(&*phase.name) == chosen), &all[..]) {
        (None, _, []) => Ok(vec![None]),
        (_, Some(phase), _) | (None, _, [phase]) => Ok(vec![Some(phase)]),
        (Some(WEIGHTED), ..) if has_average => Ok(all.iter().map(Some).collect()),
        (Some(other), _, []) => Err(Error::new(
            "unknown-value",
            "phase",
            format!("`phase` is {}, but the file has no phases. Remove it.", quote(other)),
        )),
        (Some(other), ..) => {
            Err(unknown_value("phase", other, &format!("one of {}", list(all.iter().map(|phase| &*phase.name)))))
        }
        (None, ..) => {
            let each = all.iter().map(|phase| {
                (
                    phase.name.clone(),
                    format!("{} ({}% of the time)", phase.name, significant(100.0 * phase.fraction, 6)),
                )
            });
            let choices = each.chain(has_average.then(|| (WEIGHTED.into(), "Their average, weighted by time".into())));
            Err(ask(question("phase", "The model has several phases. Which should be read?", choices)))
        }
    }
}

/// The study's parts, as the phases are added to it.
#[derive(Default)]
struct Parts {
    blocks: String,
    components: Vec<Component>,
    names: HashSet<String>,
    deviates: Vec<String>,
    held: Vec<String>,
    hourly: Vec<String>,
    scaled: Vec<String>,
}

impl Parts {
    fn add<'a>(&mut self, model: &Model<'a>, tree: &Tree, mut events: Events<'a>) -> Result<()> {
        // A group's members count even where the top gate does not depend on them.
        let mut totals: BTreeMap<usize, f64> = tree.events.iter().map(|&place| (place, 1.0)).collect();
        for group in model.groups.iter().filter(|group| group.members.iter().any(|member| tree.events.contains(member)))
        {
            let statement = common_cause::statement(model, group, events.evaluator())?;
            totals.extend(group.members.iter().map(|&member| (member, statement.total)));
            if !self.names.contains(&tree.name(group.members[0])) {
                self.blocks += &statement.text;
                self.scaled
                    .extend(group.members.iter().filter(|_| statement.total != 1.0).map(|&member| tree.name(member)));
            }
        }
        for (&gate, block) in &tree.blocks {
            self.blocks += &format!("{} = {block};\n", written(&tree.name(gate)));
        }
        for (place, total, name) in totals.into_iter().map(|(place, total)| (place, total, tree.name(place))) {
            if self.names.insert(name.clone()) {
                let event = events.event(place, total)?;
                self.deviates.extend(event.is_deviate.then(|| name.clone()));
                self.held.extend(event.is_held.then(|| name.clone()));
                self.hourly.extend(event.is_hourly.then(|| name.clone()));
                self.components.push(Component::new(name, event.data));
            }
        }
        let fresh = tree.constants.iter().filter(|(name, _)| self.names.insert((*name).clone()));
        self.components
            .extend(fresh.map(|(name, &value)| Component::new(name.clone(), known_chance(f64::from(value)))));
        Ok(())
    }
}

/// Reads a fault tree with and, or and at-least gates, and common-cause groups. Its events become `known` components.
///
/// What it leaves out, such as the spread of a deviate, is in the study's `notes` and `sources`.
pub fn read_open_psa(bytes: &[u8], options: &OpenPsaOptions) -> Result<Study> {
    read_open_psa_files(&[("", bytes)], options)
}

/// The same for a model that is split over several files, each with its name. Their order does not matter.
pub fn read_open_psa_files(files: &[(&str, &[u8])], options: &OpenPsaOptions) -> Result<Study> {
    let label = |index: usize| {
        (files.len() > 1)
            .then(|| if files[index].0.is_empty() { format!("file {}", index + 1) } else { files[index].0.into() })
    };
    let (mut texts, mut guessed_encoding) = (Vec::new(), None);
    for (index, (_, bytes)) in files.iter().enumerate() {
        let (text, guess) = xml::text(bytes).map_err(|error| xml::in_file(label(index).as_deref(), error))?;
        texts.push(if let Some(label) = label(index) { xml::marked(&text, &label).into() } else { text });
        guessed_encoding = guessed_encoding.or(guess);
    }
    let parse = |index: usize| xml::parse(&texts[index]).map_err(|error| xml::in_file(label(index).as_deref(), error));
    let documents = (0..files.len()).map(parse).collect::<Result<Vec<_>>>()?;
    let roots: Vec<_> = documents.iter().map(|document| document.root_element()).collect();
    let stated = |key| roots.iter().find_map(|&root| xml::attribute(root, key));
    let model = Model::new(&roots, &files.iter().map(|(name, _)| *name).collect::<Vec<_>>())?;
    let (top, other_tops) = gates::top(&model, options.top.as_deref())?;
    let phases = phases(
        &model,
        options.phase.as_deref(),
        roots.iter().flat_map(|root| root.descendants()).any(|node| node.has_tag_name("system-mission-time")),
    )?;
    let dialect = Dialect {
        has_weights: one_of("histogram", options.histogram.as_deref(), &[("weights", true), ("values", false)])?,
        has_log_moments: one_of("lognormal", options.lognormal.as_deref(), &[("logarithm", true), ("mean", false)])?,
        base: one_of("undeclaredUnit", options.undeclared_unit.as_deref(), &[("hours", 1.0), ("years", HOURS_A_YEAR)])?,
    };
    let hours = |setting: &Setting| {
        check::positive(
            setting.text().parse().map_err(|_| unknown_value("missionTime", &setting.text(), "a number of hours"))?,
            "missionTime",
        )
    };
    let chosen_time = options
        .mission_time
        .clone()
        .or(stated(MISSION_TIME).map(|time| Setting::Text(time.into())))
        .as_ref()
        .map(hours)
        .transpose()?;
    let only_phase = phases[0].filter(|_| phases.len() == 1);
    let in_phase = |time: f64| significant(time * only_phase.map_or(1.0, |phase| phase.fraction), FULL_DIGITS);

    let (mut parts, mut shares) = (Parts::default(), Vec::new());
    for &phase in &phases {
        let tree = Tree::new(&model, top, phase, phases.len() > 1)?;
        parts.add(&model, &tree, Events::new(&model, phase, chosen_time.map(in_phase), dialect))?;
        shares.push((phase.map_or(1.0, |phase| phase.fraction), written(&tree.name(top))));
    }
    let system = parts.blocks
        + &match &shares[..] {
            [(_, only)] => only.clone(),
            _ => format!(
                "mix({})",
                shares.iter().map(|(share, top)| format!("{share}: {top}")).collect::<Vec<_>>().join(", ")
            ),
        };
    let names: Vec<&str> = parts.components.iter().map(|component| &*component.name).collect();
    check_names(&names)?;
    Structure::new(Some(&system), &names)?;

    let has_rates =
        parts.components.iter().any(|component| matches!(component.data, Data::Known(KnownData { rate: Some(_), .. })));
    let time = in_phase(chosen_time.unwrap_or(HOURS_A_YEAR));
    let listed = |names: &[String]| (!names.is_empty()).then(|| list(names.iter().map(String::as_str)));
    let caveats = [
        stated(CAVEAT).map(String::from),
        listed(&parts.deviates).map(|names| {
            format!("The distributions of {names} are taken at their means, and their spread is left out.")
        }),
        listed(&parts.held)
            .map(|names| format!("The probabilities of {names} are those at {time} hours, whatever the mission time.")),
        listed(&parts.hourly).map(|names| {
            format!("The values of {names} are declared per hour or in hours, but stand as probabilities. A rate needs an <exponential>.")
        }),
        listed(&parts.scaled).map(|names| {
            format!("Each phi factor is taken as the share of one particular set of members, so {names} have more than their group's probability in all.")
        }),
        (other_tops > 0).then(|| {
            format!(
                "Only the gate {} is read, which leaves out {}.",
                quote(&model.definitions[top].name),
                counted(other_tops, "top gate")
            )
        }),
        only_phase
            .filter(|_| model.phases.len() > 1)
            .map(|phase| format!("Only the phase {} is read.", quote(&phase.name))),
        (!model.passed_over.is_empty())
            .then(|| format!("Only the fault tree is read, and <{}> is left out.", model.passed_over.join("> and <"))),
        guessed_encoding,
    ];
    let fault_tree =
        model.definitions[top].node.ancestors().filter(|node| node.has_tag_name("define-fault-tree")).last();
    let unit = stated(TIME_UNIT).or(stated(MISSION_TIME).is_none().then_some("h"));
    let study = Study {
        title: fault_tree
            .and_then(|tree| xml::attribute(tree, OWN_NAME))
            .or(model.definitions[top].scope.first().copied())
            .map(Into::into),
        mission: (has_rates || chosen_time.is_some()).then(|| Mission { time: Some(time), unit: unit.map(Into::into) }),
        system: Some(system),
        components: parts.components,
        ..Study::default()
    };
    Ok(with_caveats(study, caveats.into_iter().flatten().collect()))
}
