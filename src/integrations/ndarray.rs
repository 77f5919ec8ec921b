//! Conversions to and from the arrays of ndarray.

use ndarray::{Array2, ArrayBase, ArrayRef2, Data, Ix2};

use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::Pid;

impl<R: Pid<Context = ()>, T: Clone + IntoEntry<R>> TryFrom<&ArrayRef2<T>> for Matrix<R> {
    type Error = Error;

    fn try_from(array: &ArrayRef2<T>) -> Result<Self> {
        Self::from_fn(array.nrows(), array.ncols(), |i, j| array[(i, j)].clone())
    }
}

/// For polynomials, pass the array's rows to [`Matrix::from_rows_in`].
impl<R, S> TryFrom<&ArrayBase<S, Ix2>> for Matrix<R>
where
    R: Pid<Context = ()>,
    S: Data<Elem: Clone + IntoEntry<R>>,
{
    type Error = Error;

    fn try_from(array: &ArrayBase<S, Ix2>) -> Result<Self> {
        Self::try_from(&**array)
    }
}

impl<R: Pid> From<&Matrix<R>> for Array2<R> {
    fn from(matrix: &Matrix<R>) -> Self {
        Self::from_shape_fn(matrix.shape(), |index| matrix[index].clone())
    }
}
