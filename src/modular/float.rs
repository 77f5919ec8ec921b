//! Integers held in `f64`, where sums and products are exact below 2^53 and vectorise everywhere.

use super::simd::arch;
use crate::cutoff::Cutoff;

/// Reducing more rarely than this saves nothing.
const MAX_CAPACITY: Cutoff = Cutoff { tuned: 1 << 12, lowered: 3 };

/// Integers up to this magnitude are exact.
pub(crate) const EXACT: f64 = (1u64 << 53) as f64;

/// The integer nearest to `x`, for |x| below 2^51. It needs no rounding instruction.
#[inline(always)]
pub(crate) fn nearest(x: f64) -> f64 {
    /// Adding this pushes the fraction out of the significand.
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT) - SHIFT
}

/// The largest magnitude among `values`; a NaN counts as larger than any number.
pub(crate) fn max_magnitude(values: &[f64]) -> f64 {
    // Magnitudes order as their bit patterns do, and an integer maximum vectorises.
    arch().dispatch(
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

    /// A bound on a residue. The rounded reciprocal lets one stray a little past half.
    #[inline(always)]
    pub fn residue_bound(self) -> f64 {
        self.value * (0.5 + 1.0 / 1024.0) + 1.0
    }

    /// How many products of two residues can be added to one before it must be reduced.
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

    /// values *= factor, reduced.
    pub fn scale(self, values: &mut [f64], factor: f64) {
        arch().dispatch(
            #[inline(always)]
            || values.iter_mut().for_each(|x| *x = self.reduce(*x * factor)),
        );
    }

    /// target += factor·source, reduced.
    pub fn add_multiple(self, target: &mut [f64], factor: f64, source: &[f64]) {
        arch().dispatch(
            #[inline(always)]
            || target.iter_mut().zip(source).for_each(|(x, y)| *x = self.reduce(*x + factor * y)),
        );
    }
}

/// target += factor·source. Never fused, so that inexact values round alike on every processor.
pub(crate) fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    arch().dispatch(
        #[inline(always)]
        || target.iter_mut().zip(source).for_each(|(x, y)| *x += factor * y),
    );
}
