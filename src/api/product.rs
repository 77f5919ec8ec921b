//! Products of matrices, and the operators.

use std::ops::{Add, Mul, Sub};

use crate::engine::widened::widened;
use crate::error::Result;
use crate::matrix::{IntoEntry, Matrix, check_dense_size};
use crate::ring::{Pid, or_panic};

impl<R: Pid> Matrix<R> {
    /// The product. The checked twin of `*`.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[1, 2, 3]])?;
    /// assert_eq!(a.try_mul(&a.transpose())?.to_rows(), [[14]]);
    /// assert!(a.try_mul(&a).is_err());
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn try_mul(&self, other: &Self) -> Result<Self> {
        self.check_operand(other, "a product", self.ncols() == other.nrows())?;
        check_dense_size(self.nrows(), other.ncols())?;
        other.check_ring()?;
        widened!(a = self, b = other => a.engine()?.product(a, b))
    }

    /// The product A x with a column vector.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[1, 2], [3, 4]])?;
    /// assert_eq!(a.mul_vector([1, -1])?, [-1, -1]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn mul_vector(&self, x: impl IntoIterator<Item: IntoEntry<R>>) -> Result<Vec<R>> {
        Ok(self.try_mul(&self.column_of(x)?)?.entries().to_vec())
    }

    /// A vector as a matrix of one column, over the ring of this matrix.
    pub(crate) fn column_of(&self, x: impl IntoIterator<Item: IntoEntry<R>>) -> Result<Self> {
        Ok(Self::from_rows_in(self.context().clone(), [x])?.transpose())
    }
}

macro_rules! operator {
    ($trait:ident $method:ident $checked:ident) => {
        operator!($trait $method $checked for &Matrix<R>, &Matrix<R>);
        operator!($trait $method $checked for &Matrix<R>, Matrix<R>);
        operator!($trait $method $checked for Matrix<R>, &Matrix<R>);
        operator!($trait $method $checked for Matrix<R>, Matrix<R>);
    };
    ($trait:ident $method:ident $checked:ident for $left:ty, $right:ty) => {
        #[doc = concat!("Panics where [`Matrix::", stringify!($checked), "`] fails.")]
        impl<R: Pid> $trait<$right> for $left {
            type Output = Matrix<R>;

            fn $method(self, other: $right) -> Matrix<R> {
                or_panic(|| self.$checked(&other))
            }
        }
    };
}

operator!(Add add try_add);
operator!(Sub sub try_sub);
operator!(Mul mul try_mul);
