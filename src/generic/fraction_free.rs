//! Bareiss's fraction-free elimination. Every entry it meets is a minor, so none explodes.

use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// `scale` times the reduced row echelon form, without its zero rows.
pub(crate) struct ScaledEchelon<R> {
    pub rows: Vec<Vec<R>>,
    pub pivots: Vec<usize>,
    /// The minor on the pivots: the determinant, if the matrix is square and regular.
    pub scale: R,
}

pub(crate) fn scaled_echelon<R: Pid>(a: &Matrix<R>) -> Result<ScaledEchelon<R>> {
    let (mut rows, mut pivots, mut scale) = (a.to_rows(), Vec::new(), R::one_in(a.context()));
    for col in 0..a.ncols() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&i| !rows[i][col].vanishes()) else { continue };
        let mut pivot_row = rows.remove(found);
        // Moving a row up past an odd number of others would change the determinant's sign.
        if (found - rank) % 2 == 1 {
            pivot_row = pivot_row.iter().map(R::try_neg).collect::<Result<_>>()?;
        }
        for row in &mut rows {
            checkpoint("eliminating", col, a.ncols())?;
            let factor = row[col].clone();
            for (x, y) in row.iter_mut().zip(&pivot_row) {
                let mut minor = x.try_mul(&pivot_row[col])?;
                minor.sub_product(&factor, y)?;
                *x = minor.over(&scale)?;
            }
        }
        scale = pivot_row[col].clone();
        rows.insert(rank, pivot_row);
        pivots.push(col);
    }
    rows.truncate(pivots.len());
    Ok(ScaledEchelon { rows, pivots, scale })
}

/// The determinant of a square matrix.
pub(crate) fn determinant<R: Pid>(a: &Matrix<R>) -> Result<R> {
    let echelon = scaled_echelon(a)?;
    Ok(if echelon.pivots.len() == a.nrows() { echelon.scale } else { R::zero_in(a.context()) })
}
