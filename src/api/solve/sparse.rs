//! A x = b for a sparse A.

use num_bigint::BigInt;

use super::certificate::Obstructions;
use super::{Certificate, Solution};
use crate::engine::engine;
use crate::engine::sparse::{self, Obstacle};
use crate::engine::widened::{narrow, widened};
use crate::error::{Error, Result};
use crate::generic::Form;
use crate::matrix::{IntoEntry, Matrix, SparseMatrix, SparseVector, nonzeros};
use crate::ring::{Arithmetic, Pid};

/// The solution set of A x = b for a sparse A: as a [`Solution`], but with a sparse basis.
///
/// ```
/// use pidlin::SparseMatrix;
///
/// let steps = (0..99).flat_map(|i| [(i, i, -2), (i, i + 1, 2)]);
/// let a = SparseMatrix::<i128>::from_triplets(99, 100, steps)?;
/// let even = a.solve([6; 99])?;
/// assert_eq!(a.mul_vector(even.particular().unwrap())?, [6; 99]);
/// assert_eq!(even.basis().nrows(), 1);
/// assert_eq!(a.solve([7; 99])?.certificate().unwrap().modulus(), Some(&2));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SparseSolution<R: Pid> {
    outcome: Result<Vec<R>, Certificate<R>>,
    basis: SparseMatrix<R>,
}

impl<R: Pid> SparseSolution<R> {
    /// One solution, if there is any.
    pub fn particular(&self) -> Option<&[R]> {
        self.outcome.as_deref().ok()
    }

    /// The proof that there is no solution, if there is none.
    pub fn certificate(&self) -> Option<&Certificate<R>> {
        self.outcome.as_ref().err()
    }

    /// A basis of the solutions for b = 0, one vector a row.
    pub fn basis(&self) -> &SparseMatrix<R> {
        &self.basis
    }

    /// The solution or the certificate, and the basis.
    pub fn into_parts(self) -> (Result<Vec<R>, Certificate<R>>, SparseMatrix<R>) {
        (self.outcome, self.basis)
    }

    pub(super) fn into_dense(self) -> Result<Solution<R>> {
        Ok(Solution { outcome: self.outcome, basis: self.basis.to_dense()? })
    }
}

impl<R: Pid> SparseMatrix<R> {
    /// All x with A x = b. Having no solution is an answer, not an error.
    pub fn solve(&self, b: impl IntoIterator<Item: IntoEntry<R>>) -> Result<SparseSolution<R>> {
        let b = Matrix::from_rows_in(self.context().clone(), [b])?;
        if b.ncols() != self.nrows() {
            let (left, right) = (self.shape(), (b.ncols(), 1));
            return Err(Error::ShapeMismatch { operation: "a linear system", left, right });
        }
        widened!(
            a = self, b = b.entries() => a.eliminate_and_solve(b),
            if_overflow |_| {
                let dense = a.to_dense().map_err(|_| Error::Overflow)?;
                dense.solve_with(b, Form::Reduced).map(|Solution { outcome, basis }| SparseSolution { outcome, basis: basis.to_sparse() })
            },
        )
    }

    fn eliminate_and_solve(&self, b: &[R]) -> Result<SparseSolution<R>> {
        let (outcome, basis) = sparse::solve(engine(), self, b, |block, b| {
            let Certificate { row, modulus } = Obstructions::new(block).against(b)?;
            Ok(Obstacle { row: nonzeros(&row), modulus })
        })?;
        let dense = |sparse: SparseVector<R>, length| {
            let mut vector = vec![R::zero_in(self.context()); length];
            sparse.into_iter().for_each(|(position, x)| vector[position] = x);
            vector
        };
        let outcome =
            outcome.map(|x| dense(x, self.ncols())).map_err(|Obstacle { row, modulus }| {
                Certificate { row: dense(row, self.nrows()), modulus }
            });
        Ok(SparseSolution { outcome, basis })
    }
}

narrow! {
    SparseSolution<BigInt> => SparseSolution<R>, |SparseSolution { outcome, basis }, way| {
        Ok(SparseSolution { outcome: outcome.narrow(way)?, basis: basis.narrow(way)? })
    };
}
