//! Interpolation in tables.

use super::fast::{at_least, at_most};

/// The cubic through the four points nearest `x`, where `xs` increases and `ys` runs one way. The result never leaves
/// its cell, and outside the table it is the end value.
pub fn monotone(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let above = xs.partition_point(|&node| node < x);
    if above == 0 || above == xs.len() {
        return ys[above.min(xs.len() - 1)];
    }
    let end = (above + 2).max(4).min(xs.len());
    let nodes = end.saturating_sub(4)..end;
    let value = match (&xs[nodes.clone()], &ys[nodes.clone()]) {
        // The usual case, with one division for each term.
        (&[a, b, c, d], &[ya, yb, yc, yd]) => {
            let term = |y: f64, at: f64, [p, q, r]: [f64; 3]| {
                y * ((x - p) * (x - q) * (x - r)) / ((at - p) * (at - q) * (at - r))
            };
            term(ya, a, [b, c, d]) + term(yb, b, [a, c, d]) + term(yc, c, [a, b, d]) + term(yd, d, [a, b, c])
        }
        _ => {
            let term = |i: usize| {
                nodes.clone().filter(|&j| j != i).fold(ys[i], |term, j| term * (x - xs[j]) / (xs[i] - xs[j]))
            };
            nodes.clone().map(term).sum()
        }
    };
    let (first, second) = (ys[above - 1], ys[above]);
    at_most(at_least(value, at_most(first, second)), at_least(first, second))
}

/// The cubic through the values nearest a fractional index. It needs four values.
#[inline]
pub fn cubic_at_index(values: &[f64], index: f64) -> f64 {
    let second = (index as usize).clamp(1, values.len() - 3);
    let t = index - second as f64;
    let [a, b, c, d] = [values[second - 1], values[second], values[second + 1], values[second + 2]];
    t * (t - 1.0) * ((t + 1.0) * d - (t - 2.0) * a) / 6.0 + (t + 1.0) * (t - 2.0) * ((t - 1.0) * b - t * c) / 2.0
}

/// How far the parabola through `values` in one cell falls short of their line: at a share t of the cell, by t·(1 − t) times this.
/// It is limited so that the parabola runs one way.
#[inline(always)]
pub fn bend(values: &[f64], cell: usize) -> f64 {
    let (before, after) = (cell.saturating_sub(1), (cell + 1).min(values.len() - 2));
    let change = (values[after + 1] - values[after]) - (values[before + 1] - values[before]);
    let (bend, most) = (change * if after - before == 2 { 0.25 } else { 0.5 }, (values[cell + 1] - values[cell]).abs());
    if bend.abs() > most { most.copysign(bend) } else { bend }
}

/// A smooth function that is dear to work out, as cubics through nodes that are each found when first needed.
pub fn tabulated(spacing: f64, mut f: impl FnMut(f64) -> Option<f64>) -> impl FnMut(f64) -> Option<f64> {
    let mut nodes = std::collections::BTreeMap::new();
    move |x| {
        let (first, mut values) = ((x / spacing).floor() - 1.0, [0.0; 4]);
        for (node, value) in (first as i64..).zip(&mut values) {
            *value = (*nodes.entry(node).or_insert_with(|| f(node as f64 * spacing)))?;
        }
        Some(cubic_at_index(&values, x / spacing - first))
    }
}

/// A quantity tabulated against a standard normal score, so that a normal draw becomes a draw of the quantity.
#[derive(Clone, Debug)]
pub struct ScoreTable(Box<[f64; Self::NODES]>);

impl ScoreTable {
    const NODES: usize = 113;
    /// A power of two, which spares a check of each index.
    const ROOM: usize = 128;
    const PER_UNIT: f64 = 10.0;
    /// Scores beyond this, two draws in 10^8, take the end value.
    pub const REACH: f64 = 5.6;

    pub fn new(mut value: impl FnMut(f64) -> f64) -> Self {
        let mut values = Box::new([0.0; Self::NODES]);
        for (node, place) in values.iter_mut().enumerate() {
            *place = value(Self::score(node));
        }
        Self(values)
    }

    fn score(node: usize) -> f64 {
        node as i32 as f64 / Self::PER_UNIT - Self::REACH
    }

    /// Those at which it holds a value.
    pub fn scores() -> impl Iterator<Item = f64> {
        (0..Self::NODES).map(Self::score)
    }

    /// `None` unless there is a value for each of [`Self::scores`].
    pub fn of(values: &[f64]) -> Option<Self> {
        Some(Self(Box::new(values.try_into().ok()?)))
    }

    /// Each value joined with the other table's.
    pub fn with(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self(Box::new(std::array::from_fn(|node| join(self.0[node], other.0[node]))))
    }

    pub fn map(&self, mut f: impl FnMut(f64) -> f64) -> Self {
        let mut values = self.0.clone();
        for value in values.iter_mut() {
            *value = f(*value);
        }
        Self(values)
    }

    /// A score as a fractional node, just inside the ends, so that the rounding in [`Self::place`] cannot leave the table.
    #[inline(always)]
    fn position(score: f64) -> f64 {
        const INSIDE: f64 = ScoreTable::REACH - 1e-12;
        // Unlike `clamp`, these comparisons map to single SIMD instructions.
        let score = if score < -INSIDE { -INSIDE } else { score };
        ((if INSIDE < score { INSIDE } else { score }) + Self::REACH) * Self::PER_UNIT
    }

