//! Rank, determinant and the normal forms, as users call them.

use num_bigint::BigInt;

use crate::engine::widened::{narrow, widened};
use crate::error::{Error, Result};
use crate::generic::{BasisOptions, Form, Hermite, RowBasis, Smith};
use crate::matrix::Matrix;
use crate::ring::Pid;

impl<R: Pid> Matrix<R> {
    /// The rank over the field of fractions.
    ///
    /// ```
    /// assert_eq!(pidlin::Matrix::<i128>::from_rows([[1, 2], [2, 4]])?.rank()?, 1);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn rank(&self) -> Result<usize> {
        match self.if_sparse()? {
            Some(sparse) => sparse.rank(),
            None => widened!(a = self => a.engine()?.rank(a)),
        }
    }

    /// The determinant, or [`Error::NotSquare`].
    ///
    /// ```
    /// assert_eq!(pidlin::Matrix::<i128>::from_rows([[2, 3], [3, -5]])?.determinant()?, -19);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn determinant(&self) -> Result<R> {
        match self.shape() {
            (rows, cols) if rows != cols => Err(Error::NotSquare { rows, cols }),
            _ => widened!(a = self => a.engine()?.determinant(a)),
        }
    }

    /// The nonzero rows of the Hermite form: an upper echelon basis of the span of the rows, with
    /// normal pivots and [residues](Pid::residue) above them. Over Z those lie in `0..pivot`.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[4, 6], [2, 8], [6, 14]])?;
    /// assert_eq!(a.hermite()?.to_rows(), [[2, 8], [0, 10]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn hermite(&self) -> Result<Self> {
        widened!(a = self => a.engine()?.hermite(a))
    }

    /// The Hermite form with a unimodular transform that gives it.
    pub fn hermite_with_transform(&self) -> Result<Hermite<R>> {
        widened!(a = self => a.engine()?.hermite_with_transform(a))
    }

    /// The nonzero diagonal of the Smith form, units included. Each entry divides the next.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[2, 0, 68], [0, 4, 36], [0, 0, 97]])?;
    /// assert_eq!(a.invariant_factors()?, [1, 2, 388]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn invariant_factors(&self) -> Result<Vec<R>> {
        match self.if_sparse()? {
            Some(sparse) => sparse.invariant_factors(),
            None => widened!(a = self => a.engine()?.invariant_factors(a)),
        }
    }

    /// The Smith form with both transforms. [`invariant_factors`](Self::invariant_factors) is
    /// faster if they are not needed.
    pub fn smith_with_transforms(&self) -> Result<Smith<R>> {
        widened!(a = self => a.engine()?.smith(a))
    }

    /// A basis of the span of the rows in a chosen [`Form`]: LLL reduction over Z,
    /// the Popov forms over K\[x\]. The rows may be dependent.
    ///
    /// ```
    /// use pidlin::{Form, Matrix};
    ///
    /// let a = Matrix::<i128>::from_rows([[1001, 1000], [1000, 999]])?;
    /// assert!(a.row_basis(Form::Reduced)?.entries().iter().all(|x| x.abs() <= 1));
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn row_basis(&self, options: impl Into<BasisOptions>) -> Result<Self> {
        let options = options.into();
        widened!(
            a = self => a.engine()?.row_basis(a, &options),
            if_overflow |basis| basis.shortened(options.form),
        )
    }

    /// The basis that [`row_basis`](Self::row_basis) returns, with a unimodular transform that
    /// gives it. If the rows are dependent, the transform also holds the relations among them.
    ///
    /// ```
    /// use pidlin::{Form, Matrix};
    ///
    /// let a = Matrix::<i128>::from_rows([[201, 37], [1648, 297], [1849, 334]])?;
    /// let reduced = a.row_basis_with_transform(Form::Reduced)?;
    /// assert_eq!(reduced.rank(), 2);
    /// assert!(reduced.basis().entries().iter().all(|x| x.abs() <= 40));
    ///
    /// let rows = (reduced.left() * &a).to_rows();
    /// assert_eq!(rows[..2], reduced.basis().to_rows());
    /// assert_eq!(rows[2], [0, 0]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn row_basis_with_transform(
        &self,
        options: impl Into<BasisOptions>,
    ) -> Result<RowBasis<R>> {
        let options = options.into();
        widened!(a = self => a.engine()?.row_basis_with_transform(a, &options))
    }
}

impl Matrix<BigInt> {
    /// A reduced basis in place of this one, which overflowed, if its `form` leaves that choice.
    pub(crate) fn shortened(&self, form: Form) -> Result<Self> {
        if form == Form::Compact { self.row_basis(Form::Reduced) } else { Err(Error::Overflow) }
    }
}

narrow! {
    RowBasis<BigInt> => RowBasis<R>, |RowBasis { basis, left }, way| {
        Ok(RowBasis { basis: basis.narrow(way)?, left: left.narrow(way)? })
    };
}
