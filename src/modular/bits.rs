//! Rows over F_2, packed 64 entries to a word from the lowest bit up, and their matrix product.

use crate::error::Result;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::simd::dispatched;

/// A table has the sums of at most so many rows. A larger one would not stay in the cache.
const MOST_TABULATED: Tuning = Tuning { tuned: 8, lowered: 3 };

/// The words for entries that are 0 or 1.
pub(crate) fn pack(entries: &[u64]) -> Vec<u64> {
    let mut words = vec![0; entries.len().div_ceil(64)];
    dispatched(
        #[inline(always)]
        || {
            for (word, bits) in words.iter_mut().zip(entries.chunks(64)) {
                for (i, bit) in bits.iter().enumerate() {
                    *word |= bit << i;
                }
            }
        },
    );
    words
}

/// The first `count` entries, a word each.
pub(crate) fn unpack(words: &[u64], count: usize) -> Vec<u64> {
    let mut entries = vec![0; count];
    dispatched(
        #[inline(always)]
        || {
            for (word, bits) in words.iter().zip(entries.chunks_mut(64)) {
                for (i, bit) in bits.iter_mut().enumerate() {
                    *bit = word >> i & 1;
                }
            }
        },
    );
    entries
}

#[inline(always)]
pub(crate) fn get(words: &[u64], index: usize) -> u64 {
    words[index / 64] >> (index % 64) & 1
}

/// target += source, as far as both reach.
#[inline(always)]
pub(crate) fn add(target: &mut [u64], source: &[u64]) {
    for (x, y) in target.iter_mut().zip(source) {
        *x ^= y;
    }
}

/// targets += F·sources, for rows of `width` words. `factor(i, target i, k)` is the entry of F in
/// row i and column k.
///
/// This is the method of the Four Russians: all sums of a few sources go into a table, and each
/// target adds one row of it.
pub(crate) fn add_product(
    targets: &mut [u64],
    sources: &[u64],
    width: usize,
    factor: impl Fn(usize, &[u64], usize) -> u64,
) -> Result<()> {
    if targets.is_empty() {
        return Ok(());
    }
    // A table costs as much as one target for each of its rows, and should cost less than they do.
    let group = ((targets.len() / width / 2).max(2).ilog2() as usize).min(MOST_TABULATED.get());
    let (mut table, total) = (vec![0; width << group], sources.len() / width);
    for (first, sources) in (0..).step_by(group).zip(sources.chunks(group * width)) {
        checkpoint("multiplying", first, total)?;
        let count = sources.len() / width;
        dispatched(
            #[inline(always)]
            || {
                // Row t of the table is the sum of the sources k for which bit k of t is set.
                for (k, source) in sources.chunks(width).enumerate() {
                    table.copy_within(..width << k, width << k);
                    for sum in table[width << k..width << (k + 1)].chunks_mut(width) {
                        add(sum, source);
                    }
                }
                for (i, target) in targets.chunks_mut(width).enumerate() {
                    let t = (0..count).fold(0, |t, k| t | factor(i, target, first + k) << k);
                    add(target, &table[t as usize * width..]);
                }
            },
        );
    }
    Ok(())
}
