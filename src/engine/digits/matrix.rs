//! Integer matrices of any length as balanced digits in `f64`, so that products run in `gemm`.

use std::ops::Range;

use num_bigint::BigInt;

use super::radix::Radix;
use crate::modular::carry::carry;
use crate::modular::float::max_magnitude;
use crate::modular::gemm::Block;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// The speed of copying digits within the cache. Only what would be slow even so is shared.
const COPIED_PER_NANOSECOND: f64 = 8.0;

/// A matrix of integers with `depth` digits each. Arithmetic is modulo radix^depth.
///
/// Between operations every digit is balanced, so a small number has zeros in its high digits.
#[derive(Clone, Debug)]
pub(crate) struct Digits {
    pub radix: Radix,
    pub rows: usize,
    pub cols: usize,
    pub depth: usize,
    /// Each row holds digit 0 of all its entries, then digit 1, and so on.
    pub data: Vec<f64>,
}

impl Digits {
    pub fn zeros(radix: Radix, rows: usize, cols: usize, depth: usize) -> Self {
        Self { radix, rows, cols, depth, data: vec![0.0; rows * cols * depth] }
    }

    /// The matrix of these row-major integers, which must be below 2^52 in magnitude.
    pub fn from_floats(radix: Radix, rows: usize, cols: usize, data: Vec<f64>) -> Self {
        let largest = max_magnitude(&data);
        let mut digits = Self { radix, rows, cols, depth: 1, data };
        if largest > radix.modulus.get() / 2.0 {
            digits.set_depth(radix.depth_for(largest.log2()));
            digits.carry(0..digits.depth);
        }
        digits
    }

