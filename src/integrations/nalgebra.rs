//! Conversions to and from the matrices of nalgebra.

use nalgebra::{DMatrix, Dim, RawStorage};

use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::Pid;

/// For polynomials, index the matrix in [`Matrix::from_fn_in`].
impl<R, T, Rows, Cols, S> TryFrom<&nalgebra::Matrix<T, Rows, Cols, S>> for Matrix<R>
where
    R: Pid<Context = ()>,
    T: Clone + IntoEntry<R>,
    Rows: Dim,
    Cols: Dim,
    S: RawStorage<T, Rows, Cols>,
{
    type Error = Error;

    fn try_from(matrix: &nalgebra::Matrix<T, Rows, Cols, S>) -> Result<Self> {
        Self::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)].clone())
    }
}

impl<R: Pid> From<&Matrix<R>> for DMatrix<R> {
    fn from(matrix: &Matrix<R>) -> Self {
        Self::from_row_slice(matrix.nrows(), matrix.ncols(), matrix.entries())
    }
}
