//! Matrices of floats, with arithmetic that rounds alike on every processor.
//!
//! `modular::gemm` cannot serve here. It fuses each product with its sum where the processor can,
//! which is harmless only on exact integers.

use std::ops::Range;

use pulp::Simd;

use crate::modular::float::{max_magnitude, nearest};
use crate::modular::gemm::Block;
use crate::runtime::simd::kernel;
use crate::runtime::{estimate, parallel};

/// Rows are padded to a multiple of the widest vector, which is also a cache line.
pub(super) const LANES: usize = 8;
/// Rows of a product whose sums run side by side, to hide the latency of each addition.
const TILE_ROWS: usize = 4;
/// Rows of a product that one thread takes at a time.
const SHARED_ROWS: usize = 8 * TILE_ROWS;
/// Multiply-adds of a product in a nanosecond, roughly.
pub(super) const SPEED: f64 = 16.0;

/// A matrix whose rows are padded with zeros to whole vectors.
pub(crate) struct Rows {
    pub count: usize,
    pub cols: usize,
    pub(super) stride: usize,
    /// The rows begin at `start`, on a cache line.
    storage: Vec<f64>,
    start: usize,
}

impl Rows {
    pub fn zeros(count: usize, cols: usize) -> Self {
        let stride = cols.max(1).next_multiple_of(LANES);
        let storage = vec![0.0; count * stride + LANES];
        let start = storage.as_ptr().align_offset(LANES * size_of::<f64>()).min(LANES);
        Self { count, cols, stride, storage, start }
    }

    pub fn identity(size: usize) -> Self {
        let mut identity = Self::zeros(size, size);
        (0..size).for_each(|i| identity.row_mut(i)[i] = 1.0);
        identity
    }

    #[inline(always)]
    pub(super) fn data(&self) -> &[f64] {
        &self.storage[self.start..][..self.count * self.stride]
    }

    #[inline(always)]
    pub(super) fn data_mut(&mut self) -> &mut [f64] {
        &mut self.storage[self.start..][..self.count * self.stride]
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.storage[self.start + i * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.storage[self.start + i * self.stride..][..self.stride]
    }

    /// The first `length` entries of two different rows.
    #[inline(always)]
    pub(super) fn pair(&mut self, i: usize, j: usize, length: usize) -> [&mut [f64]; 2] {
        let starts = [i, j].map(|index| self.start + index * self.stride);
        self.storage.get_disjoint_mut(starts.map(|at| at..at + length)).expect("the rows differ")
    }

    /// The columns from `start` on.
    pub fn columns_mut(&mut self, start: usize) -> Block<&mut [f64]> {
        let (rows, cols, stride) = (self.count, self.cols - start, self.stride);
        Block { data: self.data_mut().get_mut(start..).unwrap_or(&mut []), rows, cols, stride }
    }

    pub fn max_magnitude(&self) -> f64 {
        max_magnitude(self.data())
    }

    /// The Euclidean length of a row.
    pub fn length(&self, i: usize) -> f64 {
        dot(self.row(i), self.row(i)).sqrt()
    }

    /// The entries row after row, without padding.
    pub fn to_vec(&self) -> Vec<f64> {
        let mut entries = Vec::with_capacity(self.count * self.cols);
        (0..self.count).for_each(|i| entries.extend_from_slice(&self.row(i)[..self.cols]));
        entries
    }

    /// A copy of the given rows and columns.
    pub fn block(&self, rows: Range<usize>, cols: Range<usize>) -> Self {
        let mut block = Self::zeros(rows.len(), cols.len());
        for (i, source) in rows.enumerate() {
            block.row_mut(i)[..cols.len()].copy_from_slice(&self.row(source)[cols.clone()]);
        }
        block
    }

    /// Overwrites the block that begins in row `top` and column `left`.
    pub fn set_block(&mut self, top: usize, left: usize, block: &Self) {
        for i in 0..block.count {
            self.row_mut(top + i)[left..][..block.cols]
                .copy_from_slice(&block.row(i)[..block.cols]);
        }
    }

    pub fn transposed(&self) -> Self {
        let mut transposed = Self::zeros(self.cols, self.count);
        for j in 0..self.cols {
            let column = self.data().iter().skip(j).step_by(self.stride);
            transposed.row_mut(j).iter_mut().zip(column).for_each(|(x, &y)| *x = y);
        }
        transposed
    }

    /// The inverse of a lower triangular matrix.
    pub fn triangular_inverse(&self) -> Self {
        let lower = self;
        kernel!(|simd, lower: &'a Rows| -> Rows {
            let mut inverse = Rows::identity(lower.count);
            for i in 0..lower.count {
                for j in 0..i {
                    let [target, source] = inverse.pair(i, j, (j + 1).next_multiple_of(LANES));
                    add_multiple(simd, target, -lower.row(i)[j], source);
                }
                let reciprocal = 1.0 / lower.row(i)[i];
                inverse.row_mut(i)[..=i].iter_mut().for_each(|x| *x *= reciprocal);
            }
            inverse
        })
    }

