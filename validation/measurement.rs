//! Runs coverage checks, and gives a row of the CSV for each design and level.

use relbound::{CoverageOptions, Design, coverage};
use relbound::{Level, to_json};
use serde::{Deserialize, Serialize};
use std::sync::Mutex;

pub const LEVELS: [f64; 5] = [0.6, 0.8, 0.9, 0.95, 0.99];

/// How far under its promise a design's coverage may be, without a warning.
pub fn allowed_shortfall(level: f64) -> f64 {
    match level {
        ..0.7 => 0.03,
        ..0.97 => 0.02,
        _ => 0.007,
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Measurement {
    pub section: String,
    /// The line of the page's summary that it counts towards.
    pub family: String,
    pub design: String,
    pub method: String,
    pub quantity: String,
    pub confidence: f64,
    pub two_sided: bool,
    pub coverage: f64,
    pub coverage_low: f64,
    pub coverage_high: f64,
    pub true_value: f64,
    pub mean_bound: f64,
    pub median_bound: f64,
    /// From validation/suite.json.
    pub prototype_mean_bound: Option<f64>,
    pub refused: f64,
    /// The share of its studies that are warned of doubtful coverage, for a hard design or one that the search found.
    pub warned: Option<f64>,
    /// Or the number of outcomes, where they were listed.
    pub replications: usize,
    pub exact: bool,
    pub draws: usize,
    pub seed: u64,
    /// The design's JSON, for one that no file lists.
    pub definition: Option<String>,
}

impl Measurement {
    /// How far the coverage is above the promise.
    pub fn points(&self) -> f64 {
        100.0 * (self.coverage - self.confidence)
    }
}

/// Maps over `items` on every core, keeping their order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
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

/// To six digits, which keeps the file short.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().expect("a number")
}

/// A design that the method does not apply to has no rows. With `two_sided`, only the intervals have.
pub fn measure(family: &str, designs: &[Design], options: &CoverageOptions) -> Vec<Measurement> {
    let rows = in_parallel(designs, |design| {
        let name = design.name.clone().unwrap_or_default();
        let result = match coverage(design, options, |_| ()) {
            Err(error) if error.code == "not-applicable" => return Vec::new(),
            result => result.unwrap_or_else(|error| panic!("{name}: {error}")),
        };
        let prototype =
            |level: &Level| Some(design.worst_cut.as_ref()?.get(&level.confidence.to_string())?["meanBound"]);
        let row = |level: &Level| Measurement {
            section: String::new(),
            family: family.into(),
            design: name.clone(),
            method: result.method.clone(),
            quantity: to_json(&result.quantity).expect("a word").replace('"', ""),
            confidence: level.confidence,
            two_sided: level.two_sided,
            coverage: rounded(level.coverage),
            coverage_low: rounded(level.interval[0]),
            coverage_high: rounded(level.interval[1]),
            true_value: rounded(result.true_value),
            mean_bound: rounded(level.mean_bound),
            median_bound: rounded(level.percentiles["50"]),
            prototype_mean_bound: prototype(level).filter(|_| options.method.is_none() && !level.two_sided),
            refused: rounded(result.refused),
            warned: None,
            replications: result.replications,
            exact: result.exact,
            draws: result.draws,
            seed: result.seed as u64,
            definition: None,
        };
        result.levels.iter().filter(|level| level.two_sided == (options.two_sided == Some(true))).map(row).collect()
    });
    rows.concat()
}
