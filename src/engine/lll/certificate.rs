//! A proof that a basis is LLL-reduced, at the cost of three exact matrix products.
//!
//! Write B = L·Q with L lower triangular and Q orthonormal. Floats guess a lower triangular X near
//! L⁻¹. Then C = X·L is lower triangular, and G = X·B·Bᵀ·Xᵀ = C·Cᵀ and M = B·Bᵀ·Xᵀ = L·Cᵀ are
//! computed exactly. If ‖G − I‖ ≤ ε ≤ 1/100 in the Frobenius norm, its Cholesky factor has
//! ‖C⁻ᵀ − I‖ ≤ 2ε, so each entry of L is within 2ε·‖row of M‖ of that of M.

use num_bigint::BigInt;

use super::float::{Orthogonal, Rows};
use super::{length, to_floats};
use crate::engine::digits::product;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::float::add_multiple;

const MAX_DEFECT: f64 = 0.01;
/// Covers, for each row, the rounding of the exact products to floats and of the tests on them.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// The guess is cut to integers of this length.
const GUESS_BITS: i64 = 62;

/// Whether the rows are certainly reduced, with |μ| ≤ 1/2. `false` proves nothing.
pub(crate) fn proves_reduced(basis: &Matrix<BigInt>, delta: f64) -> Result<bool> {
    let (size, top) = (basis.nrows(), length(basis.entries()));
    let inverse = triangular_inverse(&Orthogonal::new(&to_floats(basis, top), 0.0)?.lower);
    let largest = inverse.max_magnitude();
    if !largest.is_normal() {
        return Ok(false);
    }
    let shift = GUESS_BITS - largest.log2().ceil() as i64;
    let guess =
        Matrix::from_fn(size, size, |i, j| (inverse.row(i)[j] * 2f64.powi(shift as i32)) as i64)?;
    let m = product(&product(basis, &basis.transpose())?, &guess.transpose())?;
    let g = to_floats(&product(&guess, &m)?, 2 * (shift + top));
    let m = to_floats(&m, shift + 2 * top);

    let deviation = |i: usize, j: usize| (g.row(i)[j] - f64::from(i == j)).powi(2);
    let defect =
        (0..size).flat_map(|i| (0..size).map(move |j| deviation(i, j))).sum::<f64>().sqrt();
    let share = 2.001 * defect + ROUNDING * size as f64;
    let errors = Vec::from_iter(
        (0..size).map(|i| share * m.row(i).iter().map(|x| x * x).sum::<f64>().sqrt()),
    );
    let at_most = |i: usize, j: usize| m.row(i)[j].abs() + errors[i];
    let at_least = |i: usize, j: usize| (m.row(i)[j].abs() - errors[i]).max(0.0);

    let mut gram_bits = 0.0;
    let column_is_reduced = |j: usize| {
        // μ(i, j) is a multiple of 1/(Gram determinant), which settles the exact halves.
        gram_bits += 2.0 * (at_most(j, j).log2() + top as f64);
        let bound = (0.5 + 0.25 * (-gram_bits).exp2()) * at_least(j, j);
        let lovasz = |i: usize| {
            delta * at_most(j, j).powi(2) < at_least(i, j).powi(2) + at_least(i, i).powi(2)
        };
        (j + 1..size).all(|i| at_most(i, j) < bound) && (j + 1 == size || lovasz(j + 1))
    };
    // Squares of smaller rows could underflow, and with them their error bounds.
    let in_range = errors.iter().all(|&error| error > 1e-100);
    Ok(defect <= MAX_DEFECT && in_range && (0..size).all(column_is_reduced))
}

fn triangular_inverse(lower: &Rows) -> Rows {
    let mut inverse = Rows::zeros(lower.count, lower.count);
    for i in 0..lower.count {
        let (mut row, diagonal) = (vec![0.0; i + 1], lower.row(i)[i]);
        row[i] = 1.0 / diagonal;
        (0..i).for_each(|j| {
            add_multiple(&mut row[..=j], -lower.row(i)[j] / diagonal, inverse.row(j))
        });
        inverse.row_mut(i)[..=i].copy_from_slice(&row);
    }
    inverse
}
