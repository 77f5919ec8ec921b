//! Sums of products of residues in vectors, which are reduced only at the end (delayed reduction).

use pulp::{Simd, bytemuck};

use crate::modular::lanes::Lanes;
use crate::modular::word::Modulus;

/// A way to add up products modulo p, which takes each factor and operand in `PARTS` parts.
///
/// A part is a vector of words or of the bits of floats. A sum starts as all zeros.
pub(super) trait Summation<S: Simd, const PARTS: usize>: Copy {
    fn simd(self) -> S;

    /// How many products a sum can take.
    fn capacity(self) -> usize;

    fn factor(self, residues: S::u64s) -> [S::u64s; PARTS];

    fn operand(self, residues: S::u64s) -> [S::u64s; PARTS];

    fn add(self, sum: Sum<S>, factor: [S::u64s; PARTS], operand: [S::u64s; PARTS]) -> Sum<S>;

    /// residues − sum, reduced.
    fn subtract(self, residues: S::u64s, sum: Sum<S>) -> S::u64s;
}

/// A sum in floats and, where the summation needs it, in words.
pub(super) type Sum<S> = (<S as Simd>::f64s, <S as Simd>::u64s);

#[inline(always)]
pub(super) fn empty<S: Simd>(simd: S) -> Sum<S> {
    (simd.splat_f64s(0.0), simd.splat_u64s(0))
}

/// For p below [`SMALL_BOUND`], whose sums are exact in a float.
#[derive(Clone, Copy)]
pub(super) struct Small<S: Simd> {
    lanes: Lanes<S>,
    prime: u64,
}

/// Below this prime, a float holds a sum of eight products.
pub(super) const SMALL_BOUND: u64 = 1 << 25;

impl<S: Simd> Small<S> {
    #[inline(always)]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        Self { lanes: Lanes::new(simd, modulus.get()), prime: modulus.get() }
    }
}

impl<S: Simd> Summation<S, 1> for Small<S> {
    #[inline(always)]
    fn simd(self) -> S {
        self.lanes.simd
    }

    /// With p below 2^b, a product is below 2^2b, and 2^(53 − 2b) of them stay below 2^53. The cap
    /// keeps a sum below p·2^50 too, which its reduction needs.
    #[inline(always)]
    fn capacity(self) -> usize {
        1 << (53 - 2 * (self.prime.ilog2() + 1)).min(16)
    }

    #[inline(always)]
    fn factor(self, residues: S::u64s) -> [S::u64s; 1] {
        self.operand(residues)
    }

    #[inline(always)]
    fn operand(self, residues: S::u64s) -> [S::u64s; 1] {
        [self.simd().transmute_u64s_f64s(self.lanes.floats(residues))]
    }

    #[inline(always)]
    fn add(self, sum: Sum<S>, [factor]: [S::u64s; 1], [operand]: [S::u64s; 1]) -> Sum<S> {
        (mul_add(self.simd(), factor, operand, sum.0), sum.1)
    }

    #[inline(always)]
    fn subtract(self, residues: S::u64s, sum: Sum<S>) -> S::u64s {
        let lanes = self.lanes;
        lanes.words(lanes.least(lanes.simd.sub_f64s(lanes.floats(residues), sum.0)))
    }
}

/// For any p below 2^64.
///
/// With x = x₀ + 2^32·x₁ and g = 2^32·f mod p, the product f·x is congruent to f·x₀ + g·x₁. A sum V
/// of those is kept twice: modulo 2^64 in a word, and as V/p in a float. The float gives the nearest
/// multiple of p, and the word then gives the remainder exactly.
///
/// A sum of 64 products has 128 terms (f/p)·x₀ or (g/p)·x₁, each below 2^32, so V/p < 2^39. Each
/// addition rounds by at most 2^−15, and each term is off by at most 2^−18, from five roundings of
/// 2^−53. So the float is within 2^−7 of V/p, and the remainder is less than p in magnitude.
#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd> {
    lanes: Lanes<S>,
    prime: S::u64s,
}

