//! Products, nullspaces, rank and invariant factors of sparse matrices, as users call them.

use crate::engine::widened::widened;
use crate::engine::{engine, sparse};
use crate::error::{Error, Result};
use crate::generic::Form;
use crate::generic::quotient::Quotient;
use crate::matrix::{IntoEntry, Matrix, SparseMatrix};
use crate::ring::{Pid, check_same_ring};

/// All solutions of A x = 0 for a sparse A, with a sparse basis.
///
/// ```
/// use pidlin::{BigInt, SparseMatrix};
///
/// let steps = (0..99).flat_map(|i| [(i, i, 1), (i, i + 1, -1)]);
/// let a = SparseMatrix::<BigInt>::from_triplets(99, 100, steps)?;
/// let nullspace = a.nullspace()?;
/// assert_eq!((nullspace.matrix_rank(), nullspace.nullity()), (99, 1));
/// assert!(a.try_mul(&nullspace.basis().transpose())?.is_zero());
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SparseNullspace<R: Pid> {
    pub(crate) basis: SparseMatrix<R>,
}

impl<R: Pid> SparseNullspace<R> {
    /// The basis, one vector a row.
    pub fn basis(&self) -> &SparseMatrix<R> {
        &self.basis
    }

    /// The basis, by value.
    pub fn into_basis(self) -> SparseMatrix<R> {
        self.basis
    }

    /// The rank of A.
    pub fn matrix_rank(&self) -> usize {
        self.basis.ncols() - self.nullity()
    }

    /// The number of vectors in the basis.
    pub fn nullity(&self) -> usize {
        self.basis.nrows()
    }
}

impl<R: Pid> SparseMatrix<R> {
    /// The product.
    ///
    /// ```
    /// let a = pidlin::SparseMatrix::<i128>::from_triplets(1, 9, [(0, 2, 3), (0, 7, 4)])?;
    /// assert_eq!(a.try_mul(&a.transpose())?.get(0, 0), Some(&25));
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        check_same_ring::<R>(self.context(), other.context())?;
        if self.ncols() != other.nrows() {
            let (left, right) = (self.shape(), other.shape());
            return Err(Error::ShapeMismatch { operation: "a product", left, right });
        }
        widened!(a = self, b = other => a.classical_product(b))
    }

    /// The product A x with a column vector.
    ///
    /// ```
    /// let a = pidlin::SparseMatrix::<i128>::from_triplets(2, 3, [(0, 2, 5)])?;
    /// assert_eq!(a.mul_vector([1, 2, 3])?, [15, 0]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn mul_vector(&self, x: impl IntoIterator<Item: IntoEntry<R>>) -> Result<Vec<R>> {
        let x = Matrix::from_rows_in(self.context().clone(), [x])?.to_sparse().transpose();
        Ok(self.try_mul(&x)?.to_dense()?.entries().to_vec())
    }

    /// A basis of all x with A x = 0, in the compact [`Form`].
    ///
    /// What cannot be eliminated sparsely is held dense, within [`Limit`](crate::Limit)s. For
    /// polynomials that are not all constant, that is each connected part of A, since the degrees
    /// must stay minimal.
    pub fn nullspace(&self) -> Result<SparseNullspace<R>> {
        let basis = widened!(
            a = self => sparse::nullspace(engine(), a),
            if_overflow |basis| {
                let dense = basis.to_dense().map_err(|_| Error::Overflow)?;
                dense.shortened(Form::Compact).map(|basis| basis.to_sparse())
            },
        )?;
        Ok(SparseNullspace { basis })
    }

    /// A basis of all y with y A = 0.
    pub fn left_nullspace(&self) -> Result<SparseNullspace<R>> {
        self.transpose().nullspace()
    }

    /// The rank over the field of fractions.
    pub fn rank(&self) -> Result<usize> {
        widened!(a = self => sparse::rank(engine(), a))
    }

    /// The nonzero diagonal of the Smith form, units included. Each entry divides the next.
    ///
    /// ```
    /// let a = pidlin::SparseMatrix::<i128>::from_triplets(50, 90, [(3, 7, 4), (40, 2, 6)])?;
    /// assert_eq!(a.invariant_factors()?, [2, 12]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn invariant_factors(&self) -> Result<Vec<R>> {
        widened!(a = self => sparse::diagonal(engine(), a).map(|found| found.invariant_factors))
    }

    /// The cokernel of x ↦ A x: the quotient of Rᵐ by the span of the columns.
    ///
    /// ```
    /// let a = pidlin::SparseMatrix::<i128>::from_triplets(50, 90, [(3, 7, 4), (40, 2, 6)])?;
    /// assert_eq!(a.cokernel()?.to_string(), "Z/2 ⊕ Z/12 ⊕ Z^48");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn cokernel(&self) -> Result<Quotient<R>> {
        Ok(Quotient::of_relations(self.context(), self.nrows(), self.invariant_factors()?))
    }
}
