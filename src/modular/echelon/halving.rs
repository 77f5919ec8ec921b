//! Gauss–Jordan elimination by halving the rows, so that matrix products do nearly all the work.
//!
//! The upper half is reduced, and clears its pivot columns in the lower half. Then the lower half is
//! reduced, and clears its own in the upper. The pivot of a row is its first nonzero entry once the
//! earlier pivots are cleared, which reveals the rank profile (Dumas, Pernet and Sultan, 2015).

use crate::error::Result;
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;

/// A way to hold the rows of a matrix, one after the other.
pub(super) trait Layout {
    type Cell: Copy;

    /// The product works on so many rows at once, so halves are rounded to multiples of it.
    const ROWS_TOGETHER: usize = 1;

    /// The cells of a row.
    fn width(&self) -> usize;

    /// Reduces a block without halving it and records its pivots, or says that it is too large for
    /// that. A single row never is. The block is clear in the pivot columns of `profile`.
    fn reduce_small(&self, block: &mut [Self::Cell], top: usize, profile: &mut RankProfile)
    -> bool;

    /// Clears in `targets` the columns `pivots` of the reduced rows `sources`. Those have nothing
    /// but their pivots before column `settled`.
    fn clear(
        &self,
        targets: &mut [Self::Cell],
        sources: &[Self::Cell],
        pivots: &[usize],
        settled: usize,
    ) -> Result<()>;
}

/// The first independent rows of a matrix, and the pivot column of each.
pub(crate) struct RankProfile {
    /// Ascending.
    pub rows: Vec<usize>,
    /// As a set, the pivot columns of the reduced echelon form.
    pub columns: Vec<usize>,
    pub(super) is_pivot: Vec<bool>,
    /// All columns before this one are pivots, so no later step changes them.
    pub(super) settled: usize,
    /// The product of the pivots, each as it was before its row was divided by it.
    pub(super) pivot_product: u64,
    pub(super) modulus: Modulus,
}

impl RankProfile {
    /// Eliminates a matrix of `ncols` columns. Afterwards its first rows are those of the reduced
    /// echelon form, in the order of [`columns`](Self::columns), and the others are of no use.
    pub(super) fn of<L: Layout>(
        layout: &L,
        matrix: &mut [L::Cell],
        ncols: usize,
        modulus: Modulus,
    ) -> Result<Self> {
        let nrows = matrix.len() / layout.width().max(1);
        let mut profile = Self {
            rows: Vec::with_capacity(nrows.min(ncols)),
            columns: Vec::with_capacity(nrows.min(ncols)),
            is_pivot: vec![false; ncols],
            settled: 0,
            pivot_product: 1,
            modulus,
        };
        if nrows > 0 {
            profile.reduce(layout, matrix, 0, nrows)?;
        }
        Ok(profile)
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The determinant of the block on the pivots' rows and columns, both in ascending order.
    pub fn minor(&self) -> u64 {
        let product = self.pivot_product;
        if is_odd_order(&self.columns) { self.modulus.neg(product) } else { product }
    }

    /// Enters the next pivot, which had this `value`.
    #[inline]
    pub(super) fn record(&mut self, row: usize, column: usize, value: u64) {
        self.rows.push(row);
        self.columns.push(column);
        self.pivot_product = self.modulus.mul(self.pivot_product, value);
        self.is_pivot[column] = true;
        while self.is_pivot.get(self.settled) == Some(&true) {
            self.settled += 1;
        }
    }

    fn is_full(&self) -> bool {
        self.settled == self.is_pivot.len()
    }

    /// Reduces a block that starts at row `top` of `total`, and is clear in all pivot columns so
    /// far. Moves its independent rows to its front, and returns their number.
    fn reduce<L: Layout>(
        &mut self,
        layout: &L,
        block: &mut [L::Cell],
        top: usize,
        total: usize,
    ) -> Result<usize> {
        let (width, known) = (layout.width(), self.rank());
        if layout.reduce_small(block, top, self) {
            for (place, i) in self.rows[known..].iter().map(|row| row - top).enumerate() {
                if place < i {
                    block.copy_within(i * width..(i + 1) * width, place * width);
                }
            }
            return Ok(self.rank() - known);
        }
        checkpoint("eliminating modulo a prime", top, total)?;
        let count = block.len() / width;
        let unit = if count > L::ROWS_TOGETHER { L::ROWS_TOGETHER } else { 1 };
        let half = (count / 2).next_multiple_of(unit);
        let (upper, lower) = block.split_at_mut(half * width);
        let above = self.reduce(layout, upper, top, total)?;
        if self.is_full() {
            return Ok(above);
        }
        let upper = &mut upper[..above * width];
        layout.clear(lower, upper, &self.columns[known..], self.settled)?;
        let below = self.reduce(layout, lower, top + half, total)?;
        layout.clear(
            upper,
            &lower[..below * width],
            &self.columns[known + above..],
            self.settled,
        )?;
        if above < half {
            block.copy_within(half * width..(half + below) * width, above * width);
        }
        Ok(above + below)
    }
}

/// The positions of `values` from the least to the greatest.
pub(super) fn ascending_order(values: &[usize]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..values.len());
    order.sort_by_cached_key(|&k| values[k]);
    order
}

/// Whether it takes an odd number of exchanges to sort the distinct `values`.
pub(super) fn is_odd_order(values: &[usize]) -> bool {
    let (mut order, mut is_odd) = (ascending_order(values), false);
    for i in 0..order.len() {
        while order[i] != i {
            let target = order[i];
            order.swap(i, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}
