//! Polynomial matrices over any prime field, with a word for each coefficient.

mod cyclic;
mod interleaved;
mod iteration;
mod plan;
mod product;

pub(super) use self::iteration::iterate;
pub(super) use self::product::product;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// Up to about this degree of an approximant basis, its quadratic cost is below that of products.
/// The product of two such bases just fits a transform.
const ITERATIVE_DEGREE: Tuning = Tuning { tuned: 63, lowered: 1 };

/// From this many rows, the steps run near the processor's peak, and win up to twice that degree.
const MANY_ROWS: Cutoff = Cutoff { tuned: 32, lowered: 7 };

/// The highest order at which [`iterate`] beats halving, for F of this shape.
pub(super) fn iterative_order(nrows: usize, ncols: usize) -> usize {
    let degree = ITERATIVE_DEGREE.get();
    (if MANY_ROWS > nrows { degree } else { 2 * degree + 1 }) * nrows.max(ncols) / ncols
}