    /// The product. Each entry is summed from the first term to the last.
    pub fn times(&self, right: &Self) -> Self {
        let mut product = Self::zeros(self.count, right.cols);
        let nanoseconds = estimate::steps([self.count, self.cols, right.cols]) / SPEED;
        let targets = product.data_mut().chunks_mut(SHARED_ROWS * right.stride);
        let pieces = targets.zip(self.data().chunks(SHARED_ROWS * self.stride));
        parallel::map(pieces, nanoseconds, |(target, left)| {
            let stride = self.stride;
            kernel!(|simd,
                     target: &'a mut [f64],
                     left: &'a [f64],
                     stride: usize,
                     right: &'a Rows|
             -> () {
                let targets = target.chunks_mut(TILE_ROWS * right.stride);
                for (target, left) in targets.zip(left.chunks(TILE_ROWS * stride)) {
                    multiply_strip(simd, target, left, stride, right);
                }
            });
        });
        product
    }
}

impl Clone for Rows {
    /// The copy begins on a cache line too.
    fn clone(&self) -> Self {
        self.block(0..self.count, 0..self.cols)
    }
}

/// The product, with each entry rounded to an integer and negated; row after row, without padding.
pub(crate) fn negated_rounded_product(left: &Rows, right: &Rows) -> Vec<f64> {
    let mut product = left.times(right).to_vec();
    product.iter_mut().for_each(|x| *x = -nearest(*x));
    product
}

/// target = left·right, for up to `TILE_ROWS` rows that lie `stride` apart in `left`.
#[inline(always)]
fn multiply_strip<S: Simd>(simd: S, target: &mut [f64], left: &[f64], stride: usize, right: &Rows) {
    let last = left.len() / stride - 1;
    let mut factors = [&left[..0]; TILE_ROWS];
    for (i, row) in factors.iter_mut().enumerate() {
        *row = &left[i.min(last) * stride..][..right.count];
    }
    // Triangular and banded factors begin and end with zeros.
    let is_used = |&k: &usize| factors.iter().any(|row| row[k] != 0.0);
    let Some(first) = (0..right.count).find(is_used) else { return };
    let terms = first..(0..right.count).rfind(is_used).unwrap_or(first) + 1;
    let (vectors, mut done) = (right.stride / S::F64_LANES, 0);
    while done < vectors {
        let widest = if S::REGISTER_COUNT >= 32 { 4 } else { 2 };
        done += match widest.min(vectors - done) {
            4 => multiply_tile::<S, 4>(simd, target, factors, terms.clone(), right, done),
            3 => multiply_tile::<S, 3>(simd, target, factors, terms.clone(), right, done),
            2 => multiply_tile::<S, 2>(simd, target, factors, terms.clone(), right, done),
            _ => multiply_tile::<S, 1>(simd, target, factors, terms.clone(), right, done),
        };
    }
}

/// Sums `VECTORS` vectors of each row in registers, from vector `first` on. Returns `VECTORS`.
#[inline(always)]
fn multiply_tile<S: Simd, const VECTORS: usize>(
    simd: S,
    target: &mut [f64],
    factors: [&[f64]; TILE_ROWS],
    terms: Range<usize>,
    right: &Rows,
    first: usize,
) -> usize {
    let (entries, vectors) = (S::as_simd_f64s(right.data()).0, right.stride / S::F64_LANES);
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; TILE_ROWS];
    for k in terms {
        let source = &entries[k * vectors + first..][..VECTORS];
        for i in 0..TILE_ROWS {
            let factor = simd.splat_f64s(factors[i][k]);
            for v in 0..VECTORS {
                sums[i][v] = simd.add_f64s(sums[i][v], simd.mul_f64s(factor, source[v]));
            }
        }
    }
    let target = S::as_mut_simd_f64s(target).0;
    for (i, sums) in sums.into_iter().enumerate() {
        if let Some(row) = target.get_mut(i * vectors + first..i * vectors + first + VECTORS) {
            row.copy_from_slice(&sums);
        }
    }
    VECTORS
}

/// target += factor·source, over the whole vectors that both have.
#[inline(always)]
pub(super) fn add_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) {
    let factor = simd.splat_f64s(factor);
    for (x, &y) in S::as_mut_simd_f64s(target).0.iter_mut().zip(S::as_simd_f64s(source).0) {
        *x = simd.add_f64s(*x, simd.mul_f64s(factor, y));
    }
}

/// The inner product, summed in `LANES` chains whatever the width of a vector.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (x, y) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += x[lane] * y[lane];
        }
    }
    total(sums)
}

#[inline(always)]
pub(super) fn total(sums: [f64; LANES]) -> f64 {
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}
