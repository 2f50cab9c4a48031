//! Symmetric, positive definite systems of up to three equations.

pub type Vector = [f64; 3];
pub type Matrix = [Vector; 3];

pub fn dot(one: Vector, other: Vector) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

pub fn added(one: Vector, factor: f64, other: Vector) -> Vector {
    [one[0] + factor * other[0], one[1] + factor * other[1], one[2] + factor * other[2]]
}

/// Adds `weight` times the outer product of `row` with itself.
pub fn add_square(matrix: &mut Matrix, weight: f64, row: Vector) {
    matrix.iter_mut().zip(row).for_each(|(line, entry)| *line = added(*line, weight * entry, row));
}

/// One block of a matrix, after Gaussian elimination.
pub struct Factored {
    upper: Matrix,
    block: std::ops::Range<usize>,
}

impl Factored {
    /// `None` if the block is not positive definite.
    pub fn new(mut upper: Matrix, block: std::ops::Range<usize>) -> Option<Self> {
        for pivot in block.clone() {
            (upper[pivot][pivot].is_normal() && upper[pivot][pivot] > 0.0).then_some(())?;
            for row in pivot + 1..block.end {
                upper[row] = added(upper[row], -upper[pivot][row] / upper[pivot][pivot], upper[pivot]);
            }
        }
        Some(Self { upper, block })
    }

    pub fn pivots(&self) -> impl Iterator<Item = f64> + '_ {
        self.block.clone().map(|index| self.upper[index][index])
    }

    /// It is 0 outside the block.
    pub fn solve(&self, mut right: Vector) -> Vector {
        let (upper, end, mut solution) = (&self.upper, self.block.end, [0.0; 3]);
        for pivot in self.block.clone() {
            (pivot + 1..end).for_each(|row| right[row] -= upper[pivot][row] / upper[pivot][pivot] * right[pivot]);
        }
        for row in self.block.clone().rev() {
            solution[row] = (right[row] - dot(upper[row], solution)) / upper[row][row];
        }
        solution
    }
}
