//! Measures coverage and writes the tables of docs/validation.md. Name sections to redo only those.

mod designs;
mod random_designs;
mod sections;

use std::sync::Mutex;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.md");

/// Maps over `items` on every core, keeping their order.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (queue, results) = (Mutex::new(items.iter().enumerate()), Mutex::new(Vec::new()));
    let next = || queue.lock().expect("no worker panicked").next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((index, item)) = next() {
                    let result = work(item);
                    results.lock().expect("no worker panicked").push((index, result));
                }
            });
        }
    });
    let mut results = results.into_inner().expect("no worker panicked");
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    for (name, section) in
        sections::ALL.into_iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        let (start, text) = (std::time::Instant::now(), section());
        let (page, opening) = (std::fs::read_to_string(PAGE)?, format!("<!-- generated: {name} -->"));
        let (before, rest) = page.split_once(&opening).ok_or(format!("docs/validation.md has no {opening}"))?;
        let (_, after) = rest.split_once("<!-- end -->").ok_or("a generated section has no end")?;
        std::fs::write(PAGE, format!("{before}{opening}\n{text}\n<!-- end -->{after}"))?;
        println!("{name}: {:.0?}", start.elapsed());
    }
    Ok(())
}
