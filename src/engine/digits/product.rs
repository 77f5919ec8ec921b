//! The product of integer matrices.

use num_bigint::BigInt;
use num_traits::Zero;

use super::expanded::Expanded;
use super::matrix::Digits;
use super::radix::{BRIEF_BITS, Radix};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::long;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// Nanoseconds to add a product to a `BigInt`.
const BIG_OVERHEAD: Tuning = Tuning { tuned: 10, lowered: 1 << 20 };
/// Multiply-adds of digits in a nanosecond.
const DIGIT_SPEED: f64 = 24.0;

/// The product, in digits where that is estimated to beat the definition, which skips zeros.
pub(crate) fn product(a: &Matrix<BigInt>, b: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
    let radix = Radix::binary();
    let (left, right) = (Census::of(a, radix), Census::of(b, radix));
    let (rows, inner, cols) = (a.nrows() as f64, a.ncols() as f64, b.ncols() as f64);
    let each =
        BIG_OVERHEAD.get() as f64 + long::product_nanoseconds(left.mean_bits, right.mean_bits);
    let classical = left.nonzeros * right.nonzeros * each / inner;
    let conversion = |count: f64, depth: f64| count * (5.0 + 6.0 * depth);
    let in_digits = rows * inner * cols * left.depth * right.depth / DIGIT_SPEED
        + conversion(rows * inner, left.depth)
        + conversion(inner * cols, right.depth)
        + conversion(rows * cols, left.depth + right.depth);
    if a.ncols() == 0 || classical <= in_digits {
        return a.classical_product(b);
    }
    let (all_rows, all_cols) = (Vec::from_iter(0..b.nrows()), Vec::from_iter(0..b.ncols()));
    let right = Expanded::new(b, radix)?.view(&all_rows, &all_cols).to_operand();
    to_matrix(&Digits::from_integers(radix, a.nrows(), a.ncols(), |i, j| &a[(i, j)]).times(&right)?)
}

pub(crate) fn to_matrix(digits: &Digits) -> Result<Matrix<BigInt>> {
    let is_long = digits.depth as f64 * digits.radix.bits > BRIEF_BITS as f64;
    Matrix::build(&(), digits.rows, digits.cols, |i, j| {
        if j == 0 || is_long {
            checkpoint("joining digits", i, digits.rows)?;
        }
        Ok(digits.entry(i, j))
    })
}

/// What the cost of multiplying by a matrix depends on.
struct Census {
    nonzeros: f64,
    mean_bits: f64,
    depth: f64,
}

impl Census {
    fn of(a: &Matrix<BigInt>, radix: Radix) -> Self {
        let (mut nonzeros, mut total, mut longest) = (0u64, 0, 0);
        for bits in a.entries().iter().filter(|x| !x.is_zero()).map(BigInt::bits) {
            (nonzeros, total, longest) = (nonzeros + 1, total + bits, longest.max(bits));
        }
        Self {
            nonzeros: nonzeros as f64,
            mean_bits: total as f64 / nonzeros.max(1) as f64,
            depth: radix.depth_for(longest as f64) as f64,
        }
    }
}
