//! Exact products of matrices in digits.
//!
//! A product is the schoolbook one on the places: each place of the left factor times all places of
//! the right, in one `gemm`. With digits of magnitude at most h, a digit to which n products have
//! been added is at most h + n·h². That is exact in an `f64` while n ≤ `Radix::capacity`, so the
//! digits are balanced again before n could pass it.

use super::matrix::Digits;
use crate::error::Result;
use crate::modular::float::max_magnitude;
use crate::modular::gemm::{self, Block, Packed};
use crate::runtime::control::checkpoint;

/// The high digits of an entry that is longer than most, each with its place.
pub(crate) struct LongEntry {
    pub row: usize,
    pub col: usize,
    pub digits: Vec<(usize, f64)>,
}

impl LongEntry {
    pub fn depth(&self) -> usize {
        self.digits.last().map_or(0, |&(place, _)| place + 1)
    }

    /// Adds to a row of digits with `cols` entries, as far as that row reaches.
    pub fn add_multiple_to(&self, row: &mut [f64], cols: usize, factor: f64) {
        for &(place, digit) in &self.digits {
            let Some(target) = row.get_mut(place * cols + self.col) else { break };
            *target += factor * digit;
        }
    }
}

/// A matrix prepared to be the right factor of products. All places of a row lie side by side, so
/// one `gemm` multiplies a digit of the left factor by the whole matrix.
pub(crate) struct Operand {
    packed: Packed,
    long: Vec<LongEntry>,
    pub cols: usize,
    pub depth: usize,
    /// The largest digit in the highest place.
    leading: f64,
}

impl Operand {
    /// The matrix of the given rows, columns and depth whose row i is written by `fill(i, row)`.
    pub fn from_rows(
        (rows, cols, low_depth): (usize, usize, usize),
        mut fill: impl FnMut(usize, &mut [f64]),
        long: Vec<LongEntry>,
    ) -> Self {
        let depth = long.iter().map(LongEntry::depth).fold(low_depth, usize::max);
        let tops = long.iter().filter(|entry| entry.depth() == depth).flat_map(|e| e.digits.last());
        let mut leading = tops.map(|top| top.1.abs()).fold(0.0, f64::max);
        let packed = Packed::from_rows(rows, cols * low_depth, |i, row| {
            fill(i, row);
            leading = leading.max(max_magnitude(row.get((depth - 1) * cols..).unwrap_or(&[])));
        });
        Self { packed, long, cols, depth, leading }
    }

    pub fn new(matrix: &Digits) -> Self {
        let shape = (matrix.rows, matrix.cols, matrix.used_depth().max(1));
        Self::from_rows(
            shape,
            |i, row| row.copy_from_slice(&matrix.row(i)[..row.len()]),
            Vec::new(),
        )
    }

    /// A bound on the bits by which multiplying with this matrix lengthens an entry. An entry of it
    /// is below (leading + 1)·radix^(depth − 1), and a column has no more of them than it has rows.
    pub fn growth(&self, radix_bits: f64) -> f64 {
        let column_sum = (self.leading + 1.0) * self.packed.rows().max(1) as f64;
        (self.depth - 1) as f64 * radix_bits + column_sum.log2()
    }
}

impl Digits {
    /// The exact product.
    pub fn times(&self, right: &Operand) -> Result<Self> {
        let mut product = Self::zeros(self.radix, self.rows, right.cols, 1);
        product.add_product(self, right)?;
        Ok(product)
    }

    /// self += left·right, exactly, with as many more digits as that takes.
    pub fn add_product(&mut self, left: &Self, right: &Operand) -> Result<()> {
        let bits = left.used_depth() as f64 * self.radix.bits + right.growth(self.radix.bits);
        let own_bits = self.used_depth() as f64 * self.radix.bits;
        // k balanced digits spell at most about radix^k/2. So each summand is within half of its
        // bound, and the sum within the larger one.
        let needed = self.radix.depth_for(bits.max(own_bits));
        // Moving all rows costs about as much as carrying through a few spare digits.
        if self.depth < needed || self.depth > needed + needed / 16 + 1 {
            self.set_depth(needed);
        }
        self.add_product_modular(left, right)
    }

    /// self += left·right modulo radix^depth.
    pub fn add_product_modular(&mut self, left: &Self, right: &Operand) -> Result<()> {
        let mut load = 0;
        for place in 0..left.used_depth().min(self.depth) {
            self.accumulate(place, left.place(place), right, &mut load)?;
        }
        self.carry(0..self.depth);
        Ok(())
    }

    /// Adds radix^`shift`·left·right and leaves the digits unbalanced. Successive calls must raise
    /// `shift` by one and share `load`, the number of products that a digit may already hold.
    pub fn accumulate(
        &mut self,
        shift: usize,
        left: Block<&[f64]>,
        right: &Operand,
        load: &mut usize,
    ) -> Result<()> {
        let (rows, cols, stride) = (self.rows, self.cols, self.stride());
        if self.data.is_empty() {
            return Ok(());
        }
        // A call adds `left.cols` products to each of the `right.depth` places from `shift` on. So
        // of the earlier calls, only the last `right.depth` − 1 reached the places of this one.
        *load = (*load).min((right.depth - 1) * left.cols);
        for start in (0..left.cols).step_by(self.radix.capacity) {
            checkpoint("multiplying", shift, self.depth)?;
            let count = self.radix.capacity.min(left.cols - start);
            if *load + count > self.radix.capacity {
                self.carry(shift..shift + right.depth);
                *load = 0;
            }
            *load += count;
            let width = right.packed.cols().min(stride - shift * cols);
            let target = Block { data: &mut self.data[shift * cols..], rows, cols: width, stride };
            gemm::add_product(target, left.columns(start, count), &right.packed, start);
            for entry in
                right.long.iter().filter(|entry| (start..start + count).contains(&entry.row))
            {
                for i in 0..rows {
                    let target = &mut self.row_mut(i)[shift * cols..];
                    entry.add_multiple_to(target, cols, left.row(i)[entry.row]);
                }
            }
        }
        Ok(())
    }
}
