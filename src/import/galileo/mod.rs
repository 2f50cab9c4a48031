//! A fault tree in the Galileo format becomes a study. Gates count failures, so `or` is a series and `1of3` is one too.

mod statements;

use super::fault_tree::{known_chance, with_caveats};
use super::files::encoding;
use super::question::counted;
use crate::error::{Error, FULL_DIGITS, Result, list, quote, rounded};
use crate::kinds::{Data, KnownData};
use crate::structure::{Structure, written};
use crate::study::{Component, Study, check_names};
use statements::{Statement, error, statements};
use std::collections::{BTreeSet, HashMap};

/// What the other dynamic gates do, for their refusal.
const DYNAMIC: [(&str, &str); 6] = [
    ("pand", "priority-and"),
    ("por", "priority-or"),
    ("fdep", "functional dependency"),
    ("pdep", "probabilistic dependency"),
    ("seq", "sequence enforcer"),
    ("mutex", "mutual exclusion"),
];

/// Attributes that change nothing at these values: full coverage, one replica, and no restoration.
const NEUTRAL: [(&str, f64); 3] = [("cov", 1.0), ("repl", 1.0), ("res", 0.0)];

#[derive(Clone, Copy, PartialEq)]
enum Spares {
    Cold,
    Warm,
    Hot,
}

enum Element<'a> {
    /// It fails when this many of its inputs have.
    Gate(usize, &'a [String]),
    Spare(Spares, &'a [String]),
    Event {
        data: Box<Data>,
        has_rate: bool,
        dormancy: Option<f64>,
    },
}

impl<'a> Element<'a> {
    fn inputs(&self) -> &'a [String] {
        if let Self::Gate(_, inputs) | Self::Spare(_, inputs) = self { inputs } else { &[] }
    }
}

fn event(Statement { line, words }: &Statement) -> Result<Element<'static>> {
    let (name, mut values) = (quote(&words[0]), [("lambda", None), ("prob", None), ("dorm", None)]);
    for attribute in words[1..].chunks(3) {
        let [key, "=", text] = attribute.iter().map(String::as_str).collect::<Vec<_>>()[..] else {
            return Err(error(
                "syntax",
                *line,
                format!(
                    "the event {name} has {}, which is not like lambda=0.001. Correct it, or add a missing \";\".",
                    quote(&attribute.join(" "))
                ),
            ));
        };
        if NEUTRAL.iter().any(|&(known, neutral)| known.eq_ignore_ascii_case(key) && text.parse() == Ok(neutral)) {
            continue;
        }
        let Some((known, value)) = values.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(key)) else {
            let message = format!(
                "the attribute {} of {name} is not supported, and may change the result. Only lambda, prob and dorm are read.",
                quote(key)
            );
            return Err(error("unsupported-attribute", *line, message));
        };
        let (most, range) = if *known == "prob" { (1.0, "from 0 to 1") } else { (f64::MAX, "of 0 or more") };
        let number = text.parse().ok().filter(|number| (0.0..=most).contains(number) && value.is_none());
        let wrong =
            || error("out-of-range", *line, format!("{name} has {known}={text}. Give it once, as a number {range}."));
        *value = Some(number.ok_or_else(wrong)?);
    }
    let [rate, chance, dormancy] = values.map(|(_, value)| value);
    let data = match (rate, chance) {
        (Some(_), None) => Data::Known(KnownData { rate, ..KnownData::default() }),
        (None, Some(chance)) => known_chance(chance),
        _ => {
            return Err(error(
                "missing-value",
                *line,
                format!("the event {name} needs exactly one of lambda and prob."),
            ));
        }
    };
    Ok(Element::Event { data: Box::new(data), has_rate: rate.is_some(), dormancy })
}

