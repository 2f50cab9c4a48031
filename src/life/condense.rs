//! Shrinks a very long list of points to one that gives the same sums of smooth functions.

/// A position in the sample's own units, with a count.
pub type CountedPoint = (f64, f64);

/// Shorter lists are left exactly as they are.
const LONG: usize = 4_000;

/// Sorts the points and joins equal ones. In a long list, the points in each stretch of `width` become two that have
/// the same count and first three moments. With `width` a fiftieth of the spread of the failures, a term of the
/// log-likelihood changes by about width⁴/4320, or 4e-11.
pub fn condensed(mut points: Vec<CountedPoint>, width: f64) -> Vec<CountedPoint> {
    points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let joined = |equal: &[CountedPoint]| (equal[0].0, equal.iter().map(|point| point.1).sum());
    let points: Vec<CountedPoint> = points.chunk_by(|a, b| a.0 == b.0).map(joined).collect();
    if points.len() <= LONG || width <= 0.0 {
        return points;
    }
    let mut result = Vec::new();
    for stretch in points.chunk_by(|a, b| (a.0 / width).floor() == (b.0 / width).floor()) {
        if stretch.len() <= 2 { result.extend_from_slice(stretch) } else { result.extend(gauss_pair(stretch)) }
    }
    result
}

fn gauss_pair(points: &[CountedPoint]) -> [CountedPoint; 2] {
    let count: f64 = points.iter().map(|point| point.1).sum();
    let average = |f: &dyn Fn(f64) -> f64| points.iter().map(|&(point, weight)| weight * f(point)).sum::<f64>() / count;
    let mean = average(&|point| point);
    let variance = average(&|point| (point - mean) * (point - mean));
    let lean = average(&|point| (point - mean) * (point - mean) * (point - mean)) / (2.0 * variance);
    let reach = (variance + lean * lean).sqrt();
    [-1.0, 1.0].map(|side| (mean + lean + side * reach, count * 0.5 * (1.0 - side * lean / reach)))
}
