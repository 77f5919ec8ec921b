//! Matrices for people to read.

use std::fmt;

use super::Matrix;
use crate::ring::Pid;

/// One bracketed row a line, with aligned columns. An empty matrix shows its shape.
impl<R: Pid> fmt::Display for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, cols) = self.shape();
        if rows == 0 || cols == 0 {
            return write!(f, "[] ({rows}×{cols})");
        }
        let cells: Vec<String> = self.entries().iter().map(R::to_string).collect();
        let mut widths = vec![0; cols];
        for (k, cell) in cells.iter().enumerate() {
            widths[k % cols] = cell.chars().count().max(widths[k % cols]);
        }
        for (i, row) in cells.chunks(cols).enumerate() {
            f.write_str(if i == 0 { "[" } else { "\n[" })?;
            for (j, (cell, width)) in row.iter().zip(&widths).enumerate() {
                // A format width is limited to 65535, and entries can be longer.
                let padding = width - cell.chars().count() + usize::from(j > 0);
                write!(f, "{}{cell}", " ".repeat(padding))?;
            }
            f.write_str("]")?;
        }
        Ok(())
    }
}
