//! Arithmetic modulo a prime below 2^49, on integers held exactly in vectors of `f64`.
//!
//! A quotient x/q is estimated by a reciprocal that is off by a relative 2^−53 at most, and a fused
//! multiply-add takes the remainder without rounding (van der Hoeven, Lecerf and Quintin, 2016).

use pulp::Simd;

use super::float::SHIFT;

/// The sum of this and an integer in 0..2^52 has that integer as its low bits.
const TWO_52: f64 = (1u64 << 52) as f64;

/// A modulus q in every lane. The conversions and the reciprocal serve a larger q too.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub simd: S,
    modulus: S::f64s,
    pub reciprocal: S::f64s,
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, modulus: u64) -> Self {
        let q = modulus as f64;
        Self { simd, modulus: simd.splat_f64s(q), reciprocal: simd.splat_f64s(q.recip()) }
    }

    /// A residue of x, where |x| ≤ c·q·2^49 and c < 4. It is at most q·(1/2 + c/16) in magnitude.
    ///
    /// The estimate is below 2^51, as [`SHIFT`] needs, and within c·2^49·2^−53 = c/16 of x/q.
    /// Rounding it to an integer adds 1/2.
    #[inline(always)]
    pub fn reduce(self, x: S::f64s) -> S::f64s {
        let (simd, rounder) = (self.simd, self.simd.splat_f64s(SHIFT));
        let quotient = simd.sub_f64s(simd.mul_add_f64s(x, self.reciprocal, rounder), rounder);
        simd.negate_mul_add_f64s(quotient, self.modulus, x)
    }

    /// A residue of a·b, where |a·b| ≤ c·q·2^49 and c < 4. It is at most q·(1/2 + c/8).
    ///
    /// The product is rounded by at most 2^−53 of itself, which is q·c/16. That excess is found
    /// exactly, and taken off the residue of the rounded product.
    #[inline(always)]
    pub fn mul(self, a: S::f64s, b: S::f64s) -> S::f64s {
        let rounded = self.simd.mul_f64s(a, b);
        let excess = self.simd.negate_mul_add_f64s(a, b, rounded);
        self.simd.sub_f64s(self.reduce(rounded), excess)
    }

    /// The residue in 0..q of x, where |x| ≤ 2^53 and |x| ≤ q·2^50.
    #[inline(always)]
    pub fn least(self, x: S::f64s) -> S::f64s {
        let (simd, x) = (self.simd, self.reduce(x));
        let negative = simd.less_than_f64s(x, simd.splat_f64s(0.0));
        simd.select_f64s(negative, simd.add_f64s(x, self.modulus), x)
    }

    /// Words below 2^52 as floats.
    #[inline(always)]
    pub fn floats(self, words: S::u64s) -> S::f64s {
        let simd = self.simd;
        let biased = simd.or_u64s(words, simd.splat_u64s(TWO_52.to_bits()));
        simd.sub_f64s(simd.transmute_f64s_u64s(biased), simd.splat_f64s(TWO_52))
    }

    /// Numbers from 0 to below 2^52, rounded to the nearest words.
    #[inline(always)]
    pub fn words(self, floats: S::f64s) -> S::u64s {
        let simd = self.simd;
        let biased = simd.transmute_u64s_f64s(simd.add_f64s(floats, simd.splat_f64s(TWO_52)));
        simd.xor_u64s(biased, simd.splat_u64s(TWO_52.to_bits()))
    }
}
