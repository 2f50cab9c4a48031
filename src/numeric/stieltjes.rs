//! Rules for ∫ G dF over an interval, from the values of F alone.
//!
//! Each panel has Gauss–Lobatto nodes, and F is differentiated there as the polynomial through them. The masses that this
//! gives always sum to F's whole rise, so no narrow peak or infinite density can be missed. The nodes crowd towards both
//! ends, where a life distribution goes as a power of the age.

use super::fast;
use libm::{cos, pow};
use std::cell::OnceCell;
use std::f64::consts::PI;
use std::rc::Rc;

/// Each level's degree, its panels, and the power of the map that crowds its nodes towards the ends.
const LEVELS: [(usize, usize, f64); 15] = [
    (5, 1, 1.25),
    (8, 1, 1.5),
    (12, 1, 1.5),
    (17, 1, 2.0),
    (23, 1, 2.0),
    (31, 1, 2.0),
    (42, 1, 2.5),
    (32, 2, 3.0),
    (24, 4, 3.5),
    (24, 7, 4.0),
    (24, 12, 5.0),
    (24, 24, 7.0),
    (24, 56, 10.0),
    (24, 160, 16.0),
    (24, 500, 30.0),
];
/// Newton's method from Chebyshev's points has every digit after five or six.
const NEWTON_STEPS: usize = 10;

pub struct Rule {
    /// Each node as a share of the interval from its start, and from its end. The first and last are the ends.
    pub shares: Vec<f64>,
    pub rests: Vec<f64>,
    power: f64,
    /// One panel's nodes from 0 to 1, with their barycentric weights.
    panel: Vec<(f64, f64)>,
    /// By column: what F at one node of a panel adds to the mass of each.
    masses: Vec<f64>,
}

/// The Legendre polynomials of `degree` and of one less.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    (1..degree).fold((x, 1.0), |(this, last), n| {
        let n = n as f64;
        (((2.0 * n + 1.0) * x * this - n * last) / (n + 1.0), this)
    })
}

impl Rule {
    pub const LEVELS: usize = LEVELS.len();

    /// Each level is finer than the one before.
    pub fn at(level: usize) -> Rc<Self> {
        thread_local! {
            static MADE: [OnceCell<Rc<Rule>>; LEVELS.len()] = Default::default();
        }
        MADE.with(|made| made[level].get_or_init(|| Rc::new(Self::new(LEVELS[level]))).clone())
    }

    fn new((degree, panels, power): (usize, usize, f64)) -> Self {
        let n = degree as f64;
        let node = |index: usize| {
            let x = (0..NEWTON_STEPS).fold(-cos(PI * index as f64 / n), |x, _| {
                let (this, last) = legendre(degree, x);
                x - (x * this - last) / ((n + 1.0) * this)
            });
            (x, legendre(degree, x).0)
        };
        let nodes: Vec<(f64, f64)> = (0..=degree).map(node).collect();
        let mut masses = vec![0.0; nodes.len() * nodes.len()];
        for (row, &(x, at_x)) in nodes.iter().enumerate() {
            for (column, &(y, at_y)) in nodes.iter().enumerate().filter(|&(column, _)| column != row) {
                let mass = 2.0 / (n * (n + 1.0) * at_x * at_y * (x - y));
                masses[column * nodes.len() + row] = mass;
                masses[row * nodes.len() + row] -= mass;
            }
        }
        let panel: Vec<(f64, f64)> = nodes.iter().map(|(x, at_x)| (0.5 * (1.0 + x), 1.0 / at_x)).collect();
        let mapped = |index: usize| {
            let x = ((index / degree) as f64 + panel[index % degree].0) / panels as f64;
            pow(x, power) / (pow(x, power) + pow(1.0 - x, power))
        };
        let shares: Vec<f64> = (0..=degree * panels).map(mapped).collect();
        Self { rests: shares.iter().rev().copied().collect(), shares, power, panel, masses }
    }

    /// ∫ G dF, from their values at the nodes.
    pub fn integral(&self, g: &[f64], f: &[f64]) -> f64 {
        let (width, mut total) = (self.panel.len(), 0.0);
        for panel in 0..(f.len() - 1) / (width - 1) {
            let (f, g) = (&f[panel * (width - 1)..][..width], &g[panel * (width - 1)..][..width]);
            for node in 1..width {
                let (column, mut sum) = (&self.masses[node * width..][..width], 0.0);
                for row in 0..width {
                    sum += column[row] * g[row];
                }
                // From the panel's first value, so that a flat F has exactly no mass.
                total += (f[node] - f[0]) * sum;
            }
        }
        total
    }

    /// The function with these values at the nodes, at a point whose distances from the ends are in the ratio given.
    pub fn interpolate(&self, values: &[f64], from_start: f64, to_end: f64) -> f64 {
        if from_start.min(to_end) < f64::MIN_POSITIVE {
            return values[if from_start < to_end { 0 } else { values.len() - 1 }];
        }
        let degree = self.panel.len() - 1;
        let panels = (values.len() - 1) / degree;
        let x = panels as f64 / (1.0 + fast::exp((fast::ln(to_end) - fast::ln(from_start)) / self.power));
        let panel = (x as usize).min(panels - 1);
        let (mut sum, mut total) = (0.0, 0.0);
        for (&(node, weight), value) in self.panel.iter().zip(&values[panel * degree..]) {
            let gap = x - panel as f64 - node;
            if gap.abs() < f64::EPSILON {
                return *value;
            }
            let weight = weight / gap;
            (sum, total) = (sum + value * weight, total + weight);
        }
        sum / total
    }
}
