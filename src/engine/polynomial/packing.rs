//! What the algorithms need from a way to hold coefficients in words.

use std::borrow::Cow;
use std::ops::Range;

use super::table::{Polys, View};
use crate::error::Result;
use crate::modular::word::Modulus;

/// The window that keeps every coefficient of a product.
pub(super) const WHOLE: Range<usize> = 0..usize::MAX;

/// Chooses rows of an approximant basis, given its shifted degrees and the rank of its last step.
pub(super) type Choice<'a> = &'a (dyn Fn(&[i64], usize) -> Vec<usize> + Sync);

/// A layout of polynomials in words. Zero has no words, and one is the single word 1.
pub(super) trait Packing: Copy + Sync {
    fn modulus(self) -> Modulus;

    fn pack(coefficients: &[u64]) -> Cow<'_, [u64]>;

    fn unpack(words: Vec<u64>) -> Vec<u64>;

    /// The number of coefficients: one more than the degree.
    fn length(words: &[u64]) -> usize;

    /// The leading coefficient of a nonzero polynomial.
    fn leading(words: &[u64]) -> u64;

    /// target −= factor·x^shift·source, for a nonzero factor.
    fn sub_shifted(self, target: &mut Vec<u64>, factor: u64, shift: usize, source: &[u64]);

    /// The coefficients of A·B whose degrees lie in `window`, moved down to degree 0.
    fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys>;

    /// The highest order at which [`iterate`](Self::iterate) beats halving, for F of this shape.
    fn iterative_order(self, nrows: usize, ncols: usize) -> usize;

    /// Chosen rows of an [approximant basis](super::approximant), raising the order one at a time.
    fn iterate(self, f: &View, order: usize, shift: &mut [i64], choice: Choice) -> Result<Polys>;
}
