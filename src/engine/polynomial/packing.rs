//! What the algorithms need from a way to hold coefficients in words.

use std::borrow::Cow;
use std::ops::Range;

use super::table::{Polys, View};
use crate::error::Result;
use crate::modular::word::Modulus;

/// The window that keeps every coefficient of a product.
pub(super) const WHOLE: Range<usize> = 0..usize::MAX;

/// Chooses the rows of an approximant basis to form, given its shifted degrees and the rank of its
/// last step. Both are known before the last product, so the other rows cost nothing there.
pub(super) type Choice<'a> = &'a (dyn Fn(&[i64], usize) -> Vec<usize> + Sync);

/// A layout of polynomials in words. Zero has no words, and one is the single word 1.
pub(super) trait Packing: Copy + Sync {
    fn modulus(self) -> Modulus;

    fn pack(coefficients: &[u64]) -> Cow<'_, [u64]>;

    fn unpack(words: Vec<u64>) -> Vec<u64>;

    /// The number of coefficients: one more than the degree.
    fn length(words: &[u64]) -> usize;

    /// The coefficient of x^degree, which is zero beyond the end.
    fn coefficient(words: &[u64], degree: usize) -> u64;

    /// target −= factor·x^shift·source, for a nonzero factor.
    fn sub_shifted(self, target: &mut Vec<u64>, factor: u64, shift: usize, source: &[u64]);

    /// The coefficients of A·B whose degrees lie in `window`, moved down to degree 0.
    fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys>;

    /// A·B, for a B of which many columns may be zero.
    fn combinations(self, a: &View, b: &View) -> Result<Polys> {
        let used = Vec::from_iter((0..b.ncols).filter(|&j| b.column(j).any(|f| !f.is_empty())));
        let mut product = Polys::zeros(a.nrows, b.ncols);
        product.put_columns(&used, self.product(a, &b.select_columns(&used), WHOLE)?);
        Ok(product)
    }

    /// target −= x^shift·A·B.
    fn sub_product(self, target: &mut Polys, shift: usize, a: &View, b: &View) -> Result<()> {
        for (f, g) in target.entries.iter_mut().zip(&self.combinations(a, b)?.entries) {
            self.sub_shifted(f, 1, shift, g);
        }
        Ok(())
    }

    /// The highest order at which [`iterate`](Self::iterate) beats halving, for F of this shape.
    fn iterative_order(self, nrows: usize, ncols: usize) -> usize;

    /// Chosen rows of an [approximant basis](super::approximant), raising the order one at a time.
    fn iterate(self, f: &View, order: usize, shift: &mut [i64], choice: Choice) -> Result<Polys>;
}
