//! Interpolation in tables.

use super::fast::{self, at_least, at_most};
use super::random::{Stream, key_of};

/// Adding this leaves the nearest integer in the low bits, which is far quicker in wasm than a cast.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// The cubic through the four points nearest `x`, where `xs` increases and `ys` runs one way. The result never leaves
/// its cell, and outside the table it is the end value.
pub fn monotone(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let mut values = [x];
    in_cell(xs, ys, xs.partition_point(|&node| node < x), &mut values);
    values[0]
}

/// Turns `values` that lie just under the point `above` into their [`monotone`] cubics.
fn in_cell(xs: &[f64], ys: &[f64], above: usize, values: &mut [f64]) {
    if above == 0 || above == xs.len() {
        return values.fill(ys[above.min(xs.len() - 1)]);
    }
    let end = (above + 2).max(4).min(xs.len());
    let nodes = end.saturating_sub(4)..end;
    let (least, most) = (at_most(ys[above - 1], ys[above]), at_least(ys[above - 1], ys[above]));
    match (&xs[nodes.clone()], &ys[nodes.clone()]) {
        // The usual case, with one division for each term.
        (&[a, b, c, d], &[ya, yb, yc, yd]) => fast::change_each(values, |x| {
            let term = |y: f64, at: f64, [p, q, r]: [f64; 3]| {
                y * ((x - p) * (x - q) * (x - r)) / ((at - p) * (at - q) * (at - r))
            };
            let value =
                term(ya, a, [b, c, d]) + term(yb, b, [a, c, d]) + term(yc, c, [a, b, d]) + term(yd, d, [a, b, c]);
            at_most(at_least(value, least), most)
        }),
        _ => fast::change_each(values, |x| {
            let term = |i: usize| {
                nodes.clone().filter(|&j| j != i).fold(ys[i], |term, j| term * (x - xs[j]) / (xs[i] - xs[j]))
            };
            at_most(at_least(nodes.clone().map(term).sum(), least), most)
        }),
    }
}

/// The cubic through the values nearest a fractional index. It needs four values.
#[inline(always)]
pub fn cubic_at_index(values: &[f64], index: f64) -> f64 {
    let second = at_most(at_least(index.floor(), 1.0), f64::from(values.len() as i32 - 3));
    let (t, first) = (index - second, (second + ROUNDER).to_bits() as u32 as usize - 1);
    let [a, b, c, d] = [values[first], values[first + 1], values[first + 2], values[first + 3]];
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
    const SCORES: [f64; Self::NODES] = {
        let (mut scores, mut node) = ([0.0; Self::NODES], 0);
        while node < Self::NODES {
            scores[node] = node as f64 / Self::PER_UNIT - Self::REACH;
            node += 1;
        }
        scores
    };

    pub fn new(value: impl FnMut(f64) -> f64) -> Self {
        let mut values = Box::new(Self::SCORES);
        fast::change_each(&mut values[..], value);
        Self(values)
    }

    /// The [`monotone`] cubics through values at other scores.
    pub fn through(scores: &[f64], values: &[f64]) -> Self {
        let (mut table, mut start) = (Box::new(Self::SCORES), 0);
        for above in 0..=scores.len() {
            let (mut end, top) = (start, scores.get(above).copied().unwrap_or(f64::INFINITY));
            while end < Self::NODES && table[end] <= top {
                end += 1;
            }
            in_cell(scores, values, above, &mut table[start..end]);
            start = end;
        }
        Self(table)
    }

    /// The cubics through `values`, if this is a table of fractional indices into them.
    pub fn pick(&self, values: &[f64]) -> Self {
        self.map(|index| cubic_at_index(values, index))
    }

    /// Those at which it holds a value.
    pub fn scores() -> impl Iterator<Item = f64> {
        Self::SCORES.into_iter()
    }

    /// `None` unless there is a value for each of [`Self::scores`].
    pub fn of(values: &[f64]) -> Option<Self> {
        Some(Self(Box::new(values.try_into().ok()?)))
    }

    /// Each value joined with the other table's.
    pub fn with(&self, other: &Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self(Box::new(std::array::from_fn(|node| join(self.0[node], other.0[node]))))
    }

    pub fn map(&self, f: impl FnMut(f64) -> f64) -> Self {
        let mut values = self.0.clone();
        fast::change_each(&mut values[..], f);
        Self(values)
    }

    /// The cell that holds a score, and the share of it that lies below.
    #[inline(always)]
    fn place(score: f64) -> (u64, f64) {
        // Just inside the ends, so that rounding cannot leave the table.
        const INSIDE: f64 = ScoreTable::REACH - 1e-12;
        let position = (at_most(at_least(score, -INSIDE), INSIDE) + Self::REACH) * Self::PER_UNIT;
        let shifted = (position - 0.5) + ROUNDER;
        (shifted.to_bits() % Self::ROOM as u64, position - (shifted - ROUNDER))
    }

    #[inline(always)]
    pub fn at(&self, score: f64) -> f64 {
        let (cell, share) = Self::place(score);
        let cell = (cell as usize).min(Self::NODES - 2);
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
    const CELL: u64 = ScoreTable::ROOM as u64 - 1;

    #[inline(always)]
    fn within(&self, cell: u64, share: f64) -> f64 {
        let terms = &self.0[cell as usize];
        terms[0] + share * (terms[1] + share * terms[2])
    }

    #[inline(always)]
    pub fn at(&self, score: f64) -> f64 {
        let (cell, share) = ScoreTable::place(score);
        self.within(cell, share)
    }

    /// Its values at a stream's normal scores. Where those fall is the same on every curve, and is kept.
    pub fn draw(&self, stream: Stream) -> Vec<f64> {
        let stream = stream.named(key_of("scores"));
        self.at_places(stream.kept("places", &[], |_| Self::places(stream.scores())).to_vec())
    }

    /// Only these of the same draws.
    pub fn draw_at(&self, stream: Stream, draws: &[usize]) -> Vec<f64> {
        self.at_places(Self::places(stream.named(key_of("scores")).scores_at(draws)))
    }

    /// Each score's share of its cell, with the cell in the last bits.
    fn places(mut scores: Vec<f64>) -> Vec<f64> {
        fast::change_each(&mut scores, |score| {
            let (cell, share) = ScoreTable::place(score);
            f64::from_bits((share.to_bits() & !Self::CELL) | cell)
        });
        scores
    }

    fn at_places(&self, mut places: Vec<f64>) -> Vec<f64> {
        let at = |place: f64| self.within(place.to_bits() & Self::CELL, place);
        let (fours, rest) = places.as_chunks_mut::<4>();
        for [a, b, c, d] in fours {
            (*a, *b, *c, *d) = (at(*a), at(*b), at(*c), at(*d));
        }
        fast::change_each(rest, at);
        places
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
        covered.then(|| ScoreTable::through(&self.scores, &self.values))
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
