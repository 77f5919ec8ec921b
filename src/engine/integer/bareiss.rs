//! Bareiss's fraction-free elimination, kept as an LU decomposition so that it can solve systems.
//!
//! It takes about r³ products of minors. Those are close to linear in their length, where lifting
//! is quadratic, so it wins on few rows with long entries. It also needs no lucky prime.
//!
//! After k steps, entry i ≥ k of a column is the minor on the first k pivots, that row and that
//! column. Every division is therefore exact (Sylvester's identity).

use num_bigint::BigInt;
use num_traits::Zero;

use super::layout::BlockLayout;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::long::{Divisor, dot};
use crate::runtime::control::checkpoint;

pub(super) struct Bareiss<'a> {
    /// Pivots and free columns are listed in the order in which they were taken.
    pub layout: BlockLayout<'a>,
    /// Pivot column k after k steps: its part of U, then the pivot, then the multipliers.
    pivot_columns: Vec<Vec<BigInt>>,
    pub pivots: Vec<Divisor>,
    /// The free columns after all steps. Only a right-hand side can be nonzero below the rank.
    pub free_columns: Vec<Vec<BigInt>>,
    has_odd_swaps: bool,
}

impl<'a> Bareiss<'a> {
    /// Eliminates from left to right, on no more rows than the rank needs.
    pub fn new(matrix: &'a Matrix<BigInt>) -> Result<Self> {
        let (rows, cols) = matrix.shape();
        if rows > cols {
            let of_top = Self::of_columns(matrix, cols, 0..cols, cols)?;
            if of_top.layout.free.is_empty() {
                return Ok(of_top);
            }
        }
        Self::of_columns(matrix, rows, 0..cols, cols)
    }

    /// Eliminates the first `height` rows, taking the columns in the given order. Those from
    /// `unknowns` on are right-hand sides: they must come last, and are never pivots.
    pub fn of_columns(
        matrix: &'a Matrix<BigInt>,
        height: usize,
        columns: impl IntoIterator<Item = usize>,
        unknowns: usize,
    ) -> Result<Self> {
        let longest = matrix.entries().iter().map(BigInt::bits).max().unwrap_or(0);
        let minor_bits = (longest + 8) * height.min(unknowns) as u64;
        let (rows, pivots, free) = ((0..height).collect(), Vec::new(), Vec::new());
        let mut lu = Self {
            layout: BlockLayout { matrix, rows, pivots, free },
            pivot_columns: Vec::new(),
            pivots: Vec::new(),
            free_columns: Vec::new(),
            has_odd_swaps: false,
        };
        for j in columns {
            let rank = lu.layout.rank();
            let mut column = Vec::from_iter(lu.layout.rows.iter().map(|&i| matrix[(i, j)].clone()));
            lu.eliminate(&mut column)?;
            let Some(found) = (rank..height).find(|&i| j < unknowns && !column[i].is_zero()) else {
                lu.layout.free.push(j);
                lu.free_columns.push(column);
                continue;
            };
            lu.pivots.push(Divisor::new(&column[found], minor_bits));
            lu.pivot_columns.push(column);
            lu.pivot_columns.iter_mut().for_each(|column| column.swap(rank, found));
            lu.layout.rows.swap(rank, found);
            lu.layout.pivots.push(j);
            lu.has_odd_swaps ^= found != rank;
        }
        lu.layout.rows.truncate(lu.pivots.len());
        Ok(lu)
    }

    /// Takes a column, in the order of the rows of B, through all steps so far.
    pub fn eliminate(&self, column: &mut [BigInt]) -> Result<()> {
        for (k, multipliers) in self.pivot_columns.iter().enumerate() {
            for i in k + 1..column.len() {
                checkpoint("eliminating", k, self.pivots.len())?;
                let added = std::iter::once([&multipliers[k], &column[i]]);
                let minor = dot(added, Some([&multipliers[i], &column[k]]));
                column[i] = if k == 0 { minor } else { self.pivots[k - 1].exact(&minor) };
            }
        }
        Ok(())
    }

    /// Entry i of pivot column k in U.
    pub fn upper(&self, i: usize, k: usize) -> &BigInt {
        &self.pivot_columns[k][i]
    }

    /// The last pivot d, which is det B.
    pub fn minor(&self) -> BigInt {
        self.pivots.last().map_or(BigInt::ONE, |pivot| pivot.get().clone())
    }

    /// The determinant of a square matrix.
    pub fn determinant(&self) -> BigInt {
        match (self.layout.free.is_empty(), self.has_odd_swaps) {
            (false, _) => BigInt::ZERO,
            (true, false) => self.minor(),
            (true, true) => -self.minor(),
        }
    }

    /// The x with B·x + d·c = 0 for an eliminated column c. It is integral by Cramer's rule.
    pub fn back_substitute(&self, column: &[BigInt]) -> Result<Vec<BigInt>> {
        let (rank, d) = (self.pivots.len(), self.minor());
        let mut x = Vec::from_iter(column[..rank].iter().map(|c| -c));
        for i in (0..rank.saturating_sub(1)).rev() {
            checkpoint("substituting back", rank - i, rank)?;
            let later = (i + 1..rank).map(|k| [self.upper(i, k), &x[k]]);
            x[i] = -self.pivots[i].exact(&dot(later, Some([&d, &x[i]])));
        }
        Ok(x)
    }
}
