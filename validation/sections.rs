//! One function for each generated section of the page.

use crate::designs::{hard_repair_designs, life_designs, logan_design, suite};
use crate::in_parallel;
use crate::random_designs::random_design;
use relbound::{Coverage, CoverageOptions, Design, DesignComponent, Kind, Level, Quantity, Repairs, coverage};

type Section = fn() -> String;

pub const ALL: [(&str, Section); 7] = [
    ("suite", default_on_suite),
    ("life", life_models),
    ("random", random),
    ("repair", repair),
    ("two-sided", two_sided),
    ("lannon", lannon),
    ("methods", every_method),
];

const RANDOM_DESIGNS: u64 = 400;

fn at_three_levels(replications: u32) -> CoverageOptions {
    CoverageOptions {
        confidence: Some(0.8),
        levels: Some(vec![0.9, 0.95]),
        replications: Some(replications.into()),
        ..CoverageOptions::default()
    }
}

fn check(design: &Design, options: &CoverageOptions) -> Coverage {
    coverage(design, options, &mut |_| ()).unwrap_or_else(|error| panic!("{}: {error}", name(design)))
}

fn name(design: &Design) -> String {
    design.name.clone().unwrap_or_default()
}

fn points(level: &Level) -> f64 {
    100.0 * (level.coverage - level.confidence)
}

fn worst_points(result: &Coverage) -> f64 {
    result.levels.iter().map(points).fold(f64::INFINITY, f64::min)
}

/// Bold where it is more than one point short.
fn percent(level: &Level) -> String {
    let text = format!("{:.1}", 100.0 * level.coverage);
    if points(level) < -1.0 { format!("**{text}**") } else { text }
}

fn percents(result: &Coverage) -> String {
    result.levels.iter().map(percent).collect::<Vec<_>>().join(" / ")
}

fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = [header.iter().map(|name| (*name).into()).collect(), vec!["---".into(); header.len()]];
    head.into_iter().chain(rows).map(line).collect()
}

fn shortfalls(designs: &[&Design], results: &[&Coverage]) -> String {
    let under = |limit: f64| results.iter().filter(|result| worst_points(result) < limit).count();
    let (design, result) = designs
        .iter()
        .zip(results)
        .min_by(|a, b| worst_points(a.1).total_cmp(&worst_points(b.1)))
        .expect("some designs");
    let (count, worst) = (designs.len(), worst_points(result));
    format!(
        "Of {count} designs, {} fall more than 3 points short at some level and {} more than 1 point. The lowest is {worst:+.1} points, on \"{}\".",
        under(-3.0),
        under(-1.0),
        name(design)
    )
}

fn all_shortfalls(designs: &[Design], results: &[Coverage]) -> String {
    shortfalls(&designs.iter().collect::<Vec<_>>(), &results.iter().collect::<Vec<_>>())
}

fn default_on_suite() -> String {
    let designs = suite();
    let results = in_parallel(&designs, |design| check(design, &at_three_levels(10_000)));
    let width = |design: &Design, result: &Coverage| {
        let prototype = |level: &Level| {
            design.worst_cut.as_ref().expect("the suite has them")[&level.confidence.to_string()]["meanBound"]
        };
        result
            .levels
            .iter()
            .map(|level| 100.0 * ((1.0 - level.mean_bound) / (1.0 - prototype(level)) - 1.0))
            .fold(f64::MIN, f64::max)
    };
    let pairs = || designs.iter().zip(&results);
    let (counted, counted_results): (Vec<_>, Vec<_>) =
        pairs().filter(|(design, _)| design.components.iter().all(|part| part.kind == Kind::PassFail)).unzip();
    let widest = pairs().max_by(|a, b| width(a.0, a.1).total_cmp(&width(b.0, b.1))).expect("some designs");
    let row = |(design, result): (&Design, &Coverage)| {
        let (truth, mean) = (result.true_reliability, result.levels[1].mean_bound);
        vec![
            name(design),
            format!("{truth:.4}"),
            percents(result),
            format!("{mean:.4}"),
            format!("{:+.1}%", width(design, result)),
            format!("{:.1}%", 100.0 * result.refused),
        ]
    };
    format!(
        "- {}\n- Pass/fail only: {}\n- The mean unreliability bound is at most {:.1}% above the prototype's, on \"{}\".\n\n{}",
        all_shortfalls(&designs, &results),
        shortfalls(&counted, &counted_results),
        width(widest.0, widest.1),
        name(widest.0),
        table(
            &["Design", "True", "Coverage at 80 / 90 / 95", "Mean bound at 90", "Width against prototype", "Refused"],
            pairs().map(row)
        )
    )
}

