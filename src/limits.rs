//! The largest inputs accepted. docs/study.md lists them for users.

pub const COMPONENTS: usize = 5_000;
/// Tests of blocks in a study, and tests combined in one component.
pub const TESTS: usize = 1_000;
/// Groups in an accelerated test.
pub const STRESS_GROUPS: usize = 10_000;
pub const NESTING: usize = 200;
pub const ROWS: usize = 1_000_000;
/// Applies to a file as given and again after unzipping.
pub const FILE_BYTES: usize = 50 * 1024 * 1024;
/// Trials, failures, units and copies.
pub const COUNT: f64 = 1e9;
pub const DRAWS: usize = 10_000_000;
pub const REPLICATIONS: usize = 1_000_000;
/// Nodes made while one decision diagram is built.
pub const DIAGRAM_NODES: usize = 1_000_000;
/// Blocks in a structure once its named blocks and copies are written out.
pub const BLOCKS: usize = 200_000;
/// Units in one standby group, and phases in a mission.
pub const STANDBY_UNITS: usize = 1_000;
pub const PHASES: usize = 50;
/// Units in a group with alpha factors, each subset of which is an event.
pub const ALPHA_UNITS: usize = 8;
pub const COLUMNS: usize = 1_000;
/// Cells in the rectangle that holds a table.
pub const CELLS: usize = 30_000_000;
/// Lines of a text file, empty ones included, and the length of each.
pub const LINES: usize = 4 * ROWS;
pub const LINE_BYTES: usize = 1024 * 1024;
/// A Weibull shape that is given as known.
pub const KNOWN_SHAPES: std::ops::RangeInclusive<f64> = 0.01..=1000.0;
/// One exponent in a structure, and the product of those that apply to a unit.
pub const EXPONENTS: std::ops::RangeInclusive<f64> = 1.0 / COUNT..=COUNT;
pub const EXPONENT_PRODUCTS: std::ops::RangeInclusive<f64> = 1e-18..=1e18;
/// Lives at use conditions must stay within the range of times.
pub const ACCELERATION_FACTORS: std::ops::RangeInclusive<f64> = 1e-40..=1e40;