fn element(statement: &Statement) -> Result<Element<'_>> {
    let Statement { line, words } = statement;
    let (name, inputs) = (quote(&words[0]), words.get(2..).unwrap_or_default());
    let kind = words.get(1).map_or(String::new(), |kind| kind.to_lowercase());
    if let Some((gate, meaning)) = DYNAMIC.iter().find(|(gate, _)| *gate == kind) {
        let message = format!(
            "{name} is a {gate} gate ({meaning}), which is not supported. Only and, or, voting and spare gates are read."
        );
        return Err(error("unsupported-gate", *line, message));
    } else if inputs.first().is_some_and(|word| word == "=") {
        return event(statement);
    } else if inputs.is_empty() || inputs.iter().any(|word| word == "=") {
        let message = format!(
            "{} is neither a gate with its inputs nor an event with its lambda or prob. Correct it, or add a missing \";\".",
            quote(&words.join(" "))
        );
        return Err(error("syntax", *line, message));
    }
    let of_all = || kind.split_once("of").and_then(|(least, all)| Some((least.parse().ok()?, all.parse().ok()?)));
    let vote = kind.strip_prefix("vot").and_then(|least| Some((least.parse().ok()?, inputs.len()))).or_else(of_all);
    match (kind.as_str(), vote) {
        ("or", _) => Ok(Element::Gate(1, inputs)),
        ("and", _) => Ok(Element::Gate(inputs.len(), inputs)),
        ("csp", _) => Ok(Element::Spare(Spares::Cold, inputs)),
        ("wsp" | "spare", _) => Ok(Element::Spare(Spares::Warm, inputs)),
        ("hsp", _) => Ok(Element::Spare(Spares::Hot, inputs)),
        (_, Some((least, all))) if all == inputs.len() && (1..=all).contains(&least) => {
            Ok(Element::Gate(least, inputs))
        }
        (_, Some(_)) => Err(error(
            "out-of-range",
            *line,
            format!("{name} is a {kind} gate with {}. Make them agree.", counted(inputs.len(), "input")),
        )),
        (_, None) => {
            let message = format!(
                "{name} is a gate of the kind {}, which is not supported. Use and, or, 2of3, csp, wsp or hsp.",
                quote(&words[1])
            );
            Err(error("unsupported-gate", *line, message))
        }
    }
}

struct Tree<'a> {
    /// By name, with its line.
    elements: HashMap<&'a str, (usize, Element<'a>)>,
    /// How many times each name is an input.
    uses: HashMap<&'a str, usize>,
    /// The spares whose `dorm` is not what their gate's name says.
    contradicting: Vec<&'a str>,
}

