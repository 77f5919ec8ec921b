//! A row of polynomials as one row of words: all coefficients of x^0, then all of x^1, and so on.
//!
//! A constant matrix then acts on polynomial rows by one product of word matrices.

use std::mem::replace;
use std::ops::Range;

use crate::engine::polynomial::table::{clipped, longest};

/// A cache line, in words. A vector that straddles two costs double.
const LINE: usize = 8;

/// The coefficients of x^0 in all the polynomials, then those of x^1, and so on.
pub(super) fn interleave(polynomials: &[&[u64]]) -> Vec<u64> {
    let mut words = vec![0; longest(polynomials) * polynomials.len()];
    interleave_into(&mut words, polynomials);
    words
}

/// Likewise, as far as there is room. Returns the number of words that it spans.
pub(super) fn interleave_into(words: &mut [u64], polynomials: &[&[u64]]) -> usize {
    /// So many polynomials at a time fill a cache line of each term.
    const GROUP: usize = 8;
    let count = polynomials.len();
    let used = words.len().min(longest(polynomials) * count);
    for (first, group) in (0..count).step_by(GROUP).zip(polynomials.chunks(GROUP)) {
        let coefficient = |f: &[u64], degree| f.get(degree).copied().unwrap_or(0);
        let terms =
            words[..used].chunks_exact_mut(count).map(|term| &mut term[first..]).enumerate();
        if let Ok(group) = <[&[u64]; GROUP]>::try_from(group) {
            terms.for_each(|(k, term)| {
                term[..GROUP].copy_from_slice(&group.map(|f| coefficient(f, k)))
            });
        } else {
            terms.for_each(|(k, term)| {
                term.iter_mut().zip(group).for_each(|(x, f)| *x = coefficient(f, k))
            });
        }
    }
    used
}

/// Polynomial j of the `count` that are interleaved in `words`.
pub(super) fn extract(words: &[u64], count: usize, j: usize) -> Vec<u64> {
    let terms = words.chunks_exact(count);
    let length = terms.clone().rposition(|term| term[j] != 0).map_or(0, |top| top + 1);
    terms.take(length).map(|term| term[j]).collect()
}

/// Interleaved rows in one allocation. Each has room to grow, and to move its start by whole terms,
/// which multiplies or divides it by x without a copy.
pub(super) struct SlidingRows {
    words: Vec<u64>,
    /// The first word on a cache line.
    origin: usize,
    stride: usize,
    /// Where each row lies within its stride. What follows it counts as zero.
    pub spans: Vec<Range<usize>>,
}

impl SlidingRows {
    pub fn new(count: usize, room: usize) -> Self {
        // At an even number of lines, the rows would compete for the same places in the cache.
        let stride = (room.div_ceil(LINE) | 1) * LINE;
        let words = vec![0; count * stride + LINE];
        let origin = words.as_ptr().align_offset(LINE * size_of::<u64>()).min(LINE);
        Self { words, origin, stride, spans: vec![0..0; count] }
    }

    pub fn row(&self, i: usize) -> &[u64] {
        clipped(
            &self.words[self.origin + i * self.stride..],
            self.spans[i].start,
            self.spans[i].end,
        )
    }

    /// The whole stride of each row, and the spans.
    pub fn parts(&mut self) -> (Vec<&mut [u64]>, &mut [Range<usize>]) {
        let strides = self.words[self.origin..].chunks_mut(self.stride).take(self.spans.len());
        (strides.collect(), &mut self.spans)
    }
}

/// The row at `span`, after padding it to at least `length` words.
pub(super) fn padded<'a>(
    stride: &'a mut [u64],
    span: &mut Range<usize>,
    length: usize,
) -> &'a mut [u64] {
    let end = span.end.max(span.start + length);
    // A fresh page that is read before it is written faults twice, and stops all threads.
    stride[replace(&mut span.end, end).max(span.start)..end].fill(0);
    &mut stride[span.clone()]
}
