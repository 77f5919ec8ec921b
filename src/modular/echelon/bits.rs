//! Elimination over F_2, on rows of 64 entries to a word.

use super::halving::{Layout, RankProfile};
use crate::error::Result;
use crate::modular::bits;
use crate::modular::word::Modulus;

/// Eliminates a matrix whose rows are [packed](bits::pack) into whole words. Its first rows become
/// those of the reduced echelon form.
pub(crate) fn reduce_bits(matrix: &mut [u64], ncols: usize) -> Result<RankProfile> {
    RankProfile::of(&Bits { width: ncols.div_ceil(64) }, matrix, ncols, Modulus::new(2))
}

struct Bits {
    width: usize,
}

impl Layout for Bits {
    type Cell = u64;

    fn width(&self) -> usize {
        self.width
    }

    fn reduce_small(&self, block: &mut [u64], top: usize, profile: &mut RankProfile) -> bool {
        if block.len() > self.width {
            return false;
        }
        if let Some(k) = block.iter().position(|&word| word != 0) {
            profile.record(top, 64 * k + block[k].trailing_zeros() as usize, 1);
        }
        true
    }

    /// Each source is zero at the pivots of the others, so adding it changes no other's factor.
    fn clear(
        &self,
        targets: &mut [u64],
        sources: &[u64],
        pivots: &[usize],
        _: usize,
    ) -> Result<()> {
        bits::add_product(targets, sources, self.width, |_, target, k| bits::get(target, pivots[k]))
    }
}
