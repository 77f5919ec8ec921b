//! A basis of all solutions of A x = 0.

use crate::engine::widened::widened;
use crate::error::Result;
use crate::generic::{BasisOptions, Form};
use crate::matrix::Matrix;
use crate::ring::{Euclidean, Pid};

/// All solutions of A x = 0: each is one combination of the basis, with coefficients in the ring.
///
/// ```
/// use pidlin::{BigInt, Matrix};
///
/// let a = Matrix::<BigInt>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?;
/// let nullspace = a.nullspace()?;
/// assert_eq!((nullspace.matrix_rank(), nullspace.nullity()), (2, 2));
/// assert!((&a * &nullspace.basis().transpose()).is_zero());
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Nullspace<R: Pid> {
    pub(crate) basis: Matrix<R>,
}

impl<R: Pid> Nullspace<R> {
    /// The basis, one vector a row.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }

    /// The basis, by value.
    pub fn into_basis(self) -> Matrix<R> {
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

/// For polynomials, whose Euclidean size is their degree.
impl<R: Euclidean<Size = Option<usize>>> Nullspace<R> {
    /// The degree of each vector, in the order of the basis.
    ///
    /// From [`Matrix::nullspace`], or [`Matrix::nullspace_with`] without a
    /// [shift](BasisOptions::shift), these are the minimal indices of A: sorted, they are the same
    /// in every form, and no basis has lower ones. The paper's methods may give higher ones.
    ///
    /// ```
    /// use pidlin::{FpPoly, Matrix, PrimeField};
    ///
    /// let a = Matrix::<FpPoly>::from_rows_in(PrimeField::new(7)?, [["1", "x", "x^3"]])?;
    /// assert_eq!(a.nullspace()?.degrees(), [1, 2]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn degrees(&self) -> Vec<usize> {
        let degree = |vector: &[R]| vector.iter().filter_map(R::size).max();
        self.basis.rows().filter_map(degree).collect()
    }
}

impl<R: Pid> Matrix<R> {
    /// A basis of all x with A x = 0, in the compact form.
    pub fn nullspace(&self) -> Result<Nullspace<R>> {
        self.nullspace_with(Form::Compact)
    }

    /// A basis of all x with A x = 0, in a chosen [`Form`] or with [`BasisOptions`].
    ///
    /// ```
    /// use pidlin::{Form, Matrix};
    ///
    /// let a = Matrix::<i128>::from_rows([[5, 8, 12], [0, 0, 1]])?;
    /// assert_eq!(a.nullspace_with(Form::Canonical)?.basis().to_rows(), [[8, -5, 0]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn nullspace_with(&self, options: impl Into<BasisOptions>) -> Result<Nullspace<R>> {
        let options = options.into();
        let sparse = if options == BasisOptions::default() { self.if_sparse()? } else { None };
        let basis = match sparse {
            Some(sparse) => sparse.nullspace()?.basis().to_dense()?,
            None => widened!(
                a = self => a.engine()?.nullspace(a, &options),
                if_overflow |basis| basis.shortened(options.form),
            )?,
        };
        Ok(Nullspace { basis })
    }

    /// A basis of all y with y A = 0. For another form, take the nullspace of the transpose.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[1, 2], [2, 4]])?;
    /// assert!((a.left_nullspace()?.basis() * &a).is_zero());
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn left_nullspace(&self) -> Result<Nullspace<R>> {
        self.transpose().nullspace()
    }
}
