//! Products and quotients of long integers, in time close to linear.
//!
//! num-bigint stops at Toom–Cook products, and its recursive division takes as long for a short
//! quotient as for a long one. Here a product is a number-theoretic transform, and a quotient is a
//! product with a reciprocal (Barrett). Shorter operands go to num-bigint, or to `short`.

use std::sync::OnceLock;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::One;

use super::short;
use super::words::from_words;
use crate::modular::polynomial::product::long_product;
use crate::runtime::cutoff::Cutoff;

/// Factors of at least this many bits are multiplied by transforms.
const TRANSFORM_BITS: Cutoff = Cutoff { tuned: 6000, lowered: 600 };
/// A divisor of more bits than this gets a reciprocal.
const RECIPROCAL_BITS: Cutoff = Cutoff { tuned: 10_000, lowered: 100 };
/// The bits by which an estimate of a quotient is more precise than the quotient.
const GUARD_BITS: u64 = 3;

#[inline]
pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    if TRANSFORM_BITS > a.bits() {
        return short::mul(a, b).unwrap_or_else(|| a * b);
    }
    BigInt::from_biguint(a.sign() * b.sign(), mul_magnitudes(a.magnitude(), b.magnitude()))
}

/// The sum of the products of the `added` pairs, less the product of `subtracted`.
#[inline]
pub(crate) fn dot<'a>(
    added: impl Iterator<Item = [&'a BigInt; 2]> + Clone,
    subtracted: Option<[&'a BigInt; 2]>,
) -> BigInt {
    short::dot(added.clone(), subtracted).unwrap_or_else(|| {
        let start = subtracted.map_or(BigInt::ZERO, |[a, b]| -mul(a, b));
        added.fold(start, |sum, [a, b]| mul(a, b) + sum)
    })
}

pub(super) fn mul_magnitudes(a: &BigUint, b: &BigUint) -> BigUint {
    if TRANSFORM_BITS > a.bits().min(b.bits()) {
        return a * b;
    }
    from_words(&long_product(&a.to_u64_digits(), &b.to_u64_digits()))
}

pub(crate) fn pow(base: u32, exponent: usize) -> BigInt {
    if let Some(word) = u32::try_from(exponent).ok().and_then(|e| u64::from(base).checked_pow(e)) {
        return word.into();
    }
    let root = pow(base, exponent / 2);
    mul(&root, &root) * base.pow(exponent as u32 % 2)
}

/// Roughly the time of [`mul`] for factors of these lengths.
pub(crate) fn product_nanoseconds(a_bits: f64, b_bits: f64) -> f64 {
    let (short, long) = (a_bits.min(b_bits) / 64.0 + 1.0, a_bits.max(b_bits) / 64.0 + 1.0);
    40.0 + long * short.min(6.0 * short.sqrt()).min(60.0)
}

/// The quotient rounded towards zero, and the remainder. The divisor must not be zero.
pub(crate) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    if RECIPROCAL_BITS >= b.bits() {
        return short::div_rem(a, b).unwrap_or_else(|| a.div_rem(b));
    }
    // For one division, finding the quotient in two halves is cheaper than a longer reciprocal.
    Divisor::new(b, (a.bits().saturating_sub(b.bits()) / 2).min(b.bits())).by_reciprocal(a)
}

/// The remainder in `0..|modulus|`.
pub(crate) fn residue(a: &BigInt, modulus: &BigInt) -> BigInt {
    match div_rem(a, modulus).1.into_parts() {
        (num_bigint::Sign::Minus, magnitude) => (modulus.magnitude() - magnitude).into(),
        (_, magnitude) => magnitude.into(),
    }
}

/// A nonzero number d of n bits, prepared for many divisions.
pub(crate) struct Divisor {
    value: BigInt,
    /// A number R with 2^(n+k)/|d| − 2 < R ≤ 2^(n+k)/|d|, where k is `precision`.
    reciprocal: OnceLock<BigUint>,
    precision: u64,
}

impl Divisor {
    /// Quotients of up to `quotient_bits` take one product. Longer ones come in several pieces.
    pub fn new(value: &BigInt, quotient_bits: u64) -> Self {
        let precision = quotient_bits + 3 * GUARD_BITS;
        Self { value: value.clone(), reciprocal: OnceLock::new(), precision }
    }

    pub fn get(&self) -> &BigInt {
        &self.value
    }

