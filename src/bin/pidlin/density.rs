//! The choice between a dense and a sparse matrix.

use pidlin::io::{Document, Element};

use crate::failure::Result;
use crate::shared::Stored;

/// A matrix is held sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: usize = 8;

/// From this many columns for each row, and this many in all, a compact basis is mostly zeros.
const VERY_WIDE: (usize, usize) = (8, 1000);

pub fn suits_sparse<R: Element>(document: &Document<R>) -> bool {
    let (rows, cols) = document.shape();
    document.nnz() <= rows.saturating_mul(cols) / SPARSE_SHARE
}

/// The matrix in the form that suits its number of nonzero entries.
pub fn store<R: Element>(document: Document<R>) -> Result<Stored<R>> {
    let is_sparse = suits_sparse(&document);
    Ok(Stored::new(document, is_sparse)?)
}

/// The matrix in the form that suits a basis of its nullspace. Only a compact basis comes sparse.
pub fn store_for_basis<R: Element>(document: Document<R>, is_compact: bool) -> Result<Stored<R>> {
    let (rows, cols) = document.shape();
    let is_very_wide = cols >= rows.saturating_mul(VERY_WIDE.0).max(VERY_WIDE.1);
    let is_sparse = is_compact && (is_very_wide || suits_sparse(&document));
    Ok(Stored::new(document, is_sparse)?)
}
