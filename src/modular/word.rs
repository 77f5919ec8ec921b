//! Arithmetic modulo one number below 2^64.

use std::num::NonZeroU64;

/// A nonzero modulus with the reciprocal that replaces division (Möller and Granlund, 2011).
///
/// Operands of `add`, `sub`, `neg` and `mul` must be reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Modulus {
    /// Zero is ruled out, so that an enum around a modulus needs no tag.
    value: NonZeroU64,
    /// ⌊(2^128 − 1)/d⌋ − 2^64, where d is the modulus shifted up to the top of a word.
    reciprocal: u64,
}

impl Modulus {
    pub const fn new(value: u64) -> Self {
        let normalised = value << value.leading_zeros();
        let value = NonZeroU64::new(value).expect("a modulus is not zero");
        Self { value, reciprocal: (u128::MAX / normalised as u128) as u64 }
    }

    #[inline]
    pub const fn get(self) -> u64 {
        self.value.get()
    }

    /// The remainder of `wide`, whose high word must be below the modulus.
    #[inline]
    pub fn reduce_narrow(self, wide: u128) -> u64 {
        // Algorithm 4 of the paper, for a divisor with its top bit set. The estimated quotient is
        // at most one too high or too low.
        let shift = self.get().leading_zeros();
        let (divisor, wide) = (self.get() << shift, wide << shift);
        let estimate = (u128::from(self.reciprocal) * (wide >> 64)).wrapping_add(wide);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (wide as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if remainder > estimate as u64 {
            remainder = remainder.wrapping_add(divisor);
        }
        if remainder >= divisor {
            remainder -= divisor;
        }
        remainder >> shift
    }

    #[inline]
    pub fn reduce(self, word: u64) -> u64 {
        self.reduce_narrow(word.into())
    }

    /// The remainder of a number given by its words, the most significant first.
    #[inline]
    pub fn reduce_words(self, words: impl IntoIterator<Item = u64>) -> u64 {
        words.into_iter().fold(0, |r, w| self.reduce_narrow(u128::from(r) << 64 | u128::from(w)))
    }

    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.get() - b)
    }

    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(if borrow { self.get() } else { 0 })
    }

    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// a·b + c.
    #[inline]
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce_narrow(u128::from(a) * u128::from(b) + u128::from(c))
    }

    /// `start` plus the sum of the products of the pairs, none of which need be reduced.
    #[inline]
    pub fn sum_products(self, start: u64, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        // The exact sum takes three words, of which the top one counts carries.
        let (mut sum, mut carries) = (u128::from(start), 0);
        for (a, b) in pairs {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(a) * u128::from(b));
            carries += u64::from(carry);
        }
        if carries == 0 && sum >> 64 < self.get().into() {
            return self.reduce_narrow(sum);
        }
        self.reduce_words([carries, (sum >> 64) as u64, sum as u64])
    }

    /// The integer nearest to zero with the residue `a`.
    #[inline]
    pub fn balanced(self, a: u64) -> i64 {
        (if a > self.get() / 2 { a.wrapping_sub(self.get()) } else { a }) as i64
    }

    /// The inverse of `a`, if it is coprime to the modulus.
    pub fn inverse(self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so their magnitudes add and stay below the modulus.
        let (mut r0, mut r1, mut t0, mut t1, mut positive) = (self.get(), a, 0, 1, false);
        while r1 != 0 {
            (t0, t1) = (t1, t0 + r0 / r1 * t1);
            (r0, r1, positive) = (r1, r0 % r1, !positive);
        }
        (r0 == 1).then(|| if positive { t0 } else { self.neg(t0) })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn agrees_with_wide_division(m in 2u64.., shift in 0..63u32, a: u64, b: u64) {
            let m = (m >> shift).max(2);
            let (modulus, wide) = (Modulus::new(m), u128::from(m));
            prop_assert_eq!(modulus.reduce_words([a, b]) as u128, ((a as u128) << 64 | b as u128) % wide);
            let (a, b) = (a % m, b % m);
            prop_assert_eq!(modulus.mul(a, b) as u128, a as u128 * b as u128 % wide);
            prop_assert_eq!(modulus.add(a, b) as u128, (a as u128 + b as u128) % wide);
            prop_assert_eq!(modulus.add(modulus.sub(a, b), b), a);
            let product = modulus.inverse(a).map(|inverse| modulus.mul(a, inverse));
            prop_assert_eq!(product, (num_integer::gcd(a, m) == 1).then_some(1));
        }
    }
}
