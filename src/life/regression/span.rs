//! Whether the levels of a test can fix its slopes, and a first guess at them.

use super::level::Level;
use crate::error::{Error, Result};
use crate::numeric::symmetric::{Factored, Matrix, Vector, add_square, added};

/// Two stresses move together if the second has less than this share of its variance to itself.
const OWN_VARIANCE: f64 = 1e-4;
/// Levels that differ by less than this share of their distance from use conditions are one.
const SAME_LEVEL: f64 = 1e-6;
const KNOWN_COEFFICIENT: &str = "enter a known `coefficient`, such as an activation energy from similar parts";

fn row_of(level: &Level) -> Vector {
    [1.0, level.covariates[0], level.covariates[1]]
}

/// For each covariate, its deviation over the levels; and the least share of a variance that the others leave unexplained.
fn scatter<'a>(levels: impl Iterator<Item = &'a Level>, slopes: usize) -> Option<([f64; 2], f64)> {
    let mut moments = Matrix::default();
    levels.for_each(|level| add_square(&mut moments, 1.0, row_of(level)));
    let (count, mut deviations) = (moments[0][0], [1.0; 2]);
    let squares = |i: usize, j: usize| moments[i][j] - moments[0][i] * moments[0][j] / count;
    for slope in 1..=slopes {
        (squares(slope, slope) > SAME_LEVEL * SAME_LEVEL * moments[slope][slope]).then_some(())?;
        deviations[slope - 1] = (squares(slope, slope) / count).sqrt();
    }
    Some((
        deviations,
        if slopes == 1 { 1.0 } else { 1.0 - squares(1, 2) / squares(1, 1) * squares(1, 2) / squares(2, 2) },
    ))
}

/// The unit for each covariate: its deviation over the levels that had failures.
pub fn checked_scales(levels: &[Level], slopes: usize) -> Result<[f64; 2]> {
    let (code, reason, remedy) = match (
        scatter(levels.iter(), slopes),
        scatter(levels.iter().filter(|level| level.sample.is_located()), slopes),
    ) {
        (_, Some((scales, own))) if own > OWN_VARIANCE => return Ok(scales),
        (None, _) => (
            "one-level",
            "A stress whose effect is to be fitted has only one level, so the data cannot show how life depends on it",
            "Test at a second level",
        ),
        (Some((_, own)), _) if own <= OWN_VARIANCE => (
            "confounded",
            "The two stresses move together, so the data cannot tell their effects apart",
            "Add a group in which only one of them changes",
        ),
        _ => (
            "too-few-failures",
            "Lives were seen at too few levels to show how life depends on stress. A level where no unit failed, or all had failed by \
             the first inspection, gives only a limit",
            "Test until units fail at another level",
        ),
    };
    Err(Error::new(code, "groups", format!("{reason}. {remedy}, or {KNOWN_COEFFICIENT}.")))
}

/// The least-squares slopes of the failures' mean log lives.
pub fn first_slopes(levels: &[Level], slopes: usize) -> Option<[f64; 2]> {
    let (mut moments, mut right) = (Matrix::default(), Vector::default());
    for level in levels {
        add_square(&mut moments, level.sample.failures, row_of(level));
        right = added(right, level.sample.failures * (level.sample.centre + level.offset), row_of(level));
    }
    let [_, first, second] = Factored::new(moments, 0..slopes + 1)?.solve(right);
    Some([first, second])
}
