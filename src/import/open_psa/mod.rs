//! A fault tree in the Open-PSA Model Exchange Format becomes a study. Every element and attribute that its top gate
//! depends on is honoured, harmless, or refused by name.

mod events;
mod expression;
mod gates;
mod model;
mod xml;

use super::options::{Setting, one_of, unknown_value};
use super::question::{ask, counted, question};
use crate::check;
use crate::error::{Error, FULL_DIGITS, Result, list, quote, significant};
use crate::kinds::{Data, KnownData};
use crate::numeric::rounding::SUM_ROUNDING;
use crate::record::record;
use crate::structure::{Structure, written};
use crate::study::{Component, Mission, Source, Study, VERSION, check_names};
use events::{Events, known_chance};
use expression::HOURS_A_YEAR;
use gates::Tree;
use macro_rules_attribute::apply;
use model::{Model, Phase, Sort};
use std::collections::HashSet;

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
}

impl Parts {
    fn add(&mut self, tree: &Tree, mut events: Events) -> Result<()> {
        for (&gate, block) in &tree.blocks {
            self.blocks += &format!("{} = {block};\n", written(&tree.name(gate)));
        }
        for (place, name) in tree.events.iter().map(|&place| (place, tree.name(place))) {
            if self.names.insert(name.clone()) {
                let event = events.event(place)?;
                self.deviates.extend(event.is_deviate.then(|| name.clone()));
                self.held.extend(event.is_held.then(|| name.clone()));
                self.hourly.extend(event.is_hourly.then(|| name.clone()));
                self.components.push(Component { name, data: event.data, repair: None });
            }
        }
        let fresh = tree.constants.iter().filter(|(name, _)| self.names.insert((*name).clone()));
        self.components.extend(fresh.map(|(name, &value)| Component {
            name: name.clone(),
            data: known_chance(f64::from(value)),
            repair: None,
        }));
        Ok(())
    }
}

/// Reads a fault tree with and, or and at-least gates. Its events become `known` components.
///
/// What it leaves out, such as the spread of a deviate, is in the study's `notes` and `sources`.
pub fn read_open_psa(bytes: &[u8], options: &OpenPsaOptions) -> Result<Study> {
    let (text, guessed_encoding) = xml::text(bytes)?;
    let document = xml::parse(&text)?;
    let model = Model::new(document.root_element())?;
    let (top, other_tops) = gates::top(&model, options.top.as_deref())?;
    let phases = phases(
        &model,
        options.phase.as_deref(),
        document.descendants().any(|node| node.has_tag_name("system-mission-time")),
    )?;
    let has_weights = one_of("histogram", options.histogram.as_deref(), &[("weights", true), ("values", false)])?;
    let hours = |setting: &Setting| {
        check::positive(
            setting.text().parse().map_err(|_| unknown_value("missionTime", &setting.text(), "a number of hours"))?,
            "missionTime",
        )
    };
    let chosen_time = options.mission_time.as_ref().map(hours).transpose()?;
    let only_phase = phases[0].filter(|_| phases.len() == 1);
    let in_phase = |time: f64| significant(time * only_phase.map_or(1.0, |phase| phase.fraction), FULL_DIGITS);

    let (mut parts, mut shares) = (Parts::default(), Vec::new());
    for &phase in &phases {
        let tree = Tree::new(&model, top, phase, phases.len() > 1)?;
        parts.add(&tree, Events::new(&model, phase, chosen_time.map(in_phase), has_weights))?;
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
        listed(&parts.deviates).map(|names| {
            format!("The distributions of {names} are taken at their means, and their spread is left out.")
        }),
        listed(&parts.held)
            .map(|names| format!("The probabilities of {names} are those at {time} hours, whatever the mission time.")),
        listed(&parts.hourly).map(|names| {
            format!("The values of {names} are declared per hour or in hours, but stand as probabilities. A rate needs an <exponential>.")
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
        guessed_encoding.map(|name| {
            format!("The file is not Unicode and declares no other encoding, so its names are read as {name}.")
        }),
    ];
    let caveats: Vec<String> = caveats.into_iter().flatten().collect();
    let has_caveats = !caveats.is_empty();
    Ok(Study {
        version: Some(if has_caveats { VERSION } else { 1.0 }),
        title: model.definitions[top].scope.first().map(|&tree| tree.into()),
        notes: has_caveats.then(|| caveats.join(" ")),
        mission: (has_rates || chosen_time.is_some()).then(|| Mission { time, unit: Some("h".into()) }.into()),
        system: Some(system),
        components: parts.components,
        sources: has_caveats
            .then(|| vec![Source { name: "the fault tree".into(), caveats: Some(caveats), ..Source::default() }]),
        ..Study::default()
    })
}
