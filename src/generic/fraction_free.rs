//! Fraction-free Gauss–Jordan elimination. As in Bareiss's, every entry that it meets is a minor, so
//! none explodes. It recurses on halves of the rows, so that one division serves many pivots.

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

pub(crate) fn scaled_echelon<R: Pid>(a: &Matrix<R>) -> Result<ScaledEchelon<R>> {
    let (ScaledEchelon { mut rows, pivots, scale }, _) = eliminate(a)?;
    let mut places = Vec::from_iter(pivots.into_iter().zip(0_usize..));
    places.sort_unstable();
    let take = |(pivot, place): (usize, usize)| (pivot, std::mem::take(&mut rows[place]));
    let (pivots, rows) = places.into_iter().map(take).unzip();
    Ok(ScaledEchelon { rows, pivots, scale })
}

pub(crate) fn rank<R: Pid>(a: &Matrix<R>) -> Result<usize> {
    // In a tall matrix, few columns are left to compute once the pivots are found.
    if a.nrows() < a.ncols() { rank(&a.transpose()) } else { Ok(eliminate(a)?.0.pivots.len()) }
}

/// The determinant of a square matrix.
pub(crate) fn determinant<R: Pid>(a: &Matrix<R>) -> Result<R> {
    let (ScaledEchelon { pivots, scale, .. }, unit) = eliminate(a)?;
    if pivots.len() < a.nrows() {
        return Ok(R::zero_in(a.context()));
    }
    let inversions = |(i, pivot)| pivots[..i].iter().filter(|&above| above > pivot).count();
    let is_odd =
        pivots.iter().enumerate().map(inversions).fold(0, |sum, count| sum ^ count) % 2 == 1;
    scale.try_mul(&if is_odd { unit.try_neg()? } else { unit })
}

/// The echelon form with its rows in the order of A, and the unit that rows were divided by in all.
fn eliminate<R: Pid>(a: &Matrix<R>) -> Result<(ScaledEchelon<R>, R)> {
    let one = R::one_in(a.context());
    let mut elimination = Elimination { unit: one.clone(), done: 0, total: a.nrows() };
    Ok((elimination.reduce(a.to_rows(), &one)?, elimination.unit))
}

struct Elimination<R> {
    unit: R,
    done: usize,
    total: usize,
}

impl<R: Pid> Elimination<R> {
    /// Reduces `rows`, from which the k pivots of earlier rows are cleared already. `minor` is the
    /// one on those pivots, and each entry is a minor of order k + 1 that borders it.
    fn reduce(&mut self, mut rows: Vec<Vec<R>>, minor: &R) -> Result<ScaledEchelon<R>> {
        if rows.len() <= 1 {
            self.done += 1;
            let Some(pivot) = rows.first().and_then(|vector| row::leading(vector)) else {
                return Ok(ScaledEchelon {
                    rows: Vec::new(),
                    pivots: Vec::new(),
                    scale: minor.clone(),
                });
            };
            // With every pivot one, as over a field, no row is ever scaled or divided.
            if rows[0][pivot].is_unit() {
                self.unit = self.unit.try_mul(&rows[0][pivot])?;
                let inverse = R::one_in(&minor.context()).over(&rows[0][pivot])?;
                row::scale(&mut rows[0], &inverse)?;
            }
            return Ok(ScaledEchelon { scale: rows[0][pivot].clone(), rows, pivots: vec![pivot] });
        }
        let mut rest = rows.split_off(rows.len() / 2);
        let mut upper = self.reduce(rows, minor)?;
        self.clear(&mut rest, &upper, minor)?;
        let lower = self.reduce(rest, &upper.scale)?;
        self.clear(&mut upper.rows, &lower, &upper.scale)?;
        upper.rows.extend(lower.rows);
        upper.pivots.extend(lower.pivots);
        Ok(ScaledEchelon { scale: lower.scale, ..upper })
    }

    /// Clears the pivot columns of `echelon` from `rows`, whose minor goes from `before` to its `scale`.
    ///
    /// The division is exact by Sylvester's identity: the result is again a matrix of minors.
    fn clear(&self, rows: &mut [Vec<R>], echelon: &ScaledEchelon<R>, before: &R) -> Result<()> {
        for vector in rows.iter_mut().filter(|_| !echelon.pivots.is_empty()) {
            let factors = Vec::from_iter(echelon.pivots.iter().map(|&j| vector[j].clone()));
            row::scale(vector, &echelon.scale)?;
            for ((factor, source), &j) in factors.iter().zip(&echelon.rows).zip(&echelon.pivots) {
                checkpoint("eliminating", self.done, self.total)?;
                row::sub_multiple(&mut vector[j..], factor, &source[j..])?;
            }
            row::divide(vector, before)?;
        }
        Ok(())
    }
}
