//! Polynomial matrices over any prime field, with a word for each coefficient.

mod cyclic;
mod interleaved;
mod iteration;
mod plan;
mod product;

use std::borrow::Cow;
use std::ops::Range;

use super::packing::{Choice, Packing};
use super::table::{Polys, View};
use crate::error::Result;
use crate::modular::polynomial;
use crate::modular::word::Modulus;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// Up to about this degree of an approximant basis, its quadratic cost is below that of products.
/// The product of two such bases just fits a transform.
const ITERATIVE_DEGREE: Tuning = Tuning { tuned: 63, lowered: 1 };

/// From this many rows, the steps run near the processor's peak, and win up to twice that degree.
const MANY_ROWS: Cutoff = Cutoff { tuned: 32, lowered: 7 };

#[derive(Clone, Copy)]
pub(super) struct Plain(pub Modulus);

impl Packing for Plain {
    fn modulus(self) -> Modulus {
        self.0
    }

    fn pack(coefficients: &[u64]) -> Cow<'_, [u64]> {
        coefficients.into()
    }

    fn unpack(words: Vec<u64>) -> Vec<u64> {
        words
    }

    fn length(words: &[u64]) -> usize {
        words.len()
    }

    fn coefficient(words: &[u64], degree: usize) -> u64 {
        words.get(degree).copied().unwrap_or(0)
    }

    fn sub_shifted(self, target: &mut Vec<u64>, factor: u64, shift: usize, source: &[u64]) {
        polynomial::sub_shifted(self.0, target, factor, shift, source);
    }

    fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
        product::product(self.0, a, b, window)
    }

    fn iterative_order(self, nrows: usize, ncols: usize) -> usize {
        let degree = ITERATIVE_DEGREE.get();
        (if MANY_ROWS > nrows { degree } else { 2 * degree + 1 }) * nrows.max(ncols) / ncols
    }

    fn iterate(self, f: &View, order: usize, shift: &mut [i64], choice: Choice) -> Result<Polys> {
        iteration::iterate(self.0, f, order, shift, choice)
    }
}