    /// The quotient of a multiple of d.
    pub fn exact(&self, x: &BigInt) -> BigInt {
        if RECIPROCAL_BITS >= self.value.bits() {
            return short::div_rem(x, &self.value).map_or_else(|| x / &self.value, |parts| parts.0);
        } else if !self.suits(x) || self.excess_bits(x.magnitude()) > 0 {
            return self.div_rem(x).0;
        }
        let nearest = (self.twice_quotient(x.magnitude()) + 1u8) >> 1u8;
        BigInt::from_biguint(x.sign() * self.value.sign(), nearest)
    }

    /// The quotient rounded towards zero, and the remainder.
    pub fn div_rem(&self, x: &BigInt) -> (BigInt, BigInt) {
        if self.suits(x) { self.by_reciprocal(x) } else { div_rem(x, &self.value) }
    }

    /// Whether d and the quotient are long enough to be worth this reciprocal.
    fn suits(&self, x: &BigInt) -> bool {
        RECIPROCAL_BITS < self.value.bits() && x.bits() > self.value.bits() + self.precision / 8
    }

    fn by_reciprocal(&self, x: &BigInt) -> (BigInt, BigInt) {
        let divisor = self.value.magnitude();
        let (mut quotient, mut rest) = (BigUint::ZERO, x.magnitude().clone());
        while rest.bits() > divisor.bits() + 1 {
            let shift = self.excess_bits(&rest);
            let piece = self.twice_quotient(&(&rest >> shift)) >> 1u8;
            rest -= mul_magnitudes(&piece, divisor) << shift;
            quotient += piece << shift;
        }
        while rest >= *divisor {
            rest -= divisor;
            quotient += 1u8;
        }
        let sign = x.sign() * self.value.sign();
        (BigInt::from_biguint(sign, quotient), BigInt::from_biguint(x.sign(), rest))
    }

    /// The bits by which x is too long for `twice_quotient`.
    fn excess_bits(&self, x: &BigUint) -> u64 {
        (x.bits() + GUARD_BITS).saturating_sub(self.value.bits() + self.precision)
    }

    /// ⌊2Q⌋ for a Q with x/|d| − 1/2 < Q ≤ x/|d|.
    ///
    /// R is cut to the precision j ≤ k for which x < 2^(n+j−3); it is then still less than 2 too
    /// small, which lowers Q by under 2x/2^(n+j) < 1/4. Dropping the low n − 3 bits of x lowers it
    /// by under 2^(n−3)/|d| ≤ 1/4.
    fn twice_quotient(&self, x: &BigUint) -> BigUint {
        let n = self.value.bits();
        let j = (x.bits() + GUARD_BITS).saturating_sub(n);
        let product =
            mul_magnitudes(&(x >> (n - GUARD_BITS)), &(self.reciprocal() >> (self.precision - j)));
        product >> (j + GUARD_BITS - 1)
    }

    /// Rounding d up to its leading k + 3 bits lowers R by at most 1/2, and the division by under 1.
    /// That division needs a reciprocal of half the precision, and so on down.
    fn reciprocal(&self) -> &BigUint {
        self.reciprocal.get_or_init(|| {
            let kept = self.precision + GUARD_BITS;
            let leading = (self.value.magnitude() << kept >> self.value.bits()) + 1u8;
            let power = BigInt::one() << (kept + self.precision);
            div_rem(&power, &leading.into()).0.into_parts().1
        })
    }
}

#[cfg(test)]
mod tests {
    use num_traits::{Euclid, Zero};
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::cutoff::lowered;
    use crate::testing::{integers, seeded};

    /// Next to a power of two, estimates of quotients are at their worst.
    fn operands(bits: usize) -> impl Strategy<Value = BigInt> {
        let near_power = (0..bits, -2..=2).prop_map(|(k, offset)| (BigInt::one() << k) + offset);
        prop_oneof![integers(bits), near_power]
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn agrees_with_num_bigint(a in operands(1500), b in operands(700), offset in -1..=1, precision in 0..900u64) {
            prop_assume!(!b.is_zero());
            lowered(|| {
                let (product, divisor) = (mul(&a, &b), Divisor::new(&b, precision));
                assert_eq!(product, &a * &b);
                assert_eq!(divisor.exact(&product), a);
                for x in [product + offset, a] {
                    assert_eq!(div_rem(&x, &b), x.div_rem(&b));
                    assert_eq!(divisor.div_rem(&x), x.div_rem(&b));
                    assert_eq!(residue(&x, &b), x.rem_euclid(&b));
                }
            });
        }
    }
}
