//! Where in a matrix a regular block B of the size of the rank lies.

use num_bigint::BigInt;

use crate::matrix::{Matrix, row};

pub(crate) struct BlockLayout<'a> {
    pub matrix: &'a Matrix<BigInt>,
    /// The rows of B.
    pub rows: Vec<usize>,
    /// The columns of B.
    pub pivots: Vec<usize>,
    /// The other columns.
    pub free: Vec<usize>,
}

impl BlockLayout<'_> {
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The rows outside B, ascending.
    pub fn other_rows(&self) -> Vec<usize> {
        let mut rows = self.rows.clone();
        rows.sort_unstable();
        row::complement(&rows, self.matrix.nrows())
    }

    /// A copy of B.
    pub fn block(&self) -> Matrix<BigInt> {
        self.matrix.select(self.rows.clone(), self.pivots.clone())
    }
}
