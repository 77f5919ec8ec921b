//! Particular solutions, read off the nullspace of the augmented matrix.

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};

/// The nullspace of A, and for each right-hand side a solution if it has one.
pub(crate) struct Solved<R: Pid> {
    pub basis: Matrix<R>,
    pub solutions: Vec<Option<Vec<R>>>,
}

/// The matrix with a column −b for each row b of `rhs`.
pub(super) fn negated_columns<R: Pid>(rhs: &Matrix<R>) -> Result<Matrix<R>> {
    rhs.transpose().try_map(rhs.context(), R::try_neg)
}

/// Solves by the nullspace of (−B | A), in a canonical form that eliminates the first columns first.
///
/// Its vectors are the (t, x) with A·x = B·t. Those with t = 0 are a basis of the nullspace of A,
/// and if a unit vector is among the t, it is in the canonical basis.
pub(super) fn by_canonical_nullspace<R: Pid>(
    a: &Matrix<R>,
    rhs: &Matrix<R>,
    canonical_nullspace: impl FnOnce(&Matrix<R>) -> Result<Matrix<R>>,
) -> Result<Solved<R>> {
    let augmented = canonical_nullspace(&negated_columns(rhs)?.beside(a)?)?;
    let (mut basis, mut solutions) = (Vec::new(), vec![None; rhs.nrows()]);
    for (t, x) in augmented.rows().map(|vector| vector.split_at(rhs.nrows())) {
        match row::leading(t) {
            None => basis.push(x.to_vec()),
            Some(j) if t[j] == R::one_in(a.context()) && row::leading(&t[j + 1..]).is_none() => {
                solutions[j] = Some(x.to_vec());
            }
            Some(_) => {}
        }
    }
    Ok(Solved { basis: Matrix::from_vectors(a.context(), a.ncols(), basis), solutions })
}
