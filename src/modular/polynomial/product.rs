//! The product of two polynomials: by the schoolbook, or by transforms and overlap–add.

use pulp::{Simd, WithSimd};

use super::SHORTEST_TRANSFORM;
use super::binary::Multiplier;
use super::convolution::Convolution;
use crate::modular::word::Modulus;
use crate::modular::{bits, rows};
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
        let (a, b) = (bits::pack(a), bits::pack(b));
        let mut words = vec![0; a.len() + b.len()];
        Multiplier::new().add_product(&mut words, &a, &b);
        bits::unpack(&words, length)
    } else if TRANSFORM > short.len() {
        schoolbook(modulus, short, long)
    } else {
        arch().dispatch(OverlapAdd { modulus: Some(modulus), short, long })
    }
}

/// The product of two natural numbers by transforms, in as many words as both have together. The
/// least significant word comes first.
pub(crate) fn long_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.is_empty() {
        return vec![0; long.len()];
    }
    arch().dispatch(OverlapAdd { modulus: None, short, long })
}

/// The coefficient of x^degree in a·b.
#[inline]
pub(super) fn coefficient(modulus: Modulus, a: &[u64], b: &[u64], degree: usize) -> u64 {
    let terms = (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1);
    modulus.sum_products(0, terms.map(|i| (a[i], b[degree - i])))
}

/// The sum of the shifts x^k·`long`, each times coefficient k of `short`.
fn schoolbook(modulus: Modulus, short: &[u64], long: &[u64]) -> Vec<u64> {
    let mut padded = vec![0; short.len() - 1 + long.len()];
    let mut product = padded.clone();
    padded[short.len() - 1..].copy_from_slice(long);
    let shifts: Vec<&[u64]> = (0..short.len()).rev().map(|start| &padded[start..]).collect();
    let factors: Vec<u64> = short.iter().map(|&c| modulus.neg(c)).collect();
    rows::sub_combinations(modulus, &mut [&mut product], &factors, &shifts);
    product
}

/// The sum of the products of `short` with pieces of `long`, each of which just fits a transform.
struct OverlapAdd<'a> {
    /// Without one, the factors are numbers, and each coefficient carries into the next.
    modulus: Option<Modulus>,
    short: &'a [u64],
    long: &'a [u64],
}

impl WithSimd for OverlapAdd<'_> {
    type Output = Vec<u64>;

    /// Takes the length with the least work: one transform for `short`, and two for each piece.
    fn with_simd<S: Simd>(self, simd: S) -> Vec<u64> {
        let Self { modulus, short, long } = self;
        let piece = |length: usize| length + 1 - short.len();
        let work = |&length: &usize| length * (1 + 2 * long.len().div_ceil(piece(length)));
        let shortest = short.len().next_power_of_two().max(SHORTEST_TRANSFORM);
        let length = (0..4).map(|k| shortest << k).min_by_key(work).unwrap_or(shortest);

        let largest = modulus.unwrap_or(const { Modulus::new(u64::MAX) });
        let convolution = Convolution::new(simd, largest, length, short.len());
        let (values, mut scratch) = (convolution.spectrum(short), [convolution.zero()]);
        let mut product = vec![0; short.len() + long.len() - usize::from(modulus.is_some())];
        for start in (0..long.len()).step_by(piece(length)) {
            let other = convolution.spectrum(&long[start..long.len().min(start + piece(length))]);
            convolution.sum_products(&mut scratch, &[&[[&values, &other]]]);
            match modulus {
                Some(_) => convolution.add_coefficients(&mut product[start..], 0, &mut scratch[0]),
                None => convolution.add_carried(&mut product[start..], &mut scratch[0]),
            }
        }
        product
    }
}
