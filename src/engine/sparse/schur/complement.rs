//! The Schur complement S, as a program that multiplies vectors by it from either side.

use super::forms::Forms;
use super::lanes::{Domain, Lanes, Sums};
use crate::error::Result;

/// The time of one term in a pass, most of it spent waiting for the cache.
const TERM_NANOSECONDS: f64 = 2.0;

/// S is `rows`·Q in the first `width` columns. The other columns are those of the `pivots`.
pub(super) struct Complement {
    pub domain: Domain,
    /// Whether the rows here are columns of the matrix.
    pub is_transposed: bool,
    pub width: usize,
    /// The index that each column had before peeling.
    pub cols: Vec<usize>,
    /// The pivots from peeling, by their rows and columns in the matrix.
    pub pivots: Vec<(usize, usize)>,
    /// The rows without such a pivot.
    pub rows: Forms,
    /// The first factors of Q, from the right. Each solves a pivot's row for its unknown.
    pub peeled: Forms,
    /// The other factors of Q, from the left. Their terms ascend.
    pub sampled: Forms,
}

impl Complement {
    /// The row and the column in the matrix of an entry of S.
    pub fn position(&self, row: usize, col: usize) -> (usize, usize) {
        let (i, j) = (self.rows.get(row).target, self.cols[col]);
        if self.is_transposed { (j, i) } else { (i, j) }
    }

    /// The time of a pass that leaves out the sampled substitutions.
    pub fn pass_nanoseconds(&self) -> f64 {
        TERM_NANOSECONDS * (self.rows.total_terms() + self.peeled.total_terms()) as f64
    }

    /// Sixteen zero vectors.
    pub fn zeros(&self) -> Vec<Lanes> {
        vec![Lanes::default(); self.cols.len()]
    }

    /// Takes vectors `x` through the peeled substitutions, and calls `visit` with the index and the
    /// values of each row that does not vanish on them.
    #[inline(always)]
    pub fn evaluate(&self, sums: &mut Sums, x: &mut [Lanes], mut visit: impl FnMut(usize, Lanes)) {
        for index in 0..self.peeled.count() {
            let form = self.peeled.get(index);
            x[form.target] = form.evaluate(sums, Lanes::default(), x);
        }
        for index in 0..self.rows.count() {
            let values = self.rows.get(index).evaluate(sums, Lanes::default(), x);
            if !values.is_zero() {
                visit(index, values);
            }
        }
    }

    /// Sets `sum` to sixteen combinations of the rows of S, with the `multiples` of each row. They
    /// are written even if they are not exact.
    pub fn combine_rows(
        &self,
        multiples: impl Iterator<Item = (usize, Lanes)>,
        sum: &mut [Lanes],
    ) -> Result<()> {
        self.domain.exactly(
            #[inline(always)]
            |sums| {
                sum.fill(Lanes::default());
                for (row, multiples) in multiples {
                    self.rows.get(row).add_to(sums, multiples, sum);
                }
                for index in (0..self.peeled.count()).rev() {
                    self.peeled.get(index).substitute_in_rows(sums, sum);
                }
                for index in 0..self.sampled.count() {
                    self.sampled.get(index).substitute_in_rows(sums, sum);
                }
                for entries in &mut sum[..self.width] {
                    *entries = sums.reduced(*entries);
                }
            },
        )
    }
}