    /// The cell that holds a position, and the share of it that lies below.
    #[inline(always)]
    fn place(position: f64) -> (usize, f64) {
        // Adding this leaves the nearest integer in the low bits, which is far quicker in wasm than a cast.
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        let shifted = (position - 0.5) + ROUNDER;
        ((shifted.to_bits() as usize) % Self::ROOM, position - (shifted - ROUNDER))
    }

    #[inline(always)]
    pub fn at(&self, score: f64) -> f64 {
        let (cell, share) = Self::place(Self::position(score));
        let cell = cell.min(Self::NODES - 2);
        self.0[cell] + share * (self.0[cell + 1] - self.0[cell])
    }

    pub fn curve(&self) -> ScoreCurve {
        let mut cells = Box::new([[0.0; 4]; Self::ROOM]);
        for cell in 0..Self::NODES - 1 {
            let bend = bend(&self.0[..], cell);
            cells[cell] = [self.0[cell], self.0[cell + 1] - self.0[cell] - bend, bend, 0.0];
        }
        ScoreCurve(cells)
    }
}

/// A [`ScoreTable`] with parabolas between its nodes, for a quantity that rises too steeply for lines.
#[derive(Clone, Debug)]
pub struct ScoreCurve(Box<[[f64; 4]; ScoreTable::ROOM]>);

impl ScoreCurve {
    #[inline(always)]
    fn at_position(&self, position: f64) -> f64 {
        let (cell, share) = ScoreTable::place(position);
        let terms = &self.0[cell];
        terms[0] + share * (terms[1] + share * terms[2])
    }

    #[inline(always)]
    pub fn at(&self, score: f64) -> f64 {
        self.at_position(ScoreTable::position(score))
    }

    pub fn at_each(&self, scores: &[f64]) -> Vec<f64> {
        let mut values = scores.to_vec();
        // Separate passes, so that the first compiles to SIMD.
        for value in &mut values {
            *value = ScoreTable::position(*value);
        }
        let (fours, rest) = values.as_chunks_mut::<4>();
        for [a, b, c, d] in fours {
            (*a, *b, *c, *d) = (self.at_position(*a), self.at_position(*b), self.at_position(*c), self.at_position(*d));
        }
        rest.iter_mut().for_each(|value| *value = self.at_position(*value));
        values
    }
}

/// Points `(score, value)` on a curve whose score rises with its value, found by marching away from a start.
#[derive(Clone, Debug)]
pub struct TracedCurve {
    scores: Vec<f64>,
    values: Vec<f64>,
    /// The next stride downwards and upwards.
    strides: [f64; 2],
    spacing: f64,
}

impl TracedCurve {
    /// The march goes this many spacings past a score, so that a cubic there has nodes on both sides.
    const OVERRUN: f64 = 1.5;
    const LARGEST_VALUE: f64 = 1e15;
    /// A step that gains less in score makes no node.
    const LEAST_GAIN: f64 = 1e-9;
    /// One step scales the stride by no more than these.
    const STRIDE_FACTORS: (f64, f64) = (0.25, 1.6);

    /// `slope` is about how far the value moves for a unit of score; `spacing` is the gap in score to aim for.
    pub fn new(score: f64, value: f64, slope: f64, spacing: f64) -> Self {
        Self { scores: vec![score], values: vec![value], strides: [-slope * spacing, slope * spacing], spacing }
    }

    /// The value at `score`, marching further if need be. `None` if the curve does not get there.
    pub fn value_at(&mut self, score: f64, mut score_of: impl FnMut(f64) -> Option<f64>) -> Option<f64> {
        self.extend(0, score - Self::OVERRUN * self.spacing, &mut score_of);
        self.extend(1, score + Self::OVERRUN * self.spacing, &mut score_of);
        let covered = self.scores.len() > 1 && self.scores[0] <= score && score <= self.scores[self.scores.len() - 1];
        covered.then(|| monotone(&self.scores, &self.values, score))
    }

    /// All of it as far as the scores ±`reach`. `None` if it does not get there.
    pub fn table(mut self, reach: f64, mut score_of: impl FnMut(f64) -> Option<f64>) -> Option<ScoreTable> {
        self.extend(0, -reach, &mut score_of);
        self.extend(1, reach, &mut score_of);
        let covered = self.scores[0] <= -reach && reach <= self.scores[self.scores.len() - 1];
        covered.then(|| ScoreTable::new(|score| monotone(&self.scores, &self.values, score)))
    }

    fn extend(&mut self, side: usize, target: f64, score_of: &mut dyn FnMut(f64) -> Option<f64>) {
        const STEPS: usize = 400;
        let direction = if side == 0 { -1.0 } else { 1.0 };
        for _ in 0..STEPS {
            let end = side * (self.scores.len() - 1);
            let value = self.values[end] + self.strides[side];
            if direction * (self.scores[end] - target) >= 0.0
                || value == self.values[end]
                || value.abs() > Self::LARGEST_VALUE
            {
                return;
            }
            let score = score_of(value).filter(|score| score.is_finite());
            let gain = score.map_or(f64::INFINITY, |score| direction * (score - self.scores[end]));
            if let Some(score) = score.filter(|_| gain > Self::LEAST_GAIN && gain < 2.0 * self.spacing) {
                self.scores.insert(end + side, score);
                self.values.insert(end + side, value);
            }
            let (least, most) = Self::STRIDE_FACTORS;
            self.strides[side] *= (self.spacing / gain.max(Self::LEAST_GAIN)).clamp(least, most);
        }
    }
}
