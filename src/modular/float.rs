//! Integers held in `f64`, where sums and products are exact below 2^53 and vectorise everywhere.

use pulp::Simd;

use crate::runtime::cutoff::Tuning;
use crate::runtime::simd::{dispatched, kernel};

/// Reducing more rarely than this saves nothing.
const MAX_CAPACITY: Tuning = Tuning { tuned: 1 << 12, lowered: 3 };

/// Integers up to this magnitude are exact.
const EXACT: f64 = (1u64 << 53) as f64;

/// Floats from 2^52 to 2^53 are the integers, and this is their middle. So adding it to a number
/// below 2^51 in magnitude rounds that to an integer.
pub(crate) const SHIFT: f64 = (3u64 << 51) as f64;

/// The integer nearest to `x`, for |x| below 2^51. It needs no rounding instruction.
#[inline(always)]
pub(crate) fn nearest(x: f64) -> f64 {
    (x + SHIFT) - SHIFT
}

/// The largest magnitude among `values`; a NaN counts as larger than any number.
pub(crate) fn max_magnitude(values: &[f64]) -> f64 {
    // Magnitudes order as their bit patterns do, and an integer maximum vectorises.
    dispatched(
        #[inline(always)]
        || f64::from_bits(values.iter().fold(0, |max, x| max.max(x.abs().to_bits()))),
    )
}

/// A modulus from 2 to 2^26 for balanced residues, which are about half of it in magnitude at most.
///
/// Arguments are integers of magnitude below both 2^53 − modulus and 2^51 · modulus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatModulus {
    value: f64,
    reciprocal: f64,
}

impl FloatModulus {
    /// Up to here a residue plus a product of two is exact.
    pub const MAX: u32 = 1 << 26;

    pub fn new(value: u32) -> Self {
        debug_assert!((2..=Self::MAX).contains(&value));
        Self { value: value.into(), reciprocal: 1.0 / f64::from(value) }
    }

    #[inline(always)]
    pub fn get(self) -> f64 {
        self.value
    }

    /// A bound on a residue of x. The quotient is estimated with two roundings, so it is off by up to
    /// 2^−52·|x|/modulus, and a residue strays past half the modulus by 2^−52·|x|, which is at most 2.
    /// The 1 covers that up to |x| = 2^52, and the 1024th the rest for a modulus from 1024 on.
    #[inline(always)]
    pub fn residue_bound(self) -> f64 {
        self.value * (0.5 + 1.0 / 1024.0) + 1.0
    }

    /// How many products of two residues can be added to one before it must be reduced.
    ///
    /// With b the bound on a residue, k products and a residue are at most (k + 1)·b² in magnitude,
    /// which must stay within both limits on an argument.
    pub fn capacity(self) -> usize {
        let room = EXACT.min(self.value * EXACT / 4.0);
        let products = room / (self.residue_bound() * self.residue_bound());
        (products as usize - 1).min(MAX_CAPACITY.get())
    }

    /// The nearest quotient and the balanced remainder.
    #[inline(always)]
    pub fn div_rem(self, x: f64) -> (f64, f64) {
        let quotient = nearest(x * self.reciprocal);
        (quotient, x - quotient * self.value)
    }

    #[inline(always)]
    pub fn reduce(self, x: f64) -> f64 {
        self.div_rem(x).1
    }

    pub fn reduce_all(self, values: &mut [f64]) {
        self.scale(values, 1.0);
    }

    /// [`div_rem`](Self::div_rem) on each lane.
    #[inline(always)]
    pub fn div_rem_vector<S: Simd>(self, simd: S, x: S::f64s) -> (S::f64s, S::f64s) {
        let (ratio, shift) =
            (simd.mul_f64s(x, simd.splat_f64s(self.reciprocal)), simd.splat_f64s(SHIFT));
        let quotient = simd.sub_f64s(simd.add_f64s(ratio, shift), shift);
        (quotient, simd.mul_add_e_f64s(quotient, simd.splat_f64s(-self.value), x))
    }

    /// values *= factor, reduced.
    pub fn scale(self, values: &mut [f64], factor: f64) {
        let modulus = self;
        kernel!(|simd, modulus: FloatModulus, values: &'a mut [f64], factor: f64| -> () {
            let ((whole, rest), factor) = (S::as_mut_simd_f64s(values), simd.splat_f64s(factor));
            for x in whole {
                *x = modulus.div_rem_vector(simd, simd.mul_f64s(*x, factor)).1;
            }
            let last = simd.mul_f64s(simd.partial_load_f64s(rest), factor);
            simd.partial_store_f64s(rest, modulus.div_rem_vector(simd, last).1);
        });
    }

    /// target += factor·source, reduced.
    pub fn add_multiple(self, target: &mut [f64], factor: f64, source: &[f64]) {
        add_multiple_modulo(Some(self), target, factor, source);
    }
}

/// target += factor·source, as far as both reach. Never fused, so that inexact values round alike
/// on every processor.
pub(crate) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    add_multiple_modulo(None, target, factor, source);
}

#[inline]
fn add_multiple_modulo(
    modulus: Option<FloatModulus>,
    target: &mut [f64],
    factor: f64,
    source: &[f64],
) {
    kernel!(|simd,
             modulus: Option<FloatModulus>,
             target: &'a mut [f64],
             factor: f64,
             source: &'a [f64]|
     -> () {
        add_multiple_in(simd, modulus, target, factor, source);
    });
}

/// target += factor·source within a kernel, reduced if there is a modulus.
#[inline(always)]
pub(crate) fn add_multiple_in<S: Simd>(
    simd: S,
    modulus: Option<FloatModulus>,
    target: &mut [f64],
    factor: f64,
    source: &[f64],
) {
    #[inline(always)]
    fn step<S: Simd>(
        simd: S,
        modulus: Option<FloatModulus>,
        x: S::f64s,
        factor: f64,
        y: S::f64s,
    ) -> S::f64s {
        let sum = simd.add_f64s(x, simd.mul_f64s(simd.splat_f64s(factor), y));
        match modulus {
            Some(modulus) => modulus.div_rem_vector(simd, sum).1,
            None => sum,
        }
    }
    let length = target.len().min(source.len());
    let (target, target_rest) = S::as_mut_simd_f64s(&mut target[..length]);
    let (source, source_rest) = S::as_simd_f64s(&source[..length]);
    for (x, &y) in target.iter_mut().zip(source) {
        *x = step(simd, modulus, *x, factor, y);
    }
    if !target_rest.is_empty() {
        let (x, y) = (simd.partial_load_f64s(target_rest), simd.partial_load_f64s(source_rest));
        simd.partial_store_f64s(target_rest, step(simd, modulus, x, factor, y));
    }
}
