//! Arithmetic on each entry of a matrix in digits: multiples, residues and approximations.

use std::ops::Range;

use num_bigint::BigInt;

use super::matrix::Digits;
use crate::error::Result;
use crate::modular::float::{self, FloatModulus};
use crate::modular::gemm::{self, Block, Packed};
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;
use crate::runtime::simd::kernel;

impl Digits {
    /// The multiple by `factor`, with the same depth.
    pub fn scaled(&self, factor: &BigInt) -> Result<Self> {
        let mut product = Self::zeros(self.radix, self.rows, self.cols, self.depth);
        let factor = Self::from_integers(self.radix, 1, 1, |_, _| factor).data;
        let (stride, capacity) = (self.stride(), self.radix.capacity);
        // Each digit of the factor adds one product to a digit, so `capacity` of them are exact.
        for (first, digits) in (0..self.depth).step_by(capacity).zip(factor.chunks(capacity)) {
            let rows = product.data.chunks_mut(stride.max(1)).enumerate();
            let nanoseconds = steps([stride, digits.len()]) / gemm::SPEED;
            parallel::try_for_each(
                ("clearing denominators", first, factor.len()),
                rows,
                nanoseconds,
                |(i, row)| {
                    let target = &mut row[first * self.cols..];
                    convolve(target, digits, self.row(i), self.cols);
                    Ok(())
                },
            )?;
            product.carry(first..self.depth);
        }
        Ok(product)
    }

    /// The row-major residues of the entries.
    pub fn residues(&self, modulus: FloatModulus) -> Vec<f64> {
        let mut residues = vec![0.0; self.rows * self.cols];
        let radix = modulus.reduce(self.radix.modulus.get());
        for (i, target) in residues.chunks_mut(self.cols.max(1)).enumerate() {
            let mut weight = 1.0;
            for place in self.row(i).chunks(self.cols) {
                modulus.add_multiple(target, weight, place);
                weight = modulus.reduce(weight * radix);
            }
        }
        residues
    }

    /// The entries times `weight` / radix^`top`, from their leading digits, in rows of `target`.
    pub fn approximate(&self, top: usize, weight: f64, target: Block<&mut [f64]>) {
        let radix = self.radix.modulus.get();
        let used = self.used_depth();
        let lowest = used.saturating_sub(self.radix.depth_for(f64::MANTISSA_DIGITS.into()) + 1);
        let first = (lowest..top).fold(weight, |w, _| w / radix);
        let first = (top..lowest).fold(first, |w, _| w * radix);
        let (digits, places) = (self, lowest..used);
        kernel!(|simd,
                 digits: &'a Digits,
                 places: Range<usize>,
                 first: f64,
                 target: Block<&'a mut [f64]>|
         -> () {
            let mut weight = first;
            for place in places {
                for i in 0..digits.rows {
                    let (row, source) =
                        (&mut target.data[i * target.stride..], digits.place(place).row(i));
                    if let [digit] = source {
                        row[0] += weight * digit;
                    } else {
                        float::add_multiple_in(simd, None, row, weight, source);
                    }
                }
                weight *= digits.radix.modulus.get();
            }
        });
    }
}

/// Adds `digits[k]` times place j of `source` to place j + k of `target`, as far as that reaches.
///
/// With the places of `source` in reverse order, this is a product with a Hankel matrix, whose rows
/// are overlapping slices of one array.
fn convolve(target: &mut [f64], digits: &[f64], source: &[f64], cols: usize) {
    /// The places that are found together. More would multiply more zeros beside the band.
    const PLACES: Tuning = Tuning { tuned: 12, lowered: 2 };
    let depth = target.len() / cols;
    let reversed = Packed::from_rows(depth, cols, |k, row| {
        row.copy_from_slice(&source[(depth - 1 - k) * cols..][..cols])
    });
    let hankel = [&vec![0.0; depth - 1][..], digits, &vec![0.0; PLACES.get()][..]].concat();
    for (places, top) in
        target.chunks_mut(PLACES.get() * cols).zip((0usize..).step_by(PLACES.get()))
    {
        let rows = places.len() / cols;
        let (start, end) = (depth - top - rows, depth.min(depth - 1 - top + digits.len()));
        let band = Block { data: &hankel[top + start..], rows, cols: end - start, stride: 1 };
        gemm::add_product(Block::new(places, rows, cols), band, &reversed, start);
    }
}
