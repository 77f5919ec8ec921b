//! A matrix over the call's ring, on its way to the form that a task needs.

use pidlin::io::{Document, Reader};
use pidlin::{Matrix, Result, SparseMatrix};

use crate::entry::Entry;
use crate::errors::by_cell;
use crate::shared::Stored;

/// A matrix is sparse here if it was given so.
pub enum Given<R: Entry> {
    Ready(Stored<R>),
    /// It may hold fractions. `is_table` says that it came as cells, and not as a text.
    Read {
        document: Document<R>,
        is_sparse: bool,
        is_table: bool,
    },
}

impl<R: Entry> Stored<R> {
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(a) => a.shape(),
            Self::Sparse(a) => a.shape(),
        }
    }

    pub fn into_dense(self) -> Result<Matrix<R>> {
        match self {
            Self::Dense(a) => Ok(a),
            Self::Sparse(a) => a.to_dense(),
        }
    }

    pub fn into_sparse(self) -> SparseMatrix<R> {
        match self {
            Self::Dense(a) => a.to_sparse(),
            Self::Sparse(a) => a,
        }
    }
}

impl<R: Entry> Given<R> {
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Ready(stored) => stored.shape(),
            Self::Read { document, .. } => document.shape(),
        }
    }

    pub fn transposed_if(self, is_wanted: bool) -> Self {
        match self {
            _ if !is_wanted => self,
            Self::Ready(Stored::Dense(a)) => Self::Ready(Stored::Dense(a.transpose())),
            Self::Ready(Stored::Sparse(a)) => Self::Ready(Stored::Sparse(a.transpose())),
            Self::Read { document, is_sparse, is_table } => {
                Self::Read { document: document.transpose(), is_sparse, is_table }
            }
        }
    }

    /// The matrix as it is, which must have no fractions.
    pub fn exact(self) -> Result<Stored<R>> {
        match self {
            Self::Ready(stored) => Ok(stored),
            Self::Read { document, is_sparse, is_table } => Stored::new(document, is_sparse)
                .map_err(|error| if is_table { by_cell(error) } else { error }),
        }
    }

    /// The equations A x = 0, each scaled to clear its denominators.
    pub fn equations(self) -> Result<Stored<R>> {
        match self {
            Self::Ready(stored) => Ok(stored),
            Self::Read { document, is_sparse, .. } => {
                Stored::new(document.clear_denominators()?, is_sparse)
            }
        }
    }

    /// The equations A x = b, each scaled to clear its denominators.
    pub fn equations_with(self, b: Self, reader: &Reader<R>) -> Result<[Stored<R>; 2]> {
        if let (Self::Ready(_), Self::Ready(_)) = (&self, &b) {
            return Ok([self.exact()?, b.exact()?]);
        }
        let ((a, is_sparse), (b, _)) = (self.into_document(reader)?, b.into_document(reader)?);
        let (a, b) = a.clear_denominators_with(b)?;
        Ok([Stored::new(a, is_sparse)?, Stored::new(b, false)?])
    }

    /// The matrix as a document, and whether it is sparse.
    fn into_document(self, reader: &Reader<R>) -> Result<(Document<R>, bool)> {
        match self {
            Self::Read { document, is_sparse, .. } => Ok((document, is_sparse)),
            Self::Ready(stored) => {
                let (is_sparse, a) = (stored.is_sparse(), stored.into_sparse());
                let cells = a.triplets().map(|(i, j, x)| (i, j, x.to_string()));
                Ok((reader.parse_cells(a.shape(), cells)?, is_sparse))
            }
        }
    }
}
