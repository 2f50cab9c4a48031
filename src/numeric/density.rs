//! A density with one peak, known up to a constant, tabulated for integration and sampling.

use super::interpolate::{ScoreTable, cubic_at_index};
use super::{fast, normal};
use libm::{exp, log};

/// Nodes a side. Their spacing grows geometrically in the tails, so this reaches any tail that integrates.
const REACH: usize = 400;
/// Spacing stays about even for this many widths from the centre.
const EVEN_WIDTHS: f64 = 4.0;
/// A coarse table's spacing in widths, and the fall in log density at which it ends.
pub const COARSE: Resolution = Resolution { spacing: 0.4, depth: 17.0 };
/// For exact quantiles: the same spacing, and that halved once and twice.
pub const DEEP: [Resolution; 3] = [
    Resolution { spacing: 0.4, depth: 28.0 },
    Resolution { spacing: 0.2, depth: 28.0 },
    Resolution { spacing: 0.1, depth: 28.0 },
];
/// A cubic in the log density may rise this far above its neighbours.
pub const OVERSHOOT: f64 = 0.1;
/// The tails are wider than the peak suggests, so a grid is laid at this multiple of [`width_at`].
pub const GRID_WIDTH: f64 = 1.2;
/// A normal log density falls by a half at one deviation. A fall within these is close enough; the search aims between.
const FALLS: (f64, f64) = (0.3, 0.9);
const AIMED_FALL: f64 = 0.55;
const WIDTH_STEPS: usize = 100;
/// The search for a width ends once it is bracketed within this ratio. One step scales it by no more than these.
const CLOSE_WIDTHS: f64 = 1.2;
const WIDTH_FACTORS: (f64, f64) = (0.2, 5.0);
/// Cubics need this many nodes on each side of the centre.
const FEWEST_NODES: usize = 3;
/// Log masses are cut off at this multiple of the depth, so that a cubic through them stays tame.
const DEEPEST: f64 = 3.0;
/// A smaller difference in score or log density is taken for none.
const LEAST_DIFFERENCE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Resolution {
    spacing: f64,
    depth: f64,
}

/// Nodes in increasing order, each with a note that the log density computed on the way.
#[derive(Clone, Debug)]
pub struct Density<Note> {
    pub points: Vec<f64>,
    pub notes: Vec<Note>,
    /// The log of each node's mass, relative to the largest.
    pub ln_masses: Vec<f64>,
    ln_largest: f64,
}

impl<Note> Density<Note> {
    /// Walks both ways from `centre`; `width` is about one standard deviation. `None` if a tail does not fall.
    pub fn explore(
        centre: f64,
        width: f64,
        resolution: Resolution,
        mut ln_density: impl FnMut(f64) -> Option<(f64, Note)>,
    ) -> Option<Self> {
        let mut nodes = Vec::with_capacity(64);
        let mut ln_largest = f64::NEG_INFINITY;
        let ln_cell = log(width * resolution.spacing);
        for direction in [-1.0, 1.0] {
            let first = usize::from(direction > 0.0);
            let growth = exp(direction * resolution.spacing / EVEN_WIDTHS);
            let mut stretch = if first == 0 { 1.0 } else { growth };
            for step in first..=REACH {
                let point = centre + width * EVEN_WIDTHS * 0.5 * (stretch - 1.0 / stretch);
                let (value, note) = ln_density(point).filter(|(value, _)| !value.is_nan())?;
                let ln_mass = value + ln_cell + log(0.5 * (stretch + 1.0 / stretch));
                ln_largest = fast::at_least(ln_mass, ln_largest);
                nodes.push((point, note, ln_mass));
                if step >= FEWEST_NODES && ln_mass < ln_largest - resolution.depth {
                    break;
                } else if step == REACH {
                    return None;
                }
                stretch *= growth;
            }
            if first == 0 {
                nodes.reverse();
            }
        }
        let ln_masses = nodes.iter().map(|node| (node.2 - ln_largest).max(-DEEPEST * resolution.depth)).collect();
        let (points, notes) = nodes.into_iter().map(|(point, note, _)| (point, note)).unzip();
        ln_largest.is_finite().then_some(Self { points, notes, ln_masses, ln_largest })
    }

    /// The log of the integral, by the trapezoid rule.
    pub fn ln_total(&self) -> f64 {
        self.ln_largest + log(self.ln_masses.iter().map(|&mass| exp(mass)).sum())
    }

    /// The fractional node index at each normal score.
    pub fn indices(&self) -> ScoreTable {
        let masses: Vec<f64> = self.ln_masses.iter().map(|&mass| exp(mass)).collect();
        let simpson = |cell: usize| {
            let ceiling = self.ln_masses[cell].max(self.ln_masses[cell + 1]) + OVERSHOOT;
            let middle = cubic_at_index(&self.ln_masses, cell as f64 + 0.5).min(ceiling);
            masses[cell] + 4.0 * exp(middle) + masses[cell + 1]
        };
        let cells: Vec<f64> = (0..masses.len() - 1).map(simpson).collect();
        // The mass beyond each end is about that of a cell there.
        let mut above = vec![3.0 * masses[cells.len()]; masses.len()];
        for cell in (0..cells.len()).rev() {
            above[cell] = above[cell + 1] + cells[cell];
        }
        let (mut scores, mut indices) = (Vec::with_capacity(masses.len()), Vec::with_capacity(masses.len()));
        let mut below = 3.0 * masses[0];
        for (node, &above) in above.iter().enumerate() {
            let score = normal::score(below, above);
            if scores.last().is_none_or(|&last| score > last + LEAST_DIFFERENCE) {
                scores.push(score);
                indices.push(node as f64);
            }
            below += cells.get(node).unwrap_or(&0.0);
        }
        ScoreTable::through(&scores, &indices)
    }

    /// The variable itself at each normal score.
    pub fn quantiles(&self) -> ScoreTable {
        self.indices().pick(&self.points)
    }
}

/// About one standard deviation of a log density that peaks at `top`, judged by its steeper side.
pub fn width_at(mut ln_density: impl FnMut(f64) -> f64, top: (f64, f64), guess: f64) -> Option<f64> {
    let mut width = guess;
    let (mut too_narrow, mut too_wide) = (0.0, f64::INFINITY);
    for step in 0..WIDTH_STEPS {
        let fall = top.1 - ln_density(top.0 - width).min(ln_density(top.0 + width));
        if (FALLS.0..=FALLS.1).contains(&fall) || too_wide < CLOSE_WIDTHS * too_narrow {
            return Some(width);
        }
        *(if fall < FALLS.0 { &mut too_narrow } else { &mut too_wide }) = width;
        width *= (AIMED_FALL / fall.max(LEAST_DIFFERENCE)).sqrt().clamp(WIDTH_FACTORS.0, WIDTH_FACTORS.1);
        // Beside a steep wall the largest steps up and down can undo each other for ever.
        let is_stuck = 2 * step > WIDTH_STEPS && too_narrow > 0.0 && too_wide.is_finite();
        if is_stuck || !(too_narrow < width && width < too_wide) {
            width = (too_narrow * too_wide).sqrt();
        }
    }
    None
}
