//! Dense and sparse matrices, and the operations on their rows.

pub(crate) mod row;

mod arithmetic;
mod dense;
mod display;
mod entry;
mod sparse;

pub use dense::Matrix;
pub(crate) use dense::{check_dense_size, reserve_dense};
pub use entry::IntoEntry;
pub use sparse::SparseMatrix;
pub(crate) use sparse::{SparseVector, nonzeros};
