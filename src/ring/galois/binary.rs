//! GF(2^k) on packed bits, by carry-less products and Montgomery's reduction (Koç and Acar, 1998).
//!
//! With f the minimal polynomial and R = a^(64·width), an element x is kept as x·R mod f.

use num_bigint::BigInt;
use num_traits::One;

use super::wide::{Encoding, padded, zeroed};
use crate::modular::bits;
use crate::modular::polynomial::binary::Multiplier;
use crate::ring::integer::from_words;

pub(super) struct Binary {
    multiplier: Multiplier,
    /// f, in one word more than an element.
    minimal: Box<[u64]>,
    /// 1/f modulo R.
    inverse: Box<[u64]>,
    /// R² modulo f.
    r_squared: Box<[u64]>,
}

impl Binary {
    /// The field modulo the odd polynomial whose coefficients are the bits of `minimal`.
    pub fn new(minimal: &BigInt) -> Self {
        let degree = minimal.bits() - 1;
        let (width, bits) = (degree.div_ceil(64) as usize, degree.next_multiple_of(64));
        let (mut inverse, mut product) = (BigInt::ZERO, BigInt::one());
        for bit in 0..bits {
            // `product` is (1 + inverse·f)/a^bit.
            if product.bit(0) {
                inverse.set_bit(bit, true);
                product ^= minimal;
            }
            product >>= 1;
        }
        let reduced = |x: BigInt| if x.bit(degree) { x ^ minimal } else { x };
        let r_squared = (0..2 * bits).fold(BigInt::one(), |x, _| reduced(x << 1));
        Self {
            multiplier: Multiplier::new(),
            minimal: padded(minimal, width + 1),
            inverse: padded(&inverse, width),
            r_squared: padded(&r_squared, width),
        }
    }
}

impl Encoding for Binary {
    fn width(&self) -> usize {
        self.inverse.len()
    }

    fn encode(&self, index: &BigInt) -> Box<[u64]> {
        self.product(&mut Vec::new(), &padded(index, self.width()), &self.r_squared).into()
    }

    fn decode(&self, x: &[u64]) -> BigInt {
        from_words(self.product(&mut Vec::new(), x, &[1])).into()
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        bits::add(x, y);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        bits::add(x, y);
    }

    /// (x·y + m·f)/R, for the m below R that makes the division exact. Its degree is below that of f.
    fn product<'a>(&self, scratch: &'a mut Vec<u64>, x: &[u64], y: &[u64]) -> &'a [u64] {
        let width = self.width();
        let (multiple, sum) = zeroed(scratch, 4 * width + 1).split_at_mut(2 * width);
        self.multiplier.add_product(sum, x, y);
        self.multiplier.add_product(multiple, &sum[..width], &self.inverse);
        self.multiplier.add_product(sum, &multiple[..width], &self.minimal);
        &sum[width..2 * width]
    }
}