impl<S: Simd> Wide<S> {
    #[inline(always)]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        Self { lanes: Lanes::new(simd, modulus.get()), prime: simd.splat_u64s(modulus.get()) }
    }

    #[inline(always)]
    fn halves(self, words: S::u64s) -> [S::u64s; 2] {
        let mut high = [words];
        for word in bytemuck::cast_slice_mut::<_, u64>(&mut high) {
            *word >>= 32;
        }
        [self.simd().and_u64s(words, self.simd().splat_u64s(u32::MAX.into())), high[0]]
    }

    /// words/p, to within a few roundings.
    #[inline(always)]
    fn ratio(self, words: S::u64s) -> S::f64s {
        let (lanes, simd, [low, high]) = (self.lanes, self.simd(), self.halves(words));
        let base = simd.splat_f64s((1u64 << 32) as f64);
        let floats = simd.mul_add_e_f64s(lanes.floats(high), base, lanes.floats(low));
        simd.mul_f64s(floats, lanes.reciprocal)
    }

    /// V modulo p, in `0..p`.
    #[inline(always)]
    fn residue(self, (ratio, word): Sum<S>) -> S::u64s {
        let (lanes, simd) = (self.lanes, self.simd());
        let quotient = lanes.words(ratio);
        let remainder = simd.sub_u64s(word, simd.mul_u64s(quotient, self.prime));
        // Near ±p/2 the remainder may overflow a signed word, but there the float knows its sign.
        let fraction = simd.sub_f64s(ratio, lanes.floats(quotient));
        let is_far = simd.greater_than_f64s(simd.abs_f64s(fraction), simd.splat_f64s(0.25));
        let signed = simd.select_u64s(is_far, simd.transmute_u64s_f64s(fraction), remainder);
        let is_negative = simd.less_than_i64s(simd.transmute_i64s_u64s(signed), simd.splat_i64s(0));
        simd.select_u64s(is_negative, simd.add_u64s(remainder, self.prime), remainder)
    }
}

impl<S: Simd> Summation<S, 4> for Wide<S> {
    #[inline(always)]
    fn simd(self) -> S {
        self.lanes.simd
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        64
    }

    /// f, g, f/p and g/p.
    #[inline(always)]
    fn factor(self, f: S::u64s) -> [S::u64s; 4] {
        let (simd, f_ratio) = (self.simd(), self.ratio(f));
        let g_ratio = simd.mul_f64s(f_ratio, simd.splat_f64s((1u64 << 32) as f64));
        let g = self.residue((g_ratio, simd.mul_u64s(f, simd.splat_u64s(1 << 32))));
        [f, g, simd.transmute_u64s_f64s(f_ratio), simd.transmute_u64s_f64s(self.ratio(g))]
    }

    /// x₀ and x₁, as words and as floats.
    #[inline(always)]
    fn operand(self, residues: S::u64s) -> [S::u64s; 4] {
        let (lanes, simd, [low, high]) = (self.lanes, self.simd(), self.halves(residues));
        let floats = (lanes.floats(low), lanes.floats(high));
        [low, high, simd.transmute_u64s_f64s(floats.0), simd.transmute_u64s_f64s(floats.1)]
    }

    #[inline(always)]
    fn add(self, (ratio, word): Sum<S>, f: [S::u64s; 4], x: [S::u64s; 4]) -> Sum<S> {
        let simd = self.simd();
        let product = simd.add_u64s(simd.mul_u64s(f[0], x[0]), simd.mul_u64s(f[1], x[1]));
        (mul_add(simd, f[2], x[2], mul_add(simd, f[3], x[3], ratio)), simd.add_u64s(word, product))
    }

    #[inline(always)]
    fn subtract(self, residues: S::u64s, sum: Sum<S>) -> S::u64s {
        let (simd, sum) = (self.simd(), self.residue(sum));
        let (difference, borrow) =
            (simd.sub_u64s(residues, sum), simd.less_than_u64s(residues, sum));
        simd.select_u64s(borrow, simd.add_u64s(difference, self.prime), difference)
    }
}

/// a·b + c, where a and b are the bits of floats.
#[inline(always)]
fn mul_add<S: Simd>(simd: S, a: S::u64s, b: S::u64s, c: S::f64s) -> S::f64s {
    simd.mul_add_e_f64s(simd.transmute_f64s_u64s(a), simd.transmute_f64s_u64s(b), c)
}