fn life_models() -> String {
    let designs = life_designs();
    let results = in_parallel(&designs, |design| check(design, &at_three_levels(10_000)));
    let row = |(design, result): (&Design, &Coverage)| {
        vec![
            name(design),
            format!("{:.4}", result.true_reliability),
            percents(result),
            format!("{:.4}", result.levels[1].mean_bound),
            format!("{:.1}%", 100.0 * result.refused),
        ]
    };
    let header = ["Design", "True", "Coverage at 80 / 90 / 95", "Mean bound at 90", "Refused"];
    format!("{}\n\n{}", all_shortfalls(&designs, &results), table(&header, designs.iter().zip(&results).map(row)))
}

fn describe(part: &DesignComponent) -> String {
    let test = match (part.trials, part.time, part.failures, part.units) {
        (Some(trials), ..) => format!("{trials} trials"),
        (_, Some(time), ..) => format!("time {time}"),
        (_, _, Some(failures), _) => format!("to {failures} failures"),
        (.., units) => format!("{} Weibull units, β {}", units.unwrap_or(0.0), part.shape.unwrap_or(1.0)),
    };
    let stop = part
        .stop_at_failure
        .map(|stop| format!(", to failure {stop}"))
        .or(part.stop_at_time.map(|stop| format!(", to time {stop}")));
    format!("{}: q {}, {test}{}", part.name, part.unreliability.unwrap_or(0.0), stop.unwrap_or_default())
}

fn random() -> String {
    let designs: Vec<Design> = (1..=RANDOM_DESIGNS).map(random_design).collect();
    let first = in_parallel(&designs, |design| check(design, &at_three_levels(2_000)));
    // The lowest of many noisy figures is too low, so every suspect is measured again with a new seed.
    let suspects: Vec<Design> = designs
        .iter()
        .zip(&first)
        .filter(|(_, result)| worst_points(result) < -1.0)
        .map(|(design, _)| design.clone())
        .collect();
    let again =
        in_parallel(&suspects, |design| check(design, &CoverageOptions { seed: Some(2.0), ..at_three_levels(10_000) }));
    let mut ranked: Vec<_> = suspects.iter().zip(&again).filter(|(_, result)| worst_points(result) < -1.0).collect();
    ranked.sort_by(|a, b| worst_points(a.1).total_cmp(&worst_points(b.1)));
    let row = |&(design, result): &(&Design, &Coverage)| {
        let tests = design.components.iter().map(describe).collect::<Vec<_>>().join("; ");
        vec![
            name(design),
            format!("`{}`", design.system.clone().unwrap_or_default()),
            tests,
            percents(result),
            format!("{:.0}%", 100.0 * result.refused),
        ]
    };
    format!(
        "Of {RANDOM_DESIGNS} designs at 2,000 replications, {} looked more than 1 point short and were run again. {}\n\n{}",
        suspects.len(),
        all_shortfalls(&suspects, &again),
        table(
            &["Design", "Structure", "Tests", "Coverage at 80 / 90 / 95", "Refused"],
            ranked.iter().take(20).map(row)
        )
    )
}

fn repair() -> String {
    let with = |method: &str, quantity, repairs, replications| CoverageOptions {
        method: Some(method.into()),
        quantity: Some(quantity),
        repairs: Some(repairs),
        ..at_three_levels(replications)
    };
    let cell = |result: &Coverage| {
        let median = result.percentiles["50"];
        let ratio = if result.quantity == Quantity::Mttr {
            median / result.true_value
        } else {
            (1.0 - median) / (1.0 - result.true_value)
        };
        format!("{} (×{ratio:.2})", percents(result))
    };
    let logan: Vec<Design> =
        (1..=8).flat_map(|case| [10, 20, 50, 100].map(|repairs| logan_design(case, repairs))).collect();
    let classic = in_parallel(&logan, |design| check(design, &with("logan", Quantity::Mttr, Repairs::All, 10_000)));
    let default = in_parallel(&logan, |design| check(design, &with("worst-cut", Quantity::Mttr, Repairs::All, 1_000)));
    let furthest = classic.iter().map(|result| points(&result.levels[0]).abs()).fold(0.0, f64::max);
    let hard = hard_repair_designs();
    let columns = [
        ("logan", Quantity::Mttr, Repairs::All),
        ("worst-cut", Quantity::Mttr, Repairs::All),
        ("worst-cut", Quantity::Mttr, Repairs::Stopping),
        ("worst-cut", Quantity::Availability, Repairs::All),
    ];
    let results = columns.map(|(method, quantity, repairs)| {
        in_parallel(&hard, |design| check(design, &with(method, quantity, repairs, 2_000)))
    });
    format!(
        "On Logan's cases, `logan` is within {furthest:.1} points of 80%. For the default: {}\n\n{}\nOn the harder designs:\n\n- MTTR: {}\n- MTTR of stopping repairs: {}\n- Availability: {}\n\n{}",
        all_shortfalls(&logan, &default),
        table(
            &["Case", "`logan`", "Default"],
            (0..logan.len()).map(|row| vec![name(&logan[row]), cell(&classic[row]), cell(&default[row])])
        ),
        all_shortfalls(&hard, &results[1]),
        all_shortfalls(&hard, &results[2]),
        all_shortfalls(&hard, &results[3]),
        table(
            &["Design", "`logan`", "Default MTTR", "Default MTTR, stopping repairs", "Default availability"],
            hard.iter().enumerate().map(|(row, design)| [name(design)]
                .into_iter()
                .chain(results.iter().map(|column| cell(&column[row])))
                .collect())
        )
    )
}

