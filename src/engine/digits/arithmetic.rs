//! Arithmetic on each entry of a matrix in digits: multiples, residues and approximations.

use std::ops::Range;

use num_bigint::BigInt;

use super::matrix::Digits;
use crate::error::Result;
use crate::modular::float::{self, FloatModulus};
use crate::modular::gemm::Block;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;
use crate::runtime::simd::kernel;

impl Digits {
    /// The multiple by `factor`, with the same depth.
    pub fn scaled(&self, factor: &BigInt) -> Result<Self> {
        /// This much of the product stays in the first cache while all digits of the factor pass.
        const PIECE: Tuning = Tuning { tuned: 2048, lowered: 5 };
        let mut product = Self::zeros(self.radix, self.rows, self.cols, self.depth);
        let factor = Self::from_integers(self.radix, 1, 1, |_, _| factor).data;
        let (stride, capacity) = (self.stride(), self.radix.capacity);
        // Each digit of the factor adds one product to a digit, so `capacity` of them are exact.
        for (first, digits) in (0..self.depth).step_by(capacity).zip(factor.chunks(capacity)) {
            for i in 0..self.rows {
                checkpoint(
                    "clearing denominators",
                    first * self.rows + i * digits.len(),
                    factor.len() * self.rows,
                )?;
                let pieces =
                    product.row_mut(i).chunks_mut(PIECE.get()).zip((0..).step_by(PIECE.get()));
                parallel::map(
                    pieces,
                    steps([stride, digits.len()]) / 16.0,
                    |(piece, start): (&mut [f64], usize)| {
                        for (&digit, shift) in
                            digits.iter().zip((first..).map(|place| place * self.cols))
                        {
                            let Some(target) = piece.get_mut(shift.saturating_sub(start)..) else {
                                break;
                            };
                            float::add_multiple(
                                target,
                                digit,
                                &self.row(i)[start.saturating_sub(shift)..],
                            );
                        }
                    },
                );
            }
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
