//! A common-cause group becomes a `common` statement. Each model's factors are turned into a beta or into alphas.

use super::expression::Evaluator;
use super::model::{Group, Model};
use super::xml::{allow, body, content, error, name, tag};
use crate::error::{CLEAN_DIGITS, FULL_DIGITS, Result, quote, rounded, show, significant};
use crate::limits;
use crate::structure::{ways_to_choose, written};
use roxmltree::Node;

/// Factors are published to two or three digits.
const FACTORS_ROUNDING: f64 = 0.011;

pub struct Statement {
    pub text: String,
    /// A member's total chance of failing over the group's `distribution`. It is 1 but for phi factors.
    pub total: f64,
}

/// The factors by level, from the `first` level of their model. A factor with no level follows the one before it.
fn factors<'a>(group: &Group<'a>, first: usize, evaluator: &mut Evaluator<'a>) -> Result<Vec<f64>> {
    let listed = |node: Node<'a, 'a>| if tag(node) == "factors" { content(node).collect() } else { vec![node] };
    let nodes = content(group.node).filter(|&node| tag(node).starts_with("factor")).flat_map(listed);
    let (units, group_name) = (group.members.len(), quote(name(group.node)?));
    let (mut by_level, mut next) = (vec![None; units + 1], first);
    for node in nodes {
        allow(node, &["level"])?;
        let level = node.attribute("level").map_or(Some(next), |level| level.trim().parse().ok());
        let is_free =
            |level: &usize| tag(node) == "factor" && (first..=units).contains(level) && by_level[*level].is_none();
        let level = level.filter(is_free).ok_or_else(|| {
            let levels = if first == units { format!("the level {units}") } else { format!("each level from {first} to {units}") };
            error("out-of-range", node, format!("the group {group_name} has {units} members, so it takes one <factor> for {levels}. Correct this one."))
        })?;
        let value = body(node)?.map(|value| evaluator.value(value, &group.scope, 0)).transpose()?;
        let is_factor = |value: &f64| (0.0..=1.0).contains(value);
        let value = value
            .filter(|value| value.timed_by.is_none() && !value.has_unit())
            .map(|value| value.in_hours())
            .filter(is_factor);
        let no_value =
            || error("out-of-range", node, "a factor needs a constant value from 0 to 1. Give it one.".into());
        (by_level[level], next) = (Some(value.ok_or_else(no_value)?), level + 1);
    }
    // MGL's factors are conditional, so one that is left out ends the list, as a 0 would.
    let given = by_level[first..].iter().take_while(|factor| factor.is_some()).count();
    if given == 0 || by_level[first + given..].iter().any(Option::is_some) {
        let message = format!("the group {group_name} has no factor for level {}. Add it.", first + given);
        return Err(error("missing-value", group.node, message));
    }
    Ok(by_level[first..].iter().map(|factor| factor.unwrap_or(0.0)).collect())
}

/// Alphas, from the chance of one particular set of each size. They are in proportion to the events of each size.
fn alphas(of_one_set: &[f64]) -> Vec<f64> {
    let events: Vec<f64> =
        of_one_set.iter().zip(1..).map(|(chance, size)| chance * ways_to_choose(of_one_set.len(), size)).collect();
    events.iter().map(|each| significant(each / events.iter().sum::<f64>(), FULL_DIGITS)).collect()
}

pub fn statement<'a>(model: &Model<'a>, group: &Group<'a>, evaluator: &mut Evaluator<'a>) -> Result<Statement> {
    let names: Vec<String> = group.members.iter().map(|&member| written(&model.definitions[member].name)).collect();
    let (units, kind, group_name) =
        (names.len(), group.node.attribute("model").unwrap_or_default().trim(), quote(name(group.node)?));
    let with =
        |factors: String, total| Ok(Statement { text: format!("common({}, {factors});\n", names.join(", ")), total });
    let refusal = |code, message| Err(error(code, group.node, message));
    let (alpha, total) = match kind {
        "beta-factor" => {
            return with(format!("beta: {}", rounded(factors(group, units, evaluator)?[0], CLEAN_DIGITS)), 1.0);
        }
        "alpha-factor" | "MGL" | "phi-factor" if units > limits::ALPHA_UNITS => {
            let most = limits::ALPHA_UNITS;
            return refusal(
                "limit",
                format!(
                    "the group {group_name} has {units} members, and its model is read for at most {most}. Use a beta factor."
                ),
            );
        }
        "MGL" => {
            let factors = [vec![1.0], factors(group, 2, evaluator)?, vec![0.0]].concat();
            let of_one_set = |size: usize| {
                factors[..size].iter().product::<f64>() * (1.0 - factors[size]) / ways_to_choose(units - 1, size - 1)
            };
            (alphas(&(1..=units).map(of_one_set).collect::<Vec<_>>()), 1.0)
        }
        "alpha-factor" | "phi-factor" => {
            let factors = factors(group, 1, evaluator)?;
            let sum: f64 = factors.iter().sum();
            if (sum - 1.0).abs() > FACTORS_ROUNDING {
                return refusal(
                    "weights",
                    format!("the factors of the group {group_name} sum to {}. Make them sum to 1.", show(sum)),
                );
            }
            // A phi factor is the share of one particular set, so a member's events add up to more than the distribution.
            let of_member = factors.iter().enumerate().map(|(others, phi)| phi * ways_to_choose(units - 1, others));
            if kind == "phi-factor" { (alphas(&factors), of_member.sum()) } else { (factors, 1.0) }
        }
        _ => {
            let remedy = "Use beta-factor, alpha-factor, MGL or phi-factor.";
            return refusal(
                "unknown-value",
                format!("the model {} of the group {group_name} is not known. {remedy}", quote(kind)),
            );
        }
    };
    with(
        format!("alpha: [{}]", alpha.iter().map(|&each| rounded(each, FULL_DIGITS)).collect::<Vec<_>>().join(", ")),
        total,
    )
}
