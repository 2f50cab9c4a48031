//! Measures coverage into docs/validation.csv, and sums that up in docs/validation.md.
//! Name sections to measure only those; `page` measures none. With a number, the searches start from that seed, and what
//! they find is printed and not stored.

mod designs;
mod hard_designs;
mod mean_life_designs;
mod measurement;
mod programme_designs;
mod search;
mod sections;
mod summaries;

use measurement::Measurement;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.md");
const TABLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.csv");

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

fn stored() -> Outcome<Vec<Measurement>> {
    Ok(csv::Reader::from_path(TABLE)?.deserialize().collect::<Result<_, _>>()?)
}

/// Puts `rows` in place of the section's old ones.
fn store(section: &str, rows: Vec<Measurement>) -> Outcome<()> {
    let mut all = stored()?;
    all.retain(|row| row.section != section);
    all.extend(rows.into_iter().map(|row| Measurement { section: section.into(), ..row }));
    all.sort_by_key(|row| sections::ALL.iter().position(|(name, _)| *name == row.section));
    let mut writer = csv::Writer::from_path(TABLE)?;
    all.iter().try_for_each(|row| writer.serialize(row))?;
    Ok(writer.flush()?)
}

fn main() -> Outcome<()> {
    let (seeds, wanted): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word.parse::<u64>().is_ok());
    let (seed, names) = (seeds.first().map(|seed| seed.parse()).transpose()?, sections::ALL.map(|(name, _)| name));
    if let Some(unknown) = wanted.iter().find(|name| *name != "page" && !names.contains(&name.as_str())) {
        return Err(format!("There is no section {unknown}. Use page, or some of: {}.", names.join(", ")).into());
    }
    for (name, measure) in sections::ALL {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            let start = std::time::Instant::now();
            let rows = measure(seed.unwrap_or(1));
            if seed.is_some() {
                print!("{}", summaries::with_definitions(&rows))
            } else {
                store(name, rows)?
            }
            println!("{name}: {:.0?}", start.elapsed());
        }
    }
    let (rows, mut page) = (stored()?, std::fs::read_to_string(PAGE)?);
    for (name, summary) in summaries::ALL {
        let opening = format!("<!-- generated: {name} -->");
        let (before, rest) = page.split_once(&opening).ok_or(format!("docs/validation.md has no {opening}"))?;
        let (_, after) = rest.split_once("<!-- end -->").ok_or("a generated block has no end")?;
        page = format!("{before}{opening}\n{}<!-- end -->{after}", summary(&rows));
    }
    Ok(std::fs::write(PAGE, page)?)
}
