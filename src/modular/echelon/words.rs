//! Elimination on residues in `0..p`, a word each, for any prime below 2^64.

use std::mem::take;

use super::halving::{Layout, RankProfile};
use super::panels;
use crate::error::Result;
use crate::modular::rows;
use crate::modular::word::Modulus;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// Up to this many rows, single row operations cost less than gathering them into products. They are
/// the base for the primes that are too large for [`panels`].
const ROW_BY_ROW: Cutoff = Cutoff { tuned: 8, lowered: 1 };

/// Settled columns are skipped in multiples of this, which leaves whole vectors.
const SKIPPED_TOGETHER: Tuning = Tuning { tuned: 16, lowered: 1 };

/// Eliminates a row-major matrix, whose first rows become those of the reduced echelon form.
pub(crate) fn reduce_words(
    modulus: Modulus,
    matrix: &mut [u64],
    ncols: usize,
) -> Result<RankProfile> {
    RankProfile::of(&Words { modulus, ncols }, matrix, ncols, modulus)
}

struct Words {
    modulus: Modulus,
    ncols: usize,
}

impl Words {
    /// Each row from column `start` on.
    fn tails<'a>(&self, block: &'a mut [u64], start: usize) -> Vec<&'a mut [u64]> {
        block.chunks_mut(self.ncols).map(|row| &mut row[start..]).collect()
    }
}

impl Layout for Words {
    type Cell = u64;

    const ROWS_TOGETHER: usize = 8;

    fn width(&self) -> usize {
        self.ncols
    }

    fn reduce_small(&self, block: &mut [u64], top: usize, profile: &mut RankProfile) -> bool {
        let (nrows, start) = (block.len() / self.ncols, skipped(profile.settled));
        if panels::suits(self.modulus, nrows, self.ncols - start) {
            panels::eliminate(block, top, start..self.ncols, profile);
        } else if ROW_BY_ROW >= nrows {
            let record = |i, j, value| profile.record(top + i, start + j, value);
            row_by_row(self.modulus, &mut self.tails(block, start), record);
        } else {
            return false;
        }
        true
    }

    fn clear(
        &self,
        targets: &mut [u64],
        sources: &[u64],
        pivots: &[usize],
        settled: usize,
    ) -> Result<()> {
        let start = skipped(settled);
        let mut factors = Vec::with_capacity(targets.len() / self.ncols * pivots.len());
        for row in targets.chunks_mut(self.ncols) {
            // The product does not reach the skipped columns, so those are cleared here.
            let factor = |&j: &usize| if j < start { take(&mut row[j]) } else { row[j] };
            factors.extend(pivots.iter().map(factor));
        }
        let sources = Vec::from_iter(sources.chunks(self.ncols).map(|row| &row[start..]));
        rows::sub_product(self.modulus, &mut self.tails(targets, start), &factors, &sources)
    }
}

fn skipped(settled: usize) -> usize {
    settled - settled % SKIPPED_TOGETHER.get()
}

/// The schoolbook elimination. `record` gets the row, the column and the value of each pivot.
fn row_by_row(
    modulus: Modulus,
    rows: &mut [&mut [u64]],
    mut record: impl FnMut(usize, usize, u64),
) {
    let mut factors = Vec::new();
    for i in 0..rows.len() {
        let Some(j) = rows[i].iter().position(|&x| x != 0) else { continue };
        let source = rows[i].to_vec();
        let inverse = modulus.inverse(source[j]).expect("the modulus is prime");
        factors.clear();
        factors.extend(rows.iter().map(|row| modulus.mul(row[j], inverse)));
        // The same update divides the pivot's own row, which loses 1 − 1/pivot times itself.
        factors[i] = modulus.sub(1, inverse);
        rows::sub_combinations(modulus, rows, &factors, &[&source]);
        record(i, j, source[j]);
    }
}