fn two_sided() -> String {
    let designs = suite();
    let options = CoverageOptions { two_sided: Some(true), ..at_three_levels(2_000) };
    let results = in_parallel(&designs, |design| {
        let mut result = check(design, &options);
        result.levels.retain(|level| level.two_sided);
        result
    });
    let short = designs.iter().zip(&results).filter(|(_, result)| worst_points(result) < -3.0);
    let lines: String = short.map(|(design, result)| format!("\n- {}: {}", name(design), percents(result))).collect();
    format!("{}\n{lines}", all_shortfalls(&designs, &results))
}

fn lannon() -> String {
    let suite = suite();
    let mut designs: Vec<Design> = suite.iter().filter(|design| name(design).starts_with("lannon")).cloned().collect();
    for base in designs.clone().into_iter().filter(|design| !name(design).contains("ten")) {
        for units in [7.0, 5.0, 3.0] {
            let resized = |part: &DesignComponent| DesignComponent {
                units: part.units.and(Some(units)),
                failures: part.failures.and(Some(units)),
                ..part.clone()
            };
            designs.push(Design {
                name: Some(format!("{}, {units} each", name(&base))),
                components: base.components.iter().map(resized).collect(),
                ..base.clone()
            });
        }
    }
    let rows = in_parallel(&designs, |design| {
        let lannon = |draws: f64| {
            percents(&check(
                design,
                &CoverageOptions { method: Some("lannon".into()), draws: Some(draws), ..at_three_levels(2_000) },
            ))
        };
        [name(design)]
            .into_iter()
            .chain([99.0, 499.0, 999.0, 2_999.0].map(lannon))
            .chain([percents(&check(design, &at_three_levels(4_000)))])
            .collect()
    });
    table(&["Design", "99 draws", "499", "999", "2,999", "`worst-cut`"], rows)
}

fn every_method() -> String {
    let (designs, methods) = (suite(), relbound::methods());
    let results = in_parallel(&designs, |design| {
        let run = |method: &relbound::MethodInfo| {
            let draws = if method.id == "bootstrap" { 199.0 } else { 999.0 };
            let options = CoverageOptions {
                method: Some(method.id.clone()),
                replications: Some(1_000.0),
                draws: Some(draws),
                ..CoverageOptions::default()
            };
            coverage(design, &options, &mut |_| ()).ok()
        };
        methods.iter().map(run).collect::<Vec<_>>()
    });
    let summary = methods.iter().enumerate().map(|(column, method)| {
        let applied: Vec<&Coverage> = results.iter().filter_map(|row| row[column].as_ref()).collect();
        let lowest = applied.iter().map(|result| result.coverage).fold(1.0, f64::min);
        let missed = applied.iter().filter(|result| result.coverage < 0.87).count();
        vec![
            format!("`{}`", method.id),
            applied.len().to_string(),
            missed.to_string(),
            format!("{:.0}", 100.0 * lowest),
        ]
    });
    let cell = |result: &Option<Coverage>| {
        result.as_ref().map_or(String::new(), |result| {
            let mark = if result.coverage < 0.87 { "**" } else { "" };
            format!(
                "{mark}{:.0}{mark}{} ({:.3})",
                100.0 * result.coverage,
                if result.refused > 0.05 { "†" } else { "" },
                result.mean_bound
            )
        })
    };
    let header: Vec<&str> = ["Design"].into_iter().chain(methods.iter().map(|method| method.id.as_str())).collect();
    let rows = designs
        .iter()
        .zip(&results)
        .map(|(design, row)| [name(design)].into_iter().chain(row.iter().map(cell)).collect());
    format!("{}\n{}", table(&["Method", "Designs it applies to", "Under 87%", "Lowest"], summary), table(&header, rows))
}
