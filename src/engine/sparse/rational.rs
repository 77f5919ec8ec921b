//! Sparse matrices over Q, as matrices over Z.
//!
//! Over Q every entry could be a pivot, so elimination would run to the end, on ever longer
//! fractions. Over Z it stops in time, and leaves the core to the modular methods.

use num_bigint::BigInt;

use super::basis;
use crate::engine::interface::AsRationals;
use crate::error::{Error, Result};
use crate::matrix::{SparseMatrix, SparseVector, nonzeros};
use crate::ring::rational::clear_denominators;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// The matrix with each row scaled to integers.
pub(super) fn cleared<R: Pid>(
    q: &AsRationals<R>,
    a: &SparseMatrix<R>,
) -> Result<SparseMatrix<BigInt>> {
    let mut triplets = Vec::with_capacity(a.nnz());
    for row in a.nonzero_rows() {
        checkpoint("clearing denominators", triplets.len(), a.nnz())?;
        let (numerators, _) = clear_denominators(row.iter().map(|(_, _, x)| (q.value)(x)));
        triplets.extend(row.iter().zip(numerators).map(|(&(i, j, _), x)| (i, j, x)));
    }
    Ok(SparseMatrix::from_sorted(&(), a.shape(), triplets))
}

pub(super) fn nullspace<R: Pid>(
    q: &AsRationals<R>,
    a: &SparseMatrix<R>,
) -> Result<SparseMatrix<R>> {
    let basis = basis::nullspace(q.integers, &cleared(q, a)?)?;
    basis.try_map(a.context(), |x| Ok((q.embed)(x.clone())))
}

/// A solution of A x = b, or else a row y with y·A = 0 and y·b ≠ 0.
pub(super) fn solve<R: Pid>(
    q: &AsRationals<R>,
    a: &SparseMatrix<R>,
    b: &[R],
) -> Result<Result<SparseVector<R>, SparseVector<R>>> {
    let (context, n, transpose) = (a.context(), a.ncols(), a.transpose());
    let last_column = SparseMatrix::from_vectors(context, b.len(), [nonzeros(b)]);
    let relations = nullspace(q, &transpose.clone().above(last_column).transpose())?;
    // A·x + t·b = 0 with t ≠ 0 gives the solution −x/t.
    let with_b = relations.nonzero_rows().filter_map(<[_]>::split_last).filter(|(t, _)| t.1 == n);
    if let Some(((_, _, t), x)) = with_b.min_by_key(|(_, x)| x.len()) {
        let divisor = t.try_neg()?;
        return x
            .iter()
            .map(|(_, j, x)| Ok((*j, x.over(&divisor)?)))
            .collect::<Result<_>>()
            .map(Ok);
    }
    for y in nullspace(q, &transpose)?.nonzero_rows() {
        let mut value = R::zero_in(context);
        y.iter().try_for_each(|(_, i, y)| value.add_product(y, &b[*i]))?;
        if !value.vanishes() {
            return Ok(Err(y.iter().map(|(_, i, y)| (*i, y.clone())).collect()));
        }
    }
    Err(Error::BrokenRingLaw)
}
