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

/// A modulus whose residues are as large as the words of a number.
const WORDS: Modulus = Modulus::new(u64::MAX);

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

/// The product of a 2×2 `matrix` of natural numbers with each of the `vectors`. Each number is
/// transformed once, where separate products would transform it twice or more.
pub(crate) fn long_matrix_product(
    matrix: [[&[u64]; 2]; 2],
    vectors: &[[&[u64]; 2]],
) -> Vec<[Vec<u64>; 2]> {
    arch().dispatch(MatrixProduct { matrix, vectors })
}

/// The length of the transforms with the least work, and that of the pieces of a long factor which
/// then fit beside a factor of length `short`. `transforms` counts those for a length of the pieces.
fn cheapest_length(short: usize, transforms: impl Fn(usize) -> usize) -> (usize, usize) {
    let shortest = short.next_power_of_two().max(SHORTEST_TRANSFORM);
    let work = |&length: &usize| length * transforms(length + 1 - short);
    let length = (0..4).map(|k| shortest << k).min_by_key(work).unwrap_or(shortest);
    (length, length + 1 - short)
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

    fn with_simd<S: Simd>(self, simd: S) -> Vec<u64> {
        let Self { modulus, short, long } = self;
        // One transform for `short`, and two for each piece.
        let (length, piece) =
            cheapest_length(short.len(), |piece| 1 + 2 * long.len().div_ceil(piece));
        let largest = modulus.unwrap_or(WORDS);
        let convolution = Convolution::new(simd, largest, length, short.len());
        let (values, mut scratch) = (convolution.spectrum(short), [convolution.zero()]);
        let mut product = vec![0; short.len() + long.len() - usize::from(modulus.is_some())];
        for start in (0..long.len()).step_by(piece) {
            let other = convolution.spectrum(&long[start..long.len().min(start + piece)]);
            convolution.sum_products(&mut scratch, &[&[[&values, &other]]]);
            match modulus {
                Some(_) => convolution.add_coefficients(&mut product[start..], 0, &mut scratch[0]),
                None => convolution.add_carried(&mut product[start..], &mut scratch[0]),
            }
        }
        product
    }
}

struct MatrixProduct<'a> {
    matrix: [[&'a [u64]; 2]; 2],
    vectors: &'a [[&'a [u64]; 2]],
}

impl WithSimd for MatrixProduct<'_> {
    type Output = Vec<[Vec<u64>; 2]>;

    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { matrix, vectors } = self;
        let longest = |numbers: &[&[u64]]| numbers.iter().fold(1, |most, x| x.len().max(most));
        let short = longest(matrix.as_flattened());
        let pieces = |piece| vectors.iter().map(|v| longest(v).div_ceil(piece)).sum::<usize>();
        let (length, piece) = cheapest_length(short, |piece| 1 + pieces(piece));
        let convolution = Convolution::new(simd, WORDS, length, 2 * short);
        let [[a, b], [c, d]] = matrix.map(|row| row.map(|x| convolution.spectrum(x)));
        let (mut scratch, mut images) = ([convolution.zero(), convolution.zero()], Vec::new());
        for vector in vectors {
            let mut image = [0, 1].map(|_| vec![0; short + longest(vector) + 1]);
            for start in (0..longest(vector)).step_by(piece) {
                let part = |x: &[u64]| {
                    convolution.spectrum(&x[start.min(x.len())..x.len().min(start + piece)])
                };
                let [x, y] = vector.map(part);
                convolution
                    .sum_products(&mut scratch, &[&[[&a, &x], [&b, &y]], &[[&c, &x], [&d, &y]]]);
                for (sum, spectrum) in image.iter_mut().zip(&mut scratch) {
                    convolution.add_carried(&mut sum[start..], spectrum);
                }
            }
            images.push(image);
        }
        images
    }
}