impl<'a> Tree<'a> {
    /// The names that `top` depends on, which must all be defined.
    fn reached(&self, top: &'a str, line: usize) -> Result<BTreeSet<&'a str>> {
        let (mut waiting, mut reached) = (vec![(top, line)], BTreeSet::new());
        while let Some((name, used_at)) = waiting.pop() {
            let unknown = || {
                error(
                    "unknown-name",
                    used_at,
                    format!("{} is used but never defined. Define it, or correct the name.", quote(name)),
                )
            };
            let (line, element) = self.elements.get(name).ok_or_else(unknown)?;
            if reached.insert(name) {
                waiting.extend(element.inputs().iter().map(|input| (input.as_str(), *line)));
            }
        }
        Ok(reached)
    }

    /// The option that gives a spare gate's dormancies, if any is above 0.
    fn dormancy(&mut self, gate: &str, line: usize, spares: Spares, inputs: &'a [String]) -> Result<String> {
        let mut dormancies = Vec::new();
        for (place, input) in inputs.iter().enumerate() {
            let refusal = |code, why: &str| {
                Err(error(code, line, format!("the input {} of the spare gate {} {why}", quote(input), quote(gate))))
            };
            let stated = match self.elements[input.as_str()].1 {
                _ if self.uses[input.as_str()] > 1 => {
                    return refusal(
                        "shared-standby",
                        "is used elsewhere too. Shared spares are not supported; give each gate its own.",
                    );
                }
                Element::Event { has_rate: true, dormancy, .. } => dormancy,
                Element::Event { .. } => {
                    return refusal("no-rate", "has a prob, with no time in it. Give it a lambda.");
                }
                _ => return refusal("unsupported-gate", "is a gate. Only basic events can be read there."),
            };
            let implied = [(Spares::Cold, 0.0), (Spares::Hot, 1.0)]
                .into_iter()
                .find(|(kind, _)| *kind == spares)
                .map(|(_, implied)| implied);
            match stated.or(implied) {
                _ if place == 0 => continue,
                Some(dormancy) if dormancy > 1.0 => {
                    return refusal(
                        "out-of-range",
                        "has a dorm above 1, so it would age faster waiting than running. Correct it.",
                    );
                }
                Some(dormancy) => dormancies.push(rounded(dormancy, FULL_DIGITS)),
                None => {
                    return refusal(
                        "missing-value",
                        "has no dorm, and tools differ on what a wsp then means. Give it one.",
                    );
                }
            }
            self.contradicting
                .extend(stated.zip(implied).filter(|(stated, implied)| stated != implied).map(|_| input.as_str()));
        }
        Ok(match &dormancies[..] {
            _ if dormancies.iter().all(|each| each == "0") => String::new(),
            [first, rest @ ..] if rest.iter().all(|each| each == first) => format!(", dormancy: {first}"),
            _ => format!(", dormancy: [{}]", dormancies.join(", ")),
        })
    }
}

/// Reads a Galileo `.dft` tree with static and spare gates. Its events become `known` components. It states no mission.
///
/// ```
/// use relbound::{mean_life, read_galileo};
///
/// let study = read_galileo(b"toplevel T; T csp A B; A lambda=0.5; B lambda=0.25;")?;
/// // A cold spare's life follows the first unit's.
/// assert!((mean_life(&study, &Default::default())?.lower - (2.0 + 4.0)).abs() < 1e-6);
/// # Ok::<(), relbound::Error>(())
/// ```
pub fn read_galileo(bytes: &[u8]) -> Result<Study> {
    let (text, encoding_note) = encoding::decode(bytes, None)?;
    let all = statements(&text)?;
    let (tops, defining): (Vec<&Statement>, Vec<_>) =
        all.iter().partition(|each| each.words[0].eq_ignore_ascii_case("toplevel"));
    let mut tree = Tree { elements: HashMap::new(), uses: HashMap::new(), contradicting: Vec::new() };
    let one_top = "A Galileo file names its top event once, as in toplevel \"System\";";
    let (top, top_line) = match tops[..] {
        [Statement { line, words }] if words.len() == 2 => (words[1].as_str(), *line),
        [.., last] => return Err(error("syntax", last.line, format!("this toplevel is not as expected. {one_top}"))),
        [] => return Err(Error::new("no-data", "", format!("The file has no toplevel. {one_top}"))),
    };
    for statement in &defining {
        let (name, element) = (statement.words[0].as_str(), element(statement)?);
        element.inputs().iter().for_each(|input| *tree.uses.entry(input).or_default() += 1);
        if tree.elements.insert(name, (statement.line, element)).is_some() {
            return Err(error(
                "duplicate-name",
                statement.line,
                format!("{} is defined twice. Rename one.", quote(name)),
            ));
        }
    }
    let (reached, mut system, mut components) = (tree.reached(top, top_line)?, String::new(), Vec::new());
    let (used, unused): (Vec<&str>, Vec<_>) =
        defining.iter().map(|each| each.words[0].as_str()).partition(|name| reached.contains(name));
    for name in used {
        let (line, element) = &tree.elements[name];
        let inputs = element.inputs().iter().map(|input| written(input)).collect::<Vec<_>>().join(", ");
        let block = match *element {
            Element::Event { ref data, .. } => {
                components.push(Component::new(name.into(), (**data).clone()));
                continue;
            }
            Element::Gate(1, _) => format!("series({inputs})"),
            Element::Gate(least, all) if least == all.len() => format!("parallel({inputs})"),
            Element::Gate(least, all) => format!("kofn({}, {inputs})", all.len() - least + 1),
            Element::Spare(spares, all) => format!("standby({inputs}{})", tree.dormancy(name, *line, spares, all)?),
        };
        system += &format!("{} = {block};\n", written(name));
    }
    system += &written(top);
    let names: Vec<&str> = components.iter().map(|component| &*component.name).collect();
    check_names(&names)?;
    Structure::new(Some(&system), &names)?;
    let listed = |names: Vec<&str>| (!names.is_empty()).then(|| list(names));
    let caveats = [
        listed(tree.contradicting).map(|names| {
            format!(
                "The dorm of {names} is not that of its gate, which is 0 for csp and 1 for hsp. The dorm is obeyed."
            )
        }),
        listed(unused).map(|names| format!("The top event does not depend on {names}, which is left out.")),
        encoding_note,
    ];
    let caveats: Vec<String> = caveats.into_iter().flatten().collect();
    let study = Study { title: Some(top.into()), system: Some(system), components, ..Study::default() };
    Ok(with_caveats(study, caveats))
}
