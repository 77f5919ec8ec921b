//! Matrices as a report sees them, so that printing is compiled once for all rings.

use std::io::{self, Write};

use pidlin::io::{Element, Writer};
use pidlin::{Matrix, Pid, SparseMatrix};

use crate::shared::Stored;

impl<R: Element> Stored<R> {
    pub fn printable(&self) -> &dyn Printable {
        match self {
            Self::Dense(a) => a,
            Self::Sparse(a) => a,
        }
    }
}

pub trait Printable {
    fn shape(&self) -> (usize, usize);

    /// Whether its zeros take no memory, so that printing them may never end.
    fn is_sparse(&self) -> bool;

    fn write(&self, writer: Writer, out: &mut dyn Write) -> io::Result<()>;

    /// The column and the text of each nonzero entry in row `i`.
    fn terms(&self, writer: Writer, i: usize) -> Vec<(usize, String)>;
}

impl<R: Pid> Printable for Matrix<R> {
    fn shape(&self) -> (usize, usize) {
        self.shape()
    }

    fn is_sparse(&self) -> bool {
        false
    }

    fn write(&self, writer: Writer, out: &mut dyn Write) -> io::Result<()> {
        writer.write(out, self)
    }

    fn terms(&self, writer: Writer, i: usize) -> Vec<(usize, String)> {
        let nonzero = self[i].iter().enumerate().filter(|(_, x)| !x.vanishes());
        nonzero.map(|(j, x)| (j, writer.spell(x))).collect()
    }
}

impl<R: Pid> Printable for SparseMatrix<R> {
    fn shape(&self) -> (usize, usize) {
        self.shape()
    }

    fn is_sparse(&self) -> bool {
        true
    }

    fn write(&self, writer: Writer, out: &mut dyn Write) -> io::Result<()> {
        writer.write_sparse(out, self)
    }

    fn terms(&self, writer: Writer, i: usize) -> Vec<(usize, String)> {
        self.row(i).into_iter().flatten().map(|(j, x)| (j, writer.spell(x))).collect()
    }
}
