//! Floats with an exponent for each row, which reach the integers of any length.

use std::ops::Range;

use super::float::Rows;
use super::float::exponent::{exponent_of, power_of_two, rough_log2, rounded};
use crate::engine::digits::{Digits, Radix};
use crate::modular::float::{max_magnitude, nearest};
use crate::runtime::simd::dispatched;

/// The exponent of zero. It is far below any other, and sums of it do not overflow.
pub(super) const NO_EXPONENT: i64 = i64::MIN / 8;
/// Bits that follow this many leading ones are lost to rounding.
const LEADING_BITS: i64 = 56;
/// A long float keeps at least this many of its bits when it is cut to whole digits.
const KEPT_BITS: i64 = 45;

/// The number `value`·2^`exponent`.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    pub value: f64,
    pub exponent: i64,
}

impl Wide {
    /// The entries of a row, each within a relative error of 2^−49.
    ///
    /// Horner's rule runs over the leading digits of each. It is exact up to 2^53, then rounds at
    /// most twice, and the digits that it leaves out are less than 2^−55 of the entry.
    pub fn row(digits: &Digits, i: usize) -> impl Iterator<Item = Self> {
        let (row, cols, depth) = (digits.row(i), digits.cols, digits.depth);
        let (base, bits) = (digits.radix.modulus.get(), digit_bits(digits.radix));
        let count = depth.min(leading_places(digits.radix));
        // For each entry, the lowest of the places that are read.
        let mut lowest = vec![0; cols];
        if count < depth {
            dispatched(
                #[inline(always)]
                || {
                    for (place, digits) in row[count * cols..].chunks_exact(cols.max(1)).enumerate()
                    {
                        for (lowest, &digit) in lowest.iter_mut().zip(digits) {
                            *lowest = if digit != 0.0 { place + 1 } else { *lowest };
                        }
                    }
                },
            );
        }
        lowest.into_iter().enumerate().map(move |(j, lowest)| Self {
            value: (lowest..lowest + count)
                .rfold(0.0, |value, place| value * base + row[place * cols + j]),
            exponent: lowest as i64 * bits,
        })
    }

    /// The e with 2^e ≤ |self| < 2^(e + 1).
    pub fn magnitude(self) -> i64 {
        if self.value == 0.0 { NO_EXPONENT } else { exponent_of(self.value) + self.exponent }
    }

    /// self / 2^`exponent` as a plain float, which may underflow or overflow.
    pub fn over(self, exponent: i64) -> f64 {
        // Two steps reach across the whole range of floats.
        let shift = (self.exponent - exponent).clamp(-2040, 2040);
        self.value * power_of_two(shift / 2) * power_of_two(shift - shift / 2)
    }

    /// The binary logarithm of a nonzero number, up to 0.09 too low.
    pub fn log2(self) -> f64 {
        rough_log2(self.value) + self.exponent as f64
    }

    pub fn shifted(self, bits: i64) -> Self {
        Self { exponent: self.exponent + bits, ..self }
    }

    /// The quotient of two entries of a matrix.
    pub fn divided_by(self, divisor: Self) -> Self {
        Self { value: self.value / divisor.value, exponent: self.exponent - divisor.exponent }
    }

    /// The nonzero digits, with their places, of an integer near this finite number.
    pub fn digits(self, radix: Radix) -> impl Iterator<Item = (usize, f64)> {
        let (bits, base) = (digit_bits(radix), radix.modulus.get());
        let lowest = (self.magnitude() - KEPT_BITS).max(0) / bits;
        let mut rest = rounded(self.over(lowest * bits));
        let digits = std::iter::from_fn(move || {
            let whole = rest;
            rest = nearest(whole / base);
            (whole != 0.0).then_some(whole - rest * base)
        });
        (lowest as usize..).zip(digits).filter(|&(_, digit)| digit != 0.0)
    }
}

/// The digits that hold the leading bits of a number, even if the first of them is one.
fn leading_places(radix: Radix) -> usize {
    (LEADING_BITS / digit_bits(radix)) as usize + 2
}

/// The bits of a digit. LLL works in a binary radix.
pub(super) fn digit_bits(radix: Radix) -> i64 {
    radix.value.ilog2().into()
}

/// A matrix whose row i is that of `floats` times 2^`exponents[i]`.
pub(super) struct Scaled {
    pub floats: Rows,
    pub exponents: Vec<i64>,
}

impl Scaled {
    /// The matrix of `digits`, with the largest float of each row between 1 and 2.
    pub fn new(digits: &Digits) -> Self {
        let (cols, base, bits) =
            (digits.cols, digits.radix.modulus.get(), digit_bits(digits.radix));
        let mut floats = Rows::zeros(digits.rows, cols);
        let mut write_row = |i: usize| {
            let (row, depth) = (&mut floats.row_mut(i)[..cols], digits.row_depth(i));
            let lowest = depth.saturating_sub(leading_places(digits.radix));
            for place in (lowest..depth).rev() {
                let place = &digits.row(i)[place * cols..][..cols];
                row.iter_mut().zip(place).for_each(|(x, digit)| *x = *x * base + digit);
            }
            let exponent = exponent_of(max_magnitude(row));
            row.iter_mut().for_each(|x| *x *= power_of_two(-exponent));
            if depth == 0 { NO_EXPONENT } else { exponent + lowest as i64 * bits }
        };
        let exponents = Vec::from_iter((0..digits.rows).map(&mut write_row));
        Self { floats, exponents }
    }

    /// The same, with column j multiplied by 2^`shifts[j]`.
    pub fn with_columns_shifted(digits: &Digits, shifts: &[i64]) -> Self {
        if let Some(shift) =
            shifts.first().filter(|&first| shifts.iter().all(|shift| shift == first))
        {
            let mut view = Self::new(digits);
            view.exponents.iter_mut().filter(|e| **e != NO_EXPONENT).for_each(|e| *e += shift);
            return view;
        }
        let (mut floats, mut entries) = (Rows::zeros(digits.rows, digits.cols), Vec::new());
        let mut write_row = |i: usize| {
            entries.clear();
            entries.extend(Wide::row(digits, i).zip(shifts).map(|(x, &shift)| x.shifted(shift)));
            let exponent = entries.iter().map(|x| x.magnitude()).max().unwrap_or(NO_EXPONENT);
            floats.row_mut(i).iter_mut().zip(&entries).for_each(|(x, y)| *x = y.over(exponent));
            exponent
        };
        let exponents = Vec::from_iter((0..digits.rows).map(&mut write_row));
        Self { floats, exponents }
    }

    /// The exponents of the shortest row and of the longest.
    pub fn span(&self) -> (i64, i64) {
        let exponents = || self.exponents.iter().copied();
        (exponents().min().unwrap_or(0), exponents().max().unwrap_or(0))
    }

    /// The sum of the logarithms of the lengths of the rows.
    pub fn total_length(&self) -> f64 {
        let lengths = self.exponents.iter().enumerate().filter(|&(_, &e)| e != NO_EXPONENT);
        lengths.map(|(i, &exponent)| exponent as f64 + rough_log2(self.floats.length(i))).sum()
    }

    /// A block on the diagonal in plain floats, in units of 2^`exponent`.
    pub fn block(&self, rows: Range<usize>, exponent: i64) -> Rows {
        let mut block = self.floats.block(rows.clone(), rows.clone());
        for (i, &own) in self.exponents[rows].iter().enumerate() {
            block.row_mut(i).iter_mut().for_each(|x| *x *= power_of_two(own - exponent));
        }
        block
    }
}
