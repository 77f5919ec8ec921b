//! A x = b for a sparse A.

use super::certificate::Obstructions;
use super::{Certificate, Solution};
use crate::engine::sparse::{self, Obstacle};
use crate::engine::widened::widening;
use crate::error::{Error, Result};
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
        let Some(w) = widening::<R>() else { return self.solve_in_own_ring(b.entries()) };
        let wide = w.widen_sparse(self)?.solve_in_own_ring(&w.widen_all(b.entries()))?;
        let outcome = match &wide.outcome {
            Ok(x) => w.narrow_all(x).map(Ok),
            Err(certificate) => certificate.narrowed(w).map(Err),
        };
        let narrowed = outcome.and_then(|outcome| {
            Ok(SparseSolution { outcome, basis: wide.basis.try_map(self.context(), w.narrow)? })
        });
        // The dense engine shortens its answer before it reports an overflow.
        narrowed.or_else(|overflow| {
            let dense = self.to_dense().map_err(|_| overflow)?;
            let mut all = dense.solve_many(&b.transpose())?;
            Ok(SparseSolution { outcome: all.outcomes.remove(0), basis: all.basis.to_sparse() })
        })
    }

    fn solve_in_own_ring(&self, b: &[R]) -> Result<SparseSolution<R>> {
        let (outcome, basis) = sparse::solve(self, b, |block, b| {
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
