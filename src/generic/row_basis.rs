//! A basis of the span of some rows, with the transform that gives it.

use super::hermite::Hermite;
use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// A basis of the span of the rows of A, with its transform: `left`·A is `basis` followed by zero
/// rows. [`Matrix::row_basis_with_transform`] returns it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RowBasis<R: Pid> {
    pub(crate) basis: Matrix<R>,
    pub(crate) left: Matrix<R>,
}

impl<R: Pid> RowBasis<R> {
    /// Finds the transform for a `basis` of the span that `hermite` is the form of.
    ///
    /// The basis is C·H for a unimodular C, which the pivots of H give one column after another.
    pub(crate) fn by_hermite(
        basis: Matrix<R>,
        Hermite { form, left }: Hermite<R>,
        product: impl Fn(&Matrix<R>, &Matrix<R>) -> Result<Matrix<R>>,
    ) -> Result<Self> {
        let (rank, size) = (form.nrows(), left.nrows());
        let pivots = Vec::from_iter(form.rows().filter_map(row::leading));
        let triangle = form.select(0..rank, pivots.iter().copied());
        let mut change = basis.select(0..rank, pivots);
        for (i, k) in (0..rank).flat_map(|i| (0..rank).map(move |k| (i, k))) {
            checkpoint("finding the transform", i, rank)?;
            let (done, rest) = change.row_mut(i).split_at_mut(k + 1);
            done[k] = done[k].over(&triangle[(k, k)])?;
            row::sub_multiple(rest, &done[k], &triangle[k][k + 1..])?;
        }
        let upper = product(&change, &left.select(0..rank, 0..size))?;
        Ok(Self { basis, left: upper.above(&left.select(rank..size, 0..size))? })
    }

    /// The rank of A.
    pub fn rank(&self) -> usize {
        self.basis.nrows()
    }

    /// The basis, one vector a row.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }

    /// The unimodular transform. Its rows past the rank are a basis of the left nullspace.
    pub fn left(&self) -> &Matrix<R> {
        &self.left
    }

    /// The basis and the transform.
    pub fn into_parts(self) -> (Matrix<R>, Matrix<R>) {
        (self.basis, self.left)
    }
}
