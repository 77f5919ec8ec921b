//! Bareiss's fraction-free elimination. Every entry it meets is a minor, so none explodes.

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// `scale` times the reduced row echelon form, without its zero rows.
pub(crate) struct ScaledEchelon<R> {
    pub rows: Vec<Vec<R>>,
    pub pivots: Vec<usize>,
    /// The minor on the pivots, up to a unit.
    pub scale: R,
}

/// Elimination below the pivots, then back substitution in the other columns.
pub(crate) fn scaled_echelon<R: Pid>(a: &Matrix<R>) -> Result<ScaledEchelon<R>> {
    let Triangle { mut rows, pivots, minor: scale, .. } = Triangle::of(a)?;
    let zero = R::zero_in(a.context());
    for (i, &col) in pivots.iter().enumerate().rev() {
        let (upper, lower) = rows.split_at_mut(i + 1);
        let vector = &mut upper[i];
        // By Cramer's rule, `scale` times the reduced row has no denominators.
        let factors = Vec::from_iter(
            pivots[i..].iter().map(|&j| std::mem::replace(&mut vector[j], zero.clone())),
        );
        row::scale(&mut vector[col..], &scale)?;
        for ((factor, reduced), &j) in factors[1..].iter().zip(&*lower).zip(&pivots[i + 1..]) {
            checkpoint("substituting back", pivots.len() - i, pivots.len())?;
            row::sub_multiple(&mut vector[j + 1..], factor, &reduced[j + 1..])?;
        }
        row::divide(&mut vector[col..], &factors[0])?;
        vector[col] = scale.clone();
    }
    Ok(ScaledEchelon { rows, pivots, scale })
}

pub(crate) fn rank<R: Pid>(a: &Matrix<R>) -> Result<usize> {
    Ok(Triangle::of(a)?.pivots.len())
}

/// The determinant of a square matrix.
pub(crate) fn determinant<R: Pid>(a: &Matrix<R>) -> Result<R> {
    let Triangle { pivots, minor, unit, .. } = Triangle::of(a)?;
    if pivots.len() == a.nrows() { minor.try_mul(&unit) } else { Ok(R::zero_in(a.context())) }
}

/// The nonzero rows of an echelon form in which the k-th pivot is a minor of order k, up to a unit.
struct Triangle<R> {
    rows: Vec<Vec<R>>,
    pivots: Vec<usize>,
    /// The last pivot, or one if there is none.
    minor: R,
    /// What moving and scaling rows has taken out of the determinant.
    unit: R,
}

impl<R: Pid> Triangle<R> {
    fn of(a: &Matrix<R>) -> Result<Self> {
        let one = R::one_in(a.context());
        let (mut rows, mut pivots) = (a.to_rows(), Vec::new());
        let (mut minor, mut unit) = (one.clone(), one.clone());
        for col in 0..a.ncols() {
            let rank = pivots.len();
            let Some(found) = (rank..rows.len()).find(|&i| !rows[i][col].vanishes()) else {
                continue;
            };
            rows[rank..=found].rotate_right(1);
            if (found - rank) % 2 == 1 {
                unit = unit.try_neg()?;
            }
            let (upper, lower) = rows.split_at_mut(rank + 1);
            let pivot_row = &mut upper[rank][col..];
            // With every pivot one, as over a field, this is plain Gaussian elimination.
            if pivot_row[0].is_unit() {
                unit = unit.try_mul(&pivot_row[0])?;
                row::scale(pivot_row, &one.over(&pivot_row[0])?)?;
            }
            for vector in lower {
                checkpoint("eliminating", col, a.ncols())?;
                // Sylvester's identity: the 2×2 minor is the next larger one times the last pivot.
                let factor = std::mem::replace(&mut vector[col], R::zero_in(a.context()));
                let rest = &mut vector[col + 1..];
                row::scale(rest, &pivot_row[0])?;
                row::sub_multiple(rest, &factor, &pivot_row[1..])?;
                row::divide(rest, &minor)?;
            }
            minor = pivot_row[0].clone();
            pivots.push(col);
        }
        rows.truncate(pivots.len());
        Ok(Self { rows, pivots, minor, unit })
    }
}