    pub fn from_integers<'a>(
        radix: Radix,
        rows: usize,
        cols: usize,
        entry: impl Fn(usize, usize) -> &'a BigInt,
    ) -> Self {
        let positions = || (0..rows).flat_map(|i| (0..cols).map(move |j| (i, j)));
        let bits = positions().map(|(i, j)| entry(i, j).bits()).max().unwrap_or(0);
        let mut digits = Self::zeros(radix, rows, cols, radix.depth_for(bits as f64));
        for (i, j) in positions() {
            let row = digits.row_mut(i);
            radix.split(entry(i, j), |place, digit| row[place * cols + j] = digit);
        }
        digits
    }

    /// The number of digits in one row.
    pub fn stride(&self) -> usize {
        self.depth * self.cols
    }

    pub fn row(&self, i: usize) -> &[f64] {
        &self.data[i * self.stride()..][..self.stride()]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        let stride = self.stride();
        &mut self.data[i * stride..][..stride]
    }

    /// The matrix of the digits in one place.
    pub fn place(&self, place: usize) -> Block<&[f64]> {
        Block::new(&self.data[..], self.rows, self.stride()).columns(place * self.cols, self.cols)
    }

    pub fn entry(&self, i: usize, j: usize) -> BigInt {
        self.low_part(i, j, self.depth)
    }

    /// The number that the lowest `depth` digits of an entry spell.
    pub fn low_part(&self, i: usize, j: usize, depth: usize) -> BigInt {
        let row = self.row(i);
        self.radix.join(depth, |place| row[place * self.cols + j])
    }

    pub fn entry_is_zero(&self, i: usize, j: usize) -> bool {
        self.row(i)[j..].iter().step_by(self.cols).all(|&digit| digit == 0.0)
    }

    /// The digits that the longest entry of a row needs; none for a zero row.
    pub fn row_depth(&self, i: usize) -> usize {
        self.depth_of(i..i + 1)
    }

    /// The digits that the longest entry needs.
    pub fn used_depth(&self) -> usize {
        self.depth_of(0..self.rows)
    }

    fn depth_of(&self, rows: Range<usize>) -> usize {
        // Without its sign, a zero has no bits. Unlike a comparison, this vectorises.
        let is_used = |digits: &[f64]| digits.iter().fold(0, |any, x| any | x.to_bits()) << 1 != 0;
        let is_in_use = |&place: &usize| rows.clone().any(|i| is_used(self.place(place).row(i)));
        (0..self.depth).rfind(is_in_use).map_or(0, |top| top + 1)
    }

    /// A position of an entry within a few bits of the longest, and a bound on the length of all.
    pub fn longest(&self) -> ((usize, usize), f64) {
        let Some(top) = self.used_depth().checked_sub(1) else { return ((0, 0), 0.0) };
        let place = self.place(top);
        let maxima = (0..self.rows).map(|i| (i, max_magnitude(place.row(i))));
        let (i, largest) = maxima.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        let j = place.row(i).iter().position(|x| x.abs() == largest).unwrap_or(0);
        // The lower digits are balanced, so together they are less than one unit of the top place.
        ((i, j), top as f64 * self.radix.bits + (largest + 1.0).log2())
    }

    /// Adds zero digits at the top, or drops digits there.
    pub fn set_depth(&mut self, depth: usize) {
        let (old, new) = (self.stride(), depth * self.cols);
        if new < old {
            (1..self.rows).for_each(|i| self.data.copy_within(i * old..i * old + new, i * new));
            self.data.truncate(self.rows * new);
        } else if new > old
            && parallel::threads_for(steps([self.rows, new - old]) / COPIED_PER_NANOSECOND) > 1
        {
            // Fresh memory is slow to touch, and this way the threads share that.
            *self = Self::stack(std::slice::from_ref(self), depth);
        } else if new > old {
            self.data.resize(self.rows * new, 0.0);
            for i in (0..self.rows).rev() {
                self.data.copy_within(i * old..(i + 1) * old, i * new);
                self.data[i * new + old..(i + 1) * new].fill(0.0);
            }
        }
        self.depth = depth;
    }

    /// Drops the high digits that no entry uses.
    pub fn trim(&mut self) {
        self.set_depth(self.used_depth().max(1));
    }

    /// A copy of the lowest `depth` digits of the given rows.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>, depth: usize) -> Self {
        let rows = rows.into_iter();
        let mut copy = Self::zeros(self.radix, 0, self.cols, depth);
        copy.data.reserve(rows.size_hint().0 * copy.stride());
        for i in rows {
            copy.data.extend_from_slice(&self.row(i)[..depth * self.cols]);
            copy.rows += 1;
        }
        copy
    }

    /// The digits from place `cut` on: the entries over radix^`cut`, rounded.
    pub fn high_part(&self, cut: usize) -> Self {
        let mut high =
            Self::zeros(self.radix, self.rows, self.cols, self.depth.saturating_sub(cut).max(1));
        for i in (0..self.rows).filter(|_| cut < self.depth) {
            high.row_mut(i).copy_from_slice(&self.row(i)[cut * self.cols..]);
        }
        high
    }

    /// Blocks of at most `rows` rows, which can be worked on side by side.
    pub fn into_blocks(self, rows: usize) -> Vec<Self> {
        if (1..=rows).contains(&self.rows) {
            return vec![self];
        }
        let block = |top: usize| self.select(top..self.rows.min(top + rows), self.depth);
        parallel::map(
            (0..self.rows).step_by(rows),
            self.data.len() as f64 / COPIED_PER_NANOSECOND,
            block,
        )
    }

    /// One or more blocks one above the other, cut or padded to `depth` digits.
    pub fn stack(blocks: &[Self], depth: usize) -> Self {
        let sources = blocks.iter().flat_map(|block| (0..block.rows).map(|i| block.row(i)));
        let (Self { radix, cols, .. }, sources) = (&blocks[0], Vec::from_iter(sources));
        let mut stacked = Self::zeros(*radix, sources.len(), *cols, depth);
        let (stride, nanoseconds) =
            (stacked.stride(), stacked.data.len() as f64 / COPIED_PER_NANOSECOND);
        parallel::map(
            stacked.data.chunks_mut(stride.max(1)).zip(sources),
            nanoseconds,
            |(to, from)| {
                let (low, high) = to.split_at_mut(stride.min(from.len()));
                low.copy_from_slice(&from[..low.len()]);
                // A fresh page that is read before it is written faults twice.
                high.fill(0.0);
            },
        );
        stacked
    }

    /// Appends the rows of `other`.
    pub fn append(&mut self, mut other: Self) {
        let depth = self.depth.max(other.depth);
        self.set_depth(depth);
        other.set_depth(depth);
        self.data.append(&mut other.data);
        self.rows += other.rows;
    }

    /// A copy with `extra` zero columns on the right.
    pub fn widened(&self, extra: usize) -> Self {
        let mut wider = Self::zeros(self.radix, self.rows, self.cols + extra, self.depth);
        for place in 0..self.rows * self.depth {
            let source = &self.data[place * self.cols..][..self.cols];
            wider.data[place * wider.cols..][..self.cols].copy_from_slice(source);
        }
        wider
    }

    /// Balances the digits in `places`. The last carry goes to the next place, if there is one.
    pub fn carry(&mut self, places: Range<usize>) {
        let Self { radix, rows, cols, depth, .. } = *self;
        let places = places.start..places.end.min(depth);
        let nanoseconds = steps([rows, cols, places.len()]) / 4.0;
        let share = rows.div_ceil(parallel::threads_for(nanoseconds)) * self.stride();
        parallel::map(self.data.chunks_mut(share.max(1)), nanoseconds, |rows| {
            carry(radix.modulus, rows, cols, depth, places.clone());
        });
    }
}
