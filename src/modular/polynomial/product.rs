//! The product of two polynomials.

use pulp::{Simd, WithSimd};

use super::SHORTEST_TRANSFORM;
use super::binary::{self, Multiplier};
use super::convolution::Convolution;
use super::rows;
use crate::modular::word::Modulus;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::simd::arch;

/// Up to this many products of coefficients, setting up anything else costs more than they do.
const TINY: Cutoff = Cutoff { tuned: 128, lowered: 4 };

/// From this length of the shorter factor, transforms beat the schoolbook.
const TRANSFORM: Cutoff = Cutoff { tuned: 80, lowered: 8 };

/// a·b, which ends in a zero only if a factor does.
pub(crate) fn product(modulus: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return Vec::new();
    }
    let length = a.len() + b.len() - 1;
    if TINY >= short.len().saturating_mul(long.len()) {
        (0..length).map(|degree| coefficient(modulus, short, long, degree)).collect()
    } else if modulus.get() == 2 {
        let (a, b) = (binary::pack(a), binary::pack(b));
        let mut words = vec![0; a.len() + b.len()];
        Multiplier::new().add_product(&mut words, &a, &b);
        let mut product = binary::unpack(super::trimmed(&words));
        product.resize(length, 0);
        product
    } else if TRANSFORM > short.len() {
        schoolbook(modulus, short, long)
    } else {
        arch().dispatch(Transformed { modulus, short, long })
    }
}

/// The coefficient of x^degree in a·b.
#[inline]
pub(super) fn coefficient(modulus: Modulus, a: &[u64], b: &[u64], degree: usize) -> u64 {
    let (mut sum, mut carries) = (0u128, 0);
    for i in (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1) {
        let carry;
        (sum, carry) = sum.overflowing_add(u128::from(a[i]) * u128::from(b[degree - i]));
        carries += u64::from(carry);
    }
    if carries == 0 && sum >> 64 < modulus.get().into() {
        return modulus.reduce_narrow(sum);
    }
    modulus.reduce_words([carries, (sum >> 64) as u64, sum as u64])
}

/// The combination of the shifts of `long`.
fn schoolbook(modulus: Modulus, short: &[u64], long: &[u64]) -> Vec<u64> {
    let mut padded = vec![0; short.len() - 1 + long.len()];
    let mut product = padded.clone();
    padded[short.len() - 1..].copy_from_slice(long);
    let shifts: Vec<&[u64]> = (0..short.len()).rev().map(|start| &padded[start..]).collect();
    let factors: Vec<u64> = short.iter().map(|&c| modulus.neg(c)).collect();
    rows::sub_combinations(modulus, &mut [&mut product], &factors, &shifts);
    product
}

struct Transformed<'a> {
    modulus: Modulus,
    short: &'a [u64],
    long: &'a [u64],
}

impl WithSimd for Transformed<'_> {
    type Output = Vec<u64>;

    /// Cuts the longer factor into pieces, if shorter transforms then do less work.
    fn with_simd<S: Simd>(self, simd: S) -> Vec<u64> {
        let Self { modulus, short, long } = self;
        let piece = |length: usize| length + 1 - short.len();
        let work = |&length: &usize| length * (1 + 2 * long.len().div_ceil(piece(length)));
        let shortest = short.len().next_power_of_two().max(SHORTEST_TRANSFORM);
        let length = (0..4).map(|k| shortest << k).min_by_key(work).unwrap_or(shortest);

        let convolution = Convolution::new(simd, modulus, length, short.len());
        let (values, mut scratch) = (convolution.spectrum(short), [convolution.zero()]);
        let mut product = vec![0; short.len() + long.len() - 1];
        for start in (0..long.len()).step_by(piece(length)) {
            let other = convolution.spectrum(&long[start..long.len().min(start + piece(length))]);
            convolution.sum_products(&mut scratch, &[&[[&values, &other]]]);
            convolution.add_coefficients(&mut product[start..], 0, &mut scratch[0]);
        }
        product
    }
}
