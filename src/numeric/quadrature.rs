//! Adaptive integration of several functions on the same nodes.
//!
//! Each panel has the 4-point Gauss–Lobatto rule and its 7-point Kronrod extension, from Gander and Gautschi (2000),
//! Adaptive Quadrature—Revisited. Both include the panel's ends, so a step in a monotone function cannot hide there.

/// ±√(2/3) and ±1/√5, on a panel from −1 to 1.
const NODES: [f64; 7] =
    [-1.0, -0.816_496_580_927_726, -0.447_213_595_499_958, 0.0, 0.447_213_595_499_958, 0.816_496_580_927_726, 1.0];
const KRONROD: [f64; 7] =
    [11.0 / 210.0, 72.0 / 245.0, 125.0 / 294.0, 16.0 / 35.0, 125.0 / 294.0, 72.0 / 245.0, 11.0 / 210.0];
const LOBATTO: [f64; 7] = [1.0 / 6.0, 0.0, 5.0 / 6.0, 0.0, 5.0 / 6.0, 0.0, 1.0 / 6.0];

pub struct Panel {
    pub from: f64,
    pub to: f64,
    /// For each function.
    pub integrals: Vec<f64>,
    errors: Vec<f64>,
}

impl Panel {
    /// `f` gives every function's value at one point.
    pub fn new(from: f64, to: f64, f: &mut impl FnMut(f64) -> Vec<f64>) -> Self {
        let mut panel = Self { from, to, integrals: Vec::new(), errors: Vec::new() };
        let half_width = 0.5 * (to - from);
        for ((node, weight), lobatto) in panel.nodes().into_iter().zip(LOBATTO) {
            let values = f(node);
            panel.integrals.resize(values.len(), 0.0);
            panel.errors.resize(values.len(), 0.0);
            for ((integral, error), value) in panel.integrals.iter_mut().zip(&mut panel.errors).zip(values) {
                *integral += weight * value;
                *error += (weight - half_width * lobatto) * value;
            }
        }
        panel
    }

    /// Points and their weights. The first and last are exactly the ends.
    pub fn nodes(&self) -> [(f64, f64); 7] {
        let point = |node: f64| 0.5 * ((1.0 - node) * self.from + (1.0 + node) * self.to);
        std::array::from_fn(|index| (point(NODES[index]), 0.5 * (self.to - self.from) * KRONROD[index]))
    }
}

/// Each function's integral over all the panels.
pub fn totals(panels: &[Panel]) -> Vec<f64> {
    (0..panels[0].integrals.len()).map(|lane| panels.iter().map(|panel| panel.integrals[lane]).sum()).collect()
}

/// Halves the worst panel until the errors, weighted by `weights` of the totals, sum to less than `tolerance`.
/// The error is that of the lower rule, so the result is far closer. `None` if it does not get there.
pub fn refined(
    mut panels: Vec<Panel>,
    f: &mut impl FnMut(f64) -> Vec<f64>,
    weights: impl Fn(&[f64]) -> Vec<f64>,
    tolerance: f64,
    most_panels: usize,
) -> Option<Vec<Panel>> {
    while panels.len() < most_panels {
        let weights = weights(&totals(&panels));
        let error = |panel: &Panel| panel.errors.iter().zip(&weights).map(|(error, weight)| error.abs() * weight).sum();
        let errors: Vec<f64> = panels.iter().map(error).collect();
        let total: f64 = errors.iter().sum();
        if !total.is_finite() {
            return None;
        } else if total <= tolerance {
            return Some(panels);
        }
        let worst = (0..errors.len()).max_by(|&a, &b| errors[a].total_cmp(&errors[b]))?;
        let Panel { from, to, .. } = panels[worst];
        let middle = 0.5 * (from + to);
        panels.splice(worst..=worst, [Panel::new(from, middle, f), Panel::new(middle, to, f)]);
    }
    None
}

/// The trapezoid rule over u = ln(G/`shape`), for a gamma G: nodes and their weights, which sum to 1. It is exact to about
/// 1e-14 for a function that is smooth over `width` in u.
pub fn log_gamma_nodes(shape: f64, width: f64) -> Vec<(f64, f64)> {
    const DEPTH: f64 = 40.0;
    const MOST_NODES: u32 = 20_000;
    const WIDEST_STEP: f64 = 0.25;
    let step = (0.5 * width.min(1.0 / shape.sqrt())).min(WIDEST_STEP);
    let side = |first: u32, step: f64| {
        let nodes = (first..MOST_NODES).map(move |node| f64::from(node) * step);
        nodes.map(|u| (u, shape * super::tails::exp_excess(u))).take_while(|&(_, fall)| fall < DEPTH)
    };
    let nodes: Vec<(f64, f64)> = side(0, step).chain(side(1, -step)).map(|(u, fall)| (u, libm::exp(-fall))).collect();
    let total: f64 = nodes.iter().map(|(_, weight)| weight).sum();
    nodes.into_iter().map(|(u, weight)| (u, weight / total)).collect()
}
