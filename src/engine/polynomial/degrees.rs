//! The degrees of packed polynomials, and their shifts and pivots as [`popov`] defines them.
//!
//! [`popov`]: crate::generic::popov

use super::packing::Packing;
use super::table::View;
use crate::engine::prime_field::WordMatrix;
use crate::error::Result;
use crate::generic::popov::{Term, narrowed};

/// The leading term of the pivot, unless the row is zero.
pub(super) fn pivot(packing: Packing, row: &[impl AsRef<[u64]>], shift: &[i64]) -> Option<Term> {
    Term::pivot(row.iter().map(|f| packing.length(f.as_ref()).checked_sub(1)), shift)
}

/// The shifted degree of each row, or 0 for a zero row.
pub(super) fn shifted_degrees(packing: Packing, a: &View, shift: &[i64]) -> Vec<i64> {
    a.rows().map(|row| pivot(packing, row, shift).map_or(0, |term| term.degree)).collect()
}

/// The plain degrees of the rows and of the columns, where that of zero is 0.
pub(super) struct Degrees {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Degrees {
    pub fn of(packing: Packing, a: &View) -> Self {
        let (mut rows, mut columns) = (vec![0; a.nrows], vec![0; a.ncols]);
        for (row, entries) in rows.iter_mut().zip(a.rows()) {
            for (column, f) in columns.iter_mut().zip(entries) {
                let degree = packing.length(f).saturating_sub(1);
                (*row, *column) = (degree.max(*row), degree.max(*column));
            }
        }
        Self { rows, columns }
    }

    /// No minor has a higher degree.
    pub fn minor_bound(&self) -> usize {
        self.rows.iter().sum::<usize>().min(self.columns.iter().sum())
    }

    /// A small shift with the same weak Popov bases, for the rows' span and for their kernel.
    pub fn narrow(&self, shift: &[i64]) -> Vec<i64> {
        narrowed(shift, self.minor_bound())
    }
}

/// The columns, from the one that is most readily a pivot to the one that is least.
pub(super) fn descending(shift: &[i64]) -> Vec<usize> {
    let mut columns = Vec::from_iter(0..shift.len());
    columns.sort_by_cached_key(|&j| shift[j]);
    columns.reverse();
    columns
}

/// The most coefficients in any entry, and at least 1.
pub(super) fn most_terms(packing: Packing, a: &View) -> usize {
    a.entries.iter().map(|f| packing.length(f)).max().unwrap_or(0).max(1)
}

/// The rank of the leading matrix, which holds the coefficient of x^`degrees[i]` in row i. If no
/// row has a higher degree, that is at most the rank of A.
pub(super) fn leading_rank(packing: Packing, a: &View, degrees: &[usize]) -> Result<usize> {
    let entry = |i: usize, j| packing.coefficient(a.row(i)[j], degrees[i]);
    WordMatrix::from_fn(packing.modulus(), (a.nrows, a.ncols), entry).rank()
}

/// The rank of the constant term, which is at most that of A.
pub(super) fn rank_at_zero(packing: Packing, a: &View) -> Result<usize> {
    leading_rank(packing, a, &vec![0; a.nrows])
}
