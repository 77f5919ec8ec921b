//! A basis of the span of the rows together with its transform, as users call it.

use num_bigint::BigInt;

use crate::engine::widened::{narrow, widened};
use crate::error::Result;
use crate::generic::{BasisOptions, RowBasis};
use crate::matrix::Matrix;
use crate::ring::Pid;

impl<R: Pid> Matrix<R> {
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

narrow! {
    RowBasis<BigInt> => RowBasis<R>, |RowBasis { basis, left }, way| {
        Ok(RowBasis { basis: basis.narrow(way)?, left: left.narrow(way)? })
    };
}
