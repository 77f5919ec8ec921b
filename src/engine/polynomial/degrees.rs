//! Degrees, shifts and pivots.
//!
//! Under a shift s, the entry in column j counts as s_j degrees higher. The shifted degree of a row
//! is the highest of its entries', and its pivot is the last entry that reaches it.

use super::packing::Packing;
use super::table::View;

/// The shifted degree and the column of a leading term, which order the terms of a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term {
    pub degree: i64,
    pub column: usize,
}

impl Term {
    /// The leading term of a nonzero entry.
    #[inline]
    pub fn of<P: Packing>(entry: &[u64], column: usize, shift: &[i64]) -> Self {
        Self { degree: shift[column] + P::length(entry) as i64 - 1, column }
    }
}

/// The leading term of the pivot, unless the row is zero.
pub(super) fn pivot<P: Packing>(row: &[impl AsRef<[u64]>], shift: &[i64]) -> Option<Term> {
    let nonzero = row.iter().map(AsRef::as_ref).enumerate().filter(|(_, f)| !f.is_empty());
    nonzero.map(|(column, f)| Term::of::<P>(f, column, shift)).max()
}

/// The shifted degree of each row, or 0 for a zero row.
pub(super) fn shifted_degrees<P: Packing>(a: &View, shift: &[i64]) -> Vec<i64> {
    a.rows().map(|row| pivot::<P>(row, shift).map_or(0, |term| term.degree)).collect()
}

/// The plain degrees of the rows and of the columns, where that of zero is 0.
pub(super) struct Degrees {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Degrees {
    pub fn of<P: Packing>(a: &View) -> Self {
        let (mut rows, mut columns) = (vec![0; a.nrows], vec![0; a.ncols]);
        for (row, entries) in rows.iter_mut().zip(a.rows()) {
            for (column, f) in columns.iter_mut().zip(entries) {
                let degree = P::length(f).saturating_sub(1);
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
    ///
    /// No pivot of such a basis has a degree above the bound on minors. So a row is zero beyond any
    /// wider gap above its pivot's shift, and the gap's width does not matter.
    pub fn narrow(&self, shift: &[i64]) -> Vec<i64> {
        let widest = self.minor_bound() as u64 + 1;
        let mut ascending = Vec::from_iter(0..shift.len());
        ascending.sort_by_key(|&j| shift[j]);
        let mut narrow = vec![0; shift.len()];
        for pair in ascending.windows(2) {
            let gap = shift[pair[1]].abs_diff(shift[pair[0]]);
            narrow[pair[1]] = narrow[pair[0]] + gap.min(widest) as i64;
        }
        narrow
    }
}
