//! The choice between a dense and a sparse matrix.

use pidlin::io::{Document, Element};
use pidlin::{Matrix, SparseMatrix};

use crate::failure::Result;

/// A matrix is held sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: usize = 8;

/// From this many columns for each row, and this many in all, a compact basis is mostly zeros.
const VERY_WIDE: (usize, usize) = (8, 1000);

/// A matrix in the form that suits its number of nonzero entries.
pub enum Stored<R: Element> {
    Dense(Matrix<R>),
    Sparse(SparseMatrix<R>),
}

impl<R: Element> Stored<R> {
    pub fn suits_sparse(document: &Document<R>) -> bool {
        let (rows, cols) = document.shape();
        document.nnz() <= rows.saturating_mul(cols) / SPARSE_SHARE
    }

    pub fn new(document: Document<R>) -> Result<Self> {
        Ok(if Self::suits_sparse(&document) {
            Self::Sparse(document.into_sparse()?)
        } else {
            Self::Dense(document.into_dense()?)
        })
    }

    /// The form that suits a basis of the nullspace. Only a compact basis comes sparse.
    pub fn for_basis(document: Document<R>, is_compact: bool) -> Result<Self> {
        let (rows, cols) = document.shape();
        if !is_compact {
            Ok(Self::Dense(document.into_dense()?))
        } else if cols >= rows.saturating_mul(VERY_WIDE.0).max(VERY_WIDE.1) {
            Ok(Self::Sparse(document.into_sparse()?))
        } else {
            Self::new(document)
        }
    }
}
