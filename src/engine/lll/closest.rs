//! Short representatives modulo a reduced basis, by Babai's nearest plane.

use num_bigint::BigInt;

use super::basis::to_digits;
use super::float::{Orthogonal, Rows};
use super::rounding::{NEGLIGIBLE, nearest_planes};
use super::scaled::Scaled;
use crate::engine::digits::{Digits, to_matrix};
use crate::error::Result;
use crate::matrix::Matrix;

/// Subtracts from each of `vectors` a nearby combination of the rows of a reduced `basis`.
pub(crate) fn shorten_against<'a>(
    basis: &Matrix<BigInt>,
    vectors: impl IntoIterator<Item = &'a mut Vec<BigInt>>,
) -> Result<()> {
    let (size, cols) = basis.shape();
    let mut vectors = Vec::from_iter(vectors);
    if size == 0 || vectors.is_empty() {
        return Ok(());
    }
    let mut rows = to_digits(basis);
    let view = Scaled::new(&rows);
    let orthogonal = Orthogonal::new(&view.floats, f64::EPSILON)?;
    let mut lower = Scaled { floats: Rows::zeros(size + vectors.len(), size), ..view };
    lower.floats.set_block(0, 0, &orthogonal.lower);
    rows.append(Digits::from_integers(rows.radix, vectors.len(), cols, |i, j| &vectors[i][j]));
    let mut length = f64::INFINITY;
    loop {
        let view = Scaled::new(&rows.select(size..rows.rows, rows.depth));
        if view.total_length() > length - 1.0 {
            break;
        }
        length = view.total_length();
        lower.floats.set_block(size, 0, &orthogonal.components(&view.floats));
        lower.exponents.splice(size.., view.exponents);
        let targets = (size..rows.rows).map(|i| (i, size));
        nearest_planes(&lower, targets, NEGLIGIBLE, |_| 0.0).apply(&mut rows)?;
    }
    let norm = |vector: &[BigInt]| vector.iter().map(|x| x * x).sum::<BigInt>();
    let candidates = to_matrix(&rows.select(size..rows.rows, rows.depth))?;
    for (vector, candidate) in vectors.iter_mut().zip(candidates.rows()) {
        if norm(candidate) < norm(vector) {
            **vector = candidate.to_vec();
        }
    }
    Ok(())
}
