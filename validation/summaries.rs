//! The generated blocks of the page, from the rows of the CSV.

use crate::measurement::{Measurement, allowed_shortfall};

type Summary = fn(&[Measurement]) -> String;

pub const ALL: [(&str, Summary); 10] = [
    ("default", |rows| by_family("Designs", rows, is_default)),
    ("hard", |rows| by_level(rows, |row| row.section == "hard", usize::MAX)),
    ("programme", |rows| by_level(rows, |row| row.section == "programme", usize::MAX)),
    ("conditions", |rows| by_level(rows, |row| row.section == "conditions", usize::MAX)),
    ("warned", |rows| by_level(rows, |row| row.section == "warned", usize::MAX)),
    ("search", |rows| by_level(rows, is_found, 1)),
    ("worst", worst_cases),
    ("repair", |rows| by_family("`logan`", rows, |row| row.method == "logan")),
    ("lannon", |rows| by_family("Method", rows, |row| row.section == "lannon" && !is_default(row))),
    ("methods", |rows| by_family("Method", rows, |row| row.section == "methods")),
];

const WORST_CASES: usize = 10;
/// A coverage of exactly 87% is 3 points short, and not over that.
const ROUNDING: f64 = 1e-9;

fn is_default(row: &Measurement) -> bool {
    row.method == "worst-cut"
        && !["methods", "hard", "programme", "conditions", "warned"].contains(&&*row.section)
        && !is_found(row)
}

fn is_found(row: &Measurement) -> bool {
    row.section.starts_with("search")
}

fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let head = [header.iter().map(|name| (*name).into()).collect(), vec!["---".into(); header.len()]];
    head.into_iter().chain(rows).map(line).collect()
}

/// One design's levels, which follow each other in the file.
struct Checked<'a>(&'a [Measurement]);

impl Checked<'_> {
    fn points(&self) -> f64 {
        self.0.iter().map(Measurement::points).fold(f64::INFINITY, f64::min)
    }
}

fn checked(rows: &[Measurement], keep: fn(&Measurement) -> bool) -> Vec<Checked<'_>> {
    let designs = rows.chunk_by(|a, b| (&a.family, &a.method, &a.design) == (&b.family, &b.method, &b.design));
    designs.filter(|levels| keep(&levels[0])).map(Checked).collect()
}

fn by_family(heading: &str, rows: &[Measurement], keep: fn(&Measurement) -> bool) -> String {
    let line = |designs: &[Checked]| {
        let under =
            |points: f64| designs.iter().filter(|design| design.points() < -points - ROUNDING).count().to_string();
        let lowest = designs.iter().map(Checked::points).fold(f64::INFINITY, f64::min);
        vec![designs[0].0[0].family.clone(), designs.len().to_string(), under(1.0), under(3.0), format!("{lowest:+.1}")]
    };
    let designs = checked(rows, keep);
    let families = designs.chunk_by(|a, b| a.0[0].family == b.0[0].family);
    table(&[heading, "Tried", "Over 1 point short", "Over 3 points short", "Lowest"], families.map(line))
}

/// Each family's lowest `most` designs, by their shortfall as a share of that allowed, or all in their own order.
fn by_level(rows: &[Measurement], keep: fn(&Measurement) -> bool, most: usize) -> String {
    let shortfall = |Checked(levels): &&Checked| {
        levels
            .iter()
            .map(|level| (level.confidence - level.coverage) / allowed_shortfall(level.confidence))
            .fold(f64::MIN, f64::max)
    };
    let line = |Checked(levels): &Checked| {
        let percents: Vec<String> = levels.iter().map(|level| format!("{:.1}", 100.0 * level.coverage)).collect();
        let Measurement { family, design, true_value, mean_bound, .. } =
            levels.iter().find(|level| level.confidence == 0.9).unwrap_or(&levels[0]);
        let name = if is_found(&levels[0]) { format!("{family}, {design}") } else { design.clone() };
        vec![name, percents.join(" / "), true_value.to_string(), mean_bound.to_string()]
    };
    let (designs, mut lines) = (checked(rows, keep), Vec::new());
    for family in designs.chunk_by(|a, b| a.0[0].family == b.0[0].family) {
        let mut family: Vec<&Checked> = family.iter().collect();
        if most < family.len() {
            family.sort_by(|a, b| shortfall(b).total_cmp(&shortfall(a)));
        }
        lines.extend(family.into_iter().take(most).map(line));
    }
    table(&["Design", "Coverage at 60 / 80 / 90 / 95 / 99", "Truth", "Mean 90% bound"], lines)
}

fn worst_cases(rows: &[Measurement]) -> String {
    let mut designs = checked(rows, is_default);
    designs.sort_by(|a, b| a.points().total_cmp(&b.points()));
    let line = |Checked(levels): &Checked| {
        let percents: Vec<String> = levels.iter().map(|level| format!("{:.1}", 100.0 * level.coverage)).collect();
        vec![levels[0].design.clone(), levels[0].family.clone(), percents.join(" / ")]
    };
    table(&["Design", "Among", "Coverage at 80 / 90 / 95"], designs.iter().take(WORST_CASES).map(line))
}

/// One line for each design, and its JSON if no file lists it.
pub fn with_definitions(rows: &[Measurement]) -> String {
    let line = |Checked(levels): &Checked| {
        let points: Vec<String> = levels.iter().map(|level| format!("{:+.1}", level.points())).collect();
        let Measurement { design, refused, warned, definition, .. } = &levels[0];
        let (warned, definition) = (warned.unwrap_or(0.0), definition.as_deref().unwrap_or_default());
        format!("{design}: {} points, refused {refused:.2}, warned {warned:.2} {definition}\n", points.join(" "))
    };
    checked(rows, |_| true).iter().map(line).collect()
}
